"""Lines of a title at the left and its values at the right."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from phasegui.gui.kit.theme import current_theme, scaled

_GAP = 8


class TextGrid(QWidget):
    """Where it is narrow, its letters shrink: a number that is cut off would read as another number."""

    def __init__(self, tones: Sequence[str] = (), bold: int = -1) -> None:
        """The first lines have these tones, and one line may be bold."""
        super().__init__()
        self._tones, self._bold = tones, bold
        self.lines: Sequence[Sequence[str]] = ()

    def show_lines(self, lines: Sequence[Sequence[str]]) -> None:
        self.lines = lines
        self.setFixedHeight(len(lines) * (self.fontMetrics().height() + 4))
        self.setAccessibleDescription("\n".join(map(" ".join, lines)))
        self.update()

    def paintEvent(self, _: QPaintEvent) -> None:
        if not self.lines:
            return
        theme, step = current_theme(), self.height() / len(self.lines)
        fonts = [scaled(self.font(), bold=number == self._bold) for number in range(len(self.lines))]
        widths = [
            [QFontMetricsF(font).horizontalAdvance(text) + _GAP for text in line]
            for font, line in zip(fonts, self.lines, strict=True)
        ]
        columns = [max(each) for each in zip(*widths, strict=True)]
        scale = min(1, self.width() / max(sum(line[:2]) + sum(columns[2:]) - _GAP for line in widths))
        with QPainter(self) as painter:
            painter.scale(scale, scale)
            for number, line in enumerate(self.lines):
                painter.setFont(fonts[number])
                for place, text in enumerate(line):
                    tone = self._tones[number] if number < len(self._tones) else "ink"
                    tone = "muted" if place == 0 and number != self._bold else tone
                    painter.setPen(getattr(theme, tone) if self.isEnabled() else theme.dim)
                    right = self.width() / scale - sum(columns[place + 1 :])
                    side = Qt.AlignmentFlag.AlignRight if place else Qt.AlignmentFlag.AlignLeft
                    box = QRectF(0, number * step / scale, right if place else self.width() / scale, step / scale)
                    painter.drawText(box, side | Qt.AlignmentFlag.AlignVCenter, text)
