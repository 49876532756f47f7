"""A chunk's cells as values by role, with a note on each cell that is not one."""

from collections.abc import Callable, Mapping

import numpy as np
import polars as pl

from phasegui.columns.layout import Layout
from phasegui.core.vectors import Floats, Ints, Mask
from phasegui.reduction.notes import Notes
from phasegui.text.angles import parse_angles
from phasegui.text.column_names import ROLES
from phasegui.text.faults import angle_faults
from phasegui.text.numbers import is_blank, parse_lengths, parse_numbers, plain_text
from phasegui.text.words import distinct, sentence

# role: least and greatest degrees, those bounds in words, and the letters that may stand for the sign
_ANGLES = {
    **dict.fromkeys(("ra", "sun_ra"), (-180, 360, "0° to 360° (0h to 24h)", "")),
    **dict.fromkeys(("dec", "sun_dec", "latitude"), (-90, 90, "-90° to 90°", "NS")),
    "elevation": (-90, 90, "-90° to 90°", ""),
    "zenith": (0, 180, "0° to 180°", ""),
    "azimuth": (-180, 360, "0° to 360°", ""),
    "longitude": (-180, 360, "-180° to 360°", "EW"),
}


class Fields:
    """Numbers are NaN where a cell is empty or bad, or where no column has the role."""

    def __init__(self, cells: pl.DataFrame, layout: Layout) -> None:
        self.cells, self.layout, self.count = cells, layout, cells.height
        self.notes = Notes(self.count)
        self.bad: dict[str, Mask] = {}
        """By role, the rows whose cell is filled but unusable."""

    def filled(self, value: float) -> Floats:
        return np.full(self.count, value, dtype=float)

    def text(self, role: str) -> pl.Series | None:
        return self.layout.text(self.cells, role)

    def is_bad(self, *roles: str) -> Mask:
        return np.any(
            [np.zeros(self.count, dtype=bool), *(self.bad[role] for role in roles if role in self.bad)], axis=0
        )

    def reject(self, rows: Mask, role: str, text: pl.Series, cause: str) -> None:
        if rows.any():
            self.bad[role] = self.is_bad(role) | rows
            self.notes.fail(rows, role, f'{ROLES[role]} "{{}}" {cause}', text)

    def reject_unread(self, values: Floats, role: str, text: pl.Series, cause: str) -> None:
        unread = np.isnan(values) & ~self.is_bad(role)
        if unread.any():
            self.reject(unread & ~is_blank(text), role, text, cause)

    def reject_by_cause(self, values: Floats, role: str, text: pl.Series, causes: Mapping[str, str]) -> None:
        """Each unread cell gets the cause of the first pattern that fits it."""
        unread = np.isnan(values) & ~self.is_bad(role)
        if unread.any() and (rows := np.flatnonzero(unread & ~is_blank(text))).size:
            plain = plain_text(text.gather(rows))
            first = plain.to_frame().select(
                pl.coalesce(pl.when(pl.first().str.contains(each)).then(i) for i, each in enumerate(causes))
            )
            number = np.full(self.count, -1)
            number[rows] = first.to_series().to_numpy()
            for index, cause in enumerate(causes.values()):
                self.reject(number == index, role, text, cause)

    def remark(self, role: str, rows: Mask | None = None) -> None:
        """Says what the layout has to say about a role, now that it is known to be in use."""
        if note := self.layout.notes.get(role):
            self.notes.tell(note)
        if doubt := self.layout.doubts.get(role):
            self.notes.warn(np.ones(self.count, dtype=bool) if rows is None else rows, doubt)
            self.notes.tell(sentence(doubt))

    def require(self, role: str, values: Floats, rows: Mask) -> None:
        self.notes.fail(rows & np.isnan(values) & ~self.is_bad(role), role, f"{ROLES[role]} is missing")

    def angle(self, role: str) -> Floats:
        if (text := self.text(role)) is None:
            return self.filled(np.nan)
        if role not in ("latitude", "longitude"):
            self.remark(role)
        least, greatest, bounds, compass = _ANGLES[role]
        angles, unit, is_ra = (parse_angles(text, compass), self.layout.units.get(role, ""), role.endswith("ra"))
        if is_ra:
            degrees = angles.degrees(unit, self.layout.sexagesimal_ra)
            if not unit:
                self.reject(angles.is_plain, role, text, "may be hours or degrees: add h or ° after it")
        else:
            degrees = angles.degrees(unit or "degrees")
        self.reject_by_cause(degrees, role, text, angle_faults(is_ra))
        if (self.layout.west_longitude and role == "longitude") or (self.layout.south_latitude and role == "latitude"):
            has_letter = text.str.contains(f"^[{compass}]|[{compass}]$").fill_null(False).to_numpy()
            degrees = np.where(has_letter, degrees, -degrees + 360 * (degrees > 180) * (degrees <= 360))
        outside = (degrees < least) | (degrees > greatest)
        swapped = ": check whether RA and Dec are swapped" * (role == "dec" and "ra" in self.layout.columns)
        self.reject(outside, role, text, f"is outside {bounds}{swapped}")
        return np.where(outside, np.nan, degrees)

    def length(self, role: str, unit: str, positive: bool = True) -> Floats:
        """In `unit`, which is also that of a column that names none. Only a range must name its own."""
        values = self.optional_length(role, unit)
        if (text := self.text(role)) is not None:
            self.reject_unread(values, role, text, f"is not a length: write it like 1234.5 {unit}")
            outside = ((values <= 0) & positive) | (values > 1e15)
            self.reject(outside, role, text, "must be above 0 and of a possible size")
            values[outside] = np.nan
        return values

    def optional_length(self, role: str, unit: str) -> Floats:
        """For a column that is passed on anyway: a bad cell only goes unused."""
        if (text := self.text(role)) is None:
            return self.filled(np.nan)
        stated = self.layout.units.get(role) or ("" if role == "range" else unit)
        return parse_lengths(text, self.layout.marks.get(role, ""), stated, unit)

    def fraction(self, role: str) -> Floats:
        if (text := self.text(role)) is None:
            return self.filled(np.nan)
        values = parse_numbers(text)
        values[(values < 0) | (values > 1)] = np.nan
        self.reject_unread(values, role, text, "is not a number from 0 to 1")
        return values

    def labels(self, role: str) -> tuple[list[str], Ints]:
        """The different texts of a role, and each row's index among them."""
        text = self.text(role)
        return ([""], np.zeros(self.count, dtype=np.int64)) if text is None else distinct(text)

    def words(self, role: str, named: Callable[[str], str | None]) -> dict[str | None, Mask]:
        """The rows for each word of a vocabulary: "" for an empty cell, and None for a word that is not in it."""
        texts, index = self.labels(role)
        numbers: dict[str | None, int] = {}
        number = np.array([numbers.setdefault(named(text) if text else "", len(numbers)) for text in texts])[index]
        return {word: number == each for word, each in numbers.items()}

    def reject_words(self, rows: Mask | None, role: str, known: str) -> None:
        if rows is not None and (text := self.text(role)) is not None:
            self.reject(rows, role, text, f"is unknown: use {known}")
