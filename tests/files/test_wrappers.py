"""Files inside archives and JSON."""

import io
import json
import zipfile

import pytest
from helpers import CASES, CLEAN, DATA


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def test_a_file_from_unix_compress(correct, clean_rows):
    assert correct((DATA / "formats" / "clean.csv.Z").read_bytes()).rows == clean_rows


def test_a_damaged_file_from_unix_compress_is_refused(correct):
    got = correct(b"\x1f\x9d\x90" + b"\xff" * 50)
    assert (got.code, "damaged compressed file" in got.err) == (2, True)


def test_a_zip_of_one_file_may_hold_what_a_desktop_adds(correct, clean_rows):
    members = {"night/": "", "night/plate.csv": CLEAN.read_text(), "__MACOSX/night/._plate.csv": "x", ".DS_Store": "x"}
    assert correct(zipped(members)).rows == clean_rows


def test_a_zip_of_several_files_names_them(correct):
    got = correct(zipped({"a.csv": CLEAN.read_text(), "b.csv": CLEAN.read_text()}))
    assert (got.code, "2 files (a.csv, b.csv)" in got.err) == (2, True)


def test_a_workbook_in_a_zip(cli, correct, tmp_path, clean_rows):
    cli("correct", CLEAN, "--satellite=pageos", "-o", tmp_path / "a.xlsx")
    got = correct(zipped({"a.xlsx": (tmp_path / "a.xlsx").read_bytes()}))
    assert got.text("ra_corrected_deg") == [row["ra_corrected_deg"] for row in clean_rows]


@pytest.mark.parametrize("name", ["horizons-csv.txt", "horizons-text.txt"])
@pytest.mark.parametrize(("line_end", "indent"), [("\n", None), ("\r\n", 2)])
def test_horizons_in_json_reads_like_the_bare_table(correct, name, line_end, indent):
    text = (CASES / name).read_text()
    padding = "a long preamble\n" * 8000  # so that the one line of JSON is longer than any line may be
    answer = json.dumps({"signature": {}, "result": (text + padding).replace("\n", line_end)}, indent=indent)
    bare = correct(text, "--radius-m=1")
    assert bare.rows
    assert correct(answer, "--radius-m=1").rows == bare.rows


def test_horizons_in_json_may_be_copied_with_text_around_it(correct):
    answer = (CASES / "horizons-in-json.json").read_text()
    assert correct(f"```json\n{answer}\n```", "--radius-m=1").text("ra_deg") == ["98.100000000", "156.625000000"]


def test_horizons_in_json_that_is_cut_short_is_refused(correct):
    got = correct((CASES / "horizons-in-json.json").read_text().rstrip()[:-5])
    assert (got.code, "cannot be read as JSON" in got.err) == (2, True)


@pytest.mark.parametrize("name", ["horizons-in-json.json", "horizons-text.txt"])
@pytest.mark.parametrize(("plain", "copied"), [(" ", "\xa0"), ("\n", " \n")])
def test_horizons_copied_from_a_web_page_keeps_its_target(correct, name, plain, copied):
    text = (CASES / name).read_text()
    bare = correct(text, "--radius-m=1")
    assert bare.rows[0]["satellite"]
    assert correct(text.replace(plain, copied), "--radius-m=1").rows == bare.rows


@pytest.mark.parametrize("name", ["alpha5.iod", "uk-range.txt", "rde-negative-mag.txt", "mpc-obscodes.obs"])
@pytest.mark.parametrize("quote", ["> ", ">> ", "> > "])
def test_observers_lines_that_are_quoted_in_mail(correct, name, quote):
    lines = (CASES / name).read_text().splitlines()
    options = ("--radius-m=1", "--range-km=2000")
    bare = correct("\n".join(lines), *options)
    assert bare.rows[0]["ra_corrected_deg"]
    assert correct("\n".join(quote + line for line in lines), *options).rows == bare.rows
