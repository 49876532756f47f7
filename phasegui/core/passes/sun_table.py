"""The Sun's place and the Earth's turning, quickly enough to search years."""

import numpy as np

from phasegui.core.frames import ICRS, EarthRotation
from phasegui.core.sun import apparent_sun
from phasegui.core.timescales import Instants
from phasegui.core.vectors import Floats, turn_axes

_STEP_S = 3600.0
_NODES_AT_ONCE = 10_000  # bounds the memory that a search of many years needs


class SunTable:
    """Works both out once an hour between two times, and interpolates in a straight line, which is good to 0.02″."""

    def __init__(self, day: int, first_s: float, last_s: float) -> None:
        self.day = day
        nodes_s = np.arange(first_s // _STEP_S - 1, last_s // _STEP_S + 3) * _STEP_S
        self._first_node_s = nodes_s[0]
        parts = np.array_split(nodes_s, len(nodes_s) // _NODES_AT_ONCE + 1)
        table = np.hstack([_angle_and_sun(Instants.after(day, part)) for part in parts])
        self._angle = np.unwrap(table[0])
        self._sun_teme_km = table[1:]

    def teme_angle(self, seconds: Floats) -> Floats:
        """In radians, from the axes in which SGP4 answers to the Earth's. Polar motion, some 10 m, is left out."""
        return self._interpolated(self._angle, seconds)

    def sun_km(self, seconds: Floats) -> Floats:
        return turn_axes(self._interpolated(self._sun_teme_km, seconds), self.teme_angle(seconds))

    def _interpolated(self, table: Floats, seconds: Floats) -> Floats:
        steps = (seconds - self._first_node_s) / _STEP_S
        node = steps.astype(np.int64)
        before = table.take(node, axis=-1)
        after = table.take(node + 1, axis=-1)
        return before + (after - before) * (steps - node)


def _angle_and_sun(utc: Instants) -> Floats:
    """The Sun is kept on TEME axes, on which it moves slowly."""
    rotation = EarthRotation(utc)
    direction, distance_km = apparent_sun(utc, np.full(len(utc.day), ICRS))
    angle = rotation.teme_angle
    return np.vstack([angle, turn_axes(rotation.from_icrs(direction * distance_km), -angle)])
