"""Bringing plates, orbits, stations and work files into the window."""

from collections import deque
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from phasegui.core.errors import InputError
from phasegui.files.source import Progress, Source
from phasegui.gui.kit.dialogs import files_to_open, show
from phasegui.gui.kit.preferences import add_recent_file
from phasegui.gui.plates.plate_solution.loading import DroppedSolution
from phasegui.gui.shell.pages import Pages
from phasegui.gui.shell.saving import Saving
from phasegui.gui.state.open_plates import OpenPlate
from phasegui.gui.state.session import Session
from phasegui.work.file_contents import Content, content_of, example_in, orbits_in, read_again, stations_in
from phasegui.work.plate import Plate
from phasegui.work.plate_solution.example import example_plate
from phasegui.work.remembered.layouts import remember_choices
from phasegui.work.work_file import ENDING
from phasegui.work.workspace import Work

if TYPE_CHECKING:
    from phasegui.gui.plates.import_dialog import ImportDialog


class Pasted(NamedTuple):
    """A text that is to be read like a file."""

    name: str
    text: bytes


Origin = Path | Pasted
Reader = Callable[[Source, Path | None], Content]


class _Unclear(NamedTuple):
    """A plate that waits for the user to say what its columns are."""

    plate: Plate
    item: OpenPlate | None
    """Its tab, if it is open already."""


def _read(origins: Sequence[Origin], read: Reader, progress: Progress) -> list[Content]:
    """A file that cannot be read leaves only its refusal, and does not stop the others."""
    contents = []
    for origin in origins:
        try:
            if isinstance(origin, Pasted):
                contents.append(read(Source(origin.text, origin.name, progress=progress), None))
            else:
                contents.append(read(Source(origin.absolute(), progress=progress), origin.absolute()))
        except InputError as error:
            contents.append(Content(None, findings=error.findings))
    return contents


def _as_chosen(plate: Plate, encoding_before: str | None, progress: Progress) -> Plate:
    if plate.path and plate.choices.encoding != encoding_before:
        return read_again(plate, progress)
    return plate.with_layout(plate.choices)


class Opening(QObject):
    """Reads files in the background, and gives each to the session as what it turns out to be."""

    def __init__(self, window: QWidget, session: Session, pages: Pages, saving: Saving) -> None:
        super().__init__(window)
        self._window = window
        self._session = session
        self._pages = pages
        self._saving = saving
        self._unclear: deque[_Unclear] = deque()

    def choose_plates(self) -> None:
        self.open(files_to_open(self._window, "Open Plates, with Any Orbits and Stations"))

    def choose_work(self) -> None:
        self.open(files_to_open(self._window, "Open Work", f"phasegui work (*{ENDING})"))

    def choose_orbits(self) -> None:
        self.open(files_to_open(self._window, "Load Orbits (TLE, OMM, CPF or SP3)"), read=orbits_in)

    def choose_stations(self) -> None:
        self.open(files_to_open(self._window, "Load a List of Stations"), read=stations_in)

    def open(self, origins: Sequence[Origin], page: str = "", read: Reader = content_of) -> None:
        """Plates are shown on that page, or else on their own, unless the user is triangulating."""
        if not origins:
            return
        if read is content_of:
            self._pages.prepare("Plates")
        self._session.worker.run("Reading", partial(_read, origins, read), partial(self.take, page=page))

    def take(self, contents: Sequence[Content], page: str = "") -> None:
        """Stations and orbits come first, so that the plates that came with them have them."""
        session = self._session
        for content in contents:
            if content.path and (content.plates or content.work):
                add_recent_file(content.path)
            if content.work:
                self._saving.before_replacing_work(partial(self._load_work, content.work, content.path))
        for content in contents:
            if content.stations:
                session.add_stations(content.stations)
            if content.orbits:
                session.add_orbits(content.orbits, content.path)
        dropped = DroppedSolution(self._window, session, contents)
        for plate in dropped.plates:
            if plate.layout.columns:
                self._add(plate, page)
            else:
                self._ask(_Unclear(plate, None))
        dropped.finish()
        if findings := [each for content in contents for each in content.findings]:
            session.refuse(*findings)

    def open_text(self, name: str, text: bytes) -> None:
        self.open([Pasted(name, text)])

    def open_pasted_orbits(self, text: bytes) -> None:
        self.open([Pasted("The pasted text", text)], read=orbits_in)

    def open_example(self, path: Path, page: str) -> None:
        self.open([path], page, example_in)

    def open_example_in_x_and_y(self) -> None:
        self._session.worker.run("Reading", lambda _: example_plate(), partial(self._add, page="Plates"))

    def _load_work(self, work: Work, path: Path | None) -> None:
        self._session.load_work(work, path)
        if work.workspace.page or work.plates:
            self._pages.turn_to(work.workspace.page or "Plates")

    def _add(self, plate: Plate, page: str = "") -> None:
        self._session.add_plate(plate)
        self._pages.turn_to(page or ("Triangulation" if self._pages.title == "Triangulation" else "Plates"))

    # The import dialog, for one plate after another

    def reopen_import_dialog(self) -> None:
        item = self._session.open_plates.current
        if item and item.plate.cells.height:
            self._pages.turn_to("Plates")
            self._ask(_Unclear(item.plate, item))

    def _ask(self, unclear: _Unclear) -> None:
        self._unclear.append(unclear)
        if len(self._unclear) == 1:
            self._show_next()

    def _show_next(self) -> None:
        from phasegui.gui.plates.import_dialog import ImportDialog  # most starts never need it

        dialog = ImportDialog(self._window, self._unclear[0].plate)
        dialog.finished.connect(partial(self._answered, dialog))
        show(dialog)

    def _answered(self, dialog: "ImportDialog", accepted: int) -> None:
        session = self._session
        before, item = self._unclear.popleft()
        remembers = dialog.remember.isChecked()

        def done(plate: Plate) -> None:
            if item is None:
                self._add(plate)
            elif item in session.open_plates.items:
                session.open_plates.edit("Columns", plate, item)
            if remembers:
                session.worker.run("Remembering", lambda _: remember_choices(plate))

        if accepted:
            session.worker.run("Reading", partial(_as_chosen, dialog.chosen(), before.choices.encoding), done)
        if self._unclear:
            self._show_next()
