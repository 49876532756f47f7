"""The report's figure 6, to scale."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF

from phasegui.core.visibility import least_eq13_k, limits, side_view
from phasegui.gui.drawing.bodies import draw_earth
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.sketch import Frame, Sketch, polar
from phasegui.gui.state.session import Session


def _framed(area: QRectF, k: float, shadow_exit_deg: float) -> Frame:
    """Fits the orbit into the area, in Earth radii from the Earth's centre. A low one is shown close to the camera."""
    horizon_distance = math.sqrt(k * k - 1)
    half_width = max(min(1.25 * horizon_distance, k), 0.3)
    exit_x = k * math.cos(math.radians(shadow_exit_deg))
    exit_y = k * math.sin(math.radians(shadow_exit_deg))
    earth_shown_to = max(2.6 - 1.1 * k, -1.1)  # more of it as the orbit rises, and all of it from k = 3.4
    floor = min(earth_shown_to, 1 - 0.3 * half_width, exit_y - 0.1 * half_width)
    return Frame(area, (-half_width, half_width, exit_x), (floor, k))


class SideFigure(Figure):
    """The Earth, its shadow and the orbit, with the camera on top and the Sun to the right."""

    TITLE = "Side view of the orbit"
    EXPLANATION = (
        "The vertical plane through the Sun, to scale. The thick arc is both sunlit and above the horizon. "
        "The phase angle is least where the satellite leaves the shadow."
    )
    ASPECT = 0.6

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.camera = QPointF()
        self.exit = QPointF()
        """Where the last drawing had the satellite leave the shadow."""
        session.explored.connect(self.redraw)

    def draw(self, sketch: Sketch) -> None:
        theme = sketch.theme
        area = sketch.area
        depression = self._session.depression_deg
        k = self._session.k
        places = side_view(depression, k)
        lit_arc = places.visible_arc_deg
        frame = _framed(area.adjusted(sketch.em, 1.6 * sketch.em, -sketch.em, 0), k, places.shadow_exit_deg)
        orbit_radius = k * frame.scale
        self.camera = frame(0, 1)
        self.exit = polar(frame.origin, orbit_radius, places.shadow_exit_deg)
        horizon_end = QPointF(area.right(), self.camera.y())
        sun = self._sun(sketch, orbit_radius)

        draw_earth(sketch, frame.origin, frame.scale, -depression)
        sketch.arc(frame.origin, orbit_radius, (0, 360), theme.edge, 1)
        sketch.line(QPointF(area.left(), self.camera.y()), horizon_end, theme.muted, dashed=True)
        if lit_arc:
            sketch.arc(frame.origin, orbit_radius, lit_arc, theme.green, 4)
        sketch.line(self.exit, sun, theme.sun, 1.5)
        sketch.line(self.exit, self.camera, theme.ink, 1.2)
        sketch.marker(sun, theme.sun, 6)
        sketch.marker(self.camera, theme.ink, 3.5)
        sketch.marker(self.exit, theme.red)

        if lit_arc:
            self._mark_phase_angle(sketch)
            start, end = lit_arc
            middle = start + 0.4 * (end - start)
            sketch.label("lit and visible", polar(frame.origin, orbit_radius, middle), middle, theme.green)
        else:
            sketch.caption("No lit part is above the horizon", 0, theme.ink)
        sketch.label("camera", self.camera, -90, theme.muted, farther=(0, 6, 14))
        sketch.label("to the Sun", sun, 40, theme.muted, gap=9)
        sketch.label("horizon", horizon_end, 150, theme.muted, gap=3, turns=(0, 60))
        self._name_shadow(sketch, frame)
        if sketch.for_print:
            title = f"k {k:.3f}, Sun {depression:.1f}° down"
            sketch.label(title, area.topLeft(), -45, theme.muted, gap=1, turns=(0,))

    def _sun(self, sketch: Sketch, orbit_radius: float) -> QPointF:
        """Along the shadow's edge from the satellite, as far as the picture allows."""
        depression = self._session.depression_deg
        to_side = sketch.area.right() - self.exit.x() - 2 * sketch.em
        to_floor = (sketch.area.bottom() - sketch.em - self.exit.y()) / max(math.sin(math.radians(depression)), 1e-3)
        return polar(self.exit, max(min(to_side, to_floor, 3 * orbit_radius), sketch.em), -depression)

    def _mark_phase_angle(self, sketch: Sketch) -> None:
        depression = self._session.depression_deg
        k = self._session.k
        phase_deg = limits(depression, k).eq13_deg
        radius = min(2.5 * sketch.em, 0.6 * QLineF(self.exit, self.camera).length())
        sketch.arc(self.exit, radius, (-depression, -depression - phase_deg), sketch.theme.red, 2)
        remark = "" if k >= least_eq13_k(depression) else ", but less to each side"
        sketch.label(f"γ {phase_deg:.1f}°{remark}", self.exit, 130, sketch.theme.red, gap=8)

    def _name_shadow(self, sketch: Sketch, frame: Frame) -> None:
        """On the shadow's axis if the Earth's centre is in the picture, and else nearer to the top."""
        bearing = 180 - self._session.depression_deg
        if frame.origin.y() >= sketch.area.bottom():
            bearing -= 45
        for earth_radii in (1.15, 1.5, (1 + self._session.k) / 2):
            place = polar(frame.origin, earth_radii * frame.scale, bearing)
            if sketch.label_just_there("shadow", place, 180, sketch.theme.muted, gap=0):
                return
