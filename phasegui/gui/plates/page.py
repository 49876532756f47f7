"""The Plates page: a checklist and the table, with the selected row and the figures beside them."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction, QShowEvent, QUndoStack
from PySide6.QtWidgets import QDialog, QStackedWidget

from phasegui.core.findings.form import CORRECTION_STOPPED
from phasegui.gui.kit.dialogs import show
from phasegui.gui.kit.field import dim
from phasegui.gui.kit.labels import Line
from phasegui.gui.kit.layout import GAP, Card, Split, column, row
from phasegui.gui.kit.notice import Invitation, Notice
from phasegui.gui.kit.widgets import Choice, Segments, button
from phasegui.gui.plates.checklist import Checklist
from phasegui.gui.plates.figures_card import FiguresCard
from phasegui.gui.plates.plate_solution.dialog import SolutionDialog
from phasegui.gui.plates.row_card import RowCard
from phasegui.gui.plates.settings_dialogs import RangeDialog, SphereDialog, StationDialog
from phasegui.gui.plates.table import PlateTable
from phasegui.gui.plates.table_columns import VIEWS
from phasegui.gui.plates.tabs import PlateTabs
from phasegui.gui.state.edits import change_settings
from phasegui.gui.state.page import BasePage, Export, export_of
from phasegui.gui.state.remedies import plate_controls
from phasegui.gui.state.session import Session
from phasegui.work.checklist import listed
from phasegui.work.command import command, command_for
from phasegui.work.overview import Overview, Summary

_FILTERS = {"": "All rows", "ok": "OK", "warning": "Warnings", "error": "Failed", "warning error": "Not OK"}
"""By the statuses that each lets through."""
_MOST_SKIPPED_LINES_LISTED = 2000
_DIALOGS = {"sphere": SphereDialog, "range": RangeDialog, "station": StationDialog, "solution": SolutionDialog}
_INVITATION = (
    "A plate is a file of measured directions, or of x and y: CSV, xlsx, FITS, VOTable, IOD, TDM, MPC and more. "
    "Drop it here, with any orbits and lists of stations."
)


def _about(shown: Overview) -> str:
    """How the file was read, and which of its lines were passed over."""
    plate = shown.plate
    skipped = plate.skipped.head(_MOST_SKIPPED_LINES_LISTED)
    lines = [
        f"{plate.name} was read as {plate.header.kind}. {shown.summary}",
        "",
        f"Lines that hold no observation: {plate.skipped.height:,}.",
        *(f"line {line} ({reason}): {text[:200]}" for line, text, reason in skipped.iter_rows()),
    ]
    if skipped.height < plate.skipped.height:
        lines.append("`phasegui correct --list-skipped` lists the rest.")
    return "\n".join(lines)


class _SummaryLine(Line):
    """It leaves out whole sentences where there is no room for them."""

    def __init__(self) -> None:
        super().__init__(tone="muted")
        self._summary = Summary("")

    def show_summary(self, summary: Summary) -> None:
        self._summary = summary
        self.say(str(summary))

    def shown_text(self) -> str:
        for count in range(len(self._summary), 1, -1):
            text = " ".join(self._summary[:count]).strip()
            if text == self.elided(text):
                return text
        return self.elided(self._summary.counts)


class Page(BasePage):
    """The open plates, one at a time."""

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__(session, actions)
        self._open_plates = session.open_plates
        self._serial_in_notice = 0
        controls = plate_controls(session, actions)

        self.tabs = PlateTabs(self._open_plates, actions["close"])
        self.checklist = Checklist(session, actions)
        self.borrow = button("", self._borrow_sphere, "It is the sphere of the Observation page.", "small")
        self.borrow.setAccessibleName("Use the form's sphere")
        self.again = button("Recalculate", lambda: self._open_plates.choose(self._open_plates.current), look="small")
        self.notice = Notice("About This Plate", self.borrow, self.again, controls=controls)
        self.summary = _SummaryLine()
        self.views = Segments(VIEWS, "Columns to show")
        self.filter = Choice(_FILTERS, "Rows to show", "Show only the rows with this status.", width=7)
        self.table = PlateTable(session)
        self.table.addActions([actions[name] for name in ("copy", "paste", "delete")])
        self.row = RowCard(session, controls)
        self.figures = FiguresCard(session)
        self._lay_out()

        self.filter.activated.connect(lambda _: self.table.show_only(tuple(self.filter.value().split())))
        self.views.chosen.connect(self.table.show_view)
        self.table.view_changed.connect(self.views.set_value)
        self._open_plates.changed.connect(self._show)
        self._open_plates.corrected.connect(self._show)
        session.worker.changed.connect(self._show)
        self._show()

    def _lay_out(self) -> None:
        under_table = row(self.summary, self.views, self.filter)
        left = Card().holding(self.tabs, self.checklist, self.notice, self.table, under_table, stretched=self.table)
        right = Split("plates-right", {self.row: 286, self.figures: 366}, across=False)
        invitation = Invitation(
            "Open a plate",
            _INVITATION,
            button("Open Plate…", self.shared["open"].trigger, look="primary"),
            button("Try an Example", self.shared["PAGEOS (simulated)"].trigger),
        )
        self._stack = QStackedWidget()
        self._stack.addWidget(invitation)
        self._stack.addWidget(Split("plates", {left: 918, right: 424}))
        column(self, self._stack, margin=GAP)
        self.setFocusProxy(self.table)

    def showEvent(self, _: QShowEvent) -> None:
        self._show()  # the form's sphere may have changed

    def _show(self) -> None:
        item = self._open_plates.current
        self._stack.setCurrentIndex(0 if item is None else 1)
        if item is None:
            return
        is_stopped = not item.is_current and not self.session.worker.tasks
        self.again.setVisible(is_stopped)
        dim(is_stopped, self.table, self.row, self.figures)
        if item.shown and item.is_current:
            self.summary.show_summary(item.shown.summary)
        else:
            self.summary.show_summary(Summary("" if is_stopped else "Correcting…"))
        self._offer_sphere(item.shown)
        self._show_notice(item.shown, is_stopped)

    def _show_notice(self, shown: Overview | None, is_stopped: bool) -> None:
        if is_stopped or shown is None:
            self._serial_in_notice = 0
            self.notice.show_findings([CORRECTION_STOPPED()] if is_stopped else [])
        elif shown.serial != self._serial_in_notice:
            self._serial_in_notice = shown.serial
            self.notice.show_findings(shown.messages, _about(shown), f"Read as {shown.plate.header.kind}.")

    def _offer_sphere(self, shown: Overview | None) -> None:
        """The form's sphere is offered to a plate that lacks a radius and names no object."""
        answer = self.session.form.answer
        lacks_radius = shown is not None and "radius" in shown.report.wants.values()
        is_offered = bool(shown and lacks_radius and not shown.rows["satellite"].count() and answer.sphere)
        self.borrow.setVisible(is_offered)
        if is_offered:
            sphere = listed([answer.sphere.get("satellite"), f"{answer.row['radius_m']:g} m", answer.row["model"]])
            self.borrow.setText(f"Use the Form’s {sphere}")

    def _borrow_sphere(self) -> None:
        change_settings(self.session, "Sphere", **self.session.form.answer.sphere)

    def _open_dialog(self, kind: Callable[["Page", Session, Mapping[str, QAction]], QDialog]) -> None:
        show(kind(self, self.session, self.shared))

    def history(self) -> QUndoStack | None:
        return self._open_plates.current.history if self._open_plates.current else None

    def export(self) -> Export | None:
        return export_of([self._open_plates.plate] if self._open_plates.plate else [])

    def command_line(self, saved_work: Path | None) -> str | None:
        plate = self._open_plates.plate
        if plate is None:
            return ""
        return command_for(plate) or (command("correct", saved_work.absolute()) if saved_work else None)

    def commands(self) -> dict[str, Callable[[], object]]:
        if not self._open_plates.plate:
            return {}
        dialogs = {name: partial(self._open_dialog, kind) for name, kind in _DIALOGS.items()}
        return {"copy": self.table.copy, "delete": self.table.delete_selected, "copy_result": self.row.copy, **dialogs}
