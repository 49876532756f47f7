"""Joining a TDM's records into rows. Each angle, range and magnitude is a record of its own, with its own time."""

from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.files.tdm import KEY, VALUE
from phasegui.text.times import TimeStyle, parse_times

RECORD_KEYS = ("ANGLE_1", "ANGLE_2", "RANGE", "MAG")
"""The records that we use."""

_TIME_AND_VALUE = r"^(?<time>\S*)\s*(?<number>[^\[]*)\[?(?<unit>[^\]]*)"
_TICKS_A_SECOND = 1_000_000
_TICKS_A_DAY = 100_000 * _TICKS_A_SECOND  # with room for a leap second
# One time can be spelled in several ways, so times are compared as ticks, and as text only if they cannot be read.
_SAME_TIME = ["ticks", "unreadable_time"]
_SAME_ROW = ["segment", *_SAME_TIME, "repeat"]
_SAME_LINK = ["satellite", "station", "time_scale", *_SAME_TIME]


class Joined(NamedTuple):
    """What became of the records."""

    rows: pl.DataFrame
    """One for each time that has an angle, with a text column for each of RECORD_KEYS and the fields of its Segment."""
    unused: pl.DataFrame
    """The lines of the records that have no angle at their time."""


def _with_ticks(records: pl.DataFrame) -> pl.DataFrame:
    times = parse_times(records["time"], TimeStyle())
    ticks = times.day * _TICKS_A_DAY + np.rint(np.nan_to_num(times.seconds) * _TICKS_A_SECOND).astype(np.int64)
    is_unreadable = pl.Series(np.isnan(times.seconds))
    return records.with_columns(
        ticks=pl.Series(ticks), unreadable_time=pl.when(is_unreadable).then("time").fill_null("")
    )


def _cell() -> pl.Expr:
    """A record's value as text in degrees or km, with its correction. Another unit, or no number, stays as written."""
    written = pl.col("number").str.strip_chars()
    unit = pl.col("unit").str.to_lowercase().str.strip_chars()
    number = written.cast(pl.Float64, strict=False)
    angle_1 = number + pl.col("add_to_angle_1")
    angle_2 = number + pl.col("add_to_angle_2")
    value = (  # either angle may be written from −180 to 360
        pl.when(KEY == "ANGLE_1")
        .then(angle_1 + 360 * angle_1.is_between(-180, 0, closed="left"))
        .when(KEY == "ANGLE_2")
        .then(angle_2 - 360 * angle_2.is_between(270, 360))
        .when(KEY == "RANGE")
        .then((number + pl.col("add_to_range")) * pl.col("km_per_range_unit"))
    )
    usual_unit = pl.when(KEY == "RANGE").then("range_unit").otherwise(pl.lit("deg"))
    return (
        pl.when((unit == "") | (unit == usual_unit))
        .then(pl.coalesce(value.round(12).cast(pl.String), written))
        .otherwise(written + " " + unit)
    )


def _with_repeats_counted(records: pl.DataFrame) -> pl.DataFrame:
    """If a segment repeats a time, its second ANGLE_1 goes with its second ANGLE_2."""
    same = ["segment", *_SAME_TIME, "key"]
    has_repeats = not records.select(pl.struct(same).is_first_distinct().all()).item()  # counting is slow
    return records.with_columns(repeat=pl.int_range(pl.len()).over(same) if has_repeats else pl.lit(0))


def _partners(rows: pl.DataFrame, records: pl.DataFrame, key: str, same: list[str]) -> pl.DataFrame:
    """For each row, the first record with this key that agrees with it in the columns `same`, or nulls."""
    wanted = ["cell", "record", "range_column"]
    candidates = records.filter(KEY.eq(key)).select(*same, *wanted).unique(same, keep="first", maintain_order=True)
    return rows.select(same).join(candidates, same, "left", nulls_equal=True, maintain_order="left").select(wanted)


def _ranges(rows: pl.DataFrame, records: pl.DataFrame) -> pl.DataFrame:
    """A row's range may also be in a segment without angles, of the same satellite and station."""
    beside = _partners(rows, records, "RANGE", _SAME_ROW)
    of_other_segments = records.filter(~pl.col("segment").is_in(rows["segment"].unique().implode()))
    apart = _partners(rows, of_other_segments, "RANGE", _SAME_LINK)
    is_beside = beside["record"].is_not_null()
    return pl.DataFrame([column.zip_with(is_beside, apart[column.name]) for column in beside])


def join_records(lines: pl.DataFrame, segments: pl.DataFrame) -> Joined:
    """`lines` are keyword lines with the number of their `segment`, which is also their row in `segments`."""
    records = lines.filter(KEY.is_in(RECORD_KEYS))
    records = _with_ticks(records.with_columns(parts=VALUE.str.extract_groups(_TIME_AND_VALUE)).unnest("parts"))
    records = records.hstack(segments[records["segment"]]).with_columns(cell=_cell())
    records = _with_repeats_counted(records).with_row_index("record")

    rows = records.filter(KEY.str.starts_with("ANGLE")).unique(_SAME_ROW, keep="first", maintain_order=True)
    partners = {
        key: _ranges(rows, records) if key == "RANGE" else _partners(rows, records, key, _SAME_ROW)
        for key in RECORD_KEYS
    }
    cells = {key: found["cell"] for key, found in partners.items()}
    used = pl.concat([found["record"].drop_nulls() for found in partners.values()])
    return Joined(
        rows.with_columns(partners["RANGE"]["range_column"], **cells),
        records.filter(~pl.col("record").is_in(used.implode())),
    )
