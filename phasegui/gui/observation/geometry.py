"""The observation from the side: its phase angle, and its place beside the Earth's shadow."""

import math
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QPointF

from phasegui.core.visibility import shadow_view
from phasegui.gui.drawing.bodies import draw_ball, draw_earth
from phasegui.gui.drawing.disc import RowFigure
from phasegui.gui.drawing.sketch import Frame, Sketch, bearing, polar, square


class PhaseView(RowFigure):
    TITLE = "Sun, satellite and camera"
    EXPLANATION = "The phase angle γ is the angle at the satellite between Sun and camera: 0° is full, 180° is unlit."
    DRAWN_FROM = ("phase_angle_deg",)

    def draw_row(self, sketch: Sketch, values: Mapping[str, Any]) -> None:
        theme, em, phase = sketch.theme, sketch.em, values["phase_angle_deg"]
        sketch.caption("Phase angle")
        # The two arms open to the right, one above and one below the level.
        x, y = math.cos(math.radians(phase / 2)), math.sin(math.radians(phase / 2))
        box = sketch.area.adjusted(1.2 * em, 3 * em, -1.8 * em, -1.6 * em)
        frame = Frame(box, (-0.2, max(x, 0.5)), (-max(y, 0.3), max(y, 0.3)))
        satellite, sun, camera = frame(0, 0), frame(x, y), frame(0.9 * x, -0.9 * y)
        size = min(max(0.13 * frame.scale, 7), 26)
        sketch.line(satellite, sun, theme.sun, 2)
        sketch.line(satellite, camera, theme.blue, 2)
        draw_ball(sketch, satellite, size, phase / 2)
        sketch.dot(satellite, size, None, theme.muted)
        sketch.reserve(square(satellite, size))
        sketch.marker(sun, theme.sun, 0.5 * size + 1)
        sketch.marker(camera, theme.blue, 5)
        arc = max(0.36 * frame.scale, size + 6)
        sketch.arc(satellite, arc, (-phase / 2, phase / 2), theme.red)
        sketch.label("Sun", sun, 10 if phase > 100 else 90, theme.muted, 0.5 * size + 4)
        sketch.label("camera", camera, -10 if phase > 100 else -90, theme.muted, 8)
        text = f"γ {phase:.1f}°"
        has_room = sketch.label(text, polar(satellite, arc, 0), 0, theme.red, 5, (0,), (0, 8, 16))
        if not has_room:
            sketch.label(text, polar(satellite, arc, -phase / 2), -110, theme.red, 8, farther=(0, 8, 16))


class EarthView(RowFigure):
    TITLE = "Earth, shadow and station"
    EXPLANATION = (
        "To scale, in the plane of the Earth's centre, the Sun and the satellite. "
        "The station, the dark dot, lies off that plane, so it is drawn within the Earth's disc."
    )
    DRAWN_FROM = ("azimuth_deg", "elevation_deg", "sun_azimuth_deg", "sun_elevation_deg", "range_km")

    def draw_row(self, sketch: Sketch, values: Mapping[str, Any]) -> None:
        sketch.caption("To scale")
        if math.isnan(values["sun_elevation_deg"]):
            sketch.message("Give a station to see the Earth")
            return
        theme, em = sketch.theme, sketch.em
        from_sun = values["azimuth_deg"] - values["sun_azimuth_deg"]
        place, body = shadow_view(from_sun, values["elevation_deg"], values["sun_elevation_deg"], values["range_km"])
        frame = Frame(
            sketch.area.adjusted(0.3 * em, 2.6 * em, -0.3 * em, -0.5 * em), (-2, 1.8, body[0]), (-1, 1, body[1])
        )
        station, satellite = frame(*place), frame(*body)
        draw_earth(sketch, frame.origin, frame.scale, 0)
        sketch.line(station, satellite, theme.ink)
        sketch.marker(station, theme.ink, 3)
        sketch.marker(satellite, theme.red)
        tip = frame(1, 0) + QPointF(4, 0)
        tail = QPointF(min(tip.x() + 2.2 * em, sketch.area.right()), tip.y())
        sketch.arrow(tail, tip, theme.sun, 2)
        sketch.label("satellite", satellite, 20, theme.muted, turns=(0, 140, 70, bearing(station, satellite)))
        sketch.label("Sun", tip + QPointF(0, 0.7 * em), -10, theme.muted, 2, (0, -60))
        sketch.label("shadow", QPointF(sketch.area.left(), frame(0, -0.7).y()), 0, theme.muted, 3, (0,), (0,))
