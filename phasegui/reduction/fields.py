"""A chunk's cells as values by role, with a refusal for each cell that is not one."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.columns.layout import Layout
from phasegui.core.findings import rows as found
from phasegui.core.findings.finding import Finding, Kind
from phasegui.core.vectors import Floats, Ints, Mask
from phasegui.reduction.notes import Notes
from phasegui.text.angles import parse_angles
from phasegui.text.column_names import ROLES
from phasegui.text.faults import angle_refusals
from phasegui.text.numbers import is_blank, parse_lengths, parse_numbers, plain_text
from phasegui.text.words import distinct


class _AngleRule(NamedTuple):
    least_deg: float
    greatest_deg: float
    bounds: str
    """The same in words."""
    compass: str = ""
    """The letters that may stand for plus and minus."""


_RIGHT_ASCENSION = _AngleRule(-180, 360, "0° to 360° (0h to 24h)")
_NORTH_OR_SOUTH = _AngleRule(-90, 90, "-90° to 90°", "NS")
_ANGLE_RULES = {
    "ra": _RIGHT_ASCENSION,
    "sun_ra": _RIGHT_ASCENSION,
    "dec": _NORTH_OR_SOUTH,
    "sun_dec": _NORTH_OR_SOUTH,
    "latitude": _NORTH_OR_SOUTH,
    "longitude": _AngleRule(-180, 360, "-180° to 360°", "EW"),
    "azimuth": _AngleRule(-180, 360, "0° to 360°"),
    "elevation": _AngleRule(-90, 90, "-90° to 90°"),
    "zenith": _AngleRule(0, 180, "0° to 180°"),
}
_GREATEST_LENGTH = 1e15
"""In metres or kilometres. It lies far beyond the planets, and far below overflow."""
_ARCSEC_PER_UNIT = {"seconds": 1.0, "minutes": 60.0, "degrees": 3600.0, "mas": 1e-3}


class Fields:
    """Reads the cells of some rows by their roles, such as "ra", and keeps the findings in `notes`.

    Numbers are NaN where a cell is empty or bad, or where no column has the role.
    """

    def __init__(self, cells: pl.DataFrame, layout: Layout) -> None:
        self.cells = cells
        self.layout = layout
        self.count = cells.height
        self.notes = Notes(self.count)
        self.bad: dict[str, Mask] = {}
        """By role, the rows whose cell is filled but unusable."""

    def filled(self, value: float) -> Floats:
        return np.full(self.count, value, dtype=float)

    def no_rows(self) -> Mask:
        return np.zeros(self.count, dtype=bool)

    def all_rows(self) -> Mask:
        return np.ones(self.count, dtype=bool)

    def text(self, role: str) -> pl.Series | None:
        """None if no column has the role."""
        return self.layout.text(self.cells, role)

    def is_bad(self, *roles: str) -> Mask:
        rows = self.no_rows()
        for role in self.bad.keys() & roles:
            rows |= self.bad[role]
        return rows

    def reject(self, rows: Mask, role: str, text: pl.Series | None, refusal: Kind | Finding) -> None:
        """Fails rows for their value of a role. The refusal may name the role as {role}, and quote `text` as {cell}."""
        if rows.any():
            finding = refusal() if isinstance(refusal, Kind) else refusal
            self.bad[role] = self.is_bad(role) | rows
            self.notes.fail(rows, role, finding.with_values(role=ROLES[role]), text)

    def reject_unread(self, values: Floats, role: str, text: pl.Series, refusal: Kind | Finding) -> None:
        """Fails the rows whose cell is filled but gave no value."""
        unread = np.isnan(values) & ~self.is_bad(role)
        if unread.any():
            self.reject(unread & ~is_blank(text), role, text, refusal)

    def reject_by_cause(
        self, values: Floats, role: str, text: pl.Series, refusals: Mapping[str, Kind | Finding]
    ) -> None:
        """Like `reject_unread`, but each cell gets the refusal of the first pattern that fits it."""
        unread = np.isnan(values) & ~self.is_bad(role)
        if not unread.any():
            return
        rows = np.flatnonzero(unread & ~is_blank(text))
        number_if_it_fits = [pl.when(pl.first().str.contains(each)).then(i) for i, each in enumerate(refusals)]
        first_fit = np.full(self.count, -1)
        first_fit[rows] = plain_text(text.gather(rows)).to_frame().select(pl.coalesce(number_if_it_fits)).to_series()
        for number, refusal in enumerate(refusals.values()):
            self.reject(first_fit == number, role, text, refusal)

    def reject_words(self, rows: Mask | None, role: str, known: str) -> None:
        """Fails the rows that `words` found to have an unknown word."""
        if rows is not None:
            self.reject(rows, role, self.text(role), found.UNKNOWN_WORD(known=known))

    def require(self, role: str, values: Floats, rows: Mask) -> None:
        """Fails those of the rows that have no value, unless they have failed for a bad one."""
        missing = rows & np.isnan(values) & ~self.is_bad(role)
        if missing.any():
            self.notes.fail(missing, role, found.VALUE_MISSING(role=ROLES[role]))

    def remark(self, role: str, rows: Mask | None = None) -> None:
        """Says what the layout has to say about a role, now that it is known to be in use."""
        if note := self.layout.notes.get(role):
            self.notes.tell(note)
        if doubt := self.layout.doubts.get(role):
            self.notes.warn(self.all_rows() if rows is None else rows, doubt)
            self.notes.tell(doubt)

    def angle(self, role: str) -> Floats:
        """In degrees."""
        text = self.text(role)
        if text is None:
            return self.filled(np.nan)
        if role not in ("latitude", "longitude"):  # those are remarked on only for the rows that use them
            self.remark(role)
        rule = _ANGLE_RULES[role]
        angles = parse_angles(text, rule.compass)
        unit = self.layout.units.get(role, "")
        is_ra = rule is _RIGHT_ASCENSION
        degrees = angles.degrees(unit, self.layout.sexagesimal_ra) if is_ra else angles.degrees(unit or "degrees")
        if is_ra and not unit:
            self.reject(angles.is_plain, role, text, found.RA_WITHOUT_UNIT)
        self.reject_by_cause(degrees, role, text, angle_refusals(is_ra))

        counts_west = self.layout.west_longitude and role == "longitude"
        counts_south = self.layout.south_latitude and role == "latitude"
        if counts_west or counts_south:
            degrees = _counted_the_usual_way(degrees, text, rule.compass)
        outside = (degrees < rule.least_deg) | (degrees > rule.greatest_deg)
        may_be_swapped = role == "dec" and "ra" in self.layout.columns
        refusal = found.DEC_OUT_OF_BOUNDS if may_be_swapped else found.ANGLE_OUT_OF_BOUNDS
        self.reject(outside, role, text, refusal(bounds=rule.bounds))
        return np.where(outside, np.nan, degrees)

    def length(self, role: str, unit: str, positive: bool = True) -> Floats:
        """In `unit`, which is also that of a column that names none. Only a range must name its own."""
        values = self.optional_length(role, unit)
        if (text := self.text(role)) is not None:
            self.reject_unread(values, role, text, found.NOT_A_LENGTH(unit=unit))
            impossible = ((values <= 0) & positive) | (values > _GREATEST_LENGTH)
            self.reject(impossible, role, text, found.IMPOSSIBLE_LENGTH)
            values[impossible] = np.nan
        return values

    def optional_length(self, role: str, unit: str) -> Floats:
        """For a column that is passed on anyway: a bad cell only goes unused."""
        text = self.text(role)
        if text is None:
            return self.filled(np.nan)
        stated_unit = self.layout.units.get(role) or ("" if role == "range" else unit)
        return parse_lengths(text, self.layout.marks.get(role, ""), stated_unit, unit)

    def fraction(self, role: str) -> Floats:
        """A number from 0 to 1."""
        text = self.text(role)
        if text is None:
            return self.filled(np.nan)
        values = parse_numbers(text)
        values[(values < 0) | (values > 1)] = np.nan
        self.reject_unread(values, role, text, found.NOT_A_FRACTION)
        return values

    def precision_arcsec(self) -> Floats:
        """How well each direction was measured, where the file says."""
        text = self.text("precision")
        if text is None:
            return self.filled(np.nan)
        values = parse_numbers(text, scale=_ARCSEC_PER_UNIT.get(self.layout.units.get("precision", ""), 1.0))
        return np.where(values > 0, values, np.nan)

    def labels(self, role: str) -> tuple[list[str], Ints]:
        """The different texts of a role, and each row's index among them."""
        text = self.text(role)
        return ([""], np.zeros(self.count, dtype=np.int64)) if text is None else distinct(text)

    def words(self, role: str, named: Callable[[str], str | None]) -> dict[str | None, Mask]:
        """The rows for each word of a vocabulary: "" for an empty cell, and None for a word that is not in it."""
        texts, index = self.labels(role)
        if len(texts) == 1:
            return {named(texts[0]) if texts[0] else "": self.all_rows()}
        numbers: dict[str | None, int] = {}
        number_of_text = np.array([numbers.setdefault(named(text) if text else "", len(numbers)) for text in texts])
        number_of_row = number_of_text[index]
        return {word: number_of_row == number for word, number in numbers.items()}

    def rows_saying(self, role: str, word: str) -> Mask:
        return self.words(role, lambda text: word if text.lower() == word else None).get(word, self.no_rows())

    @cached_property
    def flags(self) -> dict[str, Mask]:
        """For a table that we wrote, the rows that have each code in their `flags`."""
        if "flags" not in self.layout.columns:
            return {}
        texts, index = self.labels("flags")
        codes_of_text = [set(text.lower().split()) for text in texts]
        all_codes = sorted(set().union(*codes_of_text))
        return {code: np.array([code in codes for codes in codes_of_text])[index] for code in all_codes}

    def flagged(self, *kinds: Kind) -> Mask:
        """The rows that had any of these findings when we wrote them."""
        rows = self.no_rows()
        for code in self.flags.keys() & {kind.code for kind in kinds}:
            rows |= self.flags[code]
        return rows


def _counted_the_usual_way(degrees: Floats, text: pl.Series, compass: str) -> Floats:
    """For a column that counts to the west or south. A cell that has its own compass letter is right already."""
    has_letter = text.str.contains(f"^[{compass}]|[{compass}]$").fill_null(False).to_numpy()
    past_half_a_turn = (degrees > 180) & (degrees <= 360)
    return np.where(has_letter, degrees, np.where(past_half_a_turn, 360 - degrees, -degrees))
