"""Every format that we write, read back by us and by others."""

import errno
import os
import re
import tempfile
import zipfile
from operator import itemgetter
from pathlib import Path

import astropy.units as u
import numpy as np
import openpyxl
import pytest
import xlsxwriter
from astropy.coordinates import SkyCoord
from astropy.io import fits, votable
from astropy.table import QTable, Table
from astropy.time import Time
from helpers import CASES, CLEAN, assert_same_result, numbers
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from phasegui import __version__

TABLES = ["csv", "xlsx", "ecsv", "fits", "vot"]
ROW = st.tuples(
    st.integers(0, 86_399_999_999),
    st.integers(0, 359_999_999),
    st.integers(-90_000_000, 90_000_000),
    st.integers(200, 40000),
    st.sampled_from(["icrs", "date"]),
    st.text('abé東 ,;"\\<&#', max_size=8).map(lambda text: f"x{text}x"),
)


@pytest.mark.parametrize("ending", [*TABLES, "tdm"])
@settings(max_examples=8, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(ROW, min_size=1, max_size=6))
def test_round_trip(cli, ending, rows):
    lines = [
        f'{np.datetime64("1968-01-01") + np.timedelta64(t, "us")},{a / 1e6},{d / 1e6},{r},{f},"'
        + text.replace('"', '""')
        + '"'
        for t, a, d, r, f, text in rows
    ]
    with tempfile.TemporaryDirectory() as folder:
        plate, saved = Path(folder, "plate.csv"), Path(folder, f"out.{ending}")
        plate.write_text("\n".join(["time_utc,ra_deg,dec_deg,range_km,frame,remark", *lines]), encoding="utf-8")
        first = cli("correct", plate, "--satellite=pageos")
        assert cli("correct", plate, "--satellite=pageos", "-o", saved).code == 0
        again = cli("correct", saved)
    if ending == "tdm":
        kept = itemgetter("time_utc", "frame", "ra_corrected_deg", "dec_corrected_deg")
        assert sorted(map(kept, again.rows)) == sorted(map(kept, first.rows))
        assert not again["offset_m"].any()
    else:
        assert again.out == first.out
        assert again.text("remark") == [row[-1] for row in rows]


@pytest.mark.parametrize("ending", TABLES)
def test_errors_estimates_and_stations_survive_reading_back(cli, write, tmp_path, ending):
    plate = write("time,ra,dec,id,mag\n1967-03-14 02:10,155,1,007,5.5\n1967-03-14 02:11,abc,1,008,")
    options = ("--satellite=pageos", "--station=39,-77,50")
    first = cli("correct", plate, *options)
    cli("correct", plate, *options, "-o", tmp_path / f"out.{ending}")
    again = cli("correct", tmp_path / f"out.{ending}")
    assert_same_result(again.rows, first.rows)
    for name in ("status", "range_source", "id", "mag", "station"):
        assert again.text(name) == first.text(name)
    assert list(again.rows[0]) == list(first.rows[0])


def test_a_tdm_is_not_corrected_again_even_through_a_csv(cli, tmp_path, clean_rows):
    cli("correct", CLEAN, "--satellite=pageos", "-o", tmp_path / "a.tdm")
    assert "COMMENT phase-corrected" in (tmp_path / "a.tdm").read_text()
    cli("correct", tmp_path / "a.tdm", "--model=diffuse", "-o", tmp_path / "b.csv")
    got = cli("correct", tmp_path / "b.csv", "--satellite=echo1", "--model=lambert")
    assert got.text("ra_corrected_deg") == [row["ra_corrected_deg"] for row in clean_rows]


def test_fk4_goes_into_a_tdm_as_icrs(cli, tmp_path):
    want = cli("correct", CLEAN, "--satellite=pageos", "--frame=fk4")
    cli("correct", CLEAN, "--satellite=pageos", "--frame=fk4", "-o", tmp_path / "a.tdm")
    place = SkyCoord(
        want["ra_corrected_deg"], want["dec_corrected_deg"], unit="deg", frame="fk4", obstime="J1967.2"
    ).icrs
    np.testing.assert_allclose(cli("correct", tmp_path / "a.tdm")["ra_deg"], place.ra.deg, rtol=0, atol=1e-7)


