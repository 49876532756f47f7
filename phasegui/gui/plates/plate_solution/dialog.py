"""The plate's solution, and what the user says about it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from phasegui.core.errors import InputError
from phasegui.core.findings import plate_solutions as found
from phasegui.core.plate_solution.constants import HIGHEST_ORDER
from phasegui.gui.kit.dialogs import ok_and_cancel
from phasegui.gui.kit.field import Hint
from phasegui.gui.kit.labels import Line, Note, describe
from phasegui.gui.kit.layout import column, row
from phasegui.gui.kit.widgets import Choice, button
from phasegui.gui.plates.plate_solution.loading import choose_solution, give_solution
from phasegui.gui.state.edits import change_settings
from phasegui.gui.state.session import Session
from phasegui.reduction.plate_solution.image_rows import instant_at
from phasegui.text.times import format_times
from phasegui.work.options.declared import PLATE_OPTION_NAMED
from phasegui.work.plate_solution.given import GivenSolution
from phasegui.work.plate_solution.summary import source_words

_INTRODUCTION = (
    "A solution turns the plate's x and y into directions. It comes from the header of a solved image, "
    "or from a table of the plate's stars with x, y, RA and Dec."
)
_CHOICES = {
    "mount": (
        "Mount",
        {"": "not known", "tracking": "tracking: it followed the stars", "fixed": "fixed: it stood still"},
    ),
    "plate_order": (
        "Order of the fit",
        {"": "the one that predicts left-out stars best"} | {str(n): str(n) for n in range(1, HIGHEST_ORDER + 1)},
    ),
    "pixel_origin": (
        "First pixel",
        {"": "as the table's program counts, else 1", "1": "1, as in FITS", "0": "0, as in Python"},
    ),
    "header_time": (
        "Header's time",
        {"": "as the header says"} | {each: f"the {each} of the exposure" for each in ("start", "middle", "end")},
    ),
}
"""By option, its title and the words for its values."""


class SolutionDialog(QDialog):
    """Loading and removing act at once, as steps of undo. The other inputs wait for OK."""

    def __init__(self, parent: QWidget, session: Session, _actions: Mapping[str, QAction]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Solution")
        assert session.open_plates.plate
        settings = session.open_plates.plate.settings
        self._session = session
        self.source = Line()
        self.load = button(
            "Load…", partial(choose_solution, self, session), "You can also drop the files on the window."
        )
        self.remove = button("Remove", partial(give_solution, session, GivenSolution()))
        self.choices = {option: Choice(words, title) for option, (title, words) in _CHOICES.items()}
        for option, choice in self.choices.items():
            value = getattr(settings, option)
            choice.set_value(None if value is None else str(value))
        self.stars_time = QLineEdit(placeholderText="from the header or the table of stars")
        describe(self.stars_time, "Time of the stars", "One time in UTC for all the stars, like 1967-03-14 09:10:00.")
        if settings.stars_time is not None:
            self.stars_time.setText(format_times(instant_at(settings.stars_time))[0])
        self.time_hint = Hint(self.stars_time)
        self.left_out = Line()
        self.put_back = button("Put Back", partial(change_settings, session, "Put Stars Back", leave_out_star=()))
        self.fit = Note(tone="ink")

        self._form = QFormLayout()
        self._form.addRow("From", row(self.source, self.load, self.remove))
        for choice in self.choices.values():
            self._form.addRow(choice.accessibleName(), choice)
        self._left_out_row = row(self.left_out, self.put_back)
        self._form.addRow("Stars left out", self._left_out_row)
        self._form.addRow("Time of the stars", self.stars_time)
        self._form.addRow("", self.time_hint)
        column(self, Note(_INTRODUCTION), self._form, self.fit, 1, ok_and_cancel(self), margin=14, spacing=10)
        self.setMinimumWidth(540)
        session.open_plates.corrected.connect(self._show_solution)
        self._show_solution()

    def _show_solution(self) -> None:
        plate = self._session.open_plates.plate
        shown = self._session.open_plates.shown
        if plate is None:
            return
        settings = plate.settings
        self.source.say(source_words(plate) or "nothing yet")
        self.remove.setEnabled(settings.has_solution)
        self.left_out.say("on lines " + ", ".join(map(str, settings.leave_out_star)))
        self._form.setRowVisible(self._left_out_row, bool(settings.leave_out_star))
        self._form.setRowVisible(self.choices["plate_order"], settings.reference_stars is not None)
        self._form.setRowVisible(self.choices["header_time"], bool(settings.wcs))
        remarks = shown.report.remarks if shown else ()
        about_fit = [each for each in remarks if each.kind in (found.PLATE_FIT, found.STARS_DROPPED, found.HEADER_TIME)]
        self.fit.say("\n".join(replace(each, place="").message() for each in about_fit[:2]))

    def accept(self) -> None:
        changes = {
            option: PLATE_OPTION_NAMED[option].read(choice.value()) if choice.value() else None
            for option, choice in self.choices.items()
        }
        if self.stars_time.isModified():
            text = self.stars_time.text().strip()
            try:
                changes["stars_time"] = PLATE_OPTION_NAMED["stars_time"].read(text) if text else None
            except InputError as error:
                self.time_hint.explain(error.finding)
                return
        change_settings(self._session, "Solution", **changes)
        super().accept()
