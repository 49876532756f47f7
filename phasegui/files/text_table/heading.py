"""Finding the header among a text table's first lines, and how its lines are split.

Each line is tried with each separator, and the one that names the most of what we look for is the header. If no line
names anything, the rows are found by their numbers, and the line above them is the header if it has their width.
"""

import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import polars as pl

from phasegui.files.text_table.lines import (
    ALIGNED,
    SEPARATORS,
    is_comment,
    is_data,
    is_numeric,
    split_at_wide_gaps,
    split_by_position,
    split_line,
)
from phasegui.text.column_names import roles_in, unit_named
from phasegui.text.element_names import names_elements
from phasegui.text.plate_names import xy_pairs
from phasegui.text.words import scale_named, squash

_MAIN_ROLES = {"time", "year", "ra", "dec", "range", "azimuth", "elevation", "zenith", "ra_dec"}
_PLACE_ROLES = {"latitude", "longitude"}
_LINES_SEARCHED = 500
_CELLS_CONSULTED = 1000
_LEAST_SCORE = 2
SURE_SCORE = 3
"""A line with this `header_score` is a header, wherever it stands."""
_NUMBERED_NAME = re.compile(
    r"#\s*(?P<number>\d{1,3}) +(?P<name>[A-Z][A-Z0-9_]*)(?: .*?(?:\[(?P<unit>[^\[\]]*)\])?)?\s*"
)
"""A line of SExtractor's header, such as "#   2 X_IMAGE   Object position along x   [pixel]"."""


@dataclass(frozen=True)
class Heading:
    """What stands above a table's rows."""

    separator: str
    names: list[str]
    """Empty names if the table has no header."""
    units: list[str]
    text: str
    """The header line, with any comment mark blanked."""
    line: int
    """The header's line number, or 0."""
    last_line: int
    """The number of the last line above the rows."""


class _Rank(NamedTuple):
    """Of two lines that may be the header, the greater wins. The first field counts most."""

    capped_score: int
    is_delimited: bool
    is_no_comment: bool
    line_index: int
    score: int


class _Candidate(NamedTuple):
    rank: _Rank
    separator: str
    names: list[str]


def find_heading(head: pl.DataFrame, separators: Sequence[str] = SEPARATORS) -> Heading | None:
    """None if these numbered lines are no table."""
    lines = head["text"].head(_LINES_SEARCHED).to_list()
    # Each of these counts the lines from 1, without the gaps that their own numbers may have.
    heading = _numbered_heading(lines) or _named_heading(lines, separators) or _heading_above_rows(lines)
    numbers = [0, *head["line"]]
    return heading and replace(heading, line=numbers[heading.line], last_line=numbers[heading.last_line])


def _words(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells[:_CELLS_CONSULTED] if not is_numeric(cell)]


def header_score(cells: Sequence[str]) -> int:
    """How many of an observation's main roles the cells name."""
    roles = roles_in(_words(cells))
    return len(roles & _MAIN_ROLES) + ("ra_dec" in roles)


def _score_of_any_table(cells: Sequence[str]) -> int:
    """Like `header_score`, but it also knows the headers of element sets, of stations, and of x and y."""
    words = _words(cells)
    if names_elements(words):
        return SURE_SCORE
    score = header_score(cells)
    if xy_pairs(words):
        return score + 2
    return max(score, _LEAST_SCORE) if roles_in(words) >= _PLACE_ROLES else score


def _uncommented(text: str) -> str:
    """With spaces for a comment mark, so that every name keeps its place. A "#" that is a whole cell stays."""
    return re.sub(r"^\s*(?:[#%!]+|//)(?!\s*[,;\t])", lambda mark: " " * len(mark[0]), text)


def _header_names(lines: Sequence[str], index: int, separator: str) -> list[str]:
    text = _uncommented(lines[index])
    has_quoted_name = re.search(r'(?:^|\s)"[^"]+"(?:\s|$)', text)
    if separator != ALIGNED or has_quoted_name:
        return split_line(text, separator)
    # A unit in brackets belongs to the name before it. Wide gaps may set off names of several words.
    words = re.findall(r"\S+(?: (?:\([^)]*\)|\[[^\]]*\]))*", text)
    phrases = split_at_wide_gaps(text)
    row = next((line for line in lines[index + 1 : index + 20] if is_data(line.split())), "")
    row_words = len(row.split())
    # The row has one word more than the phrases if its date and its time share a column.
    words_fit_row = len(words) == row_words and row_words != len(phrases) + 1
    if words_fit_row or _score_of_any_table(phrases) < _score_of_any_table(words):
        return words
    return phrases if len(phrases) in (row_words, len(split_at_wide_gaps(row))) else words


def _candidates(lines: Sequence[str], index: int, separators: Sequence[str]) -> list[_Candidate]:
    """The ways to split a line that make a header of it."""
    if not re.search(r"[^\W\d]", lines[index]):
        return []
    candidates = []
    for separator in separators:
        names = _header_names(lines, index, separator)
        if not is_data(names) and (score := _score_of_any_table(names)) >= _LEAST_SCORE:
            rank = _Rank(min(score, SURE_SCORE), separator != ALIGNED, not is_comment(lines[index]), index, score)
            candidates.append(_Candidate(rank, separator, names))
    return candidates


