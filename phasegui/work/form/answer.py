"""The form's answer. The form is a plate of one row, with a message for each field that is wrong."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl

from phasegui.columns.layout import Layout
from phasegui.core.errors import InputError
from phasegui.core.frames import FRAMES, EarthRotation, to_icrs
from phasegui.core.orbits import Orbit
from phasegui.core.passes.sky import horizon_of
from phasegui.core.satellites import find_satellite
from phasegui.core.station import Station
from phasegui.core.timescales import DAY_S, Instants
from phasegui.core.vectors import unit_vector
from phasegui.files.orbit_files import tle_orbits
from phasegui.files.table import ROW_FACTS, Header, cell_key
from phasegui.reduction.options import option_number
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.settings import Settings
from phasegui.reduction.spheres import target_named
from phasegui.reduction.stations import PLACE
from phasegui.text.numbers import one_cell
from phasegui.text.places import parse_station
from phasegui.work.editing import OUR_INPUTS
from phasegui.work.plate import Plate

_CELLS = (
    "time",
    "time_scale",
    "frame",
    "range",
    "satellite",
    "radius",
    "model",
    "specular_fraction",
    "sun_ra",
    "sun_dec",
    "precision",
)
OPTIONS = ("height_km", "radius_sigma_m", "range_sigma_km")
BLANK = dict.fromkeys((*_CELLS, *OPTIONS, "ra", "dec", "station", "tle"), "") | {"time_scale": "utc", "frame": "icrs"}
HORIZONTAL = "azel"
"""As the frame: the fields ra and dec hold azimuth and elevation."""
_FACTS = pl.DataFrame([(1, None, None, None)], schema=ROW_FACTS, orient="row")
_FIELD_OF = {"azimuth": "ra", "elevation": "dec"}
_INPUTS = OUR_INPUTS | {"precision": ("precision_arcsec", "seconds")}


@dataclass(frozen=True)
class Answer:
    plate: Plate
    row: dict[str, Any]
    """The corrected row, with what could be read even if it has faults."""
    faults: dict[str, str] = field(default_factory=dict)
    """By field, also for one that is only empty. A fault of no one field has another key."""
    warnings: list[str] = field(default_factory=list)
    messages: list[str] = field(default_factory=list)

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


def with_horizontal_centre(row: dict[str, Any]) -> dict[str, Any]:
    """A row that was given by azimuth and elevation gets its centre in those terms too."""
    if not row["is_horizontal"] or math.isnan(row["ra_corrected_deg"]):
        return row
    utc, frame = Instants.after(0, np.array([row["mjd"] * DAY_S] * 2)), np.full(2, FRAMES.index(row["frame"]))
    both = unit_vector(*(np.array([row[f"{axis}_deg"], row[f"{axis}_corrected_deg"]]) for axis in ("ra", "dec")))
    horizon = horizon_of(Station(row[PLACE[0]], row[PLACE[1]], row[PLACE[2]]))
    steps = (
        np.diff(each).item()
        for each in horizon.azimuth_elevation_deg(EarthRotation(utc).from_icrs(to_icrs(both, frame, utc)))
    )
    return row | {
        "azimuth_corrected_deg": (row["azimuth_deg"] + next(steps)) % 360,
        "elevation_corrected_deg": row["elevation_deg"] + next(steps),
    }


def _plate(fields: Mapping[str, str], settings: Settings) -> Plate:
    texts = {role: fields[role] for role in _CELLS}
    angles = ("ra", "dec")
    if texts["frame"] == HORIZONTAL:
        texts["frame"], angles = "", ("azimuth", "elevation")
    texts |= {role: fields[name] for role, name in zip(angles, ("ra", "dec"), strict=True)}
    texts = {role: text for role, text in texts.items() if text.strip() or role in ("time", *angles)}
    layout = Layout({role: (i,) for i, role in enumerate(texts)}, {role: _INPUTS[role][1] for role in texts})
    cells = _FACTS.hstack([one_cell(text).alias(cell_key(i)) for i, text in enumerate(texts.values())])
    return Plate("form", Header.of("typed", [_INPUTS[role][0] for role in texts]), cells, layout, settings)


def pasted_orbits(text: str) -> tuple[list[Orbit], list[str]]:
    """A field may have turned the line breaks into spaces."""
    return tle_orbits(re.sub(r"\s+(?=[12] [0-9A-Z ]{4}\d[UCS]? .{50})", "\n", text).split("\n"))


def evaluate(fields: Mapping[str, str], stations: tuple[Station, ...], loaded: OrbitIndex) -> Answer:
    faults: dict[str, str] = {}
    options: dict[str, Any] = {}
    for name in (*OPTIONS, "station"):
        if text := fields[name].strip():
            try:
                options[name] = parse_station(text, stations) if name == "station" else option_number(name, text)
            except InputError as error:
                faults[name] = str(error)
    remarks: list[str] = []
    target = target_named(fields["satellite"].strip())
    orbits = loaded.of(target)
    if fields["tle"].strip():
        pasted, remarks = pasted_orbits(fields["tle"])
        if not (orbits := OrbitIndex(pasted).of(target)):
            unread = remarks[0].partition(": ")[2] if remarks else "no TLE is here: paste both of its lines"
            faults["tle"] = f"this orbit is of {pasted[0].label}: name that satellite, or none" if pasted else unread
    plate = _plate(fields, Settings(**options, orbits=tuple(orbits)))
    result = plate.job().correct(plate.cells)
    notes, row = result.notes, with_horizontal_centre(result.first_row)
    for failure in notes.failures:
        faults.setdefault(_FIELD_OF.get(failure.role, failure.role), failure.remedy or failure.causes[0])
    if fields["precision"].strip() and math.isnan(row["precision_arcsec"]):
        faults["precision"] = "the precision is not a number above 0: write it like 0.5"
    return Answer(
        plate, row, faults, notes.warnings_of(0) + [each.partition(": ")[2] for each in remarks], notes.messages
    )
