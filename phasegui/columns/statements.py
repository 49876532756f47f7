"""What a table states about the columns that have a role: their frame, their time scale, and whose place they give."""

import re
from dataclasses import replace
from typing import NamedTuple

import polars as pl

from phasegui.columns.draft import Draft
from phasegui.columns.layout import Layout
from phasegui.columns.own_output import own_columns
from phasegui.columns.question import Question
from phasegui.columns.sample import meaning_of, name_with_unit
from phasegui.core.findings.columns import (
    MIXED_SYSTEMS,
    MOVING_STATION,
    STATED_TWICE,
    STATION_FROM_COLUMNS,
    STATION_FROM_COLUMNS_WEST,
    SYSTEM_FROM_FILE,
    UNUSABLE_COLUMN,
    doubt_about,
)
from phasegui.core.observatories import observatory
from phasegui.files.table import MPC_KINDS
from phasegui.text.column_names import counts_backwards, time_hints
from phasegui.text.places import COORDINATES
from phasegui.text.words import squash

_USUAL_SYSTEM = {"frame": "icrs", "time_scale": "utc"}
_SAYS_EAST = r"(?i)east|(?<![a-z])e(?![a-z])|elon|lone"
_SAYS_STATION = "sta|site|obs|stn|camera"


class _Statements(NamedTuple):
    """What is said about the frame, or the time scale, of some columns."""

    by_columns: set[str]
    """In the file's description of each column."""
    by_names: set[str]
    by_table: str


def apply_column_facts(draft: Draft) -> None:
    """Takes over the faults and doubts of the columns that are used, and the advice about those that are not."""
    advice_not_needed = []
    for role, indices in draft.columns.items():
        for index in indices:
            facts = draft.header.facts_of(index)
            if facts.fault:
                raise Question(UNUSABLE_COLUMN(name=draft.header.names[index], cause=facts.fault))
            if facts.doubt:
                draft.doubts[role] = facts.doubt
            advice_not_needed.append(facts.advice)
    for index in range(len(draft.header.names)):
        facts = draft.header.facts_of(index)
        if facts.advice and facts.advice not in (*advice_not_needed, *draft.messages):
            draft.messages.append(facts.advice)


def apply_title_doubts(draft: Draft) -> None:
    """Takes over what a title says of a role and we cannot follow, unless the column has a unit of its own."""
    for role, unit in draft.units.items():
        is_about_unit = role != "azimuth"  # that one is about where it is counted from
        if role in draft.header.doubts and role not in _USUAL_SYSTEM and not (unit and is_about_unit):
            draft.doubts[role] = draft.header.doubts[role]


def _first_columns(draft: Draft, *roles: str) -> dict[str, int]:
    return {role: draft.columns[role][0] for role in roles if role in draft.columns}


def _frame_statements(draft: Draft, ra_role: str, dec_role: str, by_table: str) -> _Statements:
    columns = _first_columns(draft, ra_role, dec_role)
    by_columns = {draft.header.facts_of(index).frame for index in columns.values()} - {""}
    by_names = {meaning_of(draft.header, role, index).frame for role, index in columns.items()} - {""}
    if len(by_columns) > 1 or len(by_names) > 1:
        raise Question(MIXED_SYSTEMS(roles=" and ".join(columns), what="frame"))
    return _Statements(by_columns, by_names, by_table)


def _ranked(statements: _Statements) -> list[str]:
    """A column's description wins, then its name, then what is said of the table."""
    by_table = [] if statements.by_columns else [statements.by_table]
    return [*statements.by_columns, *sorted(statements.by_names), *by_table]


def _settle(draft: Draft, role: str, statements: _Statements) -> str:
    """The frame or time scale that wins. Any note or doubt about it goes into the draft."""
    taken, *others = _ranked(statements)
    if role in draft.columns:  # each row gives its own
        return taken
    if other := next((each for each in others if each not in ("", taken)), None):
        draft.doubts[role] = doubt_about(role, STATED_TWICE(taken=taken, other=other))
    elif role in draft.header.doubts and not (statements.by_columns or statements.by_names):
        draft.doubts[role] = draft.header.doubts[role]
    if taken == statements.by_table and taken not in ("", _USUAL_SYSTEM[role]):
        draft.notes[role] = SYSTEM_FROM_FILE(what=role.replace("_", " "), value=taken)
    return taken


def settle_frame(draft: Draft) -> str:
    """The frame of RA and Dec, or "" if the table does not say."""
    return _settle(draft, "frame", _frame_statements(draft, "ra", "dec", draft.header.frame))


def sun_frame(draft: Draft) -> str:
    """The frame that the Sun's columns have for themselves, or ""."""
    return _ranked(_frame_statements(draft, "sun_ra", "sun_dec", ""))[0]


def settle_time_scale(draft: Draft) -> str:
    """It is "" if the table does not say."""
    columns = _first_columns(draft, "time", "date")
    by_columns = {draft.header.facts_of(index).time_scale for index in columns.values()} - {""}
    by_names = {time_hints(name_with_unit(draft.header, index)).scale for index in columns.values()} - {""}
    if len(by_columns) > 1:
        raise Question(MIXED_SYSTEMS(roles=" and ".join(columns), what="time scale"))
    return _settle(draft, "time_scale", _Statements(by_columns, by_names, draft.header.time_scale))


def _observatories(draft: Draft, stations: pl.Series) -> str:
    """The value of `Layout.observatories`."""
    if "station" not in draft.columns:
        return ""
    name = squash(draft.header.names[draft.columns["station"][0]])
    if draft.header.kind in MPC_KINDS or re.search("mpc|obscode|iau", name):
        return "sure"
    needs_place = "latitude" not in draft.columns and not draft.columns.keys() >= {"range", "ra"}
    return "maybe" if needs_place and any(map(observatory, stations.unique())) else ""


def with_station(layout: Layout, draft: Draft) -> Layout:
    """Adds how the table gives its stations: as codes, as coordinates in one cell, or in columns."""
    stations = draft.first_texts("station")
    observatories = _observatories(draft, stations)
    has_columns = "latitude" in draft.columns
    located = has_columns or bool(observatories) or stations.str.contains(COORDINATES).any()
    layout = replace(layout, observatories=observatories, located=located)
    if not has_columns:
        return layout
    columns = _first_columns(draft, "latitude", "longitude", "height")
    names = {role: name_with_unit(draft.header, index) for role, index in columns.items()}
    says_east = re.search(_SAYS_EAST, names["longitude"])
    is_west = counts_backwards(names["longitude"]) or (draft.header.west_longitude and not says_east)
    layout = replace(layout, south_latitude=counts_backwards(names["latitude"]), west_longitude=is_west)
    if draft.header.fixed or own_columns(draft.header).get("latitude") == columns["latitude"]:
        return layout

    listed = ", ".join(f'"{name}"' for name in names.values())
    taken_from = STATION_FROM_COLUMNS_WEST if is_west else STATION_FROM_COLUMNS
    layout = replace(layout, notes=layout.notes | {"latitude": taken_from(columns=listed)})
    is_named_so = any(re.search(_SAYS_STATION, squash(names[role])) for role in ("latitude", "longitude"))
    if is_named_so or "latitude" in draft.choices.columns:
        return layout
    places = pl.DataFrame({role: layout.text(draft.first_rows, role) for role in ("latitude", "longitude")})
    places = places.drop_nulls()
    if places.n_unique() > max(0.9 * places.height, stations.n_unique(), 1):
        return replace(layout, doubts=layout.doubts | {"latitude": MOVING_STATION(columns=listed)})
    return layout
