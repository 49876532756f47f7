"""What a place on the Earth sees: its horizon, and the real shadow."""

from collections.abc import Sequence
from dataclasses import dataclass

import erfa
import numpy as np

from phasegui.core.sun import SUN_RADIUS_KM
from phasegui.core.vectors import (
    Floats,
    angle_between,
    dot,
    length,
    local_axes,
    rotate,
    rotate_back,
    spherical_deg,
    unit_vector,
)
from phasegui.core.visibility import EARTH_RADIUS_KM, range_to_orbit

EQUATOR_KM = 6378.137  # the equatorial radius of WGS 84


@dataclass(frozen=True)
class Station:
    """A place on the Earth: geodetic on WGS 84, with east longitude and the height above the ellipsoid."""

    latitude_deg: float
    longitude_deg: float
    height_m: float
    name: str = ""
    is_located: bool = False
    """`locate` found this place without a doubt, so it is better than any that a plate gives for the station."""

    @property
    def label(self) -> str:
        return self.name or self.coordinates

    @property
    def coordinates(self) -> str:
        return f"{self.latitude_deg:.12g},{self.longitude_deg:.12g},{self.height_m:.12g}"


@np.errstate(all="ignore")  # NaN is a missing place
def geodetic(position_km: Floats) -> Floats:
    """Latitude and east longitude in degrees, and height in metres, of Earth-fixed positions."""
    longitude, latitude, height, _ = erfa.ufunc.gc2gd(erfa.WGS84, position_km.T * 1000)
    return np.array([np.degrees(latitude), np.degrees(longitude), height])


def from_cylinder(longitude_deg: Floats, from_axis_km: Floats, north_km: Floats) -> Floats:
    """The same for places given by their distance from the Earth's axis and from the plane of its equator."""
    latitude, _, height = geodetic(np.array([from_axis_km, np.zeros_like(north_km), north_km]))
    return np.array([latitude, longitude_deg, height])


def places_of(stations: Sequence[Station | None]) -> Floats:
    """Rows of latitude, longitude and height; NaN for no station."""
    places = [(each.latitude_deg, each.longitude_deg, each.height_m) if each else (np.nan,) * 3 for each in stations]
    return np.array(places, dtype=float).reshape(-1, 3).T


def apart_m(first: Floats, second: Floats) -> Floats:
    """The distance between such places."""
    return 1000 * length(Horizon(*first).position_km - Horizon(*second).position_km)


class Horizon:
    """The horizons of stations, one a row. Vectors are Earth-fixed, and there is no refraction."""

    def __init__(self, latitude_deg: Floats, longitude_deg: Floats, height_m: Floats) -> None:
        place, _ = erfa.ufunc.gd2gc(erfa.WGS84, np.radians(longitude_deg), np.radians(latitude_deg), height_m)
        self.position_km: Floats = np.ascontiguousarray(place.T) / 1000
        self._axes = local_axes(longitude_deg, latitude_deg)
        self.up: Floats = self._axes[2]

    def azimuth_elevation_deg(self, vector: Floats) -> tuple[Floats, Floats]:
        """Azimuth runs from north through east."""
        east, north, up = rotate(self._axes, vector)
        return spherical_deg(np.array([north, east, up]))

    def direction(self, azimuth_deg: Floats, elevation_deg: Floats) -> Floats:
        """The unit vector with that azimuth and elevation."""
        north, east, up = unit_vector(azimuth_deg, elevation_deg)
        return rotate_back(self._axes, np.array([east, north, up]))

    def range_at_height_km(self, direction: Floats, height_km: Floats) -> Floats:
        """How far along a unit vector an orbit lies that is so high above the Earth's mean radius."""
        radius_km = length(self.position_km)
        sin_elevation = dot(self.position_km, direction) / radius_km
        return range_to_orbit(radius_km, sin_elevation, EARTH_RADIUS_KM + height_km)


def sunlit_fraction(satellite_km: Floats, sun_km: Floats) -> Floats:
    """The fraction of the Sun's disc that a spherical, airless Earth leaves uncovered. Vectors are geocentric.

    It is the overlap of two discs as the satellite sees them (Montenbruck and Gill, Satellite Orbits, section 3.4.2).
    `sun` and `earth` are their angular radii.
    """
    to_sun = sun_km - satellite_km
    sun = np.arcsin(np.minimum(SUN_RADIUS_KM / length(to_sun), 1))
    earth = np.arcsin(np.minimum(EQUATOR_KM / length(satellite_km), 1))
    apart = angle_between(to_sun, -satellite_km)
    fraction = np.where(apart >= sun + earth, 1.0, np.maximum(1 - (earth / sun) ** 2, 0))
    partly = (apart < sun + earth) & (apart > np.abs(earth - sun))
    sun = sun[partly]
    earth = earth[partly]
    apart = apart[partly]
    hidden = _segment(sun, earth, apart) + _segment(earth, sun, apart)
    fraction[partly] = np.clip(1 - hidden / (np.pi * sun**2), 0, 1)
    return fraction


def _segment(radius: Floats, other: Floats, apart: Floats) -> Floats:
    """Area of one circle beyond the chord that it shares with another."""
    angle = np.arccos(np.clip((apart**2 + radius**2 - other**2) / (2 * apart * radius), -1, 1))
    return radius**2 * (angle - np.sin(2 * angle) / 2)


def without_refraction_deg(elevation_deg: Floats) -> Floats:
    """By Bennett's formula (Journal of Navigation 35, 1982) for 10 °C and 1010 hPa, good to about 5″."""
    seen = np.clip(elevation_deg, -1, 90)
    refraction_arcmin = 1 / np.tan(np.radians(seen + 7.31 / (seen + 4.4)))
    return elevation_deg - np.maximum(refraction_arcmin, 0) / 60
