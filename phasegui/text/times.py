"""Dates and times to and from text.

A column is read in stages, from the commonest spelling to the rarest. Each stage gives two rows of numbers: the
seconds since midnight, which are NaN where it cannot read a cell, and the day as an MJD.
"""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.core.timescales import DAY_S, MJD_ZERO, UNIX_MJD, Instants
from phasegui.core.vectors import Floats, Mask
from phasegui.text.groups import Groups, quickest_groups
from phasegui.text.numbers import as_floats, read_in_stages, remembering_single_cells
from phasegui.text.time_spellings import respelled_times

NUMBER_FORMATS = ("mjd", "excel", "excel-1904", "unix")
DATE_ORDERS = ("dmy", "mdy", "ymd")
SECONDS_IN = {"seconds": 1.0, "hours": 3600.0, "days": DAY_S}
"""After a date, a time of day may be a count of these, as in "39563 7800.25 seconds"."""
MJD_LIMIT = 100_000
"""A count of days below this, which is in 2132, is no JD."""

_EXCEL_ZERO_MJD = {"excel": 15018, "excel-1904": 16480}  # 1899-12-30 and 1904-01-01
_MINUTES_A_DAY = 1440
_LAST_MINUTE = _MINUTES_A_DAY - 1
_FARTHEST_ZONE_MINUTES = 14 * 60
_SPUTNIK_YEAR = 57  # years of two digits start here, as in a TLE
_FIRST_YEAR = 1800
_MONTH_STARTS_MJD = (
    np.arange(f"{_FIRST_YEAR}-01", "2300-01", dtype="datetime64[M]").astype("datetime64[D]").astype(float) + UNIX_MJD
)
# The steps of a float that holds such a day number, rounded up.
_JD_STEP_S = 4e-5
_MJD_STEP_S = 1.5e-6

_ISO = (
    r"^(?<year>[0-9]{4})-(?<month>[0-9]{2})-(?<day>[0-9]{2})[T ]"
    r"(?<hour>[0-9]{2}):(?<minute>[0-9]{2}):(?<second>[0-9]{2}(?:\.[0-9]+)?)Z?$"
)
_DATES = (
    r"^(?:(?<year>[0-9]{4})|'(?<short_year>[0-9]{2}))[-/. ] ?(?<month>[0-9]{1,2})[-/. ] ?(?<day>[0-9]{1,2})",
    r"^(?<year>[0-9]{4})[-/:. ]?(?<day_of_year>[0-9]{3}|d[0-9]{1,3})",
    r"^(?<first>[0-9]{1,2})[-/. ] ?(?<middle>[0-9]{1,2})[-/. ] ?(?<last>[0-9]{4}|[0-9]{2})\.??",
    r"^(?<mjd>[3-8][0-9]{4})(?:\.0+)??",
)
_CLOCK = (
    r"(?:[t_ ,:/-]| t ?| - )(?<hour>[0-9]{1,2})[: ](?<minute>[0-9]{1,2}(?:\.[0-9]+)?)"
    r"(?:[: ](?<second>[0-9]{1,2}(?:\.[0-9]*)?))?(?: (?<half_day>[ap])m)?"
)
_ELAPSED = r"(?<fraction>\.[0-9]+)| (?<count>[0-9.]+) (?<count_unit>seconds|hours|days)"
_ZONE = r"(?<utc>z|\(?(?:utc|ut|gmt)\)?)? ?(?:(?<zone_sign>[+-])(?<zone_hour>[0-9]{1,2}):?(?<zone_minute>[0-9]{2})?)?"
_AFTER_DATE = f"(?:{_ELAPSED}|{_CLOCK}) ?{_ZONE}$"
_NUMBER = r"^(?:(?<tag>m?jd)[ =:]*)?(?<number>[0-9]{5,10})(?<fraction>\.[0-9]*)?$"
_JD_AND_FRACTION = r"^(24[0-9]{5}(?:\.[05]0*)?) ?(\S+) days$"


