"""The passes that the window shows, with what its pictures of them need."""

from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.core.ephemeris import Orbit
from phasegui.core.findings.finding import Finding, Severity
from phasegui.core.findings.passes import NO_PASS_KINDS
from phasegui.core.passes.conditions import horizon_of
from phasegui.core.passes.figures import Appearance
from phasegui.core.passes.fleet import Fleet
from phasegui.core.passes.spans import Cause
from phasegui.core.passes.sun_table import SunTable
from phasegui.core.shipped import EXAMPLE_ORBITS
from phasegui.core.station import Station
from phasegui.core.timescales import DAY_S
from phasegui.core.vectors import Floats
from phasegui.files.orbit_files import read_orbits
from phasegui.files.output import Output
from phasegui.files.source import Progress, Source
from phasegui.reduction.passes.prediction import PredictedPlate
from phasegui.reduction.passes.search import Body, Search, bodies_of
from phasegui.reduction.passes.table import PassTable, find_passes
from phasegui.reduction.report import Report
from phasegui.reduction.settings import Settings
from phasegui.work.commands.passes import HOURS, START, TIMEZONE
from phasegui.work.workspace import PassChoice

EXAMPLE_STATION = Station(39.03, -76.83, 45, "Example station")
EXAMPLE_START = "1967-03-14"
_MOST_IMAGES = 80
_STEPS_S = (1, 2, 5, 10, 20, 30, 60, 120, 300)


@cache
def example_orbits() -> tuple[Orbit, ...]:
    """Simulated orbits of the three balloon satellites."""
    orbits, _ = read_orbits(Source(EXAMPLE_ORBITS))
    return orbits


def search_for(choice: PassChoice, orbits: tuple[Orbit, ...]) -> Search:
    """Reads the choice's texts as the command line would. Raises InputError for one that cannot be read."""
    return Search(
        choice.stations,
        START.read(choice.start or "now"),
        Settings(orbits=orbits, radius_m=choice.radius_m),
        choice.satellites or (),
        days=choice.days,
        min_elevation=choice.min_elevation,
        depression=choice.depression,
        together=choice.together and len(choice.stations) > 1,
        max_magnitude=choice.max_magnitude,
        hours=HOURS.read(choice.hours) if choice.hours else None,
        timezone=TIMEZONE.read(choice.timezone or "local") if choice.local_time else None,
    )


class PassEnd(NamedTuple):
    """The start or the end of a pass."""

    seconds: float
    azimuth_deg: float
    cause: Cause


@dataclass(frozen=True)
class Pass:
    """One row of the list, as the page describes it."""

    body: Body
    station: Station
    start: PassEnd
    end: PassEnd
    highest_s: float
    max_elevation_deg: float
    min_phase_deg: float
    max_phase_deg: float
    max_correction_arcsec: float
    magnitude: float
    """NaN, like the correction, for an object that has no radius."""


@dataclass(frozen=True, eq=False)
class PassList:
    """A finished search."""

    table: PassTable
    findings: list[Finding]
    """Those of the whole search."""

    @property
    def search(self) -> Search:
        return self.table.search

    @property
    def rows(self) -> pl.DataFrame:
        return self.table.rows

    def pass_at(self, row: int) -> Pass | None:
        """None if there is no such row, or if it only says that an orbit was lost."""
        if row >= self.rows.height or self.table.notes.failed[row]:
            return None
        values = self.rows.row(row, named=True)
        start, end = (
            PassEnd(values[f"{each}_s"], values[f"{each}_azimuth_deg"], Cause[values[f"{each}_cause"].upper()])
            for each in ("start", "end")
        )
        return Pass(
            self.table.bodies[values["body"]],
            self.search.stations[values["site"]],
            start,
            end,
            highest_s=values["highest_s"],
            max_elevation_deg=values["max_elevation_deg"],
            min_phase_deg=values["min_phase_deg"],
            max_phase_deg=values["max_phase_deg"],
            max_correction_arcsec=values["max_correction_arcsec"],
            magnitude=values["magnitude"],
        )

    def row_like(self, earlier: "PassList", row: int) -> int:
        """The row of the pass that another list has in that row, or else the first."""
        if not (chosen := earlier.pass_at(row)):
            return 0
        highest_s = chosen.highest_s + (earlier.search.day - self.search.day) * DAY_S
        rows = self.rows.with_row_index().filter(satellite=chosen.body.name, station=chosen.station.label)
        same = rows.filter(pl.col("start_s") <= highest_s + 1, pl.col("end_s") >= highest_s - 1)
        return int(same["index"][0]) if same.height else 0

    def appearance(self, chosen: Pass, seconds: Floats) -> Appearance:
        """Of that pass's satellite from its station, at any times."""
        sun = SunTable(self.search.day, seconds.min(), seconds.max())
        fleet = Fleet([chosen.body.ephemeris], sun, seconds.min(), seconds.max())
        return Appearance(fleet, horizon_of(chosen.station), np.zeros(len(seconds), dtype=np.int64), seconds)

    def sun_elevation_deg(self, station: Station, seconds: Floats) -> Floats:
        """At times of any shape."""
        horizon = horizon_of(station)
        sun_km = SunTable(self.search.day, seconds.min(), seconds.max()).sun_km(seconds.ravel())
        _, elevation_deg = horizon.azimuth_elevation_deg(sun_km - horizon.position_km)
        return elevation_deg.reshape(seconds.shape)

    def plate(self, row: int) -> Output:
        """The predicted images of that pass, from each station that shares it."""
        own = self.rows[row]
        passes = self.rows.filter(body=own["body"][0], start_s=own["start_s"][0]) if self.search.together else own
        duration_s = own["end_s"][0] - own["start_s"][0]
        step_s = next((each for each in _STEPS_S if duration_s / each <= _MOST_IMAGES), _STEPS_S[-1])
        return replace(PredictedPlate(self.table, step_s, passes).output(), provenance={})


def list_passes(search: Search, progress: Progress) -> PassList:
    """By the same calls that the command line makes. The findings are in the order in which they matter."""
    report = Report()
    table = find_passes(search, bodies_of(search, report), report, progress)
    return PassList(table, sorted(report.remarks, key=_rank))


def _rank(finding: Finding) -> int:
    """Doubts about the listed passes, then the news of satellites that have none, and then other notes."""
    if finding.kind in NO_PASS_KINDS:
        return 1
    return 2 if finding.severity is Severity.NOTE else 0
