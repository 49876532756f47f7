"""The form's fields, their answer, and their history. Nothing but the user changes them."""

import time
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from phasegui.gui.state.lists import Lists
from phasegui.gui.state.open_plates import OpenPlate
from phasegui.work.form.answer import Answer, evaluate
from phasegui.work.form.fields import BLANK, EXAMPLE, EXAMPLE_ORIGIN, FROM_EXAMPLE, TYPED, FormFields, edited
from phasegui.work.form.known import Known

_NEVER_MERGED = -1
"""As the id of a QUndoCommand."""


class _Version(NamedTuple):
    fields: dict[str, str]
    origin: str


class _Change(QUndoCommand):
    """One step of undo. Keys that follow one another in one field make one step."""

    def __init__(self, form: "FormState", title: str, after: _Version, typed_field: str = "") -> None:
        super().__init__(title)
        self._form = form
        self._before = _Version(form.fields, form.origin)
        self._after = after
        self._typed_field = typed_field

    def redo(self) -> None:
        self._form.become(*self._after, keeps_result=bool(self._typed_field))

    def undo(self) -> None:
        self._form.become(*self._before)

    def id(self) -> int:
        return TYPED.index(self._typed_field) if self._typed_field else _NEVER_MERGED

    def mergeWith(self, other: QUndoCommand) -> bool:
        assert isinstance(other, _Change)
        self._after = other._after
        return True


class FormState(QObject):
    """The observation that the user types. Each change corrects it again at once, and can be undone."""

    changed = Signal()
    target_chosen = Signal()

    def __init__(self, lists: Lists, parent: QObject) -> None:
        super().__init__(parent)
        self._lists = lists
        self.history = QUndoStack(self)
        self.known = Known()
        self.last_good: Answer | None = None
        """It is out of date while `answer` has faults."""
        self.has_chosen_target = False
        self.chosen_target: OpenPlate | None = None
        """The plate that the user has chosen for Add to Plate, or None for a new one."""
        self.become(EXAMPLE, EXAMPLE_ORIGIN)
        lists.changed.connect(self._lists_changed)

    @property
    def left_from_example(self) -> list[str]:
        """The fields that still hold the example's values, once the user has begun to type over it."""
        return [] if self.origin == EXAMPLE_ORIGIN else self.fields[FROM_EXAMPLE].split()

    def answer_to(self, fields: FormFields) -> Answer:
        return evaluate(fields, self._lists.stations, self._lists.index_for(fields["satellite"]))

    def become(self, fields: FormFields, origin: str, keeps_result: bool = False) -> None:
        """Takes these fields without a step of undo. `origin` says where they came from.

        With `keeps_result`, the last result stays on show while a half-typed value makes the form wrong.
        """
        self.fields = BLANK | dict(fields)
        self.origin = EXAMPLE_ORIGIN if self.fields == EXAMPLE else origin
        self.answer = self.answer_to(self.fields)
        known_before = self.known if keeps_result else Known()
        self.known = known_before.after(self.fields, self.answer)
        if not self.answer.faults:
            self.last_good = self.answer
        elif not keeps_result:
            self.last_good = None
        self.changed.emit()

    def _lists_changed(self) -> None:
        self.become(self.fields, self.origin, keeps_result=True)

    def type(self, field: str, text: str, **others: str) -> None:
        """The user has typed or picked this text. `others` are the fields that change with it."""
        changes = {field: text, **others}
        if field == "time" and text.strip().lower() == "now":
            changes |= {"time": time.strftime("%Y-%m-%d %H:%M:%S", time.gmtime()), "time_scale": "utc"}
        fields = edited(self.fields, changes)
        if fields != self.fields:
            self.history.push(_Change(self, "Typing", _Version(fields, ""), field))

    def replace(self, title: str, fields: FormFields, origin: str = "") -> None:
        """Replaces all the fields, as one step of undo with that title."""
        self.history.push(_Change(self, title, _Version(dict(fields), origin)))

    def choose_target(self, plate: OpenPlate | None) -> None:
        self.has_chosen_target = True
        self.chosen_target = plate
        self.target_chosen.emit()
