"""Angles to and from text."""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.core.vectors import Floats, Mask
from phasegui.text.numbers import as_floats, one_cell, plain_text, read_in_stages, remembering_single_cells, replaced

DEGREES_PER = {"degrees": 1.0, "hours": 15.0, "radians": 180 / np.pi}
PACKED = {"hhmmss": "hours", "ddmmss": "degrees"}
"""The forms in which one number, such as 151824.3, holds all three fields, and the unit of the first field."""
RA_UNITS = (*DEGREES_PER, "hhmmss")

_FIELD = r"([0-9]+(?:\.[0-9]*)?)"
_SEXAGESIMAL = rf"^([+-]?){_FIELD}([hdr:° ]) ?(?:{_FIELD}(?:[m:′' ] ?(?:{_FIELD}[s″\"]?)?)?)?$"
# Where the text names no unit, `Angles.unit_deg` has one of these.
_PLAIN = -1.0
_UNMARKED = -2.0
_MARKS = {":": _UNMARKED, " ": _UNMARKED, "d": 1.0, "°": 1.0, "h": 15.0, "r": DEGREES_PER["radians"]}
"""By the mark after the first field."""
_RESPELLINGS = (
    (r"^'|^\+ ", ""),  # a spreadsheet's mark for text
    (r"radians?|rad", "r"),
    (r"degrees?|deg|[°o˚*]| ̊", "d"),
    (r"hours?|hrs?", "h"),
    (r"arcsec|sec|′′|''|’’|[\"”“]", "s"),
    (r"arcmin|min|[′'’‘`]| ́", "m"),
    (r", ", " "),
    (r",", "."),
    (r" ?([hdrms:]) ?", "$1"),
    (r"([hdms]):", "$1"),
    (r"([hdms])(\.[0-9]+)$", "$2$1"),  # 30s.125
    (r"^([+-]) ", "$1"),
    (r"^([+-]?[0-9]+)[-_]([0-9]+)[-_]", "$1:$2:"),
    (r"^[+-]?(0+)[: d]-([0-9]+)[: m]-?", "-$1:$2:"),  # the sign on the first field that is not zero
    (r"^[+-]?(0+)[: d](0+)[: m]-", "-$1:$2:"),
)

_PAIR_LABELS = r"(?i)\b(?:r\.?a\.?|dec\.?|de)\s*[=:]?\s*([-+−\d])|[αδ]\s*[=:]?|[()\[\]]"
# Where an RA ends and its Dec starts, from the surest sign of that to the least sure.
_PAIRS = (
    r"^([^\t\n;|/]+?)\s*[\t\n;|/]\s*([^\t\n;|/]+)$",  # at a separator that no angle has
    r"^(\S[^ ,]*(?:,?[^ ,]| )*?)\s*,\s+((?:,?[^ ,]| )+)$",  # at a comma and a space
    r"^(.*?[^eE\s,])\s*,?\s*([-+−–].+)$",  # at the Dec's sign
    r"^(\S+\s+\S+\s+\S+)\s+(\S+\s+\S+\s+\S+(?: ?[NS])?)$",  # after three of six words
    r"^(\S+)\s+(\S+(?: ?[NS])?)$",  # between two words
    r"^([^,]*[.:][^,]*),([^,]+)$",  # at a comma that is no decimal mark
)


