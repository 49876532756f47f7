"""The base of the figures with axes. On the screen, pyqtgraph draws their series, and pans and zooms them.

Its painting needs clipping and pens that ignore the scale, which many SVG viewers get wrong, and its SVG exporter
fails. So for print the same series are drawn as plain shapes. The axes and the labels are ours in both.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPolygonF

from phasegui.core.vectors import Floats
from phasegui.gui.drawing.axes import Axis, Scale, Span, draw_axes
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.sketch import Sketch, as_polygon
from phasegui.gui.kit.layout import column
from phasegui.gui.kit.theme import Theme, current_theme
from phasegui.gui.kit.widgets import button

_PICK_PIXELS = 12


@dataclass(frozen=True)
class Series:
    x: Floats
    y: Floats
    colour: QColor
    kind: str = "line"
    """Or "dashed", "dots", "rings", or a closed "area"."""
    size: float = 2


def nearest(points: Floats, to: QPointF) -> int | None:
    """The one that is near enough for a click."""
    distance = np.nan_to_num(np.hypot(points[0] - to.x(), points[1] - to.y()), nan=np.inf)
    return int(distance.argmin()) if len(distance) and distance.min() <= _PICK_PIXELS else None


def _pieces_within(points: Floats, box: QRectF) -> list[Floats]:
    """The parts of a line that lie in the box."""
    corners = np.array([[box.left(), box.top()], [box.right(), box.bottom()]])
    starts, steps = points.T[:-1], np.diff(points.T, axis=0)
    crossings = (corners[:, None] - starts) / np.where(steps == 0, 1e-12, steps)
    enters, leaves = crossings.min(axis=0).max(axis=1).clip(0), crossings.max(axis=0).min(axis=1).clip(max=1)
    kept = np.flatnonzero(enters < leaves)
    return [
        np.vstack([starts[run[0]] + enters[run[0]] * steps[run[0]], starts[run] + leaves[run, None] * steps[run]]).T
        for run in np.split(kept, np.flatnonzero(np.diff(kept) > 1) + 1)
        if len(run)
    ]


class _Layer(pg.GraphicsWidget):
    """Drawn in the plot's own pixels, under or over the series."""

    def __init__(self, plot: "Plot", depth: int, draw: Callable[[Sketch], None]) -> None:
        super().__init__()
        self._plot, self._draw = plot, draw
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self.setZValue(depth)
        plot.graphics.scene().addItem(self)

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.save()
        painter.setFont(self._plot.font())
        self._draw(Sketch(painter, self.rect(), current_theme()))
        painter.restore()


