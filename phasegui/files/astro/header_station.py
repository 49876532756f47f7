"""A station that a table's header gives for all its rows, as columns like those of any other table.

Two conventions are known: the OBSGEO keywords of FITS, and the metadata of the Global Fireball Exchange (GFE), in
which meteor networks share ECSV files.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from phasegui.core.station import geodetic
from phasegui.files.astro.keywords import Keywords
from phasegui.files.astro.text_columns import TextColumn
from phasegui.text.column_names import roles_in

_COLUMN_NAMES = ("station_latitude_deg", "station_longitude_deg", "station_height_m")
_GFE_PLACE = ("OBS_LATITUDE", "OBS_LONGITUDE", "OBS_ELEVATION")
_GFE_NAMES = ("CAMERA_ID", "LOCATION", "TELESCOPE")
_GFE_ANGLES = ("ra", "dec", "azimuth", "altitude")
_LOWEST_M = -500
_HIGHEST_M = 10_000


def _obsgeo_cells(keywords: Keywords) -> dict[str, str]:
    if keywords.get("OBSGEO-X"):
        position_km = np.array([[keywords.number(f"OBSGEO-{axis}") / 1000] for axis in "XYZ"])
        latitude, longitude, height_m = geodetic(position_km)[:, 0].round(9).tolist()
    elif keywords.get("OBSGEO-B"):
        latitude, longitude, height_m = (keywords.number(f"OBSGEO-{axis}") for axis in "BLH")
    else:
        return {}
    if not _LOWEST_M <= height_m <= _HIGHEST_M:  # the Earth's centre, or a spacecraft
        return {}
    return dict(zip(_COLUMN_NAMES, map(str, (latitude, longitude, height_m)), strict=True))


def _gfe_cells(keywords: Keywords) -> dict[str, str]:
    """As written, so that a value that cannot be read is reported like any other cell."""
    cells = {name: keywords.get(key) for name, key in zip(_COLUMN_NAMES, _GFE_PLACE, strict=True)}
    cells["station"] = keywords.get(*_GFE_NAMES)
    return {name: text for name, text in cells.items() if text}


def _with_gfe_unit(column: TextColumn) -> TextColumn:
    """GFE defines its angles in degrees, so some networks leave the unit out."""
    return replace(column, unit="deg") if column.name in _GFE_ANGLES and not column.unit else column


def with_header_station(columns: Sequence[TextColumn], keywords: Keywords) -> list[TextColumn]:
    """Adds the header's station, unless the rows have stations of their own."""
    is_gfe = bool(keywords.get("OBS_LATITUDE"))
    columns = [_with_gfe_unit(column) for column in columns] if is_gfe else list(columns)
    if not columns or roles_in(column.name for column in columns) & {"latitude", "station"}:
        return columns
    cells = _gfe_cells(keywords) if is_gfe else _obsgeo_cells(keywords)
    count = len(columns[0].text)
    return columns + [TextColumn(name, pl.repeat(text, count, eager=True)) for name, text in cells.items()]
