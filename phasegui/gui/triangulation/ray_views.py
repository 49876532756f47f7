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
from phasegui.gui.triangulation.shown_event import ShownEvent
from phasegui.reduction.triangulation.detail import Rays

_NAME_CHARACTERS = 22
_SPOT_COLOUR = "#fff3b0"
# In radii: how far a ray is drawn before it reaches the sphere, and after it has passed the others.
_RAY_BEFORE = 0.65
_RAY_AFTER = 0.25


def _picture_axes(up: Floats, rightward: Floats) -> Floats:
    """Unit vectors for the picture's x and y, as rows. The x is as near to `rightward` as a right angle allows."""
    up = normalised(up)
    across = rightward - up * (up @ rightward)
    return np.array([normalised(across + 1e-12), up])  # the small term gives a direction where there is none


def _side_view(rays: Rays) -> Floats:
    """Axes for looking more or less north, from where the nearest two stations stand farthest apart."""
    east, up = _picture_axes(rays.position_km, np.cross([0, 0, 1], rays.position_km))
    turns = np.radians(np.arange(-75, 90, 15))[:, None]
    candidates = np.cos(turns) * east + np.sin(turns) * np.cross(up, east)
    gaps_km = np.diff(np.sort(candidates @ rays.station_km))
    return np.array([candidates[gaps_km.min(axis=1, initial=np.inf).argmax()], up])


class _RayView(Figure):
    ASPECT = 0.9

    def __init__(self) -> None:
        super().__init__()
        self.rays: Rays | None = None
        self.shown: ShownEvent | None = None

    def show_rays(self, event: ShownEvent, rays: Rays | None) -> None:
        """`rays` is None for a point that has failed."""
        self.shown = event
        self.rays = rays
        self.update()

    def draw(self, sketch: Sketch) -> None:
        if self.shown and self.rays:  # a station keeps its colour along the trail
            colours = [sketch.theme.curve(self.shown.stations.index(name)) for name in self.rays.stations]
            self.draw_rays(sketch, self.rays, colours)
        elif self.shown:
            sketch.message("The rays do not meet here")

    def draw_rays(self, sketch: Sketch, rays: Rays, colours: list[QColor]) -> None:
        raise NotImplementedError


class EarthRays(_RayView):
    """The Earth, the stations and the satellite at one scale."""

    TITLE = "The stations and their rays"
    EXPLANATION = (
        "To scale, from the side. The stations lie off the plane of the picture, so some are within the Earth's disc."
    )

    def _frame(self, sketch: Sketch, places: Floats, top: float) -> Frame:
        """In Earth radii. It holds the whole Earth, unless the satellite would then be too near the ground to see."""
        em = sketch.em
        whole = Frame(sketch.area.adjusted(0.5 * em, 1.6 * em, -0.5 * em, -0.3 * em), (-1, 1), (-1, top))
        xs, ys = places
        rise = top - ys.min()
        if rise * whole.scale >= sketch.area.height() / 6:
            return whole
        reach = max(np.abs(xs).max(), rise)
        box = sketch.area.adjusted(2 * em, 1.6 * em, -2 * em, -2 * em)
        return Frame(box, (-reach, reach), (ys.min() - reach / 3, top))

    def draw_rays(self, sketch: Sketch, rays: Rays, colours: list[QColor]) -> None:
        theme = sketch.theme
        axes = _side_view(rays)
        places = axes @ rays.station_km / EARTH_RADIUS_KM
        across, top = axes @ rays.position_km / EARTH_RADIUS_KM
        frame = self._frame(sketch, places, top)
        ground = length(rays.station_km).mean() / EARTH_RADIUS_KM
        sketch.disc_within(frame.origin, ground * frame.scale, blend(theme.paper, theme.blue, 0.22))
        satellite = frame(across, top)
        stations = [frame(x, y) for x, y in places.T]
        for station, colour in zip(stations, colours, strict=True):
            sketch.line(station, satellite, colour, 1.6)
            sketch.marker(station, colour)
        sketch.marker(satellite, theme.ink)
        sketch.label(f"{rays.height_km:,.0f} km up", satellite, 0, theme.muted, 8)
        for name, station, colour in zip(rays.stations, stations, colours, strict=True):
            sketch.label(name[:_NAME_CHARACTERS], station, bearing(satellite, station), colour, 7, farther=(0, 8, 18))


