"""The table of passes. It is made a season at a time, so that its memory does not grow with the days."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np
import polars as pl

from phasegui.core.orbits import failure_cause
from phasegui.core.passes.figures import figures
from phasegui.core.passes.search import NO_SPANS, WINDOW, Spans, spans
from phasegui.core.passes.sky import Sky, Watch
from phasegui.core.timescales import DAY_S, Instants
from phasegui.core.vectors import Floats
from phasegui.files.source import Progress, no_progress
from phasegui.reduction.batch import Report
from phasegui.reduction.notes import Notes, briefly
from phasegui.reduction.passes.search import Body, Search
from phasegui.reduction.ranges import STALE, STALE_DAYS
from phasegui.text.times import format_times
from phasegui.text.words import words_at

_FIGURES = ("max_elevation_deg", "min_phase_deg", "max_phase_deg", "max_correction_arcsec", "magnitude", "tle_age_days")
_SCHEMA = {
    **dict.fromkeys(("satellite", "station", "start_utc", "end_utc", "start_cause", "end_cause"), pl.String),
    **dict.fromkeys(("start_azimuth_deg", "end_azimuth_deg"), pl.Float64),
    "highest_utc": pl.String,
    **dict.fromkeys(_FIGURES, pl.Float64),
    **dict.fromkeys(("status", "note"), pl.String),
}
COLUMNS = tuple(_SCHEMA)
NO_PASSES = pl.DataFrame(
    schema={
        **_SCHEMA,
        "start_s": pl.Float64,
        "end_s": pl.Float64,
        "highest_s": pl.Float64,
        "body": pl.Int64,
        "site": pl.Int64,
    }
)
"""After COLUMNS come the times in seconds, and the places of the body and the station in their lists."""
_SEASON_S = 100 * DAY_S
_REASONS_GIVEN = 10
# The conditions that are tried alone, by their places in Watch.CAUSES, and what it means if they never hold.
_REASONS = (
    ([1], "it is never up, that is, {min_elevation:g}° or more above the horizon{at_once}"),
    ([2], "the sky is never dark, with the Sun {depression:g}° or more below the horizon{at_once}"),
    ([1, 2], "the sky is never dark while it is up"),
)


@dataclass
class _Task:
    number: int
    body: Body
    watch: Watch
    sites: list[int]
    running: Spans = NO_SPANS
    """A pass that had not ended when the last season did."""
    has_passes: bool = False

    @property
    def title(self) -> str:
        return f"{self.body.name} from {' and '.join(each.label for each in self.watch.stations)}"


def times_of(search: Search, seconds: Floats) -> pl.Series:
    return format_times(Instants.after(search.day, np.round(seconds, 3)))


def _seasons(search: Search) -> Iterator[tuple[float, float]]:
    first_s, last_s = search.span_s
    return pairwise([*np.arange(first_s, last_s, _SEASON_S).tolist(), last_s])


def _rows(search: Search, sky: Sky, task: _Task, found: Spans) -> Iterator[pl.DataFrame]:
    mjd, notes = search.day + found.start_s / DAY_S, Notes(len(found))
    epochs = np.sort([orbit.epoch_mjd for orbit in task.body.orbits])
    age = mjd - epochs[np.searchsorted((epochs[1:] + epochs[:-1]) / 2, mjd)]
    notes.warn(np.abs(age) > STALE_DAYS, STALE)
    if entry := task.body.entry:
        notes.warn(entry.outside_life(mjd.astype(np.int64)), entry.life_warning)
    status, note = notes.columns()
    shared = {"start_s": found.start_s, "end_s": found.end_s, "tle_age_days": age, "status": status, "note": note}
    shared |= {
        name: words_at((*Watch.CAUSES, "window"), getattr(found, name) % 4) for name in ("start_cause", "end_cause")
    }
    for site, station, horizon in zip(task.sites, task.watch.stations, task.watch.horizons, strict=True):
        rows = pl.DataFrame({**shared, **figures(sky, task.watch, horizon, found, task.body.ball)})
        yield rows.with_columns(
            satellite=pl.lit(task.body.name), station=pl.lit(station.label), body=task.number, site=site
        )


def _failure(search: Search, task: _Task, report: Report) -> pl.DataFrame:
    assert task.watch.failure
    seconds, code = task.watch.failure
    when = times_of(search, np.array([seconds]))[0][:16].replace("T", " ")
    cause = (
        f"SGP4 cannot follow it from {when} on ({failure_cause(code)}), so it may have decayed: get a newer element set"
    )
    report.tell(f"{task.body.name}: {cause}.")
    row = {
        "satellite": task.body.name,
        "station": task.watch.stations[0].label,
        "start_s": seconds,
        "status": "error",
        "note": cause,
    }
    return pl.DataFrame([row | {"body": task.number, "site": task.sites[0]}])


def _why_none(search: Search, task: _Task) -> str:
    def margins(sky: Sky, rows: list[int], seconds: Floats) -> Floats:
        return task.watch.margins_s(sky, seconds)[rows]

    for rows, reason in _REASONS:
        if not any(len(spans(partial(margins, Sky(search.day, *each), rows), *each)) for each in _seasons(search)):
            return reason.format(**vars(search), at_once=" at all the stations at once" * (len(task.sites) > 1))
    return "it is never lit by the Sun while it is up in a dark sky"


def _tell_stale(ages: dict[str, float], report: Report) -> None:
    def warning(whose: str, age: float) -> str:
        return f"{whose} is stale: up to {age:,.0f} days from passes, whose times may be minutes off. Get a newer one."

    each = {name: warning(f"The element set of {name}", age) for name, age in ages.items()}
    report.tell(*briefly(each, warning("Each element set of {}", max(ages.values(), default=0))))


def _finished(search: Search, parts: list[pl.DataFrame]) -> pl.DataFrame:
    rows = pl.concat([NO_PASSES, *parts], how="diagonal_relaxed").sort("start_s", "body", "site")
    return rows.with_columns(
        times_of(search, rows[f"{name}_s"].fill_null(0).to_numpy())
        .set(rows[f"{name}_s"].is_null(), None)
        .alias(f"{name}_utc")
        for name in ("start", "end", "highest")
    )


def passes(
    search: Search, bodies: list[Body], report: Report, progress: Progress = no_progress
) -> Iterator[pl.DataFrame]:
    """In order of time, in at least one chunk."""
    sites = range(len(search.stations))
    tasks = [
        _Task(
            number,
            body,
            Watch(body.orbits, [search.stations[each] for each in group], search.min_elevation, search.depression),
            group,
        )
        for number, body in enumerate(bodies)
        for group in ([list(sites)] if search.together else [[site] for site in sites])
    ]
    (first_s, last_s), waiting, live = search.span_s, NO_PASSES, tasks
    ages: dict[str, float] = {}
    for start_s, end_s in _seasons(search):
        sky, parts = (
            Sky(search.day, min([start_s, *(each for task in live for each in task.running.start_s)]), end_s),
            [waiting],
        )
        for done, task in enumerate(live):
            progress((start_s - first_s + (end_s - start_s) * done / len(live)) / (last_s - first_s))
            if start_s == first_s:
                task.watch.check_from_epoch(search.day, first_s)
            found = (
                NO_SPANS
                if task.watch.failure
                else task.running.followed_by(spans(partial(task.watch.margins_s, sky), start_s, end_s))
            )
            runs_on = (found.end_cause == WINDOW) & (end_s < last_s)
            task.running, found = found[runs_on], found[~runs_on]
            if task.watch.failure:
                found = found[found.end_s < task.watch.failure[0]]
                parts.append(_failure(search, task, report))
            if len(found):
                task.has_passes = True
                parts += _rows(search, sky, task, found)
        live = [task for task in live if not task.watch.failure]
        rows = _finished(search, parts)
        is_ready = pl.col("start_s") < min([np.inf, *(each for task in live for each in task.running.start_s)])
        waiting, rows = rows.filter(~is_ready), rows.filter(is_ready)
        report.count(rows["status"])
        stale = rows.with_columns(age=pl.col("tle_age_days").abs()).filter(pl.col("age") > STALE_DAYS)
        for name, age in stale.group_by("satellite", maintain_order=True).agg(pl.col("age").max()).iter_rows():
            ages[name] = max(ages.get(name, 0), age)
        yield rows
    _tell_stale(ages, report)
    without = [task for task in live if not task.has_passes]
    for task in without[:_REASONS_GIVEN]:
        progress(1)
        report.tell(f"There is no pass of {task.title} in the days searched: {_why_none(search, task)}.")
    if len(without) > _REASONS_GIVEN:
        report.tell(f"Nor is there for {len(without) - _REASONS_GIVEN:,} more pairs of an object and a station.")
