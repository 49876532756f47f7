"""Stations as text: typed, in a sites.txt list, and in the user's own remembered list."""

import csv
import io
import re
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

import numpy as np

from phasegui.core.errors import InputError
from phasegui.core.station import Station
from phasegui.core.vectors import Floats, Mask
from phasegui.files.atomic import replacing
from phasegui.files.source import Source
from phasegui.plates.folders import user_folder
from phasegui.text.angles import parse_angles
from phasegui.text.column_names import roles_in
from phasegui.text.numbers import one_cell, parse_lengths

COORDINATES = r"^-?[0-9.]+,-?[0-9.]+,-?[0-9.]+$"
"""How a station without a name is written in a cell."""
BOUNDS = "latitude -90 to 90, east longitude -180 to 360, height -500 to 10000 m"

_CSV_HEADER = "name,latitude_deg,longitude_deg,height_m"
_NUMBER = r"([-+−]?\d+(?:\.\d*)?)"
_SITE = re.compile(
    rf"\s*(\S+)\s+(?:\S*[^\W\d_]\S*\s+|\?\?\s+)?{_NUMBER}\s+{_NUMBER}\s+{_NUMBER}(?:\s+(?![-+\d\s.]+(?:\s|$)\d)|$)"
)
_PARALLAX = re.compile(r"\s*\S+\s+[\d.]+\s+[01]\.\d{4,}\s*[-+][01]\.\d{4,}")  # the MPC's list, which has no latitudes


def is_on_earth(latitude_deg: Floats, longitude_deg: Floats, height_m: Floats) -> Mask:
    inside = (np.abs(latitude_deg) <= 90) & (longitude_deg >= -180) & (longitude_deg <= 360)
    return inside & (height_m >= -500) & (height_m <= 10_000)


def station_key(name: str) -> str:
    """Station 0433 is station 433."""
    return name.strip().lstrip("0").casefold() or name.strip()


@lru_cache(maxsize=64)
def _station(latitude: str, longitude: str, height: str, name: str = "") -> Station:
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
            return _station(*parts)
    cause = "does not have three parts" if re.search(r"\d[,; ]", text) else "is not a known station"
    raise InputError(f'"{text}" {cause}. Give latitude, east longitude and height in metres, like 52.37, 5.26, 10.')


def _csv_places(header: str) -> list[int]:
    """Where a CSV has the name, latitude, longitude and height; empty if it is no such list."""
    roles = [roles_in([name]) for name in header.split(",")]
    places = [
        next((i for i, each in enumerate(roles) if role in each), -1) for role in ("latitude", "longitude", "height")
    ]
    return [] if -1 in places or 0 in places else [0, *places]


def read_stations(path: Path) -> tuple[tuple[Station, ...], list[str]]:
    """A sites.txt list, or a CSV with the names first; and messages about the lines that could not be used."""
    source = Source(path)
    lines = source.all_lines()["text"].to_list()
    places = _csv_places(lines[0]) if lines else []
    stations: dict[str, Station] = {}
    faults = []
    for number, line in enumerate(lines, 1):
        if not re.search(r"\d", line) or (number == 1 if places else line.lstrip().startswith("#")):
            continue
        match, cells = None if _PARALLAX.match(line) else _SITE.match(line), next(csv.reader([line]))
        fields = [cells[i] for i in places if i < len(cells)] if places else list(match.groups() if match else ())
        try:
            if len(fields) != 4:
                raise InputError("it needs a number, initials, latitude, east longitude and height.")
            station = _station(fields[1], fields[2], fields[3], name=fields[0])
            if stations.setdefault(station_key(station.name), station) != station:
                raise InputError(f"station {station.name} is listed above with other coordinates.")
        except InputError as error:
            faults.append(f"{source.name}, line {number} is left out: {error}")
    if not stations and lines != [_CSV_HEADER]:
        raise InputError(
            f"{source.name} lists no stations. Each line needs a number, initials, latitude, east longitude "
            'and height in metres, like "4171 XX 52.8344 6.3785 10".'
        )
    return tuple(stations.values()), faults[:10] + [f"So are {len(faults) - 10} more lines."] * (len(faults) > 10)


def remembered_path() -> Path:
    return user_folder() / "stations.csv"


def remembered_stations() -> tuple[Station, ...]:
    return read_stations(remembered_path())[0] if remembered_path().is_file() else ()


def remember_stations(stations: Iterable[Station]) -> None:
    """Replaces the remembered list."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [station.name, *station.coordinates.split(",")] for station in stations
    )
    with replacing(remembered_path(), make_folder=True) as temporary:
        temporary.write_text(f"{_CSV_HEADER}\n{text.getvalue()}", encoding="utf-8")


def merged(older: Iterable[Station], newer: Iterable[Station]) -> tuple[Station, ...]:
    """One station a name; the newer wins."""
    return tuple({station_key(station.name): station for station in (*older, *newer)}.values())
