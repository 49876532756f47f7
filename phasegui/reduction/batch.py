"""Correcting whole tables, a chunk at a time."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from phasegui import __version__
from phasegui.columns.layout import Layout
from phasegui.files.output import Column, Output
from phasegui.files.table import Table
from phasegui.files.threads import in_order
from phasegui.reduction.correcting import Corrected, correct_cells
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.report import Report
from phasegui.reduction.result_columns import (
    in_their_order,
    joined_columns,
    our_columns,
    output_rows,
    passed_columns,
    with_those_read_back,
)
from phasegui.reduction.settings import Settings

_HEADERS_NAMED = 3


@dataclass(frozen=True)
class Job:
    """A table, with all that is needed to correct it."""

    table: Table
    layout: Layout
    settings: Settings
    triangulated: pl.DataFrame | None = None
    """For each row of the table, the columns TRIANGULATED_KM, _SIGMA_KM and _DOUBTED of ranges.py."""

    @cached_property
    def orbits(self) -> OrbitIndex:
        return OrbitIndex((*self.settings.orbits, *self.table.orbits))

    @property
    def our_columns(self) -> list[str]:
        ours = our_columns(self.layout, self.settings, bool(self.orbits), self.triangulated is not None)
        return with_those_read_back(ours, self.table.header, self.layout)

    def cells(self, report: Report) -> Iterator[pl.DataFrame]:
        """The chunks that have rows. The other lines go into the report."""
        rows_done = 0
        for chunk in self.table.chunks():
            report.skip(self.table.name, chunk.skipped)
            count = chunk.cells.height
            if count and self.triangulated is not None:
                yield chunk.cells.hstack(self.triangulated.slice(rows_done, count))
            elif count:
                yield chunk.cells
            rows_done += count

    def correct(self, cells: pl.DataFrame) -> Corrected:
        return correct_cells(cells, self.layout, self.settings, self.orbits)


def corrected_chunks(
    job: Job, report: Report, shape: Callable[[pl.DataFrame, pl.DataFrame], pl.DataFrame]
) -> Iterator[pl.DataFrame]:
    """Works on several chunks at once. `shape` makes each chunk's answer from its corrected rows and its cells."""

    def work(cells: pl.DataFrame) -> tuple[Corrected, pl.DataFrame]:
        result = job.correct(cells)
        return result, shape(result.rows, cells)

    for result, rows in in_order(work, job.cells(report)):
        report.add(job.table.name, result.notes, result.lines)
        yield rows


def provenance(jobs: Sequence[Job]) -> dict[str, str]:
    """The program, the inputs and their settings, for the formats that have a place for them."""
    facts = {"program": f"phasegui {__version__}"}
    for number, job in enumerate(jobs, 1):
        suffix = str(number) if len(jobs) > 1 else ""
        facts[f"input{suffix}"] = os.path.basename(job.table.name)
        facts[f"settings{suffix}"] = _in_brief(job.settings)
    return facts


def _in_brief(settings: Settings) -> str:
    given = {name: value for name, value in vars(settings).items() if isinstance(value, str | float | int)}
    if settings.station:
        given["station"] = settings.station.coordinates
    if settings.stations:
        given["stations"] = len(settings.stations)
    if settings.orbits:
        given["orbits"] = len(settings.orbits)
    if settings.wcs:
        given["wcs"] = " ".join(os.path.basename(header.name) for header in settings.wcs[:_HEADERS_NAMED])
    if settings.reference_stars:
        given["reference_stars"] = os.path.basename(settings.reference_stars.name)
    return ", ".join(f"{name}={value}" for name, value in given.items()) or "defaults"


def corrected_output(jobs: Sequence[Job], report: Report) -> Output:
    """One output for all the jobs. The work is done, and `report` filled, as the chunks are taken."""
    ours = joined_columns([job.our_columns for job in jobs])
    passed_by_job = [passed_columns(job.table.header, job.layout, ours) for job in jobs]
    passed_on = {
        name: Column(name, job.table.header.units[index], ours=False)
        for job, passed in zip(jobs, passed_by_job, strict=True)
        for name, index in passed.items()
    }
    columns = in_their_order(ours, list(passed_on.values()))

    def chunks_of(job: Job, passed: dict[str, int]) -> Iterator[pl.DataFrame]:
        def shape(rows: pl.DataFrame, cells: pl.DataFrame) -> pl.DataFrame:
            return output_rows(columns, job.table.name, rows, cells, passed)

        return corrected_chunks(job, report, shape)

    chunks = (rows for job, passed in zip(jobs, passed_by_job, strict=True) for rows in chunks_of(job, passed))
    return Output(columns, chunks, provenance(jobs))
