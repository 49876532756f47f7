"""Writing ECSV. astropy makes the header, and the rows are written here, as that is much quicker."""

import io
import json
from typing import IO

import polars as pl

from phasegui.files.astro.quiet import quietly
from phasegui.files.column_types import whole_table
from phasegui.files.output import Output

_BREAKS = r"[\n\r\x00\x0b\x0c\x1c-\x1e\x85\u2028\u2029]"


def write(output: Output, file: IO[bytes]) -> None:
    """A column with a line break in it is of the subtype json, since readers drop some lines even within quotes."""
    from astropy import table, units

    rows, empty, header = whole_table(output), table.Table(meta=output.provenance), io.StringIO()
    with quietly():
        for index, (column, cells) in enumerate(zip(output.columns, rows, strict=True)):
            kind: type = cells.dtype.to_python()
            if kind is str and cells.str.contains(_BREAKS).any():
                kind = object
                rows.replace_column(
                    index, pl.Series(cells.name, [text and json.dumps(text) for text in cells], pl.String)
                )
            unit = units.Unit(column.unit, parse_strict="silent") if column.unit else None
            empty[column.name] = table.Column([], dtype=kind, unit=unit)
        empty.write(header, format="ascii.ecsv", delimiter=",")
    file.write(header.getvalue().encode())
    # A line must not start with #, and our first column may be a user's name for a satellite.
    may_look_like_comment = rows.dtypes[0] == pl.String and rows.to_series().str.starts_with("#").any()
    for part in output.in_parts(rows):
        file.write(
            part.write_csv(
                include_header=False, quote_style="non_numeric" if may_look_like_comment else "necessary"
            ).encode()
        )
