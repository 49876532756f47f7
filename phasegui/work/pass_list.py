"""The passes that the window shows, with what its pictures of them need."""

from dataclasses import dataclass
from functools import cache

import polars as pl

from phasegui.core.orbits import Orbit
from phasegui.core.passes.figures import View
from phasegui.core.passes.sky import Sky, Watch, horizon_of
from phasegui.core.shipped import EXAMPLE_ORBITS
from phasegui.core.station import Station
from phasegui.core.vectors import Floats
from phasegui.files.orbit_files import read_orbits
from phasegui.files.output import Output
from phasegui.files.source import Progress, Source
from phasegui.reduction.batch import Report
from phasegui.reduction.options import option_time
from phasegui.reduction.passes import prediction, table
from phasegui.reduction.passes.search import Body, Search, bodies_of
from phasegui.reduction.result_columns import output_of
from phasegui.reduction.settings import Settings
from phasegui.work.workspace import PassChoice

EXAMPLE_STATION = Station(39.03, -76.83, 45, "Example station")
EXAMPLE_START = "1967-03-14"
_IMAGES = 80
_STEPS_S = (1, 2, 5, 10, 20, 30, 60, 120, 300)


@cache
def example_orbits() -> tuple[Orbit, ...]:
    return read_orbits(Source(EXAMPLE_ORBITS))[0]


def search_for(choice: PassChoice, orbits: tuple[Orbit, ...], stations: tuple[Station, ...], start: str) -> Search:
    limits = {name: getattr(choice, name) for name in ("days", "min_elevation", "depression", "together")}
    return Search(
        stations,
        option_time(start),
        Settings(orbits=orbits, radius_m=choice.radius_m),
        choice.satellites or (),
        **limits,
    )


@dataclass(frozen=True, eq=False)
class PassList:
    search: Search
    bodies: list[Body]
    rows: pl.DataFrame
    messages: list[str]

    def output(self) -> Output:
        return output_of(table.COLUMNS, [self.rows], self.search.provenance)

    def view(self, row: int, seconds: Floats) -> View:
        """Of that pass's satellite, from its station."""
        search, station = self.search, self.search.stations[self.rows["site"][row]]
        watch = Watch(self.bodies[self.rows["body"][row]].orbits, [station], search.min_elevation, search.depression)
        return View(Sky(search.day, seconds.min(), seconds.max()), watch, watch.horizons[0], seconds)

    def sun_elevation_deg(self, station: Station, seconds: Floats) -> Floats:
        horizon, sky = horizon_of(station), Sky(self.search.day, seconds.min(), seconds.max())
        return horizon.azimuth_elevation_deg(sky.sun_km(seconds.ravel()))[1].reshape(seconds.shape)

    def plate(self, row: int) -> Output:
        """The predicted images of that pass, from each station that shares it."""
        own = self.rows.row(row, named=True)
        passes = self.rows.filter(body=own["body"], start_s=own["start_s"]) if self.search.together else self.rows[row]
        step_s = next((each for each in _STEPS_S if (own["end_s"] - own["start_s"]) / each <= _IMAGES), _STEPS_S[-1])
        return output_of(prediction.COLUMNS, prediction.plate(self.search, self.bodies, [passes], step_s), {})


def find_passes(search: Search, progress: Progress) -> PassList:
    bodies = bodies_of(search, report := Report())
    before = len(report.messages)
    rows, messages = pl.concat(table.passes(search, bodies, report, progress)), report.remarks
    return PassList(search, bodies, rows, messages[before:] + messages[:before])  # the search's own news comes first
