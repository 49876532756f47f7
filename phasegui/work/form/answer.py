"""The form's answer. The form is corrected as a plate of one row, and each refusal goes to the field at fault."""

import math
import re
from dataclasses import dataclass
from typing import TypedDict

import polars as pl

from phasegui.columns.layout import Layout
from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding, Severity
from phasegui.core.findings.form import BAD_PRECISION, NO_PASTED_ORBIT, OUTLINE_MODEL, PASTED_ORBIT_OF_OTHER
from phasegui.core.orbits import ElementSet
from phasegui.core.reflectance import OUTLINE_MODELS, WHICH_MODEL
from phasegui.core.satellites import find_satellite
from phasegui.core.station import Station
from phasegui.files.element_sets.tle import tle_orbits
from phasegui.files.table import ROW_FACTS, Header, cell_key
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.settings import Settings
from phasegui.reduction.targets import target_named
from phasegui.text.numbers import one_cell
from phasegui.text.places import parse_station
from phasegui.work.editing import OUR_INPUTS
from phasegui.work.form.fields import CARRIED_DOUBTS, CARRIED_SOURCE, CELLS, HORIZONTAL, OPTIONS, FormFields
from phasegui.work.form.row import Row, has_range_from_orbit, with_horizontal_centre
from phasegui.work.options.declared import PLATE_OPTION_NAMED
from phasegui.work.plate import Plate

_HORIZONTAL_ROLES = {"ra": "azimuth", "dec": "elevation"}
_FIELD_OF_ROLE = {role: field for field, role in _HORIZONTAL_ROLES.items()}
_BEFORE_TLE_LINE = re.compile(r"\s+(?=[12] [0-9A-Z ]{4}\d[UCS]? .{50})")


class SphereSettings(TypedDict, total=False):
    """Those of a plate's settings that say what the sphere is. None leaves a value to the catalogue."""

    satellite: str | None
    radius_m: float | None
    model: str | None
    specular_fraction: float | None


@dataclass(frozen=True)
class Answer:
    """All that follows from the form's fields."""

    plate: Plate
    row: Row
    """The corrected row, with what could be read even if it has faults."""
    faults: dict[str, Finding]
    """Why there is no result, by field. A field that is only empty counts too. A fault of no field has another key."""
    findings: list[Finding]
    """The doubts about the result, and the notes on what was assumed."""

    @property
    def warnings(self) -> list[Finding]:
        return [each for each in self.findings if each.severity is not Severity.NOTE]

    @property
    def has_range_from_orbit(self) -> bool:
        return has_range_from_orbit(self.row)

    @property
    def sphere(self) -> SphereSettings:
        """The settings that give a whole plate this observation's sphere; none if it has no radius."""
        row = self.row
        if not row["radius_m"] > 0:
            return {}
        typed = self.plate.layout.columns
        entry = find_satellite(row["satellite"] or "")
        is_mixed = not math.isnan(row["specular_fraction"])
        return {
            "satellite": entry.name if entry else None,
            "radius_m": row["radius_m"] if "radius" in typed else None,
            "model": row["model"] if "model" in typed or is_mixed else None,
            "specular_fraction": row["specular_fraction"] if is_mixed else None,
        }


def evaluate(fields: FormFields, stations: tuple[Station, ...], loaded: OrbitIndex) -> Answer:
    """`stations` are those that the form may name, and `loaded` the orbits that serve unless one is pasted."""
    faults: dict[str, Finding] = {}
    numbers: dict[str, float] = {}
    station = None
    for name in (*OPTIONS, "station"):
        text = fields[name].strip()
        try:
            if text and name == "station":
                station = parse_station(text, stations)
            elif text:
                numbers[name] = PLATE_OPTION_NAMED[name].read(text)
        except InputError as error:
            faults[name] = error.finding

    target = target_named(fields["satellite"].strip())
    orbits = loaded.of(target)
    about_pasted: list[Finding] = []
    if fields["tle"].strip():
        pasted, about_pasted = pasted_orbits(fields["tle"])
        orbits = OrbitIndex(pasted).of(target)
        if not pasted:
            faults["tle"] = about_pasted[0] if about_pasted else NO_PASTED_ORBIT()
        elif not orbits:
            faults["tle"] = PASTED_ORBIT_OF_OTHER(name=pasted[0].label)

    settings = Settings(
        height_km=numbers.get("height_km"),
        radius_sigma_m=numbers.get("radius_sigma_m"),
        range_sigma_km=numbers.get("range_sigma_km"),
        station=station,
        orbits=tuple(orbits),
    )
    plate = _as_plate(fields, settings)
    result = plate.job().correct(plate.cells)
    row = with_horizontal_centre(result.first_row)
    for failure in result.notes.failures:
        faults.setdefault(_FIELD_OF_ROLE.get(failure.role, failure.role), failure.findings_of(0)[0])
    if fields["precision"].strip() and math.isnan(row["precision_arcsec"]):
        faults["precision"] = BAD_PRECISION()
    of_the_row = [each for each in result.notes.findings_of(0) if each.severity is not Severity.ERROR]
    findings = [*of_the_row, *about_pasted, *result.notes.messages]
    is_model_chosen = fields["model"] or target.entry  # the note on a default model explains the difference itself
    if row["model"] in OUTLINE_MODELS and is_model_chosen:
        findings.append(OUTLINE_MODEL(difference=WHICH_MODEL.removesuffix(".")))
    return Answer(plate, row, faults, findings)


def pasted_orbits(text: str) -> tuple[list[ElementSet], list[Finding]]:
    """The element sets in a text, and what is wrong with any. A field may have turned its line breaks into spaces."""
    return tle_orbits(_BEFORE_TLE_LINE.sub("\n", text).split("\n"))


def _as_plate(fields: FormFields, settings: Settings) -> Plate:
    """It has a column for the time, for the direction, and for each other field that is filled."""
    is_horizontal = fields["frame"] == HORIZONTAL
    text_of_role = {}
    for field in CELLS:
        role = _HORIZONTAL_ROLES.get(field, field) if is_horizontal else field
        is_filled = fields[field].strip() and not (is_horizontal and field == "frame")
        if is_filled or field in ("time", "ra", "dec"):
            text_of_role[role] = fields[field]
    if fields[CARRIED_SOURCE]:
        text_of_role["range_source"] = fields[CARRIED_SOURCE]

    header = Header.of("typed", [OUR_INPUTS[role].name for role in text_of_role])
    columns: dict[str, tuple[int, ...]] = {role: (index,) for index, role in enumerate(text_of_role)}
    layout = Layout(columns, {role: OUR_INPUTS[role].unit for role in text_of_role})
    facts = {"line": 1, "remark": fields[CARRIED_DOUBTS] or None}
    cells = [
        *(pl.Series(name, [facts.get(name)], dtype) for name, dtype in ROW_FACTS.items()),
        *(one_cell(text).alias(cell_key(index)) for index, text in enumerate(text_of_role.values())),
    ]
    return Plate("form", header, pl.DataFrame(cells), layout, settings)
