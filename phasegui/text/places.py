"""Stations as people type them."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.findings import lists as found
from phasegui.core.findings.finding import Finding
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
"""Two places within this distance are one station's."""
_WITH_LETTERS = (
    r"(?P<latitude>\d[^NSEW]*[NS])[\s,;]*(?P<longitude>\d[^NSEW]*[EW])(?:[\s,;]+(?P<height>.+))?",
    r"(?P<longitude>\d[^NSEW]*[EW])[\s,;]*(?P<latitude>\d[^NSEW]*[NS])(?:[\s,;]+(?P<height>.+))?",
)


class _TypedPlace(NamedTuple):
    latitude: str
    longitude: str
    height: str | None = None


def is_on_earth(latitude_deg: Floats, longitude_deg: Floats, height_m: Floats) -> Mask:
    """Whether each place is within BOUNDS."""
    inside = (np.abs(latitude_deg) <= 90) & (longitude_deg >= -180) & (longitude_deg <= 360)
    return inside & (height_m >= -500) & (height_m <= 10_000)


def station_key(name: str) -> str:
    """What names of one station share. Station 0433 is station 433, and upper_larchfield is Upper Larchfield."""
    words = " ".join(unicodedata.normalize("NFKC", name).replace("_", " ").split())
    return words.lstrip("0").casefold() or words


def written_places(cells: pl.Series) -> Floats:
    """Rows of latitude, longitude and height; NaN where a cell does not hold COORDINATES."""
    return np.array([as_floats(part) for part in cells.str.extract_groups(COORDINATES).struct.unnest()])


@lru_cache(maxsize=64)
def _station_at(typed: _TypedPlace) -> Station:
    latitude_deg = parse_angles(one_cell(typed.latitude), "NS").degrees()
    longitude_deg = parse_angles(one_cell(typed.longitude), "EW").degrees()
    height_m = parse_lengths(one_cell(typed.height or "0"), mark="", unit="m", wanted="m")
    if not is_on_earth(latitude_deg, longitude_deg, height_m).all():
        raise InputError(found.TYPED_PLACE_OFF_EARTH(text=", ".join(filter(None, typed)), bounds=BOUNDS))
    return Station(latitude_deg.item(), longitude_deg.item(), height_m.item())


def _typed_place(text: str) -> _TypedPlace | None:
    """None if the text does not give a place."""
    # Points of the compass become capitals. In 39d01m48s, the s is the seconds.
    with_capitals = re.sub(r"(?<![\dm][\d.])[nsew]\b|(?<=\d)[new]\b", lambda letter: letter[0].upper(), text)
    for pattern in _WITH_LETTERS:
        if match := re.fullmatch(pattern, with_capitals):
            return _TypedPlace(**match.groupdict())
    for count in (3, 2):
        for separator in (";", r",\s+", ",", r"\s+"):
            parts = re.split(separator, text)
            if len(parts) == count and all(re.match(r"\s*[-+−NSEW]? ?[.\d]", part) for part in parts):
                return _TypedPlace(*parts)
    return None


def lacks_height(text: str) -> bool:
    """Whether it gives a latitude and a longitude alone."""
    typed = _typed_place(text.strip())
    return typed is not None and typed.height is None


def parse_station(text: str, known: Iterable[Station] = ()) -> Station:
    """A known station's name, an MPC code, or latitude, east longitude and height in metres. No height is 0."""
    by_key = {station_key(each.name): each for each in known}
    text = text.strip()
    code = text.upper().removeprefix(PREFIX)
    if station := by_key.get(station_key(text)) or by_key.get(station_key(PREFIX + code)) or observatory(code):
        return station
    if typed := _typed_place(text):
        return _station_at(typed)
    if re.search(r"\d[,; ]", text):
        raise InputError(found.INCOMPLETE_PLACE(text=text))
    alike = difflib.get_close_matches(station_key(text), by_key, n=1, cutoff=0.75)
    suggestion = f', though "{by_key[alike[0]].name}" is' if alike else ""
    raise InputError(found.NO_SUCH_STATION(text=text, suggestion=suggestion))


def merged(older: Iterable[Station], newer: Iterable[Station]) -> tuple[Station, ...]:
    """One station a name; the newer wins."""
    return tuple({station_key(station.name): station for station in (*older, *newer)}.values())


def disagreements(stations: Sequence[Station]) -> dict[str, Finding]:
    """By key, a doubt for each name that is listed at two places. The last one is the one in use."""
    last_by_key = {station_key(each.name): each for each in stations}
    replaced = [each for each in stations if last_by_key[station_key(each.name)] is not each]
    if not replaced:
        return {}
    used = [last_by_key[station_key(each.name)] for each in replaced]
    distances_m = apart_m(places_of(replaced), places_of(used))
    return {
        station_key(later.name): found.LISTED_TWICE(
            name=later.name, earlier=earlier.coordinates, later=later.coordinates
        )
        for earlier, later, distance_m in zip(replaced, used, distances_m, strict=True)
        if distance_m > SAME_PLACE_M
    }
