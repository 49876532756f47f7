"""The sources of a range, and the record of the one that each row uses."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from phasegui.core.vectors import Floats, Ints, Mask


class RangeSource(IntEnum):
    """Where a range comes from. The `range_source` column has these names in lower case."""

    FILE = 0
    TLE = 1
    GIVEN = 2
    HEIGHT = 3
    TRIANGULATED = 4
    PRECISE = 5


RANGE_SOURCES = tuple(source.name.lower() for source in RangeSource)
RELATIVE_SIGMAS = {
    RangeSource.FILE: 0.001,
    RangeSource.TLE: 0.01,  # a fresh element set is good to a few km, and the rest allows for the clock
    RangeSource.GIVEN: 0.1,  # one range for a whole plate
    RangeSource.HEIGHT: 0.1,
    RangeSource.TRIANGULATED: 0.001,
    RangeSource.PRECISE: 0.0001,  # the orbit is good to metres, but the range changes by 100 m in 20 ms of the clock
}
"""The uncertainty of a range from each source, unless the user gives one."""


@dataclass
class Ranges:
    """The range of each row of a chunk. Numbers are NaN where there is none."""

    km: Floats
    source: Ints
    """Each is a `RangeSource`."""
    sigma_km: Floats
    """The uncertainty that the user, the file or a triangulation states."""
    height_km: Floats
    """The orbit's height, where the user or the file gives it."""
    tle_age_days: Floats
    other_km: Floats
    """For a range that is doubted, what another source makes it."""
    least_relative_sigma: Floats
    """What the doubts about a range demand of its uncertainty, or 0."""

    @property
    def usual_relative_sigma(self) -> Floats:
        """The uncertainty that each range would have if nothing were in doubt."""
        by_source = np.array([RELATIVE_SIGMAS[source] for source in RangeSource])[self.source]
        return np.where(self.sigma_km >= 0, self.sigma_km / self.km, by_source)

    @property
    def relative_sigma(self) -> Floats:
        return np.maximum(self.usual_relative_sigma, self.least_relative_sigma)

    def fill(self, rows: Mask, km: Floats | float, source: RangeSource) -> None:
        self.km = np.where(rows, km, self.km)
        self.source = np.where(rows, source, self.source)

    def widen(self, rows: Mask, relative_sigma: Floats | float) -> None:
        """Makes the uncertainty of those rows at least this."""
        if rows.any():
            self.least_relative_sigma = np.fmax(self.least_relative_sigma, np.where(rows, relative_sigma, 0))

    def are_from(self, *sources: RangeSource) -> Mask:
        is_wanted = np.array([source in sources for source in RangeSource])
        return is_wanted[self.source] & ~np.isnan(self.km)
