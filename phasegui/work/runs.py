"""Carrying a request out. The command line and scripts differ only in where the table goes and who is told."""

import dataclasses
from collections.abc import Callable, Iterator

import polars as pl

from phasegui.core.errors import InputError
from phasegui.files.output import Output
from phasegui.files.source import Progress, no_progress
from phasegui.reduction.batch import Report, corrected_output, provenance
from phasegui.reduction.passes import prediction, table
from phasegui.reduction.passes.search import bodies_of
from phasegui.reduction.result_columns import output_of
from phasegui.reduction.triangulation import points
from phasegui.work.request import Request

_ROWS_HELD_BACK = 300_000
Deliver = Callable[[Output], None]


def _unless_in_vain(chunks: Iterator[pl.DataFrame], report: Report) -> Iterator[pl.DataFrame]:
    """Holds the first rows back: if all of them fail for want of an option, that is said and nothing is written."""
    held = []
    for rows in chunks:
        held.append(rows)
        if report.corrected or report.counts["error"] > _ROWS_HELD_BACK:
            break
    else:
        if report.wants:
            raise InputError("\n".join([*report.remarks, *report.first_errors, *report.wants, "Nothing was written."]))
    yield from held
    yield from chunks


def _new_report(request: Request) -> Report:
    def list_skipped(name: str, lines: pl.DataFrame) -> None:
        for line, text, reason in lines.iter_rows():
            request.say(f"{name}, line {line} skipped ({reason}): {text}")

    return Report(list_skipped=list_skipped) if request.options.get("list_skipped") else Report()


def _tell(request: Request, report: Report) -> None:
    for message in (*report.remarks, *report.first_errors, *report.wants):
        request.say(message)
    if report.skipped and not request.options.get("list_skipped"):
        request.say(
            f"Lines that hold no observation: {report.skipped - report.commented_out:,} (--list-skipped lists them)."
        )


def run_correct(request: Request, deliver: Deliver, progress: Progress = no_progress) -> Report:
    report = _new_report(request)
    with request.jobs(progress) as jobs:
        wanted = request.options.get("triangulate")
        output = corrected_output(
            points.with_triangulated_ranges(jobs, request.against_stars, report) if wanted else jobs, report
        )
        deliver(dataclasses.replace(output, chunks=_unless_in_vain(iter(output.chunks), report)))
    _tell(request, report)
    return report


def run_triangulate(request: Request, deliver: Deliver, progress: Progress = no_progress) -> Report:
    report = _new_report(request)
    report.subject = "Points triangulated"
    try:
        with request.jobs(progress) as jobs:
            rows = points.triangulate(jobs, request.against_stars, report).rows
            directions = {"directions": "stars" if request.against_stars else "geometric"}
            deliver(output_of(points.COLUMNS, [rows], provenance(jobs) | directions))
    finally:
        _tell(request, report)
    return report


def run_passes(request: Request, deliver: Deliver, progress: Progress = no_progress) -> Report:
    search, step_s, report = request.search, request.value("step"), Report("Passes found")
    bodies = bodies_of(search, report)
    chunks = table.passes(search, bodies, report, progress)
    if step_s is None:
        deliver(output_of(table.COLUMNS, chunks, search.provenance))
    else:
        prediction.check_size(search, bodies, step_s)
        marked = search.provenance | {"origin": prediction.PREDICTED}
        deliver(output_of(prediction.COLUMNS, prediction.plate(search, bodies, chunks, step_s, report), marked))
    _tell(request, report)
    return report
