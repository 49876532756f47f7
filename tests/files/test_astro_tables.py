"""Tables that state their own frames, scales, origins and units come back right or as an error, never wrong."""

import random

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import FK4, FK5, AltAz, EarthLocation, SkyCoord
from astropy.io import fits, votable
from astropy.table import MaskedColumn, QTable, Table
from astropy.time import Time

SPHERE = ("--radius-m=1", "--model=diffuse")
pytestmark = pytest.mark.filterwarnings("ignore")


class Sample:
    """Three observations, and random ways to state them."""

    def __init__(self, seed):
        pick = self.pick = random.Random(seed)
        self.time = Time(pick.uniform(38000, 60000), format="mjd") + np.arange(3) * 20 * u.s
        self.icrs = SkyCoord(pick.uniform(30, 350) + np.arange(3), pick.uniform(-80, 80) + np.arange(3), unit="deg")
        self.km = pick.uniform(500, 40000) + np.arange(3)
        self.scale = pick.choice(["utc", "tt", "tai", "tdb", "tcg", "tcb"])
        self.system, self.year = pick.choice(
            [("ICRS", None), ("FK4", 1950), ("FK4", 1900), ("FK5", 2000), ("FK5", 1975)]
        )
        frames = {
            "ICRS": "icrs",
            "FK4": FK4(equinox=f"B{self.year or 1950}", obstime=self.time[0]),
            "FK5": FK5(equinox=f"J{self.year or 2000}"),
        }
        self.place = self.icrs.transform_to(frames[self.system])
        self.masked = pick.choice(["time", "ra", "dec", "range", None])

    def column(self, name, quantity, units):
        return MaskedColumn(quantity.to(self.pick.choice(units)), mask=[False, name == self.masked, False])

    def counted(self):
        """An origin as an MJD, and the times since then."""
        clock = getattr(self.time, self.scale)
        origin = int(clock.mjd[0]) - (0 if self.scale == "utc" else self.pick.randrange(3000))
        return origin, ((clock.jd1 - 2400000.5 - origin) + clock.jd2) * u.day

    def plain(self, elapsed):
        angles, lengths = ["deg", "rad", "arcsec", "mas", "arcmin"], ["km", "m", "AU", "cm", "Mm", "mm", "pc"]
        columns = {
            "time": self.column("time", elapsed, ["d", "s", "h"]),
            "ra": self.column("ra", self.place.ra, angles),
            "dec": self.column("dec", self.place.dec, angles),
            "range": self.column("range", self.km * u.km, lengths),
            "star_ra": [1.0, 2, 3] * u.deg,
            "star_dec": [1.0, 2, 3] * u.deg,
            "reduced": [60000.0] * 3 * u.day,
        }
        return Table({name: columns[name] for name in self.pick.sample(list(columns), len(columns))})


def with_objects(sample, path, kind):
    time = getattr(sample.time, sample.scale).copy()
    time.format, time.precision = sample.pick.choice(["isot", "mjd", "jd", "yday"]), 6
    if sample.masked == "time":
        time[1] = np.ma.masked
    elif sample.masked != "range":
        sample.masked = None
    place = sample.pick.choice([sample.place, sample.icrs.galactic, sample.icrs.barycentricmeanecliptic])
    columns = {
        "time": time,
        "coord": place,
        "range": sample.column("range", sample.km * u.km, ["km", "m", "AU"]),
        "reduced": Time(["2024-01-01"] * 3, scale="tai"),
        "guide_star": SkyCoord([1, 2, 3], [4, 5, 6], unit="deg", frame="fk4", equinox="B1875"),
    }
    sample.pick.choice([Table, QTable])({name: columns[name] for name in sample.pick.sample(list(columns), 5)}).write(
        path, format=kind
    )


def with_keywords(sample, path, _):
    origin, elapsed = sample.counted()
    table, pick = sample.plain(elapsed), sample.pick
    part, primary = fits.table_to_hdu(table), fits.PrimaryHDU()
    number = {name: index for index, name in enumerate(table.colnames, 1)}
    level = pick.choice([part.header, primary.header])
    level.update(pick.choice([
        {"MJDREF": origin}, {"MJDREFI": origin - 1, "MJDREFF": 0.5, "TIMEZERO": 43200.0}, {"JDREF": origin + 2400000.5},
        {"JDREFI": origin + 2400000, "JDREFF": 0.5}, {"DATEREF": Time(origin, format="mjd", scale="tt").isot[:10]},
    ]))  # fmt: skip
    if pick.random() < 0.5:
        level.update({"TIMESYS": sample.scale.upper(), pick.choice(["RADESYS", "RADECSYS"]): sample.system})
        level.update({pick.choice(["EQUINOX", "EPOCH"]): sample.year} if sample.year else {})
        part.header.update({f"RADE{number['star_ra']}": "FK4", f"TCTYP{number['reduced']}": "GPS"})
    else:
        level.update(TIMESYS="GPS", RADESYS="FK4", EQUINOX=1875)
        part.header[f"TCTYP{number['time']}"] = sample.scale.upper()
        for name in ("ra", "dec"):
            part.header.update(
                {f"RADE{number[name]}": sample.system} | ({f"EQUI{number[name]}": sample.year} if sample.year else {})
            )
    fits.HDUList([primary, part]).writeto(path)


