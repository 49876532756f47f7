"""The stations' places, against Skyfield's network and seeded simulations."""

import numpy as np
import polars as pl
import pytest
from helpers import DATA, read_rows
from simulated_events import FIVE, THREE, simulate, with_clock, with_place

import phasegui
from phasegui.core.shipped import EXAMPLES
from phasegui.core.station import Horizon
from phasegui.core.vectors import local_axes, rotate

EXACT = DATA / "campaign" / "network-exact.csv"
NOISY = DATA / "campaign" / "network-noisy.csv"
PLACE = ("latitude_deg", "longitude_deg", "height_m")
TRUTH = {
    row["station"]: [float(row[name]) for name in PLACE]
    for row in read_rows((DATA / "campaign" / "network-truth.csv").read_text())
}
SPHERE = ("--radius-m=15.24", "--model=specular")
HELD = ("--fix=Alpha", "--fix=Delta")
COLUMNS = """station x_km y_km z_km latitude_deg longitude_deg height_m shift_east_m shift_north_m shift_up_m
sigma_east_m sigma_north_m sigma_up_m phase_bias_m clock_offset_s events status note flags"""


def errors_m(got, truth=TRUTH):
    """East, north and up, with a column for each station."""
    place = np.array([truth[name] for name in got.text("station")]).T
    off_km = np.array([got[f"{axis}_km"] for axis in "xyz"]) - Horizon(*place).position_km
    return 1000 * rotate(local_axes(place[1], place[0]), off_km)


def sigmas_m(got):
    return np.array([got[f"sigma_{axis}_m"] for axis in ("east", "north", "up")])


def sigmas_off(got, truth=TRUTH):
    """For each axis of each station that was not held."""
    is_fitted = sigmas_m(got) > 0
    return errors_m(got, truth)[is_fitted] / sigmas_m(got)[is_fitted]


def row_of(got, station):
    return next(row for row in got.rows if row["station"] == station)


def distance_m(first, second):
    return 1000 * float(np.linalg.norm(np.diff(Horizon(*np.array([TRUTH[first], TRUTH[second]]).T).position_km)))


@pytest.fixture
def run(cli, write):
    return lambda plate, *options: cli("locate", write(plate.write_csv(), "plate.csv"), *SPHERE, *options)


@pytest.mark.parametrize("datum", [HELD, ("--fix=alpha", f"--length=Alpha,Delta,{distance_m('Alpha', 'Delta')}")])
def test_exact_plates_give_the_stations_within_half_a_metre(cli, datum):
    got = cli("locate", EXACT, *SPHERE, *datum)
    assert list(got.rows[0]) == COLUMNS.split()
    assert set(got.text("status")) == {"ok"}
    assert np.linalg.norm(errors_m(got), axis=0).max() < (0.5 if datum == HELD else 1)


def test_the_phase_bias_is_how_far_the_correction_moves_a_station(cli):
    with_phase = cli("locate", EXACT, *SPHERE, *HELD)
    without = cli("locate", EXACT, *HELD)
    moved_m = np.linalg.norm(errors_m(with_phase) - errors_m(without), axis=0)
    np.testing.assert_allclose(with_phase["phase_bias_m"], moved_m, atol=0.15)
    assert moved_m.max() > 0.3
    assert "Phase was not applied" in without.err


def test_noisy_plates_give_the_stations_within_their_sigmas(cli):
    got = cli("locate", NOISY, *SPHERE, *HELD)
    assert set(got.text("status")) == {"ok"}
    assert np.abs(sigmas_off(got)).max() < 3
    assert 6 < sigmas_m(got).max() < 12


def test_over_many_networks_the_errors_match_the_sigmas(run):
    plates = (with_place(simulate(FIVE, 20, seed, images=20).plate, "Echo", (200, -150, 100)) for seed in range(12))
    off = [sigmas_off(run(plate, *HELD), FIVE) for plate in plates]
    assert 0.8 < np.sqrt(np.mean(np.square(off))) < 1.25


def test_with_no_datum_the_first_station_and_a_distance_are_held_and_named(cli):
    got = cli("locate", EXACT, *SPHERE)
    assert "Bravo is held at its given place" in got.err
    assert "the given distance from Bravo to Charlie" in got.err
    assert got["shift_east_m"][0] == 0


