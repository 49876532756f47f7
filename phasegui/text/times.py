"""Dates and times to and from text."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import polars as pl

from phasegui.core.timescales import DAY_S, MJD_ZERO, UNIX_MJD, Instants
from phasegui.core.vectors import Floats
from phasegui.text.groups import Groups, quickest_groups
from phasegui.text.numbers import as_floats, plain_text, read_in_stages, remembering_single_cells, replaced

NUMBER_FORMATS = ("mjd", "excel", "excel-1904", "unix")
DATE_ORDERS = ("dmy", "mdy", "ymd")
SECONDS_IN = {"seconds": 1.0, "hours": 3600.0, "days": DAY_S}
"""After a date, a time of day may be a count of these, as in "39563 7800.25 seconds"."""
_EXCEL_ZERO_MJD = {"excel": 15018, "excel-1904": 16480}
MJD_LIMIT = 100_000
LOCAL_DATE = (
    r"^(?:[A-Za-z]+,? )?(?<first>[0-9]{1,2})(?<separator>[-/.]) ?(?<second>[0-9]{1,2})[-/.] ?"
    r"(?<year>[0-9]{4}|[0-9]{2})(?:[^0-9]|$)"
)

_FIRST_YEAR = 1800
_MONTH_STARTS = (
    np.arange(f"{_FIRST_YEAR}-01", "2300-01", dtype="datetime64[M]").astype("datetime64[D]").astype(float) + UNIX_MJD
)
_MONTHS = (
    "jan|jän|ene|gen", "feb|fév|fev", "mar|mär|mrz", "apr|avr|abr", "may|mai|mag|mei", "jun|juin|giu",
    "jul|juil|lug", "aug|aoû|aou|ago", "sep|set", "oct|okt|ott|out", "nov", "dec|dez|déc|dic",
)  # fmt: skip
_RESPELLINGS = (
    (r"^'|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ", ""),
    (r"([0-9])(?:st|nd|rd|th)\b", "$1"),
    (r" (?:de|of|at|um) |, | uhr", " "),
    (r"(?:[年月년월]) ?", "-"),
    (r"[日일] ?", " "),
    (r"([0-9]),([0-9]+(?:[^0-9:]|$))", "$1.$2"),
    (r"[t ]00:00:00(?:\.0+)? ([0-9]+:)", " $1"),  # a date saved with a midnight, beside a time column
    (r" 1899-12-3[01][t ]", " "),  # a time saved with a spreadsheet's day zero
    *((rf"(^|[^a-zé])(?:{names})[a-zéû]*\.?", f"${{1}}@{i + 1:02d}@") for i, names in enumerate(_MONTHS)),
    (r"^([0-9]{4})[-/. ]?@([0-9]{2})@[-/. ]?", "$1-$2-"),
    (r"^([0-9]{1,2})[-/. ]{0,2}@([0-9]{2})@[-/. ]?([0-9]{4}|[0-9]{2})", "$3-$2-$1@"),
    (r"^@([0-9]{2})@ ([0-9]{1,2}) ([0-9:.]+)( utc)? ([0-9]{4})$", "$5-$1-$2 $3"),
    (r"^@([0-9]{2})@[-/. ]?([0-9]{1,2})[-/., ]([0-9]{4}|[0-9]{2})", "$3-$1-$2@"),
    (r"^([0-9]{2}-[0-9]+-[0-9]+)@", "'$1"),
    (r"^([0-9]{4}-[0-9]+-[0-9]+)@", "$1"),
    (r"^((?:19|20|21)[0-9]{2})([01][0-9])([0-3][0-9])(?:[t_ -]?([0-9]{2})|(\.))", "$1-$2-$3 $4$5"),
    (r" \.", "."),
    (r"([t _])([0-9]{2})([0-9]{2})([0-9]{2})(\.|z| |[+-]|$)", "$1$2:$3:$4$5"),
    (r"^([0-9]{4}-[0-9]{2}-[0-9]{2}[t ])([0-9]{2})([0-9]{2})(z|$)", "$1$2:$3"),
    (r"([t _][0-9]{1,2})[.-]([0-9]{2})[.-]([0-9]{2})", "$1:$2:$3"),
    (r"([0-9]) ?h ?([0-9]+)(?: ?m(?:in)? ?([0-9.]+) ?s?)", "$1:$2:$3"),
    (r"([0-9]) ?h ?([0-9.]+)m?", "$1:$2"),
    (r" ?([ap])\.?m\.?", " ${1}m"),
)
_ISO = (
    r"^(?<year>[0-9]{4})-(?<month>[0-9]{2})-(?<day>[0-9]{2})[T ]"
    r"(?<hour>[0-9]{2}):(?<minute>[0-9]{2}):(?<second>[0-9]{2}(?:\.[0-9]+)?)Z?$"
)
_CLOCK = (
    r"(?:(?<fraction>\.[0-9]+)| (?<count>[0-9.]+) (?<of>seconds|hours|days)"
    r"|(?:[t_ ,:/-]| t ?| - )(?<hour>[0-9]{1,2})[: ]"
    r"(?<minute>[0-9]{1,2}(?:\.[0-9]+)?)(?:[: ](?<second>[0-9]{1,2}(?:\.[0-9]*)?))?(?: (?<half>[ap])m)?)"
    r" ?(?<zero>z|\(?(?:utc|ut|gmt)\)?)? ?(?:(?<sign>[+-])(?<zone_hour>[0-9]{1,2}):?(?<zone_minute>[0-9]{2})?)?$"
)
_NUMBER = r"^(?:(?<tag>m?jd)[ =:]*)?(?<number>[0-9]{5,10})(?<fraction>\.[0-9]*)?$"
_JD_AND_FRACTION = r"^(24[0-9]{5}(?:\.[05]0*)?) ?(\S+) days$"
_DATES = (
    r"^(?<year>[0-9]{4}|'[0-9]{2})[-/. ] ?(?<month>[0-9]{1,2})[-/. ] ?(?<day>[0-9]{1,2})",
    r"^(?<year>[0-9]{4})[-/:. ]?(?<doy>[0-9]{3}|d[0-9]{1,3})",
    r"^(?<first>[0-9]{1,2})[-/. ] ?(?<other>[0-9]{1,2})[-/. ] ?(?<year>[0-9]{4}|[0-9]{2})\.??",
    r"^(?<mjd>[3-8][0-9]{4})(?:\.0+)??",
)


@dataclass(frozen=True)
class TimeStyle:
    """What a column's header, its other cells or the user say about text that is open on its own."""

    date_order: str = ""
    number_format: str = "mjd"
    zone_minutes: int = 0


