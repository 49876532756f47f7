"""The card of the chosen pass: its way across the sky, its figures, its findings, and where it leads."""

import io
from collections.abc import Sequence

import numpy as np
from PySide6.QtWidgets import QWidget

from phasegui.core.findings.finding import Finding
from phasegui.files.text_table import writer as csv_writer
from phasegui.gui.kit.findings import FindingList
from phasegui.gui.kit.labels import Note
from phasegui.gui.kit.layout import Card, Scrolling, column, row
from phasegui.gui.kit.text_grid import TextGrid
from phasegui.gui.kit.voice import Controls
from phasegui.gui.kit.widgets import button
from phasegui.gui.passes.sky_track import SkyTrack
from phasegui.gui.passes.wording import date_text, facts_of
from phasegui.gui.state.session import Session, Spot
from phasegui.work.pass_list import PassList, example_orbits
from phasegui.work.workspace import K_RANGE

_LONGEST_TITLE = 28
_LEAST_SKY_HEIGHT = 150
_TRACK_POINTS = 50


class ChosenPass(Card):
    """It shows one row of the list."""

    def __init__(self, session: Session, controls: Controls) -> None:
        super().__init__("No pass")
        self._session = session
        self._found: PassList | None = None
        self._row = 0
        self.when = Note(tone="muted")
        self.sky = SkyTrack()
        self.sky.setMinimumHeight(_LEAST_SKY_HEIGHT)
        self.facts = TextGrid()
        self.findings = FindingList(controls)
        self.on_limits = button("On the Limits", self._show_on_limits, "This pass's place on the limit curves.")
        self.as_plate = button("Open as Plate", self._open_as_plate, "The images that a camera would take of it.")
        body = QWidget()
        column(body, self.when, self.findings, self.sky, self.facts).setStretchFactor(self.sky, 1)
        scrolling = Scrolling(body)
        self.holding(scrolling, row(self.on_limits, self.as_plate), stretched=scrolling)

    def show_row(self, found: PassList | None, row: int, findings: Sequence[Finding]) -> None:
        self._found = found
        self._row = row
        chosen = found.pass_at(row) if found else None
        self.sky.show_pass(found, chosen)
        self.findings.show_findings(findings)
        self.facts.show_lines(facts_of(chosen, found.search.local_time) if found and chosen else [])
        for each in (self.on_limits, self.as_plate):
            each.setEnabled(chosen is not None)
        if not (found and found.rows.height):
            self.title.say("No pass")
            self.when.say("")
            return
        values = found.rows.row(row, named=True)
        start = found.search.local_time.at(values["start_s"])
        self.title.say(values["satellite"][:_LONGEST_TITLE])
        self.when.say(f"{date_text(start)} {start:%Y (%Z)}\nfrom {values['station']}")

    def _show_on_limits(self) -> None:
        """With the Sun and the height that the pass has at its least phase angle."""
        if not (self._found and (chosen := self._found.pass_at(self._row))):
            return
        seen = self._found.appearance(chosen, np.linspace(chosen.start.seconds, chosen.end.seconds, _TRACK_POINTS))
        least = np.nanargmin(seen.phase_rad)
        sun_azimuth_deg, sun_elevation_deg = seen.sun_azimuth_elevation_deg
        k = float(np.clip(seen.k[least], *K_RANGE))
        phases_deg = (chosen.min_phase_deg, chosen.max_phase_deg)
        body = chosen.body
        spot = Spot(body.name, k, float(sun_azimuth_deg[least]), phases_deg, body.sphere, seen.azimuth_elevation_deg)
        self._session.explore(spot, k=k, depression_deg=float(np.clip(-sun_elevation_deg[least], 0, 90)))
        self._session.page_wanted.emit("Limits")

    def _open_as_plate(self) -> None:
        if not (self._found and (chosen := self._found.pass_at(self._row))):
            return
        text = io.BytesIO()
        csv_writer.write(self._found.plate(self._row), text)
        origin = "simulated" if self._found.search.settings.orbits is example_orbits() else "predicted"
        self._session.plate_wanted.emit(f"{chosen.body.name.replace('/', ' ')} ({origin})", text.getvalue())
