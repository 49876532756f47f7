"""Whether the stations of an event agree, and if they do not, what explains it.

They disagree if the residuals exceed the trails' own scatter, or if setting one station's clock or place free lowers
them by more than chance would (a likelihood-ratio test). Each possible cause is then tried, from the simplest on, and
the first that leaves only the scatter is named.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from phasegui.core.least_squares import diagonal_of, inverse, times
from phasegui.core.triangulation.batch import PathFit
from phasegui.core.triangulation.coupling import CLOCK, PLACE, UNKNOWNS_OF_A_SLOT, Coupling
from phasegui.core.triangulation.problem import PathProblem
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, Ints, Mask, hypot, length

NO_SLOT = -1

# Chance exceeds these falls in chi-square, with one unknown and with three, once in 15,000 times.
_GAIN_OF_A_CLOCK = 16.0
_GAIN_OF_A_PLACE = 22.0
_CLEARLY_BETTER = 12.0
"""One cause is preferred to another, or to a simpler one, if its chi-square is lower by so much."""
_HARMLESS_RAD = 0.05 / ARCSEC_PER_RADIAN  # the choice of a phase model leaves as much
_NONLINEAR_SHARE = 1e-4
"""A cause is tried to first order, which may leave this share of the chi-square."""
_DAMPING = 1e-7
_LEAST_SHIFT_DAMPING = 1e-4
"""Both are shares of the weight that a station's unknowns would have if the path were known."""
_SUSPECTS_LEFT_OUT = 3
_SURELY_SEEN_SIGMAS = 8.0
"""A fault of so many sigmas is all but certain to be found."""

_SHARE_OF_A_SECOND_OBJECT = 0.2
_FEWEST_OF_A_SECOND_OBJECT = 3
_FEWEST_TO_SHOW_TWO_TRACKS = 8
_TRACKS_APART = 5.0
"""A trail holds two tracks if its steps are so many times the distance from an image to the most alike of the next."""


class Disagreement(IntEnum):
    """What is wrong with an event."""

    NONE = 0
    DIRECTIONS = 1
    """They are geometric and were taken as measured against the stars, or the reverse."""
    CLOCK = 2
    PLACE = 3
    STATION = 4
    """The others agree without this one."""
    TWO_OBJECTS = 5
    UNKNOWN = 6


@dataclass(frozen=True)
class Judgement:
    """The arrays have an item for each event."""

    cause: Ints
    slot: Ints
    """The station that the cause is about, or NO_SLOT."""
    rival_slot: Ints
    """Another whose clock or place would explain it as well, or NO_SLOT."""
    clock_offset_s: Floats
    shift_km: Floats
    """The offset of one clock, and the least shift of one place, that would do most to mend the event."""
    hidden_offset_s: Floats
    hidden_shift_km: Floats
    """How far one clock or one place could be off, while the event still seemed sound."""
    mending_km: Floats
    """(events, terms × 3): how the path would change if the likeliest fault were mended."""


@dataclass(frozen=True)
class _Trial:
    """For each event, the best that freeing one station's clock or place can do."""

    gains: Floats
    """(events, slots): the fall in chi-square."""
    change: Floats
    """(events, slots × 4): that of the best slot's unknowns."""
    size: Floats
    worst_sigma: Floats
    """That of the clock or place which the event checks least."""

    @property
    def slot(self) -> Ints:
        return self.gains.argmax(axis=1)

    @property
    def gain(self) -> Floats:
        return self.gains.max(axis=1)


