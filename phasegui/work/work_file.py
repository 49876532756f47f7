"""The work file: plain JSON, one object a line. docs/formats.md describes it.

Field names here are the stored format. To rename one, raise VERSION and migrate the older files.
"""

import dataclasses
import json
import types
import typing
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

import polars as pl

from phasegui import __version__
from phasegui.core.errors import InputError
from phasegui.core.orbits import Orbit
from phasegui.core.station import Station
from phasegui.files import bounds
from phasegui.files.atomic import replacing
from phasegui.files.source import Progress, Source, no_progress
from phasegui.files.table import NOTHING_SKIPPED, ROW_FACTS, cell_key
from phasegui.work.plate import Plate

VERSION = 1
ENDING = ".phasegui"
_FORMAT = "phasegui work"
_ROWS_A_LINE = 5000
_TABLES = ("cells", "skipped")


@dataclass(frozen=True)
class Desk:
    """What the window holds beside its plates."""

    form: dict[str, str] = field(default_factory=dict)
    stations: tuple[Station, ...] = ()
    orbits: tuple[Orbit, ...] = ()
    explore: dict[str, Any] = field(default_factory=dict)
    plate: int = 0
    row: int | None = None
    """The plate on show, and the row of it that the form mirrors, if any."""


@dataclass(frozen=True)
class Work:
    plates: tuple[Plate, ...]
    desk: Desk


def is_work(source: Source) -> bool:
    return f'"format": "{_FORMAT}"'.encode() in source.start[:100] or source.name.lower().endswith(ENDING)


def _line(file: IO[bytes], content: dict[str, Any]) -> None:
    def plain(value: Any) -> Any:
        return str(value) if isinstance(value, Path) else vars(value)

    file.write(json.dumps(content, default=plain).encode() + b"\n")


def save_work(work: Work, path: Path, progress: Progress = no_progress) -> None:
    total, done = max(sum(plate.cells.height for plate in work.plates), 1), 0
    with replacing(path) as temporary, temporary.open("wb") as file:
        _line(file, {"format": _FORMAT, "version": VERSION, "program": f"phasegui {__version__}"})
        _line(file, {"desk": work.desk})
        for plate in work.plates:
            _line(file, {"plate": {name: value for name, value in vars(plate).items() if name not in _TABLES}})
            for name in _TABLES:
                for part in getattr(plate, name).iter_slices(_ROWS_A_LINE):
                    progress(min(done / total, 1))
                    columns = part.select(pl.all().implode()).write_ndjson().rstrip()
                    file.write(f'{{"{name}": {columns}}}\n'.encode())
                    done += part.height
        _line(file, {"end": [plate.cells.height for plate in work.plates]})


def restored(kind: Any, value: Any) -> Any:
    """A value of an annotated type from its JSON. Raises TypeError if it is something else."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin in (types.UnionType, typing.Union):
        return None if value is None else restored(arguments[0], value)
    if dataclasses.is_dataclass(kind) and isinstance(kind, type):
        hints = typing.get_type_hints(kind)
        return kind(**{name: restored(hints[name], item) for name, item in restored(dict, value).items()})
    if origin is tuple:
        return tuple(restored(arguments[0], item) for item in restored(list, value))
    if origin is dict:
        return {key: restored(arguments[1], item) for key, item in restored(dict, value).items()}
    if kind is Path or (kind is float and type(value) is int):
        return kind(value)
    if kind is not Any and not isinstance(value, kind):
        raise TypeError(f"{value!r:.40} is not a {kind.__name__}")
    return value


def _plate(description: dict[str, Any], parts: dict[str, list[pl.DataFrame]]) -> Plate:
    plate: Plate = restored(Plate, description | {name: pl.concat(parts[name]) for name in _TABLES})
    if plate.cells.height:
        plate.job().correct(plate.cells.head(1))  # so that a damaged setting shows now
    return dataclasses.replace(plate, detached=True)


def _read(records: Iterator[dict[str, Any]]) -> Work:
    desk, plates = restored(Desk, next(records)["desk"]), []
    record = next(records)
    while "plate" in record:
        description = record["plate"]
        keys = {cell_key(index): pl.String for index in range(len(description["header"]["names"]))}
        parts = {"cells": [pl.DataFrame(schema={**ROW_FACTS, **keys})], "skipped": [NOTHING_SKIPPED]}
        while (name := next(iter(record := next(records)))) in _TABLES:
            parts[name].append(pl.DataFrame(record[name], schema=parts[name][0].schema))
        plates.append(_plate(description, parts))
    if record["end"] != [plate.cells.height for plate in plates]:
        raise ValueError("rows are missing")
    return Work(tuple(plates), desk)


def open_work(source: Source) -> Work:
    number = 0

    def records(file: IO[bytes]) -> Iterator[dict[str, Any]]:
        nonlocal number
        while line := file.readline(bounds.WHOLE_FILE_BYTES):
            number += 1
            source.progress(file.tell() / source.size)
            yield json.loads(line)
        raise ValueError("the file ends early")

    with source.open() as file:
        try:
            lines = records(file)
            first = next(lines)
            if first["format"] != _FORMAT or restored(int, first["version"]) < 1:
                raise ValueError("it is not a work file")
            if first["version"] <= VERSION:
                return _read(lines)
        except (ValueError, TypeError, LookupError, StopIteration, RecursionError, pl.exceptions.PolarsError) as error:
            raise InputError(
                f"{source.name} is damaged at line {max(number, 1)} ({str(error)[:100]}) and was left untouched. "
                "Open an earlier copy, or open the source files again."
            ) from None
    raise InputError(
        f"{source.name} has format version {first['version']}, from a newer phasegui; this one reads up to {VERSION}. "
        "It was left untouched. Upgrade phasegui to open it."
    )
