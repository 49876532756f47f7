"""Writing CSV and tab-separated text that a spreadsheet will not run."""

import io
from typing import IO

import polars as pl

from phasegui.files.output import DECIMALS, Output
from phasegui.files.threads import in_order

_ROWS_A_WRITE = 16_384  # filling a larger buffer would hold the interpreter, and so the window, for too long
_OUR_WORDS = ("time_utc", "frame", "range_source", "model", "status")  # no user's text gets into these
# A sign may start a number or a sexagesimal angle, but nothing that could name a cell or a function.
_FORMULA = r"^[=@\t\r]|^[+-].*[^0-9.,: °′″'\"hdms]"
_NUMBER = r"^[+-](?:[0-9.,]+[eE][+-]?[0-9]+|-*|inf|[0-9.]+,-?[0-9.]+,-?[0-9.]+)$"  # or a station's coordinates


def as_inert_text(cells: pl.Series) -> pl.Series:
    """With an apostrophe, the spreadsheets' mark for text, before anything that would run as a formula."""
    if not cells.count() or not cells.str.contains(r"^[-+=@\t\r]").any():
        return cells
    formula = cells.str.contains(f"(?s){_FORMULA}") & ~cells.str.contains(_NUMBER)
    return ("'" + cells).zip_with(formula.fill_null(False), cells).alias(cells.name)


def delimited_text(rows: pl.DataFrame, separator: str = ",") -> bytes:
    """The rows without a header."""
    buffer = io.BytesIO()
    safe = [
        as_inert_text(cells) if cells.dtype == pl.String and cells.name not in _OUR_WORDS else cells for cells in rows
    ]
    pl.DataFrame(safe).write_csv(buffer, include_header=False, separator=separator)
    return buffer.getvalue()


def header_text(names: list[str], separator: str = ",") -> bytes:
    """The first line, which is made as safe as the rows are."""
    return delimited_text(pl.DataFrame([names], orient="row"), separator)


def write(output: Output, file: IO[bytes]) -> None:
    """CSV in UTF-8, with a fixed number of decimals in our own angles."""
    degrees = pl.col([column.name for column in output.columns if column.ours and column.unit == "deg"])
    header = header_text([column.name for column in output.columns])

    def encoded(rows: pl.DataFrame) -> bytes:
        return delimited_text(rows.with_columns(degrees.cast(pl.Decimal(38, DECIMALS), strict=False)))

    for text in in_order(encoded, (part for rows in output.chunks for part in rows.iter_slices(_ROWS_A_WRITE))):
        file.writelines([header, text])  # nothing is written before the first rows exist
        header = b""
    file.write(header)
