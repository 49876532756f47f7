"""The least phase angle against k: the report's figure 7, made live."""

import math
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QPolygonF

from phasegui.core.satellites import catalogue
from phasegui.core.vectors import Floats
from phasegui.core.visibility import height_from_k, k_from_height, least_eq13_k, least_visible_k, limits
from phasegui.gui.drawing.plot import Key, Overlay, Plot, cached
from phasegui.gui.drawing.sketch import Sketch, polar, square
from phasegui.gui.kit.theme import Theme, theme_of, translucent
from phasegui.gui.state.session import State
from phasegui.reduction.limit_table import limits_csv
from phasegui.work.desk import K_RANGE
from phasegui.work.overview import thinned

_KS = 1 + np.geomspace(1e-4, K_RANGE[1] - 1, 240)
_LEAST_DRAWN_DEG = 1e-3
_NO_REACH = (1.5, 1.5, 0.0)  # the least and greatest k, and the greatest γ, of no plate
# Labelled first, so that these are the ones to stay when there is little room.
_NOTABLE = ("PAGEOS", "Echo 2", "LAGEOS 1", "Etalon 1", "Starlette", "Ajisai", "Echo 1")
_LOG_KS = (1.001, 1.003, 1.01, 1.03, 1.1, 1.3, 2, 4, 8, 20)
_LOG_DEGREES = (0.01, 0.1, 1, 10, 100)


def _curve(depression_deg: float) -> tuple[Floats, Any]:
    """Values of k and their limits, with many where the curve turns steeply."""
    low, high = least_visible_k(depression_deg) + 1e-12, least_eq13_k(depression_deg)
    ks = np.sort(np.concatenate([_KS[low < _KS], low + (max(high, low) - low) * np.linspace(0, 1, 24) ** 2]))
    return ks, limits(depression_deg, ks)


