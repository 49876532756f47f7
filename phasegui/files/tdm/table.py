"""From a TDM's keyword lines to a table of observations."""

import dataclasses

import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.findings.files import TDM_CUT_SHORT, TDM_TWO_WAY_RANGE, TDM_UNUSABLE_RANGE, TDM_WITHOUT_ANGLES
from phasegui.files.source import Source
from phasegui.files.table import COMMENTED_OUT, Facts, Table, fixed_table, skipped_lines
from phasegui.files.tdm import CORRECTED_MARK, FLAGS_MARK, KEY, VALUE
from phasegui.files.tdm.records import RECORD_KEYS, join_records
from phasegui.files.tdm.segment import ONE_WAY_RANGE, TWO_WAY_RANGE, UNUSABLE_RANGE, Segment, read_segment
from phasegui.text.numbers import plain_text
from phasegui.text.words import ALREADY_CORRECTED

_METADATA_KEY = (
    r"^(?:META_START|TIME_SYSTEM|PARTICIPANT_.|PATH.*|MODE|ANGLE_TYPE|REFERENCE_FRAME|RANGE_UNITS|CORRECTION.*)$"
)
_SAYS_CORRECTED = rf"(?i)^(?:the )?(?:angles (?:are )?)?{CORRECTED_MARK.replace('-', '[- ]')}"
_POLARS_TYPES: dict[object, type[pl.DataType]] = {
    str: pl.String,
    str | None: pl.String,
    bool: pl.Boolean,
    float: pl.Float64,
}
_HALF_TWO_WAY_RANGE = f"half_{TWO_WAY_RANGE}"
_FACTS = {
    TWO_WAY_RANGE: Facts(advice=TDM_TWO_WAY_RANGE()),
    _HALF_TWO_WAY_RANGE: Facts(advice=TDM_TWO_WAY_RANGE()),
    UNUSABLE_RANGE: Facts(advice=TDM_UNUSABLE_RANGE()),
    "flags": Facts(holds="flags"),
}
_PART = pl.col("part")


def _with_structure(lines: pl.DataFrame) -> pl.DataFrame:
    """Adds each line's `part` (header, metadata or data) and the numbers of its `segment` and `message`.

    Metadata that follows data starts a segment even if its META_START is lost.
    """
    is_metadata = KEY.str.contains(_METADATA_KEY)
    starts_message = KEY == "CCSDS_TDM_VERS"
    part = (
        pl.when(is_metadata)
        .then(pl.lit("metadata"))
        .when(starts_message)
        .then(pl.lit("header"))
        .when(KEY.is_in(("DATA_START", "DATA_STOP", *RECORD_KEYS)))
        .then(pl.lit("data"))
        .forward_fill()
        .fill_null("header")
    )
    starts_segment = (KEY == "META_START") | (is_metadata & part.shift().ne_missing("metadata"))
    return lines.with_columns(part=part, segment=starts_segment.cum_sum(), message=starts_message.cum_sum())


def _segments(lines: pl.DataFrame) -> pl.DataFrame:
    """A row for each segment, with the fields of Segment. Most repeat an earlier one, and are worked out once."""
    plays_no_part = KEY.is_in(["COMMENT", "START_TIME", "STOP_TIME", "TRACK_ID"])
    stated = lines.filter(_PART == "metadata", VALUE != "", ~plays_no_part)
    metadata: list[dict[str, str]] = [{} for _ in range(lines["segment"][-1] + 1)]
    for segment, key, value in zip(stated["segment"], stated["key"], plain_text(stated["value"]), strict=True):
        metadata[segment][key] = value
    distinct: dict[tuple[tuple[str, str], ...], int] = {}
    which = [distinct.setdefault(tuple(each.items()), len(distinct)) for each in metadata]
    schema = {field.name: _POLARS_TYPES[field.type] for field in dataclasses.fields(Segment)}
    return pl.DataFrame([vars(read_segment(dict(each))) for each in distinct], schema=schema)[which]


