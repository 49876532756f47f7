"""Writing and reading the work file: plain JSON, one object a line. schema.py says what the objects hold.

Each line's first name says what it is. They come in this order:

    format   the format's name and version
    orbits   every orbit that the rest refers to (from version 3)
    desk     the workspace
    plate    a plate, followed by its `cells` and `skipped` in lines of some thousand rows; then the next plate
    end      each plate's number of rows, which shows that none is lost
"""

import json
from dataclasses import replace
from pathlib import Path
from typing import IO

import polars as pl

from phasegui import __version__
from phasegui.core.errors import InputError
from phasegui.core.findings.work import DAMAGED_WORK, NEWER_WORK
from phasegui.files import bounds
from phasegui.files.atomic import replacing
from phasegui.files.source import Progress, Source, no_progress
from phasegui.files.table import cell_key
from phasegui.work import schema
from phasegui.work.plate import Plate
from phasegui.work.stored_orbits import ORBITS, OrbitNumbers
from phasegui.work.stored_values import Codec, Damaged, Json, many, whole
from phasegui.work.workspace import Work

ENDING = ".phasegui"
_ROWS_A_LINE = 5000
_Columns = dict[str, type]
"""The type of each list in a line of rows."""


def is_work(source: Source) -> bool:
    return f'"format": "{schema.FORMAT}"'.encode() in source.start[:100] or source.name.lower().endswith(ENDING)


def _cell_columns(width: int) -> _Columns:
    return schema.ROW_FACTS | {cell_key(index): str for index in range(width)}


# Writing


def save_work(work: Work, path: Path, progress: Progress = no_progress) -> None:
    """Replaces the file only once the new one is whole."""
    numbers = OrbitNumbers()
    stored_workspace = schema.workspace(numbers.codec).write(work.workspace)
    stored_plates = many(schema.plate(numbers.codec)).write(work.plates)
    all_rows = max(sum(plate.cells.height + plate.skipped.height for plate in work.plates), 1)
    rows_written = 0
    with replacing(path) as temporary, temporary.open("wb") as file:

        def write_line(**content: Json) -> None:
            file.write(json.dumps(content).encode() + b"\n")

        def write_rows(name: str, table: pl.DataFrame, columns: _Columns) -> None:
            nonlocal rows_written
            for part in table.iter_slices(_ROWS_A_LINE):
                progress(rows_written / all_rows)
                lists = part.select(pl.col(list(columns)).implode()).write_ndjson().rstrip()
                file.write(f'{{"{name}": {lists}}}\n'.encode())
                rows_written += part.height

        write_line(format=schema.FORMAT, version=schema.VERSION, program=f"phasegui {__version__}")
        write_line(orbits=ORBITS.write(numbers.orbits))
        write_line(desk=stored_workspace)
        for plate, stored in zip(work.plates, stored_plates, strict=True):
            write_line(plate=stored)
            write_rows("cells", plate.cells, _cell_columns(len(plate.header.names)))
            write_rows("skipped", plate.skipped, schema.SKIPPED)
        write_line(end=[plate.cells.height for plate in work.plates])


# Reading


class _Lines:
    """A work file's objects in order. A line is read only when it is needed, so `number` is the place of a fault."""

    def __init__(self, file: IO[bytes], source: Source) -> None:
        self._file = file
        self._source = source
        self._waiting: dict[str, Json] | None = None
        self.number = 0

    def peek(self) -> dict[str, Json] | None:
        """The next object, or None at the end of the file."""
        while self._waiting is None and (line := self._file.readline(bounds.WHOLE_FILE_BYTES)):
            self.number += 1
            self._source.progress(self._file.tell() / self._source.size)
            if line.strip():
                self._waiting = json.loads(line)
                if not isinstance(self._waiting, dict):
                    raise Damaged("this line does not belong here")
        return self._waiting

    def is_next(self, name: str) -> bool:
        upcoming = self.peek()
        if upcoming is None:
            raise Damaged("the file ends early")
        return name in upcoming

    def take(self, name: str) -> dict[str, Json]:
        """The next object, which must have that name."""
        if not self.is_next(name):
            raise Damaged(f"{name} is missing")
        taken = self._waiting or {}
        self._waiting = None
        return taken


def open_work(source: Source, detach: bool = True) -> Work:
    """Reads every version up to ours. Raises InputError for a file that is damaged or newer.

    With `detach`, no plate is taken to be what its own file holds, as that may have changed since.
    """
    with source.open() as file:
        lines = _Lines(file, source)
        try:
            version = _read_version(lines)
            if version <= schema.VERSION:
                return _read_work(lines, detach)
        except (ValueError, RecursionError, pl.exceptions.PolarsError) as error:
            refusal = DAMAGED_WORK(name=source.name, line=max(lines.number, 1), damage=str(error)[:150])
            raise InputError(refusal) from None
    raise InputError(NEWER_WORK(name=source.name, version=version, known=schema.VERSION))


def _read_version(lines: _Lines) -> int:
    first = lines.take("format")
    if first["format"] != schema.FORMAT:
        raise Damaged("it is not a work file")
    return whole(1, 10**6).read(first.get("version"))


def _read_work(lines: _Lines, detach: bool) -> Work:
    orbits = ORBITS.read(lines.take("orbits")["orbits"]) if lines.is_next("orbits") else ()
    numbers = OrbitNumbers(orbits)
    workspace = schema.workspace(numbers.codec).read(lines.take("desk")["desk"])
    plates = []
    while lines.is_next("plate"):
        plate = _read_plate(lines, schema.plate(numbers.codec))
        plates.append(replace(plate, detached=True) if detach else plate)
    if lines.take("end")["end"] != [plate.cells.height for plate in plates]:
        raise Damaged("rows are missing")
    if lines.peek() is not None:
        raise Damaged("this line does not belong here")
    return Work(tuple(plates), workspace)


def _read_plate(lines: _Lines, codec: Codec) -> Plate:
    fields = codec.read(lines.take("plate")["plate"])
    fields["cells"] = _read_rows(lines, "cells", _cell_columns(len(fields["header"].names)))
    fields["skipped"] = _read_rows(lines, "skipped", schema.SKIPPED)
    return Plate(**fields)


def _read_rows(lines: _Lines, name: str, columns: _Columns) -> pl.DataFrame:
    parts = [pl.DataFrame(schema=columns)]
    while lines.is_next(name):
        parts.append(_checked_rows(lines.take(name)[name], columns))
    return pl.concat(parts)


def _checked_rows(stored: Json, columns: _Columns) -> pl.DataFrame:
    if not isinstance(stored, dict) or stored.keys() != columns.keys():
        raise Damaged("the rows do not have the plate's columns")
    for name, wanted in columns.items():
        if type(stored[name]) is not list or set(map(type, stored[name])) - {wanted, type(None)}:
            raise Damaged("a cell is not text")
    if not all(line is not None and 0 <= line < 2**53 for line in stored["line"]):
        raise Damaged("a row has no line number")
    return pl.DataFrame({name: stored[name] for name in columns}, schema=columns)
