"""The stations and the orbits, which serve every page and are remembered from run to run."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from phasegui.core.ephemeris import Orbit
from phasegui.core.errors import InputError
from phasegui.core.findings.work import STATIONS_NOT_REMEMBERED
from phasegui.core.orbits import ElementSet
from phasegui.core.precise_orbits import PreciseOrbit
from phasegui.core.station import Station
from phasegui.gui.state.worker import Worker
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.text.places import merged
from phasegui.work.remembered.orbits import remember_orbits, remembered_orbits, remembered_orbits_path, with_newer
from phasegui.work.remembered.stations import remember_stations, remembered_stations

_MOST_PRECISE_ORBITS_KEPT = 200
"""Each is a table of some thousand positions. An SP3 file has one for each of its satellites."""


def _readable_remembered_orbits() -> tuple[Orbit, ...]:
    with suppress(InputError):
        return remembered_orbits()
    return ()


class Lists(QObject):
    """The stations and orbits in use. Orbits are either loaded for this work, or remembered from an earlier run."""

    changed = Signal()
    refused = Signal(object)
    """With an InputError."""

    def __init__(self, worker: Worker, parent: QObject) -> None:
        super().__init__(parent)
        self._worker = worker
        self.stations: tuple[Station, ...] = ()
        with suppress(InputError):  # an unreadable list is reported when it is next written
            self.stations = remembered_stations()
        self.orbits: tuple[Orbit, ...] = ()
        """All that are in use."""
        self.loaded: tuple[Orbit, ...] = ()
        """The orbits of this work. They win over those that are only remembered."""
        self.paths: tuple[Path, ...] | None = ()
        """The files that the loaded orbits came from; None if some have no file."""
        self._remembered: tuple[Orbit, ...] = ()
        self._index_orbits()

    # Orbits

    @property
    def precise_orbits(self) -> tuple[Orbit, ...]:
        """Those to keep for the next run, which are the latest to be loaded."""
        return tuple(each for each in self.orbits if isinstance(each, PreciseOrbit))[-_MOST_PRECISE_ORBITS_KEPT:]

    def index_for(self, satellite: str) -> OrbitIndex:
        """An observation that names no satellite never gets an orbit from an earlier run."""
        return self._index_of_all if satellite.strip() else self._index_of_loaded

    def paths_of(self, orbits: Sequence[Orbit]) -> tuple[Path, ...]:
        """The files from which a command gets those orbits and no others of their objects. There may be none."""
        wanted = set(orbits)
        if not wanted:
            return ()
        if self.paths and wanted <= set(self.loaded):
            return self.paths
        if wanted <= {each for each in self._remembered if isinstance(each, ElementSet)}:
            return (remembered_orbits_path(),)
        return ()

    def recall_orbits(self) -> None:
        """Reads the remembered element sets in the background."""

        def take(orbits: tuple[Orbit, ...]) -> None:
            self._remembered = with_newer(orbits, self._remembered)
            self._index_orbits()

        if remembered_orbits_path().is_file():
            self._worker.run("Reading orbits", lambda _: _readable_remembered_orbits(), take)

    def recall_precise_orbits(self, orbits: Iterable[Orbit]) -> None:
        """Takes those that the last window had. They count as remembered."""
        if precise := [each for each in orbits if isinstance(each, PreciseOrbit)]:
            self._remembered = with_newer(precise, self._remembered)
            self._index_orbits()

    def add_orbits(self, orbits: Sequence[Orbit], path: Path | None) -> None:
        self.loaded = tuple(dict.fromkeys((*self.loaded, *orbits)))
        if path is None or self.paths is None:
            self.paths = None
        elif path not in self.paths:
            self.paths += (path,)
        self._remember_orbits(self.loaded)

    def forget_orbits(self, keys: Collection[str]) -> None:
        """Forgets every orbit of the objects with those keys."""
        self.loaded = tuple(each for each in self.loaded if each.key not in keys)
        self.paths = None if self.loaded else ()
        self._remember_orbits((), keys)

    def _remember_orbits(self, newer: Sequence[Orbit], forgotten_keys: Collection[str] = ()) -> None:
        def updated(orbits: Sequence[Orbit]) -> tuple[Orbit, ...]:
            return tuple(each for each in with_newer(orbits, newer) if each.key not in forgotten_keys)

        self._remembered = updated(self._remembered)
        # The file is read again, because another window may have added to it.
        self._worker.run("Remembering orbits", lambda _: remember_orbits(updated(_readable_remembered_orbits())))
        self._index_orbits()

    def _index_orbits(self) -> None:
        self.orbits = with_newer(self._remembered, self.loaded)
        self._index_of_loaded = OrbitIndex(self.loaded)
        self._index_of_all = OrbitIndex(self.orbits)
        self.changed.emit()

    # Stations

    def set_stations(self, added: Sequence[Station] = (), forgotten: Sequence[Station] = ()) -> None:
        def updated(stations: Iterable[Station]) -> tuple[Station, ...]:
            return tuple(each for each in merged(stations, added) if each not in forgotten)

        self.stations = updated(self.stations)
        self.changed.emit()
        try:
            remember_stations(updated(remembered_stations()))
        except InputError as error:
            self.refused.emit(InputError(STATIONS_NOT_REMEMBERED(reason=error.finding)))

    # Both

    def take_from_work(self, stations: Iterable[Station], orbits: tuple[Orbit, ...]) -> None:
        """A work file's lists are used, but not remembered."""
        self.stations = merged(self.stations, stations)
        self.loaded = orbits
        self.paths = None if orbits else ()
        self._index_orbits()
