"""Adding observations to a plate that may have other columns, units and settings.

The new rows are corrected as they stand, and then written in words that mean the same in the plate that takes them.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import polars as pl

from phasegui.columns.layout import Layout
from phasegui.core.errors import InputError
from phasegui.core.findings.form import ADDED_ROW_WOULD_CHANGE, ROWS_IN_OTHER_TERMS
from phasegui.core.findings.stored import as_cell
from phasegui.core.station import Station
from phasegui.files.table import cell_key
from phasegui.reduction.correcting import Corrected
from phasegui.reduction.result_columns import ALWAYS, WHERE_THEY_APPLY, passed_columns
from phasegui.text.places import merged
from phasegui.work.editing import OUR_INPUTS, with_column, with_role, with_rows
from phasegui.work.form.row import EFFECTIVE_RANGE_SIGMA, is_less_sure
from phasegui.work.plate import Plate

_UNIT_SIGNS = {"degrees": "°", "km": " km", "m": " m"}
_SPHERE_SETTINGS = {
    "satellite": "satellite",
    "radius": "radius_m",
    "model": "model",
    "specular_fraction": "specular_fraction",
}
"""By role, the setting that overrules that role's cells in every row."""
_OTHER_SETTINGS = {"radius_sigma": "radius_sigma_m", "range_sigma": "range_sigma_km", "orbit_height": "height_km"}
"""Likewise. They belong to a sphere or a range, so a row that brings its own must not get them."""
_OVERRULED_TOO = {
    "satellite": ("norad", "cospar"),
    "radius": ("diameter",),
    "station": ("latitude", "longitude", "height"),
}
"""By role, the other roles that its setting overrules."""
_SAME_RESULT = {"ra_corrected_deg": 3e-8, "dec_corrected_deg": 3e-8, "size_arcsec": 1e-4, "sigma_arcsec": 1e-4}
"""How far each result may move when a row is added: 0.1 mas, which leaves room for rounding in its cells."""


def with_observation(plate: Plate, form: Plate) -> Plate:
    """Appends the form's one row. Raises InputError if the row would not have the same result in that plate."""
    longer = with_observations(plate, form)
    before = form.job().correct(form.cells).first_row
    after = _last_rows(longer, 1).first_row
    if not all(math.isclose(before[name], after[name], abs_tol=room) for name, room in _SAME_RESULT.items()):
        raise InputError(ADDED_ROW_WOULD_CHANGE())
    return longer


def with_observations(plate: Plate, new: Plate) -> Plate:
    """Appends another plate's rows, whatever its columns and units. Their doubts come with them."""
    if plate.layout.is_in_x_and_y or new.layout.is_in_x_and_y:
        raise InputError(ROWS_IN_OTHER_TERMS())
    result = new.job().correct(new.cells)
    plate = _making_room(plate, new, result)
    texts = _texts_by_role(plate.layout, new, result.rows)
    texts = _in_the_manner_of(plate.layout, texts, result)

    columns = {}
    for role, cells in texts.items():
        taker = "date" if role == "time" and "date" in plate.layout.columns else role
        if taker not in plate.layout.columns:
            plate = with_role(plate, role)
        columns[plate.layout.columns[taker][0]] = cells
    for name, cells in _other_columns(new, texts).items():
        if name not in plate.header.names and cells.count():
            plate = with_column(plate, name)
        if name in plate.header.names:
            columns.setdefault(plate.header.names.index(name), cells)
    if new.settings.station or new.layout.located:
        plate = _knowing(plate, new.settings.station)

    problems = new.cells["problem"]
    remarks = _doubts_left_behind(result, _last_rows(with_rows(plate, columns, problems), len(problems)))
    longer = with_rows(plate, columns, problems, remarks)
    return _as_unsure_as(longer, result)


def _last_rows(plate: Plate, count: int) -> Corrected:
    return plate.job().correct(plate.cells.tail(count))


