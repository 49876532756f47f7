"""IOD, UK, RDE, MPC, ADES and TDM, on lines made up for these tests."""

import numpy as np
import pytest
from astropy.coordinates import FK4, FK5, SkyCoord
from astropy.time import Time

GIVEN = ("--radius-m=1", "--model=diffuse", "--range-km=2000", "--station=50,8,100")
IOD = "16908 86 061A   4171 G 20200917213005250 17 {} 37 S"
UK = "86061014171200917213005250001   1{}"


def direction(run, names=("ra_deg", "dec_deg")):
    assert run.code == 0, run.err
    return tuple(run[name][0] for name in names)


@pytest.mark.parametrize(
    ("line", "want"),
    [
        (IOD.format("15 1030450-003045"), (157.6875, -0.5125)),
        (IOD.format("25 1030750-003075"), (157.6875, -0.5125)),
        (IOD.format("35 1030750-005125"), (157.6875, -0.5125)),
        (IOD.format("75 1030450-005125"), (157.6875, -0.5125)),
        (IOD.format("25 103    +45    "), (157.5, 45)),
        (IOD.format("25 1030750-003075").replace("A   4", "A 4"), (157.6875, -0.5125)),
        (UK.format("110304500-0030450  105"), (157.6875, -0.5125)),
        (UK.format("210307500-0030750  105"), (157.6875, -0.5125)),
        (UK.format("310307500-0051250  105"), (157.6875, -0.5125)),
        ("4171 2009 0.211 1205\n17\n8606101 213005.25 103045-003045 3.1 3.1 0 S\n999", (157.6875, -0.5125)),
        (
            "COD 422\n     Ajisai   C2020 09 17.89589410 30 45.000-00 30 45.00         2.3 V      422",
            (157.6875, -0.5125),
        ),
        (
            "# version=2017\nartSat |stn|obsTime |ra |dec\n1986-061A|422|2020-09-17T21:30:05.25Z|7.6875|-0.5125",
            (7.6875, -0.5125),
        ),
    ],
)
def test_right_ascension_and_declination(correct, line, want):
    got = correct(line, *GIVEN[1:])
    assert direction(got) == pytest.approx(want, abs=1e-9)
    assert got.rows[0]["time_utc"].startswith("2020-09-17T21:30:05.2")
    assert (got.rows[0]["frame"], got.rows[0]["radius_m"]) == ("icrs", "1.075")


@pytest.mark.parametrize(
    "line",
    [
        *(IOD.format(angles) for angles in ("4  1203045+401500", "5  1203075+401500", "6  1205125+402500")),
        *(UK.format(angles) for angles in ("412030450+4015000", "512030750+4015000", "612051250+4025000")),
    ],
)
def test_azimuth_and_elevation(correct, line):
    assert direction(correct(line, *GIVEN), ("azimuth_deg", "elevation_deg")) == pytest.approx(
        (120.5125, 40.25), abs=1e-8
    )


def test_uk_refraction_is_removed(correct):
    got = correct(UK.format("912051250+4500000"), *GIVEN)
    assert (45 - got["elevation_deg"][0]) * 3600 == pytest.approx(58, abs=3)


@pytest.mark.parametrize(("code", "frame"), [("0", "date"), (" ", "date"), ("4", "fk4")])
def test_our_own_epochs_are_kept(correct, code, frame):
    got = correct(IOD.format(f"2{code} 1030750-003075"), *GIVEN)
    assert (got.rows[0]["frame"], got["ra_deg"][0]) == (frame, 157.6875)


@pytest.mark.parametrize(("code", "equinox"), [("1", "B1855"), ("2", "B1875"), ("3", "B1900"), ("6", "J2050")])
def test_other_equinoxes_are_converted(correct, code, equinox):
    got = correct(IOD.format(f"2{code} 1030750-003075"), *GIVEN)
    frame = FK5(equinox=equinox) if code == "6" else FK4(equinox=equinox, obstime=Time("J2020.71"))
    want = SkyCoord(157.6875, -0.5125, unit="deg", frame=frame).icrs
    assert direction(got) == pytest.approx((want.ra.deg, want.dec.deg), abs=1e-7)
    assert f"converted from the equinox {equinox}" in got.rows[0]["note"]


def test_damaged_iod_lines_are_named(correct):
    good = IOD.format("25 1030750-003075")
    damaged = [
        good[:50],
        good.replace("1030750", "10 0750"),
        good.replace(" 25 ", " 95 "),
        good.replace(" 25 ", " 29 "),
        good[:30] + good[31:],
        good + good,
        good[:56],
    ]
    got = correct("\n".join([good, *damaged]), *GIVEN)
    assert [note.partition(":")[0] for note in got.text("note")[1:]] == [f"line {n}" for n in range(2, 9)]
    assert np.isnan(got["ra_corrected_deg"][1:]).all()


