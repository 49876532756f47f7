"""The UK (RGO) format for satellite observations."""

import polars as pl

from phasegui.core.station import without_refraction_deg
from phasegui.files.observers.fixed_width import (
    UK_EPOCHS,
    by_code,
    designator,
    field,
    first_of,
    frame_of,
    full_year,
    has_line,
    looks_like_data,
    other_line_reason,
    spelled,
    straightened,
    unless_run_together,
)
from phasegui.files.source import Source
from phasegui.files.table import Table, fixed_table, skipped_lines
from phasegui.text.angles import parse_angles

_LINE = r"^[0-9]{5}[0-9A-Z ]{2}[0-9A-Za-z]{4}[0-9]{10}[0-9 ]{12}[1-9][0-9]{2}[0-9 ]{6}[-+ ][0-9]{2}[0-9 ]{5}"
_REFRACTED = list("789")


def fits(source: Source) -> bool:
    return has_line(source.head, _LINE.replace("[-+ ]", "[-+− ]"))


def _metres(digits: pl.Expr) -> pl.Expr:
    """In km. Blanks are zeros, and nothing but zeros is no value. Other text stays, to be refused."""
    km = digits.str.replace_all(" ", "0").cast(pl.UInt32, strict=False) / 1000
    return pl.when(km > 0).then(km.cast(pl.String)).when(km.is_null()).then(digits + "?")


def read(source: Source) -> list[Table]:
    lines = straightened(source.all_lines(), 80)
    fitting = pl.col("fixed").str.contains(_LINE)
    code, first, second = field(34, 34), field(35, 42), field(44, 50)
    sign = field(43, 43).str.replace(" ", "+")
    rows = lines.filter(fitting | looks_like_data()).with_columns(
        problem=unless_run_together(
            field(55, 999),
            pl.when(~fitting).then(pl.lit("it does not fit the UK columns: the angles belong in 35 to 50")),
        ),
        remark=first_of(
            (code.is_in(_REFRACTED), "standard refraction was removed from the elevation"),
            (
                code.is_in(list("123")) & (field(55, 55) == " "),
                "column 55 gives no epoch, and that of the date is taken",
            ),
        ),
        elevation=sign + by_code(code, second, {"47": "##:##:##.#", "58": "##:##.###", "69": "##.#####"}),
    )
    geometric = pl.Series(without_refraction_deg(parse_angles(rows["elevation"]).degrees())).fill_nan(None)
    accuracy = field(51, 54).str.replace_all(" ", "0").cast(pl.Float64, strict=False)
    arcsec_per_count = dict(zip("123456789", (0.1, 0.6, 3.6) * 3, strict=True))
    cells = {
        "time_utc": full_year(field(12, 13)) + spelled(field(14, 27), "-##-##T##:##:##.####"),
        "ra_hours": by_code(code, first, {"1": "##:##:##.##", "23": "##:##.####"}),
        "dec_deg": sign + by_code(code, second, {"1": "##:##:##.#", "2": "##:##.###", "3": "##.#####"}),
        "frame": pl.when(code.is_in(list("123"))).then(frame_of(field(55, 55), UK_EPOCHS)),
        "satellite": designator(),
        "station": field(8, 11),
        "azimuth_deg": by_code(code, first, {"47": "###:##:##.#", "58": "###:##.###", "69": "###.#####"}),
        "elevation_deg": pl.coalesce(pl.when(code.is_in(_REFRACTED)).then(geometric.cast(pl.String)), "elevation"),
        "precision_arcsec": (accuracy * code.replace_strict(arcsec_per_count, default=None)).round(3),
        "range_km": _metres(field(56, 63)),
        "range_sigma_km": _metres(field(64, 68)),
        "brightness": field(69, 80),
    }
    skipped = skipped_lines(lines.filter(~fitting & ~looks_like_data()), other_line_reason())
    return [fixed_table(source.name, "UK", rows, cells, skipped)]
