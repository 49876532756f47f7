"""A pattern's named groups as numbers, for a whole column at once."""

import re
from typing import Any

import numpy as np
import polars as pl

from phasegui.core.vectors import Floats
from phasegui.text.numbers import as_floats

_EXACT_DIGITS = 15


class Groups:
    """A group that is absent or unmatched gives the default."""

    def __init__(self, cells: pl.Series, pattern: str) -> None:
        self.text = cells.str.extract_groups(pattern).struct.unnest().to_dict()

    def __contains__(self, name: str) -> bool:
        return name in self.text

    def __call__(self, name: str, default: float = np.nan) -> Any:
        if name not in self.text:
            return np.float64(default)
        text = self.text[name]
        values = as_floats(text.str.strip_chars("'d") if name == "doy" or "half" in self.text else text)
        return values if np.isnan(default) else np.where(text.is_null().to_numpy(), default, values)

    def holds(self, name: str, value: str | None = None) -> Any:
        if name not in self.text:
            return np.False_
        text = self.text[name]
        return (text.is_not_null() if value is None else text.eq_missing(value)).to_numpy()


class AlignedGroups(Groups):
    """For cells that differ only in their digits, as a program writes them. Their bytes are read in place."""

    def __init__(self, digits: Any, first: re.Match[str]) -> None:
        self.text, self._digits, self._first = {}, digits, first

    def __contains__(self, name: str) -> bool:
        return name in self._first.re.groupindex

    def __call__(self, name: str, default: float = np.nan) -> Floats:
        whole, _, fraction = self._first[name].partition(".")
        start, end = self._first.span(name)
        number = np.zeros(self._digits.shape[1])
        for place in (each for each in range(start, end) if each != start + len(whole)):
            number = number * 10 + self._digits[place]
        return number / 10 ** len(fraction)


def quickest_groups(cells: pl.Series, pattern: str) -> Groups:
    """For a pattern that takes any digit wherever it takes one, and whose groups are all unsigned numbers."""
    first = len(cells) and not cells.null_count() and re.match(pattern.replace("(?<", "(?P<"), cells[0])
    if first and max(map(len, first.groups())) <= _EXACT_DIGITS and (cells.str.len_bytes() == len(cells[0])).all():
        grid = np.frombuffer(cells.str.join().item().encode(), np.uint8).reshape(len(cells), -1).T
        digits = np.subtract(grid, ord("0"), order="C")
        is_digit = digits[:, 0] < 10
        if digits[is_digit].max() < 10 and (digits[~is_digit] == digits[~is_digit, :1]).all():
            return AlignedGroups(digits, first)
    return Groups(cells, pattern)
