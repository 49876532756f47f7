"""Where the Sun and a satellite are on Earth-fixed axes, quickly enough to search a year."""

from collections.abc import Sequence

import numpy as np

from phasegui.core.frames import ICRS, EarthRotation
from phasegui.core.orbits import GM_KM3_S2, Orbit, propagate
from phasegui.core.station import EQUATOR_KM, Horizon, Station, places_of
from phasegui.core.sun import apparent_sun
from phasegui.core.timescales import DAY_S, Instants
from phasegui.core.vectors import Floats, Ints, dot, length, turn_axes

EARTH_RAD_PER_S = 7.2921e-5
_NODE_S = 3600.0


class Sky:
    """The Sun and the Earth's turning between two times. They are worked out each hour, which is good to 0.02″."""

    def __init__(self, day: int, first_s: float, last_s: float) -> None:
        self.day = day
        self._nodes = np.arange(first_s // _NODE_S - 1, last_s // _NODE_S + 3) * _NODE_S
        utc = Instants.after(day, self._nodes)
        rotation = EarthRotation(utc)
        sun, distance = apparent_sun(utc, np.full(len(self._nodes), ICRS))
        angle = rotation.teme_angle
        self._table = np.vstack([np.unwrap(angle), turn_axes(rotation.from_icrs(sun * distance), -angle)])

    def at(self, seconds: Floats) -> tuple[Floats, Floats]:
        """The angle from SGP4's axes to the Earth's, and the Sun's position on the former."""
        node, share = np.divmod((seconds - self._nodes[0]) / _NODE_S, 1)
        before, after = (self._table.take(node.astype(np.int64) + step, axis=1) for step in (0, 1))
        values = before + (after - before) * share
        return values[0], values[1:]

    def sun_km(self, seconds: Floats) -> Floats:
        angle, sun = self.at(seconds)
        return turn_axes(sun, angle)

    def sun_and_satellite_km(self, orbits: Sequence[Orbit], seconds: Floats) -> tuple[Floats, Floats, Ints]:
        """With SGP4's error codes."""
        angle, sun = self.at(seconds)
        position, _, code = propagate(orbits, Instants.after(self.day, seconds))
        return *turn_axes(np.stack([sun, position], axis=1), angle).swapaxes(0, 1), code  # type: ignore[return-value]


def horizon_of(station: Station) -> Horizon:
    return Horizon(*places_of([station]))


class Watch:
    """One satellite from one or more stations at once, and the limits within which they can see it."""

    CAUSES = ("shadow", "elevation", "twilight")

    def __init__(
        self, orbits: Sequence[Orbit], stations: Sequence[Station], elevation_deg: float, depression_deg: float
    ) -> None:
        self.orbits, self.stations = orbits, stations
        self.horizons = list(map(horizon_of, stations))
        self._sines = np.sin(np.radians([elevation_deg, depression_deg]))
        lowest = max(0.9 * min(orbit.radii_km[0] for orbit in orbits), EQUATOR_KM)
        self.speed_km_s = np.sqrt(2 * GM_KM3_S2 / lowest)
        """Nothing in orbit is faster than that."""
        self.ground_speed_km_s = self.speed_km_s + EARTH_RAD_PER_S * max(orbit.radii_km[1] for orbit in orbits)
        self.failure: tuple[float, int] | None = None
        """The earliest time at which SGP4 has failed, with its code."""

    def check_from_epoch(self, day: int, seconds: float) -> None:
        """SGP4 may answer again long after it has brought a satellite down."""
        epoch = min((orbit.epoch_mjd for orbit in self.orbits), key=lambda mjd: abs(mjd - day - seconds / DAY_S))
        if codes := [
            *filter(
                None, propagate(self.orbits, Instants.after(day, np.linspace((epoch - day) * DAY_S, seconds, 200)))[2]
            )
        ]:
            self.failure = (seconds, int(codes[0]))

    def margins_s(self, sky: Sky, seconds: Floats) -> Floats:
        """A row for each of CAUSES, positive while that condition holds.

        Each is scaled so that it changes by less than one in a second: it cannot reach 0 sooner than it says.
        """
        sun, satellite, code = sky.sun_and_satellite_km(self.orbits, seconds)
        to_sun = sun - satellite
        # Half the Sun's disc shines on it while the line to the Sun's centre clears the Earth.
        ahead = np.minimum(dot(satellite, to_sun), 0) / length(to_sun)
        clearance = np.sqrt(np.maximum(dot(satellite, satellite) - ahead**2, 0)) - EQUATOR_KM
        up, dark = [], []
        for horizon in self.horizons:
            sight, sunward = satellite - horizon.position_km, sun - horizon.position_km
            up.append(dot(sight, horizon.up) - length(sight) * self._sines[0])
            turning = EARTH_RAD_PER_S * (np.hypot(*horizon.up[:2]) + 0.01)
            dark.append((-dot(sunward, horizon.up) / length(sunward) - self._sines[1]) / turning)
        rate = self.ground_speed_km_s * (1 + abs(self._sines[0]))
        margins = np.array([clearance / self.speed_km_s, np.min(up, axis=0) / rate, np.min(dark, axis=0)])
        if (failed := code != 0).any():
            first = np.where(failed, seconds, np.inf).argmin()
            self.failure = min(self.failure or (np.inf, 0), (float(seconds[first]), int(code[first])))
            margins[:, failed] = -1000
        return margins
