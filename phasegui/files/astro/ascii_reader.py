"""Reading the text tables that describe their own columns: ECSV, IPAC and CDS."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.findings.files import VALUE_UNDER_BAR
from phasegui.files.astro.header_station import with_header_station
from phasegui.files.astro.keywords import Keywords
from phasegui.files.astro.objects import object_columns
from phasegui.files.astro.quiet import reading
from phasegui.files.astro.tables import table_of, with_comments
from phasegui.files.astro.text_columns import Metadata, TextColumn, text_column, unit_name
from phasegui.files.source import Source
from phasegui.files.table import COMMENTED_OUT, NOTHING_SKIPPED, Table

if TYPE_CHECKING:
    from astropy.table import Table as AstropyTable

_BREAK = "\U0010fffd"
"""Stands for a line break within a cell. astropy would drop the next line if it were blank or started with #."""
_IPAC_HEADER_LINES = 4  # at most: names, types, units and null values


class _Records(NamedTuple):
    """A file's text as astropy is to see it."""

    by_line: dict[int, str]
    """Each line of the header and each row, by the number of the line on which it starts."""
    skipped: pl.DataFrame = NOTHING_SKIPPED


def _is_ipac(lines: list[str]) -> bool:
    """Its header lines have bars between the columns, and its rows have blanks there."""
    table = [line for line in lines if not line.startswith("\\")]
    header_lines = next((index for index, line in enumerate(table) if not line.startswith("|")), 0)
    if not 0 < header_lines <= _IPAC_HEADER_LINES:
        return False
    first_row = table[header_lines]
    return table[0].count("|") > 2 and first_row.count("|") < 2 and first_row.startswith(" ")


def _format_name(source: Source) -> str:
    lines = [line for line in source.head if line.strip()]
    if lines and lines[0].startswith("# %ECSV"):
        return "ECSV"
    if any(line.startswith("Byte-by-byte Description") for line in lines):
        return "CDS"
    return "IPAC" if _is_ipac(lines) else ""


def recognises(source: Source) -> bool:
    return bool(_format_name(source))


def _reason_for_comment(line: str) -> str:
    holds_an_observation = len(re.findall(r"\d+\.\d|\d:\d", line)) > 2
    return COMMENTED_OUT if holds_an_observation else "comment"


def _ecsv_records(lines: list[str]) -> _Records:
    """Joins the lines of a quoted cell, and lists the comments among the rows."""
    parts: dict[int, list[str]] = {}
    skipped = []
    start = 0
    in_quotes = False
    in_header = True
    for number, line in enumerate(lines, 1):
        if in_quotes:
            parts[start].append(line)
        elif line.lstrip().startswith("#") and not in_header:
            skipped.append((number, line, _reason_for_comment(line)))
            continue
        else:
            start = number
            parts[start] = [line]
        if line.strip() and not line.startswith("#"):
            in_header = False
        if not in_header and line.count('"') % 2:
            in_quotes = not in_quotes
    if in_quotes:
        raise ValueError(f"the quotation mark on line {start} is never closed")
    joined = {number: _BREAK.join(pieces) for number, pieces in parts.items()}
    return _Records(joined, pl.DataFrame(skipped, NOTHING_SKIPPED.schema, orient="row"))


def _check_ipac(source: Source, lines: list[str]) -> None:
    """astropy would drop a sign or a digit that stands under a bar, or beyond the last."""
    header = next(line for line in lines if line.startswith("|"))
    bars = [position for position, character in enumerate(header) if character == "|"]
    for number, line in enumerate(lines, 1):
        outside_columns = "".join(line[position : position + 1] for position in bars) + line[bars[-1] :]
        if outside_columns.strip() and not line.startswith(("|", "\\")):
            raise InputError(VALUE_UNDER_BAR().at(source.at_line(number)))


def _keywords(table: "AstropyTable") -> Keywords:
    """IPAC keeps its keywords one level down, each as {"value": ...}."""
    flat = dict(table.meta)
    if isinstance(inner := table.meta.get("keywords"), Mapping):
        flat |= {key: entry.get("value") if isinstance(entry, Mapping) else entry for key, entry in inner.items()}
    return Keywords(flat)


def _columns(table: "AstropyTable", keywords: Keywords) -> Iterator[TextColumn]:
    objects = object_columns(table)
    for name in table.colnames:
        if name in objects:
            yield from objects[name]
            continue
        column = table[name]
        meta = column.info.meta or {}
        own = keywords.with_nearer(meta)
        metadata = Metadata(
            name,
            unit_name(getattr(column, "unit", None)),
            own.own_frame,
            own.time_system,
            ucd=Keywords(meta).get("UCD"),
            description=column.info.description or "",
        )
        numbers = getattr(column, "value", column)  # of a Quantity
        unmasked = np.ma.getdata(getattr(numbers, "unmasked", numbers))
        yield text_column(metadata, np.ma.masked_array(unmasked, getattr(numbers, "mask", False)))


def read(source: Source) -> list[Table]:
    from astropy.table import Table as AstropyTable

    format_name = _format_name(source)
    lines = source.text().split("\n")
    with reading(source, format_name):
        if format_name == "IPAC":
            _check_ipac(source, lines)
        records = _ecsv_records(lines) if format_name == "ECSV" else _Records(dict(enumerate(lines, 1)))
        filled = {number: text for number, text in records.by_line.items() if text.strip()}
        table = AstropyTable.read(list(filled.values()), format=f"ascii.{format_name.lower()}", guess=False)
        keywords = _keywords(table)
        statements = with_comments(keywords.for_table(), np.ravel(table.meta.get("comments", ())))
        columns = [
            replace(column, text=column.text.str.replace_all(_BREAK, "\n")) for column in _columns(table, keywords)
        ]
        columns = with_header_station(columns, keywords)
    return [table_of(source.name, format_name, columns, statements, records.skipped, list(filled))]
