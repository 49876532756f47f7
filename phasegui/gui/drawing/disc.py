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

_ARROW, _CENTRE = QColor("#f07818"), QColor("#45b0f0")


class RowFigure(Figure):
    """A picture of one corrected row."""

    ASPECT = 0.85
    DRAWN_FROM: ClassVar[tuple[str, ...]]

    def __init__(self) -> None:
        super().__init__()
        self.row: Mapping[str, Any] | None = None
        self._look = ""

    def show_row(self, row: Mapping[str, Any] | None) -> None:
        """A change too small to see costs no painting."""
        look = str(row and [row["model"], *(f"{row[name]:.2f}" for name in self.DRAWN_FROM)])
        if look != self._look:
            self.update()
        self.row, self._look = row, look

    def draw(self, sketch: Sketch) -> None:
        if self.row is None or self.row["model"] not in MODELS:
            sketch.message("Already corrected" if self.row else "No result to draw")
        else:
            self.draw_row(sketch, self.row)

    def draw_row(self, sketch: Sketch, values: Mapping[str, Any]) -> None:
        raise NotImplementedError


@lru_cache(maxsize=4)
def _picture(model: str, phase_deg: float, size: int) -> QImage:
    across, along = disc_grid(size)
    night, day = (np.array([each.red(), each.green(), each.blue(), 255]) for each in (NIGHT, DAY))
    shades = (night + (day - night) * np.linspace(0, 1, 256)[:, None] ** 0.7).astype(np.uint8)
    return disc_image(
        shades.take((255 * disc_brightness(model, math.radians(phase_deg), along, across)).astype(int), axis=0)
    )


class DiscView(RowFigure):
    TITLE = "The sphere as the camera sees it"
    EXPLANATION = (
        "The camera measures the light, which lies on the sunward side. The arrow is the correction: "
        "from the light to the true centre."
    )
    DRAWN_FROM = ("phase_angle_deg", "sunward_deg", "specular_fraction")
    light = centre = QPointF()

    def __init__(self, caption: str = "") -> None:
        super().__init__()
        self._caption = caption

    def draw_row(self, sketch: Sketch, values: Mapping[str, Any]) -> None:
        theme, em = sketch.theme, sketch.em
        has_caption = bool(self._caption) and not sketch.for_print
        if has_caption:
            sketch.caption(
                self._caption if sketch.metrics.horizontalAdvance(self._caption) < sketch.area.width() else "As seen"
            )
        box = sketch.area.adjusted(1.1 * em, (1.2 + 1.3 * has_caption) * em, -0.3 * em, -0.3 * em)
        centre, radius = box.center(), max(min(box.width(), box.height()) / 2, 10)
        sunward = 90 + values["sunward_deg"]  # north is up and east is left
        size = 700 if sketch.for_print else round(min(2 * radius, 200) * self.devicePixelRatioF())
        draw_disc(
            sketch.painter,
            centre,
            radius,
            sunward,
            _picture(values["model"], round(values["phase_angle_deg"] * 2) / 2, size),
        )
        sketch.dot(centre, radius, None, theme.edge)
        self.centre, self.light = centre, polar(centre, radius * values["offset_m"] / values["radius_m"], sunward)
        sketch.dot(self.light, 2.5, _ARROW)
        if radius * values["offset_m"] / values["radius_m"] > 9:
            sketch.arrow(self.light, polar(centre, 3, sunward), _ARROW, 2.4)
        sketch.dot(centre, 3.3, _CENTRE)
        if radius > 3.5 * em:
            self._name_ends(sketch, sunward)
        for text, direction in (("N", 90), ("E", 180)):
            sketch.put(text, polar(centre, radius, direction), direction, gap=2)

    def _name_ends(self, sketch: Sketch, sunward: float) -> None:
        """On tags of their own, as the ground behind them may be light or dark."""
        side = sunward + (90 if math.cos(math.radians(sunward)) < 0 else -90)  # the lower one
        for text, point, way in (("centre", self.centre, side + 180), ("light", self.light, side)):
            box = sketch.box(text, point, way, 9)
            sketch.use(None, fill=translucent(NIGHT, 190)).drawRoundedRect(box.adjusted(-3, 0, 3, 0), 4, 4)
            sketch.write(text, box, QColor("white"))
