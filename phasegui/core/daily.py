"""Slow, smooth functions of time, such as the Sun's place, made fast for a million rows."""

from collections.abc import Callable

import numpy as np

from phasegui.core.timescales import TABLE_END, TABLE_START
from phasegui.core.vectors import Floats, Ints

_NEIGHBOURS = (-1, 0, 1, 2)
"""The days about an instant's own whose values are used."""


class DailyTable:
    """Evaluates a function once a day, on the days that are needed, and interpolates between four of them.

    The interpolation is Lagrange's cubic (Abramowitz and Stegun, 25.2.13).
    """

    def __init__(self, function: Callable[[Floats], Floats], width: int) -> None:
        """`function` takes n MJDs in TT and gives an array of shape (width, n)."""
        self._function = function
        self._values = np.zeros((width, TABLE_END - TABLE_START))
        self._known = np.zeros(TABLE_END - TABLE_START, dtype=bool)

    def __call__(self, tt_mjd: Floats) -> Floats:
        day = np.floor(tt_mjd)
        columns = [day.astype(np.int64) - TABLE_START + step for step in _NEIGHBOURS]
        self._fill(columns)
        total = np.zeros((len(self._values), len(day)))
        for column, weight in zip(columns, _lagrange_weights(tt_mjd - day), strict=True):
            total += self._values.take(column, axis=1) * weight
        return total

    def _fill(self, columns: list[Ints]) -> None:
        wanted = np.zeros_like(self._known)
        for column in columns:
            wanted[column] = True
        missing = np.flatnonzero(wanted & ~self._known)
        if missing.size:
            # Values first and flags second: two threads may repeat work, but never read a gap.
            self._values[:, missing] = self._function((missing + TABLE_START).astype(float))
            self._known[missing] = True


def _lagrange_weights(fraction: Floats) -> tuple[Floats, ...]:
    """One for each of _NEIGHBOURS, at that fraction of the way from day 0 to day 1."""
    zero_at_inner_days = fraction * (fraction - 1)
    zero_at_outer_days = (fraction + 1) * (fraction - 2)
    return (
        -zero_at_inner_days * (fraction - 2) / 6,
        zero_at_outer_days * (fraction - 1) / 2,
        -zero_at_outer_days * fraction / 2,
        zero_at_inner_days * (fraction + 1) / 6,
    )