def with_references(sample, path, _):
    origin, elapsed = sample.counted()
    document, tree = votable.from_table(sample.plain(elapsed)), votable.tree
    own = (
        {"system": "ICRS"}
        if not sample.year
        else {"system": f"eq_{sample.system}", "equinox": f"{'BJ'[sample.system == 'FK5']}{sample.year}"}
    )
    systems = [tree.CooSys(ID="own", **own), tree.CooSys(ID="decoy", system="eq_FK4", equinox="B1875")]
    document.resources[0].coordinate_systems.extend(sample.pick.sample(systems, 2))
    for name, scale, start in sample.pick.sample(
        [("clock", sample.scale.upper(), origin + 2400000.5), ("other", "GPS", "MJD-origin")], 2
    ):
        document.resources[0].time_systems.append(
            tree.TimeSys(
                ID=name,
                timeorigin=start,
                timescale=scale,
                refposition="TOPOCENTER",
                config={"version_1_4_or_later": True},
            )
        )
    refs = {"ra": "own", "dec": "own", "time": "clock", "star_ra": "decoy", "star_dec": "decoy", "reduced": "other"}
    for field in document.get_first_table().fields:
        field.ref = refs.get(field.name)
    document.to_xml(str(path), tabledata_format=sample.pick.choice(["tabledata", "binary2"]))


def with_metadata(sample, path, kind):
    origin, elapsed = sample.counted()
    table = sample.plain(elapsed)
    stated = {"MJDREF": origin, "TIMESYS": sample.scale.upper(), "RADESYS": sample.system} | (
        {"EQUINOX": sample.year} if sample.year else {}
    )
    table.meta = (
        stated if kind == "ascii.ecsv" else {"keywords": {key: {"value": value} for key, value in stated.items()}}
    )
    table.write(path, format=kind)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(
    ("writer", "kind"),
    [
        (with_objects, "ascii.ecsv"),
        (with_objects, "fits"),
        (with_keywords, ""),
        (with_references, ""),
        (with_metadata, "ascii.ecsv"),
        (with_metadata, "ascii.ipac"),
    ],
)
def test_a_random_table_comes_back_right(cli, tmp_path, writer, kind, seed):
    sample = Sample(f"{writer.__name__}{kind}{seed}")
    writer(sample, tmp_path / "table", kind)
    got = cli("correct", tmp_path / "table", *SPHERE)
    assert [status == "error" for status in got.text("status")] == [False, bool(sample.masked), False], got.err
    for index in (0, 2):
        row = got.rows[index]
        frame = FK4(obstime=sample.time[0]) if row["frame"] == "fk4" else row["frame"]
        place = SkyCoord(float(row["ra_deg"]), float(row["dec_deg"]), unit="deg", frame=frame)
        assert place.icrs.separation(sample.icrs[index]).arcsec < 0.05  # FK5 is taken as ICRS, which is 0.03″ away
        assert abs((Time(row["time_utc"]) - sample.time[index]).sec) < 2e-4
        assert float(row["range_km"]) == pytest.approx(sample.km[index], rel=1e-9)


def fits_file(path, columns=(), primary=None, kind=fits.BinTableHDU, **header):
    usual = {
        "TIME": ("D", "d", [58000.5]),
        "RA": ("D", "deg", [200]),
        "DEC": ("D", "deg", [30]),
        "RANGE": ("D", "km", [1800]),
    }
    described = [
        fits.Column(name, form, unit, array=np.array(values))
        for name, (form, unit, values) in (usual | dict(columns)).items()
    ]
    part = kind.from_columns(described)
    part.header.update(header)
    fits.HDUList([fits.PrimaryHDU(header=fits.Header(primary or {})), part]).writeto(path / "a.fits")
    return path / "a.fits"


