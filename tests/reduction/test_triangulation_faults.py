"""Points know their error, and a fault is named: on Skyfield's campaign, and on seeded simulations."""

import re

import numpy as np
import polars as pl
import pytest
from helpers import DATA, numbers, read_rows, seconds
from simulated_events import THREE, simulate, spread_over_the_earth, with_clock, with_place

from phasegui.core.station import Horizon
from phasegui.reduction.triangulation import sightings

CAMPAIGN = DATA / "campaign"
TRUTH = read_rows((CAMPAIGN / "path-truth.csv").read_text())
SPHERE = ("--radius-m=15.24", "--model=specular")
XYZ = ("x_km", "y_km", "z_km")
IS_BRAVO = pl.col("station") == "Bravo"
ROW = pl.int_range(pl.len())


def errors_m(got):
    paths = [np.polynomial.Chebyshev.fit(seconds(TRUTH, "time_utc"), numbers(TRUTH, name), 10) for name in XYZ]
    off_km = [path(seconds(got.rows, "time_utc")) - got[name] for path, name in zip(paths, XYZ, strict=True)]
    return 1000 * np.linalg.norm(off_km, axis=0)


def simulated_errors_m(simulation, got):
    return simulation.errors_m({"time_utc": got.text("time_utc"), **{name: got[name] for name in XYZ}})


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def is_ok(got):
    return np.array(got.text("status")) == "ok"


def share_flagged(got, code):
    return np.mean([code in flags.split() for flags in got.text("flags")])


def added_s(got, station):
    """The offset that the message gives for a fitted clock."""
    return float(re.search(rf"{station}'s clock .* so (\S+) ±", got.err)[1].replace("−", "-"))


@pytest.fixture
def campaign(cli):
    return lambda name, *options: cli("triangulate", CAMPAIGN / f"{name}.csv", *SPHERE, *options)


@pytest.fixture
def run(cli, write):
    return lambda plate, *options: cli("triangulate", write(plate.write_csv(), "plate.csv"), *SPHERE, *options)


def test_a_sound_event_is_ok_and_its_errors_match_its_sigmas(campaign):
    got = campaign("sound")
    assert set(got.text("flags")) == {""}
    assert is_ok(got).all()
    assert 0.5 < rms(errors_m(got) / got["sigma_m"]) < 1.5


@pytest.mark.parametrize(("name", "line"), [("at-end", 32), ("in-middle", 46), ("in-short-trail", 13)])
def test_a_stray_is_named_and_does_not_cost_the_event(campaign, name, line):
    got = campaign(f"stray-{name}")
    assert re.findall(r"line (\d+): Bravo's image .* is a stray", got.err) == [str(line)]
    assert is_ok(got).all()
    assert (errors_m(got) < 3 * got["sigma_m"]).all()
    assert got["sigma_m"].max() < 150


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("two-objects", "Bravo's trail seems to mix two objects"),
        ("late-clock", "Bravo's clock is 0.25 s fast"),
        ("misplaced-station", "Charlie is 730 m or more from its given place"),
    ],
)
def test_a_fault_is_named_and_no_point_is_ok(campaign, name, words):
    got = campaign(name)
    assert set(got.text("status")) == {"warning"}
    assert all(words in note for note in got.text("note"))
    assert (errors_m(got) < 3 * got["sigma_m"]).all()


def test_fitting_the_clocks_mends_a_late_one(campaign):
    got = campaign("late-clock", "--fit-clocks")
    assert added_s(got, "Bravo") == pytest.approx(-0.25, abs=0.005)
    assert is_ok(got).all()
    assert (errors_m(got) < 3 * got["sigma_m"]).all()


def test_two_stations_say_what_cannot_be_detected(campaign):
    assert re.search(r"cannot be detected, and 0.01 s .* by 9\d m", campaign("stray-at-end").err)
    assert "cannot be detected" not in campaign("sound").err


@pytest.mark.parametrize(("images", "step_s", "seen_by"), [(60, 5, 3), (30, 10, 2), (8, 10, 2), (4, 20, 3)])
def test_over_many_events_the_errors_match_the_sigmas(run, images, step_s, seen_by):
    simulation = simulate(THREE, events=80, seed=1, images=images, step_s=step_s, seen_by=seen_by)
    got = run(simulation.plate)
    assert 0.8 < rms(simulated_errors_m(simulation, got) / got["sigma_m"]) < 1.25
    assert is_ok(got).mean() > 0.95


def test_the_path_is_far_better_than_single_rays(run):
    simulation = simulate(THREE, events=30, seed=2, together=True)
    got = run(simulation.plate)
    station_km = Horizon(*np.array(list(THREE.values())).T).position_km.T
    ray_km = np.array([got[name] for name in XYZ]).T[:, None] - station_km
    range_km = np.linalg.norm(ray_km, axis=2)[..., None, None]
    across = np.eye(3) - ray_km[..., :, None] * ray_km[..., None, :] / range_km**2
    normal = (across / (1000 * range_km * np.radians(2 / 3600)) ** 2).sum(axis=1)
    single_rays_m = np.sqrt(np.trace(np.linalg.inv(normal).mean(axis=0)))
    assert rms(simulated_errors_m(simulation, got)) < 0.3 * single_rays_m


