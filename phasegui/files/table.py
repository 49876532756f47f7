"""What every reader gives: a header, and chunks of text cells."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import polars as pl

from phasegui.core.orbits import Orbit
from phasegui.files.source import Progress, no_progress

CHUNK_ROWS = 65_536
WORKBOOK = "Excel workbook"
WORKBOOK_1904 = "Excel workbook with dates from 1904"
"""The kinds of table in which a bare number may be a spreadsheet's date."""
MPC_KINDS = ("MPC 80-column", "ADES PSV", "ADES XML")
"""Their stations are the Minor Planet Center's codes."""
NO_ROLE = "nothing"
COMMENTED_OUT = "an observation that is commented out"
"""The reason for skipping that users are always told of."""
ROW_FACTS = pl.Schema({"line": pl.Int64, "text": pl.String, "problem": pl.String, "remark": pl.String})
"""Beside its cells, a row may have its original text, why it cannot be used, and a reader's warning."""
NOTHING_SKIPPED = pl.DataFrame(schema={"line": pl.Int64, "text": pl.String, "reason": pl.String})


def cell_key(index: int) -> str:
    """Cells go by position, so that no name in a user's header can mean anything to polars."""
    return f"c{index}"


@dataclass(frozen=True)
class Facts:
    """What a file states about one column. It wins over what the file states about the whole table."""

    holds: str = ""
    """A role, for a column whose name may not show it; or NO_ROLE, for one whose name misleads."""
    is_main: bool = False
    """The file prefers it to others that hold the same."""
    frame: str = ""
    time_scale: str = ""
    """Each as we name it, or else as the file does."""
    doubt: str = ""
    """A warning for every row, if the column is used."""
    fault: str = ""
    """Why the column cannot be used."""
    advice: str = ""
    """A message, if the column is not used."""


@dataclass(frozen=True)
class Header:
    kind: str
    """The format's name, for people."""
    names: tuple[str, ...]
    units: tuple[str, ...]
    fixed: bool = False
    """The format defines the columns, so nothing is left open."""
    frame: str = ""
    time_scale: str = ""
    zone_minutes: int = 0
    facts: dict[str, Facts] = field(default_factory=dict)
    """By the column's name."""
    doubts: dict[str, str] = field(default_factory=dict)
    """By role, what is stated about the whole table and not understood."""
    west_longitude: bool = False

    def facts_of(self, index: int) -> Facts:
        return self.facts.get(self.names[index]) or Facts()

    @classmethod
    def of(cls, kind: str, names: Sequence[str], fixed: bool = False) -> "Header":
        return cls(kind, tuple(names), ("",) * len(names), fixed)

    @property
    def keys(self) -> list[str]:
        return [cell_key(index) for index in range(len(self.names))]


@dataclass(frozen=True)
class Chunk:
    cells: pl.DataFrame
    """ROW_FACTS, then one text column for each name in the header. An empty cell is null."""
    skipped: pl.DataFrame = field(default_factory=NOTHING_SKIPPED.clone)
    """The lines that hold no observation."""


@dataclass(frozen=True)
class Table:
    name: str
    header: Header
    chunks: Callable[[], Iterator[Chunk]]
    """Starts again from the top at each call."""
    messages: list[str] = field(default_factory=list)
    orbits: tuple[Orbit, ...] = ()


def cells_frame(rows: pl.DataFrame, cells: Sequence[pl.Expr]) -> pl.DataFrame:
    """A chunk's cells from expressions on `rows`, which has `line` and any of the other ROW_FACTS."""
    facts = [
        (pl.col(name) if name in rows.columns else pl.lit(None)).cast(kind).alias(name)
        for name, kind in ROW_FACTS.items()
    ]
    trimmed = [cell.cast(pl.String).str.strip_chars().alias(cell_key(i)) for i, cell in enumerate(cells)]
    keys = [pl.col(cell_key(index)) for index in range(len(cells))]
    return rows.select(*facts, *trimmed).with_columns(pl.when(key != "").then(key) for key in keys)


def skipped_lines(lines: pl.DataFrame, reason: str | pl.Expr) -> pl.DataFrame:
    """Blank lines are not worth listing."""
    why = pl.lit(reason) if isinstance(reason, str) else reason
    return lines.filter(pl.col("text").str.contains(r"[^\s,;]")).select("line", "text", reason=why)


def in_chunks(whole: Chunk, progress: Progress = no_progress) -> Callable[[], Iterator[Chunk]]:
    def chunks() -> Iterator[Chunk]:
        for start in range(0, max(whole.cells.height, 1), CHUNK_ROWS):
            progress(start / max(whole.cells.height, 1))
            yield Chunk(whole.cells.slice(start, CHUNK_ROWS), NOTHING_SKIPPED if start else whole.skipped)

    return chunks


def fixed_table(
    name: str, kind: str, rows: pl.DataFrame, cells: Mapping[str, pl.Expr], skipped: pl.DataFrame, **stated: Any
) -> Table:
    """A table for a format that is read whole. Columns that the file leaves empty are dropped.

    `stated` are fields of its Header.
    """
    frame = cells_frame(rows, list(cells.values()))
    used = {
        title: pl.col(cell_key(index))
        for index, title in enumerate(cells)
        if index < 3 or frame[cell_key(index)].null_count() < frame.height  # time and direction always stay
    }
    whole = Chunk(cells_frame(frame, list(used.values())), skipped.sort("line"))
    return Table(name, replace(Header.of(kind, list(used), fixed=True), **stated), in_chunks(whole))


def unique_names(names: Sequence[str]) -> list[str]:
    """Names for columns that have none or share one."""
    result: dict[str, None] = {}
    counts: Counter[str] = Counter()
    for index, name in enumerate(names):
        name = base = " ".join(name.split()) or f"column{index + 1}"
        while name in result:
            counts[base] += 1
            name = f"{base}_{counts[base] + 1}"
        result[name] = None
    return list(result)
