"""Residuals against an orbit. ball-late.csv is from Skyfield: a mirror ball, with times that are 0.037 s too great."""

import csv
import io
import warnings

import erfa
import numpy as np
import pytest
from astropy import constants, units
from astropy.coordinates import FK4, GCRS, ITRS, TETE, AltAz, CartesianRepresentation, EarthLocation, SkyCoord
from astropy.coordinates.matrix_utilities import rotation_matrix
from astropy.time import Time
from helpers import DATA, PUBLIC, needs_shared, numbers, read_rows

import phasegui
from phasegui.core.shipped import EXAMPLES

LATE = DATA / "precise-orbits" / "ball-late.csv"
CPF = DATA / "precise-orbits" / "ball.cpf"
TLE = DATA / "precise-orbits" / "ball.tle"
BALL = ("--radius-m", 1.075, "--model", "specular")
AJISAI = EXAMPLES / "Ajisai with its orbit (simulated).csv"
GPS = (
    PUBLIC / "tdm" / "astrianet.tdm",
    *("--orbit", PUBLIC / "orbits" / "COD21234.EPH_M", "--station", "32.90305556,254.4704444,2225.04"),
)


def ball(late_s=0.0, noise_arcsec=0.0, seed=0, **changes):
    """Its rows, with a true clock unless it is to be late. A change is a column's new value or values."""
    rows = read_rows(LATE.read_text())
    noise_deg = np.random.default_rng(seed).normal(0, noise_arcsec / 3600, (2, len(rows)))
    dec = numbers(rows, "dec_deg")
    shift = np.timedelta64(round((late_s - 0.037) * 1e6), "us")
    columns = {
        "time_utc": [str(np.datetime64(row["time_utc"]) + shift) for row in rows],
        "ra_deg": numbers(rows, "ra_deg") + noise_deg[0] / np.cos(np.radians(dec)),
        "dec_deg": dec + noise_deg[1],
    }
    for name, values in (columns | changes).items():
        for row, value in zip(rows, np.broadcast_to(values, len(rows)).tolist(), strict=True):
            row[name] = value
    return rows


def as_csv(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0], lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def in_frame(frame):
    """The directions of the ball, by astropy. Those of date are without aberration, as against stars."""
    rows = ball()
    sky = SkyCoord(numbers(rows, "ra_deg"), numbers(rows, "dec_deg"), unit="deg")
    if frame == "date":
        when = Time(rows[0]["time_utc"])
        moved = SkyCoord(GCRS(sky.ra, sky.dec, obstime=when)).transform_to(TETE(obstime=when))
    else:
        moved = sky.transform_to(FK4())
    return {"ra_deg": moved.ra.deg, "dec_deg": moved.dec.deg}


@pytest.fixture
def residuals(cli, write):
    return lambda rows, *options, orbit=CPF: cli("residuals", write(as_csv(rows)), "--orbit", orbit, *BALL, *options)


@pytest.fixture
def summary(write):
    """What a script finds in `meta`, by code, with the scales by model."""

    def of(rows, **options):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", phasegui.PhaseguiWarning)
            options = {"orbit": CPF, "radius_m": 1.075, "model": "specular", **options}
            entries = phasegui.residuals(write(as_csv(rows)), **options).meta["summary"]
        return {each["model"] if each["code"] == "phase-scale" else each["code"]: each for each in entries}

    return of


def rms(run, suffix=""):
    return np.sqrt(np.nanmean(run[f"east{suffix}_arcsec"] ** 2 + run[f"north{suffix}_arcsec"] ** 2))


def doubts(run):
    return {code for flags in run.text("flags") for code in flags.split()} - {"precise-orbit"}


def test_the_late_clock_of_the_ball_is_found(cli):
    run = cli("residuals", LATE, "--orbit", CPF, *BALL, "--fit-clocks")
    assert run.code == 0
    assert run.out.startswith(
        "time_utc,satellite,station,range_km,phase_angle_deg,east_arcsec,north_arcsec,along_arcsec,cross_arcsec,"
        "east_uncorrected_arcsec,north_uncorrected_arcsec,clock_offset_s,status,note,flags"
    )
    np.testing.assert_allclose(run["clock_offset_s"], -0.037, atol=1e-5)
    assert rms(run) < 0.01
    assert 0.05 < rms(run, "_uncorrected") < 0.09
    assert set(run.text("status")) == {"ok"}
    assert "These data show the effect of phase" in run.err


@needs_shared
def test_a_real_gps_satellite(cli):
    as_written = cli("residuals", *GPS, "--satellite", "G16")
    assert rms(as_written) == pytest.approx(8.04, abs=0.02)
    assert doubts(as_written) >= {"clock-is-off", "no-phase"}
    fitted = cli("residuals", *GPS, "--satellite", "G16", "--fit-clocks")
    assert rms(fitted) == pytest.approx(0.84, abs=0.01)
    np.testing.assert_allclose(fitted["clock_offset_s"], 0.221, atol=5e-4)
    assert "Phase was not applied" in fitted.err
    assert rms(fitted, "_uncorrected") == rms(fitted)


