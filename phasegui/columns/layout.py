"""Where a table keeps each value, and in which units."""

from dataclasses import dataclass, field

import polars as pl

from phasegui.files.table import cell_key
from phasegui.text.angles import split_pairs
from phasegui.text.times import SECONDS_IN, TimeStyle


@dataclass(frozen=True)
class Layout:
    columns: dict[str, tuple[int, ...]]
    units: dict[str, str] = field(default_factory=dict)
    """By role, for bare numbers."""
    marks: dict[str, str] = field(default_factory=dict)
    """Decimal marks by role, where the file proves them."""
    sexagesimal_ra: str = "hours"
    time_style: TimeStyle = field(default_factory=TimeStyle)
    frame: str = ""
    time_scale: str = ""
    west_longitude: bool = False
    located: bool = False
    """The rows hold their stations' coordinates."""
    messages: tuple[str, ...] = ()
    south_latitude: bool = False
    sun_frame: str = ""
    observatories: str = ""
    """It is "sure" if the stations are the MPC's codes, and "maybe" if they look like them and a place is needed."""
    is_output: bool = False
    """We wrote the table."""
    notes: dict[str, str] = field(default_factory=dict)
    doubts: dict[str, str] = field(default_factory=dict)
    """By role: a message, and a warning for the rows. Each holds only unless the user overrules that role."""
    note_column: int | None = None
    """Of a table that we wrote."""

    @property
    def has_pair(self) -> bool:
        """RA and Dec share a column."""
        return "ra" in self.columns and self.columns["ra"] == self.columns.get("dec")

    def text(self, cells: pl.DataFrame, role: str) -> pl.Series | None:
        """Each row's whole text for a role, or None if no column has that role."""
        if role == "time" and {"date", "time"} & set(self.columns):
            return self._time_text(cells)
        if role not in self.columns:
            return None
        text = _joined(self._parts(cells, role))
        if role in ("ra", "dec") and self.has_pair:
            return split_pairs(text)[role == "dec"]
        if role == "dec" and "dec_sign" in self.columns:
            signs = {"N": "+", "S": "-", "1": "+", "+1": "+", "-1": "-"}
            return self._parts(cells, "dec_sign")[0].fill_null("").replace(signs) + text
        return text

    def _parts(self, cells: pl.DataFrame, role: str) -> list[pl.Series]:
        return [cells[cell_key(index)] for index in self.columns.get(role, ())]

    def _time_text(self, cells: pl.DataFrame) -> pl.Series:
        date, clock = self._parts(cells, "date"), self._parts(cells, "time")
        if len(date) == 2:  # a year and a day of it
            date = [date[0], "d" + date[1]]
        if self.units.get("time") in SECONDS_IN:
            clock[-1] += f" {self.units['time']}"
        text = _joined(date + clock)
        for zone in self._parts(cells, "zone"):
            text += (" " + zone.str.replace("^([0-9])", "+$1")).fill_null("")
        return text


def _joined(parts: list[pl.Series]) -> pl.Series:
    """A missing part becomes "?", so that the others are not read in its place."""
    if len(parts) == 1:
        return parts[0]
    first, *others = [pl.col(str(index)) for index in range(len(parts))]
    alone = pl.all_horizontal(other.is_null() for other in others) & first.cast(pl.Float64, strict=False).is_null()
    whole = pl.concat_str([part.fill_null("?") for part in (first, *others)], separator=" ")
    frame = pl.DataFrame({str(index): part for index, part in enumerate(parts)})
    return frame.select(pl.when(alone).then(first).otherwise(whole)).to_series()
