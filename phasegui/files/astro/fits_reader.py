"""Reading the tables of a FITS file."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from phasegui.core.station import geodetic
from phasegui.files import bounds
from phasegui.files.astro import fits_text
from phasegui.files.astro.cells import Column, as_text, described, of_observations, table_of, with_comments
from phasegui.files.astro.keywords import Keywords, scale_of
from phasegui.files.astro.objects import object_columns
from phasegui.files.astro.quiet import reading
from phasegui.files.source import Source
from phasegui.files.table import Table
from phasegui.text.column_names import roles_in

# A column's own keyword, and the table's that it stands in for.
_OWN = {"RADE": "RADESYS", "EQUI": "EQUINOX", "TRPOS": "TREFPOS"}
_COLUMN_KEYS = ("TTYPE", "TUNIT", "TCOMM", "TUCD", "TBUCD", "TCTYP", "TCUNI", "TCRVL", "TCDLT", "TCRPX")
_TIME_AXES = r"(?:TIME|TAI|TT|TDT|ET|IAT|UT1?|UTC|GMT|GPS|TCG|TCB|TDB|LOCAL)(?:\(\w+\))?"


def fits(source: Source) -> bool:
    return source.start.startswith(b"SIMPLE  =")


def _values(part: Any, index: int) -> Any:
    """TNULL is a stored value, before any scaling. In a table of text, a blank is no value either."""
    from astropy.io.fits import TableHDU

    stored, null = (
        np.ndarray.view(part.data, np.ndarray)[part.data.dtype.names[index]],
        part.header.get(f"TNULL{index + 1}"),
    )
    values = np.asarray(part.data.field(index))
    if isinstance(part, TableHDU):
        missing: Any = np.isin(np.char.strip(stored), [b"", str(null or "").strip().encode()])
    else:
        missing = (
            stored == null if isinstance(null, int) and stored.dtype.kind in "iu" and values.dtype != object else False
        )
    values = np.ma.masked_array(values, missing if np.shape(missing) == values.shape else False)
    return values.reshape(len(values)) if values.size == len(values) else values


def _column(part: Any, index: int, table: Keywords, also_missing: Any = False, description: str = "") -> Column:
    own = Keywords({key: part.header.get(f"{key}{index + 1}") for key in (*_OWN, *_COLUMN_KEYS)})
    axis, values = own.get("TCTYP").upper(), _values(part, index)
    values[also_missing] = np.ma.masked
    if own.get("TCRVL", "TCDLT", "TCRPX") and values.dtype.kind in "fiu" and values.ndim == 1:
        values = own.number("TCRVL") + own.number("TCDLT", default=1) * (values.astype(float) - own.number("TCRPX"))
    is_time = re.fullmatch(_TIME_AXES, axis) is not None
    scale = scale_of(axis) if is_time and axis != "TIME" else None
    keywords = table.below({name: own.get(key) for key, name in _OWN.items()} | {"TIMESYS": scale})
    ucd = own.get("TUCD", "TBUCD") or {"RA": "pos.eq.ra", "DEC": "pos.eq.dec"}.get(axis.rstrip("-"), "")
    unit = own.get("TCUNI", "TUNIT")
    column = described(
        own.get("TTYPE"),
        values,
        unit,
        keywords.column_frame,
        keywords.clock,
        ucd,
        own.get("TCOMM") or description,
        is_time,
    )
    if (
        axis
        and not is_time
        and axis.rstrip("-") not in ("RA", "DEC")
        and re.match(r"RA|DEC|.L(?:ON|AT)|..L[NT]|.{4}-", axis)
    ):
        column = replace(column, facts=replace(column.facts, fault=f"its axis is {axis}: give plain RA and Dec"))
    return column


def _unescaped(column: Column) -> Column:
    odd = column.text.filter(column.text.str.contains("\\", literal=True)).unique()
    text = (
        column.text.replace(odd, pl.Series(map(fits_text.unescaped, odd), dtype=pl.String)) if len(odd) else column.text
    )
    return replace(column, name=fits_text.unescaped(column.name), text=text, unit=fits_text.unescaped(column.unit))


def _observatory(keywords: Keywords, count: int) -> Iterator[Column]:
    if keywords.get("OBSGEO-X"):
        place = geodetic(np.array([[keywords.number(f"OBSGEO-{axis}") / 1000] for axis in "XYZ"]))[:, 0].round(9)
    elif keywords.get("OBSGEO-B"):
        place = np.array([keywords.number(f"OBSGEO-{axis}") for axis in "BLH"])
    else:
        return
    if -500 <= place[2] <= 10_000:  # not the Earth's centre, nor a spacecraft
        for name, value in zip(("latitude_deg", "longitude_deg", "height_m"), place, strict=True):
            yield Column(f"station_{name}", as_text(np.full(count, value)))


def _columns(part: Any, keywords: Keywords) -> list[Column]:
    from astropy.table import Table as AstropyTable

    indices = {name: index for index, name in enumerate(part.columns.names)}
    if any("ASTROPY-SERIALIZED-COLUMNS" in line for line in part.header.get("COMMENT", ())):
        whole = AstropyTable.read(part.copy(), astropy_native=False, unit_parse_strict="silent")
        objects = object_columns(whole)
        plain = {
            name: whole[name].mask if f"{name}.mask" in indices else False for name in whole.colnames if name in indices
        }
        columns = [
            column
            for name in whole.colnames
            for column in objects.get(name)
            or (
                [_column(part, indices[name], keywords, plain[name], whole[name].info.description or "")]
                if name in plain
                else []
            )
        ]
    else:
        columns = [_column(part, index, keywords) for index in range(len(part.columns))]
    if not roles_in(column.name for column in columns) & {"latitude", "station"}:
        columns += _observatory(keywords, len(part.data))
    return list(map(_unescaped, columns)) if part.header.get(fits_text.KEYWORD) else columns


def _comments(header: Any) -> str:
    """Without astropy's description of its objects, which is about single columns."""
    return re.sub("(?s)--BEGIN-ASTROPY.*--END-ASTROPY", "", "\n".join(header.get("COMMENT", ())))


def read(source: Source) -> list[Table]:
    from astropy.io import fits as library

    tables = {}
    with reading(source, "FITS"), source.open() as file, library.open(file, memmap=False) as parts:
        for number, part in enumerate(parts):
            if isinstance(part, library.BinTableHDU | library.TableHDU):
                bounds.check(
                    part.size, source.size, f"{source.name} is cut short: a table claims {{}} bytes", "Copy it again."
                )
                headers = [part.header, *[parts[0].header] * (part.header.get("INHERIT") is not False)]
                keywords = Keywords(*headers)
                stated = with_comments(keywords.stated, map(_comments, headers))
                tables[f"{number} {part.name}".strip()] = table_of(
                    source.name, "FITS table", _columns(part, keywords), **stated
                )
    return of_observations(source, tables)
