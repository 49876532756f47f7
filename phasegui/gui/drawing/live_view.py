"""A plot on the screen: pyqtgraph draws its series, and pans and zooms them."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from phasegui.gui.drawing.axes import Span
from phasegui.gui.drawing.series import Series
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.theme import current_theme

Draw = Callable[[Sketch], None]
_Item: TypeAlias = pg.PlotCurveItem | pg.ScatterPlotItem
_MOST_ZOOM_IN = 1e4
_MOST_ZOOM_OUT = 30


class _Layer(pg.GraphicsWidget):
    """Drawn in the plot's own pixels, under or over the series."""

    def __init__(self, plot: QWidget, depth: int, draw: Draw) -> None:
        super().__init__()
        self._plot = plot
        self._draw = draw
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self.setZValue(depth)

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.save()
        painter.setFont(self._plot.font())
        self._draw(Sketch(painter, self.rect(), current_theme()))
        painter.restore()


class LiveView(pg.GraphicsView):
    """Three layers: our axes `under`, pyqtgraph's `box` with the series, and our labels `over`."""

    def __init__(self, plot: QWidget, draw_axes: Draw, draw_labels: Draw) -> None:
        super().__init__(background=None)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setAcceptDrops(False)
        self.box = pg.ViewBox(enableMenu=False, defaultPadding=0)
        self.box.disableAutoRange()
        self.under = _Layer(plot, -200, draw_axes)
        self.over = _Layer(plot, 200, draw_labels)
        self.under.setCacheMode(self.under.CacheMode.DeviceCoordinateCache)
        for each in (self.box, self.under, self.over):
            self.scene().addItem(each)
        self.curves: list[_Item] = []
        self._series: Sequence[Series] = ()

    def _item(self, series: Series) -> _Item:
        """pyqtgraph counts a pen's width in the screen's own pixels, however small they are."""
        pen = pg.mkPen(series.colour, width=(1 if series.kind == "rings" else series.size) * self.devicePixelRatioF())
        if series.kind == "area":
            return pg.PlotCurveItem(series.x, series.y, pen=None, brush=series.colour, fillLevel="enclosed")
        if series.kind == "dots":
            return pg.ScatterPlotItem(series.x, series.y, size=series.size, pen=None, brush=series.colour)
        if series.kind == "rings":
            return pg.ScatterPlotItem(series.x, series.y, size=series.size, pen=pen, brush=None)
        pen.setStyle(Qt.PenStyle.DashLine if series.kind == "dashed" else Qt.PenStyle.SolidLine)
        return pg.PlotCurveItem(series.x, series.y, pen=pen, antialias=True)

    def show_series(self, series: Sequence[Series]) -> None:
        """Items that still look the same are kept, as a slider changes only some values at each step."""
        if [each.look for each in series] == [each.look for each in self._series]:
            for item, old, new in zip(self.curves, self._series, series, strict=True):
                if not new.has_points_of(old):
                    item.setCacheMode(item.CacheMode.NoCache)  # Qt would keep the old picture
                    item.setData(x=new.x, y=new.y)
        else:
            for item in self.curves:
                self.box.removeItem(item)
            self.curves = list(map(self._item, series))
            for item in self.curves:
                self.box.addItem(item, ignoreBounds=True)
                item.setCacheMode(item.CacheMode.DeviceCoordinateCache)
        self._series = series

    def show_spans(self, xs: Span, ys: Span) -> None:
        width = xs[1] - xs[0]
        height = ys[1] - ys[0]
        self.box.setLimits(minXRange=width / _MOST_ZOOM_IN, maxXRange=width * _MOST_ZOOM_OUT)
        self.box.setLimits(minYRange=height / _MOST_ZOOM_IN, maxYRange=height * _MOST_ZOOM_OUT)
        self.box.setRange(xRange=xs, yRange=ys, padding=0)

    def place(self, whole: QRectF, box: QRectF) -> None:
        """Our layers fill the whole plot, and the series only the box within its axes."""
        self.box.setGeometry(box)
        for layer in (self.under, self.over):
            layer.setGeometry(whole)
