"""Reading x and y, and bringing them to the way in which the solution counts pixels."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from phasegui.core.errors import InputError
from phasegui.core.findings import plate_solutions as found
from phasegui.core.findings.finding import Finding
from phasegui.core.vectors import Floats
from phasegui.reduction.fields import Fields
from phasegui.text.numbers import is_blank, parse_numbers

_GREATEST_PLACE = 1e12


@dataclass(frozen=True)
class PixelConvention:
    """How the program that measured a plate counts its pixels."""

    program: str
    first_pixel: float
    """The x and y of the first pixel's centre."""
    y_runs_down: bool = False
    """Its y is counted from the last row of the FITS image."""


FITS_PIXELS = PixelConvention("FITS", 1)
_CONVENTION_OF_X = {
    r"X(?:WIN|PEAK|PSF|MODEL)?_IMAGE(?:_DBL)?": PixelConvention("SExtractor", 1),
    r"(?:field|index)_x": PixelConvention("astrometry.net", 1),
    r"X\(FITS\)(?:_[TC]\d+)?": PixelConvention("AstroImageJ", 1),
    r"X\(IJ\)(?:_[TC]\d+)?": PixelConvention("ImageJ", 0.5, y_runs_down=True),
    r"x_?centroid(?:_win|_quad)?|x_fit|x_peak": PixelConvention("photutils", 0),
}


def pixel_convention(x_title: str) -> PixelConvention | None:
    """None unless the column of x has a title that only one program gives."""
    return next((each for pattern, each in _CONVENTION_OF_X.items() if re.fullmatch(pattern, x_title)), None)


def read_places(fields: Fields) -> Floats:
    """Rows of x and y. Both are NaN where either is missing."""
    places = np.empty((2, fields.count))
    for values, role in zip(places, "xy", strict=True):
        text = fields.text(role)
        assert text is not None
        values[:] = parse_numbers(text, fields.layout.marks.get(role, ""))
        unread = ~(np.abs(values) < _GREATEST_PLACE)
        if unread.any():
            blank = is_blank(text)
            fields.require(role, values, blank)
            fields.notes.fail(unread & ~blank, role, found.POSITION_NOT_A_NUMBER(axis=role), text)
            values[unread] = np.nan
    places[:, np.isnan(places).any(axis=0)] = np.nan
    return places


class PixelCount:
    """How a table's pixels are counted, beside those of its solution."""

    def __init__(self, of_table: PixelConvention | None, of_solution: PixelConvention, origin: int | None) -> None:
        """`origin` is the user's word on the table's first pixel. Where nothing is known, the two count alike."""
        self._own = of_table or of_solution
        self._wanted = of_solution
        self._is_known = of_table is not None
        self._origin = origin

    @property
    def first_pixel(self) -> float:
        return self._own.first_pixel if self._origin is None else self._origin

    def findings(self) -> Iterator[Finding]:
        why = f"as in {self._own.program}" if self._origin is None else "as you said"
        yield found.PIXEL_ORIGIN(origin=self.first_pixel, why=why, other=0 if self.first_pixel else 1)
        if self._is_known and self.first_pixel != self._own.first_pixel:
            yield found.PIXEL_ORIGIN_OVERRULED(
                origin=self.first_pixel, program=self._own.program, usual=self._own.first_pixel
            )

    def converted(self, places: Floats, image_height: float | None = None) -> Floats:
        """Raises InputError if y must be turned over, and the image's height is not known."""
        x, y = places - self.first_pixel
        if self._own.y_runs_down != self._wanted.y_runs_down:
            if image_height is None:
                downward = self._own if self._own.y_runs_down else self._wanted
                raise InputError(found.ROWS_COUNTED_DOWN(program=downward.program))
            y = image_height - 1 - y
        return np.array([x, y]) + self._wanted.first_pixel
