"""Two plots against time for one event: the sizes at its points, and the residuals of its images."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import polars as pl
from PySide6.QtCore import QPointF, Signal

from phasegui.core.vectors import Floats
from phasegui.files.text_table.writer import delimited_text, header_text
from phasegui.gui.drawing.axes import Axis, Scale, Span, padded, round_ticks, time_axis
from phasegui.gui.drawing.plot import Plot, nearest
from phasegui.gui.drawing.series import Series
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.theme import Theme
from phasegui.gui.triangulation.shown_event import ShownEvent

IMAGE_COLUMNS = (
    "station", "time_utc", "line", "east_arcsec", "north_arcsec", "noise_arcsec", "range_km", "is_stray", "is_left_out"
)  # fmt: skip
"""Those that are copied or saved."""
PARTS = {"east_arcsec": "east", "north_arcsec": "north"}
_LEAST_MARGIN_DAYS = 1e-4
_LEAST_SPAN = 0.01  # metres or arcseconds


def _as_csv(rows: pl.DataFrame) -> bytes:
    return header_text(rows.columns) + delimited_text(rows.fill_nan(None))


class _EventPlot(Plot):
    """Its x counts days from the midnight before the event. It has a legend, and marks one chosen row."""

    UNIT = ""
    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.shown: ShownEvent | None = None
        self._index = 0
        self._day = 0.0
        self.show_reset_only_when_zoomed()

    def show_event(self, event: ShownEvent, index: int) -> None:
        self.shown = event
        self._index = index
        self._day = float(np.floor(event.images["mjd"].to_numpy().min()))
        self.redraw()

    def top_lines(self) -> float:
        return 1.6

    def axes(self, scale: Scale) -> Sequence[Axis]:
        return (time_axis(self._day, scale.xs), Axis(self.UNIT, round_ticks)) if self.shown else ()


class _Curve(NamedTuple):
    column: str
    title: str
    colour: str


_BIAS = _Curve("phase_bias_m", "bias", "purple")
_SIGMA = _Curve("sigma_m", "sigma", "blue")
_MISS = _Curve("miss_m", "miss", "ink")
_MISS_UNCORRECTED = _Curve("miss_uncorrected_m", "miss, uncorrected", "sun")


class TrailPlot(_EventPlot):
    """The bias, the sigma and the miss of each point."""

    TITLE = "Bias, sigma and miss along the trail"
    EXPLANATION = (
        "The bias is how far the phase correction moves the point. The miss is how far the rays pass from it. "
        "The bias hardly shows in the miss, as all stations see the light on much the same side. "
        "Click to choose a point."
    )
    UNIT = "metres"

    @property
    def curves(self) -> tuple[_Curve, ...]:
        if self.shown is None:
            return ()
        return (_BIAS, _SIGMA, _MISS_UNCORRECTED, _MISS) if self.shown.has_bias else (_SIGMA, _MISS)

    def _points(self, curve: _Curve) -> Floats:
        assert self.shown
        points = np.array([self.shown.mjd - self._day, self.shown.rows[curve.column].to_numpy()])
        return points[:, np.isfinite(points[1])]

    def key(self) -> object:
        return self.shown

    def series(self, theme: Theme) -> list[Series]:
        series = []
        for curve in self.curves:
            days, sizes_m = self._points(curve)
            series.append(Series(days, sizes_m, getattr(theme, curve.colour), "dots", 4))
        return series

    def home(self) -> tuple[Span, Span]:
        days, sizes_m = np.hstack([np.empty((2, 0)), *map(self._points, self.curves)])
        top = 1.15 * max(sizes_m.max(initial=0), _LEAST_SPAN)
        return padded(days, _LEAST_MARGIN_DAYS), (-0.03 * top, top)

    def annotate(self, sketch: Sketch, scale: Scale) -> None:
        if self.shown is None:
            return
        keys = [(curve.title, getattr(sketch.theme, curve.colour)) for curve in self.curves]
        if self.shown.lacks_sphere:
            keys.append(("the bias is not known", None))
        sketch.keys(keys, sketch.area.topLeft())
        box = scale.box
        x = scale.point(self.shown.mjd[self._index] - self._day, 0).x()
        if not sketch.for_print and box.left() <= x <= box.right():
            sketch.rule(QPointF(x, box.top()), QPointF(x, box.bottom()), sketch.theme.muted, dashed=True)

    def clicked(self, point: QPointF) -> None:
        if self.shown:
            xs, _ = self.scale.pixels(self.shown.mjd - self._day, 0)
            self.chosen.emit(int(np.abs(xs - point.x()).argmin()))

    def csv(self) -> bytes | None:
        names = [curve.column for curve in self.curves]
        return _as_csv(self.shown.rows.select("time_utc", *names)) if self.shown else None


class ResidualPlot(_EventPlot):
    """Observed minus computed for each image, east or north."""

    TITLE = "Residuals of the images"
    EXPLANATION = (
        "Observed minus computed. A ring is an image that has no weight, because it is a stray or you have left it "
        "out. One that is far off is drawn at the edge. Click to choose an image."
    )
    UNIT = "arcseconds"

    def __init__(self) -> None:
        super().__init__()
        self.part = next(iter(PARTS))

    def show_part(self, part: str) -> None:
        self.part = part
        self.redraw()

    def _reach_arcsec(self) -> float:
        """Half the plot's height. It follows the images that count, so that one stray does not flatten them."""
        assert self.shown
        used = self.shown.images.filter(~pl.col("is_stray") & ~pl.col("is_left_out"))
        sizes = np.abs(used.select(*PARTS).to_numpy())
        return 1.3 * max(sizes[np.isfinite(sizes)].max(initial=0), _LEAST_SPAN)

    def _points(self) -> Floats:
        assert self.shown
        images = self.shown.images
        edge = 0.93 * self._reach_arcsec()
        return np.array([images["mjd"].to_numpy() - self._day, images[self.part].to_numpy().clip(-edge, edge)])

    def key(self) -> object:
        return self.shown, self.part

    def series(self, theme: Theme) -> list[Series]:
        if self.shown is None:
            return []
        images = self.shown.images
        days, residuals = self._points()
        has_no_weight = (images["is_stray"] | images["is_left_out"]).to_numpy()
        series = []
        for number, station in enumerate(self.shown.stations):
            is_own = (images["station"] == station).to_numpy() & np.isfinite(residuals)
            for rows, kind, size in ((is_own & ~has_no_weight, "dots", 5), (is_own & has_no_weight, "rings", 8)):
                series.append(Series(days[rows], residuals[rows], theme.curve(number), kind, size))
        return series

    def home(self) -> tuple[Span, Span]:
        if self.shown is None:
            return (0, 1), (-1, 1)
        days, _ = self._points()
        reach = self._reach_arcsec()
        return padded(days, _LEAST_MARGIN_DAYS), (-reach, reach)

    def annotate(self, sketch: Sketch, scale: Scale) -> None:
        if self.shown is None:
            return
        theme = sketch.theme
        stations = [(name[:22], theme.curve(number)) for number, name in enumerate(self.shown.stations)]
        sketch.keys([(f"{PARTS[self.part]}:", None), *stations], sketch.area.topLeft())
        days, drawn = self._points()
        true = self.shown.images[self.part].to_numpy()
        for image in np.flatnonzero(np.abs(true) > np.abs(drawn))[:20]:
            at_edge = scale.point(days[image], drawn[image])
            if scale.box.contains(at_edge):
                sketch.label(f"{true[image]:+,.1f}″".replace("-", "−"), at_edge, 0, theme.muted, 8)
        chosen = scale.point(days[self._index], drawn[self._index])
        if not sketch.for_print and scale.box.contains(chosen):
            sketch.dot(chosen, 7, None, theme.ink, 1.4)

    def clicked(self, point: QPointF) -> None:
        if self.shown and (image := nearest(self.scale.pixels(*self._points()), point)) is not None:
            self.chosen.emit(image)

    def csv(self) -> bytes | None:
        return _as_csv(self.shown.images.select(IMAGE_COLUMNS)) if self.shown else None
