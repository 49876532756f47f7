"""A file or a pasted text, read as numbered lines, a block at a time."""

import codecs
import importlib
import io
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import IO

import polars as pl

from phasegui.core.errors import InputError
from phasegui.files import bounds
from phasegui.text.encoding import decode, guess_code_page, marked_encoding

BLOCK_BYTES = 4_000_000
_HEAD_BYTES = 256_000
_PACKED = {rb"\x1f\x8b": "gzip", rb"BZh\d1AY": "bz2", rb"\xfd7zXZ": "lzma"}
STANDARD_STREAM = Path("-")
NO_LINES = pl.DataFrame(schema={"line": pl.Int64, "text": pl.String})

Progress = Callable[[float], None]
"""Told the share of the work that is done. It may raise, to cancel."""


def no_progress(_: float) -> None:
    """For work that nobody watches."""


class Source:
    def __init__(
        self, origin: Path | bytes, name: str = "", encoding: str | None = None, progress: Progress = no_progress
    ) -> None:
        # Undecodable bytes in a file's name must not reach a table or a terminal.
        is_piped = origin == STANDARD_STREAM
        self.name = (name or ("standard input" if is_piped else str(origin))).encode(errors="replace").decode()
        self.progress = progress
        self.messages: list[str] = []
        self._origin = self._standard_input() if is_piped else origin
        self._code_page: str | None = None
        with self.open() as file:
            if not file.seekable():  # a pipe can be read only once
                self._origin = self._whole(file)
        with self.open() as file:
            if unpack := next((each for mark, each in _PACKED.items() if re.match(mark, _peek(file))), None):
                self._origin = self._unpacked(unpack, file)
        with self.open() as file:
            self.start = file.read(_HEAD_BYTES)
            self.size = file.seek(0, io.SEEK_END)
        bounds.check(self.size, bounds.STREAMED_BYTES, f"{self.name} has {{}} bytes")
        self.encoding = encoding or marked_encoding(self.start)

    def _whole(self, file: IO[bytes]) -> bytes:
        held = io.BytesIO()
        while block := file.read(BLOCK_BYTES):
            self.progress(0)
            held.write(block)
            bounds.check(
                held.tell(),
                bounds.WHOLE_FILE_BYTES,
                f"{self.name} gives at least {{}} bytes",
                "Save it as a plain file.",
            )
        return held.getvalue()

    def _standard_input(self) -> bytes:
        if sys.stdin is None:
            raise InputError("There is no standard input here. Name a file in place of the -.")
        return self._whole(sys.stdin.buffer)

    def _unpacked(self, library: str, file: IO[bytes]) -> bytes:
        try:
            return self._whole(importlib.import_module(library).open(file))
        except (InputError, MemoryError):
            raise
        except Exception as error:  # each library has errors of its own
            raise InputError(f"{self.name} is a damaged compressed file ({error}). Copy it again.") from None

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        try:
            with io.BytesIO(self._origin) if isinstance(self._origin, bytes) else self._origin.open("rb") as file:
                yield file
        except OSError as error:
            cause = error.strerror or error
            raise InputError(f"{self.name} cannot be read: {cause}. Check its name and permissions.") from None

    def check_fits_in_memory(self) -> None:
        bounds.check(self.size, bounds.WHOLE_FILE_BYTES, f"{self.name} has {{}} bytes", "Split it, or use CSV.")

    @cached_property
    def head(self) -> list[str]:
        """The first lines, by which a format is recognised."""
        return next(self._lines(_HEAD_BYTES), NO_LINES)["text"].to_list()

    def blocks(self) -> Iterator[pl.DataFrame]:
        """Frames of `line` and `text`."""
        return self._lines(BLOCK_BYTES, self.progress)

    def all_lines(self) -> pl.DataFrame:
        self.check_fits_in_memory()
        return pl.concat([NO_LINES, *self.blocks()])

    def text(self) -> str:
        self.check_fits_in_memory()
        return b"".join(self.utf8_blocks()).decode()

    def utf8_blocks(self, size: int = BLOCK_BYTES, progress: Progress = no_progress) -> Iterator[bytes]:
        """UTF-8 with plain line ends, cut at a line's end unless a line outgrows a block."""
        decoder = codecs.getincrementaldecoder(self.encoding)("replace") if self.encoding else None
        with self.open() as file:
            rest, more = b"", True
            while more:
                progress(file.tell() / max(self.size, 1))
                wanted = size if file.tell() else min(size, _HEAD_BYTES)  # many callers need only the first block
                data = file.read(wanted)
                more = len(data) == wanted
                data = rest + (self._transcoded(decoder, data, not more) if decoder else data)
                cut = _last_break(data) if more else len(data)
                if cut:
                    yield self._cleaned(data[:cut])
                rest = data[cut:]

    def _transcoded(self, decoder: codecs.IncrementalDecoder, data: bytes, last: bool) -> bytes:
        try:
            return decoder.decode(data, last).encode(errors="replace")
        except UnicodeError as error:
            raise InputError(f"{self.name} is not in {self.encoding}: {error}. Name another (--encoding).") from None

    def _cleaned(self, data: bytes) -> bytes:
        if not data.isascii():
            try:
                data.decode()
            except UnicodeDecodeError:
                data = decode(data, self._legacy_encoding(data)).encode()
            data = data.replace(codecs.BOM_UTF8, b"")
        if b"\r" in data:
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        return data.replace(b"\0", b"").removesuffix(b"\x1a")

    def _legacy_encoding(self, data: bytes) -> str:
        if not self._code_page:
            self._code_page = guess_code_page(data)
            taken = "Its stray bytes are read as cp1252" if self._code_page == "utf-8" else ""
            self.messages.append(
                f"The text is not valid UTF-8. {taken or 'It is read as ' + self._code_page}; "
                "if names look wrong, name the encoding (--encoding)."
            )
        return self._code_page

    def _lines(self, size: int, progress: Progress = no_progress) -> Iterator[pl.DataFrame]:
        first = 1
        for data in self.utf8_blocks(size, progress):
            if not data:
                continue
            text = pl.read_lines(b"\n" + data).to_series()[1:]  # the \n hides magic numbers
            lengths = text.str.len_bytes()
            longest = lengths.arg_max() or 0
            what = f"{self.name}, line {first + longest} has at least {{}} bytes"
            bounds.check(lengths[longest], bounds.LINE_BYTES, what, "Put each observation on its own line.")
            yield pl.DataFrame({"line": pl.int_range(first, first + len(text), eager=True), "text": text})
            first += len(text)


def _last_break(data: bytes) -> int:
    # A final \r may be half of a \r\n, and a character must not be cut in two.
    cut = max(data.rfind(b"\n"), data.rfind(b"\r", 0, -1)) + 1
    return cut or data.rfind(b">") + 1 or len(data)


def _peek(file: IO[bytes]) -> bytes:
    start = file.read(8)
    file.seek(0)
    return start
