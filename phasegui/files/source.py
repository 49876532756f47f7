"""A file or a pasted text, read as numbered lines, a block at a time."""

import codecs
import io
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import IO

import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.findings import files as findings
from phasegui.core.findings.finding import Finding
from phasegui.files import bounds, compression
from phasegui.text.encoding import decode, guess_code_page, marked_encoding

BLOCK_BYTES = 4_000_000
_HEAD_BYTES = 256_000
_DOS_END_OF_FILE = b"\x1a"
STANDARD_STREAM = Path("-")
NO_LINES = pl.DataFrame(schema={"line": pl.Int64, "text": pl.String})

Progress = Callable[[float], None]
"""Told the fraction of the work that is done. It may raise, to cancel."""


def no_progress(_: float) -> None:
    """For work that nobody watches."""


class Source:
    """What every reader reads from. It hides where the bytes come from, their compression and their encoding.

    `origin` is a path, "-" for standard input, or the bytes themselves. It can be read any number of times.
    """

    def __init__(
        self, origin: Path | bytes, name: str = "", encoding: str | None = None, progress: Progress = no_progress
    ) -> None:
        is_piped = origin == STANDARD_STREAM
        name = name or ("standard input" if is_piped else str(origin))
        self.name = name.encode(errors="replace").decode()  # undecodable bytes must not reach a table or a terminal
        self.progress = progress
        self.messages: list[Finding] = []
        """What the user should hear about the file. It may grow until the last block has been read."""
        self._code_page: str | None = None
        self._origin = self._standard_input() if is_piped else origin
        with self.open() as file:
            if not file.seekable():  # a pipe can be read only once
                self._origin = self._read_whole(file)
        self._unpack()
        with self.open() as file:
            self.start = file.read(_HEAD_BYTES)
            """The first bytes, as they are."""
            self.size = file.seek(0, io.SEEK_END)
        bounds.refuse_above(bounds.STREAMED_BYTES, self.size, findings.FILE_TOO_LARGE, self.name)
        self.encoding = encoding or marked_encoding(self.start)
        """None for UTF-8, and for an old code page that has to be guessed."""

    def at_line(self, line: int | None) -> str:
        """The place of a finding about one line."""
        return f"{self.name}, line {line}"

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """The unpacked bytes, from their start."""
        try:
            with io.BytesIO(self._origin) if isinstance(self._origin, bytes) else self._origin.open("rb") as file:
                yield file
        except OSError as error:
            raise InputError(findings.UNREADABLE_FILE(cause=error.strerror or str(error)).at(self.name)) from None

    def check_fits_in_memory(self) -> None:
        bounds.refuse_above(bounds.WHOLE_FILE_BYTES, self.size, findings.TOO_LARGE_TO_HOLD, self.name)

    @cached_property
    def first_block(self) -> bytes:
        """The start of the file as UTF-8, for recognising a format whose lines may be of any length."""
        return next(self.utf8_blocks(_HEAD_BYTES), b"")

    @cached_property
    def head(self) -> list[str]:
        """The first lines, by which a format is recognised."""
        return next(self._lines(_HEAD_BYTES), NO_LINES)["text"].to_list()

    def blocks(self) -> Iterator[pl.DataFrame]:
        """The whole file, as frames with each line's number in `line` and its `text`."""
        return self._lines(BLOCK_BYTES, self.progress)

    def all_lines(self) -> pl.DataFrame:
        """The blocks as one frame."""
        self.check_fits_in_memory()
        return pl.concat([NO_LINES, *self.blocks()])

    def text(self) -> str:
        self.check_fits_in_memory()
        return b"".join(self.utf8_blocks()).decode()

    def utf8_blocks(self, size: int = BLOCK_BYTES, progress: Progress = no_progress) -> Iterator[bytes]:
        """UTF-8 with plain line ends, cut at a line's end unless a line outgrows a block."""
        decoder = codecs.getincrementaldecoder(self.encoding)("replace") if self.encoding else None
        unfinished_line = b""
        is_last = False
        with self.open() as file:
            while not is_last:
                progress(file.tell() / max(self.size, 1))
                wanted = size if file.tell() else min(size, _HEAD_BYTES)  # many callers need only the first block
                data = file.read(wanted)
                is_last = len(data) < wanted
                if decoder:
                    data = self._transcoded(decoder, data, is_last)
                data = unfinished_line + data
                cut = len(data) if is_last else _last_break(data)
                if cut:
                    yield self._cleaned(data[:cut])
                unfinished_line = data[cut:]

    def _read_whole(self, file: IO[bytes]) -> bytes:
        held = io.BytesIO()
        while block := file.read(BLOCK_BYTES):
            self.progress(0)
            held.write(block)
            bounds.refuse_above(bounds.WHOLE_FILE_BYTES, held.tell(), findings.TOO_LARGE_TO_HOLD, self.name)
        return held.getvalue()

    def _standard_input(self) -> bytes:
        if sys.stdin is None:
            raise InputError(findings.NO_STANDARD_INPUT())
        return self._read_whole(sys.stdin.buffer)

    def _unpack(self) -> None:
        with self.open() as file:
            try:
                if inside := compression.open_inside(file, self.name):
                    self._origin = self._read_whole(inside)
            except (InputError, MemoryError):
                raise
            except Exception as error:  # each library has errors of its own
                raise InputError(findings.DAMAGED_ARCHIVE(cause=str(error)).at(self.name)) from None

    def _transcoded(self, decoder: codecs.IncrementalDecoder, data: bytes, is_last: bool) -> bytes:
        try:
            return decoder.decode(data, is_last).encode(errors="replace")
        except UnicodeError as error:
            refusal = findings.WRONG_ENCODING(encoding=str(self.encoding), cause=str(error))
            raise InputError(refusal.at(self.name)) from None

    def _cleaned(self, data: bytes) -> bytes:
        """As valid UTF-8, without byte-order marks, carriage returns and padding."""
        if not data.isascii():
            try:
                data.decode()
            except UnicodeDecodeError:
                data = decode(data, self._guessed_code_page(data)).encode()
            data = data.replace(codecs.BOM_UTF8, b"")
        if b"\r" in data:
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        return data.replace(b"\0", b"").removesuffix(_DOS_END_OF_FILE)

    def _guessed_code_page(self, data: bytes) -> str:
        """The first block that is not UTF-8 decides for the whole file."""
        if not self._code_page:
            self._code_page = guess_code_page(data)
            if self._code_page == "utf-8":
                self.messages.append(findings.STRAY_BYTES())
            else:
                self.messages.append(findings.GUESSED_ENCODING(encoding=self._code_page))
        return self._code_page

    def _lines(self, size: int, progress: Progress = no_progress) -> Iterator[pl.DataFrame]:
        first = 1
        for data in self.utf8_blocks(size, progress):
            if not data:
                continue
            # The added line keeps polars from taking the first bytes for the signature of a compressed file.
            text = pl.read_lines(b"\n" + data).to_series()[1:]
            lengths = text.str.len_bytes()
            longest = lengths.arg_max() or 0
            bounds.refuse_above(
                bounds.LINE_BYTES, lengths[longest], findings.LINE_TOO_LONG, self.at_line(first + longest)
            )
            yield pl.DataFrame({"line": pl.int_range(first, first + len(text), eager=True), "text": text})
            first += len(text)


def _last_break(data: bytes) -> int:
    """Where a block can be cut: after its last line, or else, for XML on one line, after its last tag."""
    after_line = max(data.rfind(b"\n"), data.rfind(b"\r", 0, -1)) + 1  # a final \r may be half of a \r\n
    return after_line or data.rfind(b">") + 1 or len(data)
