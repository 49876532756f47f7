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
    """One curve or set of points of a plot, in the values of its axes."""

    x: Floats
    y: Floats
    colour: QColor
    kind: str = "line"
    """Or "dashed", "dots", "rings", or a closed "area"."""
    size: float = 2
    """The width of the line or of a dot, in pixels."""

    @property
    def look(self) -> tuple[QColor, str, float]:
        return self.colour, self.kind, self.size

    def has_points_of(self, other: "Series") -> bool:
        return np.array_equal([self.x, self.y], [other.x, other.y], equal_nan=True)


def pieces_within(points: Floats, box: QRectF) -> list[Floats]:
    """The parts of a line that lie in the box.

    Each segment is clipped by the fractions of its length at which it crosses the box's four sides (Liang and Barsky
    1984, ACM Transactions on Graphics 3, 1). Visible segments that follow one another make a piece.
    """
    starts = points.T[:-1]
    steps = np.diff(points.T, axis=0)
    corners = np.array([[box.left(), box.top()], [box.right(), box.bottom()]])
    crossings = (corners[:, None] - starts) / np.where(steps == 0, 1e-12, steps)  # by corner, segment, and x or y
    enters = crossings.min(axis=0).max(axis=1).clip(min=0)
    leaves = crossings.max(axis=0).min(axis=1).clip(max=1)
    visible = np.flatnonzero(enters < leaves)
    pieces = []
    for run in np.split(visible, np.flatnonzero(np.diff(visible) > 1) + 1):
        if len(run):
            beginning = starts[run[0]] + enters[run[0]] * steps[run[0]]
            ends = starts[run] + leaves[run, None] * steps[run]
            pieces.append(np.vstack([beginning, ends]).T)
    return pieces


def draw_series(sketch: Sketch, scale: Scale, series: Series) -> None:
    """As plain shapes, cut to the plot's box here so that a vector file needs no clipping."""
    points = scale.pixels(series.x, series.y)
    if series.kind == "area":
        sketch.use(None, fill=series.colour).drawPolygon(as_polygon(points).intersected(QPolygonF(scale.box)))
    elif series.kind in ("dots", "rings"):
        sketch.dots(scale.within(points), series.size / 2, series.colour, hollow=series.kind == "rings")
    else:
        width = series.size * (0.8 if sketch.for_print else 1)
        for piece in pieces_within(points, scale.box):
            sketch.path(piece, series.colour, width, dashed=series.kind == "dashed")
