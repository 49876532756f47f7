"""Values that are spread over several columns: a date and a clock, an angle's fields, a sign."""

import re

import polars as pl

from phasegui.files.table import Header, cell_key
from phasegui.text.column_names import ANGLE_ROLES, SIGMA_WORDS, Meaning, roles_in, time_hints, unit_named
from phasegui.text.numbers import LENGTHS_KM
from phasegui.text.words import squash

Columns = dict[str, tuple[int, ...]]

_CLOCK_ONLY = r"(?i)^(?:1899-12-3[01].)?[0-9]{1,2} ?[:h][0-9:.,hms ]+[a-z. ]*(?:[+-][0-9:]+)?$"
WHOLE_DAY = r"[3-8][0-9]{4}(?:\.0+)?|24[0-9]{5}(?:\.[05]0*)?"
_DATE_ONLY = rf"(?i)^(?:[0-9]{{8}}|[0-9]{{4}}[-/][0-9]{{3}}|\w+[-/., ]+\w+[-/., ]+[0-9]+|{WHOLE_DAY})$"
_MIDNIGHT = r"[T ]00:00:00(?:\.0+)?$"
_SIXTIETHS = r"^-?[0-5]?[0-9](?:[.,][0-9]*)?$"
_MINUTES, _SECONDS = r"(?:a|arc)?(?:m|mn|mi|min)|['′]", r"""(?:a|arc)?(?:s|sc|se|sec)|''|′′|["″]"""
_FINER_THAN_SECONDS = r"(?:time|t)?(?:ms|us|(?:m|u|milli|micro|nano)sec(?:onds?)?|millis|subsec(?:onds?)?)"


