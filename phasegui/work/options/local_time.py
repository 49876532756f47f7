"""The types of the options that speak of local time."""

import math
import re
from datetime import timezone, tzinfo

from phasegui.core.errors import InputError
from phasegui.core.findings.passes import BAD_HOURS
from phasegui.core.passes.local_time import Hours
from phasegui.core.passes.time_zones import zone_named
from phasegui.work.options.option import ValueType

_TIME_OF_DAY = re.compile(r"([0-9]{1,2})(?:[:h]?([0-5][0-9])(?::00)?|h|(\.[05]))?(am|pm)?")
"""As in 21, 21:30, 2130, 21h30, 21.5 or 9pm. Its groups are the hour, the minute, a half hour, and am or pm."""
_BETWEEN = re.compile(r"[-–—]|to|\.\.")
_DAY_MINUTES = 24 * 60


class HoursOfDay(ValueType[Hours]):
    """Two times of day, such as 18-23, 21:30-02:00 or 9pm-1am. A script may pass a pair."""

    def read(self, given: object, name: str = "it") -> Hours:
        text = "-".join(map(_as_text, self.several(given)))
        ends = _BETWEEN.split("".join(text.lower().split()))
        is_alike = ends[0].endswith("m") == ends[-1].endswith("m")  # in 6-11pm, the 6 could be either
        match [_minute_of_day(each) for each in ends]:
            case [int(first), int(last)] if first != last and is_alike:
                return Hours(first, last)
        raise InputError(BAD_HOURS(given=text[:60]))


def _as_text(given: object) -> str:
    """A script's number is in hours."""
    if isinstance(given, float) and math.isfinite(given):
        hour, minute = divmod(round(60 * given), 60)
        return f"{hour}:{minute:02}"
    return str(given)


def _minute_of_day(text: str) -> int | None:
    """The minutes since midnight, or None if the text is no time of day."""
    if not (parts := _TIME_OF_DAY.fullmatch(text)):
        return None
    hour_text, minute_text, fraction_text, half_of_day = parts.groups()
    hour = int(hour_text)
    if half_of_day:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if half_of_day == "pm" else 0)
    minute = 60 * hour + int(minute_text or 0) + int(60 * float(fraction_text or 0))
    return minute if minute <= _DAY_MINUTES else None


class TimeZone(ValueType[tzinfo]):
    """A time zone's name. A script may pass a tzinfo."""

    def read(self, given: object, name: str = "it") -> tzinfo:
        if isinstance(given, timezone):  # without its own name, which could be anything
            return timezone(given.utcoffset(None))
        return zone_named(str(given))
