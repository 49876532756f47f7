"""Edits to a plate. Each gives a new plate and leaves the old one for undo."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.columns.layout import Layout
from phasegui.core.findings.finding import Subject
from phasegui.core.vectors import Ints
from phasegui.files.table import ROW_FACTS, Header, cell_key, cells_frame, unique_names
from phasegui.text.numbers import one_cell
from phasegui.work.plate import Plate
from phasegui.work.stored_doubts import flags_without, remark_without, subjects_replaced_by

TYPED_KIND = "typed"
"""In place of a file's format, for a plate that was started in the window."""


class OurColumn(NamedTuple):
    """The column that we make for a role."""

    name: str
    unit: str = ""
    """Of its bare numbers."""


OUR_INPUTS = {
    "time": OurColumn("time_utc"),
    "time_scale": OurColumn("time_scale"),
    "ra": OurColumn("ra_deg", "degrees"),
    "dec": OurColumn("dec_deg", "degrees"),
    "azimuth": OurColumn("azimuth_deg", "degrees"),
    "elevation": OurColumn("elevation_deg", "degrees"),
    "frame": OurColumn("frame"),
    "range": OurColumn("range_km", "km"),
    "range_source": OurColumn("range_source"),
    "range_sigma": OurColumn("range_sigma_km", "km"),
    "orbit_height": OurColumn("orbit_height_km", "km"),
    "directions": OurColumn("directions"),
    "satellite": OurColumn("satellite"),
    "radius": OurColumn("radius_m", "m"),
    "radius_sigma": OurColumn("radius_sigma_m", "m"),
    "model": OurColumn("model"),
    "specular_fraction": OurColumn("specular_fraction"),
    "station": OurColumn("station"),
    "latitude": OurColumn("latitude_deg", "degrees"),
    "longitude": OurColumn("longitude_deg", "degrees"),
    "height": OurColumn("height_m", "m"),
    "sun_ra": OurColumn("sun_ra_deg", "degrees"),
    "sun_dec": OurColumn("sun_dec_deg", "degrees"),
    "precision": OurColumn("precision_arcsec", "seconds"),
}
"""By role."""
SAME_RANGE_TOLERANCE = 0.01
"""A remedy gives its range rounded, so one that is within this fraction of it is the same."""


def empty_plate(name: str) -> Plate:
    """It has columns for the time, the direction and the range, and no rows."""
    plate = Plate(name, Header.of(TYPED_KIND, []), pl.DataFrame(schema=ROW_FACTS), Layout({}), detached=True)
    for role in ("time", "ra", "dec", "range"):
        plate = with_role(plate, role)
    return plate


def with_cell(plate: Plate, row: int, column: int, text: str) -> Plate:
    """The row's stored doubts about the old value go with it, and so does a reader's complaint about its line."""
    before = plate.cells[row : row + 1]
    columns = plate.layout.columns
    roles = [role for role, indices in columns.items() if column in indices]
    subjects = subjects_replaced_by(roles)
    changes = {
        "text": "",
        "problem": "",
        "remark": remark_without(before["remark"][0] or "", {*subjects, Subject.FILE}),
    }
    for index in columns.get("flags", ()):
        changes[cell_key(index)] = flags_without(before[cell_key(index)][0] or "", subjects)
    if "range" in roles:
        changes |= {cell_key(index): "" for role in _about_range(plate, before) for index in columns.get(role, ())}
    after = before.with_columns(pl.lit(new or None, pl.String).alias(key) for key, new in changes.items())
    after = after.with_columns(one_cell(text).alias(cell_key(column)))
    return _with_cells(plate, pl.concat([plate.cells[:row], after, plate.cells[row + 1 :]]))


def _about_range(plate: Plate, row: pl.DataFrame) -> tuple[str, ...]:
    """The roles whose cells do not hold for a range that the user types in place of the row's.

    The uncertainty of a measured range is the observer's own, and stays.
    """
    source = plate.layout.text(row, "range_source")
    was_worked_out = source is not None and source[0] not in (None, "file")
    return ("range_source", "other_range", "range_sigma") if was_worked_out else ("other_range",)


def with_better_range(plate: Plate, row: int, text_km: str) -> Plate:
    """Gives one row the range that a remedy offers.

    If the plate works out the same range by itself, the row's cell is emptied, so that an estimate does not pass for a
    measurement. Otherwise the cell names its unit, as the column may have another.
    """
    if "range" not in plate.layout.columns:
        plate = with_role(plate, "range")
    column = plate.layout.columns["range"][0]
    emptied = with_cell(plate, row, column, "")
    worked_out_km = emptied.job().correct(emptied.cells[row : row + 1]).first_row["range_km"]
    if math.isclose(worked_out_km, float(text_km), rel_tol=SAME_RANGE_TOLERANCE):
        return emptied
    number = text_km.replace(".", plate.layout.marks.get("range") or ".")
    return with_cell(plate, row, column, f"{number} km")


def without_rows(plate: Plate, rows: Ints) -> Plate:
    keep = np.ones(plate.cells.height, dtype=bool)
    keep[rows] = False
    # The images that are left out of a triangulation are known by their rows, which now move up.
    before = plate.settings.participation
    is_left_out = np.isin(np.arange(len(keep)), before.left_out_rows)
    participation = replace(before, left_out_rows=tuple(np.flatnonzero(is_left_out[keep]).tolist()))
    return _with_cells(plate.with_settings(participation=participation), plate.cells.filter(keep))


def with_column(plate: Plate, name: str) -> Plate:
    """Adds an empty column at the end. It gets another name if that one is taken."""
    names = unique_names([*plate.header.names, name])
    header = replace(plate.header, names=tuple(names), units=(*plate.header.units, ""))
    cells = plate.cells.with_columns(pl.lit(None, pl.String).alias(cell_key(len(names) - 1)))
    return replace(plate, header=header, cells=cells)


def with_role(plate: Plate, role: str) -> Plate:
    """Adds an empty column of ours for that role. A column that had the role stays, but is no longer read."""
    ours = OUR_INPUTS[role]
    columns = plate.layout.columns | {role: (len(plate.header.names),)}
    marks = {other: mark for other, mark in plate.layout.marks.items() if other != role}
    layout = replace(plate.layout, columns=columns, units=plate.layout.units | {role: ours.unit}, marks=marks)
    return replace(with_column(plate, ours.name), layout=layout)


def with_rows(
    plate: Plate, columns: Mapping[int, pl.Series], problem: pl.Series | None = None, remark: pl.Series | None = None
) -> Plate:
    """Appends rows, given as cells by the index of their column. Their lines count on from the file's last."""
    count = len(next(iter(columns.values())))
    last_line = max([0, *plate.cells["line"].tail(1), *plate.skipped["line"].tail(1)])
    facts = pl.DataFrame({"line": range(last_line + 1, last_line + 1 + count)})
    facts = facts.with_columns(problem=problem, remark=remark)
    cells = cells_frame(facts, [pl.lit(columns.get(index)) for index in range(len(plate.header.names))])
    return _with_cells(plate, pl.concat([plate.cells, cells]))


def _with_cells(plate: Plate, cells: pl.DataFrame) -> Plate:
    return replace(plate, cells=cells, detached=True)
