"""How much each image counts, which images are strays, and how many of a path's terms are free.

Most events need only their noise. One that has a suspect image, or needs more terms, is fitted with Cauchy weights on
a scale from the median residual. Images that are far off are then cut, and each is tested once more against the path
of the others (Baarda's data snooping, with Pope's estimated variance).
"""

from dataclasses import dataclass

import numpy as np

from phasegui.core.least_squares import Fit, cauchy_weight, gains_in_order
from phasegui.core.triangulation.problem import PathProblem
from phasegui.core.vectors import Floats, Ints, Mask, hypot

TERMS_TRIED = 3
"""So many terms beyond the free ones are tried at a time."""
_GAIN_OF_A_TERM = 22.0  # chance gives a fall in chi-square of more, with three unknowns, once in 15,000 times
_SOUND_EVENTS_SUSPECTED = 0.03
_FALSE_STRAYS = 2e-6
"""The chance that a sound image is taken for a stray."""
_LEAST_FREEDOM = 4
"""An image is left out only if the others still check one another by so many degrees of freedom."""
_CAUCHY_ROUNDS = 10
_FIRST_CUT_SIGMAS = 4
_SNOOPING_ROUNDS = 5


@dataclass(frozen=True)
class Weighting:
    """The choices for a `PathProblem`. The arrays are (events, images), except `free_terms`."""

    noise_rad: Floats
    is_kept: Mask
    free_terms: Ints

    @property
    def weight(self) -> Floats:
        return self.is_kept / self.noise_rad**2


@dataclass(frozen=True)
class _Tested:
    """A fit, with each image held against the path that the other images give."""

    fit: Fit
    distance_rad: Floats
    """From that path, and shrunk for its uncertainty, so that a sound image's is like its own error."""
    redundancy: Floats


def weigh(problem: PathProblem, noise_rad: Floats) -> Weighting:
    """`noise_rad` is the best guess so far. The free terms of `problem` are the fewest that will be chosen."""
    plain = Weighting(noise_rad, problem.is_usable, problem.free_terms)
    tested = _tested(problem, plain)
    noise_rad = problem.noise(problem.residuals_of(tested.fit), tested.redundancy, plain.is_kept)
    is_kept = plain.is_kept.copy()
    free_terms = plain.free_terms.copy()

    sigmas_off = tested.distance_rad / problem.robust_noise(tested.distance_rad) * problem.is_usable
    usual_worst = np.sqrt(2 * np.log(np.maximum(is_kept.sum(axis=1), 1) / _SOUND_EVENTS_SUSPECTED))
    is_suspect = sigmas_off.max(axis=1) > usual_worst
    is_suspect |= _terms_called_for(problem, tested.fit, plain.weight) > free_terms
    if is_suspect.any():
        robust = _without_strays(problem[is_suspect], tested.distance_rad[is_suspect])
        noise_rad[is_suspect] = robust.noise_rad
        is_kept[is_suspect] = robust.is_kept
        free_terms[is_suspect] = robust.free_terms
    return Weighting(noise_rad, is_kept, free_terms)


def _tested(problem: PathProblem, weighting: Weighting) -> _Tested:
    fit = problem.solve(weighting.weight)
    design = problem.design
    spread = (fit.covariance @ design.reshape(*design.shape[:2], -1)).reshape(design.shape)

    def leverage(first: int, second: int) -> Floats:
        """The covariance of the fitted direction between two axes, as a share of the image's variance."""
        return np.einsum("eun,eun->en", spread[:, :, first], design[:, :, second]) / weighting.noise_rad**2

    # A kept image has pulled the path towards itself, so its residual varies less than its error. A cut one's varies
    # more. The 0.001 guards an image that nothing else checks.
    sign = np.where(weighting.is_kept, -1, 1)
    east_variance = np.maximum(1.001 + sign * leverage(0, 0), 0.001)
    north_variance = np.maximum(1.001 + sign * leverage(1, 1), 0.001)
    covariance = sign * leverage(0, 1)
    east, north = problem.residuals_of(fit).swapaxes(0, 1)
    determinant = np.maximum(east_variance * north_variance - covariance**2, 1e-6)
    squared = (north_variance * east**2 - 2 * covariance * east * north + east_variance * north**2) / determinant
    return _Tested(fit, np.sqrt(np.maximum(squared, 0)), east_variance + north_variance)


