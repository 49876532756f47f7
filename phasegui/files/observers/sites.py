"""The lists of stations that need no header: the satellite observers' sites.txt, and the MPC's observatories.

A line of sites.txt has a number, initials, latitude, east longitude, height in metres, and a name. People also put
the name first, in place of the number. A line of the MPC's list has a code, east longitude, ρ cos φ′, ρ sin φ′ and a
name, in columns that touch.
"""

import html
import re
from typing import NamedTuple

import polars as pl

from phasegui.core.findings.lists import NOT_A_STATION_LINE
from phasegui.core.observatories import observatory_at
from phasegui.files.row_findings import first_of
from phasegui.files.source import Source
from phasegui.files.table import Table, fixed_table, skipped_lines
from phasegui.files.text_table.heading import find_heading
from phasegui.files.text_table.lines import ALIGNED, COMMENT, is_comment
from phasegui.files.text_table.titles import stated_in
from phasegui.text.column_names import counts_backwards, meanings

_NUMBER = r"[-+−]?\d+(?:\.\d*)?"
_WORD = r"(?=\S*[^\W\d_])\S+"
_SITE = re.compile(
    rf"\s*(?P<first>\S+)(?P<words>(?:\s+{_WORD}){{0,6}}|\s+\?\?)"
    rf"\s+(?P<latitude>{_NUMBER})\s+(?P<longitude>{_NUMBER})\s+(?P<height>{_NUMBER})"
    r"(?:\s+(?![-+\d\s.]+(?:\s|$)\d)(?P<name>.*)|$)"  # more numbers would make it a row of some other table
)
_OBSERVATORY = re.compile(
    r"(?P<code>\w{3}) +(?P<longitude>\d{1,3}(?:\.\d*?)?) *(?P<cos>[01]\.\d{2,}) *(?P<sin>[-+ ][01]\.\d{2,})(?P<name>.*)"
)
_IN_SPACE = r"^(?:[0-9A-Z]\d\d {20,}\S|(?:24[4-8]|500) +0\.0+ ?0\.0+ ?[-+ ]0\.0+)"
"""The MPC's codes for spacecraft, roving observers and the Earth's centre."""
_OTHER_FORMATS = (b"PK\x03\x04", b"SIMPLE  =", b"# %ECSV", b"<?xml", b"\\", b"|")
_ORDER = ("latitude", "longitude", "height")
_LINES_CONSULTED = 200
_TEXT = pl.col("text")


class _Entry(NamedTuple):
    """The cells of one line. Its fields are the table's columns."""

    station: str | None = None
    latitude_deg: str | None = None
    longitude_deg: str | None = None
    height_m: str | None = None
    name: str | None = None


def _has_header_of_its_own(source: Source) -> bool:
    """Whether it has a header whose order, units or signs are not those of sites.txt."""
    head = source.head[:_LINES_CONSULTED]
    if not (heading := find_heading(pl.DataFrame({"line": range(1, len(head) + 1), "text": head}))):
        return False
    roles = []
    is_usual = heading.separator == ALIGNED
    for name, unit in zip(heading.names, heading.units, strict=True):
        for meaning in meanings(f"{name} {unit}"):
            if meaning.role in _ORDER:
                roles.append(meaning.role)
                is_usual &= meaning.unit in ("", "degrees", "m") and not counts_backwards(f"{name} {unit}")
    return len(roles) > 1 and not (is_usual and tuple(roles) == _ORDER)


def recognises(source: Source) -> bool:
    if source.start.startswith(_OTHER_FORMATS):
        return False
    lines = [line for line in source.head[:_LINES_CONSULTED] if not is_comment(line)]
    return any(map(_observatory, lines)) or (any(map(_site, lines)) and not _has_header_of_its_own(source))


def _observatory(line: str) -> _Entry | None:
    if not (match := _OBSERVATORY.match(line)):
        return None
    station = observatory_at(match["code"], float(match["longitude"]), float(match["cos"]), float(match["sin"]))
    if station is None:
        return None
    latitude, longitude, height = station.coordinates.split(",")
    return _Entry(station.name, latitude, longitude, height, html.unescape(match["name"]))


def _site(line: str) -> _Entry | None:
    if not (match := _SITE.match(line)):
        return None
    words = match["words"].split()
    place = (match["latitude"], match["longitude"], match["height"])
    if not words or (len(words) == 1 and re.fullmatch(r"[A-Z?]{1,3}", words[0])):  # those are initials
        return _Entry(match["first"], *place, name=match["name"])
    first_is_code = re.search(r"\d", match["first"]) or (match["first"].isupper() and not match["words"].isupper())
    if first_is_code:
        return _Entry(match["first"], *place, name=" ".join(words))
    return _Entry(" ".join([match["first"], *words]), *place)


def _without_html(lines: pl.DataFrame) -> pl.DataFrame:
    """Of a saved web page, only what is preformatted can be a list."""
    is_opened = _TEXT.str.contains("(?i)<pre[ >]").cum_sum()
    is_closed = _TEXT.str.contains("(?i)</pre>").cum_sum().shift(1, fill_value=0)
    preformatted = lines.filter(is_opened > is_closed)
    return preformatted.with_columns(_TEXT.str.replace_all("<[^<>]*>", "")) if preformatted.height else lines


def read(source: Source) -> list[Table]:
    """A line with digits that is neither kind of station stays in the table, as a row with a problem."""
    lines = _without_html(source.all_lines())
    is_row = _TEXT.str.contains("[0-9]") & ~_TEXT.str.contains(COMMENT) & ~_TEXT.str.contains(_IN_SPACE)
    rows = lines.filter(is_row)
    entries = [_observatory(line) or _site(line) or _Entry() for line in rows["text"]]
    rows = rows.hstack(pl.DataFrame(entries, dict.fromkeys(_Entry._fields, pl.String), orient="row"))
    rows = rows.with_columns(problem=first_of((pl.col("station").is_null(), NOT_A_STATION_LINE())))
    skipped = skipped_lines(lines.filter(~is_row), "no place")
    is_west = stated_in(skipped["text"].to_list()).west_longitude
    cells = {name: pl.col(name) for name in _Entry._fields}
    return [fixed_table(source.name, "list of stations", rows, cells, skipped, west_longitude=is_west)]
