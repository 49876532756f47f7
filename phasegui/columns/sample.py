"""A table's header with its first rows, against which the names of its columns are checked."""

import re
from dataclasses import dataclass

import numpy as np
import polars as pl

from phasegui.files.table import Header, cell_key
from phasegui.text.column_names import Meaning, frame_in, meanings, stated_unit, unit_named
from phasegui.text.numbers import parse_numbers

_NAMES_LISTED = 20
_LONGEST_NAME_LISTED = 40


@dataclass(frozen=True)
class Sample:
    """Its columns are known by their indices."""

    header: Header
    rows: pl.DataFrame

    @property
    def names(self) -> tuple[str, ...]:
        return self.header.names

    def cells(self, index: int) -> pl.Series:
        return self.rows[cell_key(index)]

    def mostly(self, index: int, pattern: str) -> bool:
        """Whether most of a column's filled cells hold the pattern. A column that does not exist has none."""
        if not 0 <= index < len(self.names):
            return False
        cells = self.cells(index)
        return 2 * int(cells.str.contains(pattern).sum()) > cells.count()

    def always(self, index: int, pattern: str) -> bool:
        """Whether a column has filled cells, and all of them hold the pattern."""
        cells = self.cells(index)
        return bool(cells.count() and cells.str.contains(pattern).all())

    def median(self, index: int) -> float:
        """NaN if the column holds no numbers."""
        numbers = parse_numbers(self.cells(index), ".")
        known = numbers[~np.isnan(numbers)]
        return float(np.median(known)) if known.size else np.nan


def name_with_unit(header: Header, index: int) -> str:
    """A column's name, followed by its unit in brackets if that is stated apart and says more."""
    name = header.names[index]
    unit = header.units[index]
    repeats_name = bool(stated_unit(name)) and unit_named(unit) == stated_unit(name)
    return f"{name} ({unit})" if unit and not repeats_name else name


def meaning_of(header: Header, role: str, index: int) -> Meaning:
    """What a column's name says, once it has a role. The name need not be one that we know."""
    name = name_with_unit(header, index)
    for meaning in meanings(name):
        if meaning.role == role or (meaning.role == "ra_dec" and role in ("ra", "dec")):
            return meaning
    unit = unit_named(header.units[index], role) or stated_unit(name, role)
    return Meaning(role, unit, frame_in(name))


def is_made_up(name: str) -> bool:
    """Whether it is the name that we give a column that has none."""
    return re.fullmatch(r"column\d+", name) is not None


def listed_names(header: Header) -> str:
    """The names of the columns, for a message."""
    quoted = [f'"{name[:_LONGEST_NAME_LISTED]}"' for name in header.names]
    shown = quoted if len(quoted) <= _NAMES_LISTED else [*quoted[:_NAMES_LISTED], "…"]
    return ", ".join(shown)
