"""Messages, progress and output in a terminal."""

import io
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding
from phasegui.core.findings.options import NO_STANDARD_OUTPUT, STANDARD_OUTPUT_FAILED
from phasegui.work.options.option import flag
from phasegui.work.shell_quoting import command_line

_BAR_WIDTH = 60


class _Forgiving(io.FileIO):
    def write(self, data: Any) -> int:
        try:
            return super().write(data) or 0
        except OSError:
            return len(data)


def make_streams_safe() -> None:
    """Standard error may be absent, as in a windowed program, or may close. That must stop nothing."""
    while (spare := os.open(os.devnull, os.O_RDWR)) <= 2:  # or a file of ours would get a closed stream's number
        pass
    os.close(spare)
    raw = _Forgiving(2, "w", closefd=False)
    if sys.stderr is None or os.name != "nt":  # the console of Windows needs Python's own stream
        sys.stderr = io.TextIOWrapper(
            raw, getattr(sys.stderr, "encoding", "utf-8"), "backslashreplace", write_through=True
        )


def as_flag(option: str, value: str) -> str:
    """The command line's voice: how a finding's remedy names an option here."""
    if re.search(r"[()&]", value):  # as in the column X(FITS), which a shell would not hand on
        value = command_line(["phasegui", value]).removeprefix("phasegui ")
    return f"{'-o' if option == 'output' else flag(option)} {value}".strip()


def say(message: Finding | str) -> None:
    """To standard error, over any progress bar, and without any control character from a user's file."""
    if isinstance(message, Finding):
        message = message.message(as_flag)
    line = "phasegui: " + re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", message)
    with suppress(OSError, ValueError, AttributeError):
        sys.stderr.write(f"\r{'':{_BAR_WIDTH}}\r" * sys.stderr.isatty() + line + "\n")


@contextmanager
def progress_bar() -> Iterator[Callable[[float], None]]:
    """Shown only in a terminal, and only once the work has taken half a second."""
    if sys.stderr is None or sys.stderr.closed or not sys.stderr.isatty():
        yield lambda share: None
        return
    from tqdm import tqdm

    picture = "{percentage:3.0f}% |{bar}| {remaining} left"
    # With a size of our own, as tqdm shows nothing in a terminal that reports none.
    with tqdm(total=1, delay=0.5, leave=False, bar_format=picture, ncols=_BAR_WIDTH, nrows=20, miniters=0) as bar:

        def advance(share: float) -> None:
            bar.update(share - bar.n)

        yield advance


@contextmanager
def standard_output() -> Iterator[IO[bytes]]:
    if sys.stdout is None:
        raise InputError(NO_STANDARD_OUTPUT())
    try:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    except OSError as error:
        # Or Python would try the same write again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):  # the reader, such as `head`, has seen enough
            raise SystemExit(141) from None
        raise InputError(STANDARD_OUTPUT_FAILED(reason=str(error.strerror))) from None
