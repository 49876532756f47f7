"""A workbook's sheets as numbered lines of tab-separated text, so that each is read like any text table."""

import datetime
import re
import zipfile
import zlib
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.findings.files import DAMAGED_WORKBOOK, WORKBOOK_TOO_LARGE
from phasegui.files import bounds
from phasegui.files.source import NO_LINES, Source
from phasegui.files.workbook.blocks import copy_in_blocks
from phasegui.files.workbook.package import WORKBOOK_PART, read_package

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_ALWAYS_UNPACKED_BYTES = 20_000_000
_ROWS_SEARCHED_FOR_TIMES = 2000


@dataclass(frozen=True)
class Sheet:
    """One sheet as text. A line's number is its row's."""

    name: str
    is_hidden: bool
    lines: pl.DataFrame


class Workbook(NamedTuple):
    """The sheets that hold anything, and the year from which a bare number counts as a date."""

    sheets: list[Sheet]
    dates_from_1904: bool = False


def _sexagesimal(duration: datetime.timedelta) -> str:
    sign = "-" if duration.days < 0 else ""
    minutes, seconds = divmod(abs(duration.total_seconds()), 60)
    return f"{sign}{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"


def _cell_text(value: object, is_among_times: bool) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime.timedelta):  # a spreadsheet takes a typed angle for a duration
        return _sexagesimal(value)
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.date):  # among times, this is a midnight
        return value.isoformat() + ("T00:00:00" if is_among_times else "")
    text = str(value)
    return '"' + text.replace('"', '""') + '"' if re.search(r'["\t\n\r]', text) else text


def _lines(block: "CalamineSheet", time_columns: set[int]) -> pl.DataFrame:
    """`time_columns` are those in which the sheet has had a date with a time. This block's are added to them."""
    if not block.start:
        return NO_LINES
    top, left = block.start
    rows = block.to_python()
    for row in rows[:_ROWS_SEARCHED_FOR_TIMES]:
        time_columns.update(column for column, value in enumerate(row, left) if isinstance(value, datetime.datetime))
    texts = [
        "\t" * left + "\t".join([_cell_text(value, column in time_columns) for column, value in enumerate(row, left)])
        for row in rows
    ]
    return pl.DataFrame({"line": range(top + 1, top + 1 + len(rows)), "text": texts}, NO_LINES.schema)


def _check_unpacked_size(source: Source, archive: zipfile.ZipFile) -> None:
    allowed = min(bounds.WHOLE_FILE_BYTES, max(source.size * bounds.EXPANSION_RATIO, _ALWAYS_UNPACKED_BYTES))
    size = sum(member.file_size for member in archive.infolist())
    bounds.refuse_above(allowed, size, WORKBOOK_TOO_LARGE, source.name)


def _read(source: Source, archive: zipfile.ZipFile) -> Workbook:
    from python_calamine import CalamineWorkbook

    _check_unpacked_size(source, archive)
    package = read_package(source, archive)
    copy = copy_in_blocks(source, archive, package)
    if not copy.sheet_of_block:
        return Workbook([])
    blocks = CalamineWorkbook.from_filelike(copy.file)
    lines = [[NO_LINES] for _ in package.sheets]
    time_columns: list[set[int]] = [set() for _ in package.sheets]
    for block, sheet in enumerate(copy.sheet_of_block):
        source.progress(block / len(copy.sheet_of_block))
        lines[sheet].append(_lines(blocks.get_sheet_by_index(block), time_columns[sheet]))
    sheets = [
        Sheet(part.name, part.is_hidden, pl.concat(pieces)) for part, pieces in zip(package.sheets, lines, strict=True)
    ]
    return Workbook([sheet for sheet in sheets if sheet.lines.height], package.dates_from_1904)


def read_workbook(source: Source) -> Workbook:
    """It has no sheets if the zip archive is some other document."""
    from python_calamine import CalamineError

    source.check_fits_in_memory()
    try:
        with source.open() as file, zipfile.ZipFile(file) as archive:
            return _read(source, archive) if WORKBOOK_PART in archive.namelist() else Workbook([])
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError, CalamineError) as error:
        raise InputError(DAMAGED_WORKBOOK(cause=str(error)).at(source.name)) from None
