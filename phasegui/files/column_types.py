"""Giving passed-on text its type back, for the formats that have types."""

import polars as pl

from phasegui.files.output import Output

# Nothing that a number would change: no leading zero, no plus sign, no more digits than a float holds.
_INTEGER = r"^(?:0|-?[1-9][0-9]{0,14})$"
_DECIMAL = r"^-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]{1,20})?(?:e[+-]?[0-9]{1,2})?$"


def _typed(cells: pl.Series) -> pl.Series:
    for pattern, kind in ((_INTEGER, pl.Int64), (_DECIMAL, pl.Float64)):
        if cells.count() and cells.str.contains(pattern).all():
            return cells.cast(kind)
    return cells


def whole_table(output: Output) -> pl.DataFrame:
    rows = pl.concat(output.chunks)
    return pl.DataFrame(
        [cells if column.ours else _typed(cells) for column, cells in zip(output.columns, rows, strict=True)]
    )
