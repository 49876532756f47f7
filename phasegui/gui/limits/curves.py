"""The limit curves to explore: any Sun, any orbit, and the places of the observation, the plate and a pass."""

import math
from collections.abc import Sequence
from itertools import product

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor

from phasegui.core.satellites import catalogue
from phasegui.core.vectors import Floats
from phasegui.core.visibility import height_from_k, k_from_height, least_eq13_k
from phasegui.gui.drawing.axes import Axis, Scale, Span, Ticks
from phasegui.gui.drawing.limit_curves import LimitCurves, curve, least_deg, name_curve
from phasegui.gui.drawing.series import Series
from phasegui.gui.drawing.sketch import Sketch, square
from phasegui.gui.kit.theme import Theme, translucent
from phasegui.gui.state.session import Session, Spot
from phasegui.work.overview import thinned

_LEAST_DRAWN_DEG = 1e-3
_LEAST_DRAWN_K = 1.001
"""Logarithmic axes can begin neither at 0° nor at the ground."""
_MOST_ROWS_DRAWN = 500
_NOTABLE = ("PAGEOS", "Echo 2", "LAGEOS 1", "Etalon 1", "Starlette", "Ajisai", "Echo 1", "LCS-1")
"""They are named first, so that they are the ones to stay when there is little room."""
_DASHED_NAMES = ("dashed: Schmid’s (13)", "(13), dashed")
_LOG_KS = (1.001, 1.003, 1.01, 1.03, 1.1, 1.2, 1.5, 2, 3, 5, 10, 20)
_LOG_HEIGHTS_KM = (10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000)
_LOG_DEGREES = (0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100)


def _fixed_ticks(axis: Axis, places: Floats, texts: list[str]) -> Axis:
    """The axis with these ticks in place of its own."""

    def ticks(low: float, high: float, _: float) -> Ticks:
        return [(place, text) for place, text in zip(places, texts, strict=True) if low - 1e-9 <= place <= high + 1e-9]

    return Axis(axis.title, ticks)


def _overstated(depression_deg: float) -> tuple[Floats, Floats]:
    """The values of k at which the report's equation (13) is not the least angle, and what it gives there."""
    ks, found = curve(depression_deg)
    is_low = ks <= least_eq13_k(depression_deg) + 1e-9
    return ks[is_low], found.eq13_deg[is_low]


