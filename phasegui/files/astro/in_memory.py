"""An output as an astropy Table, for scripts."""

from typing import TYPE_CHECKING

import polars as pl

from phasegui.files.column_types import whole_table, without_nulls
from phasegui.files.output import Output

if TYPE_CHECKING:
    from astropy import table


def _astropy_column(cells: pl.Series, unit_name: str) -> "table.Column":
    from astropy import table, units

    if cells.dtype == pl.String:
        return table.Column(cells.fill_null("").to_numpy().astype(str))
    unit = units.Unit(unit_name, parse_strict="silent") if unit_name else None
    if cells.has_nulls():
        return table.MaskedColumn(without_nulls(cells), unit=unit, mask=cells.is_null().to_numpy())
    return table.Column(without_nulls(cells), unit=unit)


def as_astropy_table(output: Output) -> "table.Table":
    """With missing numbers masked, missing text empty, and the version and settings as its `meta`."""
    from astropy import table

    result = table.Table(meta=output.provenance)
    for column, cells in zip(output.columns, whole_table(output), strict=True):
        result[column.name] = _astropy_column(cells, column.unit)
    return result
