"""Directions from x and y by the header of a solved image, against published places and astropy."""

import numpy as np
import pytest
from astropy.coordinates import FK4, FK5, TETE, AltAz, EarthLocation, SkyCoord
from astropy.io import fits
from astropy.time import Time
from astropy.wcs import WCS
from astropy.wcs.utils import pixel_to_skycoord
from helpers import PUBLIC, needs_shared
from hypothesis import given
from hypothesis import strategies as st

from phasegui.core.errors import InputError
from phasegui.files.source import Source
from phasegui.reduction.plate_solution.headers import read_headers

PLATES = PUBLIC / "plates"
SPHERE = ("--radius-m", "15", "--range-km", "4000", "--model", "diffuse")
NOON = "2024-03-01T12:00:00.000"
ONE_ROW = f"time_utc,x,y\n{NOON},100.5,700.25\n"
CARDS = {
    "CTYPE1": "RA---TAN", "CTYPE2": "DEC--TAN", "CRVAL1": 150.0, "CRVAL2": 40.0, "CRPIX1": 512.0, "CRPIX2": 400.0,
    "CD1_1": -5e-4, "CD1_2": 1e-4, "CD2_1": 1e-4, "CD2_2": 5e-4, "IMAGEW": 1024, "IMAGEH": 800,
}  # fmt: skip
SIP = {"CTYPE1": "RA---TAN-SIP", "CTYPE2": "DEC--TAN-SIP", "A_ORDER": 2, "B_ORDER": 2, "A_2_0": 2e-5, "B_1_1": -3e-5}


def header_of(**changes):
    """An underscore in a keyword that ends in a letter stands for a hyphen, and None removes a card."""
    header = fits.Header()
    for keyword, value in (CARDS | changes).items():
        if value is not None:
            header[keyword if keyword[-1].isdigit() or "_ORDER" in keyword else keyword.replace("_", "-")] = value
    return header


def text_of(**changes):
    return header_of(**changes).tostring(sep="\n")


def sky(run):
    return SkyCoord(run["ra_deg"], run["dec_deg"], unit="deg")


def by_astropy(x=100.5, y=700.25, **changes):
    return pixel_to_skycoord(x, y, WCS(header_of(**changes)), origin=1).icrs


@pytest.fixture
def solve(cli, write):
    def run(table=ONE_ROW, *options, **changes):
        return cli("correct", write(table, "plate.csv"), "--wcs", write(text_of(**changes), "a.hdr"), *SPHERE, *options)

    return run


@needs_shared
def test_astrometry_nets_own_places_are_reproduced(cli):
    run = cli(
        "correct", PLATES / "ngc188-corr.fits", "--wcs", PLATES / "ngc188-wcs.fits", "--stars-time", NOON, *SPHERE
    )
    table = fits.getdata(PLATES / "ngc188-corr.fits")
    assert sky(run).separation(SkyCoord(table["field_ra"], table["field_dec"], unit="deg")).arcsec.max() < 0.001


@needs_shared
def test_tpv_and_sip_give_the_same_published_place(cli, write):
    table = write("x,y\n1,1\n2048,4096\n700,3000\n", "plate.csv")
    tpv, sip = (cli("correct", table, "--wcs", PLATES / f"ptf-{kind}.hdr", *SPHERE) for kind in ("tpv", "sip"))
    assert sky(tpv).separation(sky(sip)).arcsec.max() < 0.01
    assert sky(tpv)[0].separation(SkyCoord(276.0283826, -24.7507943, unit="deg")).arcsec < 0.01


@needs_shared
def test_an_old_date_and_a_time_at_the_end_of_the_exposure(cli, write):
    run = cli("correct", write("x,y\n100,100\n", "plate.csv"), "--wcs", PLATES / "astride-long.hdr", *SPHERE)
    assert run.text("time_utc") == ["2002-07-26T19:36:07.000"]
    assert "is its end" in run.err


@needs_shared
def test_sextractor_and_astroimagej_tables(cli):
    wcs = ("--wcs", PLATES / "ngc188-wcs.fits")
    catalogue = cli("correct", PLATES / "ngc188-sextractor.cat", *wcs, "--stars-time", NOON, *SPHERE)
    assert "as in SExtractor" in catalogue.err
    assert (catalogue["dec_deg"] > 84).all()
    asked = cli("correct", PLATES / "astroimagej-measurements.xls", *wcs, *SPHERE)
    assert not asked.out
    assert "X(FITS)_T1" in asked.err