def parse_times(cells: pl.Series, style: TimeStyle) -> Instants:
    """Clock readings with any zone removed; `seconds` is NaN where the text is no date with a time."""
    seconds, day = _read(cells, style)
    return Instants(np.where(np.isnan(seconds), 0, day).astype(np.int64), seconds)


@remembering_single_cells
def _read(cells: pl.Series, style: TimeStyle) -> Floats:
    number = partial(_day_number, style=style)
    dates = [partial(_calendar, pattern=date + _CLOCK, style=style) for date in _DATES]

    def in_two_parts(text: pl.Series) -> Floats:
        whole, fraction = text.str.extract_groups(_JD_AND_FRACTION).struct.unnest()
        seconds, day = number(whole)
        rest = np.where(np.abs(as_floats(fraction)) < 1, as_floats(fraction), np.nan)
        carry, seconds = np.divmod(np.round(seconds + rest * DAY_S, 6), DAY_S)
        return np.array([seconds, day + carry])

    def respelled(text: pl.Series) -> Floats:
        return read_in_stages(_respell(text), *dates, number, _exponent_form(number), in_two_parts)

    def in_digits(text: pl.Series) -> Floats:
        """Most local spellings need no more than this, which is several times quicker."""
        return read_in_stages(text.str.to_lowercase().str.replace(r"(:[0-9]+),([0-9]+)$", "$1.$2"), *dates)

    first = partial(_calendar, pattern=_ISO, style=style) if cells.dtype == pl.String else _day_count
    return read_in_stages(cells, first, number, in_digits, respelled)


def _day_count(cells: pl.Series) -> Floats:
    """MJDs and JDs that a script gives as numbers."""
    count = as_floats(cells)
    day, fraction = np.divmod(np.where(count > MJD_ZERO, count - MJD_ZERO, count), 1)
    return np.array([np.where(np.abs(day) < 100_000, fraction * DAY_S, np.nan), day])


def _respell(cells: pl.Series) -> pl.Series:
    return replaced(plain_text(cells).str.to_lowercase(), _RESPELLINGS)


def _exponent_form(stage: Callable[[pl.Series], Floats]) -> Callable[[pl.Series], Floats]:
    return lambda cells: stage(pl.Series(as_floats(cells)).cast(pl.String))


def _seconds_of(fraction: pl.Series, shift_s: Floats | float = 0.0) -> Floats:
    """A day's fraction in seconds: a whole millisecond where the digits given allow that."""
    seconds = np.nan_to_num(as_floats(fraction)) * DAY_S + shift_s
    digits = fraction.str.len_bytes().fill_null(1).to_numpy() - 1.0
    rounded = np.round(seconds, 3)
    # Digits beyond what a float holds mean nothing: 40 µs in a JD, and 1 µs in an MJD.
    slack = np.maximum(DAY_S / 2 * 10.0**-digits, np.where(shift_s, 4e-5, 1.5e-6))
    return np.where(np.abs(rounded - seconds) <= slack, rounded, np.round(seconds, 6))


