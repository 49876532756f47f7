"""Correcting whole tables, a chunk at a time."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from phasegui import __version__
from phasegui.columns.layout import Layout
from phasegui.core.vectors import Floats
from phasegui.files.output import Column, Output
from phasegui.files.table import Table
from phasegui.files.threads import in_order
from phasegui.reduction.correcting import Corrected, correct_cells
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.ranges import TRIANGULATED_KM
from phasegui.reduction.report import Report
from phasegui.reduction.result_columns import joined_columns, our_column, our_columns, output_rows, passed_columns
from phasegui.reduction.settings import Settings


@dataclass(frozen=True)
class Job:
    table: Table
    layout: Layout
    settings: Settings
    triangulated_km: Floats | None = None
    """For each row of the table."""

    @cached_property
    def orbits(self) -> OrbitIndex:
        return OrbitIndex((*self.settings.orbits, *self.table.orbits))

    @property
    def our_columns(self) -> list[str]:
        return our_columns(self.layout, self.settings, bool(self.orbits))

    def cells(self, report: Report) -> Iterator[pl.DataFrame]:
        """The chunks that have rows. The other lines go into the report."""
        done = 0
        for chunk in self.table.chunks():
            report.skip(self.table.name, chunk.skipped)
            if count := chunk.cells.height:
                ranges = (
                    []
                    if self.triangulated_km is None
                    else [pl.Series(TRIANGULATED_KM, self.triangulated_km[done : done + count])]
                )
                yield chunk.cells.hstack(ranges)
                done += count

    def correct(self, cells: pl.DataFrame) -> Corrected:
        return correct_cells(cells, self.layout, self.settings, self.orbits)


def corrected_chunks(
    job: Job, report: Report, shape: Callable[[pl.DataFrame, pl.DataFrame], pl.DataFrame]
) -> Iterator[pl.DataFrame]:
    """`shape` makes each chunk's answer from its corrected rows and its cells."""

    def work(cells: pl.DataFrame) -> tuple[Corrected, pl.DataFrame]:
        result = job.correct(cells)
        return result, shape(result.rows, cells)

    for result, rows in in_order(work, job.cells(report)):
        report.add(job.table.name, result.notes, result.lines)
        yield rows


def provenance(jobs: Sequence[Job]) -> dict[str, str]:
    facts = {"program": f"phasegui {__version__}"}
    for number, job in enumerate(jobs, 1):
        settings = job.settings
        plain = {name: value for name, value in vars(settings).items() if isinstance(value, str | float)}
        plain |= {"station": settings.station.coordinates} if settings.station else {}
        plain |= {name: len(getattr(settings, name)) for name in ("stations", "orbits") if getattr(settings, name)}
        suffix = str(number) if len(jobs) > 1 else ""
        facts[f"input{suffix}"] = os.path.basename(job.table.name)
        facts[f"settings{suffix}"] = ", ".join(f"{name}={value}" for name, value in plain.items()) or "defaults"
    return facts


def corrected_output(jobs: Sequence[Job], report: Report) -> Output:
    """One output for all the jobs. The work is done, and `report` filled, as the chunks are taken."""
    ours = joined_columns([job.our_columns for job in jobs])
    passed = [passed_columns(job.table.header, job.layout, ours) for job in jobs]
    units = {
        name: job.table.header.units[i] for job, each in zip(jobs, passed, strict=True) for name, i in each.items()
    }
    columns = [*map(our_column, ours), *(Column(name, unit, ours=False) for name, unit in units.items())]

    def chunks_of(job: Job, others: dict[str, int]) -> Iterator[pl.DataFrame]:
        return corrected_chunks(
            job, report, lambda rows, cells: output_rows(columns, job.table.name, rows, cells, others)
        )

    chunks = (rows for job, others in zip(jobs, passed, strict=True) for rows in chunks_of(job, others))
    return Output(columns, chunks, provenance(jobs))
