"""Filling the form: from a plate's row, a pasted orbit, a remedy, or its own answer in other terms.

A value that was worked out, such as a range from an orbit, never goes into a field. What it came from does.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from phasegui.core.findings.finding import Severity
from phasegui.core.findings.form import REFUSED_ON_PLATE
from phasegui.core.findings.stored import as_cell
from phasegui.core.orbits import ElementSet
from phasegui.core.satellites import find_satellite
from phasegui.core.station import Station
from phasegui.files.element_sets.tle import as_tle
from phasegui.reduction.notes import Failure
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.targets import OBJECT_ROLES, target_named
from phasegui.text.angles import parse_angles
from phasegui.text.numbers import one_cell
from phasegui.work.editing import OUR_INPUTS, SAME_RANGE_TOLERANCE
from phasegui.work.form.answer import Answer, evaluate
from phasegui.work.form.fields import (
    BLANK,
    CARRIED_DOUBTS,
    CARRIED_SOURCE,
    HORIZONTAL,
    TYPED,
    FormFields,
    edited,
)
from phasegui.work.form.row import (
    EFFECTIVE_RANGE_SIGMA,
    Row,
    has_range_from_orbit,
    is_less_sure,
    plain_time,
    station_of,
)
from phasegui.work.overview import Overview

SPHERE_FIELDS = ("radius", "model", "specular_fraction")
"""Those that overrule what the catalogue says of the satellite."""
_FIELD_WITH_DEFAULT = {
    **{role: role for role in ("time_scale", "frame", "model", "specular_fraction", "sun_ra", "sun_dec")},
    "orbit_height": "height_km",
    "radius_sigma": "radius_sigma_m",
    "range_sigma": "range_sigma_km",
}
"""By role."""
_SAME_ANGLE_DEG = 1e-9


def fields_of(shown: Overview, index: int, stations: tuple[Station, ...], loaded: OrbitIndex) -> dict[str, str]:
    """The form for a plate's row, with that row's doubts. What could not be read is given as the file has it."""
    row = shown.rows.row(index, named=True)
    fields = BLANK | {role: _as_text(row.get(column.name)) for role, column in OUR_INPUTS.items() if role in TYPED}
    fields |= {
        "time": plain_time(row) or _cell(shown, index, "time"),
        "time_scale": "utc",
        "height_km": _length_as_text(row["orbit_height_km"]),
        "radius_sigma_m": _length_as_text(row["radius_sigma_m"]),
        "range_sigma_km": _length_as_text(row["range_sigma_km"]),
        "station": _station_text(row, stations),
    }
    fields |= _direction_fields(shown, index, row)
    fields |= _sphere_fields(shown, index, row)
    fields |= _range_fields(shown, index, row, loaded)
    if row["sun_source"] == "computed":
        fields |= {"sun_ra": "", "sun_dec": ""}
    faults = _own_faults(shown, index)
    fields |= _refused_fields(shown, index, faults)

    in_form = evaluate(fields, stations, loaded)
    if is_less_sure(row, in_form.row):
        fields["range_sigma_km"] = _as_text(round(row[EFFECTIVE_RANGE_SIGMA], 3))
    found_again = {each.kind for each in in_form.findings}
    doubts = [each for each in shown.findings_of(index) if each.severity is not Severity.ERROR]
    if not in_form.faults:  # the fault lies in something that the form has no field for
        doubts += [REFUSED_ON_PLATE(cause=each.cause) for fault in faults for each in fault.findings_of(0)]
    fields[CARRIED_DOUBTS] = as_cell(*(each for each in doubts if each.kind not in found_again))
    return fields


def _own_faults(shown: Overview, index: int) -> list[Failure]:
    """What is wrong in a row, apart from what it only lacks."""
    failures = shown.job.correct(shown.plate.cells[index : index + 1]).notes.failures
    return [each for each in failures if not each.is_want]


def _refused_fields(shown: Overview, index: int, faults: list[Failure]) -> dict[str, str]:
    """The refused values as the file has them. Left empty, their fields would take a default and seem sound."""
    fields = {}
    for role in (each.role for each in faults):
        text = _cell(shown, index, role) or (shown.plate.layout.frame if role == "frame" else "")
        if text and role in _FIELD_WITH_DEFAULT:
            fields[_FIELD_WITH_DEFAULT[role]] = text
    return fields


def _as_text(value: float | str | None) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.10f}".rstrip("0").rstrip(".")
    return value or ""


def _length_as_text(value: float) -> str:
    """A plate takes a negative one, such as -999, for none."""
    return _as_text(value) if value >= 0 else ""


def _cell(shown: Overview, index: int, role: str) -> str:
    """The row's own text for a role, which is empty if no column has that role."""
    cells = shown.plate.layout.text(shown.plate.cells[index : index + 1], role)
    return "" if cells is None else cells[0] or ""


