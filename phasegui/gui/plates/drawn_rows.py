"""The rows of the plate that its figures show, and the groups that they are coloured by."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from phasegui.core.vectors import Ints
from phasegui.files.text_table.writer import delimited_text, header_text
from phasegui.gui.state.open_plates import OpenPlates
from phasegui.work.overview import thinned

NOTHING = "No corrected rows to draw"


@dataclass(frozen=True)
class Drawn:
    index: Ints
    rows: pl.DataFrame
    group: Ints
    titles: list[str]
    """Of the groups: the stations if there are several, or else the passes."""
    note: str = ""

    def csv(self, *names: str) -> bytes:
        values = self.rows.select("time_utc", *names).fill_nan(None) if len(self.index) else pl.DataFrame()
        return header_text(["time_utc", *names]) + delimited_text(values)


def drawn_key(open_plates: OpenPlates) -> tuple[object, int]:
    """It changes when `drawn_rows` would."""
    shown, row = open_plates.shown, open_plates.row
    return shown and shown.serial, int(shown.pass_of[row]) if shown and row is not None and open_plates.one_pass else -2


def drawn_rows(open_plates: OpenPlates) -> Drawn:
    shown, row = open_plates.shown, open_plates.row
    if not shown or row is None:
        return Drawn(np.empty(0, dtype=np.int64), pl.DataFrame(), np.empty(0, dtype=np.int64), [])
    chosen = shown.pass_rows(row) if open_plates.one_pass else shown.by_pass
    index = thinned(chosen)
    rows = shown.rows[index]
    names, group = np.unique(rows["station"].cast(pl.String).fill_null("").to_numpy(), return_inverse=True)
    titles = list(names)
    if len(titles) < 2:
        group = np.unique(shown.pass_of[index], return_inverse=True)[1]
        titles = [f"pass {number + 1}" for number in range(group.max(initial=0) + 1)]
    return Drawn(
        index, rows, group, titles, f"thinned to {len(index):,} of {len(chosen):,}" * (len(index) < len(chosen))
    )
