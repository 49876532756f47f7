"""Adding observations from the form or the clipboard to a plate that may have other columns and units."""

import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl

from phasegui.columns.choices import Choices
from phasegui.core.errors import InputError
from phasegui.core.station import Station
from phasegui.files.source import Source
from phasegui.files.table import cell_key
from phasegui.files.text_table.heading import header_score, split_line
from phasegui.reduction.ranges import FAR, STALE
from phasegui.reduction.result_columns import ALWAYS, WHERE_THEY_APPLY, passed_columns
from phasegui.text.places import merged
from phasegui.work.editing import OUR_INPUTS, with_column, with_role, with_rows
from phasegui.work.plate import Plate, load_plates

LINE = "line"
"""The title of the line numbers in the window's table."""
_SUFFIXES = {"degrees": "°", "km": " km", "m": " m"}


def _with_named(plate: Plate, columns: dict[int, pl.Series], named: Mapping[str, pl.Series]) -> Plate:
    """Adds to `columns` by name, and gives the plate with any columns that this needs."""
    for name, cells in named.items():
        if name not in plate.header.names and cells.count():
            plate = with_column(plate, name)
        if name in plate.header.names:
            columns.setdefault(plate.header.names.index(name), cells)
    return plate


def _explicit(plate: Plate, other: Plate, rows: pl.DataFrame) -> dict[str, pl.Series]:
    """The other plate's rows by role, in words that mean the same in this plate. Unreadable text stays."""
    layout, texts = plate.layout, {}
    for role, (name, unit) in OUR_INPUTS.items():
        own = other.layout.text(other.cells, role)
        if own is None or not own.count() or role in ("time_scale", "frame"):
            continue
        if unit and name in rows.columns:
            plain = layout.units.get(role, unit) == unit and len(layout.columns.get(role, ())) <= 1
            value = rows[name].fill_nan(None).round(10).cast(pl.String)
            if layout.marks.get(role) == ",":
                value = value.str.replace(".", ",", literal=True)
            own = (value + ("" if plain else _SUFFIXES[unit])).zip_with(value.is_not_null() & own.is_not_null(), own)
        texts[role] = own
    if "time" in texts:
        texts["time"] = (rows["time_utc"] + "Z" * bool(layout.time_style.zone_minutes)).fill_null(texts["time"])
    if layout.time_scale not in ("", "utc"):
        texts["time_scale"] = pl.repeat("utc", rows.height, eager=True)
    if "frame" in layout.columns or (rows["frame"] != (layout.frame or "icrs")).any():
        texts["frame"] = rows["frame"]
    if other.settings.station:
        texts["station"] = rows["station"]
    if (rows["range_source"] != "file").any():
        texts["range"] = rows["range_km"].fill_nan(None).round(4).cast(pl.String) + " km"
        texts["range_source"] = rows["range_source"]
    return texts


def _with_settings_in_rows(plate: Plate, other: Plate, first: Mapping[str, Any]) -> Plate:
    """Where the new rows have a sphere or station of their own, the plate's one for all rows moves into its cells."""
    settings = plate.settings
    place = settings.station and (settings.station.name or settings.station.coordinates)
    groups = (
        {"satellite": "satellite", "radius": "radius_m", "model": "model", "specular_fraction": "specular_fraction"},
        {"station": "station"},
    )
    for names in groups:
        values = {role: place if role == "station" else getattr(settings, name) for role, name in names.items()}
        values = {role: value for role, value in values.items() if value is not None}
        has_own = set(names) & set(other.layout.columns) or ("station" in names and other.settings.station)
        differs = any(first[names[role]] != value for role, value in values.items())
        if not (has_own and differs) or set(values) & set(plate.layout.columns):
            continue
        for role, value in values.items():
            plate = with_role(plate, role)
            cells = plate.cells.with_columns(pl.lit(str(value)).alias(plate.header.keys[-1]))
            cleared: dict[str, Any] = {names[role]: None}
            plate = dataclasses.replace(plate, cells=cells, settings=dataclasses.replace(plate.settings, **cleared))
        if "station" in values:
            plate = _knowing(plate, settings.station)
    return plate


