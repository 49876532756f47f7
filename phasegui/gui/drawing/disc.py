"""The sphere as the camera sees it, with the correction as an arrow."""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QImage

from phasegui.core.reflectance import MODELS, disc_brightness
from phasegui.gui.drawing.bodies import DAY, NIGHT
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.pictures import disc_grid, disc_image, draw_disc
from phasegui.gui.drawing.sketch import Sketch, polar
from phasegui.gui.kit.theme import translucent

_ARROW = QColor("#f07818")
_CENTRE = QColor("#45b0f0")
_GAMMA = 0.7
"""Brightness is drawn to this power, so that the dim side of the sphere shows."""
_PRINT_PIXELS = 700
_MOST_SCREEN_PIXELS = 200


class RowFigure(Figure):
    """A picture of one corrected row."""

    ASPECT = 0.85
    DRAWN_FROM: ClassVar[tuple[str, ...]]
    """The row's numbers that decide how it looks."""

    def __init__(self) -> None:
        super().__init__()
        self.row: Mapping[str, Any] | None = None
        self._look = ""

    def show_row(self, row: Mapping[str, Any] | None) -> None:
        """A change too small to see costs no painting."""
        look = str(row and [row["model"], *(f"{row[name]:.2f}" for name in self.DRAWN_FROM)])
        if look != self._look:
            self.update()
        self.row = row
        self._look = look

    def draw(self, sketch: Sketch) -> None:
        if self.row is None or self.row["model"] not in MODELS:
            sketch.message("Already corrected" if self.row else "No result to draw")
        else:
            self.draw_row(sketch, self.row)

    def draw_row(self, sketch: Sketch, values: Mapping[str, Any]) -> None:
        raise NotImplementedError


@lru_cache(maxsize=4)
def _picture(model: str, phase_deg: float, size: int) -> QImage:
    """The sphere's brightness, with the Sun to the right."""
    across, along = disc_grid(size)
    night, day = (np.array([each.red(), each.green(), each.blue(), 255]) for each in (NIGHT, DAY))
    shades = (night + (day - night) * np.linspace(0, 1, 256)[:, None] ** _GAMMA).astype(np.uint8)
    brightness = disc_brightness(model, math.radians(phase_deg), along, across)
    return disc_image(shades.take((255 * brightness).astype(int), axis=0))


class DiscView(RowFigure):
    """The lit disc, with north up and east left."""

    TITLE = "The sphere as the camera sees it"
    EXPLANATION = (
        "The camera measures the light, which lies on the sunward side. The arrow is the correction: "
        "from the light to the true centre."
    )
    DRAWN_FROM = ("phase_angle_deg", "sunward_deg", "specular_fraction")

    def __init__(self, caption: str = "") -> None:
        super().__init__()
        self._caption = caption
        self.light = QPointF()
        self.centre = QPointF()
        """Where the last drawing put the arrow's two ends."""

    def draw_row(self, sketch: Sketch, values: Mapping[str, Any]) -> None:
        em = sketch.em
        top_margin = 1.2 * em
        if self._caption and not sketch.for_print:
            fits = sketch.metrics.horizontalAdvance(self._caption) < sketch.area.width()
            sketch.caption(self._caption if fits else "As seen")
            top_margin += 1.3 * em
        box = sketch.area.adjusted(1.1 * em, top_margin, -0.3 * em, -0.3 * em)
        centre = box.center()
        radius = max(min(box.width(), box.height()) / 2, 10)
        sunward = 90 + values["sunward_deg"]  # from a position angle to a bearing

        screen_pixels = round(min(2 * radius, _MOST_SCREEN_PIXELS) * self.devicePixelRatioF())
        phase_deg = round(values["phase_angle_deg"] * 2) / 2  # in half degrees, so that the picture can be reused
        picture = _picture(values["model"], phase_deg, _PRINT_PIXELS if sketch.for_print else screen_pixels)
        draw_disc(sketch.painter, centre, radius, sunward, picture)
        sketch.dot(centre, radius, None, sketch.theme.edge)

        offset = radius * values["offset_m"] / values["radius_m"]
        self.centre = centre
        self.light = polar(centre, offset, sunward)
        sketch.dot(self.light, 2.5, _ARROW)
        if offset > 9:
            sketch.arrow(self.light, polar(centre, 3, sunward), _ARROW, 2.4)
        sketch.dot(centre, 3.3, _CENTRE)
        if radius > 3.5 * em:
            self._name_ends(sketch, sunward)
        for text, direction in (("N", 90), ("E", 180)):
            sketch.put(text, polar(centre, radius, direction), direction, gap=2)

    def _name_ends(self, sketch: Sketch, sunward: float) -> None:
        """On tags, as the ground behind them may be light or dark."""
        lower_side = sunward + (90 if math.cos(math.radians(sunward)) < 0 else -90)
        for text, point, side in (("centre", self.centre, lower_side + 180), ("light", self.light, lower_side)):
            sketch.tag(text, sketch.box(text, point, side, 9), QColor("white"), translucent(NIGHT, 190))
