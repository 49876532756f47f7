"""One point's rays: to scale beside the Earth, and close up at the sphere."""

import math

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor

from phasegui.core.vectors import Floats, length, normalised
from phasegui.core.visibility import EARTH_RADIUS_KM
from phasegui.gui.drawing.bodies import draw_ball
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.sketch import Frame, Sketch, bearing, polar
from phasegui.gui.kit.theme import blend
from phasegui.reduction.triangulation.detail import Rays


def _plane(up: Floats, across: Floats) -> Floats:
    """Rows for the picture's x and y."""
    up = normalised(up)
    return np.array([normalised(across - up * (up @ across) + 1e-12), up])


def _side_view(rays: Rays) -> Floats:
    """Looking more or less north, from where the stations stand well apart."""
    east, up = _plane(rays.position_km, np.cross([0, 0, 1], rays.position_km))
    turns = np.radians(np.arange(-75, 90, 15))[:, None]
    ways = np.cos(turns) * east + np.sin(turns) * np.cross(up, east)
    return np.array([ways[np.diff(np.sort(ways @ rays.station_km)).min(axis=1).argmax()], up])


class _RayView(Figure):
    ASPECT = 0.9

    def __init__(self) -> None:
        super().__init__()
        self.rays: Rays | None = None
        self._stations: list[str] = []

    def show_rays(self, rays: Rays | None, stations: list[str]) -> None:
        """A station keeps its colour along the trail, by its place in `stations`."""
        self.rays, self._stations = rays, stations
        self.update()

    def draw(self, sketch: Sketch) -> None:
        if self.rays is None:
            sketch.message("The rays do not meet here")
        else:
            self.draw_rays(
                sketch, self.rays, [sketch.theme.curve(self._stations.index(name)) for name in self.rays.stations]
            )

    def draw_rays(self, sketch: Sketch, rays: Rays, colours: list[QColor]) -> None:
        raise NotImplementedError


class EarthRays(_RayView):
    TITLE = "The stations and their rays"
    EXPLANATION = (
        "To scale, from the side. The stations lie off the plane of the picture, so some are within the Earth's disc."
    )

    def draw_rays(self, sketch: Sketch, rays: Rays, colours: list[QColor]) -> None:
        theme, em = sketch.theme, sketch.em
        axes = _side_view(rays)
        places, body = axes @ rays.station_km / EARTH_RADIUS_KM, axes @ rays.position_km / EARTH_RADIUS_KM
        frame = Frame(sketch.area.adjusted(0.5 * em, 1.6 * em, -0.5 * em, -0.3 * em), (-1, 1), (-1, body[1]))
        if (body[1] - places[1].min()) * frame.scale < sketch.area.height() / 6:  # a low orbit is shown close up
            reach = max(np.abs(places[0]).max(), body[1] - places[1].min())
            frame = Frame(
                sketch.area.adjusted(2 * em, 1.6 * em, -2 * em, -2 * em),
                (-reach, reach),
                (places[1].min() - reach / 3, body[1]),
            )
        sketch.disc_within(frame.origin, frame.scale, blend(theme.paper, theme.blue, 0.22))
        satellite = frame(*body)
        for place, colour in zip(places.T, colours, strict=True):
            sketch.line(frame(*place), satellite, colour, 1.6)
            sketch.marker(frame(*place), colour)
        sketch.marker(satellite, theme.ink)
        sketch.label(f"{rays.height_km:,.0f} km up", satellite, 0, theme.muted, 8)
        for name, place, colour in zip(rays.stations, places.T, colours, strict=True):
            sketch.label(name[:22], frame(*place), bearing(satellite, frame(*place)), colour, 7, farther=(0, 8, 18))


class CloseUp(_RayView):
    TITLE = "The rays at the sphere"
    EXPLANATION = (
        "Each camera sees its own spot of light, on the sunward side. Its ray goes through that spot, so the rays "
        "meet away from the centre. The measuring errors are left out of this picture."
    )
    meeting = centre = QPointF()

    def draw_rays(self, sketch: Sketch, rays: Rays, colours: list[QColor]) -> None:
        theme, em, bias_m = sketch.theme, sketch.em, float(length(rays.bias_m))
        if not rays.radius_m:
            sketch.message("The sphere is not known, or the directions are corrected already")
            return
        # The plane holds the bias, so that it is drawn at its full length.
        ahead = rays.direction.mean(axis=1)
        axes = _plane(ahead, rays.bias_m if bias_m else rays.sun)
        axes[0] *= math.copysign(1, axes[0] @ _side_view(rays)[0])
        meeting = axes @ rays.bias_m / rays.radius_m
        frame = Frame(
            sketch.area.adjusted(em, 0.5 * em, -em, -1.2 * em), (-1.6, 1.6, meeting[0]), (-1.6, 1.05, meeting[1])
        )
        self.centre, self.meeting = frame.origin, frame(*meeting)
        sun_deg = math.degrees(math.atan2(*(axes @ rays.sun)[::-1]))
        draw_ball(
            sketch,
            self.centre,
            frame.scale,
            sun_deg,
            blend(theme.paper, theme.ink, 0.13),
            blend(theme.paper, theme.sun, 0.22),
        )
        sketch.dot(self.centre, frame.scale, None, theme.edge)
        starts = []
        for direction, spot, colour in zip(rays.direction.T, rays.spot_m.T / rays.radius_m, colours, strict=True):
            depth = math.sqrt(max(1 - spot @ spot, 0))
            past = max((rays.bias_m / rays.radius_m) @ direction, -depth) + 0.25
            starts.append(frame(*axes @ (spot - (depth + 0.65) * direction)))
            sketch.line(starts[-1], frame(*axes @ (spot + past * direction)), colour, 1.6)
            sketch.dot(frame(*axes @ (spot - depth * direction)), 4.5, QColor("#fff3b0"), colour, 1.6)
        sketch.arrow(self.meeting, self.centre, theme.ink, 1.5)
        sketch.avoid(np.array([self.meeting.toTuple(), self.centre.toTuple()]).T)
        for point in (self.meeting, self.centre):
            sketch.marker(point, theme.ink, 3.2)
        tail = polar(self.centre, frame.scale + 2.2 * em, sun_deg)
        sketch.arrow(tail, polar(self.centre, frame.scale + 5, sun_deg), theme.sun, 2)
        sketch.label("Sun", tail, sun_deg, theme.muted, 3)
        sketch.avoid(np.array([tail.toTuple(), polar(self.centre, frame.scale, sun_deg).toTuple()]).T)
        away = bearing(self.meeting, self.centre)
        sketch.label("centre", self.centre, away, theme.ink, 7)
        sketch.label(f"the rays meet\n{bias_m:#.3g} m off", self.meeting, 45, theme.ink, 9, farther=(0, 10, 22, 40, 60))
        for name, start, colour in zip(rays.stations, starts, colours, strict=True):
            sketch.label(name[:22], start, -90, colour, 3, farther=(0, 8, 16))
        sketch.label(
            f"radius {rays.radius_m:g} m; ○ spot of light", sketch.area.bottomLeft(), 45, theme.muted, 0, (0,), (0, 1)
        )
