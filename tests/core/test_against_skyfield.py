"""Sun, time scales, station and orbit against Skyfield and astropy, which share none of our own code."""

import warnings
from pathlib import Path

import numpy as np
import pytest
import skyfield_data
from skyfield.api import EarthSatellite, load, load_file, wgs84
from skyfield.framelib import true_equator_and_equinox_of_date

import phasegui
from phasegui.core.orientation import ut1_minus_utc_s
from phasegui.core.station import sunlit_fraction
from phasegui.core.timescales import Instants

# A made-up orbit like Ajisai's.
TLE = (
    "1 16908U 86061A   20260.50000000  .00000000  00000-0  00000-0 0  999",
    "2 16908  50.0100 120.0000 0011000  90.0000 270.0000 12.44490000    1",
)
SITE, STATION = wgs84.latlon(-33.9, 18.5, 1200), "--station=-33.9,18.5,1200"
SCALE = load.timescale()


@pytest.fixture(scope="module")
def planets():
    ephemeris = load_file(str(Path(skyfield_data.__file__).parent / "data" / "de421.bsp"))
    yield ephemeris
    ephemeris.close()


@pytest.fixture
def day():
    times = SCALE.utc(2020, 9, 17, 0, np.arange(0, 1440, 3))
    satellite = EarthSatellite(*TLE, ts=SCALE)
    return times, satellite, (satellite - SITE).at(times)


def table(header, times, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(times.utc_iso(), *columns, strict=True))])


def test_range_horizon_and_shadow(correct, write, planets, day):
    times, satellite, sight = day
    ra, dec, distance = sight.radec()
    got = correct(
        table("time,ra_deg,dec_deg", times, ra.degrees, dec.degrees),
        *("--satellite", "ajisai", STATION, "--tle", write("\n".join(TLE), "a.tle")),
    )
    elevation, azimuth, _ = sight.altaz()
    sun = (planets["earth"] + SITE).at(times).observe(planets["sun"]).apparent().altaz()[0]
    np.testing.assert_allclose(got["range_km"], distance.km, rtol=0, atol=0.03)
    np.testing.assert_allclose(got["elevation_deg"], elevation.degrees, rtol=0, atol=2e-4)
    np.testing.assert_allclose(got["azimuth_deg"], azimuth.degrees, rtol=0, atol=5e-3)
    np.testing.assert_allclose(got["sun_elevation_deg"], sun.degrees, rtol=0, atol=3e-4)
    lit = satellite.at(times).is_sunlit(planets)
    assert ((got["sunlit_fraction"] > 0.5) == lit).all()
    assert 0 < lit.sum() < len(lit)
    for words, rows in (
        ("below the horizon", elevation.degrees < 0),
        ("daylight", sun.degrees > 0),
        ("umbra", got["sunlit_fraction"] == 0),
    ):
        assert [words in note for note in got.text("note")] == list(rows)
    assert got.code == 0


@pytest.mark.parametrize(("frame", "epoch"), [("icrs", None), ("date", "date")])
def test_azimuth_and_elevation_as_input(correct, day, frame, epoch):
    times, _, sight = day
    elevation, azimuth, _ = sight.altaz()
    text = table("time,az,el", times, azimuth.degrees, elevation.degrees)
    got = correct(text, "--satellite", "ajisai", STATION, "--frame", frame)
    ra, dec, _ = sight.radec(epoch)
    # Skyfield leaves out polar motion, which is 0.4″ on that day.
    assert np.abs(got["dec_deg"] - dec.degrees).max() * 3600 < 0.5
    assert np.abs((got["ra_deg"] - ra.degrees) * np.cos(dec.radians)).max() * 3600 < 0.5


