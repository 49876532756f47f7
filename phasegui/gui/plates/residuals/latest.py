"""The residuals of the plate on show, worked out only while someone looks at them."""

from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding
from phasegui.files.source import Progress
from phasegui.gui.state.session import Session
from phasegui.reduction.report import Report
from phasegui.reduction.residuals.table import Residuals, residuals_of
from phasegui.work.plate import Plate


class Inputs(NamedTuple):
    """All that the residuals depend on."""

    overview_serial: int
    directions: str
    """What the Triangulation page says of them. A plate's own setting wins."""
    with_clocks: bool


@dataclass(frozen=True, eq=False)
class Outcome:
    """One plate's residuals, or the reasons why it has none."""

    plate: Plate
    inputs: Inputs
    residuals: Residuals | None
    findings: list[Finding]
    """The doubts and refusals of its rows."""
    serial: int = field(default_factory=count().__next__)


def _outcome(plate: Plate, inputs: Inputs, progress: Progress) -> Outcome:
    if inputs.directions == "geometric" and not plate.settings.directions:
        plate = plate.with_settings(directions=inputs.directions)
    report = Report()
    try:
        residuals = residuals_of([plate.job(progress)], inputs.with_clocks, report)
    except InputError as error:
        return Outcome(plate, inputs, None, list(error.findings))
    return Outcome(plate, inputs, residuals, [*report.wants, *report.first_errors[:1], *report.row_doubts])


class LatestResiduals(QObject):
    """Keeps the outcome for the plate on show."""

    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._outcome: Outcome | None = None

    @property
    def _inputs(self) -> Inputs | None:
        shown = self._session.open_plates.shown
        if shown is None or not shown.rows.height:
            return None
        return Inputs(shown.serial, self._session.directions, self._session.residuals_fit_clocks)

    @property
    def outcome(self) -> Outcome | None:
        """None while it is out of date, so that no figure of another plate or of an earlier edit is ever shown."""
        return self._outcome if self._outcome and self._outcome.inputs == self._inputs else None

    @property
    def residuals(self) -> Residuals | None:
        return self.outcome.residuals if self.outcome else None

    @property
    def is_working(self) -> bool:
        return any(task.key is self for task in self._session.worker.tasks)

    def bring_up_to_date(self) -> None:
        inputs = self._inputs
        shown = self._session.open_plates.shown
        if inputs and shown and not self.outcome:
            self._outcome = None
            plate = shown.plate
            self._session.worker.run("Comparing", lambda progress: _outcome(plate, inputs, progress), self._keep, self)
        self.changed.emit()

    def _keep(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self.changed.emit()
