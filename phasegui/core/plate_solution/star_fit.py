"""Fitting plate constants to stars of which some may be misidentified, and choosing the order.

1. Six constants through three stars at a time give a start that wrong stars cannot spoil: the three with the least
   median residual win (Rousseeuw and Leroy, Robust Regression and Outlier Detection, 1987).
2. For each order, the stars that agree best are fitted. Every star is then judged by how well the fit without it
   predicts it (the externally studentised residual), and the fit is repeated until the same stars pass.
3. The order is the lowest that predicts left-out stars nearly as well as any (leave-one-out cross-validation).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from phasegui.core.plate_solution.constants import (
    HIGHEST_ORDER,
    PlateConstants,
    StarField,
    TangentPlane,
    fit_constants,
    term_count,
)
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, Mask, angle_between

_FALSE_ALARM = 1e-3
"""The chance that a plate of sound stars with Gaussian errors loses one."""
_LEAST_SCATTER = 2e-6
"""As a share of the field's radius. No star is dropped for the rounding in a list that has no other error."""
_GROSS_ERROR = 0.3
"""As a share of the field's radius. No lens moves a star that far from where six constants put it."""
_WIDEST_COSINE = np.cos(np.radians(85))
"""The projection fails at 90° from the middle of the plate."""
_THINNEST_SPREAD = 0.01
"""Stars whose spread across is less than this share of their spread along are on a line."""
_WORTH_AN_ORDER = 1.05
"""A higher order is taken only if the lower one's errors are greater by this factor."""
_TRIPLES = 300
_MOST_STARS_FOR_START = 500
_MOST_ROUNDS = 20


@dataclass(frozen=True, eq=False)
class StarFit:
    """Plate constants, with the stars that they were fitted to and those that were dropped."""

    constants: PlateConstants
    places: Floats
    directions: Floats
    kept: Mask

    @cached_property
    def residual_arcsec(self) -> Floats:
        """How far each star is from where the fit puts it."""
        return angle_between(self.constants.directions(self.places), self.directions) * ARCSEC_PER_RADIAN

    @cached_property
    def leverage(self) -> Floats:
        return self.constants.leverage(self.places)

    @property
    def spare_stars(self) -> int:
        """How many more were fitted than the constants need."""
        return int(self.kept.sum()) - term_count(self.constants.order)

    @property
    def rms_arcsec(self) -> float:
        """The root mean square of the kept stars' distances from their fitted places."""
        return float(np.sqrt(np.mean(self.residual_arcsec[self.kept] ** 2)))

    @property
    def sigma_arcsec(self) -> float:
        """The error of one star in one coordinate. It is NaN if no star is spare."""
        squares = np.sum(self.residual_arcsec[self.kept] ** 2)
        return float(np.sqrt(squares / (2 * self.spare_stars))) if self.spare_stars else np.nan

    @property
    def field_radius_arcsec(self) -> float:
        return self.constants.field.half_width * self.constants.geometry.scale_arcsec

    @property
    def _left_out_factor(self) -> Floats:
        """Leaving a star out of a linear fit divides its residual by 1 − leverage, so no new fit is needed."""
        return np.where(self.kept, 1 / np.maximum(1 - self.leverage, 1e-9), 1.0)

    @property
    def prediction_error_arcsec(self) -> Floats:
        """How far each star is from where a fit without it puts it."""
        return self.residual_arcsec * self._left_out_factor

    @property
    def disagreement(self) -> Floats:
        """What each star adds, or would add, to the fit's sum of squares, in square arcseconds."""
        return self.residual_arcsec**2 * np.where(self.kept, self._left_out_factor, 1 / (1 + self.leverage))

    @property
    def is_plausible(self) -> Mask:
        """The stars that agree with the others as well as the scatter of those others leads one to expect."""
        others_freedom = 2 * (self.spare_stars - self.kept.astype(int))
        others_squares = np.sum(self.residual_arcsec[self.kept] ** 2) - np.where(self.kept, self.disagreement, 0)
        least_squares = np.maximum(others_freedom, 1) * (_LEAST_SCATTER * self.field_radius_arcsec) ** 2
        # The tail of Fisher's F distribution has this closed form when the numerator has two degrees of freedom.
        chance = (1 + self.disagreement / np.maximum(others_squares, least_squares)) ** (-others_freedom / 2)
        return chance * len(chance) > _FALSE_ALARM


def are_on_a_line(places: Floats) -> bool:
    along, across = np.linalg.svd(places - places.mean(axis=1, keepdims=True), compute_uv=False)
    return bool(across <= _THINNEST_SPREAD * along)


def _field_of(places: Floats, towards: Floats) -> StarField:
    least = places.min(axis=1, keepdims=True)
    greatest = places.max(axis=1, keepdims=True)
    return StarField((least + greatest) / 2, float((greatest - least).max() / 2), TangentPlane.at(towards))


