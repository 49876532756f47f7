"""The table of passes, with its rows' findings and what the user should hear about it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import time, timedelta, timezone
from functools import partial

import numpy as np
import polars as pl

from phasegui.core.findings import passes as found
from phasegui.core.findings.finding import Finding, Severity
from phasegui.core.findings.orbits import OLD_ORBIT
from phasegui.core.orbits import failure_cause
from phasegui.core.passes.spans import Cause
from phasegui.core.timescales import DAY_S
from phasegui.core.vectors import Floats, Ints, Mask
from phasegui.files.output import Output
from phasegui.files.source import Progress, no_progress
from phasegui.reduction.notes import Notes
from phasegui.reduction.passes.absences import explain_absences, explain_coverage
from phasegui.reduction.passes.finder import IS_WANTED, NO_NUMBERS, Finder
from phasegui.reduction.passes.objects import some_of
from phasegui.reduction.passes.search import Body, Search
from phasegui.reduction.report import Report
from phasegui.reduction.result_columns import output_of
from phasegui.text.words import words_at

_RELEASED_COLUMNS = (
    "satellite", "station", "start_utc", "end_utc", "start_cause", "end_cause", "start_azimuth_deg", "end_azimuth_deg",
    "highest_utc", "max_elevation_deg", "min_phase_deg", "max_phase_deg", "max_correction_arcsec", "magnitude",
    "tle_age_days", "status", "note",
)  # fmt: skip
_LOSSES_NAMED = 10


@dataclass(frozen=True, eq=False)
class PassTable:
    """The passes of one search, in order of time. An object that SGP4 has lost has a row that failed."""

    search: Search
    bodies: Sequence[Body]
    rows: pl.DataFrame
    """Beside `columns`, it has the finder's numbers: `body`, `site` and the times in seconds."""
    notes: Notes

    @property
    def columns(self) -> list[str]:
        """Those that are written."""
        return [*_RELEASED_COLUMNS, *(["start_local"] if self.search.timezone else []), "flags"]

    def output(self) -> Output:
        return output_of(self.columns, [self.rows], self.search.provenance)


