"""Bringing a header or a table of stars to a plate, from a file dialog or from a drop on the window."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from phasegui.columns.choices import Choices
from phasegui.columns.question import Question
from phasegui.core.findings.plate_solutions import NO_PLATE_FOR_SOLUTION
from phasegui.files.source import Source
from phasegui.gui.kit.dialogs import files_to_open, show
from phasegui.gui.plates.plate_solution.stars_dialog import StarsDialog
from phasegui.gui.state.session import Session
from phasegui.work.file_contents import Content
from phasegui.work.plate import Plate
from phasegui.work.plate_solution.given import (
    GivenSolution,
    headers_or_table,
    is_star_table,
    stars_of,
    with_solution,
)


def give_solution(session: Session, given: GivenSolution) -> None:
    """To the current plate, as one step of undo."""
    item = session.open_plates.current
    if item is None:
        return
    before = item.plate

    def done(plate: Plate) -> None:
        if item in session.open_plates.items and item.plate is before:
            session.open_plates.edit("Solution", plate, item)

    session.worker.run("Reading", lambda _: with_solution(before, given), done)


def _give_stars(window: QWidget, session: Session, table: Plate) -> None:
    """The user is asked about whatever the table leaves open."""

    def read(_progress: object) -> GivenSolution | None:
        try:
            return stars_of(table, Choices())
        except Question:
            return None

    def done(given: GivenSolution | None) -> None:
        if given:
            give_solution(session, given)
        else:
            show(StarsDialog(window, table, partial(give_solution, session)))

    session.worker.run("Reading", read, done)


def load_solution(window: QWidget, session: Session, paths: Sequence[Path]) -> None:
    """The files are headers, or else the first that is none is a table of stars."""

    def done(contents: list[GivenSolution | Plate]) -> None:
        headers = tuple(header for each in contents if isinstance(each, GivenSolution) for header in each.headers)
        if headers:
            give_solution(session, GivenSolution(headers))
        else:
            _give_stars(window, session, next(each for each in contents if isinstance(each, Plate)))

    if paths:
        session.worker.run("Reading", lambda _: [headers_or_table(Source(path.absolute())) for path in paths], done)


def choose_solution(window: QWidget, session: Session) -> None:
    load_solution(window, session, files_to_open(window, "Load Solved Images, Their Headers, or a Table of Stars"))


class DroppedSolution:
    """Finds the solution among files that were opened together, for their plates in x and y or for the current one."""

    def __init__(self, window: QWidget, session: Session, contents: Sequence[Content]) -> None:
        self._window = window
        self._session = session
        self._headers = tuple(header for each in contents for header in each.headers)
        plates = [plate for each in contents for plate in each.plates]
        beside_no_header = [plate for each in contents if not each.headers for plate in each.plates]
        new_targets = [plate for plate in beside_no_header if plate.layout.is_in_x_and_y and not is_star_table(plate)]
        current = session.open_plates.plate
        self._is_for_current = not new_targets and current is not None and current.layout.is_in_x_and_y
        is_wanted = bool(new_targets) or (self._is_for_current and current and not current.settings.has_solution)
        # A table with times and directions is a plate in its own right, unless a plate is waiting for stars.
        star_tables = [
            plate
            for plate in beside_no_header
            if is_star_table(plate) and (is_wanted or (self._is_for_current and not plate.layout.columns))
        ]
        self._stars = star_tables[0] if star_tables and not self._headers else None
        if self._headers and (new_targets or self._is_for_current):
            plates = beside_no_header  # a solved image's own table of sources is not what was meant
        self.plates = [self._with_headers(plate) for plate in plates if plate is not self._stars]
        """Those to open. Call `finish` once they are."""

    def _with_headers(self, plate: Plate) -> Plate:
        is_unsettled = not plate.layout.columns
        if self._headers and (plate.layout.is_in_x_and_y or is_unsettled):
            return replace(plate, settings=replace(plate.settings, wcs=self._headers))
        return plate

    def finish(self) -> None:
        if self._stars:
            _give_stars(self._window, self._session, self._stars)
        elif self._headers and self._is_for_current and not self.plates:
            give_solution(self._session, GivenSolution(self._headers))
        elif self._headers and not any(plate.settings.wcs for plate in self.plates):
            self._session.refuse(NO_PLATE_FOR_SOLUTION().at(self._headers[0].name))
