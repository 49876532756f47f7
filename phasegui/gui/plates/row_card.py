"""The card of the selected row: its disc, its result, and its findings in full."""

from dataclasses import replace

from PySide6.QtGui import QGuiApplication, QResizeEvent
from PySide6.QtWidgets import QWidget

from phasegui.core.findings.form import PLATE_CHANGED
from phasegui.gui.drawing.disc import DiscView
from phasegui.gui.kit.findings import FindingList
from phasegui.gui.kit.headline import HeadlineView
from phasegui.gui.kit.layout import Card, Scrolling, column, row
from phasegui.gui.kit.text_grid import TextGrid
from phasegui.gui.kit.voice import Controls
from phasegui.gui.kit.widgets import button
from phasegui.gui.state.session import Session
from phasegui.work.editing import with_better_range
from phasegui.work.form.filling import fields_of
from phasegui.work.form.result_text import in_full, phase_words, sum_of
from phasegui.work.form.row import Row, is_corrected, with_horizontal_centre

_LEAST_WIDTH_WITH_DISC = 360
"""In pixels. A narrower card needs the room for the numbers and the findings."""


class RowCard(Card):
    """It follows the row that is selected in the table or in a figure."""

    def __init__(self, session: Session, controls: Controls) -> None:
        """`controls` act on the whole plate. A better range that a remedy offers goes into this row alone."""
        self.try_button = button("Try in Observation", self.try_out, "Copy this row into the form. That can be undone.")
        super().__init__("Row", self.try_button)
        self._session = session
        self._open_plates = session.open_plates
        self.values: Row | None = None
        self.disc = DiscView()
        self.headline = HeadlineView(scale=2.3)
        self.findings = FindingList({**controls, "range_km": replace(controls["range_km"], set_value=self._use_range)})
        self.sum = TextGrid(bold=1)

        self._result = QWidget()
        top = row(self.disc, column(None, 1, self.headline, 1))
        top.setStretch(0, 2)
        top.setStretch(1, 3)
        top.setSpacing(12)
        self._result.setLayout(top)
        body = QWidget()
        column(body, self._result, self.findings, self.sum, 0, spacing=6).setStretchFactor(self._result, 1)
        body.setMinimumHeight(1)  # so that wrapped text takes only the height that it needs at this width
        scroll = Scrolling(body)
        self.holding(scroll, stretched=scroll)
        self._open_plates.corrected.connect(self._show)
        self._open_plates.row_changed.connect(self._show)
        self._show()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.disc.setVisible(self.width() >= _LEAST_WIDTH_WITH_DISC)

    def _show(self) -> None:
        shown = self._open_plates.shown
        index = self._open_plates.row
        if shown is None or index is None:
            self.values = None
            self.title.say("No row")
            self.findings.show_findings([])
        else:
            self.values = with_horizontal_centre(shown.rows.row(index, named=True))
            self.title.say(f"Line {shown.plate.cells['line'][index]}")
            self.findings.show_findings(shown.findings_of(index))
        self.try_button.setEnabled(self.values is not None)
        self._show_result(self.values if self.values and self.values["status"] != "error" else None)

    def _show_result(self, values: Row | None) -> None:
        self._result.setVisible(values is not None)
        self.disc.show_row(values)
        self.headline.show_row(values)
        self.subtitle.say(f"γ {phase_words(values)}" if values and is_corrected(values) else "")
        total = sum_of(values) if values else None
        self.sum.show_lines([("measured", *total.measured), ("centre", *total.centre)] if total else [])

    def _use_range(self, text_km: str) -> None:
        item = self._open_plates.current
        if item and item.is_current and item.row is not None:
            self._open_plates.edit("Remedy", with_better_range(item.plate, item.row, text_km))
        else:
            self._session.refuse(PLATE_CHANGED())

    def try_out(self) -> None:
        """Copies the row into the form, and turns to it."""
        session = self._session
        shown = self._open_plates.shown
        index = self._open_plates.row
        if shown and index is not None:
            loaded = session.lists.index_for(shown.rows["satellite"][index] or "")
            fields = fields_of(shown, index, session.lists.stations, loaded)
            session.form.replace("Try in Observation", fields, f"from line {shown.plate.cells['line'][index]}")
            session.page_wanted.emit("Observation")

    def copy(self) -> None:
        if self.values:
            QGuiApplication.clipboard().setText(in_full(self.values, {}, self.findings.text().splitlines()))
            self._session.told.emit("The row's result is on the clipboard.")
