"""Writing and reading the work file: plain JSON, one object a line. schema.py says what the objects hold."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

import polars as pl

from phasegui import __version__
from phasegui.core.errors import InputError
from phasegui.files import bounds
from phasegui.files.atomic import replacing
from phasegui.files.source import Progress, Source, no_progress
from phasegui.work import schema
from phasegui.work.plate import Plate
from phasegui.work.stored_values import Damaged, whole
from phasegui.work.workspace import Work

ENDING = ".phasegui"
_ROWS_A_LINE = 5000


def is_work(source: Source) -> bool:
    return f'"format": "{schema.FORMAT}"'.encode() in source.start[:100] or source.name.lower().endswith(ENDING)


def _tables(width: int) -> dict[str, dict[str, type]]:
    return {"cells": schema.ROW_FACTS | {f"c{index}": str for index in range(width)}, "skipped": schema.SKIPPED}


def save_work(work: Work, path: Path, progress: Progress = no_progress) -> None:
    total, done = max(sum(plate.cells.height for plate in work.plates), 1), 0
    with replacing(path) as temporary, temporary.open("wb") as file:

        def line(**content: Any) -> None:
            file.write(json.dumps(content).encode() + b"\n")

        line(format=schema.FORMAT, version=schema.VERSION, program=f"phasegui {__version__}")
        line(desk=schema.WORKSPACE.write(work.workspace))
        for plate in work.plates:
            line(plate=schema.PLATE.write(plate))
            for (name, lists), table in zip(
                _tables(len(plate.header.names)).items(), (plate.cells, plate.skipped), strict=True
            ):
                for part in table.iter_slices(_ROWS_A_LINE):
                    progress(min(done / total, 1))
                    columns = part.select(pl.col(list(lists)).implode()).write_ndjson().rstrip()
                    file.write(f'{{"{name}": {columns}}}\n'.encode())
                    done += part.height
        line(end=[plate.cells.height for plate in work.plates])


def _part(stored: Any, lists: dict[str, type]) -> pl.DataFrame:
    if not isinstance(stored, dict) or stored.keys() != lists.keys():
        raise Damaged("the rows do not have the plate's columns")
    if any(
        type(stored[name]) is not list or {*map(type, stored[name])} - {kind, type(None)}
        for name, kind in lists.items()
    ):
        raise Damaged("a cell is not text")
    if not all(line is not None and 0 <= line < 2**53 for line in stored["line"]):
        raise Damaged("a row has no line number")
    return pl.DataFrame({name: stored[name] for name in lists}, schema=lists)


def _read(records: Iterator[dict[str, Any]]) -> Work:
    workspace, plates = schema.WORKSPACE.read(next(records)["desk"]), []
    record = next(records)
    while "plate" in record:
        fields = schema.PLATE.read(record["plate"])
        tables = _tables(len(fields["header"].names))
        parts = {name: [pl.DataFrame(schema=lists)] for name, lists in tables.items()}
        while (name := next(iter(record := next(records)), "")) in tables:
            parts[name].append(_part(record[name], tables[name]))
        plates.append(Plate(**fields | {name: pl.concat(parts[name]) for name in tables} | {"detached": True}))
    if record["end"] != [plate.cells.height for plate in plates]:
        raise Damaged("rows are missing")
    next(records, None)  # nothing may follow
    return Work(tuple(plates), workspace)


def open_work(source: Source) -> Work:
    number = 0

    def records(file: IO[bytes]) -> Iterator[dict[str, Any]]:
        nonlocal number
        ended = False
        while line := file.readline(bounds.WHOLE_FILE_BYTES):
            number += 1
            source.progress(file.tell() / source.size)
            if line.strip():
                if ended or not isinstance(record := json.loads(line), dict):
                    raise Damaged("this line does not belong here")
                ended = "end" in record
                yield record
        if not ended:
            raise Damaged("the file ends early")

    with source.open() as file:
        try:
            lines = records(file)
            first = next(lines)
            if first["format"] != schema.FORMAT:
                raise Damaged("it is not a work file")
            if whole(1, 10**6).read(first["version"]) <= schema.VERSION:
                return _read(lines)
        except (ValueError, KeyError, StopIteration, RecursionError, pl.exceptions.PolarsError) as error:
            cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
            raise InputError(
                f"{source.name} is damaged at line {max(number, 1)} ({cause[:150]}) and was left untouched. "
                "Open an earlier copy, or open the source files again."
            ) from None
    raise InputError(
        f"{source.name} has format version {first['version']}, from a newer phasegui; this one reads up to "
        f"{schema.VERSION}. It was left untouched. Upgrade phasegui to open it."
    )
