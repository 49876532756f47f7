"""Messages, progress and output in a terminal."""

import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO

from phasegui.core.errors import InputError


def say(message: str) -> None:
    """To standard error, without any control character from a user's file."""
    line = "phasegui: " + re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", message)
    if sys.stderr is None:  # as in a windowed program; print would fall back on standard output
        return
    try:
        print("\r\x1b[K" * sys.stderr.isatty() + line, file=sys.stderr, flush=True)  # over any progress bar
    except (OSError, ValueError):  # nobody listens any more, which must stop nothing, not even at exit
        sys.stderr = None


@contextmanager
def progress_bar() -> Iterator[Callable[[float], None]]:
    """Shown only in a terminal, and only once the work has taken half a second."""
    if sys.stderr is None or sys.stderr.closed or not sys.stderr.isatty():
        yield lambda share: None
        return
    from tqdm import tqdm

    picture = "{percentage:3.0f}% |{bar}| {remaining} left"
    # With a size of our own, as tqdm shows nothing in a terminal that reports none.
    with tqdm(total=1, delay=0.5, leave=False, bar_format=picture, ncols=60, nrows=20, miniters=0) as bar:

        def advance(share: float) -> None:
            bar.update(share - bar.n)

        yield advance


@contextmanager
def standard_output() -> Iterator[IO[bytes]]:
    if sys.stdout is None:
        raise InputError("There is no standard output here. Name a file with -o.")
    try:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    except OSError as error:
        # Or Python would try the same write again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):  # the reader, such as `head`, has seen enough
            raise SystemExit(141) from None
        raise InputError(
            f"The output cannot be written: {error.strerror}. Make room, or name a file with -o."
        ) from None
