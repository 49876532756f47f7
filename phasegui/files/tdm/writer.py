"""Writing the corrected directions as a CCSDS TDM in KVN."""

import unicodedata
from datetime import UTC, datetime
from typing import IO, Any

import numpy as np
import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.frames import equinox_to_icrs
from phasegui.core.vectors import wrap_degrees
from phasegui.files.output import DECIMALS, Output
from phasegui.files.tdm.records import MARK
from phasegui.text.times import TimeStyle, parse_times

_TIME = pl.col("time_utc")
_LINE = 254
_SIGNS = str.maketrans({"°": "d", "′": "'", "−": "-", "ß": "ss", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L"})


def _ascii(text: str, room: int) -> str:
    """One line of printable ASCII. Accents are dropped, and other letters become backslash escapes."""
    plain = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    plain = "".join(each if each.isprintable() else " " for each in plain.translate(_SIGNS))
    return " ".join(plain.split()).encode("ascii", "backslashreplace").decode()[:room].strip()


def _without_fk4(rows: pl.DataFrame) -> pl.DataFrame:
    """TDM has no name for FK4, so those rows go out in ICRS."""
    old = np.flatnonzero(rows["frame"].eq_missing("fk4").to_numpy())
    if not old.size:
        return rows
    ra, dec = rows["ra_corrected_deg"].clone(), rows["dec_corrected_deg"].clone()
    utc = parse_times(rows["time_utc"].gather(old), TimeStyle())
    new_ra, new_dec = equinox_to_icrs(
        ra.gather(old).to_numpy(), dec.gather(old).to_numpy(), "B", np.array([1950.0]), utc
    )
    return rows.with_columns(ra.scatter(old, wrap_degrees(new_ra)), dec.scatter(old, new_dec))


def _segment_head(segment: dict[str, Any]) -> str:
    radius = "" if segment["radius_m"] is None else f", radius {segment['radius_m']} m"
    station, satellite = (_ascii(segment[name] or "", _LINE - 20) or "UNKNOWN" for name in ("station", "satellite"))
    lines = [
        "META_START",
        f"COMMENT {MARK}: model {segment['model']}{radius}",
        *["COMMENT converted from FK4 B1950"] * (segment["frame"] == "fk4"),
        "TIME_SYSTEM = UTC",
        f"PARTICIPANT_1 = {station}",
        f"PARTICIPANT_2 = {satellite}",
        "MODE = SEQUENTIAL",
        "PATH = 2,1",
        "RANGE_UNITS = km",
        "ANGLE_TYPE = RADEC",
        f"REFERENCE_FRAME = {'TOD_EARTH' if segment['frame'] == 'date' else 'ICRF'}",
        "META_STOP",
        "DATA_START",
    ]
    return "\n".join([*lines, ""])


def _records() -> pl.Expr:
    ra, dec = (pl.col(f"{axis}_corrected_deg").cast(pl.Decimal(18, DECIMALS)) for axis in ("ra", "dec"))
    # Only a range of the file's own is a measurement.
    measured = pl.when(pl.col("range_source") == "file").then(pl.format("RANGE = {} {}\n", _TIME, "range_km"))
    return pl.format("ANGLE_1 = {} {}\nANGLE_2 = {} {}\n{}", _TIME, ra, _TIME, dec, measured.fill_null(""))


def write(output: Output, file: IO[bytes]) -> None:
    ours = {column.name for column in output.columns if column.ours}
    if "ra_corrected_deg" not in ours:
        raise InputError("A TDM holds corrected directions, and this table has none. Save it as CSV, FITS or xlsx.")
    rows = pl.concat(output.chunks).with_columns(
        pl.lit(None, pl.String).alias(name) for name in {"station", "satellite"} - ours
    )
    usable = (pl.col("status") != "error") & _TIME.is_not_null()
    untimed = pl.format("a row with no time, at RA {} and Dec {}", "ra_corrected_deg", "dec_corrected_deg")
    left_out = (
        rows.filter(~usable).select(pl.when(pl.col("status") == "error").then("note").otherwise(untimed)).to_series()
    )
    rows = _without_fk4(rows.filter(usable))
    if rows.is_empty():
        raise InputError(
            "No row has both a time and a correction, so there is nothing for a TDM. Save as CSV to see why."
        )
    comments = [f"{MARK}: the angles point at the centre of the sphere. Do not correct them again."]
    comments += [f"{name}: {value}" for name, value in output.provenance.items()]
    comments += [f"left out, {text}" for text in left_out]
    created = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%S")
    header = [
        "CCSDS_TDM_VERS = 2.0",
        *(_ascii(f"COMMENT {text}", _LINE) for text in comments),
        f"CREATION_DATE = {created}",
    ]
    file.write("\n".join([*header, "ORIGINATOR = phasegui\n"]).encode())
    # No time may repeat in a segment, so a second row at one time goes into a second segment.
    alike = ["station", "satellite", "frame", "model", "radius_m"]
    rows = rows.sort(_TIME, maintain_order=True).with_columns(
        repeat=pl.int_range(pl.len()).over(*alike, _TIME), records=_records()
    )
    for segment in (
        rows.group_by(*alike, "repeat", maintain_order=True).agg(pl.col("records").str.join()).iter_rows(named=True)
    ):
        output.pulse(1)
        file.write(f"{_segment_head(segment)}{segment['records']}DATA_STOP\n".encode())
