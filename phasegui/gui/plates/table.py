"""The plate's table: its views, and sorting, filtering, copying and editing its rows."""

from collections.abc import Callable

import polars as pl
from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent

from phasegui.core.findings.form import PLATE_CHANGED, TOO_MANY_TO_COPY
from phasegui.core.vectors import Ints
from phasegui.gui.kit.table import Sorting, TableView
from phasegui.gui.kit.table_rows import NO_ROWS, tab_separated
from phasegui.gui.plates.table_columns import columns_of, copied_columns
from phasegui.gui.state.open_plates import OpenPlate
from phasegui.gui.state.session import Session
from phasegui.work.editing import with_cell, without_rows
from phasegui.work.overview import Overview
from phasegui.work.plate import Plate

_MOST_ROWS_COPIED = 100_000
_ROLES_BEHIND = {
    "time_utc": ("time", "date"),
    "ra_corrected_deg": ("ra", "azimuth"),
    "dec_corrected_deg": ("dec", "elevation"),
    "range_km": ("range",),
}
"""By a result's column, the roles whose cell the user most likely wants to edit there."""


class PlateTable(TableView):
    """The current plate's rows. Sorting and filtering are done on the worker's thread."""

    view_changed = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__("Rows of the plate")
        self._session = session
        self._open_plates = session.open_plates
        self.shown: Overview | None = None
        self._view = "results"
        self._statuses: tuple[str, ...] = ()
        self._item: OpenPlate | None = None
        self.sort_changed.connect(self._arrange)
        self.copy_wanted.connect(self.copy)
        self.row_chosen.connect(self._choose)
        self.doubleClicked.connect(self._edit_source)
        self.rows.edited.connect(self._edit_cell)
        self._open_plates.corrected.connect(self._arrange)
        self._open_plates.row_changed.connect(self._follow_selected_row)
        self._arrange()

    def show_view(self, view: str) -> None:
        self._view = view
        self.view_changed.emit(view)
        if self.shown:
            self._show(self.shown, self.rows.order)

    def show_only(self, statuses: tuple[str, ...]) -> None:
        self._statuses = statuses
        self._arrange()

    def _arrange(self) -> None:
        """Sorts and filters the latest results, and then shows them."""
        shown = self._open_plates.shown
        statuses = self._statuses
        if self._item is not self._open_plates.current:
            self._item = self._open_plates.current
            self.sort = Sorting()
            self.shown = None
            self.show_rows([], NO_ROWS, pl.DataFrame())
        if shown is None:
            self._session.worker.cancel(self)
            return
        key, descending = self.sort
        key = key if key in (*shown.rows.columns, *shown.plate.cells.columns) else None
        self._session.worker.run(
            "Sorting",
            lambda _: shown.order(key, descending, statuses),
            lambda order: self._show(shown, order),
            key=self,
        )

    def _show(self, shown: Overview, order: Ints) -> None:
        outdated = self.shown.rows.get_columns() if self.shown and self.shown is not shown else []
        self.shown = shown
        self.show_rows(columns_of(shown, self._view), order, shown.rows)
        if outdated:
            self._session.worker.discard(outdated)
        self._follow_selected_row()

    def _follow_selected_row(self) -> None:
        if self.shown is self._open_plates.shown:
            self.follow(self._open_plates.row)

    def _choose(self, row: int) -> None:
        if self.shown is self._open_plates.shown:
            self._open_plates.select(row)

    def _edit_source(self, index: QModelIndex) -> None:
        """A result cannot be edited, so this goes to the cell of the file that it came from."""
        column = self.rows.columns[index.column()]
        place = index.row()
        if self.shown is None or column.cell is not None:
            return
        roles = self.shown.plate.layout.columns
        source = next((roles[role][0] for role in _ROLES_BEHIND.get(column.key, ()) if role in roles), None)
        self.show_view("file")
        if source is not None:
            section = [each.cell for each in self.rows.columns].index(source)
            self.setCurrentIndex(self.rows.index(place, section))
            self.edit(self.currentIndex())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_F2 and self._view != "file" and self.currentIndex().isValid():
            self._edit_source(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def copy(self) -> None:
        rows = self.selected_rows()
        shown = self.shown

        def done(text: str) -> None:
            QGuiApplication.clipboard().setText(text)
            self._session.told.emit(f"Rows copied: {len(rows):,}.")

        if len(rows) > _MOST_ROWS_COPIED:
            self._session.refuse(TOO_MANY_TO_COPY(most=_MOST_ROWS_COPIED))
        elif len(rows) and shown:
            self._session.worker.run("Copying", lambda _: tab_separated(copied_columns(shown), rows), done)

    def _change(self, title: str, change: Callable[[Plate], Plate]) -> bool:
        """Edits go by row number, so the rows on show must still be the plate's own."""
        plate = self._open_plates.plate
        shown = self.shown
        if plate and shown and shown.plate.cells["line"].equals(plate.cells["line"]):
            self._open_plates.edit(title, change(plate))
            return True
        self._session.refuse(PLATE_CHANGED())
        return False

    def _edit_cell(self, row: int, column: int, text: str) -> None:
        self._change("Edit Cell", lambda plate: with_cell(plate, row, column, text))

    def delete_selected(self) -> None:
        rows = self.selected_rows()
        if len(rows) and self._change("Delete Rows", lambda plate: without_rows(plate, rows)):
            self._session.told.emit(f"Rows deleted: {len(rows):,}. Undo brings them back.")
