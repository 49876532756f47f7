"""Bringing plates, orbits, stations and work files into the window."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from phasegui.core.errors import InputError
from phasegui.files.source import Progress, Source
from phasegui.gui.kit.dialogs import files_to_open, show
from phasegui.gui.kit.preferences import add_recent_file
from phasegui.gui.plates.import_dialog import ImportDialog
from phasegui.gui.shell.pages import Pages
from phasegui.gui.state.open_plates import OpenPlate
from phasegui.gui.state.session import Session
from phasegui.work.file_contents import Content, content_of, orbits_in, stations_in
from phasegui.work.plate import Plate, load_plates
from phasegui.work.remembered.layouts import remember_choices
from phasegui.work.work_file import ENDING
from phasegui.work.workspace import Work

Origin = Path | tuple[str, bytes]
"""A file, or a name and a text."""
Reader = Callable[[Source, Path | None], Content]


def _read(origins: Sequence[Origin], read: Reader, progress: Progress) -> list[Content]:
    """A file that cannot be read leaves only its message, and does not stop the others."""
    contents = []
    for origin in origins:
        path = origin.absolute() if isinstance(origin, Path) else None
        try:
            source = (
                Source(origin.absolute(), progress=progress)
                if isinstance(origin, Path)
                else Source(origin[1], origin[0], progress=progress)
            )
            contents.append(read(source, path))
        except InputError as error:
            contents.append(Content(None, messages=[str(error)]))
    return contents


def _as_chosen(plate: Plate, encoding_before: str | None, progress: Progress) -> Plate:
    if plate.path and plate.choices.encoding != encoding_before:
        tables = load_plates(Source(plate.path, encoding=plate.choices.encoding, progress=progress), plate.path)
        again = next((each for each in tables if each.name == plate.name), tables[0])
        plate = replace(again, settings=plate.settings, choices=plate.choices, orbit_paths=plate.orbit_paths)
    return plate.with_layout(plate.choices)


class Opening(QObject):
    def __init__(
        self, window: QWidget, session: Session, pages: Pages, when_work_is_safe: Callable[[Callable[[], None]], None]
    ) -> None:
        super().__init__(window)
        self._window, self._session, self._pages, self._when_work_is_safe = window, session, pages, when_work_is_safe
        self._unsettled: deque[tuple[Plate, OpenPlate | None]] = deque()
        session.plate_wanted.connect(lambda name, text: self.open([(name, text)]))
        session.orbits_pasted.connect(lambda text: self.open([("The pasted text", text)], read=orbits_in))

    def choose_plates(self) -> None:
        self.open(files_to_open(self._window, "Open Plates, with Any Orbits and Stations"))

    def choose_work(self) -> None:
        self.open(files_to_open(self._window, "Open Work", f"phasegui work (*{ENDING})"))

    def choose_orbits(self) -> None:
        self.open(files_to_open(self._window, "Load Orbits (TLE or OMM)"), read=orbits_in)

    def choose_stations(self) -> None:
        self.open(files_to_open(self._window, "Load a List of Stations"), read=stations_in)

    def open(self, origins: Sequence[Origin], page: str = "", read: Reader = content_of) -> None:
        """Plates are shown on that page, or else on their own, unless the user is triangulating."""
        if origins:
            if read is content_of:
                self._pages.prepare("Plates")
            self._session.worker.run("Reading", partial(_read, origins, read), partial(self._arrived, page))

    def _arrived(self, page: str, contents: list[Content]) -> None:
        """Stations and orbits come first, so that the plates that came with them have them."""
        session = self._session
        for content in contents:
            if content.path and (content.plates or content.work):
                add_recent_file(content.path)
            if content.work:
                self._when_work_is_safe(partial(self._load_work, content.work, content.path))
        for content in contents:
            if content.stations:
                session.add_stations(content.stations)
            if content.orbits:
                session.add_orbits(content.orbits, content.path)
        for plate in (plate for content in contents for plate in content.plates):
            self._add(plate, page) if plate.layout.columns else self._ask(plate, None)
        if messages := [message for content in contents for message in content.messages]:
            session.refused.emit("\n".join(messages))

    def _load_work(self, work: Work, path: Path | None) -> None:
        self._session.load_work(work, path)
        if work.plates:
            self._pages.turn_to("Plates")

    def _add(self, plate: Plate, page: str = "") -> None:
        self._session.add_plate(plate)
        self._pages.turn_to(page or ("Triangulation" if self._pages.title == "Triangulation" else "Plates"))

    def reopen_import_dialog(self) -> None:
        if (item := self._session.open_plates.current) and item.plate.cells.height:
            self._pages.turn_to("Plates")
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
        (before, item), session = self._unsettled.popleft(), self._session
        remember = dialog.remember.isChecked()

        def done(plate: Plate) -> None:
            if item is None:
                self._add(plate)
            elif item in session.open_plates.items:
                session.open_plates.edit("Columns", plate, item)
            if remember:
                session.worker.run("Remembering", lambda _: remember_choices(plate), lambda _: None)

        if accepted:
            session.worker.run("Reading", partial(_as_chosen, dialog.chosen(), before.choices.encoding), done)
        if self._unsettled:
            self._show_next()
