"""Lines of a title at the left and its values at the right."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from phasegui.gui.kit.labels import Text

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class TextGrid(QWidget):
    def __init__(self, tones: Sequence[str], values: int, bold: int = -1) -> None:
        """It has a line for each tone, of which one may be bold."""
        super().__init__()
        grid = QGridLayout(self, horizontalSpacing=8, verticalSpacing=4)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(1, 1)
        self.lines = [
            [
                Text("", "muted" if place == 0 and number != bold else tone, bold=number == bold)
                for place in range(values + 1)
            ]
            for number, tone in enumerate(tones)
        ]
        for number, line in enumerate(self.lines):
            for place, text in enumerate(line):
                grid.addWidget(text, number, place)
                text.setMinimumWidth(1)
                if place:
                    text.setAlignment(_RIGHT)

    def show_lines(self, lines: Sequence[Sequence[str]]) -> None:
        for number, line in enumerate(self.lines):
            for place, text in enumerate(line):
                text.setVisible(number < len(lines))
                text.setText(lines[number][place] if number < len(lines) else "")
