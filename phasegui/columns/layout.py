"""Where a table keeps each value, and in which units."""

from dataclasses import dataclass, field

import polars as pl

from phasegui.core.findings.finding import Finding
from phasegui.files.table import cell_key
from phasegui.text.angles import split_pairs
from phasegui.text.times import SECONDS_IN, TimeStyle

Columns = dict[str, tuple[int, ...]]
"""By role, the indices of its columns. Several are read as one text, joined by spaces."""

_SIGNS = {"N": "+", "S": "-", "1": "+", "+1": "+", "-1": "-"}


@dataclass(frozen=True)
class Layout:
    """All that is needed to turn a table's cells into values."""

    columns: Columns
    units: dict[str, str] = field(default_factory=dict)
    """By role, for bare numbers."""
    marks: dict[str, str] = field(default_factory=dict)
    """Decimal marks by role, where the file proves them."""
    sexagesimal_ra: str = "hours"
    """The unit of an RA like 10:20:30."""
    time_style: TimeStyle = field(default_factory=TimeStyle)
    frame: str = ""
    time_scale: str = ""
    """Each as the file states it for all rows, or empty."""
    west_longitude: bool = False
    located: bool = False
    """The rows hold their stations' coordinates."""
    messages: tuple[Finding, ...] = ()
    """What the user is told about the table."""
    south_latitude: bool = False
    sun_frame: str = ""
    observatories: str = ""
    """It is "sure" if the stations are the MPC's codes, and "maybe" if they look like them and a place is needed."""
    is_output: bool = False
    """We wrote the table."""
    notes: dict[str, Finding] = field(default_factory=dict)
    """By role, what the user is told if that role is used, and not overruled by an option."""
    doubts: dict[str, Finding] = field(default_factory=dict)
    """By role, a warning for the rows that use it."""
    note_column: int | None = None
    status_column: int | None = None
    """The indices of `note` and `status`, in a table that we wrote."""
    x_title: str = ""
    """The name of the column of x, which may show which program measured it."""
    only_texts: dict[str, str] = field(default_factory=dict)
    """By role, the text that every row has. It is filled in only for a table in x and y."""

    @property
    def has_pair(self) -> bool:
        """RA and Dec share a column."""
        return "ra" in self.columns and self.columns["ra"] == self.columns.get("dec")

    @property
    def is_in_x_and_y(self) -> bool:
        """The table gives places on a plate."""
        return "x" in self.columns

    def text(self, cells: pl.DataFrame, role: str) -> pl.Series | None:
        """Each row's whole text for a role, or None if no column has that role."""
        if role == "time" and self.columns.keys() & {"date", "time"}:
            return self._time_text(cells)
        if role not in self.columns:
            return None
        text = _joined(self._parts(cells, role))
        if role in ("ra", "dec") and self.has_pair:
            ra, dec = split_pairs(text)
            return ra if role == "ra" else dec
        if role == "dec" and "dec_sign" in self.columns:
            sign = self._parts(cells, "dec_sign")[0]
            return sign.fill_null("").replace(_SIGNS) + text
        return text

    def _parts(self, cells: pl.DataFrame, role: str) -> list[pl.Series]:
        return [cells[cell_key(index)] for index in self.columns.get(role, ())]

    def _time_text(self, cells: pl.DataFrame) -> pl.Series:
        """Date, clock and zone as one text, in a spelling that `parse_times` reads."""
        date = self._parts(cells, "date")
        clock = self._parts(cells, "time")
        if len(date) == 2:
            year, day_of_year = date
            date = [year, "d" + day_of_year]
        if self.units.get("time") in SECONDS_IN:
            clock[-1] += f" {self.units['time']}"
        text = _joined(date + clock)
        for zone in self._parts(cells, "zone"):
            signed_zone = zone.str.replace("^([0-9])", "+$1")
            text += (" " + signed_zone).fill_null("")
        return text


def _joined(parts: list[pl.Series]) -> pl.Series:
    """A missing part becomes "?", so that the others are not read in its place.

    But a first part that stands alone and is no bare number may be the whole value, such as 10:20:30.
    """
    if len(parts) == 1:
        return parts[0]
    frame = pl.DataFrame({str(index): part for index, part in enumerate(parts)})
    first, *others = map(pl.col, frame.columns)
    stands_alone = pl.all_horizontal(other.is_null() for other in others)
    is_number = first.cast(pl.Float64, strict=False).is_not_null()
    all_parts = pl.concat_str([part.fill_null("?") for part in (first, *others)], separator=" ")
    return frame.select(pl.when(stands_alone & ~is_number).then(first).otherwise(all_parts)).to_series()
