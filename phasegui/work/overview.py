"""A corrected plate as a whole: its summary, its passes, and its rows in any order."""

from dataclasses import dataclass, field
from itertools import count

import numpy as np
import polars as pl

from phasegui.core.vectors import Ints
from phasegui.files.source import Progress, no_progress
from phasegui.files.table import cell_key
from phasegui.reduction.batch import Report, corrected_chunks
from phasegui.work.checklist import Item, checklist
from phasegui.work.plate import Plate

DRAWN_ROWS = 1000
_PASS_GAP_DAYS = 30 / 1440
_REPEATED = ("frame", "range_source", "model", "satellite", "station", "sun_source", "status")
_SORTED_BY = {"time": "mjd", "date": "mjd", "ra": "ra_deg", "dec": "dec_deg", "range": "range_km"}


def thinned(rows: Ints, most: int = DRAWN_ROWS) -> Ints:
    return rows if len(rows) <= most else rows[np.linspace(0, len(rows) - 1, most).astype(np.int64)]


@dataclass(frozen=True, eq=False)
class Overview:
    plate: Plate
    rows: pl.DataFrame
    """As correcting.py gives them; without columns if the plate is empty."""
    report: Report
    summary: str
    checklist: dict[str, Item]
    by_pass: Ints
    """The corrected rows, pass after pass. A pass is one object from one station, with no gap over 30 minutes."""
    pass_starts: Ints
    pass_of: Ints
    """Each row's pass, or -1 if it was not corrected."""
    serial: int = field(default_factory=count(1).__next__)
    """Tells overviews apart without keeping one alive."""

    def pass_rows(self, row: int) -> Ints:
        number = self.pass_of[row]
        return (
            self.by_pass[self.pass_starts[number] : self.pass_starts[number + 1]] if number >= 0 else self.by_pass[:0]
        )

    @property
    def brief(self) -> str:
        return self.summary.partition(" (")[0].replace(". Mean correction", ", mean").rstrip(".")

    @property
    def pass_count(self) -> int:
        return len(self.pass_starts) - 1

    @property
    def messages(self) -> list[str]:
        plate = self.plate
        return [*plate.messages, *plate.layout.messages, *self.report.remarks]

    def order(self, column: str | None, descending: bool, statuses: tuple[str, ...]) -> Ints:
        """The rows with those statuses, sorted by a result column or by a key of the cells."""
        if not self.rows.height:
            return self.by_pass
        if column is None:
            order = np.arange(self.rows.height)
        else:
            order = self._sort_key(column).arg_sort(descending=descending, nulls_last=True).to_numpy().astype(np.int64)
        return order[self.rows["status"].is_in(statuses).to_numpy()[order]] if statuses else order

    def _sort_key(self, column: str) -> pl.Series:
        for role, name in _SORTED_BY.items():
            if column in map(cell_key, self.plate.layout.columns.get(role, ())):
                column = name
        values = self.rows[column] if column in self.rows.columns else self.plate.cells[column]
        if values.dtype == pl.String:
            numbers = values.cast(pl.Float64, strict=False)
            return numbers if 2 * numbers.count() > values.count() else values
        return values.fill_nan(None) if values.dtype == pl.Float64 else values


def _summary(rows: pl.DataFrame, report: Report) -> str:
    others = [
        f"{count:,} {words}"
        for status, words in (("warning", "with a warning"), ("error", "failed"))
        if (count := report.counts[status])
    ]
    text = ", ".join([f"{report.corrected:,} corrected", *others]) + "."
    if not report.corrected:
        return text
    size, offset = (pl.col(name).fill_nan(None) for name in ("size_arcsec", "offset_m"))
    ratio = (size / pl.col("precision_arcsec")).fill_nan(None)
    figures = [size.mean(), offset.mean(), size.max(), offset.max(), ratio.max()]
    *values, greatest_ratio = rows.select(each.alias(str(i)) for i, each in enumerate(figures)).row(0)
    text += " Mean correction {:.3g}″ ({:.3g} m), greatest {:.3g}″ ({:.3g} m)".format(*values)
    return text + ("." if greatest_ratio is None else f", at most {greatest_ratio:.2g} × the measuring precision.")


def overview(plate: Plate, progress: Progress = no_progress) -> Overview:
    report = Report()
    parts = list(
        corrected_chunks(
            plate.job(progress), report, lambda rows, _: rows.with_columns(pl.col(_REPEATED).cast(pl.Categorical))
        )
    )
    pass_of = np.full(plate.cells.height, -1)
    if not parts:
        return Overview(
            plate, pl.DataFrame(), report, "No rows yet.", {}, pass_of, np.zeros(1, dtype=np.int64), pass_of
        )
    rows = pl.concat(parts)
    group = pl.struct("satellite", "station").hash()
    good = rows.select("mjd", "status", group=group).with_row_index().filter(pl.col("status") != "error")
    good = good.select("index", "group", "mjd").sort("group", "mjd", maintain_order=True)
    by_pass, groups = good["index"].to_numpy().astype(np.int64), good["group"].to_numpy()
    is_first = np.ones(len(by_pass), dtype=bool)
    is_first[1:] = (groups[1:] != groups[:-1]) | (np.diff(good["mjd"].to_numpy()) > _PASS_GAP_DAYS)
    pass_of[by_pass] = np.cumsum(is_first) - 1
    starts = np.append(np.flatnonzero(is_first), len(by_pass))
    return Overview(
        plate, rows, report, _summary(rows, report), checklist(plate, rows, report), by_pass, starts, pass_of
    )
