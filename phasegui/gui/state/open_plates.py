"""The open plates, each with its undo history and its latest result."""

from collections.abc import Callable
from dataclasses import dataclass, fields

import polars as pl
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from phasegui.gui.state.worker import Worker
from phasegui.work.overview import Overview, overview
from phasegui.work.plate import Plate


@dataclass(eq=False)
class OpenPlate:
    """One tab of the Plates page. An edit gives it another `plate`, since a Plate never changes."""

    plate: Plate
    history: QUndoStack
    shown: Overview | None = None
    """Its corrected rows. They lag behind `plate` while that is being corrected."""
    row: int | None = None
    """The selected one."""
    came_changed: bool = False
    """It had been changed before its history began, in an earlier run."""

    @property
    def is_current(self) -> bool:
        """`shown` is the result for `plate`."""
        return self.shown is not None and self.shown.plate is self.plate

    @property
    def has_own_work(self) -> bool:
        """It holds something that no file of observations has."""
        is_typed = self.plate.path is None and self.plate.cells.height > 0
        return self.history.index() > 0 or self.came_changed or is_typed


class _Edit(QUndoCommand):
    def __init__(self, title: str, before: Plate, after: Plate, apply: Callable[[Plate], None]) -> None:
        super().__init__(title)
        self._before = before
        self._after = after
        self._apply = apply

    def redo(self) -> None:
        self._apply(self._after)

    def undo(self) -> None:
        self._apply(self._before)


def _is_unchanged(before: Plate, after: Plate) -> bool:
    """Tables count as equal only if they are the same object, since they may be large."""
    pairs = ((getattr(before, each.name), getattr(after, each.name)) for each in fields(Plate))
    return all(old is new or (not isinstance(old, pl.DataFrame) and old == new) for old, new in pairs)


class OpenPlates(QObject):
    """The plates in the order of their tabs. The current one is the one on show."""

    changed = Signal()
    """A plate was opened, closed, chosen or edited."""
    corrected = Signal()
    """`shown` is another."""
    row_changed = Signal()

    def __init__(self, worker: Worker, parent: QObject) -> None:
        super().__init__(parent)
        self._worker = worker
        self.items: list[OpenPlate] = []
        self.current: OpenPlate | None = None
        self.one_pass = False
        """The plate's figures show only the selected row's pass."""

    @property
    def plate(self) -> Plate | None:
        return self.current.plate if self.current else None

    @property
    def shown(self) -> Overview | None:
        return self.current.shown if self.current else None

    @property
    def row(self) -> int | None:
        return self.current.row if self.current else None

    def add(self, plate: Plate, came_changed: bool = False) -> None:
        self.insert(len(self.items), OpenPlate(plate, QUndoStack(self), row=0, came_changed=came_changed))

    def insert(self, place: int, item: OpenPlate) -> None:
        """Opens it at that place among the tabs, and shows it."""
        item.history.indexChanged.connect(self._edited)
        self.items.insert(place, item)
        self.choose(item)

    def _edited(self) -> None:
        self.changed.emit()

    def choose(self, item: OpenPlate | None) -> None:
        self.current = item
        self.changed.emit()
        self.corrected.emit()
        if item and not item.is_current:
            self.recalculate(item)

    def close(self, item: OpenPlate) -> None:
        """It keeps its history, so that `insert` can bring it back, until it is given to `free`."""
        self._worker.cancel(item)
        item.history.indexChanged.disconnect(self._edited)
        place = self.items.index(item)
        self.items.remove(item)
        if item is self.current:
            self.current = self.items[max(place - 1, 0)] if self.items else None
        self.choose(self.current)
        item.shown = None

    @staticmethod
    def free(closed: OpenPlate) -> None:
        """Frees the earlier versions of a plate that will not be opened again."""
        closed.history.clear()
        closed.history.deleteLater()

    def edit(self, title: str, plate: Plate, item: OpenPlate | None = None) -> None:
        """Puts `plate` in the place of the current plate, or of `item`'s, as one step of undo with that title."""
        target = item or self.current
        assert target
        if _is_unchanged(target.plate, plate):
            return

        def apply(version: Plate) -> None:
            target.plate = version
            self.recalculate(target)

        target.history.push(_Edit(title, target.plate, plate, apply))

    def recalculate(self, item: OpenPlate) -> None:
        """Corrects its rows in the background. If rows were added, the last one is then selected."""

        def show(result: Overview) -> None:
            count = result.plate.cells.height
            if not count:
                item.row = None
            elif item.shown is not None and count > item.shown.plate.cells.height:
                item.row = count - 1
            else:
                item.row = min(item.row or 0, count - 1)
            item.shown = result
            if item is self.current:
                self.corrected.emit()

        plate = item.plate
        self._worker.run("Correcting", lambda progress: overview(plate, progress), show, key=item)

    def select(self, row: int) -> None:
        if self.current and self.current.shown and row < self.current.shown.rows.height:
            self.current.row = row
            self.row_changed.emit()

    def show_one_pass(self, only: bool) -> None:
        self.one_pass = only
        self.row_changed.emit()
