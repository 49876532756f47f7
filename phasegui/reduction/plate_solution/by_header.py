"""Directions of an image's rows from the solution in its header."""

from functools import lru_cache

import numpy as np

from phasegui.core.errors import InputError
from phasegui.core.findings import plate_solutions as found
from phasegui.core.findings.finding import Finding
from phasegui.core.plate_solution.mount import SKY_RATE_ARCSEC_S, from_earth_axes, to_earth_axes
from phasegui.core.timescales import Instants
from phasegui.core.vectors import Floats, Mask
from phasegui.reduction.plate_solution.celestial_frames import icrs_vectors, is_known_frame
from phasegui.reduction.plate_solution.exposure import Exposure, read_exposure
from phasegui.reduction.plate_solution.headers import ImageHeader
from phasegui.reduction.plate_solution.image_rows import SAME_INSTANT_S, ImageRows, instant_at
from phasegui.reduction.plate_solution.pixels import FITS_PIXELS, PixelCount, pixel_convention
from phasegui.reduction.settings import Settings

_UNSOLVABLE_TRAIL_PIXELS = 100
"""No solver finds its stars in trails as long as this."""
_FARTHEST_WIDTHS = 10
"""A position that many image widths away is not of this image at all."""


@lru_cache(maxsize=1024)
def _exposure(header: ImageHeader, header_time: str | None, time_scale: str | None) -> Exposure | Finding:
    try:
        return read_exposure(header.by_keyword, header_time, time_scale)
    except InputError as error:
        return error.finding


def fits_pixels(rows: ImageRows, header: ImageHeader, settings: Settings) -> Floats:
    if unit := rows.layout.units.get("x", "").removeprefix("pixel"):
        raise InputError(found.NOT_PIXELS(unit=unit, wanted="pixels"))
    count = PixelCount(pixel_convention(rows.layout.x_title), FITS_PIXELS, settings.pixel_origin)
    rows.take(count.findings())
    return count.converted(rows.places, header.size[1] if header.size else None)


def _is_on_image(pixels: Floats, size: tuple[float, float], margin_widths: float = 0) -> Mask:
    extent = np.array(size)[:, None]
    return np.all(np.abs(pixels - (extent + 1) / 2) <= extent * (0.5 + margin_widths), axis=0)


def _check_on_image(rows: ImageRows, pixels: Floats, size: tuple[float, float] | None) -> None:
    if size is None:
        rows.mark(found.OFF_IMAGE(), np.any(pixels < 0.5, axis=0))
        return
    is_off = ~_is_on_image(pixels, size)
    if is_off.any():
        rows.mark(found.OFF_IMAGE(), is_off)
        rows.mark(found.OFF_SKY(), ~_is_on_image(pixels, size, _FARTHEST_WIDTHS))
        if _is_on_image(pixels[::-1], size).all():
            rows.mark(found.AXES_SWAPPED())


def _frame(rows: ImageRows, header: ImageHeader, chosen: str | None) -> str:
    stated, doubt = header.frame
    if chosen:
        if chosen != stated:
            rows.mark(found.HEADER_FRAME_OVERRULED(chosen=chosen, stated=stated))
        return chosen
    if not is_known_frame(stated):
        raise InputError(found.HEADER_FRAME_UNKNOWN(frame=stated))
    if doubt:
        rows.mark(doubt)
    if stated != "icrs":
        rows.take([found.HEADER_FRAME(frame=stated)], header.name)
    return stated


def _check_mount_is_idle(rows: ImageRows, header: ImageHeader, stars_time: Instants | None, length_s: float) -> None:
    """For a mount that the user has not named. The header holds for every mount at the time of its stars."""
    if stars_time is None:
        rows.take([found.ONE_INSTANT() if rows.has_one_time else found.MOUNT_OPEN()])
        return
    waits_s = rows.seconds_outside(stars_time)
    if (waits_s <= SAME_INSTANT_S).all():
        return
    cos_dec = np.cos(np.radians(header.world.reference_latitude_deg))
    trail_pixels = SKY_RATE_ARCSEC_S * cos_dec * length_s / header.world.scale_arcsec
    if trail_pixels < _UNSOLVABLE_TRAIL_PIXELS:
        raise InputError(found.MOUNT_NEEDED())
    rows.take([found.TRACKING_SHOWN()])


def solve_by_header(rows: ImageRows, header: ImageHeader, settings: Settings) -> None:
    """Raises InputError for what keeps all the rows from a direction."""
    scale_is_for_table = rows.utc is not None and "TIMESYS" in header.by_keyword
    exposure = _exposure(header, settings.header_time, None if scale_is_for_table else settings.time_scale)
    length_s = float(np.nan_to_num(exposure.length_s)) if isinstance(exposure, Exposure) else 0.0
    is_fixed = settings.mount == "fixed"
    time_is_needed = rows.utc is None or is_fixed
    stars_time = None
    if settings.stars_time is not None:
        stars_time = instant_at(settings.stars_time)
        rows.take([] if rows.utc else [found.TIME_OF_STARS()])
    elif isinstance(exposure, Exposure):
        stars_time = exposure.middle
        rows.take([exposure.account, *exposure.doubts] if time_is_needed else [], header.name)
    elif time_is_needed:
        lacks_only_stars_time = rows.utc and exposure.kind is found.NO_TIME_ANYWHERE
        raise InputError(found.STARS_TIME_NEEDED() if lacks_only_stars_time else exposure)

    if stars_time and not rows.utc:
        rows.give_time(stars_time)
        if settings.stars_time is None:
            rows.mark(found.TIME_OF_OTHER_IMAGE(), rows.is_borrowed)
    assert rows.utc
    if stars_time:
        rows.check_wait(stars_time, length_s)
    if not settings.mount:
        _check_mount_is_idle(rows, header, stars_time, length_s)

    pixels = fits_pixels(rows, header, settings)
    _check_on_image(rows, pixels, header.size)
    rows.take(header.world.doubts)
    frame = _frame(rows, header, settings.frame)
    rows.directions = icrs_vectors(*header.world.sky_deg(pixels), frame, stars_time or rows.utc[np.array([0])])
    if is_fixed and stars_time:
        rows.directions = from_earth_axes(to_earth_axes(rows.directions, stars_time), rows.utc)
    rows.site = header.site
