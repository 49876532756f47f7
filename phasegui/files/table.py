"""What every reader gives: a header, and chunks of text cells.

A reader only splits its format into cells, and passes on what the file states about them. Which column is which is
decided in `columns`, and the text is parsed in `reduction`, in the same way for every format.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypedDict, Unpack

import polars as pl

from phasegui.core.ephemeris import Orbit
from phasegui.core.findings.finding import Finding
from phasegui.files.source import Progress, no_progress

CHUNK_ROWS = 65_536

WORKBOOK = "Excel workbook"
WORKBOOK_1904 = "Excel workbook with dates from 1904"
"""The two kinds of table in which a bare number may be a spreadsheet's date."""
MPC_KINDS = ("MPC 80-column", "ADES PSV", "ADES XML")
"""The kinds of table whose stations are the Minor Planet Center's codes."""

NO_ROLE = "nothing"
"""For `Facts.holds`: the column is not what its name suggests, and is only passed on."""

ROW_FACTS = pl.Schema({"line": pl.Int64, "text": pl.String, "problem": pl.String, "remark": pl.String})
"""What a row has beside its cells: its line's number and text, why it cannot be used, and the reader's doubts.

The last two hold findings as text, which `row_findings.py` makes.
"""
NOTHING_SKIPPED = pl.DataFrame(schema={"line": pl.Int64, "text": pl.String, "reason": pl.String})
COMMENTED_OUT = "an observation that is commented out"
"""The one reason for skipping a line that users are always told of."""

_TIME_AND_DIRECTION = 3  # the first columns of every format with fixed columns


def cell_key(index: int) -> str:
    """The name of a column in a chunk. It goes by position, so that no user's header can mean anything to polars."""
    return f"c{index}"


@dataclass(frozen=True)
class Facts:
    """What a file states about one column. It wins over what the file states about the whole table."""

    holds: str = ""
    """A role such as "ra", for a column whose name may not show it; or NO_ROLE, for one whose name misleads."""
    is_main: bool = False
    """The file prefers it to others that hold the same."""
    frame: str = ""
    time_scale: str = ""
    """The frame and the time scale are each as we name it, or else as the file does."""
    doubt: Finding | None = None
    """A warning for every row, if the column is used."""
    fault: Finding | None = None
    """Why the column cannot be used."""
    advice: Finding | None = None
    """A message, if the column is not used."""


class Statements(TypedDict, total=False):
    """What a file states about a whole table. These are fields of its Header."""

    frame: str
    time_scale: str
    zone_minutes: int
    facts: dict[str, Facts]
    doubts: dict[str, Finding]
    west_longitude: bool


@dataclass(frozen=True)
class Header:
    """A table's column names and units, and what its file states about them."""

    kind: str
    """The format's name, for people."""
    names: tuple[str, ...]
    units: tuple[str, ...]
    fixed: bool = False
    """The format defines the columns, so nothing is left open."""
    frame: str = ""
    time_scale: str = ""
    zone_minutes: int = 0
    """How far its times are ahead of UTC."""
    facts: dict[str, Facts] = field(default_factory=dict)
    """By the column's name."""
    doubts: dict[str, Finding] = field(default_factory=dict)
    """By role, what is stated about the whole table and not understood."""
    west_longitude: bool = False
    """Its longitudes are positive to the west."""

    def facts_of(self, index: int) -> Facts:
        return self.facts.get(self.names[index]) or Facts()

    @classmethod
    def of(cls, kind: str, names: Sequence[str], fixed: bool = False) -> "Header":
        """A header with names alone."""
        return cls(kind, tuple(names), ("",) * len(names), fixed)

    @property
    def keys(self) -> list[str]:
        """The names that its columns have in a chunk."""
        return [cell_key(index) for index in range(len(self.names))]


@dataclass(frozen=True)
class Chunk:
    """A run of a table's rows, small enough to be worked on at once."""

    cells: pl.DataFrame
    """ROW_FACTS, then one text column for each name in the header. An empty cell is null."""
    skipped: pl.DataFrame = field(default_factory=NOTHING_SKIPPED.clone)
    """The lines that hold no observation."""


@dataclass(frozen=True)
class Table:
    """One table of a file. A large one is read only as its chunks are taken."""

    name: str
    header: Header
    chunks: Callable[[], Iterator[Chunk]]
    """Starts again from the top at each call."""
    messages: list[Finding] = field(default_factory=list)
    """What the user should hear once. They do not name the table."""
    orbits: tuple[Orbit, ...] = ()
    """Those that the file holds beside its observations."""


def cells_frame(rows: pl.DataFrame, cells: Sequence[pl.Expr]) -> pl.DataFrame:
    """A chunk's cells from expressions on `rows`, which has `line` and any of the other ROW_FACTS."""
    row_facts = [
        (pl.col(name) if name in rows.columns else pl.lit(None)).cast(dtype).alias(name)
        for name, dtype in ROW_FACTS.items()
    ]
    keys = [cell_key(index) for index in range(len(cells))]
    trimmed = [cell.cast(pl.String).str.strip_chars().alias(key) for key, cell in zip(keys, cells, strict=True)]
    null_if_empty = [pl.when(pl.col(key) != "").then(key) for key in keys]
    return rows.select(*row_facts, *trimmed).with_columns(null_if_empty)


def skipped_lines(lines: pl.DataFrame, reason: str | pl.Expr) -> pl.DataFrame:
    """The lines with the reason for skipping each, as a Chunk holds them. Blank lines are not worth listing."""
    has_content = pl.col("text").str.contains(r"[^\s,;]")
    return lines.filter(has_content).select(
        "line", "text", reason=pl.lit(reason) if isinstance(reason, str) else reason
    )


def in_chunks(whole: Chunk, progress: Progress = no_progress) -> Callable[[], Iterator[Chunk]]:
    """`Table.chunks` for rows that are already in memory. There is always at least one chunk."""
    count = max(whole.cells.height, 1)

    def chunks() -> Iterator[Chunk]:
        for start in range(0, count, CHUNK_ROWS):
            progress(start / count)
            yield Chunk(whole.cells.slice(start, CHUNK_ROWS), NOTHING_SKIPPED if start else whole.skipped)

    return chunks


def fixed_table(
    name: str,
    kind: str,
    rows: pl.DataFrame,
    cells: Mapping[str, pl.Expr],
    skipped: pl.DataFrame,
    **stated: Unpack[Statements],
) -> Table:
    """A table for a format that defines its columns and is read whole.

    `cells` makes each column from `rows`, the time and the direction first. Of the others, empty ones are dropped.
    """
    every_column = cells_frame(rows, list(cells.values()))
    kept = {
        title: pl.col(cell_key(index))
        for index, title in enumerate(cells)
        if index < _TIME_AND_DIRECTION or every_column[cell_key(index)].count()
    }
    header = replace(Header.of(kind, list(kept), fixed=True), **stated)
    whole = Chunk(cells_frame(every_column, list(kept.values())), skipped.sort("line"))
    return Table(name, header, in_chunks(whole))


def unique_names(names: Sequence[str]) -> list[str]:
    """The names on one line each, with "column3" for a missing one and "ra_2" for a repeated one."""
    unique: dict[str, None] = {}  # a set that keeps its order
    repeats: Counter[str] = Counter()
    for index, written in enumerate(names):
        base = " ".join(written.split()) or f"column{index + 1}"
        name = base
        while name in unique:
            repeats[base] += 1
            name = f"{base}_{repeats[base] + 1}"
        unique[name] = None
    return list(unique)
