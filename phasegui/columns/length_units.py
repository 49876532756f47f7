"""The units and decimal marks of a table's lengths."""

import numpy as np
import polars as pl

from phasegui.columns.draft import Draft
from phasegui.columns.question import Question
from phasegui.core.findings.columns import NOT_A_LENGTH_UNIT, RADIUS_IN_METRES, RANGE_IN_KM, RANGE_UNIT_OPEN
from phasegui.text.column_names import ANGLE_ROLES, LENGTH_ROLES
from phasegui.text.numbers import LENGTHS_KM, decimal_mark, parse_numbers

_NUMBER_ROLES = (*LENGTH_ROLES, "x", "y", "pm_ra", "pm_dec")
_PLATE_UNITS = ("mm", "pixel")
# A bare range between these is in km. In metres it would be inside the atmosphere.
_LEAST_SURE_KM = 100
_GREATEST_SURE_KM = 100_000


def decimal_marks(draft: Draft) -> dict[str, str]:
    """By role. A column's own cells may leave 4,821 open, but angles and places on a plate have no thousands."""
    angles = pl.concat([draft.first_texts(role) for role in ANGLE_ROLES])
    plate_places = pl.concat([draft.first_texts("x"), draft.first_texts("y")])
    overall = decimal_mark(angles, may_be_grouped=False) or decimal_mark(plate_places, may_be_grouped=False)
    return {
        role: decimal_mark(draft.first_texts(role), may_be_grouped=True) or overall
        for role in _NUMBER_ROLES
        if role in draft.columns
    }


def settle_length_units(draft: Draft, marks: dict[str, str]) -> None:
    """Raises Question for a unit that is no length, and for a range whose size does not show its unit."""
    units = draft.units
    for role in LENGTH_ROLES:
        if role != "range" and units.get(role, "") not in ("", *LENGTHS_KM):
            raise Question(NOT_A_LENGTH_UNIT(name=draft.name(role)))
    if "range" in draft.columns:
        _settle_range(draft, marks["range"])
    if "radius" in draft.columns and not units["radius"]:
        draft.notes["radius"] = RADIUS_IN_METRES(name=draft.name("radius"))
    if "orbit_height" in draft.columns and not units["orbit_height"]:
        units["orbit_height"] = "km"
    for role in draft.columns.keys() & {"x", "y"}:
        if units[role] not in _PLATE_UNITS:  # a plate solution takes any unit
            units[role] = ""


def _settle_range(draft: Draft, mark: str) -> None:
    if draft.choices.range_unit:
        draft.overrule_unit("range", draft.choices.range_unit)
        draft.doubts.pop("range", None)
    if draft.units["range"] in LENGTHS_KM:
        return
    # The question below takes the place of a warning about a unit that we could not follow.
    names_unknown_unit = draft.doubts.pop("range", None) is not None or bool(draft.units["range"])
    draft.units["range"] = ""
    for texts in draft.all_texts("range"):
        numbers = parse_numbers(texts, mark)
        ranges = numbers[numbers > 0]
        if not ranges.size:
            continue
        if names_unknown_unit or not _LEAST_SURE_KM <= np.median(ranges) < _GREATEST_SURE_KM:
            raise Question(RANGE_UNIT_OPEN(name=draft.name("range"), example=float(ranges[0])))
        draft.units["range"] = "km"
        draft.messages.append(RANGE_IN_KM(name=draft.name("range")))
        return
