"""The least phase angle against k: the report's figure 7."""

import math
from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor

from phasegui.core.vectors import Floats
from phasegui.core.visibility import Limits, height_from_k, k_from_height, least_eq13_k, least_visible_k, limits
from phasegui.gui.drawing.axes import Axis, Scale, Span, Ticks, round_ticks
from phasegui.gui.drawing.plot import Plot
from phasegui.gui.drawing.series import Series
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.theme import Theme
from phasegui.gui.state.session import Session
from phasegui.reduction.limit_table import limits_csv
from phasegui.work.workspace import K_RANGE

_KS = 1 + np.geomspace(1e-4, K_RANGE[1] - 1, 320)
_REPORTS_KS = (1.1, 2.0)
"""The span of k in the report's figure."""
_TOPS_DEG = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 40, 60, 100, 140, 180)
"""Where the axis of the phase angle may end."""
_UNSEEN_DEG = 130
"""In choosing that end, it stands for the least angle of an orbit that cannot be seen."""
_MOST_PLACES_TRIED = 60


class Curve(NamedTuple):
    """The limits for one depression of the Sun, at many values of k."""

    ks: Floats
    limits: Limits


@lru_cache(maxsize=16)
def curve(depression_deg: float) -> Curve:
    """It has more points just above the least visible k, where it turns steeply."""
    first_k = least_visible_k(depression_deg) + 1e-12
    end_of_turn = max(least_eq13_k(depression_deg), first_k)
    in_the_turn = first_k + (end_of_turn - first_k) * np.linspace(0, 1, 24) ** 2
    ks = np.sort(np.concatenate([in_the_turn, _KS[first_k < _KS]]))
    return Curve(ks, limits(depression_deg, ks))


@lru_cache(maxsize=64)
def least_deg(depression_deg: float, k: float) -> float:
    """The least phase angle, or NaN if the orbit cannot be seen."""
    return float(limits(depression_deg, k).min_phase_deg)


def _least_or_high_deg(depression_deg: float, k: float) -> float:
    least = least_deg(depression_deg, k)
    return _UNSEEN_DEG if math.isnan(least) else least


def _ks_around(k: float) -> Span:
    """The span to show. It moves in steps, so that the axis keeps still while k changes a little."""
    if k < _REPORTS_KS[0]:
        return 1.0, 1.2
    if k <= _REPORTS_KS[1]:
        return _REPORTS_KS
    if k <= 4.5:
        return 1.5, 5.0
    return (3.0, 10.0) if k <= 9 else (4.0, K_RANGE[1])


def _height_ticks(low_k: float, high_k: float, most: float) -> Ticks:
    heights = round_ticks(max(height_from_k(low_k), 0), height_from_k(high_k), most)
    return [(k_from_height(km), text) for km, text in heights]


def _k_ticks(low: float, high: float, most: float) -> Ticks:
    """Round ends of the axis come first, so that they are the ones to stay where there is little room."""
    ticks = round_ticks(low, high, most)
    round_ends = [end for end in (low, high) if math.isclose(end, round(end, 1))]
    missing = [end for end in round_ends if not any(math.isclose(end, value) for value, _ in ticks)]
    return [*((end, f"{end:.1f}") for end in missing), *ticks[-1:], *ticks[:-1]]


