"""What the formats with fixed columns (IOD, UK, RDE and MPC) share: bare digits, epoch codes and designators.

Most functions here give polars expressions on a file's lines, so that a million lines are read without a Python loop.
"""

import re
from collections.abc import Mapping, Sequence

import polars as pl

from phasegui.core.findings.files import LINES_RUN_TOGETHER
from phasegui.files.element_sets.tle import TLE_LINE
from phasegui.files.row_findings import Case
from phasegui.files.table import COMMENTED_OUT

TEXT = pl.col("text")
"""A line as the file has it."""
PADDED = pl.col("padded")
"""A line as `with_padded_text` has made it ready to be cut into columns."""
TYPOGRAPHIC_SPACE = "[\u00a0\u2002-\u200a\u202f]"
"""A pattern for the no-break and narrow spaces that web pages and mail put in place of blanks."""

EPOCHS = {" ": "date", "0": "date", "1": "B1855", "2": "B1875", "3": "B1900", "4": "fk4", "5": "icrs", "6": "J2050"}
"""The frame that each of IOD's epoch codes stands for."""
UK_EPOCHS = EPOCHS | {"0": "epoch code 0, an equinox that is sent apart"}

_PIECE_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # COSPAR skips I and O
_FIRST_LAUNCH_YEAR = "57"
_MAIL_QUOTE = "^(?:> ?)+"
_COMMENT = r"^\s*(?:[#%!;]|//)"
# A packed date and time or an MPC date, and then an angle that runs up to a signed one.
_HOLDS_A_POSITION = (
    r"(?:[0-9]{6}[0-9.:][0-9]{2}|[0-9]{4} [0-9]{2} [0-9]{2}\.[0-9]).{2,30}[0-9]{2}[0-9. ]{2,9}[+-][0-9]{2}"
)
_LINES_SEARCHED = 500
_WIDEST_FORMAT = 80
_LEAST_DIGITS_IN_OBSERVATION = 16
_MOST_DIGITS_AFTER_ANGLES = 26  # UK has the most: accuracy, range, magnitudes and flash period


def has_line(lines: Sequence[str], pattern: str) -> bool:
    """Whether one of a file's first lines fits a format, even if it stops early."""
    plain = (re.sub(_MAIL_QUOTE, "", re.sub(TYPOGRAPHIC_SPACE, " ", line)) for line in lines[:_LINES_SEARCHED])
    return any(re.match(pattern, line.ljust(_WIDEST_FORMAT)) for line in plain)


def with_padded_text(lines: pl.DataFrame, width: int) -> pl.DataFrame:
    """Adds PADDED: the text with plain spaces and minus signs, no mail quotes, and blanks up to the format's width."""
    plain = TEXT.str.replace_all(TYPOGRAPHIC_SPACE, " ").str.replace_all("[‐-―−]", "-")
    unquoted = plain.str.replace(_MAIL_QUOTE, "")
    return lines.with_columns(padded=unquoted.str.strip_chars_end().str.pad_end(width))


def field(first: int, last: int | None, of: pl.Expr = PADDED) -> pl.Expr:
    """Columns as the specifications count them: from 1, both ends included. None stands for the end of the line."""
    return of.str.slice(first - 1, None if last is None else last - first + 1)


def punctuated(digits: pl.Expr, picture: str) -> pl.Expr:
    """Digits set into a picture such as "##:##.###".

    Blanks at the right are digits that were not measured, and become zeros. Others become "?", which no parser takes.
    """
    filled = digits.str.strip_chars_end().str.pad_end(picture.count("#"), "0").str.replace_all(" ", "?")
    parts = []
    used = 0
    for piece in re.findall("#+|[^#]+", picture):
        parts.append(filled.str.slice(used, len(piece)) if "#" in piece else pl.lit(piece))
        used += piece.count("#")
    return pl.concat_str(parts)


def punctuated_by_code(code: pl.Expr, digits: pl.Expr, pictures: Mapping[str, str]) -> pl.Expr:
    """`punctuated`, where a one-character code chooses the picture. Each key lists its codes. Null for any other."""
    return pl.coalesce(
        pl.when(code.is_in(list(codes))).then(punctuated(digits, picture)) for codes, picture in pictures.items()
    )


def frame_of(epoch_code: pl.Expr, frames: Mapping[str, str]) -> pl.Expr:
    """An unknown code is passed on in words, to be refused like any other unknown frame."""
    return epoch_code.replace_strict(frames, default=pl.lit("epoch code ") + epoch_code, return_dtype=pl.String)


def full_year(two_digits: pl.Expr) -> pl.Expr:
    """A year from 1957 to 2056."""
    return pl.when(two_digits >= _FIRST_LAUNCH_YEAR).then(pl.lit("19")).otherwise(pl.lit("20")) + two_digits


def designator() -> pl.Expr:
    """Year, launch and piece number in columns 1 to 7, such as 6000901, as a COSPAR id: 1960-009A."""
    letters = [*_PIECE_LETTERS, *(first + second for first in _PIECE_LETTERS for second in _PIECE_LETTERS)]
    piece = field(6, 7).replace({f"{number:02d}": name for number, name in enumerate(letters[:99], 1)})
    return pl.format("{}-{}{}", full_year(field(1, 2)), field(3, 5), piece.str.strip_chars())


def reason_for_skipping(otherwise: str = "no observation") -> pl.Expr:
    """For a line that is no row: whether it is a comment, and whether that hides an observation."""
    is_comment = TEXT.str.contains(_COMMENT)
    return (
        pl.when(is_comment & TEXT.str.contains(_HOLDS_A_POSITION))
        .then(pl.lit(COMMENTED_OUT))
        .when(is_comment)
        .then(pl.lit("comment"))
        .otherwise(pl.lit(otherwise))
    )


def looks_like_observation() -> pl.Expr:
    """Whether a line that does not fit its format should still be a row, with an error, as it has so many digits.

    An element set has as many. So may the line above it, which gives a name and often a size and heights.
    """
    is_element_line = TEXT.str.contains(TLE_LINE)
    is_above_elements = (is_element_line & TEXT.str.contains(r"^\s*1")).shift(-1, fill_value=False)
    is_name_line = is_above_elements & ~TEXT.str.contains(_HOLDS_A_POSITION)
    has_many_digits = TEXT.str.count_matches("[0-9]") >= _LEAST_DIGITS_IN_OBSERVATION
    return has_many_digits & ~TEXT.str.contains(_COMMENT) & ~is_element_line & ~is_name_line


def run_together(after_angles: pl.Expr) -> Case:
    """The problem of a line that has the next one joined to it, which shows in the digits after its angles."""
    return after_angles.str.count_matches("[0-9]") > _MOST_DIGITS_AFTER_ANGLES, LINES_RUN_TOGETHER()
