"""The controls that several pages use."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QLocale, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QButtonGroup, QComboBox, QDoubleSpinBox, QPushButton, QSizePolicy, QWidget

from phasegui.gui.kit.labels import describe
from phasegui.gui.kit.layout import row
from phasegui.gui.kit.theme import current_theme, scaled


def button(text: str, action: Callable[[], Any], explanation: str = "", look: str = "") -> QPushButton:
    """resources/style.qss has the looks."""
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
    """A few choices, all in view."""

    chosen = Signal(str)

    def __init__(self, titles: Mapping[str, str], name: str) -> None:
        super().__init__()
        describe(self, name)
        self.buttons = {
            value: button(title, partial(self.chosen.emit, value), look="segment") for value, title in titles.items()
        }
        group, layout = QButtonGroup(self), row(*self.buttons.values())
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


class Bars(QWidget):
    """Named sizes side by side, of which one stands out."""

    def __init__(self, name: str, count: int) -> None:
        super().__init__()
        describe(self, name)
        self.bars: list[tuple[str, float, str]] = []
        self._marked = ""
        self.setFixedHeight(count * (self.fontMetrics().height() + 5))

    def show_bars(self, bars: list[tuple[str, float, str]], marked: str) -> None:
        """Each has a title, a size, and that size in words."""
        self.bars, self._marked = bars, marked
        self.setAccessibleDescription(", ".join(f"{title} {text}" for title, _, text in bars))
        self.update()

    def paintEvent(self, _: QPaintEvent) -> None:
        if not self.bars:
            return
        theme, metrics, step = current_theme(), self.fontMetrics(), self.height() / len(self.bars)
        titles, sizes, texts = zip(*self.bars, strict=True)
        left, right = (max(map(metrics.horizontalAdvance, each)) + 12 for each in (titles, texts))
        scale = max(self.width() - left - right, 0) / max(1e-300, *sizes)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for number, (title, size, text) in enumerate(self.bars):
                box, is_marked = QRectF(0, number * step, self.width(), step), title == self._marked
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(theme.accent if is_marked and self.isEnabled() else theme.edge)
                painter.drawRoundedRect(QRectF(left, box.center().y() - 4.5, max(1, size * scale), 9), 2, 2)
                painter.setPen(theme.ink if self.isEnabled() else theme.dim)
                painter.setFont(scaled(self.font(), bold=is_marked))
                painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, title)
                painter.drawText(box, Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight, text)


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
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def validate(self, text: str, position: int) -> Any:
        return super().validate(text.replace(",", "."), position)

    def show_value(self, value: float) -> None:
        """Without a signal, and without disturbing what is being typed."""
        if round(value, self.decimals()) != self.value():
            self.blockSignals(True)
            self.setValue(value)
            self.blockSignals(False)
