"""A plate's corrections and phase angle against time."""

import math
from collections.abc import Sequence
from functools import partial
from typing import ClassVar

import numpy as np
from PySide6.QtCore import QPointF, QTimer

from phasegui.core.vectors import Floats, Ints
from phasegui.gui.drawing.axes import Axis, Scale, Span, padded, round_ticks, time_axis
from phasegui.gui.drawing.plot import Plot, nearest
from phasegui.gui.drawing.series import Series
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.theme import Theme
from phasegui.gui.plates.drawn_rows import NOTHING, drawn_key, drawn_rows
from phasegui.gui.state.open_plates import OpenPlates
from phasegui.work.overview import DRAWN_ROWS, Overview

_DOT_PIXELS = 4.5
_AFTER_THE_TABLE_MS = 120
"""A large plate's plot waits this long for its table, so that no one pause is long."""


class _TimePlot(Plot):
    """One or two columns of the results as points. The horizontal axis counts rows if some have no time."""

    EXPLANATION = "Click a point to select its row, and scroll to zoom."
    SERIES: ClassVar[dict[str, str]]
    """The title of each column that is drawn."""
    AXIS_TITLE: ClassVar[str]
    UNIT: ClassVar[str]

    def __init__(self, open_plates: OpenPlates) -> None:
        super().__init__()
        self._open_plates = open_plates
        self.drawn = drawn_rows(open_plates)
        open_plates.corrected.connect(self._plate_changed)
        open_plates.row_changed.connect(self.redraw)

    def _plate_changed(self) -> None:
        shown = self._open_plates.shown
        if shown and len(shown.by_pass) > DRAWN_ROWS:
            QTimer.singleShot(_AFTER_THE_TABLE_MS, self, self.redraw)
        else:
            self.redraw()

    def key(self) -> object:
        key = drawn_key(self._open_plates)
        if self.is_new("rows", key):
            self.drawn = drawn_rows(self._open_plates)
        return key

    @property
    def _first_day(self) -> float:
        """The MJD that x counts days from, or NaN if it counts rows."""
        return float(np.floor(self.drawn.rows["mjd"].to_numpy().min()))

    def _x(self, mjd: Floats, index: Ints) -> Floats:
        first_day = self._first_day
        return np.asarray(index + 1 if math.isnan(first_day) else mjd - first_day, float)

    def _points(self, column: str) -> Floats:
        x = self._x(self.drawn.rows["mjd"].to_numpy(), self.drawn.index)
        return np.array([x, self.drawn.rows[column].to_numpy()])

    def _all_points(self) -> Floats:
        """Those of the first column, and then those of the second."""
        return np.hstack([self._points(column) for column in self.SERIES])

    def series(self, theme: Theme) -> list[Series]:
        """Colour tells the columns apart. With several groups it tells those apart, and the second column is hollow."""
        if self.drawn.is_empty:
            return []
        found = []
        for number, column in enumerate(self.SERIES):
            x, y = self._points(column)
            known = ~np.isnan(y)
            if self.drawn.is_grouped:
                kind = "rings" if number else "dots"
                for colour, own in self.drawn.by_colour(theme):
                    found.append(Series(x[own & known], y[own & known], colour, kind, _DOT_PIXELS))
            else:
                found.append(Series(x[known], y[known], theme.curve(number), "dots", _DOT_PIXELS))
        return found

    def home(self) -> tuple[Span, Span]:
        if self.drawn.is_empty:
            return (0, 1), (0, 1)
        x, y = self._all_points()
        least_margin = 1 if math.isnan(self._first_day) else 1e-4  # a row, or some nine seconds
        return padded(x, least_margin), padded(y, 1e-4)

    def top_lines(self) -> float:
        return 1.7

    def axes(self, scale: Scale) -> Sequence[Axis]:
        if self.drawn.is_empty:
            return ()
        bottom = Axis("row", round_ticks) if math.isnan(self._first_day) else time_axis(self._first_day, scale.xs)
        return bottom, Axis(self.AXIS_TITLE, partial(round_ticks, unit=self.UNIT))

    def clicked(self, point: QPointF) -> None:
        if self.drawn.is_empty:
            return
        hit = nearest(self.scale.pixels(*self._all_points()), point)
        if hit is not None:
            self._open_plates.select(int(self.drawn.index[hit % len(self.drawn.index)]))

    def annotate(self, sketch: Sketch, scale: Scale) -> None:
        shown = self._open_plates.shown
        row = self._open_plates.row
        if self.drawn.is_empty or not shown or row is None:
            sketch.message(NOTHING)
            return
        sketch.label(self.drawn.note, sketch.area.topRight(), -135, sketch.theme.muted, 0, turns=(0,), farther=(0, 1))
        if not sketch.for_print:
            self._ring_selected_row(sketch, scale, shown, row)
        if self.drawn.is_grouped:
            self._draw_legend(sketch)
        elif len(self.SERIES) > 1:
            self._label_series(sketch, scale)

    def _ring_selected_row(self, sketch: Sketch, scale: Scale, shown: Overview, row: int) -> None:
        x = self._x(np.array([shown.rows["mjd"][row]]), np.array([row])).item()
        for column in self.SERIES:
            point = scale.point(x, shown.rows[column][row])
            if not math.isnan(point.x() + point.y()) and scale.box.contains(point):
                sketch.dot(point, 6, None, sketch.theme.ink, 1.5)

    def _draw_legend(self, sketch: Sketch) -> None:
        marks = []
        if len(self.SERIES) > 1:
            marks = [(f"{mark} {title}", None) for mark, title in zip("●○", self.SERIES.values(), strict=True)]
        sketch.keys([*marks, *self.drawn.legend(sketch.theme)], sketch.area.topLeft())

    def _label_series(self, sketch: Sketch, scale: Scale) -> None:
        """Each title goes beside the first of some twenty points that has room for it inside the axes."""
        whole_area = sketch.area
        sketch.area = scale.box
        for number, (column, title) in enumerate(self.SERIES.items()):
            places = scale.within(scale.pixels(*self._points(column))).T.tolist()
            for x, y in places[len(places) // 12 :: len(places) // 20 + 1]:
                if sketch.label(title, QPointF(x, y), 90, sketch.theme.curve(number), 8, turns=(0, 180, -45)):
                    break
        sketch.area = whole_area

    def csv(self) -> bytes:
        return drawn_rows(self._open_plates).csv(*self.SERIES)


class CorrectionPlot(_TimePlot):
    """The two parts of each row's correction, towards the east and the north."""

    TITLE = "Correction against time"
    SERIES: ClassVar = {"dra_cosdec_arcsec": "dα cos δ", "ddec_arcsec": "dδ"}
    AXIS_TITLE = "correction"
    UNIT = "″"


class PhasePlot(_TimePlot):
    """Each row's phase angle, which decides how large its correction is."""

    TITLE = "Phase angle against time"
    SERIES: ClassVar = {"phase_angle_deg": "γ"}
    AXIS_TITLE = "phase angle γ"
    UNIT = "°"
