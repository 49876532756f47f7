"""Reading a list of stations. It goes through the same readers, column names and units as a plate."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from phasegui.columns.choices import Choices
from phasegui.columns.inference import infer_layout
from phasegui.columns.layout import Layout
from phasegui.columns.purpose import Purpose
from phasegui.columns.question import Question
from phasegui.core.errors import InputError
from phasegui.core.station import Station
from phasegui.files.formats import UnknownFormat, read_tables
from phasegui.files.observers import sites
from phasegui.files.source import Source
from phasegui.files.table import Table, cell_key
from phasegui.reduction.fields import Fields
from phasegui.reduction.stations import own_places
from phasegui.text.column_names import roles_in
from phasegui.text.words import squash

_EXAMPLE = (
    'It needs a table with a name, a latitude and a longitude, or lines like "4171 XX 52.8344 6.3785 10": '
    "number, initials, latitude, east longitude and height in metres."
)


def _name_columns(table: Table, layout: Layout, cells: pl.DataFrame) -> list[pl.Series]:
    """A plate may know a station by its code or by its name, so each of those that tells the stations apart counts."""
    used = {index for indices in layout.columns.values() for index in indices}
    others = {index: name for index, name in enumerate(table.header.names) if index not in used}
    named = [
        i
        for i, name in others.items()
        if "station" in roles_in([name]) or squash(name) in ("name", "code", "id", "no", "number")
    ]
    columns = [cells[cell_key(index)] for index in named or list(others)[:1]]
    return columns[:1] + [each for each in columns[1:] if each.is_unique().all()]


def _listed(table: Table, messages: list[str]) -> Iterator[Station]:
    layout = infer_layout(table, Choices(), Purpose.STATIONS)
    layout = replace(
        layout, notes={}, doubts={role: text for role, text in layout.doubts.items() if role != "latitude"}
    )
    fields = Fields(cells := pl.concat(chunk.cells for chunk in table.chunks()), layout)
    if not (names := _name_columns(table, layout, cells)):
        raise Question("It has no column of names.")
    place, notes = own_places(fields), fields.notes
    fields.require("latitude", place[0], ~notes.failed)
    notes.fail(names[0].is_null().to_numpy(), "station", "it has no name")
    notes.fail_alone(cells["problem"].is_not_null().to_numpy(), cells["problem"])
    faults = notes.columns(cells)[1].filter(notes.failed).str.replace(r"^(line \d+):", "$1 is left out:")
    messages += [f"{table.name}, {fault}" for fault in faults.head(10)] + [f"So are {len(faults) - 10} more lines."] * (
        len(faults) > 10
    )
    messages += [f"{table.name}: {text}" for text in (*table.messages, *notes.messages)]
    for row in np.flatnonzero(~notes.failed).tolist():
        for name in dict.fromkeys(filter(None, (each[row] for each in names))):
            yield Station(*place[:, row].tolist(), name)  # type: ignore[call-arg]


def read_stations(source: Source) -> tuple[tuple[Station, ...], list[str]]:
    """The stations, with any that are listed twice, and messages about the lines that could not be used."""
    stations: list[Station] = []
    messages: list[str] = []
    try:
        tables = sites.read(source) if sites.fits(source) else read_tables(source)
        with np.errstate(all="ignore"):
            stations = [station for table in tables for station in _listed(table, messages)]
    except (Question, UnknownFormat):
        pass
    if not stations:
        raise InputError(" ".join([f"{source.name} lists no stations.", *messages[:1], _EXAMPLE]))
    return tuple(dict.fromkeys(stations)), messages
