"""The list of passes, the timeline of the nights, and the chosen pass on the sky."""

import io
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QTimer, QTimeZone
from PySide6.QtGui import QAction, QGuiApplication

from phasegui.core.errors import InputError
from phasegui.core.shipped import EXAMPLE_ORBITS
from phasegui.files.source import Progress
from phasegui.files.text_table import writer as csv_writer
from phasegui.gui.kit.labels import Note, as_tooltip, for_window
from phasegui.gui.kit.layout import GAP, Card, Split, column, row
from phasegui.gui.kit.notice import Notice
from phasegui.gui.kit.table import TableView
from phasegui.gui.kit.table_rows import tab_separated
from phasegui.gui.kit.text_grid import TextGrid
from phasegui.gui.kit.widgets import Segments, button
from phasegui.gui.passes.clock import Clock
from phasegui.gui.passes.controls import Controls
from phasegui.gui.passes.list_columns import columns_of, facts_of
from phasegui.gui.passes.sky_track import SkyTrack
from phasegui.gui.passes.timeline import Timeline
from phasegui.gui.state.page import BasePage, Export
from phasegui.gui.state.session import Session, Spot
from phasegui.reduction.passes.table import COLUMNS, NO_PASSES, times_of
from phasegui.work.command import command_for_passes
from phasegui.work.pass_list import PassList, find_passes, search_for
from phasegui.work.workspace import K_RANGE

_SIMULATED = "These 1967 orbits are made up. Load, drop or paste real ones for tonight."


