"""A table on the screen: fitting its columns, painting its cells, and sorting and selecting its rows."""

from collections.abc import Sequence

import numpy as np
import polars as pl
from PySide6.QtCore import QItemSelectionModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from phasegui.core.vectors import Ints
from phasegui.gui.kit.labels import describe
from phasegui.gui.kit.table_rows import Rows, TableColumn
from phasegui.gui.kit.theme import current_theme

_NOTE_WIDTH = 90
_ONE_LINE = Qt.TextFlag.TextSingleLine.value


class TableView(QTableView):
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

    def paintEvent(self, event: QPaintEvent) -> None:
        """Qt's own painting asks the model some ten questions about each cell, which makes scrolling slow."""
        rows, theme, area, metrics = self.rows, current_theme(), event.rect(), self.fontMetrics()
        if (first := self.rowAt(area.top())) < 0:
            return
        spans = [(each, self.columnViewportPosition(at), self.columnWidth(at)) for at, each in enumerate(rows.columns)]
        spans = [(each, left, width) for each, left, width in spans if width and -width < left <= area.right()]
        step, digit, is_enabled = self.rowHeight(first), metrics.horizontalAdvance("0"), self.isEnabled()
        tops = range(self.rowViewportPosition(first), area.bottom() + 1, step)
        with QPainter(self.viewport()) as painter:
            for place, top in zip(range(first, len(rows.order)), tops, strict=False):
                if self.selectionModel().isSelected(rows.index(place, 0)):
                    painter.fillRect(area.left(), top, area.width(), step, theme.tint)
                painter.fillRect(area.left(), top + step - 1, area.width(), 1, theme.rule)
                for column, left, width in spans:
                    text = rows.text(place, column)
                    if column.key == "note" and width < _NOTE_WIDTH:  # a word's first letters would say nothing
                        text = text[:1]
                    if len(text) * digit > width - 12 or not column.form:
                        text = metrics.elidedText(text[:500], Qt.TextElideMode.ElideRight, width - 12)
                    painter.setPen(getattr(theme, rows.tone(place, column) if is_enabled else "dim"))
                    painter.drawText(left + 6, top, width - 12, step, column.alignment.value | _ONE_LINE, text)
            if self.hasFocus() and rows.flags(self.currentIndex()) & Qt.ItemFlag.ItemIsEditable:
                painter.setPen(theme.accent)
                painter.drawRect(self.visualRect(self.currentIndex()).adjusted(0, 0, -1, -1))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()
        bottom = self.visualRect(self.currentIndex()).bottom()
        if event.size().height() <= bottom < event.oldSize().height():  # the current row stays in view
            self.scrollTo(self.currentIndex())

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
