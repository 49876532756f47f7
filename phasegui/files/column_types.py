"""The output as one table, for the formats whose columns have types."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from phasegui.files.output import Output

NO_INTEGER = -(2**63)
"""Stands for a missing value in a column of integers, as NaN does among floats."""
_LARGEST_EXACT = 1e15  # a float or a spreadsheet keeps 15 digits


def _as_numbers_if_exact(cells: pl.Series) -> pl.Series:
    """Passed-on text becomes numbers only if each is spelled as that number will be: 12.10 is not 12.1."""
    if not cells.count():
        return cells
    for number_type in (pl.Int64, pl.Float64):
        numbers = cells.cast(number_type, strict=False)
        keeps_spelling = numbers.cast(pl.String).eq_missing(cells).all()
        if keeps_spelling and (numbers.cast(pl.Float64).abs() < _LARGEST_EXACT).all():
            return numbers
    return cells


def whole_table(output: Output) -> pl.DataFrame:
    """All the rows, with each column as text, integers or floats."""
    output.check_fits_in_memory()
    rows = pl.concat(output.chunks)
    pairs = zip(output.columns, rows, strict=True)
    return pl.DataFrame([cells if column.ours else _as_numbers_if_exact(cells) for column, cells in pairs])


def without_nulls(numbers: pl.Series) -> NDArray[np.number]:
    """With NO_INTEGER or NaN for each missing value."""
    return numbers.fill_null(NO_INTEGER if numbers.dtype == pl.Int64 else np.nan).to_numpy()


def frames_of(output: Output, rows: pl.DataFrame) -> list[str]:
    """The celestial frames that the table's directions are in."""
    return sorted(filter(None, rows["frame"].unique())) if "frame" in output.our_names else []
