"""Small widgets that several panels use."""

import html
import re
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QEvent, QLocale, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QComboBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from phasegui.gui.kit.theme import theme_of


def for_window(message: str) -> str:
    """A message without the command-line options that it names in brackets."""
    return re.sub(r" \(--[a-z][^()]*\)", "", message)


def as_tooltip(text: str) -> str:
    """Wrapped, and never taken for markup."""
    return "<p>" + html.escape(text).replace("\n", "<br>") + "</p>" if text else ""


def describe(widget: QWidget, name: str, explanation: str = "") -> None:
    widget.setAccessibleName(name)
    widget.setAccessibleDescription(explanation)
    widget.setToolTip(as_tooltip(explanation))


def button(text: str, action: Callable[[], Any], explanation: str = "") -> QPushButton:
    result = QPushButton(text, autoDefault=False)
    describe(result, text.replace("&", "").rstrip("…"), explanation)
    result.clicked.connect(lambda: action())
    return result


def row(*parts: QWidget | int) -> QHBoxLayout:
    """Widgets side by side. A number is a stretch."""
    layout = QHBoxLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    for part in parts:
        layout.addStretch(part) if isinstance(part, int) else layout.addWidget(part)
    return layout


def column(parent: QWidget, *parts: QWidget | QLayout, margin: int = 0) -> QVBoxLayout:
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(4)
    for part in parts:
        layout.addWidget(part) if isinstance(part, QWidget) else layout.addLayout(part)
    return layout


def heading(text: str) -> QLabel:
    label = QLabel(text)
    font = label.font()
    font.setBold(True)
    label.setFont(font)
    return label


def labelled(text: str, widget: QWidget) -> QLabel:
    label = QLabel(text)
    label.setBuddy(widget)
    label.setToolTip(widget.toolTip())
    return label


class Choice(QComboBox):
    """A list of titles for values. It does not grow with its longest title, or turn under a passing wheel."""

    def __init__(self, titles: Mapping[str, str], name: str, explanation: str = "", width: int = 8) -> None:
        super().__init__()
        describe(self, name, explanation)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(width)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        for value, title in titles.items():
            self.addItem(title, value)

    def value(self) -> str:
        return str(self.currentData())

    def set_value(self, value: str | None) -> None:
        if self.findData(value or "") < 0:
            self.addItem(value or "", value or "")
        self.setCurrentIndex(self.findData(value or ""))

    def wheelEvent(self, event: Any) -> None:
        super().wheelEvent(event) if self.hasFocus() else event.ignore()


class Number(QDoubleSpinBox):
    """Shows a decimal point like every other number here, and takes a comma too."""

    def __init__(
        self, name: str, explanation: str, bounds: tuple[float, float], decimals: int, suffix: str = ""
    ) -> None:
        super().__init__(decimals=decimals, suffix=suffix)
        describe(self, name, explanation)
        self.setLocale(QLocale.c())
        self.setRange(*bounds)

    def validate(self, text: str, position: int) -> Any:
        return super().validate(text.replace(",", "."), position)

    def show_value(self, value: float) -> None:
        """Without a signal, and without disturbing what is being typed."""
        if round(value, self.decimals()) != self.value():
            self.blockSignals(True)
            self.setValue(value)
            self.blockSignals(False)


class Note(QLabel):
    """Plain, wrapped text in one of the theme's colours. It takes no room when empty."""

    def __init__(self, text: str = "", colour: str = "muted") -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)
        self._colour = colour
        self.setText(text)

    def say(self, text: str, colour: str = "muted") -> None:
        if colour != self._colour:
            self._colour = colour
            self._tint()
        self.setText(text)
        self.setVisible(bool(text))

    def _tint(self) -> None:
        colour = getattr(theme_of(self), self._colour)
        if self.palette().color(QPalette.ColorRole.WindowText) != colour:
            palette = QPalette()
            palette.setColor(QPalette.ColorRole.WindowText, colour)
            self.setPalette(palette)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.Polish):
            self._tint()
        return super().event(event)


class Line(QWidget):
    """One line of plain text that never moves the layout. What does not fit is in its tooltip."""

    def __init__(self, colour: str = "ink") -> None:
        super().__init__()
        self.text, self._colour = "", colour
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def say(self, text: str) -> None:
        if text != self.text:
            self.text = text
            describe(self, text, text)
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(40, self.fontMetrics().height() + 2)

    def paintEvent(self, _: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(getattr(theme_of(self), self._colour))
            shown = self.fontMetrics().elidedText(self.text, Qt.TextElideMode.ElideRight, self.width())
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, shown)
