import random
from itertools import groupby

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import EarthLocation
from astropy.table import Table
from astropy.time import Time
from helpers import DATA, reference, seconds
from sgp4.exporter import export_tle
from sgp4.io import fix_checksum
from skyfield.api import EarthSatellite, Loader, wgs84
from skyfield.framelib import itrs
from skyfield.nutationlib import iau2000b_radians
from skyfield_data import get_skyfield_data_path

import phasegui
from phasegui.core.orbits import GM_KM3_S2, ElementSet
from phasegui.core.passes import conditions
from phasegui.core.shipped import EXAMPLE_ORBITS

TLE = DATA / "reference" / "invented.tle"
SEARCH = ("passes", "--tle", TLE, "--start=2024-03-14", "--days=2")
HOME = "--station=39.03,-76.83,45"
COLUMNS = """satellite station start_utc end_utc start_cause end_cause start_azimuth_deg end_azimuth_deg highest_utc
max_elevation_deg min_phase_deg max_phase_deg max_correction_arcsec magnitude tle_age_days status note flags"""
REFERENCE = [
    (key, list(rows)) for key, rows in groupby(reference("passes.csv"), lambda row: (row["satellite"], row["stations"]))
]


@pytest.mark.parametrize(("key", "want"), REFERENCE, ids=[" ".join(key) for key, _ in REFERENCE])
def test_against_the_reference(cli, key, want):
    stations = key[1].split()
    got = cli(*SEARCH, "--satellite", key[0], "--together", *(f"--station={each}" for each in stations))
    rows = [row for row in got.rows if row["station"] == stations[0]]
    assert (list(rows[0]), len(rows), len(got.rows)) == (COLUMNS.split(), len(want), len(want) * len(stations))
    for name in ("start_utc", "end_utc"):
        np.testing.assert_allclose(seconds(rows, name), seconds(want, name), rtol=0, atol=5)
    for name in ("max_elevation_deg", "min_phase_deg", "max_phase_deg"):
        assert [float(row[name]) for row in rows] == pytest.approx([float(row[name]) for row in want], abs=0.1)


def tle_of(height_km, eccentricity=0.001, angles=(50, 60, 70, 80), bstar=0.0, number=99010):
    motion = 60 * np.sqrt(GM_KM3_S2 / ((6378 + height_km) / (1 - eccentricity)) ** 3)
    inclination, perigee, anomaly, node = np.radians(angles)
    elements = ElementSet("", "", "", 60383, bstar, eccentricity, perigee, inclination, anomaly, motion, node)
    record = elements.record(number)
    record.classification = "U"
    return export_tle(record)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(16))
