"""A layout while its units are being worked out."""

from collections.abc import Iterator

import polars as pl

from phasegui.columns.choices import Choices
from phasegui.columns.layout import Layout
from phasegui.columns.plate_positions import proper_motion_unit
from phasegui.columns.roles import Assignment
from phasegui.columns.sample import meaning_of, name_with_unit
from phasegui.core.findings.columns import UNIT_OVERRULED
from phasegui.core.findings.finding import Finding
from phasegui.files.table import Header, Table
from phasegui.text.angles import PACKED

ROWS_CONSULTED = 2000


def _unit_in_name(header: Header, role: str, index: int) -> str:
    if role in ("pm_ra", "pm_dec"):
        return proper_motion_unit(header, index)
    return meaning_of(header, role, index).unit


class Draft:
    """The columns have their roles. Each step of `infer_layout` then changes `units` and adds its findings."""

    def __init__(self, table: Table, first_rows: pl.DataFrame, choices: Choices, assignment: Assignment) -> None:
        self._table = table
        self.header = table.header
        self.first_rows = first_rows.head(ROWS_CONSULTED)
        self.choices = choices
        self.columns = assignment.columns
        self.units = {role: _unit_in_name(self.header, role, indices[0]) for role, indices in self.columns.items()}
        self.messages = list(assignment.messages)
        self.doubts = dict(assignment.doubts)
        self.notes: dict[str, Finding] = {}

    def name(self, role: str) -> str:
        """The names of a role's columns with their units, or "" if it has none."""
        return " ".join(name_with_unit(self.header, index) for index in self.columns.get(role, ()))

    def first_texts(self, role: str) -> pl.Series:
        """The filled cells of a role in the first rows."""
        text = Layout(self.columns, self.units).text(self.first_rows, role)
        return pl.Series(dtype=pl.String) if text is None else text.drop_nulls()

    def all_texts(self, role: str) -> Iterator[pl.Series]:
        """The whole column, a chunk at a time, for as long as the caller has not seen enough."""
        for chunk in self._table.chunks():
            if (text := Layout(self.columns, self.units).text(chunk.cells, role)) is not None:
                yield text

    def overrule_unit(self, role: str, chosen: str) -> None:
        """Takes the user's unit, and says so if the column's name gives another."""
        stated = self.units[role]
        if chosen not in (stated, PACKED.get(stated)):
            self.units[role] = chosen
            if stated:
                self.messages.append(UNIT_OVERRULED(name=self.name(role), chosen=chosen, stated=stated))
