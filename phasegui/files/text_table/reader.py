"""Delimited or aligned text, as people save it."""

import re
from collections.abc import Callable, Iterator

import polars as pl

from phasegui.files import bounds
from phasegui.files.source import NO_LINES, Source
from phasegui.files.table import Chunk, Header, Table, cells_frame, skipped_lines, unique_names
from phasegui.files.text_table.heading import ALIGNED, COMMENT, SEPARATORS, Heading, find_heading
from phasegui.files.text_table.line_kinds import MARKED, SUSPECT, LineKinds
from phasegui.files.text_table.splitting import aligned_splitter, delimited_splitter, whole_records
from phasegui.files.text_table.titles import stated_in

_MISFIT = "the row does not have the header's {} columns: look for a stray or missing separator"
_SHORT = "the row has fewer cells than the header, and the last columns are taken as empty"
_MAYBE_COMMENT = "the line starts like a comment, and is read as a row: delete it if it is not wanted"
_LINE, _TEXT = pl.col("line"), pl.col("text")


def fits(_: Source) -> bool:
    """It is tried last, on any text."""
    return True


def read(source: Source) -> list[Table]:
    """Nothing if the text is no table."""
    head = pl.DataFrame({"line": range(1, len(source.head) + 1), "text": source.head}, NO_LINES.schema).head(1000)
    for separator in SEPARATORS:  # a quoted title may span lines
        head = pl.concat(whole_records([head], separator))
    if not (heading := find_heading(head)):
        return []
    kind = "aligned text" if heading.separator == ALIGNED else "delimited text"
    return [text_table(source.name, kind, heading, head, lambda: whole_records(source.blocks(), heading.separator))]


class _Rows:
    def __init__(self, name: str, heading: Heading, head: pl.DataFrame) -> None:
        self.heading = heading
        self.stated = stated_in(
            head.filter((heading.line - 1 if heading.line else heading.last_line) >= _LINE)["text"].to_list()
        )
        below = head.filter(heading.last_line < _LINE)["text"].head(200).to_list()
        self.kinds = LineKinds(name, heading, self.stated, below)
        sample = [line for line in below if not re.match(COMMENT, line)] or below
        self.split = aligned_splitter(heading, sample) if heading.separator == ALIGNED else delimited_splitter(heading)
        self.used = self._used_columns(sample)

    def _used_columns(self, sample: list[str]) -> list[int]:
        """Without the nameless, empty columns that stray separators make at either side."""
        names = self.heading.names
        cells = self.split(pl.Series([line for line in sample if re.search(r"\d.*\d", line)], dtype=pl.String))
        used = [i for i, name in enumerate(names) if name or cells[:, i].str.contains(r"\S").any()]
        return list(range(used[0], used[-1] + 1)) if used and self.heading.line else list(range(len(names)))

    def _judged(self, lines: pl.DataFrame) -> pl.DataFrame:
        """The lines that need a closer look, each with the reason to skip it, if there is one."""
        kinds, last = self.kinds, self.heading.last_line
        suspects = lines.filter((last >= _LINE) | _TEXT.str.contains(SUSPECT))
        reasons = [
            (kinds.reason_above if line <= last else kinds.reason_to_skip)(line, text)
            for line, text in suspects.iter_rows()
        ]
        return suspects.with_columns(reason=pl.Series(reasons, dtype=pl.String)).drop_nulls("reason")

    def chunk(self, lines: pl.DataFrame) -> Chunk:
        heading, used = self.heading, self.used
        lines = lines.filter(heading.line != _LINE, _TEXT != "")
        judged = self._judged(lines)
        marked, dropped = (judged.filter((pl.col("reason") == MARKED) == wanted) for wanted in (True, False))
        if dropped.height:
            lines = lines.filter(~_LINE.is_in(dropped["line"].implode()))
        cells = self.split(lines["text"])
        inside = [cells.columns[index] for index in used]
        spills = pl.any_horizontal(pl.exclude(inside).str.contains(rf"[^\s{re.escape(heading.separator)}]"))
        rows = cells.with_columns(
            lines["line"],
            text=pl.when(spills).then(lines["text"]),
            problem=pl.when(spills).then(pl.lit(_MISFIT.format(len(used)))),
            remark=pl.when(pl.col(inside[-1]).is_null())
            .then(pl.lit(_SHORT))
            .when(lines["line"].is_in(marked["line"].implode()))
            .then(pl.lit(_MAYBE_COMMENT)),
        )
        skipped = skipped_lines(dropped, pl.col("reason"))
        if rows["problem"].count():
            is_stray = pl.all_horizontal(pl.col(inside).fill_null("") == "") & (
                _TEXT.str.count_matches("[0-9]") < 8
            ).fill_null(False)
            skipped = pl.concat([skipped, skipped_lines(rows.filter(is_stray), "beside the table")])
            rows = rows.filter(~is_stray)
        return Chunk(cells_frame(rows, [pl.col(name) for name in inside]), skipped)


def text_table(
    name: str, kind: str, heading: Heading, head: pl.DataFrame, blocks: Callable[[], Iterator[pl.DataFrame]]
) -> Table:
    """A table from numbered lines, of which `head` holds the first."""
    bounds.check(len(heading.names), bounds.COLUMNS, f"{name} has {{}} columns", "Remove those that you do not need.")
    rows = _Rows(name, heading, head)
    names = tuple(unique_names([heading.names[index] for index in rows.used]))
    header = Header(kind, names, tuple(heading.units[index] for index in rows.used), **rows.stated.header_fields)
    return Table(name, header, lambda: map(rows.chunk, blocks()))