@pytest.mark.parametrize("changes", [{}, SIP, {"CTYPE1": "GLON-ARC", "CTYPE2": "GLAT-ARC"}], ids=str)
def test_projections_and_distortion(solve, changes):
    run = solve(**changes)
    assert run.text("status") == ["ok"]
    limit_arcsec = 0.03 if "GLON-ARC" in changes.values() else 1e-4  # ERFA and astropy define galactic axes apart
    assert sky(run).separation(by_astropy(**changes)).arcsec < limit_arcsec


@pytest.mark.parametrize(
    ("changes", "frame"),
    [
        ({"EQUINOX": 1950.0}, FK4(equinox="B1950", obstime=NOON)),
        ({"RADESYS": "FK4", "EQUINOX": 1900.0}, FK4(equinox="B1900", obstime=NOON)),
        ({"RADESYS": "GAPPT"}, TETE(obstime=NOON)),
        ({"RADESYS": "FK5", "EQUINOX": 2024.0}, FK5(equinox="J2024")),
    ],
    ids=str,
)
def test_the_headers_own_frame_and_equinox(solve, changes, frame):
    numbers = by_astropy()
    assert sky(solve(**changes)).separation(SkyCoord(numbers.ra, numbers.dec, frame=frame).icrs).arcsec < 0.05


@pytest.mark.parametrize(
    ("table", "options", "said"),
    [
        (ONE_ROW, (), "taken as 1, as in FITS"),
        (f"time_utc,x,y\n{NOON},99.5,699.25\n", ("--pixel-origin", "0"), "taken as 0, as you said"),
        (f"time_utc,xcentroid,ycentroid\n{NOON},99.5,699.25\n", (), "taken as 0, as in photutils"),
        (f"time_utc,X(IJ),Y(IJ)\n{NOON},100,100.25\n", (), "as in ImageJ"),
    ],
)
def test_the_first_pixel(solve, table, options, said):
    run = solve(table, *options)
    assert sky(run).separation(by_astropy()).arcsec < 1e-4
    assert said in run.err


@pytest.mark.parametrize(
    ("changes", "options"),
    [
        ({"DATE_OBS": "2024-03-01T11:59:55"}, ()),
        ({"DATE_OBS": ("2024-03-01T12:00:05", "end of exposure")}, ()),
        ({"DATE_OBS": "2024-03-01T11:59:55", "DATE_AVG": NOON}, ()),
        ({"DATE_OBS": "2024-03-01T12:00:32", "TIMESYS": "TAI"}, ()),
        ({"DATE_OBS": "2024-03-01T11:59:55", "EXPTIME": (10000, "[ms]")}, ()),
        ({"DATE_OBS": "2024-03-01", "TIME_OBS": "12:00:05"}, ("--header-time", "end")),
    ],
    ids=str,
)
def test_the_middle_of_the_exposure_is_taken(solve, changes, options):
    run = solve("x,y\n100.5,700.25\n", *options, **({"EXPTIME": 10} | changes))
    assert (run.text("time_utc"), run.text("status")) == ([NOON], ["ok"])
    assert "middle" in run.err


def test_an_unclear_instant_is_asked_about(solve):
    run = solve("x,y\n100.5,700.25\n", DATE_OBS="2024-03-01", TIME_OBS="12:00:05", EXPTIME=10)
    assert not run.out
    assert "--header-time start" in run.err


def test_a_given_time_scale_is_about_the_table_if_that_has_times(solve):
    exposure = {"DATE_AVG": NOON, "EXPTIME": 1, "TIMESYS": "UTC"}
    in_tai = "time,x,y\n2024-03-01T12:00:37,100.5,700.25\n"
    run = solve(in_tai, "--time-scale", "tai", "--mount", "fixed", **exposure)
    assert run.text("status") == ["ok"]
    assert sky(run).separation(by_astropy()).arcsec < 0.001
    overruled = solve("x,y\n100.5,700.25\n", "--time-scale", "tai", **exposure)
    assert "header-time-scale-overruled" in overruled.text("flags")[0]


def test_one_header_does_not_lend_its_time_to_another_image(solve):
    table = "x,y,image\n100,100,a.fits\n200,200,b.fits\n"
    run = solve(table, DATE_AVG=NOON, EXPTIME=1)
    assert run.text("status")[1] == "error"
    assert "another name than the one header" in run.text("note")[1]


def test_the_header_gives_the_station_unless_the_user_does(solve):
    site = {"SITELAT": "+40:00:00", "SITELONG": (120.0, "degrees, west positive"), "SITEELEV": 300}
    run = solve(**site)
    seen = by_astropy().transform_to(AltAz(obstime=Time(NOON), location=EarthLocation(-120, 40, 300)))
    assert run["elevation_deg"] == pytest.approx(seen.alt.deg, abs=0.01)
    assert "taken from the header" in run.err
    assert "taken from the header" not in solve(ONE_ROW, "--station=10,10,0", **site).err


