"""The observer tables of JPL Horizons, as aligned text or as CSV."""

import re
from collections.abc import Iterator
from itertools import pairwise

import polars as pl

from phasegui.core.errors import InputError
from phasegui.files.observers.fixed_width import TEXT, first_of
from phasegui.files.source import Source
from phasegui.files.table import NO_ROLE, Facts, Table, fixed_table, skipped_lines, unique_names
from phasegui.text.angles import split_pairs
from phasegui.text.column_names import zone_minutes
from phasegui.text.words import frame_named, scale_named

_PLACE = r"Center geodetic *: *([-\d.]+), *([-\d.]+), *([-\d.Ee]+) *\{E-lon"
_REFRACTED = "Horizons has added refraction to this direction: ask it for an airless table"
# Horizons gives an Earth satellite the number −(100000 + its NORAD number).
_TARGET = r"Target body name: *(.*?) *(?:\(spacecraft\) *)?(?:\((?:-1(\d{5})|[^()]*)\))?(?: {2,}.*| *\{.*)?$"


def fits(source: Source) -> bool:
    return any(line.strip() == "$$SOE" for line in source.head)


def _columns(header: str) -> dict[str, pl.Expr]:
    """In aligned text, a value ends where its title does. A title such as Azi_(a-app)_Elev covers two."""
    if "," in header:
        names = [name.strip() for name in header.split(",")]
        cells = [TEXT.str.split(",").list.get(index, null_on_oob=True) for index in range(len(names))]
    else:
        words = list(re.finditer(r"\S+", header))
        names = [word[0] for word in words]
        # Marks for daylight and the Moon stand, under no title, between the dates and the rest.
        starts = [word.start() if before[0].startswith("Date") else before.end() for before, word in pairwise(words)]
        cells = [TEXT.str.slice(start, word.end() - start) for start, word in zip([0, *starts], words, strict=True)]
    titled = zip(unique_names(names), names, cells, strict=True)
    return {unique: cell.str.strip_chars().replace("n.a.", None) for unique, name, cell in titled if name}


def _pair(
    rows: pl.DataFrame, found: dict[str, pl.Expr], first: str, second: str
) -> tuple[str, pl.Expr, pl.Expr] | None:
    """Takes the best such pair out of `found`, and gives the words in its title's brackets with it."""
    titles = [name for name in found if name.startswith(first) and "(" in name]
    for title in sorted(titles, key=lambda name: ("(r" in name, "app" in name)):
        kind, names = title.partition("(")[2].partition(")")[0], list(found)
        if second.lower() in title.lower():
            one, other = split_pairs(rows.select(found.pop(title)).to_series())
            return kind, pl.lit(one), pl.lit(other)
        if (after := names[names.index(title) + 1 :][:1]) and after[0].lower().startswith(second.lower()):
            return kind, found.pop(title), found.pop(after[0])
    return None


def _about(above: str) -> Iterator[tuple[str, str]]:
    if target := re.search(_TARGET, above, re.MULTILINE):
        yield "satellite", target[1]
        yield "norad", target[2] or ""
    place = re.search(_PLACE, above)
    if (
        place
        and re.search(r"Center body name: *Earth \(399\)", above)
        and not re.search("GEOCENTRIC|BODYCENTRIC", above)
    ):
        yield from zip(
            ("station_longitude_deg", "station_latitude_deg", "station_height_km"), place.groups(), strict=True
        )


def _table(name: str, lines: pl.DataFrame) -> Table:
    """`lines` run from the end of one table to the end of the next."""
    inside = (TEXT.str.strip_chars() == "$$SOE").cum_sum() > 0
    above = lines.filter(~inside)["text"].to_list()
    header = next((line for line in reversed(above) if re.search(r"\w", line)), "")
    is_row = inside & TEXT.str.contains("[0-9]") & ((TEXT.str.strip_chars() == "$$EOE").cum_sum() == 0)
    rows, found = lines.filter(is_row), _columns(header) if header else {}
    date = next((title for title in found if title.startswith("Date")), None)
    sky = _pair(rows, found, "R.A.", "DEC")
    if not date or not (pair := sky or _pair(rows, found, "Azi", "Elev")):
        raise InputError(
            f"{name} is a Horizons table without a date and a direction. Ask Horizons for an observer table "
            "with the quantities 1 and 20, and keep the line of titles above $$SOE."
        )
    kind, first, second = pair
    if sky:  # a bare number is degrees, and three fields are hours
        cells = {"time": found.pop(date), "ra": first.str.replace(r"^([0-9.]+)$", "${1}d"), "dec": second}
        cells["frame"] = pl.lit("date" if "app" in kind else frame_named(kind) or kind)
    else:
        cells = {"time": found.pop(date), "azimuth_deg": first, "elevation_deg": second}
    if (delta := found.pop("delta", None)) is not None:  # in au or km, which are far apart
        cells["range_km"] = pl.when(delta.cast(pl.Float64, strict=False) < 150).then(delta + " au").otherwise(delta)
    cells |= {title: pl.lit(value) for title, value in _about("\n".join(above))}
    scale = re.sub(r".*(?:\((\w+)\).*|JD(\w+))", r"\1\2", date)
    zone = re.search(r"Time zone *: *UT([+-][\d:]+)", "\n".join(above)) if scale == "ZONE" else None
    stated = {
        "time_scale": "utc" if zone else scale_named(scale) or scale,
        "zone_minutes": zone_minutes("UTC" + zone[1]) if zone else 0,
    }
    rows = rows.with_columns(remark=first_of((pl.lit(kind.startswith("r")), _REFRACTED)))
    others = {title: cell for title, cell in found.items() if title not in cells}
    skipped = skipped_lines(lines.filter(~is_row), "header or notes")
    return fixed_table(
        name, "JPL Horizons", rows, cells | others, skipped, facts=dict.fromkeys(others, Facts(NO_ROLE)), **stated
    )


def read(source: Source) -> list[Table]:
    mark = TEXT.str.strip_chars()
    # A table ends at its $$EOE, or else where the next begins. What follows the last one goes with it.
    starts = (mark == "$$SOE").cum_sum()
    part = pl.min_horizontal(starts + ((mark == "$$EOE").cum_sum().shift(fill_value=0) >= starts), starts.max())
    parts = source.all_lines().with_columns(part=part).partition_by("part", include_key=False)
    return [_table(source.name + f" [{number}]" * (len(parts) > 1), lines) for number, lines in enumerate(parts, 1)]
