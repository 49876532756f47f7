"""ADES PSV, the Minor Planet Center's table with | between the columns."""

import dataclasses
import re

import polars as pl

from phasegui.files.source import Source
from phasegui.files.table import Table, fixed_table, skipped_lines
from phasegui.files.text_table.heading import COMMENT, split_line

_OBJECTS = ("artSat", "permID", "provID", "trkSub")
_OURS = {"obsTime": "time_utc", "ra": "ra_deg", "dec": "dec_deg", "stn": "station", "rmsRA": "precision_arcsec"}
_HEADER = r"(?:^|\|)\s*obsTime\s*(?:\||$)"


def fits(source: Source) -> bool:
    return any("|" in line and re.search(_HEADER, line) for line in source.head[:500])


def _block(lines: pl.DataFrame) -> pl.DataFrame:
    """The rows under one header line. Each block of a file may have its own columns."""
    names = split_line(lines["text"][0], "|")
    rows = lines[1:]
    cells = rows["text"].str.splitn("|", len(names) + 1).struct.unnest()
    misfit = cells[:, len(names)].str.contains(r"[^\s|]") | cells[:, len(names) - 1].is_null()
    named = {
        f"ades {name}": cell.str.strip_chars().replace("", None)
        for name, cell in zip(names, cells, strict=False)
        if name
    }
    problem = pl.when(misfit).then(pl.lit(f"the row does not have the header's {len(names)} columns"))
    return rows.with_columns(**named, problem=problem)


def read(source: Source) -> list[Table]:
    lines = source.all_lines()
    is_header = pl.col("text").str.contains(_HEADER)
    lines = lines.with_columns(block=is_header.cum_sum())
    is_other = pl.col("text").str.contains(COMMENT + r"|^\s*$") | (pl.col("block") == 0)
    rows = pl.concat(map(_block, lines.filter(~is_other).partition_by("block")), how="diagonal")
    found = {name.removeprefix("ades "): pl.col(name) for name in rows.columns if name.startswith("ades ")}
    nothing = pl.lit(None, pl.String)
    cells = {ours: found.pop(theirs, nothing) for theirs, ours in _OURS.items()}
    cells["satellite"] = pl.coalesce(found.get(name, nothing) for name in _OBJECTS)
    if "sys" in found:  # a roving observer
        for ours, theirs in (("longitude_deg", "pos1"), ("latitude_deg", "pos2"), ("height_m", "pos3")):
            cells[ours] = pl.when(found["sys"] == "WGS84").then(found.get(theirs, nothing))
    table = fixed_table(source.name, "ADES PSV", rows, cells | found, skipped_lines(lines.filter(is_other), "header"))
    return [dataclasses.replace(table, header=dataclasses.replace(table.header, frame="icrs", time_scale="utc"))]
