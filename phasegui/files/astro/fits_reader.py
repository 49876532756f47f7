"""Reading the tables of a FITS file. Keywords are as in the FITS Standard 4.0, sections 7 to 9."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.ma import MaskedArray

from phasegui.core.findings.files import CLAIMS_TOO_MUCH, PROJECTED_AXIS
from phasegui.core.vectors import Mask
from phasegui.files import bounds
from phasegui.files.astro import fits_text
from phasegui.files.astro.header_station import with_header_station
from phasegui.files.astro.keywords import Keywords, scale_of
from phasegui.files.astro.objects import object_columns
from phasegui.files.astro.quiet import reading
from phasegui.files.astro.tables import of_observations, table_of, with_comments
from phasegui.files.astro.text_columns import Metadata, TextColumn, text_column
from phasegui.files.source import Source
from phasegui.files.table import Table

if TYPE_CHECKING:
    from astropy.io.fits import BinTableHDU, Header

# A column's keyword ends in its number. These ones overrule a keyword of the whole table.
_OVERRULING = {"RADE": "RADESYS", "EQUI": "EQUINOX", "TRPOS": "TREFPOS"}
_COLUMN_KEYWORDS = ("TTYPE", "TUNIT", "TCOMM", "TUCD", "TBUCD", "TCTYP", "TCUNI", "TCRVL", "TCDLT", "TCRPX")
# TCTYP names the axis of a column that holds a coordinate.
_TIME_AXES = r"(?:TIME|TAI|TT|TDT|ET|IAT|UT1?|UTC|GMT|GPS|TCG|TCB|TDB|LOCAL)(?:\(\w+\))?"
_UCD_OF_AXIS = {"RA": "pos.eq.ra", "DEC": "pos.eq.dec"}
_SKY_AXES = r"RA|DEC|.L(?:ON|AT)|..L[NT]|.{4}-"  # such as GLON, or RA---TAN with its projection


def recognises(source: Source) -> bool:
    return source.start.startswith(b"SIMPLE  =")


def _values(hdu: "BinTableHDU", index: int) -> MaskedArray:
    """A column with its missing values masked. TNULL is a stored value, before any scaling."""
    from astropy.io.fits import TableHDU

    values = np.asarray(hdu.data.field(index))
    stored = np.ndarray.view(hdu.data, np.ndarray)[hdu.data.dtype.names[index]]
    null = hdu.header.get(f"TNULL{index + 1}")
    missing: Mask | bool = False
    if isinstance(hdu, TableHDU):  # it stores text, where a blank is no value either
        missing = np.isin(np.char.strip(stored), [b"", str(null or "").strip().encode()])
    elif isinstance(null, int) and stored.dtype.kind in "iu" and values.dtype != object:
        missing = stored == null
    masked = np.ma.masked_array(values, missing if np.shape(missing) == values.shape else False)
    has_one_value_a_row = masked.size == len(masked)
    return masked.reshape(len(masked)) if has_one_value_a_row else masked


def _column(
    hdu: "BinTableHDU", index: int, of_table: Keywords, also_missing: Mask | bool = False, description: str = ""
) -> TextColumn:
    own = Keywords({key: hdu.header.get(f"{key}{index + 1}") for key in (*_OVERRULING, *_COLUMN_KEYWORDS)})
    values = _values(hdu, index)
    values[also_missing] = np.ma.masked
    if own.get("TCRVL", "TCDLT", "TCRPX") and values.dtype.kind in "fiu" and values.ndim == 1:
        from_reference = values.astype(float) - own.number("TCRPX")
        values = own.number("TCRVL") + own.number("TCDLT", default=1) * from_reference

    axis = own.get("TCTYP").upper()
    is_time = re.fullmatch(_TIME_AXES, axis) is not None
    overruled = {table_key: own.get(key) for key, table_key in _OVERRULING.items()}
    if is_time and axis != "TIME":
        overruled["TIMESYS"] = scale_of(axis)
    keywords = of_table.with_nearer(overruled)
    ucd_of_axis = _UCD_OF_AXIS.get(axis.rstrip("-"), "")
    metadata = Metadata(
        name=own.get("TTYPE"),
        unit=own.get("TCUNI", "TUNIT"),
        frame=keywords.own_frame,
        time_system=keywords.time_system,
        ucd=own.get("TUCD", "TBUCD") or ucd_of_axis,
        description=own.get("TCOMM") or description,
        is_time=is_time,
    )
    column = text_column(metadata, values)
    if re.match(_SKY_AXES, axis) and not ucd_of_axis and not is_time:
        return replace(column, facts=replace(column.facts, fault=PROJECTED_AXIS(axis=axis)))
    return column


def _columns_written_by_astropy(hdu: "BinTableHDU", keywords: Keywords) -> Iterator[TextColumn]:
    """astropy stores a Time, a SkyCoord or a mask as further columns, and says in comments how to join them."""
    from astropy.table import Table as AstropyTable

    indices = {name: index for index, name in enumerate(hdu.columns.names)}
    table = AstropyTable.read(hdu.copy(), astropy_native=False, unit_parse_strict="silent")
    objects = object_columns(table)
    for name in table.colnames:
        if name in objects:
            yield from objects[name]
        elif name in indices:
            mask = table[name].mask if f"{name}.mask" in indices else False
            yield _column(hdu, indices[name], keywords, mask, table[name].info.description or "")


def _unescaped(column: TextColumn) -> TextColumn:
    return replace(
        column,
        name=fits_text.unescaped(column.name),
        text=fits_text.unescaped_cells(column.text),
        unit=fits_text.unescaped(column.unit),
    )


def _columns(hdu: "BinTableHDU", keywords: Keywords) -> list[TextColumn]:
    if any("ASTROPY-SERIALIZED-COLUMNS" in line for line in hdu.header.get("COMMENT", ())):
        columns = list(_columns_written_by_astropy(hdu, keywords))
    else:
        columns = [_column(hdu, index, keywords) for index in range(len(hdu.columns))]
    if hdu.header.get(fits_text.KEYWORD):
        columns = [_unescaped(column) for column in columns]
    return with_header_station(columns, keywords)


def _comments(header: "Header") -> str:
    """Without astropy's description of its objects, which is about single columns."""
    return re.sub("(?s)--BEGIN-ASTROPY.*--END-ASTROPY", "", "\n".join(header.get("COMMENT", ())))


def _table(source: Source, hdu: "BinTableHDU", primary: "Header") -> Table:
    bounds.refuse_above(source.size, hdu.size, CLAIMS_TOO_MUCH, source.name)
    headers = [hdu.header] if hdu.header.get("INHERIT") is False else [hdu.header, primary]
    keywords = Keywords(*headers)
    statements = with_comments(keywords.for_table(), map(_comments, headers))
    return table_of(source.name, "FITS table", _columns(hdu, keywords), statements)


def read(source: Source) -> list[Table]:
    from astropy.io import fits as astropy_fits

    with reading(source, "FITS"), source.open() as file, astropy_fits.open(file, memmap=False) as hdus:
        tables = {
            f"{number} {hdu.name}".strip(): _table(source, hdu, hdus[0].header)
            for number, hdu in enumerate(hdus)
            if isinstance(hdu, astropy_fits.BinTableHDU | astropy_fits.TableHDU)
        }
    return of_observations(source, tables)
