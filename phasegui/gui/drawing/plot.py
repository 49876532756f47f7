"""The base of the figures with axes.

On the screen a LiveView shows them. Its painting needs clipping and pens that ignore the scale, which many SVG viewers
get wrong, and pyqtgraph's SVG exporter fails. So for print the same series are drawn as plain shapes. The same serves
for the window's very first painting, which then need not wait for pyqtgraph to be imported.
"""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, QTimer
from PySide6.QtGui import QPaintEvent

from phasegui.core.vectors import Floats
from phasegui.gui.drawing.axes import Axis, Scale, Span, draw_axes
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.series import Series, draw_series
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.layout import column
from phasegui.gui.kit.theme import Theme, current_theme
from phasegui.gui.kit.widgets import button

if TYPE_CHECKING:
    from phasegui.gui.drawing.live_view import LiveView

_PICK_PIXELS = 12
_FIRST_PAINTING_MS = 50


def nearest(points: Floats, to: QPointF) -> int | None:
    """The one that is near enough for a click."""
    distance = np.nan_to_num(np.hypot(points[0] - to.x(), points[1] - to.y()), nan=np.inf)
    return int(distance.argmin()) if len(distance) and distance.min() <= _PICK_PIXELS else None


class Plot(Figure):
    ASPECT = 0.66

    def __init__(self) -> None:
        super().__init__()
        self._live: LiveView | None = None
        self._series: Sequence[Series] = ()
        self._drawn: dict[str, object] = {}
        self._drawn_home: tuple[Span, Span] = (0, 1), (0, 1)
        self._hides_reset = False
        self.reset = button("Reset Zoom", self.go_home, "Show the whole plot again. A double click does too.")
        self.reset.setEnabled(False)
        self.setMinimumSize(200, 130)

    @property
    def live(self) -> "LiveView":
        if not self._live:
            from phasegui.gui.drawing.live_view import LiveView

            self._live = LiveView(self, self._draw_frame, self._draw_labels)
            self._live.box.sigRangeChangedManually.connect(self._zoomed)
            self._live.scene().sigMouseClicked.connect(self._click)
            self._live.show_spans(*self._drawn_home)
            column(self, self._live)
        return self._live

    # What each plot provides

    def key(self) -> object:
        """It changes when `series` would."""
        raise NotImplementedError

    def series(self, theme: Theme) -> Sequence[Series]:
        raise NotImplementedError

    def home(self) -> tuple[Span, Span]:
        raise NotImplementedError

    def axes(self, scale: Scale) -> Sequence[Axis]:
        """The bottom one, the left one, and any top one. None leaves the plot bare."""
        raise NotImplementedError

    def annotate(self, sketch: Sketch, scale: Scale) -> None:
        raise NotImplementedError

    def top_lines(self) -> float:
        """The lines of text that stand above the plot."""
        return 0.6

    def clicked(self, point: QPointF) -> None:
        """At a point in the plot's pixels."""

    # Drawing

    def scale_in(self, area: QRectF, em: float) -> Scale:
        box = area.adjusted(3.9 * em, self.top_lines() * em, -1.2 * em, -2 * em - 9)
        (left, right), (low, high) = self.live.box.viewRange() if self.reset.isEnabled() else self._drawn_home
        return Scale(box, (left, right), (low, high))

    @property
    def scale(self) -> Scale:
        return self.scale_in(QRectF(self.rect()), self.fontMetrics().height())

    def _draw_frame(self, sketch: Sketch, scale: Scale | None = None) -> None:
        if axes := self.axes(scale := scale or self.scale):
            draw_axes(sketch, scale, axes)

    def _draw_labels(self, sketch: Sketch) -> None:
        scale = self.scale
        for each in self._series:
            if each.kind != "area":
                sketch.avoid(scale.pixels(each.x, each.y), joined=each.kind in ("line", "dashed"))
        self.annotate(sketch, scale)
        self.labels = sketch.labels

    def draw(self, sketch: Sketch) -> None:
        self._follow_home()
        scale = self.scale_in(sketch.area, sketch.em)
        self._draw_frame(sketch, scale)
        for each in self.series(sketch.theme):
            draw_series(sketch, scale, each)
        self.annotate(sketch, scale)

    def is_new(self, part: str, *inputs: object) -> bool:
        """Whether a part of the plot was last drawn from other inputs."""
        new = self._drawn.get(part) != inputs
        self._drawn[part] = inputs
        return new

    def _follow_home(self) -> None:
        if (home := self.home()) != self._drawn_home:
            self._drawn_home = home
            self.go_home()

    def _refresh(self) -> None:
        theme, live = current_theme(), self.live
        if self.is_new("theme", theme):
            live.setBackground(theme.paper)
        if self.is_new("series", theme, self.key()):
            self._series = self.series(theme)
            live.show_series(self._series)
        self._follow_home()
        if self.is_new("size", self.size().toTuple(), self.top_lines()):
            live.place(QRectF(self.rect()), self.scale.box)
        if self.is_new("axes", theme, self.scale, [each.title for each in self.axes(self.scale)]):
            live.under.update()
        live.over.update()

    def redraw(self) -> None:
        """A plot that is out of view waits until it is shown."""
        if self.isVisible():
            self._refresh() if "pyqtgraph" in sys.modules else self.update()

    def show_reset_only_when_zoomed(self) -> None:
        self._hides_reset = True
        self.reset.hide()

    def go_home(self) -> None:
        if self._live:
            self._live.show_spans(*self._drawn_home)
            self._zoomed(is_zoomed=False)

    def _zoomed(self, *_: object, is_zoomed: bool = True) -> None:
        self.reset.setEnabled(is_zoomed)
        if self._hides_reset:
            self.reset.setVisible(is_zoomed)
        self.live.under.update()
        self.live.over.update()

    def _click(self, event: Any) -> None:
        self.go_home() if event.double() else self.clicked(QPointF(event.scenePos()))

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._live:
            super().paintEvent(event)
            QTimer.singleShot(_FIRST_PAINTING_MS, self, self._refresh)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.Resize, QEvent.Type.Show) and hasattr(self, "reset"):
            self.redraw()
        return super().event(event)
