"""Our own output, read back with no options, gives the numbers, sigmas and doubts of the run that wrote it."""

import random
import shutil

import numpy as np
import pytest
from helpers import DATA

PLATES = ("sound", "doubled", "late", "other-object", "two-places", "wrong-place", "theodolites", "echo")
CHOICES = (
    [["--radius-m=15", "--model=specular"], ["--radius-m=2", "--specular-fraction=0.4"], ["--satellite=Ajisai"]],
    [[], ["--station=39.03,-76.83,45"], ["--station=39.03,76.83,45"], ["--stations=sites.csv"]],
    [[], ["--orbit=low.tle"], ["--orbit=ball.tle"]],
    [[], ["--range-km=1600"], ["--range-km=5000"], ["--height-km=940"]],
    [[], ["--radius-sigma-m=0.3"], ["--radius-sigma-m=0"]],
    [[], [], ["--range-sigma-km=150"]],
    [[], [], ["--frame=fk4"], ["--time-scale=tai"], ["--directions=geometric"]],
)
FORMATS = ("csv", "csv", "xlsx", "ecsv", "fits", "vot")
NUMBERS = (
    "ra_corrected_deg", "dec_corrected_deg", "range_km", "dra_cosdec_arcsec", "ddec_arcsec", "sigma_arcsec",
    "model_sigma_arcsec", "elevation_deg", "tle_age_days",
)  # fmt: skip
WORDS = ("time_utc", "frame", "range_source", "model", "satellite", "station", "directions", "status", "flags")


@pytest.mark.parametrize("seed", range(60))
def test_a_second_run_agrees_with_the_first(cli, tmp_path, monkeypatch, seed):
    monkeypatch.chdir(shutil.copytree(DATA / "doubts", tmp_path / "doubts"))
    chance = random.Random(seed)
    first = None
    while first is None or not first.rows or "error" in first.text("status"):
        arguments = [f"{chance.choice(PLATES)}.csv", *(option for each in CHOICES for option in chance.choice(each))]
        first = cli("correct", *arguments)
    written = f"out.{chance.choice(FORMATS)}"
    cli("correct", *arguments, "-o", written)

    second = cli("correct", written)
    for name in first.rows[0].keys() & WORDS:
        assert second.text(name) == first.text(name), (name, arguments, written)
    for name in first.rows[0].keys() & NUMBERS:
        np.testing.assert_allclose(second[name], first[name], rtol=1e-7, atol=1e-8, err_msg=f"{name} {arguments}")
