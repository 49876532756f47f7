"""The questions that a table of reference stars leaves open."""

from collections.abc import Callable

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from phasegui.columns.choices import Choices
from phasegui.core.errors import InputError
from phasegui.gui.kit.dialogs import ok_and_cancel
from phasegui.gui.kit.labels import Note
from phasegui.gui.kit.layout import column
from phasegui.gui.kit.widgets import Choice
from phasegui.text.angles import RA_UNITS
from phasegui.text.times import DATE_ORDERS, NUMBER_FORMATS
from phasegui.work.plate import Plate
from phasegui.work.plate_solution.given import GivenSolution, stars_of

_AS_FOUND = {"": "as found"}
_ROLE_TITLES = {"x": "x", "y": "y", "ra": "RA", "dec": "Dec", "time": "Time"}
_WORD_CHOICES = {
    "ra_unit": ("Unit of RA", RA_UNITS),
    "date_order": ("Order of dates", DATE_ORDERS),
    "time_format": ("Times that are numbers", NUMBER_FORMATS),
}


class StarsDialog(QDialog):
    """The table is read again after each answer, and OK waits until it can be."""

    def __init__(self, parent: QWidget, table: Plate, take: Callable[[GivenSolution], None]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Reference Stars")
        self._table = table
        self._take = take
        self._given: GivenSolution | None = None
        names = {name: name for name in table.header.names}
        self.columns = {role: Choice(_AS_FOUND | names, title) for role, title in _ROLE_TITLES.items()}
        self.words = {
            option: Choice(_AS_FOUND | {word: word for word in words}, title)
            for option, (title, words) in _WORD_CHOICES.items()
        }
        form = QFormLayout()
        for choice in (*self.columns.values(), *self.words.values()):
            form.addRow(choice.accessibleName(), choice)
            choice.currentIndexChanged.connect(self._read)
        self.verdict = Note()
        buttons = ok_and_cancel(self)
        self._ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        column(self, self.verdict, form, 1, buttons, margin=14, spacing=10)
        self.setMinimumWidth(480)
        self._read()

    def _read(self) -> None:
        columns = {role: choice.value() for role, choice in self.columns.items() if choice.value()}
        ra_unit, date_order, time_format = (choice.value() or None for choice in self.words.values())
        choices = Choices(columns, ra_unit=ra_unit, date_order=date_order, time_format=time_format)
        try:
            self._given = stars_of(self._table, choices)
        except InputError as error:
            self._given = None
            self.verdict.say(error.finding.message(), "warning")
        else:
            self.verdict.say(f"{len(self._given.stars or ()):,} stars are read.", "ok")
        self._ok.setEnabled(self._given is not None)

    def accept(self) -> None:
        if self._given:
            self._take(self._given)
            super().accept()
