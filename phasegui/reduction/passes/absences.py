"""Why a satellite has no pass in the days searched, and when its next one is."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.core.findings import passes as found
from phasegui.core.findings.finding import Finding, Severity
from phasegui.core.findings.orbits import STALE_DAYS
from phasegui.core.timescales import DAY_S, END_MJD
from phasegui.files.source import Progress, no_progress
from phasegui.reduction.passes.finder import IS_WANTED, Finder
from phasegui.reduction.passes.objects import some_of
from phasegui.reduction.passes.search import Body, Search

_MOST_EXPLAINED = 24
_STAGES_DAYS = (0, 10, 70, 365)
"""After the search's end. Most next passes are in the first stage, and only the rest need the later ones."""


class _Absence(NamedTuple):
    """A body that has no pass in the list, from one group of stations."""

    body: int
    sites: list[int]


def explain_absences(finder: Finder, numbers: pl.DataFrame, progress: Progress) -> list[Finding]:
    """`numbers` are the passes that were found, with those that the user's limits leave out."""
    search = finder.search
    listed = set(numbers.filter(IS_WANTED).select("body", "site").unique().iter_rows())
    followed = [
        body
        for body, each in enumerate(finder.bodies)
        if body not in finder.losses and (each.ephemeris.element_sets or _covered_days(search, each))
    ]
    absences = [_Absence(body, sites) for sites in search.groups for body in followed if (body, sites[0]) not in listed]
    if len(absences) > _MOST_EXPLAINED:
        return [found.MANY_WITHOUT_PASS(count=len(absences))]

    findings = []
    for sites in search.groups:
        findings += _explain(finder, [each.body for each in absences if each.sites == sites], sites, numbers, progress)
    return findings


def _explain(
    finder: Finder, absent: list[int], sites: list[int], numbers: pl.DataFrame, progress: Progress
) -> list[Finding]:
    """A finding for each body, but only one for all those that never come within the user's limits."""
    search = finder.search
    stations = " and ".join(search.stations[site].label for site in sites)
    limits = _limits_in_words(search)
    outlooks = _outlooks(search, [finder.bodies[body] for body in absent], sites, progress)
    findings = []
    never_within_limits = []
    for body in absent:
        name = finder.bodies[body].name
        ephemeris = finder.bodies[body].ephemeris
        if name not in outlooks and limits and ephemeris.element_sets:
            never_within_limits.append(name)
            continue
        as_far_as = "as far as this element set can tell" if ephemeris.element_sets else "as far as its orbit goes"
        outlook = outlooks.get(name, found.NO_NEXT_PASS(ahead=f"in the year after, {as_far_as}"))
        reason = _reason(finder, _Absence(body, sites), numbers.filter(body=body, site=sites[0]))
        findings.append(outlook.with_values(title=f"{name} from {stations}", reason=reason))
    if never_within_limits:
        findings.append(found.NONE_WITHIN_LIMITS(limits=limits, names=some_of(never_within_limits), stations=stations))
    return findings


def _limits_in_words(search: Search) -> str:
    words = []
    if search.max_magnitude is not None:
        words.append(f"as bright as magnitude {search.max_magnitude:g}")
    if search.hours:
        words.append(f"within {search.hours} ({search.local_time.zone})")
    return " and ".join(words)


def _reason(finder: Finder, absence: _Absence, left_out: pl.DataFrame) -> str:
    """Tries the conditions of a pass one after another."""
    search = finder.search
    if left_out.height:
        limits = {
            "is_out_of_hours": f"outside {search.hours} ({search.local_time.zone})",
            "is_too_faint": f"fainter than magnitude {search.max_magnitude or 0:g}",
        }
        return "each one is " + " or ".join(words for name, words in limits.items() if left_out[name].any())

    body = finder.bodies[absence.body]
    alone = Finder(search, [body], finder.fleet.sun)
    conditions = alone.conditions(absence.sites)
    times_up = partial(conditions.passes, alone.fleet, progress=no_progress, needs_sunlight=False)
    nights = conditions.nights(alone.fleet.sun, alone.window)
    at_once = " at all the stations at once" if len(absence.sites) > 1 else ""
    if not len(times_up(alone.window)):
        return f"it is never up, that is, {search.min_elevation:g}° or more above the horizon{at_once}"
    if not len(nights):
        return f"the sky is never dark, with the Sun {search.depression:g}° or more below the horizon{at_once}"
    if not len(times_up(nights)):
        return "the sky is never dark while it is up"
    return "it is never lit by the Sun while it is up in a dark sky"


