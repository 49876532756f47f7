"""Expressions for a reader's `problem` and `remark` cells, which hold each row's findings as stored text."""

import polars as pl

from phasegui.core.findings.finding import Finding
from phasegui.core.findings.stored import as_cell

Case = tuple[pl.Expr, Finding]
"""A condition on the rows, and the finding for those where it holds."""


def _cells(cases: tuple[Case, ...]) -> list[pl.Expr]:
    return [pl.when(condition).then(pl.lit(as_cell(finding))) for condition, finding in cases]


def first_of(*cases: Case) -> pl.Expr:
    """For each row, the finding of the first condition that holds, or null."""
    return pl.coalesce(_cells(cases))


def all_of(*cases: Case) -> pl.Expr:
    """For each row, the findings of all the conditions that hold, or null."""
    return pl.concat_str(_cells(cases), separator="\n", ignore_nulls=True).replace("", None)
