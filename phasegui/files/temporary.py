"""Temporary files and folders. They are listed, so that a process that must end at once can remove them first."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BufferedWriter
from pathlib import Path

_in_use: set[Path] = set()
_open_files: set[BufferedWriter] = set()
_has_kept = False


def _remove(path: Path) -> None:
    shutil.rmtree(path, ignore_errors=True)
    with suppress(OSError):
        path.unlink()


@contextmanager
def name_in(folder: Path) -> Iterator[Path]:
    """A new name. Whatever has it when the block ends is removed."""
    path = folder / f".phasegui-{os.urandom(6).hex()}.tmp"
    _in_use.add(path)
    try:
        yield path
    finally:
        _remove(path)
        _in_use.discard(path)


@contextmanager
def opened(path: Path) -> Iterator[BufferedWriter]:
    """The file, emptied and open for writing. `remove_all` closes it first, as Windows removes no file that is open."""
    with path.open("wb") as file:
        _open_files.add(file)
        try:
            yield file
        finally:
            _open_files.discard(file)


def keep(path: Path, target: Path) -> None:
    """Gives a temporary file its real name, in place of any file that has it."""
    global _has_kept
    _has_kept = True
    path.replace(target)


def has_kept() -> bool:
    """Whether this process has given a file its real name, or is just doing so."""
    return _has_kept


def remove_all() -> None:
    """For a process that is about to end without leaving its `name_in` blocks."""
    for file in tuple(_open_files):
        with suppress(OSError):
            file.raw.close()  # not through its buffer, which the interrupted code may be using
    for path in tuple(_in_use):
        _remove(path)
