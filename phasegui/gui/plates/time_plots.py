"""A plate's corrections and phase angle against time."""

import math
from typing import Any, ClassVar

import numpy as np
import polars as pl
import pyqtgraph as pg
from PySide6.QtCore import QTimer

from phasegui.core.vectors import Floats, Ints
from phasegui.gui.drawing.plot import Key, Plot, cached
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.theme import Theme, theme_of
from phasegui.gui.plates.drawn_rows import NO_ROWS, drawn_key, drawn_rows, nearest
from phasegui.gui.state.session import State
from phasegui.work.overview import DRAWN_ROWS

_SYMBOLS = "os"
_TIME_UNITS = ((365.25, "years"), (1.0, "days"), (1 / 24, "hours"), (1 / 1440, "minutes"), (1 / 86400, "seconds"))


class _TimePlot(Plot):
    EXPLANATION = "Click a point to select its row. Scroll to zoom, and double-click to go back."
    SERIES: ClassVar[dict[str, str]]
    AXIS: ClassVar[str]

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.points = {
            name: pg.ScatterPlotItem(pen=None, size=5, symbol=symbol)
            for name, symbol in zip(self.SERIES, _SYMBOLS, strict=False)
        }
        for item in self.points.values():
            self.view.addItem(item)
        self.item.setLabel("left", self.AXIS)
        self._start, self._unit = 0.0, 1.0
        self.drawn = drawn_rows(state)
        self.graphics.scene().sigMouseClicked.connect(self._clicked)
        state.shelf.corrected.connect(self._plate_changed)
        state.shelf.row_changed.connect(self.redraw)

    def _plate_changed(self) -> None:
        """A large plate's table and form come first, so that no one pause is long."""
        shown = self.state.shelf.shown
        if shown and len(shown.by_pass) > DRAWN_ROWS:
            QTimer.singleShot(120, self, self.redraw)
        else:
            self.redraw()

    def _x(self, rows: pl.DataFrame, index: Ints) -> Floats:
        timed = not math.isnan(self._start)
        return (rows["mjd"].to_numpy() - self._start) / self._unit if timed else (index + 1).astype(float)

    def refresh(self, theme: Theme) -> None:
        if not self.is_new("rows", theme, drawn_key(self.state)):
            return
        drawn = self.drawn = drawn_rows(self.state)
        for item in (*self.points.values(), self.item.getAxis("left"), self.item.getAxis("bottom")):
            item.setVisible(bool(len(drawn.index)))
        if not len(drawn.index):
            return
        times = drawn.rows["mjd"].to_numpy()
        self._start, span = float(times.min()), float(np.ptp(times))
        self._unit, unit = next((each for each in _TIME_UNITS if span > 3 * each[0]), _TIME_UNITS[-1])
        first = drawn.rows["time_utc"][int(times.argmin())]
        self.item.setLabel("bottom", f"{unit} from {first[:19].replace('T', ' ')} UTC" if first else "row")
        for (name, item), colour in zip(self.points.items(), theme.curves, strict=False):
            x, y = self._x(drawn.rows, drawn.index), drawn.rows[name].to_numpy()
            item.setData(x[~np.isnan(y)], y[~np.isnan(y)], brush=colour)
            cached(item)
        self._fit()

    def _fit(self) -> None:
        self.view.autoRange(padding=0.06)

    def _clicked(self, event: Any) -> None:
        if event.double():
            self._fit()
        elif len(self.drawn.index):
            at, (width, height) = self.view.mapSceneToView(event.scenePos()), self.view.viewPixelSize()
            x = np.tile(self._x(self.drawn.rows, self.drawn.index), len(self.SERIES))
            y = np.concatenate([self.drawn.rows[name].to_numpy() for name in self.SERIES])
            if (hit := nearest((x - at.x()) / width, (y - at.y()) / height)) is not None:
                self.state.shelf.select(int(self.drawn.index[hit % len(self.drawn.index)]))

    def annotate(self, sketch: Sketch) -> None:
        shown, row = self.state.shelf.shown, self.state.shelf.row
        if not len(self.drawn.index) or not shown or row is None:
            sketch.message(NO_ROWS)
            return
        x = self._x(shown.rows[row : row + 1], np.array([row]))[0]
        for name in self.SERIES:
            if not math.isnan(x + shown.rows[name][row]):
                sketch.dot(self.pixel(x, shown.rows[name][row]), 6, None, sketch.theme.ink, 1.5)

    def legend(self) -> list[Key]:
        keys = map(Key, self.SERIES.values(), theme_of(self).curves, _SYMBOLS)
        return [*keys, *[Key(self.drawn.note)] * bool(self.drawn.note)]

    def csv(self) -> bytes:
        return self.drawn.csv(*self.SERIES)


class CorrectionPlot(_TimePlot):
    TITLE = "Correction against time"
    SERIES: ClassVar = {"dra_cosdec_arcsec": "dα cos δ", "ddec_arcsec": "dδ"}
    AXIS = "arcsec"


class PhasePlot(_TimePlot):
    TITLE = "Phase angle against time"
    SERIES: ClassVar = {"phase_angle_deg": "phase angle γ"}
    AXIS = "degrees"
