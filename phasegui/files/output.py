"""What a writer is given."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import polars as pl

from phasegui.core.findings.files import TOO_MANY_ROWS_TO_HOLD
from phasegui.core.findings.finding import Finding
from phasegui.files import bounds
from phasegui.files.source import Progress, no_progress

DECIMALS = 9
"""Of every number that we write. In degrees, the last one is 0.004 mas."""
_ROWS_A_PART = 10_000


@dataclass(frozen=True)
class Column:
    """The heading of one column of an output."""

    name: str
    unit: str
    ours: bool
    """False for a column of the user's that is only passed on."""


@dataclass(frozen=True)
class Output:
    """A table on its way to a file. The work that fills it may be done only as its chunks are taken."""

    columns: list[Column]
    chunks: Iterable[pl.DataFrame]
    """In these, a missing value is null and a passed-on column is text."""
    provenance: dict[str, str]
    """The program's version and the settings."""
    pulse: Progress = no_progress
    """For a slow writer to call now and then, with the fraction that it has written. It may raise, to cancel."""
    expected_rows: int = 0
    """If this is known before the work, a table that cannot be written or held is refused without doing it."""
    tell: Callable[[Finding], None] = lambda finding: None
    """For a writer to say what its format cannot hold."""

    @property
    def our_names(self) -> set[str]:
        return {column.name for column in self.columns if column.ours}

    def check_fits_in_memory(self) -> None:
        bounds.refuse_above(bounds.HELD_ROWS, self.expected_rows, TOO_MANY_ROWS_TO_HOLD)

    def held(self) -> "Output":
        """With all its work done and its rows in memory, so that it can be written more than once."""
        self.check_fits_in_memory()
        return replace(self, chunks=list(self.chunks))

    def in_parts(self, rows: pl.DataFrame) -> Iterator[pl.DataFrame]:
        """Slices of the rows, with a pulse before each."""
        for start in range(0, rows.height, _ROWS_A_PART):
            self.pulse(start / rows.height)
            yield rows.slice(start, _ROWS_A_PART)
