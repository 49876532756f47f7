"""The cards of FITS headers, from a FITS file or from bare text with or without line breaks."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from phasegui.files.astro.quiet import reading
from phasegui.files.source import Source

CARD_LENGTH = 80
_BLOCK_BYTES = 2880
_LONGEST_TEXT_BYTES = 8_000_000
_CARD = re.compile(r"([A-Z0-9_.-]{1,8}) *= *(?:'((?:[^']|'')*)'|([^/]*))[^/]*/?(.*)")


class HeaderCard(NamedTuple):
    """One line of a header. Its value is text, without quotes."""

    keyword: str
    value: str
    comment: str

    @property
    def number(self) -> float | None:
        """Some programs put numbers in quotes, and Fortran writes an exponent with a D."""
        is_number = re.fullmatch(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[EeDd][+-]?\d{1,2})?", self.value)
        return float(self.value.upper().replace("D", "E")) if is_number else None


def cards_of(lines: Iterable[str]) -> tuple[HeaderCard, ...]:
    """Comments, history and cards without a value are passed over."""
    cards = []
    for line in lines:
        if match := _CARD.match(line):
            keyword, quoted, bare, comment = match.groups()
            value = (bare if quoted is None else quoted.replace("''", "'")).strip()
            if value and keyword not in ("COMMENT", "HISTORY"):
                cards.append(HeaderCard(keyword, value, comment.strip()))
    return tuple(cards)


def looks_like_header(source: Source) -> bool:
    first_lines = _lines(source.start[: 10 * CARD_LENGTH].decode("utf-8-sig", errors="replace"))
    return source.start.startswith(b"SIMPLE  =") or len(cards_of(first_lines)) >= 3


def _lines(text: str) -> list[str]:
    if re.search(r"[\r\n]", text[: 3 * CARD_LENGTH]):
        return [line.strip() for line in text.splitlines()]
    return [text[start : start + CARD_LENGTH].rstrip() for start in range(0, len(text), CARD_LENGTH)]


def _headers_of_text(source: Source) -> Iterator[list[str]]:
    """SCAMP writes the headers of all the detectors into one file, each up to its own END."""
    with source.open() as file:
        lines = _lines(file.read(_LONGEST_TEXT_BYTES).removeprefix(b"\xef\xbb\xbf").decode("latin-1"))
    header: list[str] = []
    for line in lines:
        header.append(line)
        if line == "END":
            yield header
            header = []
    yield header


def _headers_of_fits(source: Source) -> list[list[str]]:
    """The pixels are never read. astropy gives a compressed image the header that it had before."""
    from astropy.io import fits

    with reading(source, "FITS"), source.open() as file, fits.open(file, memmap=False) as parts:
        return [_lines(part.header.tostring()) for part in parts]


def read_cards(source: Source) -> list[tuple[HeaderCard, ...]]:
    """Those of each header in the file, the primary one first."""
    is_whole_fits = (
        source.start.startswith(b"SIMPLE  =")
        and source.size % _BLOCK_BYTES == 0
        and not re.search(rb"[\r\n]", source.start[:_BLOCK_BYTES])
    )
    return [cards_of(lines) for lines in (_headers_of_fits if is_whole_fits else _headers_of_text)(source)]
