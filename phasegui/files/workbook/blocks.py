"""A copy of a workbook in which each block of rows is a sheet of its own.

calamine, which reads the cells, fills the whole rectangle between a sheet's first cell and its last, and cannot be
interrupted. Given such a copy it takes little memory for a stray cell far away, and can be stopped between blocks.
"""

import io
import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple
from zipfile import ZipFile

import polars as pl

from phasegui.core.findings.files import SHEET_TOO_LARGE, SHEET_TOO_WIDE
from phasegui.files import bounds
from phasegui.files.source import Source
from phasegui.files.workbook.package import LINKS_PART, WORKBOOK_PART, Package

_BLOCK_ROWS = 4096
_MOST_BLOCKS = 1000  # Excel's 1,048,576 rows make 257, if they are in order
_SHARED_PARTS = ("xl/styles.xml", "xl/sharedstrings.xml", "[content_types].xml", "_rels/.rels")
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

_ROW = re.compile(rb"<(?:\w+:)?row\s[^<>]*?\br=[\"'](?P<number>[0-9]{1,12})[\"']")
_FILLED_CELL = r"[:<]c\s[^<>]*?\br=[\"'][A-Za-z]+[0-9]{1,12}[\"'](?:[^<>]*[^<>/])?>"
_FORMULA_CELL = re.compile(
    rb"<c (?P<attributes>r=[^<>]*)>\s*<f\b(?:[^<>]*/>|[^<]*</f>)\s*(?:<v ?/>|<v>(?P<value>[^<]*)</v>)?\s*</c>"
)
_NO_VALUE = b"formula with no value (save the workbook from a spreadsheet)"


class Copy(NamedTuple):
    """The workbook in blocks."""

    file: io.BytesIO
    sheet_of_block: list[int]
    """For each sheet of the copy, the index of the sheet that it was cut from."""


def _column_number(letters: str) -> int:
    """A is 1, and AA is 27."""
    number = 0
    for letter in letters[:8].upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def _check_extent(file_name: str, block: bytes) -> None:
    cells = pl.Series([block.decode(errors="replace")]).str.extract_all(_FILLED_CELL).explode(empty_as_null=False)
    if cells.is_empty():
        return
    letters, digits = cells.str.extract_groups(r"\br=[\"']([A-Za-z]+)([0-9]+)").struct.unnest()
    width = max(map(_column_number, letters.unique()))
    bounds.refuse_above(bounds.COLUMNS, width, SHEET_TOO_WIDE, file_name)
    rows = digits.cast(pl.Int64).to_numpy()
    height = int(rows.max() - rows.min() + 1)
    bounds.refuse_above(bounds.SHEET_CELLS, height * width, SHEET_TOO_LARGE, file_name)


def _blocks(sheet: bytes) -> Iterator[bytes]:
    """The XML of whole sheets, each with the rows of one block. A chart's sheet has none."""
    root = re.search(rb"<(?P<name>(?:\w+:)?worksheet)[^<>]*>", sheet)
    data_start = re.search(rb"<(?:\w+:)?sheetData[^<>]*>", sheet)
    data_end = re.search(rb"</(?:\w+:)?sheetData>", sheet)
    if not (root and data_start and data_end):
        return
    rows_by_block = groupby(_ROW.finditer(sheet), lambda row: int(row["number"]) // _BLOCK_ROWS)
    cuts = [next(rows).start() for _, rows in rows_by_block][1:]
    if len(cuts) > _MOST_BLOCKS:
        raise ValueError("the rows of a sheet are out of order")
    for start, end in pairwise([data_start.end(), *cuts, data_end.start()]):
        yield b"".join([root[0], data_start[0], sheet[start:end], data_end[0], b"</%s>" % root["name"]])


def _with_open_formulas_named(block: bytes, was_calculated: bool) -> bytes:
    """A program that writes a formula and does not work it out leaves no value, or 0. Such a cell gets words instead,
    so that it is taken neither for an empty cell nor for a zero."""

    def named(cell: re.Match[bytes]) -> bytes:
        is_empty_text = not cell["value"] and b't="str"' in cell["attributes"]
        has_value = cell["value"] and (was_calculated or cell["value"] != b"0")
        if has_value or is_empty_text:
            return cell[0]
        address = cell["attributes"].split()[0]
        return b'<c %s t="inlineStr"><is><t>%s</t></is></c>' % (address, _NO_VALUE)

    return _FORMULA_CELL.sub(named, block) if b"<f" in block else block


def _list_sheets(copy: ZipFile, count: int, dates_from_1904: bool) -> None:
    sheets = "".join(f'<sheet name="{n}" sheetId="{n + 1}" r:id="r{n}"/>' for n in range(count))
    content = f'<workbookPr date1904="{dates_from_1904:d}"/><sheets>{sheets}</sheets>'
    copy.writestr(WORKBOOK_PART, f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}">{content}</workbook>')
    links = "".join(
        f'<Relationship Id="r{n}" Type="{_RELATIONS}/worksheet" Target="worksheets/{n}.xml"/>' for n in range(count)
    )
    copy.writestr(LINKS_PART, f"<Relationships>{links}</Relationships>")


def copy_in_blocks(source: Source, archive: ZipFile, package: Package) -> Copy:
    """Raises InputError for a sheet that is too large, and KeyError or ValueError for damage."""
    file = io.BytesIO()
    sheet_of_block: list[int] = []
    with ZipFile(file, "w") as copy:
        for name in archive.namelist():
            if name.lower() in _SHARED_PARTS:
                copy.writestr(name, archive.read(name))
        for index, sheet in enumerate(package.sheets):
            for block in _blocks(archive.read(sheet.path)):
                source.progress(0)
                _check_extent(source.name, block)
                path = f"xl/worksheets/{len(sheet_of_block)}.xml"
                copy.writestr(path, _with_open_formulas_named(block, package.was_calculated))
                sheet_of_block.append(index)
        _list_sheets(copy, len(sheet_of_block), package.dates_from_1904)
    file.seek(0)
    return Copy(file, sheet_of_block)
