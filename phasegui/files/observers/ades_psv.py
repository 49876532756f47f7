"""Reading ADES as pipe-separated values (PSV). A file may have several blocks, each under a header line of its own."""

import re

import polars as pl

from phasegui.core.findings.files import ADES_MISFIT_ROW, TOO_MANY_HEADERS
from phasegui.files import bounds
from phasegui.files.observers.ades import FIELD_PREFIX, table_of
from phasegui.files.observers.fixed_width import TEXT
from phasegui.files.row_findings import first_of
from phasegui.files.source import Source
from phasegui.files.table import COMMENTED_OUT, Table, skipped_lines
from phasegui.files.text_table.heading import split_line
from phasegui.files.text_table.lines import COMMENT

_HEADER = r"(?:^|\|)\s*obsTime\s*(?:\||$)"
_HAS_TIME = r"\|\s*[0-9]{4}-[0-9]{2}-[0-9]{2}T|^\W*[0-9]{4}-[0-9]{2}-[0-9]{2}T.*\|"
_LINES_SEARCHED = 500


def recognises(source: Source) -> bool:
    lines = source.head[:_LINES_SEARCHED]
    return any("|" in line and re.search(_HEADER, line) and not re.match(COMMENT, line) for line in lines)


def _with_fields(rows: pl.DataFrame) -> pl.DataFrame:
    """Splits rows that all have the same header."""
    names = split_line(rows["header"][0], "|")
    *cells, beyond_the_last = rows["text"].str.splitn("|", len(names) + 1).struct.unnest()
    is_misfit = beyond_the_last.str.contains(r"[^\s|]") | cells[-1].is_null()
    fields = {
        FIELD_PREFIX + name: cell.str.strip_chars().replace("", None)
        for name, cell in zip(names, cells, strict=True)
        if name
    }
    return rows.with_columns(**fields, problem=first_of((pl.lit(is_misfit), ADES_MISFIT_ROW(count=len(names)))))


def read(source: Source) -> list[Table]:
    is_comment = TEXT.str.contains(COMMENT)
    is_header = TEXT.str.contains(_HEADER) & ~is_comment
    has_time = TEXT.str.contains(_HAS_TIME)
    is_title = (is_header.cum_sum() == 0) & ~has_time
    lines = source.all_lines().with_columns(
        header=pl.when(is_header).then(TEXT.str.replace_all(r"\s", "")).forward_fill().backward_fill(),
        is_skipped=is_comment | is_header | is_title | TEXT.str.contains(r"^\s*$"),
    )
    by_header = lines.filter(~pl.col("is_skipped")).partition_by("header")
    bounds.refuse_above(bounds.COLUMNS, len(by_header), TOO_MANY_HEADERS, source.name)
    rows = pl.concat(map(_with_fields, by_header), how="diagonal").sort("line") if by_header else lines.clear()
    reason = pl.when(is_comment & has_time).then(pl.lit(COMMENTED_OUT)).otherwise(pl.lit("header"))
    return [table_of(source.name, "ADES PSV", rows, skipped_lines(lines.filter("is_skipped"), reason))]
