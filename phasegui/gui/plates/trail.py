"""The plate's trail on the sky, with its corrections as magnified arrows."""

import math
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QMouseEvent

from phasegui.core.chart import Chart
from phasegui.core.frames import FRAME_TITLES
from phasegui.core.vectors import Floats
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.plot import nearest
from phasegui.gui.drawing.sketch import Frame, Sketch, square
from phasegui.gui.plates.drawn_rows import NOTHING, drawn_key, drawn_rows
from phasegui.gui.state.open_plates import OpenPlates

_COLUMNS = ("ra_deg", "dec_deg", "dra_cosdec_arcsec", "ddec_arcsec")
_GRID_STEPS_DEG = (30, 15, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01)
_MOST_ARROWS = 150
_PATCH = 11


class Trail(Figure):
    TITLE = "Trail on the sky"
    EXPLANATION = (
        "North is up and east is left. Each arrow is a correction, magnified. Click a point to select its row."
    )

    def __init__(self, open_plates: OpenPlates) -> None:
        super().__init__()
        self._open_plates = open_plates
        self.drawn, self._key = drawn_rows(open_plates), drawn_key(open_plates)
        self.points: Floats = np.empty((2, 0))
        """In pixels, as last drawn."""
        self.arrows: dict[int, QPointF] = {}
        open_plates.corrected.connect(self.redraw)
        open_plates.row_changed.connect(self.redraw)

    def draw(self, sketch: Sketch) -> None:
        if self._key != drawn_key(self._open_plates):
            self.drawn, self._key = drawn_rows(self._open_plates), drawn_key(self._open_plates)
        shown, row, theme, em = self._open_plates.shown, self._open_plates.row, sketch.theme, sketch.em
        self.points, self.arrows = np.empty((2, 0)), {}
        if not len(self.drawn.index) or not shown or row is None:
            sketch.message(NOTHING)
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
        if len(self.drawn.titles) > 1:
            keys = [(title, theme.curve(number)) for number, title in enumerate(self.drawn.titles[:6])]
            sketch.keys(keys, QPointF(next(iter(sketch.labels.values())).right() + 10, sketch.area.top() + 2))
        greatest = max(float(np.hypot(east, north).max()), 1e-9)
        key, start = float(f"{greatest:.1g}"), QPointF(sketch.area.left() + 6, sketch.area.bottom() - em / 2 - 2)
        sketch.arrow(start, start + QPointF(reach * key / greatest, 0), theme.muted)
        sketch.caption(f"correction of {key:g}″", -1, theme.ink, start.x() + reach * key / greatest + 3)
        self.points = pixels(ra, dec)
        # One arrow for each patch of the picture, so that they stay apart.
        _, chosen = np.unique(self.points[0] // _PATCH + 1j * (self.points[1] // _PATCH), return_index=True)
        chosen = chosen[:: math.ceil(len(chosen) / _MOST_ARROWS)]
        for point in self.points.T[chosen]:
            sketch.reserve(square(QPointF(*point), _PATCH))
        self._draw_grid(sketch, chart, sketch.area.width() / frame.scale, pixels)

        places = [QPointF(*point) for point in self.points.T]
        for colour in range(min(len(self.drawn.titles), 6)):
            sketch.dots(self.points[:, self.drawn.group % 6 == colour], 1.8, theme.curve(colour))
        steps = -chart.arrows(ra, dec, east, north) * reach / greatest
        for number in chosen:
            self.arrows[int(number)] = QPointF(*steps[:, number])
            sketch.arrow(places[number], places[number] + self.arrows[number], theme.muted, 1)
        if shown.pass_of[row] >= 0 and not sketch.for_print:
            own = shown.rows.select(_COLUMNS[:2])[row : row + 1].to_numpy().T
            sketch.dot(QPointF(*pixels(*own)[:, 0]), 6, None, theme.ink, 1.5)

    def _draw_grid(
        self, sketch: Sketch, chart: Chart, width_deg: float, pixels: Callable[[Floats, Floats], Floats]
    ) -> None:
        ra, dec = chart.centre_deg
        span = min(width_deg, 180)
        ra_span = 180 if abs(dec) + span >= 90 else min(span / math.cos(math.radians(abs(dec) + span)), 180)
        decs, ras = (
            np.linspace(max(dec - span, -90), min(dec + span, 90), 200),
            np.linspace(ra - ra_span, ra + ra_span, 300),
        )
        area = sketch.area
        for name, values, extent in (("Dec", decs, span), ("RA", ras, span / max(math.cos(math.radians(dec)), 0.05))):
            step = next((each for each in _GRID_STEPS_DEG if each <= extent / 5), _GRID_STEPS_DEG[-1])
            for value in np.arange(math.ceil(values[0] / step), math.ceil(values[-1] / step))[:60] * step:
                x, y = (
                    pixels(ras, np.full(len(ras), value)) if name == "Dec" else pixels(np.full(len(decs), value), decs)
                )
                inside = (
                    (x > area.left())
                    & (x < area.right())
                    & (y > area.top() + sketch.em)
                    & (y < area.bottom() - sketch.em)
                )
                # The chart is torn opposite its centre, where neighbours land far apart.
                joined = inside[1:] & inside[:-1] & (np.hypot(np.diff(x), np.diff(y)) < area.width() / 6)
                lines = [QLineF(x[i], y[i], x[i + 1], y[i + 1]) for i in np.flatnonzero(joined)]
                if lines:
                    sketch.use(sketch.theme.rule).drawLines(lines)
                    edge = np.flatnonzero(inside)[np.argmax((x if name == "Dec" else y)[inside])]
                    text = f"δ {value:g}°" if name == "Dec" else f"α {round(value % 360, 6):g}°"
                    sketch.label(
                        text, QPointF(x[edge], y[edge]), 180 if name == "Dec" else 90, sketch.theme.muted, 1, (0,)
                    )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (hit := nearest(self.points, event.position())) is not None:
            self._open_plates.select(int(self.drawn.index[hit]))

    def csv(self) -> bytes:
        return drawn_rows(self._open_plates).csv(*_COLUMNS)
