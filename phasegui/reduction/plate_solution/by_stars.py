"""Directions of an image's rows from the fit to its reference stars."""

from pathlib import PurePath

import numpy as np

from phasegui.core.errors import InputError
from phasegui.core.findings import plate_solutions as found
from phasegui.core.findings.finding import Finding
from phasegui.core.plate_solution.mount import from_earth_axes
from phasegui.core.timescales import Instants
from phasegui.core.vectors import Floats
from phasegui.reduction.plate_solution.image_rows import SAME_INSTANT_S, ImageRows, instant_at
from phasegui.reduction.plate_solution.pixels import PixelCount, pixel_convention
from phasegui.reduction.plate_solution.star_solution import FitRequest, StarSolution, solve
from phasegui.reduction.plate_solution.stars import ReferenceStars
from phasegui.reduction.settings import Settings

_GREATEST_LEVERAGE = 9
"""There the fit's error is three times a star's."""
_FARTHEST_REACH = 20
"""A position that many times as far out as the stars is not of this plate at all."""


def stars_times(stars: ReferenceStars, settings: Settings) -> Instants | None:
    return stars.utc if settings.stars_time is None else instant_at(settings.stars_time)


def fit_request(stars: ReferenceStars, settings: Settings, plate_mjd: float) -> FitRequest:
    """`plate_mjd` stands in for the stars' time where they have none."""
    times = stars_times(stars, settings)
    return FitRequest(
        stars,
        epoch_mjd=int(np.median(times.mjd) if times else plate_mjd),
        is_fixed=settings.mount == "fixed" and times is not None,
        stars_mjd=settings.stars_time,
        order=settings.plate_order,
        left_out=settings.leave_out_star,
        frame=settings.frame,
    )


def places_among_stars(rows: ImageRows, stars: ReferenceStars, settings: Settings) -> Floats:
    """The rows' x and y, counted as the stars' are."""
    unit = rows.layout.units.get("x", "")
    if unit and stars.unit and unit != stars.unit:
        raise InputError(found.NOT_PIXELS(unit=unit, wanted=stars.unit))
    own = pixel_convention(rows.layout.x_title)
    of_stars = pixel_convention(stars.x_title)
    if of_stars is None:
        if settings.pixel_origin is not None or own:
            rows.take([found.PIXELS_COUNTED_ALIKE()])
        return rows.places
    count = PixelCount(own, of_stars, settings.pixel_origin)
    rows.take(count.findings())
    return count.converted(rows.places)


def _check_mount(rows: ImageRows, times: Instants | None, mount: str | None) -> None:
    """The mount does not matter if the stars and all the rows are of one instant."""
    if times:
        rows.check_wait(times)
    if mount == "tracking":
        return
    if times is None and rows.has_one_time:
        rows.take([found.ONE_INSTANT()])
    elif times is None:
        raise InputError(found.STARS_TIME_NEEDED() if mount else found.MOUNT_NEEDED())
    elif not mount and (np.ptp(times.mjd) or (rows.seconds_outside(times) > SAME_INSTANT_S).any()):
        raise InputError(found.MOUNT_NEEDED())


def _check_among_stars(rows: ImageRows, places: Floats, leverage: Floats, solution: StarSolution) -> None:
    """The higher the order, the sooner a polynomial strays once it has left the stars."""
    reach = solution.outline.reach(places)
    is_outside = (reach > 1 + 1 / solution.fit.constants.order) | (leverage > _GREATEST_LEVERAGE)
    if is_outside.any():
        rows.mark(found.OUTSIDE_STARS(), is_outside)
        rows.mark(found.OFF_SKY(), reach > _FARTHEST_REACH)
        if (solution.outline.reach(places[::-1]) <= 1).all():
            rows.mark(found.AXES_SWAPPED())


def solve_by_stars(rows: ImageRows, stars: ReferenceStars, settings: Settings) -> None:
    """Raises InputError for what keeps all the rows from a direction."""
    times = stars_times(stars, settings)
    if rows.utc is None:
        if times is None or np.ptp(times.mjd):
            raise InputError(found.NO_TIME_ANYWHERE())
        rows.give_time(times)
        rows.take([found.TIME_OF_STARS()])
    assert rows.utc
    rows.take(stars.findings)
    _check_mount(rows, times, settings.mount)
    solution = solve(fit_request(stars, settings, float(np.median(rows.utc.mjd))))
    if isinstance(solution, Finding):
        raise InputError(solution)
    rows.take(solution.findings, PurePath(stars.name).name)

    places = places_among_stars(rows, stars, settings)
    constants = solution.fit.constants
    rows.directions = constants.directions(places)
    if solution.request.is_fixed:
        rows.directions = from_earth_axes(rows.directions, rows.utc)
    leverage = constants.leverage(places)
    # An image is measured as well as a star is, and the error of the fit at its place comes on top.
    rows.precision_arcsec = solution.fit.sigma_arcsec * np.sqrt(1 + leverage)
    _check_among_stars(rows, places, leverage, solution)
