"""`phasegui residuals`."""

from typing import Any

from phasegui.files.source import Progress
from phasegui.reduction.report import Report
from phasegui.reduction.residuals.table import residuals_of
from phasegui.work.commands.declaration import Command, Deliver
from phasegui.work.options import declared
from phasegui.work.options.option import Option
from phasegui.work.options.value_types import Switch
from phasegui.work.request import Request

FIT_CLOCKS = Option("fit_clocks", Switch(), "fit an offset to the times of each station's pass")
_NO_RANGE = "the range comes from the orbit"
_IDLE_OPTIONS: dict[Option[Any], str] = {
    declared.RANGE_KM: _NO_RANGE,
    declared.HEIGHT_KM: _NO_RANGE,
    declared.RANGE_UNIT: _NO_RANGE,
    declared.RANGE_SIGMA_KM: _NO_RANGE,
    declared.RADIUS_SIGMA_M: "it belongs to the uncertainty of a corrected direction",
}


def _residuals(request: Request, deliver: Deliver, progress: Progress) -> Report:
    report = request.new_report("Rows compared")
    with request.jobs(progress) as jobs:
        residuals = residuals_of(jobs, bool(request.get(FIT_CLOCKS)), report)
    deliver(residuals.output)
    report.results = residuals.summary
    request.tell(report)
    return report


COMMAND = Command(
    "residuals",
    "FILE ... --orbit FILE [--fit-clocks] [-o OUT] [options]",
    "Give observed minus computed for each row against an orbit, with and without the phase correction. A summary of "
    "each pass follows, and the scale of the correction that fits best.",
    declared.PLATE_OPTIONS | {"clocks": (FIT_CLOCKS,)},
    _residuals,
    idle_options=_IDLE_OPTIONS,
)
