"""Typed columns as text cells, each with what its file states about it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import polars as pl

from phasegui.core.errors import InputError
from phasegui.files import bounds
from phasegui.files.astro.clock import Clock
from phasegui.files.source import Source
from phasegui.files.table import (
    NO_ROLE,
    NOTHING_SKIPPED,
    Chunk,
    Facts,
    Header,
    Table,
    cell_key,
    cells_frame,
    in_chunks,
    unique_names,
)
from phasegui.files.text_table.titles import stated_in
from phasegui.text.column_names import ANGLE_ROLES, LENGTH_ROLES, meanings, roles_in, time_hints, unit_named
from phasegui.text.words import scale_named

_ROLE_OF_UCD = {
    "pos.eq.ra": "ra",
    "pos.eq.dec": "dec",
    "pos.az.azi": "azimuth",
    "pos.az.alt": "elevation",
    "pos.az.zd": "zenith",
    "pos.distance": "range",
    "time.epoch": "time",
    **dict.fromkeys(("time.duration", "time.interval", "time.period", "pos.angdistance", "stat.error"), NO_ROLE),
}


@dataclass(frozen=True)
class Column:
    name: str
    text: pl.Series
    unit: str = ""
    facts: Facts = field(default_factory=Facts)


def as_text(values: Any) -> pl.Series:
    """Null where a value is masked."""
    data = np.asarray(np.ma.getdata(getattr(values, "unmasked", values)))
    missing = np.broadcast_to(getattr(values, "mask", False), data.shape).reshape(len(data), -1 if data.size else 1)
    if data.ndim == 1 and data.dtype.kind in "fiu":
        numbers = pl.Series(data.astype(data.dtype.newbyteorder("=")))
        text = (numbers.fill_nan(None) if data.dtype.kind == "f" else numbers).cast(pl.String)
    else:
        items = (data.astype(str) if data.dtype.kind == "M" else data).tolist()
        texts = [
            each.decode(errors="replace") if isinstance(each, bytes) else None if each is None else str(each)
            for each in items
        ]
        text = pl.Series(texts, dtype=pl.String)
    return text.scatter(np.flatnonzero(missing.all(axis=1)), None) if data.size else text


def _in_known_unit(name: str, values: Any, unit: str, roles: set[str]) -> tuple[Any, str]:
    """A quantity that we use, in a unit that the parsers know; any other column as it is."""
    from astropy import units

    is_part = any(each.unit in ("minutes", "seconds") for each in meanings(name))
    if not unit or is_part or values.dtype.kind not in "fiu":
        return values, unit
    parsed = [units.Unit(unit, format=kind, parse_strict="silent") for kind in ("generic", "cds")]
    for wanted, users, kept in (
        ("deg", set(ANGLE_ROLES), ("rad", "hourangle")),
        ("km", set(LENGTH_ROLES), ("m", "AU")),
    ):
        for each in parsed if roles & users else ():
            if isinstance(each, units.UnitBase) and each.is_equivalent(wanted):
                if each in map(units.Unit, (wanted, *kept)):
                    return values, unit if unit_named(unit) else next(
                        k for k in (wanted, *kept) if units.Unit(k) == each
                    )
                return values.astype(float) * each.to(wanted), wanted
    return values, unit


def _times(name: str, values: Any, unit: str, clock: Clock, is_relative: bool) -> Column:
    """A column that is named as an MJD or a JD does not count from its table's origin."""
    is_pair = values.shape[1:] == (2,)
    is_count = values.dtype.kind in "fiu" and (values.ndim == 1 or is_pair)
    is_absolute = time_hints(name).number_format and not is_relative
    if is_count and not is_absolute and clock.counts_from_origin(unit, is_pair):
        text, facts = clock.dates(np.atleast_2d(np.ma.filled(values.astype(float), np.nan).T), unit)
        return Column(name, text, "", facts)
    doubt = "the file's time offset is for times that count from its origin, and is not added" * bool(clock.offset_s)
    if values.dtype.kind == "f" and values.dtype.itemsize == 4:
        doubt = "the times are single-precision numbers, which are good only to minutes"
    return Column(name, as_text(values), unit, clock.facts(doubt))