class LimitPlot(Plot):
    TITLE = "Least phase angle against k"
    EXPLANATION = (
        "Below a curve, the satellite is in the Earth's shadow or under the horizon. The shading is for the slider's "
        "Sun alone, so rows taken under another Sun may lie in it. "
        "Drag the upright line to set k, scroll to zoom, and double-click to go back."
    )

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.curves: dict[float, Any] = {}
        self._shade, self._eq13, self._plate = (
            pg.PlotCurveItem(),
            pg.PlotCurveItem(),
            pg.ScatterPlotItem(pen=None, size=4),
        )
        self.swept = pg.PlotCurveItem(antialias=True)
        self.marker = pg.InfiniteLine(movable=True)
        self.marker.setCursor(Qt.CursorShape.SizeHorCursor)
        self.marker.sigDragged.connect(self._dragged)
        self.marker.sigPositionChangeFinished.connect(self.redraw)
        for item in (self._shade, self._eq13, self.marker, self._plate, self.swept):
            self.view.addItem(item, ignoreBounds=True)
        self.names = cached(Overlay(self, self.view, self._mark_catalogue))
        self.view.sigTransformChanged.connect(lambda: self.names.update())
        self.item.setLabel("left", "least γ (°)")
        self.item.setLabel("bottom", "k, the orbit's radius in Earth radii")
        self._kept_keys: list[Key] = []
        self._plate_note = ""
        self._plate_reach = _NO_REACH
        self.graphics.scene().sigMouseMoved.connect(self._hover)
        self.graphics.scene().sigMouseClicked.connect(self._clicked)
        state.explored.connect(self.redraw)
        state.shelf.corrected.connect(self.redraw)

    # The axes may be logarithmic in height (k − 1) and in γ.

    def x_of(self, k: Any) -> Any:
        return np.log10(np.maximum(k - 1, 1e-6)) if self.state.exploration.log_axes else k

    def y_of(self, degrees: Any) -> Any:
        return np.log10(np.maximum(degrees, _LEAST_DRAWN_DEG)) if self.state.exploration.log_axes else degrees

    def _k_at(self, x: float) -> float:
        return float(np.clip(1 + 10 ** min(x, 9) if self.state.exploration.log_axes else x, *K_RANGE))

    def _dragged(self) -> None:
        self.state.explore(k=self._k_at(self.marker.value()))

    def _clicked(self, event: Any) -> None:
        if event.double():
            self._frame_axes()

    def _hover(self, position: QPointF) -> None:
        text = ""
        if self.view.sceneBoundingRect().contains(position):
            k = self._k_at(self.view.mapSceneToView(position).x())
            values = {e: limits(e, k).min_phase_deg for e in self.state.exploration.curves_deg}
            parts = [f"{'not visible' if math.isnan(v) else f'{v:.2f}°'} for {e:g}°" for e, v in values.items()]
            nearest = min(catalogue(), key=lambda each: abs(each.height_km - height_from_k(k)))
            apart = abs(
                self.pixel(self.x_of(k_from_height(nearest.height_km)), 0).x() - self.pixel(self.x_of(k), 0).x()
            )
            name = f", {nearest.name}" if apart < 4 else ""
            text = f"Cursor: k {k:.3f}, height {height_from_k(k):,.0f} km{name}. Least γ {', '.join(parts)}"
        self.hovered.emit(text)

    def _extent(self) -> tuple[tuple[float, float], float]:
        """The range of k and the greatest γ to show: figure 7's, widened in steps for the marker and the plate."""
        options = self.state.exploration
        ks = [self.state.k, *self._plate_reach[:2], *([1.0, 8.0] if options.all_orbits else [])]
        top = 180 if options.all_orbits or options.log_axes else 1.3 * self._plate_reach[2]
        return (
            (
                1.1 if min(ks) >= 1.1 else 1.001 if options.log_axes else 1.0,
                next((k for k in (2, 4.5, 8) if k >= max(ks)), K_RANGE[1]),
            ),
            next((degrees for degrees in (24, 60, 90, 120, 150) if degrees >= top), 180),
        )

    def _frame_axes(self) -> None:
        log = self.state.exploration.log_axes
        ks, top = self._extent()
        degrees = ((0.3 if ks[1] <= 2 else 0.03) if log else 0, top)
        self.view.setLimits(
            xMin=self.x_of(1.0001 if log else 1),
            xMax=self.x_of(K_RANGE[1]),
            yMin=self.y_of(0),
            yMax=self.y_of(180),
            minXRange=1e-3,
            minYRange=1e-2,
        )
        self.view.setRange(xRange=self.x_of(np.array(ks)), yRange=self.y_of(np.array(degrees)), padding=0)
        for side, values, place in (("bottom", _LOG_KS, self.x_of), ("left", _LOG_DEGREES, self.y_of)):
            self.set_ticks(side, [(place(each), f"{each:g}") for each in values if log])

    def refresh(self, theme: Theme) -> None:
        state, options = self.state, self.state.exploration
        log = options.log_axes
        if self.is_new("kept", theme, log, options.curves_deg):
            self._draw_kept(theme)
        if self.is_new("swept", theme, log, round(state.depression_deg, 2)):
            self._draw_swept(theme)
        if self.is_new("plate", theme, log, state.shelf.shown and state.shelf.shown.serial):
            self._draw_plate(theme)
        if not self.marker.moving and self.is_new("axes", log, self._extent()):
            self._frame_axes()
        if self.is_new("names", theme, state.answer.row["satellite"]):
            self.names.update()
        self.names.setVisible(options.catalogue)
        if self.is_new("marker", theme):
            self.marker.setPen(self.pen(theme.muted, width=2))
            self.marker.setHoverPen(self.pen(theme.ink, width=4))
        self.marker.setValue(float(self.x_of(state.k)))

    def _draw_kept(self, theme: Theme) -> None:
        for item in self.curves.values():
            self.view.removeItem(item)
        self.curves, self._kept_keys = {}, []
        for number, depression in enumerate(self.state.exploration.curves_deg):
            ks, found = _curve(depression)
            colour = theme.curves[number % len(theme.curves)]
            item = pg.PlotCurveItem(
                self.x_of(ks), self.y_of(found.min_phase_deg), pen=self.pen(colour, width=2), antialias=True
            )
            self.view.addItem(cached(item), ignoreBounds=True)
            self.curves[depression] = item
            self._kept_keys.append(Key(f"{depression:g}°", colour))

    def _draw_swept(self, theme: Theme) -> None:
        depression = self.state.depression_deg
        ks, found = _curve(depression)
        x, y = self.x_of(ks), self.y_of(found.min_phase_deg)
        self.swept.setData(x, y, pen=self.pen(theme.ink, width=1))
        low = ks <= least_eq13_k(depression) + 1e-9
        self._eq13.setData(x[low], self.y_of(found.eq13_deg[low]), pen=self.pen(theme.ink, style=Qt.PenStyle.DotLine))
        # All that is not between the least and the greatest phase angle.
        left, top, bottom, greatest = self.x_of(1.0), self.y_of(181), self.y_of(0), self.y_of(180 - depression)
        outline = [(x[-1], bottom), (left, bottom), (left, top), (x[-1], top), (x[-1], greatest), (x[0], greatest)]
        xs, ys = np.vstack([outline, np.column_stack([x, y])]).T
        self._shade.setData(xs, ys, pen=None, brush=translucent(theme.ink, 22), fillLevel="enclosed")
        for item in (self.swept, self._eq13, self._shade):
            cached(item)

    def _draw_plate(self, theme: Theme) -> None:
        shown, self._plate_note = self.state.shelf.shown, ""
        ks = phases = np.empty(0)
        if shown and len(shown.by_pass):
            ks, phases = shown.rows.select("k", "phase_angle_deg")[thinned(shown.by_pass, 500)].to_numpy().T
            ks, phases = ks[~np.isnan(ks + phases)], phases[~np.isnan(ks + phases)]
            self._plate_note = "plate" + (", thinned" if len(shown.by_pass) > 500 else "") if len(ks) else ""
        self._plate_reach = (ks.min(), ks.max(), phases.max()) if len(ks) else _NO_REACH
        self._plate.setData(self.x_of(ks), self.y_of(phases), brush=theme.green)
        cached(self._plate)

    def annotate(self, sketch: Sketch) -> None:
        depression = self.state.depression_deg
        sketch.halo = True
        sketch.reserve(QRectF(sketch.area.topLeft(), QSizeF(sketch.area.width(), sketch.em + 7)))  # the names
        self._mark_observation(sketch)
        turn = self.pixel(self.x_of(least_eq13_k(depression)), self.y_of(90))
        if sketch.area.contains(turn):
            sketch.marker(turn, sketch.theme.ink, 3)
            sketch.label("Schmid's formula (13) holds from here on", turn, 10)

    def legend(self) -> list[Key]:
        theme, swept = theme_of(self), f"{self.state.depression_deg:.1f}°"
        return [
            Key("Sun down:"),
            *self._kept_keys,
            *[Key(swept, theme.ink)] * (self.state.depression_deg not in self.curves),
            Key(f"not visible at {swept}", theme.faint, "area"),
            *[Key(self._plate_note, theme.green, "o")] * bool(self._plate_note),
        ]

    def _mark_observation(self, sketch: Sketch) -> None:
        answer, theme = self.state.answer, sketch.theme
        k, phase = answer.row["k"], answer.row["phase_angle_deg"]
        if answer.faults or math.isnan(k + phase):
            return
        point, inner = self.pixel(self.x_of(k), self.y_of(phase)), sketch.area.adjusted(6, 6, -6, -6)
        if inner.contains(point):
            sketch.marker(point, theme.curves[3], 5)
            text = "this observation"
        else:  # off the scale: an arrowhead at the edge points to it
            x = min(max(point.x(), inner.left()), inner.right())
            edge = QPointF(x, min(max(point.y(), inner.top() + 1.9 * sketch.em), inner.bottom()))
            way = (
                90
                if x == point.x() and point.y() < inner.top()
                else -90
                if x == point.x()
                else 0
                if x < point.x()
                else 180
            )
            sketch.use(None, fill=theme.curves[3]).drawPolygon(
                QPolygonF([polar(edge, 7, way + turn) for turn in (0, 130, -130)])
            )
            sketch.reserve(square(edge, 6))
            point, text = edge, f"observed γ {phase:.1f}°" + ("" if way % 180 else f", k {k:.2f}")
        sketch.label(text, point, 180, gap=9, turns=(0, 180, 40, 140, 90))

    def _mark_catalogue(self, sketch: Sketch) -> None:
        sketch.halo = True
        own = self.state.answer.row["satellite"]
        order = (own, *_NOTABLE)
        for satellite in sorted(
            catalogue(), key=lambda each: order.index(each.name) if each.name in order else len(order)
        ):
            top = QPointF(self.pixel(self.x_of(k_from_height(satellite.height_km)), 0).x(), sketch.area.top())
            if sketch.area.left() <= top.x() <= sketch.area.right():
                turns = (0, 45, -45) if satellite.name == own else (0,)
                named = sketch.label(satellite.name, top + QPointF(0, 6), -90, sketch.theme.muted, 1, turns)
                sketch.line(
                    top,
                    top + QPointF(0, 7 if named else 4),
                    sketch.theme.ink if named else sketch.theme.muted,
                    1 + named,
                )
                if named:
                    sketch.reserve(sketch.labels[satellite.name].adjusted(-5, 0, 5, 0))

    def csv(self) -> bytes:
        low, high = (self._k_at(x) for x in self.view.viewRange()[0])
        depressions = sorted({*self.state.exploration.curves_deg, round(self.state.depression_deg, 3)})
        spaced = (
            1 + np.geomspace(max(low - 1, 1e-4), high - 1, 181)
            if self.state.exploration.log_axes
            else np.linspace(low, high, 181)
        )
        return limits_csv(depressions, np.round(spaced, 6))
