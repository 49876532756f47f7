"""Instants, and the atomic time scales that lead to them."""

from dataclasses import dataclass
from functools import cache

import erfa
import numpy as np

from phasegui.core.vectors import Floats, Ints, Mask

SCALES = ("utc", "ut1", "tt", "tai", "gps", "tdb", "tcg", "tcb")
DAY_S = 86400.0
MJD_ZERO = 2400000.5  # the Julian date of MJD 0
UNIX_MJD = 40587  # 1970-01-01
J2000_MJD = 51544  # 2000-01-01
FIRST_MJD = 35839  # 1957-01-01, the year of the first satellite
END_MJD = 88434  # 2101-01-01, where ERFA's series for the Earth's orbit ends
TT_MINUS_TAI_S = 32.184  # by definition (IAU 1991)
AHEAD_OF_TAI_S = {"tai": 0.0, "tt": TT_MINUS_TAI_S, "gps": -19.0}

# Tables by day start this early and end this late, which leaves room to interpolate.
TABLE_START = FIRST_MJD - 4
TABLE_END = END_MJD + 5


@dataclass(frozen=True)
class Instants:
    """Times as an MJD and the seconds since its midnight, which pass 86,400 in a leap second."""

    day: Ints
    seconds: Floats

    def __getitem__(self, rows: Mask | Ints) -> "Instants":
        return Instants(self.day[rows], self.seconds[rows])

    @classmethod
    def after(cls, day: int | Ints, seconds: Floats) -> "Instants":
        """That long after a day's midnight, with 86,400 seconds to each day."""
        days, rest = np.divmod(seconds, DAY_S)
        return cls(day + days.astype(np.int64), rest)

    @property
    def mjd(self) -> Floats:
        return self.day + self.seconds / DAY_S

    @property
    def in_range(self) -> Mask:
        return (self.day >= FIRST_MJD) & (self.day < END_MJD) & np.isfinite(self.seconds)

    def or_placeholder(self, usable: Mask) -> "Instants":
        """With a harmless time in the other rows, so that tables can be indexed."""
        return Instants(np.where(usable, self.day, J2000_MJD), np.where(usable, self.seconds, 0.0))


@cache
def _leap_table() -> tuple[Floats, Floats]:
    """TAI − UTC at each midnight, and its drift through that day (not zero before 1972)."""
    year, month, day, _, _ = erfa.ufunc.jd2cal(MJD_ZERO, np.arange(TABLE_START, TABLE_END, dtype=float))
    # The bare ufunc does not warn of a "dubious year". Before 1960 it gives 0, good to a second.
    midnight, _ = erfa.ufunc.dat(year, month, day, 0.0)
    noon, _ = erfa.ufunc.dat(year, month, day, 0.5)
    return midnight, 2 * (noon - midnight)


def tai_minus_utc_s(utc: Instants) -> Floats:
    midnight, drift = _leap_table()
    row = utc.day - TABLE_START
    return midnight[row] + drift[row] * utc.seconds / DAY_S


def day_length_s(day: Ints) -> Floats:
    """The number of UTC seconds in each day."""
    midnight, drift = _leap_table()
    row = day - TABLE_START
    return np.round(DAY_S + midnight[row + 1] - midnight[row] - drift[row], 6)


def tt_mjd(utc: Instants) -> Floats:
    """Terrestrial Time as one number, good to a microsecond, for the slow motions of Sun and equator."""
    return utc.day + (utc.seconds + tai_minus_utc_s(utc) + TT_MINUS_TAI_S) / DAY_S


def utc_from_tai(tai: Instants) -> Instants:
    """`tai.seconds` may lie up to a day outside its own day."""
    midnight, drift = _leap_table()
    row = tai.day - TABLE_START
    is_next_day = tai.seconds - DAY_S >= midnight[row + 1]
    is_day_before = tai.seconds < midnight[row]
    days_later = is_next_day.astype(np.int64) - is_day_before
    row = row + days_later
    since_utc_midnight_s = tai.seconds - days_later * DAY_S - midnight[row]
    utc_second_s = 1 + drift[row] / DAY_S  # before 1972, UTC's second was not the SI second
    return Instants(tai.day + days_later, since_utc_midnight_s / utc_second_s)