def find_passes(search: Search, bodies: Sequence[Body], report: Report, progress: Progress = no_progress) -> PassTable:
    """Searches, and tells the report of doubts, of what was left out, and of the satellites that have no pass."""
    finder = Finder(search, bodies)
    groups = search.groups

    def advance(groups_done: int, part_of_next: float) -> None:
        progress((groups_done + part_of_next) / len(groups))

    numbers = pl.concat([finder.passes(sites, partial(advance, done)) for done, sites in enumerate(groups)])

    rows = pl.concat([numbers.filter(IS_WANTED), _rows_of_losses(finder)], how="diagonal_relaxed")
    rows = rows.sort("start_s", "body", "site")
    notes = Notes(rows.height)
    age_days = _note_orbits(finder, rows, notes)
    _note_losses(finder, rows, notes)
    note_lives(bodies, rows["body"].to_numpy(), search.day + rows["start_s"].to_numpy() // DAY_S, notes)
    rows = _in_words(search, bodies, rows).with_columns(tle_age_days=age_days, **notes.verdicts()._asdict())
    table = PassTable(search, bodies, rows, notes)

    report.count(rows["status"])
    report.tell(*_losses(table), *_doubts(table), *explain_coverage(search, bodies))
    report.tell(*_left_out(search, numbers), *explain_absences(finder, numbers, progress))
    return table


def _rows_of_losses(finder: Finder) -> pl.DataFrame:
    """They are the rows that have no end."""
    first_sites = [sites[0] for sites in finder.search.groups]
    rows = [(body, site, loss.seconds) for body, loss in finder.losses.items() for site in first_sites]
    return pl.DataFrame(rows, NO_NUMBERS.select("body", "site", "start_s").schema, orient="row")


def _note_orbits(finder: Finder, rows: pl.DataFrame, notes: Notes) -> Floats:
    """Gives each pass the doubts of its orbit. Returns the ages of the element sets, in days."""
    by_body = rows.with_row_index().drop_nulls("end_s").sort("body")  # the fleet is quickest in this order
    index = by_body["index"].to_numpy()
    age_days = np.full(rows.height, np.nan)
    age_days[index], findings = finder.fleet.ages_and_findings(
        by_body["body"].to_numpy(), by_body["start_s"].to_numpy()
    )
    for have_it, finding in findings:
        marked = np.zeros(rows.height, dtype=bool)
        marked[index[have_it]] = True
        notes.warn(marked, finding)
    return age_days


def _note_losses(finder: Finder, rows: pl.DataFrame, notes: Notes) -> None:
    is_loss = rows["end_s"].is_null().to_numpy()
    if not is_loss.any():
        return
    when = finder.search.iso_times(rows["start_s"].to_numpy()).str.head(len("2000-01-01T00:00")).str.replace("T", " ")
    for code in {each.code for each in finder.losses.values()}:
        bodies = [body for body, loss in finder.losses.items() if loss.code == code]
        have_it = is_loss & rows["body"].is_in(bodies).to_numpy()
        notes.fail(have_it, "", found.ORBIT_LOST(reason=failure_cause(code)), when)


def note_lives(bodies: Sequence[Body], body: Ints, day: Floats | Ints, notes: Notes) -> None:
    """Doubts the rows of a catalogue's sphere that are before its launch or after its end. `day` is an MJD."""
    for number, each in enumerate(bodies):
        if each.entry:
            is_outside = (body == number) & each.entry.outside_life(day.astype(np.int64))
            notes.warn(is_outside & ~notes.failed, each.entry.life_warning)


def _in_words(search: Search, bodies: Sequence[Body], rows: pl.DataFrame) -> pl.DataFrame:
    def utc(seconds: pl.Series) -> pl.Series:
        return search.iso_times(seconds.fill_null(0).to_numpy()).set(seconds.is_null(), None)

    causes = pl.Series([each.name.lower() for each in Cause])
    rows = rows.with_columns(
        satellite=words_at([each.name for each in bodies], rows["body"].to_numpy()),
        station=words_at([each.label for each in search.stations], rows["site"].to_numpy()),
        start_utc=utc(rows["start_s"]),
        end_utc=utc(rows["end_s"]),
        highest_utc=utc(rows["highest_s"]),
        start_cause=causes.gather(rows["start_cause"]),
        end_cause=causes.gather(rows["end_cause"]),
    )
    return rows.with_columns(start_local=_local_times(search, rows["start_s"].to_numpy())) if search.timezone else rows


def _local_times(search: Search, seconds: Floats) -> pl.Series:
    """In ISO 8601 with the offset, which tells apart the two hours that are alike when the clocks go back."""
    offsets_s = search.local_time.offsets_s(seconds)
    distinct_s, which = np.unique(offsets_s, return_inverse=True)
    midnights = [time(tzinfo=timezone(timedelta(seconds=each))) for each in distinct_s]
    endings = [each.isoformat().removeprefix("00:00:00") for each in midnights]
    return search.iso_times(seconds + offsets_s) + words_at(endings, which)


def _names(table: PassTable, rows: Mask) -> list[str]:
    return table.rows["satellite"].filter(rows).unique(maintain_order=True).to_list()


def _losses(table: PassTable) -> list[Finding]:
    failed = table.rows.with_row_index().filter(table.notes.failed).unique("body", keep="first", maintain_order=True)
    named = failed.head(_LOSSES_NAMED).select("index", "satellite").iter_rows()
    findings = [table.notes.findings_of(row)[0].at(name) for row, name in named]
    if failed.height > _LOSSES_NAMED:
        findings.append(found.MORE_ORBITS_LOST(count=failed.height - _LOSSES_NAMED))
    return findings


def _doubts(table: PassTable) -> list[Finding]:
    """Each doubt of the rows once, with the satellites that have it."""
    findings = []
    for finding, rows in table.notes.marked.items():
        names = _names(table, rows)
        if finding.kind is OLD_ORBIT:
            oldest_days = np.abs(table.rows["tle_age_days"].to_numpy()[rows]).max()
            whose = names[0] if len(names) == 1 else f"each of {some_of(names)}"
            findings.append(found.STALE_PASSES(names=whose, days=float(oldest_days)))
        elif finding.severity is not Severity.NOTE:
            findings.append(finding.at(some_of(names)))
    return findings


def _left_out(search: Search, numbers: pl.DataFrame) -> list[Finding]:
    """A pass that fails both limits is counted once, for its hours."""
    findings = []
    in_hours = numbers.filter(~pl.col("is_out_of_hours"))
    if search.hours:
        count = numbers.height - in_hours.height
        findings.append(
            found.OUT_OF_HOURS_LEFT_OUT(count=count, hours=str(search.hours), zone=str(search.local_time.zone))
        )
    if search.max_magnitude is not None:
        findings.append(found.FAINT_LEFT_OUT(count=int(in_hours["is_too_faint"].sum()), limit=search.max_magnitude))
        if unknown := int(in_hours["magnitude"].is_nan().sum()):
            findings.append(found.MAGNITUDE_UNKNOWN(count=unknown))
    return findings
