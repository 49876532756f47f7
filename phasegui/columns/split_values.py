"""Values that are spread over several columns: a date and a clock, an angle's fields, a sign."""

import re

from phasegui.columns.candidates import Candidates
from phasegui.columns.layout import Columns
from phasegui.columns.sample import Sample, is_made_up
from phasegui.core.findings.columns import REST_IN_NEXT_COLUMN, doubt_about
from phasegui.core.findings.finding import Finding
from phasegui.text.column_names import ANGLE_ROLES, roles_in, time_hints, unit_named
from phasegui.text.column_vocabulary import SIGMA_WORDS
from phasegui.text.numbers import LENGTHS_KM
from phasegui.text.words import squash

# Patterns for cells
WHOLE_DAY = r"[3-8][0-9]{4}(?:\.0+)?|24[0-9]{5}(?:\.[05]0*)?"
"""An MJD or a JD with no time of day."""
_CLOCK_ONLY = r"(?i)^(?:1899-12-3[01].)?[0-9]{1,2} ?[:h][0-9:.,hms ]+[a-z. ]*(?:[+-][0-9:]+)?$"
_DATE_ONLY = rf"(?i)^(?:[0-9]{{8}}|[0-9]{{4}}[-/][0-9]{{3}}|\w+[-/., ]+\w+[-/., ]+[0-9]+|{WHOLE_DAY})$"
_MIDNIGHT = r"[T ]00:00:00(?:\.0+)?$"
_EQUINOX = r"(?i)^[bj]?(?:1950|2000)(?:\.0+)?$"
_WHOLE_DEGREES = r"^\W?[0-9]{1,3}$"
_SIXTIETHS = r"^-?[0-5]?[0-9](?:[.,][0-9]*)?$"
_FOLLOWING_WORDS = {"time": r"(?i)^[ap]\.?m\.?$", "latitude": "^[NS]$", "longitude": "^[EW]$"}

# Patterns for names
_MINUTES = r"(?:a|arc)?(?:m|mn|mi|min)|['′]"
_SECONDS = r"""(?:a|arc)?(?:s|sc|se|sec)|''|′′|["″]"""
_FINER_THAN_SECONDS = r"(?:time|t)?(?:ms|us|(?:m|u|milli|micro|nano)sec(?:onds?)?|millis|subsec(?:onds?)?)"
_MINUTE_THEN_SECOND = r"m(?:m2?|i|n|in|inutes?)?\b(?P<second> s(?:s|e[ck](?:onds?|unden?)?)?$)?"


def holds_equinox(sample: Sample, index: int) -> bool:
    """An "epoch" of 2000.0 is a frame, and no time."""
    return sample.mostly(index, _EQUINOX)


def holds_sign(sample: Sample, index: int) -> bool:
    if index < 0:
        return False
    is_named_so = re.fullmatch(r"(?i)(?:dec?)?[-+±/]+|n/?s", sample.names[index]) is not None
    return is_named_so or sample.mostly(index, "^[-+−–NS]$")


def _bare_unit(sample: Sample, index: int) -> str | None:
    """The unit of a column that has no other name: "" if it has none at all, None if it has a name."""
    if index >= len(sample.names):
        return None
    name = re.sub(r"_\d+$", "", sample.names[index])
    if is_made_up(name):
        return unit_named(sample.header.units[index])
    return unit_named(name.replace("′", "min").replace("'", "min")) or None


def _suffix(name: str, later_name: str) -> str:
    """What follows the word that a later column's name shares with this one, as mn does in RA_hr, RA_mn."""
    shared = re.match(r"[^\W_]+[ _.(\[]+|ra|dec?l?", name.lower())
    if not (shared and later_name.lower().startswith(shared[0])):
        return ""
    return later_name.lower()[shared.end() :].strip(" _)]")


def angle_in_fields(sample: Sample, candidates: Candidates, role: str) -> tuple[int, ...]:
    """The columns of the degrees or hours, the minutes and any seconds. Empty if the angle is in one column."""
    named = candidates.get(role, {})

    def continues(first: int, index: int, units: tuple[str, ...], suffixes: str) -> bool:
        if not sample.mostly(index, _SIXTIETHS):
            return False
        suffix = _suffix(sample.names[first], sample.names[index])
        return _bare_unit(sample, index) in units or re.fullmatch(suffixes, suffix) is not None

    minutes = next((index for index in named if named[index].unit == "minutes"), None)
    seconds = next((index for index in named if named[index].unit == "seconds"), None)
    if minutes is not None and minutes - 1 in named:
        if seconds is None and continues(minutes, minutes + 1, (), _SECONDS):
            seconds = minutes + 1
        return (minutes - 1, minutes) if seconds is None else (minutes - 1, minutes, seconds)
    for first in named:
        if sample.mostly(first, _WHOLE_DEGREES) and continues(first, first + 1, ("", "minutes", "m"), _MINUTES):
            has_seconds = continues(first, first + 2, ("", "seconds"), _SECONDS)
            return (first, first + 1, first + 2) if has_seconds else (first, first + 1)
    return ()


