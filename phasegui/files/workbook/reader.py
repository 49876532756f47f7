"""Finding the tables of observations among a workbook's sheets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import polars as pl

from phasegui.core.findings.files import HIDDEN_SHEETS_NOT_READ, HIDDEN_SHEETS_READ, SHEETS_WITHOUT_OBSERVATIONS
from phasegui.core.findings.finding import Finding
from phasegui.files.compression import ZIP_SIGNATURE
from phasegui.files.source import Source
from phasegui.files.table import CHUNK_ROWS, WORKBOOK, WORKBOOK_1904, Table
from phasegui.files.text_table.heading import find_heading, header_score
from phasegui.files.text_table.reader import text_table
from phasegui.files.workbook import ABOUT
from phasegui.files.workbook.sheets import Sheet, read_workbook

_LINES_THAT_SET_THE_WIDTH = 500
_LINES_SEARCHED_FOR_HEADING = 1000
_LEAST_HEADER_SCORE = 3  # as for a time and two angles


def recognises(source: Source) -> bool:
    return source.start.startswith(ZIP_SIGNATURE)


def _as_rectangle(lines: pl.DataFrame) -> pl.DataFrame:
    """Without empty lines and empty columns at the left. A sheet has no short rows, so short lines are filled up."""
    text = pl.col("text")
    lines = lines.filter(text.str.contains(r"[^\t]")).with_columns(text.str.strip_chars_end("\t"))
    empty_columns = lines.select(text.str.find(r"[^\t]").min()).item() or 0
    tabs = text.str.replace_all('"[^"]*"', "").str.count_matches("\t").cast(pl.Int64)
    missing_tabs = (tabs.head(_LINES_THAT_SET_THE_WIDTH).max() - tabs).clip(0)
    return lines.with_columns(text=(text + pl.lit("").str.pad_end(missing_tabs, "\t")).str.slice(empty_columns))


def _table(name: str, kind: str, sheet: Sheet) -> Table | None:
    lines = _as_rectangle(sheet.lines)
    first_lines = lines.head(_LINES_SEARCHED_FOR_HEADING)
    heading = find_heading(first_lines, ["\t"])
    return text_table(name, kind, heading, first_lines, lambda: lines.iter_slices(CHUNK_ROWS)) if heading else None


def _choose(tables: Mapping[str, Table], hidden: Sequence[str]) -> list[str]:
    """The visible sheets of observations, or else the hidden ones, or else the first sheet with any table."""
    of_observations = [
        name for name, table in tables.items() if header_score(table.header.names) >= _LEAST_HEADER_SCORE
    ]
    visible = [name for name in of_observations if name not in hidden]
    return visible or of_observations or sorted(tables, key=lambda name: name in hidden)[:1]


def _notes_on_choice(names: Sequence[str], hidden: Sequence[str], chosen: Sequence[str]) -> list[Finding]:
    sheets_by_kind = {
        HIDDEN_SHEETS_NOT_READ: [name for name in hidden if name not in chosen],
        HIDDEN_SHEETS_READ: [name for name in hidden if name in chosen],
        SHEETS_WITHOUT_OBSERVATIONS: [name for name in names if name not in (*chosen, *hidden, ABOUT)],
    }
    return [kind(names=", ".join(sheets)) for kind, sheets in sheets_by_kind.items() if sheets]


def read(source: Source) -> list[Table]:
    workbook = read_workbook(source)
    kind = WORKBOOK_1904 if workbook.dates_from_1904 else WORKBOOK
    tables = {sheet.name: table for sheet in workbook.sheets if (table := _table(source.name, kind, sheet))}
    hidden = [sheet.name for sheet in workbook.sheets if sheet.is_hidden]
    chosen = _choose(tables, hidden)
    source.messages += _notes_on_choice([sheet.name for sheet in workbook.sheets], hidden, chosen)
    if len(chosen) == 1:
        return [tables[chosen[0]]]
    return [replace(tables[name], name=f"{source.name} [{name}]") for name in chosen]