def _knowing(plate: Plate, station: Station | None) -> Plate:
    """So that its rows can name this station, or give coordinates."""
    stations = merged(plate.settings.stations, [station] if station and station.name else [])
    settings = dataclasses.replace(plate.settings, stations=stations)
    return dataclasses.replace(plate, settings=settings, layout=dataclasses.replace(plate.layout, located=True))


def with_observations(plate: Plate, other: Plate) -> Plate:
    """Appends another plate's rows, whatever its columns and units."""
    result = other.job().correct(other.cells)
    plate = _with_settings_in_rows(plate, other, result.first_row)
    columns, texts = {}, _explicit(plate, other, result.rows)
    if plate.layout.has_pair and {"ra", "dec"} <= texts.keys():
        texts["ra"] = texts["dec"] = texts["ra"] + "/" + texts["dec"]
    if "zenith" in plate.layout.columns and "elevation" in texts:
        del texts["elevation"]
        texts["zenith"] = (90 - result.rows["elevation_deg"]).fill_nan(None).round(10).cast(pl.String) + "°"
    for role, letters, backwards in (
        ("longitude", "EW", plate.layout.west_longitude),
        ("latitude", "NS", plate.layout.south_latitude),
    ):
        if role in texts and not np.isnan(value := result.numbers[f"station_{role}_deg"]).any():
            text = (
                pl.Series(np.abs(value)).cast(pl.String) + "°" + pl.Series(np.where(value < 0, letters[1], letters[0]))
            )
            texts[role] = text if backwards else pl.Series(value).cast(pl.String) + "°"
    for role, text in texts.items():
        target = "date" if role == "time" and "date" in plate.layout.columns else role
        if target not in plate.layout.columns:
            plate = with_role(plate, role)
        columns[plate.layout.columns[target][0]] = text
    used = {index for role in texts for index in other.layout.columns.get(role, ())}
    passed = passed_columns(other.header, other.layout, (*ALWAYS, *WHERE_THEY_APPLY))
    plate = _with_named(plate, columns, {name: other.cells[cell_key(i)] for name, i in passed.items() if i not in used})

    if other.settings.station or other.layout.located:
        plate = _knowing(plate, other.settings.station)
    # The orbit stays behind, so what is doubtful about its ranges goes along with them.
    doubts = result.rows["note"].str.extract_many([STALE, FAR]).list.join("; ").replace("", None)
    return with_rows(plate, columns, other.cells["problem"], doubts)


def _with_headed(plate: Plate, other: Plate) -> Plate:
    if not other.cells.height:
        raise InputError("The pasted text is only a header. Copy the rows below it too.")
    names = other.header.names
    # Rows copied from the window's table bring results with them, which are worked out again.
    results = {LINE, *ALWAYS, *WHERE_THEY_APPLY} if names[:2] == (LINE, "status") else set()
    if not set(names) - results <= set(plate.header.names):
        return with_observations(plate, other.with_layout(Choices()))
    columns: dict[int, pl.Series] = {}
    named = {name: other.cells[cell_key(i)] for i, name in enumerate(names) if name in plate.header.names}
    return with_rows(_with_named(plate, columns, named), columns, other.cells["problem"])


def with_pasted(plate: Plate, text: str) -> Plate:
    """Rows with a header go in by their names. Rows without one must follow the plate's own columns."""
    lines = [line for line in text.splitlines() if line.strip()]
    separator = next((mark for mark in "\t;," if lines and mark in lines[0]), " ")
    rows = [split_line(line, separator) for line in lines]
    if rows and header_score(rows[0]) >= 2:
        return _with_headed(plate, load_plates(Source(text.encode(errors="replace"), "The pasted text"))[0])
    width = max(map(len, rows), default=0)
    if not 2 <= width <= len(plate.header.names):
        raise InputError(
            f"The clipboard does not hold rows for this plate, whose columns are {', '.join(plate.header.names)}. "
            "Copy cells in that order, or copy their header row with them."
        )
    padded = [[*row, *[""] * (width - len(row))] for row in rows]
    return with_rows(plate, {index: pl.Series(cells) for index, cells in enumerate(zip(*padded, strict=True))})
