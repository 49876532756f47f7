"""One corrected row, as the form and the card of a plate's row show it."""

import math
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

from phasegui.core.frames import FRAMES, EarthRotation, to_icrs
from phasegui.core.passes.conditions import horizon_of
from phasegui.core.reflectance import MODELS
from phasegui.core.station import Station
from phasegui.core.timescales import DAY_S, Instants
from phasegui.core.vectors import Mask, unit_vector
from phasegui.reduction.stations import PLACE

Row: TypeAlias = Mapping[str, Any]
"""By the names of the columns of `Corrected`, whose types differ. A missing number is NaN, and a missing text None."""
EFFECTIVE_RANGE_SIGMA = "effective_range_sigma_km"
"""The column with the uncertainty that a range was taken to have, after any doubt has widened it."""
_ROUNDING = 1e-6


def station_of(row: Row, name: str = "") -> Station | None:
    """The place that the row was observed from, if it is known."""
    latitude_deg, longitude_deg, height_m = (row[column] for column in PLACE)
    return None if math.isnan(latitude_deg) else Station(latitude_deg, longitude_deg, height_m, name)


def with_horizontal_centre(row: Row) -> Row:
    """A row that was given by azimuth and elevation gets its centre in those terms too.

    The measured direction and the centre are both turned to the horizon, and only the step between them is used. What
    moves both alike, such as aberration, then drops out.
    """
    station = station_of(row)
    if not row["is_horizontal"] or station is None or math.isnan(row["ra_corrected_deg"]):
        return row
    utc = Instants.after(0, np.full(2, row["mjd"] * DAY_S))
    frame = np.full(2, FRAMES.index(row["frame"]))
    ra_deg = np.array([row["ra_deg"], row["ra_corrected_deg"]])
    dec_deg = np.array([row["dec_deg"], row["dec_corrected_deg"]])
    earth_fixed = EarthRotation(utc).from_icrs(to_icrs(unit_vector(ra_deg, dec_deg), frame, utc))
    azimuth_deg, elevation_deg = horizon_of(station).azimuth_elevation_deg(earth_fixed)
    return {
        **row,
        "azimuth_corrected_deg": (row["azimuth_deg"] + np.diff(azimuth_deg).item()) % 360,
        "elevation_corrected_deg": row["elevation_deg"] + np.diff(elevation_deg).item(),
    }


def has_range_from_orbit(row: Row) -> bool:
    return row["range_source"] in ("tle", "precise")


def is_less_sure(row: Row, copy: Row) -> Mask:
    """Whether its range is less certain than its copy's, which may lack its orbit. It takes whole columns too."""
    return np.greater(row[EFFECTIVE_RANGE_SIGMA], copy[EFFECTIVE_RANGE_SIGMA] * (1 + _ROUNDING))


def is_corrected(row: Row) -> bool:
    """Whether a correction was applied to it. A row that failed has none, nor has one that was the centre already."""
    return row["status"] != "error" and row["model"] in MODELS


def plain_time(row: Row) -> str:
    """Its UTC as people write it, or "" if it has none."""
    return str(row["time_utc"] or "").replace("T", " ").removesuffix(".000")
