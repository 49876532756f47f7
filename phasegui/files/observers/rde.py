"""Reading Russell Eberst's RDE format (https://www.satobs.org/position/RDEformat.html).

9001 6605 0.211 1204                           header: station, year and month, accuracies and codes
05                                             the day of the month
6000901 205744.76 185544+324606 1.0 1.5 0 S    designator, time, RA and Dec, brightness
999                                            the end of the report
"""

import polars as pl

from phasegui.core.findings.files import (
    DAY_GOES_BACK,
    MIDNIGHT_WITHOUT_DAY,
    MISFIT_LINE,
    RDE_POSITION_CODE,
    RDE_WITHOUT_DATE,
)
from phasegui.files.observers.fixed_width import (
    PADDED,
    UK_EPOCHS,
    designator,
    field,
    frame_of,
    full_year,
    has_line,
    looks_like_observation,
    punctuated,
    reason_for_skipping,
    run_together,
    with_padded_text,
)
from phasegui.files.row_findings import first_of
from phasegui.files.source import Source
from phasegui.files.table import Table, fixed_table, skipped_lines

# The magnitude has four columns, so that one such as -1.0 or 10.5 touches the declination.
_LINE = r"^[0-9]{7} [0-9]{6}\.[0-9 ]{2} [0-9]{6}[+-][0-9]{6}(?:[ +-]|[0-9]{2}\.[0-9]|$)"
_BRIGHTNESS_COLUMN = 32
_MISFIT = MISFIT_LINE(format="RDE", layout="designator, HHMMSS.ss, then HHMMSS±DDMMSS")

_IS_HEADER = PADDED.str.contains(r"^[0-9A-Z]{4} [0-9]{4} [0-9. ]{3}.. [0-9 ]{3}[0-9]")
_IS_DAY = PADDED.str.contains("^ ?[0-9]{1,2} *$")
_IS_END = PADDED.str.contains("^999 *$")
_FITS = PADDED.str.contains(_LINE)
_IS_ROW = _FITS | (looks_like_observation() & ~_IS_HEADER)
_HEADER = pl.col("header")


def recognises(source: Source) -> bool:
    return has_line(source.head, _LINE)


def _with_header_and_day(lines: pl.DataFrame) -> pl.DataFrame:
    """Adds the header and the day that hold for each line, or null, and numbers the reports and the nights."""
    # Any other line that starts with a digit, such as a header or a damaged day, ends the day above it.
    ends_day = PADDED.str.contains("^ *[0-9]") & ~_IS_ROW
    header = pl.when(_IS_HEADER).then(PADDED).when(_IS_END).then(pl.lit(""))
    day = pl.when(_IS_DAY).then(PADDED.str.strip_chars().str.zfill(2)).when(ends_day).then(pl.lit(""))
    return lines.with_columns(
        header=header.forward_fill().replace("", None),
        day=day.forward_fill().replace("", None),
        report=_IS_HEADER.cum_sum(),
        night=(_IS_HEADER | _IS_DAY).cum_sum(),
    )


def _with_findings(rows: pl.DataFrame) -> pl.DataFrame:
    day = pl.col("day").cast(pl.Int32, strict=False)
    hour = field(9, 10).cast(pl.Int32, strict=False)
    return rows.with_columns(
        problem=first_of(
            run_together(field(_BRIGHTNESS_COLUMN, None)),
            (~_FITS, _MISFIT),
            (_HEADER.is_null() | day.is_null(), RDE_WITHOUT_DATE()),
            (field(15, 15, _HEADER) != "1", RDE_POSITION_CODE()),
        ),
        remark=first_of(
            (day < day.cum_max().over("report"), DAY_GOES_BACK()),
            (hour + 12 < hour.cum_max().over("night"), MIDNIGHT_WITHOUT_DAY()),
        ),
    )


def read(source: Source) -> list[Table]:
    lines = _with_header_and_day(with_padded_text(source.all_lines(), _BRIGHTNESS_COLUMN))
    date = pl.format("{}-{}-{}", full_year(field(6, 7, _HEADER)), field(8, 9, _HEADER), "day")
    cells = {
        "time_utc": date + punctuated(field(9, 14) + field(16, 17), "T##:##:##.##"),
        "ra_hours": punctuated(field(19, 24), "##:##:##"),
        "dec_deg": field(25, 25) + punctuated(field(26, 31), "##:##:##"),
        "frame": frame_of(field(20, 20, _HEADER), UK_EPOCHS),
        "satellite": designator(),
        "station": field(1, 4, _HEADER),
        "precision_arcsec": field(17, 19, _HEADER),
        "brightness": field(_BRIGHTNESS_COLUMN, None),
    }
    reason = pl.when(_IS_HEADER | _IS_DAY).then(pl.lit("header or day")).otherwise(reason_for_skipping())
    skipped = skipped_lines(lines.filter(~_IS_ROW), reason)
    return [fixed_table(source.name, "RDE", _with_findings(lines.filter(_IS_ROW)), cells, skipped)]