def _with_our_comments(segments: pl.DataFrame, lines: pl.DataFrame) -> pl.DataFrame:
    """Adds `is_corrected` and `flags`. A mark of correction in a message's header holds for all its segments."""
    comments = lines.filter(KEY == "COMMENT")
    in_header = _PART == "header"
    marks = comments.filter(VALUE.str.contains(_SAYS_CORRECTED))
    under_marked_header = lines.filter(pl.col("message").is_in(marks.filter(in_header)["message"].implode()))
    corrected = pl.concat([marks, under_marked_header]).filter(~in_header)["segment"].unique()
    flags = (
        comments.filter(VALUE.str.starts_with(FLAGS_MARK), ~in_header)
        .group_by("segment")
        .agg(flags=VALUE.str.strip_prefix(FLAGS_MARK).str.strip_chars().str.join(" "))
    )
    numbered = segments.with_row_index("segment").join(flags, "segment", "left", maintain_order="left")
    return numbered.with_columns(is_corrected=pl.col("segment").is_in(corrected.implode())).drop("segment")


def _angle_cells() -> dict[str, pl.Expr]:
    is_horizontal = pl.col("is_horizontal")
    azimuth = pl.col("ANGLE_1").cast(pl.Float64, strict=False)
    elevation = pl.col("ANGLE_2").cast(pl.Float64, strict=False)
    is_past_zenith = is_horizontal & elevation.is_between(90, 180, closed="right")  # a mount that has tipped over
    turned_azimuth = ((azimuth + 180) % 360).cast(pl.String)
    turned_elevation = (180 - elevation).cast(pl.String)
    return {
        "ra_deg": pl.when(~is_horizontal).then("ANGLE_1"),
        "dec_deg": pl.when(~is_horizontal).then("ANGLE_2"),
        "azimuth_deg": pl.when(is_past_zenith).then(turned_azimuth).when(is_horizontal).then("ANGLE_1"),
        "elevation_deg": pl.when(is_past_zenith).then(turned_elevation).when(is_horizontal).then("ANGLE_2"),
    }


def _range_cells() -> dict[str, pl.Expr]:
    written = pl.col("RANGE")
    column = pl.col("range_column")
    half = pl.coalesce((written.cast(pl.Float64, strict=False) / 2).cast(pl.String), written + "?")
    return {
        ONE_WAY_RANGE: pl.when(column == ONE_WAY_RANGE).then(written),
        TWO_WAY_RANGE: pl.when(column == TWO_WAY_RANGE).then(written),
        _HALF_TWO_WAY_RANGE: pl.when(column == TWO_WAY_RANGE).then(half),
        UNUSABLE_RANGE: pl.when(column == UNUSABLE_RANGE).then(written),
    }


def _reason_for_skipping() -> pl.Expr:
    """For the lines that are not one of our records."""
    return (
        pl.when(pl.col("text").str.contains(r"^\s*(?:COMMENT|[#%!])\s*ANGLE_1\s*="))
        .then(pl.lit(COMMENTED_OUT))
        .when((_PART == "data") & ~KEY.is_in(["DATA_START", "DATA_STOP", "COMMENT"]))
        .then(pl.lit("unused record"))
        .otherwise(pl.lit("header or metadata"))
    )


def table_of(source: Source, kind: str, lines: pl.DataFrame) -> Table:
    """`lines` has the columns line, text, key and value. Raises InputError if none of them holds an angle."""
    if not lines["key"].is_in(["ANGLE_1", "ANGLE_2"]).any():
        raise InputError(TDM_WITHOUT_ANGLES().at(source.name))
    lines = _with_structure(lines)
    joined = join_records(lines, _with_our_comments(_segments(lines), lines))
    cells = {
        "time": pl.col("time"),
        **_angle_cells(),
        **{name: pl.col(name) for name in ("frame", "time_scale", "satellite", "station")},
        "model": pl.when("is_corrected").then(pl.lit(ALREADY_CORRECTED)),
        **_range_cells(),
        "magnitude": pl.col("MAG"),
        "flags": pl.col("flags"),
    }
    other_lines = skipped_lines(lines.filter(~KEY.is_in(RECORD_KEYS)), _reason_for_skipping())
    skipped = pl.concat([other_lines, skipped_lines(joined.unused, "no angles at this time")])
    table = fixed_table(source.name, kind, joined.rows, cells, skipped, facts=_FACTS)
    if lines.filter(KEY.is_in(["DATA_STOP", *RECORD_KEYS]))["key"].last() != "DATA_STOP":
        table.messages.append(TDM_CUT_SHORT())
    return table
