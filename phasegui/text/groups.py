"""The named groups of a regular expression, for a whole column of cells at once."""

import re

import numpy as np
import polars as pl
from numpy.typing import NDArray

from phasegui.core.vectors import Floats, Mask
from phasegui.text.numbers import as_floats

_EXACT_DIGITS = 15
"""A whole number of this many digits is exact in a float."""


class Groups:
    """What a pattern's groups have matched in each cell."""

    def __init__(self, cells: pl.Series, pattern: str) -> None:
        self.texts = cells.str.extract_groups(pattern).struct.unnest().to_dict()
        """By the group's name. It is null where the group has not matched."""

    def __contains__(self, name: str) -> bool:
        """Whether the pattern has such a group."""
        return name in self.texts

    def number(self, name: str, default: float = np.nan) -> Floats:
        """The default stands where the group has not matched."""
        text = self.texts[name]
        values = as_floats(text)
        return values if np.isnan(default) else np.where(text.is_null().to_numpy(), default, values)

    def has_matched(self, name: str) -> Mask:
        return self.texts[name].is_not_null().to_numpy()

    def equals(self, name: str, text: str) -> Mask:
        return self.texts[name].eq_missing(text).to_numpy()


class AlignedGroups(Groups):
    """For cells that differ only in their digits, as a program writes them. Their bytes are read in place."""

    def __init__(self, digits: NDArray[np.uint8], first_match: re.Match[str]) -> None:
        """`digits` has a row for each place in a cell, and a column for each cell."""
        self.texts = {}
        self._digits = digits
        self._first_match = first_match

    def __contains__(self, name: str) -> bool:
        return name in self._first_match.re.groupindex

    def number(self, name: str, default: float = np.nan) -> Floats:
        whole, _, fraction = self._first_match[name].partition(".")
        start, end = self._first_match.span(name)
        decimal_point = start + len(whole)
        number = np.zeros(self._digits.shape[1])
        for place in range(start, end):
            if place != decimal_point:
                number = number * 10 + self._digits[place]
        return number / 10 ** len(fraction)


def quickest_groups(cells: pl.Series, pattern: str) -> Groups:
    """For a pattern that takes any digit wherever it takes one, and whose groups are all unsigned numbers."""
    if not len(cells) or cells.null_count():
        return Groups(cells, pattern)
    first_match = re.match(pattern.replace("(?<", "(?P<"), cells[0])
    if first_match and max(map(len, first_match.groups())) <= _EXACT_DIGITS:
        digits = _aligned_digits(cells)
        if digits is not None:
            return AlignedGroups(digits, first_match)
    return Groups(cells, pattern)


def _aligned_digits(cells: pl.Series) -> NDArray[np.uint8] | None:
    """Each byte less that of "0". None unless all cells have digits where the first has, and are else the same."""
    if (cells.str.len_bytes() != len(cells[0])).any():
        return None
    all_bytes = np.frombuffer(cells.str.join().item().encode(), np.uint8)
    digits = np.subtract(all_bytes.reshape(len(cells), -1).T, ord("0"), order="C")
    is_digit = digits[:, 0] < 10
    other_bytes = digits[~is_digit]
    is_aligned = digits[is_digit].max() < 10 and (other_bytes == other_bytes[:, :1]).all()
    return digits if is_aligned else None
