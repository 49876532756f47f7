"""What a file is, when the user has only dropped it on the window."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from phasegui.columns.question import Question
from phasegui.core.ephemeris import Orbit
from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding
from phasegui.core.station import Station
from phasegui.files.formats import UnknownFormat
from phasegui.files.orbit_files import OrbitsNotObservations, read_orbits
from phasegui.files.source import Progress, Source
from phasegui.reduction.plate_solution.headers import ImageHeader
from phasegui.reduction.station_lists import read_stations
from phasegui.text.column_names import roles_in
from phasegui.work.plate import Plate, load_plates
from phasegui.work.plate_solution.given import has_fits_table, headers_in
from phasegui.work.remembered.layouts import with_remembered_layout
from phasegui.work.work_file import is_work, open_work
from phasegui.work.workspace import Work

_ORBIT_ENDINGS = (".tle", ".3le", ".omm")
_LIKE_A_TIME = re.compile(r"\d[-./:]\d|\d{6}")


@dataclass(frozen=True)
class Content:
    """What was found in one file. It has a work, or plates, or orbits, or stations."""

    path: Path | None
    work: Work | None = None
    plates: tuple[Plate, ...] = ()
    """One whose columns need an answer from the user has no layout yet."""
    orbits: tuple[Orbit, ...] = ()
    stations: tuple[Station, ...] = ()
    headers: tuple[ImageHeader, ...] = ()
    """Those of solved images."""
    findings: tuple[Finding, ...] = ()


def content_of(source: Source, path: Path | None) -> Content:
    """Reads the file as whatever it is. Raises InputError if it is nothing that we read."""
    if is_work(source):
        return Content(path, work=open_work(source))
    if path and path.suffix.lower() in _ORBIT_ENDINGS:
        return orbits_in(source, path)
    headers = headers_in(source)
    if headers and not has_fits_table(source):
        return Content(path, headers=headers)
    try:
        plates = tuple(map(_with_layout_if_clear, load_plates(source, path)))
    except OrbitsNotObservations:
        return orbits_in(source, path)
    except (UnknownFormat, Question):
        if found := _if_stations(source, path):
            return found
        raise
    if not any(map(_may_hold_directions, plates)) and (found := _if_stations(source, path)):
        return found
    return Content(path, plates=plates, headers=headers)


def orbits_in(source: Source, path: Path | None) -> Content:
    orbits, findings = read_orbits(source)
    return Content(path, orbits=orbits, findings=tuple(findings))


def stations_in(source: Source, path: Path | None) -> Content:
    stations, findings = read_stations(source)
    return Content(path, stations=stations, findings=tuple(findings))


def example_in(source: Source, path: Path | None) -> Content:
    """An example's own orbit is made up, so it goes to that plate alone and is never remembered."""
    content = content_of(source, path)
    orbit_path = path.with_suffix(".cpf") if path else None
    if orbit_path is None or not orbit_path.is_file():
        return content
    orbits, _ = read_orbits(Source(orbit_path))
    plates = [replace(each.with_settings(orbits=orbits), orbit_paths=(orbit_path,)) for each in content.plates]
    return replace(content, plates=tuple(plates))


def read_again(plate: Plate, progress: Progress) -> Plate:
    """The plate as its file has it now, with the same choices and settings. Raises InputError if they do not fit."""
    assert plate.path
    source = Source(plate.path, encoding=plate.choices.encoding, progress=progress)
    tables = load_plates(source, plate.path)
    fresh = next((each for each in tables if each.name == plate.name), tables[0])
    return replace(fresh, settings=plate.settings, orbit_paths=plate.orbit_paths).with_layout(plate.choices)


def _if_stations(source: Source, path: Path | None) -> Content | None:
    """A plate with no header may pass for a list, but then its names are times."""
    with suppress(InputError):
        found = stations_in(source, path)
        if not any(_LIKE_A_TIME.search(each.name) for each in found.stations[:20]):
            return found
    return None


def _may_hold_directions(plate: Plate) -> bool:
    if plate.layout.is_in_x_and_y:  # but x and y alone may be the geocentric coordinates of stations
        return bool(plate.layout.columns.keys() & {"time", "date", "image"})
    return bool(plate.layout.columns or roles_in(plate.header.names) & {"ra", "azimuth"})


def _with_layout_if_clear(plate: Plate) -> Plate:
    try:
        return with_remembered_layout(plate)
    except Question:
        if not plate.cells.height:
            raise
        return plate
