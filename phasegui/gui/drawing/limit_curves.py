"""The least phase angle against k: the report's figure 7."""

import math
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor

from phasegui.core.vectors import Floats
from phasegui.core.visibility import height_from_k, k_from_height, least_eq13_k, least_visible_k, limits
from phasegui.gui.drawing.axes import Axis, Scale, Span, Ticks, round_ticks
from phasegui.gui.drawing.plot import Plot
from phasegui.gui.drawing.series import Series
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.theme import Theme
from phasegui.gui.state.session import Session
from phasegui.reduction.limit_table import limits_csv
from phasegui.work.workspace import K_RANGE

_KS = 1 + np.geomspace(1e-4, K_RANGE[1] - 1, 320)
# Up to each k, the part of the axis that is shown. The second is the report's.
_BANDS = {1.1: (1.0, 1.2), 2.0: (1.1, 2.0), 4.5: (1.5, 5.0), 9.0: (3.0, 10.0), math.inf: (4.0, K_RANGE[1])}
_TOPS_DEG = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 40, 60, 100, 140, 180)


@lru_cache(maxsize=16)
def curve(depression_deg: float) -> tuple[Floats, Any]:
    """Values of k and their limits, with many where the curve turns steeply."""
    low, high = least_visible_k(depression_deg) + 1e-12, least_eq13_k(depression_deg)
    ks = np.sort(np.concatenate([_KS[low < _KS], low + (max(high, low) - low) * np.linspace(0, 1, 24) ** 2]))
    return ks, limits(depression_deg, ks)


@lru_cache(maxsize=64)
def least_deg(depression_deg: float, k: float) -> float:
    return float(limits(depression_deg, k).min_phase_deg)


