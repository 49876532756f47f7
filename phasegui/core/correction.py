"""From the direction of the light to the direction of the centre."""

from dataclasses import dataclass

import numpy as np

from phasegui.core.reflectance import MODELS, offset_radii
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, Ints, hypot, local_axes, rotate, wrap_degrees

# Closer than this to 0° or 180° (in radians), the sunward direction is rounding noise.
_IN_LINE = 1e-12


@dataclass(frozen=True)
class Shift:
    """NaN stands where there is no value: `dra_arcsec` at a pole, any correction at γ = 180°."""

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
    """Correct directions. `model` indexes MODELS; `sun` is a unit vector in the directions' frame.

    A Sun at infinite distance is used as the direction from satellite to Sun, as in the report.
    """
    axes = local_axes(ra_deg, dec_deg)
    sun_east, sun_north, sun_ahead = rotate(axes, sun)
    sun_ahead = sun_ahead - np.where(np.isinf(sun_distance_km), 0, range_km / sun_distance_km)
    sun_aside = hypot(sun_east, sun_north)
    phase = np.arctan2(sun_aside, -sun_ahead)

    offset_m = np.full(phase.shape, np.nan)
    for index, name in enumerate(MODELS):
        rows = model == index
        if rows.any():
            offset_m[rows] = radius_m[rows] * offset_radii(name, phase[rows], specular_fraction[rows])
    offset_m[phase < _IN_LINE] = 0
    offset_m[phase > np.pi - _IN_LINE] = np.nan

    scale = -offset_m / (range_km * 1000 * np.maximum(sun_aside, _IN_LINE))
    east, north = scale * sun_east + 0.0, scale * sun_north + 0.0  # adding 0 removes the sign of −0
    cos_dec, sin_dec = axes[1, 2], axes[2, 2]
    outward = cos_dec - north * sin_dec
    return Shift(
        phase_angle_deg=np.degrees(phase),
        illuminated_fraction=(1 - sun_ahead / hypot(sun_aside, sun_ahead)) / 2,
        offset_m=offset_m,
        dra_arcsec=np.where(np.abs(dec_deg) < 90, east / cos_dec, np.nan) * ARCSEC_PER_RADIAN,
        dra_cosdec_arcsec=east * ARCSEC_PER_RADIAN,
        ddec_arcsec=north * ARCSEC_PER_RADIAN,
        ra_corrected_deg=wrap_degrees(ra_deg + np.degrees(np.arctan2(east, outward))),
        dec_corrected_deg=np.degrees(np.arctan2(sin_dec + north * cos_dec, hypot(outward, east))),
        sunward_deg=np.degrees(np.arctan2(sun_east, sun_north)),
    )


def size_arcsec(offset_m: Floats, range_km: Floats) -> Floats:
    """The length of the correction."""
    return offset_m / (range_km * 1000) * ARCSEC_PER_RADIAN


def sigma_arcsec(size: Floats, radius_share: Floats, range_share: Floats) -> Floats:
    """Uncertainty of a correction from the relative uncertainties of radius and range alone."""
    return size * hypot(radius_share, range_share)
