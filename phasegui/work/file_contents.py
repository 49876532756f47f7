"""What a file is, when the user has only dropped it on the window."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from phasegui.columns.roles import Question
from phasegui.core.errors import InputError
from phasegui.core.orbits import Orbit
from phasegui.core.station import Station
from phasegui.files.formats import UnknownFormat
from phasegui.files.orbit_files import OrbitsNotObservations, read_orbits
from phasegui.files.source import Source
from phasegui.reduction.station_lists import read_stations
from phasegui.text.column_names import roles_in
from phasegui.work.plate import Plate, load_plates
from phasegui.work.remembered.layouts import with_remembered_layout
from phasegui.work.work_file import is_work, open_work
from phasegui.work.workspace import Work

_ORBIT_ENDINGS = (".tle", ".3le", ".omm")


@dataclass(frozen=True)
class Content:
    path: Path | None
    work: Work | None = None
    plates: tuple[Plate, ...] = ()
    """One that leaves something open is not settled."""
    orbits: tuple[Orbit, ...] = ()
    stations: tuple[Station, ...] = ()
    messages: list[str] = field(default_factory=list)


def orbits_in(source: Source, path: Path | None) -> Content:
    orbits, messages = read_orbits(source)
    return Content(path, orbits=orbits, messages=messages)


def stations_in(source: Source, path: Path | None) -> Content:
    stations, messages = read_stations(source)
    return Content(path, stations=stations, messages=messages)


def _if_stations(source: Source, path: Path | None) -> Content | None:
    """A plate with no header may pass for a list, but then its names are times."""
    with suppress(InputError):
        found = stations_in(source, path)
        if not any(re.search(r"\d[-./:]\d|\d{6}", each.name) for each in found.stations[:20]):
            return found
    return None


def _with_layout_if_clear(plate: Plate) -> Plate:
    try:
        return with_remembered_layout(plate)
    except Question:
        if not plate.cells.height:
            raise
        return plate


def content_of(source: Source, path: Path | None) -> Content:
    if is_work(source):
        return Content(path, work=open_work(source))
    if path and path.suffix.lower() in _ORBIT_ENDINGS:
        return orbits_in(source, path)
    try:
        plates = tuple(map(_with_layout_if_clear, load_plates(source, path)))
    except OrbitsNotObservations:
        return orbits_in(source, path)
    except (UnknownFormat, Question):
        if found := _if_stations(source, path):
            return found
        raise
    has_directions = any(plate.layout.columns or roles_in(plate.header.names) & {"ra", "azimuth"} for plate in plates)
    return (not has_directions and _if_stations(source, path)) or Content(path, plates=plates)
