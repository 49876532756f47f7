"""Where each row was observed from.

The user's one station wins. Then come the row's own coordinates, the lists of stations, and the MPC's observatories.
A place is a column of latitude, longitude and height, and NaN if it is not known.
"""

import re

import numpy as np
import polars as pl

from phasegui.core.findings import rows as found
from phasegui.core.findings.finding import Subject
from phasegui.core.observatories import PREFIX, observatory
from phasegui.core.station import Station, apart_m, places_of
from phasegui.core.vectors import Floats, Ints, Mask
from phasegui.reduction.directions import Observed
from phasegui.reduction.fields import Fields
from phasegui.reduction.notes import Notes
from phasegui.reduction.settings import Settings
from phasegui.reduction.sites import Sites
from phasegui.text.places import (
    BOUNDS,
    COORDINATES,
    SAME_PLACE_M,
    disagreements,
    is_on_earth,
    station_key,
    written_places,
)
from phasegui.text.words import words_at

PLACE = ("station_latitude_deg", "station_longitude_deg", "station_height_m")
"""Our columns for a place."""
_MPC_CODE_LENGTH = 3
_NAMES_SHOWN = 10


def read_sites(fields: Fields, settings: Settings, observed: Observed) -> tuple[Sites | None, pl.Series]:
    """The sites, unless no row has one, and each row's name for its station."""
    names, index = fields.labels("station")
    fields.notes.option_use["stations"] = settings.station is not None and settings.station in settings.stations
    if settings.station:
        place = _place_for_all(fields, settings.station, names)
        names = [name if name and not re.match(COORDINATES, name) else settings.station.label for name in names]
    elif observed.horizontal.any() or observed.solved or fields.layout.columns.keys() & {"station", "latitude"}:
        place = _place_of_each(fields, settings, observed, names, index)
    else:
        return None, words_at(names, index)
    unplaced = np.isnan(place[0])
    fields.notes.want(observed.horizontal & unplaced, "station", found.NO_STATION_FOR_AZIMUTH)
    return None if unplaced.all() else Sites(place, observed, fields.notes), words_at(names, index)


def own_places(fields: Fields) -> Floats:
    """The places in a table's columns, whether it is a plate or a list of stations."""
    latitude = fields.angle("latitude")
    longitude = fields.angle("longitude")
    height = fields.length("height", "m", positive=False)
    fields.require("latitude", latitude, ~np.isnan(longitude))
    fields.require("longitude", longitude, ~np.isnan(latitude))
    placed = ~np.isnan(latitude + longitude)
    for role in ("latitude", "longitude", "height"):
        fields.remark(role, placed)
    if (placed & np.isnan(height) & ~fields.is_bad("height")).any():
        fields.notes.tell(found.ZERO_HEIGHT_TAKEN)
    return _on_earth(np.array([latitude, longitude, np.nan_to_num(height)]), fields.notes)


def _on_earth(place: Floats, notes: Notes) -> Floats:
    """Fails the rows whose place is impossible, and forgets it."""
    placed = ~np.isnan(place).any(axis=0)
    impossible = placed & ~is_on_earth(*place)
    notes.fail(impossible, "height", found.NO_PLACE_ON_EARTH(bounds=BOUNDS))
    return np.where(placed & ~impossible, place, np.nan)


def _place_for_all(fields: Fields, station: Station, names: list[str]) -> Floats:
    place = places_of([station])
    fields.notes.replaced(fields.all_rows(), Subject.STATION)
    if len(set(names) - {""}) > 1:
        fields.notes.tell(found.ONE_STATION_FOR_ALL)
    elif "latitude" in fields.layout.columns:
        own = own_places(Fields(fields.cells, fields.layout))  # faults in cells that are overruled do not count
        if (apart_m(place, own) > SAME_PLACE_M).any():
            fields.notes.tell(found.OWN_PLACE_OVERRULED)
    return np.repeat(place, fields.count, axis=1)


def _place_of_each(fields: Fields, settings: Settings, observed: Observed, names: list[str], index: Ints) -> Floats:
    notes = fields.notes
    has_columns = "latitude" in fields.layout.columns
    own = own_places(fields) if has_columns else np.full((3, fields.count), np.nan)
    has_own = ~np.isnan(own[0])
    need_a_place = (observed.horizontal | (settings.range_km is None)) & ~has_own
    named, is_listed = _named_places(fields, settings, names, index, need_a_place)

    own_wins = has_own
    if has_columns and not np.isnan(named).all():
        differ = apart_m(named, own) > SAME_PLACE_M
        if "flags" in fields.layout.columns:
            # We wrote down the place that won last time. A list replaces it, unless it won over a list already.
            own_wins = has_own & ~(is_listed & ~fields.flagged(found.LIST_DISAGREES))
            if (differ & ~own_wins).any():
                notes.tell(found.STATION_MOVED)
        is_located = is_listed & _are_located(names, settings)[index]
        if (differ & own_wins & is_located).any():
            notes.tell(found.LOCATED_PLACE_USED)
        own_wins = own_wins & ~is_located
        if not fields.layout.observatories:
            notes.warn(differ & own_wins, found.LIST_DISAGREES)
    notes.replaced(is_listed, Subject.STATION)
    place = np.where(own_wins, own, named)
    if observed.solved:
        place = observed.solved.fill_places(place, notes)

    missing = [names[number] for number in np.unique(index[np.isnan(place[0])]) if names[number]]
    notes.option_use["stations"] = bool(is_listed.any() or missing)
    if settings.stations and missing:
        notes.tell(found.STATIONS_NOT_LISTED(names=", ".join(missing[:_NAMES_SHOWN])))
    return place


def _are_located(names: list[str], settings: Settings) -> Mask:
    is_located = {station_key(each.name): each.is_located for each in settings.stations}
    return np.array([is_located.get(station_key(name), False) for name in names], dtype=bool)


def _named_places(
    fields: Fields, settings: Settings, names: list[str], index: Ints, need_a_place: Mask
) -> tuple[Floats, Mask]:
    """The place that each row's `station` cell stands for, and the rows for which a list gave it."""
    listed = {station_key(each.name): each for each in settings.stations}
    disputes = disagreements(settings.stations)
    observatories = fields.layout.observatories
    place = written_places(pl.Series(names, dtype=pl.String))
    is_listed = np.zeros(len(names), dtype=bool)
    stations: dict[int, Station | None] = {}
    for number in np.flatnonzero(np.isnan(place[0])).tolist():
        name = names[number]
        if station := _listed_station(name, listed, is_mpc_code=observatories == "sure"):
            is_listed[number] = True
            if dispute := disputes.get(station_key(station.name)):
                fields.notes.warn(index == number, dispute)
        elif observatories == "sure":
            station = observatory(name)
        elif observatories == "maybe" and need_a_place.any() and (station := observatory(name)):
            fields.notes.warn((index == number) & need_a_place, found.OBSERVATORY_ASSUMED)
        stations[number] = station
    place[:, list(stations)] = places_of(list(stations.values()))
    return _on_earth(place[:, index], fields.notes), is_listed[index]


def _listed_station(name: str, listed: dict[str, Station], is_mpc_code: bool) -> Station | None:
    station = listed.get(station_key(name))
    if station and not (is_mpc_code and station.name != name):  # the observatory 433 is not the station 0433
        return station
    return listed.get(station_key(PREFIX + name)) if len(name) == _MPC_CODE_LENGTH else None
