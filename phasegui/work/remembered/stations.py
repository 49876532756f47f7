"""The user's own list of stations."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path

from phasegui.core.errors import InputError
from phasegui.core.findings.work import DAMAGED_STATIONS
from phasegui.core.station import Station
from phasegui.files.atomic import replacing
from phasegui.files.source import Source
from phasegui.work.remembered.folder import user_folder
from phasegui.work.schema import STATION

_HEADER = ["name", "latitude_deg", "longitude_deg", "height_m"]


def remembered_path() -> Path:
    return user_folder() / "stations.csv"


def remembered_stations() -> tuple[Station, ...]:
    """As we wrote them, whatever their names look like. A list that was edited by hand is read like any other."""
    if not remembered_path().is_file():
        return ()
    source = Source(remembered_path())
    try:
        header, *rows = csv.reader(io.StringIO(source.text()))
        if header == _HEADER:
            return tuple(
                STATION.read(dict(zip(header, [name, *map(float, place)], strict=True))) for name, *place in rows
            )
    except (ValueError, csv.Error):
        pass
    from phasegui.reduction.station_lists import read_stations  # slow to import, and not needed at the start

    try:
        return read_stations(source)[0]
    except InputError as error:
        raise InputError(DAMAGED_STATIONS(path=str(remembered_path()), reason=error.finding.cause)) from None


def remember_stations(stations: Iterable[Station]) -> None:
    """Replaces the remembered list."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [_HEADER, *([each.name, *each.coordinates.split(",")] for each in stations)]
    )
    with replacing(remembered_path(), make_folder=True) as temporary:
        temporary.write_text(text.getvalue(), encoding="utf-8")
