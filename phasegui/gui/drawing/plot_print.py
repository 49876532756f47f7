"""Drawing a pyqtgraph plot for print.

Its own painting needs clipping and pens that ignore the scale, which many SVG viewers get wrong, and its SVG
exporter fails. So the same items are drawn here as plain shapes in pixels.
"""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPainterPath, QPen, QPolygonF

from phasegui.core.vectors import Floats
from phasegui.gui.drawing.plot import Overlay, Plot
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.theme import theme_of

_TICK = 5


def _pixels(plot: Plot, box: QRectF, x: Any, y: Any) -> Floats:
    (left, right), (low, high) = plot.view.viewRange()
    across, up = (np.asarray(x) - left) / (right - left), (np.asarray(y) - low) / (high - low)
    return np.column_stack([box.left() + across * box.width(), box.bottom() - up * box.height()])


def _line_within(points: Floats, box: QRectF) -> QPainterPath:
    """The parts of a line that lie in the box."""
    path, corners = QPainterPath(), np.array([[box.left(), box.top()], [box.right(), box.bottom()]])
    starts, steps = points[:-1], np.diff(points, axis=0)
    crossings = (corners[:, None] - starts) / np.where(steps == 0, 1e-12, steps)
    enters, leaves = crossings.min(axis=0).max(axis=1).clip(0), crossings.max(axis=0).min(axis=1).clip(max=1)
    for i in np.flatnonzero(enters < leaves):
        if enters[i] > 0 or path.isEmpty():
            path.moveTo(*starts[i] + enters[i] * steps[i])
        path.lineTo(*starts[i] + leaves[i] * steps[i])
    return path


def _scaling(plot: Plot, pen: QPen) -> QPen:
    pen = QPen(pen)
    pen.setCosmetic(False)
    pen.setWidthF(pen.widthF() / plot.devicePixelRatioF())
    return pen


def _draw_item(sketch: Sketch, plot: Plot, box: QRectF, item: Any) -> None:
    painter = sketch.painter
    if isinstance(item, pg.InfiniteLine):
        ends = _pixels(plot, box, [item.value()] * 2, plot.view.viewRange()[1])
        painter.strokePath(_line_within(ends, box), _scaling(plot, item.pen))
        return
    points = _pixels(plot, box, *item.getData())
    if isinstance(item, pg.ScatterPlotItem):
        for place in filter(box.contains, (QPointF(*point) for point in points)):
            sketch.symbol(place, item.opts["symbol"], item.opts["brush"].color(), item.opts["size"] / 2)
    elif item.opts["fillLevel"] is not None:
        shape = QPolygonF([QPointF(*point) for point in points]).intersected(QPolygonF(box))
        sketch.use(None, fill=item.opts["brush"].color()).drawPolygon(shape)
    else:
        painter.strokePath(_line_within(points, box), _scaling(plot, item.opts["pen"]))


def _draw_axes(sketch: Sketch, plot: Plot, box: QRectF) -> None:
    sketch.use(sketch.theme.muted).drawPolyline([box.topLeft(), box.bottomLeft(), box.bottomRight()])
    for dimension, (side, length, outward) in enumerate((("bottom", box.width(), -90), ("left", box.height(), 180))):
        axis, (low, high) = plot.item.getAxis(side), plot.view.viewRange()[dimension]
        low, high = low - 1e-6 * (high - low), high + 1e-6 * (high - low)
        (spacing, values), finer, *_ = axis.tickValues(low, high, length) * 2
        if len(values) < 5:
            spacing, values = finer[0], sorted({*values, *finer[1]})
        ticks = plot.ticks.get(side) or zip(values, axis.tickStrings(values, 1, spacing), strict=True)
        for value, text in ticks:
            x, y = _pixels(plot, box, value, value)[0]
            place, inward = (
                (QPointF(box.left(), y), QPointF(_TICK, 0))
                if dimension
                else (QPointF(x, box.bottom()), QPointF(0, -_TICK))
            )
            if low <= value <= high:
                sketch.line(place, place + inward, sketch.theme.muted)
                sketch.label(text, place, outward, gap=3 if dimension else sketch.em / 2, turns=(0,))

    bottom, left = (plot.item.getAxis(side).labelText for side in ("bottom", "left"))
    sketch.label(bottom, QPointF(box.center().x(), sketch.area.bottom() - 1), 90, gap=0)
    painter = sketch.use(sketch.theme.ink)
    painter.save()
    painter.translate(sketch.metrics.ascent() + 2, box.center().y() + sketch.metrics.horizontalAdvance(left) / 2)
    painter.rotate(-90)
    painter.drawText(QPointF(), left)
    painter.restore()


def print_plot(plot: Plot, painter: QPainter) -> None:
    theme, box = theme_of(plot), plot.view.geometry()
    painter.setFont(plot.font())
    painter.fillRect(plot.rect(), theme.paper)
    sketch = Sketch(painter, QRectF(plot.rect()), theme)
    for item in plot.view.childGroup.childItems():
        if item.isVisible():
            _draw_item(sketch, plot, box, item)
    _draw_axes(sketch, plot, box)
    for overlay in plot.graphics.scene().items():
        if isinstance(overlay, Overlay) and overlay.isVisible():
            painter.save()
            painter.translate(overlay.scenePos())
            overlay.paint(painter)
            painter.restore()