def _doubts_left_behind(there: Corrected, here: Corrected) -> pl.Series:
    """As each row's remark, the doubts that the plate cannot find again, such as those about an orbit that it lacks."""
    found_again = {doubt.kind: here.notes.rows_with(doubt.kind) for doubt in there.notes.marked}
    has_lost_one = np.zeros_like(there.notes.failed)
    for doubt, rows in there.notes.marked.items():
        has_lost_one |= rows & ~found_again[doubt.kind]
    remarks: list[str | None] = [None] * len(has_lost_one)
    for row in np.flatnonzero(has_lost_one).tolist():
        doubts = [each for each in there.notes.findings_of(row) if each.kind in found_again]
        remarks[row] = as_cell(*(each for each in doubts if not found_again[each.kind][row]))
    return pl.Series(remarks, dtype=pl.String)


def _as_unsure_as(plate: Plate, there: Corrected) -> Plate:
    """The last rows state the uncertainty of their range, where something that stayed behind had widened it."""
    count = len(there.lines)
    sigma_km = there.numbers[EFFECTIVE_RANGE_SIGMA]
    rows = np.flatnonzero(is_less_sure(there.numbers, _last_rows(plate, count).numbers))
    if not len(rows):
        return plate
    if "range_sigma" not in plate.layout.columns:
        plate = with_role(plate, "range_sigma")
    texts = _numbers_as_text(plate.layout, "range_sigma", pl.Series(sigma_km[rows]))
    cells = plate.cells[cell_key(plate.layout.columns["range_sigma"][0])].clone()
    cells.scatter(plate.cells.height - count + rows, texts)
    return replace(plate, cells=plate.cells.with_columns(cells))


# The plate's settings


def _making_room(plate: Plate, new: Plate, result: Corrected) -> Plate:
    """A setting for all rows moves into the plate's cells if it would overrule what the new rows bring."""
    first = result.first_row
    sphere = {role: getattr(plate.settings, name) for role, name in _SPHERE_SETTINGS.items()}
    sphere = {role: value for role, value in sphere.items() if value is not None}
    has_own_sphere = new.layout.columns.keys() & _SPHERE_SETTINGS.keys()
    if has_own_sphere and any(first[_SPHERE_SETTINGS[role]] != value for role, value in sphere.items()):
        for role, value in sphere.items():
            plate = _with_in_every_row(plate, role, str(value))
        plate = plate.with_settings(**dict.fromkeys(_SPHERE_SETTINGS.values()))

    has_own_range = first["range_km"] > 0
    for role, name in _OTHER_SETTINGS.items():
        value = getattr(plate.settings, name)
        has_own = has_own_sphere if role == "radius_sigma" else has_own_range
        if value is not None and has_own and first[OUR_INPUTS[role].name] != value:
            plate = _with_in_every_row(plate, role, str(value)).with_settings(**{name: None})

    station = plate.settings.station
    has_own_station = "station" in new.layout.columns or new.settings.station
    if station and has_own_station and first["station"] != (place := station.name or station.coordinates):
        plate = _with_in_every_row(plate, "station", place)
        plate = _knowing(plate.with_settings(station=None), station)
    return plate


def _with_in_every_row(plate: Plate, role: str, text: str) -> Plate:
    """A new column takes the role. The columns that the setting overruled stay, and are still not read."""
    plate = with_role(plate, role)
    cells = plate.cells.with_columns(pl.lit(text).alias(plate.header.keys[-1]))
    overruled = _OVERRULED_TOO.get(role, ())
    columns = {other: indices for other, indices in plate.layout.columns.items() if other not in overruled}
    return replace(plate, cells=cells, layout=replace(plate.layout, columns=columns))


def _knowing(plate: Plate, station: Station | None) -> Plate:
    """So that its rows can name this station, or give coordinates."""
    named = [station] if station and station.name else []
    plate = plate.with_settings(stations=merged(plate.settings.stations, named))
    return replace(plate, layout=replace(plate.layout, located=True))