class Curves(LimitCurves):
    """The curves that the user has kept, and one for the slider's Sun. The orbit's line can be dragged."""

    TITLE = "Limit curves"
    EXPLANATION = (
        "Below a curve, the satellite is in the Earth's shadow or under the horizon. The shading is for the slider's "
        "Sun. Click or drag the dashed line to set k, and scroll to zoom."
    )
    STARTS_PLAIN = False

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._last_home: tuple[Span, Span] | None = None
        # It is a handle that cannot be seen, on the dashed line that `annotate` draws.
        self.marker = pg.InfiniteLine(
            movable=True, pen=pg.mkPen(0, 0, 0, 0, width=8), hoverPen=pg.mkPen(128, 128, 128, 70, width=8)
        )
        self.marker.setCursor(Qt.CursorShape.SizeHorCursor)
        self.marker.sigDragged.connect(lambda: session.explore(k=self.k_at(self.marker.value())))
        self.marker.sigPositionChangeFinished.connect(self.redraw)
        self.live.box.addItem(self.marker, ignoreBounds=True)
        self.live.scene().sigMouseMoved.connect(self._hover)
        session.open_plates.corrected.connect(self.redraw)

    @property
    def k(self) -> float:
        return self.session.k

    @property
    def _sliders_depression_deg(self) -> float:
        return round(self.session.depression_deg, 2)

    @property
    def depressions_deg(self) -> Sequence[float]:
        """The slider's comes last."""
        kept = self.session.exploration.curves_deg
        return kept if self._sliders_depression_deg in kept else (*kept, self._sliders_depression_deg)

    def colour(self, theme: Theme, number: int) -> QColor:
        return theme.curve(number) if number < len(self.session.exploration.curves_deg) else theme.ink

    def follow(self) -> None:
        self.redraw()

    def redraw(self) -> None:
        super().redraw()
        if hasattr(self, "marker"):  # Qt sends events during `__init__` too
            self.marker.setValue(float(self.x_of(self.k)))

    # The axes, which may be logarithmic in height (k − 1) and in γ

    @property
    def _is_logarithmic(self) -> bool:
        return self.session.exploration.log_axes

    def x_of(self, k: ArrayLike) -> Floats:
        plain = super().x_of(k)
        return np.log10(np.maximum(plain - 1, 1e-6)) if self._is_logarithmic else plain

    def y_of(self, degrees: ArrayLike) -> Floats:
        plain = super().y_of(degrees)
        return np.log10(np.maximum(plain, _LEAST_DRAWN_DEG)) if self._is_logarithmic else plain

    def k_at(self, x: float) -> float:
        return super().k_at(1 + 10 ** min(x, 9) if self._is_logarithmic else x)

    def axes(self, scale: Scale) -> Sequence[Axis]:
        k_axis, angle_axis, height_axis = super().axes(scale)
        if not self._is_logarithmic:
            return k_axis, angle_axis, height_axis
        height_places = self.x_of(k_from_height(np.array(_LOG_HEIGHTS_KM)))
        return (
            _fixed_ticks(k_axis, self.x_of(_LOG_KS), [f"{each:g}" for each in _LOG_KS]),
            _fixed_ticks(angle_axis, self.y_of(_LOG_DEGREES), [f"{each:g}°" for each in _LOG_DEGREES]),
            _fixed_ticks(height_axis, height_places, [f"{each:,}" for each in _LOG_HEIGHTS_KM]),
        )

    def home(self) -> tuple[Span, Span]:
        """It keeps still while the line is dragged."""
        if not (self._last_home and self.marker.moving):
            self._last_home = self._spans_for_all_that_is_shown()
        return self._last_home

    def _spans_for_all_that_is_shown(self) -> tuple[Span, Span]:
        plate_ks, plate_phases_deg = self._plate_rows()
        wanted_deg = plate_phases_deg.max(initial=0)
        if spot := self.session.pass_on_show:
            least, greatest = spot.phases_deg
            wanted_deg = max(wanted_deg, min(2 * least, greatest))
        (first_k, last_k), top_deg = self.extent(1.1 * wanted_deg)
        first_k = min([first_k, *np.floor(plate_ks * 10) / 10])
        last_k = max([last_k, *np.ceil(plate_ks * 10) / 10])
        bottom_deg = 0.0
        if self.session.exploration.all_orbits:
            first_k = 1.0
            last_k = max(8.0, last_k)
            top_deg = 180
        if self._is_logarithmic:
            first_k = max(first_k, _LEAST_DRAWN_K)
            bottom_deg = 0.3 if last_k <= 2 else 0.03
            top_deg = 180
        xs = float(self.x_of(first_k)), float(self.x_of(last_k))
        ys = float(self.y_of(bottom_deg)), float(self.y_of(top_deg))
        return xs, ys

    # The series

    def _plate_rows(self) -> Floats:
        """Rows of k and γ, if the open plate is to be shown."""
        shown = self.session.open_plates.shown
        if not (shown and len(shown.by_pass) and self.session.exploration.plate):
            return np.empty((2, 0))
        rows = shown.rows.select("k", "phase_angle_deg")[thinned(shown.by_pass, _MOST_ROWS_DRAWN)]
        return rows.drop_nans().to_numpy().T

    def key(self) -> object:
        shown = self.session.open_plates.shown
        plate_serial = shown.serial if shown and self.session.exploration.plate else None
        return self.depressions_deg, self._sliders_depression_deg, self._is_logarithmic, plate_serial

    def series(self, theme: Theme) -> list[Series]:
        low_ks, eq13_deg = _overstated(self._sliders_depression_deg)
        plate_ks, plate_phases_deg = self._plate_rows()
        return [
            self._unseen_region(theme),
            Series(self.x_of(low_ks), self.y_of(eq13_deg), theme.muted, "dashed", 1),
            *super().series(theme),
            Series(self.x_of(plate_ks), self.y_of(plate_phases_deg), theme.green, "dots", 4),
        ]

    def _unseen_region(self, theme: Theme) -> Series:
        """All that is not between the least and the greatest phase angle, with the slider's Sun."""
        ks, found = curve(self._sliders_depression_deg)
        greatest_deg = 180 - self._sliders_depression_deg
        corners = [(ks[-1], 0), (1, 0), (1, 180), (ks[-1], 180), (ks[-1], greatest_deg), (ks[0], greatest_deg)]
        outline_ks, outline_deg = np.vstack([corners, np.column_stack([ks, found.min_phase_deg])]).T
        return Series(self.x_of(outline_ks), self.y_of(outline_deg), translucent(theme.ink, 18), "area")

    # The labels

    def caption(self) -> str:
        session = self.session
        observations = super().caption() if session.exploration.k is None else ""
        name = f"{session.spot.title}, " if session.spot else ""
        return observations or f"{name}k {self.k:.3f}"

    def annotate(self, sketch: Sketch, scale: Scale) -> None:
        """From what matters most to what matters least, since a label that finds no room is left out."""
        with sketch.confined_to(scale.box):
            if spot := self.session.pass_on_show:
                self._mark_pass(sketch, scale, spot)
            elif self.session.follows_observation:
                self._mark_observation(sketch, scale)
            super().annotate(sketch, scale)
            self._name_the_rest(sketch, scale)
            corner = scale.box.bottomLeft() - QPointF(0, 0.7 * sketch.em)
            sketch.label_just_there("shaded: cannot be seen", corner, 0, sketch.theme.muted, gap=4)
            if self.session.exploration.catalogue:
                self._mark_catalogue(sketch, scale)

    def _mark_pass(self, sketch: Sketch, scale: Scale, spot: Spot) -> None:
        low, high = (scale.point(self.x_of(spot.k), np.clip(self.y_of(each), *scale.ys)) for each in spot.phases_deg)
        if scale.box.left() <= low.x() <= scale.box.right():
            text = "this pass, γ {:.0f}° to {:.0f}°".format(*spot.phases_deg)
            sketch.line(low, high, sketch.theme.purple, 6)
            sketch.label(text, (low + high) / 2, 180, sketch.theme.purple, gap=8)

    def _mark_observation(self, sketch: Sketch, scale: Scale) -> None:
        answer = self.session.form.answer
        if answer.faults or not answer.row["k"] > 0:
            return
        point = scale.point(self.x_of(answer.row["k"]), self.y_of(answer.row["phase_angle_deg"]))
        if scale.box.contains(point):
            sketch.marker(point, sketch.theme.purple, 5)
            sketch.label("this observation", point, 180, sketch.theme.purple, gap=9)

    def _name_the_rest(self, sketch: Sketch, scale: Scale) -> None:
        """The dashed curve of the report's formula, and the plate's dots."""
        theme = sketch.theme
        depression = self._sliders_depression_deg
        dashed = self.pixels_in_view(scale, *_overstated(depression))
        if dashed.size and not name_curve(sketch, scale, dashed, _DASHED_NAMES, theme.muted):
            self._write_where_free(sketch, scale, _DASHED_NAMES[0])
        name_curve(sketch, scale, self.pixels_in_view(scale, *self._plate_rows()), ("the open plate",), theme.green)
        meeting = scale.point(self.x_of(least_eq13_k(depression)), self.y_of(90))
        if sketch.is_free(square(meeting, 3), over_lines=True) and self.k_at(scale.xs[1]) < 1.5:
            sketch.marker(meeting, theme.ink, 3)
            sketch.label("Schmid’s (13) holds from here on", meeting, 10, theme.muted)

    def _write_where_free(self, sketch: Sketch, scale: Scale, text: str) -> None:
        """For a text that needs no place by its curve. It is put as high and as far right as there is room."""
        box = scale.box
        for y, x in product(np.arange(box.top(), box.bottom(), sketch.em / 2), np.linspace(box.right(), box.left(), 9)):
            if sketch.label_just_there(text, QPointF(x, y), 180, sketch.theme.muted, gap=4):
                return

    def _mark_catalogue(self, sketch: Sketch, scale: Scale) -> None:
        """Only those satellites that there is room to name."""
        rank = {name: place for place, name in enumerate(_NOTABLE)}
        for satellite in sorted(catalogue(), key=lambda each: rank.get(each.name, len(rank))):
            top = QPointF(scale.point(self.x_of(k_from_height(satellite.height_km)), 0).x(), scale.box.top())
            foot = top + QPointF(0, 6)
            if sketch.label_just_there(satellite.name, foot, -90, sketch.theme.muted, gap=1):
                sketch.rule(top, foot, sketch.theme.muted)
                sketch.reserve(sketch.labels[satellite.name].adjusted(-14, 0, 14, 0))

    # The pointer

    def _k_under(self, point: QPointF) -> float | None:
        return self.k_at(self.live.box.mapSceneToView(point).x()) if self.scale.box.contains(point) else None

    def clicked(self, point: QPointF) -> None:
        if k := self._k_under(point):
            self.session.explore(k=k)

    def _hover(self, point: QPointF) -> None:
        k = self._k_under(point)
        if k is None:
            self.hovered.emit("")
            return
        readings = []
        for depression in self.depressions_deg:
            least = least_deg(depression, k)
            value = "not visible" if math.isnan(least) else f"{least:.2f}°"
            readings.append(f"{value} for {depression:.3g}°")
        self.hovered.emit(f"Cursor: k {k:.3f}, height {height_from_k(k):,.0f} km. Least γ {', '.join(readings)}")
