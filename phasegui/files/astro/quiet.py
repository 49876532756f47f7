"""Making astropy's file functions quiet, offline and cancellable."""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO

from phasegui.core.errors import InputError
from phasegui.core.findings.files import DAMAGED_FILE
from phasegui.files.source import Source

_QUOTED_CHARACTERS = 200


@contextmanager
def quietly() -> Iterator[None]:
    """astropy warns of every departure from a standard, and would fetch Earth-orientation tables."""
    from astropy.utils import iers

    with (
        warnings.catch_warnings(),
        iers.conf.set_temp("auto_download", False),
        iers.conf.set_temp("auto_max_age", None),
    ):
        warnings.simplefilter("ignore")
        yield


class Watched(io.RawIOBase):
    """Lets a long read show progress, and be cancelled, between its pieces."""

    def __init__(self, file: IO[bytes], pulse: Callable[[], None]) -> None:
        self._file = file
        self._pulse = pulse

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._file.seek(offset, whence)

    def read(self, size: int = -1) -> bytes:
        self._pulse()
        return self._file.read(size)


@contextmanager
def reading(source: Source, format_name: str) -> Iterator[None]:
    """Within it astropy is quiet, and whatever it raises becomes the refusal of a damaged file."""
    source.check_fits_in_memory()
    try:
        with quietly():
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # astropy reports a damaged file with errors of many kinds
        cause = " ".join(str(error).split())[:_QUOTED_CHARACTERS]
        raise InputError(DAMAGED_FILE(format=format_name, cause=cause).at(source.name)) from None
