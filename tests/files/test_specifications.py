"""The less common fields, flags and spellings that each format's specification allows."""

import bz2
import gzip
import io
import lzma
import sys

import pytest
from astropy.coordinates import FK5, GCRS, TEME, SkyCoord
from astropy.time import Time
from helpers import CASES, CLEAN, DATA

from phasegui import InputError
from phasegui.files.orbit_files import read_orbits
from phasegui.files.source import Source

GIVEN = ("--radius-m=1", "--model=diffuse", "--range-km=2000")
FORMATS = DATA / "formats"
IOD = "16908 86 061A   4171 G 20200917213005250 17 25 1030750-003075 37 S"
UK = "86061014171200917213005250001   1110304500-0030450  10"


def mpc(kind="C", time="2020 09 17.895894", ra="10 30 45.000", dec="-00 30 45.00", code="026"):
    return f"     86061A   {kind}{time:17}{ra:12}{dec:12}{'':21}{code}"


@pytest.mark.parametrize("time", ["K200917:213005242", "K200917.895894000", "2459110.395894000", "M059109.895894"])
def test_find_orbs_times(correct, time):
    assert correct(mpc(time=time), *GIVEN).text("time_utc")[0].startswith("2020-09-17T21:30:05.24")


@pytest.mark.parametrize(
    ("ra", "dec"),
    [
        ("10 30.75", "-00 30.75"),
        ("10.5125", "-00.5125"),
        ("157.6875", "-0030450000"),
        ("10304500", "-00 30 45"),
        ("157 41 15.0", "-00 30 45"),
    ],
)
def test_find_orbs_angles(correct, ra, dec):
    got = correct(mpc(ra=ra, dec=dec), *GIVEN)
    assert (got["ra_deg"][0], got["dec_deg"][0]) == pytest.approx((157.6875, -0.5125))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (mpc("O"), "offset"),
        (mpc("S", code="C51"), "not on the Earth"),
        (mpc("x"), "replaced"),
        ("#toffset 2\n" + mpc(), "Find_Orb"),
        (UK + "0", "epoch code 0"),
        (IOD.replace(" G ", " C "), "nothing was observed"),
        (IOD.replace("16908", "08820"), "two satellites"),
        ("4171 2009 0.212 1205\n17\n8606101 213005.25 103045-003045", "position code"),
        (
            "4171 2009 0.211 1205\n30\n01\n8606101 213005.25 103045-003045".replace(
                "30\n", "30\n8606101 213005.25 103045-003045\n"
            ),
            "month",
        ),
        ((CASES / "tdm-tod-earth.tdm").read_text().replace("MODE", "TIMETAG_REF = TRANSMIT\nMODE"), "signal left"),
    ],
)
def test_flags_reach_the_row(correct, text, words):
    last = correct(text, *GIVEN).rows[-1]
    assert last["status"] != "ok"
    assert words in last["note"]


@pytest.mark.parametrize("line", [IOD, UK + "5", mpc(), "4171 2009 0.211 1205\n17\n8606101 213005.25 103045-003045"])
def test_an_observation_that_is_commented_out_is_counted(correct, line):
    got = correct(f"{line}\n# {line.splitlines()[-1]}\n# 2020-09-17, 21:30 to 22:00, at +52.3\n", *GIVEN)
    assert len(got.rows) == 1
    assert "commented out, and so left out: 1" in got.err


def test_an_element_set_is_found_anywhere_in_an_iod_file(correct):
    *tle, _, line = (CASES / "tle-line2-as-iod-error.txt").read_text().splitlines()
    assert set(correct("\n".join([line] * 5000 + tle), "--station=52,6,10").text("range_source")) == {"tle"}


def test_ades_blocks_flags_and_minor_planets(cli):
    got = cli("correct", FORMATS / "ades.psv", *GIVEN)
    assert (list(got["ra_deg"]), got.text("range_source")) == ([300, 300.5, 301.5], ["given"] * 3)
    assert ("replaced" in got.rows[1]["note"], got.rows[2]["satellite"]) == (True, "minor planet 49")
    assert "so left out: 1" in got.err


def test_ades_itrf_is_the_same_place_as_wgs84(cli):
    first, second = cli("correct", CASES / "ades.xml", *GIVEN)["elevation_deg"]
    assert first == pytest.approx(second, abs=0.01)


