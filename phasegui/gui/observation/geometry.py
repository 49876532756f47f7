"""The observation from the side: its phase angle, and its place beside the Earth's shadow."""

import math

from PySide6.QtCore import QPointF

from phasegui.core.visibility import shadow_view
from phasegui.gui.drawing.bodies import draw_ball, draw_earth
from phasegui.gui.drawing.disc import RowFigure
from phasegui.gui.drawing.sketch import Frame, Sketch, bearing, polar, square
from phasegui.work.form.row import Row

_WIDE_OPEN_DEG = 100
"""Beyond this phase angle, the labels of Sun and camera go beside them and not above and below."""


class PhaseView(RowFigure):
    """Two arms from the satellite, to the Sun and to the camera. They open to the right, about the level."""

    TITLE = "Sun, satellite and camera"
    EXPLANATION = "The phase angle γ is the angle at the satellite between Sun and camera: 0° is full, 180° is unlit."
    DRAWN_FROM = ("phase_angle_deg",)

    def draw_row(self, sketch: Sketch, values: Row) -> None:
        theme = sketch.theme
        em = sketch.em
        phase_deg = values["phase_angle_deg"]
        half_deg = phase_deg / 2
        sketch.caption("Phase angle")
        across = math.cos(math.radians(half_deg))
        up = math.sin(math.radians(half_deg))
        box = sketch.area.adjusted(1.2 * em, 3 * em, -1.8 * em, -1.6 * em)
        frame = Frame(box, (-0.2, max(across, 0.5)), (-max(up, 0.3), max(up, 0.3)))
        satellite = frame(0, 0)
        sun = frame(across, up)
        camera = frame(0.9 * across, -0.9 * up)
        ball_radius = min(max(0.13 * frame.scale, 7), 26)
        arc_radius = max(0.36 * frame.scale, ball_radius + 6)

        sketch.line(satellite, sun, theme.sun, 2)
        sketch.line(satellite, camera, theme.blue, 2)
        draw_ball(sketch, satellite, ball_radius, half_deg)
        sketch.dot(satellite, ball_radius, None, theme.muted)
        sketch.reserve(square(satellite, ball_radius))
        sketch.marker(sun, theme.sun, 0.5 * ball_radius + 1)
        sketch.marker(camera, theme.blue, 5)
        sketch.arc(satellite, arc_radius, (-half_deg, half_deg), theme.red)

        label_bearing = 10 if phase_deg > _WIDE_OPEN_DEG else 90
        sketch.label("Sun", sun, label_bearing, theme.muted, 0.5 * ball_radius + 4)
        sketch.label("camera", camera, -label_bearing, theme.muted, 8)
        angle = f"γ {phase_deg:.1f}°"
        between_arms = polar(satellite, arc_radius, 0)
        has_room = sketch.label(angle, between_arms, 0, theme.red, 5, turns=(0,), farther=(0, 8, 16))
        if not has_room:
            sketch.label(angle, polar(satellite, arc_radius, -half_deg), -110, theme.red, 8, farther=(0, 8, 16))


class EarthView(RowFigure):
    """The Earth with the Sun to its right and its shadow to the left. Lengths are in Earth radii."""

    TITLE = "Earth, shadow and station"
    EXPLANATION = (
        "To scale, in the plane of the Earth's centre, the Sun and the satellite. "
        "The station, the dark dot, lies off that plane, so it is drawn within the Earth's disc."
    )
    DRAWN_FROM = ("azimuth_deg", "elevation_deg", "sun_azimuth_deg", "sun_elevation_deg", "range_km")

    def draw_row(self, sketch: Sketch, values: Row) -> None:
        sketch.caption("To scale")
        if math.isnan(values["sun_elevation_deg"]):
            sketch.message("Give a station to see the Earth")
            return
        theme = sketch.theme
        em = sketch.em
        azimuth_from_sun = values["azimuth_deg"] - values["sun_azimuth_deg"]
        station_place, (satellite_x, satellite_y) = shadow_view(
            azimuth_from_sun, values["elevation_deg"], values["sun_elevation_deg"], values["range_km"]
        )
        box = sketch.area.adjusted(0.3 * em, 2.6 * em, -0.3 * em, -0.5 * em)
        frame = Frame(box, (-2, 1.8, satellite_x), (-1, 1, satellite_y))
        station = frame(*station_place)
        satellite = frame(satellite_x, satellite_y)

        draw_earth(sketch, frame.origin, frame.scale, 0)
        sketch.line(station, satellite, theme.ink)
        sketch.marker(station, theme.ink, 3)
        sketch.marker(satellite, theme.red)
        sunbeam_tip = frame(1, 0) + QPointF(4, 0)
        sunbeam_tail = QPointF(min(sunbeam_tip.x() + 2.2 * em, sketch.area.right()), sunbeam_tip.y())
        sketch.arrow(sunbeam_tail, sunbeam_tip, theme.sun, 2)

        sketch.label("satellite", satellite, 20, theme.muted, turns=(0, 140, 70, bearing(station, satellite)))
        sketch.label("Sun", sunbeam_tip + QPointF(0, 0.7 * em), -10, theme.muted, 2, turns=(0, -60))
        in_shadow = QPointF(sketch.area.left(), frame(0, -0.7).y())
        sketch.label("shadow", in_shadow, 0, theme.muted, 3, turns=(0,), farther=(0,))