class Parts:
    def __init__(self, header: Header, sample: pl.DataFrame, found: dict[str, dict[int, Meaning]]) -> None:
        self._header, self._sample, self._found = header, sample, found
        self._first = {role: min(indices) for role, indices in found.items()}
        named = [index for index in found.get("time", {}) if not self.is_equinox(index)]
        self._clocks = [index for index in named if self.most(index, _CLOCK_ONLY)]
        self._dates = [i for i in named if self.most(i, _DATE_ONLY) or (self._clocks and self.most(i, _MIDNIGHT))]
        self._whole = [i for i in named if i not in self._clocks + self._dates and self.most(i, ".")]
        self.whole_times = self._whole or self._dates or named
        """The columns that may hold a time by themselves."""

    def most(self, index: int, pattern: str) -> bool:
        if not 0 <= index < len(self._header.names):
            return False
        cells = self._sample[cell_key(index)]
        return 2 * cells.str.contains(pattern).sum() > cells.count()

    def _bare_unit(self, index: int) -> str | None:
        """The unit of a column that has no other name: "" if it has none at all, None if it has a name."""
        if index >= len(self._header.names):
            return None
        name = re.sub(r"_\d+$", "", self._header.names[index])
        if re.fullmatch(r"column\d+", name):
            return unit_named(self._header.units[index])
        return unit_named(name.replace("′", "min").replace("'", "min")) or None

    def _suffix(self, first: int, step: int) -> str:
        """What follows the word that a later column's name shares with the first's, as mn does in RA_hr, RA_mn."""
        own, later = (self._header.names[index].lower() for index in (first, first + step))
        shared = re.match(r"[^\W_]+[ _.(\[]+|ra|dec?l?", own)
        return later[shared.end() :].strip(" _)]") if shared and later.startswith(shared[0]) else ""

    def doubts(self, columns: Columns) -> dict[str, str]:
        """By role, where a value is a whole number and the unused column after it may hold the rest."""
        used, found = {index for indices in columns.values() for index in indices}, {}
        for role in columns.keys() & {"time", *ANGLE_ROLES}:
            last = columns[role][-1]
            if last + 1 in used or not self.most(last + 1, r"^-?[0-9.]"):
                continue
            name = self._header.names[last + 1]
            if role == "time" and self.most(last, f"^(?:{WHOLE_DAY})$") and "date" not in columns:
                may_be_rest = self.most(last + 1, r"^-?0?[.,][0-9]+$")
            elif self.most(last, r"[0-9][.,][0-9]+Z?$"):
                continue
            elif role == "time":
                may_be_rest = bool(re.fullmatch(_FINER_THAN_SECONDS, squash(name)))
            else:
                suffix = self._suffix(last, 1) if self.most(last, r"^\W?[0-9]{1,3}$") else ""
                may_be_rest = bool(suffix) and not re.search(SIGMA_WORDS, suffix) and not roles_in([name])
            if may_be_rest:
                found[role] = f'"{name}" may hold the rest of "{self._header.names[last]}", and is not used: join them'
        return found

    def is_equinox(self, index: int) -> bool:
        return self.most(index, r"(?i)^[bj]?(?:1950|2000)(?:\.0+)?$")

    def is_sign(self, index: int) -> bool:
        named = 0 <= index < len(self._header.names) and re.fullmatch(
            r"(?i)(?:dec?)?[-+±/]+|n/?s", self._header.names[index]
        )
        return bool(named) or self.most(index, "^[-+−–NS]$")

    def split_angle(self, role: str) -> tuple[int, ...]:
        """Empty if the angle is in one column."""
        found = self._found.get(role, {})
        minutes, seconds = (next((i for i in found if found[i].unit == unit), None) for unit in ("minutes", "seconds"))
        if minutes is not None and minutes - 1 in found:
            if seconds is None and self.most(minutes + 1, _SIXTIETHS):
                seconds = minutes + 1 if re.fullmatch(_SECONDS, self._suffix(minutes, 1)) else None
            return (minutes - 1, minutes, *([] if seconds is None else [seconds]))
        for first in found:
            follow = [
                self.most(first + step, _SIXTIETHS)
                and (self._bare_unit(first + step) in ("", *units) or re.fullmatch(words, self._suffix(first, step)))
                for step, units, words in ((1, ("minutes", "m"), _MINUTES), (2, ("seconds",), _SECONDS))
            ]
            if follow[0] and self.most(first, r"^\W?[0-9]{1,3}$"):
                return tuple(range(first, first + 2 + bool(follow[1])))
        return ()

    def _clock(self) -> tuple[int, ...]:
        names = self._header.names
        # Beside a date, a bare number is a packed time of day, unless its name makes it a day number.
        numbers = [
            i for i in self._whole if self.most(i, "^[0-9 .,]{1,13}$") and not time_hints(names[i]).number_format
        ]
        if single := self._clocks + numbers:
            seconds_follow = self.most(single[0], r"^\d+:\d+$") and self._bare_unit(single[0] + 1) == "seconds"
            return tuple(range(single[0], single[0] + 1 + seconds_follow))
        if "hour" in self._first:
            hour = self._first["hour"]
            after = " ".join(squash(name) for name in names[hour + 1 : hour + 3])
            if match := re.match(r"m(?:m2?|i|n|in|inutes?)?\b( s(?:s|e[ck](?:onds?|unden?)?)?$)?", after):
                return tuple(range(hour, hour + 2 + bool(match[1])))
        counts = [self._first[role] for role in ("day_fraction", "second", "hour") if role in self._first]
        return () if self._whole else tuple(counts[:1])

    def date_and_time(self, chosen: tuple[int, ...] | None) -> Columns | None:
        """None if the time is in one column that is still to be picked. `chosen` is the user's time column."""
        date = tuple(self._dates[:1])
        for roles in (("year", "month", "day"), ("year", "doy")):
            if not date and all(role in self._first for role in roles):
                date = tuple(self._first[role] for role in roles)
        if chosen is not None:
            return {"date": date} if chosen and self.most(chosen[0], _CLOCK_ONLY) else {}
        if date and (clock := self._clock()):
            return {"date": date, "time": clock}
        return {"date": date} if len(date) > 1 and not self._whole else None

    def _range_unit(self, of: int) -> int | None:
        """The column that gives each row's range its unit, if that is not always km."""
        for index, name in enumerate(map(squash, self._header.names)):
            if re.fullmatch(r"(?:range|dist(?:ance)?)units?", name) or (name in ("unit", "units") and index == of + 1):
                units = {unit_named(text, "range") for text in self._sample[cell_key(index)].drop_nulls().unique()}
                if units - {"km"} and (units <= LENGTHS_KM.keys() or name not in ("unit", "units")):
                    return index
        return None

    def with_companions(self, columns: Columns) -> Columns:
        """Adds the neighbours that hold only a sign, a hemisphere, a unit, or AM and PM."""
        columns, used = dict(columns), {index for indices in columns.values() for index in indices}
        for role, words in (("time", r"(?i)^[ap]\.?m\.?$"), ("latitude", "^[NS]$"), ("longitude", "^[EW]$")):
            if columns.get(role) and (after := columns[role][-1] + 1) not in used and self.most(after, words):
                columns[role] += (after,)
                used.add(after)
        if len(columns.get("range", ())) == 1 and (unit := self._range_unit(columns["range"][0])) is not None:
            columns["range"] += (unit,) * (unit not in used)
        if "dec" in columns and "dec_sign" not in columns and "ra_dec" not in columns:
            before, after = columns["dec"][0] - 1, columns["dec"][-1] + 1
            # A column of dashes may only mean "no value", so it is a sign only before an angle in parts.
            signs = [before] * self.is_sign(before) + [after] * self.most(after, "^[NS]$")
            in_parts = len(columns["dec"]) > 1 or not self.most(before, "^[-−–]$")
            columns["dec_sign"] = tuple(index for index in signs if index not in used and in_parts)[:1]
        return columns
