"""The observer's whole sky for one orbit and Sun: the report's figure 5."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QTimer
from PySide6.QtGui import QColor, QImage, QMouseEvent

from phasegui.core.vectors import Floats, Mask, unit_vector
from phasegui.core.visibility import SkyGrid, limits, sky
from phasegui.gui.drawing.axes import Span, round_values
from phasegui.gui.drawing.contours import contour
from phasegui.gui.drawing.dome import Dome, shades
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.pictures import disc_grid, disc_image, draw_disc
from phasegui.gui.drawing.sketch import Sketch, square
from phasegui.gui.state.session import Session
from phasegui.work.overview import thinned

_SHADOW_RGBA = np.array([70, 72, 80, 255])
_OWN = QColor("#e0559f")
"""For the user's observation or pass. The colour bar has nothing like it."""
_ON_DARK = QColor(255, 255, 255, 225)
_ON_LIGHT = QColor(20, 24, 30, 215)
# The side of the picture, in pixels
_GRID = 200
_DRAFT_GRID = 100
_PRINT_GRID = 900
_REST_MS = 150
_MOST_ROWS_DRAWN = 300
# A plate's row belongs in this sky if its Sun and its height are this near to the map's.
_NEAR_SUN_DEG = 4
_NEAR_HEIGHT_FRACTION = 0.1


@lru_cache(maxsize=2)
def _grid(size: int) -> tuple[Floats, Floats]:
    """Each pixel's direction and elevation, with the Sun's azimuth to the right. Corners repeat the horizon."""
    y, x = disc_grid(size)
    elevation_deg = 90 * (1 - np.hypot(x, y))
    return unit_vector(np.degrees(np.arctan2(y, x)), np.maximum(elevation_deg, 0)), elevation_deg


@dataclass(frozen=True)
class SkyValues:
    """What the map is coloured by, at each pixel of its grid."""

    values: Floats
    is_phase: bool
    """The values are phase angles in degrees, and not corrections in arcseconds."""
    lit: Mask
    """Sunlit, and above the lowest elevation."""
    seen: SkyGrid
    elevation_deg: Floats

    @property
    def unit(self) -> str:
        return "°" if self.is_phase else "″"


