"""Bringing plates, orbits and work files into the window."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from phasegui.columns.roles import Question
from phasegui.core.orbits import Orbit
from phasegui.files.orbit_files import read_orbits
from phasegui.files.source import Progress, Source
from phasegui.gui.kit.dialogs import files_to_open, show
from phasegui.gui.kit.preferences import add_recent_file
from phasegui.gui.plates.import_dialog import ImportDialog
from phasegui.gui.state.session import State
from phasegui.gui.state.shelf import OpenPlate
from phasegui.reduction.spheres import OBJECT_ROLES
from phasegui.work.desk import Work
from phasegui.work.plate import Plate, load_plates
from phasegui.work.remembered_layouts import remember_choices, settled_from_memory
from phasegui.work.work_file import ENDING, is_work, open_work

_SPHERE_ROLES = {*OBJECT_ROLES, "radius", "diameter", "model"}


def _read(origin: Path | bytes, progress: Progress) -> Work | list[Plate]:
    """A plate that leaves something open comes back unsettled."""
    path = origin if isinstance(origin, Path) else None
    source = Source(origin, "" if path else "Pasted rows", progress=progress)
    if is_work(source):
        return open_work(source)
    plates = []
    for plate in load_plates(source, path):
        try:
            plates.append(settled_from_memory(plate))
        except Question:
            if not plate.cells.height:
                raise
            plates.append(plate)
    return plates


def _as_chosen(plate: Plate, encoding_before: str | None, progress: Progress) -> Plate:
    if plate.path and plate.choices.encoding != encoding_before:
        tables = load_plates(Source(plate.path, encoding=plate.choices.encoding, progress=progress), plate.path)
        again = next((each for each in tables if each.name == plate.name), tables[0])
        plate = replace(again, settings=plate.settings, choices=plate.choices, orbit_paths=plate.orbit_paths)
    return plate.settled(plate.choices)


class Opening(QObject):
    def __init__(self, window: QWidget, state: State, when_work_is_safe: Callable[[Callable[[], None]], None]) -> None:
        super().__init__(window)
        self._window, self._state, self._when_work_is_safe = window, state, when_work_is_safe
        self._unsettled: deque[tuple[Plate, OpenPlate | None]] = deque()

    def choose_plates(self) -> None:
        self.open(files_to_open(self._window, "Open Plate"))

    def choose_work(self) -> None:
        self.open(files_to_open(self._window, "Open Work", f"phasegui work (*{ENDING})"))

    def choose_orbits(self) -> None:
        for path in files_to_open(self._window, "Load Orbits (TLE or OMM)"):
            self.load_orbits(path)

    def open(self, origins: Sequence[Path | bytes]) -> None:
        for origin in origins:
            if isinstance(origin, Path) and origin.suffix.lower() in (".tle", ".3le", ".omm"):
                self.load_orbits(origin)
            else:
                origin = origin.absolute() if isinstance(origin, Path) else origin
                self._state.worker.run("Reading", partial(_read, origin), partial(self._arrived, origin))

    def load_orbits(self, path: Path) -> None:
        state = self._state

        def done(result: tuple[tuple[Orbit, ...], list[str]]) -> None:
            orbits, messages = result
            state.set_orbits((*state.orbits, *orbits), (*state.orbit_paths, path.absolute()))
            state.told.emit(f"Element sets loaded: {len(orbits):,}.")
            if messages:
                state.refused.emit("\n".join(messages))

        state.worker.run("Reading orbits", lambda _: read_orbits(Source(path)), done)

    def _arrived(self, origin: Path | bytes, content: Work | list[Plate]) -> None:
        path = origin if isinstance(origin, Path) else None
        if path:
            add_recent_file(path)
        if isinstance(content, Work):
            self._when_work_is_safe(partial(self._state.load_work, content, path))
            return
        for plate in content:
            self._add(plate) if plate.layout.columns else self._ask(plate, None)

    def _add(self, plate: Plate) -> None:
        """It gets the form's sphere if it says nothing of its own."""
        state = self._state
        sphere = {} if _SPHERE_ROLES & set(plate.layout.columns) else state.answer.sphere
        state.add_plate(replace(plate, settings=replace(plate.settings, **sphere)), borrowed=bool(sphere))

    def reopen_import_dialog(self) -> None:
        if (item := self._state.shelf.current) and item.plate.cells.height:
            self._ask(item.plate, item)

    def _ask(self, plate: Plate, item: OpenPlate | None) -> None:
        self._unsettled.append((plate, item))
        if len(self._unsettled) == 1:
            self._show_next()

    def _show_next(self) -> None:
        dialog = ImportDialog(self._window, self._unsettled[0][0])
        dialog.finished.connect(partial(self._answered, dialog))
        show(dialog)

    def _answered(self, dialog: ImportDialog, accepted: int) -> None:
        (before, item), state = self._unsettled.popleft(), self._state
        remember = dialog.remember.isChecked()

        def done(plate: Plate) -> None:
            if item is None:
                self._add(plate)
            elif item in state.shelf.items:
                state.shelf.edit("Columns", plate, item)
            if remember:
                state.worker.run("Remembering", lambda _: remember_choices(plate), lambda _: None)

        if accepted:
            state.worker.run("Reading", partial(_as_chosen, dialog.chosen(), before.choices.encoding), done)
        if self._unsettled:
            self._show_next()
