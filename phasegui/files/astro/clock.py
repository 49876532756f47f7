"""What a file states about a column of times, and its numbers as dates."""

import re
from dataclasses import dataclass

import numpy as np
import polars as pl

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

JD_ORIGIN = (-2_400_001.0, 0.5)
"""An origin is an MJD in two parts, which keeps its precision."""
_SECONDS_IN = {
    r"s|secs?|seconds?": 1.0,
    r"ms|msec": 1e-3,
    r"us": 1e-6,
    r"ns": 1e-9,
    r"min|minutes?": 60.0,
    r"h|hr|hours?": 3600.0,
    r"d|days?|m?jd": DAY_S,
    r"a|yr|years?": 365.25 * DAY_S,
    r"cy": 36525 * DAY_S,
}
_FIRST_LEAP_MJD = 41317


def seconds_in(unit: str) -> float | None:
    return next((size for words, size in _SECONDS_IN.items() if re.fullmatch(words, unit.strip().lower())), None)


@dataclass(frozen=True)
class Clock:
    scale: str = ""
    """The column's own."""
    counts_utc: bool = True
    origin: tuple[float, float] | None = None
    offset_s: float = 0.0
    unit: str = ""
    """Of a column that names none."""
    position: str = ""
    """Where the clock is taken to be."""
    doubt: str = ""
    fault: str = ""

    def facts(self, doubt: str = "") -> Facts:
        position, fault = self.position.strip().upper(), self.fault
        if position.startswith("GEO"):
            doubt = doubt or "the times are for the Earth's centre, and may be 0.02 s from those at the station"
        elif not re.match("TOP|LOCAL|UNKNOWN|$", position):
            fault = f"its times are for {self.position}, up to minutes from those at the station: give them as observed"
        return Facts(time_scale=self.scale, doubt=self.doubt or doubt, fault=fault)

    def counts_from_origin(self, unit: str, in_two_parts: bool) -> bool:
        """A plain JD or MJD needs no help, and a file may state its origin of 0 for some other column."""
        is_day_number = self.origin in (None, JD_ORIGIN, (0, 0)) and seconds_in(unit or self.unit or "d") == DAY_S
        return in_two_parts or not is_day_number or (bool(self.offset_s) and self.origin is not None)

    def dates(self, values: Floats, unit: str) -> tuple[pl.Series, Facts]:
        """`values` count from the origin. They have one row, or two that are to be added."""
        unit = unit or self.unit or "s"
        if not (size := seconds_in(unit)):
            return pl.Series(values.sum(axis=0)).cast(pl.String), Facts(
                fault=f'"{unit}" is no unit of time that we know'
            )
        whole, rest = self.origin or (0.0, 0.0)
        days, parts = np.divmod(values, DAY_S / size)
        day = np.floor(whole) + days.sum(axis=0)
        seconds = (whole % 1 + rest) * DAY_S + self.offset_s + parts.sum(axis=0) * size
        possible = (day + seconds / DAY_S > FIRST_MJD) & (day + seconds / DAY_S < END_MJD)
        time = Instants.after(np.where(possible, day, FIRST_MJD).astype(np.int64), np.where(possible, seconds, 0))
        time, doubt = self._with_leap_seconds(time, possible, size, len(values) == 2)
        # Digits beyond what the numbers hold mean nothing.
        rounded, slack = np.round(time.seconds, 3), np.spacing(np.abs(values[-1])) * size + 1e-6
        seconds = np.where(np.abs(rounded - time.seconds) <= slack, rounded, np.round(time.seconds, 6))
        carried = seconds >= (np.maximum(day_length_s(time.day), DAY_S) if self.counts_utc else DAY_S)
        text = format_times(Instants(time.day + carried, np.where(carried, 0, seconds)))
        unread = pl.Series(values.sum(axis=0)).fill_nan(None).cast(pl.String) + f" {unit} from MJD {whole + rest:.12g}"
        return text.zip_with(pl.Series(possible), unread), self.facts(doubt)

    def _with_leap_seconds(
        self, time: Instants, possible: Mask, size: float, in_two_parts: bool
    ) -> tuple[Instants, str]:
        origin = sum(self.origin or (0.0, 0.0))
        if self.counts_utc and size == DAY_S and in_two_parts:  # as astropy writes it, with a longer day for a leap
            return Instants(time.day, time.seconds * day_length_s(time.day) / DAY_S), ""
        if not self.counts_utc or size > 3600 or origin == UNIX_MJD or not FIRST_MJD <= origin < END_MJD:
            return time, ""
        at_origin = tai_minus_utc_s(Instants.after(0, np.array([origin * DAY_S])))
        leaps = np.where(possible, tai_minus_utc_s(time) - at_origin, 0)
        if np.abs(leaps).max(initial=0) < 0.05:
            return time, ""
        if origin < _FIRST_LEAP_MJD:
            return time, "UTC was adjusted between the file's time origin and its times, and that is not counted"
        doubt = "leap seconds lie between the file's time origin and its times, and are counted as time that passed"
        return utc_from_tai(Instants(time.day, time.seconds + at_origin)), doubt