def test_azimuth_in_the_echo_years_against_erfa(correct):
    """With the IERS-B values themselves, where astropy's default table is 12″ off."""
    import erfa
    from astropy.time import Time
    from astropy.utils import iers

    time, values = Time("1967-03-14T02:10:00"), iers.IERS_B.open()
    ut1 = (2439563.5, (7800 + values.ut1_utc(time).value) / 86400)
    pole = [angle.to_value("rad") for angle in values.pm_xy(time)]
    matrix = erfa.c2t06a(time.tt.jd1, time.tt.jd2, *ut1, *pole)
    hour_angle, dec = erfa.ae2hd(*np.radians([120, 40, -33.9]))
    want = np.degrees(erfa.c2s(matrix.T @ erfa.s2c(np.radians(18.5) - hour_angle, dec)))
    got = correct("time,az,el\n1967-03-14T02:10:00,120,40", "--satellite", "pageos", STATION)
    np.testing.assert_allclose(
        [got["ra_deg"][0], got["dec_deg"][0]], [want[0] % 360, want[1]], rtol=0, atol=1e-3 / 3600
    )


def test_before_1962_ut1_is_taken_as_utc_and_that_is_said(correct):
    got = correct("time,az,el\n1960-09-14T02:10:00,120,40", "--satellite", "echo 1", STATION)
    assert "UT1−UTC is not tabulated" in got.rows[0]["note"]
    assert ut1_minus_utc_s(Instants(np.array([37191]), np.array([0.0]))) == 0


def test_the_sun_of_date_from_1957_to_2050(planets):
    times = SCALE.tt_jd(np.linspace(2435840.3, 2469800.7, 200))
    dec, ra, _ = (
        planets["earth"].at(times).observe(planets["sun"]).apparent().frame_latlon(true_equator_and_equinox_of_date)
    )
    got = phasegui.correct(times.tt, (0, 0), 1000, radius_m=1, model="diffuse", frame="date", time_scale="tt")
    assert np.abs(got.sun_dec_deg - dec.degrees).max() * 3600 < 0.1
    assert np.abs((got.sun_ra_deg - ra.degrees + 180) % 360 - 180).max() * 3600 < 0.1


def test_the_last_year_gives_no_warning():
    with warnings.catch_warnings(action="error"):
        got = phasegui.correct("2100-12-31T23:59:59", (0, 0), 1000, radius_m=1, model="diffuse", frame="date")
    assert got.sun_dec_deg == pytest.approx(-23.05, abs=0.05)


@pytest.mark.parametrize(
    ("scale", "text", "utc"),
    [
        ("tai", "2017-01-01T00:00:36.5", "2016-12-31T23:59:60.500"),
        ("tai", "2017-01-01T00:00:37", "2017-01-01T00:00:00.000"),
        ("tt", "2000-01-01T12:00:00", "2000-01-01T11:58:55.816"),
        ("gps", "2020-01-01T00:00:10", "2019-12-31T23:59:52.000"),
        ("tai", "1966-01-01T00:00:04.31317", "1966-01-01T00:00:00.000"),
        ("ut1", "2020-01-01T12:00:00", "2020-01-01T12:00:00.177"),
    ],
)
def test_time_scales(correct, scale, text, utc):
    got = correct(f"time,ra_deg,dec_deg,range_km\n{text},1,2,3000", "--radius-m", 1, "--time-scale", scale)
    assert got.rows[0]["time_utc"][:23] == utc


def test_the_penumbra_against_rays_from_the_suns_disc():
    sun = np.array([1.496e8, 0, 0])
    y, z = np.meshgrid(*[np.linspace(-1, 1, 401)] * 2)
    disc = sun + 695700 * np.stack([0 * y, y, z], axis=-1)[y**2 + z**2 <= 1]
    places = np.array([[-20000, 6378.137 + miss, 0] for miss in (-120, -60, 0, 40, 120)])
    want = []
    for place in places:
        rays = (disc - place) / np.linalg.norm(disc - place, axis=1, keepdims=True)
        want.append(np.mean(np.linalg.norm(np.cross(place, rays), axis=1) > 6378.137))
    np.testing.assert_allclose(sunlit_fraction(places.T, sun[:, None]), want, atol=0.003)
