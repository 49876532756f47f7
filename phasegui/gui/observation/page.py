"""The form, the geometry, the result and figure 7, always together."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtGui import QAction, QGuiApplication, QUndoStack

from phasegui.core.visibility import limits
from phasegui.gui.drawing.disc import DiscView
from phasegui.gui.drawing.limit_curves import LimitCurves
from phasegui.gui.kit.labels import Line
from phasegui.gui.kit.layout import GAP, Card, Split, column, row
from phasegui.gui.kit.widgets import button
from phasegui.gui.observation.form import Form
from phasegui.gui.observation.geometry import EarthView, PhaseView
from phasegui.gui.observation.result import Result
from phasegui.gui.state.edits import paste_rows
from phasegui.gui.state.page import BasePage, Export, export_of
from phasegui.gui.state.session import Session
from phasegui.work.command import command_for_form


class Page(BasePage):
    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__(session, actions)
        self.form = Form(session, actions)
        self.phase, self.earth, self.disc = PhaseView(), EarthView(), DiscView("As the camera sees it")
        self.plot, self.reach = LimitCurves(session), Line(tone="muted")
        geometry = Card("Geometry").holding(views := row(self.phase, self.earth, self.disc), stretched=views)
        geometry.subtitle.say("a camera sees the light on the sphere, and the correction leads to its centre")
        explore = button("Explore", self._explore, "Open these limits on a page of their own.")
        curves = Card("Least phase angle", self.plot.reset, explore).holding(self.plot, self.reach, stretched=self.plot)
        curves.subtitle.say("Schmid’s figure 7")
        self.plot.show_reset_only_when_zoomed()
        middle = Split("observation-middle", {geometry: 256, curves: 396}, across=False)
        self.result = Result(session)
        column(self, Split("observation", {self.form: 312, middle: 692, self.result: 330}), margin=GAP)
        self.setFocusProxy(self.form.fields["time"].widget)
        session.form.changed.connect(self._show)
        self._show()

    def _explore(self) -> None:
        self.session.explore(depression_deg=None, k=None)
        self.session.page_wanted.emit("Limits")

    def _show(self) -> None:
        form = self.session.form
        for view in (self.phase, self.earth, self.disc):
            view.setEnabled(not (form.answer.faults and form.last_good))
            view.show_row(form.last_good.row if form.last_good else None)
        known = form.known
        if not (known.own_k and known.sun_deg):
            self.reach.say("Give a satellite, a station and a time to see the limits under your own Sun.")
        elif known.sun_deg[1] > 0:
            self.reach.say(f"Your Sun is {known.sun_deg[1]:.1f}° above the horizon, so the sky is not dark.")
        else:
            found = limits(known.depression_deg, known.k)
            seen = f"can be seen at γ from {found.min_phase_deg:.1f}° to {found.max_phase_deg:.1f}°"
            self.reach.say(
                f"With your Sun {known.depression_deg:.1f}° down, "
                f"this orbit {'is all in shadow' if math.isnan(found.min_phase_deg) else seen}."
            )

    def _paste(self) -> None:
        if not self.form.take_orbit(QGuiApplication.clipboard().text()):
            paste_rows(self.session)

    def history(self) -> QUndoStack:
        return self.session.form.history

    def export(self) -> Export | None:
        answer = self.session.form.answer
        return None if answer.faults else export_of([replace(answer.plate, name="observation")])

    def command_line(self, saved_work: Path | None) -> str:
        answer = self.session.form.answer
        return "" if answer.faults else command_for_form(answer)

    def commands(self) -> dict[str, Callable[[], Any]]:
        return {"paste": self._paste} | ({} if self.session.form.answer.faults else {"copy_result": self.result.copy})
