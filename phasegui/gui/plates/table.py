"""The plate's table: sorting, filtering, selecting, copying and editing."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEvent, QItemSelectionModel, QModelIndex, Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from phasegui.core.vectors import Ints
from phasegui.gui.kit.theme import theme_of
from phasegui.gui.kit.widgets import describe
from phasegui.gui.plates.table_model import PlateModel, tab_separated
from phasegui.gui.state.session import State
from phasegui.work.editing import with_cell, without_rows
from phasegui.work.overview import Overview
from phasegui.work.plate import Plate

_MOST_ROWS_COPIED = 100_000
_NO_ROWS = np.empty(0, dtype=np.int64)


class PlateTable(QTableView):
    def __init__(self, state: State) -> None:
        super().__init__(wordWrap=False)
        self.setTabKeyNavigation(False)
        self._state, self._shelf = state, state.shelf
        self._sort: tuple[str | None, bool] = (None, False)
        self._statuses: tuple[str, ...] = ()
        self._item: object = None
        self._following = False
        describe(self, "Rows of the plate")
        self.rows = PlateModel(self, theme_of(self))
        self.setModel(self.rows)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        header = self.horizontalHeader()
        # With the table's own selection, the header would test every row to see whether a column is selected.
        header.setSelectionModel(QItemSelectionModel(self.rows, self))
        header.sectionPressed.disconnect()
        header.sectionEntered.disconnect()
        header.sectionClicked.connect(self.sort_by)
        sort = QAction("Sort by This Column", self, shortcut=QKeySequence("Ctrl+T"))
        sort.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        sort.triggered.connect(lambda: self.sort_by(max(self.currentIndex().column(), 0)))
        self.addAction(sort)

        self.rows.edited.connect(self._edit_cell)
        self._shelf.corrected.connect(self._arrange)
        self._shelf.row_changed.connect(self._follow_row)
        self._arrange()

    def sort_by(self, section: int) -> None:
        key = self.rows.columns[section].key
        self._sort = (key, self._sort == (key, False))
        self._arrange()

    def show_only(self, statuses: tuple[str, ...]) -> None:
        self._statuses = statuses
        self._arrange()

    def _arrange(self) -> None:
        shown, statuses = self._shelf.shown, self._statuses
        if self._item is not self._shelf.current:
            self._item, self._sort = self._shelf.current, (None, False)
            self.rows.show(None, _NO_ROWS)
        if shown is None:
            self._state.worker.cancel(self)
            return
        key, descending = self._sort
        key = key if key in (*shown.rows.columns, *shown.plate.cells.columns) else None
        self._state.worker.run(
            "Sorting",
            lambda _: shown.order(key, descending, statuses),
            lambda order: self._show(shown, order),
            key=self,
        )

    def _show(self, shown: Overview, order: Ints) -> None:
        keys, column = [each.key for each in self.rows.columns], self.currentIndex().column()
        widths = [self.columnWidth(section) for section in range(len(keys))]
        outdated = self.rows.shown.rows.get_columns() if self.rows.shown else []
        self.rows.show(shown, order)
        self._state.worker.discard(outdated)
        new_keys = [each.key for each in self.rows.columns]
        for section, key in enumerate(new_keys):
            fitting = self._width(section)
            self.setColumnWidth(section, max(widths[keys.index(key)], fitting) if key in keys else fitting)
        sorted_by, descending = self._sort
        self.horizontalHeader().setSortIndicatorShown(sorted_by in new_keys)
        if sorted_by in new_keys:
            way = Qt.SortOrder.DescendingOrder if descending else Qt.SortOrder.AscendingOrder
            self.horizontalHeader().setSortIndicator(new_keys.index(sorted_by), way)
        self.viewport().update()
        self._follow_row(max(column, 0))

    def _width(self, section: int) -> int:
        column, count = self.rows.columns[section], self.rows.rowCount()
        texts = [self.rows.text(place, column) for place in {*range(min(count, 8)), count - 1} if count]
        texts += ["warning"] * (column.key == "status")
        return min(max(map(self.fontMetrics().horizontalAdvance, [column.title + "  ", *texts])) + 10, 360)

    def _follow_row(self, column: int | None = None) -> None:
        row, current = self._shelf.row, self.currentIndex()
        if self.rows.shown is not self._shelf.shown or (current.isValid() and self.rows.order[current.row()] == row):
            return
        self._following = True
        places = np.flatnonzero(self.rows.order == row)
        if len(places):
            left = self.horizontalScrollBar().value()
            self.setCurrentIndex(
                self.rows.index(int(places[0]), max(current.column(), 0) if column is None else column)
            )
            self.scrollTo(self.currentIndex())
            self.horizontalScrollBar().setValue(left)
        else:
            self.selectionModel().clear()
        self._following = False

    def currentChanged(self, current: QModelIndex, previous: QModelIndex) -> None:  # type: ignore[override]
        super().currentChanged(current, previous)
        if current.isValid() and not self._following and self.rows.shown is self._shelf.shown:
            self._shelf.select(int(self.rows.order[current.row()]))

    def selected_rows(self) -> Ints:
        """From the selection's ranges, since a list of a million indexes would freeze the window."""
        chosen = np.zeros(len(self.rows.order), dtype=bool)
        selection = self.selectionModel().selection()
        for span in map(selection.at, range(selection.count())):
            chosen[span.top() : span.bottom() + 1] = True
        return self.rows.order[chosen]

    def copy(self) -> None:
        rows, columns = self.selected_rows(), self.rows.columns

        def done(text: str) -> None:
            QGuiApplication.clipboard().setText(text)
            self._state.told.emit(f"Rows copied: {len(rows):,}.")

        if len(rows) > _MOST_ROWS_COPIED:
            self._state.refused.emit(f"The clipboard takes up to {_MOST_ROWS_COPIED:,} rows. Export the plate instead.")
        elif len(rows):
            self._state.worker.run("Copying", lambda _: tab_separated(columns, rows), done)

    def _change(self, title: str, change: Callable[[Plate], Plate]) -> bool:
        """Edits go by row number, so the rows on show must still be the plate's own."""
        plate, shown = self._shelf.plate, self.rows.shown
        if plate and shown and shown.plate.cells["line"].equals(plate.cells["line"]):
            self._shelf.edit(title, change(plate))
            return True
        self._state.refused.emit("That edit was not made, as the table was not up to date. Try it again when it is.")
        return False

    def _edit_cell(self, row: int, column: int, text: str) -> None:
        self._change("Edit Cell", lambda plate: with_cell(plate, row, column, text))

    def delete_selected(self) -> None:
        rows = self.selected_rows()
        if len(rows) and self._change("Delete Rows", lambda plate: without_rows(plate, rows)):
            self._state.told.emit(f"Rows deleted: {len(rows):,}. Undo brings them back.")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self.rows.theme = theme_of(self)
