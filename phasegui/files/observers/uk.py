"""Reading the UK format for satellite observations (https://www.satobs.org/position/UKformat.html).

A line has 80 columns and no separators. The position code in column 34 says how the angles are written: 1 to 3 are RA
and Dec, 4 to 6 are azimuth and elevation, and 7 to 9 are the same with refraction still in the elevation.
"""

import polars as pl

from phasegui.core.findings.files import MISFIT_LINE, REFRACTION_REMOVED, UK_WITHOUT_EPOCH
from phasegui.core.station import without_refraction_deg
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
    punctuated_by_code,
    reason_for_skipping,
    run_together,
    with_padded_text,
)
from phasegui.files.row_findings import first_of
from phasegui.files.source import Source
from phasegui.files.table import Table, fixed_table, skipped_lines
from phasegui.text.angles import parse_angles

_LINE = r"^[0-9]{5}[0-9A-Z ]{2}[0-9A-Za-z]{4}[0-9]{10}[0-9 ]{12}[1-9][0-9]{2}[0-9 ]{6}[-+− ][0-9]{2}[0-9 ]{5}"
_MISFIT = MISFIT_LINE(format="UK", layout="the angles belong in 35 to 50")
_POSITION_CODE = field(34, 34)
_IS_EQUATORIAL = _POSITION_CODE.is_in(list("123"))
_IS_REFRACTED = _POSITION_CODE.is_in(list("789"))
_EPOCH_CODE = field(55, 55)
_ARCSEC_PER_ACCURACY_UNIT = dict(zip("123456789", (0.1, 0.6, 3.6) * 3, strict=True))  # 0.1″, 0.01′ and 0.001°


def recognises(source: Source) -> bool:
    return has_line(source.head, _LINE)


def _first_angle(pictures: dict[str, str]) -> pl.Expr:
    return punctuated_by_code(_POSITION_CODE, field(35, 42), pictures)


def _second_angle(pictures: dict[str, str]) -> pl.Expr:
    sign = field(43, 43).str.replace(" ", "+")
    return sign + punctuated_by_code(_POSITION_CODE, field(44, 50), pictures)


def _elevation(rows: pl.DataFrame) -> pl.Expr:
    """Without refraction. One that cannot be read stays as it is written, to be refused."""
    written = _second_angle({"47": "##:##:##.#", "58": "##:##.###", "69": "##.#####"})
    written_deg = parse_angles(rows.select(written).to_series()).degrees()
    geometric = pl.Series(without_refraction_deg(written_deg)).fill_nan(None).cast(pl.String)
    return pl.coalesce(pl.when(_IS_REFRACTED).then(geometric), written)


def _precision_arcsec() -> pl.Expr:
    count = field(51, 54).str.replace_all(" ", "0").cast(pl.Float64, strict=False)
    return (count * _POSITION_CODE.replace_strict(_ARCSEC_PER_ACCURACY_UNIT, default=None)).round(3)


def _km(metres: pl.Expr) -> pl.Expr:
    """Blanks are zeros, and nothing but zeros is no value. Other text stays, to be refused."""
    km = metres.str.replace_all(" ", "0").cast(pl.UInt32, strict=False) / 1000
    return pl.when(km > 0).then(km.cast(pl.String)).when(km.is_null()).then(metres + "?")


def read(source: Source) -> list[Table]:
    lines = with_padded_text(source.all_lines(), 80)
    is_in_columns = PADDED.str.contains(_LINE)
    is_row = is_in_columns | looks_like_observation()
    rows = lines.filter(is_row).with_columns(
        problem=first_of(run_together(field(55, None)), (~is_in_columns, _MISFIT)),
        remark=first_of(
            (_IS_REFRACTED, REFRACTION_REMOVED()),
            (_IS_EQUATORIAL & (_EPOCH_CODE == " "), UK_WITHOUT_EPOCH()),
        ),
    )
    cells = {
        "time_utc": full_year(field(12, 13)) + punctuated(field(14, 27), "-##-##T##:##:##.####"),
        "ra_hours": _first_angle({"1": "##:##:##.##", "23": "##:##.####"}),
        "dec_deg": _second_angle({"1": "##:##:##.#", "2": "##:##.###", "3": "##.#####"}),
        "frame": pl.when(_IS_EQUATORIAL).then(frame_of(_EPOCH_CODE, UK_EPOCHS)),
        "satellite": designator(),
        "station": field(8, 11),
        "azimuth_deg": _first_angle({"47": "###:##:##.#", "58": "###:##.###", "69": "###.#####"}),
        "elevation_deg": _elevation(rows),
        "precision_arcsec": _precision_arcsec(),
        "range_km": _km(field(56, 63)),
        "range_sigma_km": _km(field(64, 68)),
        "brightness": field(69, 80),
    }
    skipped = skipped_lines(lines.filter(~is_row), reason_for_skipping())
    return [fixed_table(source.name, "UK", rows, cells, skipped)]
