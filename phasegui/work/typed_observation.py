"""An observation typed into the form. It is a plate of one row, with a message for each wrong field."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import polars as pl

from phasegui.columns.layout import Layout
from phasegui.core.errors import InputError
from phasegui.core.orbits import Orbit
from phasegui.core.satellites import find_satellite
from phasegui.core.station import Station
from phasegui.files.table import ROW_FACTS, Header, cell_key
from phasegui.reduction.options import option_number
from phasegui.reduction.settings import Settings
from phasegui.reduction.stations import PLACE
from phasegui.text.numbers import one_cell
from phasegui.text.places import parse_station
from phasegui.work.editing import OUR_INPUTS
from phasegui.work.overview import Overview
from phasegui.work.plate import Plate

_CELLS = ("time", "time_scale", "frame", "range", "range_source", "satellite", "radius", "model", "specular_fraction")
_OPTIONS = ("height_km", "radius_sigma_m", "range_sigma_km")
FIELDS = (*_CELLS, *_OPTIONS, "ra", "dec", "sun_ra", "sun_dec", "station", "precision")
HORIZONTAL = "azel"
"""As the frame: the fields ra and dec hold azimuth and elevation."""

_FACTS = pl.DataFrame([(1, None, None, None)], schema=ROW_FACTS, orient="row")
_FIELD_OF = {"azimuth": "ra", "elevation": "dec"}


@dataclass(frozen=True)
class Answer:
    plate: Plate
    row: dict[str, Any]
    """The corrected row, with what could be read even if it has faults."""
    faults: dict[str, str]
    """By field. A fault of no one field has the key ""."""
    warnings: list[str]
    messages: list[str]

    @property
    def sphere(self) -> dict[str, Any]:
        """The settings that give a whole plate this observation's sphere; none if it has no radius."""
        row, typed = self.row, self.plate.layout.columns
        if not row["radius_m"] > 0:
            return {}
        entry, is_mixed = find_satellite(row["satellite"] or ""), row["specular_fraction"] >= 0
        return {
            "satellite": entry.name if entry else None,
            "radius_m": row["radius_m"] if "radius" in typed else None,
            "model": row["model"] if "model" in typed or is_mixed else None,
            "specular_fraction": row["specular_fraction"] if is_mixed else None,
        }


def _plate(fields: Mapping[str, str], settings: Settings) -> Plate:
    texts = {role: fields.get(role, "") for role in _CELLS}
    angles = ("ra", "dec")
    if texts["frame"] == HORIZONTAL:
        texts["frame"], angles = "", ("azimuth", "elevation")
    texts |= {role: fields.get(field, "") for role, field in zip(angles, ("ra", "dec"), strict=True)}
    texts |= {role: fields.get(role, "") for role in ("sun_ra", "sun_dec", "precision")}
    texts = {role: text for role, text in texts.items() if text.strip() or role in ("time", *angles)}
    inputs = OUR_INPUTS | {"precision": ("precision_arcsec", "seconds")}
    layout = Layout({role: (i,) for i, role in enumerate(texts)}, {role: inputs[role][1] for role in texts})
    cells = _FACTS.hstack([one_cell(text).alias(cell_key(i)) for i, text in enumerate(texts.values())])
    return Plate("form", Header.of("typed", [inputs[role][0] for role in texts]), cells, layout, settings)


def evaluate(fields: Mapping[str, str], stations: tuple[Station, ...], orbits: tuple[Orbit, ...]) -> Answer:
    faults: dict[str, str] = {}
    options: dict[str, Any] = {}
    for name in (*_OPTIONS, "station"):
        if text := fields.get(name, "").strip():
            try:
                options[name] = parse_station(text, stations) if name == "station" else option_number(name, text)
            except InputError as error:
                faults[name] = str(error)
    plate = _plate(fields, Settings(**options, orbits=orbits))
    result = plate.job().correct(plate.cells)
    notes = result.notes
    for failure in notes.failures:
        faults.setdefault(_FIELD_OF.get(failure.role, failure.role), failure.remedy or failure.causes[0])
    return Answer(plate, result.first_row, faults, notes.warnings_of(0), notes.messages)


def _text(value: Any) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.9f}".rstrip("0").rstrip(".")
    return value or ""


def fields_of(shown: Overview, index: int, stations: tuple[Station, ...]) -> dict[str, str]:
    """A plate's row as the form's fields. What could not be read is given as the file has it."""
    row, plate = shown.rows.row(index, named=True), shown.plate
    fields = {role: _text(row.get(name)) for role, (name, _) in OUR_INPUTS.items() if role in FIELDS}
    fields |= {name: _text(getattr(plate.settings, name)) for name in _OPTIONS}
    fields |= {"time_scale": "utc", "precision": _text(row["precision_arcsec"])}
    fields["range"] = _text(round(row["range_km"], 4))
    fields["range_source"] = fields["range_source"].replace("file", "")
    for role in ("time", "ra", "dec", "range"):
        if not fields[role] and (text := plate.layout.text(plate.cells[index : index + 1], role)) is not None:
            fields[role] = text[0] or ""
    if row["sun_source"] == "computed":
        fields["sun_ra"] = fields["sun_dec"] = ""
    if entry := find_satellite(fields["satellite"]):
        fields["radius"] = "" if row["radius_m"] == entry.radius_m else fields["radius"]
        fields["model"] = "" if row["model"] == entry.model else fields["model"]
    latitude, longitude, height = (row[name] for name in PLACE)
    station = Station(latitude, longitude, height, fields["station"])
    if station not in stations:
        fields["station"] = "" if math.isnan(station.latitude_deg) else station.coordinates.replace(",", ", ")
    return fields


def with_row(answer: Answer, shown: Overview, index: int) -> Answer:
    """The plate's own result, which knows more than the fields do: the orbit's age, a repaired line."""
    row = shown.rows.row(index, named=True)
    if row["status"] == "error":
        return replace(answer, row=row, faults=answer.faults or {"": row["note"]})
    return replace(answer, row=row, faults={}, warnings=row["note"].split("; ") if row["note"] else [])
