"""One of the form's fields."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit

from phasegui.gui.kit.field import Field
from phasegui.gui.kit.widgets import Choice, restyle

_UNDO_AND_REDO = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)


class FormField(Field):
    """It shows the text that the form's state holds, and leaves Undo to the form as a whole."""

    def show_text(self, text: str) -> None:
        """The cursor stays where it is if the input has that text already."""
        if self.edit and self.edit.text() == text:
            return
        if isinstance(self.widget, Choice):
            self.widget.set_value(text)
        elif isinstance(self.widget, QLineEdit):
            self.widget.setText(text)
            self.widget.setCursorPosition(0)

    def show_placeholder(self, text: str) -> None:
        if self.edit:
            self.edit.setPlaceholderText(text)

    def mark_as_example(self, is_from_example: bool) -> None:
        restyle(self.widget, "example", is_from_example)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            return any(map(event.matches, _UNDO_AND_REDO))
        return super().eventFilter(watched, event)
