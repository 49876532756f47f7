"""The scale bar of the figures of a network."""

import math

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor

from phasegui.gui.drawing.sketch import Sketch


def draw_scale_bar(sketch: Sketch, left: float, title: str, pixels_a_metre: float, colour: QColor) -> float:
    """A round length in the picture's last line, with its words. Returns the x at which they end."""
    most_m = 3 * sketch.em / pixels_a_metre
    power_of_ten = 10.0 ** math.floor(math.log10(most_m))
    length_m = power_of_ten * max(each for each in (1, 2, 5) if each == 1 or each * power_of_ten <= most_m)
    start = QPointF(left, sketch.area.bottom() - 0.6 * sketch.em)
    end = start + QPointF(length_m * pixels_a_metre, 0)
    sketch.line(start, end, colour, 2.5)
    words = f"{length_m:,.10g} m {title}".strip()
    sketch.put(words, end, 0)
    return sketch.labels[words].right()