class _Evidence:
    """The residuals of some events, less what the stated errors of the clocks and places account for."""

    def __init__(self, fitted: PathFit, stated_covariance: Floats | None) -> None:
        self.problem = fitted.problem
        self.coupling = fitted.coupling
        self.weight = fitted.weighting.weight
        self.freedom = np.maximum(fitted.fit.freedom, 1)
        self.residuals = fitted.residuals
        self.normal = self.coupling.normal
        self._allowed: Floats | None = None
        if stated_covariance is not None:
            identity = np.eye(self.normal.shape[1])
            allowed = np.linalg.solve(stated_covariance @ self.normal + identity, stated_covariance).astype(float)
            self.normal = self.normal - self.normal @ allowed @ self.normal
            self._allowed = allowed
        self.residuals = self.less_allowed(self.residuals)
        self.chi_square = self.chi_square_of(self.residuals)
        systematic_rad = hypot(fitted.linearised.model_error_rad, np.array(_HARMLESS_RAD))
        self.harmless = 2 * (self.weight * systematic_rad**2).sum(axis=1)
        """The chi-square that the errors of the model itself may give."""

    def less_allowed(self, residuals: Floats) -> Floats:
        if self._allowed is None:
            return residuals
        change = times(self._allowed, self.coupling.right_side(self.problem, self.weight, residuals))
        return self.coupling.residuals_after(self.problem, residuals, change)

    def after(self, trial: _Trial) -> Floats:
        return self.less_allowed(self.coupling.residuals_after(self.problem, self.residuals, trial.change))

    def chi_square_of(self, residuals: Floats) -> Floats:
        return (self.weight * (residuals**2).sum(axis=1)).sum(axis=1)

    def variance_after(self, gain: Floats) -> Floats:
        """The variance of unit weight that is left after such a fall in chi-square."""
        least = _mean(self.weight * self.problem.least_rad**2, self.weight > 0)
        left = np.maximum(self.chi_square - gain, _NONLINEAR_SHARE * self.chi_square)
        return np.maximum(left / self.freedom, least)

    def is_significant(self, trial: _Trial, limit: float) -> Mask:
        gain = np.maximum(trial.gain - self.harmless, 0)
        likelihood_ratio = self.freedom * np.log1p(gain / (self.variance_after(trial.gain) * self.freedom))
        return likelihood_ratio > limit + 2 * np.log(self.problem.slot[:, -1] + 1)

    def exceeds_scatter(self, residuals: Floats, is_sparse: Mask, weight: Floats) -> Mask:
        """A sparse event cannot show its scatter, so it is held against three times the stated or assumed precision."""
        is_kept = weight > 0
        chi_square = (weight * (residuals**2).sum(axis=1)).sum(axis=1)
        excused = self.harmless + _NONLINEAR_SHARE * self.chi_square
        least = _mean(weight * self.problem.least_rad**2, is_kept)
        step_squares, is_pair = self.problem.step_squares(residuals, is_kept)
        scatter = np.maximum(_mean(weight * step_squares, is_pair), least)
        pairs = np.maximum(is_pair.sum(axis=1), 1)
        by_chance = 1.1 + 3.5 / np.sqrt(pairs) + 12 / pairs  # about five sigmas of von Neumann's ratio
        limit = np.where(is_sparse, least * (9 * self.freedom + 16), scatter * self.freedom * by_chance)
        return chi_square - excused > limit


def judge(fitted: PathFit, is_sparse: Mask, stated_covariance: Floats | None) -> Judgement:
    """`stated_covariance` is that of each event's station unknowns, if the user has stated errors for them."""
    evidence = _Evidence(fitted, stated_covariance)
    problem = evidence.problem
    weight = evidence.weight
    right_side = evidence.coupling.right_side(problem, weight, evidence.residuals)
    clock = _freeing(CLOCK, evidence.coupling, evidence.normal, right_side)
    place = _freeing(PLACE, evidence.coupling, evidence.normal, right_side)

    has_fault = evidence.is_significant(clock, _GAIN_OF_A_CLOCK) | evidence.is_significant(place, _GAIN_OF_A_PLACE)
    disagrees = (has_fault & ~is_sparse) | evidence.exceeds_scatter(evidence.residuals, is_sparse, weight)
    count = len(weight)
    result = Judgement(
        cause=np.where(disagrees, Disagreement.UNKNOWN, Disagreement.NONE),
        slot=np.full(count, NO_SLOT),
        rival_slot=np.full(count, NO_SLOT),
        clock_offset_s=clock.size,
        shift_km=place.size,
        hidden_offset_s=_SURELY_SEEN_SIGMAS * clock.worst_sigma,
        hidden_shift_km=_SURELY_SEEN_SIGMAS * place.worst_sigma,
        mending_km=times(evidence.coupling.path_change, place.change) * disagrees[:, None],
    )
    if disagrees.any():
        _explain(result, fitted, evidence, is_sparse, clock, place)

    is_mixed = _holds_two_objects(problem, fitted.residuals, fitted.weighting.is_kept)
    mixed = is_mixed.any(axis=1) & np.isin(
        result.cause, (Disagreement.NONE, Disagreement.STATION, Disagreement.UNKNOWN)
    )
    result.cause[mixed] = Disagreement.TWO_OBJECTS
    result.slot[mixed] = is_mixed.argmax(axis=1)[mixed]
    return result


def _freeing(part: slice, coupling: Coupling, normal: Floats, right_side: Floats) -> _Trial:
    """Sets that part of each station's unknowns free in turn, in the event's reduced normal equations."""
    events, slots = coupling.unreduced.shape[:2]
    shape = (events, slots, UNKNOWNS_OF_A_SLOT)
    own_normal = np.einsum("esisj->esij", normal.reshape(*shape, *shape[1:]))[..., part, part]
    own_right_side = right_side.reshape(shape)[..., part]
    known_path = coupling.unreduced[..., part].sum(axis=2, keepdims=True)

    def covariance_with(damping: float) -> Floats:
        """The damping keeps at zero what the path can absorb, such as a shift along the line of sight."""
        damped = np.nan_to_num(own_normal)
        diagonal_of(damped)[...] = np.abs(diagonal_of(damped)) + damping * known_path + 1e-12
        return inverse(damped)

    covariance = covariance_with(_DAMPING)
    solution = times(covariance, own_right_side)
    gains = np.nan_to_num((solution * own_right_side).sum(axis=2))
    best = (np.arange(events), gains.argmax(axis=1))
    change = np.zeros(shape)
    change[(*best, part)] = solution[best]
    least_change = times(covariance_with(_LEAST_SHIFT_DAMPING), own_right_side)[best]
    size = solution[best][:, 0] if part == CLOCK else length(least_change.T)
    variance = np.abs(diagonal_of(covariance)).sum(axis=2) * (known_path[..., 0] > 0)
    return _Trial(gains, change.reshape(events, -1), size, np.sqrt(variance.max(axis=1)))


