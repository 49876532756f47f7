"""A table on the screen: fitting its columns, painting its cells, and sorting and selecting its rows.

Columns that do not fit can be scrolled to. A last column of notes stays at the right edge meanwhile, over the others,
so that a warning is never out of sight.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import polars as pl
from PySide6.QtCore import QItemSelectionModel, QModelIndex, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from phasegui.core.vectors import Ints
from phasegui.gui.kit.labels import describe
from phasegui.gui.kit.table_rows import NOTE, Index, Rows, TableColumn
from phasegui.gui.kit.theme import current_theme
from phasegui.gui.kit.widgets import button

_CELL_MARGIN = 6  # pixels, at each side of a cell's text
_SORT_ARROW_WIDTH = 14
_WIDEST_COLUMN = 300
_MOST_SPARE_ROOM = 24  # that a column gets where the table is wider than it needs to be
_WIDEST_NOTE_SHARE = 0.45  # of the table's width
_ONE_LINE = Qt.TextFlag.TextSingleLine.value


class Sorting(NamedTuple):
    """The order of a table's rows."""

    key: str | None = None
    """That of a column, or None for the data's own order."""
    descending: bool = False


class TableView(QTableView):
    """Rows that can be sorted, selected and copied, at any number. The page gives it columns and an order."""

    row_chosen = Signal(int)
    sort_changed = Signal()
    copy_wanted = Signal()

    def __init__(self, name: str) -> None:
        super().__init__(wordWrap=False, showGrid=False)
        describe(self, name)
        self.rows = Rows(self)
        self.sort = Sorting()
        self._needed_widths: list[int] = []
        self._is_following = False
        self._note_title = button("", lambda: self.sort_by(len(self.rows.columns) - 1), look="pinned")
        self._note_title.setAccessibleName("Sort by note")
        self._note_title.setParent(self)
        self._note_title.hide()
        self.setModel(self.rows)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._set_up_headers()
        sort = QAction("Sort by This Column", self, shortcut=QKeySequence("Ctrl+T"))
        sort.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        sort.triggered.connect(lambda: self.sort_by(max(self.currentIndex().column(), 0)))
        self.addAction(sort)

    def _set_up_headers(self) -> None:
        row_height = self.fontMetrics().height() + 7
        side = self.verticalHeader()
        side.hide()
        side.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        side.setMinimumSectionSize(1)
        side.setDefaultSectionSize(row_height)
        self.setMinimumHeight(3 * row_height)
        top = self.horizontalHeader()
        top.setStretchLastSection(True)
        top.setMinimumSectionSize(20)
        # With the table's own selection, the header would test every row to see whether a column is selected.
        top.setSelectionModel(QItemSelectionModel(self.rows, self))
        top.sectionPressed.disconnect()
        top.sectionEntered.disconnect()
        top.sectionClicked.connect(self.sort_by)
        top.sectionResized.connect(self._place_note_title)

    # Showing and sorting

    def sort_by(self, section: int) -> None:
        """Asks the page for that order. A second time it is reversed."""
        if section < len(self.rows.columns):
            key = self.rows.columns[section].key
            self.sort = Sorting(key, descending=self.sort == Sorting(key))
            self.sort_changed.emit()

    def show_rows(self, columns: Sequence[TableColumn], order: Ints, facts: pl.DataFrame) -> None:
        """`order` has the rows to show, from the top. `facts` has every row's `status`, `note` and `flags`."""
        self.rows.show(columns, order, facts)
        keys = [each.key for each in columns]
        sorted_by, descending = self.sort
        self.horizontalHeader().setSortIndicatorShown(sorted_by in keys)
        if sorted_by in keys:
            arrow = Qt.SortOrder.DescendingOrder if descending else Qt.SortOrder.AscendingOrder
            self.horizontalHeader().setSortIndicator(keys.index(sorted_by), arrow)
        self._needed_widths = [self._needed_width(each, each.key == sorted_by) for each in columns]
        self._fit()
        self.viewport().update()

    def show_sorted(self, columns: Sequence[TableColumn], facts: pl.DataFrame) -> None:
        """For a table that is small enough to sort at once."""
        sorted_by, descending = self.sort
        values = next((each.values for each in columns if each.key == sorted_by), None)
        if values is None:
            order = np.arange(facts.height)
        else:
            order = values.arg_sort(descending=descending, nulls_last=True).to_numpy()
        self.show_rows(columns, order.astype(np.int64), facts)

    # The columns' widths

    def _needed_width(self, column: TableColumn, has_sort_arrow: bool) -> int:
        width_of = self.fontMetrics().horizontalAdvance
        title = width_of(column.title) + (_SORT_ARROW_WIDTH if has_sort_arrow else 0)
        widest = max([title, *map(width_of, self._sample_texts(column))])
        return min(widest + 2 * _CELL_MARGIN + 4, _WIDEST_COLUMN)

    def _sample_texts(self, column: TableColumn) -> set[str]:
        """A few cells that stand for the column. For the notes, they come from the rows that have one."""
        if column.key == NOTE:
            noted = column.values.is_not_null().arg_true()
            return {self.rows.short_note(row) for row in noted.gather_every(len(noted) // 40 + 1)}
        count = self.rows.rowCount()
        spread = np.linspace(0, count - 1, min(count, 12)).astype(int)
        return {self.rows.text(place, column) for place in {*range(min(count, 4)), *spread}}

    def _fit(self) -> None:
        widths = list(self._needed_widths)
        room = self.viewport().width()
        if self._ends_with_notes and sum(widths) > room:
            widths[-1] = min(widths[-1], int(_WIDEST_NOTE_SHARE * room))
        spare = min(max(room - sum(widths), 0) // max(len(widths), 1), _MOST_SPARE_ROOM)
        for section, width in enumerate(widths):
            self.setColumnWidth(section, width + spare)
        self._place_note_title()

    @property
    def _ends_with_notes(self) -> bool:
        return bool(self.rows.columns) and self.rows.columns[-1].key == NOTE

    def _pinned_left(self) -> int | None:
        """Where the notes begin while they cover other columns, and None while they are in their own place."""
        if not self._ends_with_notes:
            return None
        last = len(self.rows.columns) - 1
        left = self.viewport().width() - self.columnWidth(last)
        return left if left < self.columnViewportPosition(last) else None

    def _place_note_title(self) -> None:
        left = self._pinned_left()
        self._note_title.setVisible(left is not None)
        if left is not None:
            self._note_title.setText(self.rows.columns[-1].title)
            self._note_title.setGeometry(self.horizontalHeader().geometry().adjusted(left, 0, 0, 0))
            self._note_title.raise_()

    def updateGeometries(self) -> None:
        super().updateGeometries()
        self._place_note_title()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        if dx:
            self._place_note_title()
            self.viewport().update()

    def indexAt(self, point: QPoint) -> QModelIndex:
        index = super().indexAt(point)
        left = self._pinned_left()
        return index if left is None or point.x() < left else index.siblingAtColumn(len(self.rows.columns) - 1)

    def visualRect(self, index: Index) -> QRect:
        box = super().visualRect(index)
        if index.column() == len(self.rows.columns) - 1 and (left := self._pinned_left()) is not None:
            box.moveLeft(left)
        return box

    def scrollTo(
        self, index: Index, hint: QAbstractItemView.ScrollHint = QAbstractItemView.ScrollHint.EnsureVisible
    ) -> None:
        """A cell comes out from under the notes. The notes are in view already."""
        bar = self.horizontalScrollBar()
        before = bar.value()
        super().scrollTo(index, hint)
        if self._ends_with_notes and index.column() == len(self.rows.columns) - 1:
            bar.setValue(before)
        elif (left := self._pinned_left()) is not None:
            bar.setValue(bar.value() + max(self.visualRect(index).right() + 1 - left, 0))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()
        bottom = self.visualRect(self.currentIndex()).bottom()
        if event.size().height() <= bottom < event.oldSize().height():  # the current row stays in view
            self._scroll_to_current_row()

    # Painting

    def paintEvent(self, event: QPaintEvent) -> None:
        """Qt's own painting asks the model some ten questions about each cell, which makes scrolling slow."""
        area = event.rect()
        theme = current_theme()
        lefts = {section: self.columnViewportPosition(section) for section in range(len(self.rows.columns))}
        with QPainter(self.viewport()) as painter:
            self._paint_columns(painter, area, lefts, self._pinned_left() or self.viewport().width())
            if self.hasFocus() and self.rows.flags(self.currentIndex()) & Qt.ItemFlag.ItemIsEditable:
                painter.setPen(theme.accent)
                painter.drawRect(self.visualRect(self.currentIndex()).adjusted(0, 0, -1, -1))
            if (left := self._pinned_left()) is not None:
                covered = QRect(left, area.top(), self.viewport().width() - left, area.height())
                painter.fillRect(covered, theme.paper)
                self._paint_columns(painter, covered, {max(lefts): left}, self.viewport().width())
                painter.fillRect(left, area.top(), 1, area.height(), theme.faint)

    def _paint_columns(self, painter: QPainter, area: QRect, lefts: dict[int, int], edge: int) -> None:
        """`lefts` says where each section begins. A text that would cross the `edge` ends in an ellipsis before it."""
        first = self.rowAt(area.top())
        if first < 0:
            return
        theme = current_theme()
        height = self.rowHeight(first)
        tops = range(self.rowViewportPosition(first), area.bottom() + 1, height)
        top_of = dict(zip(range(first, len(self.rows.order)), tops, strict=False))
        for place, top in top_of.items():
            if self.selectionModel().isSelected(self.rows.index(place, 0)):
                painter.fillRect(area.left(), top, area.width(), height, theme.tint)
            painter.fillRect(area.left(), top + height - 1, area.width(), 1, theme.rule)
        metrics = self.fontMetrics()
        digit_width = metrics.horizontalAdvance("0")
        is_enabled = self.isEnabled()
        for section, left in lefts.items():
            column = self.rows.columns[section]
            room = min(self.columnWidth(section) - _CELL_MARGIN, edge - left - 2) - _CELL_MARGIN
            if room <= 0 or left + room + _CELL_MARGIN < area.left() or left > area.right():
                continue
            layout_flags = column.alignment.value | _ONE_LINE
            for place, top in top_of.items():
                text = self.rows.text(place, column)
                if len(text) * digit_width > room or not column.form:
                    text = metrics.elidedText(text[:500], Qt.TextElideMode.ElideRight, room)
                painter.setPen(getattr(theme, self.rows.tone(place, column) if is_enabled else "dim"))
                painter.drawText(left + _CELL_MARGIN, top, room, height, layout_flags, text)

    # The selection

    def follow(self, row: int | None) -> None:
        """Makes that row the current one, without a signal."""
        current = self.currentIndex()
        if current.isValid() and self.rows.order[current.row()] == row:
            return
        self._is_following = True
        places = np.flatnonzero(self.rows.order == row)
        if len(places):
            left = self.horizontalScrollBar().value()
            self.setCurrentIndex(self.rows.index(int(places[0]), max(current.column(), 0)))
            self.horizontalScrollBar().setValue(left)
            self._scroll_to_current_row()
        else:
            self.selectionModel().clear()
        self._is_following = False

    def _scroll_to_current_row(self) -> None:
        left = self.horizontalScrollBar().value()
        self.scrollTo(self.currentIndex())
        self.horizontalScrollBar().setValue(left)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.isValid() and not self._is_following:
            self.row_chosen.emit(int(self.rows.order[current.row()]))

    def selected_rows(self) -> Ints:
        """From the selection's ranges, since a list of a million indexes would freeze the window."""
        is_selected = np.zeros(len(self.rows.order), dtype=bool)
        selection = self.selectionModel().selection()
        for span in map(selection.at, range(selection.count())):
            is_selected[span.top() : span.bottom() + 1] = True
        return self.rows.order[is_selected]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy_wanted.emit()
        else:
            super().keyPressEvent(event)