@needs_shared
def test_the_object_of_an_sp3_file_is_found_by_its_track(cli):
    unnamed = cli("residuals", *GPS)
    assert (unnamed.code, unnamed.out) == (2, "")
    assert "--satellite G16" in unnamed.err
    mistaken = cli("residuals", *GPS, "--satellite", "R01")
    assert "rows-of-other-object" in doubts(mistaken)
    assert "--satellite G16" in mistaken.err


def test_the_two_kinds_of_residual_differ_by_the_correction(cli, write, residuals):
    run = residuals(ball())
    corrected = cli("correct", write(as_csv(ball())), "--orbit", CPF, *BALL)
    for axis, correction in (("east", "dra_cosdec_arcsec"), ("north", "ddec_arcsec")):
        np.testing.assert_allclose(
            run[f"{axis}_arcsec"] - run[f"{axis}_uncorrected_arcsec"], corrected[correction], atol=1e-4
        )
    np.testing.assert_allclose(run["range_km"], corrected["range_km"], atol=0.1)
    assert set(run.text("clock_offset_s")) == {""}


def test_the_signs_are_observed_minus_computed(residuals):
    dec = numbers(ball(), "dec_deg")
    run = residuals(ball(ra_deg=numbers(ball(), "ra_deg") + 0.2 / 3600, dec_deg=dec - 0.3 / 3600))
    np.testing.assert_allclose(run["east_arcsec"], 0.2 * np.cos(np.radians(dec)), atol=0.01)
    np.testing.assert_allclose(run["north_arcsec"], -0.3, atol=0.01)
    late = residuals(ball(late_s=0.01))
    assert (late["along_arcsec"] < -4).all()
    assert np.abs(late["cross_arcsec"]).max() < 0.01


def test_azimuth_and_elevation_from_astropy(residuals):
    station = EarthLocation(7.465, 46.877, 951)
    records = np.array([line.split()[3:] for line in CPF.read_text().splitlines() if line.startswith("10")], float)
    rows = []
    for seconds, _, *xyz in records[16:22]:
        # The light leaves at a tabulated time, and the Earth turns while it travels.
        to_ball = CartesianRepresentation(xyz * units.m - units.Quantity(station.geocentric))
        light_time = to_ball.norm() / constants.c
        arrived = Time(60115, seconds / 86400, format="mjd") + light_time
        turn = rotation_matrix(light_time * 360 * units.deg / units.sday, "z")
        offset = ITRS(to_ball.transform(turn), obstime=arrived, location=station)
        seen = offset.transform_to(AltAz(obstime=arrived, location=station))
        arrived.precision = 6
        rows.append({"time_utc": arrived.isot, "azimuth_deg": seen.az.deg, "elevation_deg": seen.alt.deg})
    run = residuals(rows, "--station", "46.877,7.465,951", "--radius-m", 1e-6)
    assert rms(run) < 0.01


@pytest.mark.parametrize(
    ("mistake", "code", "advice"),
    [
        ({"late_s": 0.5}, "clock-is-off", "adding -0.5 s"),
        ({"late_s": -45}, "clock-is-off", "adding +45 s"),
        ({"late_s": 18}, "times-in-other-scale", "--time-scale gps"),
        ({"late_s": 69.184}, "times-in-other-scale", "--time-scale tt"),
        ({"longitude_deg": -7.465}, "station-miswritten", "sign of its longitude"),
        ({"latitude_deg": 7.465, "longitude_deg": 46.877}, "station-miswritten", "change places"),
        ({"height_m": 3120}, "station-is-off", "-2,1"),
        ({"latitude_deg": 46.887}, "station-is-off", "-1,11"),
        ({"dec_deg": 10.0}, "large-residuals", "another object"),
    ],
)
def test_the_cause_of_large_residuals_is_named(residuals, mistake, code, advice):
    run = residuals(ball(noise_arcsec=0.5, **mistake))
    assert doubts(run) == {code}
    assert set(run.text("status")) == {"warning"}
    assert advice in run.err


@pytest.mark.parametrize("clocks", [(), ("--fit-clocks",)])
@pytest.mark.parametrize("frame", ["date", "fk4"])
def test_a_wrong_frame_is_named_and_its_remedy_works(residuals, frame, clocks):
    rows = ball(**in_frame(frame))
    assert f"(--frame {frame})" in residuals(rows, *clocks).err
    assert rms(residuals(rows, "--frame", frame, *clocks)) < 0.5


def test_the_spin_of_fk4_is_allowed_for(residuals):
    """It comes to 0.35″ by 2023. ERFA's fk54z gives the FK4 place at the epoch, and ignores ICRS's 0.03″ from FK5."""
    rows = ball()
    ra, dec, *_ = erfa.fk54z(np.radians(numbers(rows, "ra_deg")), np.radians(numbers(rows, "dec_deg")), 2023.47)
    assert rms(residuals(ball(ra_deg=np.degrees(ra), dec_deg=np.degrees(dec)), "--frame", "fk4")) < 0.04


def test_a_station_without_a_name_is_called_by_its_place(residuals):
    assert "from 46.877,7.465,951" in residuals(ball(station="")).err


