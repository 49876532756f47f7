"""A part of the search that is typed as text, and read as its option is on the command line."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtWidgets import QGridLayout, QLineEdit

from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding
from phasegui.gui.kit.field import Field
from phasegui.gui.kit.labels import describe
from phasegui.gui.kit.voice import Control
from phasegui.work.options.option import Option

T = TypeVar("T")


class TypedChoice(Generic[T]):
    """A field that keeps a wrong text, with its fault under it, until the user mends it."""

    def __init__(
        self, grid: QGridLayout, title: str, explanation: str, option: Option[T], entered: Callable[[], object]
    ) -> None:
        """`entered` is called when the user has finished a new text, right or wrong."""
        self.option = option
        self.edit = QLineEdit(maxLength=200)
        self.edit.setAcceptDrops(False)  # so that a file dropped here reaches the window
        describe(self.edit, title, explanation)
        self.field = Field(grid, title, self.edit)
        self.text = ""
        """As it was last entered."""
        self.value: T | None = None
        """None for a text that is empty or wrong."""
        self.fault: Finding | None = None
        self._stored = ""
        self._entered = entered
        self.edit.editingFinished.connect(lambda: self.enter(self.edit.text()))
        name = title.partition(" (")[0]
        self.control = Control(f"{name} field", f"{name}…", self.edit.setFocus, self.enter)

    def enter(self, text: str) -> None:
        if text.strip() != self.text:
            self._read(text.strip())
            self._entered()

    def show_stored(self, stored: str | float | None) -> None:
        """Shows the session's value if that has changed. Otherwise the text stays as the user has it."""
        text = "" if stored is None else stored if isinstance(stored, str) else f"{stored:.12g}"
        if text != self._stored:
            self._stored = text
            self._read(text)

    def _read(self, text: str) -> None:
        self.text = text
        if self.edit.text().strip() != text:
            self.edit.setText(text)
        self.value = None
        self.fault = None
        try:
            self.value = self.option.read(text) if text else None
        except InputError as error:
            self.fault = error.finding
        self.field.explain(self.fault)