def test_against_skyfield_on_a_random_orbit_and_station(cli, write, seed):
    pick, load = random.Random(seed), Loader(get_skyfield_data_path())
    height, eccentricity = [(300, 0.001), (1500, 0.1), (600, 0.72), (35786, 0.0002), (20000, 0.01)][seed % 5]
    latitude, longitude = {3: -70, 7: -90, 12: 90}.get(seed, pick.uniform(-70, 70)), pick.uniform(-180, 180)
    lines = tle_of(
        height, eccentricity, [pick.uniform(abs(latitude) - 10, 110) % 180, *(pick.uniform(0, 360) for _ in range(3))]
    )
    limit, depression = pick.choice([0, 10, 20]), pick.choice([0, 6, 12]) if abs(latitude) < 90 else -3
    got = cli(
        "passes",
        "--tle",
        write("\n".join(lines)),
        f"--station={latitude},{longitude},100",
        *SEARCH[3:],
        f"--min-elevation={limit}",
        f"--depression={depression}",
    )

    grid = np.arange(0, 2 * 86400, 20.0)
    times, planets, place = (
        load.timescale().utc(2024, 3, 14, 0, 0, grid),
        load("de421.bsp"),
        wgs84.latlon(latitude, longitude, 100),
    )
    times._nutation_angles_radians = iau2000b_radians(times)
    satellite = EarthSatellite(*lines)
    sun = (planets["earth"] + place).at(times).observe(planets["sun"]).apparent(deflectors=()).altaz()[0].degrees
    holds = {
        "elevation": (satellite - place).at(times).altaz()[0].degrees >= limit,
        "twilight": sun <= -depression,
        "shadow": satellite.at(times).is_sunlit(planets),
    }
    visible = np.all(list(holds.values()), axis=0)
    start, end = (seconds(got.rows, name) - seconds([{"": "2024-03-14"}], "") for name in ("start_utc", "end_utc"))
    inside = ((grid >= start[:, None]) & (grid <= end[:, None])).any(axis=0)
    near_an_edge = (np.abs(grid - np.append(start, end)[:, None]) < 5).any(axis=0)
    assert (inside == visible)[~near_an_edge].all()
    for edges, causes, step in ((start, got.text("start_cause"), -5), (end, got.text("end_cause"), 25)):
        for edge, cause in zip(edges, causes, strict=True):
            assert (
                edge in (0, 2 * 86400)
                if cause == "window"
                else not holds[cause][min(int((edge + step) // 20), len(grid) - 1)]
            )
    assert got.rows or "There is no pass" in got.err


def test_pieces_of_a_long_night_are_joined_and_the_order_is_that_of_time(cli, monkeypatch):
    options = (*SEARCH, HOME, "--station=69.66,18.94,100", "--radius-m=1")
    whole = cli(*options)
    monkeypatch.setattr(conditions, "_STEPS_AT_ONCE", 3)
    parts = cli(*options)
    assert parts.text("start_utc") == sorted(parts.text("start_utc"))
    for name in ("start_utc", "end_utc"):
        np.testing.assert_allclose(seconds(parts.rows, name), seconds(whole.rows, name), rtol=0, atol=0.01)
    np.testing.assert_allclose(parts["max_correction_arcsec"], whole["max_correction_arcsec"], rtol=1e-4)


def test_the_figures_agree_with_the_predicted_plate(cli, write):
    options = (
        "passes",
        "--tle",
        EXAMPLE_ORBITS,
        HOME,
        "--start=1967-03-14T09:00",
        "--days=0.04",
        "--satellite=pageos",
        "--model=mixed",
    )
    (row,), plate = cli(*options).rows, cli(*options, "--step=1")
    assert all("predicted" in note for note in plate.text("note"))
    got = cli("correct", write(plate.out))
    assert np.hypot(got["dra_cosdec_arcsec"], got["ddec_arcsec"]).max() == pytest.approx(
        float(row["max_correction_arcsec"]), rel=1e-3
    )
    phase = np.radians(got["phase_angle_deg"])
    flux = 0.9675 / 4 + 0.0325 * 2 * (np.sin(phase) + (np.pi - phase) * np.cos(phase)) / (3 * np.pi)
    want = -26.74 - 2.5 * np.log10(0.891 * (15.24e-3 / got["range_km"]) ** 2 * flux)
    assert float(row["magnitude"]) == pytest.approx(want.min(), abs=0.01)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--satellite=99006", HOME], "never up"),
        (["--satellite=99001", "--station=89,0,0"], "never dark"),
        (["--satellite=99003", "--station=-0.2,-78.5,2800", "--depression=60"], "never"),
        (["--satellite=99002", HOME, "--station=-39,100,0", "--together"], "at all the stations at once"),
    ],
)
def test_no_pass_is_no_error_and_has_a_reason(cli, options, words):
    got = cli(*SEARCH, *options)
    assert (got.code, got.out.strip().split(",")) == (0, COLUMNS.split())
    assert words in got.err


def test_a_low_orbit_at_midnight_is_never_lit(cli, write):
    got = cli(
        "passes",
        "--tle",
        write("\n".join(tle_of(300, angles=(1, 0, 0, 0)))),
        "--station=0,0,0",
        *SEARCH[3:],
        "--depression=50",
    )
    assert "never lit" in got.err


@pytest.mark.parametrize("start", ["2024-03-14", "2024-09-01", "2026-01-01"])
def test_a_decay_is_named_and_the_others_go_on(cli, write, start):
    got = cli(*SEARCH, "--tle", write("\n".join(tle_of(160, bstar=0.01))), HOME, f"--start={start}", "--days=5")
    assert (got.code, [row["satellite"] for row in got.rows if row["status"] == "error"]) == (1, ["99010"])
    assert "99010: SGP4 cannot follow it" in got.err
    assert "99001" in got.text("satellite")
    assert ("is stale" in got.err) == (start > "2024-04")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([HOME, "--days=40000"], "the limit is 200,000"),
        ([HOME, "--days=0"], "--days"),
        ([HOME, "--step=0.001", "--days=100"], "--step"),
        ([HOME, "--start=soon"], "--start"),
        ([HOME, "--satellite=Ajisai"], "The orbits are of 99001"),
        ([HOME, "--radius-m=1", "--model=mixed"], "--specular-fraction"),
        ([HOME, "-o", "out.tdm"], "A TDM holds"),
        ([], "need a station"),
    ],
)
def test_mistakes(cli, tmp_path, monkeypatch, options, words):
    monkeypatch.chdir(tmp_path)
    got = cli(*SEARCH, *options)
    assert (got.code, got.out, words in got.err) == (2, "", True)


