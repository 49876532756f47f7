"""The base of the figures with axes. A plot is painted in two ways, from the same series, axes and labels.

On the screen a LiveView shows it, so that it can be panned and zoomed. That painting needs clipping and pens that
ignore the scale, which many SVG viewers get wrong, and pyqtgraph's SVG exporter fails. So for print, `draw` paints the
same series as plain shapes.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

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
    from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent

    from phasegui.gui.drawing.live_view import LiveView

_PICK_PIXELS = 12
_PLAIN_MS = 50
"""How long a plot that starts plain stays so, which lets the rest of the window be painted first."""


def nearest(points: Floats, to: QPointF) -> int | None:
    """The index of the nearest of those pixels, if it is near enough for a click."""
    distance = np.nan_to_num(np.hypot(points[0] - to.x(), points[1] - to.y()), nan=np.inf)
    return int(distance.argmin()) if len(distance) and distance.min() <= _PICK_PIXELS else None


class Plot(Figure):
    """A figure with axes, which can be zoomed. A subclass gives its series, its axes and its labels."""

    ASPECT = 0.66
    STARTS_PLAIN: ClassVar[bool] = False
    """Its first painting is `draw`'s. It is for the first page, which then need not wait for pyqtgraph's import."""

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
        """The view on the screen. It is made when it is first needed."""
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
        """The spans of x and y while the plot is not zoomed."""
        raise NotImplementedError

    def axes(self, scale: Scale) -> Sequence[Axis]:
        """The bottom one, the left one, and any top one. None leaves the plot bare."""
        raise NotImplementedError

    def annotate(self, sketch: Sketch, scale: Scale) -> None:
        """Draws the labels and marks, over the series."""
        raise NotImplementedError

    def top_lines(self) -> float:
        """The lines of text that stand above the plot."""
        return 0.6

    def clicked(self, point: QPointF) -> None:
        """At a point in the plot's pixels."""

    # Drawing

    def scale_in(self, area: QRectF, em: float) -> Scale:
        """For the plot within that area, less the margins for its axes. `em` is the height of a line of text."""
        box = area.adjusted(3.9 * em, self.top_lines() * em, -1.2 * em, -2 * em - 9)
        (left, right), (low, high) = self.live.box.viewRange() if self.reset.isEnabled() else self._drawn_home
        return Scale(box, (left, right), (low, high))

    @property
    def scale(self) -> Scale:
        return self.scale_in(QRectF(self.rect()), self.fontMetrics().height())

    def _draw_frame(self, sketch: Sketch, scale: Scale | None = None) -> None:
        scale = scale or self.scale
        if axes := self.axes(scale):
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
        """Renews those parts of the live view that have changed."""
        theme = current_theme()
        live = self.live
        if self.is_new("theme", theme):
            live.setBackground(theme.paper)
        if self.is_new("series", theme, self.key()):
            self._series = self.series(theme)
            live.show_series(self._series)
        self._follow_home()
        if self.is_new("size", self.size().toTuple(), self.scale.box):
            live.place(QRectF(self.rect()), self.scale.box)
        if self.is_new("axes", theme, self.scale, [each.title for each in self.axes(self.scale)]):
            live.under.update()
        live.over.update()

    def redraw(self) -> None:
        """A plot that is out of view waits until it is shown."""
        if not self.isVisible():
            return
        if self.STARTS_PLAIN and not self._live:
            self.update()
        else:
            self._refresh()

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

    def _click(self, event: "MouseClickEvent") -> None:
        if event.double():
            self.go_home()
        else:
            self.clicked(QPointF(event.scenePos()))

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._live:
            super().paintEvent(event)
            QTimer.singleShot(_PLAIN_MS, self, self._refresh)

    def event(self, event: QEvent) -> bool:
        is_built = hasattr(self, "reset")  # Qt sends events during `__init__` too
        if is_built and event.type() in (QEvent.Type.PaletteChange, QEvent.Type.Resize, QEvent.Type.Show):
            self.redraw()
        return super().event(event)
