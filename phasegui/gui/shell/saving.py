"""Getting tables, figures, commands and the work itself out of the window."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from phasegui.core.errors import InputError
from phasegui.files.atomic import refuse_overwriting, replacing
from phasegui.files.formats import WRITERS, write_output
from phasegui.files.source import Progress
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.kit.dialogs import ask, file_to_save, show
from phasegui.gui.kit.preferences import add_recent_file
from phasegui.gui.shell.figure_dialog import FigureDialog
from phasegui.gui.shell.pages import Pages
from phasegui.gui.state.page import Export
from phasegui.gui.state.session import Session
from phasegui.work.work_file import ENDING, save_work


class Saving:
    def __init__(self, window: QWidget, session: Session, pages: Pages) -> None:
        self._window, self._session, self._pages = window, session, pages

    def _may_write(self, path: Path) -> bool:
        plates = [item.plate for item in self._session.open_plates.items]
        inputs = [each for plate in plates for each in (plate.path, *plate.orbit_paths) if each]
        try:
            refuse_overwriting(path, [*inputs, *(self._session.lists.paths or ())])
        except InputError as error:
            self._session.refused.emit(str(error))
            return False
        return True

    def export_page(self) -> None:
        page = self._pages.current
        self.choose_export(page.export()) if page.HAS_TABLE else self.choose_figure()

    def choose_export(self, export: Export | None) -> None:
        if export is None:
            self._session.told.emit("This page has no result to export yet.")
            return
        formats = {
            endings[0]: title for title, endings in WRITERS.values() if export.has_directions or "TDM" not in title
        }
        if path := file_to_save(self._window, "Export", export.stem, formats):
            self.export(export, path)

    def export(self, export: Export, path: Path) -> None:
        def write(progress: Progress) -> None:
            write_output(replace(export.output(progress), pulse=progress), path)

        if self._may_write(path):
            self._session.worker.run("Exporting", write, lambda _: self._session.told.emit(f"Exported to {path}."))

    def choose_figure(self, figure: Figure | None = None) -> None:
        page = self._pages.current
        figures = [each for each in page.findChildren(Figure) if (parent := each.parentWidget()) and parent.isVisible()]
        if not figures:
            self._session.told.emit("This page has no figure yet.")
            return
        figures.sort(key=lambda each: (not each.isVisible(), each.mapTo(page, QPoint()).manhattanLength()))
        show(FigureDialog(self._window, figures, figure or figures[0], self._write_figure))

    def _write_figure(self, path: Path, content: bytes) -> None:
        if self._may_write(path):
            with replacing(path) as temporary:
                temporary.write_bytes(content)
            self._session.told.emit(f"Saved {path}.")

    def copy_command(self) -> None:
        session = self._session
        command = self._pages.current.command_line(None if session.is_unsaved else session.work_path)
        if command:
            QGuiApplication.clipboard().setText(command)
            session.told.emit(f"Copied: {command}")
        elif command is not None:
            session.told.emit("No command gives what this page shows just now.")
        elif ask(
            self._window,
            "Files and options alone cannot give this, so the command needs a saved work file.",
            "Save Work",
        ):
            self.save(then=self.copy_command)

    def close_plate(self) -> None:
        item = self._session.open_plates.current
        at_risk = item and item.has_own_work and self._session.is_unsaved
        if item and (not at_risk or ask(self._window, "This plate has changes that are not saved.", "Close It Anyway")):
            self._session.open_plates.close(item)

    def save(self, choose: bool = False, then: Callable[[], None] | None = None) -> None:
        session = self._session
        path = session.work_path
        if choose or not path:
            path = file_to_save(self._window, "Save Work", path.stem if path else "work", {ENDING: "phasegui work"})
        if path and self._may_write(path):
            self.save_to(path, then)

    def save_to(self, path: Path, then: Callable[[], None] | None = None) -> None:
        session, work = self._session, self._session.work()

        def done(_: None) -> None:
            session.mark_saved(work, path)
            add_recent_file(path)
            session.told.emit(f"Saved {path}.")
            if then:
                then()

        session.worker.run("Saving", lambda progress: save_work(work, path, progress), done)

    def when_work_is_safe(self, action: Callable[[], None]) -> None:
        """Does the action now, or once the user has saved, or never if they cancel."""
        answer = "Discard"
        if self._session.is_unsaved:
            answer = ask(self._window, "Your work has changes that are not saved.", "Save", "Discard") or ""
        if answer == "Save":
            self.save(then=action)
        elif answer:
            action()
