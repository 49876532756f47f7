"""Making astropy's file functions quiet, offline and cancellable."""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any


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
    """Lets a long read or write show progress, and be cancelled, between its pieces."""

    def __init__(self, file: IO[bytes], pulse: Callable[[], None]) -> None:
        self._file, self._pulse = file, pulse
        self.seek, self.tell = file.seek, file.tell  # type: ignore[method-assign]

    def writable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        self._pulse()
        return self._file.read(size)

    def write(self, data: Any) -> int:
        self._pulse()
        return self._file.write(data)
