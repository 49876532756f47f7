"""The network on a globe, in orthographic projection: the Earth as it looks from far above one place."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QWheelEvent

from phasegui.core.vectors import Floats, hypot, local_axes, normalised, spherical_deg, unit_vector
from phasegui.gui.drawing.axes import round_values
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.plot import nearest
from phasegui.gui.drawing.series import pieces_within
from phasegui.gui.drawing.sketch import Sketch, as_polygon, bearing
from phasegui.gui.kit.theme import blend, translucent
from phasegui.gui.triangulation.network import Link, ShownNetwork
from phasegui.gui.triangulation.scale_bar import draw_scale_bar

_MOST_ZOOM = 20_000.0
_ZOOM_STEP = 1.25
_KEY_TURN_DEG = 10.0
_KEY_TURNS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}
_KEY_ZOOMS = {Qt.Key.Key_Plus: _ZOOM_STEP, Qt.Key.Key_Equal: _ZOOM_STEP, Qt.Key.Key_Minus: 1 / _ZOOM_STEP}
_WHEEL_NOTCH = 120  # Qt counts eighths of a degree
_DRAG_PIXELS = 4
_LEAST_NEARNESS = 0.35
"""A place that is 70° or more from the middle counts as out of sight."""
_MOST_LINKS = 2000
_MOST_NAMES = 60
# As parts of the picture's half-width: a small network, the greatest arrow, a typical ellipse, and the widest one.
_NETWORK_SIZE = 0.7
_ARROW_SIZE = 0.24
_ELLIPSE_SIZE = 0.06
_WIDEST_ELLIPSE = 0.9


def _axes_at(longitude_deg: float, latitude_deg: float) -> Floats:
    """Unit vectors east, north and up, as rows."""
    return local_axes(np.array([longitude_deg]), np.array([latitude_deg]))[..., 0]


class Globe(Figure):
    """Stations, the links of their shared events, their shifts as arrows, and their error ellipses."""

    TITLE = "The network on the globe"
    EXPLANATION = (
        "A line joins stations that saw an event together, and a square is a held station. An arrow is the shift from "
        "the given place, with the one-sigma ellipse at its tip. Drag or use the arrow keys to turn the globe, and the "
        "wheel or + and − to zoom. Home or a double click shows the whole network again."
    )
    ASPECT = 0.9
    station_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.network: ShownNetwork | None = None
        self._whole: ShownNetwork | None = None
        self._chosen = 0
        self.longitude_deg = 0.0
        self.latitude_deg = 0.0
        """Of the place in the middle."""
        self.zoom = 1.0
        self._pressed: QPointF | None = None
        self._is_dragged = False

    def show_network(self, network: ShownNetwork, whole: ShownNetwork) -> None:
        """`whole` has all the events. It sets the scales, so that the ellipses are seen to shrink."""
        has_other_stations = self._whole is None or not np.array_equal(whole.up, self._whole.up)
        self.network = network
        self._whole = whole
        if has_other_stations:
            self.go_home()
        if network is not whole and network.newest_links:
            self._bring_into_sight(network.up[:, min(network.newest_links).first])
        self.update()

    def choose(self, station: int, turning: bool) -> None:
        """With `turning`, the globe turns to the station if that is out of sight."""
        assert self.network
        self._chosen = station
        if turning:
            self._bring_into_sight(self.network.up[:, station])
        self.update()

    # The view

    def _look_at(self, up: Floats) -> None:
        self.longitude_deg, self.latitude_deg = map(float, spherical_deg(up))

    def go_home(self) -> None:
        """Looks at the middle of the stations, from as near as shows them all. For a world network, at a held one."""
        if self._whole is None:
            return
        up = self._whole.up
        self._look_at(up.mean(axis=1))
        self.zoom = 1
        if (self._nearness(up) > 0).all():
            reach = hypot(*(self._axes @ up)).max()
            self.zoom = float(np.clip(_NETWORK_SIZE / max(reach, 1e-9), 1, _MOST_ZOOM))
        else:
            self._look_at(up[:, self._whole.rows["is_held"].arg_max()])
        self.update()

    def _bring_into_sight(self, up: Floats) -> None:
        if self._nearness(up) < _LEAST_NEARNESS or hypot(*(self._axes @ up)) * self.zoom > 1:
            self._look_at(up)

    def _turn(self, east_deg: float, north_deg: float) -> None:
        self.longitude_deg += east_deg
        self.latitude_deg = float(np.clip(self.latitude_deg + north_deg, -90, 90))
        self.update()

    def _zoom_by(self, factor: float) -> None:
        self.zoom = float(np.clip(self.zoom * factor, 1, _MOST_ZOOM))
        self.update()

    @property
    def _axes(self) -> Floats:
        """The picture's x and y."""
        return _axes_at(self.longitude_deg, self.latitude_deg)[:2]

    def _nearness(self, up: Floats) -> Floats:
        """1 in the middle of the picture, 0 at the globe's edge, and negative on its far side."""
        return _axes_at(self.longitude_deg, self.latitude_deg)[2] @ up

    def _box(self, area: QRectF) -> QRectF:
        """What the legend leaves of the picture."""
        return area.adjusted(0, 2, 0, -1.5 * self.fontMetrics().height())

    def _half_width(self, area: QRectF) -> float:
        box = self._box(area)
        return max(min(box.width(), box.height()) / 2 - 4, 1)

    def pixels(self, up: Floats, area: QRectF) -> Floats:
        """Where those places are drawn, with NaN for the far side."""
        right, above = self._half_width(area) * self.zoom * (self._axes @ up)
        centre = self._box(area).center()
        return np.where(self._nearness(up) >= 0, [centre.x() + right, centre.y() - above], np.nan)

    # Drawing

    def draw(self, sketch: Sketch) -> None:
        network = self.network
        if network is None:
            return
        theme = sketch.theme
        box = self._box(sketch.area)
        radius = self._half_width(sketch.area) * self.zoom
        places = self.pixels(network.up, sketch.area)
        with sketch.confined_to(box):
            sketch.disc_within(box.center(), radius, blend(theme.paper, theme.blue, 0.12))
        for line in self._graticule(sketch.area):
            self._draw_on_globe(sketch, line, blend(theme.paper, theme.blue, 0.24), 1)
        for link in sorted(network.links)[:_MOST_LINKS]:
            self._draw_link(sketch, link, blend(theme.paper, theme.blue, 0.7), 1.2)
        if network is not self._whole:
            for link in sorted(network.newest_links)[:_MOST_LINKS]:
                self._draw_link(sketch, link, theme.sun, 2.5)
        in_view = [number for number, (x, y) in enumerate(places.T) if box.contains(QPointF(x, y)) and not np.isnan(x)]
        self._draw_shifts(sketch, {number: QPointF(*places[:, number]) for number in in_view})
        for number in in_view:
            self._draw_station(sketch, number, QPointF(*places[:, number]))
        for number in sorted(in_view, key=lambda each: each != self._chosen)[:_MOST_NAMES]:
            place = QPointF(*places[:, number])
            east_m, north_m = np.nan_to_num(network.shift_m[:, number])
            away_from_arrow = bearing(QPointF(east_m, -north_m), QPointF())
            sketch.label(network.rows["station"][number][:22], place, away_from_arrow, theme.ink, 9)

    def _graticule(self, area: QRectF) -> list[Floats]:
        """Meridians and parallels, over the part of the globe that can be in the picture."""
        corner = math.hypot(area.width(), area.height()) / 2
        reach_deg = math.degrees(math.asin(min(corner / (self._half_width(area) * self.zoom), 1)))
        south = max(self.latitude_deg - reach_deg, -90)
        north = min(self.latitude_deg + reach_deg, 90)
        wide_deg = min(reach_deg / math.cos(math.radians(max(-south, north))), 180)
        west = self.longitude_deg - wide_deg
        east = self.longitude_deg + wide_deg
        latitudes, _ = round_values(south, north, 10)
        longitudes, _ = round_values(west, east, 18 if wide_deg == 180 else 10)
        along = np.linspace(0, 1, 121)
        parallels = [unit_vector(west + along * (east - west), np.full_like(along, each)) for each in latitudes]
        meridians = [unit_vector(np.full_like(along, each), south + along * (north - south)) for each in longitudes]
        return parallels + meridians

    def _draw_on_globe(self, sketch: Sketch, line: Floats, colour: QColor, width: float) -> None:
        """A line of unit vectors, as far as it is on the near side and in the picture."""
        painter = sketch.use(colour, width)
        for piece in pieces_within(self.pixels(line, sketch.area), self._box(sketch.area)):
            painter.drawPolyline(as_polygon(piece))

    def _draw_link(self, sketch: Sketch, link: Link, colour: QColor, width: float) -> None:
        """Along the great circle."""
        assert self.network
        along = np.linspace(0, 1, 25)
        chord = np.outer(self.network.up[:, link.first], 1 - along) + np.outer(self.network.up[:, link.second], along)
        self._draw_on_globe(sketch, normalised(chord), colour, width)

    def _draw_shifts(self, sketch: Sketch, places: dict[int, QPointF]) -> None:
        """A shift may be a hundred times its sigma, so the arrows and the ellipses each have a scale of their own."""
        network = self.network
        assert network
        assert self._whole
        half_width = self._half_width(sketch.area)
        sigma_m = self._whole.typical_sigma_m()
        if not sigma_m > 0:
            return
        ellipse_scale = _ELLIPSE_SIZE * half_width / sigma_m  # pixels for a metre
        arrow_scale = min(_ARROW_SIZE * half_width / max(self._whole.greatest_shift_m(), 1e-9), ellipse_scale)
        theme = sketch.theme
        for station in filter(network.is_fitted, places):
            given = network.rows.select("given_longitude_deg", "given_latitude_deg").row(station)
            to_pixels = np.diag([1, -1]) @ self._axes @ _axes_at(*given)[:2].T
            arrow = arrow_scale * to_pixels @ network.shift_m[:, station]
            ellipse = ellipse_scale * to_pixels @ network.ellipse_m(station)
            if hypot(*arrow) > half_width:
                continue
            tip = places[station] + QPointF(*arrow)
            if hypot(*ellipse).max() < _WIDEST_ELLIPSE * half_width:
                outline = as_polygon(ellipse).translated(tip).intersected(self._box(sketch.area))
                sketch.use(theme.purple, 1.2, translucent(theme.purple, 50)).drawPolygon(outline)
            sketch.arrow(places[station], tip, theme.red, 1.6)
            sketch.avoid(np.array([[places[station].x(), tip.x()], [places[station].y(), tip.y()]]))
        left = draw_scale_bar(sketch, sketch.area.left(), "shift", arrow_scale, theme.red)
        draw_scale_bar(sketch, left + sketch.em, "sigma", ellipse_scale, theme.purple)

    def _draw_station(self, sketch: Sketch, station: int, place: QPointF) -> None:
        assert self.network
        theme = sketch.theme
        mark = QRectF(place.x() - 4.5, place.y() - 4.5, 9, 9)
        if self.network.rows["is_held"][station]:
            sketch.use(None, fill=theme.ink).drawRect(mark)
        elif self.network.is_fitted(station):
            sketch.dot(place, 4, theme.accent)
        else:
            sketch.dot(place, 3.5, theme.paper, theme.muted, 1.2)
        if station == self._chosen and not sketch.for_print:
            sketch.dot(place, 8.5, None, theme.accent if self.hasFocus() else theme.ink, 1.4)
        sketch.reserve(mark)

    # The pointer and the keys

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = event.position() if event.button() == Qt.MouseButton.LeftButton else None
        self._is_dragged = False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            return
        moved = event.position() - self._pressed
        self._is_dragged |= moved.manhattanLength() > _DRAG_PIXELS
        if self._is_dragged:
            self._pressed = event.position()
            degrees_a_pixel = math.degrees(1 / (self._half_width(QRectF(self.rect())) * self.zoom))
            width_of_parallel = max(math.cos(math.radians(self.latitude_deg)), 0.2)
            self._turn(-moved.x() * degrees_a_pixel / width_of_parallel, moved.y() * degrees_a_pixel)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.network and self._pressed is not None and not self._is_dragged:
            station = nearest(self.pixels(self.network.up, QRectF(self.rect())), event.position())
            if station is not None:
                self.station_chosen.emit(station)
        self._pressed = None

    def mouseDoubleClickEvent(self, _: QMouseEvent) -> None:
        self.go_home()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom_by(_ZOOM_STEP ** (event.angleDelta().y() / _WHEEL_NOTCH))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _KEY_TURNS:
            east, north = _KEY_TURNS[key]
            self._turn(east * _KEY_TURN_DEG / self.zoom, north * _KEY_TURN_DEG / self.zoom)
        elif key in _KEY_ZOOMS:
            self._zoom_by(_KEY_ZOOMS[key])
        elif key == Qt.Key.Key_Home:
            self.go_home()
        else:
            super().keyPressEvent(event)