@dataclass(frozen=True)
class Angles:
    """Angles as written, before any unit that the text leaves open is applied."""

    value: Floats
    """In the unit of the leading field; NaN where the text is no angle."""
    unit_deg: Floats
    """The size of the unit that the text names. It is negative where the text names none."""

    @property
    def is_plain(self) -> Mask:
        """A bare number."""
        return (self.unit_deg == _PLAIN) & ~np.isnan(self.value)

    @property
    def is_unmarked(self) -> Mask:
        """Sexagesimal, with nothing to say whether it is hours or degrees."""
        return (self.unit_deg == _UNMARKED) & ~np.isnan(self.value)

    def degrees(self, plain_unit: str = "degrees", sexagesimal_unit: str = "degrees") -> Floats:
        """NaN also where a bare number has no `plain_unit`."""
        is_bare_number = self.unit_deg == _PLAIN
        value = self.value
        if plain_unit in PACKED:
            digits = np.abs(value)
            unpacked = _joined(digits // 10000, digits // 100 % 100, digits % 100)
            value = np.where(is_bare_number, np.copysign(unpacked, value), value)
        plain_unit_deg = DEGREES_PER.get(PACKED.get(plain_unit, plain_unit), np.nan)
        unit_deg = np.where(self.unit_deg == _UNMARKED, DEGREES_PER[sexagesimal_unit], self.unit_deg)
        return value * np.where(is_bare_number, plain_unit_deg, unit_deg)


def parse_angles(cells: pl.Series, compass: str = "") -> Angles:
    """`compass` is "NS" or "EW" where such a letter may stand for the sign."""
    return Angles(*_read(cells, compass))


@remembering_single_cells
def _read(cells: pl.Series, compass: str) -> Floats:
    """The two rows of `Angles`, as from each stage."""

    def with_decimal_comma(text: pl.Series) -> Floats:
        return _decimal(text.str.replace(",", "."))

    def respelled(text: pl.Series) -> Floats:
        return read_in_stages(_respell(text, compass), _decimal, _sexagesimal)

    return read_in_stages(cells, _decimal, _sexagesimal, with_decimal_comma, respelled)


def _decimal(cells: pl.Series) -> Floats:
    return np.array([as_floats(cells), np.full(len(cells), _PLAIN)])


def _joined(leading: Floats, minutes: Floats, seconds: Floats) -> Floats:
    """NaN where a field is too large. Exactly 60 seconds is what rounding makes of 59.996, and is carried."""
    return np.where((minutes < 60) & (seconds <= 60), leading + minutes / 60 + seconds / 3600, np.nan)


def _sexagesimal(cells: pl.Series) -> Floats:
    sign, leading_text, mark, minutes_text, seconds_text = cells.str.extract_groups(_SEXAGESIMAL).struct.unnest()
    leading = as_floats(leading_text)
    minutes = as_floats(minutes_text)
    seconds = as_floats(seconds_text)
    unit_deg = mark.replace_strict(_MARKS, default=None, return_dtype=pl.Float64).to_numpy()
    has_minutes = ~np.isnan(minutes)
    has_seconds = ~np.isnan(seconds)
    value = _joined(leading, np.where(has_minutes, minutes, 0), np.where(has_seconds, seconds, 0))

    has_early_fraction = (has_minutes & (leading != np.floor(leading))) | (has_seconds & (minutes != np.floor(minutes)))
    is_unfinished = ~has_minutes & (unit_deg == _UNMARKED)  # as "10:" is
    has_minutes_of_radians = has_minutes & (unit_deg == _MARKS["r"])
    value[has_early_fraction | is_unfinished | has_minutes_of_radians] = np.nan
    is_negative = sign.eq_missing("-").to_numpy()
    return np.array([np.where(is_negative, -value, value), unit_deg])


def _respell(cells: pl.Series, compass: str) -> pl.Series:
    text = plain_text(cells).str.replace(r"(M ?[0-9.,]+ ?)S$", "${1}s")  # that S is seconds, not south
    for letter, sign in zip(compass, ("", "-"), strict=False):
        text = text.str.replace(rf"^{letter} ?([0-9].*)$|^([0-9].*?) ?{letter}$", sign + "$1$2")
    return replaced(text.str.to_lowercase(), _RESPELLINGS)


def split_pairs(cells: pl.Series) -> tuple[pl.Series, pl.Series]:
    """The RA and the Dec of cells that hold both. Where there is no pair, the RA is the whole text."""
    cell = pl.first().str.replace_all(_PAIR_LABELS, " $1").str.strip_chars()
    halves = [pl.coalesce(cell.str.extract(pattern, group) for pattern in _PAIRS) for group in (1, 2)]
    ra, dec = cells.to_frame().select(ra=pl.coalesce(halves[0], pl.first()), dec=halves[1])
    return ra, dec


def split_pair(text: str) -> tuple[str, str] | None:
    """An RA and a Dec that were copied together, or None if the text is not surely two angles."""
    # "10 20.5" is one angle, and so is any with a sign or with no gap. "10.3 20.5" and "10:20 20:30" are two.
    if re.fullmatch(r"[\d.:]*|[-+−–].*|\d+[hd°]? +[\d.]+[m′']?", text.strip()):
        return None
    if not np.isnan(parse_angles(one_cell(text), "NS").value).any():  # whatever reads as one angle is one
        return None
    (ra,), (dec,) = split_pairs(one_cell(text))
    if dec is None:
        return None
    return None if np.isnan(parse_angles(pl.Series([ra, dec]), "NS").value).any() else (ra, dec)


class _Fields(NamedTuple):
    leading: int
    minutes: int
    seconds: str


def _rounded_fields(value: float, decimals: int) -> _Fields:
    """Rounding comes first, so that the seconds never show 60."""
    steps_a_second = 10**decimals
    steps = round(abs(value) * 3600 * steps_a_second)
    all_minutes, steps_left = divmod(steps, 60 * steps_a_second)
    leading, minutes = divmod(all_minutes, 60)
    return _Fields(leading, minutes, f"{steps_left / steps_a_second:0{decimals + 3}.{decimals}f}")


def format_hours(degrees: float, decimals: int = 5) -> str:
    """Like 10h 20m 30.12000s."""
    hours, minutes, seconds = _rounded_fields(degrees / 15, decimals)
    return f"{hours % 24:02d}h {minutes:02d}m {seconds}s"


def format_degrees(degrees: float, decimals: int = 4) -> str:
    """Like -01° 30′ 30.5000″."""
    whole, minutes, seconds = _rounded_fields(degrees, decimals)
    return f"{'-' if degrees < 0 else '+'}{whole:02d}° {minutes:02d}′ {seconds}″"
