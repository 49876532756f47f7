"""The report's figure 6, to scale."""

import math

from PySide6.QtCore import QLineF, QPointF

from phasegui.core.visibility import least_eq13_k, limits, side_view
from phasegui.gui.drawing.canvas import Canvas
from phasegui.gui.drawing.geometry import draw_earth
from phasegui.gui.drawing.sketch import Frame, Sketch, bearing, polar
from phasegui.gui.state.session import State


class SideView(Canvas):
    TITLE = "Side view of the orbit"
    EXPLANATION = (
        "The vertical plane through the Sun, to scale. The thick arc is both sunlit and above the horizon. "
        "The phase angle is least where the satellite leaves the shadow."
    )
    camera = exit = QPointF()

    def __init__(self, state: State) -> None:
        super().__init__(state)
        state.explored.connect(self.redraw)

    def draw(self, sketch: Sketch) -> None:
        theme, em, depression, k = sketch.theme, sketch.em, self.state.depression_deg, self.state.k
        places = side_view(depression, k)
        # A low orbit is shown close up, about the camera.
        half_width = max(min(1.25 * math.sqrt(k * k - 1), k), 0.3)
        xs = (-half_width, half_width, k * math.cos(math.radians(places.shadow_exit_deg)))
        floor = min(max(2.6 - 1.7 * k, -1.1), 0.8, k * math.sin(math.radians(places.shadow_exit_deg)) - 0.1)
        frame = Frame(sketch.area.adjusted(em, 2.5 * em, -em, -em), xs, (floor, k))
        centre, orbit = frame.origin, k * frame.scale
        self.camera, self.exit = frame(0, 1), polar(centre, orbit, places.shadow_exit_deg)

        sketch.halo = True
        draw_earth(sketch, centre, frame.scale, -depression)
        sketch.dot(centre, orbit, None, theme.muted)
        left, right = (QPointF(x, self.camera.y()) for x in (sketch.area.left(), sketch.area.right()))
        sketch.line(left, right, theme.muted, dashed=True)
        sketch.caption(f"k {k:.3f}, Sun {depression:.1f}° down")
        if arc := places.visible_arc_deg:
            sketch.arc(centre, orbit, arc, theme.green, 4)
        else:
            sketch.caption("No lit part is above the horizon", 1, theme.ink)

        reach = max(0.45 * (right.x() - self.exit.x()), 3 * em)
        sun = polar(
            self.exit,
            min(
                2 * reach - em,
                (sketch.area.bottom() - em - self.exit.y()) / max(math.sin(math.radians(depression)), 1e-3),
            ),
            -depression,
        )
        sketch.line(self.exit, sun, theme.sun, 1.5)
        sketch.line(self.exit, self.camera, theme.ink, 1.2)
        sketch.marker(sun, theme.sun, 6)
        sketch.marker(self.camera, theme.ink, 3.5)
        sketch.marker(self.exit, theme.red)
        if arc:
            sight = bearing(self.exit, self.camera)
            span = QLineF(self.exit, self.camera).length()
            sketch.arc(
                self.exit,
                min(2.5 * em, 0.6 * span),
                (-depression, -depression - (-depression - sight) % 360),
                theme.red,
                2,
            )
            note = "" if k >= least_eq13_k(depression) else ", not the least"
            sketch.label(f"γ = {limits(depression, k).eq13_deg:.1f}°{note}", self.exit, 110, theme.red, 8)
        sketch.label("camera", self.camera, -90)
        sketch.label("to Sun", sun, -110, gap=9)
        if arc:
            middle = arc[0] + 0.55 * (arc[1] - arc[0])
            sketch.label("lit and visible", polar(centre, orbit, middle), middle, theme.green)
        sketch.label("horizon", left + QPointF(1.8 * em, 0), -90, theme.muted, 1)
        sketch.label(
            "shadow",
            polar(centre, frame.scale + 2, 180 - depression - (0 if floor < 0 else 35)),
            180 - depression,
            theme.muted,
            4,
        )
        sketch.label(
            "Earth", QPointF(centre.x(), min(centre.y(), sketch.area.bottom() - 1.3 * em)), -90, theme.muted, 0, (0,)
        )
