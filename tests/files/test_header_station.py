"""A station that a table's header gives for all its rows."""

import astropy.units as u
import pytest
from astropy.coordinates import EarthLocation
from astropy.table import Table
from helpers import PUBLIC, needs_shared

ROW = {"datetime": ["2020-09-17T21:30:00"], "ra": [280.0], "dec": [30.0]}
FIREBALL_HEADER = {"obs_latitude": 52.5, "obs_longitude": -1.25, "obs_elevation": 80.0, "camera_id": "North"}
PLACE = EarthLocation.from_geodetic(-1.25, 52.5, 80)
OBSGEO_XYZ = {f"OBSGEO-{axis}": km.to_value(u.m) for axis, km in zip("XYZ", PLACE.geocentric, strict=True)}
OBSGEO_BLH = {"OBSGEO-B": 52.5, "OBSGEO-L": -1.25, "OBSGEO-H": 80.0}


@pytest.fixture
def corrected(cli, tmp_path):
    def run(ending, header, *options, columns=ROW):
        path = tmp_path / f"plate.{ending}"
        Table(columns, meta=header, units={"ra": "deg", "dec": "deg"}).write(path, overwrite=True)
        return cli("correct", path, "--radius-m=1", "--range-km=2000", *options)

    return run


@pytest.mark.parametrize(("ending", "header"), [("ecsv", FIREBALL_HEADER), ("fits", OBSGEO_XYZ), ("fits", OBSGEO_BLH)])
def test_it_counts_like_a_given_station(corrected, ending, header):
    given = corrected(ending, {}, "--station=52.5,-1.25,80")
    assert corrected(ending, header)["elevation_deg"] == pytest.approx(given["elevation_deg"], abs=1e-7)


def test_the_rows_own_station_wins(corrected):
    columns = ROW | {"station_lat_deg": [10.0], "station_lon_deg": [20.0]}
    own = corrected("ecsv", {}, columns=columns)
    assert corrected("ecsv", FIREBALL_HEADER, columns=columns)["elevation_deg"] == pytest.approx(own["elevation_deg"])


@needs_shared
def test_the_cameras_of_the_winchcombe_fireball_see_it_where_they_say(cli):
    """The files give azimuth and altitude as well as RA and Dec, and only the right station makes the two agree."""
    paths = sorted((PUBLIC / "events").glob("2021-02-28T*.ecsv"))
    assert len(paths) == 5
    for path in paths:
        got = cli("correct", path, "--radius-m=1", "--range-km=100")
        theirs = Table.read(path)
        assert set(got.text("station")) == {theirs.meta["camera_id"]}
        assert got["elevation_deg"] == pytest.approx(theirs["altitude"], abs=0.01)
