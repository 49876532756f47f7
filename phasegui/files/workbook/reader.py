"""Finding the tables of observations among a workbook's sheets."""

from dataclasses import replace

import polars as pl

from phasegui.files.source import Source
from phasegui.files.table import CHUNK_ROWS, WORKBOOK, WORKBOOK_1904, Table
from phasegui.files.text_table.heading import find_heading, header_score
from phasegui.files.text_table.reader import text_table
from phasegui.files.workbook import ABOUT
from phasegui.files.workbook.sheets import Sheet, sheets_of


def fits(source: Source) -> bool:
    return source.start.startswith(b"PK\x03\x04")


def _table(name: str, kind: str, sheet: Sheet) -> Table | None:
    """Every line gets the width of the first ones, as a sheet has no short rows. Its empty left edge is cut off."""
    text = pl.col("text")
    lines = sheet.lines.filter(text.str.contains(r"[^\t]")).with_columns(text.str.strip_chars_end("\t"))
    edge = lines.select(text.str.find(r"[^\t]").min()).item()
    tabs = text.str.replace_all('"[^"]*"', "").str.count_matches("\t").cast(pl.Int64)
    lacking = (tabs.head(500).max() - tabs).clip(0)
    lines = lines.with_columns(text=(text + pl.lit("").str.pad_end(lacking, "\t")).str.slice(edge or 0))
    heading = find_heading(lines.head(1000), ["\t"])
    return text_table(name, kind, heading, lines.head(1000), lambda: lines.iter_slices(CHUNK_ROWS)) if heading else None


def read(source: Source) -> list[Table]:
    sheets, from_1904 = sheets_of(source)
    kind = WORKBOOK_1904 if from_1904 else WORKBOOK
    tables = {sheet.name: table for sheet in sheets if (table := _table(source.name, kind, sheet))}
    hidden = [sheet.name for sheet in sheets if sheet.is_hidden]
    of_observations = [name for name, table in tables.items() if header_score(table.header.names) >= 3]
    in_view = [name for name in of_observations if name not in hidden]
    chosen = in_view or of_observations or sorted(tables, key=lambda name: name in hidden)[:1]
    if unread := [name for name in hidden if name not in chosen]:
        source.messages.append(f"Hidden sheets are not read: {', '.join(unread)}. To have one read, unhide it.")
    if read_anyway := [name for name in chosen if name in hidden]:
        source.messages.append(f"The only observations are in hidden sheets, which are read: {', '.join(read_anyway)}.")
    if others := [sheet.name for sheet in sheets if sheet.name not in (*chosen, *hidden, ABOUT)]:
        source.messages.append(f"No table of observations was found in the sheets: {', '.join(others)}.")
    return [replace(tables[name], name=source.name + f" [{name}]" * (len(chosen) > 1)) for name in chosen]
