import numpy as np
import pytest

from phasegui.core.least_squares import fit, gains_in_order

RANDOM = np.random.default_rng(1)
X = np.linspace(0, 1000, 30)
DESIGN = np.vander(X, 3, increasing=True)
SIGMA = RANDOM.uniform(1, 3, 30)
OBSERVED = DESIGN @ [5, 0.1, 1e-4] + RANDOM.normal(0, SIGMA, (4, 30))


def test_each_problem_of_a_stack_agrees_with_numpy():
    got = fit(np.array([DESIGN] * 4), OBSERVED, SIGMA**-2)
    want, covariance = np.polyfit(X, OBSERVED.T, 2, w=1 / SIGMA, cov="unscaled")
    np.testing.assert_allclose(got.solution, want[::-1].T, rtol=1e-8)
    np.testing.assert_allclose(got.covariance[0], covariance[::-1, ::-1, 0], rtol=1e-8)
    np.testing.assert_allclose(got.freedom, 27)


def test_an_unknown_that_the_data_leave_open_keeps_its_prior_or_gets_a_huge_sigma():
    design = np.column_stack([DESIGN, np.zeros(30)])
    held = fit(design, OBSERVED[0], 1.0, np.array([0, 0, 0, 0.25]), np.array([0, 0, 0, 7.0]))
    assert (held.solution[3], held.sigmas[3], held.freedom) == pytest.approx((7, 2, 27))
    assert fit(design, OBSERVED[0]).sigmas[3] > 1e9


def test_the_gains_are_those_of_fits_with_more_and_more_unknowns():
    chi_squares = [fit(DESIGN[:, :count], OBSERVED[0], SIGMA**-2).chi_square for count in (1, 2, 3)]
    np.testing.assert_allclose(gains_in_order(DESIGN, OBSERVED[0], SIGMA**-2)[1:], -np.diff(chi_squares), rtol=1e-6)