def _named_heading(lines: Sequence[str], separators: Sequence[str]) -> Heading | None:
    """Any other table, such as one of stations, is the one only if no table of observations follows it."""
    best: _Candidate | None = None
    best_has_rows = False
    for index, line in enumerate(lines):
        if best and not is_comment(line) and is_data(cells := split_line(line, best.separator)):
            best_has_rows |= len(cells) >= len(best.names) - 1
            if best_has_rows and (header_score(best.names) >= _LEAST_SCORE or names_elements(best.names)):
                break
            continue
        for candidate in _candidates(lines, index, separators):
            if best_has_rows and header_score(candidate.names) < _LEAST_SCORE:
                continue
            if best is None or candidate.rank > best.rank:
                best = candidate
                best_has_rows = False
    return best and _with_units(lines, best.rank.line_index, best.separator, best.names)


def _numbered_heading(lines: Sequence[str]) -> Heading | None:
    """SExtractor gives each column a line, with its number. It names only the first column of a vector."""
    first_row = next((index for index, line in enumerate(lines) if line.strip() and not is_comment(line)), 0)
    matches = {index: _NUMBERED_NAME.fullmatch(lines[index]) for index in range(first_row) if lines[index].strip()}
    first = max((index for index, match in matches.items() if match and match["number"] == "1"), default=first_row)
    columns = [match for index, match in matches.items() if index >= first and match]
    if len(columns) < max(2, sum(index >= first for index in matches)):
        return None
    cells = lines[first_row].split()
    numbers = [int(column["number"]) for column in columns]
    if not is_data(cells) or numbers != sorted(set(numbers)):
        return None
    names: list[str] = []
    units: list[str] = []
    width = max(len(cells), numbers[-1])
    for column, next_number in zip(columns, [*numbers[1:], width + 1], strict=True):
        length = next_number - int(column["number"])
        names += [column["name"], *(f"{column['name']}_{item}" for item in range(1, length))]
        units += [column["unit"] or ""] * length
    return Heading(ALIGNED, names, units, "", line=first + 1, last_line=first_row)


def _heading_above_rows(lines: Sequence[str]) -> Heading | None:
    """For a table with no header, or with none that we know."""
    for separator in SEPARATORS:
        if (first_row := _first_row(lines, separator)) is None:
            continue
        width = len(split_line(lines[first_row], separator))
        above = next((index for index in reversed(range(first_row)) if re.search(r"\w", lines[index])), None)
        if above is not None and len(names := _header_names(lines, above, separator)) == width:
            return _with_units(lines, above, separator, names)
        return Heading(separator, [""] * width, [""] * width, "", line=0, last_line=first_row)
    return None


def _first_row(lines: Sequence[str], separator: str) -> int | None:
    """The index of the first row of the usual width. None unless the separator makes rows of most lines with digits."""
    with_digits = {index: line for index, line in enumerate(lines) if re.search(r"\d", line) and not is_comment(line)}
    cells_of = {index: split_line(line, separator) for index, line in with_digits.items()}
    widths = {index: len(cells) for index, cells in cells_of.items() if len(cells) >= 3 and is_data(cells)}
    if not widths or 2 * len(widths) < len(with_digits):
        return None
    usual_width = max(statistics.multimode(widths.values()))
    return next(index for index, width in widths.items() if width == usual_width)


def _has_unnamed_row_numbers(lines: Sequence[str], index: int, separator: str, width: int) -> bool:
    """pandas and R number their rows, from 0 and from 1, and give that column no name."""
    rows = [split_line(line, separator) for line in lines[index + 1 : index + 4] if line.strip()]
    if not rows or any(len(cells) <= width for cells in rows):
        return False
    first_cells = [cells[0] for cells in rows]
    are_counted = first_cells in (["0", "1", "2"][: len(rows)], ["1", "2", "3"][: len(rows)])
    return are_counted and (separator != ALIGNED or lines[index][0] in ' "')


def _is_row_of_units(cells: Sequence[str]) -> bool:
    names_unit = any(unit_named(word) or scale_named(word) for word in map(squash, cells) if word)
    return names_unit and not is_data(cells) and header_score(cells) < _LEAST_SCORE


def _with_units(lines: Sequence[str], index: int, separator: str, names: list[str]) -> Heading:
    """The heading whose names are in the line with that index. The next line may give their units."""
    if _has_unnamed_row_numbers(lines, index, separator, len(names)):
        names = ["", *names]
    text = _uncommented(lines[index])
    no_units = [""] * len(names)
    heading = Heading(separator, names, no_units, text, line=index + 1, last_line=index + 1)
    next_line = _uncommented(lines[index + 1]) if index + 1 < len(lines) else ""
    cells = split_line(next_line, separator)
    if not _is_row_of_units(cells):
        return heading
    if separator == ALIGNED and len(cells) != len(names):
        cells = split_by_position(next_line, text, names) or []
    units = [cell.strip("()[] -") for cell in [*cells, *no_units][: len(names)]]
    return replace(heading, units=units, last_line=index + 2)
