"""The open plates, each with its undo history and its latest result."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from phasegui.gui.state.worker import Worker
from phasegui.work.overview import Overview, overview
from phasegui.work.plate import Plate


@dataclass(eq=False)
class OpenPlate:
    plate: Plate
    history: QUndoStack
    shown: Overview | None = None
    """It lags behind `plate` while that is being corrected."""
    row: int | None = None

    @property
    def is_current(self) -> bool:
        return self.shown is not None and self.shown.plate is self.plate

    @property
    def has_own_work(self) -> bool:
        """It holds something that no file of observations has."""
        return self.history.index() > 0 or (self.plate.path is None and self.plate.cells.height > 0)


class _Edit(QUndoCommand):
    def __init__(self, title: str, before: Plate, after: Plate, apply: Callable[[Plate], None]) -> None:
        super().__init__(title)
        self._before, self._after, self._apply = before, after, apply

    def redo(self) -> None:
        self._apply(self._after)

    def undo(self) -> None:
        self._apply(self._before)


class OpenPlates(QObject):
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

    def add(self, plate: Plate) -> None:
        item = OpenPlate(plate, QUndoStack(self), row=0)
        item.history.indexChanged.connect(self._edited)
        self.items.append(item)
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
        self._worker.cancel(item)
        place = self.items.index(item)
        self.items.remove(item)
        self.choose(self.current if self.current is not item else self.items[max(place - 1, 0)] if self.items else None)
        item.history.indexChanged.disconnect(self._edited)
        item.history.clear()
        item.history.deleteLater()

    def edit(self, title: str, plate: Plate, item: OpenPlate | None = None) -> None:
        """Puts `plate` in the place of the current plate, or of `item`'s, as one step of undo."""
        target = item or self.current
        assert target
        if all(
            new is old or (name not in ("cells", "skipped") and new == old)
            for (name, new), old in zip(vars(plate).items(), vars(target.plate).values(), strict=True)
        ):
            return

        def apply(version: Plate) -> None:
            target.plate = version
            self.recalculate(target)

        target.history.push(_Edit(title, target.plate, plate, apply))

    def recalculate(self, item: OpenPlate) -> None:
        def show(result: Overview) -> None:
            count = result.plate.cells.height
            grown = item.shown is not None and count > item.shown.plate.cells.height
            item.row = None if not count else count - 1 if grown else min(item.row or 0, count - 1)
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
