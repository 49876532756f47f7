"""The lines of right ascension and declination behind a plate's trail."""

import math
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QLineF, QPointF

from phasegui.core.vectors import Floats
from phasegui.gui.drawing.sketch import Sketch

ToPixels = Callable[[Floats, Floats], Floats]
"""From right ascensions and declinations in degrees to rows of x and y."""
_STEPS_DEG = (30, 15, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01)
_LINES_ACROSS = 5
_MOST_LINES = 60
"""Near a pole all right ascensions are in view, however small the field is."""


def draw_grid(sketch: Sketch, centre_deg: tuple[float, float], width_deg: float, to_pixels: ToPixels) -> None:
    """For a picture that is `width_deg` wide around that right ascension and declination."""
    centre_ra, centre_dec = centre_deg
    dec_reach = min(width_deg, 180)
    farthest_dec = abs(centre_dec) + dec_reach
    ra_reach = 180 if farthest_dec >= 90 else min(dec_reach / math.cos(math.radians(farthest_dec)), 180)
    decs = np.linspace(max(centre_dec - dec_reach, -90), min(centre_dec + dec_reach, 90), 200)
    ras = np.linspace(centre_ra - ra_reach, centre_ra + ra_reach, 300)
    colour = sketch.theme.muted

    for dec in _round_angles(decs, dec_reach):
        visible = _draw_line(sketch, to_pixels(ras, np.full(len(ras), dec)))
        if rightmost := max(visible, key=lambda point: point.x(), default=None):
            sketch.label(f"δ {dec:g}°", rightmost, 180, colour, 1, turns=(0,))
    ra_width = dec_reach / max(math.cos(math.radians(centre_dec)), 0.05)
    for ra in _round_angles(ras, ra_width):
        visible = _draw_line(sketch, to_pixels(np.full(len(decs), ra), decs))
        if lowest := max(visible, key=lambda point: point.y(), default=None):
            sketch.label(f"α {round(ra % 360, 6):g}°", lowest, 90, colour, 1, turns=(0,))


def _round_angles(span_deg: Floats, width_deg: float) -> Floats:
    """The multiples of a round step within the span."""
    step = next((each for each in _STEPS_DEG if each <= width_deg / _LINES_ACROSS), _STEPS_DEG[-1])
    multiples = np.arange(math.ceil(span_deg[0] / step), math.ceil(span_deg[-1] / step))
    return np.asarray(multiples[:_MOST_LINES] * step, float)


def _draw_line(sketch: Sketch, points: Floats) -> list[QPointF]:
    """Draws what lies in the picture, and gives the points of that."""
    x, y = points
    area = sketch.area.adjusted(0, sketch.em, 0, -sketch.em)
    inside = (x > area.left()) & (x < area.right()) & (y > area.top()) & (y < area.bottom())
    # The chart is torn opposite its centre, where neighbours land far apart.
    is_near_next = np.hypot(np.diff(x), np.diff(y)) < area.width() / 6
    starts = np.flatnonzero(inside[1:] & inside[:-1] & is_near_next)
    if not len(starts):
        return []
    sketch.use(sketch.theme.rule).drawLines([QLineF(x[at], y[at], x[at + 1], y[at + 1]) for at in starts])
    return [QPointF(x[at], y[at]) for at in np.flatnonzero(inside)]