def _station_text(row: Row, stations: tuple[Station, ...]) -> str:
    """Its name if the form would find that, and otherwise its coordinates."""
    station = station_of(row, row["station"] or "")
    if station is None:
        return ""
    return station.name if station in stations else station.coordinates.replace(",", ", ")


def _direction_fields(shown: Overview, index: int, row: Row) -> dict[str, str]:
    """An angle keeps the file's spelling if the form reads that as the file's column did."""
    fields = {"frame": HORIZONTAL if row["is_horizontal"] else row["frame"] or "icrs"}
    roles = ("azimuth", "elevation") if row["is_horizontal"] else ("ra", "dec")
    for field, role in zip(("ra", "dec"), roles, strict=True):
        degrees = row[f"{role}_deg"]
        spelling = _cell(shown, index, role)
        as_form_reads = parse_angles(one_cell(spelling)).degrees("degrees", "hours" if role == "ra" else "degrees")
        keeps_spelling = math.isnan(degrees) or abs(as_form_reads.item() - degrees) < _SAME_ANGLE_DEG
        fields[field] = spelling if keeps_spelling else _as_text(degrees)
    return fields


def _sphere_fields(shown: Overview, index: int, row: Row) -> dict[str, str]:
    """What the catalogue says anyway is left to the catalogue."""
    entry = find_satellite(row["satellite"] or "")
    radius = _as_text(row["radius_m"]) or _cell(shown, index, "radius")
    return {
        "radius": "" if entry and row["radius_m"] == entry.radius_m else radius,
        "model": "" if entry and row["model"] == entry.model else row["model"] or "",
    }


def _range_fields(shown: Overview, index: int, row: Row, loaded: OrbitIndex) -> dict[str, str]:
    own_range = _cell(shown, index, "range")
    source = row["range_source"]
    if not own_range and has_range_from_orbit(row) and (tle := _orbit_text(shown, index, row, loaded)) is not None:
        return {"range": "", "tle": tle}
    if not own_range and source == "height":
        return {"range": ""}
    return {"range": _as_text(row["range_km"]) or own_range, CARRIED_SOURCE: "" if source == "file" else source or ""}


def _orbit_text(shown: Overview, index: int, row: Row, loaded: OrbitIndex) -> str | None:
    """The row's orbit as a TLE; "" if the form finds it among the loaded ones, and None if it is no element set."""
    chosen = shown.plate.settings.satellite
    identifiers = [chosen] if chosen else [_cell(shown, index, role) for role in OBJECT_ROLES]
    orbits = shown.job.orbits.of(target_named(*identifiers))
    label = row["satellite"] or ""
    if not orbits or orbits == loaded.of(target_named(label)):
        return ""
    element_sets = [orbit for orbit in orbits if isinstance(orbit, ElementSet)]
    if len(element_sets) < len(orbits):
        return None
    nearest = min(element_sets, key=lambda orbit: abs(orbit.epoch_mjd - row["mjd"]))
    answers_to_label = OrbitIndex([nearest]).of(target_named(label))
    return as_tle(nearest if answers_to_label else replace(nearest, name=label))


def with_pasted_orbit(fields: FormFields, text: str, orbits: Sequence[ElementSet]) -> dict[str, str]:
    """The orbit takes the place of a typed range. If it is of another satellite, the form is then about that one."""
    changes = {"tle": text.strip(), "range": ""}
    named = fields["satellite"].strip()
    if not (named and OrbitIndex(orbits).of(target_named(named))):
        first = orbits[0]
        entry = target_named(first.name, first.norad, first.cospar).entry
        changes["satellite"] = entry.name if entry else first.label
        if named:
            changes |= dict.fromkeys(SPHERE_FIELDS, "")
    return edited(fields, changes)


def with_better_range(fields: FormFields, text: str, answer_to: Callable[[FormFields], Answer]) -> dict[str, str]:
    """Takes the range that a remedy offers.

    If the form works out the same range by itself, the field is emptied. The range then keeps the uncertainty of its
    source, and follows the other fields.
    """
    emptied = edited(fields, {"range": ""})
    typed = edited(fields, {"range": text})
    offered_km = answer_to(typed).row["range_km"]
    is_worked_out = math.isclose(answer_to(emptied).row["range_km"], offered_km, rel_tol=SAME_RANGE_TOLERANCE)
    return emptied if is_worked_out else typed


def in_frame(fields: FormFields, answer: Answer, frame: str) -> dict[str, str]:
    """Between RA and Dec and azimuth and elevation, the direction stays the same where it can be converted."""
    columns = ("azimuth_deg", "elevation_deg") if frame == HORIZONTAL else ("ra_deg", "dec_deg")
    first, second = (_as_text(round(answer.row[column], 8)) for column in columns)
    has_sun_in_old_frame = fields["frame"] not in ("icrs", HORIZONTAL) and fields["sun_ra"]
    if first and second and not has_sun_in_old_frame:
        return {**fields, "frame": frame, "ra": first, "dec": second}
    return {**fields, "frame": frame}
