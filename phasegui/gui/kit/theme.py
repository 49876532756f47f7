"""Colours for drawings, from the platform's palette. The curves' are Okabe and Ito's colour-blind-safe set."""

from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QWidget

APPEARANCES = {"system": Qt.ColorScheme.Unknown, "light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}


@dataclass(frozen=True)
class Theme:
    paper: QColor
    ink: QColor
    muted: QColor
    faint: QColor
    curves: tuple[QColor, ...]
    sun: QColor
    shadow: QColor
    warning: QColor
    error: QColor

    @property
    def blue(self) -> QColor:
        return self.curves[0]

    @property
    def red(self) -> QColor:
        return self.curves[1]

    @property
    def green(self) -> QColor:
        return self.curves[2]


def blend(first: QColor, second: QColor, share: float) -> QColor:
    pairs = ((first.red(), second.red()), (first.green(), second.green()), (first.blue(), second.blue()))
    return QColor(*(round(a + (b - a) * share) for a, b in pairs))


def translucent(colour: QColor, alpha: int) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), alpha)


@lru_cache(maxsize=8)
def _theme(paper_name: str, ink_name: str) -> Theme:
    paper, ink = QColor(paper_name), QColor(ink_name)
    dark = paper.lightness() < ink.lightness()
    blues = ("#56b4e9", "#0072b2") if dark else ("#0072b2", "#56b4e9")
    curves = (blues[0], "#f07f2e" if dark else "#d55e00", "#009e73", "#cc79a7", "#e69f00", blues[1])
    return Theme(
        paper,
        ink,
        muted=blend(paper, ink, 0.68),
        faint=blend(paper, ink, 0.2),
        curves=tuple(map(QColor, curves)),
        sun=QColor("#f0c030" if dark else "#e69f00"),
        shadow=blend(paper, ink, 0.14),
        warning=QColor("#f0c030" if dark else "#8a5a00"),
        error=QColor("#ff8a80" if dark else "#b3261e"),
    )


def theme_of(widget: QWidget) -> Theme:
    palette, active = widget.palette(), QPalette.ColorGroup.Active
    return _theme(*(palette.color(active, role).name() for role in (QPalette.ColorRole.Base, QPalette.ColorRole.Text)))


def plain_palette(dark: bool) -> QPalette:
    palette = QPalette(*map(QColor, ("#3a3a3c", "#2d2d30") if dark else ("#efefef", "#efefef")))
    palette.setColor(QPalette.ColorRole.Base, QColor("#1e1e20" if dark else "white"))
    palette.setColor(QPalette.ColorRole.PlaceholderText, QColor("#909090" if dark else "#767676"))
    palette.setColor(QPalette.ColorRole.Highlight, QColor("#2a72b5"))
    palette.setColor(QPalette.ColorRole.Link, QColor("#56b4e9" if dark else "#0072b2"))
    return palette


def set_appearance(name: str) -> None:
    scheme = APPEARANCES.get(name, Qt.ColorScheme.Unknown)
    QApplication.setPalette(QPalette())
    QGuiApplication.styleHints().setColorScheme(scheme)
    if scheme not in (Qt.ColorScheme.Unknown, QGuiApplication.styleHints().colorScheme()):
        QApplication.setPalette(plain_palette(name == "dark"))  # a bare X server has no schemes to switch
