"""Drawing with a QPainter, with labels that keep out of each other's way."""

import math
from collections.abc import Iterable, Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen, QPolygonF

from phasegui.gui.kit.theme import Theme, translucent


def polar(centre: QPointF, radius: float, degrees: float) -> QPointF:
    """Anticlockwise from the right, as on paper."""
    return centre + QPointF(math.cos(math.radians(degrees)), -math.sin(math.radians(degrees))) * radius


def bearing(start: QPointF, end: QPointF) -> float:
    return QLineF(start, end).angle()


def square(centre: QPointF, radius: float) -> QRectF:
    return QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)


class Sketch:
    def __init__(self, painter: QPainter, area: QRectF, theme: Theme) -> None:
        self.painter, self.area, self.theme = painter, area, theme
        self.metrics = QFontMetricsF(painter.font())
        self.em = self.metrics.height()
        self.labels: dict[str, QRectF] = {}
        self.halo = False
        """Labels get a backing, so that lines behind them do not cut their letters."""
        self._taken: list[QRectF] = []
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)

    def use(self, line: QColor | None, width: float = 1, fill: QColor | None = None, dashed: bool = False) -> QPainter:
        style = Qt.PenStyle.NoPen if line is None else Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        self.painter.setPen(QPen(line or self.theme.ink, width, style, Qt.PenCapStyle.FlatCap))
        self.painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else fill)
        return self.painter

    def line(self, start: QPointF, end: QPointF, colour: QColor, width: float = 1, dashed: bool = False) -> None:
        self.use(colour, width, dashed=dashed).drawLine(start, end)

    def arrow(self, start: QPointF, end: QPointF, colour: QColor, width: float = 1.5) -> None:
        span, back = QLineF(start, end).length(), bearing(end, start)
        head = min(4 + 2.5 * width, 0.7 * span)
        self.line(start, polar(end, 0.8 * head, back), colour, width)
        self.use(None, fill=colour).drawPolygon(
            QPolygonF([end, polar(end, head, back - 24), polar(end, head, back + 24)])
        )

    def dot(
        self, centre: QPointF, radius: float, fill: QColor | None, edge: QColor | None = None, width: float = 1
    ) -> None:
        self.use(edge, width, fill).drawEllipse(centre, radius, radius)

    def dots(self, centres: Sequence[QPointF], radius: float, colour: QColor) -> None:
        self.painter.setPen(QPen(colour, 2 * radius, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap))
        self.painter.drawPoints(centres)

    def symbol(self, centre: QPointF, kind: str, colour: QColor, radius: float) -> None:
        """A short "line", a round "o", or else a square."""
        if kind == "line":
            self.line(centre - QPointF(7, 0), centre + QPointF(5, 0), colour, 2)
        elif kind == "o":
            self.dot(centre, radius, colour)
        else:
            self.painter.fillRect(square(centre, radius), colour)

    def marker(self, centre: QPointF, fill: QColor, radius: float = 4) -> None:
        """A dot that labels keep clear of."""
        self.dot(centre, radius, fill, self.theme.paper)
        self.reserve(square(centre, radius))

    def arc(self, centre: QPointF, radius: float, span: Sequence[float], colour: QColor, width: float = 1.5) -> None:
        steps = max(2, round(abs(span[1] - span[0])))
        angles = (span[0] + (span[1] - span[0]) * step / steps for step in range(steps + 1))
        self.use(colour, width).drawPolyline([polar(centre, radius, angle) for angle in angles])

    def reserve(self, box: QRectF) -> None:
        self._taken.append(box)

    def _box(self, text: str, anchor: QPointF, degrees: float, gap: float) -> QRectF:
        width = self.metrics.horizontalAdvance(text) + 2
        x, y = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        outward = max(abs(x), abs(y))  # the box's near edge or corner comes to the anchor
        centre = polar(anchor, gap, degrees) + QPointF(x * width, -y * self.em) / (2 * outward)
        return QRectF(centre.x() - width / 2, centre.y() - self.em / 2, width, self.em)

    def label(
        self,
        text: str,
        anchor: QPointF,
        degrees: float,
        colour: QColor | None = None,
        gap: float = 6,
        turns: Iterable[float] = (0, 35, -35, 70, -70, 110, -110, 145, -145, 180),
    ) -> bool:
        """Beside the anchor, as near that bearing as there is room. A label that fits nowhere is left out."""
        for box in (self._box(text, anchor, degrees + turn, gap) for turn in turns):
            if self.area.contains(box) and not any(box.intersects(other) for other in self._taken):
                if self.halo:
                    self.use(None, fill=translucent(self.theme.paper, 200)).drawRoundedRect(box, 3, 3)
                self.write(text, box, colour)
                return True
        return False

    def write(self, text: str, box: QRectF, colour: QColor | None = None) -> None:
        self.use(colour or self.theme.ink).drawText(QPointF(box.left() + 1, box.top() + self.metrics.ascent()), text)
        self.reserve(box)
        self.labels[text] = box

    def caption(self, text: str, line: int = 0, colour: QColor | None = None, left: float | None = None) -> None:
        """At the left, on a line counted from the top, or from the bottom if negative."""
        left = self.area.left() + 4 if left is None else left
        text = self.metrics.elidedText(text, Qt.TextElideMode.ElideRight, self.area.right() - left)
        top = (self.area.bottom() - 2 if line < 0 else self.area.top() + 2) + line * self.em
        self.write(
            text, QRectF(left, top, self.metrics.horizontalAdvance(text) + 2, self.em), colour or self.theme.muted
        )

    def message(self, text: str) -> None:
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        self.use(self.theme.muted).drawText(self.area.adjusted(8, 0, -8, 0), flags, text)


class Frame:
    """Fits points of a plane, with y up, into a box on the screen at one scale."""

    def __init__(self, box: QRectF, xs: Sequence[float], ys: Sequence[float]) -> None:
        width, height = max(max(xs) - min(xs), 1e-9), max(max(ys) - min(ys), 1e-9)
        self.scale = max(min(box.width() / width, box.height() / height), 1e-9)
        self.origin = box.center() - QPointF(max(xs) + min(xs), -max(ys) - min(ys)) * self.scale / 2

    def __call__(self, x: float, y: float) -> QPointF:
        return self.origin + QPointF(x, -y) * self.scale
