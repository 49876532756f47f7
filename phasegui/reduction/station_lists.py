"""Reading a list of stations. It goes through the same readers, column names and units as a plate."""

from collections import Counter
from dataclasses import dataclass, field, replace

import numpy as np
import polars as pl

from phasegui.columns.choices import Choices
from phasegui.columns.inference import infer_layout
from phasegui.columns.layout import Layout
from phasegui.columns.own_output import is_table_of_located_stations
from phasegui.columns.purpose import Purpose
from phasegui.columns.question import Question
from phasegui.columns.sample import is_made_up, listed_names
from phasegui.columns.split_values import indices_in
from phasegui.core.errors import InputError
from phasegui.core.findings import lists as found
from phasegui.core.findings.catalogue import all_kinds
from phasegui.core.findings.columns import MISSING_COLUMNS, NO_HEADER, NO_ROWS
from phasegui.core.findings.finding import Finding, Severity
from phasegui.core.station import Station
from phasegui.core.vectors import Floats
from phasegui.files.formats import UnknownFormat, read_tables
from phasegui.files.observers import sites
from phasegui.files.source import Source
from phasegui.files.table import Table, cell_key
from phasegui.reduction.fields import Fields
from phasegui.reduction.stations import own_places
from phasegui.text.column_names import roles_in
from phasegui.text.places import station_key
from phasegui.text.words import squash

_NAMES_OF_NAMES = ("name", "code", "id", "no", "number", "location", "place")
_HIGHEST_MOUNTAIN_KM = 9


@dataclass
class _Listed:
    """What has been read so far."""

    stations: list[Station] = field(default_factory=list)
    left_out: list[Finding] = field(default_factory=list)
    messages: list[Finding] = field(default_factory=list)


def read_stations(source: Source) -> tuple[tuple[Station, ...], list[Finding]]:
    """The stations, with any that are listed twice, and what the user should hear about the list.

    A station that has both a code and a name is given once under each. Raises InputError if there is none.
    """
    try:
        tables = sites.read(source) if sites.recognises(source) else read_tables(source)
    except UnknownFormat:
        tables = []
    listed = _Listed()
    questions = []
    for table in tables:
        try:
            _add_stations(table, listed)
        except Question as question:
            questions.append(_in_terms_of_stations(question.finding, table))
    if not listed.stations:
        refusal = questions[0] if questions else found.NO_STATIONS().at(source.name)
        raise InputError(refusal, *listed.left_out[:1])
    return tuple(dict.fromkeys(listed.stations)), [*found.first_few(listed.left_out), *listed.messages]


def _in_terms_of_stations(question: Finding, table: Table) -> Finding:
    """The remedies for a plate's columns do not reach a list."""
    if question.kind is NO_HEADER:
        return found.STATIONS_WITHOUT_HEADER().at(table.name)
    if question.kind is MISSING_COLUMNS:
        return found.STATION_COLUMNS_UNKNOWN(**question.values).at(table.name)
    return found.NO_STATIONS().at(table.name) if question.kind is NO_ROWS else question


def _add_stations(table: Table, listed: _Listed) -> None:
    layout = infer_layout(table, Choices(), Purpose.STATIONS)
    # In a list it goes without saying that the columns give a station, and that each row has another.
    doubts = {role: doubt for role, doubt in layout.doubts.items() if role != "latitude"}
    cells = pl.concat(chunk.cells for chunk in table.chunks())
    fields = Fields(cells, replace(layout, notes={}, doubts=doubts))
    main_names, *other_names = _name_columns(table, layout, cells)

    notes = fields.notes
    with np.errstate(all="ignore"):
        latitudes, longitudes, heights = own_places(fields)
    fields.require("latitude", latitudes, ~notes.failed)
    notes.fail(main_names.is_null().to_numpy(), "station", found.STATION_WITHOUT_NAME)
    notes.fail_alone(cells["problem"].is_not_null().to_numpy(), cells["problem"])
    for row in np.flatnonzero(notes.failed).tolist():
        cause = notes.findings_of(row)[0]
        listed.left_out.append(found.STATION_LEFT_OUT(cause=cause).at(f"{table.name}, line {cells['line'][row]}"))

    doubt_labels = _doubts_in_flags(fields)
    is_from_locate = is_table_of_located_stations(table.header)
    usable = np.flatnonzero(~notes.failed).tolist()
    for row, names in zip(usable, _names_of_rows(main_names, other_names, usable), strict=True):
        place = (float(latitudes[row]), float(longitudes[row]), float(heights[row]))
        listed.stations += [
            Station(*place, name, is_located=is_from_locate and not doubt_labels[row]) for name in names
        ]

    doubted = [
        found.LOCATED_STATION_DOUBTED(name=name or "", labels=labels)
        for name, labels in zip(main_names, doubt_labels, strict=True)
        if labels
    ]
    messages = [*table.messages, *notes.messages, *found.first_few(doubted)]
    if _may_be_in_km(layout, heights[usable]):
        messages.append(found.HEIGHTS_MAY_BE_KM(name=table.header.names[layout.columns["height"][0]]))
    listed.messages += [each.at(table.name) for each in dict.fromkeys(messages)]


def _name_columns(table: Table, layout: Layout, cells: pl.DataFrame) -> list[pl.Series]:
    """Those that are named so, or else the first that is left over. Raises Question if there is none."""
    used = indices_in(layout.columns)
    others = {index: name for index, name in enumerate(table.header.names) if index not in used}
    named = [
        index for index, name in others.items() if "station" in roles_in([name]) or squash(name) in _NAMES_OF_NAMES
    ]
    # A column without a title, before the others, holds only the rows' numbers.
    indices = named or sorted(others, key=lambda index: is_made_up(others[index]))[:1]
    if not indices:
        refusal = found.STATION_COLUMNS_UNKNOWN(what="column of names", columns=listed_names(table.header))
        raise Question(refusal.at(table.name))
    return [cells[cell_key(index)] for index in indices]


def _names_of_rows(main_names: pl.Series, other_names: list[pl.Series], rows: list[int]) -> list[list[str]]:
    """A plate may know a station by its code or by its name. A further name counts if no other station has it."""
    names = [{station_key(each[row]): each[row] for each in (*other_names, main_names) if each[row]} for row in rows]
    holders = Counter(key for own in names for key in own)
    return [
        list(dict.fromkeys([main_names[row], *(name for key, name in own.items() if holders[key] == 1)]))
        for row, own in zip(rows, names, strict=True)
    ]


def _may_be_in_km(layout: Layout, heights_m: Floats) -> bool:
    """Whether heights that name no unit are all like 0.52, with more decimals than metres would need."""
    if "height" not in layout.columns or layout.units["height"]:
        return False
    has_two_decimals = np.abs(heights_m - np.round(heights_m, 1)) > 1e-9
    return bool((np.abs(heights_m) < _HIGHEST_MOUNTAIN_KM).all() and has_two_decimals.any())


def _doubts_in_flags(fields: Fields) -> list[str]:
    """For each row of the table that `locate` writes, the labels of its doubts. They are empty in any other list."""
    flags = fields.text("flags")
    if flags is None:
        return [""] * fields.count
    kinds_by_row = [filter(None, map(all_kinds().get, codes.split())) for codes in flags.fill_null("")]
    return [", ".join(kind.label for kind in kinds if kind.severity is not Severity.NOTE) for kinds in kinds_by_row]
