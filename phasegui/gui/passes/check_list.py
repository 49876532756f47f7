"""A list of lines to check, which stays quick with a whole catalogue in it."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QModelIndex, QStringListModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QListView, QSizePolicy

from phasegui.gui.kit.labels import as_tooltip, describe
from phasegui.gui.kit.table_rows import Index


class _Lines(QStringListModel):
    """Qt holds the texts, and asks for the check boxes only of the lines in view."""

    def __init__(self, parent: QListView) -> None:
        super().__init__(parent)
        self.checked: set[int] = set()
        self.tips: Sequence[str] = ()

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        if role == Qt.ItemDataRole.CheckStateRole:
            return Qt.CheckState.Checked if index.row() in self.checked else Qt.CheckState.Unchecked
        if role == Qt.ItemDataRole.ToolTipRole and self.tips:
            return as_tooltip(self.tips[index.row()])
        return super().data(index, role)


class CheckList(QListView):
    """A click anywhere on a line, or the space bar, turns its check box."""

    turned = Signal()

    def __init__(self, name: str, least_lines: int) -> None:
        super().__init__(uniformItemSizes=True)
        describe(self, name)
        self.titles: Sequence[str] = ()
        self._lines = _Lines(self)
        self.setModel(self._lines)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSelectionMode(QListView.SelectionMode.NoSelection)
        self.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.setMinimumHeight(least_lines * (self.fontMetrics().height() + 6) + 4)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

    def offer(self, titles: Sequence[str], checked: Iterable[int], tips: Sequence[str] = ()) -> None:
        """`checked` are the numbers of lines. It sends no signal."""
        self._lines.checked = set(checked)
        self._lines.tips = tips
        if titles != self.titles:
            self.titles = titles
            self._lines.setStringList(titles)
        self.viewport().update()

    def checked(self) -> list[int]:
        return sorted(self._lines.checked)

    def turn(self, line: int) -> None:
        self._lines.checked ^= {line}
        self.viewport().update()
        self.turned.emit()

    def scroll_to_first_checked(self) -> None:
        self.scrollTo(self._lines.index(min(self._lines.checked, default=0)))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._turn_at(self.indexAt(event.position().toPoint()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._turn_at(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _turn_at(self, index: QModelIndex) -> None:
        if index.isValid():
            self.turn(index.row())
