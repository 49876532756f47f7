"""A corrected plate as a whole: its summary, its passes, and its rows in any order."""

from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.core.findings.catalogue import all_kinds
from phasegui.core.findings.finding import Finding
from phasegui.core.vectors import Ints
from phasegui.files.source import Progress, no_progress
from phasegui.files.table import cell_key
from phasegui.reduction.batch import Job, corrected_chunks
from phasegui.reduction.report import Report
from phasegui.work.checklist import Item, checklist
from phasegui.work.plate import Plate

DRAWN_ROWS = 1000
"""A figure shows no more rows than this, so that it is drawn within a frame or two."""
_PASS_GAP_DAYS = 30 / 1440
_REPEATED = ("frame", "range_source", "model", "satellite", "station", "sun_source", "directions", "status", "flags")
"""Columns of text with few different values. As categories they take little memory."""
_SORTED_BY = {"time": "mjd", "date": "mjd", "ra": "ra_deg", "dec": "dec_deg", "range": "range_km"}
"""The cells of these roles are sorted by what they mean, and not by their spelling."""


class Summary(NamedTuple):
    """A plate's results in words, in three parts, of which a narrow window shows the first ones."""

    counts: str
    mean: str = ""
    greatest: str = ""

    def __str__(self) -> str:
        return " ".join(filter(None, self))


class Passes(NamedTuple):
    """The corrected rows in passes. A pass is one object from one station, with no gap over 30 minutes."""

    rows: Ints
    """Pass after pass, each in the order of time."""
    starts: Ints
    """Where each pass starts in `rows`, and where the last one ends."""
    of_row: Ints
    """Each row's pass, or -1 if it was not corrected."""


@dataclass(frozen=True, eq=False)
class Overview:
    """A plate with the results of all its rows."""

    plate: Plate
    job: Job
    rows: pl.DataFrame
    """As `Corrected.rows` has them; without columns if the plate is empty."""
    report: Report
    summary: Summary
    checklist: dict[str, Item]
    passes: Passes
    serial: int = field(default_factory=count(1).__next__)
    """Tells overviews apart without keeping one alive."""

    @property
    def by_pass(self) -> Ints:
        """The rows that were corrected, pass after pass."""
        return self.passes.rows

    @property
    def pass_of(self) -> Ints:
        return self.passes.of_row

    @property
    def pass_count(self) -> int:
        return len(self.passes.starts) - 1

    def pass_rows(self, row: int) -> Ints:
        """The rows of the pass that this row belongs to; none if it was not corrected."""
        number = self.pass_of[row]
        if number < 0:
            return self.by_pass[:0]
        return self.by_pass[self.passes.starts[number] : self.passes.starts[number + 1]]

    @property
    def messages(self) -> list[Finding]:
        """What the user should hear once for the whole plate, beginning with what its rows lack."""
        report = self.report
        return [*report.wants, *self.plate.messages, *self.plate.layout.messages, *report.remarks, *report.row_doubts]

    def findings_of(self, row: int) -> list[Finding]:
        """One row's findings with their values and remedies.

        The table keeps only their codes, so the row is corrected again. A doubt that shows only among other rows is
        given without its values.
        """
        codes = (self.rows["flags"][row] or "").split()
        if not codes:
            return []
        findings = self.job.correct(self.plate.cells[row : row + 1]).notes.findings_of(0)
        found_again = {each.code for each in findings}
        kinds = all_kinds()
        return [*findings, *(kinds[code]() for code in codes if code not in found_again and code in kinds)]

    def order(self, column: str | None, descending: bool, statuses: tuple[str, ...]) -> Ints:
        """The rows with those statuses, or all if none is given, sorted by a result column or by a key of the cells."""
        if not self.rows.height:
            return self.by_pass
        if column is None:
            order = np.arange(self.rows.height)
        else:
            order = self._sort_key(column).arg_sort(descending=descending, nulls_last=True).to_numpy().astype(np.int64)
        if not statuses:
            return order
        is_wanted = self.rows["status"].is_in(statuses).to_numpy()
        return order[is_wanted[order]]

    def _sort_key(self, column: str) -> pl.Series:
        for role, result_column in _SORTED_BY.items():
            if column in map(cell_key, self.plate.layout.columns.get(role, ())):
                column = result_column
        values = self.rows[column] if column in self.rows.columns else self.plate.cells[column]
        if values.dtype == pl.String:
            numbers = values.cast(pl.Float64, strict=False)
            is_mostly_numbers = 2 * numbers.count() > values.count()
            return numbers if is_mostly_numbers else values
        return values.fill_nan(None) if values.dtype == pl.Float64 else values


