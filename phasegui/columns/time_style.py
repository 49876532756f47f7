"""How a table writes its times: the order of day and month, and what a bare number counts."""

import re

from phasegui.columns.draft import Draft
from phasegui.columns.question import Question
from phasegui.columns.sample import name_with_unit
from phasegui.columns.split_values import WHOLE_DAY
from phasegui.core.findings.columns import (
    DATE_ORDER_UNUSED,
    DAY_OR_MONTH,
    DOTTED_DATES,
    MIXED_DATE_ORDERS,
    MJD_OR_EXCEL,
    NUMBERS_AS_EXCEL_DATES,
    NUMBERS_AS_MJD,
    REDUCED_JD,
    SHORT_JD,
    TIME_FORMAT_UNUSED,
    WHOLE_DAYS,
)
from phasegui.core.timescales import FIRST_MJD, MJD_ZERO
from phasegui.files.table import WORKBOOK, WORKBOOK_1904
from phasegui.text.column_names import roles_in, time_hints
from phasegui.text.date_order import LOCAL_DATE, DateEvidence, date_evidence
from phasegui.text.numbers import as_floats, plain_text
from phasegui.text.times import MJD_LIMIT, TimeStyle

_UNIT_OF_COUNT = {"second": "seconds", "hour": "hours", "day_fraction": "days"}
_NEEDS_ORDER = r"^(?:[A-Za-z]+,? )?[0-9]{1,2}[-/. ] ?[0-9]{1,2}[-/. ]"
_NEEDS_FORMAT = r"^(?:[0-9]{5}|[0-9]{8,10})(?:[., ]|$)|^[0-9.,]+[eE]"  # a JD needs none
_EXCEL_2035 = 49310
"""A spreadsheet's number for 2035-01-01. A greater one is taken for an MJD, of 1993 or later."""


def settle_time_style(draft: Draft) -> TimeStyle:
    """The user's choices win, then the columns' names, then the cells. Raises Question if none of them says."""
    draft.units["time"] = _unit_of_time_of_day(draft)
    hints = time_hints(f"{draft.name('time')} {draft.name('date')}".strip())
    if "time" in draft.columns and "date" not in draft.columns:
        times = draft.first_texts("time")
        if times.str.contains(f"^(?:{WHOLE_DAY})$").all():
            draft.messages.append(WHOLE_DAYS())
        if hints.is_full_jd and (as_floats(times) < MJD_LIMIT).any():
            _check_short_jd(draft)
    number_format = draft.choices.time_format or hints.number_format or _number_format(draft)
    if number_format == "excel" and draft.header.kind == WORKBOOK_1904:
        number_format = "excel-1904"
    date_order = draft.choices.date_order or hints.date_order or _date_order(draft)
    _tell_unused_choices(draft)
    return TimeStyle(date_order, number_format, hints.zone_minutes or draft.header.zone_minutes)


def _tell_unused_choices(draft: Draft) -> None:
    def any_time_is_like(pattern: str) -> bool:
        return any(plain_text(texts).str.contains(pattern).any() for texts in draft.all_texts("time"))

    if (order := draft.choices.date_order) and not any_time_is_like(_NEEDS_ORDER):
        draft.messages.append(DATE_ORDER_UNUSED(value=order).of_option("date_order"))
    if (number_format := draft.choices.time_format) and not any_time_is_like(_NEEDS_FORMAT):
        draft.messages.append(TIME_FORMAT_UNUSED(value=number_format).of_option("time_format"))


def _unit_of_time_of_day(draft: Draft) -> str:
    """For a single number that follows the day, such as its seconds. Otherwise it is empty."""
    time_columns = draft.columns.get("time", ())
    follows_day = len(time_columns) == (1 if "date" in draft.columns else 2)
    if not follows_day:
        return ""
    parts = roles_in([name_with_unit(draft.header, time_columns[-1])])
    return next((unit for part, unit in _UNIT_OF_COUNT.items() if part in parts), "")


def _check_short_jd(draft: Draft) -> None:
    name = draft.name("time")
    subtracted = re.search(r"(?i)jd ?[-−_] ?(24[0-9]{5}(?:\.[0-9]+)?)", name)
    if subtracted and float(subtracted[1]) != MJD_ZERO:
        raise Question(REDUCED_JD(name=name, origin=subtracted[1]))
    if not (subtracted or draft.choices.time_format):
        raise Question(SHORT_JD(name=name))


def _number_format(draft: Draft) -> str:
    numbers = as_floats(draft.first_texts("time").str.replace(",", ".", literal=True))
    days = numbers[numbers < MJD_LIMIT]
    if (days > _EXCEL_2035).all():
        return "mjd"
    if draft.header.kind not in (WORKBOOK, WORKBOOK_1904):
        draft.messages.append(NUMBERS_AS_MJD())
        return "mjd"
    if (days < FIRST_MJD).all():
        draft.messages.append(NUMBERS_AS_EXCEL_DATES())
        return "excel"
    raise Question(MJD_OR_EXCEL(example=float(days[0])))


def _date_order(draft: Draft) -> str:
    """From the first date in the whole column that can be read in only one way. It is empty if no date needs it."""
    is_local = plain_text(draft.first_texts("time")).str.contains(LOCAL_DATE)
    if 2 * int(is_local.sum()) <= len(is_local):  # a few such dates among others stand or fall on their own
        return ""
    first_open = DateEvidence(set())
    for texts in draft.all_texts("time"):
        evidence = date_evidence(texts)
        if len(evidence.orders) > 1:
            raise Question(MIXED_DATE_ORDERS())
        if evidence.orders:
            return evidence.orders.pop()
        if not first_open.ambiguous:
            first_open = evidence
    if first_open.is_dotted:
        draft.messages.append(DOTTED_DATES(example=first_open.ambiguous))
        return "dmy"
    if first_open.ambiguous:
        raise Question(DAY_OR_MONTH(example=first_open.ambiguous))
    return ""
