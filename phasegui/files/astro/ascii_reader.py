"""Reading the text tables that describe their own columns: ECSV, IPAC and CDS."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import polars as pl

from phasegui.core.errors import InputError
from phasegui.files.astro.cells import Column, described, table_of, with_comments
from phasegui.files.astro.keywords import Keywords
from phasegui.files.astro.objects import object_columns
from phasegui.files.astro.quiet import reading
from phasegui.files.source import Source
from phasegui.files.table import COMMENTED_OUT, NOTHING_SKIPPED, Table

_BREAK = "\U0010fffd"
"""Stands for a line break within a cell. astropy would drop the next line if it were blank or started with #."""


def _kind(source: Source) -> str:
    lines = [line for line in source.head if line.strip()]
    if lines and lines[0].startswith("# %ECSV"):
        return "ECSV"
    if any(line.startswith("Byte-by-byte Description") for line in lines):
        return "CDS"
    table = [line for line in lines if not line.startswith("\\")]
    titles = next((index for index, line in enumerate(table) if not line.startswith("|")), 0)
    is_boxed = 0 < titles <= 4 and table[0].count("|") > 2 and table[titles].count("|") < 2
    return "IPAC" if is_boxed and table[titles].startswith(" ") else ""


def fits(source: Source) -> bool:
    return bool(_kind(source))


def _ecsv_records(lines: list[str]) -> tuple[dict[int, str], list[tuple[int, str, str]]]:
    """By the line on which each starts; and the skipped lines."""
    records: dict[int, list[str]] = {}
    skipped, start, is_open, in_header = [], 0, False, True
    for number, line in enumerate(lines, 1):
        if is_open:
            records[start].append(line)
        elif line.lstrip().startswith("#") and not in_header:
            skipped.append((number, line, COMMENTED_OUT if len(re.findall(r"\d+\.\d|\d:\d", line)) > 2 else "comment"))
            continue
        else:
            start, records[number] = number, [line]
        in_header &= line.startswith("#") or not line.strip()
        is_open ^= not in_header and line.count('"') % 2 == 1
    if is_open:
        raise ValueError(f"the quotation mark on line {start} is never closed")
    return {number: _BREAK.join(parts) for number, parts in records.items()}, skipped


def _check_ipac(source: Source, lines: list[str]) -> None:
    """astropy would drop a sign or a digit that stands under a bar."""
    bars = [match.start() for match in re.finditer(r"\|", next(line for line in lines if line.startswith("|")))]
    for number, line in enumerate(lines, 1):
        if not line.startswith(("|", "\\")) and ("".join(line[at : at + 1] for at in bars) + line[bars[-1] :]).strip():
            raise InputError(f"{source.name}, line {number} has a value that is not between its bars. Align it.")


def _columns(table: Any, keywords: Keywords) -> Iterator[Column]:
    objects = object_columns(table)
    for name in table.colnames:
        if name in objects:
            yield from objects[name]
            continue
        column, info = table[name], table[name].info
        own, data = keywords.below(info.meta or {}), getattr(column, "value", column)
        values = np.ma.masked_array(np.ma.getdata(getattr(data, "unmasked", data)), getattr(data, "mask", False))
        unit = getattr(column, "unit", None)
        unit = "" if unit is None else getattr(unit, "name", None) or str(unit)
        yield described(
            name,
            values,
            unit,
            own.column_frame,
            own.clock,
            Keywords(info.meta or {}).get("UCD"),
            info.description or "",
        )


def read(source: Source) -> list[Table]:
    from astropy.table import Table as AstropyTable

    kind, lines = _kind(source), source.text().split("\n")
    records = dict(enumerate(lines, 1))
    skipped: list[tuple[int, str, str]] = []
    with reading(source, kind):
        if kind == "ECSV":
            records, skipped = _ecsv_records(lines)
        elif kind == "IPAC":
            _check_ipac(source, lines)
        records = {number: text for number, text in records.items() if text.strip()}
        table = AstropyTable.read(list(records.values()), format=f"ascii.{kind.lower()}", guess=False)
        inner = table.meta.get("keywords")
        values = (
            {key: each.get("value") if isinstance(each, Mapping) else each for key, each in inner.items()}
            if isinstance(inner, Mapping)
            else {}
        )
        keywords = Keywords({**table.meta, **values})
        stated = with_comments(keywords.stated, np.ravel(table.meta.get("comments", ())))
        columns = [
            Column(each.name, each.text.str.replace_all(_BREAK, "\n"), each.unit, each.facts)
            for each in _columns(table, keywords)
        ]
    left_out = pl.DataFrame(skipped, NOTHING_SKIPPED.schema, orient="row")
    return [table_of(source.name, kind, columns, left_out, list(records), **stated)]
