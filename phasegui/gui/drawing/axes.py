"""Axes with round ticks, and the way from a plot's values to pixels."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF

from phasegui.core.timescales import DAY_S, UNIX_MJD
from phasegui.core.vectors import Floats
from phasegui.gui.drawing.sketch import Sketch, polar

Ticks = list[tuple[float, str]]
"""Values along an axis, each with its text."""
Span = tuple[float, float]
"""The least value and the greatest."""
_CLOCK_STEPS_S = (0.001, 0.01, 0.1, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 21600, 43200)
_MOST_DAYS_BY_THE_CLOCK = 1.5
"""A longer axis shows dates."""
_ROUNDING = 1e-9


def round_values(low: float, high: float, most: float) -> tuple[Floats, int]:
    """At most so many values, 1, 2 or 5 times a power of ten apart; and the decimals that they need.

    These are the "nice numbers" of Heckbert (1990, Graphics Gems, 61).
    """
    least_step = max(high - low, 1e-12) / max(most, 1.5)
    power_of_ten = 10.0 ** math.floor(math.log10(least_step))
    step = next(each * power_of_ten for each in (1, 2, 5, 10) if each * power_of_ten >= least_step * (1 - _ROUNDING))
    first = math.ceil(low / step - 1e-6)
    last = math.floor(high / step + 1e-6)
    values = np.arange(first, last + 1, dtype=float) * step
    decimals = max(0, -math.floor(math.log10(step) + _ROUNDING))
    return values, decimals


def round_ticks(low: float, high: float, most: float, unit: str = "") -> Ticks:
    values, decimals = round_values(low, high, most)
    return [(value, f"{value:,.{decimals}f}{unit}".replace("-", "−")) for value in values]


def clock_text(mjd: float, first: int = 0, last: int = 19) -> str:
    """The characters from `first` up to `last` of the time, written like 1967-03-14 09:14:40.000."""
    milliseconds = round((mjd - UNIX_MJD) * DAY_S * 1000)
    return str(np.datetime64(milliseconds, "ms")).replace("T", " ")[first:last]


def date_text(mjd: float) -> str:
    return clock_text(mjd, 0, 10)


def clock_ticks(low_mjd: float, high_mjd: float, most: float) -> Ticks:
    """Times of day, or dates where the span is long."""
    days = high_mjd - low_mjd
    if days > _MOST_DAYS_BY_THE_CLOCK:
        midnights, _ = round_values(low_mjd, high_mjd, min(most * 0.7, days))
        return [(mjd, date_text(mjd)) for mjd in midnights]
    least_step_s = days * DAY_S / max(most, 1.5)
    # A text with seconds is wider, and needs a longer step.
    wide_enough = (step for step in _CLOCK_STEPS_S if step >= least_step_s * (1.3 if step < 60 else 1))
    step_s = next(wide_enough, _CLOCK_STEPS_S[-1])
    midnight = math.floor(low_mjd)
    first = math.ceil((low_mjd - midnight) * DAY_S / step_s)
    last = math.floor((high_mjd - midnight) * DAY_S / step_s)
    times_mjd = midnight + np.arange(first, last + 1) * step_s / DAY_S
    return [(mjd, _time_of_day(mjd, step_s)) for mjd in times_mjd]


def _time_of_day(mjd: float, step_s: float) -> str:
    """Like 09:14, 09:14:40 or 14:40.500, as the step needs."""
    if step_s >= 60:
        return clock_text(mjd, 11, 16)
    return clock_text(mjd, 11, 19) if step_s >= 1 else clock_text(mjd, 14, 23)


@dataclass(frozen=True)
class Axis:
    """An axis's title, and its way of choosing ticks."""

    title: str
    ticks: Callable[[float, float, float], Ticks]
    """From the ends of the view, and the most that there is room for."""


def time_axis(day: float, xs: Span) -> Axis:
    """For values that count days from that MJD."""

    def ticks(low: float, high: float, most: float) -> Ticks:
        return [(mjd - day, text) for mjd, text in clock_ticks(day + low, day + high, most)]

    start, end = xs
    if end - start > _MOST_DAYS_BY_THE_CLOCK:
        return Axis("date (UTC)", ticks)
    date = date_text(day + start)
    return Axis(f"UTC on {date}" if date == date_text(day + end) else f"UTC from {date}", ticks)


