"""Files are written whole or not at all, and never over an input."""

import errno
import os
import shutil
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

from phasegui.core.errors import InputError
from phasegui.files import temporary

_SYNC_S = 0.1


def refuse_overwriting(path: Path, inputs: Iterable[Path]) -> None:
    for other in inputs:
        with suppress(OSError):
            if path.samefile(other):
                raise InputError(f"{path} is an input and would be overwritten. Choose another name.")


@contextmanager
def _reaching_the_disk(path: Path) -> Iterator[None]:
    """A large file goes there while it is still being written, so that little is left to wait for at the end."""
    is_written = threading.Event()

    def keep_up() -> None:
        while not is_written.wait(_SYNC_S):
            os.fsync(file.fileno())

    with path.open("xb") as file, ThreadPoolExecutor(1) as pool:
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
        raise InputError(
            f"{path} cannot be written: {error.strerror or error}. Nothing was changed. "
            "Check that the folder exists, is writable and has room, or choose another."
        ) from None