def _refitted(field: StarField, order: int, places: Floats, directions: Floats, kept: Mask) -> StarFit | None:
    constants = fit_constants(field, order, places[:, kept], directions[:, kept])
    return StarFit(constants, places, directions, kept) if constants else None


def _best(badness: Floats, candidates: Mask, count: int) -> Mask:
    chosen = np.zeros_like(candidates)
    chosen[np.argsort(np.where(candidates, badness, np.inf))[:count]] = True
    return chosen & candidates


def _least_median_errors(terms: Floats, coordinates: Floats) -> Floats:
    """Each star's distance from the best of the exact fits through three stars."""
    count = terms.shape[1]
    random = np.random.default_rng(0)  # the same stars must always give the same fit
    judges = random.permutation(count)[:_MOST_STARS_FOR_START]
    triples = judges[random.random((_TRIPLES, len(judges))).argsort(axis=1)[:, :3]]
    trials = np.linalg.pinv(terms.T[triples]) @ coordinates.T[triples]
    errors = np.linalg.norm(terms.T[judges] @ trials - coordinates.T[judges], axis=2)
    middle_rank = min(len(judges) // 2 + 1, len(judges) - 1)  # the three themselves have no error
    winner = trials[np.sort(errors, axis=1)[:, middle_rank].argmin()]
    return np.linalg.norm(terms.T @ winner - coordinates.T, axis=1)


def _first_fit(places: Floats, directions: Floats) -> StarFit | None:
    """Six constants from the better half of the stars."""
    towards = np.median(directions, axis=1)
    in_view = towards @ directions > _WIDEST_COSINE * np.linalg.norm(towards)
    if in_view.sum() < term_count(1) or not np.ptp(places[:, in_view], axis=1).all():
        return None
    field = _field_of(places[:, in_view], towards)
    errors = np.full(len(in_view), np.inf)
    errors[in_view] = _least_median_errors(
        field.terms(places[:, in_view], 1), field.plane.standard_coordinates(directions[:, in_view])
    )
    better_half = _best(errors, in_view, int(in_view.sum()) // 2 + 2)
    return _refitted(field, 1, places, directions, better_half) or _refitted(field, 1, places, directions, in_view)


def _without_wrong_stars(start: StarFit, field: StarField, order: int, candidates: Mask) -> StarFit | None:
    def refitted(kept: Mask) -> StarFit | None:
        return _refitted(field, order, start.places, start.directions, kept)

    fit = refitted(start.kept & candidates) or refitted(candidates)
    if fit is None:
        return None
    # Wrong stars hide each other by swelling the scatter, so the worst third of the spare ones is first set aside.
    spare = int(candidates.sum()) - term_count(order)
    for _ in range(3):
        fit = refitted(_best(fit.disagreement, candidates, int(candidates.sum()) - spare // 3)) or fit
    for _ in range(_MOST_ROUNDS):
        passed = fit.is_plausible & candidates
        if np.array_equal(passed, fit.kept):
            break
        fit = refitted(passed) or fit
    return fit


def fits_by_order(places: Floats, directions: Floats, wanted_order: int | None = None) -> dict[int, StarFit]:
    """A fit of each order that the stars can check, and of `wanted_order` if they can fix it. There may be none."""
    fit = _first_fit(places, directions)
    if fit is None:
        return {}
    is_near = fit.residual_arcsec < _GROSS_ERROR * fit.field_radius_arcsec
    candidates = is_near if is_near.sum() > term_count(1) else fit.kept
    middle = _field_of(places[:, candidates], directions[:, 0]).middle
    field = _field_of(places[:, candidates], fit.constants.directions(middle)[:, 0])
    candidates = candidates & (field.plane.axes[2] @ directions > _WIDEST_COSINE)
    fits = {}
    for order in range(1, HIGHEST_ORDER + 1):
        can_check = candidates.sum() >= 1.5 * term_count(order)
        is_wanted = order in (1, wanted_order) or can_check
        if is_wanted and (better := _without_wrong_stars(fit, field, order, candidates)):
            fit = fits[order] = better
    return fits


def prediction_scores_arcsec(fits: list[StarFit]) -> Floats:
    """For fits to the same stars, the rms error of stars that are left out. All are judged by the same stars."""
    errors = np.array([fit.prediction_error_arcsec for fit in fits])
    best_on_most_stars = fits[np.median(errors, axis=1).argmin()]
    return np.sqrt(np.mean(errors[:, best_on_most_stars.kept] ** 2, axis=1))


def best_fit(fits: dict[int, StarFit]) -> StarFit:
    """That of the lowest order which predicts left-out stars nearly as well as any."""
    checked = [fit for fit in fits.values() if fit.spare_stars > 0] or [fits[min(fits)]]
    scores = prediction_scores_arcsec(checked)
    return checked[int(np.argmax(scores <= _WORTH_AN_ORDER * scores.min()))]
