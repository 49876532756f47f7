"""A table's rows over polars columns. It holds no copy of them, only their order, so a million cost nothing."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QTableView

from phasegui.core.vectors import Ints
from phasegui.files.output import DECIMALS
from phasegui.files.text_table.writer import delimited_text, header_text
from phasegui.gui.kit.labels import as_tooltip, for_window

Index = QModelIndex | QPersistentModelIndex
NO_ROWS = np.empty(0, dtype=np.int64)
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_DISPLAY, _EDIT, _TOOLTIP, _ALIGN = (
    role.value for role in (_Role.DisplayRole, _Role.EditRole, _Role.ToolTipRole, _Role.TextAlignmentRole)
)
_ANSWERED = frozenset((_DISPLAY, _EDIT, _TOOLTIP, _ALIGN))
_LEFT, _RIGHT = (
    side | Qt.AlignmentFlag.AlignVCenter for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_MARKS = {"ok": "✓", "warning": "⚠", "error": "✕"}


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

    @property
    def alignment(self) -> Qt.AlignmentFlag:
        return _RIGHT if self.form else _LEFT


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
            _ALIGN: column.alignment,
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
        return (
            as_tooltip(for_window(self.facts["note"][int(self.order[index.row()])] or "")) if role == _TOOLTIP else None
        )

    def tone(self, place: int, column: TableColumn) -> str:
        """A note has the colour of its status, and so have the file's own cells in a row that failed."""
        if column.key != "note" and column.cell is None:
            return "muted" if column.key == "line" else "ink"
        status = self.facts["status"][int(self.order[place])] if self.facts.height else ""
        return status if column.key == "note" or status == "error" else "ink"

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        column = self.columns[index.column()]
        if column.cell is not None and str(value).strip() != self.text(index.row(), column):
            self.edited.emit(int(self.order[index.row()]), column.cell, str(value))
        return True
