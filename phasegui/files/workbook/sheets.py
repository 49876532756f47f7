"""A workbook's sheets as numbered lines of tab-separated text, so that each is read like any text table.

calamine fills the whole rectangle between a sheet's first cell and its last, and cannot be interrupted. So it gets a
copy of the workbook in which each block of rows is a sheet of its own: a stray cell far away then costs nothing.
"""

import datetime
import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any

import polars as pl

from phasegui.core.errors import InputError
from phasegui.files import bounds, safe_xml
from phasegui.files.source import NO_LINES, Source

_BLOCK_ROWS = 4096
_SAVE_AS_CSV = "Save the observations alone, or as CSV."
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_ROW = re.compile(rb"<(?:\w+:)?row\s[^<>]*?\br=[\"']([0-9]{1,12})[\"']")
_CELL = r"[:<]c\s[^<>]*?\br=[\"'][A-Za-z]+[0-9]{1,12}[\"'](?:[^<>]*[^<>/])?>"
_NO_VALUE = b"formula with no value (save the workbook from a spreadsheet)"
# A cell with a formula, by its attributes and the value that was saved with it.
_FORMULA = re.compile(rb"<c (r=[^<>]*)>\s*<f\b(?:[^<>]*/>|[^<]*</f>)\s*(?:<v ?/>|<v>([^<]*)</v>)?\s*</c>")


@dataclass(frozen=True)
class Sheet:
    name: str
    is_hidden: bool
    lines: pl.DataFrame


def _elements(source: Source, archive: zipfile.ZipFile, path: str) -> list[tuple[str, Mapping[str, str]]]:
    found: list[tuple[str, Mapping[str, str]]] = []
    safe_xml.walk(source, [archive.read(path)], lambda _, name, __, attributes: found.append((name, attributes)))
    return found


def _check_span(name: str, block: bytes) -> None:
    places = pl.Series([block.decode(errors="replace")]).str.extract_all(_CELL).explode(empty_as_null=False)
    letters, rows = places.str.extract_groups(r"\br=[\"']([A-Za-z]+)([0-9]+)").struct.unnest()
    if len(rows):
        columns = max(
            sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(each[:8].upper())))
            for each in letters.unique()
        )
        numbers = rows.cast(pl.Int64).to_numpy()
        bounds.check(columns, bounds.COLUMNS, f"A sheet of {name} reaches column {{}}", _SAVE_AS_CSV)
        span = int(numbers.max() - numbers.min() + 1) * columns
        bounds.check(span, bounds.SHEET_CELLS, f"A sheet of {name} spans {{}} cells", _SAVE_AS_CSV)