class CloseUp(_RayView):
    """The sphere, with each camera's spot of light and the place where the uncorrected rays meet."""

    TITLE = "The rays at the sphere"
    EXPLANATION = (
        "Each camera sees its own spot of light, on the sunward side. Its ray goes through that spot, so the rays "
        "meet away from the centre. The measuring errors are left out of this picture."
    )

    def draw_rays(self, sketch: Sketch, rays: Rays, colours: list[QColor]) -> None:
        if self.shown and self.shown.lacks_sphere:
            sketch.message("The sphere is not known, and so neither is the bias")
        elif not rays.radius_m:
            sketch.message("The directions are corrected already")
        else:
            _Scene(sketch, rays).draw(colours)


class _Scene:
    """One drawing of the close-up. Lengths are in radii of the sphere, from its centre."""

    def __init__(self, sketch: Sketch, rays: Rays) -> None:
        self._sketch = sketch
        self._rays = rays
        self._bias = rays.bias_m / rays.radius_m
        # The rays come from below. The plane holds the bias, so that it is drawn at its full length.
        self._axes = _picture_axes(rays.direction.mean(axis=1), self._bias if self._bias.any() else rays.sun)
        if self._axes[0] @ _side_view(rays)[0] < 0:  # left and right are as in the picture to scale
            self._axes[0] *= -1
        meeting_x, meeting_y = self._axes @ self._bias
        em = sketch.em
        box = sketch.area.adjusted(em, 0.5 * em, -em, -2.2 * em)
        self._frame = Frame(box, (-1.6, 1.6, meeting_x), (-1.6, 1.05, meeting_y))

    def _pixel(self, place: Floats) -> QPointF:
        return self._frame(*self._axes @ place)

    def draw(self, colours: list[QColor]) -> None:
        sketch = self._sketch
        rays = self._rays
        theme = sketch.theme
        centre = self._frame.origin
        sun_x, sun_y = self._axes @ rays.sun
        sun_deg = math.degrees(math.atan2(sun_y, sun_x))
        dark = blend(theme.paper, theme.ink, 0.13)
        draw_ball(sketch, centre, self._frame.scale, sun_deg, dark, blend(theme.paper, theme.sun, 0.22))
        sketch.dot(centre, self._frame.scale, None, theme.edge)
        starts = [self._draw_ray(number, colour) for number, colour in enumerate(colours)]

        meeting = self._pixel(self._bias)
        sketch.arrow(meeting, centre, theme.ink, 1.5)
        self._keep_labels_off(meeting, centre)
        sketch.marker(meeting, theme.ink, 3.2)
        sketch.marker(centre, theme.ink, 3.2)
        self._draw_sun(sun_deg)

        sketch.caption(f"radius {rays.radius_m:g} m; ○ spot of light", line=-1)
        sketch.label("centre", centre, bearing(meeting, centre), theme.ink, 7)
        words = f"the rays meet\n{length(rays.bias_m):#.3g} m off"
        sketch.label(words, meeting, 45, theme.ink, 9, farther=(0, 10, 22, 40, 60))
        for name, start, colour in zip(rays.stations, starts, colours, strict=True):
            sketch.label(name[:_NAME_CHARACTERS], start, -90, colour, 3, farther=(0, 8, 16))

    def _draw_ray(self, number: int, colour: QColor) -> QPointF:
        """Returns where it begins."""
        direction = self._rays.direction[:, number]
        nearest_to_centre = self._rays.spot_m[:, number] / self._rays.radius_m
        depth = math.sqrt(max(1 - float(length(nearest_to_centre)) ** 2, 0))  # from the surface to there
        spot = nearest_to_centre - depth * direction
        end = nearest_to_centre + (max(float(self._bias @ direction), -depth) + _RAY_AFTER) * direction
        start = self._pixel(spot - _RAY_BEFORE * direction)
        self._sketch.line(start, self._pixel(end), colour, 1.6)
        self._sketch.dot(self._pixel(spot), 4.5, QColor(_SPOT_COLOUR), colour, 1.6)
        return start

    def _draw_sun(self, sun_deg: float) -> None:
        sketch = self._sketch
        tail = polar(self._frame.origin, self._frame.scale + 2.2 * sketch.em, sun_deg)
        head = polar(self._frame.origin, self._frame.scale + 5, sun_deg)
        sketch.arrow(tail, head, sketch.theme.sun, 2)
        sketch.label("Sun", tail, sun_deg, sketch.theme.muted, 3)
        self._keep_labels_off(tail, head)

    def _keep_labels_off(self, start: QPointF, end: QPointF) -> None:
        self._sketch.avoid(np.array([[start.x(), end.x()], [start.y(), end.y()]]))
