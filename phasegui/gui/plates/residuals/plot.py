"""One part of each row's residual against time or phase angle, with and without the phase correction."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import polars as pl
from PySide6.QtCore import QPointF

from phasegui.core.vectors import Floats, Ints
from phasegui.files.text_table.writer import delimited_text, header_text
from phasegui.gui.drawing.axes import Axis, Scale, Span, padded, round_ticks, time_axis
from phasegui.gui.drawing.plot import Plot, nearest
from phasegui.gui.drawing.series import Series
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.theme import Theme
from phasegui.gui.plates.residuals.latest import LatestResiduals
from phasegui.gui.state.open_plates import OpenPlates
from phasegui.reduction.result_columns import as_written
from phasegui.work.overview import thinned

PARTS = {"sunward": "Sunward", "along": "Along track", "cross": "Cross track", "east": "East", "north": "North"}
AGAINST = {"phase_angle_deg": "by phase angle", "mjd": "by time"}
_DOT_PIXELS = 4.5


class ResidualsPlot(Plot):
    """Dots have the correction and rings do not. Strays are drawn as warnings, and do not widen the view."""

    TITLE = "Residuals against the orbit"
    EXPLANATION = "Observed minus computed. Click a point to select its row, and scroll to zoom."

    def __init__(self, latest: LatestResiduals, open_plates: OpenPlates) -> None:
        super().__init__()
        self._latest = latest
        self._open_plates = open_plates
        self.part = "sunward"
        self.against = "phase_angle_deg"
        self.index: Ints = np.empty(0, dtype=np.int64)
        """The rows of the plate that are drawn."""
        self._rows = pl.DataFrame()
        self._note = ""
        self.setMinimumHeight(90)
        open_plates.row_changed.connect(self.redraw)

    def key(self) -> object:
        outcome = self._latest.outcome
        rows_key = (outcome.serial if outcome else None, self._only_pass)
        if self.is_new("rows", rows_key):
            self._choose_rows()
        return rows_key, self.part, self.against

    @property
    def _only_pass(self) -> float | None:
        """With One pass ticked, that of the selected row. It is -1 if that row has no residual."""
        residuals = self._latest.residuals
        if residuals is None or not self._open_plates.one_pass or self._open_plates.row is None:
            return None
        return float(np.nan_to_num(residuals.rows["pass"][self._open_plates.row], nan=-1))

    def _chosen_rows(self) -> Ints:
        residuals = self._latest.residuals
        if residuals is None:
            return np.empty(0, dtype=np.int64)
        passes = residuals.rows["pass"].to_numpy()
        return np.flatnonzero(~np.isnan(passes) if self._only_pass is None else passes == self._only_pass)

    def _choose_rows(self) -> None:
        chosen = self._chosen_rows()
        residuals = self._latest.residuals
        self.index = thinned(chosen)
        self._rows = residuals.rows[self.index] if residuals else pl.DataFrame()
        self._note = f"thinned to {len(self.index):,} of {len(chosen):,}" if len(self.index) < len(chosen) else ""

    @property
    def _columns(self) -> list[str]:
        """The part with the correction, and then without it, unless no row had one."""
        corrected = f"{self.part}_arcsec"
        uncorrected = f"{self.part}_uncorrected_arcsec"
        return [corrected] if self._rows[corrected].equals(self._rows[uncorrected]) else [corrected, uncorrected]

    @property
    def _x_origin(self) -> float:
        return float(np.floor(self._rows["mjd"].to_numpy().min())) if self.against == "mjd" else 0.0

    def _points(self, rows: pl.DataFrame, columns: Sequence[str]) -> Floats:
        """Those of one column after those of another."""
        x = rows[self.against].to_numpy() - self._x_origin
        return np.hstack([np.array([x, rows[column].to_numpy()]) for column in columns])

    def series(self, theme: Theme) -> list[Series]:
        self.key()
        if not len(self.index):
            return []
        corrected, *uncorrected = self._columns
        sound = self._rows.filter(~pl.col("is_stray"))
        drawn = [(sound, column, theme.curve(1), "rings") for column in uncorrected]
        drawn += [
            (sound, corrected, theme.curve(0), "dots"),
            (self._rows.filter("is_stray"), corrected, theme.error, "dots"),
        ]
        series = [Series(np.array(self.home()[0]), np.zeros(2), theme.muted, "line", 1)]
        for rows, column, colour, kind in drawn:
            x, y = self._points(rows, [column])
            series.append(Series(x, y, colour, kind, _DOT_PIXELS))
        return series

    def home(self) -> tuple[Span, Span]:
        self.key()
        if not len(self.index):
            return (0, 1), (0, 1)
        x, _ = self._points(self._rows, self._columns)
        _, y = self._points(self._rows.filter(~pl.col("is_stray")), self._columns)
        return padded(x, 1e-4), padded(np.append(y, 0.0), 1e-3)

    def top_lines(self) -> float:
        return 1.7

    def axes(self, scale: Scale) -> Sequence[Axis]:
        if not len(self.index):
            return ()
        phase_axis = Axis("phase angle γ", partial(round_ticks, unit="°"))
        bottom = time_axis(self._x_origin, scale.xs) if self.against == "mjd" else phase_axis
        return bottom, Axis(f"O − C, {PARTS[self.part].lower()}", partial(round_ticks, unit="″"))

    def clicked(self, point: QPointF) -> None:
        if len(self.index):
            hit = nearest(self.scale.pixels(*self._points(self._rows, self._columns)), point)
            if hit is not None:
                self._open_plates.select(int(self.index[hit % len(self.index)]))

    def annotate(self, sketch: Sketch, scale: Scale) -> None:
        residuals = self._latest.residuals
        if residuals is None or not len(self.index):
            sketch.message("Comparing with the orbit…" if self._latest.is_working else "No residuals to draw")
            return
        theme = sketch.theme
        keys = [("phase not applied", theme.curve(0))]
        if len(self._columns) > 1:
            keys = [("with correction", theme.curve(0)), ("without", theme.curve(1))]
        if self._rows["is_stray"].any():
            keys.append(("stray", theme.error))
        sketch.keys(keys, sketch.area.topLeft())
        sketch.label(self._note, sketch.area.topRight(), -135, theme.muted, 0, turns=(0,), farther=(0, 1))
        if not sketch.for_print and self._open_plates.row is not None:
            selected = self._points(residuals.rows[self._open_plates.row], self._columns)
            for x, y in scale.within(scale.pixels(*selected)).T.tolist():
                sketch.dot(QPointF(x, y), 6, None, theme.ink, 1.5)

    def csv(self) -> bytes | None:
        residuals = self._latest.residuals
        if residuals is None:
            return None
        names = ["time_utc", "phase_angle_deg", f"{self.part}_arcsec", f"{self.part}_uncorrected_arcsec", "flags"]
        return header_text(names) + delimited_text(as_written(residuals.rows[self._chosen_rows()].select(names)))
