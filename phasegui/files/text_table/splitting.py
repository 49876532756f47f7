"""Splitting a text table's lines into cells. Regular lines go through polars, and odd ones singly.

A splitter gives a column for each name in the header and one more, for whatever is left over. A cell that a short
line lacks is null.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, pairwise

import polars as pl

from phasegui.files.text_table.heading import Heading
from phasegui.files.text_table.lines import ALIGNED, is_data, split_at_wide_gaps, split_by_position, split_line
from phasegui.text.column_names import roles_in

# Values that are written as several words, each followed by a space.
_SEXAGESIMAL = r"\W?\d{1,3}[h°d]? \d\d?(?:[m′']? \d\d?)?(?:[.,]\d*)?[ms′'″\"]? "
_DATE = r"(?:\S*[-/.]\S*[-/.]\S+|\w+ \w+,? [\d.]+) "
_CLOCK = r"(?:\d\d?:\S+|\d\d? \d\d? \d\d?(?:\.\d*)?) "
_DATE_AND_CLOCK = f"{_DATE}(?:{_CLOCK})?(?:UTC? )?"
_DATE_OR_CLOCK = rf"\d{{4}} \w+ \d\d? |{_CLOCK}"
_MISFIT = "?"
"""Left over, it shows that a line does not fit the header."""


def _with_rows(cells: pl.DataFrame, rows: pl.Series, columns: Iterable[Iterable[str | None]]) -> pl.DataFrame:
    replacements = [pl.Series(values=each, dtype=pl.String) for each in columns]
    return pl.DataFrame([old.scatter(rows, new) for old, new in zip(cells, replacements, strict=True)])


def _with_odd_rows(
    cells: pl.DataFrame, lines: pl.Series, is_odd: pl.Series, split: Callable[[str], Sequence[str | None]]
) -> pl.DataFrame:
    rows = is_odd.arg_true()
    width = cells.width - 1
    padded = [
        [*row[:width], *[""] * (width - len(row)), " ".join(each or "" for each in row[width:])]
        for row in map(split, lines.gather(rows))
    ]
    return _with_rows(cells, rows, zip(*padded, strict=True)) if padded else cells


class DelimitedSplitter:
    """For cells between commas, semicolons, tabs or bars, which may be quoted."""

    def __init__(self, heading: Heading) -> None:
        self._separator = heading.separator
        self._width = len(heading.names)
        mark = re.escape(heading.separator)
        cell = f'(?:"(?:[^"]|"")*"|[^"{mark}]*)'
        self._well_quoted = f"^{cell}(?:{mark}{cell})*$"

    def split(self, lines: pl.Series) -> pl.DataFrame:
        separator = self._separator
        cells = lines.str.splitn(separator, self._width + 1).struct.unnest()
        is_quoted = lines.str.contains('"', literal=True)
        if not is_quoted.any():
            return cells
        separators = lines.str.replace_all('"[^"]*"', "").str.count_matches(separator, literal=True)
        is_regular = is_quoted & (separators == self._width - 1) & lines.str.contains(self._well_quoted)
        if is_regular.any():
            # The added line keeps polars from taking the first bytes for the signature of a compressed file.
            data = b"-\n" + (lines.filter(is_regular) + separator).str.join("\n").item().encode()
            schema = dict.fromkeys(cells.columns, pl.String)
            unquoted = pl.read_csv(data, has_header=False, separator=separator, schema=schema, skip_lines=1)
            cells = _with_rows(cells, is_regular.arg_true(), unquoted.fill_null(""))
        return _with_odd_rows(cells, lines, is_quoted & ~is_regular, lambda line: split_line(line, separator))


def _words_in_each_column(names: Sequence[str], first_lines: Sequence[str]) -> list[int]:
    """From the first row of the usual length: "10 20 30.1" is one RA of three words."""
    rows = [words for line in first_lines if is_data(words := split_line(line, ALIGNED))]
    if not rows:
        return [1] * len(names)
    [(usual_length, _)] = Counter(map(len, rows)).most_common(1)
    words = next(row for row in rows if len(row) == usual_length)
    roles_of_columns = [roles_in([name]) for name in names]
    time_columns = sum("time" in roles for roles in roles_of_columns)
    time_pattern = _DATE_AND_CLOCK if time_columns == 1 else _DATE_OR_CLOCK
    spare_words = len(words) - len(names)
    counts: list[int] = []
    for roles in roles_of_columns:
        pattern = _SEXAGESIMAL if roles & {"ra", "dec"} else time_pattern if "time" in roles else None
        match = pattern and re.match(pattern, " ".join(words[sum(counts) :]) + " ")
        count = len(match[0].split()) if match else 1
        counts.append(count if count - 1 <= spare_words else 1)
        spare_words -= counts[-1] - 1
    return counts


class AlignedSplitter:
    """For cells between spaces, of which some may have spaces in them."""

    def __init__(self, heading: Heading, first_lines: Sequence[str]) -> None:
        self._heading = heading
        counts = _words_in_each_column(heading.names, first_lines)
        self._word_count = sum(counts)
        self._spans = [slice(start, end) for start, end in pairwise(accumulate(counts, initial=0))]
        """Each column's words."""
        last_name = heading.names[-1]
        self._ends_in_free_text = bool(last_name) and roles_in([last_name]) <= {"satellite", "station"}
        has_number_second = roles_in(heading.names[1:2]) & {"latitude", "longitude", "ra", "azimuth"}
        self._starts_with_name = bool(roles_in(heading.names[:1]) & {"satellite", "station"} and has_number_second)
        last_words = [words[-1] for line in first_lines if len(words := split_line(line, ALIGNED)) == self._word_count]
        self._ends_in_number = bool(last_words) and all(re.fullmatch(r"[-+]?[\d.,]+", each) for each in last_words)

    def split(self, lines: pl.Series) -> pl.DataFrame:
        count = self._word_count
        words = lines.str.strip_chars().str.replace_all(r"\s+", " ").str.splitn(" ", count + 1).struct.unnest()
        left_over = words[:, count]
        is_odd = left_over.is_not_null() | words[:, count - 1].is_null() | lines.str.contains(r'(?:^|\s)"')
        cells = words.select(*(pl.concat_str(words.columns[span], separator=" ") for span in self._spans), left_over)
        return _with_odd_rows(cells, lines, is_odd, self._split_odd)

    def _split_odd(self, line: str) -> Sequence[str | None]:
        heading = self._heading
        count = self._word_count
        words = split_line(line, ALIGNED)
        if len(words) > count and words[count].startswith("#"):  # a comment after the row
            words = words[:count]
        if len(words) == count:
            return self._grouped(words)
        if len(phrases := split_at_wide_gaps(line)) == len(heading.names):
            return phrases
        if heading.text and (placed := split_by_position(line, heading.text, heading.names)):
            return placed
        if self._ends_in_free_text and len(words) >= count - 1:
            free_text = " ".join(words[self._spans[-1].start :])
            if not free_text[:1].isdigit():
                # If a number is lacking, it may be any of them, so the row counts as a short one.
                return [*self._grouped(words)[:-1], free_text or (None if self._ends_in_number else "")]
        extra = len(words) - count
        if self._starts_with_name and extra > 0 and all(word[:1].isalpha() for word in words[1 : extra + 1]):
            return self._grouped([" ".join(words[: extra + 1]), *words[extra + 1 :]])
        return [*self._grouped(words), _MISFIT]

    def _grouped(self, words: Sequence[str]) -> list[str]:
        return [" ".join(words[span]) for span in self._spans]
