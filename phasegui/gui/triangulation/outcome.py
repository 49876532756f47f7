"""What the page asks of the adjustment, and what it gets back. The work is done in the background."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np
from PySide6.QtCore import QObject, Signal

from phasegui.core.errors import InputError
from phasegui.core.findings import triangulation as found
from phasegui.core.findings.finding import Finding, Severity
from phasegui.core.triangulation.events import NO_EVENT
from phasegui.files.source import Progress
from phasegui.gui.state.open_plates import OpenPlate
from phasegui.gui.state.session import Session
from phasegui.reduction.batch import provenance
from phasegui.reduction.report import Report
from phasegui.reduction.triangulation.choices import AdjustmentChoices
from phasegui.reduction.triangulation.located import Located, datum_messages, located_of
from phasegui.reduction.triangulation.messages import messages_of
from phasegui.reduction.triangulation.points import Points, points_of
from phasegui.reduction.triangulation.sightings import Sightings, read_sightings
from phasegui.reduction.triangulation.triangulation import Triangulation, adjusted
from phasegui.work.plate import Plate
from phasegui.work.triangulation_choice import TriangulationChoice


@dataclass(frozen=True)
class Inputs:
    """All that an outcome depends on."""

    items: tuple[OpenPlate, ...]
    """The open plates that take part."""
    plates: tuple[Plate, ...]
    """The version that each of them had."""
    directions: str
    choice: TriangulationChoice
    most_events: int | None = None
    """The stations are located from only the earliest so many."""

    @property
    def locates(self) -> bool:
        return self.choice.view == "stations"

    @property
    def with_all_events(self) -> "Inputs":
        return replace(self, most_events=None)


@dataclass(frozen=True, eq=False)
class Outcome:
    """The points or the located stations, or else the reasons why there are none."""

    inputs: Inputs
    findings: list[Finding]
    sightings: Sightings | None = None
    """None if no row gives a ray."""
    choices: AdjustmentChoices = field(default_factory=AdjustmentChoices)
    """Those that were used."""
    points: Points | None = None
    located: Located | None = None
    facts: dict[str, str] = field(default_factory=dict)
    """For the header of an exported table."""

    @property
    def triangulation(self) -> Triangulation | None:
        table = self.points or self.located
        return table.triangulation if table else None

    @cached_property
    def rows_in_events(self) -> dict[OpenPlate, int]:
        """For each plate that takes part, how many of its rows have a partner at another station."""
        counts = np.zeros(len(self.inputs.items), dtype=np.int64)
        if result := self.triangulation:
            images = np.flatnonzero(result.adjustment.events.of_image != NO_EVENT)
            counts = np.bincount(result.sightings.plate_of(images), minlength=len(counts))
        return dict(zip(self.inputs.items, counts.tolist(), strict=True))


def _choices(inputs: Inputs, stations: list[str]) -> AdjustmentChoices:
    """A held station or a length outlasts its plates, and plays no part while they are closed."""
    choice = inputs.choice
    return AdjustmentChoices(
        fit_clocks=choice.fit_clocks,
        clock_sigma_s=choice.clock_sigma_s,
        station_sigma_m=choice.station_sigma_m,
        fix=tuple(name for name in choice.fix if name in stations),
        length=tuple(each for each in choice.length if each.first in stations and each.second in stations),
        most_events=inputs.most_events,
    )


def _findings(result: Triangulation, report: Report) -> list[Finding]:
    """What was lost or found comes before what is always said, since the page has room for only the first."""
    of_fit = [*(datum_messages(result) if result.plan.fits_places else ()), *messages_of(result)]
    terms = [each for each in of_fit if each.kind is found.TERMS_APPLIED]
    rows_lost = [each for each in report.remarks if each.kind in (found.ROWS_UNREAD, found.ROWS_UNPLACED)]
    # A row with no radius is refused elsewhere. Here it is used, and a note says that phase was not applied.
    remarks = [each for each in report.remarks if not _wants_radius(each)]
    first = [*report.first_errors, *rows_lost, *(each for each in of_fit if each not in terms)]
    return list(dict.fromkeys([*first, *terms, *remarks]))


def _wants_radius(finding: Finding) -> bool:
    return finding.severity is Severity.ERROR and any(each.option == "radius_m" for each in finding.remedies)


def outcome_of(inputs: Inputs, progress: Progress) -> Outcome:
    """By the steps that `phasegui triangulate` and `phasegui locate` take."""
    plates = inputs.plates
    if inputs.directions == "geometric":
        plates = tuple(plate.with_settings(directions="geometric") for plate in plates)
    jobs = [plate.job(progress) for plate in plates]
    report = Report()
    sightings = None
    try:
        sightings = read_sightings(jobs, report)
        choices = _choices(inputs, sightings.stations)
        result = adjusted(sightings, choices, inputs.locates, progress)
    except InputError as error:
        return Outcome(inputs, [*error.findings, *report.first_errors, *report.remarks], sightings)

    return Outcome(
        inputs,
        _findings(result, report),
        sightings,
        choices,
        points=None if inputs.locates else points_of(result),
        located=located_of(result) if inputs.locates else None,
        facts=provenance(jobs) | result.facts,
    )


def plates_with_rows(session: Session) -> list[OpenPlate]:
    """The open plates that could take part."""
    return [item for item in session.open_plates.items if item.plate.cells.height]


class LatestOutcome(QObject):
    """Keeps an outcome for each view, and works it out again when its inputs have changed."""

    changed = Signal()
    """An outcome has come, or the work on one has begun or was stopped."""

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._by_view: dict[str, Outcome] = {}
        """Each is made from all the events."""
        self._of_earliest_events: Outcome | None = None
        self._asked: Inputs | None = None
        """Those that the worker has in hand."""

    @property
    def _inputs(self) -> Inputs:
        """The present ones, with all the events."""
        session = self._session
        items = tuple(item for item in plates_with_rows(session) if item.plate.settings.participation.takes_part)
        choice = session.triangulation
        if choice.view == "events":
            choice = replace(choice, fix=(), length=())
        return Inputs(items, tuple(item.plate for item in items), session.directions, choice)

    @property
    def whole(self) -> Outcome | None:
        """That of all the events for the view on show, or None while it is out of date."""
        outcome = self._by_view.get(self._session.triangulation.view)
        return outcome if outcome and outcome.inputs == self._inputs else None

    @property
    def outcome(self) -> Outcome | None:
        """The same, unless the user has asked for fewer events."""
        partial_outcome = self._of_earliest_events
        if partial_outcome and self.whole and partial_outcome.inputs.with_all_events == self._inputs:
            return partial_outcome
        return self.whole

    @property
    def is_working(self) -> bool:
        return self._asked is not None

    def bring_up_to_date(self) -> None:
        inputs = self._inputs
        if self.whole is None and not inputs.plates:
            self._by_view = {inputs.choice.view: Outcome(inputs, [])}
        if self.whole is None:
            self._of_earliest_events = None
            self._ask(inputs, self._keep_whole)
        elif self._asked and self._asked.with_all_events != inputs:
            self._cancel()
        self.changed.emit()

    def use_earliest_events(self, count: int | None) -> None:
        """None is all of them."""
        if self.whole is None:
            return
        if count is None:
            self._cancel()
            self._of_earliest_events = None
        else:
            self._ask(replace(self._inputs, most_events=count), self._keep_partial)
        self.changed.emit()

    def _keep_whole(self, outcome: Outcome) -> None:
        self._by_view[outcome.inputs.choice.view] = outcome

    def _keep_partial(self, outcome: Outcome) -> None:
        self._of_earliest_events = outcome

    def _cancel(self) -> None:
        self._asked = None
        self._session.worker.cancel(self)

    def _ask(self, inputs: Inputs, keep: Callable[[Outcome], None]) -> None:
        if inputs == self._asked:
            return

        def end() -> None:
            if self._asked is inputs:  # and not some that have taken their place
                self._asked = None
                self.changed.emit()

        def done(outcome: Outcome) -> None:
            keep(outcome)
            end()

        self._asked = inputs
        title = "Locating" if inputs.locates else "Triangulating"
        self._session.worker.run(title, partial(outcome_of, inputs), done, key=self, otherwise=end)