def test_tdm_units_southern_angles_and_tdb(cli):
    got = cli("correct", FORMATS / "tdm.xml")
    assert (got["ra_deg"][0], got["dec_deg"][0], got["range_km"][0]) == pytest.approx((57.29577951, -5, 1800))
    assert abs((Time(got.text("time_utc")[0]) - Time("2020-09-17", scale="tdb")).sec) < 1e-5


@pytest.mark.parametrize("name", ["MOD", "TEME"])
def test_the_other_frames_of_date_are_converted(correct, name):
    time = Time("2023-10-10T20:00:00")
    got = correct((CASES / "tdm-tod-earth.tdm").read_text().replace("TOD_EARTH", name))
    given = SkyCoord(300, 40, unit="deg", frame=FK5(equinox=time))
    if name == "TEME":
        want = SkyCoord(
            TEME(given.cartesian * SkyCoord(0, 0, 7000, unit="deg,deg,km").distance, obstime=time)
        ).transform_to(GCRS(obstime=time))
    else:
        want = given.icrs
    assert (got["ra_deg"][0], got["dec_deg"][0]) == pytest.approx((want.ra.deg, want.dec.deg), abs=3e-5)


def test_a_lost_meta_start_does_not_lend_a_segment_anothers_frame(correct):
    text = (CASES / "tdm-tod-earth.tdm").read_text()
    second = text.partition("META_START\n")[2].replace("TOD_EARTH", "ICRF")
    assert correct(text + second).text("frame") == ["date", "icrs"]


def test_omm_statements():
    text = (FORMATS / "omm.kvn").read_text()
    assert read_orbits(Source(text.encode(), "a"))[0][0].epoch_mjd == pytest.approx(59198.5, abs=1e-9)
    for old, new in (
        ("= TEME", "= GCRF"),
        ("= EARTH", "= MOON"),
        ("= SGP4", "= SGP4-XP"),
        ("0.0044", "1.5"),
        ("COMMENT", "EPHEMERIS_TYPE = 4\n"),
    ):
        with pytest.raises(InputError, match="left out"):
            read_orbits(Source(text.replace(old, new).encode(), "a"))


HORIZONS = """Target body name: AJISAI (EGS) (spacecraft) (-116908) {{source: tle}}
Center body name: Earth (399)                     {{source: DE441}}
Center geodetic : 6.00000000,52.0000000,0.0100000 {{E-lon(deg),Lat(deg),Alt(km)}}
****
{}
****
$$SOE
{}
>..... Daylight Cut-off Requested .....<
$$EOE
"""


@pytest.mark.parametrize(
    ("titles", "row", "want"),
    [
        (
            " Date__(TT)__HR:MN     R.A._(FK4/B1950)_DEC    delta",
            " 2024-Jan-01 20:00 *m  158.79812   12.75231   1800.5",
            ("19:58:50", "fk4", 158.79812),
        ),
        (
            " Date_________JDUT     R.A.__(a-apparent)__DEC    delta",
            " 2460311.333333333  m  01 00 00.00 +12 45 08.3   1800.5",
            ("20:00:00", "date", 15),
        ),
    ],
)
def test_horizons_tables(correct, titles, row, want):
    got = correct(HORIZONS.format(titles, row) * 2, "--model=diffuse")
    assert [(each["time_utc"][11:19], each["frame"], float(each["ra_deg"])) for each in got.rows] == [want] * 2
    assert (got["range_km"][0], got["radius_m"][0], got.rows[0]["elevation_deg"] != "") == (1800.5, 1.075, True)


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_packed_files_and_standard_input(cli, correct, monkeypatch, clean_rows, pack):
    packed = pack(CLEAN.read_bytes())
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(packed)))
    assert correct(packed).rows == cli("correct", "-", "--satellite=PAGEOS", "-o", "-").rows == clean_rows
    assert "damaged compressed" in correct(packed[:-20]).err


def test_a_roving_observer_at_an_absurd_place_loses_no_row(correct):
    got = correct(
        "stn|sys|pos1|pos2|pos3|obsTime|ra|dec\n247|ITRF|7|9e299|9e299|2023-10-10T20:00:00Z|300|40\n",
        "--radius-m=1",
        "--range-km=2000",
    )
    assert (got.text("ra_deg"), got.text("sun_elevation_deg")) == (["300.000000000"], [""])