def _day_number(cells: pl.Series, style: TimeStyle) -> Floats:
    tag, whole, fraction = cells.str.extract_groups(_NUMBER).struct.unnest()
    number, untagged = as_floats(whole), tag.is_null().to_numpy()
    is_jd = (number > 2_400_000) & (number < 2_500_000)
    day = np.where(is_jd, number - 2_400_001, np.where(number < 100_000, number, np.nan))
    seconds = _seconds_of(fraction, is_jd * DAY_S / 2)
    day += _EXCEL_ZERO_MJD.get(style.number_format, 0) * (untagged & ~is_jd)
    if style.number_format == "unix":
        day = np.where(untagged, UNIX_MJD, day)
        seconds = np.where(untagged, number + np.nan_to_num(as_floats(fraction)), seconds)
    carry, seconds = np.divmod(seconds - 60 * style.zone_minutes, DAY_S)
    return np.array([np.where(np.isnan(day + number), np.nan, seconds), day + carry])


def _month_start_mjd(year: Floats, month: Floats) -> Floats:
    """Years beyond the table take its ends, which are far out of range themselves."""
    return _MONTH_STARTS.take(np.fmax(year * 12 + month - 1 - 12 * _FIRST_YEAR, 0).astype(np.int64), mode="clip")


def _date_mjd(group: Groups, order: str) -> Floats:
    if "mjd" in group:
        return group("mjd")
    written, month, day = group("year"), group("month"), group("day")
    year = np.where(written < 100, written + np.where(written < 57, 2000, 1900), written)
    months = 1
    if "doy" in group:
        month, day, months = np.ones_like(year), group("doy"), 12
    elif "first" in group:
        first, other = group("first"), group("other")
        if order == "ymd":  # only a two-digit year can be here
            year, first, other = (
                np.where(written < 100, first + np.where(first < 57, 2000, 1900), np.nan),
                other,
                written,
            )
        day_first = np.full(year.shape, order == "dmy") if order else first > 12
        month, day = np.where(day_first, other, first), np.where(day_first, first, other)
        if not order:  # 03/04/1967 is open, and so is 19/05/01
            day[((day <= 12) & (day != month)) | (written <= 31)] = np.nan
    start = _month_start_mjd(year, month)
    exists = (month >= 1) & (month <= 12) & (day >= 1)
    late = np.flatnonzero(day > 28)
    exists[late] &= day[late] <= _month_start_mjd(year[late], month[late] + months) - start[late]
    return np.where(exists, start + day - 1, np.nan)


def _calendar(cells: pl.Series, pattern: str, style: TimeStyle) -> Floats:
    group = quickest_groups(cells, pattern) if pattern == _ISO else Groups(cells, pattern)
    day = _date_mjd(group, style.date_order)
    hour, minute, second = group("hour", 0), group("minute", 0), group("second", 0)
    valid = (minute < 60) & (second < 61) & ((hour < 24) | ((hour == 24) & (minute + second == 0)))
    zone: Any = style.zone_minutes
    if "half" in group:
        twelve = group.holds("half")
        valid &= ~twelve | (hour <= 12)
        valid &= ~group.holds("second") | (minute == np.floor(minute))
        hour = np.where(twelve, hour % 12 + 12 * group.holds("half", "p"), hour)
        offset = (group("zone_hour", 0) * 60 + group("zone_minute", 0)) * (1 - 2 * group.holds("sign", "-"))
        zone = np.where(group.holds("sign") | group.holds("zero"), offset, zone)
        elapsed = group("count", 0) * sum(size * group.holds("of", name) for name, size in SECONDS_IN.items())
        elapsed += _seconds_of(group.text["fraction"])
        valid &= (np.abs(offset) <= 14 * 60) & (elapsed < DAY_S + 1)
        whole = np.minimum(elapsed // 60, 1439)
        minute, second = minute + whole, second + elapsed - 60 * whole
    elif zone:
        zone = np.where(cells.str.ends_with("Z").fill_null(False).to_numpy(), 0, zone)
    minutes = hour * 60 + minute - zone
    carry = np.floor(minutes / 1440)
    minutes -= 1440 * carry
    valid &= ~np.isnan(day) & ((second < 60) | (minutes == 1439))
    return np.array([np.where(valid, minutes * 60 + second, np.nan), day + carry])


def format_times(utc: Instants) -> pl.Series:
    """ISO 8601 to the millisecond, or to the microsecond where that says more. Null for NaN."""
    known = ~np.isnan(utc.seconds)
    micro = np.rint(np.where(known, utc.seconds, 0) * 1e6).astype(np.int64)
    in_leap = known & (utc.seconds >= DAY_S)
    ticks = (utc.day - UNIX_MJD) * 86_400_000_000 + micro - in_leap * 1_000_000
    stamps = pl.Series(ticks).cast(pl.Datetime("us"))
    text = stamps.dt.to_string("%Y-%m-%dT%H:%M:%S%.3f")
    if (rows := np.flatnonzero(micro % 1000)).size:
        text.scatter(rows, stamps.gather(rows).dt.to_string("%Y-%m-%dT%H:%M:%S%.6f"))
    if (rows := np.flatnonzero(in_leap)).size:
        text.scatter(rows, text.gather(rows).str.replace(r":59\.", ":60."))
    return text if known.all() else text.scatter(np.flatnonzero(~known), None)
