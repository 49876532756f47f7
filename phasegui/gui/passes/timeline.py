"""The nights, one a line, with their twilight and their passes.

Times here are what the chosen zone's clocks show, in seconds since the search's first midnight. So the hours under
the lines are right for every night, and for both halves of a night in which the clocks change.
"""

import math
from dataclasses import dataclass

import numpy as np
import polars as pl
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter

from phasegui.core.passes.local_time import LocalTime
from phasegui.core.station import Station
from phasegui.core.timescales import DAY_S
from phasegui.core.vectors import Floats
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.theme import Theme, blend
from phasegui.gui.passes.wording import date_text
from phasegui.work.pass_list import PassList

_HOUR_S = 3600
_TWILIGHTS_DEG = (0, -6, -12, -18)
_DAY = QColor("#dfe9f5")
_NIGHT = QColor("#1b2436")
_NIGHT_IN_DARK_THEME = QColor("#0b0e16")
_ON_NIGHT = Theme(is_dark=True)
_STEP_S = 120
_SINCE_NOON_S = np.arange(0, DAY_S, _STEP_S)
_LEAST_BAR_PIXELS = 3
_LANE_PIXELS = 2.5  # the thinnest bar that can be told from its neighbours
_LINE_MARGIN_PIXELS = 2
_MOST_LANES = 16


@dataclass(frozen=True)
class _Lines:
    """Where the nights on show are drawn."""

    box: QRectF
    noons_s: Floats
    """Where each line's day starts."""
    left_s: float
    """How long after that the left edge is."""
    right_s: float

    @property
    def line_height(self) -> float:
        return self.box.height() / len(self.noons_s)

    def x(self, since_noon_s: float) -> float:
        share = (since_noon_s - self.left_s) / (self.right_s - self.left_s)
        return self.box.left() + self.box.width() * min(max(share, 0), 1)

    def cell(self, line: int, from_s: float, to_s: float, margin: float = 1) -> QRectF:
        """The times are since that line's noon."""
        top = self.box.top() + line * self.line_height + margin
        return QRectF(self.x(from_s), top, self.x(to_s) - self.x(from_s), self.line_height - 2 * margin)