def _explain(
    result: Judgement, fitted: PathFit, evidence: _Evidence, is_sparse: Mask, clock: _Trial, place: _Trial
) -> None:
    """Fills in the cause of each event of `result` that has an unknown one, where one of the trials mends it."""
    problem = evidence.problem
    weight = evidence.weight
    margin = _CLEARLY_BETTER * evidence.variance_after(np.maximum(place.gain, clock.gain))
    margin += _NONLINEAR_SHARE * evidence.chi_square

    def mended_by(residuals: Floats, weight_now: Floats) -> Mask:
        return (result.cause == Disagreement.UNKNOWN) & ~evidence.exceeds_scatter(residuals, is_sparse, weight_now)

    mending_km, change = problem.response(fitted.fit, weight, fitted.linearised.other_directions)
    residuals = evidence.less_allowed(fitted.residuals + change)
    gain = evidence.chi_square - evidence.chi_square_of(residuals)
    found = mended_by(residuals, weight) & (gain > np.maximum(place.gain, clock.gain) - margin) & ~is_sparse
    result.cause[found] = Disagreement.DIRECTIONS
    result.mending_km[found] = mending_km[found]

    has_images = problem.sum_by_trail(weight) > 0
    has_three = has_images.sum(axis=1) > 2
    # With so few images that a free clock or place could fit anything, it explains nothing.
    trials = (
        (Disagreement.CLOCK, clock, (clock.gain > place.gain - margin) & (evidence.freedom > 2.5)),
        (Disagreement.PLACE, place, evidence.freedom > 4.5),
    )
    for cause, trial, is_eligible in trials:
        found = mended_by(evidence.after(trial), weight) & is_eligible
        second = np.argsort(np.where(has_images, trial.gains, -1), axis=1)[:, -2]
        is_close = np.sort(trial.gains, axis=1)[:, -2] > trial.gain - margin
        is_close |= ~has_three  # of two stations, either may be the wrong one
        result.cause[found] = cause
        result.slot[found] = trial.slot[found]
        result.rival_slot[found] = np.where(is_close, second, NO_SLOT)[found]
        result.mending_km[found] = times(evidence.coupling.path_change, trial.change)[found]

    if ((result.cause == Disagreement.UNKNOWN) & has_three).any():
        for suspect in np.argsort(-place.gains, axis=1).T[:_SUSPECTS_LEFT_OUT]:
            without = weight * (problem.slot != suspect[:, None])
            fit = problem.solve(without)
            found = mended_by(problem.residuals_of(fit), without) & has_three & ~is_sparse
            result.cause[found] = Disagreement.STATION
            result.slot[found] = suspect[found]
            result.mending_km[found] = (fit.solution - fitted.fit.solution)[found]


def _holds_two_objects(problem: PathProblem, residuals: Floats, is_kept: Mask) -> Mask:
    """(events, slots): many of the trail's images are strays, or those that were kept jump between two tracks."""
    images = problem.sum_by_trail(problem.is_usable)
    strays = images - problem.sum_by_trail(is_kept)
    has_many_strays = (strays >= _FEWEST_OF_A_SECOND_OBJECT) & (strays > _SHARE_OF_A_SECOND_OBJECT * images)

    nearest_rad = np.full(is_kept.shape, np.inf)
    for lag in (1, 2, 3):
        apart_rad = hypot(*(residuals[..., lag:] - residuals[..., :-lag]).swapaxes(0, 1))
        apart_rad[problem.slot[:, lag:] != problem.slot[:, :-lag]] = np.inf
        nearest_rad[:, lag:] = np.minimum(nearest_rad[:, lag:], apart_rad)
    step_squares, is_pair = problem.step_squares(residuals, is_kept)
    pairs = problem.sum_by_trail(is_pair)
    scatter_rad = problem.at_images(np.sqrt(problem.sum_by_trail(step_squares) / np.maximum(pairs, 1)))
    has_twin = is_pair & (_TRACKS_APART * np.maximum(nearest_rad, problem.least_rad) < scatter_rad)
    has_two_tracks = (pairs >= _FEWEST_TO_SHOW_TWO_TRACKS) & (problem.sum_by_trail(has_twin) > 0.55 * pairs)
    return has_many_strays | has_two_tracks


def _mean(values: Floats, counts: Mask) -> Floats:
    """For each event, over the images that count."""
    return (values * counts).sum(axis=1) / np.maximum(counts.sum(axis=1), 1)