def _blocks(sheet: bytes) -> Iterator[bytes]:
    """Whole sheets, each with the rows of one block."""
    rows = groupby(_ROW.finditer(sheet), lambda row: int(row[1]) // _BLOCK_ROWS)
    starts = [next(group).start() for _, group in rows][1:]
    head, tail = (re.search(pattern, sheet) for pattern in (rb"<(?:\w+:)?sheetData[^<>]*>", rb"</(?:\w+:)?sheetData>"))
    if not (head and tail):
        return
    bounds.check(len(starts), 1000, "A sheet has {} blocks of rows out of order", _SAVE_AS_CSV)
    root = re.search(rb"<((?:\w+:)?worksheet)[^<>]*>", sheet)
    for start, end in pairwise([head.end(), *starts, tail.start()]) if root else ():
        yield b"".join([root[0], head[0], sheet[start:end], tail[0], b"</%s>" % root[1]])  # type: ignore[index]


def _with_open_formulas_named(block: bytes, was_calculated: bool) -> bytes:
    """Programs that write formulas and do not work them out leave no value, or 0. Neither is an empty cell or a 0."""

    def named(cell: re.Match[bytes]) -> bytes:
        is_open = (cell[2] == b"0" and not was_calculated) if cell[2] else b't="str"' not in cell[1]
        return b'<c %s t="inlineStr"><is><t>%s</t></is></c>' % (cell[1].split()[0], _NO_VALUE) if is_open else cell[0]

    return _FORMULA.sub(named, block) if b"<f" in block else block


def _copy_in_blocks(
    source: Source, archive: zipfile.ZipFile, paths: list[str], from_1904: bool, was_calculated: bool
) -> tuple[io.BytesIO, list[int]]:
    """The copy, and for each of its sheets the number of the sheet that it came from."""
    copy = io.BytesIO()
    owners: list[int] = []
    with zipfile.ZipFile(copy, "w") as target:
        for name in archive.namelist():
            if name.lower() in ("xl/styles.xml", "xl/sharedstrings.xml", "[content_types].xml", "_rels/.rels"):
                target.writestr(name, archive.read(name))
        for owner, path in enumerate(paths):
            for block in _blocks(archive.read(path)):
                source.progress(0)
                _check_span(source.name, block)
                target.writestr(f"xl/worksheets/{len(owners)}.xml", _with_open_formulas_named(block, was_calculated))
                owners.append(owner)
        numbers = range(len(owners))
        sheets = "".join(f'<sheet name="{n}" sheetId="{n + 1}" r:id="r{n}"/>' for n in numbers)
        links = "".join(
            f'<Relationship Id="r{n}" Type="{_RELATIONS}/worksheet" Target="worksheets/{n}.xml"/>' for n in numbers
        )
        book = f'<workbookPr date1904="{from_1904:d}"/><sheets>{sheets}</sheets>'
        target.writestr("xl/workbook.xml", f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}">{book}</workbook>')
        target.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
    copy.seek(0)
    return copy, owners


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


def _lines(block: Any, timed: set[int]) -> pl.DataFrame:
    """`timed` collects the columns that hold times of day."""
    if not block.start:
        return NO_LINES
    (top, left), rows = block.start, block.to_python()
    timed |= {
        left + index for row in rows[:2000] for index, value in enumerate(row) if isinstance(value, datetime.datetime)
    }
    texts = [
        "\t" * left + "\t".join([_cell_text(value, index in timed) for index, value in enumerate(row, left)])
        for row in rows
    ]
    return pl.DataFrame({"line": range(top + 1, top + 1 + len(rows)), "text": texts}, NO_LINES.schema)


def _read(source: Source, archive: zipfile.ZipFile) -> tuple[list[Sheet], bool]:
    from python_calamine import CalamineWorkbook

    size = sum(entry.file_size for entry in archive.infolist())
    allowed = min(bounds.WHOLE_FILE_BYTES, max(source.size * bounds.EXPANSION_RATIO, 20_000_000))
    bounds.check(size, allowed, f"{source.name} unpacks to {{}} bytes", _SAVE_AS_CSV)
    book = _elements(source, archive, "xl/workbook.xml")
    links = {
        each.get("Id"): each.get("Target", "") for _, each in _elements(source, archive, "xl/_rels/workbook.xml.rels")
    }
    flags = {key for _, each in book for key, value in each.items() if value in ("1", "true")}
    from_1904 = "date1904" in flags
    listed = [each for name, each in book if name == "sheet"]
    paths = [
        posixpath.join("/xl", links[value])[1:] for each in listed for key, value in each.items() if key.endswith(":id")
    ]
    bounds.check(len(paths), len(set(paths)), f"{source.name} lists {{}} sheets, some of them twice", _SAVE_AS_CSV)
    copy, owners = _copy_in_blocks(source, archive, paths, from_1904, "fullCalcOnLoad" not in flags)
    blocks = CalamineWorkbook.from_filelike(copy) if owners else None
    parts: list[tuple[list[pl.DataFrame], set[int]]] = [([NO_LINES], set()) for _ in listed]
    for number, owner in enumerate(owners):
        source.progress(number / len(owners))
        parts[owner][0].append(_lines(blocks.get_sheet_by_index(number), parts[owner][1]))  # type: ignore[union-attr]
    sheets = [
        Sheet(each.get("name", ""), each.get("state", "visible") != "visible", pl.concat(lines))
        for each, (lines, _) in zip(listed, parts, strict=True)
    ]
    return [sheet for sheet in sheets if sheet.lines.height], from_1904


def sheets_of(source: Source) -> tuple[list[Sheet], bool]:
    """Those that hold anything, and whether the workbook counts its dates from 1904."""
    from python_calamine import CalamineError

    source.check_fits_in_memory()
    try:
        with source.open() as file, zipfile.ZipFile(file) as archive:
            return _read(source, archive) if "xl/workbook.xml" in archive.namelist() else ([], False)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError, CalamineError) as error:
        raise InputError(
            f"{source.name} is a damaged workbook ({error}). Save it again from the spreadsheet."
        ) from None
