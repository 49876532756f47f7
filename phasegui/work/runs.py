"""Carrying a request out. The command line and scripts differ only in where the table goes and who is told."""

import dataclasses
from collections.abc import Callable, Iterator

import polars as pl

from phasegui.core.errors import InputError
from phasegui.files.output import Output
from phasegui.files.source import Progress, no_progress
from phasegui.reduction.batch import Report, corrected_output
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
        output = corrected_output(jobs, report)
        deliver(dataclasses.replace(output, chunks=_unless_in_vain(iter(output.chunks), report)))
    _tell(request, report)
    return report
