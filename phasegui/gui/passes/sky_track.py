"""One pass across the sky, coloured by its phase angle, with its way into or out of the shadow."""

import math

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor

from phasegui.core.passes.local_time import LocalTime
from phasegui.core.passes.spans import Cause
from phasegui.core.timescales import DAY_S
from phasegui.core.vectors import Floats
from phasegui.gui.drawing.dome import Dome, shades
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.sketch import Sketch, bearing
from phasegui.gui.passes.wording import ENDS, STARTS
from phasegui.work.pass_list import Pass, PassList

_POINTS = 120
_RINGS_DEG = (30, 60)


class SkyTrack(Figure):
    """The chosen pass on a map of the sky."""

    TITLE = "The pass on the sky"
    EXPLANATION = "The sky overhead, with north up and east left. The dashed part of the way cannot be seen."
    ASPECT = 0.9

    def __init__(self) -> None:
        super().__init__()
        self._found: PassList | None = None
        self._chosen: Pass | None = None

    def show_pass(self, found: PassList | None, chosen: Pass | None) -> None:
        self._found = found
        self._chosen = chosen
        self.update()

    def draw(self, sketch: Sketch) -> None:
        found = self._found
        chosen = self._chosen
        if not (found and chosen):
            sketch.message("No pass to draw")
            return
        theme = sketch.theme
        dome = Dome(sketch.area, sketch.em)
        sketch.dot(dome.centre, dome.radius, theme.rule)
        for elevation_deg in _RINGS_DEG:
            sketch.dot(dome.centre, dome.radius * (90 - elevation_deg) / 90, None, theme.faint)
        dome.draw_rim(sketch)

        for seconds in _times_beyond(chosen):
            azimuths_deg, elevations_deg = found.appearance(chosen, seconds).azimuth_elevation_deg
            until_it_sets = np.minimum.accumulate(elevations_deg) >= 0
            sketch.path(dome.pixels(azimuths_deg, elevations_deg)[:, until_it_sets], theme.muted, 1, dashed=True)

        seen = found.appearance(chosen, np.linspace(chosen.start.seconds, chosen.end.seconds, _POINTS))
        pixels = dome.pixels(*seen.azimuth_elevation_deg)
        _draw_track(sketch, dome, pixels, np.degrees(seen.phase_rad))
        sun_azimuths_deg, _ = seen.sun_azimuth_elevation_deg
        dome.draw_sun(sketch, sun_azimuths_deg[_POINTS // 2])
        _draw_ends(sketch, dome, pixels, chosen, found.search.local_time)
        _label_rings(sketch, dome)


def _times_beyond(chosen: Pass) -> tuple[Floats, Floats]:
    """A third of a revolution before the pass and after it, each going away from it and finest beside it."""
    period_s = 60 * math.tau / chosen.body.ephemeris.orbits[0].motion_rad_per_min
    away_s = np.linspace(0, 1, _POINTS) ** 2 * min(period_s, DAY_S) / 3
    return chosen.start.seconds - away_s, chosen.end.seconds + away_s


def _draw_track(sketch: Sketch, dome: Dome, pixels: Floats, phase_deg: Floats) -> None:
    low_deg = np.floor(np.nanmin(phase_deg) / 10) * 10
    high_deg = np.ceil(np.nanmax(phase_deg) / 10) * 10
    sketch.path(pixels, sketch.theme.muted, 7)
    places = [QPointF(*each) for each in pixels.T.tolist()]
    for index, colour in enumerate(shades(phase_deg, low_deg, high_deg)[:-1].tolist()):
        sketch.rule(places[index], places[min(index + 2, _POINTS - 1)], QColor(*colour), 5)
    for shift in (-2, 2):
        sketch.avoid(pixels + shift)
    dome.draw_bar(sketch, "phase γ", low_deg, high_deg, "°")


def _draw_ends(sketch: Sketch, dome: Dome, pixels: Floats, chosen: Pass, local_time: LocalTime) -> None:
    """A filled dot is at the shadow's edge. A label that has no room for its cause gives only the time."""
    theme = sketch.theme
    ends = [(chosen.start, QPointF(*pixels[:, 0]), STARTS), (chosen.end, QPointF(*pixels[:, -1]), ENDS)]
    for end, place, _ in ends:
        sketch.dot(place, 4.5, theme.ink if end.cause is Cause.SHADOW else theme.paper, theme.ink, 1.5)
    for end, place, causes in ends:
        time = f"{local_time.at(end.seconds):%H:%M}"
        for text in (f"{time}\n{causes[end.cause]}", time):
            if sketch.label(text, place, bearing(place, dome.centre), theme.ink, 8, farther=(0, 8, 18)):
                break


def _label_rings(sketch: Sketch, dome: Dome) -> None:
    for elevation_deg in _RINGS_DEG:
        for azimuth_deg in (135, 315, 45, 225):
            place = dome.place(azimuth_deg, elevation_deg)
            if sketch.label(f"{elevation_deg}°", place, 90, sketch.theme.dim, -sketch.em / 2, turns=(0,), farther=(0,)):
                break
