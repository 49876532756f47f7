"""Writing a workbook."""

import io
import tempfile
from pathlib import Path
from typing import IO

import polars as pl

from phasegui.files import bounds, temporary
from phasegui.files.column_types import whole_table
from phasegui.files.output import DECIMALS, Output
from phasegui.files.workbook import ABOUT

_SHEET_ROWS = 1_048_575
_CELL_CHARACTERS = 32_767
_SPELLED_OTHERWISE = r"\.0$|e|(?:[0-9]\.?){16}"


def _as_spelled(cells: pl.Series) -> pl.Series:
    """A spreadsheet would turn a passed-on 12.0 into 12, and keeps only 15 digits."""
    text = cells.cast(pl.String)
    return text if text.str.contains(_SPELLED_OTHERWISE).any() else cells


def write(output: Output, file: IO[bytes]) -> None:
    import xlsxwriter

    typed = zip(output.columns, whole_table(output), strict=True)
    rows = pl.DataFrame([cells if column.ours else _as_spelled(cells) for column, cells in typed])
    bounds.check(rows.height, _SHEET_ROWS, "An Excel sheet would need {} rows", "Save as CSV or FITS.")
    longest = max(max(cells.str.len_chars().fill_null(0), default=0) for cells in rows if cells.dtype == pl.String)
    bounds.check(longest, _CELL_CHARACTERS, "An Excel cell would need {} characters", "Save as CSV.")
    with temporary.name_in(Path(tempfile.gettempdir())) as scratch:
        scratch.mkdir(mode=0o700)
        packed = io.BytesIO()  # a zip file that fails half way complains again when it is collected
        book = xlsxwriter.Workbook(packed, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        sheet, about = book.add_worksheet("Observations"), book.add_worksheet(ABOUT)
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
                    output.pulse(number / rows.height)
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