class TimeColumns:
    """The columns that are named for a time, sorted by what their cells hold."""

    def __init__(self, sample: Sample, candidates: Candidates) -> None:
        self._sample = sample
        self._first_of = {role: min(indices) for role, indices in candidates.items()}
        named = [index for index in candidates.get("time", {}) if not holds_equinox(sample, index)]
        self._clocks = [index for index in named if sample.mostly(index, _CLOCK_ONLY)]
        self._dates = [
            index
            for index in named
            if sample.mostly(index, _DATE_ONLY) or (self._clocks and sample.mostly(index, _MIDNIGHT))
        ]
        self._others = [
            index for index in named if index not in self._clocks + self._dates and sample.mostly(index, ".")
        ]
        self.whole_times = self._others or self._dates or named
        """The columns that may hold a time by themselves."""

    def date_and_clock(self, chosen_time: tuple[int, ...] | None) -> Columns | None:
        """The roles "date" and "time" where they are apart. None if one of `whole_times` is still to be picked."""
        date = self._date()
        if chosen_time is not None:
            needs_date = bool(chosen_time) and self._sample.mostly(chosen_time[0], _CLOCK_ONLY)
            return {"date": date} if needs_date else {}
        if date and (clock := self._clock()):
            return {"date": date, "time": clock}
        return {"date": date} if len(date) > 1 and not self._others else None

    def _date(self) -> tuple[int, ...]:
        if self._dates:
            return (self._dates[0],)
        for parts in (("year", "month", "day"), ("year", "doy")):
            if all(part in self._first_of for part in parts):
                return tuple(self._first_of[part] for part in parts)
        return ()

    def _clock(self) -> tuple[int, ...]:
        sample = self._sample
        # Beside a date, a bare number is a packed time of day, unless its name makes it a day number.
        packed = [
            index
            for index in self._others
            if sample.mostly(index, "^[0-9 .,]{1,13}$") and not time_hints(sample.names[index]).number_format
        ]
        if clocks := self._clocks + packed:
            clock = clocks[0]
            seconds_follow = sample.mostly(clock, r"^\d+:\d+$") and _bare_unit(sample, clock + 1) == "seconds"
            return (clock, clock + 1) if seconds_follow else (clock,)
        if (hour := self._first_of.get("hour")) is not None:
            next_names = " ".join(squash(name) for name in sample.names[hour + 1 : hour + 3])
            if match := re.match(_MINUTE_THEN_SECOND, next_names):
                return (hour, hour + 1, hour + 2) if match["second"] else (hour, hour + 1)
        counts = [self._first_of[part] for part in ("day_fraction", "second", "hour") if part in self._first_of]
        return () if self._others else tuple(counts[:1])


def indices_in(columns: Columns) -> set[int]:
    """The columns that have any role."""
    return {index for indices in columns.values() for index in indices}


def with_companions(sample: Sample, columns: Columns) -> Columns:
    """Adds the neighbours that hold only a sign, a hemisphere, a unit, or AM and PM."""
    columns = dict(columns)
    for role, words in _FOLLOWING_WORDS.items():
        if columns.get(role):
            following = columns[role][-1] + 1
            if following not in indices_in(columns) and sample.mostly(following, words):
                columns[role] += (following,)
    if len(columns.get("range", ())) == 1:
        unit = _column_of_range_units(sample, columns["range"][0])
        if unit is not None and unit not in indices_in(columns):
            columns["range"] += (unit,)
    if "dec" in columns and not columns.keys() & {"dec_sign", "ra_dec"}:
        columns["dec_sign"] = _sign_of_dec(sample, columns)
    return columns


def _column_of_range_units(sample: Sample, range_index: int) -> int | None:
    """The column that gives each row's range its unit, if that is not always km."""
    for index, name in enumerate(map(squash, sample.names)):
        is_named_for_range = re.fullmatch(r"(?:range|dist(?:ance)?)units?", name) is not None
        if is_named_for_range or (name in ("unit", "units") and index == range_index + 1):
            units = {unit_named(text, "range") for text in sample.cells(index).drop_nulls().unique()}
            if units - {"km"} and (is_named_for_range or units <= LENGTHS_KM.keys()):
                return index
    return None


def _sign_of_dec(sample: Sample, columns: Columns) -> tuple[int, ...]:
    dec = columns["dec"]
    before = dec[0] - 1
    after = dec[-1] + 1
    # A column of dashes may only mean "no value", so it is a sign only before an angle in parts.
    if len(dec) == 1 and sample.mostly(before, "^[-−–]$"):
        return ()
    for index, is_sign in ((before, holds_sign(sample, before)), (after, sample.mostly(after, "^[NS]$"))):
        if is_sign and index not in indices_in(columns):
            return (index,)
    return ()


def doubts_of_unused_rests(sample: Sample, columns: Columns) -> dict[str, Finding]:
    """By role, where a value is a whole number and the unused column after it may hold the rest."""
    doubts = {}
    for role in columns.keys() & {"time", *ANGLE_ROLES}:
        last = columns[role][-1]
        is_followed_by_number = last + 1 not in indices_in(columns) and sample.mostly(last + 1, r"^-?[0-9.]")
        if is_followed_by_number and _may_go_on(sample, role, last, has_date="date" in columns):
            cause = REST_IN_NEXT_COLUMN(name=sample.names[last], next_name=sample.names[last + 1])
            doubts[role] = doubt_about(role, cause)
    return doubts


def _may_go_on(sample: Sample, role: str, last: int, has_date: bool) -> bool:
    """Whether the column after a role's last one looks like a finer part of the same value."""
    next_name = sample.names[last + 1]
    if role == "time" and not has_date and sample.mostly(last, f"^(?:{WHOLE_DAY})$"):
        return sample.mostly(last + 1, r"^-?0?[.,][0-9]+$")
    if sample.mostly(last, r"[0-9][.,][0-9]+Z?$"):  # it has its fraction already
        return False
    if role == "time":
        return re.fullmatch(_FINER_THAN_SECONDS, squash(next_name)) is not None
    suffix = _suffix(sample.names[last], next_name)
    is_other_quantity = re.search(SIGMA_WORDS, suffix) or roles_in([next_name])
    return sample.mostly(last, _WHOLE_DEGREES) and bool(suffix) and not is_other_quantity
