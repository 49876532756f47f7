"""The observer's whole sky for one orbit and Sun: the report's figure 5."""

import math
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QMouseEvent, QPainterPath

from phasegui.core.correction import size_arcsec
from phasegui.core.reflectance import MODELS, offset_radii
from phasegui.core.vectors import Floats, unit_vector
from phasegui.core.visibility import Sky, limits, sky
from phasegui.gui.drawing.canvas import Canvas
from phasegui.gui.drawing.pictures import as_image, disc_grid, draw_disc
from phasegui.gui.drawing.sketch import Sketch, bearing, polar, square
from phasegui.gui.kit.theme import translucent
from phasegui.gui.state.session import State
from phasegui.work.overview import thinned

_SHADOW = (88, 88, 92)
_EVENING_SUN_DEG = 270.0


@cache
def _colours() -> NDArray[np.uint8]:
    return np.asarray(pg.colormap.get("viridis").getLookupTable(nPts=256, alpha=True))


@lru_cache(maxsize=2)
def _grid(size: int) -> tuple[Floats, Floats]:
    """Each pixel's direction and elevation, with the Sun's azimuth to the right. Corners repeat the horizon."""
    y, x = disc_grid(size)
    elevation = 90 * (1 - np.hypot(x, y))
    return unit_vector(np.degrees(np.arctan2(y, x)), np.maximum(elevation, 0)), elevation


@dataclass(frozen=True)
class Field:
    values: Floats
    lit: NDArray[np.bool_]
    """Sunlit, and above the lowest elevation."""
    seen: Sky
    elevation: Floats


