"""What survives each format that we write, and what is said about the rest."""

import polars as pl
import pytest

from phasegui import InputError
from phasegui.files.formats import write_output
from phasegui.files.output import Column, Output
from phasegui.files.workbook import writer as workbook_writer

TABLES = ["csv", "xlsx", "ecsv", "fits", "vot"]
IOD_SOUND_AND_DOUBTED = """\
16908 86 061A   4171 G 20200917213005250 17 25 1830750+303075 37 S
16908 86 061A   4171 C 20200917213015250 17 25 1831750+303075 37 S
"""
OPTIONS = ("--range-km=2000", "--model=diffuse")


@pytest.mark.parametrize("ending", [*TABLES, "tdm"])
def test_a_readers_doubt_comes_back(cli, write, tmp_path, ending):
    saved = tmp_path / f"out.{ending}"
    cli("correct", write(IOD_SOUND_AND_DOUBTED), *OPTIONS, "-o", saved)
    again = cli("correct", saved)
    assert ["nothing was observed" in note for note in again.text("note")] == [False, True]
    assert ["position-not-observed" in flags.split() for flags in again.text("flags")] == [False, True]


@pytest.mark.parametrize("ending", [*TABLES, "tdm"])
def test_a_name_is_not_cut_at_a_line_break(cli, write, tmp_path, ending):
    saved = tmp_path / f"out.{ending}"
    plate = write('time,ra_deg,dec_deg,range_km,satellite\n1967-03-14 02:10,155,1,2000,"Echo\n2"')
    cli("correct", plate, "-o", saved)
    assert [name.split() for name in cli("correct", saved).text("satellite")] == [["Echo", "2"]]


def test_a_tdm_says_what_it_drops(cli, write, tmp_path):
    plate = write(IOD_SOUND_AND_DOUBTED + "16908 86 061A   4171 G 20201317213015250 17 25 1831750+303075 37 S")
    said = cli("correct", plate, *OPTIONS, "-o", tmp_path / "out.tdm").err
    for words in ("sigmas", "computed ranges", "behaviour", "position-not-observed", "comments in the TDM: 1"):
        assert words in said


def endless_output(expected_rows, chunks_taken):
    def chunks():
        while True:
            chunks_taken.append(1)
            yield pl.DataFrame({"name": ["a"] * 4})

    return Output([Column("name", "", True)], chunks(), {}, expected_rows=expected_rows)


@pytest.mark.parametrize(
    ("ending", "rows", "words"),
    [("xlsx", 1_048_576, "Excel"), ("fits", 10_000_001, "memory"), ("csv", 10**15, "disk")],
)
def test_a_table_that_cannot_be_written_is_refused_before_any_work(tmp_path, ending, rows, words):
    chunks_taken = []
    with pytest.raises(InputError, match=words):
        write_output(endless_output(rows, chunks_taken), tmp_path / f"out.{ending}")
    assert (chunks_taken, list(tmp_path.iterdir())) == ([], [])


def test_work_of_unknown_size_stops_at_excels_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook_writer, "_SHEET_ROWS", 10)
    chunks_taken = []
    with pytest.raises(InputError, match="Excel"):
        write_output(endless_output(0, chunks_taken), tmp_path / "out.xlsx")
    assert len(chunks_taken) == 3
