"""What every figure has in common."""

from typing import ClassVar

from PySide6.QtCore import QEvent, Signal
from PySide6.QtWidgets import QSizePolicy, QWidget

from phasegui.gui.kit.widgets import describe
from phasegui.gui.state.session import State


class Figure(QWidget):
    TITLE: ClassVar[str]
    EXPLANATION: ClassVar[str] = ""
    PRINT_SIZE: ClassVar[tuple[int, int]]
    hovered = Signal(str)
    """What lies under the pointer, in words; empty when it leaves."""

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        describe(self, self.TITLE, self.EXPLANATION)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def leaveEvent(self, _: QEvent) -> None:
        self.hovered.emit("")
