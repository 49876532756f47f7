"""An astropy table as text cells, with its units, frame and time scale."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import polars as pl

from phasegui.files import bounds
from phasegui.files.table import CHUNK_ROWS, Chunk, Header, Table, cell_key, cells_frame, in_chunks, unique_names
from phasegui.text.column_names import roles_in, stated_unit, unit_named
from phasegui.text.words import equinox_named, frame_named, scale_named

_ANGLES = {"ra", "dec", "azimuth", "elevation", "latitude", "longitude", "sun_ra", "sun_dec"}
_KEPT_UNITS = ("degrees", "hours", "radians", "hhmmss", "ddmmss", "km", "m", "au")


def escaped(text: str) -> str:
    """FITS holds printable ASCII only."""
    return text.encode("unicode_escape").decode()


def unescaped(table: Any) -> Any:
    def plain(text: str) -> str:
        return text.encode().decode("unicode_escape", "replace")

    for name in table.colnames:
        if getattr(table[name], "dtype", np.dtype(float)).kind in "SU":
            texts = np.ma.filled(table[name], "").astype(str)
            if (np.char.find(texts, "\\") >= 0).any():
                table[name] = np.array([plain(text) for text in texts], dtype=object)
    table.rename_columns(table.colnames, [plain(name) for name in table.colnames])
    return table


def _frame(system: Any, equinox: Any) -> str:
    system, year = str(system or "").upper(), re.search(r"\d{4}(?:\.\d+)?", str(equinox or ""))
    if year and system in ("", "FK4", "FK5"):
        return equinox_named({"": "", "FK4": "B", "FK5": "J"}[system] + year[0]) or ""
    return "date" if system == "GAPPT" else frame_named(system) or ""


def _text(values: Any) -> pl.Series:
    array = np.ma.asarray(values)
    data, missing = np.asarray(array.data), np.ma.getmaskarray(array)
    if data.ndim == 1 and data.dtype.kind in "fiu":
        numbers = pl.Series(data.astype(data.dtype.newbyteorder("=")))
        text = (numbers.fill_nan(None) if data.dtype.kind == "f" else numbers).cast(pl.String)
    else:
        items = [item.decode(errors="replace") if isinstance(item, bytes) else str(item) for item in data.tolist()]
        text = pl.Series(items, dtype=pl.String)
    return text.scatter(np.flatnonzero(missing.reshape(len(data), -1).all(axis=1)), None) if len(data) else text


def _in_known_unit(name: str, column: Any) -> tuple[Any, str]:
    """A quantity that we use, in a unit that the parsers know; any other column as it is."""
    unit, roles = getattr(column, "unit", None), roles_in([name])
    values = getattr(column, "value", column)
    if unit is None:
        return values, ""
    if unit_named(str(unit)) not in _KEPT_UNITS and stated_unit(name) not in ("minutes", "seconds"):
        for wanted, users in (("deg", _ANGLES), ("km", {"range", "range_sigma"}), ("m", {"radius", "height"})):
            if roles & users and unit.is_equivalent(wanted):
                return values * unit.to(wanted), wanted
    return values, str(unit)


def _plain_columns(table: Any, stated: dict[str, Any]) -> Iterator[tuple[str, Any, str]]:
    """Name, values and unit. A Time or a SkyCoord column adds what it knows to `stated`."""
    for name in table.colnames:
        column = table[name]
        if hasattr(column, "jd1"):
            time = column.tt if column.scale in ("tdb", "tcb", "tcg") else column.copy()
            time.precision, stated["TIMESYS"] = 6, time.scale
            yield name, getattr(time.isot, "unmasked", time.isot), ""
        elif hasattr(column, "transform_to"):
            if column.frame.name not in ("icrs", "gcrs", "fk4", "fk5", "tete"):
                column = column.icrs
            stated.update(RADESYS=column.frame.name, EQUINOX=getattr(column.frame, "equinox", None))
            yield "ra", column.spherical.lon.deg, "deg"
            yield "dec", column.spherical.lat.deg, "deg"
            if column.spherical.distance.unit.is_equivalent("km"):
                yield "range", column.spherical.distance.to_value("km"), "km"
        else:
            values, unit = _in_known_unit(name, column)
            if "time" in roles_in([name]) and re.fullmatch(r"[\d.]+", str(stated.get("TIMEORIGIN"))) and unit == "d":
                values = values + (float(stated["TIMEORIGIN"]) - 2400000.5)
            yield name, values, unit


def with_text_cells(name: str, kind: str, table: Any, keywords: Mapping[str, Any]) -> Table:
    """`keywords` may hold RADESYS, EQUINOX, TIMESYS and TIMEORIGIN."""
    bounds.check(len(table.colnames), bounds.COLUMNS, f"{name} has {{}} columns", "Remove those that you do not need.")
    stated = dict(keywords)
    names, columns, units = zip(*_plain_columns(table, stated), strict=True)
    scale = str(stated.get("TIMESYS") or "")
    frame = _frame(stated.get("RADESYS"), stated.get("EQUINOX"))
    header = Header(kind, tuple(unique_names(names)), units, frame=frame, time_scale=scale_named(scale) or scale)
    parts = []
    for start in range(0, max(len(table), 1), CHUNK_ROWS):
        text = pl.DataFrame(
            {cell_key(i): _text(values[start : start + CHUNK_ROWS]) for i, values in enumerate(columns)}
        )
        parts.append(cells_frame(text.with_row_index("line", start + 1), [pl.col(key) for key in header.keys]))
    return Table(name, header, in_chunks(Chunk(pl.concat(parts))))
