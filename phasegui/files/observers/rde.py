"""Russell Eberst's RDE format: a header with the month, a line for each day, then observations."""

import polars as pl

from phasegui.files.observers.fixed_width import (
    UK_EPOCHS,
    designator,
    field,
    first_of,
    frame_of,
    full_year,
    has_line,
    looks_like_data,
    other_line_reason,
    spelled,
    straightened,
    unless_run_together,
)
from phasegui.files.source import Source
from phasegui.files.table import Table, fixed_table, skipped_lines

_HEADER = r"^[0-9A-Z]{4} [0-9]{4} [0-9. ]{3}.. [0-9 ]{3}[0-9]"
_LINE = r"^[0-9]{7} [0-9]{6}\.[0-9 ]{2} [0-9]{6}[+-][0-9]{6}(?:[ +-]|$)"


def fits(source: Source) -> bool:
    return has_line(source.head, _LINE)


def read(source: Source) -> list[Table]:
    fixed = pl.col("fixed")
    is_header, is_day = fixed.str.contains(_HEADER), fixed.str.contains("^ ?[0-9]{1,2} *$")
    fitting = fixed.str.contains(_LINE)
    ends = fixed.str.contains("^999 *$")
    is_row = fitting | (looks_like_data() & ~is_header)
    lines = straightened(source.all_lines(), 32).with_columns(
        header=pl.when(is_header).then(fixed).when(ends).then(pl.lit("")).forward_fill().replace("", None),
        # Any other line that starts with a digit, such as a header or a damaged day, forgets the day.
        day=pl.when(is_day)
        .then(fixed.str.strip_chars().str.zfill(2))
        .when(fixed.str.contains("^ *[0-9]") & ~is_row)
        .then(pl.lit(""))
        .forward_fill(),
    )
    lines = lines.with_columns(report=is_header.cum_sum(), night=(is_header | is_day).cum_sum())
    day, hour = (each.cast(pl.Int32, strict=False) for each in (pl.col("day"), field(9, 10)))
    undated = pl.col("header").is_null() | (pl.col("day").fill_null("") == "")
    rows = lines.filter(is_row).with_columns(
        problem=unless_run_together(
            field(32, 999),
            pl.when(~fitting)
            .then(pl.lit("it does not fit the RDE columns: designator, HHMMSS.ss, then HHMMSS±DDMMSS"))
            .when(undated)
            .then(pl.lit("it has no date: an RDE header and a line with the day must come before it"))
            .when(field(15, 15, "header") != "1")
            .then(pl.lit("column 15 of its header is not 1, the only position code of RDE: use the UK format")),
        ),
        remark=first_of(
            (day < day.cum_max().over("report"), "the day is before an earlier one under this header: check the month"),
            (
                hour + 12 < hour.cum_max().over("night"),
                "the time passes midnight with no line for the new day: check the date",
            ),
        ),
    )
    date = pl.format("{}-{}-{}", full_year(field(6, 7, "header")), field(8, 9, "header"), "day")
    cells = {
        "time_utc": date + spelled(field(9, 14) + field(16, 17), "T##:##:##.##"),
        "ra_hours": spelled(field(19, 24), "##:##:##"),
        "dec_deg": field(25, 25) + spelled(field(26, 31), "##:##:##"),
        "frame": frame_of(field(20, 20, "header"), UK_EPOCHS),
        "satellite": designator(),
        "station": field(1, 4, "header"),
        "precision_arcsec": field(17, 19, "header"),
        "brightness": pl.col("fixed").str.slice(31),
    }
    reason = pl.when(is_header | is_day).then(pl.lit("header or day")).otherwise(other_line_reason())
    return [fixed_table(source.name, "RDE", rows, cells, skipped_lines(lines.filter(~is_row), reason))]
