"""The form's fields, their answer, and their history. Nothing but the user changes them."""

import time
from collections.abc import Mapping

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from phasegui.gui.state.lists import Lists
from phasegui.work.form.answer import BLANK, Answer, evaluate
from phasegui.work.form.fields import EXAMPLE
from phasegui.work.form.known import Known

_Version = tuple[dict[str, str], str]


class _Change(QUndoCommand):
    def __init__(self, form: "FormState", title: str, after: _Version, typed_in: str) -> None:
        super().__init__(title)
        self._form, self._before, self._after, self._typed_in = form, (form.fields, form.origin), after, typed_in

    def redo(self) -> None:
        self._form.become(*self._after, keeps_result=bool(self._typed_in))

    def undo(self) -> None:
        self._form.become(*self._before)

    def id(self) -> int:
        """Keys in one field are one step."""
        return list(BLANK).index(self._typed_in) if self._typed_in else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        assert isinstance(other, _Change)
        self._after = other._after
        return True


class FormState(QObject):
    changed = Signal()

    def __init__(self, lists: Lists, parent: QObject) -> None:
        super().__init__(parent)
        self._lists = lists
        self.history = QUndoStack(self)
        self.known = Known()
        self.last_good: Answer | None = None
        """It is out of date while `answer` has faults."""
        self.become(EXAMPLE, "simulated example")
        lists.changed.connect(self._lists_changed)

    def answer_to(self, fields: Mapping[str, str]) -> Answer:
        return evaluate(fields, self._lists.stations, self._lists.index_for(fields["satellite"]))

    def become(self, fields: dict[str, str], origin: str, keeps_result: bool = False) -> None:
        """`origin` says where the values came from."""
        self.fields, self.origin = fields, origin
        self.answer = self.answer_to(fields)
        self.known = (self.known if keeps_result else Known()).after(fields, self.answer)
        self.last_good = (self.last_good if keeps_result else None) if self.answer.faults else self.answer
        self.changed.emit()

    def _lists_changed(self) -> None:
        self.become(self.fields, self.origin, keeps_result=True)

    def type(self, field: str, text: str, **others: str) -> None:
        if field == "time" and text.strip().lower() == "now":
            text, others = time.strftime("%Y-%m-%d %H:%M:%S", time.gmtime()), others | {"time_scale": "utc"}
        if (fields := self.fields | {field: text} | others) != self.fields:
            self.history.push(_Change(self, "Typing", (fields, ""), field))

    def replace(self, title: str, fields: Mapping[str, str], origin: str = "") -> None:
        """As one step that can be undone."""
        self.history.push(_Change(self, title, (BLANK | dict(fields), origin), ""))
