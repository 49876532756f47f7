"""What a camera measures, given a path, a station, a time and a sphere.

Predicted plates run this model forward. Triangulation, clocks, stations and residuals fit it. It has four terms: the
phase of the sphere (Schmid 1971), aberration, parallactic refraction and light time. docs/triangulation.md gives the
size of each.

The two sides of a residual meet on the Earth-fixed axes of the exposure's written time. `Images` takes a measured
direction there, and `line_of_sight` takes a place on the path there. Vectors have the shape (3, exposures).
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import Self, TypeAlias

import erfa
import numpy as np

from phasegui.core.frames import ICRS, EarthRotation
from phasegui.core.reflectance import MODELS, offset_radii
from phasegui.core.station import Horizon
from phasegui.core.sun import apparent_sun, earth_velocity
from phasegui.core.timescales import Instants
from phasegui.core.vectors import Floats, Ints, Mask, dot, length, normalised, turn_axes

LIGHT_KM_S = erfa.CMPS / 1000
EARTH_SPIN_RAD_S = 7.292115e-5  # IERS Conventions (2010), table 1.1

# The air over a station bends a ray as if it were this much higher: the refractivity at sea level times the scale
# height of an atmosphere at 15 °C.
_AIR_AT_SEA_LEVEL_KM = 2.34e-3
_SCALE_HEIGHT_M = 8434.0
_LOWEST_SINE = np.sin(np.radians(5))  # nearer the horizon, the formula for refraction runs away
_POLE = np.array([[0.0], [0.0], [1.0]])

Path: TypeAlias = Callable[[Floats], Floats]
"""Takes seconds after each exposure's written time, and gives the centre's Earth-fixed place then, in km."""


class Reference(IntEnum):
    """What a direction was measured against. That decides which terms it still holds."""

    STARS = 0
    """Catalogue stars on the same plate, so it needs annual aberration and parallactic refraction."""
    GEOMETRIC = 1
    """It is an RA and Dec that has had both."""
    HORIZON = 2
    """It is an azimuth and elevation. It holds diurnal aberration, and a wrong clock does not turn it."""


class _ByExposure:
    """A record whose arrays all have one last axis, so that it can be indexed as they are."""

    def __getitem__(self, rows: Ints | Mask) -> Self:
        chosen = [each[..., rows] if isinstance(each, np.ndarray) else each[rows] for each in vars(self).values()]
        return type(self)(*chosen)


@dataclass(frozen=True)
class Spheres(_ByExposure):
    """The sphere of each exposure. A radius of 0 leaves the phase out."""

    radius_m: Floats
    model: Ints
    """Indexes MODELS."""
    specular_fraction: Floats


@dataclass(frozen=True)
class Exposures(_ByExposure):
    """All that the model needs to know of each exposure, except where the satellite was. Vectors are Earth-fixed."""

    station_km: Floats
    up: Floats
    sun_km: Floats
    air_km: Floats
    """The size of the parallactic refraction, or 0 for a direction that has had it."""
    spheres: Spheres
    reference: Ints
    """Each is a `Reference`."""


def _exposures(utc: Instants, rotation: EarthRotation, place: Floats, spheres: Spheres, reference: Ints) -> Exposures:
    horizon = Horizon(*place)
    sun, sun_distance_km = apparent_sun(utc, np.full(len(reference), ICRS))
    air_km = _AIR_AT_SEA_LEVEL_KM * np.exp(-place[2] / _SCALE_HEIGHT_M)
    return Exposures(
        station_km=horizon.position_km,
        up=horizon.up,
        sun_km=rotation.from_icrs(sun * sun_distance_km),
        air_km=np.where(reference == Reference.STARS, air_km, 0.0),
        spheres=spheres,
        reference=reference,
    )


@dataclass(frozen=True)
class Sight:
    """The computed side of a residual: where each camera should see the light."""

    direction: Floats
    range_km: Floats
    """From the station to the centre."""
    phase_angle_rad: Floats
    phase_shift: Floats
    """The part of `direction` that is due to phase, in radians. It points sunward."""
    refraction_shift: Floats
    """The part that is due to parallactic refraction. It points downward."""


def line_of_sight(
    exposures: Exposures, position_km: Floats, light_time_s: Floats, clock_offset_s: Floats | float = 0.0
) -> Sight:
    """The sight of a centre that was at `position_km`, Earth-fixed, when the light left it.

    `clock_offset_s` is what must be added to the written times to make them true.
    """
    # The Earth turns while the light travels, which carries the satellite's place westward.
    to_centre_km = turn_axes(position_km, EARTH_SPIN_RAD_S * light_time_s) - exposures.station_km
    range_km = length(to_centre_km)
    to_centre = to_centre_km / range_km

    to_sun = normalised(exposures.sun_km - position_km)
    sun_ahead = dot(to_sun, to_centre)
    sunward = to_sun - sun_ahead * to_centre
    sun_aside = np.maximum(length(sunward), 1e-12)
    phase_angle_rad = np.arctan2(sun_aside, -sun_ahead)
    offset_km = _offset_m(exposures.spheres, phase_angle_rad) / 1000
    phase_shift = sunward * (offset_km / (range_km * sun_aside))

    # A near object is refracted less than the stars behind it, by air · tan z · sec z / range.
    cos_zenith = dot(to_centre, exposures.up)
    upward = exposures.up - cos_zenith * to_centre  # its length is sin z
    refraction_shift = upward * (-exposures.air_km / (range_km * np.maximum(cos_zenith, _LOWEST_SINE) ** 2))

    direction = normalised(to_centre + phase_shift + refraction_shift)
    if np.any(clock_offset_s):
        direction = turn_axes(direction, -_spin_rad_s(exposures) * clock_offset_s)
    return Sight(direction, range_km, phase_angle_rad, phase_shift, refraction_shift)


def _offset_m(spheres: Spheres, phase_angle_rad: Floats) -> Floats:
    """How far sunward of the centre the light lies."""
    offset_m = np.zeros(len(phase_angle_rad))
    for index, name in enumerate(MODELS):
        rows = (spheres.model == index) & (spheres.radius_m > 0)
        if rows.any():
            radii = offset_radii(name, phase_angle_rad[rows], spheres.specular_fraction[rows])
            offset_m[rows] = spheres.radius_m[rows] * radii
    return offset_m


def _spin_rad_s(exposures: Exposures) -> Floats:
    """How fast the Earth turns under the axes in which each direction was measured."""
    return np.where(exposures.reference == Reference.HORIZON, 0.0, EARTH_SPIN_RAD_S)


def sight_of(path: Path, exposures: Exposures, clock_offset_s: Floats | float = 0.0) -> Sight:
    """The sight of a satellite on a known path. The light time is found by iteration, to under a nanosecond."""
    light_time_s = np.zeros(len(exposures.reference))
    for _ in range(2):
        position_km = turn_axes(path(clock_offset_s - light_time_s), EARTH_SPIN_RAD_S * light_time_s)
        light_time_s = length(position_km - exposures.station_km) / LIGHT_KM_S
    return line_of_sight(exposures, path(clock_offset_s - light_time_s), light_time_s, clock_offset_s)


def clock_rate(exposures: Exposures, sight: Sight, velocity_km_s: Floats) -> Floats:
    """How fast the computed direction moves as the clock offset grows, in radians a second.

    It is the motion across the sky. `velocity_km_s` is Earth-fixed.
    """
    x, y, z = sight.direction
    across_km_s = velocity_km_s - dot(velocity_km_s, sight.direction) * sight.direction
    return across_km_s / sight.range_km + _spin_rad_s(exposures) * np.array([-y, x, np.zeros_like(z)])


def _aberrated(direction: Floats, velocity: Floats) -> Floats:
    """As an observer sees it whose velocity is that share of the speed of light."""
    return erfa.ufunc.ab(direction.T, velocity.T, 1.0, np.sqrt(1 - dot(velocity, velocity))).T


@dataclass(frozen=True)
class Images(_ByExposure):
    """The observed side of a residual: measured directions, on Earth-fixed axes and free of aberration."""

    exposures: Exposures
    direction: Floats
    axes: Floats
    """East and north in ICRS at each direction, with the shape (2, 3, images). Residuals are taken along them."""
    aberration: Floats
    """East and north, in radians: how far annual aberration moves the direction, whether or not it was applied."""

    @classmethod
    def measured(cls, utc: Instants, place: Floats, spheres: Spheres, reference: Ints, in_icrs: Floats) -> "Images":
        """From unit vectors in ICRS. `place` has rows of latitude and longitude in degrees, and height in metres."""
        rotation = EarthRotation(utc)
        exposures = _exposures(utc, rotation, place, spheres, reference)
        # The Earth's orbital motion displaces the stars, but not a satellite that shares it.
        as_given = rotation.from_icrs(in_icrs)
        annual = rotation.from_icrs(_aberrated(in_icrs, earth_velocity(utc))) - as_given
        direction = as_given + np.where(reference == Reference.STARS, annual, 0.0)
        if (rows := reference == Reference.HORIZON).any():
            station_velocity = EARTH_SPIN_RAD_S * np.cross(_POLE, exposures.station_km[:, rows], axis=0) / LIGHT_KM_S
            direction[:, rows] = _aberrated(direction[:, rows], -station_velocity)
        direction = normalised(direction)

        off_the_pole = np.array([[1e-12], [0.0], [0.0]])  # so that the pole itself has an east
        east = normalised(np.cross(rotation.from_icrs(_POLE + off_the_pole), direction, axis=0))
        north = np.cross(direction, east, axis=0)
        return cls(exposures, direction, np.array([east, north]), np.array([dot(east, annual), dot(north, annual)]))

    def across(self, vector: Floats) -> Floats:
        """The east and north parts of a vector at each image, with the shape (2, images)."""
        east, north = self.axes
        return np.array([dot(east, vector), dot(north, vector)])

    def residuals(self, sight: Sight) -> Floats:
        """Observed minus computed, east and north, in radians. Above a degree or so, they are the sines."""
        return -self.across(sight.direction)


def predicted_plate(path: Path, utc: Instants, place: Floats, spheres: Spheres) -> tuple[Floats, Floats]:
    """The unit vectors in ICRS that a camera would measure against the stars, and the ranges in km."""
    rotation = EarthRotation(utc)
    exposures = _exposures(utc, rotation, place, spheres, np.full(len(utc.day), Reference.STARS))
    sight = sight_of(path, exposures)
    return _aberrated(rotation.to_icrs(sight.direction), -earth_velocity(utc)), sight.range_km
