"""Reading a CCSDS Tracking Data Message (503.0-B-2), as KVN or XML."""

import dataclasses
import re
from collections.abc import Mapping

import numpy as np
import polars as pl

from phasegui.files import safe_xml
from phasegui.files.source import Source
from phasegui.files.table import Table, fixed_table, skipped_lines
from phasegui.files.tdm.segment import Segment, read_segment
from phasegui.text.numbers import plain_text
from phasegui.text.times import TimeStyle, parse_times
from phasegui.text.words import ALREADY_CORRECTED

MARK = "phase-corrected"
_IS_MARK = rf"(?i)^(?:the )?(?:angles (?:are )?)?{MARK.replace('-', '[- ]')}"
_USED = ("ANGLE_1", "ANGLE_2", "RANGE", "MAG")
_STRUCTURE = ("META_START", "META_STOP", "DATA_START", "DATA_STOP", "COMMENT")
_KEY, _VALUE = pl.col("key"), pl.col("value")


def is_kvn(source: Source) -> bool:
    return any(re.match(r"\s*CCSDS_TDM_VERS\s*=", line) for line in source.head[:50])


def is_xml(source: Source) -> bool:
    return safe_xml.has_element(source, "tdm")


def read_kvn(source: Source) -> list[Table]:
    source.check_fits_in_memory()
    parts = pl.col("text").str.extract_groups(r"^\s*(?<key>[A-Za-z_0-9]*)\s*=?\s*(?<value>.*)$")
    blocks = [block.with_columns(parts=parts).unnest("parts") for block in source.blocks()]
    lines = pl.concat(blocks).with_columns(_KEY.str.to_uppercase(), _VALUE.str.strip_chars())
    return [_table(source, "TDM (KVN)", lines.filter((_KEY != "") | (_VALUE != "")))]


def read_xml(source: Source) -> list[Table]:
    """The XML is restated as the lines that KVN would have."""
    lines: list[tuple[int, str, str]] = [(1, "CCSDS_TDM_VERS", "")]
    pending: list[tuple[int, str, str]] = []

    def visit(line: int, name: str, text: str, _: Mapping[str, str]) -> None:
        if name.isupper():
            pending.append((line, name, text))
            return
        if name == "observation":
            time = next((value for _, key, value in pending if key == "EPOCH"), "?")
            pending[:] = [
                (at, key, value if key == "COMMENT" else f"{time} {value}")
                for at, key, value in pending
                if key != "EPOCH"
            ]
        elif name == "metadata":
            pending[:] = [(line, "META_START", ""), *pending, (line, "DATA_START", "")]
        elif name == "data":
            pending.append((line, "DATA_STOP", ""))
        lines.extend(pending)
        pending.clear()

    safe_xml.walk(source, safe_xml.utf8_xml(source), visit)
    frame = pl.DataFrame(lines, schema={"line": pl.Int64, "key": pl.String, "value": pl.String}, orient="row")
    return [_table(source, "TDM (XML)", frame.with_columns(text=pl.format("{} = {}", _KEY, _VALUE)))]


def _segments(lines: pl.DataFrame) -> list[Segment]:
    metadata: list[dict[str, str]] = [{} for _ in range(lines["segment"][-1] + 1)]
    meta = lines.filter(pl.col("part") == "META_START", _VALUE != "")
    for segment, key, value in zip(meta["segment"], meta["key"], plain_text(meta["value"]), strict=True):
        metadata[segment][key] = value
    return [read_segment(each) for each in metadata]


def _joined_by_time(records: pl.DataFrame) -> pl.DataFrame:
    """A row for each time in each segment. Records that repeat a time pair up in their order."""
    parts = _VALUE.str.extract_groups(r"^(?<time>\S*)\s*(?<number>[^\[]*)")
    records = records.with_columns(parts=parts).unnest("parts")
    times = parse_times(records["time"], TimeStyle())
    ticks = pl.Series(times.day * 100_000_000_000 + np.rint(np.nan_to_num(times.seconds) * 1e6).astype(np.int64))
    records = records.with_columns(ticks=ticks, unread=pl.when(pl.Series(np.isnan(times.seconds))).then("time"))
    moment = ["segment", "ticks", "unread"]
    repeat = pl.lit(0)
    if not records.select(pl.struct(*moment, "key").is_first_distinct().all()).item():
        repeat = pl.int_range(pl.len()).over(*moment, "key")
    is_angle = _KEY.str.starts_with("ANGLE")
    wide = records.with_columns(
        *(pl.when(key == _KEY).then(pl.col("number").str.strip_chars()).alias(key) for key in _USED),
        repeat=repeat,
        angle_line=pl.when(is_angle).then("line"),
        angle_text=pl.when(is_angle).then("text"),
    )
    firsts = pl.col("line", "text", "time", "angle_line", "angle_text", *_USED).first(ignore_nulls=True)
    return wide.group_by(*moment, "repeat", maintain_order=True).agg(firsts)


