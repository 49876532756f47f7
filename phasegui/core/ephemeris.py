"""Where an object is on the Earth's axes, from whatever orbits of it there are."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

import numpy as np

from phasegui.core.findings.finding import Finding
from phasegui.core.findings.residuals import FROM_PRECISE_ORBIT, OUTSIDE_ORBIT, ROUGH_ORBIT
from phasegui.core.frames import EarthRotation
from phasegui.core.orbits import ElementSet, propagate
from phasegui.core.precise_orbits import Arc, PreciseOrbit, joined_arcs
from phasegui.core.timescales import DAY_S, UNIX_MJD, Instants
from phasegui.core.vectors import Floats, Ints, Mask

Orbit: TypeAlias = ElementSet | PreciseOrbit
"""Both kinds have `name`, `norad`, `cospar`, `key`, `label`, `epoch_mjd`, `radii_km` and `motion_rad_per_min`."""

ROUGH_KM = 0.001
"""An interpolation that may be further off than this is doubted. A metre is the radius of Ajisai."""
_SPANS_NAMED = 4


@dataclass
class Positions:
    """What the orbits say for each of some instants."""

    km: Floats
    """Earth-fixed, of shape (3, instants). NaN where there is none."""
    is_precise: Mask
    """It is from a precise orbit, and not from an element set."""
    is_prediction: Mask
    """It is from a precise orbit that was made beforehand, as a CPF is."""
    is_uncovered: Mask
    """The object has only precise orbits, and none of them covers this instant."""
    age_days: Floats
    """The time since the epoch of the element set, where one was used, and else NaN."""
    sgp4_error: Ints
    """0 unless SGP4 failed."""
    findings: dict[Finding, Mask] = field(default_factory=dict)
    """Each with the instants that have it. A refusal says why they have no position."""

    @classmethod
    def unknown(cls, count: int) -> "Positions":
        return cls(
            km=np.full((3, count), np.nan),
            is_precise=np.zeros(count, dtype=bool),
            is_prediction=np.zeros(count, dtype=bool),
            is_uncovered=np.zeros(count, dtype=bool),
            age_days=np.full(count, np.nan),
            sgp4_error=np.zeros(count, dtype=np.int64),
        )

    @property
    def found(self) -> Mask:
        return ~np.isnan(self.km[0])

    def add_finding(self, rows: Ints | Mask, finding: Finding) -> None:
        if self.is_precise[rows].size:
            if finding not in self.findings:
                self.findings[finding] = np.zeros_like(self.is_precise)
            self.findings[finding][rows] = True

    def put(self, rows: Ints, part: "Positions") -> None:
        """Fills in some instants from positions that are for those alone."""
        self.km[:, rows] = part.km
        self.is_precise[rows] = part.is_precise
        self.is_prediction[rows] = part.is_prediction
        self.is_uncovered[rows] = part.is_uncovered
        self.age_days[rows] = part.age_days
        self.sgp4_error[rows] = part.sgp4_error
        for finding, have_it in part.findings.items():
            self.add_finding(rows[have_it], finding)


class Ephemeris:
    """The orbits of one object. A precise orbit wins where it covers the time, and element sets serve the rest."""

    def __init__(self, orbits: Sequence[Orbit]) -> None:
        self.orbits = orbits
        self.element_sets = [each for each in orbits if isinstance(each, ElementSet)]
        self.precise = [each for each in orbits if isinstance(each, PreciseOrbit)]

    @cached_property
    def _arcs(self) -> list[Arc]:
        return joined_arcs(self.precise)

    @property
    def radii_km(self) -> tuple[float, float]:
        """The least and the greatest distance from the Earth's centre."""
        return min(each.radii_km[0] for each in self.orbits), max(each.radii_km[1] for each in self.orbits)

    @cached_property
    def spans_mjd(self) -> list[tuple[float, float]]:
        """The first and last time, in UTC, of each span that precise orbits cover. They are in order and apart."""
        spans: list[tuple[float, float]] = []
        for first, last in sorted(arc.ends.mjd.tolist() for arc in self._arcs):
            if spans and first <= spans[-1][1]:
                spans[-1] = (spans[-1][0], max(spans[-1][1], last))
            else:
                spans.append((first, last))
        return spans

    def coverage(self) -> Finding:
        """The refusal for a time that the precise orbits do not cover. It says what they do cover."""
        spans = [f"{_iso(first)} to {_iso(last)}" for first, last in self.spans_mjd]
        if len(spans) > _SPANS_NAMED:
            spans[1:-1] = [f"{len(spans) - 2} more spans"]
        return OUTSIDE_ORBIT(name=self.orbits[0].label, spans=" and ".join(spans))

    def at(self, utc: Instants, from_teme: Callable[[Floats], Floats] | None = None) -> Positions:
        """`from_teme` turns a vector for each instant from SGP4's axes to the Earth's. Giving it saves time."""
        positions = Positions.unknown(len(utc.day))
        self._interpolate(utc, positions)
        rest = np.flatnonzero(~positions.is_precise)
        if len(rest) and self.element_sets:
            self._propagate(utc, rest, from_teme or EarthRotation(utc).from_teme, positions)
        elif len(rest):
            positions.is_uncovered[rest] = True
            positions.add_finding(rest, self.coverage())
        return positions

    def _interpolate(self, utc: Instants, positions: Positions) -> None:
        if not self._arcs:
            return
        error_km = np.zeros(len(utc.day))
        for arc in self._arcs:
            tai_s = arc.seconds_of(utc)
            rows = np.flatnonzero(arc.covers(tai_s) & ~positions.is_precise)
            if len(rows):
                positions.km[:, rows], error_km[rows] = arc.interpolate(tai_s[rows])
                positions.is_precise[rows] = True
                positions.is_prediction[rows] = arc.is_prediction
        positions.add_finding(positions.is_precise, FROM_PRECISE_ORBIT())
        positions.add_finding(error_km > ROUGH_KM, ROUGH_ORBIT())

    def _propagate(self, utc: Instants, rows: Ints, from_teme: Callable[[Floats], Floats], into: Positions) -> None:
        propagation = propagate(self.element_sets, utc[rows])
        teme_km = np.full_like(into.km, np.nan)
        teme_km[:, rows] = propagation.teme_km
        into.km = np.where(into.is_precise, into.km, from_teme(teme_km))
        into.age_days[rows] = propagation.age_days
        into.sgp4_error[rows] = propagation.error
        for have_it, finding in propagation.findings():
            into.add_finding(rows[have_it], finding)


def _iso(mjd: float) -> str:
    return str(np.datetime64(round((mjd - UNIX_MJD) * DAY_S), "s"))
