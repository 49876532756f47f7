"""Writing a FITS table. astropy makes the headers, and the rows are written here, as that is much quicker."""

from typing import IO, TYPE_CHECKING

import numpy as np
import polars as pl

from phasegui.core.findings.files import NAME_TOO_LONG_FOR_FITS
from phasegui.files import bounds
from phasegui.files.astro import fits_text
from phasegui.files.astro.fits_text import escaped, escaped_cells
from phasegui.files.astro.quiet import quietly
from phasegui.files.column_types import NO_INTEGER, frames_of, whole_table, without_nulls
from phasegui.files.output import Column, Output

if TYPE_CHECKING:
    from astropy.io import fits

_BLOCK_BYTES = 2880  # each part of a FITS file is padded to a multiple of this
_LONGEST_NAME = 68  # characters; what one card of a header can hold
_FRAME_KEYWORDS = {
    "icrs": {"RADESYS": "ICRS"},
    "fk4": {"RADESYS": "FK4", "EQUINOX": 1950.0},
    "date": {"RADESYS": "GAPPT"},
}


def _declared(column: Column, cells: pl.Series) -> "fits.Column":
    from astropy.io import fits

    name = escaped(column.name)
    unit = escaped(column.unit) or None
    if cells.dtype == pl.String:
        width = cells.str.len_bytes().max() or 1
        return fits.Column(name, f"{width!s}A", unit)
    if cells.dtype == pl.Float64:
        return fits.Column(name, "D", unit)
    return fits.Column(name, "K", unit, null=NO_INTEGER)


def _empty_hdu(output: Output, rows: pl.DataFrame) -> "fits.BinTableHDU":
    """It has no data, but the header that the rows need."""
    from astropy.io import fits

    declared = [_declared(column, cells) for column, cells in zip(output.columns, rows, strict=True)]
    hdu = fits.BinTableHDU.from_columns(declared, name="OBSERVATIONS")
    hdu.header.update(NAXIS2=rows.height, CREATOR=output.provenance["program"], TIMESYS="UTC")
    hdu.header[fits_text.KEYWORD] = (True, "text beyond ASCII is written with backslashes")
    frames = frames_of(output, rows)
    if len(frames) == 1:
        hdu.header.update(_FRAME_KEYWORDS[frames[0]])
    for name, value in output.provenance.items():
        hdu.header.add_history(escaped(f"{name}: {value}"))
    return hdu


def write(output: Output, file: IO[bytes]) -> None:
    from astropy.io import fits

    longest_name = max(len(escaped(column.name)) for column in output.columns)
    bounds.refuse_above(_LONGEST_NAME, longest_name, NAME_TOO_LONG_FOR_FITS)
    rows = pl.DataFrame(
        [escaped_cells(cells.fill_null("")) if cells.dtype == pl.String else cells for cells in whole_table(output)]
    )
    with quietly():
        hdu = _empty_hdu(output, rows)
        file.write((fits.PrimaryHDU().header.tostring() + hdu.header.tostring()).encode())
    record_type = hdu.columns.dtype.newbyteorder(">")
    for part in output.in_parts(rows):
        records = np.empty(part.height, record_type)
        for name, cells in zip(record_type.names, part, strict=True):
            records[name] = cells.to_numpy() if cells.dtype == pl.String else without_nulls(cells)
        file.write(records.tobytes())
    data_bytes = rows.height * record_type.itemsize
    file.write(bytes(-data_bytes % _BLOCK_BYTES))
