"""The user's own list of stations."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path

from phasegui.core.station import Station
from phasegui.files.atomic import replacing
from phasegui.reduction.station_lists import CSV_HEADER, read_stations
from phasegui.work.folders import user_folder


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
        temporary.write_text(f"{CSV_HEADER}\n{text.getvalue()}", encoding="utf-8")
