"""Axes with round ticks, and the way from a plot's values to pixels."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from phasegui.core.timescales import DAY_S, UNIX_MJD
from phasegui.core.vectors import Floats
from phasegui.gui.drawing.sketch import Sketch

Ticks = list[tuple[float, str]]
Span = tuple[float, float]
_CLOCK_STEPS_S = (0.001, 0.01, 0.1, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 21600, 43200)


def round_values(low: float, high: float, most: float) -> tuple[Floats, int]:
    """At most so many, 1, 2 or 5 of some power of ten apart; and the decimals that they need."""
    least = max(high - low, 1e-12) / max(most, 1.5)
    power = math.floor(math.log10(least))
    step = next(each * 10.0**power for each in (1, 2, 5, 10) if each * 10.0**power >= least * (1 - 1e-9))
    values = np.arange(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1) * step + 0.0
    return values, max(0, -math.floor(math.log10(step) + 1e-9))


def round_ticks(low: float, high: float, most: float, unit: str = "") -> Ticks:
    values, decimals = round_values(low, high, most)
    return [(value, f"{value:,.{decimals}f}{unit}".replace("-", "−")) for value in values]


def clock_text(mjd: float, first: int = 0, last: int = 19) -> str:
    """Some characters of 1967-03-14 09:14:40.000."""
    return str(np.datetime64(round((mjd - UNIX_MJD) * DAY_S * 1000), "ms")).replace("T", " ")[first:last]


def clock_ticks(low_mjd: float, high_mjd: float, most: float) -> Ticks:
    """Times of day, or dates where the span is long."""
    least_s = (high_mjd - low_mjd) * DAY_S / max(most, 1.5)
    if high_mjd - low_mjd > 1.5:
        days = round_values(low_mjd, high_mjd, min(most * 0.7, high_mjd - low_mjd))[0]
        return [(day, clock_text(day, 0, 10)) for day in days]
    step_s = next((each for each in _CLOCK_STEPS_S if each >= least_s * (1.3 if each < 60 else 1)), _CLOCK_STEPS_S[-1])
    day = math.floor(low_mjd)
    steps = np.arange(math.ceil((low_mjd - day) * DAY_S / step_s), math.floor((high_mjd - day) * DAY_S / step_s) + 1)
    shown = (11, 16) if step_s >= 60 else (11, 19) if step_s >= 1 else (14, 23)
    return [(each, clock_text(each, *shown)) for each in day + steps * step_s / DAY_S]


@dataclass(frozen=True)
class Axis:
    title: str
    ticks: Callable[[float, float, float], Ticks]
    """From the ends of the view, and the most that there is room for."""


def time_axis(day: float, xs: Span) -> Axis:
    """For values that count days from that MJD."""

    def ticks(low: float, high: float, most: float) -> Ticks:
        return [(mjd - day, text) for mjd, text in clock_ticks(day + low, day + high, most)]

    first, last = (clock_text(day + each, 0, 10) for each in xs)
    return Axis("date (UTC)" if xs[1] - xs[0] > 1.5 else f"UTC {'on' if first == last else 'from'} {first}", ticks)


def padded(values: Floats, least: float) -> Span:
    """The span of the values, with a margin."""
    known = values[np.isfinite(values)]
    low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 1.0)
    margin = 0.06 * (high - low) or least
    return low - margin, high + margin


@dataclass(frozen=True)
class Scale:
    box: QRectF
    xs: Span
    ys: Span

    def _place(self, x: Any, y: Any) -> tuple[Any, Any]:
        across, up = (x - self.xs[0]) / (self.xs[1] - self.xs[0]), (y - self.ys[0]) / (self.ys[1] - self.ys[0])
        return self.box.left() + across * self.box.width(), self.box.bottom() - up * self.box.height()

    def pixels(self, x: Any, y: Any) -> Floats:
        return np.array(np.broadcast_arrays(*self._place(np.asarray(x), np.asarray(y))))

    def point(self, x: float, y: float) -> QPointF:
        return QPointF(*map(float, self._place(x, y)))

    def within(self, points: Floats) -> Floats:
        x, y, box = *points, self.box.adjusted(-0.01, -0.01, 0.01, 0.01)
        return points[:, (x >= box.left()) & (x <= box.right()) & (y >= box.top()) & (y <= box.bottom())]


def draw_axes(sketch: Sketch, scale: Scale, axes: Sequence[Axis]) -> None:
    """The bottom one, the left one with its grid, and any top one."""
    theme, box, em = sketch.theme, scale.box, sketch.em
    bottom, left, *top = axes
    for value, text in left.ticks(*scale.ys, min(box.height() / (2 * em), 7)):
        y = round(scale.point(0, value).y()) + 0.5
        sketch.rule(QPointF(box.left(), y), QPointF(box.right(), y), theme.rule)
        sketch.put(text, QPointF(box.left(), y), 180, gap=5)
    for axis, edge, way in ((bottom, box.bottom(), -90), *((each, box.top(), 90) for each in top)):
        for value, text in axis.ticks(*scale.xs, min(box.width() / (3.2 * em), 10) * (0.7 if way > 0 else 1)):
            foot = QPointF(scale.point(value, 0).x(), edge)
            if sketch.is_free(sketch.box(text, foot, way, 5).adjusted(0, 3, 0, -3)):
                sketch.rule(foot, foot + QPointF(0, -4 * way / 90), theme.edge)
                sketch.put(text, foot, way, gap=5)
        sketch.put(axis.title, QPointF(box.center().x(), edge), way, gap=em + 8)
    sketch.use(theme.edge).drawPolyline([box.topLeft(), box.bottomLeft(), box.bottomRight()])
    painter = sketch.use(theme.muted)
    painter.save()
    painter.translate(
        sketch.area.left() + sketch.metrics.ascent(),
        box.center().y() + sketch.metrics.horizontalAdvance(left.title) / 2,
    )
    painter.rotate(-90)
    painter.drawText(QPointF(), left.title)
    painter.restore()
