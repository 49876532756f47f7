"""Files are written whole or not at all, and never over an input."""

import errno
import os
import shutil
import stat
import sys
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from phasegui.core.errors import InputError
from phasegui.core.findings.files import OUTPUT_IS_INPUT, UNWRITABLE_FILE
from phasegui.files import temporary
from phasegui.files.source import STANDARD_STREAM

_SYNC_INTERVAL_S = 0.1


def _file_behind(path: Path, stream: TextIO | None) -> os.stat_result | None:
    """The stored file that a path leads to, through any links. The path "-" stands for `stream`.

    None if there is no such file, or if it is a terminal, a pipe or a device, where nothing can be overwritten.
    """
    try:
        if path != STANDARD_STREAM:
            # `replacing` writes to the real path, which may exist even if a folder on the way to it does not.
            found = os.stat(path if path.exists() else os.path.realpath(path))
        elif stream is not None:
            found = os.fstat(stream.fileno())
        else:
            return None
    except (OSError, ValueError):
        return None
    return found if stat.S_ISREG(found.st_mode) else None


def refuse_overwriting(output: Path, inputs: Iterable[Path]) -> None:
    """Raises InputError if the output is one of the inputs, under any name or as a redirected standard stream."""
    written = _file_behind(output, sys.stdout)
    if written is None:
        return
    for path in inputs:
        read = _file_behind(path, sys.stdin)
        if read is not None and os.path.samestat(read, written):
            name = "the file behind standard output" if output == STANDARD_STREAM else str(output)
            raise InputError(OUTPUT_IS_INPUT(path=name))


@contextmanager
def _reaching_the_disk(path: Path) -> Iterator[None]:
    """Creates the file, and has it on the disk when the block ends.

    A large file goes there while it is still being written, so that little is left to wait for at the end.
    """
    is_written = threading.Event()

    def keep_up() -> None:
        while not is_written.wait(_SYNC_INTERVAL_S):
            os.fsync(file.fileno())

    path.touch(exist_ok=False)
    with temporary.opened(path) as file, ThreadPoolExecutor(1) as pool:
        syncing = pool.submit(keep_up)
        try:
            yield
        finally:
            is_written.set()
        syncing.result()
        os.fsync(file.fileno())


@contextmanager
def replacing(path: Path, make_folder: bool = False) -> Iterator[Path]:
    """Gives a temporary path, which takes the place of `path` only if the block ends without an error."""
    try:
        if path.is_char_device() or path.is_fifo():  # such as /dev/null, which must not be replaced
            yield path
            return
        target = Path(os.path.realpath(path))
        if make_folder:
            target.parent.mkdir(parents=True, exist_ok=True)
        if target.is_dir():
            raise IsADirectoryError(errno.EISDIR, "it is a folder")
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "it is read-only")
        with temporary.name_in(target.parent) as draft:
            with _reaching_the_disk(draft):
                yield draft
            if target.exists():
                shutil.copymode(target, draft)
            temporary.keep(draft, target)
    except OSError as error:
        raise InputError(UNWRITABLE_FILE(path=str(path), cause=error.strerror or str(error))) from None
