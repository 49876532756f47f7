"""The plate panel: a tab for each plate, its settings, its table, its figures and its summary."""

from collections.abc import Mapping
from pathlib import PurePath

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QSplitter, QStackedWidget, QTabBar, QWidget

from phasegui.gui.kit.dialogs import show_text
from phasegui.gui.kit.widgets import Choice, Line, Note, as_tooltip, button, column, describe, for_window, heading, row
from phasegui.gui.plates.settings import SphereBar
from phasegui.gui.plates.table import PlateTable
from phasegui.gui.plates.time_plots import CorrectionPlot, PhasePlot
from phasegui.gui.plates.trail import Trail
from phasegui.gui.state.session import State

_FILTERS = {"": "all rows", "ok": "ok", "warning": "warnings", "error": "failed", "warning error": "not ok"}
_SKIPPED_LISTED = 2000
_BORROWED = 'The file names no satellite, so "All rows" has taken the form\'s. Check that it is right.'


class PlatePanel(QWidget):
    close_requested = Signal(object)

    def __init__(self, state: State, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._state, self._shelf = state, state.shelf
        self.tabs = QTabBar(tabsClosable=True, drawBase=False, expanding=False)
        describe(self.tabs, "Open plates")
        self.tabs.currentChanged.connect(lambda index: self._shelf.choose(self._shelf.items[index]))
        self.tabs.tabCloseRequested.connect(lambda index: self.close_requested.emit(self._shelf.items[index]))
        commands = [
            button(text, actions[name].trigger, actions[name].statusTip())
            for name, text in (("range", "Range and Station…"), ("columns", "Columns…"), ("export", "Export…"))
        ]
        self.sphere, self.table = SphereBar(state), PlateTable(state)
        self.table.addActions([actions[name] for name in ("copy", "paste", "delete")])
        self.filter = Choice(_FILTERS, "Rows to show", "Show only the rows with this status.", width=7)
        self.filter.activated.connect(lambda _: self.table.show_only(tuple(self.filter.value().split())))

        self.figures, self.figure_tabs = QStackedWidget(), QTabBar(drawBase=False, expanding=False)
        describe(self.figure_tabs, "Figures of the plate")
        for title, kind in (("Correction", CorrectionPlot), ("Phase", PhasePlot), ("Trail", Trail)):
            self.figure_tabs.addTab(title)
            self.figures.addWidget(kind(state))
        self.figure_tabs.currentChanged.connect(self.figures.setCurrentIndex)
        self.one_pass = QCheckBox("One pass")
        describe(self.one_pass, "One pass", "Draw only the pass that the selected row belongs to.")
        self.one_pass.toggled.connect(self._shelf.show_one_pass)

        left, right = QWidget(), QWidget()
        column(left, row(self.sphere, 1, self.filter), self.sphere.fault, self.table)
        column(right, row(self.figure_tabs, 1, self.one_pass), self.figures)
        self.splitter = QSplitter(childrenCollapsible=False)
        self.splitter.addWidget(left)
        self.splitter.addWidget(right)
        self.splitter.setSizes([700, 360])

        self.summary, self.notice = Line(), Note(colour="warning")
        self.details = button(
            "Details…", self._show_details, "All the messages, and the lines that hold no observation."
        )
        self.again = button("Recalculate", lambda: self._shelf.choose(self._shelf.current))
        top = row(heading("Plate"), self.tabs, 1, *commands, self.details)
        column(self, top, self.notice, self.splitter, row(self.summary, self.again)).setStretch(2, 1)
        self._shelf.changed.connect(self._show_tabs)
        for signal in (self._shelf.corrected, state.worker.changed):
            signal.connect(self._show_summary)
        self._show_tabs()
        self._show_summary()

    def _show_tabs(self) -> None:
        items = self._shelf.items
        self.tabs.blockSignals(True)
        while self.tabs.count() != len(items):
            self.tabs.addTab("") if self.tabs.count() < len(items) else self.tabs.removeTab(0)
        for index, item in enumerate(items):
            self.tabs.setTabText(
                index,
                self.fontMetrics()
                .elidedText(PurePath(item.plate.name).name, Qt.TextElideMode.ElideMiddle, 220)
                .replace("&", "&&"),
            )
            self.tabs.setTabToolTip(index, as_tooltip(f"{item.plate.name}\n{item.plate.header.kind}"))
            if item is self._shelf.current:
                self.tabs.setCurrentIndex(index)
        self.tabs.blockSignals(False)

    def _messages(self) -> list[str]:
        item = self._shelf.current
        if not (item and item.shown):
            return []
        messages = [for_window(text) for text in item.shown.messages]
        if item.borrowed and item.borrowed.sphere == item.plate.settings.sphere:
            messages.insert(len(item.shown.report.wants) + len(item.plate.messages), _BORROWED)
        return messages

    def _show_summary(self) -> None:
        item, shown = self._shelf.current, self._shelf.shown
        if not item:
            return
        stopped = not item.is_current and not self._state.worker.tasks
        self.again.setVisible(stopped)
        if shown and item.is_current:
            skipped = shown.plate.skipped.height
            self.summary.say(shown.summary + f" Lines with no observation: {skipped:,}." * bool(skipped))
        else:
            self.summary.say("Stopped: the table is not up to date." if stopped else "Correcting…")
        messages = self._messages()
        more = f" ({len(messages) - 1} more under Details.)" if len(messages) > 1 else ""
        self.notice.say(messages[0][:300] + more if messages else "", "warning")
        self.one_pass.setVisible(bool(shown and shown.pass_count > 1) or self.one_pass.isChecked())

    def _show_details(self) -> None:
        if not (shown := self._shelf.shown):
            return
        plate = shown.plate
        lines = [f"{plate.name}, read as {plate.header.kind}.", shown.summary, *self._messages(), ""]
        lines.append(f"Lines that hold no observation: {plate.skipped.height:,}.")
        lines += [
            f"line {line} ({why}): {text[:200]}" for line, text, why in plate.skipped.head(_SKIPPED_LISTED).iter_rows()
        ]
        if plate.skipped.height > _SKIPPED_LISTED:
            lines.append("`phasegui correct --list-skipped` lists the rest.")
        show_text(self, "About This Plate", "\n".join(lines))
