"""astropy's own objects in a table, such as a Time or a SkyCoord, as plain columns."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from phasegui.files.astro.cells import Column, as_text
from phasegui.files.astro.keywords import frame_of
from phasegui.files.table import NO_ROLE, Facts
from phasegui.text.column_names import roles_in
from phasegui.text.words import squash

_OURS = {"icrs": "icrs", "gcrs": "icrs", "tete": "date", "teme": "teme"}
_TURNED_ONLY = ("galactic", "supergalactic", "barycentricmeanecliptic", "barycentrictrueecliptic", "fk4noeterms")
_FROM_THE_EARTH = ("cirs", "precessedgeocentric", "geocentricmeanecliptic", "geocentrictrueecliptic")
_PLAIN_NAME = (
    r"(?:sky|sat(?:ellite)?|target|object|obs(?:erved)?|measured)*"
    r"(?:coord(?:inate)?s?|pos(?:ition)?|direction|place|radec|altaz|sc?|c)?"
)


def is_object(column: Any) -> bool:
    return any(hasattr(column, name) for name in ("jd1", "transform_to", "geodetic"))


def _time(name: str, time: Any) -> Column:
    if not hasattr(time, "isot"):  # a TimeDelta
        return Column(name, as_text(time.sec), "s", Facts(NO_ROLE))
    time = time.copy()
    time.precision, time.out_subfmt = 6, "*"
    return Column(name, as_text(time.isot), "", Facts("time", time_scale=time.scale))


def _place(prefix: str, location: Any, count: int, is_station: bool) -> Iterator[Column]:
    longitude, latitude, height = location.to_geodetic("WGS84")
    for role, values, unit in (("latitude", latitude, "deg"), ("longitude", longitude, "deg"), ("height", height, "m")):
        text = as_text(np.broadcast_to(values.to_value(unit).round(9 if unit == "deg" else 4), count, subok=True))
        yield Column(f"{prefix}_{role}_{unit}", text, unit, Facts(role if is_station else NO_ROLE))


def _in_usable_frame(direction: Any) -> Any:
    """`direction` has no distance, so that it is only turned, and never moved to another origin."""
    from astropy import coordinates

    name = direction.name
    if name == "hadec" or (name == "altaz" and np.any(direction.pressure.value)):
        return direction.transform_to(coordinates.AltAz(location=direction.location, obstime=direction.obstime))
    if name in _FROM_THE_EARTH:
        return direction.transform_to(coordinates.GCRS(obstime=direction.obstime))
    if name in _TURNED_ONLY or (name in ("fk4", "fk5") and not direction.equinox.isscalar):
        return direction.transform_to(coordinates.ICRS())
    return direction


def _sky(name: str, place: Any, part: str, wants_time: bool) -> Iterator[Column]:
    """`part` is "main" for the direction that the table is about, "sun" for the Sun's, and else empty."""
    from astropy.coordinates import UnitSphericalRepresentation

    frame = getattr(place, "frame", place)
    direction = _in_usable_frame(frame.realize_frame(frame.data.represent_as(UnitSphericalRepresentation)))
    axes, system = ("ra", "dec"), _OURS.get(direction.name, direction.name)
    if system in ("fk4", "fk5"):
        system = frame_of(system, f"{direction.equinox.byear if system == 'fk4' else direction.equinox.jyear:.4f}")[0]
    if system == "altaz":
        axes, system = ("azimuth", "elevation"), ""
    angles = direction.represent_as(UnitSphericalRepresentation)
    distance = frame.represent_as("spherical").distance
    parts = [
        (axes[0], angles.lon, "deg"),
        (axes[1], angles.lat, "deg"),
        *[("range", distance, "km")] * distance.unit.is_equivalent("km"),
    ]
    for axis, values, unit in parts:
        title = {"main": axis, "sun": f"sun_{axis}"}.get(part, f"{name}.{axis}")
        yield Column(
            title, as_text(values.to_value(unit)), unit, Facts("" if part else NO_ROLE, frame=system * (unit == "deg"))
        )
    if part == "main":
        if frame.name in ("altaz", "hadec") and frame.location is not None:
            yield from _place("station", frame.location, len(place), is_station=True)
        if wants_time and (time := getattr(place, "obstime", None)) is not None and not time.isscalar:
            yield _time(f"{name}.obstime", time)


def object_columns(table: Any) -> dict[str, list[Column]]:
    """By the name of each object. Of several directions, only one with a plain name is taken unasked."""
    objects = {name: table[name] for name in table.colnames if is_object(table[name])}
    named = roles_in(name for name in table.colnames if name not in objects)
    skies = [name for name, each in objects.items() if hasattr(each, "transform_to")]
    suns = [name for name in skies if squash(name).startswith("sun")][:1]
    candidates = [] if named & {"ra", "azimuth"} else [name for name in skies if name not in suns]
    if len(candidates) > 1:
        candidates = [name for name in candidates if re.fullmatch(_PLAIN_NAME, squash(name))]
    places = [name for name, each in objects.items() if hasattr(each, "geodetic")]
    has_time = "time" in named | roles_in(objects)
    result = {}
    for name, each in objects.items():
        if name in skies:
            part = "sun" if name in suns else "main" if candidates == [name] else ""
            result[name] = list(_sky(name, each, part, wants_time=not has_time))
        elif name in places:
            result[name] = list(
                _place(name, each, len(table), is_station=places == [name] and "sat" not in name.lower())
            )
        else:
            result[name] = [_time(name, each)]
    return result
