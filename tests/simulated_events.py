"""Seeded campaigns of a mirror ball on Kepler orbits, each event an hour after the last, with the true paths.

They use our own model of a measurement, so they test the adjustment. The model itself is tested against Skyfield.
"""

from dataclasses import dataclass

import numpy as np
import polars as pl

from phasegui.core.measurement import EARTH_SPIN_RAD_S, Spheres, predicted_plate
from phasegui.core.orbits import GM_KM3_S2
from phasegui.core.reflectance import MODELS
from phasegui.core.station import Horizon, geodetic
from phasegui.core.timescales import Instants
from phasegui.core.vectors import local_axes, normalised, spherical_deg, turn_axes

BALL = {"radius_m": 15.24, "model": "specular"}
PLACE = ["latitude_deg", "longitude_deg", "height_m"]
THREE = {"Alpha": (-25.9, 27.7, 1540.0), "Bravo": (-10.3, 50.2, 30.0), "Charlie": (-4.6, 22.4, 480.0)}
FIVE = THREE | {"Delta": (8.8, 39.0, 1880.0), "Echo": (-20.2, 57.4, 150.0)}
_START = np.datetime64("2018-01-01", "us")  # no leap second follows
_START_MJD = 58119
_EVENT_S = 3600


@dataclass(frozen=True)
class Orbits:
    """One for each event. The vectors are Earth-fixed at its middle, when the ball is at `outward`."""

    radius_km: np.ndarray
    outward: np.ndarray
    forward: np.ndarray

    def position_km(self, seconds):
        event = np.round(seconds / _EVENT_S).astype(int)
        since_s = seconds - event * _EVENT_S
        radius_km = self.radius_km[event]
        angle = np.sqrt(GM_KM3_S2 / radius_km**3) * since_s
        inertial_km = radius_km * (self.outward[:, event] * np.cos(angle) + self.forward[:, event] * np.sin(angle))
        return turn_axes(inertial_km, EARTH_SPIN_RAD_S * since_s)


@dataclass(frozen=True)
class Simulation:
    """A plate with all the stations' rows, and the truth."""

    plate: pl.DataFrame
    orbits: Orbits

    def errors_m(self, points):
        """For each row of a table of points."""
        seconds = (np.array(points["time_utc"], dtype="datetime64[ns]") - _START) / np.timedelta64(1, "s")
        found_km = np.array([np.ma.filled(points[name], np.nan) for name in ("x_km", "y_km", "z_km")])
        return 1000 * np.linalg.norm(found_km - self.orbits.position_km(seconds), axis=0)


def simulate(
    stations, events, seed, images=60, step_s=5.0, noise_arcsec=2.0, seen_by=3, height_km=4200.0, together=False
):
    """Each event is over a random station, and is seen by it and by some of its nearest neighbours.

    The stations expose at different instants, unless `together`.
    """
    rng = np.random.default_rng(seed)
    places = np.array(list(stations.values())).T
    up = Horizon(*places).up
    seen_by = min(seen_by, len(stations))
    nearness = (up.T @ up)[rng.integers(len(stations), size=events)]
    neighbours = np.argsort(-nearness, axis=1)[:, : seen_by + 2]
    observers = np.sort(rng.permuted(neighbours, axis=1)[:, :seen_by], axis=1)

    outward = normalised(normalised(up[:, observers].sum(axis=2)) + rng.normal(0, height_km / 50_000, (3, events)))
    forward = normalised(np.cross(outward, rng.normal(size=(3, events)), axis=0))
    orbits = Orbits(np.full(events, 6378 + height_km), outward, forward)

    start_s = _EVENT_S * np.arange(events)[:, None] + (not together) * rng.uniform(0, step_s, observers.shape)
    seconds = (start_s[..., None] + step_s * (np.arange(images) - images // 2)).ravel().round(3)
    station = np.repeat(observers.ravel(), images)
    count = len(seconds)
    spheres = Spheres(np.full(count, BALL["radius_m"]), np.full(count, MODELS.index(BALL["model"])), np.zeros(count))
    direction, _ = predicted_plate(
        lambda later_s: orbits.position_km(seconds + later_s),
        Instants.after(_START_MJD, seconds),
        places[:, station],
        spheres,
    )
    ra_deg, dec_deg = spherical_deg(normalised(direction + rng.normal(0, np.radians(noise_arcsec / 3600), (3, count))))
    plate = {
        "time_utc": _START + np.round(seconds * 1e6).astype("timedelta64[us]"),
        "ra_deg": ra_deg.round(9),
        "dec_deg": dec_deg.round(9),
        "station": pl.Series(list(stations)).gather(station),
        **dict(zip(PLACE, places[:, station], strict=True)),
    }
    return Simulation(pl.DataFrame(plate), orbits)


def spread_over_the_earth(count):
    """Stations at even distances, on a Fibonacci spiral."""
    number = np.arange(count)
    latitude_deg = np.degrees(np.arcsin((2 * number + 1) / count - 1))
    longitude_deg = number * 137.50776 % 360 - 180
    return {f"S{each}": (latitude_deg[each].round(5), longitude_deg[each].round(5), 100.0) for each in number}


def with_clock(plate, station, fast_s):
    """That station's times are so much too great."""
    late = pl.duration(microseconds=round(fast_s * 1e6)) * (pl.col("station") == station).cast(pl.Int64)
    return plate.with_columns(pl.col("time_utc") + late)


def with_place(plate, station, east_north_up_m):
    """That station is written so far from where it stood."""
    is_own = pl.col("station") == station
    latitude_deg, longitude_deg, height_m = plate.filter(is_own).select(PLACE).to_numpy()[:1].T
    shift_km = np.array(east_north_up_m) @ local_axes(longitude_deg, latitude_deg)[..., 0] / 1000
    written = geodetic(Horizon(latitude_deg, longitude_deg, height_m).position_km + shift_km[:, None])[:, 0]
    return plate.with_columns(
        pl.when(is_own).then(value).otherwise(name).alias(name) for name, value in zip(PLACE, written, strict=True)
    )
