"""What a writer is given."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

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
    chunks: Iterable[pl.DataFrame]
    provenance: dict[str, str]
    """The program's version and the settings."""
    pulse: Callable[[], None] = lambda: None
    """For a slow writer to call now and then. It may raise, to cancel."""

    def held(self) -> "Output":
        """With all its work done and its rows in memory, so that it can be written more than once."""
        return replace(self, chunks=list(self.chunks))
