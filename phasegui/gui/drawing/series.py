"""What a plot shows, and how that is drawn as plain shapes."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPolygonF

from phasegui.core.vectors import Floats
from phasegui.gui.drawing.axes import Scale
from phasegui.gui.drawing.sketch import Sketch, as_polygon


@dataclass(frozen=True)
class Series:
    x: Floats
    y: Floats
    colour: QColor
    kind: str = "line"
    """Or "dashed", "dots", "rings", or a closed "area"."""
    size: float = 2

    @property
    def look(self) -> tuple[QColor, str, float]:
        return self.colour, self.kind, self.size

    def has_points_of(self, other: "Series") -> bool:
        return np.array_equal([self.x, self.y], [other.x, other.y], equal_nan=True)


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


def draw_series(sketch: Sketch, scale: Scale, series: Series) -> None:
    points, colour = scale.pixels(series.x, series.y), series.colour
    if series.kind == "area":
        sketch.use(None, fill=colour).drawPolygon(as_polygon(points).intersected(QPolygonF(scale.box)))
    elif series.kind in ("dots", "rings"):
        sketch.dots(scale.within(points), series.size / 2, colour, hollow=series.kind == "rings")
    else:
        for piece in _pieces_within(points, scale.box):
            sketch.path(piece, colour, series.size * (0.8 if sketch.for_print else 1), dashed=series.kind == "dashed")