def test_a_fixed_mount_keeps_azimuth_and_elevation(solve):
    later = "2024-03-01T12:02:00.000"
    exposure = {"DATE_AVG": NOON, "EXPTIME": 1}
    assert "--mount fixed" in solve(ONE_ROW.replace(NOON, later), **exposure).err
    place = EarthLocation(-120, 40, 300)
    seen = by_astropy().transform_to(AltAz(obstime=Time(NOON), location=place))
    truth = SkyCoord(AltAz(seen.az, seen.alt, obstime=Time(later), location=place)).icrs
    assert sky(solve(ONE_ROW.replace(NOON, later), "--mount", "fixed", **exposure)).separation(truth).arcsec < 0.01
    tracking = solve(ONE_ROW.replace(NOON, later), "--mount", "tracking", **exposure)
    assert sky(tracking).separation(by_astropy()).arcsec < 1e-4


def test_each_row_gets_the_header_of_its_image(cli, write, tmp_path):
    fits.PrimaryHDU(np.zeros((800, 1024), dtype=np.uint8), header_of(CRVAL1=10.0)).writeto(tmp_path / "b.fits")
    names = ["C:\\night\\b.fits", "a.fits", "c.fits"]
    table = "time_utc,x,y,image\n" + "".join(f"{NOON},100.5,700.25,{name}\n" for name in names)
    headers = ("--wcs", write(text_of(), "a.wcs"), tmp_path / "b.fits")
    run = cli("correct", write(table, "plate.csv"), *SPHERE, *headers)
    assert run.text("status") == ["ok", "ok", "error"]
    assert run["ra_deg"][:2] == pytest.approx([by_astropy(CRVAL1=10.0).ra.deg, by_astropy().ra.deg], abs=1e-8)
    assert "which image" in cli("correct", write(ONE_ROW, "plate.csv"), *SPHERE, *headers).err


@pytest.mark.parametrize(
    ("row", "status", "words"),
    [
        ("1500,700", "warning", "off the image"),
        ("100,1000", "warning", "may be swapped"),
        ("1e7,5", "error", "so far outside"),
        ("12a,5", "error", 'x "12a" is not a number'),
    ],
)
def test_places_that_cannot_be_right(solve, row, status, words):
    run = solve(f"time_utc,x,y\n{NOON},{row}\n{NOON},500,500\n")
    assert run.text("status")[0] == status
    assert words in run.text("note")[0]


def test_a_wrong_time_zone_is_doubted(solve):
    run = solve(ONE_ROW, "--mount", "tracking", DATE_OBS="2024-03-01T11:00:00", EXPTIME=5)
    assert "time zone" in run.text("note")[0]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"CTYPE1": "LINEAR", "CTYPE2": "LINEAR"}, "no-celestial-axes"),
        ({"CTYPE1": None, "CTYPE2": None}, "no-celestial-axes"),
        ({"CRVAL2": None}, "header-incomplete"),
        ({"CD2_2": "broken"}, "header-incomplete"),
        ({"CD2_1": -5e-4, "CD2_2": 1e-4}, "header-unusable"),
        ({"CTYPE1": "RA---TNX", "CTYPE2": "DEC--TNX"}, "header-unusable"),
    ],
    ids=str,
)
def test_a_header_that_fixes_no_direction_is_refused(changes, code):
    with pytest.raises(InputError) as caught:
        read_headers(Source(text_of(**changes).encode(), "a.hdr"))
    assert (caught.value.finding.code, caught.value.finding.place) == (code, "a.hdr")


@given(st.integers(0, 1400), st.integers(0, 90), st.binary(max_size=6))
def test_a_damaged_header_is_read_or_refused(start, length, junk):
    text = text_of(**SIP).encode()
    try:
        (header,) = read_headers(Source(text[:start] + junk + text[start + length :], "a.hdr"))
    except InputError:
        return
    assert header.world.scale_arcsec > 0


def test_directions_beside_x_and_y_count_unless_a_solution_is_given(solve, cli, write):
    table = f"time_utc,x,y,ra_deg,dec_deg\n{NOON},100.5,700.25,30.0,20.0\n"
    assert cli("correct", write(table), *SPHERE)["ra_deg"] == [30]
    assert sky(solve(table)).separation(by_astropy()).arcsec < 1e-4
