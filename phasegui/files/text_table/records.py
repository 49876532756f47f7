"""Joining the lines of a quoted cell that holds line breaks, so that each row of a table is one text."""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import polars as pl

from phasegui.files.text_table.lines import ALIGNED, digit_count, is_data, is_numeric

_LINES_IN_A_CELL = 100
_FEWEST_CELLS_IN_A_ROW = 3
_FEWEST_DIGITS_IN_A_ROW = 7


def whole_records(blocks: Iterable[pl.DataFrame], separator: str) -> Iterator[pl.DataFrame]:
    """A record has the number of its first line. A quote that is never closed joins nothing."""
    mark = re.escape(separator)
    whole_cell = rf'(?: *"(?:[^"]|"")*" *|[^"{mark}][^{mark}]*|)'
    ends_within_quotes = rf'^(?:{whole_cell}{mark})* *"(?:[^"]|"")*$'
    unfinished = None
    for block in blocks:
        if unfinished is not None:
            block = pl.concat([unfinished, block])
            unfinished = None
        text = block["text"]
        if separator == ALIGNED or not text.str.contains('"', literal=True).any():
            yield block
            continue
        keep = np.ones(len(text), dtype=bool)
        joined: dict[int, str] = {}
        for start in text.str.contains(ends_within_quotes).arg_true():
            if not keep[start]:
                continue
            following = text[start + 1 : start + _LINES_IN_A_CELL].to_list()
            count = _lines_to_join(text[start], following, separator)
            may_end_in_next_block = start + _LINES_IN_A_CELL > len(text) > _LINES_IN_A_CELL
            if count is None and may_end_in_next_block:
                unfinished = block[start:]
                keep[start:] = False
            elif count:
                joined[start] = "\n".join([text[start], *following[:count]])
                keep[start + 1 : start + 1 + count] = False
        if joined:
            block = block.with_columns(text.clone().scatter(list(joined), list(joined.values())))
        yield block.filter(keep)
    if unfinished is not None:
        yield unfinished


def _lines_to_join(opening: str, following: Sequence[str], separator: str) -> int | None:
    """How many of the following lines belong to the record: 0 if its quote is a stray one, None if unknown."""
    closing = re.compile(rf'(?:[^"]|"")*+" *(?:{re.escape(separator)}|$)')
    *leading_cells, _open_cell = re.sub(r'"[^"]*(?:"|$)', "", opening).split(separator)
    for count, line in enumerate(following, 1):
        within_quotes = re.sub(r'(?s)(?<!")"(?!").*', "", line)
        if _is_like_row(within_quotes.split(separator), leading_cells):
            return 0  # a row of data must not vanish into another row's cell
        if '"' not in line.replace('""', ""):
            continue
        if not (closed := closing.match(line)):
            return 0
        opens_another_cell = line[closed.end() :].count('"') % 2 == 1
        if not opens_another_cell:
            return count
    return None


def _is_like_row(cells: Sequence[str], leading_cells: Sequence[str]) -> bool:
    """Whether it has numbers where the opening line has them. A remark with commas and numbers seldom does."""
    if len(cells) < max(_FEWEST_CELLS_IN_A_ROW, len(leading_cells) - 1) or not is_data(cells):
        return False
    has_word_for_number = any(
        is_numeric(usual) and re.match(r"\s*[^\W\d]{2}", cell) and cell.strip().lower() not in ("nan", "na", "null")
        for usual, cell in zip(leading_cells, cells, strict=False)
    )
    return not has_word_for_number and digit_count("".join(cells)) >= _FEWEST_DIGITS_IN_A_ROW
