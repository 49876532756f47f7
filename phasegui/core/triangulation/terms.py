"""From a direction that was measured against the stars to the line on which the satellite's centre lay, and back."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import erfa
import numpy as np

from phasegui.core.correction import shift_to_centre
from phasegui.core.frames import ICRS, EarthRotation
from phasegui.core.orbits import Orbit, propagate
from phasegui.core.station import Horizon
from phasegui.core.sun import apparent_sun, earth_velocity
from phasegui.core.timescales import Instants
from phasegui.core.vectors import Floats, Ints, Mask, dot, length, normalised, spherical_deg, unit_vector

TERMS = ("phase", "aberration", "parallactic refraction", "light time")
LIGHT_KM_S = erfa.CMPS / 1000
_REFRACTION_KM, _SCALE_HEIGHT_M = 2.34e-3, 8434.0
_LOWEST_SINE = np.sin(np.radians(5))  # nearer the horizon, the formula for refraction runs away


@dataclass(frozen=True)
class Spheres:
    """One for each exposure. A radius of 0 leaves a direction as it is."""

    radius_m: Floats
    model: Ints
    specular_fraction: Floats

    def __getitem__(self, rows: Ints) -> "Spheres":
        return Spheres(*(values[rows] for values in vars(self).values()))


class Exposures:
    def __init__(self, utc: Instants, place: Floats, spheres: Spheres, against_stars: Mask) -> None:
        """`place` has rows of latitude, longitude and height."""
        self.utc, self._spheres, self._against_stars = utc, spheres, against_stars
        horizon, rotation = Horizon(*place), EarthRotation(utc)
        self.station_km, self.up = rotation.to_icrs(horizon.position_km), rotation.to_icrs(horizon.up)
        self.sun, self._sun_km = apparent_sun(utc, np.full(len(utc.day), ICRS))
        self._velocity = earth_velocity(utc)
        self._air_km = _REFRACTION_KM * np.exp(-place[2] / _SCALE_HEIGHT_M)

    def ray(self, measured: Floats, range_km: Floats, terms: Collection[str] = TERMS) -> Floats:
        direction = measured
        if "phase" in terms:
            shift = shift_to_centre(
                *spherical_deg(direction), range_km, *vars(self._spheres).values(), self.sun, self._sun_km
            )  # type: ignore[call-arg]
            centre = unit_vector(shift.ra_corrected_deg, shift.dec_corrected_deg)
            direction = np.where(np.isnan(centre), direction, centre)
        if "aberration" in terms:  # the stars are displaced by the Earth's motion, and the satellite shares that motion
            velocity = self._velocity * self._against_stars
            direction = erfa.ufunc.ab(direction.T, velocity.T, 1.0, np.sqrt(1 - dot(velocity, velocity))).T
        if "parallactic refraction" in terms:  # a near object is refracted less than the stars
            sine = dot(direction, self.up)
            lift = self._against_stars * self._air_km / (range_km * np.maximum(sine, _LOWEST_SINE) ** 2)
            direction = normalised(direction + lift * (self.up - sine * direction))
        return direction

    def predicted(self, orbits: Sequence[Orbit]) -> tuple[Floats, Floats]:
        """The direction that a camera would measure, and the range."""
        range_km = np.zeros(len(self.utc.day))
        for _ in range(3):
            left = Instants.after(self.utc.day, self.utc.seconds - range_km / LIGHT_KM_S)
            rotation = EarthRotation(left)
            sight = rotation.to_icrs(rotation.from_teme(propagate(orbits, left)[0])) - self.station_km
            range_km = length(sight)
        measured = wanted = sight / range_km
        for _ in range(3):
            measured = normalised(measured + wanted - self.ray(measured, range_km))
        return measured, range_km
