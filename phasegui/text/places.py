"""Stations as people type them."""

import re
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from phasegui.core.errors import InputError
from phasegui.core.station import Station
from phasegui.core.vectors import Floats, Mask
from phasegui.text.angles import parse_angles
from phasegui.text.numbers import one_cell, parse_lengths

COORDINATES = r"^-?[0-9.]+,-?[0-9.]+,-?[0-9.]+$"
"""How a station without a name is written in a cell."""
BOUNDS = "latitude -90 to 90, east longitude -180 to 360, height -500 to 10000 m"


def is_on_earth(latitude_deg: Floats, longitude_deg: Floats, height_m: Floats) -> Mask:
    inside = (np.abs(latitude_deg) <= 90) & (longitude_deg >= -180) & (longitude_deg <= 360)
    return inside & (height_m >= -500) & (height_m <= 10_000)


def station_key(name: str) -> str:
    """Station 0433 is station 433."""
    return name.strip().lstrip("0").casefold() or name.strip()


@lru_cache(maxsize=64)
def station_at(latitude: str, longitude: str, height: str, name: str = "") -> Station:
    values = (
        parse_angles(one_cell(latitude), "NS").degrees(),
        parse_angles(one_cell(longitude), "EW").degrees(),
        parse_lengths(one_cell(height), "", "m", "m"),
    )
    if not is_on_earth(*values).all():
        raise InputError(f'"{latitude}, {longitude}, {height}" is no place on Earth: give {BOUNDS}.')
    return Station(values[0].item(), values[1].item(), values[2].item(), name)


def parse_station(text: str, known: Iterable[Station] = ()) -> Station:
    """A known station's name, or latitude, east longitude and height in metres."""
    for station in known:
        if station_key(station.name) == station_key(text):
            return station
    for separator in (";", r",\s+", ",", r"\s+"):
        if len(parts := re.split(separator, text.strip())) == 3 and re.search(r"\d", parts[0]):
            return station_at(*parts)
    cause = "does not have three parts" if re.search(r"\d[,; ]", text) else "is not a known station"
    raise InputError(f'"{text}" {cause}. Give latitude, east longitude and height in metres, like 52.37, 5.26, 10.')


def merged(older: Iterable[Station], newer: Iterable[Station]) -> tuple[Station, ...]:
    """One station a name; the newer wins."""
    return tuple({station_key(station.name): station for station in (*older, *newer)}.values())
