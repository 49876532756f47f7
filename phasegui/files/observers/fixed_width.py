"""What IOD, UK, RDE and MPC share: digits without separators, epoch codes and designators."""

import re
from collections.abc import Mapping, Sequence

import polars as pl

from phasegui.files.orbit_files import TLE_LINE
from phasegui.files.table import COMMENTED_OUT

EPOCHS = {" ": "date", "0": "date", "1": "B1855", "2": "B1875", "3": "B1900", "4": "fk4", "5": "icrs", "6": "J2050"}
UK_EPOCHS = EPOCHS | {"0": "epoch code 0, an equinox that is sent apart"}
_PIECES = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # COSPAR skips I and O
TEXT = pl.col("text")
_COMMENT = r"^\s*(?:[#%!;]|//)"
# A packed date and time or an MPC date, and then an angle that runs up to a signed one.
_HOLDS_A_POSITION = (
    r"(?:[0-9]{6}[0-9.:][0-9]{2}|[0-9]{4} [0-9]{2} [0-9]{2}\.[0-9]).{2,30}[0-9]{2}[0-9. ]{2,9}[+-][0-9]{2}"
)


def has_line(lines: Sequence[str], pattern: str) -> bool:
    """Whether one of a file's first lines fits a format, also if it stops early."""
    return any(re.match(pattern, line.replace("\xa0", " ").ljust(80)) for line in lines[:500])


def straightened(lines: pl.DataFrame, width: int) -> pl.DataFrame:
    """Adds `fixed`: the text with odd spaces and minus signs made plain, padded to the format's width."""
    plain = TEXT.str.replace_all("[\u00a0\u2002-\u200a\u202f]", " ").str.replace_all("[‐-―−]", "-")
    return lines.with_columns(fixed=plain.str.strip_chars_end().str.pad_end(width))


def field(first: int, last: int, of: str = "fixed") -> pl.Expr:
    """Columns as the specifications count them: from 1, both ends included."""
    return pl.col(of).str.slice(first - 1, last - first + 1)


def spelled(digits: pl.Expr, picture: str) -> pl.Expr:
    """Digits set into a picture such as "##:##.###". Blanks at the right are digits that were not measured."""
    filled = digits.str.strip_chars_end().str.pad_end(picture.count("#"), "0").str.replace_all(" ", "?")
    parts, used = [], 0
    for piece in re.findall("#+|[^#]+", picture):
        parts.append(filled.str.slice(used, len(piece)) if "#" in piece else pl.lit(piece))
        used += piece.count("#")
    return pl.concat_str(parts)


def by_code(code: pl.Expr, digits: pl.Expr, pictures: Mapping[str, str]) -> pl.Expr:
    """Each key lists the codes that use its picture. Null for other codes."""
    return pl.coalesce(
        pl.when(code.is_in(list(codes))).then(spelled(digits, picture)) for codes, picture in pictures.items()
    )


def frame_of(epoch: pl.Expr, codes: Mapping[str, str]) -> pl.Expr:
    return epoch.replace_strict(codes, default=pl.lit("epoch code ") + epoch, return_dtype=pl.String)


def full_year(two_digits: pl.Expr) -> pl.Expr:
    return pl.when(two_digits >= "57").then(pl.lit("19")).otherwise(pl.lit("20")) + two_digits


def designator() -> pl.Expr:
    """The YYLLLPP in columns 1 to 7 as a COSPAR id."""
    names = [*_PIECES, *(first + second for first in _PIECES for second in _PIECES)]
    piece = field(6, 7).replace({f"{number:02d}": name for number, name in enumerate(names[:99], 1)})
    return pl.format("{}-{}{}", full_year(field(1, 2)), field(3, 5), piece.str.strip_chars())


def other_line_reason(otherwise: str = "no observation") -> pl.Expr:
    is_comment = TEXT.str.contains(_COMMENT)
    return (
        pl.when(is_comment & TEXT.str.contains(_HOLDS_A_POSITION))
        .then(pl.lit(COMMENTED_OUT))
        .when(is_comment)
        .then(pl.lit("comment"))
        .otherwise(pl.lit(otherwise))
    )


def looks_like_data() -> pl.Expr:
    """A line that does not fit its format is still a row, with an error, if it is mostly digits."""
    return (TEXT.str.count_matches("[0-9]") >= 16) & ~TEXT.str.contains(_COMMENT) & ~TEXT.str.contains(TLE_LINE)


def first_of(*cases: tuple[pl.Expr, str]) -> pl.Expr:
    """The text of the first condition that holds, else null."""
    return pl.coalesce(pl.when(condition).then(pl.lit(text)) for condition, text in cases)


def all_of(*cases: tuple[pl.Expr, str]) -> pl.Expr:
    texts = [pl.when(condition).then(pl.lit(text)) for condition, text in cases]
    return pl.concat_str(texts, separator="; ", ignore_nulls=True).replace("", None)


def unless_run_together(after_angles: pl.Expr, problem: pl.Expr) -> pl.Expr:
    """No line has this many digits after its angles, unless the next line has been joined to it."""
    joined = after_angles.str.count_matches("[0-9]") > 26
    return (
        pl.when(joined)
        .then(pl.lit("two observations are on this line: put a line break between them"))
        .otherwise(problem)
    )
