"""The nights, one a line, with their twilight and their passes."""

import math
from collections.abc import Callable

import numpy as np
import polars as pl
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent

from phasegui.core.timescales import DAY_S
from phasegui.core.vectors import Floats
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.theme import Theme, blend
from phasegui.gui.passes.clock import Clock
from phasegui.work.pass_list import PassList

_TWILIGHTS_DEG = (0, -6, -12, -18)
_DAY, _NIGHT = QColor("#dfe9f5"), QColor("#1b2436")
_STEP_S = 120
_MOST_BARS = 2000
_ON_NIGHT = Theme(is_dark=True)


def _colour(number: int) -> QColor:
    """After the six colours come their pale shades."""
    return blend(_ON_NIGHT.curve(number), QColor("white"), 0.65 * (number // 6 % 2))


class Timeline(Figure):
    TITLE = "Timeline of the nights"
    EXPLANATION = (
        "The shades are civil, nautical and astronomical twilight, and night, at the chosen pass's station. "
        "Click a pass to choose it."
    )
    ASPECT = 0.5
    row_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._found: PassList | None = None
        self._clock, self._row = Clock(0, False), 0
        self.bars: dict[int, QRectF] = {}

    def show_pass(self, found: PassList | None, clock: Clock, row: int) -> None:
        self._found, self._clock, self._row = found, clock, row
        self.update()

    def _noons_s(self, found: PassList, longitude_deg: float, most: int) -> tuple[Floats, int]:
        """Where the lines on show start, at a whole hour near the station's noon; and how many nights there are."""
        (first_s, last_s), clock = found.search.span_s, self._clock
        noon_s = round(12 - longitude_deg / 15) * 3600 - clock.offset_s(first_s) % 3600
        first, last = (math.floor((each - noon_s) / DAY_S) for each in (first_s, last_s - 1))
        own = math.floor((found.rows["start_s"][self._row] - noon_s) / DAY_S) if found.rows.height else first
        most = math.ceil((last - first + 1) / math.ceil((last - first + 1) / most))
        start = first + max(own - first, 0) // most * most
        noons = noon_s + DAY_S * np.arange(start, min(start + most, last + 1))
        return noons - [
            clock.offset_s(each + DAY_S / 2) - clock.offset_s(noons[0] + DAY_S / 2) for each in noons
        ], last - first + 1

    def draw(self, sketch: Sketch) -> None:
        found, clock, theme, em = self._found, self._clock, sketch.theme, sketch.em
        if not found:
            sketch.message("No search yet")
            return
        station = found.search.stations[found.rows["site"][self._row] if found.rows.height else 0]
        box = sketch.area.adjusted(sketch.metrics.horizontalAdvance("Wed 30 May") + 8, 1.4 * em, -1.2 * em, -1.4 * em)
        noons_s, nights = self._noons_s(found, station.longitude_deg, max(int(box.height() / (1.1 * em)), 1))
        since_s = np.arange(0, DAY_S, _STEP_S)
        sun = found.sun_elevation_deg(station, noons_s[:, None] + since_s + _STEP_S / 2)
        dusk = since_s[(sun < max(0, -found.search.depression)).any(axis=0)] if (sun < 0).any() else since_s
        low_s, high_s = max(dusk[0] // 3600 * 3600 - 1800, 0), min(dusk[-1] // 3600 * 3600 + 5400, DAY_S)
        step = min(box.height() / len(noons_s), 3 * em)

        def cell(line: int, start_s: float, end_s: float) -> QRectF:
            left, right = (
                box.left() + box.width() * (min(max(each, low_s), high_s) - low_s) / (high_s - low_s)
                for each in (start_s, end_s)
            )
            return QRectF(left, box.top() + line * step + 1, right - left, step - 2)

        sketch.painter.setRenderHint(sketch.painter.RenderHint.Antialiasing, False)
        for line, noon_s in enumerate(noons_s):
            depth = (sun[line, :, None] < _TWILIGHTS_DEG).sum(axis=1)
            starts = np.flatnonzero(np.diff(depth, prepend=-1))
            for start, end in zip(starts, [*starts[1:], len(depth)], strict=True):
                shade = blend(
                    theme.dim if theme.is_dark else _DAY,
                    QColor("#0b0e16") if theme.is_dark else _NIGHT,
                    (depth[start] / 4) ** 0.75,
                )
                sketch.painter.fillRect(cell(line, float(start) * _STEP_S, float(end) * _STEP_S), shade)
            sketch.put(
                clock.text(noon_s + low_s, "ddd d MMM"),
                QPointF(box.left(), box.top() + (line + 0.5) * step),
                180,
                gap=6,
            )
        sketch.painter.setRenderHint(sketch.painter.RenderHint.Antialiasing)
        hours = next((each for each in (1, 2, 3, 4) if box.width() * each * 3600 / (high_s - low_s) > 3.2 * em), 6)
        for at_s in np.arange(math.ceil(low_s / 3600), high_s / 3600) * 3600:
            text = clock.text(noons_s[0] + at_s, "HH:mm")
            if int(text[:2]) % hours == 0:
                sketch.label(
                    text,
                    QPointF(cell(0, at_s, at_s).left(), box.top() + step * len(noons_s)),
                    -90,
                    theme.muted,
                    2,
                    (0,),
                    (0,),
                )
        sketch.label(
            clock.title, QPointF(box.left() - 2 * em, box.top() + step * len(noons_s)), -150, theme.muted, 3, (0,), (0,)
        )
        if nights > len(noons_s):
            sketch.label(
                f"{len(noons_s)} of {nights} nights", sketch.area.topRight(), -135, theme.muted, 0, (0,), (0, 1)
            )
        self._draw_passes(sketch, found, noons_s, cell)

    def _draw_passes(
        self, sketch: Sketch, found: PassList, noons_s: Floats, cell: Callable[[int, float, float], QRectF]
    ) -> None:
        site = found.rows["site"][self._row] if found.rows.height else 0
        rows = found.rows.with_row_index().filter(
            pl.col("end_s") > noons_s[0], pl.col("start_s") < noons_s[-1] + DAY_S, site=site
        )
        bodies = rows["body"].unique().sort().to_list()
        lanes, bars = min(len(bodies), 3), {}
        for index, body, start_s, end_s in (
            rows.select("index", "body", "start_s", "end_s").head(_MOST_BARS).iter_rows()
        ):
            number = bodies.index(body)
            for line in np.flatnonzero((noons_s < end_s) & (noons_s + DAY_S > start_s)).tolist():
                whole = cell(line, start_s - noons_s[line], end_s - noons_s[line]).adjusted(0, 2, 0, -2)
                bar = QRectF(
                    whole.left(),
                    whole.top() + whole.height() * (number % lanes) / lanes,
                    max(whole.width(), 3),
                    whole.height() / lanes,
                )
                sketch.painter.fillRect(bar, _colour(number))
                bars[index] = bar
        if not sketch.for_print:
            self.bars = bars
            if self._row in bars:
                sketch.use(QColor("white"), 1.5).drawRect(bars[self._row].adjusted(-2, -2, 2, 2))
        sketch.keys(
            [(found.bodies[body].name, _colour(number)) for number, body in enumerate(bodies)],
            sketch.area.topLeft(),
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        near = {
            row: (bar.center() - event.position()).manhattanLength()
            for row, bar in self.bars.items()
            if bar.adjusted(-5, -4, 5, 4).contains(event.position())
        }
        if near and event.button() == Qt.MouseButton.LeftButton:
            self.row_chosen.emit(min(near, key=near.__getitem__))
