"""`phasegui triangulate`."""

from typing import Any

from phasegui.files.source import Progress
from phasegui.reduction.batch import provenance
from phasegui.reduction.report import Report
from phasegui.reduction.result_columns import output_of
from phasegui.reduction.triangulation import points
from phasegui.reduction.triangulation.choices import AdjustmentChoices
from phasegui.work.commands.declaration import Command, Deliver
from phasegui.work.options import declared
from phasegui.work.options.option import Option
from phasegui.work.options.value_types import Number, Switch
from phasegui.work.request import Request

FIT_CLOCKS = Option("fit_clocks", Switch(), "fit an offset to each station's clock; the first station's is held")
CLOCK_SIGMA_S = Option(
    "clock_sigma_s", Number("s", "0.001", greatest=100), "the error of each clock, for the sigmas; default: 0", "S"
)
STATION_SIGMA_M = Option(
    "station_sigma_m", Number("m", "5", greatest=1e5), "that of each given place, on each axis; default: 0", "M"
)
ADJUSTMENT_OPTIONS = (FIT_CLOCKS, CLOCK_SIGMA_S, STATION_SIGMA_M)

_NO_RANGE = "triangulation finds the range itself"
IDLE_OPTIONS: dict[Option[Any], str] = {
    declared.ORBIT: _NO_RANGE,
    declared.RANGE_KM: _NO_RANGE,
    declared.HEIGHT_KM: _NO_RANGE,
    declared.RANGE_UNIT: _NO_RANGE,
    declared.RANGE_SIGMA_KM: _NO_RANGE,
    declared.RADIUS_SIGMA_M: "it belongs to the uncertainty of a corrected direction",
}


def _triangulate(request: Request, deliver: Deliver, progress: Progress) -> Report:
    report = request.new_report("Points triangulated")
    try:
        with request.jobs(progress) as jobs:
            choices = AdjustmentChoices(**request.by_name(*ADJUSTMENT_OPTIONS))
            found = points.triangulate(jobs, report, choices)
            deliver(output_of(points.COLUMNS, [found.rows], provenance(jobs) | found.triangulation.facts))
    finally:
        request.tell(report)
    return report


COMMAND = Command(
    "triangulate",
    "FILE ... [--fit-clocks] [-o OUT] [options]",
    "Find the satellite's centre where the rays of two or more stations meet. It needs no range and no orbit.",
    declared.PLATE_OPTIONS | {"clocks and places": ADJUSTMENT_OPTIONS},
    _triangulate,
    idle_options=IDLE_OPTIONS,
)
