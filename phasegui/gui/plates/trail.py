"""The plate's trail on the sky, with its corrections as magnified arrows."""

import math
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QMouseEvent

from phasegui.core.chart import Chart
from phasegui.core.frames import FRAME_TITLES
from phasegui.core.vectors import Floats
from phasegui.gui.drawing.canvas import Canvas
from phasegui.gui.drawing.sketch import Frame, Sketch, square
from phasegui.gui.plates.drawn_rows import NO_ROWS, drawn_key, drawn_rows, nearest
from phasegui.gui.state.session import State

_COLUMNS = ("ra_deg", "dec_deg", "dra_cosdec_arcsec", "ddec_arcsec")
_GRID_STEPS_DEG = (30, 15, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01)
_MOST_ARROWS = 150
_PATCH = 11


class Trail(Canvas):
    TITLE = "Trail on the sky"
    EXPLANATION = (
        "North is up and east is left. Each arrow is a correction, magnified. Click a point to select its row."
    )

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.setMinimumHeight(110)
        self.drawn, self._key = drawn_rows(state), drawn_key(state)
        self.points: Floats = np.empty((2, 0))
        """In pixels, as last drawn."""
        self.arrows: dict[int, QPointF] = {}
        state.shelf.corrected.connect(self.redraw)
        state.shelf.row_changed.connect(self.redraw)

    def draw(self, sketch: Sketch) -> None:
        if self._key != drawn_key(self.state):
            self.drawn, self._key = drawn_rows(self.state), drawn_key(self.state)
        shown, row, theme, em = self.state.shelf.shown, self.state.shelf.row, sketch.theme, sketch.em
        self.points, self.arrows = np.empty((2, 0)), {}
        if not len(self.drawn.index) or not shown or row is None:
            sketch.message(NO_ROWS)
            return
        ra, dec, east, north = self.drawn.rows.select(_COLUMNS).to_numpy().T
        chart = Chart(ra, dec)
        x, y = chart.place(ra, dec)
        reach = min(2.2 * em, sketch.area.height() / 5) + max(sketch.area.height() - 250, 0) / 12
        box = sketch.area.adjusted(reach, em + reach / 2, -reach, -em - reach / 2)
        frame = Frame(box, (-x.max() - 0.02, -x.min() + 0.02), (y.min() - 0.02, y.max() + 0.02))

        def pixels(ra_deg: Floats, dec_deg: Floats) -> Floats:
            return np.array([[frame.origin.x()], [frame.origin.y()]]) - chart.place(ra_deg, dec_deg) * frame.scale

        frames = self.drawn.rows["frame"].unique()
        sketch.caption(
            ", ".join(filter(None, [FRAME_TITLES[frames[0]] if len(frames) == 1 else "mixed frames", self.drawn.note]))
        )
        greatest = max(float(np.hypot(east, north).max()), 1e-9)
        key, start = float(f"{greatest:.1g}"), QPointF(sketch.area.left() + 6, sketch.area.bottom() - em / 2 - 2)
        sketch.arrow(start, start + QPointF(reach * key / greatest, 0), theme.red)
        sketch.caption(f"correction of {key:g}″", -1, theme.ink, start.x() + reach * key / greatest + 3)
        self.points = pixels(ra, dec)
        # One arrow for each patch of the picture, so that they stay apart.
        _, chosen = np.unique(self.points[0] // _PATCH + 1j * (self.points[1] // _PATCH), return_index=True)
        chosen = chosen[:: math.ceil(len(chosen) / _MOST_ARROWS)]
        for point in self.points.T[chosen]:
            sketch.reserve(square(QPointF(*point), _PATCH))
        self._draw_grid(sketch, chart, sketch.area.width() / frame.scale, pixels)

        places = [QPointF(*point) for point in self.points.T]
        sketch.dots(places, 1.8, theme.blue)
        steps = -chart.arrows(ra, dec, east, north) * reach / greatest
        for number in chosen:
            self.arrows[int(number)] = QPointF(*steps[:, number])
            sketch.arrow(places[number], places[number] + self.arrows[number], theme.red, 1)
        if shown.pass_of[row] >= 0:
            own = shown.rows.select(_COLUMNS[:2])[row : row + 1].to_numpy().T
            sketch.dot(QPointF(*pixels(*own)[:, 0]), 6, None, theme.ink, 1.5)

    def _draw_grid(
        self, sketch: Sketch, chart: Chart, width_deg: float, pixels: Callable[[Floats, Floats], Floats]
    ) -> None:
        ra, dec = chart.centre_deg
        span = min(width_deg, 180)
        ra_span = 180 if abs(dec) + span >= 90 else min(span / math.cos(math.radians(abs(dec) + span)), 180)
        decs, ras = (
            np.linspace(max(dec - span, -90), min(dec + span, 90), 70),
            np.linspace(ra - ra_span, ra + ra_span, 140),
        )
        area = sketch.area
        for name, values, extent in (("Dec", decs, span), ("RA", ras, span / max(math.cos(math.radians(dec)), 0.05))):
            step = next((each for each in _GRID_STEPS_DEG if each <= extent / 5), _GRID_STEPS_DEG[-1])
            for value in np.arange(math.ceil(values[0] / step), math.ceil(values[-1] / step))[:60] * step:
                x, y = (
                    pixels(ras, np.full(len(ras), value)) if name == "Dec" else pixels(np.full(len(decs), value), decs)
                )
                inside = (x > 0) & (x < area.width()) & (y > 0) & (y < area.height())
                # The chart is torn opposite its centre, where neighbours land far apart.
                joined = (inside[1:] | inside[:-1]) & (np.hypot(np.diff(x), np.diff(y)) < area.width() / 6)
                lines = [QLineF(x[i], y[i], x[i + 1], y[i + 1]) for i in np.flatnonzero(joined)]
                if lines:
                    sketch.use(sketch.theme.faint).drawLines(lines)
                    edge = np.flatnonzero(inside)[np.argmax((x if name == "Dec" else y)[inside])]
                    text = f"δ {value:g}°" if name == "Dec" else f"α {round(value % 360, 6):g}°"
                    sketch.label(
                        text, QPointF(x[edge], y[edge]), 180 if name == "Dec" else 90, sketch.theme.muted, 1, (0,)
                    )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (hit := nearest(self.points[0] - event.position().x(), self.points[1] - event.position().y())) is not None:
            self.state.shelf.select(int(self.drawn.index[hit]))

    def csv(self) -> bytes:
        return self.drawn.csv(*_COLUMNS)
