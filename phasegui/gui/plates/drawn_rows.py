"""The rows of the plate that its figures show."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from phasegui.core.vectors import Floats, Ints
from phasegui.files.text_table.writer import delimited_text, header_text
from phasegui.gui.state.session import State
from phasegui.work.overview import thinned

NO_ROWS = "No corrected rows to draw"
_PICK_PIXELS = 12


@dataclass(frozen=True)
class Drawn:
    index: Ints
    rows: pl.DataFrame
    note: str

    def csv(self, *names: str) -> bytes:
        values = self.rows.select("time_utc", *names).fill_nan(None) if len(self.index) else pl.DataFrame()
        return header_text(["time_utc", *names]) + delimited_text(values)


def drawn_key(state: State) -> tuple[object, int]:
    """It changes when `drawn_rows` would."""
    shown, row = state.shelf.shown, state.shelf.row
    return shown and shown.serial, int(shown.pass_of[row]) if shown and row is not None and state.shelf.one_pass else -2


def drawn_rows(state: State) -> Drawn:
    shown, row = state.shelf.shown, state.shelf.row
    if not shown or row is None:
        return Drawn(np.empty(0, dtype=np.int64), pl.DataFrame(), "")
    rows = shown.pass_rows(row) if state.shelf.one_pass else shown.by_pass
    index = thinned(rows)
    return Drawn(index, shown.rows[index], f"thinned to {len(index):,} of {len(rows):,}" * (len(index) < len(rows)))


def nearest(x: Floats, y: Floats) -> int | None:
    """The point at the least of these offsets in pixels, if it is near enough for a click."""
    distance = np.nan_to_num(np.hypot(x, y), nan=np.inf)
    return int(distance.argmin()) if len(distance) and distance.min() <= _PICK_PIXELS else None
