"""Getting tables, figures, commands and the work itself out of the window."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path, PurePath

from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding
from phasegui.files.atomic import refuse_overwriting, replacing
from phasegui.files.formats import WRITERS, write_output
from phasegui.files.source import Progress
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.kit.dialogs import ask, complain, file_to_save, show
from phasegui.gui.kit.preferences import add_recent_file
from phasegui.gui.kit.voice import in_window
from phasegui.gui.shell.figure_dialog import FigureDialog
from phasegui.gui.shell.pages import Pages
from phasegui.gui.shell.resuming import Resuming
from phasegui.gui.state.open_plates import OpenPlate
from phasegui.gui.state.page import Export, export_of
from phasegui.gui.state.session import Session
from phasegui.work.work_file import ENDING, save_work

Action = Callable[[], None]
_SAVE = "Save Work"
_KEEP = "Keep for Next Time"
_DISCARD = "Discard"
_UNSAVED = "Your work has changes that are not saved in a work file."


class Saving:
    """The File menu's ways of writing, and the questions that keep unsaved work from being lost."""

    def __init__(self, window: QWidget, session: Session, pages: Pages) -> None:
        self._window = window
        self._session = session
        self._pages = pages

    def _may_write(self, path: Path) -> bool:
        """No file that is open as a plate, as its solution or as orbits may be overwritten."""
        plates = [item.plate for item in self._session.open_plates.items]
        inputs = [each for plate in plates for each in plate.input_paths]
        try:
            refuse_overwriting(path, [*inputs, *(self._session.lists.paths or ())])
        except InputError as error:
            self._session.refuse(error)
            return False
        return True

    # Tables

    def export_page(self) -> None:
        page = self._pages.current
        if page.HAS_TABLE:
            self._choose_export(page.export())
        else:
            self.choose_figure()

    def export_all_plates(self) -> None:
        self._choose_export(export_of([item.plate for item in self._session.open_plates.items]))

    def _choose_export(self, export: Export | None) -> None:
        if export is None:
            self._session.told.emit("This page has no result to export yet.")
            return
        can_hold = {".tdm": export.has_directions, ".ics": export.has_passes}
        formats = {endings[0]: title for title, endings in WRITERS.values() if can_hold.get(endings[0], True)}
        if path := file_to_save(self._window, "Export", export.stem, formats):
            self.export(export, path)

    def export(self, export: Export, path: Path) -> None:
        def write(progress: Progress) -> list[Finding]:
            return write_output(replace(export.output(progress), pulse=progress), path)

        def done(left_out: list[Finding]) -> None:
            """What the format could not hold is told in a dialog, since the status line would cut it short."""
            self._session.told.emit(f"Exported to {path}.")
            if left_out:
                complain(self._window, "\n\n".join([f"Exported to {path}.", *map(in_window, left_out)]))

        if self._may_write(path):
            self._session.worker.run("Exporting", write, done)

    # Figures and commands

    def choose_figure(self, figure: Figure | None = None) -> None:
        """Offers the page's figures, starting with that one or else with the first in view."""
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
        if command is None:
            question = "Files and options alone cannot give this, so the command needs a saved work file."
            if ask(self._window, question, _SAVE):
                self.save(then=self.copy_command)
        elif command:
            QGuiApplication.clipboard().setText(command)
            session.told.emit(f"Copied: {command}")
        else:
            session.told.emit("No command gives what this page shows just now.")

    # The work file

    def save(self, choose: bool = False, then: Action | None = None) -> None:
        """Asks for a name if there is none yet, or with `choose`. `then` is called only once the work is saved."""
        path = self._session.work_path
        if choose or not path:
            path = file_to_save(self._window, "Save Work", path.stem if path else "work", {ENDING: "phasegui work"})
        if path and self._may_write(path):
            self.save_to(path, then)

    def save_to(self, path: Path, then: Action | None = None) -> None:
        session = self._session
        work = session.work()

        def done(_: None) -> None:
            session.mark_saved(work, path)
            add_recent_file(path)
            session.told.emit(f"Saved {path}.")
            if then:
                then()

        session.worker.run("Saving", lambda progress: save_work(work, path, progress), done)

    # Before something is lost. Each does its action now, or once the user has saved, or never if they cancel.

    def before_closing_plate(self, item: OpenPlate, close: Action) -> None:
        if item.has_own_work and self._session.is_unsaved:
            name = PurePath(item.plate.name).name
            question = f"{name} has changes that are not saved. If you close it, Undo brings it back until you quit."
            self._act_on(ask(self._window, question, _SAVE, destructive="Close Without Saving"), close)
        else:
            close()

    def before_replacing_work(self, action: Action) -> None:
        if self._session.is_unsaved:
            self._act_on(ask(self._window, _UNSAVED, _SAVE, destructive=_DISCARD), action)
        else:
            action()

    def before_quitting(self, resuming: Resuming, close: Action) -> None:
        if not self._session.is_unsaved:
            close()
            return
        answer: str | None = _KEEP
        if not resuming.is_as_resumed:
            question = f"{_UNSAVED} phasegui can keep them, and start with them next time."
            answer = ask(self._window, question, _KEEP, _SAVE, destructive=_DISCARD)
        if answer == _KEEP:
            try:
                resuming.keep_now()
            except InputError as error:
                question = f"Your changes cannot be kept for next time. {in_window(error.finding)}"
                answer = ask(self._window, question, _SAVE, destructive=_DISCARD)
        if answer == _DISCARD:
            resuming.discard_changes()
        self._act_on(answer, close)

    def _act_on(self, answer: str | None, action: Action) -> None:
        if answer == _SAVE:
            self.save(then=action)
        elif answer:
            action()
