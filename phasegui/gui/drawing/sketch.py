"""Drawing with a QPainter, with labels that keep clear of each other and of the lines.

Places are in pixels, and an array of them has rows of x and y. A bearing is in degrees, anticlockwise from the right.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF

from phasegui.core.vectors import Floats
from phasegui.gui.kit.theme import Theme


def polar(centre: QPointF, radius: float, degrees: float) -> QPointF:
    """The point at that distance and bearing from the centre."""
    return centre + QPointF(math.cos(math.radians(degrees)), -math.sin(math.radians(degrees))) * radius


def bearing(start: QPointF, end: QPointF) -> float:
    return QLineF(start, end).angle()


def square(centre: QPointF, radius: float) -> QRectF:
    return QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)


def as_polygon(points: Floats) -> QPolygonF:
    """From rows of x and y."""
    return QPolygonF(list(map(QPointF, *points.tolist())))


class Sketch:
    """One painting of a figure. It remembers where the lines and texts are, so that later labels can avoid them."""

    def __init__(self, painter: QPainter, area: QRectF, theme: Theme, for_print: bool = False) -> None:
        self.painter = painter
        self.area = area
        self.theme = theme
        self.for_print = for_print
        metrics = QFontMetricsF(painter.font(), painter.device())
        self.metrics = metrics
        self.em = metrics.height()
        """The height of a line of text, which is the unit of most margins."""
        # Given Qt's method itself, `cache` would copy its documentation, which PySide is slow to build.
        self._width_of = cache(lambda text: metrics.horizontalAdvance(text))
        self.labels: dict[str, QRectF] = {}
        """Where each text was put."""
        self._taken: list[QRectF] = []
        self._ink: Floats = np.empty((2, 0))
        hint = QPainter.RenderHint
        painter.setRenderHints(hint.Antialiasing | hint.SmoothPixmapTransform | hint.LosslessImageRendering)

    @contextmanager
    def confined_to(self, area: QRectF) -> Iterator[None]:
        """Within the block, labels stay in that part of the picture."""
        whole = self.area
        self.area = area
        try:
            yield
        finally:
            self.area = whole

    def avoid(self, points: Floats, joined: bool = True) -> None:
        """Labels keep clear of these points, and of the line that joins them."""
        points = points[:, np.isfinite(points).all(axis=0)].clip(-5000, 10_000)
        if joined and points.shape[1] > 1:
            along = np.append(0, np.cumsum(np.hypot(*np.diff(points))))
            points = np.array([np.interp(np.arange(0, along[-1], 4), along, each) for each in points])
        self._ink = np.hstack([self._ink, points])

    def is_free(self, box: QRectF, over_lines: bool = False) -> bool:
        """Whether the box is in the picture and clear of texts and marks; and of lines too, unless `over_lines`."""
        if not self.area.contains(box) or any(map(box.intersects, self._taken)):
            return False
        if over_lines or not self._ink.size:
            return True
        x, y = self._ink
        return not ((x > box.left() - 2) & (x < box.right() + 2) & (y > box.top()) & (y < box.bottom())).any()

    def use(self, line: QColor | None, width: float = 1, fill: QColor | None = None, dashed: bool = False) -> QPainter:
        """The painter, with that pen and that fill. None is no line, or no fill."""
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        if line is None:
            style = Qt.PenStyle.NoPen
        self.painter.setPen(QPen(line or self.theme.ink, width, style, Qt.PenCapStyle.FlatCap))
        self.painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else fill)
        return self.painter

    def rule(self, start: QPointF, end: QPointF, colour: QColor, width: float = 1, dashed: bool = False) -> None:
        """A line that a label may cross."""
        self.use(colour, width, dashed=dashed).drawLine(start, end)

    def line(self, start: QPointF, end: QPointF, colour: QColor, width: float = 1, dashed: bool = False) -> None:
        """A line that labels keep clear of."""
        self.rule(start, end, colour, width, dashed)
        self.avoid(np.array([[start.x(), end.x()], [start.y(), end.y()]]))

    def path(self, points: Floats, colour: QColor, width: float = 1.5, dashed: bool = False) -> None:
        self.use(colour, width, dashed=dashed).drawPolyline(as_polygon(points))
        self.avoid(points)

    def arrow(self, start: QPointF, end: QPointF, colour: QColor, width: float = 1.5) -> None:
        back = bearing(end, start)
        head = min(4 + 2.5 * width, 0.7 * QLineF(start, end).length())
        self.rule(start, polar(end, 0.8 * head, back), colour, width)
        self.use(None, fill=colour).drawPolygon(
            QPolygonF([end, polar(end, head, back - 24), polar(end, head, back + 24)])
        )

    def dot(
        self, centre: QPointF, radius: float, fill: QColor | None, edge: QColor | None = None, width: float = 1
    ) -> None:
        self.use(edge, width, fill).drawEllipse(centre, radius, radius)

    def disc_within(self, centre: QPointF, radius: float, fill: QColor) -> None:
        """The part of a disc that lies in the picture."""
        disc = QPainterPath()
        disc.addEllipse(centre, radius, radius)
        picture = QPainterPath()
        picture.addRect(self.area)
        self.painter.fillPath(disc if self.area.contains(disc.boundingRect()) else disc.intersected(picture), fill)

    def dots(self, points: Floats, radius: float, colour: QColor, hollow: bool = False) -> None:
        painter = self.use(colour if hollow else None, fill=None if hollow else colour)
        for x, y in points.T.tolist():
            painter.drawEllipse(QPointF(x, y), radius, radius)
        self.avoid(points, joined=False)

    def marker(self, centre: QPointF, fill: QColor, radius: float = 4) -> None:
        """A dot that labels keep clear of."""
        self.dot(centre, radius, fill)
        self.reserve(square(centre, radius))

    def arc(self, centre: QPointF, radius: float, span: Sequence[float], colour: QColor, width: float = 1.5) -> None:
        """From the first bearing of `span` to the second."""
        start, end = span
        angles = np.radians(np.linspace(start, end, max(2, round(abs(end - start) / 2))))
        self.path(np.array([centre.x() + radius * np.cos(angles), centre.y() - radius * np.sin(angles)]), colour, width)

    def reserve(self, box: QRectF) -> None:
        """Keeps later labels out of the box."""
        self._taken.append(box)

    def box(self, text: str, anchor: QPointF, degrees: float, gap: float) -> QRectF:
        """Where the text would stand, `gap` pixels from the anchor at that bearing."""
        lines = text.split("\n")
        width = max(map(self._width_of, lines)) + 2
        height = self.em * len(lines)
        x = math.cos(math.radians(degrees))
        y = math.sin(math.radians(degrees))
        outward = max(abs(x), abs(y))  # the box's near edge or corner comes to the anchor
        left = anchor.x() + x * (gap + width / (2 * outward)) - width / 2
        return QRectF(left, anchor.y() - y * (gap + height / (2 * outward)) - height / 2, width, height)

    def label(
        self,
        text: str,
        anchor: QPointF,
        degrees: float,
        colour: QColor | None = None,
        gap: float = 6,
        turns: Sequence[float] = (0, 35, -35, 70, -70, 110, -110, 145, -145, 180),
        farther: Sequence[float] = (0, 8),
    ) -> bool:
        """Writes the text beside the anchor, and says whether there was room.

        It tries the bearing with each of the `turns` added, at the gap with each of `farther` added.
        """
        for box in (self.box(text, anchor, degrees + turn, gap + more) for more in farther for turn in turns):
            if self.is_free(box):
                self.write(text, box, colour)
                return True
        return False

    def label_just_there(self, text: str, anchor: QPointF, degrees: float, colour: QColor, gap: float) -> bool:
        """As `label`, but it tries no other place."""
        return self.label(text, anchor, degrees, colour, gap, turns=(0,), farther=(0,))

    def tag(self, text: str, box: QRectF, colour: QColor, ground: QColor) -> None:
        """A text on a patch of its own, for where it has to cover something."""
        self.use(None, fill=ground).drawRoundedRect(box.adjusted(-3, 0, 3, 0), 4, 4)
        self.write(text, box, colour)

    def write(self, text: str, box: QRectF, colour: QColor | None = None) -> None:
        painter = self.use(colour or self.theme.ink)
        for number, line in enumerate(text.split("\n")):
            painter.drawText(QPointF(box.left() + 1, box.top() + number * self.em + self.metrics.ascent()), line)
        self.reserve(box)
        self.labels[text] = box

    def put(self, text: str, anchor: QPointF, degrees: float, colour: QColor | None = None, gap: float = 4) -> None:
        """Just there, as for an axis."""
        self.write(text, self.box(text, anchor, degrees, gap), colour or self.theme.muted)

    def keys(self, keys: Sequence[tuple[str, QColor | None]], corner: QPointF) -> None:
        """A legend in one line, as far as it fits. Three dots stand for the rest."""
        for text, colour in keys:
            left = corner.x() + (11 if colour else 0)
            box = QRectF(left, corner.y(), self.metrics.horizontalAdvance(text) + 2, self.em)
            if not self.is_free(box):
                self.label_just_there("…", corner + QPointF(-8, self.em / 2), 0, self.theme.muted, gap=0)
                return
            if colour:
                self.dot(corner + QPointF(4, self.em / 2), 3.5, colour)
            self.write(text, box, self.theme.muted)
            corner = QPointF(box.right() + 10, corner.y())

    def caption(self, text: str, line: int = 0, colour: QColor | None = None, left: float | None = None) -> None:
        """At the left, on a line counted from the top, or from the bottom if negative."""
        left = self.area.left() if left is None else left
        text = self.metrics.elidedText(text, Qt.TextElideMode.ElideRight, self.area.right() - left)
        top = (self.area.bottom() - 2 if line < 0 else self.area.top() + 2) + line * self.em
        self.write(
            text, QRectF(left, top, self.metrics.horizontalAdvance(text) + 2, self.em), colour or self.theme.muted
        )

    def message(self, text: str) -> None:
        """In the middle, for a figure that has nothing to show."""
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        self.use(self.theme.muted).drawText(self.area.adjusted(8, 0, -8, 0), flags, text)


class Frame:
    """Fits points of a plane, with y up, into a box on the screen at one scale."""

    def __init__(self, box: QRectF, xs: Sequence[float], ys: Sequence[float]) -> None:
        width = max(max(xs) - min(xs), 1e-9)
        height = max(max(ys) - min(ys), 1e-9)
        self.scale = max(min(box.width() / width, box.height() / height), 1e-9)
        self.origin = box.center() - QPointF(max(xs) + min(xs), -max(ys) - min(ys)) * self.scale / 2

    def __call__(self, x: float, y: float) -> QPointF:
        return self.origin + QPointF(x, -y) * self.scale
