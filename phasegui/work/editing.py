"""Edits to a plate. Each gives a new plate and leaves the old one for undo."""

import dataclasses
from collections.abc import Mapping

import numpy as np
import polars as pl

from phasegui.columns.layout import Layout
from phasegui.core.vectors import Ints
from phasegui.files.table import ROW_FACTS, Header, cell_key, cells_frame, unique_names
from phasegui.text.numbers import one_cell
from phasegui.work.plate import Plate

# role: our column for it, and the unit of its bare numbers
OUR_INPUTS = {
    "time": ("time_utc", ""),
    "time_scale": ("time_scale", ""),
    "ra": ("ra_deg", "degrees"),
    "dec": ("dec_deg", "degrees"),
    "azimuth": ("azimuth_deg", "degrees"),
    "elevation": ("elevation_deg", "degrees"),
    "frame": ("frame", ""),
    "range": ("range_km", "km"),
    "range_source": ("range_source", ""),
    "satellite": ("satellite", ""),
    "radius": ("radius_m", "m"),
    "model": ("model", ""),
    "specular_fraction": ("specular_fraction", ""),
    "station": ("station", ""),
    "latitude": ("latitude_deg", "degrees"),
    "longitude": ("longitude_deg", "degrees"),
    "height": ("height_m", "m"),
    "sun_ra": ("sun_ra_deg", "degrees"),
    "sun_dec": ("sun_dec_deg", "degrees"),
}


def _edited(plate: Plate, cells: pl.DataFrame) -> Plate:
    return dataclasses.replace(plate, cells=cells, detached=True)


def empty_plate(name: str) -> Plate:
    nothing = Plate(name, Header.of("typed", []), pl.DataFrame(schema=ROW_FACTS), Layout({}), detached=True)
    for role in ("time", "ra", "dec", "range"):
        nothing = with_role(nothing, role)
    return nothing


def with_cell(plate: Plate, row: int, column: int, text: str) -> Plate:
    """The reader's complaints about the row go too, as the user has now looked at it."""
    changed = plate.cells[row : row + 1].with_columns(
        one_cell(text).alias(cell_key(column)),
        *(pl.lit(None, pl.String).alias(n) for n in ("text", "problem", "remark")),
    )
    return _edited(plate, pl.concat([plate.cells[:row], changed, plate.cells[row + 1 :]]))


def without_rows(plate: Plate, rows: Ints) -> Plate:
    keep = np.ones(plate.cells.height, dtype=bool)
    keep[rows] = False
    return _edited(plate, plate.cells.filter(keep))


def with_column(plate: Plate, name: str) -> Plate:
    names = unique_names([*plate.header.names, name])
    header = dataclasses.replace(plate.header, names=tuple(names), units=(*plate.header.units, ""))
    cells = plate.cells.with_columns(pl.lit(None, pl.String).alias(cell_key(len(names) - 1)))
    return dataclasses.replace(plate, header=header, cells=cells)


def with_role(plate: Plate, role: str) -> Plate:
    layout, (name, unit) = plate.layout, OUR_INPUTS[role]
    layout = dataclasses.replace(
        layout, columns=layout.columns | {role: (len(plate.header.names),)}, units=layout.units | {role: unit}
    )
    return dataclasses.replace(with_column(plate, name), layout=layout)


def with_rows(
    plate: Plate, columns: Mapping[int, pl.Series], problem: pl.Series | None = None, remark: pl.Series | None = None
) -> Plate:
    count = len(next(iter(columns.values())))
    last = max([0, *plate.cells["line"].tail(1), *plate.skipped["line"].tail(1)])
    rows = pl.DataFrame({"line": range(last + 1, last + 1 + count)}).with_columns(problem=problem, remark=remark)
    cells = cells_frame(rows, [pl.lit(columns.get(index)) for index in range(len(plate.header.names))])
    return _edited(plate, pl.concat([plate.cells, cells]))
