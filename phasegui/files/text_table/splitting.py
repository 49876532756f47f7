"""Splitting a text table's lines into cells. Regular lines go through polars, and odd ones singly."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import polars as pl

from phasegui.files.text_table.heading import ALIGNED, Heading, by_position, is_data, split_line
from phasegui.text.column_names import roles_in

_LINES_IN_A_CELL = 100
Splitter = Callable[[pl.Series], pl.DataFrame]
"""Gives a column for each name and one more, for whatever is left over."""


def whole_records(blocks: Iterable[pl.DataFrame], separator: str) -> Iterator[pl.DataFrame]:
    """Joins the lines of a quoted cell that holds line breaks. A quote that is never closed joins nothing."""
    mark = re.escape(separator)
    opens = rf'^(?:(?: *"(?:[^"]|"")*" *|[^"{mark}][^{mark}]*|){mark})* *"(?:[^"]|"")*$'
    closes = re.compile(rf'(?:[^"]|"")*+" *(?:{mark}|$)')
    held = None
    for block in blocks:
        block, held = block if held is None else pl.concat([held, block]), None
        text = block["text"]
        if separator == ALIGNED or not text.str.contains('"', literal=True).any():
            yield block
            continue
        keep, joined = np.ones(len(text), dtype=bool), {}
        for start in text.str.contains(opens).arg_true():
            if not keep[start]:
                continue
            following = text[start + 1 : start + _LINES_IN_A_CELL].to_list()
            end = _record_end(following, separator, closes)
            if end is None and start + _LINES_IN_A_CELL > len(text) > _LINES_IN_A_CELL:
                held, keep[start:] = block[start:], False
            elif end:
                joined[start] = "\n".join([text[start], *following[:end]])
                keep[start + 1 : start + 1 + end] = False
        if joined:
            block = block.with_columns(text.clone().scatter(list(joined), list(joined.values())))
        yield block.filter(keep)
    if held is not None:
        yield held


def _record_end(lines: Sequence[str], separator: str, closes: re.Pattern[str]) -> int | None:
    """How many of the lines belong to the open record: 0 if its quote is a stray one, None if unknown."""
    for count, line in enumerate(lines, 1):
        within = re.sub(r'(?s)(?<!")"(?!").*', "", line)
        if within.count(separator) >= 2 and is_data(within.split(separator)) and len(re.findall(r"\d", within)) > 6:
            return 0  # a row of data must not vanish into another row's cell
        if '"' not in line.replace('""', ""):
            continue
        if not (match := closes.match(line)):
            return 0
        if line[match.end() :].count('"') % 2 == 0:
            return count
    return None


def _with_rows(cells: pl.DataFrame, rows: pl.Series, columns: Iterable[Iterable[str]]) -> pl.DataFrame:
    new = [pl.Series(values=each, dtype=pl.String) for each in columns]
    return pl.DataFrame([old.scatter(rows, each) for old, each in zip(cells, new, strict=True)])


def _with_odd_rows(
    cells: pl.DataFrame, text: pl.Series, odd: pl.Series, split: Callable[[str], list[str]]
) -> pl.DataFrame:
    rows, width = odd.arg_true(), cells.width - 1
    padded = [
        [*row[:width], *[""] * (width - len(row)), " ".join(row[width:])] for row in map(split, text.gather(rows))
    ]
    return _with_rows(cells, rows, zip(*padded, strict=True)) if padded else cells


def delimited_splitter(heading: Heading) -> Splitter:
    separator, width = heading.separator, len(heading.names)
    mark = re.escape(separator)
    cell = f'(?:"(?:[^"]|"")*"|[^"{mark}]*)'

    def split(text: pl.Series) -> pl.DataFrame:
        cells = text.str.splitn(separator, width + 1).struct.unnest()
        quoted = text.str.contains('"', literal=True)
        if not quoted.any():
            return cells
        count = text.str.replace_all('"[^"]*"', "").str.count_matches(separator, literal=True)
        regular = quoted & (count == width - 1) & text.str.contains(f"^{cell}(?:{mark}{cell})*$")
        if regular.any():
            lines = (text.filter(regular) + separator).str.join("\n").item().encode()
            schema = dict.fromkeys(cells.columns, pl.String)
            read = pl.read_csv(b"-\n" + lines, has_header=False, separator=separator, schema=schema, skip_lines=1)
            cells = _with_rows(cells, regular.arg_true(), read.fill_null(""))
        return _with_odd_rows(cells, text, quoted & ~regular, lambda line: split_line(line, separator))

    return split


def _words_in_each(heading: Heading, sample: Sequence[str]) -> list[int]:
    """How many words make each column of an aligned table: "10 20 30.1" is one RA."""
    rows = [words for line in sample if is_data(words := split_line(line, ALIGNED))]
    single = [1] * len(heading.names)
    if not rows:
        return single
    usual = Counter(map(len, rows)).most_common(1)[0][0]
    words = next(row for row in rows if len(row) == usual)
    roles = [roles_in([name]) for name in heading.names]
    times = sum("time" in each for each in roles)
    counts: list[int] = []
    for each in roles:
        ahead, spare = " ".join(words[sum(counts) :]) + " ", usual - sum(counts) - (len(roles) - len(counts))
        pattern = None
        if each & {"ra", "dec"}:
            pattern = r"\W?\d{1,3}[h°d]? \d\d?(?:[m′']? \d\d?)?(?:[.,]\d*)?[ms′'″\"]? "
        elif "time" in each:
            date, clock = (r"(?:\S*[-/.]\S*[-/.]\S+|\w+ \w+,? [\d.]+)", r"(?:\d\d?:\S+|\d\d? \d\d? \d\d?(?:\.\d*)?)")
            pattern = f"{date} (?:{clock} )?(?:UTC? )?" if times == 1 else rf"\d{{4}} \w+ \d\d? |{clock} "
        match = re.match(pattern, ahead) if pattern and spare > 0 else None
        counts.append(len(match[0].split()) if match and len(match[0].split()) - 1 <= spare else 1)
    return counts


def aligned_splitter(heading: Heading, sample: Sequence[str]) -> Splitter:
    counts = _words_in_each(heading, sample)
    total, width = sum(counts), len(counts)
    ends = np.cumsum(counts).tolist()
    spans = list(zip([0, *ends], ends, strict=False))
    free_text_last = bool(heading.names[-1]) and not roles_in(heading.names[-1:]) - {"satellite", "station"}

    last_words = [words[-1] for line in sample if len(words := split_line(line, ALIGNED)) == total]
    last_is_number = bool(last_words) and all(re.fullmatch(r"[-+]?[\d.,]+", each) for each in last_words)

    def split_odd(line: str) -> list[Any]:
        words = split_line(line, ALIGNED)
        if len(words) > total and words[total].startswith("#"):  # a comment after the row
            words = words[:total]
        grouped = [" ".join(words[start:end]) for start, end in spans]
        if len(words) == total:
            return grouped
        if len(wide := re.split(r"\s{2,}", line.strip())) == width:
            return wide
        if heading.text and (placed := by_position(line, heading.text, heading.names)):
            return placed
        if (
            free_text_last
            and len(words) >= total - 1
            and not any(word[0].isdigit() for word in words[total - 1 : total])
        ):
            # If a number is lacking, it may be any of them, so the row counts as a short one.
            return [*grouped[:-1], " ".join(words[spans[-1][0] :]) or (None if last_is_number else "")]
        return [*grouped, "?"]

    def split(text: pl.Series) -> pl.DataFrame:
        words = text.str.strip_chars().str.replace_all(r"\s+", " ").str.splitn(" ", total + 1).struct.unnest()
        odd = words[:, total].is_not_null() | words[:, total - 1].is_null() | text.str.contains(r'(?:^|\s)"')
        cells = words.select(
            *(pl.concat_str(words.columns[start:end], separator=" ") for start, end in spans), words.columns[total]
        )
        return _with_odd_rows(cells, text, odd, split_odd)

    return split
