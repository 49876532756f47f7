"""The Minor Planet Center's 80-column format."""

import polars as pl

from phasegui.files.observers.fixed_width import (
    TEXT,
    field,
    has_line,
    looks_like_data,
    straightened,
    unless_run_together,
)
from phasegui.files.source import Source
from phasegui.files.table import Table, fixed_table, skipped_lines

_DATED = r"^.{15}[0-9]{4} [0-9 ][0-9] [0-9 ][0-9]\.[0-9][0-9 ]{5}"
_LINE = _DATED + r"[0-9 ][0-9] [0-9 ][0-9][0-9. ]{7}[+-][0-9 ][0-9] [0-9 ][0-9][0-9. ]{6}"
_HEADER = r"^(?:COD|CON|OBS|MEA|TEL|NET|BND|COM|NUM|ACK|AC2)(?: |$)|^\s*#|^(?:123456789.)+\s*$"


def fits(source: Source) -> bool:
    return has_line(source.head, _LINE)


def read(source: Source) -> list[Table]:
    lines = straightened(source.all_lines(), 80)
    fixed, kind = pl.col("fixed"), field(15, 15)
    is_second = fixed.str.contains(_DATED) & kind.is_in(list("vsrR"))
    is_row = ~TEXT.str.contains(_HEADER) & ~is_second & (fixed.str.contains(_DATED) | looks_like_data())
    paired = (kind == "V") & (kind.shift(-1) == "v") & (field(16, 32) == field(16, 32).shift(-1))
    rows = lines.with_columns(place=pl.when(paired).then(fixed.shift(-1))).filter(is_row)
    rows = rows.with_columns(
        problem=unless_run_together(
            field(57, 999),
            pl.when(~fixed.str.contains(_LINE)).then(
                pl.lit("it does not fit the MPC columns: the date belongs in 16 to 32, RA and Dec in 33 to 56")
            ),
        ),
        remark=pl.when((kind == "V") & pl.col("place").is_null())
        .then(pl.lit("the roving observer's second line, with the station, is missing"))
        .when(field(78, 80) == "   ")
        .then(pl.lit("the line ends before its observatory code, and may be cut short")),
    )
    cells = {
        "time_utc": field(16, 32),
        "ra_hours": field(33, 44),
        "dec_deg": field(45, 56),
        "frame": pl.lit("icrs"),
        "satellite": field(1, 12),
        "station": field(78, 80),
        "longitude_deg": field(35, 44, "place"),
        "latitude_deg": field(46, 55, "place"),
        "height_m": field(57, 61, "place"),
        "magnitude": field(66, 70),
        "band": field(71, 71),
    }
    reason = pl.when(is_second).then(pl.lit("second line or radar")).otherwise(pl.lit("header or comment"))
    return [fixed_table(source.name, "MPC 80-column", rows, cells, skipped_lines(lines.filter(~is_row), reason))]