def _terms_called_for(problem: PathProblem, fit: Fit, weight: Floats) -> Ints:
    """The number of free terms that lowers the residuals most, by a likelihood ratio with a price on each term."""
    events, terms = problem.free_fall_km.shape
    gains = gains_in_order(problem.flat_design, fit.residuals, np.tile(weight, 2))
    gain = gains.reshape(events, terms, 3).sum(axis=2).cumsum(axis=1)
    count = np.arange(1, terms + 1)
    added = count - problem.free_terms[:, None]
    images = problem.is_usable.sum(axis=1, keepdims=True)
    freedom = np.maximum(2 * images - 3 * count, 1)
    least_chi_square = (weight * problem.least_rad**2).sum(axis=1, keepdims=True) / np.maximum(images, 1) * freedom
    left = np.maximum(fit.chi_square[:, None] - gain, least_chi_square + 1e-30)
    score = freedom * np.log1p(gain / left) - _GAIN_OF_A_TERM * added
    score[(added <= 0) | (added > TERMS_TRIED) | (3 * count > images)] = -1
    return np.where(score.max(axis=1) > 0, count[score.argmax(axis=1)], problem.free_terms)


def _without_strays(problem: PathProblem, distance_rad: Floats) -> Weighting:
    noise_rad = problem.robust_noise(distance_rad)
    for round_number in range(_CAUCHY_ROUNDS):
        weight = problem.is_usable * cauchy_weight(distance_rad / noise_rad) / noise_rad**2
        fit = problem.solve(weight)
        if round_number % 3 == 1:  # by now a stray has too little weight to call for terms
            problem = problem.with_free_terms(_terms_called_for(problem, fit, weight))
        distance_rad = hypot(*problem.residuals_of(fit).swapaxes(0, 1))
        noise_rad = problem.robust_noise(distance_rad)

    is_kept = problem.is_usable & (distance_rad < _FIRST_CUT_SIGMAS * noise_rad)
    for _ in range(_SNOOPING_ROUNDS):
        weighting = Weighting(noise_rad, is_kept, problem.free_terms)
        tested = _tested(problem, weighting)
        is_kept = _snooped(problem, tested, is_kept)
        if (is_kept == weighting.is_kept).all():
            break
    else:
        tested = _tested(problem, Weighting(noise_rad, is_kept, problem.free_terms))
    noise_rad = problem.noise(problem.residuals_of(tested.fit), tested.redundancy, is_kept)
    return Weighting(noise_rad, is_kept, problem.free_terms)


def _snooped(problem: PathProblem, tested: _Tested, is_kept: Mask) -> Mask:
    """Takes back the cut images that fit after all, and cuts the worst one of each event that does not."""
    sigmas_off = tested.distance_rad / problem.robust_noise(tested.distance_rad)
    # Fisher's distribution with 2 and ν degrees of freedom exceeds t²/2 with the chance (1 + t²/ν)^(−ν/2).
    freedom = tested.fit.freedom[:, None]
    effective = np.maximum(0.75 * freedom, 8)  # a median is less sure than a root mean square
    is_far = sigmas_off**2 > effective * (_FALSE_STRAYS ** (-2 / effective) - 1)
    is_worst = sigmas_off == np.where(is_kept, sigmas_off, 0).max(axis=1, keepdims=True)
    is_cut = np.where(is_kept, is_far & is_worst & (freedom >= _LEAST_FREEDOM + 2), is_far)
    return problem.is_usable & ~(is_cut & (freedom >= _LEAST_FREEDOM))
