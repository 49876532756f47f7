"""The open plates: a checklist and the table, with the selected row and the plots beside them."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path, PurePath
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction, QUndoStack
from PySide6.QtWidgets import QStackedWidget, QTabBar

from phasegui.gui.kit.dialogs import show
from phasegui.gui.kit.labels import Line, as_tooltip, describe
from phasegui.gui.kit.layout import GAP, Card, Split, column, row
from phasegui.gui.kit.notice import Invitation, Notice
from phasegui.gui.kit.widgets import Choice, Segments, button
from phasegui.gui.plates.checklist import Checklist
from phasegui.gui.plates.figures_card import FiguresCard
from phasegui.gui.plates.row_card import RowCard
from phasegui.gui.plates.settings_dialogs import RangeDialog, SphereDialog, StationDialog
from phasegui.gui.plates.table import PlateTable
from phasegui.gui.plates.table_columns import VIEWS
from phasegui.gui.state.edits import change_settings
from phasegui.gui.state.page import BasePage, Export, export_of
from phasegui.gui.state.session import Session
from phasegui.work.checklist import listed
from phasegui.work.command import command, command_for
from phasegui.work.overview import Overview

_FILTERS = {"": "All rows", "ok": "OK", "warning": "Warnings", "error": "Failed", "warning error": "Not OK"}
_SKIPPED_LISTED = 2000
_DIALOGS = {"sphere": SphereDialog, "range": RangeDialog, "station": StationDialog}
_INVITATION = (
    "A plate is a file of measured directions: CSV, xlsx, FITS, VOTable, IOD, TDM, MPC and more. "
    "Drop it here, with any orbits and lists of stations."
)


def _about(shown: Overview) -> str:
    plate = shown.plate
    lines = [f"{plate.name} was read as {plate.header.kind}. {shown.summary}", ""]
    lines.append(f"Lines that hold no observation: {plate.skipped.height:,}.")
    lines += [
        f"line {line} ({why}): {text[:200]}" for line, text, why in plate.skipped.head(_SKIPPED_LISTED).iter_rows()
    ]
    return "\n".join(
        lines + ["`phasegui correct --list-skipped` lists the rest."] * (plate.skipped.height > _SKIPPED_LISTED)
    )


class Page(BasePage):
    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__(session, actions)
        open_plates = self._open_plates = session.open_plates
        self.tabs = QTabBar(tabsClosable=True, drawBase=False, expanding=False)
        self.tabs.setElideMode(Qt.TextElideMode.ElideNone)  # names are shortened below, and then the tabs scroll
        describe(self.tabs, "Open plates")
        self.tabs.currentChanged.connect(lambda index: open_plates.choose(open_plates.items[index]))
        self.tabs.tabCloseRequested.connect(self._close)
        self.summary, self.views = Line(tone="muted"), Segments(VIEWS, "Columns to show")
        self.summary.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.filter = Choice(_FILTERS, "Rows to show", "Show only the rows with this status.", width=7)
        self.checklist, self.table = Checklist(session, actions), PlateTable(session)
        self.table.addActions([actions[name] for name in ("copy", "paste", "delete")])
        self.filter.activated.connect(lambda _: self.table.show_only(tuple(self.filter.value().split())))
        self.views.chosen.connect(self.table.show_view)
        self.table.view_changed.connect(self.views.set_value)
        self.borrow = button(
            "",
            lambda: change_settings(session, "Sphere", **session.form.answer.sphere),
            "It is the sphere of the Observation page.",
            "small",
        )
        self.borrow.setAccessibleName("Use the form's sphere")
        self.again = button("Recalculate", lambda: open_plates.choose(open_plates.current), look="small")
        self.notice = Notice("About This Plate", self.borrow, self.again)
        left = Card().holding(
            row(self.tabs, self.summary, self.views, self.filter),
            self.checklist,
            self.notice,
            self.table,
            stretched=self.table,
        )
        self._notified = 0
        self.row = RowCard(session)
        self.figures = FiguresCard(session)
        right = Split("plates-right", {self.row: 286, self.figures: 366}, across=False)
        invitation = Invitation(
            "Open a plate",
            _INVITATION,
            button("Open Plate…", actions["open"].trigger, look="primary"),
            button("Try an Example", actions["PAGEOS (simulated)"].trigger),
        )
        self._stack = QStackedWidget()
        for each in (invitation, Split("plates", {left: 918, right: 424})):
            self._stack.addWidget(each)
        column(self, self._stack, margin=GAP)
        self.setFocusProxy(self.table)
        open_plates.changed.connect(self._show_tabs)
        for signal in (open_plates.corrected, session.worker.changed):
            signal.connect(self._show_summary)
        self._show_tabs()

    def _close(self, index: int) -> None:
        self._open_plates.choose(self._open_plates.items[index])
        self.shared["close"].trigger()

    def _show_tabs(self) -> None:
        items = self._open_plates.items
        self._stack.setCurrentIndex(bool(items))
        with QSignalBlocker(self.tabs):
            while self.tabs.count() != len(items):
                self.tabs.addTab("") if self.tabs.count() < len(items) else self.tabs.removeTab(0)
            for index, item in enumerate(items):
                name, room = PurePath(item.plate.name).name, max(260 // len(items), 80)
                title = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, min(room, 200))
                self.tabs.setTabText(index, title.replace("&", "&&"))
                self.tabs.setTabToolTip(index, as_tooltip(f"{item.plate.name}\n{item.plate.header.kind}"))
                if item is self._open_plates.current:
                    self.tabs.setCurrentIndex(index)
        self.tabs.updateGeometry()

    def showEvent(self, _: object) -> None:
        self._show_summary()

    def _show_summary(self) -> None:
        item, shown, answer = self._open_plates.current, self._open_plates.shown, self.session.form.answer
        if not item:
            return
        is_stopped = not item.is_current and not self.session.worker.tasks
        self.again.setVisible(is_stopped)
        self.summary.say(
            shown.brief if shown and item.is_current else "Correcting…" * (not is_stopped),
            more=shown.summary if shown else "",
        )
        wants = list(shown.report.wants) if shown else []
        is_unnamed = (
            shown is not None and "radius" in shown.report.wants.values() and not shown.rows["satellite"].count()
        )
        self.borrow.setVisible(is_unnamed and bool(answer.sphere))
        sphere = listed([answer.sphere.get("satellite"), f"{answer.row['radius_m']:g} m", answer.row["model"]])
        self.borrow.setText(f"Use the Form’s {sphere}")
        if is_stopped:
            self.notice.say(["Stopped: the table is not up to date."], "warning")
        elif shown and self._notified != shown.serial:
            self.notice.say(
                [*wants, *shown.messages] or [f"Read as {shown.plate.header.kind}."],
                "warning" if wants or shown.plate.messages else "muted",
                _about(shown),
            )
        self._notified = shown.serial if shown and not is_stopped else 0

    def history(self) -> QUndoStack | None:
        return self._open_plates.current.history if self._open_plates.current else None

    def export(self) -> Export | None:
        return export_of([self._open_plates.plate] if self._open_plates.plate else [])

    def command_line(self, saved_work: Path | None) -> str | None:
        if not (plate := self._open_plates.plate):
            return ""
        return command_for(plate) or (command("correct", saved_work.absolute()) if saved_work else None)

    def commands(self) -> dict[str, Callable[[], Any]]:
        if not self._open_plates.plate:
            return {}
        dialogs = {name: partial(self._open_dialog, kind) for name, kind in _DIALOGS.items()}
        return {"copy": self.table.copy, "delete": self.table.delete_selected, "copy_result": self.row.copy, **dialogs}

    def _open_dialog(self, kind: Any) -> None:
        show(kind(self, self.session, self.shared))