def test_a_roving_mpc_observer_gives_the_station(correct):
    first = "     Ajisai   V2020 09 17.89589410 30 45.000-00 30 45.00                     247"
    second = "     Ajisai   v2020 09 17.8958941   8.000000 +50.000000   100                247"
    got = correct(f"{first}\n{second}", *GIVEN[:3])
    assert got["elevation_deg"] == pytest.approx(correct(first, *GIVEN)["elevation_deg"])


def tdm(meta="", records=""):
    return f"""CCSDS_TDM_VERS = 2.0
META_START
TIME_SYSTEM = TAI
PARTICIPANT_1 = AJISAI
PARTICIPANT_2 = HOME
PATH = 1,2
ANGLE_TYPE = RADEC
REFERENCE_FRAME = TOD
{meta}
META_STOP
DATA_START
ANGLE_2 = 2020-261T00:00:37 5
RANGE = 2020-09-17T00:00:37.000Z 0.01
ANGLE_1 = 2020-09-17T00:00:37 -10
{records}
DATA_STOP"""


def test_tdm_records_are_joined_by_time_and_corrections_added(correct):
    got = correct(tdm("RANGE_UNITS = s\nCORRECTION_ANGLE_2 = 0.5\nCORRECTIONS_APPLIED = NO"), "--model=diffuse")
    assert direction(got, ("ra_deg", "dec_deg", "range_km", "radius_m")) == (350, 5.5, 2997.92458, 1.075)
    assert [got.rows[0][name] for name in ("time_utc", "frame", "station")] == [
        "2020-09-17T00:00:00.000",
        "date",
        "HOME",
    ]


@pytest.mark.parametrize("meta", ["PATH = 2,1,2", "RANGE_UNITS = RU", "RANGE_MODULUS = 1000"])
def test_a_doubtful_tdm_range_is_not_used(correct, meta):
    got = correct(tdm(meta), *GIVEN)
    assert got.text("range_source") == ["given"]
    assert "not used" in got.err


def test_a_two_way_range_can_be_chosen(correct):
    got = correct(tdm("PATH = 2,1,2\nRANGE_UNITS = s"), "--column=range=half_two_way_range_km")
    assert got["range_km"] == pytest.approx(1498.96229)


@pytest.mark.parametrize("meta", ["ANGLE_TYPE = XEYN", "REFERENCE_FRAME = ITRF2000", "TIME_SYSTEM = MET"])
def test_unusable_tdm_segments_give_error_rows(correct, meta):
    got = correct(tdm(meta), *GIVEN)
    assert got.text("status") == ["error"]
    assert meta.split()[-1] in got.rows[0]["note"]


def test_lone_and_repeated_tdm_angles_do_not_vanish(correct):
    more = "ANGLE_1 = 2020-09-17T00:00:37 20\nANGLE_2 = 2020-09-17T00:00:37 6\nANGLE_1 = 2020-09-17T00:00:38 21"
    got = correct(tdm("RANGE_UNITS = s", more), "--model=diffuse", "--range-km=3000")
    assert list(got["ra_deg"]) == [350, 20, 21]
    assert got.text("status") == ["ok", "ok", "error"]


XML = """<?xml version="1.0"?>{}<tdm id="CCSDS_TDM_VERS"><body><segment><metadata><TIME_SYSTEM>UTC</TIME_SYSTEM>
<PARTICIPANT_1>{}</PARTICIPANT_1><ANGLE_TYPE>RADEC</ANGLE_TYPE><REFERENCE_FRAME>ICRF</REFERENCE_FRAME></metadata><data>
<observation><EPOCH>2020-09-17T00:00:00</EPOCH><ANGLE_1 units="deg">10</ANGLE_1></observation>
<observation><EPOCH>2020-09-17T00:00:00</EPOCH><ANGLE_2>-5</ANGLE_2></observation></data></segment></body></tdm>"""


def test_tdm_as_xml(correct):
    assert direction(correct(XML.format("", "HOME"), *GIVEN)) == (10, -5)
    assert "line 4: the XML is damaged" in correct(XML.format("", "HOME")[:-9], *GIVEN).err


def test_xml_entities_are_never_expanded(correct, write):
    secret = write("secret words", "other.txt")
    for entity in (f'SYSTEM "{secret.as_uri()}"', '"secret words"'):
        got = correct(XML.format(f"<!DOCTYPE tdm [<!ENTITY x {entity}>]>", "&x;"), *GIVEN)
        assert (got.code, got.out) == (2, "")
        assert "entities" in got.err
