"""The ground around one station's fitted place, seen from above."""

import numpy as np
from PySide6.QtCore import QPointF

from phasegui.core.vectors import Floats, hypot
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.sketch import Frame, Sketch, as_polygon, bearing
from phasegui.gui.kit.theme import translucent
from phasegui.gui.triangulation.network import ShownNetwork
from phasegui.gui.triangulation.scale_bar import draw_scale_bar
from phasegui.gui.triangulation.wording import metres

_ROOM = 1.7
"""The picture reaches so many times as far as the ellipses do."""


def _outline_m(network: ShownNetwork, station: int) -> Floats:
    """The error ellipse, east and north of the given place."""
    return network.shift_m[:, station, None] + network.ellipse_m(station)


def _pixels(frame: Frame, places_m: Floats) -> Floats:
    east_m, north_m = places_m
    return np.array([frame.origin.x() + frame.scale * east_m, frame.origin.y() - frame.scale * north_m])


class StationPlan(Figure):
    """The fitted place and its error ellipse, and the way from the given place."""

    TITLE = "The station's error ellipse"
    EXPLANATION = (
        "From above, with north up. The ellipse is one sigma, so it holds the true place 39 times in 100. "
        "While only some events are used, the dashed ellipse is that from all of them."
    )

    def __init__(self) -> None:
        super().__init__()
        self.network: ShownNetwork | None = None
        self._whole: ShownNetwork | None = None
        self._station = 0

    def show_station(self, network: ShownNetwork, whole: ShownNetwork, station: int) -> None:
        self.network = network
        self._whole = whole
        self._station = station
        self.update()

    def draw(self, sketch: Sketch) -> None:
        if self.network is None or self._whole is None:
            return
        if self.network.rows["is_held"][self._station]:
            sketch.message("It is held at its given place")
        elif not self.network.is_fitted(self._station):
            sketch.message("These events do not give its place")
        else:
            self._draw_fitted(sketch, self.network, self._whole)

    def _draw_fitted(self, sketch: Sketch, network: ShownNetwork, whole: ShownNetwork) -> None:
        theme = sketch.theme
        station = self._station
        shift_m = network.shift_m[:, station]
        outline_m = _outline_m(network, station)
        final_m = _outline_m(whole, station) if whole is not network and whole.is_fitted(station) else None
        drawn_m = outline_m if final_m is None else np.hstack([outline_m, final_m])
        reach_m = _ROOM * max(hypot(*(drawn_m - shift_m[:, None])).max(), 1e-6)
        east_m, north_m = shift_m
        box = sketch.area.adjusted(0, 0, 0, -1.3 * sketch.em)
        frame = Frame(box, (east_m - reach_m, east_m + reach_m), (north_m - reach_m, north_m + reach_m))

        outline = _pixels(frame, outline_m)
        sketch.use(theme.purple, 1.5, translucent(theme.purple, 50)).drawPolygon(as_polygon(outline))
        sketch.avoid(outline)
        if final_m is not None:
            sketch.path(_pixels(frame, final_m), theme.muted, 1.2, dashed=True)
        draw_scale_bar(sketch, sketch.area.left(), "", frame.scale, theme.muted)
        sketch.put("north is up", sketch.area.bottomRight() - QPointF(0, 0.6 * sketch.em), 180)

        # The given place is mostly far outside the picture. The arrow then begins at the edge.
        distance_m = float(hypot(*shift_m))
        fitted = frame(east_m, north_m)
        tail = frame(*shift_m * (1 - min(0.95 * reach_m / max(distance_m, 1e-12), 1)))
        sketch.arrow(tail, fitted, theme.red, 1.6)
        sketch.avoid(np.array([[tail.x(), fitted.x()], [tail.y(), fitted.y()]]))
        sketch.marker(fitted, theme.accent, 3)
        if distance_m < 0.95 * reach_m:
            sketch.marker(tail, theme.red, 3)
        words = f"{metres(distance_m)} from\nthe given place"
        sketch.label(words, tail, bearing(fitted, tail), theme.muted, 5, farther=(0, 10, 25, 45))