class LimitCurves(Plot):
    """As it stands, the curves of the report at the observation's own orbit."""

    TITLE = "Least phase angle against k"
    EXPLANATION = "Below a curve, the satellite is in the Earth's shadow or under the horizon. Scroll to zoom."

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        session.explored.connect(self.follow)

    def follow(self) -> None:
        if self.is_new("orbit", round(self.k, 4), self.caption()):
            self.redraw()

    @property
    def k(self) -> float:
        return self.session.form.known.k

    @property
    def depressions_deg(self) -> Sequence[float]:
        return (10.0, 18.0)

    def colour(self, theme: Theme, number: int) -> QColor:
        return theme.curve(number)

    def x_of(self, k: Any) -> Any:
        return k

    def y_of(self, degrees: Any) -> Any:
        return degrees

    def k_at(self, x: float) -> float:
        return float(np.clip(x, *K_RANGE))

    def key(self) -> object:
        return self.depressions_deg

    def series(self, theme: Theme) -> list[Series]:
        curves = enumerate(map(curve, self.depressions_deg))
        return [
            Series(self.x_of(ks), self.y_of(found.min_phase_deg), self.colour(theme, number))
            for number, (ks, found) in curves
        ]

    def extent(self, also_deg: float = 0) -> tuple[Span, float]:
        """The ks and the greatest angle to show. They move in steps, so that the values at this k stay readable."""
        ks = next(band for last, band in _BANDS.items() if self.k < last or self.k == last > 1.1)
        at_k = np.nan_to_num([least_deg(each, self.k) for each in self.depressions_deg], nan=130).max(initial=0)
        wanted = max(
            1.3 * at_k,
            also_deg,
            min(np.nan_to_num(least_deg(18, ks[0]), nan=130), 15 * at_k) if ks[0] < 1.1 else least_deg(18, ks[0]),
        )
        return ks, next((each for each in _TOPS_DEG if each >= wanted), 180)

    def home(self) -> tuple[Span, Span]:
        ks, top = self.extent()
        return ks, (0, top)

    def top_lines(self) -> float:
        return 2.7

    def _height_ticks(self, low: float, high: float, most: float) -> Ticks:
        return [
            (k_from_height(km), text) for km, text in round_ticks(max(height_from_k(low), 0), height_from_k(high), most)
        ]

    def axes(self, scale: Scale) -> Sequence[Axis]:
        return (
            Axis("k, the orbit's radius in Earth radii", self._k_ticks),
            Axis("least phase angle γ" if scale.box.height() > 130 else "least γ", partial(round_ticks, unit="°")),
            Axis("height (km)", self._height_ticks),
        )

    def _k_ticks(self, low: float, high: float, most: float) -> Ticks:
        """The ends come first, so that they are the ones to stay."""
        ends = [(each, f"{each:.1f}") for each in (low, high) if abs(each - round(each, 1)) < 1e-9]
        ticks = round_ticks(low, high, most)
        return [
            *(end for end in ends if all(abs(end[0] - value) > 1e-9 for value, _ in ticks)),
            *ticks[-1:],
            *ticks[:-1],
        ]

    def caption(self) -> str:
        known, answer = self.session.form.known, self.session.form.answer
        seen = "" if answer.faults else f"\nseen at γ {answer.row['phase_angle_deg']:.1f}°"
        return f"{known.name + ', ' if known.name else ''}k {self.k:.3f}{seen}" if known.own_k else ""

    def annotate(self, sketch: Sketch, scale: Scale) -> None:
        area, sketch.area = sketch.area, scale.box
        if (caption := self.caption()) and scale.xs[0] <= self.x_of(self.k) <= scale.xs[1]:
            self._mark_orbit(sketch, scale, caption)
        for number, depression in enumerate(self.depressions_deg):
            ks, found = curve(depression)
            points = scale.within(scale.pixels(self.x_of(ks), self.y_of(found.min_phase_deg)))
            # Outwards from a seventh of the way across. The top comes last, because orbits are named there.
            at_top = points[1] < scale.box.top() + 3 * sketch.em
            aside = np.abs(points[0] - scale.box.left() - scale.box.width() / 7)
            places = points[:, np.lexsort((aside, at_top))[::4]].T.tolist()
            for text in (f"Sun {depression:.3g}° down", f"{depression:.3g}° down"):
                if any(
                    sketch.label(text, QPointF(*each), 45, self.colour(sketch.theme, number), 5, (0, 180), (0,))
                    for each in places[:60]
                ):
                    sketch.reserve(sketch.labels[text].adjusted(-sketch.em, 0, sketch.em, 0))
                    break
        sketch.area = area

    def _mark_orbit(self, sketch: Sketch, scale: Scale, caption: str) -> None:
        theme, x = sketch.theme, scale.point(self.x_of(self.k), 0).x()
        sketch.line(QPointF(x, scale.box.top()), QPointF(x, scale.box.bottom()), theme.muted, 1.2, dashed=True)
        values = [
            (least_deg(each, self.k), self.colour(theme, number)) for number, each in enumerate(self.depressions_deg)
        ]
        marks = [
            (value, scale.point(self.x_of(self.k), self.y_of(value)), colour) for value, colour in values if value >= 0
        ]
        marks = [each for each in marks if scale.box.top() <= each[1].y() <= scale.box.bottom() + 0.01]
        for _, point, colour in marks:
            sketch.marker(point, colour)
        for value, point, colour in marks:
            sketch.label(f"{value:.1f}°" if value >= 0.5 else f"{value:.2f}°", point, 40, colour, 6, (0, 100, -80, 180))
        any(
            sketch.label(caption, QPointF(x, scale.box.top() + down * sketch.em), 0, gap=5, turns=(0, 180))
            for down in (1.2, 2.5, 4, 6)
        )

    def csv(self) -> bytes:
        xs = np.linspace(self.scale.xs[0], self.scale.xs[1], 181)
        return limits_csv(
            sorted({round(each, 3) for each in self.depressions_deg}), np.round(list(map(self.k_at, xs)), 6)
        )
