"""Files are written whole or not at all, and never over an input."""

import errno
import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from phasegui.core.errors import InputError


def refuse_overwriting(path: Path, inputs: Iterable[Path]) -> None:
    for other in inputs:
        with suppress(OSError):
            if path.samefile(other):
                raise InputError(f"{path} is an input and would be overwritten. Choose another name.")


@contextmanager
def replacing(path: Path, make_folder: bool = False) -> Iterator[Path]:
    """Gives a temporary path, which takes the place of `path` only if the block ends without an error."""
    temporary = None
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
        temporary = target.with_name(f".phasegui-{uuid.uuid4().hex[:12]}.tmp")
        temporary.touch(exist_ok=False)
        yield temporary
        with temporary.open("r+b") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written: {error.strerror or error}. Nothing was changed. "
            "Check that the folder exists, is writable and has room, or choose another."
        ) from None
    finally:
        if temporary:
            with suppress(OSError):
                temporary.unlink()
