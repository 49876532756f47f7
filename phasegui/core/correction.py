"""From the direction of the light to the direction of the centre, and how uncertain that step is."""

from dataclasses import dataclass

import numpy as np

from phasegui.core.reflectance import MODELS, half_spread_radii, offset_radii
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, Ints, hypot, local_axes, rotate, wrap_degrees

_IN_LINE_RAD = 1e-12
"""Closer than this to a phase angle of 0° or 180°, the sunward direction is rounding noise."""


@dataclass(frozen=True)
class Shift:
    """The correction of each direction. NaN stands where there is none: `dra_arcsec` at a pole, and all at γ = 180°."""

    phase_angle_deg: Floats
    illuminated_fraction: Floats
    offset_m: Floats
    dra_arcsec: Floats
    dra_cosdec_arcsec: Floats
    ddec_arcsec: Floats
    ra_corrected_deg: Floats
    dec_corrected_deg: Floats
    sunward_deg: Floats
    """Position angle of the Sun about the satellite, from north through east."""


def shift_to_centre(
    ra_deg: Floats,
    dec_deg: Floats,
    range_km: Floats,
    radius_m: Floats,
    model: Ints,
    specular_fraction: Floats,
    sun: Floats,
    sun_distance_km: Floats,
) -> Shift:
    """Moves each direction away from the Sun by the light's offset, as seen at that range (Schmid 1971).

    The work is done on the axes east, north and ahead of the observed direction, which have no singularity at the
    poles. `model` indexes MODELS, and `sun` is a unit vector in the directions' frame. A Sun at infinite distance is
    used as the direction from satellite to Sun, as in the report.
    """
    axes = local_axes(ra_deg, dec_deg)
    sun_east, sun_north, sun_ahead = rotate(axes, sun)
    parallax = np.where(np.isinf(sun_distance_km), 0, range_km / sun_distance_km)
    sun_ahead = sun_ahead - parallax  # the Sun as the satellite sees it
    sun_aside = hypot(sun_east, sun_north)
    phase = np.arctan2(sun_aside, -sun_ahead)
    offset_m = radius_m * _offset_of_each(model, phase, specular_fraction)

    # The step to the centre, in radians on the tangent plane. Adding 0 removes the sign of −0.
    step_per_sun = -offset_m / (range_km * 1000 * np.maximum(sun_aside, _IN_LINE_RAD))
    east = step_per_sun * sun_east + 0.0
    north = step_per_sun * sun_north + 0.0

    # The new direction is ahead + east + north. Its parts away from and along the polar axis give RA and Dec exactly.
    cos_dec = axes[1, 2]
    sin_dec = axes[2, 2]
    from_axis = cos_dec - north * sin_dec
    along_axis = sin_dec + north * cos_dec
    return Shift(
        phase_angle_deg=np.degrees(phase),
        illuminated_fraction=(1 - sun_ahead / hypot(sun_aside, sun_ahead)) / 2,
        offset_m=offset_m,
        dra_arcsec=np.where(np.abs(dec_deg) < 90, east / cos_dec, np.nan) * ARCSEC_PER_RADIAN,
        dra_cosdec_arcsec=east * ARCSEC_PER_RADIAN,
        ddec_arcsec=north * ARCSEC_PER_RADIAN,
        ra_corrected_deg=wrap_degrees(ra_deg + np.degrees(np.arctan2(east, from_axis))),
        dec_corrected_deg=np.degrees(np.arctan2(along_axis, hypot(from_axis, east))),
        sunward_deg=np.degrees(np.arctan2(sun_east, sun_north)),
    )


def _offset_of_each(model: Ints, phase: Floats, specular_fraction: Floats) -> Floats:
    """In radii, by each row's own model."""
    offset = np.full(phase.shape, np.nan)
    for index, name in enumerate(MODELS):
        rows = model == index
        if rows.any():
            offset[rows] = offset_radii(name, phase[rows], specular_fraction[rows])
    offset[phase < _IN_LINE_RAD] = 0
    offset[phase > np.pi - _IN_LINE_RAD] = np.nan
    return offset


def size_arcsec(offset_m: Floats, range_km: Floats) -> Floats:
    """The length of the correction."""
    return offset_m / (range_km * 1000) * ARCSEC_PER_RADIAN


def sigma_arcsec(size: Floats, radius_relative_sigma: Floats, range_relative_sigma: Floats) -> Floats:
    """The uncertainty of a correction from those of radius and range. It goes as their ratio, so they add in square."""
    return size * hypot(radius_relative_sigma, range_relative_sigma)


def model_sigma_arcsec(phase_angle_deg: Floats, radius_m: Floats, range_km: Floats) -> Floats:
    """The uncertainty of a correction from the choice of model: half the spread among the five pure ones."""
    return size_arcsec(radius_m * half_spread_radii(np.radians(phase_angle_deg)), range_km)
