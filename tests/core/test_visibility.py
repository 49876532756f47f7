import numpy as np
import pytest
from helpers import numbers, reference

import phasegui
from phasegui.core.vectors import unit_vector
from phasegui.core.visibility import least_eq13_k, least_visible_k, side_view, sky


def test_limits_against_a_search_of_the_sky():
    rows = reference("limits.csv")
    got = phasegui.limits(numbers(rows, "depression_deg"), numbers(rows, "k"))
    np.testing.assert_allclose(got.min_phase_deg, numbers(rows, "min_phase_deg"), rtol=0, atol=0.005)


def test_equation_13_is_not_the_least_for_a_low_orbit():
    got = phasegui.limits(18, 1.04)
    assert (got.min_phase_deg, got.eq13_deg, got.max_phase_deg, got.elevation_deg) == pytest.approx(
        (94.7, 115.5, 162, 0), abs=0.05
    )


@pytest.mark.parametrize("depression", [5, 18, 60])
def test_the_regimes_meet(depression):
    low, high = least_visible_k(depression), least_eq13_k(depression)
    got = phasegui.limits(depression, [low - 1e-9, low + 1e-12, high - 1e-9, high + 1e-9]).min_phase_deg
    np.testing.assert_allclose(got, [np.nan, 180 - depression, 90, 90], atol=0.01)


@pytest.mark.parametrize(("depression", "k"), [(-1, 2), (91, 2), (10, 0.9), (10, np.nan), (np.nan, 2)])
def test_impossible_limits_are_refused(depression, k):
    with pytest.raises(phasegui.InputError):
        phasegui.limits(depression, k)


@pytest.mark.parametrize(("depression", "k"), [(18, 1.2), (10, 2), (18, 1.05)])
def test_the_side_view_leaves_the_shadow_at_equation_13(depression, k):
    x, z, _ = k * unit_vector(np.array(side_view(depression, k).shadow_exit_deg), np.array(0.0))
    seen = sky(depression, k, np.array([x, 0, z - 1]) / np.hypot(x, z - 1))
    assert seen.clearance == pytest.approx(0, abs=1e-9)
    assert seen.phase_deg == pytest.approx(phasegui.limits(depression, k).eq13_deg)
