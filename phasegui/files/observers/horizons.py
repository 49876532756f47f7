"""Reading the observer tables of JPL Horizons: aligned text or CSV, bare or inside the JSON of its web interface.

A table's rows stand between the lines $$SOE and $$EOE. Its titles are just above, and further up are the target and
the station. See https://ssd.jpl.nasa.gov/horizons/manual.html.
"""

import json
import re
from itertools import pairwise
from typing import NamedTuple

import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.findings.files import DAMAGED_FILE, HORIZONS_REFRACTED, HORIZONS_WITHOUT_DIRECTION
from phasegui.files.observers.fixed_width import TEXT, TYPOGRAPHIC_SPACE
from phasegui.files.row_findings import first_of
from phasegui.files.source import Source
from phasegui.files.table import NO_ROLE, Facts, Statements, Table, fixed_table, skipped_lines, unique_names
from phasegui.text.angles import split_pairs
from phasegui.text.column_names import zone_minutes
from phasegui.text.words import frame_named, scale_named

_PLACE = r"Center geodetic *: *([-\d.]+), *([-\d.]+), *([-\d.Ee]+) *\{E-lon"
_PLACE_COLUMNS = ("station_longitude_deg", "station_latitude_deg", "station_height_km")
# Horizons gives an Earth satellite the number −(100000 + its NORAD number).
_TARGET = (
    r"Target body name: *(?P<name>.*?) *(?:\(spacecraft\) *)?(?:\((?:-1(?P<norad>\d{5})|[^()]*)\))?"
    r"(?: {2,}.*| *\{.*)?$"
)
_MOST_AU = 150  # The unit of `delta` is au or km. No satellite is nearer than this in km, and few bodies further in au.
_START_IN_TEXT = rb"(?m)^[ \t]*\$\$SOE[ \t]*$"
_START_IN_JSON = rb"\\n\$\$SOE *\\[rn]"
_JSON_STRING = r'"(?:[^"\\]|\\.)*+"?'  # one that is cut short is matched too, to be refused
_STARTS_TABLE = TEXT.str.strip_chars() == "$$SOE"
_ENDS_TABLE = TEXT.str.strip_chars() == "$$EOE"


class _Direction(NamedTuple):
    """Two columns of angles."""

    kind: str
    """What stands in brackets in their title, such as ICRF, a-app (airless apparent) or r-app (refracted)."""
    first: pl.Expr
    second: pl.Expr


def recognises(source: Source) -> bool:
    return any(re.search(start, source.first_block) for start in (_START_IN_TEXT, _START_IN_JSON))


def _columns(titles_line: str) -> dict[str, pl.Expr]:
    """By title. In aligned text a value ends where its title does, and a title such as Azi_(a-app)_Elev covers two."""
    if "," in titles_line:
        titles = [title.strip() for title in titles_line.split(",")]
        cells = [TEXT.str.split(",").list.get(index, null_on_oob=True) for index in range(len(titles))]
    else:
        words = list(re.finditer(r"\S+", titles_line))
        titles = [word[0] for word in words]
        # Marks for daylight and the Moon stand, under no title, between the dates and the rest.
        starts = [word.start() if before[0].startswith("Date") else before.end() for before, word in pairwise(words)]
        cells = [TEXT.str.slice(start, word.end() - start) for start, word in zip([0, *starts], words, strict=True)]
    return {
        name: cell.str.strip_chars().replace("n.a.", None)
        for name, title, cell in zip(unique_names(titles), titles, cells, strict=True)
        if title
    }


def _take_direction(rows: pl.DataFrame, columns: dict[str, pl.Expr], first: str, second: str) -> _Direction | None:
    """Removes from `columns` the best pair whose titles start so: astrometric, else apparent, else refracted."""
    next_title = dict(pairwise(columns))
    titles = [title for title in columns if title.startswith(first) and "(" in title]
    for title in sorted(titles, key=lambda title: ("(r" in title, "app" in title)):
        kind = title.partition("(")[2].partition(")")[0]
        if second.lower() in title.lower():
            firsts, seconds = split_pairs(rows.select(columns.pop(title)).to_series())
            return _Direction(kind, pl.lit(firsts), pl.lit(seconds))
        if next_title.get(title, "").lower().startswith(second.lower()):
            return _Direction(kind, columns.pop(title), columns.pop(next_title[title]))
    return None


