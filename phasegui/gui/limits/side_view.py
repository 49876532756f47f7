"""The report's figure 6, to scale."""

import math

from PySide6.QtCore import QLineF, QPointF

from phasegui.core.visibility import least_eq13_k, limits, side_view
from phasegui.gui.drawing.bodies import draw_earth
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.sketch import Frame, Sketch, polar
from phasegui.gui.state.session import Session


class SideView(Figure):
    TITLE = "Side view of the orbit"
    EXPLANATION = (
        "The vertical plane through the Sun, to scale. The thick arc is both sunlit and above the horizon. "
        "The phase angle is least where the satellite leaves the shadow."
    )
    ASPECT = 0.6
    camera = exit = QPointF()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        session.explored.connect(self.redraw)

    def draw(self, sketch: Sketch) -> None:
        theme, em, area, depression, k = (
            sketch.theme,
            sketch.em,
            sketch.area,
            self._session.depression_deg,
            self._session.k,
        )
        places = side_view(depression, k)
        # A low orbit is shown close up, about the camera.
        half_width, exit_at = max(min(1.25 * math.sqrt(k * k - 1), k), 0.3), math.radians(places.shadow_exit_deg)
        floor = min(max(2.6 - 1.1 * k, -1.1), 1 - 0.3 * half_width, k * math.sin(exit_at) - 0.1 * half_width)
        frame = Frame(area.adjusted(em, 1.6 * em, -em, 0), (-half_width, half_width, k * math.cos(exit_at)), (floor, k))
        centre, orbit = frame.origin, k * frame.scale
        self.camera, self.exit = frame(0, 1), polar(centre, orbit, places.shadow_exit_deg)
        draw_earth(sketch, centre, frame.scale, -depression)
        sketch.arc(centre, orbit, (0, 360), theme.edge, 1)
        left, right = (QPointF(x, self.camera.y()) for x in (area.left(), area.right()))
        sketch.line(left, right, theme.muted, dashed=True)
        if arc := places.visible_arc_deg:
            sketch.arc(centre, orbit, arc, theme.green, 4)
        to_floor = (area.bottom() - em - self.exit.y()) / max(math.sin(math.radians(depression)), 1e-3)
        sun = polar(self.exit, max(min(right.x() - self.exit.x() - 2 * em, to_floor, 3 * orbit), em), -depression)
        sketch.line(self.exit, sun, theme.sun, 1.5)
        sketch.line(self.exit, self.camera, theme.ink, 1.2)
        sketch.marker(sun, theme.sun, 6)
        sketch.marker(self.camera, theme.ink, 3.5)
        sketch.marker(self.exit, theme.red)
        if arc:
            phase = limits(depression, k).eq13_deg
            sketch.arc(
                self.exit,
                min(2.5 * em, 0.6 * QLineF(self.exit, self.camera).length()),
                (-depression, -depression - phase),
                theme.red,
                2,
            )
            note = "" if k >= least_eq13_k(depression) else ", but less to each side"
            sketch.label(f"γ {phase:.1f}°{note}", self.exit, 130, theme.red, 8)
            middle = arc[0] + 0.4 * (arc[1] - arc[0])
            sketch.label("lit and visible", polar(centre, orbit, middle), middle, theme.green)
        else:
            sketch.caption("No lit part is above the horizon", 0, theme.ink)
        sketch.label("camera", self.camera, -90, theme.muted, farther=(0, 6, 14))
        sketch.label("to the Sun", sun, 40, theme.muted, 9)
        sketch.label("horizon", right, 150, theme.muted, 3, (0, 60))
        for share in (1.15, 1.5, 0.5 + k / 2):
            if sketch.label(
                "shadow",
                polar(centre, share * frame.scale, 180 - depression - (0 if floor < 0 else 45)),
                180,
                theme.muted,
                0,
                (0,),
                (0,),
            ):
                break
        if sketch.for_print:
            sketch.label(f"k {k:.3f}, Sun {depression:.1f}° down", area.topLeft(), -45, theme.muted, 1, (0,))
