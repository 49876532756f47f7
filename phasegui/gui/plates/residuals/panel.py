"""The plot of the residuals, with its controls and what it adds up to."""

from functools import partial

import numpy as np
from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from phasegui.core.findings.finding import Finding
from phasegui.core.findings.triangulation import NO_PHASE
from phasegui.gui.kit.dialogs import show
from phasegui.gui.kit.labels import SMALL, Line, describe
from phasegui.gui.kit.layout import column, row
from phasegui.gui.kit.voice import MARKS, Control, Controls, capitalised, in_window, tone_of, worst_first
from phasegui.gui.kit.widgets import Choice, button
from phasegui.gui.plates.residuals.latest import LatestResiduals, Outcome
from phasegui.gui.plates.residuals.plot import AGAINST, PARTS, ResidualsPlot
from phasegui.gui.plates.residuals.summary_dialog import SummaryDialog
from phasegui.gui.state.edits import change_settings
from phasegui.gui.state.page import BasePage
from phasegui.gui.state.remedies import plate_controls
from phasegui.gui.state.session import Session
from phasegui.reduction.residuals.summary import clock_decimals
from phasegui.reduction.residuals.table import Residuals
from phasegui.work.overview import Overview


def has_orbit(shown: Overview) -> bool:
    """Whether the plate has rows, and orbits to compare them with."""
    return bool(shown.job.orbits) and shown.rows.height > 0


def has_precise_orbit(shown: Overview) -> bool:
    """Whether the range of any row comes from a CPF or SP3 file."""
    return has_orbit(shown) and bool((shown.rows["range_source"] == "precise").any())


class ResidualsPanel(QWidget):
    """It works only while it is in view."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._has_chosen_axes = False
        self.latest = LatestResiduals(session, self)
        self.plot = ResidualsPlot(self.latest, session.open_plates)
        self.part = Choice(PARTS, "Part of the residual", "Phase moves the light sunward, and a clock along the track.")
        self.against = Choice(AGAINST, "Horizontal axis", width=9)
        self.fit_clocks = QCheckBox("Fit Clocks")
        describe(self.fit_clocks, "Fit Clocks", "Fit an offset to the times of each station's pass.")
        self.figures = Line(scale=SMALL)
        self.verdict = Line(tone="muted", scale=SMALL)
        self.summary = button("Summary…", self._show_summary, "Each pass, each model, and every doubt.", "link")
        last_line = row(self.verdict, self.summary)
        last_line.setStretch(0, 1)
        layout = column(
            self, self.plot, row(self.part, self.against, self.fit_clocks), self.figures, last_line, spacing=2
        )
        layout.setStretch(0, 1)

        for choice in (self.part, self.against):
            choice.activated.connect(self._choose_axes)
        self.fit_clocks.toggled.connect(self._choose_clocks)
        self.latest.changed.connect(self._show_outcome)
        session.open_plates.corrected.connect(self._follow_plate)
        session.directions_chosen.connect(self._follow_plate)
        session.worker.changed.connect(self.plot.redraw)  # it says whether the work goes on

    @property
    def controls(self) -> Controls:
        """For the remedies: those of the page that this lies on, and its own."""
        page = self.parentWidget()
        while page and not isinstance(page, BasePage):
            page = page.parentWidget()
        controls = plate_controls(self._session, page.shared if isinstance(page, BasePage) else {})
        controls["fit_clocks"] = Control("Residuals plot", "Fit Clocks", partial(self.fit_clocks.setChecked, True))
        controls["directions"] = Control("", "", lambda: None, self._set_directions)
        return controls

    def showEvent(self, _: QShowEvent) -> None:
        self._follow_plate()

    def _follow_plate(self) -> None:
        with QSignalBlocker(self.fit_clocks):
            self.fit_clocks.setChecked(self._session.residuals_fit_clocks)
        if self.isVisible():
            self.latest.bring_up_to_date()

    def _choose_clocks(self, with_clocks: bool) -> None:
        self._session.residuals_fit_clocks = with_clocks
        self._follow_plate()

    def _choose_axes(self) -> None:
        self._has_chosen_axes = True
        self._show_outcome()

    def _set_directions(self, kind: str) -> None:
        change_settings(self._session, "Remedy", directions=kind)

    def _show_outcome(self) -> None:
        outcome = self.latest.outcome
        residuals = self.latest.residuals
        if residuals and not self._has_chosen_axes:
            shows_phase = bool(residuals.phase_test.scales) and not _doubts(outcome)
            self.part.set_value("sunward" if shows_phase else "along")
            self.against.set_value("phase_angle_deg" if shows_phase else "mjd")
        self.plot.part = self.part.value()
        self.plot.against = self.against.value()
        self.plot.redraw()
        self.summary.setEnabled(outcome is not None)
        self.figures.say(_figures(residuals) if residuals else "")
        self._show_verdict(_doubts(outcome), residuals)

    def _show_verdict(self, doubts: list[Finding], residuals: Residuals | None) -> None:
        """The worst doubt, or else whether the data show the effect of phase."""
        if doubts:
            words = f"{MARKS.get(doubts[0].severity, '')} {capitalised(doubts[0].label)}"
            self.verdict.say(words, tone_of(doubts[0]), more=in_window(doubts[0], self.controls))
        elif residuals:
            verdict = residuals.phase_test.verdict
            scale = ": scale {scale:z.3f} ± {sigma:.3f}".format_map(verdict.values) if "scale" in verdict.values else ""
            self.verdict.say(capitalised(verdict.label) + scale, "muted", more=in_window(verdict, self.controls))
        else:
            self.verdict.say("")

    def _show_summary(self) -> None:
        if outcome := self.latest.outcome:
            show(SummaryDialog(self, self._session, outcome, self.controls))


def _doubts(outcome: Outcome | None) -> list[Finding]:
    """Worst first. The plot's legend and the verdict already say if phase was not applied."""
    return worst_first([each for each in outcome.findings if each.kind is not NO_PHASE]) if outcome else []


def _figures(residuals: Residuals) -> str:
    """The rms of all the passes together, and the span of their clocks."""
    passes = residuals.passes
    squares = passes.select("rms_arcsec", "rms_uncorrected_arcsec").to_numpy() ** 2
    corrected, uncorrected = np.sqrt(np.average(squares, axis=0, weights=passes["images"].to_numpy()))
    decimals = 3 if corrected < 1 else 2 if corrected < 100 else 0
    words = f"rms {corrected:,.{decimals}f}″"
    clocks = passes.drop_nans("clock_offset_s")
    if uncorrected != corrected:
        on_clock = ", on the same clock" if clocks.height else ""
        words += f" ({uncorrected:,.{decimals}f}″ without{on_clock})"
    if clocks.height:
        decimals = min(clock_decimals(clocks["clock_sigma_s"].to_numpy().max()), 4)
        ends = np.sort(clocks["clock_offset_s"].to_numpy())[[0, -1]]
        words += " · clock " + " to ".join(dict.fromkeys(f"{each:+z.{decimals}f}" for each in ends)) + " s"
    return words
