"""The rule for every input: a fault is shown at its field, nothing moves, and the result that it outdates is dimmed."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from phasegui.core.findings.finding import Finding
from phasegui.gui.kit.inputs import ListInput
from phasegui.gui.kit.labels import SMALL, Line, labelled
from phasegui.gui.kit.layout import row
from phasegui.gui.kit.voice import capitalised
from phasegui.gui.kit.widgets import restyle


def dim(is_stale: bool, *results: QWidget) -> None:
    """Greys results that no longer answer the inputs, and keeps them from being used. Figures and tables fade too."""
    for each in results:
        each.setEnabled(not is_stale)


class Hint(Line):
    """The line under an input. It keeps its height when it is empty, so a message never moves the page."""

    def __init__(self, field: QWidget) -> None:
        super().__init__(tone="muted", scale=SMALL)
        self._field = field
        self._shorter: list[str] = []
        self.setContentsMargins(2, 0, 0, 2)
        self.setFixedHeight(self.height() + 3)

    def explain(self, fault: Finding | None, reading: str = "") -> None:
        """Shows the fault, with a red frame round the input; or else how the input was read.

        The line has the reading's first line. Its tooltip has the whole reading, or the fault with its remedy.
        """
        restyle(self._field, "wrong", fault is not None)
        if fault is None:
            self._shorter = []
            self.say(reading.partition("\n")[0], "muted", reading)
        else:
            self._shorter = [capitalised(fault.cause), capitalised(fault.label)]
            self.say(replace(fault, place="").message(), "error")

    def shown_text(self) -> str:
        """The fullest wording that fits: the whole message, its cause, or its label."""
        room = self.contentsRect().width()
        for wording in (self.text(), *self._shorter):
            if self.fontMetrics().horizontalAdvance(wording) <= room:
                return wording
        return self.elided(self._shorter[-1] if self._shorter else self.text())


class Field(QObject):
    """A label, an input and its hint, on two new lines of a grid. A fault waits until the user stops typing there."""

    def __init__(self, grid: QGridLayout, title: str, widget: QWidget, *beside: QWidget) -> None:
        super().__init__(widget)
        self.widget = widget
        self.label = labelled(title, widget)
        self.hint = Hint(widget)
        self.edit = _text_edit_of(widget)
        self.is_being_typed = False
        self._fault: Finding | None = None
        self._reading = ""
        inputs = row(widget, *beside)
        inputs.setStretch(0, 1)
        line = grid.rowCount()
        grid.addWidget(self.label, line, 0)
        grid.addLayout(inputs, line, 1)
        grid.addWidget(self.hint, line + 1, 1)
        if self.edit:
            self.edit.textEdited.connect(self._begin_typing)
            self.edit.editingFinished.connect(self._end_typing)
            for each in {self.edit, widget}:
                each.installEventFilter(self)

    def explain(self, fault: Finding | None, reading: str = "") -> None:
        """As `Hint.explain`."""
        self._fault = fault
        self._reading = reading
        self.hint.explain(None if self.is_being_typed else fault, reading)

    def eventFilter(self, _: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self._end_typing()
        return False

    def _begin_typing(self) -> None:
        self.is_being_typed = True

    def _end_typing(self) -> None:
        self.is_being_typed = False
        self.explain(self._fault, self._reading)


def _text_edit_of(widget: QWidget) -> QLineEdit | None:
    if isinstance(widget, ListInput):
        return widget.edit
    return widget if isinstance(widget, QLineEdit) else None
