"""The lists of stations that need no header: the satellite observers' sites.txt, and the MPC's observatories."""

import re

import polars as pl

from phasegui.core.observatories import observatory_at
from phasegui.files.source import Source
from phasegui.files.table import Table, fixed_table, skipped_lines
from phasegui.files.text_table.heading import ALIGNED, COMMENT, find_heading
from phasegui.files.text_table.titles import stated_in
from phasegui.text.column_names import counts_backwards, meanings

_NUMBER = r"([-+−]?\d+(?:\.\d*)?)"
_SITE = re.compile(
    rf"\s*(\S+)\s+(?:\S*[^\W\d_]\S*\s+|\?\?\s+)?{_NUMBER}\s+{_NUMBER}\s+{_NUMBER}(?:\s+(?![-+\d\s.]+(?:\s|$)\d)|$)"
)
_OBSERVATORY = re.compile(r"(\w{3}) +(\d{1,3}(?:\.\d*?)?) *([01]\.\d{2,}) *([-+ ][01]\.\d{2,})")
_IN_SPACE = re.compile(r"[0-9A-Z]\d\d {20,}\S|(?:24[4-8]|500) +0\.0+ ?0\.0+ ?[-+ ]0\.0+")
_ORDER = ("latitude", "longitude", "height")
_MISFIT = "it needs a number, initials, latitude, east longitude and height"


def _says_otherwise(source: Source) -> bool:
    """It has a header whose order, units or signs are not those of sites.txt."""
    head = source.head[:100]
    heading = find_heading(pl.DataFrame({"line": range(1, len(head) + 1), "text": head}))
    names = [f"{name} {unit}" for name, unit in zip(heading.names, heading.units, strict=True)] if heading else []
    stated = [
        (each.role, each.unit in ("", "degrees", "m") and not counts_backwards(name))
        for name in names
        for each in meanings(name)
        if each.role in _ORDER
    ]
    is_usual = heading and heading.separator == ALIGNED and stated == [(role, True) for role in _ORDER]
    return len(stated) > 1 and not is_usual


def fits(source: Source) -> bool:
    if source.start.startswith((b"PK\x03\x04", b"SIMPLE  =", b"# %ECSV", b"<?xml", b"\\", b"|")):
        return False
    lines = [line for line in source.head[:200] if not re.match(COMMENT, line)]
    return any(map(_observatory, lines)) or (any(map(_SITE.match, lines)) and not _says_otherwise(source))


def _observatory(line: str) -> tuple[str, ...] | None:
    match = _OBSERVATORY.match(line)
    station = match and observatory_at(match[1], *map(float, match.groups()[1:]))
    return (station.name, *station.coordinates.split(",")) if station else None


def read(source: Source) -> list[Table]:
    lines, text = source.all_lines(), pl.col("text")
    is_row = text.str.contains("[0-9]") & ~text.str.contains(COMMENT) & ~text.str.contains(f"^(?:{_IN_SPACE.pattern})")
    rows = lines.filter(is_row)
    found = [
        _observatory(line) or (match.groups() if (match := _SITE.match(line)) else (None,) * 4) for line in rows["text"]
    ]
    names = ("station", "latitude_deg", "longitude_deg", "height_m")
    rows = rows.hstack(pl.DataFrame(found, dict.fromkeys(names, pl.String), orient="row"))
    rows = rows.with_columns(problem=pl.when(pl.col("station").is_null()).then(pl.lit(_MISFIT)))
    skipped = skipped_lines(lines.filter(~is_row), "no place")
    cells, is_west = {name: pl.col(name) for name in names}, stated_in(skipped["text"].to_list()).west_longitude
    return [fixed_table(source.name, "list of stations", rows, cells, skipped, west_longitude=is_west)]