def explain_coverage(search: Search, bodies: Sequence[Body]) -> list[Finding]:
    """For the bodies that have only precise orbits, which leave out some or all of the search."""
    by_spans: dict[str, list[Body]] = {}
    for body in bodies:
        if not body.ephemeris.element_sets and _covered_days(search, body) < search.days - 1 / DAY_S:
            by_spans.setdefault(str(body.ephemeris.coverage().values["spans"]), []).append(body)
    findings = []
    for spans, alike in by_spans.items():
        names = some_of([each.name for each in alike])
        if _covered_days(search, alike[0]):
            findings.append(found.PARTLY_COVERED(names=names, spans=spans))
        else:
            nearest_mjd = min(
                (first for first, _ in alike[0].ephemeris.spans_mjd), key=lambda mjd: abs(mjd - search.start_mjd)
            )
            findings.append(
                found.NOT_COVERED(names=names, spans=spans, start=_hour_of(search, (nearest_mjd - search.day) * DAY_S))
            )
    return findings


def _hour_of(search: Search, seconds: float) -> str:
    """The whole hour in UTC at or before that time, as a start for a search."""
    iso: str = search.iso_times(np.array([seconds]))[0]
    return iso[: len("2000-01-01T00")] + ":00Z"


def _covered_days(search: Search, body: Body) -> float:
    """How much of the search the body's precise orbits cover."""
    end_mjd = search.start_mjd + search.days
    return sum(max(min(last, end_mjd) - max(first, search.start_mjd), 0) for first, last in body.ephemeris.spans_mjd)


def _outlooks(search: Search, bodies: list[Body], sites: Sequence[int], progress: Progress) -> dict[str, Finding]:
    """By name, each body's next pass or its decay, if that is within a year. They still lack `title` and `reason`."""
    outlooks: dict[str, Finding] = {}
    for stage in _stages(search):
        waiting = [each for each in bodies if each.name not in outlooks]
        if not waiting:
            break
        finder = Finder(stage, waiting)
        numbers = finder.passes(sites, lambda _: progress(1)).filter(IS_WANTED)
        for body, start_s in numbers.group_by("body").agg(pl.col("start_s").min()).iter_rows():
            outlooks[waiting[body].name] = _next_pass(finder, body, start_s)
        for body, loss in finder.losses.items():
            ahead = f"before SGP4 brings it down, near {stage.local_time.at(loss.seconds):%Y-%m-%d}"
            outlooks.setdefault(waiting[body].name, found.NO_NEXT_PASS(ahead=ahead))
    return outlooks


def _stages(search: Search) -> Iterator[Search]:
    for from_days, to_days in pairwise(_STAGES_DAYS):
        start_mjd = search.start_mjd + search.days + from_days
        if start_mjd < END_MJD:
            yield replace(search, start_mjd=start_mjd, days=min(to_days - from_days, END_MJD - start_mjd))


def _next_pass(finder: Finder, body: int, start_s: float) -> Finding:
    search = finder.search
    local_time = search.local_time
    when = f"{local_time.at(start_s):%Y-%m-%d %H:%M} {local_time.zone}"
    start = _hour_of(search, start_s - 3600)

    (age_days,), findings = finder.fleet.ages_and_findings(np.array([body]), np.array([start_s]))
    doubts = [each.cause for _, each in findings if each.severity is not Severity.NOTE]
    entry = finder.bodies[body].entry
    if entry and entry.outside_life(np.array([search.day + int(start_s // DAY_S)]))[0]:
        doubts = [f"that is outside the life of {entry.name}"]
    elif abs(age_days) > STALE_DAYS:
        doubts = [f"the element set is {abs(age_days):,.0f} days from then, so it may be minutes or even days off"]
    if doubts:
        return found.NEXT_PASS_ROUGHLY(when=when, start=start, doubt=doubts[0])
    return found.NEXT_PASS(when=when, start=start)