def padded(values: Floats, least: float) -> Span:
    """The span of the values, with a margin. The margin is `least` if they are all the same."""
    known = values[np.isfinite(values)]
    low = float(known.min()) if len(known) else 0.0
    high = float(known.max()) if len(known) else 1.0
    margin = 0.06 * (high - low) or least
    return low - margin, high + margin


@dataclass(frozen=True)
class Scale:
    """Maps the spans of x and y on to a box of pixels, with y upwards. Arrays of pixels have rows of x and y."""

    box: QRectF
    xs: Span
    ys: Span

    def pixels(self, x: ArrayLike, y: ArrayLike) -> Floats:
        across = self.box.left() + _fraction(np.asarray(x), self.xs) * self.box.width()
        down = self.box.bottom() - _fraction(np.asarray(y), self.ys) * self.box.height()
        return np.array(np.broadcast_arrays(across, down))

    def point(self, x: float | Floats, y: float | Floats) -> QPointF:
        """As `pixels`, for one point and quicker."""
        across = self.box.left() + _fraction(x, self.xs) * self.box.width()
        down = self.box.bottom() - _fraction(y, self.ys) * self.box.height()
        return QPointF(float(across), float(down))

    def within(self, points: Floats) -> Floats:
        """Those of the pixels that lie in the box."""
        x, y = points
        box = self.box.adjusted(-0.01, -0.01, 0.01, 0.01)
        return points[:, (x >= box.left()) & (x <= box.right()) & (y >= box.top()) & (y <= box.bottom())]


def _fraction(value: float | Floats, span: Span) -> float | Floats:
    low, high = span
    return (value - low) / (high - low)


def draw_axes(sketch: Sketch, scale: Scale, axes: Sequence[Axis]) -> None:
    """The bottom one, the left one with its grid, and any top one."""
    box = scale.box
    bottom, left, *tops = axes
    for value, text in left.ticks(*scale.ys, min(box.height() / (2 * sketch.em), 7)):
        y = round(scale.point(0, value).y()) + 0.5  # in the middle of a pixel, so that the line is sharp
        sketch.rule(QPointF(box.left(), y), QPointF(box.right(), y), sketch.theme.rule)
        sketch.put(text, QPointF(box.left(), y), 180, gap=5)
    _draw_level_axis(sketch, scale, bottom, is_on_top=False)
    for top in tops:
        _draw_level_axis(sketch, scale, top, is_on_top=True)
    sketch.use(sketch.theme.edge).drawPolyline([box.topLeft(), box.bottomLeft(), box.bottomRight()])
    _draw_upright_title(sketch, left.title, box.center().y())


def _draw_level_axis(sketch: Sketch, scale: Scale, axis: Axis, is_on_top: bool) -> None:
    """A tick whose text would touch another's is left out."""
    box = scale.box
    edge = box.top() if is_on_top else box.bottom()
    outward_deg = 90 if is_on_top else -90
    most = min(box.width() / (3.2 * sketch.em), 10) * (0.7 if is_on_top else 1)
    for value, text in axis.ticks(*scale.xs, most):
        foot = QPointF(scale.point(value, 0).x(), edge)
        if sketch.is_free(sketch.box(text, foot, outward_deg, 5).adjusted(0, 3, 0, -3)):
            sketch.rule(foot, polar(foot, 4, outward_deg), sketch.theme.edge)
            sketch.put(text, foot, outward_deg, gap=5)
    sketch.put(axis.title, QPointF(box.center().x(), edge), outward_deg, gap=sketch.em + 8)


def _draw_upright_title(sketch: Sketch, title: str, middle_y: float) -> None:
    baseline_x = sketch.area.left() + sketch.metrics.ascent()
    start_y = middle_y + sketch.metrics.horizontalAdvance(title) / 2
    painter = sketch.use(sketch.theme.muted)
    painter.save()
    painter.translate(baseline_x, start_y)
    painter.rotate(-90)
    painter.drawText(QPointF(), title)
    painter.restore()
