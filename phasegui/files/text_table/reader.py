"""Delimited or aligned text, as people save it."""

import re
from collections.abc import Callable, Iterator

import polars as pl

from phasegui.core.findings.columns import MAYBE_COMMENT, ROW_MISFITS, ROW_TOO_SHORT
from phasegui.files import bounds
from phasegui.files.row_findings import first_of
from phasegui.files.source import NO_LINES, Source
from phasegui.files.table import Chunk, Header, Table, cells_frame, skipped_lines, unique_names
from phasegui.files.text_table.astroimagej import with_astroimagej_directions
from phasegui.files.text_table.heading import Heading, find_heading
from phasegui.files.text_table.line_kinds import MARKED, SUSPECT, LineKinds
from phasegui.files.text_table.lines import ALIGNED, SEPARATORS, is_comment
from phasegui.files.text_table.records import whole_records
from phasegui.files.text_table.splitting import AlignedSplitter, DelimitedSplitter
from phasegui.files.text_table.titles import stated_in

_HEAD_LINES = 1000
_SAMPLE_LINES = 200
_FEWEST_DIGITS_IN_A_ROW = 8
_LINE = pl.col("line")
_TEXT = pl.col("text")
_REASON = pl.col("reason")


def recognises(_: Source) -> bool:
    """It is tried last, on any text."""
    return True


def read(source: Source) -> list[Table]:
    """Nothing if the text is no table."""
    lines = source.head[:_HEAD_LINES]
    head = pl.DataFrame({"line": range(1, len(lines) + 1), "text": lines}, NO_LINES.schema)
    for separator in SEPARATORS:  # a quoted title may span lines
        head = pl.concat(whole_records([head], separator))
    if not (heading := find_heading(head)):
        return []
    kind = "aligned text" if heading.separator == ALIGNED else "delimited text"
    return [text_table(source.name, kind, heading, head, lambda: whole_records(source.blocks(), heading.separator))]


def text_table(
    name: str, kind: str, heading: Heading, head: pl.DataFrame, blocks: Callable[[], Iterator[pl.DataFrame]]
) -> Table:
    """A table from numbered lines, of which `head` holds the first."""
    bounds.check_columns(name, len(heading.names))
    reader = _RowReader(name, heading, head)
    names = unique_names([heading.names[index] for index in reader.used_columns])
    units = [heading.units[index] for index in reader.used_columns]
    header = Header(kind, tuple(names), tuple(units), **reader.stated.header_fields)
    return Table(name, with_astroimagej_directions(header), lambda: map(reader.chunk, blocks()))


class _RowReader:
    """Turns blocks of lines into chunks, in the way that the table's first lines call for."""

    def __init__(self, name: str, heading: Heading, head: pl.DataFrame) -> None:
        self._heading = heading
        last_title = heading.line - 1 if heading.line else heading.last_line
        self.stated = stated_in(head.filter(_LINE.le(last_title))["text"].to_list())
        first_lines = head.filter(_LINE.gt(heading.last_line))["text"].head(_SAMPLE_LINES).to_list()
        self._kinds = LineKinds(name, heading, self.stated, first_lines)
        sample = [line for line in first_lines if not is_comment(line)] or first_lines
        is_aligned = heading.separator == ALIGNED
        self._splitter = AlignedSplitter(heading, sample) if is_aligned else DelimitedSplitter(heading)
        self.used_columns = self._without_empty_edges(sample)

    def _without_empty_edges(self, sample: list[str]) -> range:
        """Stray separators make nameless, empty columns at either side."""
        names = self._heading.names
        rows = [line for line in sample if re.search(r"\d.*\d", line)]
        cells = self._splitter.split(pl.Series(rows, dtype=pl.String))
        used = [index for index, name in enumerate(names) if name or cells[:, index].str.contains(r"\S").any()]
        return range(used[0], used[-1] + 1) if used and self._heading.line else range(len(names))

    def _with_reasons(self, lines: pl.DataFrame) -> pl.DataFrame:
        """The lines that are to be skipped or are MARKED, each with its reason."""
        suspects = lines.filter(_LINE.le(self._heading.last_line) | _TEXT.str.contains(SUSPECT))
        reasons = [self._kinds.reason_to_skip(line, text) for line, text in suspects.iter_rows()]
        return suspects.with_columns(reason=pl.Series(reasons, dtype=pl.String)).drop_nulls("reason")

    def chunk(self, lines: pl.DataFrame) -> Chunk:
        lines = lines.filter(_LINE.ne(self._heading.line), _TEXT.ne(""))
        odd_lines = self._with_reasons(lines)
        marked = odd_lines.filter(_REASON.eq(MARKED))
        dropped = odd_lines.filter(_REASON.ne(MARKED))
        if dropped.height:
            lines = lines.filter(~_LINE.is_in(dropped["line"].implode()))
        skipped = skipped_lines(dropped, _REASON)

        cells = self._splitter.split(lines["text"])
        used = [cells.columns[index] for index in self.used_columns]
        spills_over = pl.any_horizontal(pl.exclude(used).str.contains(rf"[^\s{re.escape(self._heading.separator)}]"))
        is_marked = pl.lit(lines["line"].is_in(marked["line"].implode()))
        rows = cells.with_columns(
            lines["line"],
            text=pl.when(spills_over).then(lines["text"]),
            problem=first_of((spills_over, ROW_MISFITS(count=len(used)))),
            remark=first_of((pl.col(used[-1]).is_null(), ROW_TOO_SHORT()), (is_marked, MAYBE_COMMENT())),
        )
        if rows["problem"].count():
            has_few_digits = (_TEXT.str.count_matches("[0-9]") < _FEWEST_DIGITS_IN_A_ROW).fill_null(False)
            is_side_note = pl.all_horizontal(pl.col(used).fill_null("") == "") & has_few_digits
            skipped = pl.concat([skipped, skipped_lines(rows.filter(is_side_note), "beside the table")])
            rows = rows.filter(~is_side_note)
        return Chunk(cells_frame(rows, [pl.col(name) for name in used]), skipped)
