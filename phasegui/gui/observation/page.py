"""The Observation page: the form, the geometry, the result and Schmid's figure 7, always together."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from PySide6.QtGui import QAction, QGuiApplication, QUndoStack

from phasegui.core.visibility import limits
from phasegui.gui.drawing.disc import DiscView
from phasegui.gui.drawing.limit_curves import LimitCurves
from phasegui.gui.kit.field import dim
from phasegui.gui.kit.labels import Note
from phasegui.gui.kit.layout import GAP, Card, Split, column, row
from phasegui.gui.kit.widgets import button
from phasegui.gui.observation.form import Form
from phasegui.gui.observation.geometry import EarthView, PhaseView
from phasegui.gui.observation.remedies import form_controls
from phasegui.gui.observation.result import Result
from phasegui.gui.state.edits import paste_rows
from phasegui.gui.state.page import BasePage, Export, export_of
from phasegui.gui.state.session import Session
from phasegui.work.command import command_for_form
from phasegui.work.form.known import Known


def _limits_in_words(known: Known) -> str:
    """At which phase angles the form's satellite can be seen under the form's Sun."""
    if not (known.own_k and known.sun_deg):
        return "Give a satellite, a station and a time to see your own limits."
    if known.sun_deg.elevation_deg > 0:
        return f"Your Sun is {known.sun_deg.elevation_deg:.1f}° above the horizon, so the sky is not dark."
    opening = f"With your Sun {known.depression_deg:.1f}° down, this orbit"
    found = limits(known.depression_deg, known.k)
    if math.isnan(found.min_phase_deg):
        return f"{opening} is all in shadow."
    return f"{opening} can be seen at γ from {found.min_phase_deg:.1f}° to {found.max_phase_deg:.1f}°."


class Page(BasePage):
    """One observation that the user types, with all that follows from it."""

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__(session, actions)
        self.form = Form(session, actions)

        self.phase = PhaseView()
        self.earth = EarthView()
        self.disc = DiscView("As the camera sees it")
        views = row(self.phase, self.earth, self.disc)
        geometry = Card("Geometry").holding(views, stretched=views)
        geometry.subtitle.say("from the light to the centre")

        self.plot = LimitCurves(session)
        self.plot.show_reset_only_when_zoomed()
        self.reach = Note()
        explore = button("Explore", self._explore, "Open these limits on a page of their own.")
        curves = Card("Least phase angle", self.plot.reset, explore).holding(self.plot, self.reach, stretched=self.plot)
        curves.subtitle.say("Schmid, fig. 7")

        self.result = Result(session, form_controls(self.form, session.form, actions))
        middle = Split("observation-middle", {geometry: 256, curves: 396}, across=False)
        column(self, Split("observation", {self.form: 312, middle: 692, self.result: 330}), margin=GAP)
        self.setFocusProxy(self.form.fields["time"].widget)
        session.form.changed.connect(self._show)
        self._show()

    def _explore(self) -> None:
        self.session.explore(depression_deg=None, k=None)
        self.session.page_wanted.emit("Limits")

    def _show(self) -> None:
        form = self.session.form
        good = form.last_good
        views = (self.phase, self.earth, self.disc)
        dim(bool(form.answer.faults and good), *views)
        for view in views:
            view.show_row(good.row if good else None)
        self.reach.say(_limits_in_words(form.known))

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

    def commands(self) -> dict[str, Callable[[], object]]:
        if self.session.form.answer.faults:
            return {"paste": self._paste}
        return {"paste": self._paste, "copy_result": self.result.copy}
