"""Writes the simulated world network of PAGEOS in resources.

The stations stand near some of those of the world network of 1966 to 1970. All else is made up: each event has a
circular orbit of its own, at the balloon's real height, and happens when its stations are dark and the balloon is lit.
"""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from phasegui.core.frames import ICRS, EarthRotation
from phasegui.core.measurement import EARTH_SPIN_RAD_S, Spheres, predicted_plate
from phasegui.core.orbits import GM_KM3_S2
from phasegui.core.reflectance import MODELS
from phasegui.core.satellites import Satellite, find_satellite
from phasegui.core.shipped import EXAMPLES
from phasegui.core.station import EQUATOR_KM, Horizon, geodetic, sunlit_fraction
from phasegui.core.sun import apparent_sun
from phasegui.core.timescales import Instants
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, Ints, normalised, spherical_deg, turn_axes
from phasegui.text.times import format_times

STATIONS = {
    "Beltsville": (39.03, -76.83, 40),
    "Moses Lake": (47.19, -119.34, 370),
    "Socorro": (18.73, -110.96, 20),
    "Quito": (-0.10, -78.42, 2680),
    "Paramaribo": (5.45, -55.21, 10),
    "Bermuda": (32.35, -64.66, 20),
    "Azores": (38.76, -27.09, 50),
    "Dakar": (14.74, -17.48, 30),
    "Natal": (-5.92, -35.17, 40),
    "Ascension": (-7.97, -14.41, 70),
    "Villa Dolores": (-31.94, -65.11, 610),
    "Easter Island": (-27.18, -109.43, 230),
    "Tristan": (-37.06, -12.32, 20),
    "Bavaria": (47.80, 11.02, 940),
    "Sicily": (37.44, 15.05, 10),
    "Chad": (12.13, 15.03, 300),
    "Addis Ababa": (8.77, 38.99, 1890),
    "Johannesburg": (-25.88, 27.71, 1520),
    "Mauritius": (-20.23, 57.43, 150),
    "Mashhad": (36.24, 59.63, 990),
    "Chagos": (-7.35, 72.47, 5),
    "Chiang Mai": (18.77, 98.97, 310),
    "Cocos": (-12.19, 96.83, 5),
    "Zamboanga": (6.92, 122.07, 15),
    "Kanoya": (31.39, 130.87, 70),
    "Perth": (-31.84, 115.98, 25),
    "Thursday Island": (-10.58, 142.21, 60),
    "Culgoora": (-30.31, 149.56, 210),
    "Wake": (19.29, 166.61, 5),
    "Shemya": (52.71, 174.12, 40),
    "Samoa": (-14.33, -170.71, 5),
    "Maui": (20.71, -156.26, 3050),
    "Kiritimati": (2.00, -157.41, 5),
    "Pitcairn": (-25.07, -130.11, 340),
}
"""The true latitude and east longitude in degrees, and height in metres."""
PLACES = np.array(list(STATIONS.values())).T
WRITTEN_OFF_M = 100.0
"""On each axis. Before satellites, the continents' surveys were tied together no better."""
NOISE_ARCSEC = 0.5
FIRST_DAY = 39340
"""The MJD of 1966 August 3."""

_LONGEST_LINE_DEG = 47.0
_EVENTS_OF_A_LINE = 3
_IMAGE_TIMES_S = 40.0 * np.arange(-3, 4)
_LOWEST_DEG = 20.0
_DEPRESSION_DEG = 15.0
_TIMES_TRIED_S = 1800.0 * np.arange(6, 48 * 8)
_HEADER = "time_utc,ra_deg,dec_deg,range_km,satellite,station,station_latitude,station_longitude,station_height_m"


def lines_of_the_network() -> Iterator[Ints]:
    """The pairs of neighbours. Each station in turn is tied to those before it, so the network grows outward."""
    up = Horizon(*PLACES).up
    for pair in sorted(combinations(range(len(STATIONS)), 2), key=max):
        if up[:, pair[0]] @ up[:, pair[1]] > np.cos(np.radians(_LONGEST_LINE_DEG)):
            yield np.array(pair)


def written_places(random: np.random.Generator) -> Floats:
    """All are off but the first station's and the farthest from it, by which `locate` sets position and size."""
    true_km = Horizon(*PLACES).position_km
    farthest = np.linalg.norm(true_km - true_km[:, :1], axis=0).argmax()
    error_km = random.normal(0, WRITTEN_OFF_M / 1000, true_km.shape)
    error_km[:, [0, farthest]] = 0
    return geodetic(true_km + error_km)


