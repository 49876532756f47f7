"""One of the form's fields: its label, its input, and a line of its own for a hint, so that nothing ever moves."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from phasegui.gui.kit.inputs import ListInput
from phasegui.gui.kit.labels import SMALL, Line, for_window, labelled
from phasegui.gui.kit.layout import row
from phasegui.gui.kit.widgets import Choice, restyle
from phasegui.text.words import sentence


def _briefly(fault: str) -> str:
    """The hint has room for the cause, but not for the text that the field shows anyway."""
    cause = for_window(fault).rpartition('" ')[2].removeprefix("is ")
    detail = cause.partition(": ")[2]
    return sentence(detail if detail.startswith(("the ", "that ", "no month")) else cause).rstrip(".")


class Field(QObject):
    def __init__(self, grid: QGridLayout, title: str, widget: QLineEdit | Choice, *beside: QWidget) -> None:
        super().__init__(widget)
        self.widget, self.label, self.hint = widget, labelled(title, widget), Line(tone="muted", scale=SMALL)
        self.edit = widget.edit if isinstance(widget, ListInput) else widget if isinstance(widget, QLineEdit) else None
        self.is_being_typed = False
        self._fault = self._reading = ""
        line = grid.rowCount()
        inputs = row(widget, *beside)
        inputs.setStretch(0, 1)
        grid.addWidget(self.label, line, 0)
        grid.addLayout(inputs, line, 1)
        grid.addWidget(self.hint, line + 1, 1)
        self.hint.setContentsMargins(2, 0, 0, 2)
        self.hint.setFixedHeight(self.hint.height() + 3)
        if self.edit:
            self.edit.textEdited.connect(self._typing)
            self.edit.editingFinished.connect(self._left)
            for each in {self.edit, widget}:
                each.installEventFilter(self)

    def _typing(self) -> None:
        self.is_being_typed = True

    def _left(self) -> None:
        self.is_being_typed = False
        self.explain(self._fault, self._reading)

    def eventFilter(self, _: QObject, event: QEvent) -> bool:
        """Undo is the form's as a whole, not the text's."""
        if event.type() == QEvent.Type.FocusOut:
            self._left()
        return (
            event.type() == QEvent.Type.ShortcutOverride
            and isinstance(event, QKeyEvent)
            and any(map(event.matches, (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)))
        )

    def show_text(self, text: str) -> None:
        if self.edit is None or self.edit.text() != text:
            self.widget.set_value(text) if isinstance(self.widget, Choice) else self.widget.setText(text)
            if self.edit:
                self.edit.setCursorPosition(0)

    def explain(self, fault: str, reading: str) -> None:
        """A fault is shown only once the field has been left."""
        self._fault, self._reading = fault, reading
        is_wrong = bool(fault) and not self.is_being_typed
        restyle(self.widget, "wrong", is_wrong)
        if is_wrong:
            self.hint.say(_briefly(fault), "error", sentence(for_window(fault)))
        else:
            self.hint.say(reading.partition("\n")[0], "muted", reading)