@pytest.mark.parametrize(
    ("options", "name", "want"),
    [
        ({"EQUINOX": 1950}, "frame", "fk4"),
        ({"EQUINOX": "B1950"}, "frame", "fk4"),
        ({"RADESYS": "GAPPT"}, "frame", "date"),
        ({"EQUINOX": 1950, "primary": {"RADESYS": "ICRS"}}, "frame", "fk4"),
        ({"RADESYS": "FK4", "primary": {"RADESYS": "FK5", "EQUINOX": 2000}}, "frame", "fk4"),
        ({"INHERIT": False, "primary": {"RADESYS": "FK4"}}, "frame", "icrs"),
        ({"TIMESYS": "TT(TAI)"}, "time_utc", "2017-09-04T11:58:50.816"),
        ({"TIMESYS": "ET"}, "time_utc", "2017-09-04T11:58:50.816"),
        ({"MJDREF": 50000, "columns": {"TIME": ("D", "d", [8000.5])}}, "time_utc", "2017-09-04T12:00:00.000"),
        (
            {"MJDREF": 58000, "TIMEUNIT": "h", "TIMEOFFS": 1, "columns": {"TIME": ("D", None, [2])}},
            "time_utc",
            "2017-09-04T03:00:00.000",
        ),
        (
            {"MJDREF": 58000, "TCRVL1": 60, "TCDLT1": 2, "columns": {"TIME": ("J", "s", [5])}},
            "time_utc",
            "2017-09-04T00:01:10.000",
        ),
        ({"MJDREF": 57753, "columns": {"TIME": ("D", "s", [86411])}}, "time_utc", "2017-01-01T00:00:10.000"),
        ({"OBSGEO-B": 52.0, "OBSGEO-L": 6.0, "OBSGEO-H": 10.0}, "station_latitude_deg", "52.0"),
    ],
)
def test_fits_keywords(cli, tmp_path, options, name, want):
    assert cli("correct", fits_file(tmp_path, **options), *SPHERE).text(name) == [want]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"RADESYS": "GALACTIC"}, "GALACTIC"),
        ({"RADESYS": "FK4-NO-E"}, "FK4-NO-E"),
        ({"RADESYS": "ICRS", "EQUINOX": 1950}, "1950"),
        ({"EQUINOX": "soon"}, "soon"),
        ({"TIMESYS": "LOCAL"}, "LOCAL"),
        ({"TREFPOS": "BARYCENTER"}, "BARYCENTER"),
        ({"TRPOS1": "HELIOCENTER"}, "HELIOCENTER"),
        ({"TCTYP2": "GLON-TAN"}, "GLON"),
        ({"MJDREF": "noon"}, "origin"),
        ({"TIMEDEL": 2, "TIMEPIXR": 0}, "TIMEPIXR"),
        ({"columns": {"TIME": ("E", "d", [58000.5])}}, "single-precision"),
        ({"columns": {"RANGE": ("D", "s", [1800])}}, "not understood"),
        ({"kind": fits.TableHDU, "columns": {"DEC": ("F6.1", "deg", [-99.0])}, "TNULL3": "-99.0"}, "Dec is missing"),
    ],
)
def test_what_is_stated_and_not_understood_is_never_ok(cli, tmp_path, options, words):
    got = cli("correct", fits_file(tmp_path, **options), *SPHERE)
    assert "ok" not in got.text("status")
    assert words in got.err + got.out


def vot(fields, cells, systems=""):
    row = "".join(f"<TD>{cell}</TD>" for cell in cells)
    return (
        "<VOTABLE "
        f'version="1.4"><RESOURCE>{systems}<TABLE>{fields}<DATA><TABLEDATA><TR>{row}</TR></TABLEDATA></DATA></TABLE></RESOURCE></VOTABLE>'
    )


def test_a_votable_by_ucds_and_groups_with_fields_that_are_too_small(correct):
    fields = """<GROUP ref="old"><FIELDref ref="x"/><FIELDref ref="y"/></GROUP><PARAM name="range"
    unit="m" datatype="int" value="1800000"/>
    <FIELD name="shutter" ucd="time.epoch" datatype="char" arraysize="16"/>
    <FIELD ID="x" name="x" ucd="pos.eq.ra;meta.main" unit="deg" datatype="float"/>
    <FIELD ID="y" name="y" ucd="pos.eq.dec;meta.main" unit="deg" datatype="float"/>"""
    systems = '<COOSYS ID="new" system="ICRS"/><COOSYS ID="old" system="eq_FK4"/>'
    (row,) = correct(vot(fields, ["1966-05-05T22:00:41.5", "200.123456789", "30"], systems), *SPHERE).rows
    assert [row[name] for name in ("time_utc", "ra_deg", "frame", "range_km")] == [
        "1966-05-05T22:00:41.500",
        "200.123456789",
        "fk4",
        "1800.0",
    ]


