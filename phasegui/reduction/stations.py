"""Where each row was observed from, and what could be seen there."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

import numpy as np
import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.frames import ICRS, EarthRotation, from_icrs, to_icrs
from phasegui.core.orientation import UNMEASURED, is_measured
from phasegui.core.station import Horizon, Station, sunlit_fraction
from phasegui.core.sun import apparent_sun
from phasegui.core.vectors import Floats, Mask, length, spherical_deg, unit_vector
from phasegui.core.visibility import EARTH_RADIUS_KM
from phasegui.reduction.directions import Observed
from phasegui.reduction.fields import Fields
from phasegui.reduction.notes import Notes
from phasegui.reduction.settings import Settings
from phasegui.text.places import BOUNDS, COORDINATES, is_on_earth, parse_station, station_key
from phasegui.text.words import words_at

STATION_REMEDY = "a station (--station=LAT,LON,HEIGHT_M or --stations FILE)"
PLACE = ("station_latitude_deg", "station_longitude_deg", "station_height_m")
_USUAL_CAUSES = "check the time zone, the sign of the longitude (east is positive) and the frame"


class Sites:
    """The rows that have a station and a time, seen on Earth-fixed axes. Other rows hold NaN."""

    def __init__(self, place: Floats, observed: Observed, notes: Notes) -> None:
        self._observed, self._notes = observed, notes
        self.known: Mask = ~np.isnan(place).any(axis=0) & observed.timed
        self._place = place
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
            **dict(zip(PLACE, self._place, strict=True)),
            "k": length(satellite) / EARTH_RADIUS_KM,
        }


@lru_cache(maxsize=4096)
def _written_station(text: str) -> Station | None:
    if re.match(COORDINATES, text):
        with suppress(InputError):
            return parse_station(text)
    return None


def _numbers(stations: Sequence[Station | None]) -> Floats:
    return np.array([(s.latitude_deg, s.longitude_deg, s.height_m) if s else (np.nan,) * 3 for s in stations]).T


def _own_places(fields: Fields) -> Floats:
    latitude, longitude = fields.angle("latitude"), fields.angle("longitude")
    height = fields.length("height", "m", positive=False)
    fields.require("latitude", latitude, ~np.isnan(longitude))
    fields.require("longitude", longitude, ~np.isnan(latitude))
    placed = ~np.isnan(latitude + longitude)
    if (placed & np.isnan(height)).any():
        fields.notes.tell("Where a station has no height, 0 m is taken.")
    place = np.array([latitude, -longitude if fields.layout.west_longitude else longitude, np.nan_to_num(height)])
    outside = placed & ~is_on_earth(latitude, longitude, place[2])
    fields.notes.fail(outside, "height", f"the station is no place on Earth: give {BOUNDS}")
    return np.where(placed & ~outside, place, np.nan)


def read_sites(fields: Fields, settings: Settings, observed: Observed) -> tuple[Sites | None, pl.Series]:
    """The sites, unless no row has one, and each row's name for its station."""
    names, index = fields.labels("station")
    if not (settings.station or observed.horizontal.any() or {"station", "latitude"} & set(fields.layout.columns)):
        return None, words_at(names, index)
    if station := settings.station:
        if len(set(names) - {""}) > 1:
            fields.notes.tell("The file names several stations, and your one station is used for all of them.")
        place = np.repeat(_numbers([station]), fields.count, axis=1)
        names = [name if name and not _written_station(name) else station.name or station.coordinates for name in names]
    else:
        listed = {station_key(each.name): each for each in settings.stations}
        place = _numbers([listed.get(station_key(name)) or _written_station(name) for name in names])[:, index]
        if "latitude" in fields.layout.columns:
            own = _own_places(fields)
            place = np.where(np.isnan(own), place, own)
        if listed and (missing := [names[i] for i in np.unique(index[np.isnan(place[0])]) if names[i]]):
            fields.notes.tell(f"Not in the list of stations: {', '.join(missing[:10])}. Add their coordinates to it.")
    remedy = f"Azimuth and elevation need {STATION_REMEDY}."
    fields.notes.want(
        observed.horizontal & np.isnan(place[0]), "station", "no station for azimuth and elevation", remedy
    )
    sites = None if np.isnan(place[0]).all() else Sites(place, observed, fields.notes)
    return sites, words_at(names, index)
