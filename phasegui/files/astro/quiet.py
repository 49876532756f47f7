"""Making astropy's file functions quiet, offline and cancellable."""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO

from phasegui.core.errors import InputError
from phasegui.files.source import Source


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
        self._file, self._pulse = file, pulse
        self.seek, self.tell = file.seek, file.tell  # type: ignore[method-assign]

    def read(self, size: int = -1) -> bytes:
        self._pulse()
        return self._file.read(size)


@contextmanager
def reading(source: Source, kind: str) -> Iterator[None]:
    source.check_fits_in_memory()
    try:
        with quietly():
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # astropy reports a damaged file with errors of many kinds
        cause = " ".join(str(error).split())[:200]
        raise InputError(f"{source.name} cannot be read as {kind}: {cause}. Export it again.") from None
