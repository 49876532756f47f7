"""The Earth with its shadow, and a sunlit ball, as seen from the side."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPolygonF, QTransform

from phasegui.gui.drawing.sketch import Sketch, square
from phasegui.gui.kit.theme import blend

NIGHT, DAY = QColor(34, 40, 56), QColor(255, 241, 190)


def draw_ball(
    sketch: Sketch, centre: QPointF, radius: float, sun_deg: float, night: QColor = NIGHT, day: QColor = DAY
) -> None:
    sketch.dot(centre, radius, night)
    sketch.use(None, fill=day).drawPie(square(centre, radius), round((sun_deg - 90) * 16), 180 * 16)


def draw_earth(sketch: Sketch, centre: QPointF, radius: float, sun_deg: float) -> None:
    """Its shadow runs to the edge of the picture."""
    theme, far = sketch.theme, 2 * (sketch.area.width() + sketch.area.height() + radius)
    turn = QTransform().translate(centre.x(), centre.y()).rotate(-sun_deg)
    shadow = turn.map(QPolygonF(QRectF(-far, -radius, far, 2 * radius))).intersected(QPolygonF(sketch.area))
    sketch.use(None, fill=theme.shadow).drawPolygon(shadow)
    shares = (0.25, 0.5) if theme.is_dark else (0.42, 0.17)
    draw_ball(sketch, centre, radius, sun_deg, *(blend(theme.paper, theme.blue, share) for share in shares))