@dataclass(frozen=True)
class TimeStyle:
    """What a column's header, its other cells or the user say about text that is open on its own."""

    date_order: str = ""
    number_format: str = "mjd"
    zone_minutes: int = 0


class _Clock(NamedTuple):
    """Times of day as they are written."""

    minutes: Floats
    """Since midnight, in the zone."""
    seconds: Floats
    zone_minutes: Floats | int
    is_valid: Mask


def parse_times(cells: pl.Series, style: TimeStyle) -> Instants:
    """Clock readings with any zone removed; `seconds` is NaN where the text is no date with a time."""
    seconds, day = _read(cells, style)
    return Instants(np.where(np.isnan(seconds), 0, day).astype(np.int64), seconds)


@remembering_single_cells
def _read(cells: pl.Series, style: TimeStyle) -> Floats:
    day_number = partial(_day_number, style=style)
    dates = [partial(_date_and_time, date_pattern=pattern, style=style) for pattern in _DATES]

    def in_digits(text: pl.Series) -> Floats:
        """Most local spellings need no more than this, which is several times quicker than respelling."""
        with_decimal_point = text.str.to_lowercase().str.replace(r"(:[0-9]+),([0-9]+)$", "$1.$2")
        return read_in_stages(with_decimal_point, *dates)

    def with_exponent(text: pl.Series) -> Floats:
        return day_number(pl.Series(as_floats(text)).cast(pl.String))

    def respelled(text: pl.Series) -> Floats:
        two_parts = partial(_jd_in_two_parts, style=style)
        return read_in_stages(respelled_times(text), *dates, day_number, with_exponent, two_parts)

    commonest = partial(_iso, style=style) if cells.dtype == pl.String else _day_count
    return read_in_stages(cells, commonest, day_number, in_digits, respelled)


def _day_count(cells: pl.Series) -> Floats:
    """MJDs and JDs that a script gives as numbers."""
    count = as_floats(cells)
    mjd = np.where(count > MJD_ZERO, count - MJD_ZERO, count)
    day, fraction = np.divmod(mjd, 1)
    return np.array([np.where(np.abs(day) < MJD_LIMIT, fraction * DAY_S, np.nan), day])


def _fraction_in_seconds(fraction: pl.Series, shift_s: Floats | float = 0.0) -> Floats:
    """The fraction of a day, as a whole millisecond where its digits allow that. Only a JD has a shift."""
    seconds = np.nan_to_num(as_floats(fraction)) * DAY_S + shift_s
    decimals = fraction.str.len_bytes().fill_null(1).to_numpy() - 1.0
    half_last_digit_s = DAY_S / 2 * 10.0**-decimals
    leeway_s = np.maximum(half_last_digit_s, np.where(shift_s, _JD_STEP_S, _MJD_STEP_S))
    to_millisecond = np.round(seconds, 3)
    return np.where(np.abs(to_millisecond - seconds) <= leeway_s, to_millisecond, np.round(seconds, 6))


def _day_number(cells: pl.Series, style: TimeStyle) -> Floats:
    """A JD, an MJD, or a number in the style's format. Its fraction is read apart, so that no digit is lost."""
    tag, whole, fraction = cells.str.extract_groups(_NUMBER).struct.unnest()
    number = as_floats(whole)
    is_untagged = tag.is_null().to_numpy()
    is_jd = (number > 2_400_000) & (number < 2_500_000)
    # A JD starts at the noon of the MJD that is 2,400,001 less.
    day = np.where(is_jd, number - 2_400_001, np.where(number < MJD_LIMIT, number, np.nan))
    seconds = _fraction_in_seconds(fraction, shift_s=np.where(is_jd, DAY_S / 2, 0))
    day[is_untagged & ~is_jd] += _EXCEL_ZERO_MJD.get(style.number_format, 0)
    if style.number_format == "unix":
        day = np.where(is_untagged, UNIX_MJD, day)
        seconds = np.where(is_untagged, number + np.nan_to_num(as_floats(fraction)), seconds)
    more_days, seconds = np.divmod(seconds - 60 * style.zone_minutes, DAY_S)
    return np.array([np.where(np.isnan(day + number), np.nan, seconds), day + more_days])


