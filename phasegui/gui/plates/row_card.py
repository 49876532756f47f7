"""The selected row: its disc and its result."""

from typing import Any

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from phasegui.gui.drawing.disc import DiscView
from phasegui.gui.kit.labels import SMALL, Line, Note, Text
from phasegui.gui.kit.layout import Card, Scrolling, column, row
from phasegui.gui.kit.table_rows import cause_in
from phasegui.gui.kit.text_grid import TextGrid
from phasegui.gui.kit.widgets import button
from phasegui.gui.state.session import Session
from phasegui.text.words import sentence
from phasegui.work.form.answer import with_horizontal_centre
from phasegui.work.form.fields import fields_of
from phasegui.work.form.result_text import headline, in_full, sum_of


class RowCard(Card):
    def __init__(self, session: Session) -> None:
        self.try_button = button("Try in Observation", self.try_out, "Copy this row into the form. That can be undone.")
        super().__init__("Row", self.try_button)
        self._session, self._open_plates = session, session.open_plates
        self.values: dict[str, Any] | None = None
        self.disc, self.size_text = DiscView(), Text(scale=2.5, bold=True)
        self.offset, self.phase, self.note = Note(), Line(), Note(scale=SMALL)
        self.sum = TextGrid(bold=1)
        beside = QWidget()
        column(beside, 1, self.size_text, self.offset, self.phase, self.note, 1)
        top = row(self.disc, Scrolling(beside))
        top.setStretch(0, 9)
        top.setStretch(1, 10)
        top.setSpacing(14)
        self.holding(top, self.sum, stretched=top)
        for signal in (self._open_plates.corrected, self._open_plates.row_changed):
            signal.connect(self._show)
        self._show()

    def _show(self) -> None:
        shown, index = self._open_plates.shown, self._open_plates.row
        values = self.values = (
            with_horizontal_centre(shown.rows.row(index, named=True)) if shown and index is not None else None
        )
        good = values if values and values["status"] != "error" else None
        self.title.say(f"Line {shown.plate.cells['line'][index]}" if shown and index is not None else "No row")
        self.try_button.setEnabled(values is not None)
        self.disc.show_row(good)
        self.disc.setVisible(good is not None)
        size, sigma, offset = headline(good) if good else ("", "", "")
        self.size_text.say(size)
        self.offset.say(f"{offset}, away from the Sun" if sigma else offset)
        self.phase.say(
            f"γ {good['phase_angle_deg']:.2f}°, {100 * good['illuminated_fraction']:.0f} % lit"
            if good and sigma
            else ""
        )
        self.note.say(
            sentence(cause_in(values["note"])) if values and values["note"] else "",
            values["status"] if values else "",
        )
        added = good and sum_of(good)
        self.sum.show_lines([("measured", *added.measured), ("centre", *added.centre)] if added else [])

    def try_out(self) -> None:
        session, shown, index = self._session, self._open_plates.shown, self._open_plates.row
        if shown and index is not None:
            loaded = session.lists.index_for(shown.rows["satellite"][index] or "")
            session.form.replace(
                "Try in Observation",
                fields_of(shown, index, session.lists.stations, loaded),
                f"from {self.title.text().lower()}",
            )
            session.page_wanted.emit("Observation")

    def copy(self) -> None:
        if self.values:
            QGuiApplication.clipboard().setText(in_full(self.values, {}, []))
            self._session.told.emit("The row's result is on the clipboard.")
