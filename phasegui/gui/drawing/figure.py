"""What every figure has in common."""

from typing import ClassVar

from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.labels import describe
from phasegui.gui.kit.theme import current_theme


class Figure(QWidget):
    """A picture that `draw` paints at any size: for print, and for the screen unless it is a Plot."""

    TITLE: ClassVar[str]
    EXPLANATION: ClassVar[str] = ""
    ASPECT: ClassVar[float] = 0.75
    """Its height for a width of 1, in print."""
    hovered = Signal(str)
    """What lies under the pointer, in words; empty when it leaves."""

    def __init__(self) -> None:
        super().__init__()
        self.labels: dict[str, QRectF] = {}
        """Where the last drawing on the screen put its texts."""
        describe(self, self.TITLE, self.EXPLANATION)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(90, 90)

    def draw(self, sketch: Sketch) -> None:
        raise NotImplementedError

    def csv(self) -> bytes | None:
        """The numbers behind it, if they make a table."""
        return None

    def redraw(self) -> None:
        """Call it when what the figure shows has changed."""
        self.update()

    def paintEvent(self, _: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), current_theme().paper)
            painter.setOpacity(1 if self.isEnabled() else 0.35)
            sketch = Sketch(painter, QRectF(self.rect()), current_theme())
            self.draw(sketch)
            self.labels = sketch.labels

    def leaveEvent(self, _: QEvent) -> None:
        self.hovered.emit("")