# The new rows' cells


def _texts_by_role(layout: Layout, new: Plate, rows: pl.DataFrame) -> dict[str, pl.Series]:
    """The new rows' values as they were understood. A cell that could not be read keeps its text."""
    texts = {}
    for role, ours in OUR_INPUTS.items():
        own = new.layout.text(new.cells, role)
        if own is None or not own.count() or role in ("time_scale", "frame"):
            continue
        if ours.unit and ours.name in rows.columns:
            understood = _numbers_as_text(layout, role, rows[ours.name])
            own = understood.zip_with(understood.is_not_null() & own.is_not_null(), own)
        texts[role] = own
    if "time" in texts:
        zone = "Z" if layout.time_style.zone_minutes else ""
        texts["time"] = (rows["time_utc"] + zone).fill_null(texts["time"])
    if layout.time_scale not in ("", "utc"):
        texts["time_scale"] = pl.repeat("utc", rows.height, eager=True)
    if "frame" in layout.columns or (rows["frame"] != (layout.frame or "icrs")).any():
        texts["frame"] = rows["frame"]
    for role, name in _OTHER_SETTINGS.items():
        if getattr(new.settings, name) is not None:
            texts[role] = _numbers_as_text(layout, role, rows[OUR_INPUTS[role].name])
    if new.settings.station:
        texts["station"] = rows["station"]
    if (rows["range_source"] != "file").any():  # the orbit or the height stays behind, so its range goes as a number
        texts["range"] = _numbers_as_text(layout, "range", rows["range_km"].round(4))
        texts["range_source"] = rows["range_source"]
    return texts


def _numbers_as_text(layout: Layout, role: str, numbers: pl.Series) -> pl.Series:
    """With the plate's decimal mark, and with their unit unless the plate's column has the same."""
    unit = OUR_INPUTS[role].unit
    text = numbers.fill_nan(None).round(10).cast(pl.String)
    if layout.marks.get(role) == ",":
        text = text.str.replace(".", ",", literal=True)
    has_same_unit = layout.units.get(role, unit) == unit and len(layout.columns.get(role, ())) <= 1
    return text if has_same_unit else text + _UNIT_SIGNS.get(unit, "″")


def _in_the_manner_of(layout: Layout, by_role: Mapping[str, pl.Series], result: Corrected) -> dict[str, pl.Series]:
    """For a plate that holds RA and Dec in one column, zenith distances, or coordinates that count west or south."""
    texts = dict(by_role)
    if layout.has_pair and {"ra", "dec"} <= texts.keys():
        texts["ra"] = texts["dec"] = texts["ra"] + "/" + texts["dec"]
    if "zenith" in layout.columns and "elevation" in texts:
        del texts["elevation"]
        texts["zenith"] = (90 - result.rows["elevation_deg"]).fill_nan(None).round(10).cast(pl.String) + "°"
    for role, (positive, negative), counts_backwards in (
        ("longitude", ("E", "W"), layout.west_longitude),
        ("latitude", ("N", "S"), layout.south_latitude),
    ):
        degrees = result.numbers[f"station_{role}_deg"]
        if role not in texts or np.isnan(degrees).any():
            continue
        if counts_backwards:
            letters = pl.Series(np.where(degrees < 0, negative, positive))
            texts[role] = pl.Series(np.abs(degrees)).cast(pl.String) + "°" + letters
        else:
            texts[role] = pl.Series(degrees).cast(pl.String) + "°"
    return texts


def _other_columns(new: Plate, by_role: Mapping[str, pl.Series]) -> dict[str, pl.Series]:
    """By name, the columns of the new rows that play no part in the correction, such as a comment."""
    used = {index for role in by_role for index in new.layout.columns.get(role, ())}
    passed = passed_columns(new.header, new.layout, (*ALWAYS, *WHERE_THEY_APPLY))
    return {name: new.cells[cell_key(index)] for name, index in passed.items() if index not in used}
