"""Lines of equal value on a grid."""

import numpy as np

from phasegui.core.vectors import Floats

_CORNERS = np.array([[0, 1, 1, 0], [0, 0, 1, 1]])
"""The x and y of a cell's corners, in order round it. Side n runs from corner n to the next."""


def contour(values: Floats, level: float) -> Floats:
    """Short segments, with the shape (x or y, segment, end), in the grid's own steps. NaN is outside the map.

    The method is marching squares (Lorensen and Cline 1987, Computer Graphics 21, 163, in two dimensions): a segment
    joins the two points on a cell's sides where the interpolated value is at the level. A saddle's cell is left out.
    """
    above = values > level
    first = above[:-1, :-1]
    is_crossed = (first != above[:-1, 1:]) | (first != above[1:, :-1]) | (first != above[1:, 1:])
    row, column = np.divmod(np.flatnonzero(is_crossed), is_crossed.shape[1])

    corner_x, corner_y = _CORNERS
    at_start = values[row[:, None] + corner_y, column[:, None] + corner_x] - level  # by cell and side
    at_end = np.roll(at_start, -1, axis=1)
    side_is_crossed = (at_start > 0) != (at_end > 0)
    has_segment = (side_is_crossed.sum(axis=1) == 2) & ~np.isnan(at_start).any(axis=1)
    cell, side = np.nonzero(side_is_crossed & has_segment[:, None])

    fraction = at_start[cell, side] / (at_start[cell, side] - at_end[cell, side])
    side_start = np.array([column[cell], row[cell]]) + _CORNERS[:, side]
    along_side = _CORNERS[:, (side + 1) % 4] - _CORNERS[:, side]
    crossings: Floats = side_start + fraction * along_side
    return crossings.reshape(2, -1, 2)
