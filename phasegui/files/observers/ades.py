"""ADES, the Minor Planet Center's exchange format, as a table with | between the columns (PSV)."""

import re

import polars as pl

from phasegui.core.satellites import catalogue
from phasegui.core.station import from_cylinder
from phasegui.files import bounds
from phasegui.files.observers.fixed_width import TEXT, all_of, first_of
from phasegui.files.observers.mpc import IN_SPACE, REPLACED
from phasegui.files.source import Source
from phasegui.files.table import COMMENTED_OUT, NO_ROLE, Facts, Table, fixed_table, skipped_lines
from phasegui.files.text_table.heading import COMMENT, split_line
from phasegui.text.numbers import as_floats

FIELD = "ades "
"""In front of the file's names, so that none can mean anything to polars."""
_OURS = {"obsTime": "time_utc", "ra": "ra_deg", "dec": "dec_deg", "stn": "station", "rmsRA": "precision_arcsec"}
_HEADER = r"(?:^|\|)\s*obsTime\s*(?:\||$)"
_NOTHING = pl.lit(None, pl.String)


def fits(source: Source) -> bool:
    return any("|" in line and re.search(_HEADER, line) and not re.match(COMMENT, line) for line in source.head[:500])


def _under_header(rows: pl.DataFrame) -> pl.DataFrame:
    """The rows of all the blocks that have one header line."""
    names = split_line(rows["header"][0], "|")
    cells = rows["text"].str.splitn("|", len(names) + 1).struct.unnest()
    misfit = cells[:, len(names)].str.contains(r"[^\s|]") | cells[:, len(names) - 1].is_null()
    named = {
        FIELD + name: cell.str.strip_chars().replace("", None) for name, cell in zip(names, cells, strict=False) if name
    }
    return rows.with_columns(
        **named, problem=first_of((pl.lit(misfit), f"the row does not have the header's {len(names)} columns"))
    )


def read(source: Source) -> list[Table]:
    is_comment = TEXT.str.contains(COMMENT)
    is_header = TEXT.str.contains(_HEADER) & ~is_comment
    is_dated = TEXT.str.contains(r"\|\s*[0-9]{4}-[0-9]{2}-[0-9]{2}T|^\W*[0-9]{4}-[0-9]{2}-[0-9]{2}T.*\|")
    is_other = is_comment | is_header | TEXT.str.contains(r"^\s*$") | ((is_header.cum_sum() == 0) & ~is_dated)
    header = pl.when(is_header).then(TEXT.str.replace_all(r"\s", "")).forward_fill().backward_fill()
    lines = source.all_lines().with_columns(header=header, other=is_other)
    blocks = lines.filter(~pl.col("other")).partition_by("header")
    bounds.check(len(blocks), bounds.COLUMNS, f"{source.name} has {{}} different header lines")
    rows = pl.concat(map(_under_header, blocks), how="diagonal").sort("line") if blocks else lines.clear()
    reason = pl.when(is_comment & is_dated).then(pl.lit(COMMENTED_OUT)).otherwise(pl.lit("header"))
    return [table_of(source.name, "ADES PSV", rows, skipped_lines(lines.filter("other"), reason))]


def _roving_place(rows: pl.DataFrame, found: dict[str, pl.Expr]) -> dict[str, pl.Expr]:
    """WGS84 gives longitude, latitude and height. ITRF gives longitude, km from the axis and km north."""
    given = [found.get(name, _NOTHING) for name in ("pos1", "pos2", "pos3")]
    numbers = rows.with_columns(**{f"pos{i}": each for i, each in enumerate(given)}).select("pos0", "pos1", "pos2")
    latitude, _, height = (
        pl.Series(each).fill_nan(None).round(8).cast(pl.String) for each in from_cylinder(*map(as_floats, numbers))
    )
    system = pl.when(found.get("ctr", _NOTHING).fill_null("399") == "399").then(found["sys"].str.to_uppercase())
    converted = (given[0], pl.lit(latitude), pl.lit(height))
    return {
        name: pl.when(system == "WGS84").then(plain).when(system == "ITRF").then(from_itrf)
        for name, plain, from_itrf in zip(("longitude_deg", "latitude_deg", "height_m"), given, converted, strict=True)
    }


def table_of(name: str, kind: str, rows: pl.DataFrame, skipped: pl.DataFrame) -> Table:
    """`rows` has `line`, and each of the file's fields with FIELD in front."""
    found = {column.removeprefix(FIELD): pl.nth(i) for i, column in enumerate(rows.columns) if column.startswith(FIELD)}
    bounds.check(len(found), bounds.COLUMNS, f"{name} has {{}} columns", "Remove those that you do not need.")
    cells = {ours: found.pop(theirs, _NOTHING) for theirs, ours in _OURS.items()}
    planet = found.get("permID", _NOTHING)  # the minor planet 49 is not the satellite 49
    planet = (
        pl.when(planet.is_in([each.norad for each in catalogue()])).then("minor planet " + planet).otherwise(planet)
    )
    cells["satellite"] = pl.coalesce(
        found.get("artSat", _NOTHING), planet, *(found.get(each, _NOTHING) for each in ("provID", "trkSub"))
    )
    remarks = [(found.get("deprecated", _NOTHING).is_not_null(), REPLACED)]
    if "sys" in found:
        cells |= _roving_place(rows, found)
        remarks.append(
            (
                found["sys"].is_not_null() & cells["longitude_deg"].is_null(),
                f"{IN_SPACE}, or its place is not understood",
            )
        )
    others = {title: cell for title, cell in found.items() if title not in cells}
    facts = dict.fromkeys(others, Facts(holds=NO_ROLE))
    rows = rows.with_columns(remark=all_of(*remarks))
    return fixed_table(name, kind, rows, cells | others, skipped, frame="icrs", time_scale="utc", facts=facts)
