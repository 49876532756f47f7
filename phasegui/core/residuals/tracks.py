"""The path of the satellite around each image, as the model of a measurement needs it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from phasegui.core.ephemeris import Ephemeris, Positions
from phasegui.core.measurement import LIGHT_KM_S
from phasegui.core.timescales import Instants, tai_minus_utc_s, utc_from_tai
from phasegui.core.vectors import Floats, Ints, length, runs_of

_STRAIGHT_S = 0.02
"""For this long, an orbit stays within 2 mm of its tangent."""


@dataclass(frozen=True)
class Orbits:
    """The orbit, the written time and the station of each image."""

    ephemerides: Sequence[Ephemeris]
    ephemeris: Ints
    """Indexes `ephemerides`."""
    utc: Instants
    station_km: Floats

    def positions(self, rows: Ints, later_s: Floats) -> Positions:
        """For some of the images, so many seconds after their written times. That may be up to a day."""
        written = self.utc[rows]
        utc = utc_from_tai(Instants(written.day, written.seconds + tai_minus_utc_s(written) + later_s))
        ephemeris = self.ephemeris[rows]
        positions = Positions.unknown(len(rows))
        for run in runs_of(ephemeris):
            positions.put(run, self.ephemerides[ephemeris[run[0]]].at(utc[run]))
        return positions


@dataclass(frozen=True)
class Tracks:
    """The tangent to the orbit where each image's light left it. It is NaN where the orbit does not cover that time.

    A fit asks for many positions that are microseconds apart. The tangent gives them without consulting the orbit.
    """

    orbits: Orbits
    clock_offset_s: Floats
    """The offset for which each tangent was taken."""
    light_time_s: Floats
    km: Floats
    velocity_km_s: Floats

    @classmethod
    def along(cls, orbits: Orbits, clock_offset_s: Floats) -> tuple["Tracks", Positions]:
        """The tracks, and what the orbits say of the points of contact."""
        rows = np.arange(len(clock_offset_s))
        at_exposure = orbits.positions(rows, clock_offset_s)
        light_time_s = np.nan_to_num(length(at_exposure.km - orbits.station_km)) / LIGHT_KM_S
        positions, velocity_km_s = _state(orbits, rows, clock_offset_s, light_time_s)
        return cls(orbits, clock_offset_s, light_time_s, positions.km, velocity_km_s), positions

    def for_clocks(self, clock_offset_s: Floats) -> "Tracks":
        """With new tangents wherever these offsets lead too far from the old ones."""
        rows = np.flatnonzero(np.abs(clock_offset_s - self.clock_offset_s) > _STRAIGHT_S)
        if not len(rows):
            return self
        moved = replace(
            self, clock_offset_s=self.clock_offset_s.copy(), km=self.km.copy(), velocity_km_s=self.velocity_km_s.copy()
        )
        positions, velocity_km_s = _state(self.orbits, rows, clock_offset_s[rows], self.light_time_s[rows])
        moved.clock_offset_s[rows] = clock_offset_s[rows]
        moved.km[:, rows] = positions.km
        moved.velocity_km_s[:, rows] = velocity_km_s
        return moved

    def path(self, later_s: Floats) -> Floats:
        """Earth-fixed positions in km, so many seconds after the written times."""
        since_contact_s = later_s - (self.clock_offset_s - self.light_time_s)
        return self.km + self.velocity_km_s * since_contact_s


def _state(orbits: Orbits, rows: Ints, clock_offset_s: Floats, light_time_s: Floats) -> tuple[Positions, Floats]:
    """Position and velocity when the light left. The step is so short that it hardly ever spans two orbits."""
    step_s = 2e-4
    emission_s = clock_offset_s - light_time_s
    positions = orbits.positions(rows, emission_s)
    return positions, (orbits.positions(rows, emission_s + step_s).km - positions.km) / step_s
