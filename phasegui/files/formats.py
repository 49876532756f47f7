"""The table of formats. To add one, write its module and give it a line here. A module is loaded when it is tried."""

import dataclasses
import importlib
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import IO

from phasegui.core.errors import InputError
from phasegui.files.atomic import replacing
from phasegui.files.output import Output
from phasegui.files.source import Source
from phasegui.files.table import Table

# Each module has `fits(source)` and `read(source)`. The first that fits reads the file.
READERS = {
    "workbook.reader": "xlsx",
    "astro.fits_reader": "FITS tables",
    "astro.votable_reader": "VOTable",
    "tdm.xml_reader": "",
    "observers.ades_xml": "",
    "foreign": "",
    "astro.ascii_reader": "ECSV, IPAC and CDS tables",
    "tdm.kvn_reader": "CCSDS TDM",
    "observers.horizons": "JPL Horizons",
    "observers.ades": "ADES",
    "observers.iod": "IOD",
    "observers.uk": "UK",
    "observers.rde": "RDE",
    "observers.mpc": "MPC 80-column",
    "orbit_files": "",
    "text_table.reader": "and delimited or aligned text (CSV)",
}
# Each module has `write(output, file)`. Beside it are its title and the file name's endings.
WRITERS = {
    "text_table.writer": ("CSV", (".csv", ".txt")),
    "workbook.writer": ("Excel workbook", (".xlsx",)),
    "astro.ecsv_writer": ("ECSV", (".ecsv",)),
    "astro.fits_writer": ("FITS table", (".fits", ".fit", ".fts")),
    "astro.votable_writer": ("VOTable", (".vot", ".votable", ".xml")),
    "tdm.writer": ("CCSDS TDM", (".tdm", ".kvn")),
}


class UnknownFormat(InputError):
    """No reader knows the file."""


def _module(name: str) -> ModuleType:
    return importlib.import_module(f"{__package__}.{name}")


def read_tables(source: Source) -> list[Table]:
    """The file's tables, recognised by content. A workbook or a FITS file may hold several."""
    if not source.start.strip(b" \t\r\n\xef\xbb\xbf"):
        raise InputError(f"{source.name} is empty. Export or copy it again.")
    tables: list[Table] = next(each for each in map(_module, READERS) if each.fits(source)).read(source)
    if not tables:
        known = ", ".join(filter(None, READERS.values()))
        raise UnknownFormat(
            f"{source.name} is not a kind of file that holds observations for us. phasegui reads {known}."
        )
    # The source's own list, so that a message from a later block still arrives.
    source.messages += [message for table in tables for message in table.messages]
    return [dataclasses.replace(table, messages=source.messages) for table in tables]


def writer_for(path: Path) -> Callable[[Output, IO[bytes]], None]:
    for name, (_, endings) in WRITERS.items():
        if path.suffix.lower() in endings or path.is_char_device():
            return _module(name).write
    known = ", ".join(endings[0] for _, endings in WRITERS.values())
    raise InputError(f"The ending of {path} names no format that we write. Use one of {known}.")


def write_output(output: Output, path: Path) -> None:
    writer = writer_for(path)
    with replacing(path) as temporary, temporary.open("wb") as file:
        writer(output, file)