class Timeline(Figure):
    """All the passes from the chosen pass's station. Those that overlap in time get lanes of their own."""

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
        self._row = 0
        self.bars: list[tuple[int, QRectF]] = []
        """Each with its row of the list, as they were last drawn on the screen."""

    def show_passes(self, found: PassList | None, row: int) -> None:
        self._found = found
        self._row = row
        self.bars = []
        self.update()

    def draw(self, sketch: Sketch) -> None:
        found = self._found
        if not found:
            sketch.message("No search yet")
            return
        em = sketch.em
        box = sketch.area.adjusted(sketch.metrics.horizontalAdvance("Wed 30 May") + 8, 1.4 * em, -1.2 * em, -1.4 * em)
        site = found.rows["site"][self._row] if found.rows.height else 0
        station = found.search.stations[site]
        passes = _passes_from(found, site, least_s=(_LEAST_BAR_PIXELS + 1) * DAY_S / max(box.width(), 1))
        lanes = int(_counts_at(passes, passes["start_s"].to_numpy()).max(initial=1))
        lanes_height = lanes * _LANE_PIXELS + 2 * _LINE_MARGIN_PIXELS
        is_crowded = lanes > _MOST_LANES or lanes_height > box.height()
        least_line_height = max(1.1 * em, 0 if is_crowded else lanes_height)

        all_noons_s = _noons_s(found, station)
        noons_s = self._page_of(all_noons_s, passes, most_lines=max(int(box.height() / least_line_height), 1))
        box.setHeight(min(box.height(), len(noons_s) * max(4 * em, least_line_height)))
        sun_deg = _sun_elevations_deg(found, station, noons_s)
        lines = _Lines(box, noons_s, *_dark_hours_s(sun_deg))
        _draw_nights(sketch, lines, sun_deg, LocalTime(found.search.day))
        _label_hours(sketch, lines, "local" if found.search.timezone else "UTC")
        if len(noons_s) < len(all_noons_s):
            _label(sketch, f"{len(noons_s)} of {len(all_noons_s)} nights", sketch.area.topRight(), -135, 0)

        passes = passes.filter(pl.col("end_s") > noons_s[0], pl.col("start_s") < noons_s[-1] + DAY_S)
        if is_crowded:
            _draw_counts(sketch, lines, passes)
            self._draw_bars(sketch, lines, found, passes.filter(row=self._row), lanes=1)
        else:
            self._draw_bars(sketch, lines, found, passes, lanes)

    def _page_of(self, noons_s: Floats, passes: pl.DataFrame, most_lines: int) -> Floats:
        """The nights are split into pages of equal length, and the one with the chosen pass is shown."""
        pages = math.ceil(len(noons_s) / most_lines)
        length = math.ceil(len(noons_s) / pages)
        chosen_s = passes.filter(row=self._row)["start_s"]
        night = max(int(np.searchsorted(noons_s, chosen_s[0], "right")) - 1, 0) if len(chosen_s) else 0
        first = night // length * length
        return noons_s[first : first + length]

    def _draw_bars(self, sketch: Sketch, lines: _Lines, found: PassList, passes: pl.DataFrame, lanes: int) -> None:
        colours = {body: _colour(number) for number, body in enumerate(passes["body"].unique().sort())}
        free_from_s = [-math.inf] * lanes
        bars = []
        for row, body, start_s, end_s, clear_s in passes.iter_rows():
            lane = next(lane for lane, each in enumerate(free_from_s) if each <= start_s)
            free_from_s[lane] = clear_s
            for line in np.flatnonzero((lines.noons_s < end_s) & (lines.noons_s + DAY_S > start_s)).tolist():
                noon_s = lines.noons_s[line]
                whole = lines.cell(line, start_s - noon_s, end_s - noon_s, _LINE_MARGIN_PIXELS)
                height = whole.height() / lanes
                bar = QRectF(whole.left(), whole.top() + lane * height, max(whole.width(), _LEAST_BAR_PIXELS), height)
                bar.adjust(0, 0.25, 0, -0.25)
                sketch.painter.fillRect(bar, colours[body])
                bars.append((row, bar))
        if not sketch.for_print:
            self.bars = bars
            for bar in (bar for row, bar in bars if row == self._row):
                sketch.use(QColor("white"), 1.2).drawRect(bar.adjusted(-1.5, -1, 1.5, 1))
        sketch.keys(
            [(found.table.bodies[body].name, colour) for body, colour in colours.items()], sketch.area.topLeft()
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = event.position()

        def distance(bar: QRectF) -> float:
            return max(bar.left() - at.x(), at.x() - bar.right(), 0) + abs(bar.center().y() - at.y())

        near = [(distance(bar), row) for row, bar in self.bars if bar.adjusted(-5, -4, 5, 4).contains(at)]
        if near and event.button() == Qt.MouseButton.LeftButton:
            _, row = min(near)
            self.row_chosen.emit(row)


def _passes_from(found: PassList, site: int, least_s: float) -> pl.DataFrame:
    """In order of their starts. `clear_s` is when a bar, which has a least width, leaves its lane free again."""
    rows = found.rows.with_row_index("row").drop_nulls("end_s").filter(site=site)
    offsets_s = pl.Series(found.search.local_time.offsets_s(rows["start_s"].to_numpy()))
    passes = rows.select("row", "body", pl.col("start_s") + offsets_s, pl.col("end_s") + offsets_s)
    return passes.with_columns(clear_s=pl.max_horizontal("end_s", pl.col("start_s") + least_s)).sort("start_s")


def _counts_at(passes: pl.DataFrame, seconds: Floats, until: str = "clear_s") -> Floats:
    """How many of the passes are under way at each time."""
    begun = np.searchsorted(passes["start_s"].to_numpy(), seconds, "right")
    over = np.searchsorted(passes[until].sort().to_numpy(), seconds, "right")
    return (begun - over).astype(float)


def _noons_s(found: PassList, station: Station) -> Floats:
    """For each night of the search, the whole hour that is nearest to the station's noon before it."""
    search = found.search
    first_offset_s = search.local_time.offset_s(search.first_s)
    noon_s = round(12 - station.longitude_deg / 15 + first_offset_s / _HOUR_S) * _HOUR_S
    first = (search.first_s + first_offset_s - noon_s) // DAY_S
    last = (search.last_s - 1 + search.local_time.offset_s(search.last_s) - noon_s) // DAY_S
    noons_s = noon_s + DAY_S * np.arange(first, max(last, first) + 1)

    # A search that starts in the morning has no part in the night before, nor one that ends by day in the next.
    first_night, last_night = _sun_elevations_deg(found, station, noons_s[[0, -1]]) < 0
    last_shown_s = search.last_s + search.local_time.offset_s(search.last_s)
    is_kept = np.ones(len(noons_s), dtype=bool)
    is_kept[0] = first_night[noons_s[0] + _SINCE_NOON_S + 2 * _STEP_S > search.first_s + first_offset_s].any()
    is_kept[-1] &= last_night[noons_s[-1] + _SINCE_NOON_S - _STEP_S < last_shown_s].any()
    return noons_s[is_kept] if is_kept.any() else noons_s


def _sun_elevations_deg(found: PassList, station: Station, noons_s: Floats) -> Floats:
    """With a row for each night, and a column for each step of it."""
    local_time = found.search.local_time
    shown_s = (noons_s[:, None] + _SINCE_NOON_S + _STEP_S / 2).ravel()
    roughly_utc_s = shown_s - local_time.offsets_s(shown_s)
    utc_s = shown_s - local_time.offsets_s(roughly_utc_s)
    return found.sun_elevation_deg(station, utc_s.reshape(len(noons_s), -1))


def _dark_hours_s(sun_deg: Floats) -> tuple[float, float]:
    """The part of the day that is drawn: from before the first sunset to after the last sunrise."""
    dark_s = _SINCE_NOON_S[(sun_deg < 0).any(axis=0)]
    if not len(dark_s):
        return 0, DAY_S
    return max((dark_s[0] // _HOUR_S - 0.5) * _HOUR_S, 0), min((dark_s[-1] // _HOUR_S + 1.5) * _HOUR_S, DAY_S)


def _draw_nights(sketch: Sketch, lines: _Lines, sun_deg: Floats, calendar: LocalTime) -> None:
    theme = sketch.theme
    day = theme.dim if theme.is_dark else _DAY
    night = _NIGHT_IN_DARK_THEME if theme.is_dark else _NIGHT
    sketch.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    for line, noon_s in enumerate(lines.noons_s):
        depth = (sun_deg[line, :, None] < _TWILIGHTS_DEG).sum(axis=1)
        changes = np.flatnonzero(np.diff(depth, prepend=-1)).tolist()
        for first, end in zip(changes, [*changes[1:], len(depth)], strict=True):
            shade = blend(day, night, (depth[first] / len(_TWILIGHTS_DEG)) ** 0.75)
            sketch.painter.fillRect(lines.cell(line, first * _STEP_S, end * _STEP_S), shade)
        beside = QPointF(lines.box.left(), lines.cell(line, 0, 0).center().y())
        sketch.put(date_text(calendar.at(noon_s + lines.left_s)), beside, 180, gap=6)
    sketch.painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def _label_hours(sketch: Sketch, lines: _Lines, clock_name: str) -> None:
    hour_pixels = lines.box.width() * _HOUR_S / (lines.right_s - lines.left_s)
    every = next((hours for hours in (1, 2, 3, 4) if hours * hour_pixels > 3.2 * sketch.em), 6)
    for since_noon in range(math.ceil(lines.left_s / _HOUR_S), math.ceil(lines.right_s / _HOUR_S)):
        hour = int(lines.noons_s[0] // _HOUR_S + since_noon) % 24
        if hour % every == 0:
            _label(sketch, f"{hour:02}:00", QPointF(lines.x(since_noon * _HOUR_S), lines.box.bottom()), -90, 2)
    _label(sketch, clock_name, lines.box.bottomLeft() - QPointF(2 * sketch.em, 0), -150, 3)


def _draw_counts(sketch: Sketch, lines: _Lines, passes: pl.DataFrame) -> None:
    """In place of bars that would be too thin to see, the height shows how many are visible at once."""
    counts = _counts_at(passes, lines.noons_s[:, None] + _SINCE_NOON_S, until="end_s")
    most = max(counts.max(), 1)
    colour = blend(_NIGHT, _ON_NIGHT.muted, 0.8)
    sketch.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    for line, step in np.argwhere(counts).tolist():
        cell = lines.cell(line, step * _STEP_S, (step + 1) * _STEP_S, _LINE_MARGIN_PIXELS)
        sketch.painter.fillRect(cell.adjusted(0, cell.height() * (1 - counts[line, step] / most), 0, 0), colour)
    sketch.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    sketch.keys([(f"visible at once, up to {most:,.0f}", colour)], QPointF(sketch.area.center().x(), sketch.area.top()))


def _label(sketch: Sketch, text: str, anchor: QPointF, degrees: float, gap: float) -> None:
    """Only at that bearing, and only if there is room."""
    sketch.label(text, anchor, degrees, sketch.theme.muted, gap, turns=(0,), farther=(0, 1))


def _colour(number: int) -> QColor:
    """After the six colours come their pale shades."""
    return blend(_ON_NIGHT.curve(number), QColor("white"), 0.65 * (number // 6 % 2))
