"""The geometry panel: the phase angle, the Earth's shadow, and the sphere as the camera sees it."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from phasegui.core.reflectance import MODELS, disc_brightness
from phasegui.core.visibility import shadow_view
from phasegui.gui.drawing.canvas import Canvas
from phasegui.gui.drawing.pictures import disc_grid, draw_disc
from phasegui.gui.drawing.sketch import Frame, Sketch, bearing, polar, square
from phasegui.gui.kit.theme import blend
from phasegui.gui.kit.widgets import column, heading, row
from phasegui.gui.state.session import State

_NIGHT, _DAY = np.array([34, 40, 56, 255]), np.array([255, 244, 205, 255])
_SHADES = (_NIGHT + (_DAY - _NIGHT) * np.linspace(0, 1, 256)[:, None] ** 0.7).astype(np.uint8)


def draw_earth(sketch: Sketch, centre: QPointF, radius: float, sun_deg: float) -> None:
    """With its shadow, which runs to the edge of the picture."""
    theme, painter = sketch.theme, sketch.painter
    painter.save()
    painter.translate(centre)
    painter.rotate(-sun_deg)
    far = 2 * (sketch.area.width() + sketch.area.height() + radius)
    painter.fillRect(QRectF(-far, -radius, far, 2 * radius), theme.shadow)
    globe = square(QPointF(), radius)
    sketch.use(None, fill=blend(theme.paper, theme.blue, 0.42)).drawEllipse(globe)
    sketch.use(None, fill=blend(theme.paper, theme.blue, 0.7 if theme.paper.lightness() < 128 else 0.18)).drawPie(
        globe, -90 * 16, 180 * 16
    )
    sketch.use(theme.blue).drawEllipse(globe)
    painter.restore()


class _Observed(Canvas):
    """A picture of the current observation, withdrawn while there is none."""

    PRINT_SIZE = (400, 320)

    def __init__(self, state: State) -> None:
        super().__init__(state)
        state.observed.connect(self.redraw)

    def draw(self, sketch: Sketch) -> None:
        answer = self.state.answer
        if answer.faults or answer.row["model"] not in MODELS:
            sketch.message("No result to draw" if answer.faults else "Already corrected")
        else:
            self.draw_row(sketch, answer.row)

    def draw_row(self, sketch: Sketch, values: Mapping[str, Any]) -> None:
        raise NotImplementedError


class PhaseView(_Observed):
    TITLE = "Sun, satellite and camera"
    EXPLANATION = "The phase angle γ is the angle at the satellite between Sun and camera: 0° is full, 180° is unlit."

    def draw_row(self, sketch: Sketch, values: Mapping[str, Any]) -> None:
        theme, em, phase = sketch.theme, sketch.em, values["phase_angle_deg"]
        sketch.caption("Phase angle (not to scale)")
        # The two arms open to the right, one above and one below the level.
        x, y = math.cos(math.radians(phase / 2)), math.sin(math.radians(phase / 2))
        box = sketch.area.adjusted(1.6 * em, 2.2 * em, -1.8 * em, -1.9 * em)
        frame = Frame(box, (-0.25, max(x, 0.5)), (-max(y, 0.3), max(y, 0.3)))
        satellite, sun, camera = frame(0, 0), frame(x, y), frame(0.85 * x, -0.85 * y)
        size = min(max(0.13 * frame.scale, 7), 22)
        sketch.arrow(sun, polar(satellite, size + 2, phase / 2), theme.sun, 2)
        sketch.arrow(polar(satellite, size + 2, -phase / 2), polar(camera, 6, 180 - phase / 2), theme.blue, 2)
        sketch.dot(satellite, size, QColor(*_NIGHT), theme.muted)
        sketch.use(theme.muted, fill=QColor(*_DAY)).drawPie(
            square(satellite, size), round((phase / 2 - 90) * 16), 180 * 16
        )
        sketch.reserve(square(satellite, size))
        sketch.marker(sun, theme.sun, 9)
        sketch.marker(camera, theme.blue, 5)
        sketch.label("Sun", sun, 20 if phase > 100 else 90, gap=12)
        sketch.label("camera", camera, -20 if phase > 100 else -90, gap=9)
        sketch.label("satellite", satellite, 180, gap=size + 4)
        arc = max(0.33 * frame.scale, size + 6)
        sketch.arc(satellite, arc, (-phase / 2, phase / 2), theme.red, 2)
        opening = max(0.6 * em / math.tan(math.radians(max(phase, 1) / 2)), arc)
        if opening < 0.55 * frame.scale:
            sketch.label(f"γ = {phase:.1f}°", polar(satellite, opening, 0), 0, theme.red, 5)
        else:  # a narrow angle has no room for its label between the arms
            sketch.label(f"γ = {phase:.1f}°", polar(satellite, arc, -phase / 2), -90 - phase, theme.red, 8)


class EarthView(_Observed):
    TITLE = "Earth, shadow and station"
    EXPLANATION = (
        "To scale, in the plane of the Earth's centre, the Sun and the satellite. "
        "The station lies off that plane, so it is drawn within the Earth's disc."
    )

    def draw_row(self, sketch: Sketch, values: Mapping[str, Any]) -> None:
        if math.isnan(values["sun_elevation_deg"]):
            sketch.message("Give a station to see the Earth")
            return
        theme, em = sketch.theme, sketch.em
        from_sun = values["azimuth_deg"] - values["sun_azimuth_deg"]
        place, body = shadow_view(from_sun, values["elevation_deg"], values["sun_elevation_deg"], values["range_km"])
        box = sketch.area.adjusted(em, 2.5 * em, -em, -0.5 * em)
        frame = Frame(box, (-1.9, 1.5, body[0]), (-1, 1, body[1]))
        station, satellite = frame(*place), frame(*body)
        draw_earth(sketch, frame.origin, frame.scale, 0)
        sketch.caption("To scale")
        sketch.line(station, satellite, theme.ink, 1.5)
        sketch.marker(station, theme.ink, 3.5)
        sketch.marker(satellite, theme.red)
        edge = QPointF(sketch.area.right() - 6, frame.origin.y())
        sketch.arrow(edge, edge - QPointF(max(min(2 * em, edge.x() - frame(1, 0).x() - 4), 8), 0), theme.sun, 2.5)
        sketch.label("satellite", satellite, bearing(station, satellite), theme.red)
        sketch.label("station", station, bearing(satellite, station))
        sketch.label("Sun", edge - QPointF(em, 0), -90)
        sketch.label("shadow", QPointF(sketch.area.left(), frame(0, -0.5).y()), 0, theme.muted, 4, (0,))


class DiscView(_Observed):
    TITLE = "The sphere as the camera sees it"
    EXPLANATION = (
        "The camera measures the light, which lies on the sunward side. The arrow is the correction: "
        "from the light to the true centre."
    )
    light = centre = QPointF()

    def draw_row(self, sketch: Sketch, values: Mapping[str, Any]) -> None:
        theme, em, painter = sketch.theme, sketch.em, sketch.painter
        sketch.caption("As the camera sees it")
        box = sketch.area.adjusted(2.2 * em, 2.4 * em, -2.2 * em, -2.2 * em)
        centre, radius = box.center(), max(min(box.width(), box.height()) / 2, 10)
        sunward = 90 + values["sunward_deg"]  # north is up and east is left

        across, along = disc_grid(round(96 * self.devicePixelRatioF()) if painter.device() is self else 600)
        shade = disc_brightness(values["model"], math.radians(values["phase_angle_deg"]), along, across)
        draw_disc(painter, centre, radius, sunward, _SHADES.take((255 * shade).astype(int), axis=0))
        sketch.dot(centre, radius, None, theme.muted, 1.5)

        self.centre, self.light = centre, polar(centre, radius * values["offset_m"] / values["radius_m"], sunward)
        sketch.arrow(self.light, centre, QColor("white"), 4)
        sketch.arrow(self.light, centre, theme.red, 2.2)
        legend = QPointF(sketch.area.left() + 10, sketch.area.bottom() - 0.5 * em - 2)
        for text, place, colour in (("light", self.light, theme.sun), ("centre", centre, theme.blue)):
            for point in (place, legend):
                sketch.dot(point, 3.2, colour, QColor("black"))
            sketch.caption(text, -1, theme.ink, legend.x() + 5)
            legend += QPointF(sketch.metrics.horizontalAdvance(text) + 18, 0)
        sketch.arrow(legend - QPointF(4, 0), legend + QPointF(12, 0), theme.red, 2)
        sketch.caption(f"{values['size_arcsec']:.3g}″", -1, theme.ink, legend.x() + 14)

        sun = polar(centre, radius + 8, sunward)
        sketch.marker(sun, theme.sun, 5)
        for text, direction in (("N", 90), ("E", 180)):
            sketch.label(text, polar(centre, radius, direction), direction, theme.muted, 2, (0, 60, -60, 80, -80))
        sketch.reserve(square(centre, 0.72 * radius))
        sketch.label("Sun", sun, sunward, gap=7)


class Geometry(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self.phase, self.earth, self.disc = PhaseView(state), EarthView(state), DiscView(state)
        views = row(self.phase, self.earth, self.disc)
        views.setSpacing(2)
        column(self, row(heading("Geometry")), views)
        state.observed.connect(self._show_earth)
        self._show_earth()

    def _show_earth(self) -> None:
        self.earth.setVisible(bool(self._state.form["station"].strip()))
