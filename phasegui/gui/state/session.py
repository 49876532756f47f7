"""Everything that the window shows. Panels talk to this object, never to each other."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from phasegui.core.errors import InputError
from phasegui.core.orbits import Orbit
from phasegui.core.station import Station
from phasegui.gui.state.shelf import Shelf
from phasegui.gui.state.worker import Worker
from phasegui.text.places import merged
from phasegui.work.desk import K_RANGE, Desk, Exploration, Work
from phasegui.work.plate import Plate
from phasegui.work.remembered_stations import remember_stations, remembered_stations
from phasegui.work.typed_observation import FIELDS, evaluate, fields_of, with_row

_LEAST_REAL_K = 1.01
BLANK = dict.fromkeys(FIELDS, "") | {"time_scale": "utc", "frame": "icrs"}
# An image from the simulated PAGEOS plate.
EXAMPLE = BLANK | {
    "satellite": "PAGEOS",
    "time": "1967-03-14 09:14:40",
    "ra": "15:18:24.307",
    "dec": "-00:23:18.30",
    "range": "4865.5",
    "station": "39.03, -76.83, 45",
}


class State(QObject):
    observed = Signal()
    """There is a new answer."""
    form_replaced = Signal()
    """The fields were set by something other than typing."""
    explored = Signal()
    """The exploration changed, or the observation that it follows."""
    lists_changed = Signal()
    """Stations or orbits."""
    saved = Signal()
    told = Signal(str)
    refused = Signal(str)
    crashed = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self.worker.refused.connect(self.refused)
        self.worker.crashed.connect(self.crashed)
        self.shelf = Shelf(self.worker, self)
        self.shelf.row_changed.connect(self._show_row)
        self.shelf.corrected.connect(self._follow_plate)
        self.exploration = Exploration()
        self.stations: tuple[Station, ...] = ()
        with suppress(InputError):  # an unreadable list is reported when it is next written
            self.stations = remembered_stations()
        self.orbits: tuple[Orbit, ...] = ()
        self.orbit_paths: tuple[Path, ...] = ()
        self.work_path: Path | None = None
        self._saved: Work | None = None
        self.form: dict[str, str] = {}
        self.origin = ""
        """Where the form's values came from, in words."""
        self.set_aside: dict[str, str] | None = None
        self._is_row = self._is_typed = False
        self._seen = (18.0, 1.5)
        self._plate_on_show: object = None
        self.set_form(EXAMPLE, "A simulated example")

    # The observation

    def _evaluate(self, row: int | None = None) -> None:
        self.answer = evaluate(self.form, self.stations, self.orbits)
        if row is not None and self.shelf.shown:
            self.answer = with_row(self.answer, self.shelf.shown, row)
        depression, k = -self.answer.row["sun_elevation_deg"], self.answer.row["k"]
        # While a value is half typed, the views stay where they were.
        if not self._is_typed or not (self.answer.faults or k < _LEAST_REAL_K):
            self._seen = (
                18.0 if math.isnan(depression) else max(depression, 0),
                1.5 if math.isnan(k) else min(max(k, K_RANGE[0]), K_RANGE[1]),
            )
        self.observed.emit()
        self.explored.emit()

    def type(self, **fields: str) -> None:
        self.form = self.form | ({"range_source": ""} if "range" in fields else {}) | fields
        self.origin = "Typed here, not in the plate" if self.shelf.current else ""
        self._is_row, self._is_typed = False, True
        self._evaluate()

    def set_form(self, fields: dict[str, str], origin: str = "", row: int | None = None) -> None:
        if self._is_typed:
            self.set_aside = self.form
        self.form, self.origin, self._is_row, self._is_typed = BLANK | fields, origin, row is not None, False
        self._evaluate(row)
        self.form_replaced.emit()

    def bring_back(self) -> None:
        """Puts back what had been typed before a row, or Clear, took its place."""
        fields, self.set_aside = self.set_aside or {}, None
        self.set_form(fields)
        self.type()

    def hand_to_plate(self) -> None:
        """The form has become a row, and shows that row once it is corrected."""
        self._is_typed, self._plate_on_show = False, None

    def _show_row(self) -> None:
        shown, row = self.shelf.shown, self.shelf.row
        if shown and row is not None:
            origin = f"Line {shown.plate.cells['line'][row]} of the plate"
            self.set_form(fields_of(shown, row, self.stations), origin, row)

    def _follow_plate(self) -> None:
        """A new result must not wipe out what the user has typed since."""
        arrived = self.shelf.shown is not None and self._plate_on_show is not self.shelf.current
        if self.shelf.shown:
            self._plate_on_show = self.shelf.current
        if self.shelf.shown and self.shelf.row is not None and (arrived or self._is_row):
            self._show_row()
        elif self._is_row and not self.shelf.current:
            self.set_form(self.form)

    # The visibility views

    @property
    def depression_deg(self) -> float:
        return self._seen[0] if self.exploration.depression_deg is None else self.exploration.depression_deg

    @property
    def k(self) -> float:
        return self._seen[1] if self.exploration.k is None else self.exploration.k

    def explore(self, **changes: Any) -> None:
        self.exploration = replace(self.exploration, **changes)
        self.explored.emit()

    # Stations and orbits, which serve the form and the plates alike

    def add_plate(self, plate: Plate, borrowed: bool = False) -> None:
        settings = replace(plate.settings, stations=self.stations, orbits=self.orbits)
        self.shelf.add(replace(plate, settings=settings, orbit_paths=self.orbit_paths), borrowed)

    def set_stations(self, added: Iterable[Station] = (), forgotten: Station | None = None) -> None:
        def updated(stations: Iterable[Station]) -> tuple[Station, ...]:
            return tuple(each for each in merged(stations, added) if each != forgotten)

        self.stations = updated(self.stations)
        for item in self.shelf.items:
            plate = item.plate
            if added and "station" in plate.layout.columns:
                settings = replace(plate.settings, stations=updated(plate.settings.stations))
                self.shelf.edit("Stations", replace(plate, settings=settings), item)
        self._lists_changed()
        try:
            remember_stations(updated(remembered_stations()))
        except InputError as error:
            self.refused.emit(f"The stations are in use, but will not be remembered. {error}")

    def set_orbits(self, orbits: tuple[Orbit, ...], paths: tuple[Path, ...]) -> None:
        self.orbits, self.orbit_paths = orbits, paths
        if plate := self.shelf.plate:
            self.shelf.edit(
                "Orbits", replace(plate, settings=replace(plate.settings, orbits=orbits), orbit_paths=paths)
            )
        self._lists_changed()

    def _lists_changed(self) -> None:
        if not self._is_row:
            self._evaluate()
        self.lists_changed.emit()

    # The work as a whole

    def work(self) -> Work:
        shelf = self.shelf
        chosen = shelf.items.index(shelf.current) if shelf.current else 0
        row = shelf.row if self._is_row else None
        desk = Desk(self.form, self.stations, self.orbits, self.exploration, chosen, row)
        return Work(tuple(item.plate for item in self.shelf.items), desk)

    @property
    def typed_form(self) -> dict[str, str] | None:
        """The form, unless it only mirrors a row of the plate."""
        return None if self._is_row else self.form

    def load_work(self, work: Work, path: Path | None) -> None:
        """Without a path, it counts as unsaved."""
        for item in list(self.shelf.items):
            self.shelf.close(item)
        self.exploration = work.desk.exploration
        self.stations = merged(self.stations, work.desk.stations)
        self.orbits, self.orbit_paths = work.desk.orbits, ()
        for plate in work.plates:
            self.shelf.add(plate)
        if 0 <= work.desk.plate < len(work.plates):
            self.shelf.choose(item := self.shelf.items[work.desk.plate])
            item.row = max(work.desk.row or 0, 0)
        self.set_form(work.desk.form)
        if work.desk.row is None:
            self._plate_on_show = self.shelf.current
            self.type()
        self.lists_changed.emit()
        self.mark_saved(self.work() if path else Work((), Desk()), path)

    def mark_saved(self, work: Work | None, path: Path | None) -> None:
        self._saved, self.work_path = work, path
        self.saved.emit()

    @property
    def is_unsaved(self) -> bool:
        """Before the first save, merely opening plates or trying numbers in the form is not work to lose."""
        if self._saved is None:
            return any(item.has_own_work for item in self.shelf.items)
        return self.work().plates != self._saved.plates or self.typed_form not in (None, self._saved.desk.form)
