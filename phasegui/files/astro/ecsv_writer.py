"""Writing ECSV. astropy makes the header, and the rows are written here, as that is much quicker."""

import io
import json
from collections.abc import Sequence
from typing import IO

import polars as pl

from phasegui.files.astro.quiet import quietly
from phasegui.files.column_types import whole_table
from phasegui.files.output import Output

_BREAKS = r"[\n\r\x00\x0b\x0c\x1c-\x1e\x85\u2028\u2029]"  # all that Python's splitlines, and so astropy, breaks at


def _has_line_breaks(cells: pl.Series) -> bool:
    return cells.dtype == pl.String and cells.str.contains(_BREAKS).any()


def _as_json(cells: pl.Series) -> pl.Series:
    return pl.Series(cells.name, [json.dumps(text) if text else text for text in cells], pl.String)


def _header(output: Output, types: Sequence[type]) -> str:
    from astropy import table, units

    header = io.StringIO()
    with quietly():
        empty = table.Table(meta=output.provenance)
        for column, column_type in zip(output.columns, types, strict=True):
            unit = units.Unit(column.unit, parse_strict="silent") if column.unit else None
            empty[column.name] = table.Column([], dtype=column_type, unit=unit)
        empty.write(header, format="ascii.ecsv", delimiter=",")
    return header.getvalue()


def write(output: Output, file: IO[bytes]) -> None:
    rows = whole_table(output)
    # Readers drop some lines even within quotes, so text with line breaks gets ECSV's subtype json: astropy's `object`.
    in_json = [cells.name for cells in rows if _has_line_breaks(cells)]
    types = [object if cells.name in in_json else cells.dtype.to_python() for cells in rows]
    rows = pl.DataFrame([_as_json(cells) if cells.name in in_json else cells for cells in rows])
    file.write(_header(output, types).encode())

    # A line must not start with #, and our first column may be a user's name for a satellite.
    first_column = rows.to_series()
    may_look_like_comment = first_column.dtype == pl.String and first_column.str.starts_with("#").any()
    for part in output.in_parts(rows):
        text = part.write_csv(include_header=False, quote_style="non_numeric" if may_look_like_comment else "necessary")
        file.write(text.encode())
