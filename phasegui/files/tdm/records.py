"""A TDM's records, joined by their time into rows."""

import dataclasses

import numpy as np
import polars as pl

from phasegui.files.source import Source
from phasegui.files.table import COMMENTED_OUT, Facts, Table, fixed_table, skipped_lines
from phasegui.files.tdm.segment import ADVICE, Segment, read_segment
from phasegui.text.numbers import plain_text
from phasegui.text.times import TimeStyle, parse_times
from phasegui.text.words import ALREADY_CORRECTED

MARK = "phase-corrected"
KEY, VALUE = pl.col("key"), pl.col("value")
_IS_MARK = rf"(?i)^(?:the )?(?:angles (?:are )?)?{MARK.replace('-', '[- ]')}"
_USED = ("ANGLE_1", "ANGLE_2", "RANGE", "MAG")
_METADATA = (
    r"^(?:META_START|TIME_SYSTEM|PARTICIPANT_.|PATH.*|MODE|ANGLE_TYPE|REFERENCE_FRAME|RANGE_UNITS|CORRECTION.*)$"
)
_KINDS: dict[object, type[pl.DataType]] = {str: pl.String, str | None: pl.String, bool: pl.Boolean, float: pl.Float64}


def _with_segments(lines: pl.DataFrame) -> pl.DataFrame:
    """Metadata that follows data starts a segment even if its META_START is lost."""
    is_meta, starts_message = KEY.str.contains(_METADATA), KEY == "CCSDS_TDM_VERS"
    named = pl.when(is_meta).then(pl.lit("meta")).when(starts_message).then(pl.lit("header"))
    part = (
        named.when(KEY.is_in(("DATA_START", "DATA_STOP", *_USED)))
        .then(pl.lit("data"))
        .forward_fill()
        .fill_null("header")
    )
    starts = (KEY == "META_START") | (is_meta & part.shift().ne_missing("meta"))
    return lines.with_columns(part=part, segment=starts.cum_sum(), message=starts_message.cum_sum())


def _segment_facts(lines: pl.DataFrame) -> pl.DataFrame:
    """A row for each segment. Most segments of a long file repeat an earlier one, and are worked out once."""
    meta = lines.filter(
        pl.col("part") == "meta", VALUE != "", ~KEY.is_in(["COMMENT", "START_TIME", "STOP_TIME", "TRACK_ID"])
    )
    metadata: list[dict[str, str]] = [{} for _ in range(lines["segment"][-1] + 1)]
    for segment, key, value in zip(meta["segment"], meta["key"], plain_text(meta["value"]), strict=True):
        metadata[segment][key] = value
    numbers: dict[tuple[tuple[str, str], ...], int] = {}
    index = [numbers.setdefault(tuple(each.items()), len(numbers)) for each in metadata]
    kinds = {field.name: _KINDS[field.type] for field in dataclasses.fields(Segment)}
    facts = pl.DataFrame([vars(read_segment(dict(each))) for each in numbers], schema=kinds)[index]
    marks, in_header = lines.filter(KEY == "COMMENT", VALUE.str.contains(_IS_MARK)), pl.col("part") == "header"
    under_mark = lines.filter(pl.col("message").is_in(marks.filter(in_header)["message"].implode()), ~in_header)
    marked = pl.concat([marks.filter(~in_header), under_mark])["segment"].unique()
    return facts.with_columns(marked=pl.int_range(pl.len()).is_in(marked.cast(pl.Int64).implode()))


def _records(lines: pl.DataFrame, facts: pl.DataFrame) -> pl.DataFrame:
    """With their values as text in degrees or km. Records that repeat a time are numbered in their order."""
    parts = VALUE.str.extract_groups(r"^(?<time>\S*)\s*(?<number>[^\[]*)\[?(?<unit>[^\]]*)")
    records = lines.filter(KEY.is_in(_USED)).with_columns(parts=parts).unnest("parts")
    times = parse_times(records["time"], TimeStyle())
    ticks = pl.Series(times.day * 100_000_000_000 + np.rint(np.nan_to_num(times.seconds) * 1e6).astype(np.int64))
    records = records.with_columns(
        ticks=ticks, unread=pl.when(pl.Series(np.isnan(times.seconds))).then("time").fill_null("")
    )
    records = records.hstack(facts[records["segment"]])
    written, unit = pl.col("number").str.strip_chars(), pl.col("unit").str.to_lowercase().str.strip_chars()
    number = written.cast(pl.Float64, strict=False)
    first, second = number + pl.col("add_angle_1"), number + pl.col("add_angle_2")
    is_usual = (unit == "") | (unit == pl.when(KEY == "RANGE").then("range_units").otherwise(pl.lit("deg")))
    value = (  # either angle may be written from −180 to 360
        pl.when(KEY == "ANGLE_1")
        .then(first + 360 * first.is_between(-180, 0, closed="left"))
        .when(KEY == "ANGLE_2")
        .then(second - 360 * second.is_between(270, 360))
        .when(KEY == "RANGE")
        .then((number + pl.col("add_range")) * pl.col("range_factor"))
    )
    same = ("segment", "ticks", "unread", "key")
    repeats = not records.select(pl.struct(same).is_first_distinct().all()).item()
    return records.with_columns(
        cell=pl.when(is_usual)
        .then(pl.coalesce(value.round(12).cast(pl.String), written))
        .otherwise(written + " " + unit),
        repeat=pl.int_range(pl.len()).over(same) if repeats else pl.lit(0),
    )


