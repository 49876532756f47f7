"""IOD, the satellite observers' Interactive Orbit Determination format."""

import re

import polars as pl

from phasegui.core.orbits import Orbit
from phasegui.files.observers.fixed_width import (
    EPOCHS,
    TEXT,
    by_code,
    field,
    frame_of,
    full_year,
    has_line,
    looks_like_data,
    other_line_reason,
    spelled,
    straightened,
    unless_run_together,
)
from phasegui.files.orbit_files import TLE_LINE, tle_orbits
from phasegui.files.source import Source
from phasegui.files.table import Chunk, Header, Table, cells_frame, skipped_lines

# The start of a line is matched by its words, as mail and web pages often change its spaces.
_LINE = (
    r"^[> ]*(?:(?P<norad>[0-9A-Z]?[0-9]{1,8}) +)?(?:(?P<year>[0-9]{2})[ -]?(?P<launch>[0-9]{3} ?[A-Z]{0,3}) +)?"
    r"(?P<station>[0-9A-Za-z]{4}) +(?:(?P<sky>[A-Za-z]) +)?(?P<rest>(?:19|20)[0-9]{6}(?:[0-9 ].*)?)$"
)
_WITH_POSITION = _LINE.replace("(?:[0-9 ].*)?", r"[0-9 ]{9} .. [0-9 ]{2} [0-9 ]{7}[-+ ].*")
_MAIL_SPACE = "=C2=A0|=A0|=20|&nbsp;"
_NO_SKY = r"^[ 0-9A-Z]{16}[0-9A-Za-z]{4} [CO] "


def _at(first: int, last: int) -> pl.Expr:
    """Columns from the date on, which is column 24 of an undamaged line."""
    return field(first - 23, last - 23, of="rest")


def _cells() -> dict[str, pl.Expr]:
    code, first, sign, second = _at(45, 45), _at(48, 54), _at(55, 55), _at(56, 61)
    mantissa, exponent = (_at(column, column).cast(pl.Float64, strict=False) for column in (63, 64))
    arcsec = code.replace_strict(dict(zip("1234567", (1, 60, 3600, 1, 60, 3600, 3600), strict=True)), default=None)
    return {
        "time_utc": spelled(_at(24, 40), "####-##-##T##:##:##.###"),
        "ra_hours": by_code(code, first, {"17": "##:##:##.#", "23": "##:##.###"}),
        "dec_deg": sign + by_code(code, second, {"1": "##:##:##", "2": "##:##.##", "37": "##.####"}),
        "frame": pl.when(code.is_in(list("1237"))).then(frame_of(_at(46, 46), EPOCHS)),
        "satellite": pl.col("norad"),
        "station": pl.col("station"),
        "cospar": full_year(pl.col("year")) + "-" + pl.col("launch").str.replace(" ", ""),
        "azimuth_deg": by_code(code, first, {"4": "###:##:##", "5": "###:##.##", "6": "###.####"}),
        "elevation_deg": sign + by_code(code, second, {"4": "##:##:##", "5": "##:##.##", "6": "##.####"}),
        "precision_arcsec": (mantissa * 10.0 ** (exponent - 8) * arcsec).round_sig_figs(6),
        "sky": pl.col("sky"),
        "behaviour": _at(66, 66),
        "magnitude": pl.when(_at(67, 70).str.contains(r"^[+-][0-9]")).then(_at(67, 67) + spelled(_at(68, 70), "##.#")),
    }


def fits(source: Source) -> bool:
    return has_line([re.sub(_MAIL_SPACE, " ", line) for line in source.head], _WITH_POSITION)


def _chunk(lines: pl.DataFrame, names: list[str]) -> Chunk:
    lines = straightened(lines, 0)
    parts = pl.col("fixed").str.replace_all(_MAIL_SPACE, " ").str.extract_groups(_LINE)
    lines = lines.with_columns(parts=parts).unnest("parts").with_columns(pl.col("rest").str.pad_end(57))
    matched = pl.col("rest").is_not_null()
    no_position = _at(44, 64).str.contains("^ *$") & _at(24, 43).str.contains("^[0-9]+ *(?:[0-9]{2})?$")
    reason = (
        pl.when(pl.col("fixed").str.contains(TLE_LINE))
        .then(pl.lit("element set"))
        .when(pl.col("fixed").str.contains(_NO_SKY) & ~_at(48, 61).str.contains("[0-9]").fill_null(False))
        .then(pl.lit("station status"))
        .when(matched & no_position & (_at(42, 43) != "  "))
        .then(pl.lit("no position"))
        .when(matched)
        .then(None)
        .when(~looks_like_data() & ~TEXT.str.contains("^[0-9]{5} [0-9]{2} "))
        .then(other_line_reason())
    )
    lines = lines.with_columns(reason=reason)
    in_place = _at(41, 61).str.contains(r"^ [0-9 ]{2} [1-7]. [0-9]{2}[0-9 ]{5}[+-][0-9]{2}[0-9 ]{4}$") & _at(62, 62).eq(
        " "
    )
    misfit = "it does not fit the IOD columns: angle format 1 to 7 belongs in column 45, the angles in 48 to 61"
    rows = lines.filter(pl.col("reason").is_null()).with_columns(
        problem=unless_run_together(_at(62, 999), pl.when(~in_place.fill_null(False)).then(pl.lit(misfit))),
        remark=pl.when(TEXT.str.contains(_MAIL_SPACE))
        .then(pl.lit("the line was repaired: mail codes such as =A0 were read as spaces"))
        .when(_at(34, 35) == "  ")
        .then(pl.lit("the time stops before its minutes, and the missing digits are taken as 0"))
        .when(pl.col("sky").is_in(["C", "O"]))
        .then(pl.lit("the line has a position, though its status says that nothing was observed")),
    )
    cells = _cells()
    return Chunk(
        cells_frame(rows, [cells[name] for name in names]), skipped_lines(lines.drop_nulls("reason"), pl.col("reason"))
    )


def read(source: Source) -> list[Table]:
    names = list(_cells())
    azimuths = False
    orbits: list[Orbit] = []
    faults: list[str] = []
    for block in source.blocks():
        text = block["text"]
        azimuths |= text.str.contains(r"[0-9]{8}[0-9 ]{9}.{4}[4-6]. [0-9]").any()
        if (is_set := text.str.contains(TLE_LINE)).any():
            lines = block.filter(is_set | is_set.shift(-1, fill_value=False))  # with the names above them
            found, wrong = tle_orbits(lines["text"].to_list(), lines["line"].to_list())
            orbits, faults = orbits + found, faults + wrong
    if not azimuths:
        names = [name for name in names if name not in ("azimuth_deg", "elevation_deg")]
    header = Header.of("IOD", names, fixed=True)
    return [
        Table(
            source.name, header, lambda: (_chunk(lines, names) for lines in source.blocks()), faults[:10], tuple(orbits)
        )
    ]
