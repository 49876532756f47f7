"""The Passes page. It searches whenever the choice changes, and keeps the list, the timeline and the card in step."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction, QGuiApplication, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from phasegui.core.ephemeris import Orbit
from phasegui.core.errors import InputError
from phasegui.core.findings import passes as found_of_passes
from phasegui.core.findings.finding import Finding
from phasegui.core.shipped import EXAMPLE_ORBITS
from phasegui.files.source import Progress
from phasegui.gui.kit.field import dim
from phasegui.gui.kit.findings import FindingList
from phasegui.gui.kit.layout import GAP, Card, Scrolling, Split, column
from phasegui.gui.kit.notice import Notice
from phasegui.gui.kit.table import TableView
from phasegui.gui.kit.table_rows import tab_separated
from phasegui.gui.kit.voice import Control
from phasegui.gui.passes.chosen_pass import ChosenPass
from phasegui.gui.passes.controls import Controls
from phasegui.gui.passes.timeline import Timeline
from phasegui.gui.passes.wording import columns_of, summary_of
from phasegui.gui.state.page import BasePage, Export
from phasegui.gui.state.session import Session
from phasegui.reduction.passes.objects import ALL
from phasegui.work.pass_command import command_for_passes
from phasegui.work.pass_list import PassList, list_passes, search_for
from phasegui.work.workspace import PassChoice


class Page(BasePage):
    """When the chosen satellites can be seen from the chosen stations."""

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__(session, actions)
        self.found: PassList | None = None
        self.row = 0
        self.is_stale = False
        """What is on show, dimmed, answers an earlier choice."""
        self._asked: tuple[PassChoice, tuple[Orbit, ...]] | None = None
        self._is_searching = False

        self.controls = Controls(session, actions)
        self._remedies = self.controls.by_option() | {"search": Control("", "Search Again", self._search)}
        self.notice = Notice("About These Passes", controls=self._remedies)
        self.table = TableView("Passes")
        self.reasons = FindingList(self._remedies, scale=1)
        """Why there is no pass. It stands in the table's place."""
        self.timeline = Timeline()
        self.chosen = ChosenPass(session, self._remedies)
        self._lay_out()

        self.table.addAction(actions["copy"])
        self.table.sort_changed.connect(self._show_list)
        self.table.copy_wanted.connect(self._copy)
        self.table.row_chosen.connect(self._choose)
        self.timeline.row_chosen.connect(self._choose)
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._search)
        session.passes_chosen.connect(self._follow)
        session.lists.changed.connect(self._follow)
        session.worker.changed.connect(self._notice_cancel)

    def _lay_out(self) -> None:
        reasons = QWidget()
        column(reasons, self.reasons, 1)
        self._table_or_reasons = QStackedWidget()
        self._table_or_reasons.addWidget(self.table)
        self._table_or_reasons.addWidget(Scrolling(reasons))
        self._list = Card("Passes", self.controls.clock)
        self._list.holding(self.controls.limits, self.notice, self._table_or_reasons, stretched=self._table_or_reasons)
        nights = Card().holding(self.timeline, stretched=self.timeline)
        middle = Split("passes-middle", {self._list: 440, nights: 212}, across=False)
        column(self, Split("passes-cards", {self.controls: 250, middle: 806, self.chosen: 278}), margin=GAP)

    def showEvent(self, _: QShowEvent) -> None:
        self._follow()

    # Searching

    def _follow(self) -> None:
        if self.isVisible():
            self.controls.show_choice()
            self._soon.start()

    def _search(self) -> None:
        controls = self.controls
        choice = controls.choice
        orbits = controls.orbits
        if (choice, orbits) == self._asked and not controls.has_fault:
            return
        self._stop()
        if controls.has_fault:
            return
        self._asked = (choice, orbits)
        if not choice.stations:
            self._arrive(InputError(found_of_passes.STATION_NEEDED()))
            controls.stations.place.setFocus()
            return
        if not choice.satellites:
            self._arrive(InputError(found_of_passes.SATELLITE_NEEDED()))
            return

        def find(progress: Progress) -> PassList | InputError:
            try:
                return list_passes(search_for(choice, orbits), progress)
            except InputError as error:
                return error

        self.session.worker.run("Searching", find, self._arrive, key=self)
        self._is_searching = True

    def _stop(self) -> None:
        """Gives up any search that is running, and dims the last result."""
        self._asked = None
        self._is_searching = False
        self.session.worker.cancel(self)
        self._set_stale(True)

    def _set_stale(self, is_stale: bool) -> None:
        self.is_stale = is_stale
        dim(is_stale, self.notice, self._table_or_reasons, self._list.subtitle, self.timeline, self.chosen)

    def _notice_cancel(self) -> None:
        if self._is_searching and not any(task.key is self for task in self.session.worker.tasks):
            self._stop()
            self.notice.show_findings([found_of_passes.SEARCH_CANCELLED()])
            self.notice.setEnabled(True)

    def _arrive(self, answer: PassList | InputError) -> None:
        earlier = self.found
        self.found = answer if isinstance(answer, PassList) else None
        self.row = self.found.row_like(earlier, self.row) if self.found and earlier else 0
        self._is_searching = False
        self._set_stale(False)
        self._show_findings(self._for_this_page(answer.findings))
        self._show_list()

    # Showing

    def _for_this_page(self, findings: Sequence[Finding]) -> list[Finding]:
        """Without the remedies that need an option for which the page has no control."""
        kept = []
        for finding in findings:
            remedies = tuple(each for each in finding.kind.remedies if each.option in ("", *self._remedies))
            is_whole = len(remedies) == len(finding.kind.remedies)
            kept.append(finding if is_whole else replace(finding, kind=replace(finding.kind, remedies=remedies)))
        return kept

    def _show_findings(self, findings: list[Finding]) -> None:
        is_empty = not (self.found and self.found.rows.height)
        simulated = [found_of_passes.SIMULATED_ORBITS()] if self.controls.is_example else []
        self.notice.show_findings(simulated if is_empty else [*simulated, *findings])
        self.reasons.show_findings(findings if is_empty else [])
        self._table_or_reasons.setCurrentIndex(int(is_empty))
        self.controls.show_left_out(findings)

    def _show_list(self) -> None:
        if self.found:
            self.table.show_sorted(columns_of(self.found), self.found.rows)
        self._list.subtitle.say(summary_of(self.found) if self.found else "")
        self._choose(self.row)

    def _choose(self, row: int) -> None:
        found = self.found
        self.row = row
        findings = found.table.notes.findings_of(row) if found and found.rows.height else []
        self.table.follow(row)
        self.timeline.show_passes(found, row)
        self.chosen.show_row(found, row, self._for_this_page(findings))

    # What the menus ask for

    @property
    def _current(self) -> PassList | None:
        return None if self.is_stale else self.found

    def _copy(self) -> None:
        rows = self.table.selected_rows()
        if (found := self._current) and len(rows):
            columns = {name: found.rows[name] for name in found.table.columns}
            QGuiApplication.clipboard().setText(tab_separated(columns, rows))
            self.session.told.emit(f"Passes copied: {len(rows):,}.")

    def _paste(self) -> None:
        self.session.orbits_pasted.emit(QGuiApplication.clipboard().text().encode(errors="replace"))

    def export(self) -> Export | None:
        found = self._current
        return Export("passes", lambda _: found.table.output(), has_passes=True) if found else None

    def command_line(self, saved_work: Path | None) -> str:
        lists = self.session.lists
        paths = [EXAMPLE_ORBITS] if self.controls.is_example else lists.paths_of(lists.orbits)
        if not ((found := self._current) and paths):
            return ""
        search = found.search
        if self.controls.satellites.has_all_chosen:
            search = replace(search, satellites=(ALL,))
        return command_for_passes(search, paths)

    def commands(self) -> dict[str, Callable[[], object]]:
        return {"copy": self._copy, "paste": self._paste}
