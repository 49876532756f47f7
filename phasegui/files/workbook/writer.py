"""Writing a workbook: the rows on one sheet, and the version and the settings on another."""

import io
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import IO, TYPE_CHECKING

import polars as pl

from phasegui.core.findings.files import CELL_TOO_LONG_FOR_EXCEL, TOO_MANY_ROWS_FOR_EXCEL
from phasegui.files import bounds, temporary
from phasegui.files.column_types import whole_table
from phasegui.files.output import DECIMALS, Output
from phasegui.files.workbook import ABOUT

if TYPE_CHECKING:
    from xlsxwriter import Workbook

# Excel's own limits. One of its 1,048,576 rows is the header.
_SHEET_ROWS = 1_048_575
_CELL_CHARACTERS = 32_767

_SPELLED_OTHERWISE = r"\.0$|e|(?:[0-9]\.?){16}"
_TIME_WIDTH = 24  # in characters
_NUMBER_WIDTH = 15
_ROWS_A_PULSE = 500


def check_rows(count: int) -> None:
    """Raises InputError if a sheet cannot hold so many."""
    bounds.refuse_above(_SHEET_ROWS, count, TOO_MANY_ROWS_FOR_EXCEL)


def _as_spelled(cells: pl.Series) -> pl.Series:
    """A spreadsheet would turn a passed-on 12.0 into 12, and keeps only 15 digits. Such a column stays text."""
    text = cells.cast(pl.String)
    return text if text.str.contains(_SPELLED_OTHERWISE).any() else cells


def _rows_that_fit(output: Output) -> pl.DataFrame:
    """Stops the work as soon as there are too many rows, not when all of them are done."""

    def counted(chunks: Iterable[pl.DataFrame]) -> Iterable[pl.DataFrame]:
        count = 0
        for chunk in chunks:
            count += chunk.height
            check_rows(count)
            yield chunk

    typed = zip(output.columns, whole_table(replace(output, chunks=counted(output.chunks))), strict=True)
    rows = pl.DataFrame([cells if column.ours else _as_spelled(cells) for column, cells in typed])
    lengths = rows.select(pl.col(pl.String).str.len_chars().max().fill_null(0)).row(0)
    bounds.refuse_above(_CELL_CHARACTERS, max(lengths), CELL_TOO_LONG_FOR_EXCEL)
    return rows


def _add_observations(book: "Workbook", output: Output, rows: pl.DataFrame) -> None:
    sheet = book.add_worksheet("Observations")
    bold = book.add_format({"bold": True})
    degrees = book.add_format({"num_format": "0." + "0" * DECIMALS})
    for index, column in enumerate(output.columns):
        width = max(len(column.name) + 2, _NUMBER_WIDTH if index else _TIME_WIDTH)
        sheet.set_column(index, index, width, degrees if column.unit == "deg" else None)
        sheet.write_string(0, index, column.name, bold)
    sheet.freeze_panes(1, 0)
    for number, row in enumerate(rows.iter_rows(), 1):
        if number % _ROWS_A_PULSE == 0:
            output.pulse(number / rows.height)
        for index, value in enumerate(row):
            if isinstance(value, str):
                sheet.write_string(number, index, value)  # unlike `write`, this never makes a formula or a link
            elif value is not None:
                sheet.write_number(number, index, value)


def _add_about(book: "Workbook", provenance: Mapping[str, str]) -> None:
    sheet = book.add_worksheet(ABOUT)
    sheet.set_column(0, 1, _TIME_WIDTH)
    for number, (name, value) in enumerate(provenance.items()):
        sheet.write_string(number, 0, name)
        sheet.write_string(number, 1, value)


def write(output: Output, file: IO[bytes]) -> None:
    import xlsxwriter

    rows = _rows_that_fit(output)
    packed = io.BytesIO()  # a zip file on disk that fails half way complains again when it is collected
    with temporary.name_in(Path(tempfile.gettempdir())) as scratch:
        scratch.mkdir(mode=0o700)
        book = xlsxwriter.Workbook(packed, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        try:
            _add_observations(book, output, rows)
            _add_about(book, output.provenance)
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None  # the OSError that it wraps
        finally:
            for sheet in book.worksheets():  # Windows cannot remove the scratch folder while these are open
                sheet.row_data_fh.close()
    file.write(packed.getbuffer())