def name_curve(sketch: Sketch, scale: Scale, points: Floats, texts: Sequence[str], colour: QColor) -> bool:
    """Names a curve that has those pixels in view, with the first of the texts that fits. It says whether one did.

    A name beside the curve is best. Where there is no room for one, the last text stands on the curve itself.
    """
    x, y = points
    # Outwards from a seventh of the way across. The top comes last, because orbits are named there.
    is_at_top = y < scale.box.top() + 3 * sketch.em
    distance = np.abs(x - scale.box.left() - scale.box.width() / 7)
    in_order = points[:, np.lexsort((distance, is_at_top))]
    places = [QPointF(*each) for each in in_order[:, :: len(x) // _MOST_PLACES_TRIED + 1].T.tolist()]
    for text, place in product(texts, places):
        if sketch.label(text, place, 45, colour, gap=5, turns=(0, 180), farther=(0,)):
            sketch.reserve(sketch.labels[text].adjusted(-sketch.em, 0, sketch.em, 0))
            return True
    for bearing, place in product((0, 180, 90, -90), places):
        box = sketch.box(texts[-1], place, bearing, gap=0)
        if sketch.is_free(box, over_lines=True):
            sketch.tag(texts[-1], box, colour, sketch.theme.paper)
            return True
    return False


class LimitCurves(Plot):
    """The report's two curves, with the observation's own orbit marked. The Limits page's plot extends it."""

    TITLE = "Least phase angle against k"
    EXPLANATION = "Below a curve, the satellite is in the Earth's shadow or under the horizon. Scroll to zoom."
    STARTS_PLAIN = True

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        session.explored.connect(self.follow)

    def follow(self) -> None:
        """Most keys in the form leave this plot as it is, and then cost no painting."""
        if self.is_new("orbit", round(self.k, 4), self.caption()):
            self.redraw()

    @property
    def k(self) -> float:
        """That of the orbit which is marked."""
        return self.session.form.known.k

    @property
    def depressions_deg(self) -> Sequence[float]:
        """The Sun's, for each curve."""
        return (10.0, 18.0)

    def colour(self, theme: Theme, number: int) -> QColor:
        return theme.curve(number)

    # Between k and γ, and the values of the axes. They are the same here, but a subclass's axes may be logarithmic.

    def x_of(self, k: ArrayLike) -> Floats:
        return np.asarray(k, dtype=float)

    def y_of(self, degrees: ArrayLike) -> Floats:
        return np.asarray(degrees, dtype=float)

    def k_at(self, x: float) -> float:
        return float(np.clip(x, *K_RANGE))

    def key(self) -> object:
        return self.depressions_deg

    def series(self, theme: Theme) -> list[Series]:
        return [
            Series(self.x_of(each.ks), self.y_of(each.limits.min_phase_deg), self.colour(theme, number))
            for number, each in enumerate(map(curve, self.depressions_deg))
        ]

    def extent(self, also_deg: float = 0) -> tuple[Span, float]:
        """The span of k and the greatest angle to show, such that the values at this k are readable."""
        ks = _ks_around(self.k)
        at_k = max((_least_or_high_deg(each, self.k) for each in self.depressions_deg), default=0)
        at_left = _least_or_high_deg(18, ks[0])
        if ks[0] < _REPORTS_KS[0]:  # the curves rise so steeply there that their tops would flatten the rest
            at_left = min(at_left, 15 * at_k)
        wanted = max(1.3 * at_k, at_left, also_deg)
        return ks, next((top for top in _TOPS_DEG if top >= wanted), _TOPS_DEG[-1])

    def home(self) -> tuple[Span, Span]:
        ks, top = self.extent()
        return ks, (0, top)

    def top_lines(self) -> float:
        return 2.7

    def axes(self, scale: Scale) -> Sequence[Axis]:
        return (
            Axis("k, the orbit's radius in Earth radii", _k_ticks),
            Axis("least phase angle γ" if scale.box.height() > 130 else "least γ", partial(round_ticks, unit="°")),
            Axis("height (km)", _height_ticks),
        )

    def caption(self) -> str:
        """What stands beside the orbit's line. Without one, no line is drawn."""
        form = self.session.form
        if not form.known.own_k:
            return ""
        name = f"{form.known.name}, " if form.known.name else ""
        seen = "" if form.answer.faults else f"\nseen at γ {form.answer.row['phase_angle_deg']:.1f}°"
        return f"{name}k {self.k:.3f}{seen}"

    def annotate(self, sketch: Sketch, scale: Scale) -> None:
        """The orbit's values come first and the curves' names next. The caption takes what room is left."""
        left, right = scale.xs
        shows_orbit = self.caption() and left <= self.x_of(self.k) <= right
        with sketch.confined_to(scale.box):
            if shows_orbit:
                self._mark_orbit(sketch, scale)
            for number, depression in enumerate(self.depressions_deg):
                ks, found = curve(depression)
                points = self.pixels_in_view(scale, ks, found.min_phase_deg)
                texts = (f"Sun {depression:.3g}° down", f"{depression:.3g}° down")
                name_curve(sketch, scale, points, texts, self.colour(sketch.theme, number))
            if shows_orbit:
                self._name_orbit(sketch, scale)

    def pixels_in_view(self, scale: Scale, ks: Floats, degrees: Floats) -> Floats:
        return scale.within(scale.pixels(self.x_of(ks), self.y_of(degrees)))

    def _mark_orbit(self, sketch: Sketch, scale: Scale) -> None:
        """A dashed line, with the value of each curve where it crosses."""
        box = scale.box
        x = scale.point(self.x_of(self.k), 0).x()
        sketch.line(QPointF(x, box.top()), QPointF(x, box.bottom()), sketch.theme.muted, 1.2, dashed=True)
        crossings = []
        for number, depression in enumerate(self.depressions_deg):
            least = least_deg(depression, self.k)
            point = scale.point(self.x_of(self.k), self.y_of(least))
            if box.top() <= point.y() <= box.bottom() + 0.01:  # never true of NaN
                colour = self.colour(sketch.theme, number)
                sketch.marker(point, colour)
                crossings.append((f"{least:.1f}°" if least >= 0.5 else f"{least:.2f}°", point, colour))
        for text, point, colour in crossings:
            sketch.label(text, point, 40, colour, gap=6, turns=(0, 100, -80, 180))

    def _name_orbit(self, sketch: Sketch, scale: Scale) -> None:
        x = scale.point(self.x_of(self.k), 0).x()
        for lines_down in (1.2, 2.5, 4, 6):
            anchor = QPointF(x, scale.box.top() + lines_down * sketch.em)
            if sketch.label(self.caption(), anchor, 0, gap=5, turns=(0, 180)):
                return

    def csv(self) -> bytes:
        depressions = sorted({round(each, 3) for each in self.depressions_deg})
        ks = [self.k_at(x) for x in np.linspace(*self.scale.xs, 181)]
        return limits_csv(depressions, np.round(ks, 6))
