"""The rows of one image on their way to directions, and the rules that both kinds of solution share."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from phasegui.columns.layout import Layout
from phasegui.core.findings import plate_solutions as found
from phasegui.core.findings.finding import Finding, Severity
from phasegui.core.timescales import DAY_S, Instants
from phasegui.core.vectors import Floats, Mask
from phasegui.reduction.plate_solution.site import HeaderSite

SAME_INSTANT_S = 1e-3
"""Times are often rounded to this. The sky turns by 0.015″ meanwhile."""
_LONGEST_WAIT_S = 3000
"""Between the stars and a row. It is just under the hour by which a wrong time zone shows."""


@dataclass
class ImageRows:
    """The first four fields are given, and solving fills in the others."""

    layout: Layout
    places: Floats
    utc: Instants | None
    """None until the solution gives a time, if the table has none."""
    is_borrowed: Mask
    """The rows whose image has another name than the solution."""
    directions: Floats | None = None
    """Unit vectors in ICRS."""
    precision_arcsec: Floats | None = None
    site: HeaderSite | None = None
    shares_time: bool = False
    """All the rows have been given the one time of their image."""
    marked: list[tuple[Finding, Mask]] = field(default_factory=list)
    """Doubts and refusals, each with its rows."""
    told: list[Finding] = field(default_factory=list)

    @property
    def count(self) -> int:
        return self.places.shape[1]

    @property
    def has_one_time(self) -> bool:
        """This is about the whole table, so that no row's result depends on the chunk that it is in."""
        return self.shares_time or "time" in self.layout.only_texts

    def mark(self, finding: Finding, rows: Mask | None = None) -> None:
        self.marked.append((finding, np.ones(self.count, dtype=bool) if rows is None else rows))

    def take(self, findings: Iterable[Finding], place: str = "") -> None:
        """A note is said once, and a doubt goes to all the rows."""
        for finding in findings:
            if finding.severity is Severity.NOTE:
                self.told.append(finding.at(place) if place else finding)
            else:
                self.mark(finding)

    def give_time(self, instant: Instants) -> Instants:
        self.utc = instant[np.zeros(self.count, dtype=np.int64)]
        self.shares_time = True
        return self.utc

    def seconds_outside(self, times: Instants) -> Floats:
        """How long before the first of those times, or after the last, each row is."""
        assert self.utc
        seconds = (self.utc.day - times.day[0]) * DAY_S + self.utc.seconds
        span = (times.day - times.day[0]) * DAY_S + times.seconds
        return np.maximum(np.maximum(span.min() - seconds, seconds - span.max()), 0)

    def check_wait(self, stars_times: Instants, exposure_s: float = 0) -> None:
        self.mark(found.FAR_FROM_STARS_TIME(), self.seconds_outside(stars_times) > _LONGEST_WAIT_S + exposure_s / 2)


def instant_at(mjd: float) -> Instants:
    """An MJD holds a time to a microsecond or so."""
    day = int(mjd // 1)
    return Instants.after(day, np.array([round((mjd - day) * DAY_S, 5)]))
