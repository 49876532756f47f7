"""A table over polars columns. It holds no copy of the rows, only their order, so a million cost nothing."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl
from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from phasegui.core.vectors import Ints
from phasegui.files.output import DECIMALS
from phasegui.files.text_table.writer import delimited_text, header_text
from phasegui.gui.kit.labels import as_tooltip, describe, for_window
from phasegui.gui.kit.theme import current_theme

Index = QModelIndex | QPersistentModelIndex
NO_ROWS = np.empty(0, dtype=np.int64)
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_DISPLAY, _EDIT, _TOOLTIP, _COLOUR, _ALIGN = (
    role.value
    for role in (_Role.DisplayRole, _Role.EditRole, _Role.ToolTipRole, _Role.ForegroundRole, _Role.TextAlignmentRole)
)
_ANSWERED = frozenset((_DISPLAY, _EDIT, _TOOLTIP, _COLOUR, _ALIGN))
_LEFT, _RIGHT = (
    side | Qt.AlignmentFlag.AlignVCenter for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_MARKS = {"ok": "✓", "warning": "⚠", "error": "✕"}
_NOTE_WIDTH = 90


@dataclass(frozen=True)
class TableColumn:
    key: str
    """What it is sorted by."""
    title: str
    values: pl.Series
    form: str | Callable[[Any], str] = ""
    """A column that has one stands to the right."""
    explanation: str = ""
    cell: int | None = None
    """Its place among a file's columns, if it can be edited."""
    spare: int = 0
    """In a narrow table, the columns with the highest such number are left out first."""


def cause_in(note: str) -> str:
    """A row's note without its line and its text, which the table shows anyway."""
    return re.sub(r"^line [0-9]+: ", "", for_window(note).partition(". Text: ")[0])


def tab_separated(columns: dict[str, pl.Series], rows: Ints) -> str:
    """Those rows at full precision, under a header."""
    frame = pl.DataFrame([values.gather(rows).alias(str(i)) for i, values in enumerate(columns.values())])
    frame = frame.with_columns(
        pl.col(pl.Float64).fill_nan(None).round(DECIMALS), pl.col(pl.Categorical).cast(pl.String)
    )
    return (header_text(list(columns), "\t") + delimited_text(frame, "\t")).decode()


class Rows(QAbstractTableModel):
    edited = Signal(int, int, str)
    """A row, one of the file's columns, and the new text."""

    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.columns: Sequence[TableColumn] = []
        self.order: Ints = NO_ROWS
        self.facts = pl.DataFrame()
        """Each row's `status` and `note`."""

    def show(self, columns: Sequence[TableColumn], order: Ints, facts: pl.DataFrame) -> None:
        """Without a reset if the shape is the same, so that an open editor and the selection stay."""
        same = [each.key for each in columns] == [each.key for each in self.columns] and np.array_equal(
            order, self.order
        )
        if not same:
            self.beginResetModel()
        self.columns, self.order, self.facts = columns, order, facts
        if same:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, max(len(columns) - 1, 0))
        else:
            self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return (
            _FIXED | Qt.ItemFlag.ItemIsEditable
            if index.isValid() and self.columns[index.column()].cell is not None
            else _FIXED
        )

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role not in _ANSWERED or orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        return {
            _DISPLAY: column.title,
            _TOOLTIP: as_tooltip(column.explanation),
            _ALIGN: _RIGHT if column.form else _LEFT,
        }.get(role)

    def text(self, place: int, column: TableColumn) -> str:
        value = column.values[row := int(self.order[place])]
        if column.key == "note":
            return f"{_MARKS[self.facts['status'][row]]} {cause_in(value or '')}".strip()
        if value is None or (isinstance(value, float) and math.isnan(value)):
            return ""
        if callable(column.form):
            return column.form(value)
        return format(value, column.form).replace("-", "−") if column.form else str(value)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role not in _ANSWERED:
            return None
        column = self.columns[index.column()]
        if role in (_DISPLAY, _EDIT):
            return self.text(index.row(), column)
        if role == _ALIGN:
            return _RIGHT if column.form else None
        if role == _TOOLTIP:
            return as_tooltip(for_window(self.facts["note"][int(self.order[index.row()])] or ""))
        if column.key == "note" or column.cell is not None:
            status = self.facts["status"][int(self.order[index.row()])] if self.facts.height else ""
            return getattr(current_theme(), status) if column.key == "note" or status == "error" else None
        return current_theme().muted if column.key == "line" else None

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        column = self.columns[index.column()]
        if column.cell is not None and str(value).strip() != self.text(index.row(), column):
            self.edited.emit(int(self.order[index.row()]), column.cell, str(value))
        return True