@pytest.mark.parametrize(("ending", "kind"), [("ecsv", "ascii.ecsv"), ("fits", "fits"), ("vot", "votable")])
def test_astropy_finds_units_version_and_settings(cli, tmp_path, clean_rows, ending, kind):
    path = tmp_path / f"out.{ending}"
    cli("correct", CLEAN, "--satellite=pageos", "-o", path)
    table = Table.read(path, format=kind)
    if kind == "fits":
        with fits.open(path) as parts:
            parts.verify("exception")
    assert [table[name].unit for name in ("ra_deg", "range_km", "ddec_arcsec")] == [u.deg, u.km, u.arcsec]
    assert list(table["ra_corrected_deg"]) == list(numbers(clean_rows, "ra_corrected_deg"))
    assert f"phasegui {__version__}".encode() in path.read_bytes()
    assert b"satellite=pageos" in path.read_bytes()


@pytest.mark.parametrize(
    ("kind", "native"),
    [("fits", False), ("votable", False), ("ascii.ecsv", False), ("ascii.ecsv", True), ("fits", True)],
)
def test_units_of_tables_by_others_are_honoured(cli, tmp_path, clean_rows, kind, native):
    ra, dec, km = (numbers(clean_rows, name) for name in ("ra_deg", "dec_deg", "range_km"))
    times = [row["time_utc"] for row in clean_rows]
    columns = {
        "DATE_OBS": times,
        "RA": (ra * u.deg).to("rad"),
        "DEC": (dec * u.deg).to("arcsec"),
        "DIST": (km * u.km).to("cm"),
    }
    if native:
        columns = {
            "time": Time(times, precision=9).tai,
            "place": SkyCoord(ra, dec, unit="deg"),
            "range": (km * u.km).to("m"),
        }
    QTable(columns).write(tmp_path / "table", format=kind)
    got = cli("correct", tmp_path / "table", "--satellite=pageos")
    assert_same_result(
        [row | {"time_utc": row["time_utc"][:22]} for row in got.rows],
        [row | {"time_utc": row["time_utc"][:22]} for row in clean_rows],
    )


def test_formulas_stay_text(cli, write, tmp_path):
    texts = ["=1+1", "@SUM(A1)", "-2+cmd", "+A1", "-1.5", "-01:30:30", "-1e-3"]
    plate = write("time,ra,dec,range_km,=x\n" + "\n".join(f"1967-03-14 02:10,155,1,4000,{text}" for text in texts))
    assert cli("correct", plate, "--satellite=pageos").text("'=x") == ["'" + text for text in texts[:4]] + texts[4:]
    cli("correct", plate, "--satellite=pageos", "-o", tmp_path / "out.xlsx")
    columns = openpyxl.load_workbook(tmp_path / "out.xlsx").active.columns
    column = next(cells for cells in columns if cells[0].value == "=x")
    assert [(cell.value, cell.data_type) for cell in column] == [(text, "s") for text in ["=x", *texts]]


def test_an_input_column_with_one_of_our_names_is_kept(correct):
    got = correct("time,ra,dec,range_km,note,phase_angle_deg\n1967-03-14 02:10,155,1,4000,hazy,12")
    assert (got.text("note_input"), got.text("phase_angle_deg_input")) == (["hazy"], ["12"])


@pytest.mark.parametrize("ending", [*TABLES, "tdm"])
def test_a_full_disk_leaves_the_old_file(cli, write, tmp_path, monkeypatch, ending):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    old = write("old", f"out.{ending}")
    monkeypatch.setattr(os, "fsync", full)
    got = cli("correct", CLEAN, "--satellite=pageos", "-o", old)
    assert (got.code, old.read_text(), list(tmp_path.iterdir())) == (2, "old", [old])
    assert "No space left" in got.err


def test_workbooks_that_would_swell_are_refused(cli, tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["ALN1000000"] = 1
    book.save(tmp_path / "far.xlsx")
    assert "reaches column 1,002" in cli("correct", tmp_path / "far.xlsx").err
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 30_000_000)
    assert "unpacks to 30,000,000 bytes" in cli("correct", tmp_path / "big.xlsx").err


