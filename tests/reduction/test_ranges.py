"""Stations, orbits, and the order in which a range and a sphere are found."""

import json

import numpy as np
import pytest
from helpers import DATA

from phasegui.core.station import Station
from phasegui.files.orbit_files import read_orbits
from phasegui.files.source import Source
from phasegui.reduction.station_lists import read_stations
from phasegui.text.places import parse_station
from phasegui.work.remembered.stations import remember_stations

TLE = """AJISAI (EGS)
1 16908U 86061A   20{day}.50000000  .00000000  00000-0  {drag} 0  999
2 16908  50.0100 120.0000 0011000  90.0000 270.0000 {motion}    1
"""
OMM = {
    "OBJECT_NAME": "AJISAI (EGS)", "EPOCH": "2020-09-16T12:00:00", "MEAN_MOTION": 12.4449, "ECCENTRICITY": 0.0011,
    "INCLINATION": 50.01, "RA_OF_ASC_NODE": 120, "ARG_OF_PERICENTER": 90, "MEAN_ANOMALY": 270, "NORAD_CAT_ID": 16908,
}  # fmt: skip
ZENITH = "time,az,el,range_km\n2020-09-17T00:00:00,0,90,"
STATION = "--station=35,8,0"


def tle(day=260, drag="00000-0", motion="12.44490000"):
    return TLE.format(day=day, drag=drag, motion=motion)


def test_the_order_of_range_sources(correct, write):
    orbit = ("--tle", write(tle(), "a.tle"))
    cases = [
        (ZENITH + "1600", *orbit),
        (ZENITH, *orbit, "--range-km=1700"),
        (ZENITH, "--range-km=1700"),
        (ZENITH, "--height-km=900"),
        (ZENITH,),
    ]
    runs = [correct(text, "--satellite=ajisai", STATION, *options) for text, *options in cases]
    assert [run.rows[0]["range_source"] for run in runs] == ["file", "tle", "given", "height", "height"]
    assert [run["range_km"][0] for run in runs[2:]] == pytest.approx([1700, 900, 1488], abs=1)
    assert "estimate" in runs[-1].rows[0]["note"]
    assert "from the observed direction" in runs[1].rows[0]["note"]


def test_the_nearest_element_set_is_used_and_its_age_shown(correct, write):
    orbits = write(tle(200) + tle(300) + tle(260), "a.tle")
    got = correct(ZENITH + "\n2020-11-30T12:00:00,0,90,", "--satellite=ajisai", STATION, "--tle", orbits)
    assert list(got["tle_age_days"]) == [0.5, 35]
    assert ["stale" in note for note in got.text("note")] == [False, True]


def test_a_failed_propagation_is_an_error_for_that_row(correct, write):
    orbit = write(tle(100, "50000-1", "16.20000000"), "a.tle")
    got = correct(
        ZENITH + "\n2020-04-09T12:00:00,0,90,", "--satellite=ajisai", STATION, "--tle", orbit, "--range-km=500"
    )
    assert got.text("status") == ["error", "warning"]
    assert "SGP4 failed" in got.rows[0]["note"]


def test_another_objects_orbit_is_not_used(correct, write):
    got = correct(ZENITH, "--satellite=stella", STATION, "--tle", write(tle(), "a.tle"))
    assert got.text("range_source") == ["height"]
    assert "No orbit is for Stella" in got.err


@pytest.mark.parametrize(
    "text",
    [
        json.dumps([OMM]),
        ",".join(OMM) + "\n" + ",".join(map(str, OMM.values())),
        "\n".join(f"{key} = {value}" for key, value in OMM.items()),
        "<omm>" + "".join(f"<{key}>{value}</{key}>" for key, value in OMM.items()) + "</omm>",
    ],
)
def test_every_omm_form_equals_the_tle(write, text):
    (got,), _ = read_orbits(Source(write(text)))
    (want,), _ = read_orbits(Source(write(tle())))
    assert vars(got) | {"cospar": want.cospar} == pytest.approx(vars(want))


@pytest.mark.parametrize(
    "text", ["-33.5,-70.25,520", "33.5 S, 70.25 W, 520 m", "-33:30 -70:15 520", "-33,5; -70,25; 520"]
)
def test_typed_stations(text):
    assert parse_station(text) == Station(-33.5, -70.25, 520)