class Table(QTableView):
    row_chosen = Signal(int)
    sort_changed = Signal()
    copy_wanted = Signal()

    def __init__(self, name: str) -> None:
        super().__init__(wordWrap=False, showGrid=False)
        self.setTabKeyNavigation(False)
        describe(self, name)
        self.rows = Rows(self)
        self.sort: tuple[str | None, bool] = (None, False)
        """The column's key, and whether it descends."""
        self._widths: list[int] = []
        self._following = False
        self.setModel(self.rows)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.setMinimumHeight(3 * self.verticalHeader().defaultSectionSize())
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setMinimumSectionSize(20)
        # With the table's own selection, the header would test every row to see whether a column is selected.
        header.setSelectionModel(QItemSelectionModel(self.rows, self))
        header.sectionPressed.disconnect()
        header.sectionEntered.disconnect()
        header.sectionClicked.connect(self.sort_by)
        sort = QAction("Sort by This Column", self, shortcut=QKeySequence("Ctrl+T"))
        sort.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        sort.triggered.connect(lambda: self.sort_by(max(self.currentIndex().column(), 0)))
        self.addAction(sort)

    def sort_by(self, section: int) -> None:
        if section < len(self.rows.columns):
            key = self.rows.columns[section].key
            self.sort = (key, self.sort == (key, False))
            self.sort_changed.emit()

    def show_rows(self, columns: Sequence[TableColumn], order: Ints, facts: pl.DataFrame) -> None:
        self.rows.show(columns, order, facts)
        keys, (sorted_by, descending) = [each.key for each in columns], self.sort
        self.horizontalHeader().setSortIndicatorShown(sorted_by in keys)
        if sorted_by in keys:
            self.horizontalHeader().setSortIndicator(
                keys.index(sorted_by), Qt.SortOrder.DescendingOrder if descending else Qt.SortOrder.AscendingOrder
            )
        self._widths = list(map(self._width, columns))
        self._fit()
        self.viewport().update()

    def show_sorted(self, columns: Sequence[TableColumn], facts: pl.DataFrame) -> None:
        """For a table that is small enough to sort at once."""
        values = next((each.values for each in columns if each.key == self.sort[0]), None)
        order = (
            np.arange(facts.height)
            if values is None
            else values.arg_sort(descending=self.sort[1], nulls_last=True).to_numpy()
        )
        self.show_rows(columns, order.astype(np.int64), facts)

    def _width(self, column: TableColumn) -> int:
        if column.key == "note":
            is_plain = self.rows.facts["note"].head(1000).n_unique() < 2  # one note for all can be read once
            return _NOTE_WIDTH // 2 if is_plain else 3 * _NOTE_WIDTH // 2
        count = self.rows.rowCount()
        places = {*range(min(count, 4)), *(int(each) for each in np.linspace(0, count - 1, min(count, 12)))}
        title = self.fontMetrics().horizontalAdvance(column.title) + 14 * (column.key == self.sort[0])
        return min(
            max([title, *(self.fontMetrics().horizontalAdvance(self.rows.text(place, column)) for place in places)])
            + 16,
            300,
        )

    def _fit(self) -> None:
        """Spare columns give way to the others, and a little of any room that is left goes to each."""
        widths, room = dict(enumerate(self._widths)), self.viewport().width()
        for spare in sorted({each.spare for each in self.rows.columns} - {0}, reverse=True):
            if sum(widths.values()) > room:
                widths = {at: width for at, width in widths.items() if self.rows.columns[at].spare != spare}
        extra = min(max(room - sum(widths.values()) - 2 * _NOTE_WIDTH, 0) // max(len(widths), 1), 24)
        if (over := sum(widths.values()) - room) > 0 and self.rows.columns[last := max(widths)].key == "note":
            widths[last] = max(widths[last] - over, _NOTE_WIDTH // 2)
        for section in range(len(self._widths)):
            self.setColumnHidden(section, section not in widths)
            self.setColumnWidth(section, widths.get(section, 0) + extra)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

    def follow(self, row: int | None) -> None:
        """Makes it the current one, without a signal."""
        current = self.currentIndex()
        if current.isValid() and self.rows.order[current.row()] == row:
            return
        self._following = True
        if len(places := np.flatnonzero(self.rows.order == row)):
            left = self.horizontalScrollBar().value()
            self.setCurrentIndex(self.rows.index(int(places[0]), max(current.column(), 0)))
            self.scrollTo(self.currentIndex())
            self.horizontalScrollBar().setValue(left)
        else:
            self.selectionModel().clear()
        self._following = False

    def currentChanged(self, current: QModelIndex, previous: QModelIndex) -> None:  # type: ignore[override]
        super().currentChanged(current, previous)
        if current.isValid() and not self._following:
            self.row_chosen.emit(int(self.rows.order[current.row()]))

    def selected_rows(self) -> Ints:
        """From the selection's ranges, since a list of a million indexes would freeze the window."""
        chosen = np.zeros(len(self.rows.order), dtype=bool)
        selection = self.selectionModel().selection()
        for span in map(selection.at, range(selection.count())):
            chosen[span.top() : span.bottom() + 1] = True
        return self.rows.order[chosen]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.copy_wanted.emit() if event.matches(QKeySequence.StandardKey.Copy) else super().keyPressEvent(event)
