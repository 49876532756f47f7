"""Working out a table's layout: what it leaves open is settled from its values, or asked about."""

from dataclasses import replace

import polars as pl

from phasegui.columns.angle_units import settle_angle_units
from phasegui.columns.choices import Choices
from phasegui.columns.draft import Draft
from phasegui.columns.layout import Layout
from phasegui.columns.length_units import decimal_marks, settle_length_units
from phasegui.columns.own_output import column_named, is_our_output
from phasegui.columns.purpose import Purpose
from phasegui.columns.question import Question
from phasegui.columns.roles import Assignment, assign_roles
from phasegui.columns.sample import Sample, is_made_up, listed_names
from phasegui.columns.split_values import doubts_of_unused_rests
from phasegui.columns.statements import (
    apply_column_facts,
    apply_title_doubts,
    settle_frame,
    settle_time_scale,
    sun_frame,
    with_station,
)
from phasegui.columns.time_style import settle_time_style
from phasegui.columns.unclear_names import check_alpha_and_delta, doubt_unknown_words, refuse_unknown_word
from phasegui.core.findings.columns import (
    CHOSEN_COLUMN_ABSENT,
    MISSING_COLUMNS,
    NO_HEADER,
    NO_ROWS,
    ONLY_X_AND_Y,
    SETTLED_BY_FORMAT,
    UNIT_WITHOUT_COLUMN,
    ZONE_FROM_FILE,
)
from phasegui.core.findings.finding import Finding
from phasegui.files.orbit_files import OrbitsNotObservations
from phasegui.files.table import Header, Table
from phasegui.text.column_names import ROLES, roles_in
from phasegui.text.element_names import names_elements
from phasegui.text.plate_names import xy_pairs

_LONG_TITLES = {"ra": "right ascension (RA)", "dec": "declination (Dec)"}
_INSEPARABLE = (("sun_ra", "sun_dec"), ("latitude", "longitude"), ("pm_ra", "pm_dec"))


def infer_layout(table: Table, choices: Choices, purpose: Purpose = Purpose.DIRECTIONS) -> Layout:
    """Raises Question, with the table's name as its place, where the user must decide."""
    if names_elements(table.header.names) and not roles_in(table.header.names) & {"ra", "azimuth"}:
        raise OrbitsNotObservations.of(table.name)
    applicable = _applicable(table.header, choices)
    first_rows = next((chunk.cells for chunk in table.chunks() if chunk.cells.height), None)
    try:
        if first_rows is None:
            raise Question(NO_ROWS())
        layout = _layout(table, first_rows, applicable, purpose)
    except Question as question:
        raise Question(question.finding.at(table.name)) from None
    return replace(layout, messages=(*layout.messages, *_unused_choices(choices, applicable, layout)))


def _layout(table: Table, first_rows: pl.DataFrame, choices: Choices, purpose: Purpose) -> Layout:
    header = table.header
    assignment = assign_roles(header, first_rows, choices.columns, purpose)
    _require_columns(header, assignment)
    draft = Draft(table, first_rows, choices, assignment)
    check_alpha_and_delta(draft)
    doubt_unknown_words(draft)
    apply_title_doubts(draft)
    draft.doubts |= doubts_of_unused_rests(Sample(header, draft.first_rows), draft.columns)

    marks = decimal_marks(draft)
    time_style = settle_time_style(draft)
    sexagesimal_ra = settle_angle_units(draft)
    settle_length_units(draft, marks)

    apply_column_facts(draft)
    frame = settle_frame(draft) if assignment.purpose is not Purpose.X_AND_Y else ""
    time_scale = settle_time_scale(draft)
    if time_style.zone_minutes:
        draft.notes["zone"] = ZONE_FROM_FILE(hours=time_style.zone_minutes / 60)
    layout = Layout(
        draft.columns,
        draft.units,
        marks,
        sexagesimal_ra,
        time_style,
        frame,
        time_scale,
        sun_frame=sun_frame(draft),
        is_output=is_our_output(header),
        note_column=column_named(header, "note") if is_our_output(header) else None,
        status_column=column_named(header, "status") if is_our_output(header) else None,
        messages=tuple(draft.messages),
        notes=draft.notes,
        doubts=draft.doubts,
    )
    return with_station(layout, draft)


def _needed_roles(assignment: Assignment) -> list[str]:
    found = assignment.columns.keys()
    match assignment.purpose:
        case Purpose.STATIONS:
            needed = ["latitude", "longitude"]
        case Purpose.REFERENCE_STARS:
            needed = ["x", "y", "ra", "dec"]
        case Purpose.X_AND_Y:
            needed = ["x", "y"]
        case _:
            is_horizontal = "azimuth" in found and "ra" not in found
            needed = ["azimuth", "zenith" if "zenith" in found else "elevation"] if is_horizontal else ["ra", "dec"]
            if not found & {"date", "sun_ra"}:  # with a Sun of its own, a row needs no time
                needed.append("time")
    for pair in _INSEPARABLE:
        if found & set(pair):
            needed += pair
    return list(dict.fromkeys(needed))


def _require_columns(header: Header, assignment: Assignment) -> None:
    missing = [role for role in _needed_roles(assignment) if role not in assignment.columns]
    if not missing:
        return
    refuse_unknown_word(header, missing)
    what = " or ".join(_LONG_TITLES.get(role, ROLES[role].lower()) for role in missing)
    if all(map(is_made_up, header.names)):
        raise Question(NO_HEADER(what=what, role=missing[0]))
    pairs = xy_pairs(header.names)
    if pairs and assignment.purpose is Purpose.DIRECTIONS and {"ra", "dec"} <= set(missing):
        x, y = pairs[0]
        raise Question(ONLY_X_AND_Y(x=header.names[x], y=header.names[y], columns=listed_names(header)))
    raise Question(MISSING_COLUMNS(what=what, role=missing[0], columns=listed_names(header)))


def _applicable(header: Header, choices: Choices) -> Choices:
    """A fixed format, or our own output, leaves nothing open. The options may be meant for another file."""
    if not (header.fixed or is_our_output(header)):
        return choices
    columns = {role: name for role, name in choices.columns.items() if name in ("", *header.names)}
    return Choices(columns, range_unit=choices.range_unit if "range" in columns else None)


def _unused_choices(given: Choices, applicable: Choices, layout: Layout) -> list[Finding]:
    """A note for each of the user's choices that plays no part."""
    notes = [
        CHOSEN_COLUMN_ABSENT(name=name, role=role)
        for role, name in given.columns.items()
        if role not in applicable.columns
    ]
    for option in ("ra_unit", "range_unit", "date_order", "time_format"):
        if (value := getattr(given, option)) and not getattr(applicable, option):
            notes.append(SETTLED_BY_FORMAT(value=value).of_option(option))
    if applicable.ra_unit and "ra" not in layout.columns:
        notes.append(UNIT_WITHOUT_COLUMN(what="RA", unit=applicable.ra_unit).of_option("ra_unit"))
    if applicable.range_unit and "range" not in layout.columns:
        notes.append(UNIT_WITHOUT_COLUMN(what="range", unit=applicable.range_unit).of_option("range_unit"))
    return notes
