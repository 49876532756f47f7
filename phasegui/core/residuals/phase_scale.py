"""The factor on each model's phase correction that fits best: 1 if the model is right, and 0 if there is no effect.

The residuals without phase are fitted by the model's shift times that factor. Each pass has a clock of its own in the
fit, which can mimic part of the shift. So can an error of the orbit or of the station's place. Where the residuals show
one, each pass also gets a displacement of its own. Those unknowns are eliminated from the normal equations pass by
pass (Koch 1999, Parameter Estimation and Hypothesis Testing in Linear Models, section 3.2).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from phasegui.core import least_squares
from phasegui.core.reflectance import MODELS, offset_radii
from phasegui.core.residuals.comparison import Comparison
from phasegui.core.residuals.series import ImagesByPass
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, hypot

_DISPLACEMENT_SIGMA_M = 100.0
"""Loose enough to leave a displacement free. It only settles one that a short pass cannot see."""
_SIGNIFICANT_SIGMAS = 3.5
_FEW_DEGREES_OF_FREEDOM = 20
"""With fewer, the residuals may raise the sigmas but not lower them."""
_LEAST_VARIANCE_FACTOR = 0.5
"""The weights come from the images' own scatter or precision, so a factor far below 1 means data without noise."""


class PhaseScale(NamedTuple):
    """One model's fitted scale."""

    model: str
    scale: float
    sigma: float


@dataclass(frozen=True)
class PhaseScales:
    """The scale of each model that applies."""

    scales: list[PhaseScale]
    is_displaced: bool
    """The residuals show an error of the orbit or the station, and it was fitted too."""


class _Solution(NamedTuple):
    """Each array has an item for each model."""

    scale: Floats
    variance: Floats
    chi_square: Floats
    pass_unknowns: float
    """How many clocks and displacements the data had to settle."""


def fit_phase_scales(comparison: Comparison, passes: ImagesByPass, weight: Floats) -> PhaseScales:
    """`weight` is each image's inverse variance on one axis, in 1/arcsec², or 0 to leave it out."""
    shifts = _shifts_arcsec(comparison, weight)
    columns = [comparison.clock_rate_arcsec_s, *comparison.per_metre_arcsec, *shifts.values()]
    weighted = np.where(weight > 0, np.array([*columns, comparison.uncorrected_arcsec]) * np.sqrt(weight), 0.0)
    normals = _normals(weighted, passes)[passes.sum(weight) > 0]
    clocks_only = _solve(normals, prior_weight=np.zeros(1))
    displaced = _solve(normals, prior_weight=np.array([0.0, *[_DISPLACEMENT_SIGMA_M**-2] * 3]))

    def variance_factor(solution: _Solution) -> float:
        freedom = 2 * np.count_nonzero(weight) - solution.pass_unknowns - 1
        least = _LEAST_VARIANCE_FACTOR if freedom >= _FEW_DEGREES_OF_FREEDOM else 1.0
        return max(float(solution.chi_square.min() / max(freedom, 1)), least)

    # A likelihood-ratio test, with the cube root of chi-square taken as normal (Wilson and Hilferty 1931).
    added = max(displaced.pass_unknowns - clocks_only.pass_unknowns, 1.0)
    gain = (clocks_only.chi_square.min() - displaced.chi_square.min()) / variance_factor(displaced)
    spread = 2 / (9 * added)
    is_displaced = bool(np.cbrt(gain / added) > 1 - spread + _SIGNIFICANT_SIGMAS * np.sqrt(spread))

    chosen = displaced if is_displaced else clocks_only
    sigmas = np.sqrt(chosen.variance * variance_factor(chosen))
    return PhaseScales(list(map(PhaseScale, shifts, chosen.scale.tolist(), sigmas.tolist())), is_displaced)


def _shifts_arcsec(comparison: Comparison, weight: Floats) -> dict[str, Floats]:
    """By model, where the light lies. The mixed model is left out unless every image has its specular fraction."""
    spheres = comparison.images.exposures.spheres
    sight = comparison.sight
    own_shift = comparison.phase_arcsec
    radius_arcsec = spheres.radius_m / 1000 / sight.range_km * ARCSEC_PER_RADIAN
    one_radius_sunward = own_shift * (radius_arcsec / np.maximum(hypot(*own_shift), 1e-30))
    has_fraction = not np.isnan(spheres.specular_fraction[weight > 0]).any()
    return {
        model: one_radius_sunward * np.nan_to_num(offset_radii(model, sight.phase_angle_rad, spheres.specular_fraction))
        for model in MODELS
        if model != "mixed" or has_fraction
    }


def _normals(weighted: Floats, passes: ImagesByPass) -> Floats:
    """(passes, columns, columns): the sums of the products of weighted columns, which are (columns, 2, images)."""
    normals = np.empty((len(passes.starts), len(weighted), len(weighted)))
    for number, column in enumerate(weighted):
        products = np.einsum("cai,ai->ci", weighted[number:], column)
        sums = np.add.reduceat(products, passes.starts, axis=1).T
        normals[:, number, number:] = sums
        normals[:, number:, number] = sums
    return normals


def _solve(normals: Floats, prior_weight: Floats) -> _Solution:
    """The columns are the clock, three displacements, the models, and the residuals.

    As many of the first four are fitted as `prior_weight` has items.
    """
    own = slice(len(prior_weight))
    shared = slice(4, None)
    covariance = least_squares.inverse(normals[:, own, own] + np.diag(prior_weight))
    coupling = normals[:, own, shared]
    reduced = (normals[:, shared, shared] - least_squares.transposed(coupling) @ covariance @ coupling).sum(axis=0)
    variance = 1 / np.maximum(reduced.diagonal()[:-1], 1e-18)
    scale = reduced[-1, :-1] * variance
    pass_unknowns = (1 - prior_weight * least_squares.diagonal_of(covariance)).sum()
    return _Solution(scale, variance, reduced[-1, -1] - scale * reduced[-1, :-1], float(pass_unknowns))
