"""astropy's own objects in a table, such as a Time, a SkyCoord or an EarthLocation, as plain columns.

They are recognised by their attributes, so that a table without any does not load astropy.coordinates.
"""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import TYPE_CHECKING

import numpy as np

from phasegui.files.astro.stated_frames import stated_frame
from phasegui.files.astro.text_columns import TextColumn, as_text
from phasegui.files.table import NO_ROLE, Facts
from phasegui.text.column_names import roles_in
from phasegui.text.words import squash

if TYPE_CHECKING:
    from astropy.coordinates import BaseCoordinateFrame, EarthLocation, SkyCoord
    from astropy.table import Table as AstropyTable
    from astropy.time import Time

# Frames, by astropy's names for them.
_OUR_FRAMES = {"icrs": "icrs", "gcrs": "icrs", "tete": "date", "teme": "teme", "altaz": ""}
_ROTATIONS_OF_ICRS = (
    "galactic", "supergalactic", "barycentricmeanecliptic", "barycentrictrueecliptic", "fk4noeterms",
)  # fmt: skip
_ROTATIONS_OF_GCRS = ("cirs", "precessedgeocentric", "geocentricmeanecliptic", "geocentrictrueecliptic")
_PLAIN_NAME = (
    r"(?:sky|sat(?:ellite)?|target|object|obs(?:erved)?|measured)*"
    r"(?:coord(?:inate)?s?|pos(?:ition)?|direction|place|radec|altaz|sc?|c)?"
)


class _Towards(Enum):
    """What a column of directions points at."""

    SATELLITE = auto()
    SUN = auto()
    SOMETHING_ELSE = auto()


def _time_column(name: str, time: "Time") -> TextColumn:
    if not hasattr(time, "isot"):  # a TimeDelta
        return TextColumn(name, as_text(time.sec), "s", Facts(NO_ROLE))
    time = time.copy()
    time.precision = 6
    time.out_subfmt = "*"  # or a Time that is shown as a date would lose its time of day
    return TextColumn(name, as_text(time.isot), "", Facts("time", time_scale=time.scale))


def _place_columns(prefix: str, location: "EarthLocation", count: int, is_station: bool) -> Iterator[TextColumn]:
    longitude, latitude, height = location.to_geodetic("WGS84")
    for role, values, unit in (("latitude", latitude, "deg"), ("longitude", longitude, "deg"), ("height", height, "m")):
        to_a_tenth_of_a_mm = values.to_value(unit).round(9 if unit == "deg" else 4)
        text = as_text(np.broadcast_to(to_a_tenth_of_a_mm, count, subok=True))
        yield TextColumn(f"{prefix}_{role}_{unit}", text, unit, Facts(role if is_station else NO_ROLE))


def _in_usable_frame(direction: "BaseCoordinateFrame") -> "BaseCoordinateFrame":
    """`direction` has no distance, so that it is only turned, and never moved to another origin."""
    from astropy import coordinates

    name = direction.name
    is_refracted = name == "altaz" and np.any(direction.pressure.value)
    if name == "hadec" or is_refracted:
        return direction.transform_to(coordinates.AltAz(location=direction.location, obstime=direction.obstime))
    if name in _ROTATIONS_OF_GCRS:
        return direction.transform_to(coordinates.GCRS(obstime=direction.obstime))
    has_equinox_in_each_row = name in ("fk4", "fk5") and not direction.equinox.isscalar
    if name in _ROTATIONS_OF_ICRS or has_equinox_in_each_row:
        return direction.transform_to(coordinates.ICRS())
    return direction


def _frame_name(direction: "BaseCoordinateFrame") -> str:
    if direction.name in ("fk4", "fk5"):
        year = direction.equinox.byear if direction.name == "fk4" else direction.equinox.jyear
        return stated_frame(direction.name, f"{year:.4f}").name
    return _OUR_FRAMES.get(direction.name, direction.name)


def _direction_columns(name: str, coordinate: "SkyCoord", towards: _Towards) -> Iterator[TextColumn]:
    """Two angles, and the range if it has one."""
    from astropy.coordinates import UnitSphericalRepresentation

    frame = getattr(coordinate, "frame", coordinate)
    direction = _in_usable_frame(frame.realize_frame(frame.data.represent_as(UnitSphericalRepresentation)))
    angles = direction.represent_as(UnitSphericalRepresentation)
    axes = ("azimuth", "elevation") if direction.name == "altaz" else ("ra", "dec")
    prefix = {_Towards.SATELLITE: "", _Towards.SUN: "sun_"}.get(towards, f"{name}.")
    holds = NO_ROLE if towards is _Towards.SOMETHING_ELSE else ""
    for axis, angle in zip(axes, (angles.lon, angles.lat), strict=True):
        yield TextColumn(
            prefix + axis, as_text(angle.to_value("deg")), "deg", Facts(holds, frame=_frame_name(direction))
        )
    distance = frame.represent_as("spherical").distance
    if distance.unit.is_equivalent("km"):
        yield TextColumn(f"{prefix}range", as_text(distance.to_value("km")), "km", Facts(holds))


def _circumstances(name: str, coordinate: "SkyCoord", needs_time: bool) -> Iterator[TextColumn]:
    """The station and the times that the satellite's coordinates carry with them."""
    frame = getattr(coordinate, "frame", coordinate)
    if frame.name in ("altaz", "hadec") and frame.location is not None:
        yield from _place_columns("station", frame.location, len(coordinate), is_station=True)
    time = getattr(coordinate, "obstime", None)
    if needs_time and time is not None and not time.isscalar:
        yield _time_column(f"{name}.obstime", time)


def _targets(names: list[str], has_plain_direction: bool) -> dict[str, _Towards]:
    """Of several columns of directions, only one with a plain name is taken unasked for the satellite's."""
    targets = dict.fromkeys(names, _Towards.SOMETHING_ELSE)
    sun = next((name for name in names if squash(name).startswith("sun")), None)
    if sun is not None:
        targets[sun] = _Towards.SUN
    candidates = [name for name in names if name != sun]
    if len(candidates) > 1:
        candidates = [name for name in candidates if re.fullmatch(_PLAIN_NAME, squash(name))]
    if len(candidates) == 1 and not has_plain_direction:
        targets[candidates[0]] = _Towards.SATELLITE
    return targets


def object_columns(table: "AstropyTable") -> dict[str, list[TextColumn]]:
    """By the name of each object in the table, the plain columns that stand for it."""
    directions = [name for name in table.colnames if hasattr(table[name], "transform_to")]
    places = [name for name in table.colnames if hasattr(table[name], "geodetic")]
    times = [name for name in table.colnames if hasattr(table[name], "jd1")]
    plain_roles = roles_in(name for name in table.colnames if name not in (*directions, *places, *times))
    needs_time = "time" not in roles_in(table.colnames)

    columns = {name: [_time_column(name, table[name])] for name in times}
    for name in places:
        is_station = len(places) == 1 and "sat" not in name.lower()
        columns[name] = list(_place_columns(name, table[name], len(table), is_station))
    for name, towards in _targets(directions, bool(plain_roles & {"ra", "azimuth"})).items():
        columns[name] = list(_direction_columns(name, table[name], towards))
        if towards is _Towards.SATELLITE:
            columns[name] += _circumstances(name, table[name], needs_time)
    return columns
