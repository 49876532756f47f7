"""The sky overhead as a disc, with the zenith in the middle, north up and east left, and a colour bar beside it."""

from functools import cache
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from phasegui.core.vectors import Floats
from phasegui.gui.drawing.axes import round_ticks
from phasegui.gui.drawing.pictures import as_image
from phasegui.gui.drawing.sketch import Sketch, bearing


@cache
def _colours() -> NDArray[np.uint8]:
    return np.asarray(pg.colormap.get("viridis").getLookupTable(nPts=256, alpha=True))


def shades(values: Floats, low: float, high: float) -> NDArray[np.uint8]:
    return _colours().take(np.clip((values - low) * (255 / max(high - low, 1e-12)), 0, 255).astype(int), axis=0)


class Dome:
    def __init__(self, area: QRectF, em: float, lines_below: float = 0) -> None:
        box = area.adjusted(1.3 * em, 1.4 * em, -5.4 * em, -(1.4 + lines_below) * em)
        self.centre, self.radius = box.center(), max(min(box.width(), box.height()) / 2, 10)

    def pixels(self, azimuth_deg: Any, elevation_deg: Any) -> Floats:
        reach, azimuth = self.radius * (90 - np.asarray(elevation_deg)) / 90, np.radians(azimuth_deg)
        return np.array([self.centre.x() - reach * np.sin(azimuth), self.centre.y() - reach * np.cos(azimuth)])

    def place(self, azimuth_deg: float, elevation_deg: float) -> QPointF:
        return QPointF(*self.pixels(azimuth_deg, elevation_deg).tolist())

    def direction_at(self, point: QPointF) -> tuple[float, float]:
        offset = point - self.centre
        return (bearing(self.centre, point) - 90) % 360, 90 * (
            1 - float(np.hypot(offset.x(), offset.y())) / self.radius
        )

    def draw_rim(self, sketch: Sketch) -> None:
        sketch.dot(self.centre, self.radius, None, sketch.theme.muted, 1.2)
        for azimuth, text in zip((0, 90, 180, 270), "NESW", strict=True):
            sketch.put(text, self.place(azimuth, 0), 90 + azimuth, sketch.theme.ink, 3)

    def draw_sun(self, sketch: Sketch, azimuth_deg: float) -> None:
        """On the horizon, above the place where it is."""
        sketch.dot(place := self.place(azimuth_deg, 0), 5, sketch.theme.sun, QColor(0, 0, 0, 120))
        sketch.label("Sun", place, 90 + azimuth_deg, sketch.theme.muted, 8, (0, 30, -30, 60, -60, 75, -75), (0, 6, 12))

    def draw_bar(self, sketch: Sketch, title: str, low: float, high: float, unit: str) -> None:
        em = sketch.em
        height = min(2 * self.radius - em, 16 * em)
        bar = QRectF(self.centre.x() + self.radius + 2.2 * em, self.centre.y() - height / 2 + em / 2, 0.6 * em, height)
        sketch.painter.drawImage(bar, as_image(_colours()[::-1, None].repeat(8, axis=1)))
        sketch.reserve(bar)
        title, unit = (title, unit) if unit == "°" else (f"{title} ({unit})", "")  # long numbers leave it no room
        sketch.label(title, bar.topLeft() + QPointF(0.6 * em, -0.5 * em), 90, sketch.theme.muted, 2, (0, 15, 30))
        for value, text in round_ticks(low, high, min(height / (1.6 * em), 7), unit):
            sketch.put(
                text, QPointF(bar.right(), bar.bottom() - height * (value - low) / max(high - low, 1e-12)), 0, gap=3
            )
