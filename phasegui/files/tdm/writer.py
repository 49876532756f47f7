"""Writing the corrected directions as a TDM in KVN, and telling the user what that format cannot hold."""

import unicodedata
from datetime import UTC, datetime
from typing import IO, NamedTuple

import numpy as np
import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.findings import files as findings
from phasegui.core.frames import equinox_to_icrs
from phasegui.core.vectors import wrap_degrees
from phasegui.files.output import DECIMALS, Output
from phasegui.files.tdm import CORRECTED_MARK, FLAGS_MARK
from phasegui.text.times import TimeStyle, parse_times

_TIME = pl.col("time_utc")
_LONGEST_LINE = 254  # CCSDS 503.0-B-2, section 4.2
_LONGEST_NAME = _LONGEST_LINE - 20  # after its keyword
_ASCII_FOR = str.maketrans({"°": "d", "′": "'", "−": "-", "ß": "ss", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L"})
_OWN_COLUMNS_SHOWN = 5


class _Segment(NamedTuple):
    """What the rows of one segment have in common. The fields are named after the output's columns."""

    station: str | None
    satellite: str | None
    frame: str | None
    model: str
    radius_m: float | None
    flags: str | None


def _ascii(text: str, room: int = _LONGEST_LINE) -> str:
    """One line of printable ASCII. Accents are dropped, and other letters become backslash escapes."""
    plain = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    plain = "".join(each if each.isprintable() else " " for each in plain.translate(_ASCII_FOR))
    return " ".join(plain.split()).encode("ascii", "backslashreplace").decode()[:room].strip()


def _without_fk4(rows: pl.DataFrame) -> pl.DataFrame:
    """A TDM has no name for FK4, so those rows go out in ICRS."""
    in_fk4 = np.flatnonzero(rows["frame"].eq_missing("fk4").to_numpy())
    if not in_fk4.size:
        return rows
    ra = rows["ra_corrected_deg"].clone()
    dec = rows["dec_corrected_deg"].clone()
    utc = parse_times(rows["time_utc"].gather(in_fk4), TimeStyle())
    icrs_ra, icrs_dec = equinox_to_icrs(
        ra.gather(in_fk4).to_numpy(), dec.gather(in_fk4).to_numpy(), "B", np.array([1950.0]), utc
    )
    return rows.with_columns(ra.scatter(in_fk4, wrap_degrees(icrs_ra)), dec.scatter(in_fk4, icrs_dec))


def _header(output: Output, left_out: pl.DataFrame) -> str:
    without_time = pl.format("a row with no time, at RA {} and Dec {}", "ra_corrected_deg", "dec_corrected_deg")
    reasons = left_out.select(pl.when(pl.col("status") == "error").then("note").otherwise(without_time)).to_series()
    comments = [
        f"{CORRECTED_MARK}: the angles point at the centre of the sphere. Do not correct them again.",
        *(f"{name}: {value}" for name, value in output.provenance.items()),
        *(f"left out, {reason}" for reason in reasons),
    ]
    lines = [
        "CCSDS_TDM_VERS = 2.0",
        *(_ascii(f"COMMENT {comment}") for comment in comments),
        f"CREATION_DATE = {datetime.now(UTC):%Y-%m-%dT%H:%M:%S}",
        "ORIGINATOR = phasegui",
    ]
    return "\n".join([*lines, ""])


def _metadata(segment: _Segment) -> str:
    radius = "" if segment.radius_m is None else f", radius {segment.radius_m} m"
    comments = [f"{CORRECTED_MARK}: model {segment.model}{radius}"]
    if segment.frame == "fk4":
        comments.append("converted from FK4 B1950")
    if segment.flags:
        comments += [f"{FLAGS_MARK} {code}" for code in segment.flags.split()]
    lines = [
        "META_START",
        *(_ascii(f"COMMENT {comment}") for comment in comments),
        "TIME_SYSTEM = UTC",
        f"PARTICIPANT_1 = {_ascii(segment.station or '', _LONGEST_NAME) or 'UNKNOWN'}",
        f"PARTICIPANT_2 = {_ascii(segment.satellite or '', _LONGEST_NAME) or 'UNKNOWN'}",
        "MODE = SEQUENTIAL",
        "PATH = 2,1",
        "RANGE_UNITS = km",
        "ANGLE_TYPE = RADEC",
        f"REFERENCE_FRAME = {'TOD_EARTH' if segment.frame == 'date' else 'ICRF'}",
        "META_STOP",
    ]
    return "\n".join([*lines, ""])


def _records() -> pl.Expr:
    """The lines of one row. Only a range that the input file gave is a measurement, so no other is written."""
    ra, dec = (pl.col(f"{axis}_corrected_deg").cast(pl.Decimal(18, DECIMALS)) for axis in ("ra", "dec"))
    measured_range = pl.when(pl.col("range_source") == "file").then(pl.format("RANGE = {} {}\n", _TIME, "range_km"))
    return pl.format("ANGLE_1 = {} {}\nANGLE_2 = {} {}\n{}", _TIME, ra, _TIME, dec, measured_range.fill_null(""))


def _tell_what_is_dropped(output: Output, written: pl.DataFrame, left_out: pl.DataFrame) -> None:
    dropped = ["the measured angles", "the sigmas", "the stations' places"]
    if (written["range_source"] != "file").any():
        dropped.append("computed ranges")
    if "directions" in output.our_names and written["directions"].is_not_null().any():
        dropped.append("the fact that the directions were not measured against the stars")
    if own_columns := [column.name for column in output.columns if not column.ours]:
        more = " and more" if len(own_columns) > _OWN_COLUMNS_SHOWN else ""
        dropped.append(f"your own columns ({', '.join(own_columns[:_OWN_COLUMNS_SHOWN])}{more})")
    output.tell(findings.TDM_DROPS_COLUMNS(dropped=f"{', '.join(dropped[:-1])} and {dropped[-1]}"))
    codes = {code for flags in written["flags"].drop_nulls().unique() for code in flags.split()}
    if codes:
        output.tell(findings.TDM_FLAGS_IN_COMMENTS(flags=", ".join(sorted(codes))))
    if left_out.height:
        output.tell(findings.TDM_DROPS_ROWS(count=left_out.height))


def write(output: Output, file: IO[bytes]) -> None:
    if "ra_corrected_deg" not in output.our_names:
        raise InputError(findings.TDM_NEEDS_DIRECTIONS())
    absent = set(_Segment._fields) - output.our_names
    rows = pl.concat(output.chunks).with_columns(pl.lit(None, pl.String).alias(name) for name in absent)
    is_usable = (pl.col("status") != "error") & _TIME.is_not_null()
    left_out = rows.filter(~is_usable)
    rows = _without_fk4(rows.filter(is_usable))
    if rows.is_empty():
        raise InputError(findings.NOTHING_FOR_TDM())
    _tell_what_is_dropped(output, rows, left_out)
    file.write(_header(output, left_out).encode())

    # No time may repeat in a segment, so a second row at one time goes into a second segment.
    repeat = pl.int_range(pl.len()).over(*_Segment._fields, _TIME)
    rows = rows.sort(_TIME, maintain_order=True).with_columns(repeat=repeat, records=_records())
    segments = rows.group_by(*_Segment._fields, "repeat", maintain_order=True).agg(pl.col("records").str.join())
    for *common, records in segments.drop("repeat").iter_rows():
        output.pulse(1)
        file.write(f"{_metadata(_Segment(*common))}DATA_START\n{records}DATA_STOP\n".encode())
