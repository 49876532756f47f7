"""Undo and Redo. They act on the history of the page in view, and also on the closing of plates.

The form and each plate have a history of their own. A closing belongs to none of them, so it notes how far each had
come. Undo takes back the steps that were made since, and then the closing.
"""

from dataclasses import dataclass
from pathlib import PurePath

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from phasegui.gui.shell.pages import Pages
from phasegui.gui.state.open_plates import OpenPlate
from phasegui.gui.state.session import Session
from phasegui.work.plate import Plate

_MOST_CLOSINGS = 20
"""A closed plate stays in memory until it is that far back."""


@dataclass(frozen=True)
class _Closing:
    item: OpenPlate
    plate: Plate
    """The version that it had."""
    place: int
    """Among the tabs."""
    steps_done: dict[QUndoStack, int]

    @property
    def title(self) -> str:
        return f"Close {PurePath(self.plate.name).name}"

    def precedes(self, history: QUndoStack) -> bool:
        """Whether that history's latest step was made after the closing."""
        return history.index() > self.steps_done.get(history, 0)


class Undoing(QObject):
    """Closes plates so that they can be brought back, and decides what Undo and Redo do."""

    changed = Signal()

    def __init__(self, parent: QObject, session: Session, pages: Pages) -> None:
        super().__init__(parent)
        self._session = session
        self._pages = pages
        self._closed: list[_Closing] = []
        self._reopened: list[_Closing] = []
        for signal in (session.open_plates.changed, session.form.history.indexChanged, pages.turned):
            signal.connect(self._follow_histories)

    def _histories(self) -> list[QUndoStack]:
        return [self._session.form.history, *(each.history for each in self._session.open_plates.items)]

    def _follow_histories(self) -> None:
        """As with any step that was undone, a closing cannot be redone once a new step has been made."""
        self._reopened = [
            closing
            for closing in self._reopened
            if closing.item in self._session.open_plates.items and not any(map(closing.precedes, self._histories()))
        ]
        self.changed.emit()

    def stop(self) -> None:
        """A history signals as it is destroyed, when the other histories and the menus may have gone."""
        self._reopened.clear()
        self.blockSignals(True)

    def close(self, item: OpenPlate) -> None:
        open_plates = self._session.open_plates
        self._session.form.history.setClean()  # so that the next key starts a step of its own
        steps_done = {each: each.index() for each in self._histories()}
        closing = _Closing(item, item.plate, open_plates.items.index(item), steps_done)
        self._closed.append(closing)
        if len(self._closed) > _MOST_CLOSINGS:
            open_plates.free(self._closed.pop(0).item)
        open_plates.close(item)
        self._session.told.emit(f"Closed {PurePath(item.plate.name).name}. Undo brings it back.")

    @property
    def can_reopen(self) -> bool:
        return bool(self._closed)

    def reopen(self) -> None:
        """Brings back the plate that was closed last, with its own history."""
        closing = self._closed.pop()
        self._reopened.append(closing)
        self._session.open_plates.insert(closing.place, closing.item)
        self._session.told.emit(f"{PurePath(closing.plate.name).name} is open again.")

    def _closing_to_undo(self) -> _Closing | None:
        if not self._closed:
            return None
        history = self._pages.current.history()
        closing = self._closed[-1]
        return None if history is not None and closing.precedes(history) else closing

    def _closing_to_redo(self) -> _Closing | None:
        """A plate that has been changed since it came back is not closed again."""
        open_plates = self._session.open_plates
        if not self._reopened:
            return None
        closing = self._reopened[-1]
        history = self._pages.current.history()
        is_as_it_was = history is None or history.index() == closing.steps_done.get(history)
        return closing if is_as_it_was and open_plates.plate is closing.plate else None

    def undo_title(self) -> str | None:
        """That of the step that Undo would take back, or None if there is none."""
        if closing := self._closing_to_undo():
            return closing.title
        history = self._pages.current.history()
        return history.undoText() if history is not None and history.canUndo() else None

    def redo_title(self) -> str | None:
        if closing := self._closing_to_redo():
            return closing.title
        history = self._pages.current.history()
        return history.redoText() if history is not None and history.canRedo() else None

    def undo(self) -> None:
        if self._closing_to_undo():
            self.reopen()
        elif (history := self._pages.current.history()) is not None:
            history.undo()

    def redo(self) -> None:
        if closing := self._closing_to_redo():
            self.close(closing.item)
        elif (history := self._pages.current.history()) is not None:
            history.redo()