def test_the_table_can_be_given_back_as_stations(cli, write, tmp_path):
    stations = tmp_path / "stations.csv"
    cli("locate", NOISY, *SPHERE, *HELD, "-o", stations)
    assert "warning" in cli("triangulate", NOISY, *SPHERE).text("status")
    for plate in (NOISY, write(pl.read_csv(NOISY).drop(PLACE).write_csv(), "names.csv")):
        assert set(cli("triangulate", plate, *SPHERE, "--stations", stations).text("status")) == {"ok"}


def test_clocks_and_places_are_fitted_together(run):
    plate = with_place(with_clock(simulate(FIVE, 30, seed=1, images=30).plate, "Echo", 0.4), "Charlie", (300, 0, 0))
    assert "network-strained" in row_of(run(plate, *HELD), "Charlie")["flags"]
    got = run(plate, *HELD, "--fit-clocks")
    assert set(got.text("status")) == {"ok"}
    assert float(row_of(got, "Echo")["clock_offset_s"]) == pytest.approx(-0.4, abs=0.005)
    assert np.abs(sigmas_off(got, FIVE)).max() < 3.5


def test_one_bad_event_is_left_out(run):
    plate = simulate(FIVE, 30, seed=2, images=30).plate
    got = run(pl.concat([plate[:-30], plate[-30:].with_columns(pl.col("dec_deg") + 0.02)]), *HELD)
    assert "have no say in the fitted clocks and places: 1" in got.err
    assert set(got.text("status")) == {"ok"}
    assert np.abs(sigmas_off(got, FIVE)).max() < 3.5


def test_stations_that_are_cut_off_or_alone_get_no_place(run):
    island = {"Hotel": (40.0, -100.0, 0.0), "India": (45.0, -80.0, 0.0)}
    apart = simulate(island, 5, seed=4).plate.with_columns(pl.col("time_utc").dt.offset_by("10d"))
    alone = simulate({"Juliet": (0.0, 150.0, 0.0)}, 1, seed=5).plate.with_columns(
        pl.col("time_utc").dt.offset_by("20d")
    )
    got = run(pl.concat([simulate(THREE, 10, seed=3).plate, apart, alone]), "--fix=Alpha", "--fix=Bravo")
    assert got.text("flags")[2:] == ["", "station-cut-off", "station-cut-off", "station-without-event"]
    assert np.isnan(got["x_km"][3:]).all()
    assert got.code == 1


def test_a_station_that_is_tied_to_only_one_other_is_not_fixed(run):
    tied = simulate({name: FIVE[name] for name in ("Bravo", "Echo")}, 10, seed=6).plate
    plate = pl.concat([simulate(THREE, 10, seed=3).plate, tied.with_columns(pl.col("time_utc").dt.offset_by("10d"))])
    echo = row_of(run(plate, "--fix=Alpha", "--fix=Bravo"), "Echo")
    assert echo["flags"] == "station-open"
    assert not echo["x_km"]


def test_a_single_event_gives_no_confident_place(run):
    charlie = row_of(run(simulate(THREE, 1, seed=7).plate, "--fix=Alpha", "--fix=Bravo"), "Charlie")
    assert charlie["status"] == "warning"
    assert "station-few-events" in charlie["flags"]


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ("--fix=Zulu", 'no station "Zulu"'),
        ("--length=Alpha,Delta", "not two stations and the straight distance"),
        ("--length=Alpha,Alpha,5", "at one place"),
        ("--length=Alpha,Delta,3962", "far from 3,962 m"),
    ],
)
def test_a_wrong_datum_is_refused_with_its_cause(cli, option, words):
    got = cli("locate", EXACT, *SPHERE, option)
    assert got.code == 2
    assert words in got.err


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_python_takes_a_length_as_a_tuple():
    length = ("Alpha", "Delta", distance_m("Alpha", "Delta"))
    table = phasegui.locate(EXACT, fix="Alpha", length=length, radius_m=15.24, model="specular")
    assert table["shift_up_m"].unit == "m"
    assert table["height_m"][0] == pytest.approx(TRUTH["Bravo"][2], abs=1)


def test_the_world_network_closes_up(cli):
    got = cli("locate", EXAMPLES / "PAGEOS world network (simulated).csv")
    assert set(got.text("status")) == {"ok"}
    off_m = 111_000 * (got["latitude_deg"] - got["latitude_deg"].round(2))  # the true ones are whole hundredths
    assert np.abs(off_m).max() < 15
    assert np.abs(got["shift_north_m"]).max() > 150
