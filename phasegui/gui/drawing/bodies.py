"""The Earth with its shadow, and a sunlit ball, as seen from the side."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPolygonF, QTransform

from phasegui.gui.drawing.sketch import Sketch, square
from phasegui.gui.kit.theme import blend

NIGHT = QColor(34, 40, 56)
DAY = QColor(255, 241, 190)
_STEPS_A_DEGREE = 16  # Qt's unit for the angles of a pie


def draw_ball(
    sketch: Sketch, centre: QPointF, radius: float, sun_deg: float, night: QColor = NIGHT, day: QColor = DAY
) -> None:
    """Lit on the half that faces the bearing `sun_deg`."""
    sketch.dot(centre, radius, night)
    start = round((sun_deg - 90) * _STEPS_A_DEGREE)
    sketch.use(None, fill=day).drawPie(square(centre, radius), start, 180 * _STEPS_A_DEGREE)


def draw_earth(sketch: Sketch, centre: QPointF, radius: float, sun_deg: float) -> None:
    """Its shadow runs to the edge of the picture."""
    theme = sketch.theme
    length = 2 * (sketch.area.width() + sketch.area.height() + radius)
    turn = QTransform().translate(centre.x(), centre.y()).rotate(-sun_deg)
    shadow = turn.map(QPolygonF(QRectF(-length, -radius, length, 2 * radius)))
    sketch.use(None, fill=theme.shadow).drawPolygon(shadow.intersected(QPolygonF(sketch.area)))
    night = blend(theme.paper, theme.blue, 0.25 if theme.is_dark else 0.42)
    day = blend(theme.paper, theme.blue, 0.5 if theme.is_dark else 0.17)
    draw_ball(sketch, centre, radius, sun_deg, night, day)
