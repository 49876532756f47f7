"""The output as one table, for the formats whose columns have types."""

import polars as pl

from phasegui.files.output import Output


def _typed(cells: pl.Series) -> pl.Series:
    """Passed-on text becomes numbers only if each is spelled as that number will be: 12.10 is not 12.1."""
    for kind in (pl.Int64, pl.Float64) if cells.count() else ():
        numbers = cells.cast(kind, strict=False)
        if numbers.cast(pl.String).eq_missing(cells).all() and (numbers.cast(pl.Float64).abs() < 1e15).all():
            return numbers
    return cells


def whole_table(output: Output) -> pl.DataFrame:
    rows = pl.concat(output.chunks)
    return pl.DataFrame(
        [cells if column.ours else _typed(cells) for column, cells in zip(output.columns, rows, strict=True)]
    )


def frames_of(output: Output, rows: pl.DataFrame) -> list[str]:
    """Those that its directions are in."""
    has_frames = any(column.ours and column.name == "frame" for column in output.columns)
    return sorted(filter(None, rows["frame"].unique())) if has_frames else []
