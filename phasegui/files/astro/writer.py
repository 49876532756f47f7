"""Writing ECSV, FITS and VOTable. astropy makes the headers; where it is slow, the rows are written here."""

import io
from typing import IO, Any

import numpy as np
import polars as pl

from phasegui.files import bounds
from phasegui.files.astro.cells import escaped
from phasegui.files.astro.quiet import Watched, quietly
from phasegui.files.column_types import whole_table
from phasegui.files.output import Output

_ROWS_A_WRITE = 10_000
_FITS_BLOCK = 2880
_NO_INTEGER = -(2**63)


def _numbers(cells: pl.Series) -> Any:
    return cells.fill_null(_NO_INTEGER if cells.dtype == pl.Int64 else np.nan).to_numpy()


def _astropy_table(output: Output, rows: pl.DataFrame, text_type: type = object) -> Any:
    from astropy import table, units

    result = table.Table()
    for column, cells in zip(output.columns, rows, strict=True):
        output.pulse()
        if cells.dtype == pl.String:
            text = cells.fill_null("").str.replace_all(
                r"[\x00-\x08\x0b\x0c\x0e-\x1f]", "\ufffd"
            )  # XML has none of these
            result[column.name] = text.to_numpy().astype(text_type, copy=False)
        else:
            unit = units.Unit(column.unit, parse_strict="silent") if column.unit else None
            result[column.name] = table.MaskedColumn(_numbers(cells), mask=cells.is_null().to_numpy(), unit=unit)
    return result


def as_astropy_table(output: Output) -> Any:
    """With missing values masked, and the version and settings as its `meta`."""
    from astropy import table, units

    result = table.Table(meta=output.provenance)
    for column, cells in zip(output.columns, whole_table(output), strict=True):
        is_text = cells.dtype == pl.String
        values = cells.fill_null("").to_numpy().astype(str) if is_text else _numbers(cells)
        unit = units.Unit(column.unit, parse_strict="silent") if column.unit and not is_text else None
        mask = {"mask": cells.is_null().to_numpy()} if cells.null_count() and not is_text else {}
        result[column.name] = (table.MaskedColumn if mask else table.Column)(values, unit=unit, **mask)
    return result


def write_ecsv(output: Output, file: IO[bytes]) -> None:
    rows, header = whole_table(output), io.StringIO()
    with quietly():
        empty = _astropy_table(output, rows.clear(), str)
        empty.meta.update(output.provenance)
        empty.write(header, format="ascii.ecsv", delimiter=",")
    file.write(header.getvalue().encode())
    for part in rows.iter_slices(_ROWS_A_WRITE):
        output.pulse()
        file.write(part.write_csv(include_header=False).encode())


def _ascii(cells: pl.Series) -> pl.Series:
    cells = cells.fill_null("")
    odd = cells.filter(cells.str.contains(r"[^ -\[\]-~]")).unique()
    return cells.replace(odd, pl.Series([escaped(text) for text in odd], dtype=pl.String)) if len(odd) else cells


def write_fits(output: Output, file: IO[bytes]) -> None:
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
            null = _NO_INTEGER if form == "K" else None
            described.append(fits.Column(escaped(column.name), form, escaped(column.unit) or None, null))
        part = fits.BinTableHDU.from_columns(described, name="OBSERVATIONS")
        part.header.update(NAXIS2=rows.height, CREATOR=output.provenance["program"], TIMESYS="UTC")
        part.header["ESCAPED"] = (True, "text beyond ASCII is written with backslashes")
        for name, value in output.provenance.items():
            part.header.add_history(escaped(f"{name}: {value}"))
        file.write((fits.PrimaryHDU().header.tostring() + part.header.tostring()).encode())
    layout = part.columns.dtype.newbyteorder(">")
    for some in rows.iter_slices(_ROWS_A_WRITE):
        output.pulse()
        records = np.empty(some.height, layout)
        for name, cells in zip(layout.names, some, strict=True):
            records[name] = cells.to_numpy() if cells.dtype == pl.String else _numbers(cells)
        file.write(records.tobytes())
    file.write(bytes(-rows.height * layout.itemsize % _FITS_BLOCK))


def write_votable(output: Output, file: IO[bytes]) -> None:
    from astropy.io import votable

    with quietly():
        document = votable.from_table(_astropy_table(output, whole_table(output)))
        for number, (name, value) in enumerate(output.provenance.items()):
            document.infos.append(votable.tree.Info(ID=f"info{number}", name=name, value=value))
        document.to_xml(Watched(file, output.pulse))
