"""Numbers as people write them."""

from collections.abc import Callable, Mapping
from functools import cache, lru_cache, wraps
from typing import Concatenate, ParamSpec

import numpy as np
import polars as pl

from phasegui.core.sun import AU_KM
from phasegui.core.vectors import Floats, Mask

LENGTHS_KM = {"km": 1.0, "m": 1e-3, "cm": 1e-5, "mm": 1e-6, "ft": 3.048e-4, "mi": 1.609344, "au": AU_KM}
"""The size of each unit of length. The foot and the mile are the international ones."""

More = ParamSpec("More")
_BLANK = r"(?i)^(?:|nan|n/?a|#n/a|null|none|[-–—]+)$"
_POINT = r"\."
_SPACE_OR_APOSTROPHE = "[ '’]"
_PLAINER = (
    ("[‐-―−]", "-"),
    (r"[\u200b-\u200f\u2060]", ""),  # characters without width
    (r"\s+#.*$", ""),
    (r"\s+", " "),
    (r"^( ?[+-]?[0-9]*\.[0-9]*)[dD]([+-][0-9]+ ?)$", "${1}e$2"),  # Fortran's exponent
)


def _grouped(thousands_mark: str, decimal_mark: str) -> str:
    """The pattern of a number like 4,821,375.5."""
    return rf"^[+-]?[1-9][0-9]{{0,2}}(?:{thousands_mark}[0-9]{{3}})+(?:{decimal_mark}[0-9]*)?$"


def _ambiguous(mark: str) -> str:
    """The pattern of a number like 4,821, whose mark may be for decimals or for thousands."""
    return rf"^[+-]?[1-9][0-9]{{0,2}}{mark}[0-9]{{3}}$"


def plain_text(cells: pl.Series) -> pl.Series:
    """Full-width forms, odd spaces and typographic minus signs as their ASCII twins, and no trailing comment."""
    return replaced(cells.cast(pl.String).str.normalize("NFKC"), _PLAINER).str.strip_chars()


@cache
def _replacing(rules: tuple[tuple[str, str], ...]) -> pl.Expr:
    cell = pl.first()
    for pattern, replacement in rules:
        cell = cell.str.replace_all(pattern, replacement)
    return cell


def replaced(cells: pl.Series, rules: tuple[tuple[str, str], ...]) -> pl.Series:
    """After each regular expression in turn has given way to its replacement."""
    return cells.to_frame().select_seq(_replacing(rules)).to_series()


def is_blank(cells: pl.Series) -> Mask:
    """Empty, or one of the usual words for a missing value."""
    return cells.cast(pl.String).str.contains(_BLANK).fill_null(True).to_numpy()


def as_floats(cells: pl.Series) -> Floats:
    """Strictly spelled, finite numbers; NaN for the rest."""
    values = cells.cast(pl.Float64, strict=False).to_numpy()
    return np.where(np.isfinite(values), values, np.nan)


def read_in_stages(cells: pl.Series, *stages: Callable[[pl.Series], Floats]) -> Floats:
    """Give each stage only the cells that are still unread, so that one odd cell costs one cell's time.

    A stage answers with an array whose last axis runs over the cells. NaN in its first row means unread.
    """
    result = stages[0](cells)
    for stage in stages[1:]:
        unread = np.isnan(np.atleast_2d(result)[0])
        if not unread.any():
            break
        rows = np.flatnonzero(unread & cells.is_not_null().to_numpy())
        if rows.size:
            result[..., rows] = stage(cells.gather(rows).cast(pl.String))
    return result


def remembering_single_cells(
    parse: Callable[Concatenate[pl.Series, More], Floats],
) -> Callable[Concatenate[pl.Series, More], Floats]:
    """At each keystroke in the form, only the field that changed is then read again."""

    @lru_cache(maxsize=64)
    def parse_one(text: str | None, /, *more: More.args, **named: More.kwargs) -> Floats:
        return parse(pl.Series([text], dtype=pl.String), *more, **named)

    remembered: Callable[..., Floats] = parse_one

    @wraps(parse)
    def remembering(cells: pl.Series, /, *more: More.args, **named: More.kwargs) -> Floats:
        if len(cells) == 1 and cells.dtype == pl.String:
            return remembered(cells[0], *more, **named).copy()
        return parse(cells, *more, **named)

    return remembering


def decimal_mark(cells: pl.Series, may_be_grouped: bool) -> str:
    """The decimal mark that most of these cells prove, or "". A cell proves the last mark that it has just once."""

    def proofs(mark: str) -> int:
        proves = cells.str.contains(rf"^[^{mark}]*{mark}[^.,]*$")
        if may_be_grouped:
            proves &= ~cells.str.contains(_ambiguous(mark))
        return int(proves.sum())

    points = proofs(_POINT)
    commas = proofs(",")
    return "," if commas > points else "." if points else ""


def parse_numbers(
    cells: pl.Series, mark: str = "", scale: float = 1.0, units: Mapping[str, float] | None = None
) -> Floats:
    """NaN where a cell is no number. `mark` is the file's decimal mark, if known; it settles 4,821 and 4.821.

    A number is multiplied by `scale`, or by the entry of `units` that is written after it.
    """

    def strict(text: pl.Series) -> Floats:
        values = as_floats(text) * scale
        if mark == ",":
            values[text.str.contains(_ambiguous(_POINT)).fill_null(False).to_numpy()] = np.nan
        return values

    def respelled(text: pl.Series) -> Floats:
        number, unit = plain_text(text).str.to_lowercase().str.extract_groups(r"^(.*?) ?([a-z]*)$").struct.unnest()
        factors = {"": scale, **(units or {})}
        factor = unit.replace_strict(factors, default=None, return_dtype=pl.Float64).to_numpy()
        return as_floats(_with_decimal_point(number, mark)) * factor

    return read_in_stages(cells, strict, respelled)


def _with_decimal_point(text: pl.Series, mark: str) -> pl.Series:
    """Without marks for thousands. It is null for a number like 4,821 if the decimal mark is not known."""
    cell = pl.first()
    is_like = cell.str.contains
    comma_as_point = cell.str.replace(",", ".")
    is_ambiguous_decimal = is_like(_ambiguous("," if mark == "," else _POINT))
    rewritten = (
        pl.when(is_like(_ambiguous(",")) & pl.lit(not mark))
        .then(None)
        .when(is_ambiguous_decimal)
        .then(comma_as_point)
        .when(is_like(_grouped(",", _POINT)))
        .then(cell.str.replace_all(",", ""))
        .when(is_like(_grouped(_POINT, ",")) | is_like(_grouped(_SPACE_OR_APOSTROPHE, ",")))
        .then(cell.str.replace_all("[. '’]", "").str.replace(",", "."))
        .when(is_like(_grouped(_SPACE_OR_APOSTROPHE, _POINT)))
        .then(cell.str.replace_all(_SPACE_OR_APOSTROPHE, ""))
        .otherwise(comma_as_point)
    )
    return text.to_frame().select(rewritten).to_series()


@remembering_single_cells
def parse_lengths(cells: pl.Series, mark: str, unit: str, wanted: str) -> Floats:
    """In the unit `wanted`. Without a `unit`, only cells that name their own are read."""
    factors = {name: km / LENGTHS_KM[wanted] for name, km in LENGTHS_KM.items()}
    return parse_numbers(cells, mark, factors.get(unit, np.nan), factors)


def one_cell(text: str) -> pl.Series:
    """A typed text as a column of one cell, which is null if the text is blank."""
    return pl.Series([text.encode(errors="replace").decode().strip() or None], dtype=pl.String)
