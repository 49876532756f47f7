"""Satellite positions from mean elements, by SGP4."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from sgp4.api import SGP4_ERRORS, WGS72, Satrec

from phasegui.core.satellites import object_key
from phasegui.core.timescales import DAY_S, MJD_ZERO, Instants
from phasegui.core.vectors import Floats, Ints, runs_of

GM_KM3_S2 = 398600.4
_SGP4_EPOCH_MJD = 33281


@dataclass(frozen=True)
class Orbit:
    """One element set of a TLE or an OMM."""

    name: str
    norad: str
    cospar: str
    epoch_mjd: float
    bstar: float
    eccentricity: float
    perigee_rad: float
    inclination_rad: float
    anomaly_rad: float
    motion_rad_per_min: float
    node_rad: float

    @classmethod
    def from_record(cls, record: Satrec, name: str, norad: str, cospar: str) -> "Orbit":
        epoch = record.jdsatepoch - MJD_ZERO + record.jdsatepochF
        shape = (record.ecco, record.argpo, record.inclo, record.mo, record.no_kozai, record.nodeo)
        return cls(name, norad, cospar, epoch, record.bstar, *shape)

    @property
    def key(self) -> str:
        """The same for all the element sets of one object."""
        return object_key(self.norad or self.cospar or self.name)

    @property
    def label(self) -> str:
        return self.name or self.norad or self.cospar or "an unnamed object"

    @property
    def radii_km(self) -> tuple[float, float]:
        """The least and the greatest distance from the Earth's centre."""
        axis = (GM_KM3_S2 / max(self.motion_rad_per_min / 60, 1e-9) ** 2) ** (1 / 3)
        return axis * (1 - self.eccentricity), axis * (1 + self.eccentricity)

    def record(self, number: int = 0) -> Satrec:
        record = Satrec()
        record.sgp4init(
            *(WGS72, "i", number, self.epoch_mjd - _SGP4_EPOCH_MJD, self.bstar, 0.0, 0.0),
            *(self.eccentricity, self.perigee_rad, self.inclination_rad, self.anomaly_rad),
            *(self.motion_rad_per_min, self.node_rad),
        )
        return record


def propagate(orbits: Sequence[Orbit], utc: Instants) -> tuple[Floats, Floats, Ints]:
    """Follow one object with the element set nearest each time.

    Gives TEME positions in km, the days since each set's epoch, and SGP4's error codes (0 is success).
    """
    orbits = sorted(orbits, key=lambda orbit: orbit.epoch_mjd)
    epochs = np.array([orbit.epoch_mjd for orbit in orbits])
    nearest = np.searchsorted((epochs[1:] + epochs[:-1]) / 2, utc.mjd)
    position, code = np.empty((3, len(nearest))), np.zeros(len(nearest), dtype=np.int64)
    for rows in runs_of(nearest):
        record = orbits[nearest[rows[0]]].record()
        code[rows], place, _ = record.sgp4_array(MJD_ZERO + utc.day[rows], utc.seconds[rows] / DAY_S)
        position[:, rows] = place.T
    # Long after a decay, SGP4 flings the satellite far out and reports no error.
    farthest = np.array([3 * orbit.radii_km[1] for orbit in orbits])[nearest]
    code[(code == 0) & ~(np.abs(position) < farthest).all(axis=0)] = -1
    return position, utc.mjd - epochs[nearest], code


def failure_cause(code: int) -> str:
    return str(SGP4_ERRORS.get(code, "the elements give no position"))
