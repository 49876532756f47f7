"""Reading IOD, the satellite observers' Interactive Orbit Determination format (G. Lewis, 1998).

    23794 96 010A   2701 G 20040506012614270 17 25 1100114-184298 38 I+020 10
    norad cospar    site | date and time     |  |  RA and Dec     |  |magnitude
                         sky      its accuracy  format and epoch  accuracy

The columns are defined at https://www.satobs.org/position/IODformat.html. The file is read a block at a time.
"""

import re
from collections.abc import Iterator

import polars as pl

from phasegui.core.findings.files import MAIL_CODES, MISFIT_LINE, POSITION_NOT_OBSERVED, TIME_WITHOUT_MINUTES
from phasegui.core.findings.finding import Finding
from phasegui.core.orbits import ElementSet
from phasegui.files.element_sets.tle import TLE_LINE, tle_orbits
from phasegui.files.observers.fixed_width import (
    EPOCHS,
    PADDED,
    TEXT,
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
from phasegui.files.table import Chunk, Header, Table, cells_frame, skipped_lines

# The start of a line is matched by its words, as mail and web pages often change its spaces.
_BEFORE_DATE = (
    r"^[> ]*(?:(?P<norad>[0-9A-Z]?[0-9]{1,8}) +)?(?:(?P<year>[0-9]{2})[ -]?(?P<launch>[0-9]{3} ?[A-Z]{0,3}) +)?"
    r"(?P<station>[0-9A-Za-z]{4}) +(?:(?P<sky>[A-Za-z]) +)?"
)
_DATE = r"(?:19|20)[0-9]{6}"
_LINE = rf"{_BEFORE_DATE}(?P<from_date>{_DATE}(?:[0-9 ].*)?)$"
_LINE_WITH_POSITION = _BEFORE_DATE + _DATE + r"[0-9 ]{9} .. [0-9 ]{2} [0-9 ]{7}[-+ ]"
_COLUMNS_41_TO_62 = r"^ [0-9 ]{2} [1-7]. [0-9]{2}[0-9 ]{5}[+-][0-9]{2}[0-9 ]{4} $"
_HAS_AZIMUTH = r"[0-9]{8}[0-9 ]{9}.{4}[4-6]. [0-9]"
_CLOUDY_OR_UNMANNED = r"^[ 0-9A-Z]{16}[0-9A-Za-z]{4} [CO] "
_MAIL_SPACE = "=C2=A0|=A0|=20|&nbsp;"

_DATE_COLUMN = 24
_LAST_COLUMN = 80
_ARCSEC_PER_ACCURACY_UNIT = {"1": 1, "2": 60, "3": 3600, "4": 1, "5": 60, "6": 3600, "7": 3600}  # by angle format
_ORBIT_FAULTS_SHOWN = 10
_MISFIT = MISFIT_LINE(format="IOD", layout="angle format 1 to 7 belongs in column 45, the angles in 48 to 61")


def recognises(source: Source) -> bool:
    return has_line([re.sub(_MAIL_SPACE, " ", line) for line in source.head], _LINE_WITH_POSITION)


def _field(first: int, last: int | None) -> pl.Expr:
    """Columns as the specification counts them, but found from the date, wherever that stands."""
    shift = _DATE_COLUMN - 1
    return field(first - shift, last and last - shift, of=pl.col("from_date"))


def _precision_arcsec(angle_format: pl.Expr) -> pl.Expr:
    """The two digits MX stand for M × 10^(X − 8) of the angle format's own unit."""
    mantissa = _field(63, 63).cast(pl.Float64, strict=False)
    exponent = _field(64, 64).cast(pl.Float64, strict=False)
    unit_arcsec = angle_format.replace_strict(_ARCSEC_PER_ACCURACY_UNIT, default=None)
    return (mantissa * 10.0 ** (exponent - 8) * unit_arcsec).round_sig_figs(6)


def _cells(has_azimuths: bool) -> dict[str, pl.Expr]:
    angle_format = _field(45, 45)
    sign = _field(55, 55)

    def first_angle(pictures: dict[str, str]) -> pl.Expr:
        return punctuated_by_code(angle_format, _field(48, 54), pictures)

    def second_angle(pictures: dict[str, str]) -> pl.Expr:
        return sign + punctuated_by_code(angle_format, _field(56, 61), pictures)

    horizontal = {
        "azimuth_deg": first_angle({"4": "###:##:##", "5": "###:##.##", "6": "###.####"}),
        "elevation_deg": second_angle({"4": "##:##:##", "5": "##:##.##", "6": "##.####"}),
    }
    has_magnitude = _field(67, 70).str.contains(r"^[+-][0-9]")
    return {
        "time_utc": punctuated(_field(24, 40), "####-##-##T##:##:##.###"),
        "ra_hours": first_angle({"17": "##:##:##.#", "23": "##:##.###"}),
        "dec_deg": second_angle({"1": "##:##:##", "2": "##:##.##", "37": "##.####"}),
        "frame": pl.when(angle_format.is_in(list("1237"))).then(frame_of(_field(46, 46), EPOCHS)),
        "satellite": pl.col("norad"),
        "station": pl.col("station"),
        "cospar": full_year(pl.col("year")) + "-" + pl.col("launch").str.replace(" ", ""),
        **(horizontal if has_azimuths else {}),
        "precision_arcsec": _precision_arcsec(angle_format),
        "sky": pl.col("sky"),
        "behaviour": _field(66, 66),
        "magnitude": pl.when(has_magnitude).then(_field(67, 67) + punctuated(_field(68, 70), "##.#")),
    }


def _reason_for_skipping() -> pl.Expr:
    """Null for a line that is a row."""
    is_iod = pl.col("from_date").is_not_null()
    has_angles = _field(48, 61).str.contains("[0-9]").fill_null(False)
    ends_after_time = _field(24, 43).str.contains("^[0-9]+ *[0-9]{2}$") & _field(44, 64).str.contains("^ *$")
    starts_like_iod = TEXT.str.contains("^[0-9]{5} [0-9]{2} ")
    return (
        pl.when(PADDED.str.contains(TLE_LINE))
        .then(pl.lit("element set"))
        .when(PADDED.str.contains(_CLOUDY_OR_UNMANNED) & ~has_angles)
        .then(pl.lit("station status"))
        .when(is_iod & ends_after_time)
        .then(pl.lit("no position"))
        .when(~is_iod & ~looks_like_observation() & ~starts_like_iod)
        .then(reason_for_skipping())
    )


def _chunk(lines: pl.DataFrame, cells: list[pl.Expr]) -> Chunk:
    parts = PADDED.str.replace_all(_MAIL_SPACE, " ").str.extract_groups(_LINE)
    lines = with_padded_text(lines, 0).with_columns(parts=parts).unnest("parts")
    lines = lines.with_columns(pl.col("from_date").str.pad_end(_LAST_COLUMN - _DATE_COLUMN + 1))
    lines = lines.with_columns(reason=_reason_for_skipping())
    is_in_columns = _field(41, 62).str.contains(_COLUMNS_41_TO_62).fill_null(False)
    rows = lines.filter(pl.col("reason").is_null()).with_columns(
        problem=first_of(run_together(_field(62, None)), (~is_in_columns, _MISFIT)),
        remark=first_of(
            (TEXT.str.contains(_MAIL_SPACE), MAIL_CODES()),
            (_field(34, 35) == "  ", TIME_WITHOUT_MINUTES()),
            (pl.col("sky").is_in(["C", "O"]), POSITION_NOT_OBSERVED()),
        ),
    )
    return Chunk(cells_frame(rows, cells), skipped_lines(lines.drop_nulls("reason"), pl.col("reason")))


def read(source: Source) -> list[Table]:
    """A first pass finds which columns are needed, and the element sets that observers put above their lines."""
    has_azimuths = False
    orbits: list[ElementSet] = []
    orbit_faults: list[Finding] = []
    for block in source.blocks():
        has_azimuths |= block["text"].str.contains(_HAS_AZIMUTH).any()
        is_element_line = block["text"].str.contains(TLE_LINE)
        if is_element_line.any():
            with_names = block.filter(is_element_line | is_element_line.shift(-1, fill_value=False))
            found, faults = tle_orbits(with_names["text"].to_list(), with_names["line"].to_list())
            orbits += found
            orbit_faults += faults
    cells = _cells(has_azimuths)

    def chunks() -> Iterator[Chunk]:
        return (_chunk(lines, list(cells.values())) for lines in source.blocks())

    header = Header.of("IOD", list(cells), fixed=True)
    return [Table(source.name, header, chunks, orbit_faults[:_ORBIT_FAULTS_SHOWN], tuple(orbits))]
