"""Getting results, figures and the work itself out of the window."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path, PurePath

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from phasegui.core.errors import InputError
from phasegui.files.atomic import refuse_overwriting
from phasegui.files.formats import WRITERS, write_output
from phasegui.files.source import Progress
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.kit.dialogs import ask, file_to_save
from phasegui.gui.kit.preferences import add_recent_file
from phasegui.gui.shell.figure_files import formats_of, save_figure
from phasegui.gui.state.session import State
from phasegui.reduction.batch import Report, corrected_output
from phasegui.work.command import command_for, command_for_work
from phasegui.work.plate import Plate
from phasegui.work.work_file import ENDING, save_work


def _export(plates: Sequence[Plate], path: Path, progress: Progress) -> Report:
    """The same calls that the command line makes."""
    report = Report()
    write_output(replace(corrected_output([plate.job(progress) for plate in plates], report), pulse=progress), path)
    return report


class Saving:
    def __init__(self, window: QWidget, state: State) -> None:
        self._window, self._state = window, state

    def _may_write(self, path: Path) -> bool:
        plates = [item.plate for item in self._state.shelf.items]
        inputs = [each for plate in plates for each in (plate.path, *plate.orbit_paths) if each]
        try:
            refuse_overwriting(path, inputs)
        except InputError as error:
            self._state.refused.emit(str(error))
            return False
        return True

    def choose_export(self, every_plate: bool = False) -> None:
        shelf = self._state.shelf
        plates = [
            item.plate for item in shelf.items if (every_plate or item is shelf.current) and item.plate.cells.height
        ]
        if not plates:
            self._state.refused.emit("There are no rows to export. Open a plate, or add an observation to one.")
            return
        stem = PurePath(plates[0].name).stem if len(plates) == 1 else "plates"
        formats = {endings[0]: title for title, endings in WRITERS.values()}
        if path := file_to_save(self._window, "Export the Corrected Plate", f"{stem}-corrected", formats):
            self.export(plates, path)

    def export(self, plates: Sequence[Plate], path: Path) -> None:
        def done(report: Report) -> None:
            self._state.told.emit(
                f"Exported to {path}: {report.corrected:,} corrected, {report.counts['error']:,} failed."
            )

        if self._may_write(path):
            self._state.worker.run("Exporting", lambda progress: _export(plates, path, progress), done)

    def choose_figure(self, kind: type[Figure]) -> None:
        path = file_to_save(self._window, f"Save Figure: {kind.TITLE}", kind.TITLE.replace(",", ""), formats_of(kind))
        if path and self._may_write(path):
            try:
                save_figure(kind, self._state, path, self._window.findChild(kind))
                self._state.told.emit(f"Saved {path}.")
            except InputError as error:
                self._state.refused.emit(str(error))

    def copy_command(self) -> None:
        state = self._state
        command = state.shelf.plate and command_for(state.shelf.plate)
        if not command and state.work_path and not state.is_unsaved:
            command = command_for_work(state.work_path)
        if command:
            QGuiApplication.clipboard().setText(command)
            state.told.emit(f"Copied: {command}")
        elif ask(
            self._window, "This plate differs from its file, so the command needs a saved work file.", "Save Work"
        ):
            self.save(then=self.copy_command)

    def save(self, choose: bool = False, then: Callable[[], None] | None = None) -> None:
        state = self._state
        path = state.work_path
        if choose or not path:
            path = file_to_save(self._window, "Save Work", path.stem if path else "work", {ENDING: "phasegui work"})
        if path and self._may_write(path):
            self.save_to(path, then)

    def save_to(self, path: Path, then: Callable[[], None] | None = None) -> None:
        state, work = self._state, self._state.work()

        def done(_: None) -> None:
            state.mark_saved(work, path)
            add_recent_file(path)
            state.told.emit(f"Saved {path}.")
            if then:
                then()

        state.worker.run("Saving", lambda progress: save_work(work, path, progress), done)

    def when_work_is_safe(self, action: Callable[[], None]) -> None:
        """Does the action now, or once the user has saved, or never if they cancel."""
        answer = "Discard"
        if self._state.is_unsaved:
            answer = ask(self._window, "Your work has changes that are not saved.", "Save", "Discard") or ""
        if answer == "Save":
            self.save(then=action)
        elif answer:
            action()
