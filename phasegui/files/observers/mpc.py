"""The Minor Planet Center's 80-column format, with the finer times and angles that Find_Orb allows in it."""

import polars as pl

from phasegui.core.observatories import observatory
from phasegui.core.satellites import catalogue
from phasegui.files.observers.fixed_width import (
    TEXT,
    all_of,
    field,
    first_of,
    has_line,
    looks_like_data,
    other_line_reason,
    spelled,
    straightened,
    unless_run_together,
)  # fmt: skip
from phasegui.files.source import Source
from phasegui.files.table import Table, fixed_table, skipped_lines

REPLACED = "the file marks this observation as replaced by a later one"
IN_SPACE = "the observer is not on the Earth"
_DATED = r"^.{15}(?:[0-9]{4} [0-9 ][0-9] [0-9 ][0-9]\.[0-9][0-9 ]{5}|[JKM2][0-9]{6}[.:][0-9][0-9 ]{8})"
_LINE = _DATED + r"[0-9 ][0-9][0-9. ]{10}[+-][0-9 ][0-9][0-9. ]{9}"
_HEADER = r"^(?:COD|CON|OBS|MEA|TEL|NET|BND|COM|NUM|ACK|AC2)(?: |$)|^\s*#|^(?:123456789.)+\s*$"
_PLACE = r"(?i)^COM +Long\.? *(?<longitude>[^,]+), *Lat\.? *(?<latitude>[^,]+)(?:, *Alt\.? *(?<height>[^,]+))?"
_CHANGES_VALUES = r"(?i)^(?:#|COM )\s*(?:t(?:ime)?[ _]?offset|coord[ _]epoch|(?:ra|dec)[ _]bias)"


def fits(source: Source) -> bool:
    return has_line(source.head, _LINE)


def _time() -> pl.Expr:
    century = field(16, 16).replace_strict({"J": "19", "K": "20"}, default=None)
    date = century + spelled(field(17, 22), "##-##-##")
    return pl.coalesce(
        pl.when(field(23, 23) == ":").then(date + spelled(field(24, 32), "T##:##:##.###")),
        date + field(23, 32),
        field(16, 32).str.replace("^M0", ""),
    )


def _angle(text: pl.Expr) -> pl.Expr:
    """An RA with three digits before its first mark is in degrees. Seven digits or more are packed."""
    text = text.str.strip_chars().str.replace(r"^([+-]?[0-9]{2})([0-9]{2})([0-9]{2})([0-9]+)$", "$1:$2:$3.$4")
    return text.str.replace(r"^([0-9]{3}\.[0-9]*)$", "${1}d").str.replace("^([0-9]{3}) ", "${1}d")


def read(source: Source) -> list[Table]:
    fixed, kind, code = pl.col("fixed"), field(15, 15), field(78, 80)
    is_dated, is_roving = fixed.str.contains(_DATED), kind.is_in(["V", "W"])
    is_second = is_dated & (kind.is_in(list("vwsrRqQ")) | ((kind == "t") & (kind.shift() == "T")))
    is_row = ~TEXT.str.contains(_HEADER) & ~is_second & (is_dated | looks_like_data())
    paired = is_roving & (kind.shift(-1) == kind.str.to_lowercase()) & (field(16, 32) == field(16, 32).shift(-1))
    lines = straightened(source.all_lines(), 80).with_columns(report=TEXT.str.starts_with("COD ").cum_sum())
    unlisted = [each for each in lines.select(code.unique()).to_series() if not observatory(each)]
    # A site that has no code yet gives its place in a comment, anywhere in the header of its report.
    site = pl.when(fixed.str.contains(_PLACE)).then(fixed).forward_fill().backward_fill().over("report")
    rows = (
        lines.with_columns(
            place=pl.when(paired).then(fixed.shift(-1)),
            site=pl.when(code.is_in(unlisted) & ~kind.is_in(["S", "V", "W"])).then(site).str.extract_groups(_PLACE),
            changed=TEXT.str.contains(_CHANGES_VALUES).cum_sum() > 0,
        )
        .filter(is_row)
        .unnest("site")
    )
    numbers = [each.norad.zfill(5).ljust(12) for each in catalogue()]
    rows = rows.with_columns(
        problem=unless_run_together(
            field(57, 999),
            first_of(
                (kind == "O", "it gives an offset from a planet, not a direction"),
                (
                    ~fixed.str.contains(_LINE),
                    "it does not fit the MPC columns: the date belongs in 16 to 32, RA and Dec in 33 to 56",
                ),
            ),
        ),
        remark=all_of(
            (kind.is_in(["X", "x"]), REPLACED),
            (kind == "S", IN_SPACE),
            (is_roving & pl.col("place").is_null(), "the roving observer's second line, with the station, is missing"),
            (code == "   ", "the line ends before its observatory code, and may be cut short"),
            (pl.col("changed"), "a Find_Orb comment above shifts times or directions, and is not applied"),
            (
                field(1, 12).is_in(numbers),
                "columns 1 to 5 are for a minor planet's number, and are read as a satellite's",
            ),
        ),
    )
    cells = {
        "time_utc": _time(),
        "ra_hours": _angle(field(33, 44)),
        "dec_deg": _angle(field(45, 56)),
        "frame": pl.lit("icrs"),
        "satellite": field(1, 12),
        "station": code,
        "longitude_deg": pl.coalesce(field(35, 44, "place"), "longitude"),
        "latitude_deg": pl.coalesce(field(46, 55, "place"), "latitude"),
        "height_m": pl.coalesce(field(57, 61, "place"), "height"),
        "magnitude": field(66, 70),
        "band": field(71, 71),
    }
    reason = pl.when(is_second).then(pl.lit("second line or radar")).otherwise(other_line_reason("header or comment"))
    others = lines.with_columns(reason=reason).filter(~is_row)
    return [fixed_table(source.name, "MPC 80-column", rows, cells, skipped_lines(others, pl.col("reason")))]