def next_event(pair: Ints, radius_km: float, after_s: float, random: np.random.Generator) -> tuple[float, Floats]:
    """A time at which both stations can photograph the balloon, and its Earth-fixed place then."""
    seconds = after_s + _TIMES_TRIED_S
    utc = Instants.after(FIRST_DAY, seconds)
    sun, sun_distance_km = apparent_sun(utc, np.full(len(seconds), ICRS))
    sun_km = EarthRotation(utc).from_icrs(sun * sun_distance_km)
    midway = normalised(Horizon(*PLACES[:, pair]).up.sum(axis=1, keepdims=True))
    position_km = radius_km * normalised(midway + random.normal(0, 0.25, sun_km.shape))

    can_be_seen = np.ones(len(seconds), dtype=bool)
    for corner_km in 1600 * np.vstack([np.eye(3), -np.eye(3)]):  # it stays lit for as long as the event lasts
        can_be_seen &= sunlit_fraction(position_km + corner_km[:, None], sun_km) > 0.999
    for station in pair:
        horizon = Horizon(*PLACES[:, np.full(len(seconds), station)])
        can_be_seen &= horizon.azimuth_elevation_deg(position_km - horizon.position_km)[1] > _LOWEST_DEG + 8
        can_be_seen &= horizon.azimuth_elevation_deg(sun_km)[1] < -_DEPRESSION_DEG
    if not can_be_seen.any():
        return next_event(pair, radius_km, seconds[-1], random)
    first = can_be_seen.argmax()
    return seconds[first], position_km[:, first, None]


def rows_of_event(
    pair: Ints, middle_s: float, middle_km: Floats, balloon: Satellite, written: Floats, random: np.random.Generator
) -> Iterator[str]:
    """Both cameras' shutters keep the same times, as those of the real network did."""
    forward_km = np.linalg.norm(middle_km) * normalised(np.cross(middle_km, random.normal(size=(3, 1)), axis=0))
    motion_rad_s = np.sqrt(GM_KM3_S2 / np.linalg.norm(middle_km) ** 3)
    since_s = np.tile(_IMAGE_TIMES_S, len(pair))
    station = np.repeat(pair, len(_IMAGE_TIMES_S))

    def path(later_s: Floats) -> Floats:
        angle = motion_rad_s * (since_s + later_s)
        inertial_km = middle_km * np.cos(angle) + forward_km * np.sin(angle)
        return turn_axes(inertial_km, EARTH_SPIN_RAD_S * (since_s + later_s))

    count = len(station)
    utc = Instants.after(FIRST_DAY, middle_s + since_s)
    model = np.full(count, MODELS.index(balloon.model))
    spheres = Spheres(np.full(count, balloon.radius_m), model, np.full(count, np.nan))
    direction, ranges_km = predicted_plate(path, utc, PLACES[:, station], spheres)
    ras, decs = spherical_deg(direction + random.normal(0, NOISE_ARCSEC / ARCSEC_PER_RADIAN, direction.shape))
    names = list(STATIONS)
    for time, ra, dec, range_km, each in zip(format_times(utc), ras, decs, ranges_km, station, strict=True):
        place = "{:.5f},{:.5f},{:.0f}".format(*written[:, each])
        yield f"{time[:19]},{ra:.6f},{dec:.6f},{range_km:.0f},{balloon.name},{names[each]},{place}"


def network_text() -> str:
    balloon = find_satellite("PAGEOS")
    assert balloon
    random = np.random.default_rng(1966)
    written = written_places(random)
    lines = [
        "# Simulated: PAGEOS from a world network of cameras, on made-up orbits. Nobody observed these events.",
        f"# The noise is {NOISE_ARCSEC} arcsec. The places are written some {WRITTEN_OFF_M:.0f} m off on each axis; "
        "the true latitudes and longitudes are whole hundredths of a degree.",
        _HEADER,
    ]
    middle_s = 0.0
    for pair in lines_of_the_network():
        for _ in range(_EVENTS_OF_A_LINE):
            middle_s, middle_km = next_event(pair, EQUATOR_KM + balloon.height_km, middle_s, random)
            lines += rows_of_event(pair, middle_s, middle_km, balloon, written, random)
    return "\n".join([*lines, ""])


if __name__ == "__main__":
    (EXAMPLES / "PAGEOS world network (simulated).csv").write_text(network_text(), encoding="utf-8")
