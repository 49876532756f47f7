"""The table of formats. To add one, write its module and give it a line here. A module is loaded when it is tried."""

import importlib
import shutil
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from types import ModuleType
from typing import IO, NamedTuple

from phasegui.core.errors import InputError
from phasegui.core.findings.files import (
    EMPTY_FILE,
    NO_ROOM_ON_DISK,
    TOO_MANY_ROWS_TO_HOLD,
    UNKNOWN_ENDING,
    UNKNOWN_FORMAT,
)
from phasegui.core.findings.finding import Finding
from phasegui.files import bounds, temporary
from phasegui.files.atomic import replacing
from phasegui.files.output import Output
from phasegui.files.source import Source
from phasegui.files.table import Table

READERS = {
    "workbook.reader": "xlsx",
    "astro.fits_reader": "FITS tables",
    "astro.votable_reader": "VOTable",
    "tdm.xml_reader": "",
    "observers.ades_xml": "",
    "observers.horizons": "JPL Horizons",
    "foreign": "",
    "astro.ascii_reader": "ECSV, IPAC, CDS",
    "tdm.kvn_reader": "CCSDS TDM",
    "observers.ades_psv": "ADES",
    "observers.iod": "IOD",
    "observers.uk": "UK",
    "observers.rde": "RDE",
    "observers.mpc": "MPC 80-column",
    "orbit_files": "",
    "text_table.reader": "and delimited or aligned text (CSV)",
}
"""Modules with `recognises(source)`, which says whether a file is in their format, and `read(source)` for its tables.

The first that recognises a file reads it. Beside each are its words, if any, in the list of formats that users see.
"""


class OutputFormat(NamedTuple):
    """A format that we write, as users know it."""

    title: str
    endings: tuple[str, ...]
    """Of a file's name, the usual one first."""


WRITERS = {
    "text_table.writer": OutputFormat("CSV", (".csv", ".txt")),
    "workbook.writer": OutputFormat("Excel workbook", (".xlsx",)),
    "astro.ecsv_writer": OutputFormat("ECSV", (".ecsv",)),
    "astro.fits_writer": OutputFormat("FITS table", (".fits", ".fit", ".fts")),
    "astro.votable_writer": OutputFormat("VOTable", (".vot", ".votable", ".xml")),
    "tdm.writer": OutputFormat("CCSDS TDM", (".tdm", ".kvn")),
    "calendar_writer": OutputFormat("Calendar", (".ics",)),
}
"""Modules with `write(output, file)`. One whose format has a limit of its own also has `check_rows(count)`."""

_CSV = "text_table.writer"
_LEAST_BYTES_A_ROW = 50  # a time and a direction, in any format
_BLANKS = b" \t\r\n\xef\xbb\xbf"  # with UTF-8's byte-order mark


class UnknownFormat(InputError):
    """No reader knows the file."""


def _module(name: str) -> ModuleType:
    return importlib.import_module(f"{__package__}.{name}")


def read_tables(source: Source) -> list[Table]:
    """The file's tables, recognised by content. A workbook or a FITS file may hold several."""
    if not source.start.strip(_BLANKS):
        raise InputError(EMPTY_FILE().at(source.name))
    reader = next(module for module in map(_module, READERS) if module.recognises(source))
    tables: list[Table] = reader.read(source)
    if not tables:
        raise UnknownFormat(UNKNOWN_FORMAT(formats=", ".join(filter(None, READERS.values()))).at(source.name))
    # Each table gets the source's own list, so that a message from a later block still arrives.
    source.messages += [message for table in tables for message in table.messages]
    return [replace(table, messages=source.messages) for table in tables]


def _writer_name(path: Path) -> str:
    if path.is_char_device():  # such as a terminal or /dev/null
        return _CSV
    for name, output_format in WRITERS.items():
        if path.suffix.lower() in output_format.endings:
            return name
    usual_endings = ", ".join(output_format.endings[0] for output_format in WRITERS.values())
    raise InputError(UNKNOWN_ENDING(path=str(path), endings=usual_endings))


def writer_for(path: Path) -> Callable[[Output, IO[bytes]], None]:
    """The `write` of the format that the file's ending names. Raises InputError if it names none."""
    return _module(_writer_name(path)).write


def check_room(path: Path, rows: int) -> None:
    """Raises InputError if so many rows cannot be written there, for the format's limit, the memory or the disk."""
    name = _writer_name(path)
    if check_rows := getattr(_module(name), "check_rows", None):
        check_rows(rows)
    if name != _CSV:  # the others take the whole table at once
        bounds.refuse_above(bounds.HELD_ROWS, rows, TOO_MANY_ROWS_TO_HOLD)
    if not (path.is_char_device() or path.is_fifo()):
        with suppress(OSError):  # a missing folder is reported when the file is written
            free_bytes = shutil.disk_usage(path.resolve().parent).free
            bounds.refuse_above(free_bytes, rows * _LEAST_BYTES_A_ROW, NO_ROOM_ON_DISK, str(path), rows=rows)


def write_output(output: Output, path: Path) -> list[Finding]:
    """Writes the file whole or not at all. Returns notes for the user on what its format could not hold."""
    write = writer_for(path)
    if output.expected_rows:
        check_room(path, output.expected_rows)
    notes: list[Finding] = []
    with replacing(path) as draft, temporary.opened(draft) as file:
        write(replace(output, tell=notes.append), file)
    return notes
