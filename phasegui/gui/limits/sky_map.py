"""The observer's whole sky for one orbit and Sun: the report's figure 5."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QTimer
from PySide6.QtGui import QColor, QMouseEvent

from phasegui.core.vectors import Floats, Mask, unit_vector
from phasegui.core.visibility import SkyGrid, limits, sky
from phasegui.gui.drawing.axes import round_values
from phasegui.gui.drawing.contours import contour
from phasegui.gui.drawing.dome import Dome, shades
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.pictures import disc_grid, disc_image, draw_disc
from phasegui.gui.drawing.sketch import Sketch, square
from phasegui.gui.state.session import Session
from phasegui.work.overview import thinned

_SHADOW = np.array([70, 72, 80, 255])
_OWN = QColor("#e0559f")
_GRID, _DRAFT_GRID = 200, 100
_REST_MS = 150


@lru_cache(maxsize=2)
def _grid(size: int) -> tuple[Floats, Floats]:
    """Each pixel's direction and elevation, with the Sun's azimuth to the right. Corners repeat the horizon."""
    y, x = disc_grid(size)
    elevation = 90 * (1 - np.hypot(x, y))
    return unit_vector(np.degrees(np.arctan2(y, x)), np.maximum(elevation, 0)), elevation


@dataclass(frozen=True)
class Field:
    values: Floats
    lit: Mask
    """Sunlit, and above the lowest elevation."""
    seen: SkyGrid
    elevation: Floats

    @property
    def unit(self) -> str:
        return "°" if self.values is self.seen.phase_deg else "″"


class SkyMap(Figure):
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

    @property
    def _sun_azimuth(self) -> float:
        return (self._session.spot or self._session.form.known).sun_azimuth_deg

    def _sizes(self, seen: SkyGrid) -> Floats | None:
        sphere = self._session.sphere
        return sphere[1].correction_arcsec(np.radians(seen.phase_deg), seen.range_km) if sphere else None

    def field(self, size: int) -> Field:
        session, (direction, elevation) = self._session, _grid(size)
        seen = sky(session.depression_deg, max(session.k, 1 + 1e-9), direction)
        sizes = self._sizes(seen) if session.exploration.colour_by_correction else None
        lit = (seen.clearance >= 0) & (elevation >= session.exploration.lowest_elevation_deg)
        return Field(seen.phase_deg if sizes is None else sizes, lit, seen, elevation)

    def _span(self, field: Field) -> tuple[float, float]:
        """The ends of the colour bar. Those of the whole sky's phase angle are known exactly."""
        found = limits(self._session.depression_deg, self._session.k)
        if field.unit == "°" and not self._session.exploration.lowest_elevation_deg and found.min_phase_deg >= 0:
            return found.min_phase_deg, found.max_phase_deg
        return (field.values[field.lit].min(), field.values[field.lit].max()) if field.lit.any() else (0.0, 1.0)

    def draw(self, sketch: Sketch) -> None:
        session, theme, em = self._session, sketch.theme, sketch.em
        dome, field = (
            Dome(sketch.area, em, 1),
            self.field(900 if sketch.for_print else _DRAFT_GRID if self._is_draft else _GRID),
        )
        if not sketch.for_print:
            self.dome = dome
        low, high = self._span(field)
        # The shadow's edge is blended over one pixel, or it would show as steps.
        dark = np.clip(0.5 - field.seen.clearance / (np.hypot(*np.gradient(field.seen.clearance)) + 1e-12), 0, 1)
        colours, shaded = shades(field.values, low, high), dark > 0
        colours[shaded] = colours[shaded] + (_SHADOW - colours[shaded]) * dark[shaded, None]
        lowest = session.exploration.lowest_elevation_deg
        colours[..., 3] = 255 - 205 * np.clip(0.5 + (lowest - field.elevation) * len(colours) / 180, 0, 1) * (
            lowest > 0
        )
        draw_disc(sketch.painter, dome.centre, dome.radius, 90 + self._sun_azimuth, disc_image(colours))
        dome.draw_rim(sketch)
        if field.lit.any():
            dome.draw_bar(sketch, "phase γ" if field.unit == "°" else "correction", low, high, field.unit)
        dome.draw_sun(sketch, self._sun_azimuth)
        if field.unit != "°" and session.sphere:
            sketch.caption(session.sphere[0])
        self._draw_observed(sketch, dome)
        if sketch.for_print or not self._is_draft:
            coarse = self.field(_GRID) if sketch.for_print else field
            self._name_shadow(sketch, dome, coarse)
            self._draw_contours(sketch, dome, coarse, low, high)
        nothing = ": nothing lit is in view" * (not field.lit.any())
        sketch.caption(f"k {session.k:.3f}, Sun {session.depression_deg:.1f}° down{nothing}", -1, theme.muted)

    def _on_screen(self, dome: Dome, steps: Floats) -> Floats:
        """From the grid's x and y."""
        x, y = ((steps + 0.5) * 2 / _GRID - 1) * dome.radius
        cos, sin = math.cos(turn := -math.radians(90 + self._sun_azimuth)), math.sin(turn)
        return np.array([dome.centre.x() + x * cos - y * sin, dome.centre.y() + x * sin + y * cos])

    def _name_shadow(self, sketch: Sketch, dome: Dome, field: Field) -> None:
        rows, columns = np.nonzero((field.seen.clearance < 0) & (field.elevation > 0))
        if len(rows) * (2 * dome.radius / _GRID) ** 2 > (3.4 * sketch.em) ** 2:
            middle = QPointF(*self._on_screen(dome, np.array([columns.mean(), rows.mean()])).tolist())
            sketch.label("shadow", middle + QPointF(0, sketch.em / 2), 90, QColor("white"), 0, (0,), (0,))

    def _draw_contours(self, sketch: Sketch, dome: Dome, field: Field, low: float, high: float) -> None:
        """Each is broken where its label stands."""
        levels, decimals = round_values(low, high, min(dome.radius / sketch.em / 1.1, 9))
        values = np.where(field.lit, field.values, np.nan)
        for level in levels if field.lit.any() else ():
            grid = contour(values, level)
            ends, text = self._on_screen(dome, grid), f"{level:.{decimals}f}{field.unit}"
            colour = QColor(255, 255, 255, 225) if level - low < 0.62 * (high - low) else QColor(20, 24, 30, 215)
            if grid.shape[1] > 12:
                x, y = ends[:, np.abs(grid[1, :, 0] - _GRID / 2).argmin(), 0]
                box = sketch.box(text, QPointF(x, y + sketch.em / 2), 90, 0)
                if (
                    sketch.is_free(box)
                    and math.hypot(x - dome.centre.x(), y - dome.centre.y()) < dome.radius - sketch.em
                ):
                    sketch.write(text, box, colour)
                    ends = ends[
                        :,
                        (np.abs(ends[0, :, 0] - x) > box.width() / 2 + 1)
                        | (np.abs(ends[1, :, 0] - y) > box.height() / 2),
                    ]
            if ends.size:
                sketch.use(colour, 0.8).drawPath(pg.arrayToQPath(*ends.reshape(2, -1), connect="pairs"))

    def _draw_observed(self, sketch: Sketch, dome: Dome) -> None:
        """Only what was seen in this sky: the plate's rows of nearly this orbit and Sun, and the observation."""
        session, shown = self._session, self._session.open_plates.shown
        if shown and len(shown.by_pass):
            names = ("azimuth_deg", "elevation_deg", "sun_azimuth_deg", "sun_elevation_deg", "k")
            azimuth, elevation, sun_azimuth, sun_elevation, k = (
                shown.rows.select(names)[thinned(shown.by_pass, 300)].to_numpy().T
            )
            fits = (
                (elevation >= 0)
                & (np.abs(sun_elevation + session.depression_deg) < 4)
                & (np.abs(k - session.k) < 0.1 * (session.k - 1))
            )
            points = dome.pixels(azimuth - sun_azimuth + self._sun_azimuth, elevation)[:, fits]
            sketch.dots(points, 2.3, QColor("black"))
            sketch.dots(points, 1.5, QColor("white"))
            if points.size:
                sketch.caption(
                    "○ the open plate",
                    -3 if session.pass_on_show or session.follows_observation else -2,
                )
        if session.pass_on_show:
            sketch.path(dome.pixels(*session.pass_on_show.track_deg), _OWN, 3)
            sketch.caption("— this pass", -2, _OWN)
        answer = session.form.answer
        self.shows_observation = (
            session.follows_observation
            and not answer.faults
            and answer.row["elevation_deg"] >= 0 >= answer.row["sun_elevation_deg"]
        )
        if self.shows_observation:
            sketch.dot(
                place := dome.place(answer.row["azimuth_deg"], answer.row["elevation_deg"]),
                5,
                _OWN,
                QColor("white"),
                1.5,
            )
            sketch.reserve(square(place, 6))
            sketch.caption("● the observation", -2, _OWN)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        azimuth, elevation = self.dome.direction_at(event.position()) if self.dome else (0, -1)
        text = ""
        if elevation >= 0 and self._session.k > 1:
            seen = sky(
                self._session.depression_deg,
                self._session.k,
                unit_vector(np.array(azimuth - self._sun_azimuth), np.array(elevation)),
            )
            size = self._sizes(seen)
            what = "in shadow" if seen.clearance < 0 else "lit" if size is None else f"correction {size:.3g}″"
            text = (
                f"Azimuth {azimuth:.0f}°, elevation {elevation:.1f}°: γ {seen.phase_deg:.1f}°, "
                f"range {seen.range_km:,.0f} km, {what}"
            )
        self.hovered.emit(text)
