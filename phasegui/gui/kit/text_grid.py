"""Lines of a title at the left and its values at the right."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from phasegui.gui.kit.theme import current_theme, scaled

_GAP = 8  # pixels between columns
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class TextGrid(QWidget):
    """A small table of texts. Where it is narrow its letters shrink, since a number that is cut reads as another."""

    def __init__(self, tones: Sequence[str] = (), bold: int = -1) -> None:
        """The values of the first lines have these tones, and the line of the number `bold` is bold."""
        super().__init__()
        self._tones = tones
        self._bold = bold
        self.lines: Sequence[Sequence[str]] = ()

    def show_lines(self, lines: Sequence[Sequence[str]]) -> None:
        """Each has a title and then its values, as many as the others."""
        self.lines = lines
        self.setFixedHeight(len(lines) * (self.fontMetrics().height() + 4))
        self.setAccessibleDescription("\n".join(map(" ".join, lines)))
        self.update()

    def _tone(self, line_number: int, is_title: bool) -> str:
        if not self.isEnabled():
            return "dim"
        if is_title and line_number != self._bold:
            return "muted"
        return self._tones[line_number] if line_number < len(self._tones) else "ink"

    def paintEvent(self, _: QPaintEvent) -> None:
        if not self.lines:
            return
        theme = current_theme()
        fonts = [scaled(self.font(), bold=number == self._bold) for number in range(len(self.lines))]
        text_widths = [
            [metrics.horizontalAdvance(text) + _GAP for text in line]
            for metrics, line in zip(map(QFontMetricsF, fonts), self.lines, strict=True)
        ]
        column_widths = [max(each) for each in zip(*text_widths, strict=True)]
        # A long title may reach into the first column of values, where its own value is short.
        needed = max(sum(line[:2]) for line in text_widths) + sum(column_widths[2:]) - _GAP
        scale = min(1, self.width() / needed)
        width = self.width() / scale
        line_height = self.height() / len(self.lines) / scale
        with QPainter(self) as painter:
            painter.scale(scale, scale)
            for number, (title, *values) in enumerate(self.lines):
                top = number * line_height
                painter.setFont(fonts[number])
                painter.setPen(getattr(theme, self._tone(number, is_title=True)))
                painter.drawText(QRectF(0, top, width, line_height), _LEFT, title)
                painter.setPen(getattr(theme, self._tone(number, is_title=False)))
                for place, text in enumerate(values, 1):
                    right = width - sum(column_widths[place + 1 :])
                    painter.drawText(QRectF(0, top, right, line_height), _RIGHT, text)
