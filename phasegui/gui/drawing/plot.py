"""The base of the figures that pyqtgraph draws."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QGraphicsItem, QWidget

from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.theme import Theme, theme_of
from phasegui.gui.kit.widgets import column
from phasegui.gui.state.session import State

_KEY_WIDTH = 15


class Overlay(pg.GraphicsWidget):
    """Marks and labels over another item, drawn in pixels."""

    def __init__(self, plot: QWidget, below: Any, draw: Callable[[Sketch], None]) -> None:
        super().__init__(below)
        self._plot, self._below, self._draw = plot, below, draw
        self.labels: dict[str, QRectF] = {}
        """Where the last drawing put its texts."""
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self.setZValue(50)
        below.geometryChanged.connect(self._fit)

    def _fit(self) -> None:
        self.setGeometry(self._below.rect())

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.save()
        painter.setFont(self._plot.font())
        sketch = Sketch(painter, self.rect(), theme_of(self._plot))
        self._draw(sketch)
        self.labels = sketch.labels
        painter.restore()


def cached(item: Any) -> Any:
    """For an item that seldom changes: it is painted once, and copied after that.

    Call it again after giving the item new data, or Qt keeps parts of the old picture.
    """
    item.setCacheMode(QGraphicsItem.CacheMode.NoCache)
    item.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
    return item


@dataclass(frozen=True)
class Key:
    """An entry of the legend, which stands above the plot so that it hides no data."""

    text: str
    colour: QColor | None = None
    symbol: str = "line"


class Plot(Figure):
    PRINT_SIZE = (640, 420)

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.ticks: dict[str, list[tuple[float, str]]] = {}
        self._stale = True
        self.item = pg.PlotItem(enableMenu=False)
        self.item.hideButtons()
        self.view = self.item.getViewBox()
        self.view.disableAutoRange()
        self.graphics = pg.GraphicsView()
        self.graphics.setCentralItem(self.item)
        self.graphics.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.graphics.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.overlay = Overlay(self, self.view, self.annotate)
        self.overlay.setZValue(60)
        self._legend = cached(Overlay(self, self.item, self._draw_legend))
        self._keys: list[tuple[Key, QPointF]] = []
        for side in ("left", "bottom"):
            cached(self.item.getAxis(side)).enableAutoSIPrefix(False)
        self.setMinimumSize(200, 110)
        column(self, self.graphics)
        self._drawn: dict[str, object] = {}

    def refresh(self, theme: Theme) -> None:
        """Brings the plot's items up to date with the state."""
        raise NotImplementedError

    def annotate(self, sketch: Sketch) -> None:
        raise NotImplementedError

    def legend(self) -> list[Key]:
        raise NotImplementedError

    def _place_legend(self) -> None:
        metrics = self.fontMetrics()
        x, y, self._keys = 6.0, 2.0, []
        for key in self.legend():
            width = metrics.horizontalAdvance(key.text) + (_KEY_WIDTH if key.colour else 0)
            if x + width > self.width() - 4 and self._keys:
                x, y = 6, y + metrics.height()
            self._keys.append((key, QPointF(x, y)))
            x += width + 8
        if self.is_new("legend", theme_of(self), self._keys):
            self._legend.update()
        if self.is_new("margin", y):
            self.item.layout.setContentsMargins(2, y + metrics.height() + 6, 12, 2)

    def _draw_legend(self, sketch: Sketch) -> None:
        for key, corner in self._keys:
            middle = corner + QPointF(_KEY_WIDTH / 2, sketch.em / 2)
            if key.colour:
                sketch.symbol(middle, key.symbol, key.colour, 5 if key.symbol == "area" else 3)
            box = QRectF(corner.x() + (_KEY_WIDTH if key.colour else 0), corner.y(), 0, sketch.em)
            sketch.write(key.text, box, sketch.theme.ink if key.colour else sketch.theme.muted)

    def is_new(self, part: str, *inputs: object) -> bool:
        """Whether a part of the plot was last drawn from other inputs."""
        new = self._drawn.get(part) != inputs
        self._drawn[part] = inputs
        return new

    def pixel(self, x: float, y: float) -> QPointF:
        return QPointF(self.view.mapFromView(QPointF(x, y)))

    def redraw(self) -> None:
        """Now if the plot is in view, or else when it comes into view."""
        self._stale = not self.isVisible()
        if self._stale:
            return
        theme = theme_of(self)
        if self.is_new("colours", theme):
            self.graphics.setBackground(theme.paper)
            for side in ("left", "bottom"):
                self.item.getAxis(side).setPen(theme.muted)
                self.item.getAxis(side).setTextPen(theme.ink)
        self.refresh(theme)
        self._place_legend()
        self.overlay.update()

    def pen(self, colour: QColor, width: float = 1, **style: Any) -> Any:
        """pyqtgraph counts a width in the screen's own pixels, however small they are."""
        return pg.mkPen(colour, width=width * self.devicePixelRatioF(), **style)

    def set_ticks(self, side: str, ticks: list[tuple[float, str]]) -> None:
        """None of our own leaves them to pyqtgraph."""
        self.ticks[side] = ticks
        self.item.getAxis(side).setTicks([ticks, []] if ticks else None)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.PaletteChange or (event.type() == QEvent.Type.Show and self._stale):
            self.redraw()
        elif event.type() == QEvent.Type.Resize:
            self._place_legend()
        return super().event(event)