@pytest.mark.parametrize("ending", ["fits", "ecsv", "vot", "xlsx"])
@pytest.mark.parametrize(("satellite", "count"), [("99001", 6), ("99006", 0)])
def test_every_table_format_also_with_no_rows(cli, tmp_path, ending, satellite, count):
    assert cli(*SEARCH, HOME, "--satellite", satellite, "-o", tmp_path / f"a.{ending}").code == 0
    assert ending == "xlsx" or len(Table.read(tmp_path / f"a.{ending}")) == count


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "station",
    [(39.03, -76.83, 45), ["39.03,-76.83,45"], EarthLocation(lat=39.03, lon=-76.83, height=45), [(39.03, -76.83, 45)]],
)
def test_a_script_gets_the_same_table(cli, station):
    got = phasegui.passes(TLE, station, start=Time("2024-03-14"), days=48 * u.hour, satellite=99001, radius_m=2)
    want = cli(*SEARCH, HOME, "--satellite=99001", "--radius-m=2")
    assert (list(got["end_utc"]), got["max_correction_arcsec"].unit) == (want.text("end_utc"), u.arcsec)


def test_a_step_that_misses_a_pass_is_reported(cli):
    assert "no step falls within" in cli(*SEARCH, HOME, "--step=36000").err


def test_objects_with_one_name_and_one_stand_in_number_stay_apart(cli, write):
    sets = [tle_of(3000, angles=(inclination, 0, 0, 0), number=99999) for inclination in (50, 70, 90)]
    got = cli("passes", "--tle", write("".join(f"BALL\n{one}\n{two}\n" for one, two in sets)), HOME, *SEARCH[3:])
    assert len(set(got.text("satellite"))) == 3


def test_a_catalogue_gives_each_object_the_passes_that_it_has_alone(cli, write):
    pick = random.Random(3)
    shapes = [(400, 0.001), (1500, 0.1), (600, 0.72), (35786, 0.0002)]
    sets = [
        tle_of(*pick.choice(shapes), [pick.uniform(0, 100) for _ in range(4)], number=60000 + n) for n in range(400)
    ]
    search = ("passes", "--tle", write("\n".join(map("\n".join, sets))), HOME, *SEARCH[3:], "--radius-m=1")
    every = cli(*search).rows
    for name in (every[0]["satellite"], every[len(every) // 2]["satellite"], every[-1]["satellite"]):
        assert [row for row in every if row["satellite"] == name] == cli(*search, "--satellite", name).rows


def test_a_later_set_shows_the_passes_that_a_decayed_one_would_hide(cli, write):
    sound = tle_of(800)
    decayed = [line.replace(" 24074.", " 24050.") for line in tle_of(160, bstar=0.01)]
    search = ("passes", HOME, "--start=2024-02-28", "--days=12")
    got = cli(*search, "--tle", write("\n".join([*map(fix_checksum, decayed), *sound]), "both.tle"))
    want = cli(*search, "--tle", write("\n".join(sound)))
    assert got.text("status") == want.text("status") != []
    np.testing.assert_allclose(seconds(got.rows, "start_utc"), seconds(want.rows, "start_utc"), rtol=0, atol=0.05)


def test_a_precise_orbit_gives_the_passes_of_the_set_that_it_was_made_from(cli, write):
    lines = tle_of(3000)
    times_s = np.arange(0, 86401, 120.0)
    times = Loader(get_skyfield_data_path()).timescale().utc(2024, 3, 14, 0, 0, times_s)
    positions_m = EarthSatellite(*lines).at(times).frame_xyz(itrs).m.T
    header = "H1 CPF 2 SIM 2024 3 13 12 73 1 ball\n"
    header += "H2 2499901 9901 99010 2024 3 14 0 0 0 2024 3 15 0 0 0 120 1 1 0 0 0 1\nH9\n"
    records = (
        f"10 0 {60383 + int(at // 86400)} {at % 86400:.6f} 0 {x:.3f} {y:.3f} {z:.3f}\n"
        for at, (x, y, z) in zip(times_s, positions_m, strict=True)
    )
    search = ("passes", "--orbit", write(header + "".join(records) + "99\n", "ball.cpf"), HOME, "--radius-m=1")
    got = cli(*search, "--start=2024-03-13", "--days=3")
    want = cli(
        "passes", "--tle", write("\n".join(lines)), HOME, "--start=2024-03-14T00:00:01", f"--days={86398 / 86400}"
    )
    assert want.rows
    for name in ("start_utc", "end_utc"):
        np.testing.assert_allclose(seconds(got.rows, name), seconds(want.rows, name), rtol=0, atol=0.1)
    assert {(row["status"], row["tle_age_days"], row["flags"]) for row in got.rows} == {("ok", "", "precise-orbit")}
    assert "no pass outside that is listed" in got.err
    plate = cli(*search, "--start=2024-03-13", "--days=3", "--step=1")
    assert np.isfinite(plate["ra_deg"]).all()
    assert "--start 2024-03-14T00:00" in cli(*search, "--start=2025-01-01").err
