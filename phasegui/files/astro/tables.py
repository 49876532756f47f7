"""From columns of text to a Table, and from a file's tables to those that hold observations."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import cast

import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.findings.files import TABLE_WITHOUT_COLUMNS, TABLES_WITHOUT_OBSERVATIONS
from phasegui.files import bounds
from phasegui.files.astro.text_columns import TextColumn
from phasegui.files.source import Source
from phasegui.files.table import (
    NOTHING_SKIPPED,
    Chunk,
    Facts,
    Header,
    Statements,
    Table,
    cell_key,
    cells_frame,
    in_chunks,
    unique_names,
)
from phasegui.files.text_table.titles import stated_in
from phasegui.text.column_names import roles_in

_TITLES_SHOWN = 10


def with_comments(keywords: Statements, comments: Iterable[object]) -> Statements:
    """What a table's keywords state, and what its comments state about the things that those leave open."""
    lines = [line for comment in comments for line in str(comment or "").splitlines()]
    from_comments = stated_in(lines).header_fields
    firm = {name: value for name, value in keywords.items() if value}
    doubts = {role: doubt for role, doubt in from_comments["doubts"].items() if role not in firm}
    return cast(Statements, {**from_comments, **firm, "doubts": doubts | keywords["doubts"]})


def table_of(
    name: str,
    kind: str,
    columns: Sequence[TextColumn],
    statements: Statements,
    skipped: pl.DataFrame = NOTHING_SKIPPED,
    line_numbers: Sequence[int] = (),
) -> Table:
    """The last of `line_numbers` are those of the rows. Without enough of them, the rows count from 1."""
    bounds.check_columns(name, len(columns))
    if not columns:
        raise InputError(TABLE_WITHOUT_COLUMNS().at(name))
    names = unique_names([column.name for column in columns])
    facts = {unique: column.facts for unique, column in zip(names, columns, strict=True) if column.facts != Facts()}
    header = Header(kind, tuple(names), tuple(column.unit for column in columns), **(statements | {"facts": facts}))

    rows = pl.DataFrame({cell_key(index): column.text for index, column in enumerate(columns)})
    if len(line_numbers) >= rows.height:
        rows = rows.with_columns(line=pl.Series(line_numbers, dtype=pl.Int64).tail(rows.height))
    else:
        rows = rows.with_row_index("line", offset=1)
    cells = cells_frame(rows, [pl.col(key) for key in header.keys])
    messages = [column.message for column in columns if column.message]
    return Table(name, header, in_chunks(Chunk(cells, skipped)), messages)


def _holds_observations(header: Header) -> bool:
    roles = roles_in(header.names) | {facts.holds for facts in header.facts.values()}
    has_direction = not roles.isdisjoint({"ra", "ra_dec", "azimuth"})
    has_time_or_sun = not roles.isdisjoint({"time", "year", "sun_ra"})
    return has_direction and has_time_or_sun


def of_observations(source: Source, tables: Mapping[str, Table]) -> list[Table]:
    """Of a file's tables, by title, those that hold observations, or else the first. A message names the others."""
    chosen = [title for title, table in tables.items() if _holds_observations(table.header)] or list(tables)[:1]
    if others := [title for title in tables if title not in chosen]:
        source.messages.append(TABLES_WITHOUT_OBSERVATIONS(names=", ".join(others[:_TITLES_SHOWN])))
    if len(chosen) == 1:
        return [tables[chosen[0]]]
    return [replace(tables[title], name=f"{source.name} [{title}]") for title in chosen]
