"""One pass across the sky, coloured by its phase angle, with its way into or out of the shadow."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor

from phasegui.core.timescales import DAY_S
from phasegui.core.vectors import Floats
from phasegui.gui.drawing.dome import Dome, shades
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.sketch import Sketch, bearing
from phasegui.gui.passes.clock import Clock
from phasegui.gui.passes.list_columns import ENDS
from phasegui.work.pass_list import PassList

_POINTS = 120


class SkyTrack(Figure):
    TITLE = "The pass on the sky"
    EXPLANATION = "The sky overhead, with north up and east left. The dashed part of the way cannot be seen."
    ASPECT = 0.9

    def __init__(self) -> None:
        super().__init__()
        self._found: PassList | None = None
        self._clock, self._row = Clock(0, False), 0

    def show_pass(self, found: PassList | None, clock: Clock, row: int) -> None:
        self._found, self._clock, self._row = found, clock, row
        self.update()

    def _beyond(self, found: PassList, dome: Dome, edge_s: float, way: int) -> Floats:
        """The way on from one end of the pass, as far as the horizon."""
        period_s = min(60 * 2 * np.pi / found.bodies[found.rows["body"][self._row]].orbits[0].motion_rad_per_min, DAY_S)
        azimuth, elevation = found.view(
            self._row, edge_s + way * np.linspace(0, 1, _POINTS) ** 2 * period_s / 3
        ).azimuth_elevation_deg
        return dome.pixels(azimuth, elevation)[:, np.minimum.accumulate(elevation) >= 0]

    def draw(self, sketch: Sketch) -> None:
        found, theme = self._found, sketch.theme
        if not (found and found.rows.height and found.rows["status"][self._row] != "error"):
            sketch.message("No pass to draw")
            return
        row, dome = found.rows.row(self._row, named=True), Dome(sketch.area, sketch.em)
        sketch.dot(dome.centre, dome.radius, theme.rule)
        for elevation in (30, 60):
            sketch.dot(dome.centre, dome.radius * (90 - elevation) / 90, None, theme.faint)
        dome.draw_rim(sketch)
        seen = found.view(self._row, np.linspace(row["start_s"], row["end_s"], _POINTS))
        points, phase = dome.pixels(*seen.azimuth_elevation_deg), np.degrees(seen.phase)
        for edge_s, way in ((row["start_s"], -1), (row["end_s"], 1)):
            sketch.path(self._beyond(found, dome, edge_s, way), theme.muted, 1, dashed=True)
        low, high = np.floor(phase.min() / 10) * 10, np.ceil(phase.max() / 10) * 10
        sketch.path(points, theme.muted, 7)
        places = [QPointF(*each) for each in points.T.tolist()]
        for index, colour in enumerate(shades(phase, low, high)[:-1].tolist()):
            sketch.rule(places[index], places[min(index + 2, _POINTS - 1)], QColor(*colour), 5)
        for shift in (-2, 2):
            sketch.avoid(points + shift)
        dome.draw_bar(sketch, "phase γ", low, high, "°")
        dome.draw_sun(sketch, seen.sun_azimuth_elevation_deg[0][_POINTS // 2])
        ends = {"start": places[0], "end": places[-1]}
        for end, place in ends.items():
            sketch.dot(place, 4.5, theme.ink if row[f"{end}_cause"] == "shadow" else theme.paper, theme.ink, 1.5)
        for end, place in ends.items():
            time = self._clock.text(row[f"{end}_s"], "HH:mm")
            for text in (f"{time}\n{ENDS[end][row[f'{end}_cause']]}", time):
                if sketch.label(text, place, bearing(place, dome.centre), theme.ink, 8, farther=(0, 8, 18)):
                    break
        for elevation in (30, 60):
            any(
                sketch.label(f"{elevation}°", dome.place(azimuth, elevation), 90, theme.dim, -sketch.em / 2, (0,), (0,))
                for azimuth in (135, 315, 45, 225)
            )
