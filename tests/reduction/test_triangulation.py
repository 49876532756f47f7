from itertools import combinations

import numpy as np
import polars as pl
import pytest
from astropy.coordinates import FK5, SkyCoord
from helpers import DATA, numbers, reference, seconds

import phasegui
from phasegui.core.frames import EarthRotation
from phasegui.core.orbits import propagate
from phasegui.core.timescales import Instants
from phasegui.core.triangulation.term_sizes import TERMS, term_sizes_m
from phasegui.files.orbit_files import read_orbits
from phasegui.files.source import Source
from phasegui.reduction.report import Report
from phasegui.reduction.triangulation.points import triangulate
from phasegui.work.commands import command_named

TLE = DATA / "reference" / "invented.tle"
PATH = DATA / "reference" / "three-stations.csv"
PLATE, TRUTH = pl.read_csv(PATH), reference("three-stations-truth.csv")
SPHERE = ("--radius-m=15.24", "--model=specular")
XYZ = ("x_km", "y_km", "z_km")
COLUMNS = """time_utc satellite stations x_km y_km z_km latitude_deg longitude_deg height_km convergence_deg miss_m
miss_uncorrected_m phase_bias_m status note sigma_m flags"""
STATION = pl.col("station")


def off_m(times_s, position_km):
    truth_s = seconds(TRUTH, "time_utc")
    want = [np.polynomial.Chebyshev.fit(truth_s, numbers(TRUTH, name), 10)(times_s) for name in XYZ]
    return 1000 * np.linalg.norm(np.array(position_km) - want, axis=0)


def errors_m(got):
    return off_m(seconds(got.rows, "time_utc"), [got[name] for name in XYZ])


@pytest.fixture
def run(cli, write):
    return lambda *plates, options=SPHERE: cli(
        "triangulate", *(write(each.write_csv(), f"{i}.csv") for i, each in enumerate(plates)), *options
    )


@pytest.mark.parametrize(
    "names", [("East", "West", "Sea"), *combinations(("East", "West", "Sea"), 2), ("Sea", "East")], ids=" ".join
)
def test_the_reference_is_met_within_a_metre(run, names):
    got = run(*(PLATE.filter(name == STATION) for name in names))
    assert (list(got.rows[0]), set(got.text("status"))) == (COLUMNS.split(), {"ok"})
    assert (len(got.rows) > 55, got.rows[5]["stations"]) == (True, "; ".join(names))
    assert errors_m(got).max() < 1
    assert "phase, aberration, parallactic refraction, light time" in got.err


@pytest.mark.parametrize(("term", "metres"), list(zip(TERMS, (10.5, 513, 14, 111), strict=True)))
def test_each_term_is_needed(term, metres):
    request = command_named("triangulate").request({"files": [PATH], "radius_m": 15.24, "model": "specular"}, print)
    with request.jobs() as jobs:
        result = triangulate(jobs, Report()).triangulation
    assert term_sizes_m(result.sightings.campaign, result.adjustment, 0)[term] == pytest.approx(metres, rel=0.1)


def noisy(seed, plate=PLATE):
    east, north = np.random.default_rng(seed).normal(0, 2 / 3600, (2, plate.height))
    return plate.with_columns(
        pl.col("ra_deg") + east / np.cos(np.radians(plate["dec_deg"].to_numpy())), pl.col("dec_deg") + north
    )


@pytest.mark.parametrize("seed", range(3))
def test_noise_is_not_magnified_on_uneven_trails(run, seed):
    thinned = PLATE.filter(np.random.default_rng(seed).random(PLATE.height) > 0.25)
    got = run(noisy(seed, thinned))
    ray_m = 2 / 206265 * 5500e3
    assert np.sqrt(np.mean(errors_m(got) ** 2)) < 1.7 * ray_m
    assert errors_m(got).max() < 10 * ray_m  # where only two stations see it
    assert got.text("status").count("ok") > 0.9 * len(got.rows)


def test_no_point_lies_in_a_gap_or_past_an_end(run):
    west = PLATE.filter(STATION == "West")
    got = run(PLATE.filter(STATION == "East"), pl.concat([west[5:20], west[30:50]]))
    edges, times = seconds(west[[5, 19, 30, 49]].to_dicts(), "time_utc"), seconds(got.rows, "time_utc")
    assert set(np.searchsorted(edges, times)) == {1, 3}
    assert (errors_m(got).max() < 1, "Rows with no partner" in got.err) == (True, True)


@pytest.mark.parametrize(("number", "step", "within_m"), [("99001", 20, 0.2), ("99002", 10, 0.5), ("99004", 120, 0.5)])
def test_a_predicted_plate_gives_back_its_orbit(cli, write, number, step, within_m):
    stations = ("--station=39.03,-76.83,45", "--station=47,-110,300", "--together")
    plate = cli(
        "passes",
        "--tle",
        TLE,
        "--start=2024-03-14",
        "--days=2",
        *stations,
        "--satellite",
        number,
        "--step",
        step,
        *SPHERE,
    )
    got = cli("triangulate", write(plate.out))
    utc = Instants.after(60310, seconds(got.rows, "time_utc"))
    orbit = [each for each in read_orbits(Source(TLE))[0] if each.norad == number]
    off = EarthRotation(utc).from_teme(propagate(orbit, utc).teme_km) - [got[name] for name in XYZ]
    assert (2 * len(got.rows), 1000 * np.linalg.norm(off, axis=0).max() < within_m) == (len(plate.rows), True)
    assert set(got.text("status")) == {"ok"}


