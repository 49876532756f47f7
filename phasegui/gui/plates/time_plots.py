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
from phasegui.work.overview import DRAWN_ROWS


class _TimePlot(Plot):
    EXPLANATION = "Click a point to select its row, and scroll to zoom."
    SERIES: ClassVar[dict[str, str]]
    AXIS: ClassVar[tuple[str, str]]

    def __init__(self, open_plates: OpenPlates) -> None:
        super().__init__()
        self._open_plates = open_plates
        self.drawn = drawn_rows(open_plates)
        open_plates.corrected.connect(self._plate_changed)
        open_plates.row_changed.connect(self.redraw)

    def _plate_changed(self) -> None:
        """A large plate's table comes first, so that no one pause is long."""
        shown = self._open_plates.shown
        QTimer.singleShot(120, self, self.redraw) if shown and len(shown.by_pass) > DRAWN_ROWS else self.redraw()

    def key(self) -> object:
        if self.is_new("rows", key := drawn_key(self._open_plates)):
            self.drawn = drawn_rows(self._open_plates)
        return key

    @property
    def _day(self) -> float:
        """x counts days from this one, or else rows if some have no time."""
        return float(np.floor(self.drawn.rows["mjd"].to_numpy().min()))

    def _x(self, mjd: Floats, index: Ints) -> Floats:
        return np.asarray(index + 1 if math.isnan(self._day) else mjd - self._day, float)

    def _points(self, name: str) -> Floats:
        return np.array(
            [self._x(self.drawn.rows["mjd"].to_numpy(), self.drawn.index), self.drawn.rows[name].to_numpy()]
        )

    def series(self, theme: Theme) -> list[Series]:
        """With several groups, colour tells those apart, and the second series is hollow."""
        drawn, found = self.drawn, []
        for number, name in enumerate(self.SERIES if len(drawn.index) else ()):
            x, y = self._points(name)
            for colour in range(min(len(drawn.titles), 6)):
                own = (drawn.group % 6 == colour) & ~np.isnan(y)
                look = (
                    (theme.curve(colour), ("dots", "rings")[number])
                    if len(drawn.titles) > 1
                    else (theme.curve(number), "dots")
                )
                found.append(Series(x[own], y[own], *look, 4.5))
        return found

    def home(self) -> tuple[Span, Span]:
        if not len(self.drawn.index):
            return (0, 1), (0, 1)
        x, y = np.hstack(list(map(self._points, self.SERIES)))
        return padded(x, 1 if math.isnan(self._day) else 1e-4), padded(y, 1e-4)

    def top_lines(self) -> float:
        return 1.7

    def axes(self, scale: Scale) -> Sequence[Axis]:
        if not len(self.drawn.index):
            return ()
        bottom = Axis("row", round_ticks) if math.isnan(self._day) else time_axis(self._day, scale.xs)
        return bottom, Axis(self.AXIS[0], partial(round_ticks, unit=self.AXIS[1]))

    def clicked(self, point: QPointF) -> None:
        if (
            len(self.drawn.index)
            and (hit := nearest(self.scale.pixels(*np.hstack(list(map(self._points, self.SERIES)))), point)) is not None
        ):
            self._open_plates.select(int(self.drawn.index[hit % len(self.drawn.index)]))

    def annotate(self, sketch: Sketch, scale: Scale) -> None:
        drawn, theme, shown, row = self.drawn, sketch.theme, self._open_plates.shown, self._open_plates.row
        if not len(drawn.index) or not shown or row is None:
            sketch.message(NOTHING)
            return
        is_grouped = len(drawn.titles) > 1
        sketch.label(drawn.note, sketch.area.topRight(), -135, theme.muted, 0, (0,), (0, 1))
        if is_grouped:
            kinds = [(f"{mark} {title}", None) for mark, title in zip("●○", self.SERIES.values(), strict=False)] * (
                len(self.SERIES) > 1
            )
            sketch.keys(
                [*kinds, *((title, theme.curve(number)) for number, title in enumerate(drawn.titles[:6]))],
                sketch.area.topLeft(),
            )
        area, sketch.area = sketch.area, scale.box
        for number, (name, title) in enumerate(self.SERIES.items()):
            point = scale.point(
                self._x(shown.rows["mjd"][row : row + 1].to_numpy(), np.array([row]))[0], shown.rows[name][row]
            )
            if not (sketch.for_print or math.isnan(point.x() + point.y())) and scale.box.contains(point):
                sketch.dot(point, 6, None, theme.ink, 1.5)
            if not is_grouped and len(self.SERIES) > 1:
                places = scale.within(scale.pixels(*self._points(name))).T.tolist()
                any(
                    sketch.label(title, QPointF(*each), 90, theme.curve(number), 8, (0, 180, -45))
                    for each in places[len(places) // 12 :: len(places) // 20 + 1]
                )
        sketch.area = area

    def csv(self) -> bytes:
        self.key()
        return self.drawn.csv(*self.SERIES)


class CorrectionPlot(_TimePlot):
    TITLE = "Correction against time"
    SERIES: ClassVar = {"dra_cosdec_arcsec": "dα cos δ", "ddec_arcsec": "dδ"}
    AXIS = ("correction", "″")


class PhasePlot(_TimePlot):
    TITLE = "Phase angle against time"
    SERIES: ClassVar = {"phase_angle_deg": "γ"}
    AXIS = ("phase angle γ", "°")
