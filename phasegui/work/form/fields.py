"""Filling the form: from the example, a plate's row, a work file, or its own answer in other terms.

A value that was worked out, such as a range from an orbit, never goes into a field. What it came from does.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from phasegui.core.satellites import find_satellite
from phasegui.core.station import Station
from phasegui.files.orbit_files import as_tle
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.spheres import OBJECT_ROLES, target_named
from phasegui.reduction.stations import PLACE
from phasegui.text.angles import parse_angles
from phasegui.work.editing import OUR_INPUTS
from phasegui.work.form.answer import BLANK, HORIZONTAL, OPTIONS, Answer
from phasegui.work.overview import Overview

# An image from the simulated PAGEOS plate.
EXAMPLE = BLANK | {
    "satellite": "PAGEOS",
    "time": "1967-03-14 09:14:40",
    "ra": "15:18:23.638",
    "dec": "-00:23:14.29",
    "range": "4865.6",
    "station": "39.03, -76.83, 45",
}


def _text(value: Any) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.10f}".rstrip("0").rstrip(".")
    return value or ""


def _orbit_fields(shown: Overview, index: int, row: Mapping[str, Any], loaded: OrbitIndex) -> dict[str, str]:
    """The row's orbit, if the form would not find it among the loaded ones."""
    plate, cells = shown.plate, shown.plate.cells[index : index + 1]
    names = [text[0] or "" for role in OBJECT_ROLES if (text := plate.layout.text(cells, role)) is not None]
    orbits = plate.job().orbits.of(target_named(*[plate.settings.satellite] if plate.settings.satellite else names))
    label = row["satellite"] or ""
    if not orbits or orbits == loaded.of(target_named(label)):
        return {}
    nearest = min(orbits, key=lambda orbit: abs(orbit.epoch_mjd - row["mjd"]))
    is_found = OrbitIndex([nearest]).of(target_named(label))
    return {"tle": as_tle(nearest if is_found else replace(nearest, name=label))}


def fields_of(shown: Overview, index: int, stations: tuple[Station, ...], loaded: OrbitIndex) -> dict[str, str]:
    """What could not be read is given as the file has it."""
    row, plate = shown.rows.row(index, named=True), shown.plate
    fields = BLANK | {role: _text(row.get(name)) for role, (name, _) in OUR_INPUTS.items() if role in BLANK}
    fields |= {name: _text(getattr(plate.settings, name)) for name in OPTIONS}
    fields |= {"time_scale": "utc", "frame": row["frame"] or "icrs", "precision": _text(row["precision_arcsec"])}
    fields |= {
        "time": fields["time"].replace("T", " ").removesuffix(".000"),
        "height_km": _text(row["orbit_height_km"]),
    }
    roles = {"time": "time", "ra": "ra", "dec": "dec", "range": "range", "radius": "radius"}
    if row["is_horizontal"]:
        roles |= {"ra": "azimuth", "dec": "elevation"}
        fields |= {"frame": HORIZONTAL, "ra": _text(row["azimuth_deg"]), "dec": _text(row["elevation_deg"])}
    for name, role in roles.items():
        if (text := plate.layout.text(plate.cells[index : index + 1], role)) is not None:
            as_typed = parse_angles(text).degrees("degrees", "hours" if role == "ra" else "degrees").item()
            if not fields[name] or (name in ("ra", "dec") and abs(as_typed - float(fields[name])) < 1e-9):
                fields[name] = text[0] or ""
    is_own = "range" in plate.layout.columns and plate.layout.text(plate.cells[index : index + 1], "range")[0]  # type: ignore[index]
    if row["range_source"] in ("tle", "height") and not is_own:
        fields |= {"range": ""} | (_orbit_fields(shown, index, row, loaded) if row["range_source"] == "tle" else {})
    if row["sun_source"] == "computed":
        fields["sun_ra"] = fields["sun_dec"] = ""
    if entry := find_satellite(fields["satellite"]):
        fields["radius"] = "" if row["radius_m"] == entry.radius_m else fields["radius"]
        fields["model"] = "" if row["model"] == entry.model else fields["model"]
    latitude, longitude, height = (row[name] for name in PLACE)
    station = Station(latitude, longitude, height, fields["station"])
    if station not in stations:
        fields["station"] = "" if math.isnan(latitude) else station.coordinates.replace(",", ", ")
    return fields


def in_frame(fields: Mapping[str, str], answer: Answer, frame: str) -> dict[str, str]:
    """Between RA and Dec and azimuth and elevation, the direction stays the same where it can be converted."""
    names = ("azimuth_deg", "elevation_deg") if frame == HORIZONTAL else ("ra_deg", "dec_deg")
    values = [_text(round(answer.row[name], 8)) for name in names]
    is_converted = all(values) and not (fields["frame"] not in ("icrs", HORIZONTAL) and fields["sun_ra"])
    return {**fields, "frame": frame} | (dict(zip(("ra", "dec"), values, strict=True)) if is_converted else {})


def restored(stored: Mapping[str, str], has_range: Callable[[dict[str, str]], bool]) -> dict[str, str]:
    """A work file of version 1 may hold a range that was worked out. It stays only if it cannot be again."""
    fields = BLANK | {name: text for name, text in stored.items() if name in BLANK}
    is_derived = stored.get("range_source") in ("tle", "height")
    return fields | {"range": ""} if is_derived and has_range(fields | {"range": ""}) else fields
