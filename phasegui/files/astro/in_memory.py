"""An output as an astropy Table."""

from typing import Any

import numpy as np
import polars as pl

from phasegui.files.column_types import whole_table
from phasegui.files.output import Output

NO_INTEGER = -(2**63)


def filled(cells: pl.Series) -> Any:
    return cells.fill_null(NO_INTEGER if cells.dtype == pl.Int64 else np.nan).to_numpy()


def as_astropy_table(output: Output) -> Any:
    """With missing values masked, and the version and settings as its `meta`."""
    from astropy import table, units

    result = table.Table(meta=output.provenance)
    for column, cells in zip(output.columns, whole_table(output), strict=True):
        is_text = cells.dtype == pl.String
        values = cells.fill_null("").to_numpy().astype(str) if is_text else filled(cells)
        unit = units.Unit(column.unit, parse_strict="silent") if column.unit and not is_text else None
        mask = {"mask": cells.is_null().to_numpy()} if cells.null_count() and not is_text else {}
        result[column.name] = (table.MaskedColumn if mask else table.Column)(values, unit=unit, **mask)
    return result