def test_a_time_zone_and_an_element_set(residuals):
    run = residuals(ball(late_s=7200), orbit=TLE)
    assert doubts(run) == {"times-in-zone"}
    assert "UTC+2" in run.err


def test_a_fitted_clock_that_is_a_time_scale_is_doubted(residuals):
    run = residuals(ball(late_s=18), "--fit-clocks")
    np.testing.assert_allclose(run["clock_offset_s"], -18, atol=1e-4)
    assert doubts(run) == {"times-in-other-scale"}


@pytest.mark.parametrize("count", [1, 2, 3, 5, 8, 90])
@pytest.mark.parametrize("noise_arcsec", [0, 3])
def test_sound_rows_get_no_warning(residuals, count, noise_arcsec):
    rows = ball(noise_arcsec=noise_arcsec, seed=count)[:: 90 // count][:count]
    assert not doubts(residuals(rows)) | doubts(residuals(rows, "--fit-clocks"))


def test_a_stray_is_named_and_moves_nothing(residuals):
    rows = ball(late_s=0.037)
    rows[0]["dec_deg"] += 1
    rows[40]["ra_deg"] += 5 / 3600
    run = residuals(rows, "--fit-clocks")
    assert [number for number, status in enumerate(run.text("status")) if status != "ok"] == [0, 40]
    assert run["north_arcsec"][0] == pytest.approx(3600, abs=1)
    np.testing.assert_allclose(run["clock_offset_s"], -0.037, atol=1e-5)


def test_each_station_has_its_own_clock_and_rows_keep_their_order(residuals):
    rows = [row for pair in zip(ball(0.2), ball(-0.1, station="Bravo"), strict=True) for row in pair][::-1]
    run = residuals(rows, "--fit-clocks")
    np.testing.assert_allclose(run["clock_offset_s"], [0.1, -0.2] * 90, atol=1e-5)
    assert run.text("station") == ["Bravo", "Alpha"] * 90


def test_rows_that_cannot_be_compared_fail_alone(residuals):
    rows = ball()
    rows[1]["time_utc"] = "soon"
    rows[2]["time_utc"] = "2023-06-21T00:00:00"
    rows[3]["satellite"] = "12345"
    run = residuals(rows, "--fit-clocks")
    assert run.code == 1
    assert run.text("status")[:5] == ["ok", "error", "error", "error", "ok"]
    assert run.text("time_utc")[1:3] == ["", "2023-06-21T00:00:00.000"]
    assert "covers only 2023-06-20T01:28:00 to 2023-06-20T02:05:00" in run.text("note")[2]
    assert np.isnan(run["east_arcsec"][1:4]).all()


def test_what_is_lacking_is_said_and_nothing_is_written(cli, residuals):
    no_place = [{name: row[name] for name in ("time_utc", "ra_deg", "dec_deg")} for row in ball()]
    runs = {"--orbit": cli("residuals", LATE), "--station": residuals(no_place), "covers only": residuals(ball(86400))}
    for words, run in runs.items():
        assert (run.code, run.out) == (2, "")
        assert words in run.err


def test_the_sigmas_of_the_scale_and_the_clock_match_their_errors(summary):
    results = [summary(ball(0.01, noise_arcsec=0.1, seed=seed), fit_clocks=True) for seed in range(25)]
    scale_errors = [(each["specular"]["scale"] - 1) / each["specular"]["sigma"] for each in results]
    clock_errors = [
        (each["pass-clock"]["clock_offset_s"] + 0.01) / each["pass-clock"]["clock_sigma_s"] for each in results
    ]
    for errors in (scale_errors, clock_errors):
        assert 0.6 < np.sqrt(np.mean(np.square(errors))) < 1.4


def test_the_verdicts(summary):
    assert summary(ball())["phase-seen"]["scale"] == pytest.approx(1, abs=0.05)
    assert summary(ball(), radius_m=2.15)["phase-of-other-size"]["scale"] == pytest.approx(0.5, abs=0.03)
    assert "phase-not-seen" in summary(ball(noise_arcsec=1), radius_m=100)
    assert summary(ball(noise_arcsec=1))["phase-undecided"]["times"] > 10
    assert "scale-needs-precise-orbit" in summary(ball(), orbit=TLE)
    assert "scale-needs-sphere" in summary(ball(), radius_m=None)
    assert "scale-needs-small-residuals" in summary(ball(longitude_deg=-7.465))


def test_an_error_of_the_station_is_not_taken_for_phase(summary):
    found = summary(ball(noise_arcsec=0.02, height_m=955))
    assert "scale-with-displacement" in found
    assert abs(found["specular"]["scale"] - 1) < 3 * found["specular"]["sigma"]


def test_the_bias_of_the_example_vanishes(cli):
    run = cli("residuals", AJISAI, "--orbit", AJISAI.with_suffix(".cpf"))
    assert set(run.text("status")) == {"ok"}
    assert rms(run) == pytest.approx(0.02 * np.sqrt(2), rel=0.15)
    assert rms(run, "_uncorrected") > 2.5 * rms(run)