class Page(BasePage):
    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__(session, actions)
        self.found: PassList | None = None
        self.row = 0
        self._asked: object = None
        self._is_searching = False
        self.controls = Controls(session, actions)
        self.zone = Segments({"utc": "UTC", "local": "Local"}, "Times in UTC or in this computer's zone")
        self.zone.buttons["local"].setToolTip(
            as_tooltip(f"This computer's zone: {QTimeZone.systemTimeZoneId().toStdString()}")
        )
        self.zone.chosen.connect(lambda value: session.choose_passes(local_time=value == "local"))
        self.notice = Notice("About These Passes", wrapped=True)
        self.lacking, self.table = Note(tone="warning"), TableView("Passes")
        self._list = Card("Passes", self.zone).holding(self.notice, self.lacking, self.table, stretched=self.table)
        self.timeline, self.sky, self.facts = Timeline(), SkyTrack(), TextGrid()
        nights = Card().holding(self.timeline, stretched=self.timeline)
        self.on_limits = button("On the Limits", self._show_on_limits, "This pass's place on the limit curves.")
        self.as_plate = button("Open as Plate", self._open_as_plate, "The images that a camera would take of it.")
        self._chosen = Card("No pass").holding(
            self.sky, self.facts, row(self.on_limits, self.as_plate), stretched=self.sky
        )
        right = Split(
            "passes-right", {Split("passes-top", {self._list: 690, self._chosen: 385}): 450, nights: 202}, across=False
        )
        column(self, Split("passes", {self.controls: 258, right: 1084}), margin=GAP)
        self.table.addAction(actions["copy"])
        self.table.sort_changed.connect(self._show_list)
        self.table.copy_wanted.connect(self._copy)
        for signal in (self.table.row_chosen, self.timeline.row_chosen):
            signal.connect(self._choose)
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._search)
        for changed in (session.passes_chosen, session.lists.changed):
            changed.connect(self._follow)
        session.worker.changed.connect(self._notice_cancel)

    def showEvent(self, _: object) -> None:
        self._follow()

    def _follow(self) -> None:
        if self.isVisible():
            self.controls.show_choice()
            self.zone.set_value("local" if self.session.passes.local_time else "utc")
            self._soon.start()

    def _search(self) -> None:
        controls = self.controls
        choice = replace(self.session.passes, satellites=controls.chosen_satellites, local_time=False)
        asked = (choice, controls.orbits, controls.chosen_stations, controls.start_text)
        if asked == self._asked:
            self._show_list()
            return

        def find(progress: Progress) -> PassList | str:
            try:
                return find_passes(search_for(*asked), progress)
            except InputError as error:
                return str(error)

        self._asked, self._is_searching = asked, False
        self.session.worker.cancel(self)
        if not controls.chosen_stations:
            self._arrive("Type your place under Stations, or check a remembered one.")
            controls.place.setFocus()
        elif not choice.satellites:
            self._arrive("Check one or more satellites.")
        else:
            self.table.setEnabled(False)
            self.session.worker.run("Searching", find, self._arrive, key=self)
            self._is_searching = True

    def _notice_cancel(self) -> None:
        if self._is_searching and not any(task.key is self for task in self.session.worker.tasks):
            self._asked = None
            self._arrive("The search was cancelled. Change it to start again.")

    def _arrive(self, found: PassList | str) -> None:
        """Or the reason why there are none."""
        self.found, self.row, self._is_searching = None if isinstance(found, str) else found, 0, False
        self.table.setEnabled(True)
        messages = [] if isinstance(found, str) else found.messages
        is_empty = isinstance(found, str) or found.rows.is_empty()
        self.lacking.say(
            for_window(found)
            if isinstance(found, str)
            else "\n".join(each for each in messages[:5] if "no pass" in each) * is_empty
        )
        is_urgent = not isinstance(found, str) and (found.rows["status"] != "ok").any()
        self.notice.say(
            [_SIMULATED] * self.controls.is_example + ([] if is_empty else messages),
            "warning" if is_urgent else "muted",
        )
        self._show_list()

    @property
    def _clock(self) -> Clock:
        return Clock(self.found.search.day if self.found else 0, self.session.passes.local_time)

    def _show_list(self) -> None:
        rows = self.found.rows if self.found else NO_PASSES
        self.table.show_sorted(columns_of(rows, self._clock), rows)
        count, text = int((rows["status"] != "error").sum()), ""
        if self.found:
            text = f"{count:,} in {self.found.search.days:g} days"
            if count == rows.height > 0:
                text = f"{self._clock.text(rows['start_s'][0], 'ddd d MMM HH:mm')} is the first of {text}"
        self._list.subtitle.say(text)
        self._choose(self.row)

    def _choose(self, index: int) -> None:
        found, self.row = self.found, index
        values = found.rows.row(index, named=True) if found and found.rows.height else None
        is_pass = values is not None and values["status"] != "error"
        self.table.follow(index)
        for figure in (self.timeline, self.sky):
            figure.show_pass(found, self._clock, index)
        for each in (self.on_limits, self.as_plate):
            each.setEnabled(is_pass)
        self._chosen.title.say(values["satellite"][:30] if values else "No pass")
        self._chosen.subtitle.say(
            f"{self._clock.text(values['start_s'], 'ddd d MMM yyyy')}, from {values['station']}" if values else ""
        )
        self.facts.show_lines(facts_of(values, self._clock) if values and is_pass else [])

    def _show_on_limits(self) -> None:
        assert self.found
        values = self.found.rows.row(self.row, named=True)
        seen = self.found.view(self.row, np.linspace(values["start_s"], values["end_s"], 50))
        at, (azimuth, elevation) = int(seen.phase.argmin()), seen.sun_azimuth_elevation_deg
        k, depression = float(np.clip(seen.k[at], *K_RANGE)), float(np.clip(-elevation[at], 0, 90))
        phases, ball = (values["min_phase_deg"], values["max_phase_deg"]), self.found.bodies[values["body"]].ball
        spot = Spot(values["satellite"], k, float(azimuth[at]), phases, ball, seen.azimuth_elevation_deg)
        self.session.explore(spot, k=k, depression_deg=depression)
        self.session.page_wanted.emit("Limits")

    def _open_as_plate(self) -> None:
        assert self.found
        csv_writer.write(self.found.plate(self.row), text := io.BytesIO())
        kind = "simulated" if self.controls.is_example else "predicted"
        self.session.plate_wanted.emit(
            f"{self.found.rows['satellite'][self.row].replace('/', ' ')} ({kind})", text.getvalue()
        )

    def _copy(self) -> None:
        if self.found and len(rows := self.table.selected_rows()):
            QGuiApplication.clipboard().setText(tab_separated({name: self.found.rows[name] for name in COLUMNS}, rows))
            self.session.told.emit(f"Passes copied: {len(rows):,}.")

    def _paste(self) -> None:
        self.session.orbits_pasted.emit(QGuiApplication.clipboard().text().encode(errors="replace"))

    def export(self) -> Export | None:
        found = self.found
        return Export("passes", lambda _: found.output()) if found else None

    def command_line(self, saved_work: Path | None) -> str:
        paths = [EXAMPLE_ORBITS] if self.controls.is_example else self.session.lists.paths_of(self.session.lists.orbits)
        if not (self.found and paths):
            return ""
        return command_for_passes(search := self.found.search, paths, times_of(search, np.array(search.span_s[:1]))[0])

    def commands(self) -> dict[str, Callable[[], Any]]:
        return {"copy": self._copy, "paste": self._paste}
