"""Excel workbooks (xlsx)."""

import datetime
import io
import re
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import IO, Any

import polars as pl

from phasegui.core.errors import InputError
from phasegui.files import bounds
from phasegui.files.column_types import whole_table
from phasegui.files.output import DECIMALS, Output
from phasegui.files.source import Source
from phasegui.files.table import CHUNK_ROWS, WORKBOOK, Table
from phasegui.files.text_table.heading import find_heading, header_score
from phasegui.files.text_table.reader import text_table

_SHEET_ROWS = 1_048_575
_CELL_CHARACTERS = 32_767
_ABOUT = "About"
_SAVE_AS_CSV = "Save the observations alone, or as CSV."


def fits(source: Source) -> bool:
    return source.start.startswith(b"PK\x03\x04")


def _check_size(name: str, archive: zipfile.ZipFile, packed: int) -> None:
    """Before anything is built in memory: a small file may unpack to a huge one, or name a far-off cell."""
    size = sum(entry.file_size for entry in archive.infolist())
    allowed = min(bounds.WHOLE_FILE_BYTES, max(packed * bounds.EXPANSION_RATIO, 20_000_000))
    bounds.check(size, allowed, f"{name} unpacks to {{}} bytes", _SAVE_AS_CSV)
    for entry in archive.infolist():
        rows = columns = 0
        with archive.open(entry) as part:
            tail = b""
            while block := part.read(1_000_000):
                cells = re.findall(rb"[:<]c\s[^<>]*?\br=[\"']([A-Za-z]+)([0-9]{1,12})[\"'][^<>]*(?<!/)>", tail + block)
                rows = max([rows, *(int(row) for _, row in cells)])
                columns = max([columns, *map(_column_number, {letters for letters, _ in cells})])
                tail = block[-200:]
        bounds.check(columns, bounds.COLUMNS, f"A sheet of {name} reaches column {{}}", _SAVE_AS_CSV)
        bounds.check(rows * columns, bounds.SHEET_CELLS, f"A sheet of {name} spans {{}} cells", _SAVE_AS_CSV)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters[:8].upper())))


def _cell_text(value: Any, timed: bool) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(abs(value.total_seconds()), 60)  # a typed angle is often stored as a duration
        return f"{'-' * (value.days < 0)}{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.date):  # in a column of times, this is a midnight
        return value.isoformat() + ("T00:00:00" if timed else "")
    text = str(value)
    return '"' + text.replace('"', '""') + '"' if re.search(r'["\t\n\r]', text) else text


def _sheet_lines(source: Source, sheet: Any) -> list[str]:
    """The sheet as tab-separated lines, one a row, so that it is read like any text table."""
    timed = {
        i for row in islice(sheet.iter_rows(), 2000) for i, v in enumerate(row) if isinstance(v, datetime.datetime)
    }
    lines = []
    for number, row in enumerate(sheet.iter_rows()):
        if number % 5000 == 0:
            source.progress(number / (sheet.end[0] + 1))
        lines.append("\t".join([_cell_text(value, index in timed) for index, value in enumerate(row)]))
    return lines


def _sheets(source: Source) -> dict[str, list[str]]:
    from python_calamine import CalamineError, CalamineWorkbook

    source.check_fits_in_memory()
    try:
        with source.open() as file:
            archive = zipfile.ZipFile(file)
            if "xl/workbook.xml" not in archive.namelist():
                return {}
            _check_size(source.name, archive, source.size)
            file.seek(0)
            book = CalamineWorkbook.from_filelike(file)
            sheets = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
            return {name: _sheet_lines(source, sheet) for name, sheet in sheets.items() if sheet.end}
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, CalamineError) as error:
        raise InputError(
            f"{source.name} is a damaged workbook ({error}). Save it again from the spreadsheet."
        ) from None


def _table(name: str, lines: list[str]) -> Table | None:
    def blocks() -> Iterator[pl.DataFrame]:
        for start in range(0, len(lines), CHUNK_ROWS):
            text = lines[start : start + CHUNK_ROWS]
            yield pl.DataFrame({"line": range(start + 1, start + 1 + len(text)), "text": text})

    heading = find_heading(lines, ["\t"])
    return text_table(name, WORKBOOK, heading, lines, blocks) if heading else None


def read(source: Source) -> list[Table]:
    sheets = _sheets(source)
    tables = {name: table for name, lines in sheets.items() if (table := _table(source.name, lines))}
    chosen = [name for name, table in tables.items() if header_score(table.header.names) >= 3] or list(tables)[:1]
    if others := [name for name in sheets if name not in (*chosen, _ABOUT)]:
        source.messages.append(f"No table of observations was found in the sheets: {', '.join(others)}.")
    if len(chosen) == 1:
        return [tables[chosen[0]]]
    return [table for name in chosen if (table := _table(f"{source.name} [{name}]", sheets[name]))]


def write(output: Output, file: IO[bytes]) -> None:
    import xlsxwriter

    rows = whole_table(output)
    bounds.check(rows.height, _SHEET_ROWS, "An Excel sheet would need {} rows", "Save as CSV or FITS.")
    longest = max(max(cells.str.len_chars().fill_null(0)) for cells in rows if cells.dtype == pl.String)
    bounds.check(longest, _CELL_CHARACTERS, "An Excel cell would need {} characters", "Save as CSV.")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        packed = io.BytesIO()  # a zip file that fails half way complains again when it is collected
        book = xlsxwriter.Workbook(packed, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        sheet, about = book.add_worksheet("Observations"), book.add_worksheet(_ABOUT)
        bold, degrees = (book.add_format({"bold": True}), book.add_format({"num_format": "0." + "0" * DECIMALS}))
        for index, column in enumerate(output.columns):
            sheet.set_column(
                index, index, max(len(column.name) + 2, 15 if index else 24), degrees if column.unit == "deg" else None
            )
            sheet.write_string(0, index, column.name, bold)
        sheet.freeze_panes(1, 0)
        try:
            for number, row in enumerate(rows.iter_rows(), 1):
                if number % 500 == 0:
                    output.pulse()
                for index, value in enumerate(row):
                    if value is not None:  # write_string never makes a formula or a link
                        (sheet.write_string if isinstance(value, str) else sheet.write_number)(number, index, value)
            about.set_column(0, 1, 24)
            for number, pair in enumerate(output.provenance.items()):
                for index, text in enumerate(pair):
                    about.write_string(number, index, text)
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None
        finally:
            for each in (sheet, about):
                each.row_data_fh.close()
    file.write(packed.getbuffer())
