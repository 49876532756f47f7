"""Finding the orbits and the list of stations that a plate lacks, among the files that lie beside it.

The search is narrow, so that it is quick and opens nothing of the user's that is none of our business. It looks in
the plate's folder and the one above it, and in those of their subfolders whose names speak of orbits or stations.
It reads only small files whose own names, or whose folders' names, do so too.
"""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

import polars as pl

from phasegui.core.ephemeris import Orbit
from phasegui.core.errors import InputError
from phasegui.files.source import Progress, Source
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.targets import OBJECT_ROLES, Target, target_named
from phasegui.text.places import station_key
from phasegui.work.file_contents import Content, orbits_in, stations_in
from phasegui.work.plate import Plate

_OF_ORBITS = re.compile(r"(?<![a-z])(tles?|[23]le|omm|cpf|sp3|orbits?|elements?|elsets?)(?![a-z])", re.IGNORECASE)
_OF_STATIONS = re.compile(r"(?<![a-z])(stations?|sites?|obscodes?|observatories)(?![a-z])", re.IGNORECASE)
_MOST_ENTRIES_OF_A_FOLDER = 5000
_MOST_FILES_READ = 20
_MOST_BYTES_READ = 3_000_000
_MOST_OBJECTS = 200
_EPOCH_DECIMALS = 5
"""Of a day. An element set that has been remembered and read back has the same epoch to this."""


def neighbours_of(plate: Plate, progress: Progress) -> list[Content]:
    """At most one file of orbits and one of stations. Each has something that the plate needs and does not have."""
    found = (_orbits_beside(plate, progress), _stations_beside(plate, progress))
    return [content for content in found if content]


def _orbits_beside(plate: Plate, progress: Progress) -> Content | None:
    """The file that serves most of the plate's objects, unless the plate has its orbits already."""
    has_ranges = "range" in plate.layout.columns or plate.own_orbits or plate.settings.range_km
    targets = [] if has_ranges else _objects_of(plate)
    if not targets:
        return None
    best: Content | None = None
    best_orbits: list[list[Orbit]] = []
    for content in _read_beside(plate, _OF_ORBITS, orbits_in, progress):
        index = OrbitIndex(content.orbits)
        served = [orbits for target in targets if (orbits := index.of(target))]
        if len(served) > len(best_orbits):
            best = content
            best_orbits = served
        if len(served) == len(targets):
            break
    offered = {_identity(orbit) for orbits in best_orbits for orbit in orbits}
    return best if offered - set(map(_identity, plate.settings.orbits)) else None


def _identity(orbit: Orbit) -> tuple[str, float]:
    return orbit.key, round(orbit.epoch_mjd, _EPOCH_DECIMALS)


def _objects_of(plate: Plate) -> list[Target]:
    """Those that the plate names."""
    if plate.settings.satellite:
        return [target_named(plate.settings.satellite)]
    columns = {role: text for role in OBJECT_ROLES if (text := plate.layout.text(plate.cells, role)) is not None}
    identifiers = pl.DataFrame(columns).fill_null("").unique(maintain_order=True).head(_MOST_OBJECTS)
    return [target_named(*names) for names in identifiers.iter_rows() if any(names)]


def _stations_beside(plate: Plate, progress: Progress) -> Content | None:
    """The first list that has a station which the plate names and cannot place."""
    names = plate.layout.text(plate.cells, "station")
    if names is None or plate.layout.located or plate.layout.observatories == "sure" or plate.settings.station:
        return None
    known = {station_key(each.name) for each in plate.settings.stations}
    unknown = set(map(station_key, names.drop_nulls().unique())) - known
    if not unknown:
        return None
    for content in _read_beside(plate, _OF_STATIONS, stations_in, progress):
        if any(station_key(each.name) in unknown for each in content.stations):
            return content
    return None


def _read_beside(
    plate: Plate, words: re.Pattern[str], read: Callable[[Source, Path], Content], progress: Progress
) -> Iterator[Content]:
    """Those of the likely files that can be read, the likeliest first."""
    bytes_left = _MOST_BYTES_READ
    for path in _likely_files(plate, words)[:_MOST_FILES_READ]:
        progress(0)
        with suppress(InputError, OSError):
            if (size := path.stat().st_size) <= bytes_left:
                bytes_left -= size
                yield read(Source(path), path)


def _likely_files(plate: Plate, words: re.Pattern[str]) -> list[Path]:
    """Namesakes of the plate come first. The others follow by the nearness of their folders, the newest first."""
    if plate.path is None:
        return []
    files: list[Path] = []
    for folder in plate.path.parents[:2]:
        named = [path for path in _entries(folder) if words.search(path.name)]
        files += _newest_first(named)
        for subfolder in filter(os.path.isdir, named):
            files += _newest_first(_entries(subfolder))
    stem = plate.path.stem
    return sorted((path for path in dict.fromkeys(files) if path != plate.path), key=lambda path: path.stem != stem)


def _entries(folder: Path) -> list[Path]:
    with suppress(OSError), os.scandir(folder) as entries:
        return [Path(each) for each in islice(entries, _MOST_ENTRIES_OF_A_FOLDER) if not each.name.startswith(".")]
    return []


def _newest_first(paths: list[Path]) -> list[Path]:
    """The ordinary files among them."""
    with suppress(OSError):
        return sorted(filter(os.path.isfile, paths), key=lambda path: (-path.stat().st_mtime, path.name))
    return []