def overview(plate: Plate, progress: Progress = no_progress) -> Overview:
    """Corrects the whole plate, by the same calls that the command line makes."""

    def compact(rows: pl.DataFrame, _cells: pl.DataFrame) -> pl.DataFrame:
        return rows.with_columns(pl.col(_REPEATED).cast(pl.Categorical))

    report = Report()
    job = plate.job(progress)
    chunks = list(corrected_chunks(job, report, compact))
    if not chunks:
        no_rows = np.empty(0, dtype=np.int64)
        no_passes = Passes(no_rows, np.zeros(1, dtype=np.int64), no_rows)
        return Overview(plate, job, pl.DataFrame(), report, Summary("No rows yet."), {}, no_passes)
    rows = pl.concat(chunks)
    return Overview(
        plate, job, rows, report, _summary(rows, report), checklist(plate, job, rows, report), _passes(rows)
    )


def thinned(rows: Ints, most: int = DRAWN_ROWS) -> Ints:
    """At most so many of the rows, evenly chosen."""
    return rows if len(rows) <= most else rows[np.linspace(0, len(rows) - 1, most).astype(np.int64)]


def _passes(rows: pl.DataFrame) -> Passes:
    object_and_station = pl.struct("satellite", "station").hash()
    corrected = rows.select("mjd", "status", group=object_and_station).with_row_index()
    corrected = corrected.filter(pl.col("status") != "error").select("index", "group", "mjd")
    corrected = corrected.sort("group", "mjd", maintain_order=True)
    in_order = corrected["index"].to_numpy().astype(np.int64)
    groups = corrected["group"].to_numpy()
    starts_a_pass = np.ones(len(in_order), dtype=bool)
    starts_a_pass[1:] = (groups[1:] != groups[:-1]) | (np.diff(corrected["mjd"].to_numpy()) > _PASS_GAP_DAYS)
    pass_of_row = np.full(rows.height, -1)
    pass_of_row[in_order] = np.cumsum(starts_a_pass) - 1
    return Passes(in_order, np.append(np.flatnonzero(starts_a_pass), len(in_order)), pass_of_row)


def _summary(rows: pl.DataFrame, report: Report) -> Summary:
    counts = [f"{report.corrected:,} corrected"]
    for status, words in (("warning", "with a warning"), ("error", "failed")):
        if report.counts[status]:
            counts.append(f"{report.counts[status]:,} {words}")
    counted = ", ".join(counts) + "."
    if not report.corrected:
        return Summary(counted)
    size = pl.col("size_arcsec").fill_nan(None)
    offset = pl.col("offset_m").fill_nan(None)
    figures = rows.select(
        mean_arcsec=size.mean(),
        mean_m=offset.mean(),
        greatest_arcsec=size.max(),
        greatest_m=offset.max(),
        greatest_ratio=(size / pl.col("precision_arcsec")).fill_nan(None).max(),
    ).row(0, named=True)
    mean = "Mean correction {mean_arcsec:.3g}″ ({mean_m:.3g} m).".format_map(figures)
    greatest = "Greatest {greatest_arcsec:.3g}″ ({greatest_m:.3g} m)".format_map(figures)
    if figures["greatest_ratio"] is not None:
        greatest += f", at most {figures['greatest_ratio']:.2g} × the measuring precision"
    return Summary(counted, mean, f"{greatest}.")
