"""A corrected plate as a Qt table model. It holds no copy of the rows, only their order."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal

from phasegui.columns.roles import is_our_output
from phasegui.core.vectors import Ints
from phasegui.files.output import DECIMALS
from phasegui.files.table import cell_key
from phasegui.files.text_table.writer import delimited_text, header_text
from phasegui.gui.kit.theme import Theme
from phasegui.gui.kit.widgets import as_tooltip, for_window
from phasegui.work.appending import LINE
from phasegui.work.overview import Overview

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_DISPLAY, _EDIT, _TOOLTIP, _COLOUR, _ALIGN = (
    role.value
    for role in (_Role.DisplayRole, _Role.EditRole, _Role.ToolTipRole, _Role.ForegroundRole, _Role.TextAlignmentRole)
)
_ANSWERED = frozenset((_DISPLAY, _EDIT, _TOOLTIP, _COLOUR, _ALIGN))
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable
# The results that come first, with their short titles and formats.
_LEADING = {
    "phase_angle_deg": ("γ (°)", ".3f"),
    "dra_cosdec_arcsec": ("dα cos δ (″)", "+.4f"),
    "ddec_arcsec": ("dδ (″)", "+.4f"),
    "ra_corrected_deg": ("RA corrected (°)", ".9f"),
    "dec_corrected_deg": ("Dec corrected (°)", "+.9f"),
    "note": ("note", ""),
}


@dataclass(frozen=True)
class TableColumn:
    name: str
    title: str
    key: str
    """Its name in the overview's rows or in the plate's cells."""
    values: pl.Series
    form: str = ""
    cell: int | None = None
    """Its place among the input's columns, if it is one."""


def _columns(shown: Overview) -> list[TableColumn]:
    plate, rows = shown.plate, shown.rows
    header, roles = plate.header, plate.layout.columns
    ours = plate.job().our_columns if rows.height else []

    def given(index: int) -> TableColumn:
        name = header.names[index]
        return TableColumn(name, name, cell_key(index), plate.cells[cell_key(index)], cell=index)

    def result(name: str) -> TableColumn:
        title, form = _LEADING.get(name, (name, ".7g" if name not in ("ra_deg", "dec_deg") else ".9f"))
        return TableColumn(name, title, name, rows[name], form if rows[name].dtype == pl.Float64 else "")

    first = [i for role in ("date", "time", "zone", "ra", "dec_sign", "dec") for i in roles.get(role, ())]
    used = {index for indices in roles.values() for index in indices}
    # An earlier output's own results are out of date here.
    others = [
        i
        for i, name in enumerate(header.names)
        if i not in first and (i in used or not (is_our_output(header) and name in ours))
    ]
    inputs = {header.names[index] for index in used}
    return [
        TableColumn(LINE, LINE, "line", plate.cells["line"]),
        *([result("status")] if ours else []),
        *map(given, first),
        *(result(name) for name in _LEADING if ours),
        *map(given, others),
        *(result(name) for name in ours if name not in ("status", "time_utc", *_LEADING, *inputs)),
    ]


def tab_separated(columns: list[TableColumn], rows: Ints) -> str:
    """Those rows at full precision, under a header."""
    frame = pl.DataFrame([column.values.gather(rows).alias(str(i)) for i, column in enumerate(columns)])
    frame = frame.with_columns(
        pl.col(pl.Float64).fill_nan(None).round(DECIMALS), pl.col(pl.Categorical).cast(pl.String)
    )
    return (header_text([column.name for column in columns], "\t") + delimited_text(frame, "\t")).decode()


class PlateModel(QAbstractTableModel):
    edited = Signal(int, int, str)
    """A row of the plate, one of its columns, and the new text."""

    def __init__(self, parent: QObject, theme: Theme) -> None:
        super().__init__(parent)
        self.theme = theme
        self.shown: Overview | None = None
        self.columns: list[TableColumn] = []
        self.order: Ints = np.empty(0, dtype=np.int64)

    def show(self, shown: Overview | None, order: Ints) -> None:
        """Without a reset if the shape is the same, so that an open editor and the selection stay."""
        columns = _columns(shown) if shown else []
        same = [each.key for each in columns] == [each.key for each in self.columns] and np.array_equal(
            order, self.order
        )
        if not same:
            self.beginResetModel()
        self.shown, self.columns, self.order = shown, columns, order
        if same:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, max(len(columns) - 1, 0))
        else:
            self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if index.isValid() and self.columns[index.column()].cell is not None else _FIXED

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _TOOLTIP) or orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        kind = "Worked out by phasegui." if column.cell is None else "From the file. Double-click a cell to edit it."
        return column.title if role == _DISPLAY else as_tooltip(f"{column.name}\n{kind}")

    def text(self, place: int, column: TableColumn) -> str:
        value = column.values[int(self.order[place])]
        if value is None or (column.form and math.isnan(value)):
            return ""
        return for_window(value) if column.key == "note" else format(value, column.form)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role not in _ANSWERED:
            return None
        column = self.columns[index.column()]
        if role in (_DISPLAY, _EDIT):
            return self.text(index.row(), column)
        if role == _ALIGN:
            return _RIGHT if column.form or column.key == "line" else None
        if self.shown is None or (role == _COLOUR and column.key not in ("status", "note")):
            return None
        row = int(self.order[index.row()])
        if role == _TOOLTIP:
            return as_tooltip(for_window(self.shown.rows["note"][row] or ""))
        return getattr(self.theme, self.shown.rows["status"][row], None)

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        column = self.columns[index.column()]
        if column.cell is not None and str(value).strip() != self.text(index.row(), column):
            self.edited.emit(int(self.order[index.row()]), column.cell, str(value))
        return True