def _jd_in_two_parts(cells: pl.Series, style: TimeStyle) -> Floats:
    whole, fraction_text = cells.str.extract_groups(_JD_AND_FRACTION).struct.unnest()
    seconds, day = _day_number(whole, style)
    fraction = as_floats(fraction_text)
    fraction[np.abs(fraction) >= 1] = np.nan
    more_days, seconds = np.divmod(np.round(seconds + fraction * DAY_S, 6), DAY_S)
    return np.array([seconds, day + more_days])


def _iso(cells: pl.Series, style: TimeStyle) -> Floats:
    groups = quickest_groups(cells, _ISO)
    day = _calendar_mjd(groups.number("year"), groups.number("month"), groups.number("day"))
    zone_minutes: Floats | int = 0
    if style.zone_minutes:
        is_utc = cells.str.ends_with("Z").fill_null(False).to_numpy()
        zone_minutes = np.where(is_utc, 0, style.zone_minutes)
    clock = _clock(groups.number("hour"), groups.number("minute"), groups.number("second"), zone_minutes)
    return _without_zone(day, clock)


def _date_and_time(cells: pl.Series, date_pattern: str, style: TimeStyle) -> Floats:
    groups = Groups(cells, date_pattern + _AFTER_DATE)
    return _without_zone(_date_mjd(groups, style.date_order), _time_of_day(groups, style))


def _full_year(written: Floats) -> Floats:
    century = np.where(written < _SPUTNIK_YEAR, 2000, 1900)
    return np.where(written < 100, century + written, written)


def _month_start_mjd(year: Floats, month: Floats) -> Floats:
    """Years beyond the table take its ends, which are far out of range themselves."""
    index = np.fmax(12 * (year - _FIRST_YEAR) + month - 1, 0)
    return _MONTH_STARTS_MJD.take(index.astype(np.int64), mode="clip")


def _calendar_mjd(year: Floats, month: Floats, day: Floats, months_counted: int = 1) -> Floats:
    """NaN for a date that does not exist. `day` counts through one month, or through twelve for a day of the year."""
    start = _month_start_mjd(year, month)
    exists = (month >= 1) & (month <= 12) & (day >= 1) & ~np.isnan(year)
    late = np.flatnonzero(day > 28)
    days_counted = _month_start_mjd(year[late], month[late] + months_counted) - start[late]
    exists[late] &= day[late] <= days_counted
    return np.where(exists, start + day - 1, np.nan)


def _date_mjd(groups: Groups, order: str) -> Floats:
    """For any of `_DATES`."""
    if "mjd" in groups:
        return groups.number("mjd")
    if "first" in groups:
        return _local_date_mjd(groups.number("first"), groups.number("middle"), groups.number("last"), order)
    if "day_of_year" in groups:
        day = as_floats(groups.texts["day_of_year"].str.strip_prefix("d"))
        return _calendar_mjd(groups.number("year"), np.ones_like(day), day, months_counted=12)
    year = np.fmax(groups.number("year"), groups.number("short_year"))
    return _calendar_mjd(_full_year(year), groups.number("month"), groups.number("day"))


def _local_date_mjd(first: Floats, middle: Floats, last: Floats, order: str) -> Floats:
    """Without an order, only a date that can be read in one way is read."""
    if order == "ymd":
        return _calendar_mjd(_full_year(first), middle, last)
    day_is_first = np.full(first.shape, order == "dmy") if order else first > 12
    day = np.where(day_is_first, first, middle)
    month = np.where(day_is_first, middle, first)
    if not order:
        can_be_swapped = (day <= 12) & (day != month)  # 03/04/1967
        year_may_be_first = last <= 31  # 19/05/01
        day[can_be_swapped | year_may_be_first] = np.nan
    return _calendar_mjd(_full_year(last), month, day)


