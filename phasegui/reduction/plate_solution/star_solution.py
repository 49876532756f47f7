"""The fit to a plate's reference stars, with what there is to say about it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from phasegui.core.errors import InputError
from phasegui.core.findings import plate_solutions as found
from phasegui.core.findings.finding import Finding
from phasegui.core.frames import DATE
from phasegui.core.plate_solution.constants import term_count
from phasegui.core.plate_solution.mount import to_earth_axes
from phasegui.core.plate_solution.outline import Outline
from phasegui.core.plate_solution.star_fit import (
    StarFit,
    are_on_a_line,
    best_fit,
    fits_by_order,
    prediction_scores_arcsec,
)
from phasegui.core.timescales import DAY_S, Instants
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, Mask, angle_between
from phasegui.reduction.plate_solution.image_rows import instant_at
from phasegui.reduction.plate_solution.stars import ReferenceStars, julian_year

_FAR_BETTER = 3
"""One fit explains the stars and another does not, if their errors differ by this factor."""
_FAIR_RMS_ARCSEC = 5.0
_FAIR_RMS = 5e-4
_HOPELESS_RMS = 0.02
"""These two are shares of the field's radius. The first is half a pixel of an image that is 2,000 pixels wide."""
_FAIR_STRETCH = 1.15
"""Refraction at 3° of elevation and the pixels of analogue video both stay below this."""
_SQUARE_STRETCH = 1.02
_SAME_PLACE = 0.01
"""As a share of the plate's width. Two measurements of one star are far closer than this."""
_FEWEST_SPARE_STARS = 2
_MOST_NAMED = 12


@dataclass(frozen=True)
class FitRequest:
    """All that a fit depends on."""

    stars: ReferenceStars
    epoch_mjd: int
    """The day of the plate, for the proper motions."""
    is_fixed: bool = False
    stars_mjd: float | None = None
    """One time for all the stars, in place of their own."""
    order: int | None = None
    left_out: tuple[int, ...] = ()
    """The lines of the stars that the user has taken out."""
    frame: str | None = None
    """The user's, in place of the stars' own."""

    @property
    def epoch(self) -> Instants:
        return Instants(np.array([self.epoch_mjd]), np.array([DAY_S / 2]))

    @property
    def star_times(self) -> Instants | None:
        if self.stars_mjd is None:
            return self.stars.utc
        return instant_at(self.stars_mjd)[np.zeros(len(self.stars), dtype=np.int64)]

    @cached_property
    def repeated(self) -> Mask:
        """The stars that are listed again. Each would seem to confirm itself, however wrong it was."""
        listed = np.flatnonzero(~np.isin(self.stars.lines, self.left_out))
        _, first, which = np.unique(self.directions[:, listed].round(9), axis=1, return_index=True, return_inverse=True)
        earlier = listed[first[which.ravel()]]
        places = self.stars.places
        apart = np.hypot(*(places[:, listed] - places[:, earlier]))
        repeated = np.zeros(len(self.stars), dtype=bool)
        repeated[listed] = (listed != earlier) & (apart <= _SAME_PLACE * np.ptp(places, axis=1).max())
        return repeated

    @cached_property
    def used(self) -> Mask:
        return ~np.isin(self.stars.lines, self.left_out) & ~self.repeated

    @cached_property
    def directions(self) -> Floats:
        """Of all the stars, on the axes that the camera keeps: the Earth's if it is fixed, and else those of ICRS."""
        among_stars = self.stars.directions(self.epoch, self.frame)
        times = self.star_times
        return to_earth_axes(among_stars, times) if self.is_fixed and times else among_stars

    @cached_property
    def fits(self) -> dict[int, StarFit]:
        return fits_by_order(self.stars.places[:, self.used], self.directions[:, self.used], self.order)

    @cached_property
    def best(self) -> StarFit | None:
        return best_fit(self.fits) if self.fits else None


