"""Reading a list of stations."""

import csv
import re
from pathlib import Path

from phasegui.core.errors import InputError
from phasegui.core.station import Station
from phasegui.files.source import Source
from phasegui.text.column_names import roles_in
from phasegui.text.places import station_at, station_key

CSV_HEADER = "name,latitude_deg,longitude_deg,height_m"
_NUMBER = r"([-+−]?\d+(?:\.\d*)?)"
_SITE = re.compile(
    rf"\s*(\S+)\s+(?:\S*[^\W\d_]\S*\s+|\?\?\s+)?{_NUMBER}\s+{_NUMBER}\s+{_NUMBER}(?:\s+(?![-+\d\s.]+(?:\s|$)\d)|$)"
)
_PARALLAX = re.compile(r"\s*\S+\s+[\d.]+\s+[01]\.\d{4,}\s*[-+][01]\.\d{4,}")  # the MPC's list, which has no latitudes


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
            station = station_at(fields[1], fields[2], fields[3], name=fields[0])
            if stations.setdefault(station_key(station.name), station) != station:
                raise InputError(f"station {station.name} is listed above with other coordinates.")
        except InputError as error:
            faults.append(f"{source.name}, line {number} is left out: {error}")
    if not stations and lines != [CSV_HEADER]:
        raise InputError(
            f"{source.name} lists no stations. Each line needs a number, initials, latitude, east longitude "
            'and height in metres, like "4171 XX 52.8344 6.3785 10".'
        )
    return tuple(stations.values()), faults[:10] + [f"So are {len(faults) - 10} more lines."] * (len(faults) > 10)
