"""Orbits in a work file. Several plates often share thousands, so each is stored once and is referred to by number."""

from typing import Any

import numpy as np

from phasegui.core.ephemeris import Orbit
from phasegui.core.orbits import ElementSet
from phasegui.core.precise_orbits import FEWEST_POINTS, PreciseOrbit
from phasegui.work.stored_values import FLAG, TEXT, Codec, Damaged, Json, added, array, many, number, record, whole

_ELEMENT = number(-1e9, 1e9)
ELEMENT_SET = record(
    ElementSet,
    name=TEXT,
    norad=TEXT,
    cospar=TEXT,
    epoch_mjd=_ELEMENT,
    bstar=_ELEMENT,
    eccentricity=_ELEMENT,
    perigee_rad=_ELEMENT,
    inclination_rad=_ELEMENT,
    anomaly_rad=_ELEMENT,
    motion_rad_per_min=_ELEMENT,
    node_rad=_ELEMENT,
    motion_dot=added(_ELEMENT),
    ephemeris_type=added(whole(0, 9)),
)


def _precise_orbit(**fields: Any) -> PreciseOrbit:
    orbit = PreciseOrbit(**fields)
    count = len(orbit.tai_s)
    if count < FEWEST_POINTS or orbit.km.shape != (3, count) or (np.diff(orbit.tai_s) <= 0).any():
        raise Damaged("a precise orbit does not have a position for each time, in order")
    return orbit


PRECISE_ORBIT = record(
    _precise_orbit,
    name=TEXT,
    norad=TEXT,
    cospar=TEXT,
    is_prediction=FLAG,
    day=whole(0, 100_000),
    tai_s=array(1, 1e10),
    km=array(2),
)


def _read_orbit(stored: Json) -> Orbit:
    is_precise = isinstance(stored, dict) and "tai_s" in stored
    return (PRECISE_ORBIT if is_precise else ELEMENT_SET).read(stored)


def _write_orbit(orbit: Orbit) -> Json:
    return (PRECISE_ORBIT if isinstance(orbit, PreciseOrbit) else ELEMENT_SET).write(orbit)


ORBITS = many(Codec(_read_orbit, _write_orbit))
"""For the line of a work file that holds them all."""


class OrbitNumbers:
    """The orbits of one work file, and a codec that stores an orbit as its place among them."""

    def __init__(self, orbits: tuple[Orbit, ...] = ()) -> None:
        """To read, give the file's orbits. In writing they are gathered."""
        self.orbits = list(orbits)
        self._numbers: dict[Orbit, int] = {}
        self.codec = Codec(self._look_up, self._number_of)

    def _look_up(self, stored: Json) -> Orbit:
        if isinstance(stored, dict):  # versions 1 and 2 have each element set in full, wherever it is used
            return ELEMENT_SET.read(stored)
        if type(stored) is not int or not 0 <= stored < len(self.orbits):
            raise Damaged(f"{stored!r:.30} is not the number of an orbit")
        return self.orbits[stored]

    def _number_of(self, orbit: Orbit) -> int:
        place = self._numbers.setdefault(orbit, len(self.orbits))
        if place == len(self.orbits):
            self.orbits.append(orbit)
        return place