def _joined(records: pl.DataFrame) -> tuple[pl.DataFrame, pl.Series]:
    """A row for each time that has an angle, and the numbers of the records that went into a row."""
    moment = ["segment", "ticks", "unread", "repeat"]
    records = records.with_row_index("record")
    is_angle = KEY.str.starts_with("ANGLE")
    rows = records.filter(is_angle).unique(moment, keep="first", maintain_order=True)
    used = [records.filter(is_angle)["record"]]

    def attached(key: str, of: pl.DataFrame, by: list[str]) -> pl.DataFrame:
        found = (
            of.filter(key == KEY)
            .select(*by, "cell", "record", "range_column")
            .unique(by, keep="first", maintain_order=True)
        )
        return rows.select(by).join(found, by, "left", nulls_equal=True, maintain_order="left")

    for key in _USED:
        found = attached(key, records, moment)
        if key == "RANGE":  # it may be in a segment of its own, of the same two parties
            apart = records.filter(~pl.col("segment").is_in(rows["segment"].unique().implode()))
            other = attached(key, apart, ["satellite", "station", "time_scale", "ticks", "unread"])
            found = pl.DataFrame(
                [
                    found[name].zip_with(found["record"].is_not_null(), other[name])
                    for name in ("cell", "record", "range_column")
                ]
            )
            rows = rows.with_columns(found["range_column"])
        rows = rows.with_columns(found["cell"].alias(key))
        used.append(found["record"].drop_nulls())
    return rows, pl.concat(used)


def _cells() -> dict[str, pl.Expr]:
    horizontal, distance = pl.col("horizontal"), pl.col("RANGE")
    azimuth, elevation = (pl.col(key).cast(pl.Float64, strict=False) for key in _USED[:2])
    over = elevation.is_between(90, 180, closed="right")  # a mount that has tipped past the zenith

    def ranged(column: str, value: pl.Expr = distance) -> pl.Expr:
        return pl.when(pl.col("range_column") == column).then(value)

    return {
        "time": pl.col("time"),
        "ra_deg": pl.when(~horizontal).then("ANGLE_1"),
        "dec_deg": pl.when(~horizontal).then("ANGLE_2"),
        "azimuth_deg": pl.when(horizontal & over)
        .then(((azimuth + 180) % 360).cast(pl.String))
        .when(horizontal)
        .then("ANGLE_1"),
        "elevation_deg": pl.when(horizontal & over)
        .then((180 - elevation).cast(pl.String))
        .when(horizontal)
        .then("ANGLE_2"),
        **{name: pl.col(name) for name in ("frame", "time_scale", "satellite", "station")},
        "model": pl.when("marked").then(pl.lit(ALREADY_CORRECTED)),
        "range_km": ranged("range_km"),
        "two_way_range_km": ranged("two_way_range_km"),
        "half_two_way_range_km": ranged(
            "two_way_range_km",
            pl.coalesce((distance.cast(pl.Float64, strict=False) / 2).cast(pl.String), distance + "?"),
        ),
        "unusable_range": ranged("unusable_range"),
        "magnitude": pl.col("MAG"),
    }


def table_of(source: Source, kind: str, lines: pl.DataFrame) -> Table:
    """`lines` has line, text, key and value."""
    lines = _with_segments(lines)
    records = _records(lines, _segment_facts(lines))
    rows, used = _joined(records)
    reason = (
        pl.when(pl.col("text").str.contains(r"^\s*(?:COMMENT|[#%!])\s*ANGLE_1\s*="))
        .then(pl.lit(COMMENTED_OUT))
        .when((pl.col("part") == "data") & ~KEY.is_in(["DATA_START", "DATA_STOP", "COMMENT"]))
        .then(pl.lit("unused record"))
        .otherwise(pl.lit("header or metadata"))
    )
    unused = records.filter(~pl.int_range(pl.len(), dtype=pl.UInt32).is_in(used.implode()))
    skipped = pl.concat(
        [skipped_lines(lines.filter(~KEY.is_in(_USED)), reason), skipped_lines(unused, "no angles at this time")]
    )
    facts = {name: Facts(advice=advice) for name, advice in ADVICE.items()}
    table = fixed_table(source.name, kind, rows, _cells(), skipped, facts=facts)
    if lines.filter(KEY.is_in(["DATA_STOP", *_USED]))["key"].last() in _USED:
        table.messages.append(
            "The last segment has no DATA_STOP, so the file may have been cut short. Check its last row."
        )
    return table
