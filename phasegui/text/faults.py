"""Which part of an unreadable time or angle is wrong.

Each function gives refusals by regular expression. The first that fits a cell is the one for it, and the last fits
every cell. They still lack the values {role} and {cell}.
"""

from phasegui.core.findings import columns as found
from phasegui.core.findings.finding import Finding

_SIXTY_OR_MORE = r"(?:[6-9][0-9]|[0-9]{3,})"
_NO_SUCH_MONTH = r"^[0-9]{4}[-/.](?:0+|1[3-9]|[2-9][0-9])[-/.]"
_NO_SUCH_DAY = r"^[0-9]{4}[-/.][0-9]+[-/.](?:00|3[2-9]|[4-9][0-9])(?:[^0-9]|$)"
_PAST_THE_MONTH = r"^[0-9]{4}[-/.](?:0?2[-/.](?:29|3.)|(?:0?[469]|11)[-/.]31)[T ][0-9]+:[0-9]"
_DATE_ALONE = r"^\w+[-/. ]\w+[-/. ][0-9]+$"
_PAST_MIDNIGHT = r"[T ](?:2[5-9]|[3-9][0-9]):|[T ]24:.*[1-9]"
_WORD_AFTER_CLOCK = r":[0-9.,]+ ?\(?[A-Za-z/_]{2,}[^MmCc]\)?$"
_UNIX_SECONDS = r"^[0-9]{9,10}(?:\.[0-9]*)?$"
_AMBIGUOUS_DATE = r"^(?:0?[1-9]|1[0-2])[-/.](?:0?[1-9]|1[0-2])[-/.][0-9]{4}|^[0-9]{2}[-/.][0-9]{2}[-/.][0-9]{2}\b"
_LEADING_FIELD = r"^[+-]?[0-9]+ ?[hd°: ] ?"
_ANYTHING = ""


def time_refusals(knows_date_order: bool) -> dict[str, Finding]:
    refusals = {
        _NO_SUCH_MONTH: found.NO_SUCH_DATE(why="the month must be from 1 to 12"),
        _NO_SUCH_DAY: found.NO_SUCH_DATE(why="no month has that day"),
        _DATE_ALONE: found.NO_TIME_OF_DAY(),
        _PAST_MIDNIGHT: found.NO_SUCH_TIME_OF_DAY(part="hour", limit=24),
        rf"[T ][0-9]+:{_SIXTY_OR_MORE}": found.NO_SUCH_TIME_OF_DAY(part="minutes", limit=60),
        rf"[T ][0-9]+:[0-9]+:{_SIXTY_OR_MORE}": found.NO_SUCH_TIME_OF_DAY(part="seconds", limit=60),
        _WORD_AFTER_CLOCK: found.UNKNOWN_ZONE(),
        _PAST_THE_MONTH: found.NO_SUCH_DATE(why="that month is shorter"),
        _UNIX_SECONDS: found.MAYBE_UNIX_TIME(),
    }
    if not knows_date_order:
        refusals[_AMBIGUOUS_DATE] = found.AMBIGUOUS_DATE()
    return refusals | {_ANYTHING: found.NOT_A_TIME()}


def angle_refusals(is_ra: bool) -> dict[str, Finding]:
    example = "155.1255 or 10:20:30.12" if is_ra else "-1.5085 or -01:30:30.5"
    return {
        rf"{_LEADING_FIELD}{_SIXTY_OR_MORE}": found.ANGLE_FIELD_TOO_LARGE(part="minutes"),
        rf"{_LEADING_FIELD}[0-9]+ ?[m′': ] ?{_SIXTY_OR_MORE}": found.ANGLE_FIELD_TOO_LARGE(part="seconds"),
        _ANYTHING: found.NOT_AN_ANGLE(example=example),
    }
