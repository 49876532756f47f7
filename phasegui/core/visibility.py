"""When a satellite is both lit and above the horizon.

The report's world: a spherical Earth of radius 1, a cylindrical shadow and a circular orbit of radius k.
"""

from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from phasegui.core.errors import InputError
from phasegui.core.findings.options import BAD_DEPRESSION, BAD_K
from phasegui.core.vectors import Floats, dot, equal_fields, unit_vector

EARTH_RADIUS_KM = 6371.0  # the mean radius
Number = TypeVar("Number", float, Floats)


@dataclass(frozen=True)
class Limits:
    """The phase angles at which an orbit can be seen.

    Each is a float or an array, in degrees, and NaN where no lit part of the orbit is above the horizon.
    """

    min_phase_deg: Any
    max_phase_deg: Any
    elevation_deg: Any
    """Elevation (0° to 90°) of the place where the phase angle is least."""
    eq13_deg: Any
    """The report's equation (13), which is the least only while it is at most 90°."""

    def __eq__(self, other: object) -> bool:
        return equal_fields(self, other) if isinstance(other, Limits) else NotImplemented


def k_from_height(height_km: Number) -> Number:
    """The orbit's radius in Earth radii."""
    return 1 + height_km / EARTH_RADIUS_KM


def height_from_k(k: Number) -> Number:
    return (k - 1) * EARTH_RADIUS_KM


def least_visible_k(depression_deg: float) -> float:
    """A lower orbit is in the shadow wherever it is above the horizon."""
    return float(1 / np.cos(np.radians(depression_deg) / 2))


def least_eq13_k(depression_deg: float) -> float:
    """Below this k, equation (13) is no longer the minimum."""
    return float(np.hypot(1, np.sin(np.radians(depression_deg))))


def limits(depression_deg: ArrayLike, k: ArrayLike) -> Limits:
    """The least and greatest phase angle of an orbit of k Earth radii, with the Sun below the horizon.

    The greatest is on the horizon above the Sun. The least is where the orbit leaves the shadow: in the Sun's vertical
    plane, which is equation (13) of Schmid (1971), or else on the horizon to either side of it (docs/method.md).
    """
    depression_deg, k = np.broadcast_arrays(np.asarray(depression_deg, float), np.asarray(k, float))
    if not ((depression_deg >= 0) & (depression_deg <= 90)).all():
        raise InputError(BAD_DEPRESSION())
    if not ((k >= 1) & (k < 1e9)).all():
        raise InputError(BAD_K())
    depression = np.radians(depression_deg)
    # The distance to the orbit along the horizon, which is also how far behind the Earth's centre it meets the shadow.
    tangent = np.sqrt((k - 1) * (k + 1))
    visible = (k > 1) & (tangent >= np.tan(depression / 2))

    # From the camera to the point where the orbit leaves the shadow, across the shadow's axis and along it
    across = 2 * np.sin(depression / 2) ** 2
    along = tangent - np.sin(depression)
    eq13_deg = np.degrees(np.arctan2(across, along))
    cos_on_horizon = 1 - np.sin(depression) / np.where(visible, tangent, 1)
    on_horizon_deg = np.degrees(np.arccos(np.clip(cos_on_horizon, -1, 1)))
    is_in_plane = along >= 0

    def where_visible(angle_deg: Floats) -> Floats:
        return np.where(visible, angle_deg, np.nan)[()]  # the empty index turns an array with no axes into a float

    return Limits(
        min_phase_deg=where_visible(np.where(is_in_plane, eq13_deg, on_horizon_deg)),
        max_phase_deg=where_visible(180 - depression_deg),
        elevation_deg=where_visible(np.where(is_in_plane, 90 - np.abs(90 - depression_deg - eq13_deg), 0)),
        eq13_deg=where_visible(eq13_deg),
    )


def range_to_orbit(station_radius: Floats | float, sin_elevation: Floats, orbit_radius: Floats | float) -> Floats:
    """Distance along a line of sight to a sphere about the Earth's centre; NaN from outside it."""
    ahead = station_radius * sin_elevation
    gap = np.where(orbit_radius > station_radius, orbit_radius**2 - station_radius**2, np.nan)
    return np.sqrt(ahead**2 + gap) - ahead


@dataclass(frozen=True)
class SkyGrid:
    """What an orbit is like in each of many directions from the camera."""

    phase_deg: Floats
    range_km: Floats
    clearance: Floats
    """Distance outside the shadow in Earth radii; negative inside it."""


def sky(depression_deg: float, k: float, direction: Floats) -> SkyGrid:
    """The orbit along unit vectors whose x is level towards the Sun and whose z is up."""
    sun = unit_vector(np.array(0.0), np.array(-depression_deg))
    distance = range_to_orbit(1.0, direction[2], k)
    towards_sun = dot(direction, sun)
    camera_towards_sun = sun[2]
    behind_earth = np.minimum(camera_towards_sun + distance * towards_sun, 0)
    return SkyGrid(
        phase_deg=np.degrees(np.arccos(np.clip(-towards_sun, -1, 1))),
        range_km=distance * EARTH_RADIUS_KM,
        clearance=np.sqrt(np.maximum(k**2 - behind_earth**2, 0)) - 1,
    )


@dataclass(frozen=True)
class SideView:
    """The report's figure 6: the camera is at (0, 1) and the Sun is to the right.

    Places on the orbit are angles at the Earth's centre, anticlockwise from the right.
    """

    horizon_deg: float
    shadow_exit_deg: float

    @property
    def visible_arc_deg(self) -> tuple[float, float] | None:
        end = min(self.shadow_exit_deg, 180 - self.horizon_deg)
        return (self.horizon_deg, end) if end > self.horizon_deg else None


def side_view(depression_deg: float, k: float) -> SideView:
    """The horizon and the shadow's edge are both tangent to the Earth, so each cuts the orbit at asin(1/k)."""
    cut_deg = float(np.degrees(np.arcsin(1 / k)))
    return SideView(horizon_deg=cut_deg, shadow_exit_deg=180 - depression_deg - cut_deg)


def shadow_view(
    from_sun_deg: float, elevation_deg: float, sun_elevation_deg: float, range_km: float
) -> tuple[Floats, Floats]:
    """Station and satellite in Earth radii, on the plane of the Earth's centre, the Sun (+x) and the satellite.

    `from_sun_deg` is the satellite's azimuth less the Sun's.
    """
    sun, sight = unit_vector(np.array([0, from_sun_deg]), np.array([sun_elevation_deg, elevation_deg])).T
    station = np.array([0.0, 0.0, 1.0])
    satellite = station + sight * range_km / EARTH_RADIUS_KM
    aside = satellite - (satellite @ sun) * sun
    axes = np.array([sun, aside / max(float(np.linalg.norm(aside)), 1e-12)])
    return axes @ station, axes @ satellite
