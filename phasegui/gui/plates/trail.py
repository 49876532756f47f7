"""The plate's trail on the sky, with its corrections as magnified arrows."""

import math

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QMouseEvent

from phasegui.core.chart import Chart
from phasegui.core.frames import FRAME_TITLES
from phasegui.core.vectors import Floats, Ints
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.plot import nearest
from phasegui.gui.drawing.sketch import Frame, Sketch, square
from phasegui.gui.plates.drawn_rows import NOTHING, drawn_key, drawn_rows
from phasegui.gui.plates.trail_grid import draw_grid
from phasegui.gui.state.open_plates import OpenPlates

_COLUMNS = ("ra_deg", "dec_deg", "dra_cosdec_arcsec", "ddec_arcsec")
_MOST_ARROWS = 150
_ARROW_SPACING_PIXELS = 11
_MARGIN_DEG = 0.02
"""It gives a trail of one point a field to lie in."""


class Trail(Figure):
    """The measured directions on a chart of the sky."""

    TITLE = "Trail on the sky"
    EXPLANATION = (
        "North is up and east is left. Each arrow is a correction, magnified. Click a point to select its row."
    )

    def __init__(self, open_plates: OpenPlates) -> None:
        super().__init__()
        self._open_plates = open_plates
        self._key = drawn_key(open_plates)
        self.drawn = drawn_rows(open_plates)
        self.points: Floats = np.empty((2, 0))
        """The drawn rows in pixels, as last drawn."""
        self.arrows: dict[int, QPointF] = {}
        """The step in pixels of each arrow, by its place among the drawn rows."""
        open_plates.corrected.connect(self.redraw)
        open_plates.row_changed.connect(self.redraw)

    def draw(self, sketch: Sketch) -> None:
        if self._key != drawn_key(self._open_plates):
            self._key = drawn_key(self._open_plates)
            self.drawn = drawn_rows(self._open_plates)
        self.points = np.empty((2, 0))
        self.arrows = {}
        if self.drawn.is_empty:
            sketch.message(NOTHING)
        else:
            self._draw_trail(sketch)

    def _draw_trail(self, sketch: Sketch) -> None:
        ra, dec, east_arcsec, north_arcsec = self.drawn.rows.select(_COLUMNS).to_numpy().T
        chart = Chart(ra, dec)
        height = sketch.area.height()
        longest_arrow = min(2.2 * sketch.em, height / 5) + max(height - 250, 0) / 12
        frame = _frame_around(chart.place(ra, dec), sketch, longest_arrow)

        def to_pixels(ra_deg: Floats, dec_deg: Floats) -> Floats:
            origin = np.array([[frame.origin.x()], [frame.origin.y()]])
            return origin - chart.place(ra_deg, dec_deg) * frame.scale

        greatest_arcsec = max(float(np.hypot(east_arcsec, north_arcsec).max()), 1e-9)
        pixels_per_arcsec = longest_arrow / greatest_arcsec
        self._draw_captions(sketch, greatest_arcsec, pixels_per_arcsec)
        self.points = to_pixels(ra, dec)
        with_arrows = _well_apart(self.points)
        for x, y in self.points.T[with_arrows]:
            sketch.reserve(square(QPointF(x, y), _ARROW_SPACING_PIXELS))
        draw_grid(sketch, chart.centre_deg, sketch.area.width() / frame.scale, to_pixels)

        for colour, own in self.drawn.by_colour(sketch.theme):
            sketch.dots(self.points[:, own], 1.8, colour)
        steps = -chart.arrows(ra, dec, east_arcsec, north_arcsec) * pixels_per_arcsec
        for number in with_arrows.tolist():
            start = QPointF(*self.points[:, number])
            self.arrows[number] = QPointF(*steps[:, number])
            sketch.arrow(start, start + self.arrows[number], sketch.theme.muted, 1)
        shown = self._open_plates.shown
        row = self._open_plates.row
        if shown and row is not None and shown.pass_of[row] >= 0 and not sketch.for_print:
            selected = to_pixels(np.array([shown.rows["ra_deg"][row]]), np.array([shown.rows["dec_deg"][row]]))
            sketch.dot(QPointF(*selected[:, 0]), 6, None, sketch.theme.ink, 1.5)

    def _draw_captions(self, sketch: Sketch, greatest_arcsec: float, pixels_per_arcsec: float) -> None:
        """The frame and the groups at the top, and the arrows' scale at the bottom."""
        frames = self.drawn.rows["frame"].unique()
        frame_title = FRAME_TITLES[frames[0]] if len(frames) == 1 else "mixed frames"
        sketch.caption(f"{frame_title}, {self.drawn.note}" if self.drawn.note else frame_title)
        if self.drawn.is_grouped:
            caption_end = max(box.right() for box in sketch.labels.values())
            sketch.keys(self.drawn.legend(sketch.theme), QPointF(caption_end + 10, sketch.area.top() + 2))
        round_arcsec = float(f"{greatest_arcsec:.1g}")
        start = QPointF(sketch.area.left() + 6, sketch.area.bottom() - sketch.em / 2 - 2)
        end = start + QPointF(round_arcsec * pixels_per_arcsec, 0)
        sketch.arrow(start, end, sketch.theme.muted)
        sketch.caption(f"correction of {round_arcsec:g}″", -1, sketch.theme.ink, end.x() + 3)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        hit = nearest(self.points, event.position())
        if hit is not None:
            self._open_plates.select(int(self.drawn.index[hit]))

    def csv(self) -> bytes:
        return drawn_rows(self._open_plates).csv(*_COLUMNS)


def _frame_around(places_deg: Floats, sketch: Sketch, longest_arrow: float) -> Frame:
    """It leaves room for the arrows and the captions. East is to the left, so x is reversed."""
    east, north = places_deg
    above_and_below = sketch.em + longest_arrow / 2
    box = sketch.area.adjusted(longest_arrow, above_and_below, -longest_arrow, -above_and_below)
    across = (-east.max() - _MARGIN_DEG, -east.min() + _MARGIN_DEG)
    up = (north.min() - _MARGIN_DEG, north.max() + _MARGIN_DEG)
    return Frame(box, across, up)


def _well_apart(points: Floats) -> Ints:
    """One of the points from each small square of the picture, so that their arrows do not cover one another."""
    _, first_in_square = np.unique(points // _ARROW_SPACING_PIXELS, axis=1, return_index=True)
    return first_in_square[:: math.ceil(len(first_in_square) / _MOST_ARROWS)]
