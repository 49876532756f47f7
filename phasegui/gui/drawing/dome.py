"""The sky overhead as a disc, with the zenith in the middle, north up and east left, and a colour bar beside it."""

from functools import cache

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from phasegui.core.vectors import Floats
from phasegui.gui.drawing.axes import round_ticks
from phasegui.gui.drawing.pictures import as_image
from phasegui.gui.drawing.sketch import Sketch, bearing


@cache
def _colours() -> NDArray[np.uint8]:
    return np.asarray(pg.colormap.get("viridis").getLookupTable(nPts=256, alpha=True))


def shades(values: Floats, low: float, high: float) -> NDArray[np.uint8]:
    """Each value's colour on a bar from `low` to `high`, as red, green, blue and opacity."""
    steps = (values - low) * (255 / max(high - low, 1e-12))
    return _colours().take(np.clip(steps, 0, 255).astype(int), axis=0)


class Dome:
    """The map's place in a figure. The distance from its centre is in proportion to the angle from the zenith."""

    def __init__(self, area: QRectF, em: float, lines_below: float = 0) -> None:
        """It leaves room for the colour bar, and for so many lines of text below."""
        box = area.adjusted(1.3 * em, 1.4 * em, -5.4 * em, -(1.4 + lines_below) * em)
        self.centre = box.center()
        self.radius = max(min(box.width(), box.height()) / 2, 10)

    def pixels(self, azimuth_deg: ArrayLike, elevation_deg: ArrayLike) -> Floats:
        distance = self.radius * (90 - np.asarray(elevation_deg)) / 90
        azimuth = np.radians(azimuth_deg)
        return np.array([self.centre.x() - distance * np.sin(azimuth), self.centre.y() - distance * np.cos(azimuth)])

    def place(self, azimuth_deg: float, elevation_deg: float) -> QPointF:
        return QPointF(*self.pixels(azimuth_deg, elevation_deg).tolist())

    def direction_at(self, point: QPointF) -> tuple[float, float]:
        """The azimuth and the elevation, in degrees."""
        azimuth_deg = (bearing(self.centre, point) - 90) % 360
        elevation_deg = 90 * (1 - QLineF(self.centre, point).length() / self.radius)
        return azimuth_deg, elevation_deg

    def draw_rim(self, sketch: Sketch) -> None:
        sketch.dot(self.centre, self.radius, None, sketch.theme.muted, 1.2)
        for azimuth, text in zip((0, 90, 180, 270), "NESW", strict=True):
            sketch.put(text, self.place(azimuth, 0), 90 + azimuth, sketch.theme.ink, 3)

    def draw_sun(self, sketch: Sketch, azimuth_deg: float) -> None:
        """On the horizon, above the place where it is."""
        place = self.place(azimuth_deg, 0)
        sketch.dot(place, 5, sketch.theme.sun, QColor(0, 0, 0, 120))
        turns = (0, 30, -30, 60, -60, 75, -75)
        sketch.label("Sun", place, 90 + azimuth_deg, sketch.theme.muted, gap=8, turns=turns, farther=(0, 6, 12))

    def draw_bar(self, sketch: Sketch, title: str, low: float, high: float, unit: str) -> None:
        """The key to `shades`."""
        em = sketch.em
        height = min(2 * self.radius - em, 16 * em)
        bar = QRectF(self.centre.x() + self.radius + 2.2 * em, self.centre.y() - height / 2 + em / 2, 0.6 * em, height)
        sketch.painter.drawImage(bar, as_image(_colours()[::-1, None].repeat(8, axis=1)))
        sketch.reserve(bar)
        if unit != "°":  # long numbers leave it no room beside them
            title = f"{title} ({unit})"
            unit = ""
        sketch.label(title, bar.topRight() - QPointF(0, em / 2), 90, sketch.theme.muted, gap=2, turns=(0, 15, 30))
        for value, text in round_ticks(low, high, min(height / (1.6 * em), 7), unit):
            y = bar.bottom() - height * (value - low) / max(high - low, 1e-12)
            sketch.put(text, QPointF(bar.right(), y), 0, gap=3)
