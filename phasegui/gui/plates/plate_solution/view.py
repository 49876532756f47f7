"""The plate as it was measured: its stars, their residuals as arrows, and the trail."""

from collections.abc import Sequence

import numpy as np
import polars as pl
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from phasegui.core.vectors import Floats, Mask
from phasegui.gui.drawing.axes import Axis, Scale, Span, padded, round_ticks
from phasegui.gui.drawing.plot import Plot, nearest
from phasegui.gui.drawing.series import Series
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.theme import Theme
from phasegui.gui.state.edits import change_settings
from phasegui.gui.state.session import Session
from phasegui.reduction.plate_solution.star_solution import StarSolution
from phasegui.work.overview import DRAWN_ROWS, thinned
from phasegui.work.plate_solution.summary import PlatePicture, fit_words, plate_picture

_NOTHING = PlatePicture(np.empty(0, dtype=np.int64), np.empty((2, 0)), "")
_MOST_ARROWS = 400
_MOST_LABELS = 12
_CROSS_PIXELS = 3.5


class PlateView(Plot):
    """The image that the selected row is on, with x and y at one scale."""

    TITLE = "Stars and trail on the plate"
    EXPLANATION = (
        "Each arrow is a star's residual, magnified. Click a star to leave it out of the fit or to put it back, "
        "click the trail to select a row, and scroll to zoom."
    )
    ASPECT = 0.9

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._open_plates = session.open_plates
        self._picture = _NOTHING
        self.arrows: dict[int, QPointF] = {}
        """By star, the step in pixels of each arrow that was last drawn."""
        self._open_plates.corrected.connect(self.redraw)
        self._open_plates.row_changed.connect(self.redraw)

    def key(self) -> object:
        shown = self._open_plates.shown
        return shown and shown.serial, self._open_plates.row

    @property
    def picture(self) -> PlatePicture:
        shown = self._open_plates.shown
        if self.is_new("picture", self.key()):
            self._picture = _NOTHING
            if shown and shown.rows.height and shown.plate.layout.is_in_x_and_y:
                rows = thinned(np.arange(shown.rows.height))
                self._picture = plate_picture(shown.plate, shown.rows, rows, self._open_plates.row or 0)
        return self._picture

    @property
    def _star_places(self) -> Floats:
        return self.picture.stars.places if self.picture.stars else np.empty((2, 0))

    @property
    def _is_left_out(self) -> Mask:
        """By the user."""
        stars = self.picture.stars
        shown = self._open_plates.shown
        return np.isin(stars.lines if stars else [], shown.plate.settings.leave_out_star if shown else ())

    @property
    def _image_edge(self) -> Floats:
        if not self.picture.size:
            return np.empty((2, 0))
        width, height = self.picture.size
        return np.array([[0, width, width, 0, 0], [0, 0, height, height, 0]]) + 0.5

    def series(self, theme: Theme) -> list[Series]:
        solution = self.picture.solution
        is_kept = solution.kept if solution else ~self._is_left_out
        kept = thinned(np.flatnonzero(is_kept), 3 * DRAWN_ROWS)
        parts = [
            (self._image_edge, theme.edge, "line", 1),
            (self._star_places[:, kept], theme.ink, "dots", 3.5),
            (self._star_places[:, self._is_left_out], theme.muted, "rings", 7),
            (self.picture.places, theme.blue, "dots", 4.5),
        ]
        return [Series(x, y, colour, style, size) for (x, y), colour, style, size in parts if x.size]

    def home(self) -> tuple[Span, Span]:
        x, y = np.hstack([self.picture.places, self._star_places, self._image_edge])
        return padded(x, 1), padded(y, 1)

    def top_lines(self) -> float:
        return 2.6 if self.picture.solution else 1.6

    def scale_in(self, area: QRectF, em: float) -> Scale:
        """The box shrinks to the plate's shape, as far as that leaves room for the axes."""
        whole = super().scale_in(area, em)
        (left, right), (low, high) = self.home()
        shape = float(np.clip((right - left) / (high - low), 0.5, 3))
        box = QRectF(whole.box)
        box.setWidth(min(whole.box.width(), whole.box.height() * shape))
        box.setHeight(box.width() / shape)
        box.moveCenter(whole.box.center())
        return Scale(box, whole.xs, whole.ys)

    def axes(self, scale: Scale) -> Sequence[Axis]:
        if self.picture is _NOTHING:
            return ()
        unit = f" ({self.picture.unit})" if self.picture.unit else ""
        return Axis(f"x{unit}", round_ticks), Axis(f"y{unit}", round_ticks)

    def annotate(self, sketch: Sketch, scale: Scale) -> None:
        picture = self.picture
        theme = sketch.theme
        self.arrows = {}
        if picture is _NOTHING:
            sketch.message("Nothing to draw yet.")
            return
        keys: list[tuple[str, QColor | None]] = [("trail", theme.blue)]
        if picture.stars:
            keys.append(("stars", theme.ink))
        if picture.solution and picture.solution.dropped.any():
            keys.append(("× misidentified", None))
        if self._is_left_out.any():
            keys.append(("○ left out", None))
        if picture.solution:
            self._draw_residuals(sketch, scale, picture.solution)
            self._draw_dropped(sketch, scale, picture.solution)
        sketch.keys(keys, sketch.area.topLeft() + QPointF(0, 2 + sketch.em * bool(picture.solution)))
        if not sketch.for_print:
            selected = picture.places[:, picture.rows == self._open_plates.row]
            for x, y in scale.within(scale.pixels(*selected)).T:
                sketch.dot(QPointF(x, y), 6, None, theme.ink, 1.5)

    def _draw_residuals(self, sketch: Sketch, scale: Scale, solution: StarSolution) -> None:
        """With the fit's figures and the arrows' scale above them."""
        sketch.caption(fit_words(solution), colour=sketch.theme.ink)
        starts = scale.pixels(*self._star_places)
        in_view = [star for star in np.flatnonzero(solution.kept) if scale.box.contains(QPointF(*starts[:, star]))]
        round_arcsec = max(float(f"{2 * solution.fit.rms_arcsec:.1g}"), 0.01)
        key_pixels = max(scale.box.height() / 12, 14)
        steps = solution.residual_vectors * [[1], [-1]] * key_pixels / round_arcsec
        for star in thinned(np.array(in_view, dtype=np.int64), _MOST_ARROWS).tolist():
            start = QPointF(*starts[:, star])
            self.arrows[star] = QPointF(*steps[:, star])
            sketch.arrow(start, start + self.arrows[star], sketch.theme.green, 1)
        end = sketch.area.topRight() + QPointF(-4, 2 + sketch.em / 2)
        start = end - QPointF(key_pixels, 0)
        if sketch.label(f"{round_arcsec:g}″", start, 180, sketch.theme.muted, 3, (0,), (0,)):
            sketch.arrow(start, end, sketch.theme.green, 1)

    def _draw_dropped(self, sketch: Sketch, scale: Scale, solution: StarSolution) -> None:
        stars = solution.request.stars
        for number, star in enumerate(thinned(np.flatnonzero(solution.dropped)).tolist()):
            centre = scale.point(*stars.places[:, star])
            if not scale.box.contains(centre):
                continue
            for arm in (QPointF(_CROSS_PIXELS, _CROSS_PIXELS), QPointF(_CROSS_PIXELS, -_CROSS_PIXELS)):
                sketch.rule(centre - arm, centre + arm, sketch.theme.red, 1.8)
            if number < _MOST_LABELS:
                name = stars.star_names[star][:20] or f"line {stars.lines[star]}"
                sketch.label(f"{name}: {solution.residual_arcsec[star]:,.1f}″", centre, 0, sketch.theme.red)

    def clicked(self, point: QPointF) -> None:
        picture = self.picture
        hit = nearest(self.scale.pixels(*np.hstack([picture.places, self._star_places])), point)
        if hit is None:
            return
        if hit < len(picture.rows):
            self._open_plates.select(int(picture.rows[hit]))
        else:
            self._toggle(hit - len(picture.rows))

    def _toggle(self, star: int) -> None:
        stars = self.picture.stars
        plate = self._open_plates.plate
        assert stars
        assert plate
        line = int(stars.lines[star])
        left_out = set(plate.settings.leave_out_star)
        title, words = ("Put Star Back", "is put back") if line in left_out else ("Leave Star Out", "is left out")
        change_settings(self._session, title, leave_out_star=tuple(sorted(left_out ^ {line})))
        self._session.told.emit(f"The star {stars.label(star)} {words}. Edit › Undo reverses that.")

    def csv(self) -> bytes | None:
        """The stars, with their residuals along x and y."""
        solution = self.picture.solution
        if solution is None:
            return None
        stars = solution.request.stars
        along_x, along_y = solution.residual_vectors.round(4)
        columns = {"line": stars.lines, "x": stars.places[0], "y": stars.places[1], "used": solution.kept}
        return pl.DataFrame(columns | {"residual_x_arcsec": along_x, "residual_y_arcsec": along_y}).write_csv().encode()