def described(
    name: str,
    values: Any,
    unit: str,
    frame: tuple[str, str],
    clock: Clock,
    ucd: str = "",
    description: str = "",
    is_time: bool = False,
) -> Column:
    """`frame` is the column's own, with any doubt about it. `is_time` says that it counts by the clock."""
    words = ucd.lower().replace("_main", ";meta.main").replace("_", ".").replace(" ", "").split(";")
    holds = "time" if is_time else _ROLE_OF_UCD.get(words[0], "")
    roles, unit, values = roles_in([name]) | {holds}, unit.strip("\"' "), np.ma.asanyarray(values)
    if "time" in roles and holds != NO_ROLE:
        if origin := re.search(r"\bJD ?- ?(24\d{5}(?:\.\d+)?)", description):
            clock, is_time = replace(clock, origin=(float(origin[1]) - 2_400_000.5, 0.0), unit="d"), True
        scales = set(filter(None, map(scale_named, re.findall(r"\b[A-Z]{2,3}1?\b", description))))
        clock = replace(clock, scale=clock.scale or (scales.pop() if len(scales) == 1 else ""))
        column = _times(name, values, unit, clock, is_time)
    else:
        values, unit = _in_known_unit(name, values, unit, roles)
        other_axes = re.match(r"pos\.(galactic|ecliptic|supergalactic|eq\.ha)", words[0])
        own = words[0] if other_axes else frame[0] or stated_in([description]).values[0]
        column = Column(name, as_text(values), unit, Facts(frame=own, doubt=frame[1]))
    return replace(column, facts=replace(column.facts, holds=holds, is_main="meta.main" in words))


def with_comments(stated: dict[str, Any], comments: Iterable[object]) -> dict[str, Any]:
    """The fields of a Header from a table's keywords, and from its comments for what those leave open."""
    loose = stated_in([line for each in comments for line in str(each or "").splitlines()]).header_fields
    doubts = {role: text for role, text in loose["doubts"].items() if not stated.get(role)} | stated["doubts"]
    return loose | {name: value for name, value in stated.items() if value} | {"doubts": doubts}


def table_of(
    name: str,
    kind: str,
    columns: Iterable[Column],
    skipped: pl.DataFrame = NOTHING_SKIPPED,
    lines: Sequence[int] = (),
    **stated: Any,
) -> Table:
    """`stated` are fields of its Header. The last of `lines` number its rows, which otherwise count from 1."""
    columns = list(columns)
    bounds.check(len(columns), bounds.COLUMNS, f"{name} has {{}} columns", "Remove those that you do not need.")
    if not columns:
        raise InputError(f"{name} has a table with no columns. Export it again.")
    names = unique_names([column.name for column in columns])
    facts = {each: column.facts for each, column in zip(names, columns, strict=True) if column.facts != Facts()}
    header = Header(kind, tuple(names), tuple(column.unit for column in columns), facts=facts, **stated)
    text = pl.DataFrame({cell_key(index): column.text for index, column in enumerate(columns)})
    numbers = pl.Series(lines, dtype=pl.Int64).tail(text.height)
    text = text.with_columns(line=numbers) if len(numbers) == text.height else text.with_row_index("line", 1)
    return Table(name, header, in_chunks(Chunk(cells_frame(text, [pl.col(key) for key in header.keys]), skipped)))


def of_observations(source: Source, tables: Mapping[str, Table]) -> list[Table]:
    """Those of a file's tables that hold observations, or else its first. The others are named in a message."""

    def holds_observations(header: Header) -> bool:
        roles = roles_in(header.names) | {facts.holds for facts in header.facts.values()}
        return bool(roles & {"ra", "ra_dec", "azimuth"} and roles & {"time", "year", "sun_ra"})

    chosen = [title for title, table in tables.items() if holds_observations(table.header)] or list(tables)[:1]
    if others := [title for title in tables if title not in chosen]:
        source.messages.append(f"No observations were found in the tables: {', '.join(others[:10])}.")
    return [replace(tables[title], name=source.name + f" [{title}]" * (len(chosen) > 1)) for title in chosen]
