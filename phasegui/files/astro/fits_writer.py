"""Writing a FITS table. astropy makes the headers, and the rows are written here, as that is much quicker."""

from typing import IO

import numpy as np
import polars as pl

from phasegui.files import bounds
from phasegui.files.astro import fits_text
from phasegui.files.astro.fits_text import escaped
from phasegui.files.astro.in_memory import NO_INTEGER, filled
from phasegui.files.astro.quiet import quietly
from phasegui.files.column_types import frames_of, whole_table
from phasegui.files.output import Output

_FITS_BLOCK = 2880
_FRAMES = {"icrs": {"RADESYS": "ICRS"}, "fk4": {"RADESYS": "FK4", "EQUINOX": 1950.0}, "date": {"RADESYS": "GAPPT"}}


def _ascii(cells: pl.Series) -> pl.Series:
    cells = cells.fill_null("")
    odd = cells.filter(cells.str.contains(r"[^ -\[\]-~]")).unique()
    return cells.replace(odd, pl.Series([escaped(text) for text in odd], dtype=pl.String)) if len(odd) else cells


def write(output: Output, file: IO[bytes]) -> None:
    from astropy.io import fits

    longest = max(len(escaped(column.name)) for column in output.columns)
    bounds.check(longest, 68, "A FITS column name would need {} characters", "Shorten it, or save as ECSV.")
    rows = pl.DataFrame([_ascii(cells) if cells.dtype == pl.String else cells for cells in whole_table(output)])
    with quietly():
        described = []
        for column, cells in zip(output.columns, rows, strict=True):
            form = "D" if cells.dtype == pl.Float64 else "K"
            if cells.dtype == pl.String:
                form = f"{cells.str.len_bytes().max() or 1!s}A"
            null = NO_INTEGER if form == "K" else None
            described.append(fits.Column(escaped(column.name), form, escaped(column.unit) or None, null))
        part = fits.BinTableHDU.from_columns(described, name="OBSERVATIONS")
        part.header.update(NAXIS2=rows.height, CREATOR=output.provenance["program"], TIMESYS="UTC")
        part.header[fits_text.KEYWORD] = (True, "text beyond ASCII is written with backslashes")
        if len(frames := frames_of(output, rows)) == 1:
            part.header.update(_FRAMES[frames[0]])
        for name, value in output.provenance.items():
            part.header.add_history(escaped(f"{name}: {value}"))
        file.write((fits.PrimaryHDU().header.tostring() + part.header.tostring()).encode())
    layout = part.columns.dtype.newbyteorder(">")
    for some in output.in_parts(rows):
        records = np.empty(some.height, layout)
        for name, cells in zip(layout.names, some, strict=True):
            records[name] = cells.to_numpy() if cells.dtype == pl.String else filled(cells)
        file.write(records.tobytes())
    file.write(bytes(-rows.height * layout.itemsize % _FITS_BLOCK))
