"""The model of a measurement, against a plate that Skyfield made with a ray traced through the air."""

import numpy as np
import pytest
from helpers import numbers, reference, seconds

from phasegui.core.measurement import Images, Reference, Spheres, clock_rate, predicted_plate, sight_of
from phasegui.core.reflectance import MODELS
from phasegui.core.timescales import Instants
from phasegui.core.vectors import ARCSEC_PER_RADIAN, angle_between, unit_vector

PLATE = reference("three-stations.csv")
TRUTH = reference("three-stations-truth.csv")
SECONDS = seconds(PLATE, "time_utc")
PLACE = np.array([numbers(PLATE, name) for name in ("latitude_deg", "longitude_deg", "height_m")])
MEASURED = unit_vector(numbers(PLATE, "ra_deg"), numbers(PLATE, "dec_deg"))
ONES = np.ones(len(PLATE), dtype=int)
MIRROR = Spheres(15.24 * ONES, MODELS.index("specular") * ONES, np.nan * ONES)
SERIES = [np.polynomial.Chebyshev.fit(seconds(TRUTH, "time_utc"), numbers(TRUTH, f"{axis}_km"), 10) for axis in "xyz"]


def path_after(written_s):
    return lambda after_s: np.array([axis(written_s + after_s) for axis in SERIES])


def images_at(written_s):
    return Images.measured(Instants.after(60310, written_s), PLACE, MIRROR, Reference.STARS * ONES, MEASURED)


def test_a_predicted_plate_is_the_measured_one():
    direction, _ = predicted_plate(path_after(SECONDS), Instants.after(60310, SECONDS), PLACE, MIRROR)
    assert angle_between(direction, MEASURED).max() * ARCSEC_PER_RADIAN < 0.03


@pytest.mark.parametrize("fast_s", [0.0, 3.0])
def test_the_true_path_and_clock_leave_no_residual(fast_s):
    images = images_at(SECONDS + fast_s)
    sight = sight_of(path_after(SECONDS + fast_s), images.exposures, -fast_s)
    assert np.abs(images.residuals(sight)).max() * ARCSEC_PER_RADIAN < 0.03


def test_the_clock_rate_is_the_derivative_of_the_sight():
    exposures = images_at(SECONDS).exposures
    path = path_after(SECONDS)
    before, now, after = (sight_of(path, exposures, offset_s) for offset_s in (-0.5, 0.0, 0.5))
    rate = clock_rate(exposures, now, path(0.5) - path(-0.5))
    np.testing.assert_allclose(rate, after.direction - before.direction, atol=1e-7)
