"""Opening what is inside a compressed file: gzip, bzip2, xz, Unix compress (.Z), or a zip archive of one file."""

import importlib
import re
import zipfile
from pathlib import PurePosixPath
from typing import IO

from phasegui.core.errors import InputError
from phasegui.core.findings.files import EMPTY_FILE, LOCKED_ZIP, NOT_ONE_FILE_IN_ZIP

ZIP_SIGNATURE = b"PK\x03\x04"
_LIBRARY_BY_SIGNATURE = {rb"\x1f\x8b": "gzip", rb"BZh\d1AY": "bz2", rb"\xfd7zXZ": "lzma"}
_Z_SIGNATURE = rb"\x1f\x9d[\x09-\x10\x89-\x90]"  # with the width of its codes. Archives of GNSS orbits still use it.
_PARTS_OF_DOCUMENTS = {"[Content_Types].xml", "xl/workbook.xml", "mimetype"}
"""A workbook and other office documents are zip archives too, and have one of these."""
_ENCRYPTED = 0x1  # a bit of a zip member's flags
_NAMES_SHOWN = 5


def _is_users_file(member: zipfile.ZipInfo) -> bool:
    """Not a folder, nor one of the hidden files that macOS and Windows add."""
    name = PurePosixPath(member.filename).name
    return not member.is_dir() and not name.startswith(".") and name.lower() not in ("thumbs.db", "desktop.ini")


def _only_member(file: IO[bytes], name: str) -> IO[bytes] | None:
    archive = zipfile.ZipFile(file)
    if _PARTS_OF_DOCUMENTS.intersection(archive.namelist()):
        return None
    members = [member for member in archive.infolist() if _is_users_file(member)]
    if not members:
        raise InputError(EMPTY_FILE().at(name))
    if len(members) > 1:
        names = [member.filename for member in members[:_NAMES_SHOWN]]
        if len(members) > _NAMES_SHOWN:
            names.append("…")
        raise InputError(NOT_ONE_FILE_IN_ZIP(count=len(members), names=", ".join(names)).at(name))
    if members[0].flag_bits & _ENCRYPTED:
        raise InputError(LOCKED_ZIP().at(name))
    return archive.open(members[0])


def open_inside(file: IO[bytes], name: str) -> IO[bytes] | None:
    """The unpacked content as a stream, or None if the file is not compressed. `name` is for refusals."""
    start = file.read(8)
    file.seek(0)
    if start.startswith(ZIP_SIGNATURE):
        return _only_member(file, name)
    if re.match(_Z_SIGNATURE, start):
        import uncompresspy

        # The format has no checksum and no end mark, so a file that is cut short reads like a plain one that is.
        return uncompresspy.open(file, warn_truncation=False, save_checkpoints=False)
    for signature, library in _LIBRARY_BY_SIGNATURE.items():
        if re.match(signature, start):
            return importlib.import_module(library).open(file)
    return None
