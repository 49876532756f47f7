"""The stations and the orbits, which serve every page and are remembered from run to run."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from phasegui.core.errors import InputError
from phasegui.core.orbits import Orbit
from phasegui.core.station import Station
from phasegui.gui.state.worker import Worker
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.text.places import merged
from phasegui.work.remembered.orbits import remember_orbits, remembered_orbits, remembered_orbits_path, with_newer
from phasegui.work.remembered.stations import remember_stations, remembered_stations


class Lists(QObject):
    changed = Signal()
    refused = Signal(str)

    def __init__(self, worker: Worker, parent: QObject) -> None:
        super().__init__(parent)
        self._worker = worker
        self.stations: tuple[Station, ...] = ()
        with suppress(InputError):  # an unreadable list is reported when it is next written
            self.stations = remembered_stations()
        self.loaded: tuple[Orbit, ...] = ()
        """The orbits of this work. They win over those that are only remembered."""
        self._remembered: tuple[Orbit, ...] = ()
        self.paths: tuple[Path, ...] | None = ()
        """The files that the loaded orbits came from; None if some have no file."""
        self._index_orbits()

    def recall_orbits(self) -> None:
        def read(_: object) -> tuple[Orbit, ...]:
            with suppress(InputError):
                return remembered_orbits()
            return ()

        def done(orbits: tuple[Orbit, ...]) -> None:
            self._remembered = orbits
            self._index_orbits()

        if remembered_orbits_path().is_file():
            self._worker.run("Reading orbits", read, done)

    def _index_orbits(self) -> None:
        self.orbits = with_newer(self._remembered, self.loaded)
        self._indices = OrbitIndex(self.loaded), OrbitIndex(self.orbits)
        self.changed.emit()

    def index_for(self, satellite: str) -> OrbitIndex:
        """An observation that names no satellite never gets an orbit from an earlier run."""
        return self._indices[bool(satellite.strip())]

    def paths_of(self, orbits: Sequence[Orbit]) -> tuple[Path, ...]:
        """The files from which a command gets those orbits, and no others of their objects; none if there are none."""
        if self.paths and set(orbits) <= set(self.loaded):
            return self.paths if orbits else ()
        return (remembered_orbits_path(),) if orbits and set(orbits) <= set(self._remembered) else ()

    def _remember_orbits(self, newer: Sequence[Orbit], forgotten: Iterable[str] = ()) -> None:
        def write(_: object) -> None:
            stored: tuple[Orbit, ...] = ()
            with suppress(InputError):  # another window may have added to them
                stored = remembered_orbits()
            remember_orbits([each for each in with_newer(stored, newer) if each.key not in forgotten])

        self._remembered = tuple(each for each in with_newer(self._remembered, newer) if each.key not in forgotten)
        self._worker.run("Remembering orbits", write, lambda _: None)
        self._index_orbits()

    def add_orbits(self, orbits: Sequence[Orbit], path: Path | None) -> None:
        self.loaded = tuple(dict.fromkeys((*self.loaded, *orbits)))
        self.paths = tuple(dict.fromkeys((*self.paths, path))) if path and self.paths is not None else None
        self._remember_orbits(self.loaded)

    def forget_orbits(self, keys: set[str]) -> None:
        self.loaded = tuple(each for each in self.loaded if each.key not in keys)
        self.paths = None if self.loaded else ()
        self._remember_orbits((), keys)

    def take_from_work(self, stations: Iterable[Station], orbits: tuple[Orbit, ...]) -> None:
        self.stations = merged(self.stations, stations)
        self.loaded, self.paths = orbits, None if orbits else ()
        self._index_orbits()

    def set_stations(self, added: Sequence[Station] = (), forgotten: Sequence[Station] = ()) -> None:
        def updated(stations: Iterable[Station]) -> tuple[Station, ...]:
            return tuple(each for each in merged(stations, added) if each not in forgotten)

        self.stations = updated(self.stations)
        self.changed.emit()
        try:
            remember_stations(updated(remembered_stations()))
        except InputError as error:
            self.refused.emit(f"The stations are in use, but will not be remembered. {error}")
