"""`phasegui correct`."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.findings.options import NOTHING_WRITTEN
from phasegui.files.source import Progress
from phasegui.reduction.batch import corrected_output
from phasegui.reduction.report import Report
from phasegui.reduction.triangulation.plate_ranges import with_triangulated_ranges
from phasegui.work.commands.declaration import Command, Deliver
from phasegui.work.options.declared import PLATE_OPTIONS
from phasegui.work.options.option import Option
from phasegui.work.options.value_types import Switch
from phasegui.work.request import Request

TRIANGULATE = Option("triangulate", Switch(), "find the range from the rows of other stations at the same time")
_ROWS_HELD_BACK = 300_000
"""After so many failed rows we write them anyway, so that memory stays bounded."""


def _correct(request: Request, deliver: Deliver, progress: Progress) -> Report:
    report = request.new_report("Rows corrected")
    with request.jobs(progress) as jobs:
        if request.get(TRIANGULATE):
            jobs = with_triangulated_ranges(jobs, report)
        output = corrected_output(jobs, report)
        deliver(replace(output, chunks=_unless_in_vain(iter(output.chunks), report)))
    request.tell(report)
    return report


def _unless_in_vain(chunks: Iterator[pl.DataFrame], report: Report) -> Iterator[pl.DataFrame]:
    """Holds the first rows back: if all of them fail for want of an option, that is said and nothing is written."""
    held = []
    for rows in chunks:
        held.append(rows)
        if report.corrected or report.counts["error"] > _ROWS_HELD_BACK:
            break
    else:
        if report.wants:
            raise InputError(*report.wants, *report.remarks, *report.first_errors, NOTHING_WRITTEN())
    yield from held
    yield from chunks


COMMAND = Command(
    "correct",
    "FILE ... [-o OUT] [options]",
    "Move each observed direction to the centre of the sphere. An option wins over the file, and the file over the "
    "catalogue.",
    PLATE_OPTIONS | {"plates of several stations": (TRIANGULATE,)},
    _correct,
    endings=".csv .xlsx .ecsv .fits .vot or .tdm",
)
