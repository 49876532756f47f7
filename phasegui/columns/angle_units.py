"""The units of a table's angles, and above all whether its RA is in hours or in degrees."""

import numpy as np
import polars as pl

from phasegui.columns.draft import Draft
from phasegui.columns.question import Question
from phasegui.core.findings.columns import (
    DEC_LIKE_RA,
    HOURS_OR_DEGREES,
    NOT_AN_ANGLE_UNIT,
    RA_IN_DEGREES,
    RA_UNIT_UNUSED,
    TOO_SMALL_FOR_PACKED,
)
from phasegui.text.angles import DEGREES_PER, PACKED, Angles, parse_angles
from phasegui.text.column_names import ANGLE_ROLES

_DEC_UNIT_BESIDE = {"radians": "radians", "hhmmss": "ddmmss"}
"""By the RA's unit, that of a Dec that names none."""


def settle_angle_units(draft: Draft) -> str:
    """Settles the units of bare numbers, and gives the unit of an RA like 10:20:30."""
    sexagesimal_ra = _settle_ra(draft) if "ra" in draft.columns else "hours"
    for role in ANGLE_ROLES:
        if role in draft.columns:
            _check_unit(draft, role)
    if "sun_ra" in draft.columns and not draft.units["sun_ra"]:
        is_degrees = any(map(_proves_degrees, draft.all_texts("sun_ra")))
        draft.units["sun_ra"] = "degrees" if is_degrees else draft.units.get("ra", "")
    return sexagesimal_ra


def _hours_or_degrees(draft: Draft) -> Question:
    return Question(HOURS_OR_DEGREES(name=draft.name("ra"), example=str(draft.first_texts("ra").first())))


def _settle_ra(draft: Draft) -> str:
    angles = parse_angles(draft.first_texts("ra"))
    if draft.choices.ra_unit:
        draft.overrule_unit("ra", draft.choices.ra_unit)
        if all(map(_name_their_units, draft.all_texts("ra"))):
            draft.messages.append(RA_UNIT_UNUSED(value=draft.choices.ra_unit).of_option("ra_unit"))
    elif not draft.units["ra"]:
        return _settle_ra_from_values(draft, angles)
    elif draft.units["ra"] == "degrees" and len(draft.columns["ra"]) == 1:
        # People write 10:20:30 for hours even under a name that says degrees.
        sexagesimal = angles.value[angles.is_unmarked]
        if 2 * sexagesimal.size > angles.value.size and (sexagesimal < 24).all():
            raise _hours_or_degrees(draft)
    if (dec_unit := _DEC_UNIT_BESIDE.get(draft.units["ra"])) and not draft.units["dec"]:
        draft.units["dec"] = dec_unit
        if parse_angles(draft.first_texts("dec")).is_plain.any():
            draft.messages.append(DEC_LIKE_RA(name=draft.name("dec"), unit=dec_unit))
    return "degrees" if draft.units["ra"] in ("degrees", "ddmmss") else "hours"


def _settle_ra_from_values(draft: Draft, angles: Angles) -> str:
    """Only values beyond 24 prove anything, and a few of those may be slips."""
    if angles.is_plain.any():
        if any(map(_proves_degrees, draft.all_texts("ra"))):
            draft.units["ra"] = "degrees"
        elif 2 * angles.is_plain.sum() > (~np.isnan(angles.value)).sum():
            raise _hours_or_degrees(draft)
    sexagesimal = angles.value[angles.is_unmarked]
    beyond_hours = int((sexagesimal >= 24).sum())
    if beyond_hours > max(1, sexagesimal.size / 2):
        draft.messages.append(RA_IN_DEGREES(name=draft.name("ra")))
        return "degrees"
    if beyond_hours > max(2, sexagesimal.size / 10):
        raise _hours_or_degrees(draft)
    return "hours"


def _name_their_units(texts: pl.Series) -> bool:
    angles = parse_angles(texts)
    return not (angles.is_plain | angles.is_unmarked).any()


def _proves_degrees(texts: pl.Series) -> bool:
    """One stray value among many may be a slip of the decimal point."""
    angles = parse_angles(texts)
    beyond_hours = angles.is_plain & (np.abs(angles.value) > 24) & (angles.value <= 360)
    return bool(beyond_hours.sum() > min(angles.is_plain.sum() / 10, 20))


def _check_unit(draft: Draft, role: str) -> None:
    unit = draft.units[role]
    if unit not in ("", *DEGREES_PER, *PACKED):
        raise Question(NOT_AN_ANGLE_UNIT(name=draft.name(role), unit=unit))
    if unit in PACKED:
        angles = parse_angles(draft.first_texts(role))
        numbers = angles.value[angles.is_plain]
        if numbers.size and (np.abs(numbers) < 100).all():  # as one number, these would be only seconds
            raise Question(TOO_SMALL_FOR_PACKED(name=draft.name(role), unit=unit))
