"""Stations as people type them."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np
import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.observatories import PREFIX, observatory
from phasegui.core.station import Station, apart_m, places_of
from phasegui.core.vectors import Floats, Mask
from phasegui.text.angles import parse_angles
from phasegui.text.numbers import as_floats, one_cell, parse_lengths

_NUMBER = r"([-+]?[0-9.]+(?:e-[0-9]+)?)"
COORDINATES = rf"^'?{_NUMBER}, ?{_NUMBER}, ?{_NUMBER}$"
"""How a station without a name is written in a cell."""
BOUNDS = "latitude -90 to 90, east longitude -180 to 360, height -500 to 10000 m"
SAME_PLACE_M = 100
_WITH_LETTERS = (
    r"(?P<latitude>\d[^NSEW]*[NS])[\s,;]*(?P<longitude>\d[^NSEW]*[EW])(?:[\s,;]+(?P<height>.+))?",
    r"(?P<longitude>\d[^NSEW]*[EW])[\s,;]*(?P<latitude>\d[^NSEW]*[NS])(?:[\s,;]+(?P<height>.+))?",
)


def is_on_earth(latitude_deg: Floats, longitude_deg: Floats, height_m: Floats) -> Mask:
    inside = (np.abs(latitude_deg) <= 90) & (longitude_deg >= -180) & (longitude_deg <= 360)
    return inside & (height_m >= -500) & (height_m <= 10_000)


def station_key(name: str) -> str:
    """Station 0433 is station 433."""
    return name.strip().lstrip("0").casefold() or name.strip()


def written_places(cells: pl.Series) -> Floats:
    """Rows of latitude, longitude and height; NaN where a cell does not hold COORDINATES."""
    return np.array([as_floats(part) for part in cells.str.extract_groups(COORDINATES).struct.unnest()])


@lru_cache(maxsize=64)
def _station_at(latitude: str, longitude: str, height: str | None = None) -> Station:
    values = (
        parse_angles(one_cell(latitude), "NS").degrees(),
        parse_angles(one_cell(longitude), "EW").degrees(),
        parse_lengths(one_cell(height or "0"), "", "m", "m"),
    )
    if not is_on_earth(*values).all():
        raise InputError(
            f'"{", ".join(filter(None, (latitude, longitude, height)))}" is no place on Earth: give {BOUNDS}.'
        )
    return Station(values[0].item(), values[1].item(), values[2].item())


def _parts(text: str) -> list[str | None]:
    """Latitude, longitude and height, which may be None. Empty if the text does not give a place."""
    for pattern in _WITH_LETTERS:
        # In 39d01m48s, the s is the seconds.
        if match := re.fullmatch(
            pattern, re.sub(r"(?<![\dm][\d.])[nsew]\b|(?<=\d)[new]\b", lambda m: m[0].upper(), text)
        ):
            return [match["latitude"], match["longitude"], match["height"]]
    for count in (3, 2):
        for separator in (";", r",\s+", ",", r"\s+"):
            parts: list[str | None] = list(re.split(separator, text))
            if len(parts) == count and all(re.match(r"\s*[-+−NSEW]? ?[.\d]", part or "") for part in parts):
                return [*parts, None][:3]
    return []


def lacks_height(text: str) -> bool:
    return _parts(text.strip())[2:] == [None]


def parse_station(text: str, known: Iterable[Station] = ()) -> Station:
    """A known station's name, an MPC code, or latitude, east longitude and height in metres. No height is 0."""
    by_key, text = {station_key(each.name): each for each in known}, text.strip()
    code = text.upper().removeprefix(PREFIX)
    if station := by_key.get(station_key(text)) or by_key.get(station_key(PREFIX + code)) or observatory(code):
        return station
    if parts := _parts(text):
        return _station_at(*parts)
    cause = "is not a whole place" if re.search(r"\d[,; ]", text) else "is not a known station"
    raise InputError(f'"{text}" {cause}. Give latitude, east longitude and height in metres, like 52.37, 5.26, 10.')


def merged(older: Iterable[Station], newer: Iterable[Station]) -> tuple[Station, ...]:
    """One station a name; the newer wins."""
    return tuple({station_key(station.name): station for station in (*older, *newer)}.values())


def disagreements(stations: Sequence[Station]) -> dict[str, str]:
    """By key, a message for each name that is listed at two places. The last one is the one in use."""
    last = {station_key(each.name): each for each in stations}
    pairs = [(each, used) for each in stations if (used := last[station_key(each.name)]) is not each]
    distances = apart_m(places_of([each for each, _ in pairs]), places_of([used for _, used in pairs])) if pairs else ()
    return {
        station_key(used.name): f"station {used.name} is listed at {each.coordinates} and at {used.coordinates}, "
        "and the later is used: remove the wrong one"
        for (each, used), distance in zip(pairs, distances, strict=True)
        if distance > SAME_PLACE_M
    }
