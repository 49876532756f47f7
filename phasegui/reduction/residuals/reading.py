"""Reading the plates, and finding the orbit of each row."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.core.ephemeris import Ephemeris, Orbit
from phasegui.core.findings import residuals as found
from phasegui.core.findings.finding import Finding, Severity
from phasegui.core.findings.rows import PREDICTED
from phasegui.core.vectors import Ints, Mask
from phasegui.files.threads import in_order
from phasegui.reduction.batch import Job
from phasegui.reduction.report import Report
from phasegui.reduction.residuals.causes import object_that_fits
from phasegui.reduction.stations import PLACE
from phasegui.reduction.triangulation.plate_rows import MeasuredChunk, read_chunk
from phasegui.text.words import words_at


class Part(NamedTuple):
    """One chunk of one plate."""

    name: str
    chunk: MeasuredChunk
    span: slice
    """Its place among the rows of all the plates."""


@dataclass(frozen=True)
class PlateRows:
    """The rows of all the plates, one after another."""

    parts: list[Part]
    rows: pl.DataFrame
    """As a `MeasuredChunk` has them, and with `row`, `satellite` and `ephemeris`, which is -1 if the row failed."""
    ephemerides: list[Ephemeris]
    """One for each object that has an orbit, whether or not any row is of it."""

    def note(self, rows: Ints, finding: Finding) -> None:
        """Gives rows a finding. A refusal leaves them without a result."""
        have_it = np.zeros(self.rows.height, dtype=bool)
        have_it[rows] = True
        for part in self.parts:
            if finding.severity is Severity.ERROR:
                part.chunk.notes.fail(have_it[part.span], "range", finding)
            else:
                part.chunk.notes.warn(have_it[part.span], finding)

    @property
    def failed(self) -> Mask:
        return np.concatenate([part.chunk.notes.failed for part in self.parts])

    @property
    def doubted_or_predicted(self) -> Mask:
        notes = [part.chunk.notes for part in self.parts]
        return np.concatenate([each.doubted | each.rows_with(PREDICTED) for each in notes])


def read_plates(jobs: Sequence[Job], report: Report) -> PlateRows:
    """A row that lacks a station or an orbit fails, with the remedy."""
    number_of = {orbits: number for number, orbits in enumerate(_objects(jobs))}
    ephemerides = [Ephemeris(orbits) for orbits in number_of]
    parts = []
    tables = []
    done = 0
    for job in jobs:
        for chunk in in_order(partial(read_chunk, job), job.cells(report)):
            count = chunk.rows.height
            orbits = [tuple(job.orbits.of(target)) for target in chunk.targets]
            labels = [
                each.label or (own[0].label if own else "") for each, own in zip(chunk.targets, orbits, strict=True)
            ]
            target = chunk.rows["target"].to_numpy()
            ephemeris = np.array([number_of.get(own, -1) for own in orbits])[target]
            rows = chunk.rows.with_columns(row=np.arange(done, done + count), satellite=words_at(labels, target))
            rows = rows.with_columns(utc_s=np.where(_has_no_time(chunk), np.nan, rows["utc_s"].to_numpy()))
            _refuse_what_lacks(job, chunk, rows, ephemeris < 0, ephemerides)
            tables.append(rows.with_columns(ephemeris=np.where(chunk.notes.failed, -1, ephemeris)))
            parts.append(Part(job.table.name, chunk, slice(done, done + count)))
            done += count
    return PlateRows(parts, pl.concat(tables) if tables else pl.DataFrame(), ephemerides)


def _objects(jobs: Sequence[Job]) -> list[tuple[Orbit, ...]]:
    return list(dict.fromkeys(tuple(orbits) for job in jobs for orbits in job.orbits.objects))


def _has_no_time(chunk: MeasuredChunk) -> Mask:
    """Such rows hold a placeholder, which must not be shown."""
    roles = ("", "time", "date", "zone", "time_scale")
    failures = [each.rows for each in chunk.notes.failures if each.role in roles]
    return np.any([np.zeros(chunk.rows.height, dtype=bool), *failures], axis=0)


def _refuse_what_lacks(
    job: Job, chunk: MeasuredChunk, rows: pl.DataFrame, has_no_orbit: Mask, ephemerides: list[Ephemeris]
) -> None:
    notes = chunk.notes
    is_read = ~notes.failed
    has_place = ~np.isnan(rows[PLACE[0]].to_numpy())
    notes.want(is_read & ~has_place, "station", found.RESIDUALS_NEED_STATION)
    lacking = is_read & has_no_orbit
    if not job.orbits:
        notes.want(lacking, "range", found.RESIDUALS_NEED_ORBIT)
    elif lack := job.orbits.lack(chunk.targets, rows["target"].to_numpy(), lacking):
        is_one_object = len(chunk.targets) == 1
        name = object_that_fits(rows.filter(lacking & has_place), ephemerides) if is_one_object else None
        refusal = found.ORBIT_UNDER_OTHER_NAME(fits=name, **lack.values) if name else found.NOT_IN_ORBITS(**lack.values)
        notes.want(lacking, "range", refusal)