def _clock(hour: Floats, minute: Floats, second: Floats, zone_minutes: Floats | int) -> _Clock:
    is_end_of_day = (hour == 24) & (minute + second == 0)
    is_valid = ((hour < 24) | is_end_of_day) & (minute < 60) & (second < 61)
    return _Clock(60 * hour + minute, second, zone_minutes, is_valid)


def _time_of_day(groups: Groups, style: TimeStyle) -> _Clock:
    """From what `_AFTER_DATE` has matched: a clock, or else the time that has elapsed since midnight."""
    hour = groups.number("hour", 0)
    minute = groups.number("minute", 0)
    is_twelve_hour = groups.has_matched("half_day")
    is_valid = ~is_twelve_hour | (hour <= 12)
    is_valid &= ~groups.has_matched("second") | (minute == np.floor(minute))
    hour = np.where(is_twelve_hour, hour % 12 + np.where(groups.equals("half_day", "p"), 12, 0), hour)

    offset_minutes = 60 * groups.number("zone_hour", 0) + groups.number("zone_minute", 0)
    is_valid &= offset_minutes <= _FARTHEST_ZONE_MINUTES
    offset_minutes[groups.equals("zone_sign", "-")] *= -1
    names_zone = groups.has_matched("zone_sign") | groups.has_matched("utc")
    clock = _clock(hour, minute, groups.number("second", 0), np.where(names_zone, offset_minutes, style.zone_minutes))

    elapsed_s = _fraction_in_seconds(groups.texts["fraction"])
    for unit, unit_s in SECONDS_IN.items():
        elapsed_s += np.where(groups.equals("count_unit", unit), groups.number("count") * unit_s, 0)
    is_valid &= elapsed_s < DAY_S + 1
    elapsed_minutes = np.minimum(elapsed_s // 60, _LAST_MINUTE)  # a leap second stays in the last one
    return _Clock(
        minutes=clock.minutes + elapsed_minutes,
        seconds=clock.seconds + elapsed_s - 60 * elapsed_minutes,
        zone_minutes=clock.zone_minutes,
        is_valid=clock.is_valid & is_valid,
    )


def _without_zone(day: Floats, clock: _Clock) -> Floats:
    """The seconds may pass 60 only where a leap second can be. Exactly 60 is what rounding makes of 59.9996."""
    more_days = np.floor((clock.minutes - clock.zone_minutes) / _MINUTES_A_DAY)
    minutes = clock.minutes - clock.zone_minutes - _MINUTES_A_DAY * more_days
    is_valid = clock.is_valid & ~np.isnan(day) & ((clock.seconds <= 60) | (minutes == _LAST_MINUTE))
    return np.array([np.where(is_valid, 60 * minutes + clock.seconds, np.nan), day + more_days])


def format_times(utc: Instants) -> pl.Series:
    """ISO 8601 to the millisecond, or to the microsecond where that says more. Null for NaN."""
    is_known = ~np.isnan(utc.seconds)
    microseconds = np.rint(np.where(is_known, utc.seconds, 0) * 1e6).astype(np.int64)
    # polars has no leap seconds, so one is written as the second before it, and then renumbered.
    is_in_leap = is_known & (utc.seconds >= DAY_S)
    microseconds[is_in_leap] -= 1_000_000
    stamps = pl.Series((utc.day - UNIX_MJD) * 86_400_000_000 + microseconds).cast(pl.Datetime("us"))
    text = stamps.dt.to_string("%Y-%m-%dT%H:%M:%S%.3f")
    if (rows := np.flatnonzero(microseconds % 1000)).size:
        text.scatter(rows, stamps.gather(rows).dt.to_string("%Y-%m-%dT%H:%M:%S%.6f"))
    if (rows := np.flatnonzero(is_in_leap)).size:
        text.scatter(rows, text.gather(rows).str.replace(r":59\.", ":60."))
    return text if is_known.all() else text.scatter(np.flatnonzero(~is_known), None)
