"""`phasegui triangulate`."""

from phasegui.files.source import Progress
from phasegui.reduction.batch import provenance
from phasegui.reduction.report import Report
from phasegui.reduction.result_columns import output_of
from phasegui.reduction.triangulation import points
from phasegui.work.commands.declaration import Command, Deliver
from phasegui.work.options import declared
from phasegui.work.request import Request

_NO_RANGE = "triangulation finds the range itself"
IDLE_OPTIONS = {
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
            rows = points.triangulate(jobs, request.against_stars, report).rows
            directions = {"directions": "stars" if request.against_stars else "geometric"}
            deliver(output_of(points.COLUMNS, [rows], provenance(jobs) | directions))
    finally:
        request.tell(report)
    return report


COMMAND = Command(
    "triangulate",
    "FILE ... [-o OUT] [options]",
    "Find the satellite's centre where the rays of two or more stations meet. It needs no range and no orbit.",
    declared.PLATE_OPTIONS,
    _triangulate,
    idle_options=IDLE_OPTIONS,
)
