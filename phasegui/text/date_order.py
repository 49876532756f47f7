"""What a column of dates such as 03/04/1967 shows about the order of day and month."""

from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.text.numbers import as_floats, plain_text

LOCAL_DATE = (
    r"^(?:[A-Za-z]+,? )?(?<first>[0-9]{1,2})(?<separator>[-/.]) ?(?<second>[0-9]{1,2})[-/.] ?"
    r"(?<year>[0-9]{4}|[0-9]{2})(?:[^0-9]|$)"
)
"""A date whose order the text need not show."""


class DateEvidence(NamedTuple):
    """What some dates prove, and what they leave open."""

    orders: set[str]
    """It has "dmy" if a date can only have its day first, and "mdy" if one can only have its month first."""
    ambiguous: str = ""
    """The first cell that can be read in two ways, if there is one."""
    is_dotted: bool = False
    """That cell is like 03.04.1967, which people write with the day first."""


def date_evidence(cells: pl.Series) -> DateEvidence:
    dates = plain_text(cells).str.extract_groups(LOCAL_DATE).struct.unnest()
    first = as_floats(dates["first"])
    second = as_floats(dates["second"])
    year_is_last = as_floats(dates["year"]) > 31  # 19/05/01 may have the year first
    orders = set()
    if (year_is_last & (first > 12) & (second <= 12)).any():
        orders.add("dmy")
    if (year_is_last & (second > 12) & (first <= 12)).any():
        orders.add("mdy")
    can_be_swapped = (first <= 12) & (second <= 12) & (first != second)
    open_rows = np.flatnonzero(can_be_swapped | (~year_is_last & ~np.isnan(first)))
    if not open_rows.size:
        return DateEvidence(orders)
    row = int(open_rows[0])
    return DateEvidence(orders, cells[row], is_dotted=dates["separator"][row] == "." and len(dates["year"][row]) == 4)