FAULTS = {
    "stray": lambda plate: plate.with_columns(pl.col("dec_deg") + (IS_BRAVO & (ROW % 30 == 0)) * 0.01),
    "two objects": lambda plate: plate.with_columns(
        pl.col("time_utc") + pl.duration(milliseconds=900) * (IS_BRAVO & (ROW % 3 == 0)).cast(int)
    ),
    "slightly late clock": lambda plate: with_clock(plate, "Bravo", 0.02),
    "late clock": lambda plate: with_clock(plate, "Bravo", 1.5),
    "misplaced station": lambda plate: with_place(plate, "Bravo", (500, 300, 0)),
}


@pytest.mark.parametrize("seen_by", [2, 3])
@pytest.mark.parametrize("fault", FAULTS)
def test_no_fault_leaves_a_far_point_ok_or_spoils_the_other_stations(run, fault, seen_by):
    simulation = simulate(THREE, events=30, seed=3, images=30, step_s=10, seen_by=seen_by)
    got = run(FAULTS[fault](simulation.plate))
    assert not (is_ok(got) & (simulated_errors_m(simulation, got) > 5 * got["sigma_m"])).any()
    assert all(row["status"] == "ok" for row in got.rows if "Bravo" not in row["stations"] and seen_by == 2)


def test_one_bad_night_casts_no_doubt_on_events_that_would_show_it(run):
    plate = simulate(THREE, events=10, seed=4).plate
    got = run(pl.concat([with_clock(plate[:540], "Bravo", 0.25), plate[540:]]))
    assert share_flagged(got, "event-clock") == pytest.approx(0.3, abs=0.01)
    assert is_ok(got).mean() == pytest.approx(0.7, abs=0.01)


@pytest.mark.parametrize("fast_s", [0.005, -0.3, 8])
def test_clocks_are_found_from_milliseconds_to_seconds(run, fast_s):
    got = run(with_clock(simulate(THREE, events=10, seed=5).plate, "Charlie", fast_s), "--fit-clocks")
    assert added_s(got, "Charlie") == pytest.approx(-fast_s, abs=0.001)
    assert is_ok(got).all()


def test_a_wrong_clock_that_is_held_is_doubted(run):
    got = run(with_clock(simulate(THREE, events=1, seed=5).plate, "Alpha", 0.25), "--fit-clocks")
    assert share_flagged(got, "reference-clock-odd") == 1
    assert "Alpha's clock is held, as it is the first, but it is 0.25 s fast" in got.err


@pytest.mark.parametrize(
    ("option", "spoil"),
    [
        ("--clock-sigma-s=0.05", lambda plate: with_clock(plate, "Bravo", 0.05)),
        ("--station-sigma-m=300", lambda plate: with_place(plate, "Bravo", (300, -300, 300))),
    ],
)
def test_stated_errors_go_into_the_sigma_and_are_no_fault(run, option, spoil):
    simulation = simulate(THREE, events=10, seed=6)
    got = run(spoil(simulation.plate), option)
    assert is_ok(got).all()
    assert 0.4 < rms(simulated_errors_m(simulation, got) / got["sigma_m"]) < 1.25


def test_the_wrong_kind_of_direction_is_named(campaign):
    assert share_flagged(campaign("sound", "--directions=geometric"), "event-against-stars") == 1


@pytest.mark.parametrize(("names", "code"), [(("A-12", "A1-2"), 2), (("Ball 7", "BALL7"), 0)])
def test_names_that_differ_in_punctuation_are_two_objects(run, names, code):
    plate = simulate(THREE, events=1, seed=7).plate.filter(pl.col("station") != "Charlie")
    got = run(plate.with_columns(satellite=pl.when(IS_BRAVO).then(pl.lit(names[0])).otherwise(pl.lit(names[1]))))
    assert got.code == code


def test_too_many_stations_are_refused(run):
    got = run(simulate(spread_over_the_earth(1001), events=1, seed=8, images=1, seen_by=1001).plate)
    assert got.code == 2
    assert "at most 1,000 stations" in got.err


def test_rows_that_would_not_fit_under_a_cap_on_memory_are_refused(run, monkeypatch):
    monkeypatch.setattr(sightings, "cap_bytes", lambda: 0.9e9)
    got = run(pl.concat([simulate(THREE, events=1, seed=8).plate] * 300))
    assert got.code == 2
    assert "0.9 GB of memory" in got.err


def test_too_many_rows_are_refused(campaign, monkeypatch):
    monkeypatch.setattr(sightings, "MOST_ROWS", 100)
    got = campaign("sound")
    assert got.code == 2
    assert "at most 100 rows" in got.err
