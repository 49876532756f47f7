"""Where each row was observed from, and what could be seen there."""

import re

import numpy as np
import polars as pl

from phasegui.core.frames import ICRS, EarthRotation, from_icrs, to_icrs
from phasegui.core.observatories import PREFIX, observatory
from phasegui.core.orientation import UNMEASURED, is_measured
from phasegui.core.station import Horizon, apart_m, places_of, sunlit_fraction
from phasegui.core.sun import apparent_sun
from phasegui.core.vectors import Floats, Ints, Mask, length, spherical_deg, unit_vector
from phasegui.core.visibility import EARTH_RADIUS_KM
from phasegui.reduction.directions import Observed
from phasegui.reduction.fields import Fields
from phasegui.reduction.notes import Notes
from phasegui.reduction.settings import Settings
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

STATION_REMEDY = "a station (--station=LAT,LON,HEIGHT_M or --stations FILE)"
PLACE = ("station_latitude_deg", "station_longitude_deg", "station_height_m")
_USUAL_CAUSES = "check the time zone, the sign of the longitude (east is positive) and the frame"


class Sites:
    """The rows that have a station and a time, seen on Earth-fixed axes. Other rows hold NaN."""

    def __init__(self, place: Floats, observed: Observed, notes: Notes) -> None:
        self._observed, self._notes = observed, notes
        self.known: Mask = ~np.isnan(place).any(axis=0) & observed.timed
        self.place = place
        self.horizon = Horizon(*np.where(self.known, place, np.nan))
        self.rotation = EarthRotation(observed.utc)
        if (rows := observed.horizontal & self.known).any():
            pointing = self.rotation.to_icrs(self.horizon.direction(observed.azimuth_deg, observed.elevation_deg))
            ra, dec = spherical_deg(from_icrs(pointing, observed.frame, observed.utc))
            observed.ra_deg[rows], observed.dec_deg[rows] = ra[rows], dec[rows]
            notes.warn(rows & ~is_measured(observed.utc), UNMEASURED)
        in_frame = unit_vector(observed.ra_deg, observed.dec_deg)
        self.direction = self.rotation.from_icrs(to_icrs(in_frame, observed.frame, observed.utc))

    def circumstances(self, range_km: Floats) -> dict[str, Floats]:
        """Result columns, with a warning for each row that could not have been observed."""
        sun, sun_km = apparent_sun(self._observed.utc, np.full(len(range_km), ICRS))
        sun = self.rotation.from_icrs(sun * sun_km)
        satellite = self.horizon.position_km + self.direction * range_km
        azimuth, elevation = self.horizon.azimuth_elevation_deg(self.direction)
        sun_azimuth, sun_elevation = self.horizon.azimuth_elevation_deg(sun - self.horizon.position_km)
        lit = sunlit_fraction(satellite, sun)
        doubts = {
            "the satellite is below the horizon": elevation < 0,
            "the satellite is in the Earth's umbra": lit == 0,
            "the station is in daylight": sun_elevation > 0,
        }
        for text, rows in doubts.items():
            self._notes.warn(rows, text)
        self._notes.warn(np.any(list(doubts.values()), axis=0), _USUAL_CAUSES)
        return {
            "azimuth_deg": np.where(np.isnan(azimuth), self._observed.azimuth_deg, azimuth),
            "elevation_deg": np.where(np.isnan(elevation), self._observed.elevation_deg, elevation),
            "sun_elevation_deg": sun_elevation,
            "sunlit_fraction": lit,
            "sun_azimuth_deg": sun_azimuth,
            **dict(zip(PLACE, self.place, strict=True)),
            "k": length(satellite) / EARTH_RADIUS_KM,
        }


def own_places(fields: Fields) -> Floats:
    """Rows of latitude, longitude and height from a table's columns, whether it is a plate or a list of stations."""
    latitude, longitude = fields.angle("latitude"), fields.angle("longitude")
    height = fields.length("height", "m", positive=False)
    fields.require("latitude", latitude, ~np.isnan(longitude))
    fields.require("longitude", longitude, ~np.isnan(latitude))
    placed = ~np.isnan(latitude + longitude)
    for role in ("latitude", "longitude", "height"):
        fields.remark(role, placed)
    if (placed & np.isnan(height) & ~fields.is_bad("height")).any():
        fields.notes.tell("Where a station has no height, 0 m is taken.")
    return _on_earth(np.array([latitude, longitude, np.nan_to_num(height)]), fields.notes)


def _on_earth(place: Floats, notes: Notes) -> Floats:
    placed = ~np.isnan(place).any(axis=0)
    outside = placed & ~is_on_earth(*place)
    notes.fail(outside, "height", f"the station is no place on Earth: give {BOUNDS}")
    return np.where(placed & ~outside, place, np.nan)


def _named_places(fields: Fields, settings: Settings, names: list[str], index: Ints, needed: Mask) -> Floats:
    """From a cell's own coordinates, the lists, or the MPC's observatories."""
    notes, codes = fields.notes, fields.layout.observatories
    place = written_places(pl.Series(names, dtype=pl.String))
    listed = {station_key(each.name): each for each in settings.stations}
    disputes, found = disagreements(settings.stations), {}
    for number in np.flatnonzero(np.isnan(place[0])):
        name = names[number]
        station = listed.get(station_key(name))
        if codes == "sure" and station and station.name != name:  # the observatory 433 is not the station 0433
            station = None
        station = station or (listed.get(station_key(PREFIX + name)) if len(name) == 3 else None)
        if station and (dispute := disputes.get(station_key(station.name))):
            notes.warn(index == number, dispute)
        if not station and codes and (station := observatory(name)) and codes == "maybe":
            station = station if needed.any() else None
            notes.warn((index == number) & needed, "the station is taken to be the MPC's observatory with that code")
        found[number] = station
    place[:, list(found)] = places_of(list(found.values()))
    return _on_earth(place[:, index], notes)


def read_sites(fields: Fields, settings: Settings, observed: Observed) -> tuple[Sites | None, pl.Series]:
    """The sites, unless no row has one, and each row's name for its station."""
    names, index = fields.labels("station")
    if not (settings.station or observed.horizontal.any() or {"station", "latitude"} & set(fields.layout.columns)):
        return None, words_at(names, index)
    if station := settings.station:
        if len(set(names) - {""}) > 1:
            fields.notes.tell("The file names several stations, and your one station is used for all of them.")
        place = np.repeat(places_of([station]), fields.count, axis=1)
        names = [
            name if name and not re.match(COORDINATES, name) else station.name or station.coordinates for name in names
        ]
    else:
        place = _named_places(fields, settings, names, index, observed.horizontal | (settings.range_km is None))
        if "latitude" in fields.layout.columns:
            own = own_places(fields)
            if not np.isnan(place).all():
                differ = apart_m(place, own) > SAME_PLACE_M
                fields.notes.warn(
                    differ & (not fields.layout.observatories),
                    "the row's own place for its station is used, and the list has another",
                )
            place = np.where(np.isnan(own), place, own)
        missing = [names[i] for i in np.unique(index[np.isnan(place[0])])[:11] if names[i]]
        if settings.stations and missing:
            fields.notes.tell(f"Not in the list of stations: {', '.join(missing[:10])}. Add their coordinates to it.")
    remedy = f"Azimuth and elevation need {STATION_REMEDY}."
    fields.notes.want(
        observed.horizontal & np.isnan(place[0]), "station", "no station for azimuth and elevation", remedy
    )
    sites = None if np.isnan(place[0]).all() else Sites(place, observed, fields.notes)
    return sites, words_at(names, index)
