"""A table's rows over polars columns. It holds no copy of them, only their order, so a million cost nothing."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import polars as pl
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QTableView

from phasegui.core.findings.catalogue import all_kinds
from phasegui.core.findings.finding import Severity
from phasegui.core.vectors import Ints
from phasegui.files.output import DECIMALS
from phasegui.files.text_table.writer import delimited_text, header_text
from phasegui.gui.kit.labels import as_tooltip
from phasegui.gui.kit.voice import MARKS

Index = QModelIndex | QPersistentModelIndex
NO_ROWS = np.empty(0, dtype=np.int64)
NOTE = "note"
"""The key of the column that shows each row's status and the labels of its findings."""
_ROOT = QModelIndex()
_DISPLAY = Qt.ItemDataRole.DisplayRole.value
_EDIT = Qt.ItemDataRole.EditRole.value
_TOOLTIP = Qt.ItemDataRole.ToolTipRole.value
_ALIGN = Qt.ItemDataRole.TextAlignmentRole.value
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable


@dataclass(frozen=True)
class TableColumn:
    """One column on the screen: its title, its values and how they are written."""

    key: str
    """What it is sorted by."""
    title: str
    values: pl.Series
    form: str | Callable[[Any], str] = ""
    """A format specification, or a function that words a value. A column that has one is aligned to the right."""
    explanation: str = ""
    cell: int | None = None
    """Its place among a file's columns, if it can be edited."""
    unknown: str = ""
    """What stands in place of a missing value."""

    @property
    def alignment(self) -> Qt.AlignmentFlag:
        return _RIGHT if self.form else _LEFT


@lru_cache(maxsize=1024)
def short_note(status: str, flags: str) -> str:
    """A row's status and `flags` in a few words: the label of its worst doubt or fault, and how many more."""
    kinds = all_kinds()
    known = [kinds[code] for code in flags.split() if code in kinds and kinds[code].severity is not Severity.NOTE]
    if not known:
        return MARKS[status]
    worst = next((each for each in known if each.severity is Severity.ERROR), known[0])
    others = f" +{len(known) - 1}" if len(known) > 1 else ""
    return f"{MARKS[status]} {worst.label}{others}"


def tab_separated(columns: dict[str, pl.Series], rows: Ints) -> str:
    """Those rows at full precision, under a header."""
    frame = pl.DataFrame([values.gather(rows).alias(str(i)) for i, values in enumerate(columns.values())])
    frame = frame.with_columns(
        pl.col(pl.Float64).fill_nan(None).round(DECIMALS), pl.col(pl.Categorical).cast(pl.String)
    )
    return (header_text(list(columns), "\t") + delimited_text(frame, "\t")).decode()


class Rows(QAbstractTableModel):
    """The model behind a `TableView`. A "row" counts in the data, and a "place" counts from the top of the table."""

    edited = Signal(int, int, str)
    """A row, one of the file's columns, and the new text."""

    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.columns: Sequence[TableColumn] = []
        self.order: Ints = NO_ROWS
        """The row at each place."""
        self.facts = pl.DataFrame()
        """Each row's `status`, `note` and `flags`."""

    def show(self, columns: Sequence[TableColumn], order: Ints, facts: pl.DataFrame) -> None:
        """Without a reset if the shape is the same, so that an open editor and the selection stay."""
        has_same_columns = [each.key for each in columns] == [each.key for each in self.columns]
        has_same_shape = has_same_columns and np.array_equal(order, self.order)
        if not has_same_shape:
            self.beginResetModel()
        self.columns = columns
        self.order = order
        self.facts = facts
        if has_same_shape:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, max(len(columns) - 1, 0))
        else:
            self.endResetModel()

    def text(self, place: int, column: TableColumn) -> str:
        row = int(self.order[place])
        if column.key == NOTE:
            return self.short_note(row)
        value = column.values[row]
        if value is None or (isinstance(value, float) and math.isnan(value)):
            return column.unknown
        if callable(column.form):
            return column.form(value)
        return format(value, column.form).replace("-", "−") if column.form else str(value)

    def short_note(self, row: int) -> str:
        return short_note(self.facts["status"][row], self.facts["flags"][row] or "")

    def tone(self, place: int, column: TableColumn) -> str:
        """A note has the colour of its status, and so have the file's own cells in a row that failed."""
        if column.key != NOTE and column.cell is None:
            return "muted" if column.key == "line" else "ink"
        status = self.facts["status"][int(self.order[place])] if self.facts.height else ""
        return status if column.key == NOTE or status == "error" else "ink"

    # What Qt asks of a model

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        is_editable = index.isValid() and self.columns[index.column()].cell is not None
        return _FIXED | Qt.ItemFlag.ItemIsEditable if is_editable else _FIXED

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> object:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == _DISPLAY:
            return column.title
        if role == _TOOLTIP:
            return as_tooltip(column.explanation)
        return column.alignment if role == _ALIGN else None

    def data(self, index: Index, role: int = _DISPLAY) -> str | None:
        if role in (_DISPLAY, _EDIT):
            return self.text(index.row(), self.columns[index.column()])
        if role == _TOOLTIP and NOTE in self.facts.columns:
            return as_tooltip(self.facts[NOTE][int(self.order[index.row()])] or "")
        return None

    def setData(self, index: Index, value: object, role: int = _EDIT) -> bool:
        column = self.columns[index.column()]
        if column.cell is not None and str(value).strip() != self.text(index.row(), column):
            self.edited.emit(int(self.order[index.row()]), column.cell, str(value))
        return True
