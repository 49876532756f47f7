"""Finding the header among a text table's first lines, and how its lines are split."""

import csv
import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace

import polars as pl

from phasegui.text.column_names import roles_in, unit_named
from phasegui.text.words import scale_named, squash

ALIGNED = " "
SEPARATORS = ("\t", ";", ",", "|", ALIGNED)
COMMENT = r"^\s*(?:[#%!]|//)"
_MAIN_ROLES = {"time", "year", "ra", "dec", "range", "azimuth", "elevation", "zenith", "ra_dec"}
_PLACE_ROLES = {"latitude", "longitude"}
_LINES_SEARCHED = 500
_NUMERIC = re.compile(r"\W{0,2}\d")


@dataclass(frozen=True)
class Heading:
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


def split_line(text: str, separator: str) -> list[str]:
    if separator == ALIGNED:
        return [word.strip('"') if word[0] == '"' else word for word in re.findall(r'"[^"]*"(?!\S)|\S+', text)]
    if '"' not in text:
        return [cell.strip() for cell in text.split(separator)]
    try:
        return [cell.strip() for cell in next(csv.reader([text], delimiter=separator, skipinitialspace=True))]
    except csv.Error:  # a line break outside quotes, where another separator joined two lines
        return [text]


def _header_names(lines: Sequence[str], index: int, separator: str) -> list[str]:
    text = _uncommented(lines[index])
    if separator != ALIGNED or re.search(r'(?:^|\s)"[^"]+"(?:\s|$)', text):
        return split_line(text, separator)
    # A unit in brackets belongs to the name before it. Wide gaps may set off names of several words.
    words = re.findall(r"\S+(?: (?:\([^)]*\)|\[[^\]]*\]))*", text)
    wide = re.split(r"\s{2,}", text.strip())
    below = next((line for line in lines[index + 1 : index + 20] if is_data(line.split())), "")
    if header_score(wide) < header_score(words) or len(words) == len(below.split()) != len(wide) + 1:
        return words
    return wide if len(wide) in (len(below.split()), len(re.split(r"\s{2,}", below.strip()))) else words


def _uncommented(text: str) -> str:
    return re.sub(r"^\s*(?:[#%!]+|//)(?!\s*[,;\t])", lambda mark: " " * len(mark[0]), text)


def is_data(cells: Sequence[str]) -> bool:
    return sum(bool(_NUMERIC.match(cell)) for cell in cells) >= 2


def _roles(cells: Sequence[str]) -> set[str]:
    return roles_in(cell for cell in cells[:1000] if not _NUMERIC.match(cell))


def header_score(cells: Sequence[str]) -> int:
    """How many of the main roles the cells name."""
    roles = _roles(cells)
    return len(roles & _MAIN_ROLES) + ("ra_dec" in roles)


def _first_data_line(lines: Sequence[str]) -> tuple[int, str] | None:
    """The first row of the usual width, and the first separator that makes most lines with digits into rows."""
    for separator in SEPARATORS:
        widths = {
            index: len(cells)
            for index, line in enumerate(lines)
            if not re.match(COMMENT, line) and len(cells := split_line(line, separator)) >= 3 and is_data(cells)
        }
        numeric = sum(bool(re.search(r"\d", line)) and not re.match(COMMENT, line) for line in lines)
        if widths and 2 * len(widths) >= numeric:
            usual = max(statistics.multimode(widths.values()))
            return next(index for index, width in widths.items() if width == usual), separator
    return None


def _is_units_row(cells: Sequence[str]) -> bool:
    words = [squash(cell) for cell in cells]
    return not is_data(cells) and any(unit_named(word) or scale_named(word) for word in words if word)


def find_heading(head: pl.DataFrame, separators: Sequence[str] = SEPARATORS) -> Heading | None:
    """None if these numbered lines are no table."""
    heading = _among(head["text"].head(_LINES_SEARCHED).to_list(), separators)
    numbers = [0, *head["line"]]
    return heading and replace(heading, line=numbers[heading.line], last_line=numbers[heading.last_line])


def _among(lines: Sequence[str], separators: Sequence[str]) -> Heading | None:
    """Its lines are counted from 1."""
    best: tuple[tuple[int, ...], int, str, list[str]] | None = None
    for index, line in enumerate(lines):
        if best and not re.match(COMMENT, line) and is_data(split_line(line, best[2])):
            # A table of places is the one only if none of observations follows it.
            if len(split_line(line, best[2])) >= len(best[3]) - 1 and header_score(best[3]) >= 2:
                break
        elif re.search(r"[^\W\d]", line):
            for separator in separators:
                names = _header_names(lines, index, separator)
                score = max(header_score(names), 2 * (_roles(names) >= _PLACE_ROLES))
                # Among equals: a real separator, a line that is no comment, a later line.
                rank = (min(score, 3), separator != ALIGNED, not re.match(COMMENT, line), index, score)
                if score >= 2 and not is_data(names) and (best is None or rank > best[0]):
                    best = (rank, index, separator, names)
    if best:
        return _with_units(lines, *best[1:])
    if not (found := _first_data_line(lines)):
        return None
    first, separator = found
    cells = split_line(lines[first], separator)
    above = next((index for index in reversed(range(first)) if re.search(r"\w", lines[index])), -1)
    if above >= 0 and len(names := _header_names(lines, above, separator)) == len(cells):
        return _with_units(lines, above, separator, names)
    return Heading(separator, [""] * len(cells), [""] * len(cells), "", 0, first)


def _with_units(lines: Sequence[str], index: int, separator: str, names: list[str]) -> Heading:
    numbered = [split_line(line, separator) for line in lines[index + 1 : index + 4] if line.strip()]
    if numbered and all(len(cells) > len(names) for cells in numbered):  # pandas and R do not name their row numbers
        first = [cells[0] for cells in numbered]
        if first in (["0", "1", "2"][: len(first)], ["1", "2", "3"][: len(first)]) and (
            separator != ALIGNED or lines[index][0] in ' "'
        ):
            names = ["", *names]
    below = split_line(_uncommented(lines[index + 1]), separator) if index + 1 < len(lines) else []
    units, first_row = [""] * len(names), index + 1
    if _is_units_row(below) and header_score(below) < 2:
        if separator == ALIGNED and len(below) != len(names):
            below = by_position(_uncommented(lines[index + 1]), _uncommented(lines[index]), names) or []
        units = [cell.strip("()[] -") for cell in [*below, *units][: len(names)]]
        first_row += 1
    return Heading(separator, names, units, _uncommented(lines[index]), index + 1, first_row)


def by_position(text: str, header: str, names: Sequence[str]) -> list[str] | None:
    """An aligned line's cells by the names that they stand under, or None if that is not plain."""
    spans, end = [], 0
    for name in names:
        if (start := header.find(name, end)) < 0:
            return None
        end = start + len(name)
        spans.append((start, end))

    def under(word: re.Match[str]) -> list[int]:
        return [index for index, (start, end) in enumerate(spans) if start < word.end() and word.start() < end]

    cells = [""] * len(names)
    for run in re.finditer(r"\S+(?: \S+)*", text):
        # Words with single gaps are one cell, unless they stand under several names, as a date and a time may.
        for word in [run] if len(under(run)) < 2 else re.compile(r"\S+").finditer(text, *run.span()):
            if len(places := under(word)) != 1 or cells[places[0]]:
                return None
            cells[places[0]] = word[0]
    return cells
