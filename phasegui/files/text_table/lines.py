"""One line of a text table: its cells, its comment mark, and whether it holds data."""

import csv
import re
from collections.abc import Sequence

ALIGNED = " "
"""The separator of a table whose cells are set apart by any number of spaces."""
SEPARATORS = ("\t", ";", ",", "|", ALIGNED)
COMMENT = r"^\s*(?:[#%!]|//)"
"""How a comment starts."""

_NUMERIC = re.compile(r"\W{0,2}\d")
_WORD = re.compile(r"\S+")
_PHRASE = re.compile(r"\S+(?: \S+)*")


def is_comment(line: str) -> bool:
    return re.match(COMMENT, line) is not None


def is_numeric(cell: str) -> bool:
    """Whether it starts like a number, a date or an angle."""
    return _NUMERIC.match(cell) is not None


def is_data(cells: Sequence[str]) -> bool:
    """Whether the cells hold numbers, as those of a title or a header do not."""
    return sum(map(is_numeric, cells)) >= 2


def digit_count(text: str) -> int:
    return len(re.findall(r"\d", text))


def split_line(text: str, separator: str) -> list[str]:
    """The cells, without their quotes and the spaces around them."""
    if separator == ALIGNED:
        return [word.strip('"') if word[0] == '"' else word for word in re.findall(r'"[^"]*"(?!\S)|\S+', text)]
    if '"' not in text:
        return [cell.strip() for cell in text.split(separator)]
    try:
        return [cell.strip() for cell in next(csv.reader([text], delimiter=separator, skipinitialspace=True))]
    except csv.Error:  # a line break outside quotes, where another separator joined two lines
        return [text]


def split_at_wide_gaps(text: str) -> list[str]:
    """For aligned cells that may have single spaces in them."""
    return re.split(r"\s{2,}", text.strip())


def split_by_position(text: str, header: str, names: Sequence[str]) -> list[str] | None:
    """An aligned line's cells by the names that they stand under, or None if that is not plain."""
    spans = []
    end = 0
    for name in names:
        if (start := header.find(name, end)) < 0:
            return None
        end = start + len(name)
        spans.append((start, end))

    def columns_above(word: re.Match[str]) -> list[int]:
        return [index for index, (start, end) in enumerate(spans) if start < word.end() and word.start() < end]

    cells = [""] * len(names)
    for phrase in _PHRASE.finditer(text):
        # Words with single gaps are one cell, unless they stand under several names, as a date and a time may.
        pieces = [phrase] if len(columns_above(phrase)) < 2 else _WORD.finditer(text, *phrase.span())
        for piece in pieces:
            columns = columns_above(piece)
            if len(columns) != 1 or cells[columns[0]]:
                return None
            cells[columns[0]] = piece[0]
    return cells
