"""A list of stations is a table like any other, and the user hears which place was used."""

import numpy as np
import openpyxl
import pytest
from astropy.table import Table
from helpers import CASES

from phasegui.core.station import Station
from phasegui.files.source import Source
from phasegui.reduction.station_lists import read_stations
from phasegui.text.places import parse_station
from phasegui.work.remembered.stations import remembered_path

ROW = "1967-03-14T09:14:40,229.6,-0.39"
SPELLINGS = {
    "lat,lon,height": "39.5,-76.25,45",
    "Alt (km),Long. (W),Lat": "0.045,76.25,39.5",
    "lonW,latitude,elevation_ft": "76.25 W,39.5,147.637795",
    "west longitude,south latitude,h": "76.25,-39.5,45",
    "lat_d,lat_m,lon_deg,lon_min,E/W,height": "39,30,76,15,W,45",
    "Latitude (rad),E.Long,Elev": "0.68940505454,283.75,45",
    "Breite,Länge,Höhe": "39°30′N,76°15′W,45 m",
}


def is_home(station):
    return (station.latitude_deg, station.longitude_deg % 360, station.height_m) == pytest.approx((39.5, 283.75, 45))


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("header", SPELLINGS)
def test_every_spelling_works_for_a_list_and_for_a_plate(correct, header, separator):
    cells, want = SPELLINGS[header], correct(f"time,ra,dec\n{ROW}", "--satellite=pageos", "--station=39.5,-76.25,45")
    (station,), _ = read_stations(
        Source(f"Our sites\n{header},Name\n{cells},Home".replace(",", separator).encode(), "list")
    )
    assert (is_home(station), station.name) == (True, "Home")
    got = correct(f"time,ra,dec,{header}\n{ROW},{cells}".replace(",", separator))
    assert got["elevation_deg"] == pytest.approx(want["elevation_deg"], abs=1e-6)
    assert "The station is taken from" in got.err


@pytest.mark.parametrize(
    "text", ["Site  Lon  Lat  Alt\nHome  -76.25  39.5  45", "# No  Lat  Lon(W)  Elev\n7  39.5  76.25  45"]
)
def test_a_header_wins_over_the_order_of_sites_txt(text):
    assert is_home(read_stations(Source(text.encode(), "list"))[0][0])


@pytest.mark.parametrize("ending", ["fits", "ecsv", "xlsx"])
def test_a_list_in_any_table_format_by_code_and_by_name(tmp_path, ending):
    path, cells = (
        tmp_path / f"list.{ending}",
        {"code": [7], "name": ["Home"], "lat": [39.5], "lon": [-76.25], "height_m": [45]},
    )
    if ending == "xlsx":
        book = openpyxl.Workbook()
        for row in (list(cells), [each[0] for each in cells.values()]):
            book.active.append(row)
        book.save(path)
    else:
        Table(cells).write(path)
    assert [(each.name, is_home(each)) for each in read_stations(Source(path))[0]] == [("7", True), ("Home", True)]


@pytest.mark.parametrize(
    "text", ["39.5 N 76.25 W", "76°15′W, 39°30′N", "39.5n 76.25w", "39 30 00 N 76 15 00 W 0m", "39.5, -76.25"]
)
def test_a_typed_place_may_have_letters_and_no_height(text):
    assert parse_station(text) == Station(39.5, -76.25, 0)


def test_lists_that_disagree_are_reported_on_the_row(cli):
    lists = [f"--stations={CASES / name}" for name in ("two-lists-a.txt", "two-lists-b.txt")]
    assert (
        "listed at 52,6,10 and at 30,-97,160"
        in cli("correct", CASES / "two-lists.iod", "--range-km=6000", *lists).rows[0]["note"]
    )


def test_an_mpc_code_is_not_a_satellite_observers_number(cli, write):
    plate = write((CASES / "mpc-003.obs").read_text())
    assert cli("correct", plate, "--stations", write("0003 XX -30 20 0", "sites.txt"))[
        "elevation_deg"
    ] == pytest.approx(72.66, abs=0.1)
    assert parse_station("026").latitude_deg == pytest.approx(46.877, abs=0.01)


def test_a_code_in_a_plain_table_is_used_only_when_needed_and_never_in_silence(correct):
    assert correct(f"time,ra,dec,station,range_km\n{ROW},003,4800").text("status") == ["ok"]
    assert "MPC's observatory" in correct(f"time,ra,dec,station\n{ROW},G96").rows[0]["note"]
    assert correct(f"time,ra,dec,mpc_code,range_km\n{ROW},G96,4800").rows[0]["elevation_deg"]


def test_a_given_station_ends_the_doubt_about_the_files(cli):
    got = cli("correct", CASES / "subsatellite-point-as-station.txt", "--radius-m=1", "--station=52,6,10")
    assert (got.text("status"), "Lat" in got.err) == (["ok"] * 2, False)


def test_a_broken_remembered_list_blocks_only_a_name(correct):
    remembered_path().parent.mkdir()
    remembered_path().write_bytes(b"\x89PNG broken")
    assert correct(f"time,ra,dec\n{ROW}", "--satellite=pageos", "--station=39,-77,0").code == 0
    assert "Mend that file" in correct(f"time,ra,dec\n{ROW}", "--satellite=pageos", "--station=Home").err


@pytest.mark.parametrize("day", ["1965-01-03", "1968-05-23"])
def test_sigma_owns_up_to_echo_1s_real_orbit(correct, day):
    text = "time,az,el\n" + "\n".join(f"{day}T22:00:00,100,{elevation}" for elevation in (15, 45, 90))
    real_km = {"1965-01-03": 1417, "1968-05-23": 400}[day]  # by element sets of those days
    listed, real = (
        correct(text, "--satellite=echo1", "--station=40,0,0", *more) for more in ([], [f"--height-km={real_km}"])
    )
    error = np.hypot(*(listed[name] - real[name] for name in ("dra_cosdec_arcsec", "ddec_arcsec")))
    assert (error < listed["sigma_arcsec"]).all()
    assert ("early one" in listed.rows[0]["note"], "early one" in real.rows[0]["note"]) == (True, False)


@pytest.mark.parametrize(
    ("title", "longitude"),
    [
        ("Longitudes are positive west", 76.25),
        ("Longitude: west positive, east negative", 76.25),
        ("lon + to the west", 76.25),
        ("Longitudes are in degrees west of Greenwich", 76.25),
        ("East longitudes are negative", 76.25),
        ("Longitude east positive west negative", -76.25),
        ("Longitude: positive east, negative west", -76.25),
        ("West longitudes are negative", -76.25),
        ("The longitude of the north-west pier", -76.25),
    ],
)
def test_a_title_says_which_way_longitude_is_counted(correct, title, longitude):
    for text in (f"name,lat,lon,height\nHome,39.5,{longitude},45", f"4171 XX 39.5 {longitude} 45"):
        assert is_home(read_stations(Source(f"# {title}\n{text}".encode(), "list"))[0][0])
    want = correct(f"time,ra,dec\n{ROW}", "--satellite=pageos", "--station=39.5,-76.25,45")
    for name, value in (("lon", longitude), ("east_lon", -76.25)):
        got = correct(f"# {title}\ntime,ra,dec,lat,{name},height\n{ROW},39.5,{value},45")
        assert got["elevation_deg"] == pytest.approx(want["elevation_deg"], abs=1e-6)
