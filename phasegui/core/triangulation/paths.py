"""An event's path: a Chebyshev series in time for each Earth-fixed axis.

The first terms are free. The later ones are held to the size that a body in free fall could give them, so a path with
few images bends no more than an orbit does, and its sigma covers the bend that the images cannot show. More terms are
set free when the residuals call for them, as those of a meteor do.
"""

import math

import numpy as np

from phasegui.core.measurement import EARTH_SPIN_RAD_S
from phasegui.core.orbits import GM_KM3_S2
from phasegui.core.station import EQUATOR_KM
from phasegui.core.vectors import Floats, Ints

MOST_TERMS = 12
_NEGLIGIBLE_KM = 1e-5
_FASTEST_KM_S = 100.0  # a meteor reaches 72 km/s
_FASTEST_OVER_CIRCULAR = 1.5  # at its perigee, an orbit is up to √2 times as fast as a circular one
_FARTHEST_KM = 1e8
_FACTORIALS = np.array([math.factorial(degree) for degree in range(MOST_TERMS)], dtype=float)


def chebyshev_basis(x: Floats, terms: int) -> Floats:
    """The first polynomials at times from −1 to 1. (events, images) becomes (events, terms, images)."""
    basis = np.empty((x.shape[0], terms, x.shape[1]))
    basis[:, 0] = 1
    basis[:, 1] = x
    for degree in range(2, terms):
        basis[:, degree] = 2 * x * basis[:, degree - 1] - basis[:, degree - 2]
    return basis


def values_of(coefficients: Floats, basis: Floats) -> Floats:
    """From coefficients (events, terms, 3) to vectors (3, events, images)."""
    return np.ascontiguousarray((coefficients.swapaxes(1, 2) @ basis).swapaxes(0, 1))


def rates_of(coefficients: Floats, basis: Floats, half_span_s: Floats) -> Floats:
    """The same for the derivatives, a second."""
    derivative = np.polynomial.chebyshev.chebder(coefficients, axis=1) / half_span_s[:, None, None]
    return values_of(derivative, basis[:, :-1])


def free_fall_km(radius_km: Floats, half_span_s: Floats) -> Floats:
    """(events, MOST_TERMS): the size of each term for the fastest orbit, which runs against the Earth's spin.

    On a circle that is swept through ±θ, term k has the size 2 r J_k(θ), which is at most 2 r (θ/2)^k / k!
    (Abramowitz and Stegun, 9.1.44 and 9.1.62).
    """
    radius_km = np.clip(radius_km, EQUATOR_KM, _FARTHEST_KM)
    swept_rad = _FASTEST_OVER_CIRCULAR * (np.sqrt(GM_KM3_S2 / radius_km**3) + EARTH_SPIN_RAD_S) * half_span_s
    return 2 * radius_km[:, None] * (swept_rad[:, None] / 2) ** np.arange(MOST_TERMS) / _FACTORIALS


def terms_that_matter(sizes_km: Floats) -> int:
    """How many terms reach a centimetre in any event. There are always two, so that a path has a velocity."""
    return max(int((sizes_km > _NEGLIGIBLE_KM).sum(axis=1).max()), 2)


def prior_weights(sizes_km: Floats, half_span_s: Floats, free_terms: Ints) -> Floats:
    """(events, terms × 3): the inverse variance, about zero, to which each coefficient is held."""
    free_km = np.maximum(sizes_km, _FASTEST_KM_S * half_span_s[:, None])
    is_free = np.arange(sizes_km.shape[1]) < free_terms[:, None]
    sigma_km = np.where(is_free, free_km, np.maximum(sizes_km, _NEGLIGIBLE_KM / 1000))
    sigma_km[:, 0] = _FARTHEST_KM
    return np.repeat(sigma_km**-2, 3, axis=1)
