"""The miss and the bias along an event's trail."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, Signal

from phasegui.core.vectors import Floats
from phasegui.files.text_table.writer import delimited_text, header_text
from phasegui.gui.drawing.axes import Axis, Scale, Span, padded, round_ticks, time_axis
from phasegui.gui.drawing.plot import Plot
from phasegui.gui.drawing.series import Series
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.theme import Theme
from phasegui.reduction.triangulation.detail import Event

# column: its title, and its colour
_SERIES = {
    "phase_bias_m": ("bias", "purple"),
    "miss_uncorrected_m": ("miss, uncorrected", "sun"),
    "miss_m": ("miss", "ink"),
}


class TrailPlot(Plot):
    TITLE = "Miss and bias along the trail"
    EXPLANATION = (
        "The bias is how far the phase correction moves the point. The miss is how far the rays pass from it. "
        "The bias hardly shows in the miss, as all stations see the light on much the same side. "
        "Click to choose a point."
    )
    point_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._event: Event | None = None
        self._index, self._day = 0, 0.0

    def show_event(self, event: Event | None, index: int) -> None:
        self._event, self._index, self._day = event, index, float(np.floor(event.mjd[0])) if event else 0
        self.redraw()

    def _points(self, name: str) -> Floats:
        points = (
            np.array([self._event.mjd - self._day, self._event.rows[name].to_numpy()])
            if self._event
            else np.empty((2, 0))
        )
        return points[:, ~np.isnan(points[1])]

    def key(self) -> object:
        return self._event

    def series(self, theme: Theme) -> list[Series]:
        return [Series(*self._points(name), getattr(theme, colour), "dots", 4) for name, (_, colour) in _SERIES.items()]  # type: ignore[call-arg]

    def home(self) -> tuple[Span, Span]:
        x, y = np.hstack(list(map(self._points, _SERIES)))
        top = 1.15 * max(y.max(initial=0), 0.01)
        return padded(x, 1e-4), (-0.03 * top, top)

    def top_lines(self) -> float:
        return 1.6

    def axes(self, scale: Scale) -> Sequence[Axis]:
        return (time_axis(self._day, scale.xs), Axis("metres", round_ticks)) if self._event else ()

    def annotate(self, sketch: Sketch, scale: Scale) -> None:
        if self._event:
            sketch.keys(
                [(title, getattr(sketch.theme, colour)) for title, colour in _SERIES.values()],
                QPointF(scale.box.left(), sketch.area.top()),
            )
            x = scale.point(self._event.mjd[self._index] - self._day, 0).x()
            if not sketch.for_print and scale.box.left() <= x <= scale.box.right():
                sketch.rule(
                    QPointF(x, scale.box.top()), QPointF(x, scale.box.bottom()), sketch.theme.muted, dashed=True
                )

    def clicked(self, point: QPointF) -> None:
        if self._event:
            self.point_chosen.emit(
                int(np.abs(self.scale.pixels(self._event.mjd - self._day, 0)[0] - point.x()).argmin())
            )

    def csv(self) -> bytes | None:
        names = ["time_utc", *_SERIES]
        return (
            header_text(names) + delimited_text(self._event.rows.select(names).fill_nan(None)) if self._event else None
        )