class Plot(Figure):
    ASPECT = 0.66

    def __init__(self) -> None:
        super().__init__()
        self.view = pg.ViewBox(enableMenu=False, defaultPadding=0)
        self.view.disableAutoRange()
        self.graphics = pg.GraphicsView(background=None)
        self.graphics.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.graphics.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.graphics.setAcceptDrops(False)
        self.graphics.scene().addItem(self.view)
        self._layers = [_Layer(self, -200, self._draw_frame), _Layer(self, 200, self._draw_labels)]
        self._series: Sequence[Series] = ()
        self.items: list[Any] = []
        self._drawn: dict[str, object] = {}
        self._is_stale, self._hides_reset = True, False
        self.reset = button("Reset Zoom", self.go_home, "Show the whole plot again. A double click does too.")
        self.reset.setEnabled(False)
        self.view.sigRangeChangedManually.connect(self._zoomed)
        self.graphics.scene().sigMouseClicked.connect(self._click)
        self.setMinimumSize(200, 130)
        column(self, self.graphics)

    # What each plot provides

    def key(self) -> object:
        """It changes when `series` would."""
        raise NotImplementedError

    def series(self, theme: Theme) -> Sequence[Series]:
        raise NotImplementedError

    def home(self) -> tuple[Span, Span]:
        raise NotImplementedError

    def axes(self, scale: Scale) -> Sequence[Axis]:
        """The bottom one, the left one, and any top one. None leaves the plot bare."""
        raise NotImplementedError

    def annotate(self, sketch: Sketch, scale: Scale) -> None:
        raise NotImplementedError

    def top_lines(self) -> float:
        """The lines of text that stand above the plot."""
        return 0.6

    def clicked(self, point: QPointF) -> None:
        """At a point in the plot's pixels."""

    # Drawing

    def scale_in(self, area: QRectF, em: float) -> Scale:
        box = area.adjusted(3.9 * em, self.top_lines() * em, -1.2 * em, -2 * em - 9)
        (left, right), (low, high) = self.view.viewRange()
        return Scale(box, (left, right), (low, high))

    @property
    def scale(self) -> Scale:
        return self.scale_in(QRectF(self.rect()), self.fontMetrics().height())

    def _draw_frame(self, sketch: Sketch, scale: Scale | None = None) -> None:
        if axes := self.axes(scale := scale or self.scale):
            draw_axes(sketch, scale, axes)

    def _draw_labels(self, sketch: Sketch) -> None:
        scale = self.scale
        for each in self._series:
            if each.kind != "area":
                sketch.avoid(scale.pixels(each.x, each.y), joined=each.kind in ("line", "dashed"))
        self.annotate(sketch, scale)
        self.labels = sketch.labels

    def draw(self, sketch: Sketch) -> None:
        if self._is_stale:
            self._refresh()
        scale = self.scale_in(sketch.area, sketch.em)
        self._draw_frame(sketch, scale)
        for each in self.series(sketch.theme):
            points = scale.pixels(each.x, each.y)
            if each.kind == "area":
                sketch.use(None, fill=each.colour).drawPolygon(as_polygon(points).intersected(QPolygonF(scale.box)))
            elif each.kind in ("dots", "rings"):
                sketch.dots(scale.within(points), each.size / 2, each.colour, hollow=each.kind == "rings")
            else:
                for piece in _pieces_within(points, scale.box):
                    sketch.path(piece, each.colour, each.size * 0.8, dashed=each.kind == "dashed")
        self.annotate(sketch, scale)

    def _item(self, series: Series) -> Any:
        """pyqtgraph counts a pen's width in the screen's own pixels, however small they are."""
        pen = pg.mkPen(series.colour, width=(1 if series.kind == "rings" else series.size) * self.devicePixelRatioF())
        if series.kind == "area":
            return pg.PlotCurveItem(series.x, series.y, pen=None, brush=series.colour, fillLevel="enclosed")
        if series.kind in ("dots", "rings"):
            look = {"pen": pen, "brush": None} if series.kind == "rings" else {"pen": None, "brush": series.colour}
            return pg.ScatterPlotItem(series.x, series.y, size=series.size, **look)
        pen.setStyle(Qt.PenStyle.DashLine if series.kind == "dashed" else Qt.PenStyle.SolidLine)
        return pg.PlotCurveItem(series.x, series.y, pen=pen, antialias=True)

    def is_new(self, part: str, *inputs: object) -> bool:
        """Whether a part of the plot was last drawn from other inputs."""
        new = self._drawn.get(part) != inputs
        self._drawn[part] = inputs
        return new

    def _refresh(self) -> None:
        theme, self._is_stale = current_theme(), False
        if self.is_new("series", theme, self.key()):
            self.graphics.setBackground(theme.paper)
            for item in self.items:
                self.view.removeItem(item)
            self._series = self.series(theme)
            self.items = list(map(self._item, self._series))
            for item in self.items:
                self.view.addItem(item, ignoreBounds=True)
                item.setCacheMode(item.CacheMode.DeviceCoordinateCache)
        if self.is_new("home", self.home()):
            self.go_home()
        if self.is_new("size", self.size().toTuple(), self.top_lines()):
            self.view.setGeometry(self.scale.box)
            for layer in self._layers:
                layer.setGeometry(QRectF(self.rect()))
        self._layers[1].update()

    def redraw(self) -> None:
        """Now if the plot is in view, or else when it comes into view."""
        self._is_stale = True
        if self.isVisible():
            self._refresh()

    def show_reset_only_when_zoomed(self) -> None:
        self._hides_reset = True
        self.reset.hide()

    def go_home(self) -> None:
        xs, ys = self.home()
        self.view.setLimits(
            minXRange=(xs[1] - xs[0]) / 1e4,
            minYRange=(ys[1] - ys[0]) / 1e4,
            maxXRange=30 * (xs[1] - xs[0]),
            maxYRange=30 * (ys[1] - ys[0]),
        )
        self.view.setRange(xRange=xs, yRange=ys, padding=0)
        self._zoomed(is_zoomed=False)

    def _zoomed(self, *_: object, is_zoomed: bool = True) -> None:
        self.reset.setEnabled(is_zoomed)
        if self._hides_reset:
            self.reset.setVisible(is_zoomed)
        for layer in self._layers:
            layer.update()

    def _click(self, event: Any) -> None:
        self.go_home() if event.double() else self.clicked(QPointF(event.scenePos()))

    def paintEvent(self, _: QPaintEvent) -> None:
        """pyqtgraph covers it."""

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.Resize, QEvent.Type.Show) and hasattr(self, "reset"):
            self.redraw()
        return super().event(event)