class SkyMap(Figure):
    """Every direction coloured by its phase angle or its correction, with the Earth's shadow in grey."""

    TITLE = "Sky map"
    EXPLANATION = (
        "The sky overhead, with the zenith in the middle, north up and east left. Hover for values. "
        "A plate's rows are turned about the zenith, so that the Sun of each lies where this map has it."
    )
    ASPECT = 0.9

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.dome: Dome | None = None
        self.shows_observation = False
        self.setMouseTracking(True)
        self._moving = QTimer(self, singleShot=True, interval=_REST_MS)
        self._moving.timeout.connect(self._rest)
        self._is_draft = False
        session.explored.connect(self._follow)
        session.open_plates.corrected.connect(self.redraw)

    def _follow(self) -> None:
        """While a slider is dragged, the map is coarser and has no contours, so that it keeps up."""
        self._is_draft = self._moving.isActive()
        self._moving.start()
        self.redraw()

    def _rest(self) -> None:
        if self._is_draft:
            self._is_draft = False
            self.redraw()

    # The values

    @property
    def _sun_azimuth_deg(self) -> float:
        return (self._session.spot or self._session.form.known).sun_azimuth_deg

    def _corrections_arcsec(self, seen: SkyGrid) -> Floats | None:
        named = self._session.sphere
        return named.sphere.correction_arcsec(np.radians(seen.phase_deg), seen.range_km) if named else None

    def field(self, size: int) -> SkyValues:
        """On a grid of so many pixels each way."""
        session = self._session
        direction, elevation_deg = _grid(size)
        seen = sky(session.depression_deg, max(session.k, 1 + 1e-9), direction)
        corrections = self._corrections_arcsec(seen) if session.exploration.colour_by_correction else None
        lit = (seen.clearance >= 0) & (elevation_deg >= session.exploration.lowest_elevation_deg)
        values = seen.phase_deg if corrections is None else corrections
        return SkyValues(values, corrections is None, lit, seen, elevation_deg)

    def _span(self, field: SkyValues) -> Span:
        """The ends of the colour bar. Those of the whole sky's phase angle are known exactly."""
        found = limits(self._session.depression_deg, self._session.k)
        if field.is_phase and not self._session.exploration.lowest_elevation_deg and found.min_phase_deg >= 0:
            return found.min_phase_deg, found.max_phase_deg
        lit_values = field.values[field.lit]
        return (lit_values.min(), lit_values.max()) if lit_values.size else (0.0, 1.0)

    def _picture(self, field: SkyValues, span: Span) -> QImage:
        """The edges of the shadow and of the sky that is left out are blended over one pixel, to hide its steps."""
        colours = shades(field.values, *span)
        clearance = field.seen.clearance
        clearance_a_pixel = np.hypot(*np.gradient(clearance)) + 1e-12
        darkness = np.clip(0.5 - clearance / clearance_a_pixel, 0, 1)
        shaded = darkness > 0
        colours[shaded] = colours[shaded] + (_SHADOW_RGBA - colours[shaded]) * darkness[shaded, None]
        if lowest_deg := self._session.exploration.lowest_elevation_deg:
            pixels_too_low = (lowest_deg - field.elevation_deg) * len(colours) / 180
            colours[..., 3] = 255 - 205 * np.clip(0.5 + pixels_too_low, 0, 1)
        return disc_image(colours)

    # Drawing

    def draw(self, sketch: Sketch) -> None:
        session = self._session
        is_draft = self._is_draft and not sketch.for_print
        dome = Dome(sketch.area, sketch.em, lines_below=1)
        if sketch.for_print:
            field = self.field(_PRINT_GRID)
        else:
            field = self.field(_DRAFT_GRID if is_draft else _GRID)
            self.dome = dome
        span = self._span(field)
        draw_disc(sketch.painter, dome.centre, dome.radius, 90 + self._sun_azimuth_deg, self._picture(field, span))
        dome.draw_rim(sketch)
        if field.lit.any():
            dome.draw_bar(sketch, "phase γ" if field.is_phase else "correction", *span, field.unit)
        dome.draw_sun(sketch, self._sun_azimuth_deg)
        if not field.is_phase and session.sphere:
            sketch.caption(session.sphere.title)
        self._draw_plate(sketch, dome)
        self._draw_pass_or_observation(sketch, dome)
        if not is_draft:
            coarse = self.field(_GRID) if sketch.for_print else field
            self._name_shadow(sketch, dome, coarse)
            self._draw_contours(sketch, dome, coarse, span)
        remark = "" if field.lit.any() else ": nothing lit is in view"
        sketch.caption(f"k {session.k:.3f}, Sun {session.depression_deg:.1f}° down{remark}", -1)

    def _pixels_of(self, dome: Dome, grid_places: Floats) -> Floats:
        """From x and y in the steps of the grid, which is turned on the screen to put the Sun at its azimuth."""
        x, y = ((grid_places + 0.5) * 2 / _GRID - 1) * dome.radius
        turn = -math.radians(90 + self._sun_azimuth_deg)
        across = x * math.cos(turn) - y * math.sin(turn)
        down = x * math.sin(turn) + y * math.cos(turn)
        return np.array([dome.centre.x() + across, dome.centre.y() + down])

    def _name_shadow(self, sketch: Sketch, dome: Dome, field: SkyValues) -> None:
        """In its middle, if it is large enough."""
        rows, columns = np.nonzero((field.seen.clearance < 0) & (field.elevation_deg > 0))
        area = len(rows) * (2 * dome.radius / _GRID) ** 2
        if area > (3.4 * sketch.em) ** 2:
            x, y = self._pixels_of(dome, np.array([columns.mean(), rows.mean()]))
            sketch.label_just_there("shadow", QPointF(x, y + sketch.em / 2), 90, QColor("white"), gap=0)

    def _draw_contours(self, sketch: Sketch, dome: Dome, field: SkyValues, span: Span) -> None:
        if not field.lit.any():
            return
        low, high = span
        levels, decimals = round_values(low, high, min(dome.radius / sketch.em / 1.1, 9))
        values = np.where(field.lit, field.values, np.nan)
        for level in levels:
            colour = _ON_DARK if level - low < 0.62 * (high - low) else _ON_LIGHT
            self._draw_contour(sketch, dome, contour(values, level), f"{level:.{decimals}f}{field.unit}", colour)

    def _draw_contour(self, sketch: Sketch, dome: Dome, segments: Floats, text: str, colour: QColor) -> None:
        """A long one is named where it crosses the Sun's vertical, and is broken there."""
        ends = self._pixels_of(dome, segments)
        start_x, start_y = ends[:, :, 0]
        if len(start_x) > 12:
            crossing = np.abs(segments[1, :, 0] - _GRID / 2).argmin()
            place = QPointF(start_x[crossing], start_y[crossing])
            box = sketch.box(text, place + QPointF(0, sketch.em / 2), 90, gap=0)
            if sketch.is_free(box) and QLineF(dome.centre, place).length() < dome.radius - sketch.em:
                sketch.write(text, box, colour)
                is_aside = np.abs(start_x - place.x()) > box.width() / 2 + 1
                is_above_or_below = np.abs(start_y - place.y()) > box.height() / 2
                ends = ends[:, is_aside | is_above_or_below]
        if ends.size:
            sketch.use(colour, 0.8).drawPath(pg.arrayToQPath(*ends.reshape(2, -1), connect="pairs"))

    def _draw_plate(self, sketch: Sketch, dome: Dome) -> None:
        """Only the rows that were seen in nearly this sky, each at its own bearing from the Sun."""
        session = self._session
        shown = session.open_plates.shown
        if not (shown and len(shown.by_pass)):
            return
        rows = shown.rows.select("azimuth_deg", "elevation_deg", "sun_azimuth_deg", "sun_elevation_deg", "k")
        drawn = rows[thinned(shown.by_pass, _MOST_ROWS_DRAWN)]
        azimuth, elevation, sun_azimuth, sun_elevation, k = drawn.to_numpy().T
        has_this_sun = np.abs(sun_elevation + session.depression_deg) < _NEAR_SUN_DEG
        has_this_orbit = np.abs(k - session.k) < _NEAR_HEIGHT_FRACTION * (session.k - 1)
        belongs = (elevation >= 0) & has_this_sun & has_this_orbit
        points = dome.pixels(azimuth - sun_azimuth + self._sun_azimuth_deg, elevation)[:, belongs]
        if points.size:
            sketch.dots(points, 2.3, QColor("black"))
            sketch.dots(points, 1.5, QColor("white"))
            sketch.caption("○ the open plate", -3 if session.pass_on_show or session.follows_observation else -2)

    def _draw_pass_or_observation(self, sketch: Sketch, dome: Dome) -> None:
        session = self._session
        if session.pass_on_show:
            sketch.path(dome.pixels(*session.pass_on_show.track_deg), _OWN, 3)
            sketch.caption("— this pass", -2, _OWN)
        answer = session.form.answer
        is_at_night = not answer.faults and answer.row["elevation_deg"] >= 0 >= answer.row["sun_elevation_deg"]
        self.shows_observation = session.follows_observation and is_at_night
        if self.shows_observation:
            place = dome.place(answer.row["azimuth_deg"], answer.row["elevation_deg"])
            sketch.dot(place, 5, _OWN, QColor("white"), 1.5)
            sketch.reserve(square(place, 6))
            sketch.caption("● the observation", -2, _OWN)

    # The pointer

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.hovered.emit(self._reading(*self.dome.direction_at(event.position())) if self.dome else "")

    def _reading(self, azimuth_deg: float, elevation_deg: float) -> str:
        session = self._session
        if elevation_deg < 0 or session.k <= 1:
            return ""
        direction = unit_vector(np.array(azimuth_deg - self._sun_azimuth_deg), np.array(elevation_deg))
        seen = sky(session.depression_deg, session.k, direction)
        correction = self._corrections_arcsec(seen)
        if_lit = "lit" if correction is None else f"correction {correction:.3g}″"
        state = "in shadow" if seen.clearance < 0 else if_lit
        return (
            f"Azimuth {azimuth_deg:.0f}°, elevation {elevation_deg:.1f}°: γ {seen.phase_deg:.1f}°, "
            f"range {seen.range_km:,.0f} km, {state}"
        )
