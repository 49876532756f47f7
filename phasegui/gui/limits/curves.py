"""The limit curves to explore: any Sun, any orbit, and the places of the observation, the plate and a pass."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor

from phasegui.core.satellites import catalogue
from phasegui.core.vectors import Floats
from phasegui.core.visibility import height_from_k, k_from_height, least_eq13_k
from phasegui.gui.drawing.axes import Axis, Scale, Span, Ticks
from phasegui.gui.drawing.limit_curves import LimitCurves, curve, least_deg
from phasegui.gui.drawing.series import Series
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.theme import Theme, translucent
from phasegui.gui.state.session import Session
from phasegui.work.overview import thinned

_LEAST_DRAWN_DEG = 1e-3
# Named first, so that these are the ones to stay when there is little room.
_NOTABLE = ("PAGEOS", "Echo 2", "LAGEOS 1", "Etalon 1", "Starlette", "Ajisai", "Echo 1", "LCS-1")
_LOG_KS = (1.001, 1.003, 1.01, 1.03, 1.1, 1.2, 1.5, 2, 3, 5, 10, 20)
_LOG_HEIGHTS_KM = (10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000)
_LOG_DEGREES = (0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100)


def _among(places: Floats, texts: list[str]) -> Any:
    def ticks(low: float, high: float, _: float) -> Ticks:
        return [(place, text) for place, text in zip(places, texts, strict=True) if low - 1e-9 <= place <= high + 1e-9]

    return ticks


class Curves(LimitCurves):
    TITLE = "Limit curves"
    EXPLANATION = (
        "Below a curve, the satellite is in the Earth's shadow or under the horizon. The shading is for the slider's "
        "Sun. Click or drag the dashed line to set k, and scroll to zoom."
    )

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.marker = pg.InfiniteLine(
            movable=True, pen=pg.mkPen(0, 0, 0, 0, width=8), hoverPen=pg.mkPen(128, 128, 128, 70, width=8)
        )
        self.marker.setCursor(Qt.CursorShape.SizeHorCursor)
        self.marker.sigDragged.connect(lambda: session.explore(k=self.k_at(self.marker.value())))
        self.marker.sigPositionChangeFinished.connect(self.redraw)
        self.live.box.addItem(self.marker, ignoreBounds=True)
        self.live.scene().sigMouseMoved.connect(self._hover)
        self._held: tuple[Span, Span] | None = None
        session.open_plates.corrected.connect(self.redraw)

    @property
    def k(self) -> float:
        return self.session.k

    @property
    def depressions_deg(self) -> Sequence[float]:
        """The slider's comes last."""
        swept, kept = round(self.session.depression_deg, 2), self.session.exploration.curves_deg
        return (*kept, *[swept] * (swept not in kept))

    def colour(self, theme: Theme, number: int) -> QColor:
        return theme.curve(number) if number < len(self.session.exploration.curves_deg) else theme.ink

    # The axes may be logarithmic in height (k − 1) and in γ.

    def x_of(self, k: Any) -> Any:
        return np.log10(np.maximum(np.asarray(k) - 1, 1e-6)) if self.session.exploration.log_axes else k

    def y_of(self, degrees: Any) -> Any:
        return np.log10(np.maximum(degrees, _LEAST_DRAWN_DEG)) if self.session.exploration.log_axes else degrees

    def k_at(self, x: float) -> float:
        return super().k_at(1 + 10 ** min(x, 9) if self.session.exploration.log_axes else x)

    def _plate(self) -> Floats:
        """Rows of k and γ."""
        shown = self.session.open_plates.shown
        if not (shown and len(shown.by_pass) and self.session.exploration.plate):
            return np.empty((2, 0))
        return shown.rows.select("k", "phase_angle_deg")[thinned(shown.by_pass, 500)].drop_nans().to_numpy().T

    def key(self) -> object:
        shown, options = self.session.open_plates.shown, self.session.exploration
        return (
            self.depressions_deg,
            round(self.session.depression_deg, 2),
            options.log_axes,
            options.plate and shown and shown.serial,
        )

    def series(self, theme: Theme) -> list[Series]:
        depression = round(self.session.depression_deg, 2)
        ks, found = curve(depression)
        x, y, low = self.x_of(ks), self.y_of(found.min_phase_deg), ks <= least_eq13_k(depression) + 1e-9
        # All that is not between the least and the greatest phase angle.
        left, top, bottom, greatest = self.x_of(1.0), self.y_of(180), self.y_of(0), self.y_of(180 - depression)
        outline = [(x[-1], bottom), (left, bottom), (left, top), (x[-1], top), (x[-1], greatest), (x[0], greatest)]
        xs, ys = np.vstack([outline, np.column_stack([x, y])]).T
        plate_k, plate_phase = self._plate()
        return [
            Series(xs, ys, translucent(theme.ink, 18), "area"),
            Series(x[low], self.y_of(found.eq13_deg[low]), theme.muted, "dashed", 1),
            *super().series(theme),
            Series(self.x_of(plate_k), self.y_of(plate_phase), theme.green, "dots", 4),
        ]

    def home(self) -> tuple[Span, Span]:
        """It keeps still while the line is dragged."""
        if not (self._held and self.marker.moving):
            options, spot, plate = self.session.exploration, self.session.pass_on_show, self._plate()
            ks, top = self.extent(
                1.1 * max([min(2 * spot.phases_deg[0], spot.phases_deg[1]) if spot else 0, *plate[1]])
            )
            ks = (min([ks[0], *np.floor(plate[0] * 10) / 10]), max([ks[1], *np.ceil(plate[0] * 10) / 10]))
            if options.all_orbits:
                ks, top = (1.0, max(8.0, ks[1])), 180
            bottom = (0.3 if ks[1] <= 2 else 0.03) if options.log_axes else 0
            (left, right), (low, high) = (
                self.x_of([max(ks[0], 1.001 * options.log_axes), ks[1]]),
                self.y_of([bottom, 180 if options.log_axes else top]),
            )
            self._held = (left, right), (low, high)
        return self._held

    def follow(self) -> None:
        self.redraw()

    def redraw(self) -> None:
        super().redraw()
        if hasattr(self, "marker"):
            self.marker.setValue(float(self.x_of(self.k)))

    def axes(self, scale: Scale) -> Sequence[Axis]:
        plain = super().axes(scale)
        if not self.session.exploration.log_axes:
            return plain
        ticks = (
            _among(self.x_of(_LOG_KS), [f"{each:g}" for each in _LOG_KS]),
            _among(self.y_of(_LOG_DEGREES), [f"{each:g}°" for each in _LOG_DEGREES]),
            _among(self.x_of(k_from_height(np.array(_LOG_HEIGHTS_KM))), [f"{each:,}" for each in _LOG_HEIGHTS_KM]),
        )
        return [Axis(axis.title, each) for axis, each in zip(plain, ticks, strict=True)]

    def caption(self) -> str:
        session = self.session
        own = super().caption() if session.exploration.k is None else ""
        return own or f"{session.spot.title + ', ' if session.spot else ''}k {self.k:.3f}"

    def annotate(self, sketch: Sketch, scale: Scale) -> None:
        session, theme, area = self.session, sketch.theme, sketch.area
        answer, spot, sketch.area = session.form.answer, session.pass_on_show, scale.box
        if spot:
            low, high = (
                scale.point(self.x_of(spot.k), np.clip(self.y_of(each), *scale.ys)) for each in spot.phases_deg
            )
            if scale.box.left() <= low.x() <= scale.box.right():
                sketch.line(low, high, theme.purple, 6)
                sketch.label(
                    "this pass, γ {:.0f}° to {:.0f}°".format(*spot.phases_deg), (low + high) / 2, 180, theme.purple, 8
                )
        elif session.follows_observation and not answer.faults and answer.row["k"] > 0:
            point = scale.point(self.x_of(answer.row["k"]), self.y_of(answer.row["phase_angle_deg"]))
            if scale.box.contains(point):
                sketch.marker(point, theme.purple, 5)
                sketch.label("this observation", point, 180, theme.purple, 9)
        super().annotate(sketch, scale)
        turn = scale.point(self.x_of(least_eq13_k(session.depression_deg)), self.y_of(90))
        if scale.box.contains(turn) and scale.xs[1] < 1.5:
            sketch.marker(turn, theme.ink, 3)
            sketch.label("Schmid’s (13) holds from here on", turn, 10, theme.muted)
        sketch.label(
            "shaded: cannot be seen",
            scale.box.bottomLeft() + QPointF(0, -sketch.em * 0.7),
            0,
            theme.muted,
            4,
            (0,),
            (0,),
        )
        if session.exploration.catalogue:
            self._mark_catalogue(sketch, scale)
        sketch.area = area

    def _mark_catalogue(self, sketch: Sketch, scale: Scale) -> None:
        """Only those that there is room to name."""
        for satellite in sorted(catalogue(), key=lambda each: (*_NOTABLE, each.name).index(each.name)):
            top = QPointF(scale.point(self.x_of(k_from_height(satellite.height_km)), 0).x(), scale.box.top())
            if sketch.label(satellite.name, top + QPointF(0, 6), -90, sketch.theme.muted, 1, (0,), (0,)):
                sketch.rule(top, top + QPointF(0, 6), sketch.theme.muted)
                sketch.reserve(sketch.labels[satellite.name].adjusted(-14, 0, 14, 0))

    def _k_under(self, point: QPointF) -> float | None:
        return self.k_at(self.live.box.mapSceneToView(point).x()) if self.scale.box.contains(point) else None

    def clicked(self, point: QPointF) -> None:
        if k := self._k_under(point):
            self.session.explore(k=k)

    def _hover(self, point: QPointF) -> None:
        text = ""
        if k := self._k_under(point):
            values = {each: least_deg(each, k) for each in self.depressions_deg}
            parts = [f"{'not visible' if math.isnan(v) else f'{v:.2f}°'} for {e:.3g}°" for e, v in values.items()]
            text = f"Cursor: k {k:.3f}, height {height_from_k(k):,.0f} km. Least γ {', '.join(parts)}"
        self.hovered.emit(text)
