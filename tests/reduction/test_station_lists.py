"""Lists of stations as people save them. The places are invented."""

import pytest

from phasegui import InputError
from phasegui.core.station import Station
from phasegui.files.source import Source
from phasegui.reduction.station_lists import read_stations
from phasegui.text.places import parse_station

ROWS = "Birch Hollow,48.2,11.6,520\nUpper Larchfield,47.35,8.9,1480\n"
OBSERVATORIES = """Code  Long.   cos      sin    Name
S91  11.600000.667830+0.741928Birch Hollow
S92   8.900000.678905+0.732080Upper Larchfield
"""


def read(text):
    return read_stations(Source(text.encode(), "list"))


@pytest.mark.parametrize(
    "text",
    [
        "name,gdlat,gdlon,gdalt\n" + ROWS,
        "Our stations\n\nSite;Breite;Länge;Höhe\n" + ROWS.replace(",", ";").replace(".", ","),
        "station lat lon height\n" + ROWS.replace(",", " "),
        "station lon lat height\nBirch Hollow 11.6 48.2 520\nUpper Larchfield 8.9 47.35 1480",
        "lat lon height name\n48.2 11.6 520 Birch Hollow\n47.35 8.9 1480 Upper Larchfield",
        ROWS.replace(",", " "),
        "9001 AB 48.2 11.6 520 Birch Hollow\n9002 CD 47.35 8.9 1480 Upper Larchfield",
        "9001 Birch Hollow 48.2 11.6 520\n9002 Upper Larchfield 47.35 8.9 1480",
        "code,name,lat,lon,height_km\n1,,48.2,11.6,0.52\n2,Upper Larchfield,47.35,8.9,1.48\n3,,1,2,0",
        ",town,lat,lon,alt\n0,Birch Hollow,48.2,11.6,520\n1,Upper Larchfield,47.35,8.9,1480",
    ],
    ids=range(10),
)
def test_a_station_is_found_by_its_name_of_two_words(text):
    stations, findings = read(text)
    assert parse_station("upper  larchfield", stations) == Station(47.35, 8.9, 1480, "Upper Larchfield")
    assert findings == []


@pytest.mark.parametrize(
    "text", [OBSERVATORIES, f'<html><meta charset="utf-8">\n<h1>Codes</h1>\n<pre>\n{OBSERVATORIES}</pre>\n</html>']
)
def test_an_observatory_is_found_by_its_code_and_by_its_name(text):
    stations, findings = read(text)
    for station in (parse_station("S92", stations), parse_station("Upper Larchfield", stations)):
        assert (station.latitude_deg, station.longitude_deg) == pytest.approx((47.35, 8.9), abs=1e-4)
    assert findings == []


def test_a_name_that_two_stations_share_finds_neither():
    stations, _ = read("code,name,lat,lon,height\n1,Hill,10,20,0\n2,Hill,30,40,0\n3,1,50,60,0")
    assert [station.name for station in stations] == ["1", "2", "3"]


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        (ROWS, "stations-without-header", "no header"),
        ("name,phi,lambda,h\n" + ROWS, "station-columns-unknown", '"phi", "lambda"'),
        ("lat,lon,height\n48.2,11.6,520", "station-columns-unknown", "column of names"),
        ("name,lat,lon\n", "no-stations", "lists no stations"),
        ("name,lat,lon\nHill,148.2,11.6", "no-stations", "line 2: it is left out"),
    ],
)
def test_a_list_that_cannot_be_read_gets_its_cause(text, code, words):
    with pytest.raises(InputError, match=words) as refusal:
        read(text)
    assert refusal.value.code == code


def test_a_bad_line_is_left_out_with_its_cause():
    stations, (finding,) = read("name,lat,lon,height\nHill,north,11.6,0\n" + ROWS)
    assert len(stations) == 2
    assert (finding.code, finding.place) == ("station-left-out", "list, line 2")
    assert '"north"' in finding.message()


def test_heights_that_look_like_km_are_pointed_out():
    _, (finding,) = read("name,gdlat,gdlon,gdalt\nA,48.2,11.6,0.52\nB,47.35,8.9,1.48")
    assert finding.code == "heights-may-be-km"
    assert read("name,lat,lon,alt\nA,52.2,5.6,2.5\nB,52.35,4.9,-1")[1] == []


def test_a_mistyped_name_gets_a_suggestion():
    stations, _ = read("name,lat,lon,height\n" + ROWS)
    with pytest.raises(InputError, match='though "Upper Larchfield" is'):
        parse_station("Uper Larchfield", stations)


LOCATED = (
    "station,x_km,y_km,z_km,latitude_deg,longitude_deg,height_m,shift_east_m,shift_north_m,shift_up_m,"
    "sigma_east_m,sigma_north_m,sigma_up_m,phase_bias_m,clock_offset_s,events,status,note,flags\n"
    "A,4172.1,856.4,4732.0,48.2,11.6,520,0,0,0,0,0,0,0,,12,ok,,\n"
    "B,4278.0,669.9,4669.3,47.35,8.9,1480,3,4,5,1,1,2,0.5,,12,warning,an old orbit,old-orbit\n"
)


def test_the_table_of_located_stations_gives_its_places_and_tells_its_doubts():
    stations, (finding,) = read(LOCATED)
    assert stations == (Station(48.2, 11.6, 520, "A", is_located=True), Station(47.35, 8.9, 1480, "B"))
    assert (finding.code, finding.values["name"]) == ("located-station-doubted", "B")


def test_a_located_place_wins_over_the_plates_own_unless_it_is_doubted(cli, write):
    plate = write(
        "time_utc,ra_deg,dec_deg,range_km,station,latitude_deg,longitude_deg,height_m\n"
        "2024-03-05T21:10:00,98.1,63.98,4499,A,48.203,11.6,520\n"
        "2024-03-05T21:10:00,98.1,63.98,4499,B,47.353,8.9,1480\n"
    )
    run = cli("correct", plate, "--stations", write(LOCATED, "located.csv"), "--radius-m=1", "--model=diffuse")
    assert list(run["station_latitude_deg"]) == [48.2, 47.353]
    assert run.text("status") == ["ok", "warning"]
