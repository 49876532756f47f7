"""Real files by other people. They are not part of the project."""

import numpy as np
import pytest
from helpers import PUBLIC, SHARED, needs_shared, numbers, read_rows

from phasegui.files.orbit_files import read_orbits
from phasegui.files.source import Source

pytestmark = needs_shared

ROWS_AND_ERRORS = {
    "iod/09803.txt": (10, 0),
    "iod/19460.txt": (21, 1),
    "iod/25544.txt": (8, 2),
    "iod/37386.dat": (29, 0),
    "iod/90085.txt": (22, 0),
    "iod/all-codes.txt": (46, 1),
    "uk/all-codes.txt": (52, 1),
    "rde/2420.txt": (14, 0),
    "mpc/find_orb_example.txt": (99, 0),
    "tdm/astrianet.tdm": (60, 0),
    "tdm/bluebook_e16.kvn": (6, 0),
    "tdm/bluebook_e17.kvn": (3, 0),
    "tdm/orekit_TDMExample6.xml": (4, 0),
    "tdm/orekit_TDMExample8.txt": (6, 3),
    "tables/orbdtools.dat": (18, 0),
    "tables/score.csv": (21, 5),
}


@pytest.mark.parametrize("name", ROWS_AND_ERRORS)
def test_every_file_gives_its_observations(cli, name):
    got = cli("correct", PUBLIC / name, "--radius-m=1", "--range-km=2000", "--station=50,8,100")
    assert (len(got.rows), got.text("status").count("error")) == ROWS_AND_ERRORS[name]


def test_range_and_phase_from_a_tle(cli):
    want = read_rows((SHARED / "reference" / "iod-37386.csv").read_text())
    got = cli(
        *("correct", PUBLIC / "iod/37386.dat", "--tle", PUBLIC / "orbits/37386.tle"),
        *("--stations", PUBLIC / "stations.txt", "--radius-m", 1, "--model", "diffuse"),
    )
    assert got.text("time_utc") == [row["time_utc"] for row in want]
    for name, tolerance in {"range_km": 1, "phase_angle_deg": 0.003, "ra_deg": 1e-9, "dec_deg": 1e-9}.items():
        np.testing.assert_allclose(got[name], numbers(want, name), rtol=0, atol=tolerance)


def test_a_tle_at_the_head_of_a_file_is_used(cli):
    got = cli("correct", PUBLIC / "iod/09803.txt", "--stations", PUBLIC / "stations.txt", "--radius-m", 1)
    assert (got["range_km"].min(), got["range_km"].max()) == pytest.approx((38396, 40022), abs=1)


@pytest.mark.parametrize(("name", "count", "norad"), [("echo1.tle", 2, "49"), ("geodetic-omm.csv", 10, "7646")])
def test_orbit_files(name, count, norad):
    orbits, _ = read_orbits(Source(PUBLIC / "orbits" / name))
    assert (len(orbits), orbits[0].norad) == (count, norad)
