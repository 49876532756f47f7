"""The table of formats. To add one, write its module and give it a line here."""

import dataclasses
import re
from collections.abc import Callable
from pathlib import Path
from typing import IO

from phasegui.core.errors import InputError
from phasegui.files import workbook
from phasegui.files.astro import reader as astro
from phasegui.files.astro import writer as astro_out
from phasegui.files.atomic import replacing
from phasegui.files.observers import ades, iod, mpc, rde, uk
from phasegui.files.output import Output
from phasegui.files.source import Source
from phasegui.files.table import Table
from phasegui.files.tdm import reader as tdm
from phasegui.files.tdm import writer as tdm_out
from phasegui.files.text_table import reader as delimited
from phasegui.files.text_table import writer as csv_out

Reader = Callable[[Source], list[Table]]
Writer = Callable[[Output, IO[bytes]], None]

WE_READ = (
    "phasegui reads delimited or aligned text (CSV), xlsx, FITS tables, ECSV, VOTable, IOD, UK, RDE, "
    "CCSDS TDM, MPC 80-column and ADES PSV."
)


def _is_binary(source: Source) -> bool:
    start = source.start[:2000]
    if source.encoding:
        return False
    controls = len(re.findall(rb"\x00+|[\x01-\x08\x0e-\x19\x1c-\x1f]", start.rstrip(b"\0")))
    return controls > 2 + len(start) / 25 or start.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8", b"\x1f\x8b"))


def _is_markup(source: Source) -> bool:
    return re.match(rb"\s*(?:<[?!a-z][^>]*>\s*<|[{\[]\s*[{\[\"])", next(source.utf8_blocks(4000), b"")) is not None


def _refuse(source: Source) -> list[Table]:
    raise InputError(f"{source.name} is not a kind of file that holds observations for us. {WE_READ}")


# The first whose test fits reads the file. If none does, it is read as a text table.
READERS: tuple[tuple[Callable[[Source], bool], Reader], ...] = (
    (workbook.fits, workbook.read),
    (astro.is_fits, astro.read_fits),
    (_is_binary, _refuse),
    (astro.is_votable, astro.read_votable),
    (tdm.is_xml, tdm.read_xml),
    (_is_markup, _refuse),
    (astro.is_ecsv, astro.read_ecsv),
    (tdm.is_kvn, tdm.read_kvn),
    (ades.fits, ades.read),
    (iod.fits, iod.read),
    (uk.fits, uk.read),
    (rde.fits, rde.read),
    (mpc.fits, mpc.read),
)

# Title, the file name's endings, and the writer.
WRITERS: tuple[tuple[str, tuple[str, ...], Writer], ...] = (
    ("CSV", (".csv", ".txt"), csv_out.write),
    ("Excel workbook", (".xlsx",), workbook.write),
    ("ECSV", (".ecsv",), astro_out.write_ecsv),
    ("FITS table", (".fits", ".fit", ".fts"), astro_out.write_fits),
    ("VOTable", (".vot", ".votable", ".xml"), astro_out.write_votable),
    ("CCSDS TDM", (".tdm", ".kvn"), tdm_out.write),
)


def read_tables(source: Source) -> list[Table]:
    """The file's tables, recognised by content. A workbook or a FITS file may hold several."""
    if not source.start.strip(b" \t\r\n\xef\xbb\xbf"):
        raise InputError(f"{source.name} is empty. Export or copy it again.")
    tables = next((read for fits, read in READERS if fits(source)), delimited.read)(source) or _refuse(source)
    # The source's own list, so that a message from a later block still arrives.
    source.messages += [message for table in tables for message in table.messages]
    return [dataclasses.replace(table, messages=source.messages) for table in tables]


def writer_for(path: Path) -> Writer:
    for _, endings, writer in WRITERS:
        if path.suffix.lower() in endings or path.is_char_device():
            return writer
    known = ", ".join(endings[0] for _, endings, _ in WRITERS)
    raise InputError(f"The ending of {path} names no format that we write. Use one of {known}.")


def write_output(output: Output, path: Path) -> None:
    writer = writer_for(path)
    with replacing(path) as temporary, temporary.open("wb") as file:
        writer(output, file)