def test_a_station_from_an_option_a_list_columns_or_memory(correct, write):
    row = "2020-09-17T00:00:00,100,-20"
    remember_stations([Station(-33.5, -70.25, 520, "Cerro, north dome")])
    sites = write("# No ID\n0433 XX -33.5 -70.25 520. Cerro\n9999 XX 95 0 0 Nowhere", "sites.txt")
    runs = [
        correct(f"time,ra,dec\n{row}", "--satellite=stella", "--station", "-33.5,-70.25,520"),
        correct(f"time,ra,dec\n{row}", "--satellite=stella", "--station=cerro, north dome"),
        correct(f"time,ra,dec,lat,lon_west,height_m\n{row},-33.5,70.25,520", "--satellite=stella"),
        correct(f"time,ra,dec,station\n{row},433", "--satellite=stella", "--stations", sites),
    ]
    assert len({run.rows[0]["elevation_deg"] for run in runs} - {""}) == 1
    assert "line 3: it is left out" in runs[-1].err


@pytest.mark.parametrize(("options", "words"), [(["--radius-m=1"], "--orbit"), (["--range-km=900"], "--radius-m")])
def test_what_is_lacking_is_said_once(correct, options, words):
    got = correct("time,ra,dec,satellite\n" + "2020-09-17T00:00:00,100,-20,99999\n" * 50, *options)
    assert (got.code, got.out, got.err.count(words)) == (2, "", 1)


def test_an_option_wins_over_the_file_and_the_file_over_the_catalogue(correct):
    text = "time,ra,dec,range_km,satellite,radius_m,model\n" + "\n".join(
        f"1967-03-14T00:00:00,100,-20,2000,{rest}" for rest in ("Echo 2,,", "Echo 2,20,lambert", "mystery,,")
    )

    def spheres(*options):
        return [(row["radius_m"], row["model"]) for row in correct(text, "--frame=icrs", *options).rows]

    assert spheres() == [("20.55", "diffuse"), ("20.0", "lambert"), ("", "")]
    assert spheres("--radius-m=3", "--model=uniform") == [("3.0", "uniform")] * 3
    assert spheres("--satellite=pageos") == [("15.24", "specular")] * 3


def test_sigma_follows_radius_and_range(correct):
    text = "time,ra,dec\n1967-03-14T00:00:00,100,-20"
    stated = correct(text, "--radius-m=10", "--range-km=2000", "--radius-sigma-m=0.3", "--range-sigma-km=80")
    size = np.hypot(stated["dra_cosdec_arcsec"], stated["ddec_arcsec"])
    assert stated["sigma_arcsec"] == pytest.approx(0.05 * size)
    assert correct(text, "--radius-m=10", "--range-km=2000")["sigma_arcsec"] == pytest.approx(
        np.hypot(0.02, 0.1) * size
    )


def test_an_unreadable_range_is_not_estimated_when_the_output_is_read_back(correct):
    first = correct("time,ra,dec,range_km\n1967-03-14 09:14,229.6,-0.5,48x65", "--satellite=pageos", STATION)
    assert first.text("status") == correct(first.out, STATION).text("status") == ["error"]


def test_metres_given_as_km_are_noticed(correct):
    assert "its unit" in correct("time,ra,dec,range_km\n1967-03-14 09:14,229.6,-0.5,4865500").rows[0]["note"]


def test_station_lists_in_other_layouts_are_not_misread(write):
    lines = ["4172 LB 52 22 17 5 15 29 3", "413 149.06608 0.855595 -0.516262 Siding Spring", "1 AB 52.4 5.3 3 2nd roof"]
    stations, messages = read_stations(Source(write("\n".join(lines))))
    assert [each.name for each in stations] == ["MPC 413", "Siding Spring", "1", "2nd roof"]
    assert stations[2] == Station(52.4, 5.3, 3, "1")
    assert len(messages) == 1
    assert stations[0].latitude_deg == pytest.approx(-31.277, abs=1e-3)
    assert read_stations(Source(write("id,lon,lat,alt_m\nHome,5.3,52.4,3")))[0] == (Station(52.4, 5.3, 3, "Home"),)


@pytest.mark.parametrize("ending", ["csv", "fits", "xlsx"])
def test_our_output_keeps_the_warnings_about_an_orbit(cli, write, tmp_path, ending):
    options = (STATION, "--radius-m=15", "--satellite=99002", "--tle", DATA / "reference" / "invented.tle")
    cli("correct", write("time,az,el\n2024-06-14T00:00:00,0,80"), *options, "-o", out := tmp_path / f"out.{ending}")
    note = cli("correct", out).text("note")[0]
    assert ("stale" in note, "over 2°" in note) == (True, True)
