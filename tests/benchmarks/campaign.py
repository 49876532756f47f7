"""Simulated campaigns: passes of 250 images, spread over five years."""

import numpy as np
import polars as pl

TLE = """1 16908U 86061A   21182.50000000  .00000000  00000-0  00000-0 0  999
2 16908  50.0100 120.0000 0011000  90.0000 270.0000 12.44490000    1
"""
IMAGES = 250


def campaign(count):
    rng, passes = np.random.default_rng(43), count // IMAGES
    step = np.tile(np.arange(IMAGES), passes)

    def each_pass(low, high):
        return np.repeat(rng.uniform(low, high, passes), IMAGES)

    milliseconds = np.sort(each_pass(0, 5 * 365 * 86_400_000)).astype(np.int64) + 1000 * step
    return pl.DataFrame(
        {
            "time_utc": np.datetime64("2019-01-01", "ms") + milliseconds,
            "ra_deg": ((each_pass(0, 360) + 0.1 * step) % 360).round(7),
            "dec_deg": (each_pass(-60, 60) + 0.05 * step).round(7),
            "range_km": (each_pass(1500, 3000) + step).round(3),
        }
    )


def _digits(value, width):
    return value.cast(pl.Int64).cast(pl.String).str.zfill(width)


def _sexagesimal(value, signed=False):
    ticks = (value.abs() * 3_600_000).floor()
    sign = pl.when(value < 0).then(pl.lit("-")).otherwise(pl.lit("+")) if signed else pl.lit("")
    fields = (ticks // 3_600_000, ticks // 60_000 % 60, ticks // 1000 % 60)
    return pl.format("{}{}:{}:{}.{}", sign, *(_digits(each, 2) for each in fields), _digits(ticks % 1000, 3))


def sexagesimal(rows):
    return rows.select(
        "time_utc", "range_km", ra=_sexagesimal(pl.col("ra_deg") / 15), dec=_sexagesimal(pl.col("dec_deg"), True)
    )


def write_iod(rows, path):
    ra, dec = (pl.col(name).str.replace_all("[:.]", "").str.head(7) for name in ("ra", "dec"))
    time = pl.col("time_utc").dt.to_string("%Y%m%d%H%M%S%3f")
    lines = sexagesimal(rows).select(pl.format("16908 86 061A   4171 G {} 17 15 {}{} 37 S", time, ra, dec))
    lines.write_csv(path, include_header=False)


def write_tdm(rows, path):
    """Two records for each row, and a segment for each pass."""
    head = "META_START\nTIME_SYSTEM = UTC\nPARTICIPANT_1 = HOME\nPARTICIPANT_2 = AJISAI\nPATH = 2,1\n"
    head += "ANGLE_TYPE = RADEC\nREFERENCE_FRAME = ICRF\nMETA_STOP\nDATA_START\n"
    time, image = pl.col("time_utc").dt.to_string("%Y-%m-%dT%H:%M:%S%.3f"), pl.int_range(pl.len()) % IMAGES
    before = pl.when(image == 0).then(pl.lit(head)).otherwise(pl.lit(""))
    after = pl.when(image == IMAGES - 1).then(pl.lit("DATA_STOP\n")).otherwise(pl.lit(""))
    text = pl.format("{}ANGLE_1 = {} {}\nANGLE_2 = {} {}\n{}", before, time, "ra_deg", time, "dec_deg", after)
    path.write_text("CCSDS_TDM_VERS = 2.0\n" + rows.select(text.str.join()).item())


def write_ades(rows, path):
    """With a header block before every ten rows."""
    head = "# observatory\n! mpcCode 026\nartSat|stn|obsTime|ra|dec\n"
    before = pl.when(pl.int_range(pl.len()) % 10 == 0).then(pl.lit(head)).otherwise(pl.lit(""))
    time = pl.col("time_utc").dt.to_string("%Y-%m-%dT%H:%M:%S%.3fZ")
    text = pl.format("{}1986-061A|026|{}|{}|{}\n", before, time, "ra_deg", "dec_deg")
    path.write_text("# version=2022\n" + rows.select(text.str.join()).item())
