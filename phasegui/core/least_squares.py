"""Weighted linear least squares with its covariance, for one problem or for a stack of problems at once.

The method is that of the normal equations (Koch 1999, Parameter Estimation and Hypothesis Testing in Linear Models,
chapter 3). Each unknown is scaled to a unit diagonal first, so their units do not matter. A problem that is not
linear calls `fit` once for each Gauss-Newton step.

Leading axes, written "..." in the shapes, number the problems of a stack.
"""

from dataclasses import dataclass

import numpy as np

from phasegui.core.vectors import Floats

_RIDGE = 1e-13
"""Added to the unit diagonal. An unknown that the data leave open then gets a huge variance, and raises no error."""
_CAUCHY_WIDTH = 2.385
"""In sigmas. It keeps 95 % of the efficiency of a plain fit (Holland and Welsch 1977)."""


@dataclass(frozen=True)
class Fit:
    """The answer to a least-squares problem."""

    solution: Floats
    """(..., unknowns)"""
    covariance: Floats
    """(..., unknowns, unknowns), if the weights are the inverse variances of the observations."""
    residuals: Floats
    """(..., observations): observed minus fitted."""
    chi_square: Floats
    """(...): the weighted sum of the squared residuals."""
    freedom: Floats
    """(...): the observations that have weight, less the unknowns that they had to settle."""

    @property
    def sigmas(self) -> Floats:
        """(..., unknowns): the roots of the covariance's diagonal."""
        return np.sqrt(diagonal_of(self.covariance))

    @property
    def variance_factor(self) -> Floats:
        """(...): what the residuals say that the covariance should be multiplied by. It is NaN with no freedom."""
        return self.chi_square / np.where(self.freedom > 0.5, self.freedom, np.nan)


def fit(
    design: Floats,
    observed: Floats,
    weight: Floats | float = 1.0,
    prior_weight: Floats | float = 0.0,
    prior_mean: Floats | float = 0.0,
) -> Fit:
    """Finds the x for which `design` @ x is nearest to `observed`.

    `design` is (..., observations, unknowns). `observed` and `weight` are (..., observations), and a weight of 0 leaves
    an observation out. `prior_weight` and `prior_mean` are (..., unknowns): the inverse variance and the value of what
    is known about each unknown beforehand.
    """
    weight = np.broadcast_to(weight, observed.shape)
    weighted_design = transposed(design * weight[..., None])
    normal = weighted_design @ design
    diagonal_of(normal)[...] += prior_weight
    covariance = inverse(normal)
    solution = times(covariance, times(weighted_design, observed) + prior_weight * prior_mean)
    residuals = observed - times(design, solution)
    settled = (1 - prior_weight * diagonal_of(covariance)).sum(axis=-1)
    chi_square = (weight * residuals**2).sum(axis=-1)
    return Fit(solution, covariance, residuals, chi_square, np.count_nonzero(weight, axis=-1) - settled)


def inverse(normal: Floats) -> Floats:
    """The covariance that belongs to a normal matrix, or to each of a stack."""
    unit_normal, scale = _with_unit_diagonal(normal)
    return np.linalg.inv(unit_normal) * scale[..., :, None] * scale[..., None, :]


def gains_in_order(design: Floats, observed: Floats, weight: Floats) -> Floats:
    """(..., unknowns): how far chi-square falls as each unknown joins those before it. One factorisation gives all."""
    weighted_design = transposed(design * weight[..., None])
    unit_normal, scale = _with_unit_diagonal(weighted_design @ design)
    diagonal_of(unit_normal)[...] += 1e-10  # rounding must not make a singular matrix indefinite
    right_side = times(weighted_design, observed) * scale
    return np.linalg.solve(np.linalg.cholesky(unit_normal), right_side[..., None])[..., 0] ** 2


def _with_unit_diagonal(normal: Floats) -> tuple[Floats, Floats]:
    """The scaled matrix, and the factor for each unknown."""
    scale = 1 / np.sqrt(np.maximum(diagonal_of(normal), 1e-100))
    unit_normal = normal * scale[..., :, None] * scale[..., None, :]
    diagonal_of(unit_normal)[...] = 1 + _RIDGE
    return unit_normal, scale


def cauchy_weight(sigmas_off: Floats) -> Floats:
    """The share of its weight that an observation keeps in a robust fit, when it is so many sigmas off."""
    return 1 / (1 + (sigmas_off / _CAUCHY_WIDTH) ** 2)


def diagonal_of(matrix: Floats) -> Floats:
    """A view that can be written to."""
    return np.einsum("...ii->...i", matrix)


def transposed(matrix: Floats) -> Floats:
    return matrix.swapaxes(-1, -2)


def times(matrix: Floats, vector: Floats) -> Floats:
    """Each matrix of a stack times its own vector."""
    return (matrix @ vector[..., None])[..., 0]
