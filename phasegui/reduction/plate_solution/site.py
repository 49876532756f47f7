"""Where an image was taken, as its header says."""

import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from phasegui.core.findings import plate_solutions as found
from phasegui.core.findings.finding import Finding
from phasegui.core.station import Station, geodetic
from phasegui.reduction.plate_solution.cards import HeaderCard
from phasegui.text.angles import parse_angles
from phasegui.text.numbers import one_cell
from phasegui.text.places import is_on_earth

_GEOCENTRIC_KEYWORDS = ("OBSGEO-X", "OBSGEO-Y", "OBSGEO-Z")
_GEODETIC_KEYWORDS = (
    ("OBSGEO-B", "OBSGEO-L", "OBSGEO-H"),
    ("SITELAT", "SITELONG", "SITEELEV"),
    ("OBSLAT", "OBSLON", "OBSALT"),
    ("OBS-LAT", "OBS-LONG", "OBS-ELEV"),
    ("LAT-OBS", "LONG-OBS", "ALT-OBS"),
    ("LATITUDE", "LONGITUD", "HEIGHT"),
)
"""Latitude, longitude and height. The first are the standard's, and the others those of common camera programs."""
_OTHER_HEIGHTS = ("SITEALT", "ELEVATIO", "ALTITUDE")
"""They are as often the telescope's angle above the horizon, so their comment must show that they are heights."""


class HeaderSite(NamedTuple):
    station: Station
    account: Finding
    """The note on where it was found."""


def _degrees(card: HeaderCard, compass: str) -> float:
    return float(parse_angles(one_cell(card.value), compass).degrees("degrees")[0])


def _east_longitude_deg(card: HeaderCard) -> float:
    comment = card.comment.lower()
    counts_west = re.search(r"west|\+ ?w\b", comment) and not re.search(
        r"east|\+ ?e\b|neg|- ?w|west ?(?:is )?[<-]", comment
    )
    has_letter = re.search("[EW]", card.value.upper()) and card.number is None
    longitude = _degrees(card, "EW")
    return (180 - longitude) % 360 - 180 if counts_west and not has_letter else longitude


def _height_m(cards: Mapping[str, HeaderCard], keyword: str) -> float | None:
    if keyword in cards:
        return cards[keyword].number
    others = (cards[each] for each in _OTHER_HEIGHTS if each in cards)
    return next((card.number for card in others if re.search(r"(?i)\bm\b|met(?:er|re)|sea", card.comment)), None)


def _site(keywords: tuple[str, ...], latitude: float, longitude: float, height_m: float | None) -> HeaderSite | None:
    station = Station(round(latitude, 9), round(longitude, 9), round(height_m or 0.0, 3))
    if not is_on_earth(np.array(latitude), np.array(longitude), np.array(station.height_m)):
        return None
    if latitude == longitude == 0:  # what a camera program writes before it is set up
        return None
    height = "not given and taken as 0 m" if height_m is None else f"{height_m:.0f} m"
    account = found.HEADER_STATION(
        keywords=" and ".join(keywords), latitude=latitude, longitude=longitude, height=height
    )
    return HeaderSite(station, account)


def read_site(cards: Mapping[str, HeaderCard]) -> HeaderSite | None:
    if all(keyword in cards for keyword in _GEOCENTRIC_KEYWORDS):
        position_m = np.array([[cards[keyword].number] for keyword in _GEOCENTRIC_KEYWORDS], dtype=float)
        return _site(("OBSGEO-X, -Y", "-Z"), *geodetic(position_m / 1000)[:, 0].tolist())
    for latitude, longitude, height in _GEODETIC_KEYWORDS:
        if latitude in cards and longitude in cards:
            return _site(
                (latitude, longitude),
                _degrees(cards[latitude], "NS"),
                _east_longitude_deg(cards[longitude]),
                _height_m(cards, height),
            )
    return None
