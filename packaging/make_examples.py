"""Writes the simulated orbits and plates in resources. The orbits are made up, at each balloon's real height."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from phasegui.core.frames import FRAMES, from_icrs
from phasegui.core.orbits import GM_KM3_S2, ElementSet
from phasegui.core.satellites import find_satellite
from phasegui.core.shipped import EXAMPLE_ORBITS, EXAMPLES
from phasegui.core.station import Station
from phasegui.core.vectors import spherical_deg, unit_vector
from phasegui.core.visibility import EARTH_RADIUS_KM
from phasegui.files.element_sets.tle import as_tle
from phasegui.reduction.passes.prediction import PredictedPlate
from phasegui.reduction.passes.search import Search, bodies_of
from phasegui.reduction.passes.table import PassTable, find_passes
from phasegui.reduction.report import Report
from phasegui.reduction.settings import Settings
from phasegui.text.angles import format_degrees, format_hours
from phasegui.text.times import TimeStyle, parse_times

INCLINATIONS_DEG = {"PAGEOS": 87.0, "Echo 1": 47.2, "Echo 2": 81.5}
EAST, WEST, NORTH = (
    Station(39.03, -76.83, 45, "East"),
    Station(47.19, -119.34, 370, "West"),
    Station(63.75, -68.55, 50, "North"),
)
# title: satellite, MJD, frame, and each station with its seconds between images
PLATES = {
    "PAGEOS": ("PAGEOS", 39563, "icrs", {replace(EAST, name=""): 20}),
    "Echo 1": ("Echo 1", 38241, "fk4", {Station(32.42, -106.55, 1650): 10}),
    "Echo 2": ("Echo 2", 39035, "fk4", {Station(47.80, 11.02, 940): 8}),
    "PAGEOS from three stations": ("PAGEOS", 39563, "icrs", {EAST: 20, WEST: 17, NORTH: 23}),
}


def longest_pass(name: str, day: int, stations: Sequence[Station]) -> tuple[PassTable, pl.DataFrame]:
    """Of those on that day, on any of 36 circular orbits."""
    satellite = find_satellite(name)
    assert satellite
    motion = 60 * np.sqrt(GM_KM3_S2 / (EARTH_RADIUS_KM + satellite.height_km) ** 3)
    found = []
    for node in np.radians(np.arange(0, 360, 10)):
        orbit = ElementSet(
            f"{name} (simulated)",
            satellite.norad,
            "",
            day,
            0,
            0.001,
            0,
            np.radians(INCLINATIONS_DEG[name]),
            0,
            motion,
            node,
        )
        search = Search(
            tuple(stations),
            day,
            Settings(orbits=(orbit,)),
            days=1,
            min_elevation=30 if len(stations) == 1 else 20,
            depression=18.1,
            together=True,
        )
        table = find_passes(search, bodies_of(search, Report()), Report())
        found += [
            (table, each)
            for each in table.rows.filter(
                ~pl.any_horizontal(pl.col("start_cause", "end_cause").is_in(["shadow", "window"]))
            ).partition_by("start_s")
        ]
    return max(found, key=lambda each: each[1]["end_s"][0] - each[1]["start_s"][0])


def plate_text(name: str, day: int, frame: str, steps_s: dict[Station, int]) -> str:
    table, passes = longest_pass(name, day, list(steps_s))
    lines = [
        f"# Simulated: {name} on a made-up circular orbit of its real height. Nobody observed this pass.",
        "time_utc,ra,dec,range_km,frame,satellite,station"
        + ",station_latitude,station_longitude,station_height_m" * (len(steps_s) > 1),
    ]
    for site, (station, step_s) in enumerate(steps_s.items()):
        rows = pl.concat(PredictedPlate(table, step_s, passes[site]).chunks())
        in_icrs, utc = (
            unit_vector(*rows.select("ra_deg", "dec_deg").to_numpy().T),
            parse_times(rows["time_utc"], TimeStyle()),
        )
        ras, decs = spherical_deg(from_icrs(in_icrs, np.full(rows.height, FRAMES.index(frame)), utc))
        place = f"{station.name},{station.coordinates}" if station.name else f'"{station.coordinates}"'
        for time, ra, dec, range_km in zip(rows["time_utc"], ras, decs, rows["range_km"], strict=True):
            direction = f"{format_hours(ra, 3)},{format_degrees(dec, 2)}".translate(
                str.maketrans("hm°′", "::::", " s″")
            )
            lines.append(f"{time},{direction},{range_km:.1f},{frame},{name},{place}")
    return "\n".join([*lines, ""])


def element_set(name: str) -> str:
    (orbit,) = longest_pass(name, PLATES["PAGEOS"][1], [EAST])[0].search.settings.orbits
    assert isinstance(orbit, ElementSet)
    return as_tle(orbit) + "\n"


if __name__ == "__main__":
    for title, plate in PLATES.items():
        (EXAMPLES / f"{title} (simulated).csv").write_text(plate_text(*plate), encoding="utf-8")
    EXAMPLE_ORBITS.write_text("".join(map(element_set, INCLINATIONS_DEG)))
