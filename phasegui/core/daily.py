"""Slow, smooth functions of time, made fast."""

from collections.abc import Callable

import numpy as np

from phasegui.core.timescales import TABLE_END, TABLE_START
from phasegui.core.vectors import Floats


class DailyTable:
    """Evaluates a function once a day, on the days that are needed, and interpolates cubically."""

    def __init__(self, function: Callable[[Floats], Floats], width: int) -> None:
        """`function` takes n MJDs in TT and gives an array of shape (width, n)."""
        self._function = function
        self._nodes = np.zeros((width, TABLE_END - TABLE_START))
        self._known = np.zeros(TABLE_END - TABLE_START, dtype=bool)

    def __call__(self, tt_mjd: Floats) -> Floats:
        day = np.floor(tt_mjd)
        t = tt_mjd - day
        rows = [day.astype(np.int64) - TABLE_START + step for step in (-1, 0, 1, 2)]
        wanted = np.zeros_like(self._known)
        for row in rows:
            wanted[row] = True
        missing = np.flatnonzero(wanted & ~self._known)
        if missing.size:
            # Values first and flags second: two threads may repeat work, but never read a gap.
            self._nodes[:, missing] = self._function((missing + TABLE_START).astype(float))
            self._known[missing] = True
        inner, outer = t * (t - 1), (t + 1) * (t - 2)
        weights = (-inner * (t - 2) / 6, outer * (t - 1) / 2, -outer * t / 2, inner * (t + 1) / 6)
        total = np.zeros((len(self._nodes), len(t)))
        for row, weight in zip(rows, weights, strict=True):
            total += self._nodes.take(row, axis=1) * weight
        return total
