"""Orbits that are tables of Earth-fixed positions, as CPF and SP3 files give them, and their interpolation.

A position is the value of the polynomial through the ten nearest positions of the table, as the ILRS recommends
(Ricklefs 2006, Consolidated Laser Ranging Prediction Format). It is computed in Newton's form, whose last term
estimates the error (Press et al. 2007, Numerical Recipes, section 3.2).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from phasegui.core.orbits import GM_KM3_S2
from phasegui.core.satellites import object_key
from phasegui.core.timescales import DAY_S, Instants, tai_minus_utc_s, utc_from_tai
from phasegui.core.vectors import Floats, Ints, Mask, length

POINTS = 10
"""The number of positions that a polynomial goes through."""
FEWEST_POINTS = 4
"""A run of fewer positions than this is not used."""
GAP_STEPS = 2.5
"""Positions further apart than this many steps have a gap between them. So one may be missing, but not two."""
_EDGE_S = 1e-6
"""A time this near an end is at that end: the files give times to a microsecond."""


@dataclass(frozen=True)
class Arc:
    """A run of positions with no gap. Times are TAI, in seconds since the midnight that begins the MJD `day`."""

    day: int
    tai_s: Floats
    km: Floats
    is_prediction: bool

    def seconds_of(self, utc: Instants) -> Floats:
        return (utc.day - self.day) * DAY_S + utc.seconds + tai_minus_utc_s(utc)

    @property
    def ends(self) -> Instants:
        """The first and the last time, in UTC."""
        return utc_from_tai(Instants.after(self.day, self.tai_s[[0, -1]]))

    def covers(self, tai_s: Floats) -> Mask:
        return (tai_s >= self.tai_s[0] - _EDGE_S) & (tai_s <= self.tai_s[-1] + _EDGE_S)

    def interpolate(self, tai_s: Floats) -> tuple[Floats, Floats]:
        """The positions at times that the arc covers, and an estimate of their errors, both in km."""
        interval = np.clip(np.searchsorted(self.tai_s, tai_s) - 1, 0, len(self.tai_s) - 2)
        needed, which = np.unique(interval, return_inverse=True)
        nodes, coefficients = self._polynomials(needed)
        position = coefficients[-1].take(which, axis=1)
        last_term = length(position)
        for node, coefficient in zip(nodes[-2::-1], coefficients[-2::-1], strict=True):
            since_node = tai_s - node[which]
            position *= since_node
            position += coefficient.take(which, axis=1)
            last_term *= since_node
        return position, np.abs(last_term)

    def _polynomials(self, intervals: Ints) -> tuple[Floats, Floats]:
        """For each interval, the times of its nodes, nearest first, and their divided differences."""
        count = min(POINTS, len(self.tai_s))
        first = np.clip(intervals - (count // 2 - 1), 0, len(self.tai_s) - count)
        window = first + np.arange(count)[:, None]
        nearest_first = np.argsort(np.abs(window - (intervals + 0.5)), axis=0, kind="stable")
        window = np.take_along_axis(window, nearest_first, axis=0)
        nodes = self.tai_s[window]
        differences = self.km[:, window].swapaxes(0, 1).copy()
        for order in range(1, count):
            spans = nodes[order:] - nodes[:-order]
            differences[order:] = (differences[order:] - differences[order - 1 : -1]) / spans[:, None]
        return nodes, differences


@dataclass(frozen=True, eq=False)
class PreciseOrbit:
    """One object's positions from one file. Two are equal if they hold the same positions."""

    name: str
    norad: str
    cospar: str
    is_prediction: bool
    """A prediction is good to metres, and an orbit that was fitted afterwards to centimetres."""
    day: int
    """The MJD from whose midnight `tai_s` counts."""
    tai_s: Floats
    """Strictly increasing."""
    km: Floats
    """Earth-fixed, of shape (3, times)."""

    @cached_property
    def _identity(self) -> tuple[object, ...]:
        return self.key, self.is_prediction, self.day, self.tai_s.tobytes(), self.km.tobytes()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PreciseOrbit) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    @property
    def key(self) -> str:
        """The same for all the orbits of one object, element sets included."""
        return object_key(self.norad or self.cospar or self.name)

    @property
    def label(self) -> str:
        return self.name or self.norad or self.cospar or "an unnamed object"

    @property
    def epoch_mjd(self) -> float:
        """The middle of the table."""
        return self.day + float(self.tai_s[0] + self.tai_s[-1]) / 2 / DAY_S

    @cached_property
    def radii_km(self) -> tuple[float, float]:
        """The least and the greatest distance from the Earth's centre."""
        radii = length(self.km)
        return float(radii.min()), float(radii.max())

    @property
    def motion_rad_per_min(self) -> float:
        """The mean motion by Kepler's third law. It is rough if the table holds less than one revolution."""
        semi_major_axis_km = sum(self.radii_km) / 2
        return 60 * float(np.sqrt(GM_KM3_S2 / semi_major_axis_km**3))

    @cached_property
    def arcs(self) -> list[Arc]:
        """The runs of positions between the gaps, less those that are too short to interpolate."""
        if len(self.tai_s) < FEWEST_POINTS:
            return []
        spacing = np.diff(self.tai_s)
        neighbourhood = sliding_window_view(np.pad(spacing, POINTS // 2, mode="reflect"), POINTS + 1)
        usual_step = np.median(neighbourhood, axis=1)
        after_gaps = np.flatnonzero(spacing > GAP_STEPS * usual_step) + 1
        runs = zip(np.split(self.tai_s, after_gaps), np.split(self.km, after_gaps, axis=1), strict=True)
        return [Arc(self.day, tai_s, km, self.is_prediction) for tai_s, km in runs if len(tai_s) >= FEWEST_POINTS]


def joined_arcs(orbits: Sequence[PreciseOrbit]) -> list[Arc]:
    """The arcs of one object's orbits, the most trusted first: fitted before predicted, then newer before older.

    Files that overlap are never mixed in one polynomial, as they differ by their errors. Where one ends a step before
    the next begins, a last short arc through the ends of both covers that step.
    """
    by_trust = sorted(orbits, key=lambda orbit: (orbit.is_prediction, -orbit.epoch_mjd))
    arcs = [arc for orbit in by_trust for arc in orbit.arcs]
    in_time_order = sorted(arcs, key=lambda arc: arc.day + arc.tai_s[0] / DAY_S) if len(orbits) > 1 else []
    seams = [_seam(earlier, later) for earlier, later in pairwise(in_time_order)]
    return arcs + [seam for seam in seams if seam]


def _seam(earlier: Arc, later: Arc) -> Arc | None:
    half = POINTS // 2
    before_s = earlier.tai_s[-half:]
    after_s = later.tai_s[:half] + (later.day - earlier.day) * DAY_S
    step_s = max(np.median(np.diff(before_s)), np.median(np.diff(after_s)))
    if not _EDGE_S < after_s[0] - before_s[-1] <= GAP_STEPS * step_s:
        return None
    km = np.hstack([earlier.km[:, -half:], later.km[:, :half]])
    return Arc(earlier.day, np.concatenate([before_s, after_s]), km, earlier.is_prediction or later.is_prediction)