def _target_and_station(preamble: str) -> dict[str, str]:
    cells = {}
    if target := re.search(_TARGET, preamble, re.MULTILINE):
        cells = {"satellite": target["name"], "norad": target["norad"] or ""}
    place = re.search(_PLACE, preamble)
    is_earth = re.search(r"Center body name: *Earth \(399\)", preamble)
    if place and is_earth and not re.search("GEOCENTRIC|BODYCENTRIC", preamble):
        cells |= zip(_PLACE_COLUMNS, place.groups(), strict=True)
    return cells


def _time_system(date_title: str, preamble: str) -> Statements:
    """From a title such as Date__(UT)__HR:MN or Date_________JDTT."""
    scale = re.sub(r".*(?:\((\w+)\).*|JD(\w+))", r"\1\2", date_title)
    zone = re.search(r"Time zone *: *UT([+-][\d:]+)", preamble)
    if scale == "ZONE" and zone:
        return {"time_scale": "utc", "zone_minutes": zone_minutes("UTC" + zone[1])}
    return {"time_scale": scale_named(scale) or scale}


def _table(name: str, lines: pl.DataFrame) -> Table:
    """`lines` run from the end of one table to the end of the next."""
    has_started = _STARTS_TABLE.cum_sum() > 0
    has_ended = _ENDS_TABLE.cum_sum() > 0
    is_row = has_started & ~has_ended & TEXT.str.contains("[0-9]")
    rows = lines.filter(is_row)
    above = lines.filter(~has_started)["text"].to_list()
    preamble = "\n".join(above)
    titles_line = next((line for line in reversed(above) if re.search(r"\w", line)), "")
    columns = _columns(titles_line) if titles_line else {}

    date_title = next((title for title in columns if title.startswith("Date")), None)
    equatorial = _take_direction(rows, columns, "R.A.", "DEC")
    direction = equatorial or _take_direction(rows, columns, "Azi", "Elev")
    if not date_title or not direction:
        raise InputError(HORIZONS_WITHOUT_DIRECTION().at(name))

    cells = {"time": columns.pop(date_title)}
    if equatorial:
        cells["ra"] = direction.first.str.replace(r"^([0-9.]+)$", "${1}d")  # only sexagesimal RA is in hours
        cells["dec"] = direction.second
        cells["frame"] = pl.lit("date" if "app" in direction.kind else frame_named(direction.kind) or direction.kind)
    else:
        cells["azimuth_deg"] = direction.first
        cells["elevation_deg"] = direction.second
    if (delta := columns.pop("delta", None)) is not None:
        is_in_au = delta.cast(pl.Float64, strict=False) < _MOST_AU
        cells["range_km"] = pl.when(is_in_au).then(delta + " au").otherwise(delta)
    cells |= {title: pl.lit(text) for title, text in _target_and_station(preamble).items()}

    passed_on = {title: cell for title, cell in columns.items() if title not in cells}
    statements = _time_system(date_title, preamble)
    statements["facts"] = dict.fromkeys(passed_on, Facts(NO_ROLE))
    rows = rows.with_columns(remark=first_of((pl.lit(direction.kind.startswith("r")), HORIZONS_REFRACTED())))
    skipped = skipped_lines(lines.filter(~is_row), "header or notes")
    return fixed_table(name, "JPL Horizons", rows, cells | passed_on, skipped, **statements)


def _inside_json(source: Source) -> Source:
    """The strings that hold a table, whatever surrounds them. Lines are then counted within those."""
    try:
        texts = [json.loads(quoted) for quoted in re.findall(_JSON_STRING, source.text()) if "$$SOE" in quoted]
    except ValueError as error:
        raise InputError(DAMAGED_FILE(format="JSON", cause=str(error)).at(source.name)) from None
    return Source("\n".join(texts).encode(errors="replace"), source.name, progress=source.progress)


def read(source: Source) -> list[Table]:
    is_text = re.search(_START_IN_TEXT, source.first_block)
    lines = (source if is_text else _inside_json(source)).all_lines()
    lines = lines.with_columns(TEXT.str.replace_all(TYPOGRAPHIC_SPACE, " ").str.strip_chars_end())
    # A table ends at its $$EOE, or else where the next begins. What follows the last one goes with it.
    started = _STARTS_TABLE.cum_sum()
    is_between_tables = _ENDS_TABLE.cum_sum().shift(fill_value=0) >= started
    table_number = pl.min_horizontal(started + is_between_tables, started.max())
    parts = lines.with_columns(number=table_number).partition_by("number", include_key=False)
    if len(parts) == 1:
        return [_table(source.name, parts[0])]
    return [_table(f"{source.name} [{number}]", part) for number, part in enumerate(parts, 1)]
