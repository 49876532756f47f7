"""The base of the figures that are drawn by hand."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent

from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.theme import theme_of
from phasegui.gui.state.session import State


class Canvas(Figure):
    PRINT_SIZE = (520, 400)

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.labels: dict[str, QRectF] = {}
        """Where the last drawing put its texts."""
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(150, 120)

    def draw(self, sketch: Sketch) -> None:
        raise NotImplementedError

    def redraw(self) -> None:
        self.update()

    def paint_on(self, painter: QPainter) -> None:
        theme = theme_of(self)
        painter.setFont(self.font())
        painter.fillRect(self.rect(), theme.paper)
        sketch = Sketch(painter, QRectF(self.rect()), theme)
        self.draw(sketch)
        self.labels = sketch.labels

    def paintEvent(self, _: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.paint_on(painter)
