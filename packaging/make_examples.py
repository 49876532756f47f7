"""Writes the simulated plates in resources/examples: one visible pass each, on a made-up circular orbit."""

import numpy as np

from phasegui.core.frames import FRAMES, EarthRotation, from_icrs
from phasegui.core.orbits import Orbit, propagate
from phasegui.core.satellites import find_satellite
from phasegui.core.shipped import RESOURCES
from phasegui.core.station import Horizon, Station, sunlit_fraction
from phasegui.core.sun import apparent_sun
from phasegui.core.timescales import Instants
from phasegui.core.vectors import length, spherical_deg
from phasegui.core.visibility import EARTH_RADIUS_KM
from phasegui.text.angles import format_degrees, format_hours
from phasegui.text.times import format_times

GM_KM3_S2 = 398600.4
# satellite, MJD, inclination in degrees, frame, seconds between images, station
PASSES = (
    ("PAGEOS", 39563, 87.0, "icrs", 20, Station(39.03, -76.83, 45)),
    ("Echo 1", 38241, 47.2, "fk4", 10, Station(32.42, -106.55, 1650)),
    ("Echo 2", 39035, 81.5, "fk4", 8, Station(47.80, 11.02, 940)),
)


def simulate(name: str, day: int, inclination_deg: float, frame: str, step_s: int, station: Station) -> str:
    satellite = find_satellite(name)
    assert satellite
    seconds = np.arange(0, 86400, step_s, dtype=float)
    utc = Instants(np.full(len(seconds), day), seconds)
    rotation = EarthRotation(utc)
    horizon = Horizon(*(np.full(len(seconds), float(value)) for value in station.coordinates.split(",")))
    sun, sun_km = apparent_sun(utc, np.zeros(len(seconds), dtype=int))
    sun = rotation.from_icrs(sun * sun_km)
    dark = horizon.azimuth_elevation_deg(sun)[1] < -18
    motion = 60 * np.sqrt(GM_KM3_S2 / (EARTH_RADIUS_KM + satellite.height_km) ** 3)

    passes = []
    for node in np.radians(np.arange(0, 360, 10)):
        orbit = Orbit(name, "", "", day, 0, 0.001, 0, np.radians(inclination_deg), 0, motion, node)
        position = rotation.from_teme(propagate([orbit], utc)[0])
        sight = position - horizon.position_km
        seen = dark & (horizon.azimuth_elevation_deg(sight)[1] > 30) & (sunlit_fraction(position, sun) == 1)
        rows = np.flatnonzero(seen)
        passes += [(run, sight) for run in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1)]
    rows, sight = max(passes, key=lambda each: len(each[0]))

    in_icrs = rotation.to_icrs(sight / length(sight))
    ra, dec = spherical_deg(from_icrs(in_icrs, np.full(len(seconds), FRAMES.index(frame)), utc))
    lines = [
        f"# Simulated: {name} on a made-up circular orbit of its real height. Nobody observed this pass.",
        "time_utc,ra,dec,range_km,frame,satellite,station",
    ]
    for time, row in zip(format_times(utc[rows]), rows, strict=True):
        direction = f"{format_hours(ra[row], 3)},{format_degrees(dec[row], 2)}"
        direction = direction.translate(str.maketrans("hm°′", "::::", " s″"))
        lines.append(f'{time},{direction},{length(sight)[row]:.1f},{frame},{name},"{station.coordinates}"')
    return "\n".join([*lines, ""])


if __name__ == "__main__":
    for each in PASSES:
        path = RESOURCES / "examples" / f"{each[0]} (simulated).csv"
        path.write_text(simulate(*each), encoding="utf-8")
