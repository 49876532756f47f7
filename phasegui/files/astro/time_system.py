"""What a file states about a column of times, and that column's numbers as dates.

The model is that of FITS (Rots et al. 2015, A&A 574, A36), which VOTable's TIMESYS follows: a number counts in some
unit from an origin, in a time scale, for a clock at some position.
"""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.core.findings import files as findings
from phasegui.core.findings.finding import Finding
from phasegui.core.timescales import (
    DAY_S,
    END_MJD,
    FIRST_MJD,
    UNIX_MJD,
    Instants,
    day_length_s,
    tai_minus_utc_s,
    utc_from_tai,
)
from phasegui.core.vectors import Floats, Mask
from phasegui.files.table import Facts
from phasegui.text.times import format_times


class Origin(NamedTuple):
    """The MJD from which times count, as the sum of two numbers so that it keeps its precision."""

    days: float
    fraction: float = 0.0

    @property
    def mjd(self) -> float:
        return self.days + self.fraction

    def later_by(self, days: float, fraction: float = 0.0) -> "Origin":
        return Origin(self.days + days, self.fraction + fraction)


class Dates(NamedTuple):
    """A column of times as text, with what is known and doubted about them."""

    text: pl.Series
    facts: Facts


MJD_ORIGIN = Origin(0.0)
JD_ORIGIN = Origin(-2_400_001.0, 0.5)
_HOUR_S = 3600.0
_JULIAN_YEAR_S = 365.25 * DAY_S
_SECONDS_IN = {
    r"s|secs?|seconds?": 1.0,
    r"ms|msec": 1e-3,
    r"us": 1e-6,
    r"ns": 1e-9,
    r"min|minutes?": 60.0,
    r"h|hr|hours?": _HOUR_S,
    r"d|days?|m?jd": DAY_S,
    r"a|yr|years?": _JULIAN_YEAR_S,
    r"cy": 100 * _JULIAN_YEAR_S,
}
_FIRST_LEAP_MJD = 41317  # 1972 January 1; until then UTC was steered by its rate and by small steps
_SMALLEST_STEP_S = 0.05  # of those early steps
_AT_THE_STATION = "TOP|LOCAL|UNKNOWN|$"


def seconds_in(unit: str) -> float | None:
    """The length of a unit of time, or None if it is none that we know."""
    word = unit.strip().lower()
    return next((seconds for spellings, seconds in _SECONDS_IN.items() if re.fullmatch(spellings, word)), None)


@dataclass(frozen=True)
class TimeSystem:
    """How a file says that a column's times are counted."""

    scale: str = ""
    """Only if the column states its own."""
    counts_utc: bool = True
    """The scale that applies, the column's or the table's, is UTC. Leap seconds then matter."""
    origin: Origin | None = None
    offset_s: float = 0.0
    """To be added to every time that counts from the origin."""
    unit: str = ""
    """Of a column that names none."""
    position: str = ""
    """Where the clock is taken to be, such as TOPOCENTER."""
    doubt: Finding | None = None
    fault: Finding | None = None

    def facts(self, doubt: Finding | None = None) -> Facts:
        """For a column in this system. `doubt` is one about its values."""
        position = self.position.strip().upper()
        fault = self.fault
        if position.startswith("GEO"):
            doubt = doubt or findings.GEOCENTRIC_TIMES()
        elif not re.match(_AT_THE_STATION, position):
            fault = findings.TIMES_OFF_THE_EARTH(position=self.position)
        return Facts(time_scale=self.scale, doubt=self.doubt or doubt, fault=fault)

    def needs_conversion(self, unit: str, in_two_parts: bool) -> bool:
        """Whether numbers in this unit need `dates`. A plain JD or MJD is left to the parser of times."""
        if in_two_parts or (self.offset_s and self.origin is not None):
            return True
        # A file may state an origin of 0 for some other column, so the size of the number has to tell JD from MJD.
        has_usual_origin = self.origin in (None, JD_ORIGIN, MJD_ORIGIN)
        return not (has_usual_origin and seconds_in(unit or self.unit or "d") == DAY_S)

    def dates(self, counts: Floats, unit: str) -> Dates:
        """Counts from the origin as ISO dates. `counts` has one row, or two that are to be added.

        Whole days are split off before anything is added, as one float cannot hold a JD to a microsecond.
        """
        unit = unit or self.unit or "s"
        as_given = pl.Series(counts.sum(axis=0)).fill_nan(None).cast(pl.String)
        unit_s = seconds_in(unit)
        if not unit_s:
            return Dates(as_given, Facts(fault=findings.UNKNOWN_TIME_UNIT(unit=unit)))
        origin = self.origin or MJD_ORIGIN
        whole_days, remainders = np.divmod(counts, DAY_S / unit_s)
        day = np.floor(origin.days) + whole_days.sum(axis=0)
        seconds = (origin.days % 1 + origin.fraction) * DAY_S + self.offset_s + remainders.sum(axis=0) * unit_s
        mjd = day + seconds / DAY_S
        possible = (mjd > FIRST_MJD) & (mjd < END_MJD)
        time = Instants.after(np.where(possible, day, FIRST_MJD).astype(np.int64), np.where(possible, seconds, 0))

        doubt = None
        if self.counts_utc and unit_s == DAY_S and len(counts) == 2:
            # astropy writes a time so, and gives a day with a leap second 86,401 s.
            time = Instants(time.day, time.seconds * day_length_s(time.day) / DAY_S)
        elif self.counts_utc and unit_s <= _HOUR_S:
            time, doubt = _with_leap_seconds(time, origin, possible)

        resolution_s = np.spacing(np.abs(counts[-1])) * unit_s
        text = format_times(self._rounded(time, resolution_s))
        # An impossible time keeps its number, so that its row's error can quote it.
        impossible_text = as_given + f" {unit} from MJD {origin.mjd:.12g}"
        return Dates(text.zip_with(pl.Series(possible), impossible_text), self.facts(doubt))

    def _rounded(self, time: Instants, resolution_s: Floats) -> Instants:
        """To the millisecond where the file's numbers cannot tell the difference, and else to the microsecond."""
        to_millisecond = np.round(time.seconds, 3)
        is_indistinguishable = np.abs(to_millisecond - time.seconds) <= resolution_s + 1e-6
        seconds = np.where(is_indistinguishable, to_millisecond, np.round(time.seconds, 6))
        day_s = np.maximum(day_length_s(time.day), DAY_S) if self.counts_utc else DAY_S
        is_next_day = seconds >= day_s
        return Instants(time.day + is_next_day, np.where(is_next_day, 0, seconds))


def _with_leap_seconds(time: Instants, origin: Origin, possible: Mask) -> tuple[Instants, Finding | None]:
    """UTC from a count of seconds that was added to its origin as if there were no leap seconds, and any doubt.

    The standard counts them, but Unix time and many programs do not.
    """
    if origin.mjd == UNIX_MJD or not FIRST_MJD <= origin.mjd < END_MJD:
        return time, None
    offset_at_origin_s = tai_minus_utc_s(Instants.after(0, np.array([origin.mjd * DAY_S])))
    leaps_s = np.where(possible, tai_minus_utc_s(time) - offset_at_origin_s, 0)
    if np.abs(leaps_s).max(initial=0) < _SMALLEST_STEP_S:
        return time, None
    if origin.mjd < _FIRST_LEAP_MJD:
        return time, findings.UTC_STEPS_NOT_COUNTED()
    tai = Instants(time.day, time.seconds + offset_at_origin_s)
    return utc_from_tai(tai), findings.LEAP_SECONDS_COUNTED()
