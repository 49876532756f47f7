"""The controls that several pages use."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QLocale, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QValidator, QWheelEvent
from PySide6.QtWidgets import QButtonGroup, QComboBox, QDoubleSpinBox, QPushButton, QSizePolicy, QWidget

from phasegui.gui.kit.labels import describe
from phasegui.gui.kit.layout import row
from phasegui.gui.kit.theme import current_theme, scaled


def button(text: str, action: Callable[[], object], explanation: str = "", look: str = "") -> QPushButton:
    """A button with a tooltip. resources/style.qss has the looks, such as "primary", "small" and "link"."""
    result = QPushButton(text, autoDefault=False)
    describe(result, text.replace("&", "").rstrip("…"), explanation)
    result.setProperty("look", look)
    result.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    result.clicked.connect(lambda: action())
    return result


def restyle(widget: QWidget, name: str, value: bool) -> None:
    """Sets a property that the style sheet looks at."""
    if bool(widget.property(name)) != value:
        widget.setProperty(name, value)
        widget.style().polish(widget)


class Segments(QWidget):
    """A few choices as buttons in a row, of which one is down. `titles` has a title for each value."""

    chosen = Signal(str)
    """The user has clicked the button of that value."""

    def __init__(self, titles: Mapping[str, str], name: str) -> None:
        super().__init__()
        describe(self, name)
        self.buttons = {
            value: button(title, partial(self.chosen.emit, value), look="segment") for value, title in titles.items()
        }
        group = QButtonGroup(self)
        layout = row(*self.buttons.values())
        for each in self.buttons.values():
            each.setCheckable(True)
            group.addButton(each)
        layout.setSpacing(0)
        self.setLayout(layout)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.set_value(next(iter(titles)))

    def value(self) -> str:
        return next(value for value, each in self.buttons.items() if each.isChecked())

    def set_value(self, value: str) -> None:
        self.buttons[value].setChecked(True)


class Bar(NamedTuple):
    """One line of Bars."""

    title: str
    size: float
    text: str
    """The size in words."""


class Bars(QWidget):
    """Named sizes one above another, of which one stands out."""

    def __init__(self, name: str, count: int) -> None:
        super().__init__()
        describe(self, name)
        self.bars: list[Bar] = []
        self._marked = ""
        self.setFixedHeight(count * (self.fontMetrics().height() + 5))

    def show_bars(self, bars: Iterable[tuple[str, float, str]], marked: str) -> None:
        """Each has the fields of a Bar. `marked` is the title of the one that stands out."""
        self.bars = [Bar(*each) for each in bars]
        self._marked = marked
        self.setAccessibleDescription(", ".join(f"{bar.title} {bar.text}" for bar in self.bars))
        self.update()

    def paintEvent(self, _: QPaintEvent) -> None:
        if not self.bars:
            return
        theme = current_theme()
        width_of = self.fontMetrics().horizontalAdvance
        line_height = self.height() / len(self.bars)
        titles_width = max(width_of(bar.title) for bar in self.bars) + 12
        texts_width = max(width_of(bar.text) for bar in self.bars) + 12
        room = max(self.width() - titles_width - texts_width, 0)
        greatest = max(1e-300, *(bar.size for bar in self.bars))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for number, bar in enumerate(self.bars):
                line = QRectF(0, number * line_height, self.width(), line_height)
                is_marked = bar.title == self._marked
                length = max(1, room * (bar.size / greatest))
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(theme.accent if is_marked and self.isEnabled() else theme.edge)
                painter.drawRoundedRect(QRectF(titles_width, line.center().y() - 4.5, length, 9), 2, 2)
                painter.setPen(theme.ink if self.isEnabled() else theme.dim)
                painter.setFont(scaled(self.font(), bold=is_marked))
                painter.drawText(line, Qt.AlignmentFlag.AlignVCenter, bar.title)
                painter.drawText(line, Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight, bar.text)


class Choice(QComboBox):
    """A list of titles for values. It does not grow with its longest title, or turn under a passing wheel."""

    def __init__(self, titles: Mapping[str, str], name: str, explanation: str = "", width: int = 8) -> None:
        super().__init__()
        describe(self, name, explanation)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setIconSize(QSize(0, 0))
        self.setMinimumContentsLength(width)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        for value, title in titles.items():
            self.addItem(title, value)

    def value(self) -> str:
        return str(self.currentData())

    def set_value(self, value: str | None) -> None:
        """A value that the list lacks is added to it."""
        if self.findData(value or "") < 0:
            self.addItem(value or "", value or "")
        self.setCurrentIndex(self.findData(value or ""))

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class Number(QDoubleSpinBox):
    """Shows a decimal point like every other number here, and takes a comma too."""

    def __init__(
        self, name: str, explanation: str, bounds: tuple[float, float], decimals: int, suffix: str = ""
    ) -> None:
        super().__init__(decimals=decimals, suffix=suffix)
        describe(self, name, explanation)
        self.setLocale(QLocale.c())
        self.setRange(*bounds)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return super().validate(text.replace(",", "."), position)

    def show_value(self, value: float) -> None:
        """Without a signal, and without disturbing what is being typed."""
        if round(value, self.decimals()) != self.value():
            self.blockSignals(True)
            self.setValue(value)
            self.blockSignals(False)
