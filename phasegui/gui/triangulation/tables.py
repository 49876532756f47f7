"""The page's tables, of which two have a check box in each row."""

from collections.abc import Callable, Sequence

import numpy as np
import polars as pl
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen

from phasegui.gui.kit.table import TableView
from phasegui.gui.kit.table_rows import TableColumn, tab_separated
from phasegui.gui.kit.theme import current_theme

_CHECK_MARK = ((-0.25, 0.0), (-0.07, 0.2), (0.26, -0.2))
"""Its corners, in sides of the box from the box's middle."""


class ResultTable(TableView):
    """A table that sorts itself, and copies its selected rows at full precision."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.chosen: int | None = None
        """The current row, which stays so when the table is sorted."""
        self._to_copy = pl.DataFrame()
        self.sort_changed.connect(self._sort)
        self.row_chosen.connect(self.choose)
        self.copy_wanted.connect(self.copy)

    def fill(self, columns: Sequence[TableColumn], rows: pl.DataFrame, copied: Sequence[str]) -> None:
        """`copied` names those columns of `rows` that Copy takes."""
        self._to_copy = rows.select(copied)
        self.show_sorted(columns, rows)

    def choose(self, row: int | None) -> None:
        """It sends no signal."""
        self.chosen = row
        self.follow(row)

    def _sort(self) -> None:
        self.show_sorted(self.rows.columns, self.rows.facts)
        self.follow(self.chosen)

    def copy(self) -> None:
        QGuiApplication.clipboard().setText(tab_separated(self._to_copy.to_dict(), self.selected_rows()))


def check_column(title: str, checked: pl.Series, explanation: str) -> TableColumn:
    """The first column of a CheckTable. Its cells have no text."""
    return TableColumn("checked", title, checked, lambda _: "", explanation)


class CheckTable(ResultTable):
    """Its first column has check boxes. A click turns one, and the space bar turns those of the selected rows."""

    turned = Signal(list, bool)
    """Some rows, and whether the user wants them checked."""

    def __init__(self, name: str, state_of: Callable[[int], Qt.CheckState]) -> None:
        """`state_of` is asked at each painting, so a box turns at once, while the result is still being worked out."""
        super().__init__(name)
        self.state_of = state_of

    def turn(self, rows: Sequence[int]) -> None:
        """All become what the first is not."""
        if rows:
            self.turned.emit(list(rows), self.state_of(rows[0]) != Qt.CheckState.Checked)
            self.viewport().update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.turn(self.selected_rows().tolist())
        else:
            super().keyPressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        index = self.indexAt(event.position().toPoint())
        is_plain_click = event.button() == Qt.MouseButton.LeftButton and len(self.selected_rows()) == 1
        if is_plain_click and index.isValid() and index.column() == 0:
            self.turn([int(self.rows.order[index.row()])])

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        first = self.rowAt(event.rect().top())
        if first < 0:
            return
        last = self.rowAt(event.rect().bottom())
        places = np.arange(first, len(self.rows.order) if last < 0 else last + 1)
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for place in places.tolist():
                middle = QRectF(self.visualRect(self.rows.index(place, 0))).center()
                self._paint_box(painter, middle, self.state_of(int(self.rows.order[place])))

    def _paint_box(self, painter: QPainter, middle: QPointF, state: Qt.CheckState) -> None:
        """A partly checked box, which the program has checked for want of the user's choice, is grey."""
        theme = current_theme()
        side = self.fontMetrics().height() - 1
        box = QRectF(middle.x() - side / 2, middle.y() - side / 2, side, side)
        is_empty = state == Qt.CheckState.Unchecked
        fill = theme.accent if state == Qt.CheckState.Checked and self.isEnabled() else theme.dim
        painter.setPen(theme.edge if is_empty else fill)
        painter.setBrush(theme.paper if is_empty else fill)
        painter.drawRoundedRect(box, 3, 3)
        if not is_empty:
            painter.setPen(QPen(theme.paper, 1.8))
            painter.drawPolyline([middle + QPointF(x, y) * side for x, y in _CHECK_MARK])
