"""Delimited or aligned text, as people save it."""

import re
from collections.abc import Callable, Iterator, Sequence

import polars as pl

from phasegui.core.errors import InputError
from phasegui.files import bounds
from phasegui.files.source import Source
from phasegui.files.table import Chunk, Header, Table, cells_frame, skipped_lines, unique_names
from phasegui.files.text_table.heading import ALIGNED, COMMENT, Heading, find_heading, header_score, is_data, split_line
from phasegui.files.text_table.splitting import aligned_splitter, delimited_splitter, whole_records
from phasegui.files.text_table.titles import stated_in
from phasegui.text.words import squash

_TOTALS = r"(?i:total|sum|summe|mean|average)s?:?"
# Nearly every row of data starts with a digit or holds a decimal number, and needs no closer look.
_SUSPECT = rf'^[\s,;|"]*(?:[#%!/]|{_TOTALS}(?:[\s,;|"]|$))|^(?:[^0-9]|[A-Za-z_][0-9]+)*$'
_MISFIT = "the row does not have the header's {} columns: look for a stray or missing separator"
_SHORT = "the row has fewer cells than the header, and the last columns are taken as empty"


def read(source: Source) -> list[Table]:
    """Nothing if the text is no table."""
    if not (heading := find_heading(source.head)):
        return []
    kind = "aligned text" if heading.separator == ALIGNED else "delimited text"
    return [
        text_table(source.name, kind, heading, source.head, lambda: whole_records(source.blocks(), heading.separator))
    ]


def _squashed(cells: Sequence[str]) -> str:
    return "".join(map(squash, cells))


class _Rows:
    def __init__(self, name: str, heading: Heading, head: Sequence[str]) -> None:
        self.name, self.heading = name, heading
        self.stated = stated_in(head[: heading.first_row if heading.line < 0 else heading.line])
        self.sample = [line for line in head[heading.first_row :][:200] if not re.match(COMMENT, line)]
        aligned = heading.separator == ALIGNED
        self.split = aligned_splitter(heading, self.sample) if aligned else delimited_splitter(heading)

    def used_columns(self, complete: bool) -> list[int]:
        """Without the nameless, empty columns that stray separators make at either side."""
        names = self.heading.names
        cells = self.split(pl.Series(self.sample, dtype=pl.String))
        used = [i for i, name in enumerate(names) if name or cells[:, i].str.contains(r"\S").any()]
        return list(range(used[0], used[-1] + 1)) if used and complete else list(range(len(names)))

    def reason_to_skip(self, line: int, text: str) -> str | None:
        heading = self.heading
        if not re.search(r"\w", text) or re.match(r"\s*(```|~~~)", text):
            return "no text"
        cells = split_line(text, heading.separator)
        if re.match(COMMENT, text.lstrip('"')):
            # "#12" and "#N/A" are first cells, not comments.
            is_cell = re.fullmatch(r"#(?:\d{1,9}|N/A|[A-Z/0]+[!?]|#+)", cells[0]) and heading.separator != ALIGNED
            if not (is_cell and is_data(cells)) and header_score([cells[0].lstrip("#%!/"), *cells[1:]]) < 3:
                if re.search(r"(?i)equinox|frame|time", text) and stated_in([text]).contradicts(self.stated):
                    raise InputError(
                        f"{self.name}, line {line} gives another frame or time than the top of the file, so some rows "
                        "would be misread. Put each table in its own file, or remove that comment."
                    )
                return "comment"
        if _squashed(cells) in (_squashed(heading.names), _squashed(heading.units)):
            return "repeated header"
        if not is_data(cells) and header_score(cells) >= 3:
            if re.match(COMMENT, text) and len(cells) != len(heading.names) + (cells[0] == "#"):
                return "comment"
            raise InputError(
                f"{self.name}, line {line} is a second header that differs from the first, "
                "so the rows below it would be misread. Put each table in its own file."
            )
        return "totals" if re.fullmatch(_TOTALS, next(filter(None, cells), "")) else None

    def chunk(self, lines: pl.DataFrame, used: list[int]) -> Chunk:
        heading, line = self.heading, pl.col("line")
        above = lines.filter(line <= heading.first_row, line != heading.line + 1)
        lines = lines.filter(line > heading.first_row)
        suspects = lines.filter(pl.col("text").str.contains(_SUSPECT), pl.col("text") != "")
        reasons = pl.Series([self.reason_to_skip(*row) for row in suspects.iter_rows()], dtype=pl.String)
        dropped = suspects.with_columns(reason=reasons).drop_nulls("reason")
        lines = lines.filter(~line.is_in(dropped["line"].implode()), pl.col("text") != "")

        cells = self.split(lines["text"])
        outside = [name for index, name in enumerate(cells.columns) if index not in used]
        spills = pl.any_horizontal(pl.col(outside).str.contains(rf"[^\s{re.escape(heading.separator)}]"))
        rows = cells.with_columns(
            lines["line"],
            text=pl.when(spills).then(lines["text"]),
            problem=pl.when(spills).then(pl.lit(_MISFIT.format(len(used)))),
            remark=pl.when(pl.col(cells.columns[used[-1]]).is_null()).then(pl.lit(_SHORT)),
        )
        why = pl.when(line <= heading.line).then(pl.lit("above the table")).otherwise(pl.lit("units or title"))
        skipped = pl.concat([skipped_lines(above, why), skipped_lines(dropped, pl.col("reason"))])
        return Chunk(cells_frame(rows, [pl.col(cells.columns[index]) for index in used]), skipped)


def text_table(
    name: str, kind: str, heading: Heading, head: Sequence[str], blocks: Callable[[], Iterator[pl.DataFrame]]
) -> Table:
    """A table from lines, of which `head` holds the first."""
    bounds.check(len(heading.names), bounds.COLUMNS, f"{name} has {{}} columns", "Remove those that you do not need.")
    rows = _Rows(name, heading, head)
    used = rows.used_columns(complete=heading.line >= 0)
    names = tuple(unique_names([heading.names[index] for index in used]))
    header = Header(kind, names, tuple(heading.units[index] for index in used), False, *rows.stated.values)
    return Table(name, header, lambda: (rows.chunk(lines, used) for lines in blocks()), rows.stated.messages)