def test_single_images_give_a_point_with_a_warning(cli, write):
    stations = ("--station=39.03,-76.83,45", "--station=45,-90,300")
    plate = cli(
        "passes",
        "--tle",
        TLE,
        "--start=2024-03-15T08:56",
        "--days=0.0001",
        *stations,
        "--satellite=99001",
        "--step=60",
        *SPHERE,
    )
    got = cli("triangulate", write(plate.out))
    assert (got.text("status"), errors_m(got)[0] < 100) == (["warning"], True)
    assert "light time" in got.rows[0]["note"]


def test_any_frame_and_geometric_directions(run, cli, write):
    old = cli("correct", PATH, "--range-km=5000", *SPHERE)
    horizontal = pl.read_csv(old.out.encode()).select("time_utc", "azimuth_deg", "elevation_deg", *PLATE.columns[3:])
    as_geometric = run(PLATE, options=(*SPHERE, "--directions=geometric"))
    diurnal_m = 1000 * np.linalg.norm([run(horizontal)[name] - as_geometric[name] for name in XYZ], axis=0)
    assert 3 < diurnal_m.min() < diurnal_m.max() < 12  # azimuth and elevation hold up to 0.32″ of aberration
    assert errors_m(as_geometric).min() > 400
    place = SkyCoord(PLATE.select("ra_deg", "dec_deg").to_numpy(), unit="deg").transform_to(FK5(equinox="J1975"))
    assert (
        errors_m(run(PLATE.with_columns(ra_deg=place.ra.deg, dec_deg=place.dec.deg, frame=pl.lit("J1975")))).max() < 1
    )


def changed(name, **columns):
    return PLATE.filter(STATION == "East"), PLATE.filter(name == STATION).with_columns(**columns)


@pytest.mark.parametrize(
    ("plates", "words"),
    [
        (changed("West", time_utc=pl.col("time_utc").str.to_datetime().dt.offset_by("1s")), "clock"),
        (changed("West", longitude_deg=-pl.col("longitude_deg")), "station's place"),
        (changed("West", dec_deg=pl.col("dec_deg") - 20), "object"),
        (changed("East", latitude_deg=39.04, station=pl.lit("Twin")), "parallel"),
    ],
)
def test_rays_that_do_not_meet_are_never_ok(run, plates, words):
    got = run(*plates)
    assert got.rows
    assert all(row["status"] != "ok" and words in row["note"] for row in got.rows)


@pytest.mark.parametrize(
    ("plates", "words"),
    [
        (changed("East")[:1], "from one station"),
        (changed("West", satellite=5), "--satellite"),
        (changed("West", time_utc=pl.col("time_utc").str.replace("T0", "T1")), "do not overlap"),
        ([PLATE.drop("latitude_deg", "longitude_deg")], "--stations"),
    ],
)
def test_with_no_event_it_says_what_is_needed(run, plates, words):
    got = run(*plates)
    assert (got.code, got.out, "two or more stations" in got.err, words in got.err) == (2, "", True, True)


def test_without_a_radius_phase_is_left_out_and_said_to_be(run):
    got = run(PLATE, options=())
    assert (set(got.text("status")), got["phase_bias_m"].max() < 1e-4, "--radius-m" in got.err) == (
        {"warning"},
        True,
        True,
    )


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_correct_takes_ranges_from_it_and_corrects_for_phase_alone(cli):
    got = cli("correct", PATH, "--triangulate", "--tle", TLE, *SPHERE)
    want = cli("correct", PATH, "--tle", TLE, *SPHERE)
    assert got.text("range_source").count("triangulated") >= PLATE.height - 4
    np.testing.assert_allclose(got["range_km"], want["range_km"], rtol=0, atol=0.2)
    np.testing.assert_allclose(got["ra_corrected_deg"], want["ra_corrected_deg"], rtol=0, atol=2e-8)
    table = phasegui.triangulate(PATH, radius_m=15.24, model="specular")
    assert (table["x_km"].unit, np.median(table["phase_bias_m"])) == ("km", pytest.approx(10.5, abs=0.5))


def test_a_plate_that_is_given_twice_counts_once(run):
    twice = run(PLATE, PLATE)
    assert twice.rows == run(PLATE).rows
    assert f"repeat another, and are left out: {PLATE.height}" in twice.err


@pytest.mark.parametrize("name", ["East", "West"])
@pytest.mark.parametrize("row", [0, 2, 30, -2])
@pytest.mark.parametrize("column", ["ra_deg", "dec_deg"])
def test_a_stray_image_leaves_no_wrong_point_marked_ok(run, name, row, column):
    plates = {each: PLATE.filter(each == STATION) for each in ("East", "West")}
    plates[name][row, column] += 30 / 3600 / np.cos(np.radians(plates[name][row, "dec_deg"] * (column == "ra_deg")))
    got = run(*plates.values())
    is_ok = np.array(got.text("status")) == "ok"
    assert (errors_m(got)[is_ok].max() < 2, is_ok.mean() > 0.8) == (True, True)
