"""The rows of the plate that its figures show, and the groups that they are coloured by."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl
from PySide6.QtGui import QColor

from phasegui.core.vectors import Ints, Mask
from phasegui.files.text_table.writer import delimited_text, header_text
from phasegui.gui.kit.theme import Theme
from phasegui.gui.state.open_plates import OpenPlates
from phasegui.work.overview import thinned

NOTHING = "No corrected rows to draw"
_COLOURS = 6
"""The theme has this many colours for curves. Further groups use them again."""


@dataclass(frozen=True)
class Drawn:
    """The rows in a figure. They are grouped by station if there are several, and otherwise by pass."""

    index: Ints
    """Each one's row in the plate."""
    rows: pl.DataFrame
    group: Ints
    titles: list[str]
    """One for each group."""
    note: str = ""
    """It says so if rows were left out to keep the figure quick."""

    @property
    def is_empty(self) -> bool:
        return not len(self.index)

    @property
    def is_grouped(self) -> bool:
        return len(self.titles) > 1

    def by_colour(self, theme: Theme) -> list[tuple[QColor, Mask]]:
        """Each colour that is in use, with the rows that have it."""
        used = range(min(len(self.titles), _COLOURS))
        return [(theme.curve(number), self.group % _COLOURS == number) for number in used]

    def legend(self, theme: Theme) -> list[tuple[str, QColor]]:
        return [(title, theme.curve(number)) for number, title in enumerate(self.titles[:_COLOURS])]

    def csv(self, *names: str) -> bytes:
        """The time and these columns, with the flags of the rows."""
        columns = ["time_utc", *names, "flags"]
        values = pl.DataFrame() if self.is_empty else self.rows.select(columns).fill_nan(None)
        return header_text(columns) + delimited_text(values.with_columns(pl.col(pl.Categorical).cast(pl.String)))


class DrawnKey(NamedTuple):
    """All that the drawn rows depend on, so that a figure can tell whether they have changed."""

    overview_serial: int | None
    only_pass: int | None


def drawn_key(open_plates: OpenPlates) -> DrawnKey:
    shown = open_plates.shown
    if shown is None:
        return DrawnKey(None, None)
    if open_plates.one_pass and open_plates.row is not None:
        return DrawnKey(shown.serial, int(shown.pass_of[open_plates.row]))
    return DrawnKey(shown.serial, None)


def drawn_rows(open_plates: OpenPlates) -> Drawn:
    """The corrected rows of the current plate, or of the selected row's pass alone."""
    shown = open_plates.shown
    if not shown or open_plates.row is None:
        no_rows = np.empty(0, dtype=np.int64)
        return Drawn(no_rows, pl.DataFrame(), no_rows, [])
    chosen = shown.pass_rows(open_plates.row) if open_plates.one_pass else shown.by_pass
    index = thinned(chosen)
    rows = shown.rows[index]
    stations, group = np.unique(rows["station"].cast(pl.String).fill_null("").to_numpy(), return_inverse=True)
    titles = list(stations)
    if len(stations) < 2:
        passes, group = np.unique(shown.pass_of[index], return_inverse=True)
        titles = [f"pass {number + 1}" for number in range(len(passes))]
    note = f"thinned to {len(index):,} of {len(chosen):,}" if len(index) < len(chosen) else ""
    return Drawn(index, rows, group, titles, note)
