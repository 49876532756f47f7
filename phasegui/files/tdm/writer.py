"""Writing the corrected directions as a CCSDS TDM in KVN."""

from datetime import UTC, datetime
from typing import IO

import numpy as np
import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.frames import equinox_to_icrs
from phasegui.files.output import DECIMALS, Output
from phasegui.files.tdm.reader import MARK
from phasegui.text.times import TimeStyle, parse_times

_TIME = pl.col("time_utc")


def _one_line(text: pl.Expr) -> pl.Expr:
    return text.str.replace_all(r"[\s\p{Cc}]+", " ")


def _without_fk4(rows: pl.DataFrame) -> pl.DataFrame:
    """TDM has no name for FK4, so those rows go out in ICRS."""
    old = np.flatnonzero(rows["frame"].eq_missing("fk4").to_numpy())
    if not old.size:
        return rows
    ra, dec = rows["ra_corrected_deg"].clone(), rows["dec_corrected_deg"].clone()
    utc = parse_times(rows["time_utc"].gather(old), TimeStyle())
    new_ra, new_dec = equinox_to_icrs(ra.gather(old).to_numpy(), dec.gather(old).to_numpy(), "B1950", utc)
    return rows.with_columns(ra.scatter(old, new_ra), dec.scatter(old, new_dec))


def _segment_head(rows: pl.DataFrame) -> pl.Expr:
    def party(name: str) -> pl.Expr:
        return _one_line(pl.col(name) if name in rows.columns else pl.lit(None, pl.String)).fill_null("UNKNOWN")

    frame = pl.col("frame")
    return pl.concat_str(
        pl.lit(f"META_START\nCOMMENT {MARK}: model "),
        pl.col("model"),
        pl.format(", radius {} m", "radius_m").fill_null(""),
        pl.when(frame == "fk4").then(pl.lit("\nCOMMENT converted from FK4 B1950")).otherwise(pl.lit("")),
        pl.format(
            "\nTIME_SYSTEM = UTC\nPARTICIPANT_1 = {}\nPARTICIPANT_2 = {}\n", party("station"), party("satellite")
        ),
        pl.lit("MODE = SEQUENTIAL\nPATH = 2,1\nRANGE_UNITS = km\nANGLE_TYPE = RADEC\nREFERENCE_FRAME = "),
        pl.when(frame == "date").then(pl.lit("TOD")).otherwise(pl.lit("ICRF")),
        pl.lit("\nMETA_STOP\nDATA_START\n"),
    )


def _records() -> pl.Expr:
    ra, dec = (pl.col(f"{axis}_corrected_deg").cast(pl.Decimal(18, DECIMALS)) for axis in ("ra", "dec"))
    # Only a range of the file's own is a measurement.
    measured = pl.when(pl.col("range_source") == "file").then(pl.format("RANGE = {} {}\n", _TIME, "range_km"))
    return pl.format("ANGLE_1 = {} {}\nANGLE_2 = {} {}\n{}", _TIME, ra, _TIME, dec, measured.fill_null(""))


def write(output: Output, file: IO[bytes]) -> None:
    # Comments may stand only at the start of a block, so the rows that are left out must be known first.
    chunks = list(output.chunks)
    usable = (pl.col("status") != "error") & _TIME.is_not_null()
    why = _one_line(pl.when(pl.col("status") == "error").then("note").otherwise(pl.lit("a row with no time")))
    comments = [f"{MARK}: the angles point at the centre of the sphere. Do not correct them again."]
    comments += [" ".join(f"{name}: {value}".split()) for name, value in output.provenance.items()]
    comments += [f"left out, {text[:230]}" for rows in chunks for text in rows.filter(~usable).select(why).to_series()]
    created = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%S")
    header = ["CCSDS_TDM_VERS = 2.0", *(f"COMMENT {text}" for text in comments), f"CREATION_DATE = {created}"]
    file.write("\n".join([*header, "ORIGINATOR = phasegui\n"]).encode())

    previous = ""
    for rows in filter(len, (_without_fk4(rows.filter(usable)) for rows in chunks)):
        head, before = pl.col("head"), pl.col("head").shift(fill_value=previous)
        parts = rows.select(head=_segment_head(rows), records=_records())
        closing = pl.when(before != "").then(pl.lit("DATA_STOP\n")).otherwise(pl.lit(""))
        opening = pl.when(head != before).then(closing + head).otherwise(pl.lit(""))
        file.write(parts.select((opening + pl.col("records")).str.join()).item().encode())
        previous = parts["head"][-1]
    if not previous:
        raise InputError(
            "No row has both a time and a correction, so there is nothing for a TDM. Save as CSV to see why."
        )
    file.write(b"DATA_STOP\n")
