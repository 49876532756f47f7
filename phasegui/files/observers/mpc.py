"""Reading the Minor Planet Center's 80-column format, with the finer times and angles that Find_Orb allows in it.

The columns are defined at https://minorplanetcenter.net/iau/info/OpticalObs.html. Column 15 holds the type of the
observation. Some types take two lines, and the second has the same letter in lower case.
"""

import polars as pl

from phasegui.core.findings import files as findings
from phasegui.core.observatories import observatory
from phasegui.core.satellites import catalogue
from phasegui.files.observers.fixed_width import (
    PADDED,
    TEXT,
    field,
    has_line,
    looks_like_observation,
    punctuated,
    reason_for_skipping,
    run_together,
    with_padded_text,
)
from phasegui.files.row_findings import all_of, first_of
from phasegui.files.source import Source
from phasegui.files.table import Table, fixed_table, skipped_lines

_DATED = r"^.{15}(?:[0-9]{4} [0-9 ][0-9] [0-9 ][0-9]\.[0-9][0-9 ]{5}|[JKM2][0-9]{6}[.:][0-9][0-9 ]{8})"
_LINE = _DATED + r"[0-9 ][0-9][0-9. ]{10}[+-][0-9 ][0-9][0-9. ]{9}"
_HEADER = r"^(?:COD|CON|OBS|MEA|TEL|NET|BND|COM|NUM|ACK|AC2)(?: |$)|^\s*#|^(?:123456789.)+\s*$"
_PLACE_COMMENT = r"(?i)^COM +Long\.? *(?<longitude>[^,]+), *Lat\.? *(?<latitude>[^,]+)(?:, *Alt\.? *(?<height>[^,]+))?"
_FIND_ORB_SHIFT = r"(?i)^(?:#|COM )\s*(?:t(?:ime)?[ _]?offset|coord[ _]epoch|(?:ra|dec)[ _]bias)"
_MISFIT = findings.MISFIT_LINE(format="MPC", layout="the date belongs in 16 to 32, RA and Dec in 33 to 56")

_DESIGNATION = field(1, 12)
_TYPE = field(15, 15)
_DATE = field(16, 32)
_OBSERVATORY = field(78, 80)
_ROVER_LINE = pl.col("rover_line")

_IS_DATED = PADDED.str.contains(_DATED)
_IS_ROVING = _TYPE.is_in(["V", "W"])
_IS_IN_SPACE = _TYPE == "S"
_IS_SECOND_LINE_OR_RADAR = _IS_DATED & (_TYPE.is_in(list("vwsrRqQ")) | ((_TYPE == "t") & (_TYPE.shift() == "T")))
_IS_ROW = ~TEXT.str.contains(_HEADER) & ~_IS_SECOND_LINE_OR_RADAR & (_IS_DATED | looks_like_observation())


def recognises(source: Source) -> bool:
    return has_line(source.head, _LINE)


def _time() -> pl.Expr:
    """Find_Orb also writes K240305:211500123 and K240305.885417, where K is the century, and M0 before an MJD."""
    century = field(16, 16).replace_strict({"J": "19", "K": "20"}, default=None)
    date = century + punctuated(field(17, 22), "##-##-##")
    with_time_of_day = pl.when(field(23, 23) == ":").then(date + punctuated(field(24, 32), "T##:##:##.###"))
    with_fraction_of_day = date + field(23, 32)
    return pl.coalesce(with_time_of_day, with_fraction_of_day, _DATE.str.replace("^M0", ""))


def _angle(text: pl.Expr) -> pl.Expr:
    """Seven digits or more are sexagesimal, without marks. An RA that starts with three digits is in degrees."""
    text = text.str.strip_chars().str.replace(r"^([+-]?[0-9]{2})([0-9]{2})([0-9]{2})([0-9]+)$", "$1:$2:$3.$4")
    return text.str.replace(r"^([0-9]{3}\.[0-9]*)$", "${1}d").str.replace("^([0-9]{3}) ", "${1}d")


def _with_places(lines: pl.DataFrame) -> pl.DataFrame:
    """Adds a roving observer's second line, and the longitude, latitude and height of a site that has no code yet.

    Such a site gives its place in a comment, anywhere in the header of its report.
    """
    next_is_second_line = (_TYPE.shift(-1) == _TYPE.str.to_lowercase()) & (_DATE.shift(-1) == _DATE)
    unlisted = [code for code in lines.select(_OBSERVATORY.unique()).to_series() if not observatory(code)]
    needs_comment = _OBSERVATORY.is_in(unlisted) & ~_IS_ROVING & ~_IS_IN_SPACE
    comment = pl.when(PADDED.str.contains(_PLACE_COMMENT)).then(PADDED).forward_fill().backward_fill().over("report")
    lines = lines.with_columns(report=TEXT.str.starts_with("COD ").cum_sum())
    return lines.with_columns(
        rover_line=pl.when(_IS_ROVING & next_is_second_line).then(PADDED.shift(-1)),
        site=pl.when(needs_comment).then(comment).str.extract_groups(_PLACE_COMMENT),
    ).unnest("site")


def _with_findings(rows: pl.DataFrame) -> pl.DataFrame:
    numbers_of_spheres = [sphere.norad.zfill(5).ljust(12) for sphere in catalogue()]
    return rows.with_columns(
        problem=first_of(
            run_together(field(57, None)),
            (_TYPE == "O", findings.OFFSET_FROM_PLANET()),
            (~PADDED.str.contains(_LINE), _MISFIT),
        ),
        remark=all_of(
            (_TYPE.is_in(["X", "x"]), findings.REPLACED_OBSERVATION()),
            (_IS_IN_SPACE, findings.OBSERVER_IN_SPACE()),
            (_IS_ROVING & _ROVER_LINE.is_null(), findings.ROVER_WITHOUT_PLACE()),
            (_OBSERVATORY == "   ", findings.NO_OBSERVATORY_CODE()),
            (pl.col("is_shifted"), findings.FIND_ORB_SHIFT()),
            (_DESIGNATION.is_in(numbers_of_spheres), findings.MINOR_PLANET_NUMBER()),
        ),
    )


def read(source: Source) -> list[Table]:
    lines = _with_places(with_padded_text(source.all_lines(), 80)).with_columns(
        is_shifted=TEXT.str.contains(_FIND_ORB_SHIFT).cum_sum() > 0,
        reason=pl.when(_IS_SECOND_LINE_OR_RADAR)
        .then(pl.lit("second line or radar"))
        .otherwise(reason_for_skipping("header or comment")),
    )
    cells = {
        "time_utc": _time(),
        "ra_hours": _angle(field(33, 44)),
        "dec_deg": _angle(field(45, 56)),
        "frame": pl.lit("icrs"),
        "satellite": _DESIGNATION,
        "station": _OBSERVATORY,
        "longitude_deg": pl.coalesce(field(35, 44, _ROVER_LINE), "longitude"),
        "latitude_deg": pl.coalesce(field(46, 55, _ROVER_LINE), "latitude"),
        "height_m": pl.coalesce(field(57, 61, _ROVER_LINE), "height"),
        "magnitude": field(66, 70),
        "band": field(71, 71),
    }
    skipped = skipped_lines(lines.filter(~_IS_ROW), pl.col("reason"))
    return [fixed_table(source.name, "MPC 80-column", _with_findings(lines.filter(_IS_ROW)), cells, skipped)]
