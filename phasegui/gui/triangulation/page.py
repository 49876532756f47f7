"""The page itself: its choices above, one of its two views, and what the adjustment has to say below."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction, QShowEvent, QUndoStack
from PySide6.QtWidgets import QApplication, QPushButton, QStackedWidget, QWidget

from phasegui.core.findings.finding import Finding
from phasegui.core.findings.triangulation import NEEDED
from phasegui.gui.kit.dialogs import show
from phasegui.gui.kit.field import dim
from phasegui.gui.kit.findings import remedy_buttons
from phasegui.gui.kit.layout import GAP, column, row
from phasegui.gui.kit.notice import Invitation, Notice
from phasegui.gui.kit.voice import Control, capitalised, in_window
from phasegui.gui.kit.widgets import button
from phasegui.gui.state.page import BasePage, Export
from phasegui.gui.state.remedies import plate_controls
from phasegui.gui.state.session import Session
from phasegui.gui.triangulation.controls import ChoiceBar
from phasegui.gui.triangulation.dialogs import LengthsDialog, SharedSphereDialog
from phasegui.gui.triangulation.events_view import EventsView
from phasegui.gui.triangulation.outcome import LatestOutcome, Outcome, plates_with_rows
from phasegui.gui.triangulation.plate_edits import PlateEdits
from phasegui.gui.triangulation.stations_view import StationsView
from phasegui.reduction.result_columns import output_of
from phasegui.reduction.triangulation import located, points
from phasegui.work.command import command, option_arguments
from phasegui.work.commands.locate import FIX, LENGTH
from phasegui.work.commands.triangulate import ADJUSTMENT_OPTIONS
from phasegui.work.options.option import flag
from phasegui.work.triangulation_choice import EXAMPLE_OF_VIEW

_DIM_AFTER_MS = 400
"""A quicker fit replaces the old result without a flicker."""
_NEEDED = f"{capitalised(NEEDED)}."
_NONE_CHOSEN = "No plate takes part. Choose some under Plates, above."
_STOPPED = "The adjustment was stopped, so there is no result for these plates and choices."


class Page(BasePage):
    """It works only while it is in view."""

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__(session, actions)
        self.latest = LatestOutcome(session, self)
        self._edits = PlateEdits(session.open_plates)
        self.bar = ChoiceBar(session, self.latest, self._edits)
        self.controls = self._remedy_controls()
        self.events = EventsView(session.worker, self._edits, self.controls)
        self.stations = StationsView(session, self.latest, self.controls)
        self.remedies: list[QPushButton] = []
        """The buttons that would mend a refusal."""
        self._remedy_row = row()
        remedy_holder = QWidget()
        remedy_holder.setLayout(self._remedy_row)
        self.invitation = Invitation(
            "Bring the rays together",
            _NEEDED,
            remedy_holder,
            button("Open Plates…", actions["open"].trigger),
            button("Try the Example", self._open_example, look="primary"),
        )
        self.again = button("Start Again", self._follow, look="small")
        self.notice = Notice("About This Adjustment", self.again, controls=self.controls)
        self.notice.setContentsMargins(4, 0, 0, 0)
        self._views = QStackedWidget()
        for each in (self.invitation, self.events, self.stations):
            self._views.addWidget(each)
        column(self, self.bar, self._views, self.notice, margin=GAP, spacing=6).setStretch(1, 1)

        self._focus_before_dimming: QWidget | None = None
        self._dim_soon = QTimer(self, singleShot=True, interval=_DIM_AFTER_MS)
        self._dim_soon.timeout.connect(partial(self._dim, True))
        self.latest.changed.connect(self._show)
        for changed in (session.open_plates.changed, session.directions_chosen, session.triangulation_chosen):
            changed.connect(self._follow)

    def _open_example(self) -> None:
        self.shared[EXAMPLE_OF_VIEW[self.session.triangulation.view]].trigger()

    # Remedies

    def _remedy_controls(self) -> dict[str, Control]:
        """Those of the Plates page act on one plate, which need not take part here. Only the lists serve them all."""
        session = self.session
        bar = self.bar
        of_plates = plate_controls(session, self.shared)
        sphere = Control("Sphere box", "Sphere…", self._ask_for_sphere)
        return {
            **{option: of_plates[option] for option in ("stations", "orbit")},
            **dict.fromkeys(("satellite", "radius_m", "model", "specular_fraction"), sphere),
            "directions": Control("list above", "Directions", bar.directions.showPopup, session.choose_directions),
            "fit_clocks": Control("Fit Clocks", "Fit Clocks", partial(session.choose_triangulation, fit_clocks=True)),
            "clock_sigma_s": Control("Clocks ±", "Clocks ±", bar.clock_sigma.setFocus),
            "station_sigma_m": Control("Places ±", "Places ±", bar.station_sigma.setFocus),
            "fix": Control("Hold column", "Hold…", self._go_to_holds),
            "length": Control("Lengths", "Lengths…", self._ask_for_lengths),
        }

    def _ask_for_sphere(self) -> None:
        """For the plates of the chosen event's object, or else for all that take part."""
        outcome = self.latest.whole
        if outcome is None or not outcome.inputs.items:
            return
        event = self.events.shown
        items = event.plates_of_its_object() if event and event.outcome is outcome else outcome.inputs.items
        show(SharedSphereDialog(self, items, self._edits))

    def _ask_for_lengths(self) -> None:
        if (outcome := self.latest.whole) and outcome.sightings:
            show(LengthsDialog(self, self.session, outcome.sightings))

    def _go_to_holds(self) -> None:
        self.stations.stations.setFocus()
        self.session.told.emit("Click a box in the Hold column, or press the space bar, to hold that station.")

    # Showing

    def showEvent(self, _: QShowEvent) -> None:
        self._follow()
        if self.latest.whole is None:  # what changed while the page was out of view may be anything
            self._dim(True)

    def _follow(self) -> None:
        if self.isVisible():
            self.latest.bring_up_to_date()

    def _dim(self, is_stale: bool) -> None:
        """The focus comes back with the result, so that the user can go on with the keys."""
        self._dim_soon.stop()
        focus = QApplication.focusWidget()
        if is_stale and focus and self._views.isAncestorOf(focus):
            self._focus_before_dimming = focus
            self.setFocus()
        dim(is_stale, self.events, self.stations, self.notice.line, *self.notice.buttons)
        if not is_stale and self._focus_before_dimming:
            if focus is self and self._focus_before_dimming in self.findChildren(QWidget):
                self._focus_before_dimming.setFocus()
            self._focus_before_dimming = None

    def _show(self) -> None:
        self.bar.show_choices()
        outcome = self.latest.outcome
        whole = self.latest.whole
        is_stopped = outcome is None and not self.latest.is_working
        self.again.setVisible(is_stopped)
        if outcome and whole:
            self._show_outcome(outcome, whole)
            self._dim(False)
        elif is_stopped:
            self.notice.show_findings([], otherwise=_STOPPED)
            self._dim(True)
            self.notice.line.setEnabled(True)
        elif not self._dim_soon.isActive():
            self._dim_soon.start()

    def _show_outcome(self, outcome: Outcome, whole: Outcome) -> None:
        findings = outcome.findings
        self.notice.show_findings(findings if outcome.triangulation else findings[1:])
        if outcome.points:
            self.events.show_outcome(outcome)
            self._views.setCurrentWidget(self.events)
        elif outcome.located:
            self.stations.show_outcome(outcome, whole)
            self._views.setCurrentWidget(self.stations)
        else:
            self._show_refusal(findings[0] if findings else None)

    def _show_refusal(self, refusal: Finding | None) -> None:
        """There is none if no plate takes part."""
        without_plates = _NONE_CHOSEN if plates_with_rows(self.session) else _NEEDED
        self.invitation.text.say(without_plates if refusal is None else in_window(refusal, self.controls))
        for each in self.remedies:
            each.hide()
            each.deleteLater()
        self.remedies = [] if refusal is None else remedy_buttons(refusal, self.controls)
        if refusal is not None and refusal.given_option == LENGTH.name:
            self.remedies.append(button("Lengths…", self._ask_for_lengths))
        for each in self.remedies:
            each.setProperty("look", "")
            self._remedy_row.addWidget(each)
        self._views.setCurrentWidget(self.invitation)

    # What the menus ask of a page

    def history(self) -> QUndoStack | None:
        return self._edits.history()

    def commands(self) -> dict[str, Callable[[], object]]:
        outcome = self.latest.outcome
        if outcome is None or outcome.triangulation is None:
            return {}
        return {"copy": (self.events.table_in_use if outcome.points else self.stations.stations).copy}

    def export(self) -> Export | None:
        outcome = self.latest.outcome
        if outcome and outcome.points:
            table = partial(output_of, points.COLUMNS, [outcome.points.rows], outcome.facts)
            return Export("triangulated", lambda _: table())
        if outcome and outcome.located:
            table = partial(output_of, located.COLUMNS, [outcome.located.rows], outcome.facts)
            count = outcome.inputs.most_events
            return Export(f"stations-from-{count}-events" if count else "stations", lambda _: table())
        return None

    def command_line(self, saved_work: Path | None) -> str | None:
        """The work file says which plates and images take part. No command uses only the earliest events."""
        outcome = self.latest.outcome
        if outcome is None or outcome.triangulation is None or outcome.inputs.most_events:
            return ""
        if saved_work is None:
            return None
        choices = outcome.choices
        arguments = option_arguments(ADJUSTMENT_OPTIONS, {name: each for name, each in vars(choices).items() if each})
        arguments += [f"{flag(FIX.name)}={name}" for name in choices.fix]
        arguments += [f"{flag(LENGTH.name)}={LENGTH.value_type.as_text(each)}" for each in choices.length]
        return command("locate" if outcome.located else "triangulate", saved_work.absolute(), *arguments)
