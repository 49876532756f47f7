"""What a writer is given."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import polars as pl

DECIMALS = 9
_ROWS_A_PART = 10_000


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
    pulse: Callable[[float], None] = lambda share: None
    """For a slow writer to call now and then, with the share that it has written. It may raise, to cancel."""

    def held(self) -> "Output":
        """With all its work done and its rows in memory, so that it can be written more than once."""
        return replace(self, chunks=list(self.chunks))

    def in_parts(self, rows: pl.DataFrame) -> Iterator[pl.DataFrame]:
        for start in range(0, rows.height, _ROWS_A_PART):
            self.pulse(start / rows.height)
            yield rows.slice(start, _ROWS_A_PART)
