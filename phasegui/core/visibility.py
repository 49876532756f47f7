"""When a satellite is both lit and above the horizon.

The report's world: a spherical Earth of radius 1, a cylindrical shadow and a circular orbit of radius k.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from phasegui.core.errors import InputError
from phasegui.core.findings.options import BAD_DEPRESSION, BAD_K
from phasegui.core.vectors import Floats, dot, equal_fields, unit_vector

EARTH_RADIUS_KM = 6371.0


@dataclass(frozen=True)
class Limits:
    """Floats or arrays, in degrees; NaN where no lit part of the orbit is above the horizon."""

    min_phase_deg: Any
    max_phase_deg: Any
    elevation_deg: Any
    """Elevation (0° to 90°) of the place where the phase angle is least."""
    eq13_deg: Any
    """The report's equation (13), which is the least only while it is at most 90°."""

    def __eq__(self, other: object) -> bool:
        return equal_fields(self, other) if isinstance(other, Limits) else NotImplemented


def k_from_height(height_km: Any) -> Any:
    return 1 + height_km / EARTH_RADIUS_KM


def height_from_k(k: Any) -> Any:
    return (k - 1) * EARTH_RADIUS_KM


def least_visible_k(depression_deg: float) -> float:
    return float(1 / np.cos(np.radians(depression_deg) / 2))


def least_eq13_k(depression_deg: float) -> float:
    """Below this k, equation (13) is no longer the minimum."""
    return float(np.hypot(1, np.sin(np.radians(depression_deg))))


def limits(depression_deg: ArrayLike, k: ArrayLike) -> Limits:
    """The least and greatest phase angle of an orbit of k Earth radii, with the Sun below the horizon."""
    depression, k = np.broadcast_arrays(np.asarray(depression_deg, float), np.asarray(k, float))
    if not ((depression >= 0) & (depression <= 90)).all():
        raise InputError(BAD_DEPRESSION())
    if not ((k >= 1) & (k < 1e9)).all():
        raise InputError(BAD_K())
    e = np.radians(depression)
    s = np.sqrt((k - 1) * (k + 1))
    visible = (k > 1) & (s >= np.tan(e / 2))
    eq13 = np.degrees(np.arctan2(2 * np.sin(e / 2) ** 2, s - np.sin(e)))
    on_horizon = np.degrees(np.arccos(np.clip(1 - np.sin(e) / np.where(visible, s, 1), -1, 1)))
    in_plane = s >= np.sin(e)
    elevation = np.where(in_plane, 90 - np.abs(90 - depression - eq13), 0)
    values = (np.where(in_plane, eq13, on_horizon), 180 - depression, elevation, eq13)
    return Limits(*(np.where(visible, value, np.nan)[()] for value in values))


def range_to_orbit(station_radius: Any, sin_elevation: Floats, orbit_radius: Any) -> Floats:
    """Distance along a line of sight to a sphere about the Earth's centre; NaN from outside it."""
    ahead = station_radius * sin_elevation
    gap = np.where(orbit_radius > station_radius, orbit_radius**2 - station_radius**2, np.nan)
    return np.sqrt(ahead**2 + gap) - ahead


@dataclass(frozen=True)
class SkyGrid:
    phase_deg: Floats
    range_km: Floats
    clearance: Floats
    """Distance outside the shadow in Earth radii; negative inside it."""


def sky(depression_deg: float, k: float, direction: Floats) -> SkyGrid:
    """The orbit along unit vectors whose x is level towards the Sun and whose z is up."""
    sun = unit_vector(np.array(0.0), np.array(-depression_deg))
    distance = range_to_orbit(1.0, direction[2], k)
    towards_sun = dot(direction, sun)
    along_axis = np.minimum(sun[2] + distance * towards_sun, 0)
    return SkyGrid(
        phase_deg=np.degrees(np.arccos(np.clip(-towards_sun, -1, 1))),
        range_km=distance * EARTH_RADIUS_KM,
        clearance=np.sqrt(np.maximum(k**2 - along_axis**2, 0)) - 1,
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
    half_shadow = float(np.degrees(np.arcsin(1 / k)))
    return SideView(half_shadow, 180 - depression_deg - half_shadow)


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
