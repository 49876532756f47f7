"""Lines of equal value on a grid."""

import numpy as np

from phasegui.core.vectors import Floats


def contour(values: Floats, level: float) -> Floats:
    """Short segments, with the shape (x or y, segment, end), in the grid's own steps. NaN is outside the map."""
    above = values > level
    is_crossed = (
        (above[:-1, :-1] != above[:-1, 1:]) | (above[:-1, :-1] != above[1:, :-1]) | (above[:-1, :-1] != above[1:, 1:])
    )
    row, column = np.divmod(np.flatnonzero(is_crossed), is_crossed.shape[1])
    corners = np.array([[0, 1, 1, 0], [0, 0, 1, 1]])  # x and y, round the cell
    start = values[row[:, None] + corners[1], column[:, None] + corners[0]] - level
    end = np.roll(start, -1, axis=1)
    crosses = (start > 0) != (end > 0)
    kept = (crosses.sum(axis=1) == 2) & ~np.isnan(start).any(axis=1)
    cell, side = np.nonzero(crosses & kept[:, None])
    share = start[cell, side] / (start[cell, side] - end[cell, side])
    places = (
        np.array([column[cell], row[cell]]) + corners[:, side] + share * (corners[:, (side + 1) % 4] - corners[:, side])
    )
    return places.reshape(2, -1, 2)