def test_refraction_in_an_altaz_is_removed(cli, tmp_path):
    time, site = Time(["2020-01-01T20:00:00"]), EarthLocation(lat=47, lon=7, height=900)
    seen = SkyCoord(
        [200],
        [45],
        unit="deg",
        frame=AltAz(obstime=time, location=site, pressure=1010 * u.hPa, temperature=10 * u.deg_C),
    )
    Table({"coord": seen}).write(tmp_path / "a.ecsv")
    got = cli("correct", tmp_path / "a.ecsv", "--range-km=2000", *SPHERE)
    assert (45 - got["elevation_deg"][0]) * 3600 == pytest.approx(57, abs=2)


def test_two_unnamed_directions_are_asked_about(cli, tmp_path):
    place = SkyCoord([100], [30], unit="deg")
    Table({"time": Time(["2020-01-01"]), "first": place, "second": place.fk4}).write(tmp_path / "a.ecsv")
    assert cli("correct", tmp_path / "a.ecsv", "--range-km=2000", *SPHERE).code == 2
    chosen = cli(
        "correct", tmp_path / "a.ecsv", "--range-km=2000", "--column=ra=second.ra", "--column=dec=second.dec", *SPHERE
    )
    assert chosen.text("frame") == ["fk4"]


def one_row():
    return Table(
        {"time": ["2020-09-17T21:31:09.184"], "ra": [150.0] * u.deg, "dec": [1.0] * u.deg, "range": [2e3] * u.km}
    )


def is_fk4_and_tt(got):
    return [(row["frame"], row["time_utc"], row["status"]) for row in got.rows] == [
        ("fk4", "2020-09-17T21:30:00.000", "ok")
    ]


def test_comments_in_fits_count_where_no_keyword_does(cli, tmp_path):
    table = one_row()
    table.meta["comments"] = ["Equinox: B1950", "Time scale: TT"]
    table.write(tmp_path / "a.fits")
    assert is_fk4_and_tt(cli("correct", tmp_path / "a.fits", *SPHERE))
    table.meta["RADESYS"] = "ICRS"
    table.write(tmp_path / "b.fits")
    assert cli("correct", tmp_path / "b.fits", *SPHERE).text("frame") == ["icrs"]


@pytest.mark.parametrize("kind", ["fits", "ecsv", "votable"])
def test_the_descriptions_of_columns_count(cli, tmp_path, kind):
    table = one_row()
    for name, text in (("ra", "RA (B1950)"), ("dec", "Dec (B1950)"), ("time", "Mid-exposure, TT")):
        table[name].description = text
    table.write(tmp_path / "a", format=kind.replace("ecsv", "ascii.ecsv"))
    assert is_fk4_and_tt(cli("correct", tmp_path / "a", *SPHERE))


def test_a_votables_infos_and_description_count(cli, tmp_path):
    document = votable.from_table(one_row())
    document.resources[0].description = "Plates of 2020.\nTime scale: TT"
    document.infos.append(votable.tree.Info(name="equinox", value="B1950"))
    document.to_xml(str(tmp_path / "a.vot"))
    assert is_fk4_and_tt(cli("correct", tmp_path / "a.vot", *SPHERE))


def test_a_timesys_in_years_counts_julian_years(cli, tmp_path):
    table = one_row()
    table["time"] = [Time("2020-09-17T21:30:00").tt.jyear] * u.yr
    document = votable.from_table(table)
    document.resources[0].time_systems.append(
        votable.tree.TimeSys("t", timescale="TT", refposition="TOPOCENTER", config={"version_1_4_or_later": True})
    )
    document.to_xml(str(path := tmp_path / "a.vot"))
    path.write_text(path.read_text().replace('name="time"', 'name="time" ref="t"'))
    assert cli("correct", path, *SPHERE).text("time_utc") == ["2020-09-17T21:30:00.000"]


@pytest.mark.parametrize("kind", ["ecsv", "ipac", "mrt"])
def test_a_note_gives_the_line_of_the_file(cli, tmp_path, kind):
    table = one_row()[[0, 0, 0]]
    table["dec"][1] = 95
    table.write(path := tmp_path / "a", format=f"ascii.{kind}")
    line = len(path.read_text().splitlines()) - 1
    assert cli("correct", path, *SPHERE).text("note")[1].startswith(f"line {line}")
