"""Light and dark. The curves' colours are Okabe and Ito's colour-blind-safe set."""

from dataclasses import dataclass
from functools import cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from phasegui.core.shipped import RESOURCES

APPEARANCES = {"system": Qt.ColorScheme.Unknown, "light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
# name: in the light, in the dark
_COLOURS = {
    "paper": ("#ffffff", "#22262c"),
    "ground": ("#eceff3", "#16191d"),
    "button": ("#fafbfc", "#2c3139"),
    "ink": ("#1b1f24", "#e6e9ee"),
    "muted": ("#5f6875", "#a3acb9"),
    "dim": ("#a4abb5", "#69717d"),
    "edge": ("#bfc6d0", "#58616e"),
    "faint": ("#d9dde3", "#3b424c"),
    "rule": ("#eceef1", "#2e333b"),
    "accent": ("#0b62b0", "#6db6f2"),
    "tint": ("#e1edf9", "#28405a"),
    "notice": ("#fff6e0", "#3a3320"),
    "sun": ("#e69f00", "#f0c030"),
    "shadow": ("#e4e6ea", "#121417"),
    "ok": ("#00784f", "#4cc79a"),
    "warning": ("#8a5a00", "#f0c030"),
    "error": ("#b3261e", "#ff8a80"),
    "blue": ("#0072b2", "#56b4e9"),
    "red": ("#d55e00", "#f58a3d"),
    "green": ("#009e73", "#2fc095"),
    "purple": ("#b8609a", "#dd93bd"),
}


@dataclass(frozen=True)
class Theme:
    """The colours for the light or for the dark. Each name in the table above is an attribute."""

    is_dark: bool

    def __getattr__(self, name: str) -> QColor:
        if name not in _COLOURS:
            raise AttributeError(name)
        return _colour(name, self.is_dark)

    def curve(self, number: int) -> QColor:
        """The colour for the curve of that number. They repeat after six."""
        return (self.blue, self.red, self.green, self.purple, self.sun, self.muted)[number % 6]


@cache
def _colour(name: str, is_dark: bool) -> QColor:
    return QColor(_COLOURS[name][is_dark])


FOR_PRINT = Theme(is_dark=False)


def current_theme() -> Theme:
    return Theme(bool(_application().property("is_dark")))


def _application() -> QApplication:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    return application


def blend(first: QColor, second: QColor, fraction: float) -> QColor:
    """The colour that fraction of the way from the first to the second."""
    pairs = ((first.red(), second.red()), (first.green(), second.green()), (first.blue(), second.blue()))
    return QColor(*(round(a + (b - a) * fraction) for a, b in pairs))


def translucent(colour: QColor, alpha: int) -> QColor:
    """`alpha` runs from 0, which is clear, to 255."""
    return QColor(colour.red(), colour.green(), colour.blue(), alpha)


def icon(name: str) -> QIcon:
    return QIcon(str(RESOURCES / "icons" / f"{name}.svg"))


def scaled(font: QFont, scale: float = 1, bold: bool = False) -> QFont:
    result = QFont(font)
    result.setPointSizeF(font.pointSizeF() * scale)
    result.setBold(bold)
    return result


def _palette(theme: Theme) -> QPalette:
    """For what Qt paints without the style sheet."""
    palette = QPalette(theme.button, theme.paper)
    role = QPalette.ColorRole
    for each in (role.WindowText, role.Text, role.ButtonText, role.HighlightedText):
        palette.setColor(each, theme.ink)
        palette.setColor(QPalette.ColorGroup.Disabled, each, theme.dim)
    palette.setColor(role.Base, theme.paper)
    palette.setColor(role.AlternateBase, theme.rule)
    palette.setColor(role.Highlight, blend(theme.tint, theme.accent, 0.2))
    palette.setColor(role.PlaceholderText, blend(theme.muted, theme.dim, 0.4))
    palette.setColor(role.Link, theme.accent)
    return palette


def _follow_scheme() -> None:
    """Where Qt cannot tell the system's scheme, or cannot switch it, the chosen one is painted all the same."""
    application = _application()
    chosen = APPEARANCES.get(application.property("appearance"), Qt.ColorScheme.Unknown)
    scheme = application.styleHints().colorScheme() if chosen == Qt.ColorScheme.Unknown else chosen
    theme = Theme(scheme == Qt.ColorScheme.Dark)
    if application.property("is_dark") != theme.is_dark:
        application.setProperty("is_dark", theme.is_dark)
        names = {name: getattr(theme, name).name() for name in _COLOURS} | {"icons": (RESOURCES / "icons").as_posix()}
        application.setPalette(_palette(theme))
        application.setStyleSheet(
            Template((RESOURCES / "style.qss").read_text(encoding="utf-8")).safe_substitute(names)
        )


def set_appearance(name: str) -> None:
    """Gives the whole application one of the APPEARANCES."""
    application = _application()
    if application.property("appearance") is None:
        application.setStyle("Fusion")
        application.styleHints().colorSchemeChanged.connect(_follow_scheme)
    application.setProperty("appearance", name)
    application.styleHints().setColorScheme(APPEARANCES.get(name, Qt.ColorScheme.Unknown))
    _follow_scheme()
