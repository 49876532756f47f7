"""The passes of a search as numbers, before anything is put into words."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import polars as pl

from phasegui.core.passes.conditions import Conditions, horizon_of
from phasegui.core.passes.figures import Figures, figures_of
from phasegui.core.passes.fleet import Fleet, Loss
from phasegui.core.passes.spans import Spans
from phasegui.core.passes.sun_table import SunTable
from phasegui.core.timescales import DAY_S
from phasegui.files.source import Progress, no_progress
from phasegui.reduction.passes.search import Body, Search

NO_NUMBERS = pl.DataFrame(
    schema={
        **dict.fromkeys(("body", "site", "start_cause", "end_cause"), pl.Int64),
        **dict.fromkeys(("start_s", "end_s", *Figures._fields), pl.Float64),
        **dict.fromkeys(("is_out_of_hours", "is_too_faint"), pl.Boolean),
    }
)
"""`body` and `site` are places in the lists of bodies and of stations. Each cause is a `Cause`."""
IS_WANTED = ~(pl.col("is_out_of_hours") | pl.col("is_too_faint"))

_PASSES_AT_ONCE = 2000
_SEARCHING_PART = 0.6  # of the time; the figures take the rest


class Finder:
    """Follows some bodies through the days of one search."""

    def __init__(self, search: Search, bodies: Sequence[Body], sun: SunTable | None = None) -> None:
        """Giving a table of the Sun that covers those days saves time."""
        self.search = search
        self.bodies = bodies
        self.window = Spans.window(search.first_s, search.last_s)
        sun = sun or SunTable(search.day, search.first_s, search.last_s)
        self.fleet = Fleet([each.ephemeris for each in bodies], sun, search.first_s, search.last_s)

    @cached_property
    def losses(self) -> dict[int, Loss]:
        """By their places in `bodies`, those that SGP4 cannot follow all through the search."""
        return self.fleet.losses()

    def conditions(self, sites: Sequence[int]) -> Conditions:
        stations = [self.search.stations[site] for site in sites]
        return Conditions(stations, self.search.min_elevation, self.search.depression)

    def passes(self, sites: Sequence[int], progress: Progress = no_progress) -> pl.DataFrame:
        """Those that all these stations see at once, with a row for each station. The columns are NO_NUMBERS'."""
        conditions = self.conditions(sites)
        nights = conditions.nights(self.fleet.sun, self.window)
        spans = conditions.passes(self.fleet, nights, lambda done: progress(done * _SEARCHING_PART))
        spans = self._without_decayed(spans)
        parts = [NO_NUMBERS]
        for first in range(0, len(spans), _PASSES_AT_ONCE):
            progress(_SEARCHING_PART + (1 - _SEARCHING_PART) * first / len(spans))
            parts += self._numbers(spans[first : first + _PASSES_AT_ONCE], sites)
        return pl.concat(parts, how="diagonal_relaxed")

    def _without_decayed(self, spans: Spans) -> Spans:
        """SGP4 may answer now and then after a decay. Only an orbit that is later than that shows a real pass."""
        lost_s = np.full(len(self.bodies), np.inf)
        lost_s[list(self.losses)] = [each.seconds for each in self.losses.values()]
        lost_s = lost_s[spans.owner]
        # A loss is timed less closely than the end of the pass that it cuts short.
        late = np.flatnonzero(spans.end_s > lost_s - self.fleet.loss_precision_s)
        age_days, _ = self.fleet.ages_and_findings(spans.owner[late], spans.start_s[late])
        epoch_s = spans.start_s[late] - age_days * DAY_S
        return spans[np.delete(np.arange(len(spans)), late[epoch_s < lost_s[late]])]

    def _numbers(self, spans: Spans, sites: Sequence[int]) -> list[pl.DataFrame]:
        search = self.search
        spheres = [each.sphere for each in self.bodies]
        by_site = {site: figures_of(self.fleet, spheres, horizon_of(search.stations[site]), spans) for site in sites}

        is_in_hours = np.ones(len(spans), dtype=bool)
        if search.hours:
            is_in_hours = search.local_time.reaches_into(search.hours, spans.start_s, spans.end_s)
        faintest = np.max([each.magnitude for each in by_site.values()], axis=0)
        limit = np.inf if search.max_magnitude is None else search.max_magnitude
        shared = pl.DataFrame(vars(spans) | {"is_out_of_hours": ~is_in_hours, "is_too_faint": faintest > limit})
        shared = shared.rename({"owner": "body"})
        return [shared.with_columns(**figures._asdict(), site=site) for site, figures in by_site.items()]
