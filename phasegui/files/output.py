"""What a writer is given."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import polars as pl

DECIMALS = 9


@dataclass(frozen=True)
class Column:
    name: str
    unit: str
    ours: bool


@dataclass(frozen=True)
class Output:
    """What a writer gets. In the chunks, a missing value is null and a passed-on column is text."""

    columns: list[Column]
    chunks: Iterator[pl.DataFrame]
    provenance: dict[str, str]
    """The program's version and the settings."""
    pulse: Callable[[], None] = lambda: None
    """For a slow writer to call now and then. It may raise, to cancel."""
