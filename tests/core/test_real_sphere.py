"""ESA's Hipparcos measured Europa along one direction at a time (Hestroffer et al. 1998, A&A 334, 325)."""

import numpy as np
import pytest
from helpers import PUBLIC, needs_shared

pytestmark = needs_shared


def residuals_mas(got, suffix):
    scan = np.radians(got["scan_angle_deg"])
    east = (got[f"ra{suffix}_deg"] - got["jpl_alpha"]) * np.cos(np.radians(got["dec_deg"]))
    return 3.6e6 * (east * np.sin(scan) + (got[f"dec{suffix}_deg"] - got["jpl_delta"]) * np.cos(scan))


@pytest.mark.parametrize(
    ("model", "rms_mas"),
    [("diffuse", 12.9), ("uniform", 13.1), ("specular", 10.8), ("lambert", 8.7), ("lommel-seeliger", 8.4)],
)
def test_the_correction_brings_europa_nearer_its_centre_with_nothing_fitted(cli, model, rms_mas):
    got = cli("correct", PUBLIC / "tables" / "europa-hipparcos.csv", "--model", model)
    before, after = (np.sqrt(np.mean(residuals_mas(got, suffix) ** 2)) for suffix in ("", "_corrected"))
    assert got.text("status") == ["ok"] * 64
    assert (before, after) == pytest.approx((14.2, rms_mas), abs=0.06)