class SkyMap(Canvas):
    TITLE = "Sky map"
    EXPLANATION = "The sky overhead, with the zenith in the middle, north up and east left. Hover for values."
    PRINT_SIZE = (560, 460)

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._centre, self._radius = QPointF(), 1.0
        self.setMouseTracking(True)
        state.explored.connect(self.redraw)
        state.shelf.corrected.connect(self.redraw)

    @property
    def _sun_azimuth(self) -> float:
        azimuth = self.state.answer.row["sun_azimuth_deg"]
        return _EVENING_SUN_DEG if math.isnan(azimuth) else float(azimuth)

    def _sizes(self, seen: Sky) -> Floats | None:
        """The correction for the form's sphere, if it has one."""
        values = self.state.answer.row
        if values["model"] not in MODELS:
            return None
        offset = offset_radii(values["model"], np.radians(seen.phase_deg), np.array(values["specular_fraction"]))
        return size_arcsec(values["radius_m"] * offset, seen.range_km)

    def field(self, size: int) -> Field:
        options = self.state.exploration
        direction, elevation = _grid(size)
        seen = sky(self.state.depression_deg, max(self.state.k, 1 + 1e-9), direction)
        sizes = self._sizes(seen) if options.colour_by_correction else None
        values = seen.phase_deg if sizes is None or np.isnan(sizes).any() else sizes
        return Field(values, (seen.clearance >= 0) & (elevation >= options.lowest_elevation_deg), seen, elevation)

    def place(self, azimuth_deg: float, elevation_deg: float) -> QPointF:
        return polar(self._centre, self._radius * (90 - elevation_deg) / 90, 90 + azimuth_deg)

    def draw(self, sketch: Sketch) -> None:
        theme, em, painter, state = sketch.theme, sketch.em, sketch.painter, self.state
        box = sketch.area.adjusted(1.2 * em, 1.2 * em, -6 * em, -2.1 * em)
        self._centre, self._radius = box.center(), max(min(box.width(), box.height()) / 2, 10)
        on_screen = painter.device() is self
        size = min(round(self._radius / 10) * 20, 160) if on_screen else 900
        field = self.field(size)
        low, high = self._scale(field)
        shades = np.clip((field.values - low) * (255 / max(high - low, 1e-12)), 0, 255).astype(int)
        # The shadow's edge is blended over one pixel, or it would show as steps.
        slope = np.hypot(*np.gradient(field.seen.clearance)) + 1e-12
        shadow = np.zeros((size, size, 4), dtype=np.uint8)
        shadow[..., :3], shadow[..., 3] = _SHADOW, 255 * np.clip(0.5 - field.seen.clearance / slope, 0, 1)
        for layer in (_colours().take(shades, axis=0), shadow):
            draw_disc(painter, self._centre, self._radius, 90 + self._sun_azimuth, layer)
        if lowest := state.exploration.lowest_elevation_deg:
            ring = QPainterPath()
            for radius in (self._radius, self._radius * (90 - lowest) / 90):
                ring.addEllipse(square(self._centre, radius))
            painter.fillPath(ring, translucent(theme.paper, 200))

        sketch.dot(self._centre, self._radius, None, theme.muted, 2)
        self._draw_bar(sketch, low, high, field)
        sketch.caption(f"k {state.k:.3f}, Sun {state.depression_deg:.1f}° down{self._draw_trail(sketch)}", -1)
        key = sketch.area.topLeft() + QPointF(10, em / 2 + 2)
        for place in (self.place(self._sun_azimuth, 0), key):
            sketch.dot(place, 4.5, theme.sun, QColor("black"))
        sketch.caption("Sun", 0, theme.ink, key.x() + 7)
        for azimuth, text in zip((0, 90, 180, 270), "NESW", strict=True):
            sketch.label(text, self.place(azimuth, 0), 90 + azimuth, gap=5 if azimuth % 180 else 2, turns=(0, 65, -65))
        light = QColor(255, 255, 255, 220)
        if (field.seen.clearance < 0).any():
            rows, columns = np.nonzero((field.seen.clearance < 0) & (field.elevation > 0))
            if len(rows) * (2 * self._radius / size) ** 2 > (3.5 * em) ** 2:
                middle = polar(self._centre, (columns.mean() * 2 / size - 1) * self._radius, 90 + self._sun_azimuth)
                sketch.label("shadow", middle, 0, light, -sketch.metrics.horizontalAdvance("shadow") / 2, (0,))
        for elevation in (30, 60):
            sketch.dot(self._centre, self._radius * (90 - elevation) / 90, None, QColor(255, 255, 255, 90))
            if self._radius > 5 * em:
                sketch.label(f"{elevation}°", self.place(self._sun_azimuth + 90, elevation), 0, light, -em / 2, (0,))

    def _scale(self, field: Field) -> tuple[float, float]:
        """The ends of the colour bar. Those of the whole sky's phase angle are known exactly."""
        if not field.lit.any():
            return 0.0, 1.0
        if field.values is field.seen.phase_deg and not self.state.exploration.lowest_elevation_deg:
            found = limits(self.state.depression_deg, self.state.k)
            if not math.isnan(found.min_phase_deg):
                return found.min_phase_deg, found.max_phase_deg
        return field.values[field.lit].min(), field.values[field.lit].max()

    def _draw_bar(self, sketch: Sketch, low: float, high: float, field: Field) -> None:
        em, by_phase = sketch.em, field.values is field.seen.phase_deg
        left = min(self._centre.x() + self._radius + 2 * em, sketch.area.right() - 4.2 * em)
        bar = QRectF(left, self._centre.y() - self._radius + 0.6 * em, 0.7 * em, 2 * self._radius - 1.2 * em)
        if not field.lit.any():
            sketch.caption("Nothing lit is in view", 0, sketch.theme.ink, sketch.area.left() + 4 * em)
            return
        sketch.painter.drawImage(bar, as_image(_colours()[::-1, None].repeat(8, axis=1)))
        sketch.reserve(bar)
        sketch.label("phase γ" if by_phase else "correction", bar.topLeft() + QPointF(1.5 * em, -0.45 * em), 90, gap=2)
        for share in (0, 1, 0.5):
            value = low + share * (high - low)
            text = f"{value:.1f}°" if by_phase else f"{value:.3g}″"
            sketch.label(text, QPointF(bar.right(), bar.bottom() - share * bar.height()), 0, gap=3, turns=(0,))

    def _draw_trail(self, sketch: Sketch) -> str:
        """Each row keeps its own bearing from the Sun. Gives a note on what was drawn."""
        names = ("azimuth_deg", "sun_azimuth_deg", "elevation_deg")
        shown, note = self.state.shelf.shown, ""
        if shown and len(shown.by_pass):
            rows = shown.rows.select(names)[thinned(shown.by_pass, 300)].to_numpy()
            rows = rows[(rows[:, 2] >= 0) & ~np.isnan(rows[:, 1])]
            note = ", trail thinned" if len(rows) and len(shown.by_pass) > 300 else ""
            places = [self.place(azimuth - sun + self._sun_azimuth, elevation) for azimuth, sun, elevation in rows]
            sketch.dots(places, 2.3, QColor("black"))
            sketch.dots(places, 1.6, QColor("white"))
        azimuth, _, elevation = (self.state.answer.row[name] for name in names)
        if elevation >= 0 and not self.state.answer.faults:
            sketch.dot(self.place(azimuth, elevation), 5, sketch.theme.curves[3], QColor("white"), 1.5)
            sketch.reserve(square(self.place(azimuth, elevation), 5))
        return note

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        offset = event.position() - self._centre
        azimuth = (bearing(self._centre, event.position()) - 90) % 360
        elevation = 90 * (1 - math.hypot(offset.x(), offset.y()) / self._radius)
        text = ""
        if elevation >= 0 and self.state.k > 1:
            direction = unit_vector(np.array(azimuth - self._sun_azimuth), np.array(elevation))
            seen = sky(self.state.depression_deg, self.state.k, direction)
            size = self._sizes(seen)
            what = "in shadow" if seen.clearance < 0 else "lit" if size is None else f"correction {size:.3g}″"
            text = f"Azimuth {azimuth:.0f}°, elevation {elevation:.1f}°: "
            text += f"γ {seen.phase_deg:.1f}°, range {seen.range_km:,.0f} km, {what}"
        self.hovered.emit(text)
