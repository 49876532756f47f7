"""Angles to and from text."""

import re
from dataclasses import dataclass

import numpy as np
import polars as pl

from phasegui.core.vectors import Floats, Mask
from phasegui.text.numbers import as_floats, one_cell, plain_text, read_in_stages, remembering_single_cells, replaced

DEGREES_PER = {"degrees": 1.0, "hours": 15.0, "radians": 180 / np.pi}
PACKED = {"hhmmss": "hours", "ddmmss": "degrees"}

RA_UNITS = (*DEGREES_PER, "hhmmss")

_FIELD = r"([0-9]+(?:\.[0-9]*)?)"
_SEXAGESIMAL = rf"^([+-]?){_FIELD}([hdr:° ]) ?(?:{_FIELD}(?:[m:′' ] ?(?:{_FIELD}[s″\"]?)?)?)?$"
_PLAIN, _UNMARKED = -1.0, -2.0
_MARKS = {":": _UNMARKED, " ": _UNMARKED, "d": 1.0, "°": 1.0, "h": 15.0, "r": DEGREES_PER["radians"]}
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
_PAIRS = (
    r"^([^\t\n;|/]+?)\s*[\t\n;|/]\s*([^\t\n;|/]+)$",
    r"^(\S[^ ,]*(?:,?[^ ,]| )*?)\s*,\s+((?:,?[^ ,]| )+)$",
    r"^(.*?[^eE\s,])\s*,?\s*([-+−–].+)$",
    r"^(\S+\s+\S+\s+\S+)\s+(\S+\s+\S+\s+\S+(?: ?[NS])?)$",
    r"^(\S+)\s+(\S+(?: ?[NS])?)$",
    r"^([^,]*[.:][^,]*),([^,]+)$",
)


@dataclass(frozen=True)
class Angles:
    """Angles as written, before any unit that the text leaves open is applied."""

    value: Floats
    """In the unit of the leading field; NaN where the text is no angle."""
    form: Floats

    @property
    def is_plain(self) -> Mask:
        """A bare number."""
        return (self.form == _PLAIN) & ~np.isnan(self.value)

    @property
    def is_unmarked(self) -> Mask:
        """Sexagesimal, with nothing to say whether it is hours or degrees."""
        return (self.form == _UNMARKED) & ~np.isnan(self.value)

    def degrees(self, plain_unit: str = "degrees", sexagesimal_unit: str = "degrees") -> Floats:
        """NaN also where a bare number has no `plain_unit`."""
        value = self.value
        if plain_unit in PACKED:
            size = np.abs(value)
            unpacked = _joined(size // 10000, size // 100 % 100, size % 100)
            value = np.where(self.form == _PLAIN, np.copysign(unpacked, value), value)
        plain = DEGREES_PER.get(PACKED.get(plain_unit, plain_unit), np.nan)
        marked = np.where(self.form == _UNMARKED, DEGREES_PER[sexagesimal_unit], self.form)
        return value * np.where(self.form == _PLAIN, plain, marked)


def parse_angles(cells: pl.Series, compass: str = "") -> Angles:
    """`compass` is "NS" or "EW" where such a letter may stand for the sign."""
    return Angles(*_read(cells, compass))


@remembering_single_cells
def _read(cells: pl.Series, compass: str) -> Floats:
    def respelled(text: pl.Series) -> Floats:
        return read_in_stages(_respell(text, compass), _decimal, _sexagesimal)

    return read_in_stages(cells, _decimal, _sexagesimal, lambda text: _decimal(text.str.replace(",", ".")), respelled)


def _decimal(cells: pl.Series) -> Floats:
    return np.array([as_floats(cells), np.full(len(cells), _PLAIN)])


def _joined(first: Floats, minutes: Floats, seconds: Floats) -> Floats:
    return np.where((minutes < 60) & (seconds < 60), first + minutes / 60 + seconds / 3600, np.nan)


def _sexagesimal(cells: pl.Series) -> Floats:
    sign, first, mark, second, third = cells.str.extract_groups(_SEXAGESIMAL).struct.unnest()
    whole, minutes, seconds = as_floats(first), as_floats(second), as_floats(third)
    form = mark.replace_strict(_MARKS, default=None, return_dtype=pl.Float64).to_numpy()
    has_minutes, has_seconds = ~np.isnan(minutes), ~np.isnan(seconds)
    value = _joined(whole, np.where(has_minutes, minutes, 0), np.where(has_seconds, seconds, 0))
    # Only the last field may have a fraction, and "10:" is not finished.
    value[has_minutes & ((whole != np.floor(whole)) | (form == _MARKS["r"]))] = np.nan
    value[(has_seconds & (minutes != np.floor(minutes))) | (~has_minutes & (form == _UNMARKED))] = np.nan
    return np.array([np.where((sign == "-").fill_null(False).to_numpy(), -value, value), form])


def _respell(cells: pl.Series, compass: str) -> pl.Series:
    text = plain_text(cells).str.replace(r"(M ?[0-9.,]+ ?)S$", "${1}s")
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


def _fields(value: float, decimals: int) -> tuple[int, int, str]:
    ticks = round(abs(value) * 3600 * 10**decimals)
    minutes, rest = divmod(ticks, 60 * 10**decimals)
    return minutes // 60, minutes % 60, f"{rest / 10**decimals:0{decimals + 3}.{decimals}f}"


def format_hours(degrees: float, decimals: int = 5) -> str:
    hours, minutes, seconds = _fields(degrees / 15, decimals)
    return f"{hours % 24:02d}h {minutes:02d}m {seconds}s"


def format_degrees(degrees: float, decimals: int = 4) -> str:
    whole, minutes, seconds = _fields(degrees, decimals)
    return f"{'-' if degrees < 0 else '+'}{whole:02d}° {minutes:02d}′ {seconds}″"
