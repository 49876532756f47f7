"""Meteors and satellites that other people observed. None is a sphere."""

import re

import numpy as np
import pytest
from helpers import PUBLIC, needs_shared

from phasegui.core.station import Horizon

pytestmark = needs_shared
EVENTS = PUBLIC / "events"


def offsets_s(got):
    fitted = re.findall(r"(\w+)'s clock .* so (\S+) ±", got.err)
    return {station: float(offset.replace("−", "-")) for station, offset in fitted}


def test_the_winchcombe_fireball_is_found_when_its_clocks_are_fitted(cli):
    files = sorted(EVENTS.glob("2021-02-28*.ecsv"))
    assert "--fit-clocks" in cli("triangulate", *files).err
    got = cli("triangulate", *files, "--fit-clocks")
    start_km, end_km = Horizon(*np.array([[51.875, -3.03, 86e3], [51.938, -2.10, 27e3]]).T).position_km.T
    along = (end_km - start_km) / np.linalg.norm(end_km - start_km)
    points_km = np.array([got[f"{axis}_km"] for axis in "xyz"]).T
    assert (np.linalg.norm(np.cross(points_km - start_km, along), axis=1) < 3).mean() > 0.95
    assert "Phase was not applied" in got.err

    offset_s = {"AMS100": 0.0} | offsets_s(got)
    against_dfn = {station: each - offset_s["DFNEXT065"] for station, each in offset_s.items()}
    published = {"AMS100": 0.7, "UK000X": -3.6, "DFNEXT065": 0, "GBWL01": 0, "Loughborou_SW": 0}
    assert against_dfn == pytest.approx(published, abs=0.15)


def test_a_meteor_keeps_its_heights_and_gives_back_its_clocks(cli):
    mended = cli("triangulate", EVENTS / "wmpl-20191023.csv", "--directions=geometric")
    assert ((mended["height_km"] > 96) & (mended["height_km"] < 117)).all()
    raw = cli("triangulate", EVENTS / "wmpl-20191023-raw-clocks.csv", "--directions=geometric", "--fit-clocks")
    assert offsets_s(raw) == pytest.approx({"02T": 0, "01G": 0.106, "02G": 0.106}, abs=0.002)
    np.testing.assert_allclose(raw["height_km"], mended["height_km"], atol=0.05)


def test_a_few_interleaved_images_give_points_with_a_wide_sigma(cli):
    got = cli("triangulate", EVENTS / "34904.txt", "--stations", EVENTS / "stations.txt")
    assert {time[:10] for time in got.text("time_utc")} == {"2009-07-22"}
    assert ((got["height_km"] > 300) & (got["height_km"] < 400)).all()
    assert got["sigma_m"].min() > 1000