@dataclass(frozen=True, eq=False)
class StarSolution:
    request: FitRequest
    fit: StarFit
    """To the stars that the request uses."""

    @cached_property
    def kept(self) -> Mask:
        """Among all the stars, those that the plate constants rest on."""
        kept = self.request.used.copy()
        kept[self.request.used] = self.fit.kept
        return kept

    @property
    def dropped(self) -> Mask:
        """Those that the fit itself has left out."""
        return self.request.used & ~self.kept

    @cached_property
    def outline(self) -> Outline:
        return Outline(self.request.stars.places[:, self.kept])

    @cached_property
    def residual_arcsec(self) -> Floats:
        fitted = self.fit.constants.directions(self.request.stars.places)
        return angle_between(fitted, self.request.directions) * ARCSEC_PER_RADIAN

    @property
    def residual_vectors(self) -> Floats:
        """In arcseconds along x and y, from each measured place towards where the catalogue puts the star."""
        constants = self.fit.constants
        across_sky = self.request.directions - constants.directions(self.request.stars.places)
        on_plate = np.linalg.solve(constants.linear_part, constants.field.plane.axes[:2] @ across_sky)
        return on_plate * self.residual_arcsec / np.maximum(np.hypot(*on_plate), 1e-300)

    @cached_property
    def findings(self) -> list[Finding]:
        return [*self._notes(), *self._doubts()]

    def _notes(self) -> Iterator[Finding]:
        stars = self.request.stars
        geometry = self.fit.constants.geometry
        yield found.PLATE_FIT(
            order=self.fit.constants.order,
            kept=int(self.kept.sum()),
            count=len(stars),
            rms=self.fit.rms_arcsec,
            scale=geometry.scale_arcsec,
            unit=stars.unit or "unit of x and y",
            rotation=geometry.rotation_deg,
            handedness="mirrored" if geometry.is_mirrored else "not mirrored",
        )
        if (dropped := np.flatnonzero(self.dropped)).size:
            named = [f"{stars.label(star)}, {self.residual_arcsec[star]:,.1f}″ off" for star in dropped[:_MOST_NAMED]]
            if len(dropped) > _MOST_NAMED:
                named.append(f"and {len(dropped) - _MOST_NAMED:,} more")
            yield found.STARS_DROPPED(stars="; ".join(named))
        if (repeats := stars.lines[self.request.repeated]).size:
            yield found.STARS_REPEATED(count=len(repeats), line=int(repeats[0]))
        if self.request.frame == "date" or (not self.request.frame and (stars.frame == DATE).any()):
            yield found.STARS_OF_DATE()
        if stars.motion_arcsec.any():
            yield found.PROPER_MOTIONS(
                catalogue=f"{np.median(stars.catalogue_year):g}",
                plate=julian_year(self.request.epoch),
                unit=stars.motion_unit,
            )

    def _doubts(self) -> Iterator[Finding]:
        fit = self.fit
        best = self.request.best
        if fit.spare_stars < _FEWEST_SPARE_STARS:
            yield found.FEW_STARS()
        if best and best.spare_stars and _is_far_better(best, fit):
            yield found.BETTER_ORDER(better=best.constants.order)
        elif not _is_fair(fit):
            yield found.POOR_FIT(rms=fit.rms_arcsec)
        if self.dropped.sum() > max(self.request.used.sum() / 4, 2):
            yield found.MANY_STARS_DROPPED()
        if fit.constants.geometry.stretch > _FAIR_STRETCH:
            yield found.UNEQUAL_SCALES(stretch=fit.constants.geometry.stretch)
        if len(self.request.stars.by_image) > 1 and not self.request.is_fixed:
            yield found.STARS_OF_SEVERAL_IMAGES()


def _is_fair(fit: StarFit) -> bool:
    return fit.rms_arcsec <= max(_FAIR_RMS_ARCSEC, _FAIR_RMS * fit.field_radius_arcsec)


def _is_hopeless(fit: StarFit) -> bool:
    return not fit.rms_arcsec < _HOPELESS_RMS * fit.field_radius_arcsec


def _is_far_better(fit: StarFit, than: StarFit) -> bool:
    own_score, other_score = prediction_scores_arcsec([fit, than])
    return bool(other_score > _FAR_BETTER * own_score and other_score > 0.01)


def _check_mount(request: FitRequest) -> None:
    """Stars that were taken at several instants show which mount it was."""
    times = request.star_times
    if times is None or not np.ptp(times.mjd):
        return
    other = replace(request, is_fixed=not request.is_fixed).best
    if (
        other
        and other.spare_stars > 1
        and _is_fair(other)
        and (not request.best or _is_far_better(other, request.best))
    ):
        mount, other_mount = ("fixed", "tracking") if request.is_fixed else ("tracking", "fixed")
        raise InputError(found.WRONG_MOUNT(mount=mount, other=other_mount, rms=other.rms_arcsec))


def _check_columns(request: FitRequest) -> None:
    """A misread RA leaves a small field well fitted, but stretched. The right reading makes its pixels square."""
    fit = request.best
    if fit and _is_fair(fit) and fit.constants.geometry.stretch < _SQUARE_STRETCH:
        return
    stars = request.stars
    rereadings = {
        found.STARS_RA_IN_HOURS: replace(stars, ra_deg=stars.ra_deg * 15),
        found.STARS_RA_IN_DEGREES: replace(stars, ra_deg=stars.ra_deg / 15),
        found.STARS_SWAPPED: replace(stars, ra_deg=stars.dec_deg, dec_deg=stars.ra_deg),
    }
    for refusal, reread in rereadings.items():
        if reread.ra_deg.max() > 360 or np.abs(reread.dec_deg).max() > 90:
            continue
        other = replace(request, stars=reread).best
        if not (other and _is_fair(other) and other.constants.geometry.stretch < _SQUARE_STRETCH):
            continue
        is_squarer = not fit or fit.constants.geometry.stretch - 1 > 10 * (other.constants.geometry.stretch - 1)
        if is_squarer or (fit and _is_far_better(other, fit)):
            raise InputError(refusal())


def _solve(request: FitRequest) -> StarSolution:
    places = request.stars.places[:, request.used]
    count = places.shape[1]
    order = request.order or 1
    if count < term_count(order):
        too_few = found.TOO_FEW_STARS(order=order, needed=term_count(order), count=count)
        lower_orders = [each for each in range(1, order) if term_count(each) <= count]
        raise InputError(too_few.with_values(lower=lower_orders[-1]) if lower_orders else too_few)
    if are_on_a_line(places):
        raise InputError(found.STARS_ON_A_LINE())
    _check_mount(request)
    _check_columns(request)
    if not request.best or _is_hopeless(request.best):
        raise InputError(found.STARS_DO_NOT_FIT())
    fit = request.fits.get(request.order) if request.order else request.best
    if not fit or are_on_a_line(places[:, fit.kept]):
        raise InputError(found.STARS_ON_A_LINE())
    return StarSolution(request, fit)


@lru_cache(maxsize=256)
def solve(request: FitRequest) -> StarSolution | Finding:
    """The solution, or the refusal that says why there is none. Every chunk of a table asks, so answers are kept."""
    try:
        with np.errstate(all="ignore"):
            return _solve(request)
    except InputError as error:
        return error.finding.at(request.stars.name)