def test_every_sheet_of_observations_is_read(cli, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the night"])
    for name in ("first", "second"):
        sheet = book.create_sheet(name)
        for line in CLEAN.read_text().splitlines():
            sheet.append(line.split(","))
    book.save(tmp_path / "a.xlsx")
    got = cli("correct", tmp_path / "a.xlsx", "--satellite=pageos")
    assert [source.rpartition(" ")[2] for source in got.text("source")] == ["[first]"] * 4 + ["[second]"] * 4


@pytest.mark.parametrize(
    ("inside", "words"),
    [
        ('<DATA><BINARY><STREAM href="file:rows.bin"/></BINARY></DATA>', "we fetch nothing"),
        ('<FIELD name="x" datatype="double" arraysize="99999x99999"/>', "claims a size"),
    ],
)
def test_a_votable_may_not_point_elsewhere_or_claim_a_huge_size(correct, inside, words):
    assert words in correct(f"<VOTABLE><RESOURCE><TABLE>{inside}</TABLE></RESOURCE></VOTABLE>").err


@pytest.mark.parametrize("ending", TABLES)
def test_passed_on_text_comes_back_as_it_was_spelled(cli, write, tmp_path, ending):
    columns = {
        "plate": ["12.1", "12.10"],
        "mag": ["12.0", "5.5"],
        "id": ["1e3", "2"],
        "remark": ["a\n\n#b\u2028c", "<é&>"],
    }
    rows = ["1967-03-14 02:10,155,1,4000," + ",".join(f'"{each[i]}"' for each in columns.values()) for i in (0, 1)]
    path = tmp_path / f"out.{ending}"
    cli(
        "correct",
        write("\n".join(["time,ra,dec,range_km," + ",".join(columns), *rows])),
        "--satellite=pageos",
        "-o",
        path,
    )
    assert {name: cli("correct", path).text(name) for name in columns} == columns
    if ending in ("ecsv", "vot"):
        assert {name: list(map(str, Table.read(path)[name])) for name in columns} == columns


def test_a_tdm_is_ascii_and_in_order_and_loses_nothing(cli, tmp_path):
    cli("correct", CASES / "tdm-out.csv", "-o", tmp_path / "out.tdm")
    text = (tmp_path / "out.tdm").read_bytes().decode("ascii")
    segments = [re.findall(r"ANGLE_1 = (\S+) (\S+)", segment) for segment in text.split("META_START")[1:]]
    assert all([time for time, _ in each] == sorted({time for time, _ in each}) for each in segments)
    assert all(float(angle) < 360 for each in segments for _, angle in each)
    assert (sum(map(len, segments)), text.count("COMMENT left out"), "= Zurich" in text) == (5, 1, True)


@pytest.mark.parametrize(("frame", "system"), [("icrs", "ICRS"), ("fk4", "eq_FK4")])
def test_a_votable_is_valid_and_points_at_the_corrected_pair(cli, tmp_path, frame, system):
    cli("correct", CLEAN, "--satellite=pageos", "--station=39,-77,0", f"--frame={frame}", "-o", tmp_path / "out.vot")
    document = votable.parse(tmp_path / "out.vot", verify="exception")
    fields = {field.ucd: field for field in document.get_first_table().fields}
    for axis in ("ra", "dec"):
        field = fields[f"pos.eq.{axis};meta.main"]
        assert (field.name, document.get_coosys_by_id(field.ref).system) == (f"{axis}_corrected_deg", system)
    assert document.get_timesys_by_id(fields["time.epoch;meta.main"].ref).timescale == "UTC"


def test_a_stray_cell_is_listed_and_the_row_is_read(cli):
    got = cli("correct", CASES / "stray-far-cell.xlsx", "--satellite=pageos", "--list-skipped")
    assert (got.text("status"), "line 999000 skipped" in got.err) == (["ok"], True)


def test_an_unreadable_radius_does_not_become_the_catalogues_on_reading_back(correct):
    first = correct("time,ra,dec,range_km,satellite,radius_m\n1967-03-14 02:10,155,1,4000,PAGEOS,1x5", "--frame=icrs")
    assert correct(first.out, "--frame=icrs").text("status") == ["error"]


@pytest.mark.parametrize("library", ["openpyxl", "xlsxwriter"])
def test_a_formula_that_was_never_worked_out_is_no_value(cli, tmp_path, library):
    rows = [["mjd", "ra_deg", "dec_deg"], [60384.5, 229, 1], [60384.5, "=B2+1", 1], ["=A2", "=B2", "=C2"]]
    if library == "openpyxl":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(tmp_path / "a.xlsx")
    else:
        with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            sheet.write_formula("C2", "=2-1", value=1)
    got = cli("correct", tmp_path / "a.xlsx", "--satellite=Ajisai", "--range-km=2000")
    assert got.text("status") == ["ok", "error", "error"]
    assert "save the workbook" in got.text("note")[1]