def _corrected(key: str, scale: pl.Expr | float = 1.0) -> pl.Expr:
    """The record's value plus the segment's correction, as text. Text that is no number stays as it is."""
    number = (pl.col(key).cast(pl.Float64, strict=False) + pl.col(f"add_{key.lower()}")) * scale
    if key == "ANGLE_1":
        number = pl.when(number.is_between(-180, 0, closed="left")).then(number + 360).otherwise(number)
    return pl.coalesce(number.round(12).cast(pl.String), key)


def _cells() -> dict[str, pl.Expr]:
    horizontal, factor = pl.col("horizontal"), pl.col("range_factor")

    def ranged(column: str, scale: float = 1.0) -> pl.Expr:
        return pl.when(pl.col("range_column") == column).then(_corrected("RANGE", factor * scale))

    return {
        "time": pl.col("time"),
        "ra_deg": pl.when(~horizontal).then(_corrected("ANGLE_1")),
        "dec_deg": pl.when(~horizontal).then(_corrected("ANGLE_2")),
        "azimuth_deg": pl.when(horizontal).then(_corrected("ANGLE_1")),
        "elevation_deg": pl.when(horizontal).then(_corrected("ANGLE_2")),
        **{name: pl.col(name) for name in ("frame", "time_scale", "satellite", "station")},
        "model": pl.when("marked").then(pl.lit(ALREADY_CORRECTED)),
        "range_km": ranged("range_km"),
        "two_way_range_km": ranged("two_way_range_km"),
        "half_two_way_range_km": ranged("two_way_range_km", 0.5),
        "unusable_range": ranged("unusable_range"),
        "magnitude": pl.col("MAG"),
    }


def _table(source: Source, kind: str, lines: pl.DataFrame) -> Table:
    """`lines` has line, text, key and value."""
    starts_message = _KEY == "CCSDS_TDM_VERS"
    lines = lines.with_columns(
        segment=(_KEY == "META_START").cum_sum(),
        message=starts_message.cum_sum(),
        part=pl.when(_KEY.is_in(_STRUCTURE[:4]) | starts_message).then(_KEY).forward_fill(),
    )
    marks = lines.filter(_KEY == "COMMENT", _VALUE.str.contains(_IS_MARK))
    in_header = pl.col("part") == "CCSDS_TDM_VERS"
    marked = lines.filter(
        _KEY == "META_START",
        pl.col("segment").is_in(marks.filter(~in_header)["segment"].implode())
        | pl.col("message").is_in(marks.filter(in_header)["message"].implode()),
    )["segment"]
    segments = _segments(lines)
    kinds = dict.fromkeys(("satellite", "station", "frame", "problem", "remark"), pl.String)
    facts = pl.DataFrame([vars(each) for each in segments], schema_overrides=kinds)

    moments = _joined_by_time(lines.filter(_KEY.is_in(_USED)))
    rows = moments.drop_nulls("angle_line").sort("angle_line").with_columns(line="angle_line", text="angle_text")
    rows = rows.hstack(facts[rows["segment"]]).with_columns(marked=pl.col("segment").is_in(marked.implode()))
    skipped = pl.concat(
        [
            skipped_lines(
                lines.filter(pl.col("part") == "DATA_START", ~_KEY.is_in(_USED + _STRUCTURE)), "unused record"
            ),
            skipped_lines(moments.filter(pl.col("angle_line").is_null()), "no angles at this time"),
        ]
    )
    advice = {segments[index].range_advice for index in rows.drop_nulls("RANGE")["segment"].unique()}
    messages = sorted(filter(None, advice))
    if lines["part"][-1] != "DATA_STOP":
        messages.append("The last segment has no DATA_STOP, so the file may have been cut short. Check its last row.")
    return dataclasses.replace(fixed_table(source.name, kind, rows, _cells(), skipped), messages=messages)
