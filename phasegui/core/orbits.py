"""Element sets (TLE and OMM): which object each is of, where SGP4 puts that object, and when to doubt it.

SGP4 is that of Vallado, Crawford, Hujsak and Kelso, "Revisiting Spacetrack Report #3" (AIAA 2006-6753), with the
WGS 72 constants for which element sets are made. It answers on TEME axes: the true equator and mean equinox of date.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from sgp4.api import WGS72, Satrec

from phasegui.core.findings.finding import Finding
from phasegui.core.findings.orbits import DRAG_IGNORED, OLD_ORBIT, OTHER_THEORY, SGP4_FAILED, STALE_DAYS
from phasegui.core.satellites import object_key
from phasegui.core.station import EQUATOR_KM
from phasegui.core.timescales import DAY_S, MJD_ZERO, Instants
from phasegui.core.vectors import Floats, Ints, Mask, runs_of

GM_KM3_S2 = 398600.4
"""The Earth's gravitational parameter (WGS 84)."""
FLUNG_OUT = -1
"""Beside SGP4's own error codes: long after a decay it puts the satellite far out, and reports no error."""
MINUTES_PER_DAY = 1440
_FAILURE_CAUSES = {
    1: "its mean eccentricity leaves the range from 0 to 1",
    2: "its mean motion falls below zero",
    3: "its eccentricity leaves the range from 0 to 1",
    4: "its orbit is no longer an ellipse",
    6: "it comes down to the ground",
}
"""By SGP4's error codes (Vallado and others 2006, "Revisiting Spacetrack Report #3")."""

_SGP4_DAY_ZERO_MJD = 33281  # 1949-12-31, from which SGP4 counts its epochs
_DEEP_SPACE_MINUTES = 225  # from this period on, SGP4 includes the Sun and the Moon
_AIR_HEIGHT_KM = 500  # a long orbit whose perigee is higher feels them more than it feels the air
_LEAST_BSTAR = 1e-8  # per Earth radius; less than this is a way to write none
_TOLERATED_LAG_DEG = 0.1  # along the orbit: 12 km in a low one, which is more than a fresh set's own error
_ANALYSTS_NUMBERS = range(70_000, 100_000)  # the public catalogue leaves these free, and anybody may use them
_TRIAL_AGES_DAYS = 0.2 * 1.25 ** np.arange(57)  # up to 146 years


@dataclass(frozen=True)
class ElementSet:
    """The mean elements of one TLE or OMM, with the identifiers that came with them. Any of those may be ""."""

    name: str
    norad: str
    cospar: str
    epoch_mjd: float
    bstar: float
    """SGP4's drag term, per Earth radius."""
    eccentricity: float
    perigee_rad: float
    """The argument of perigee."""
    inclination_rad: float
    anomaly_rad: float
    motion_rad_per_min: float
    node_rad: float
    motion_dot: float = 0.0
    """Half the first derivative of the mean motion in revolutions a day², as a TLE and MEAN_MOTION_DOT have it."""
    ephemeris_type: int = 0
    """0 in an ordinary set. 1 is for the older theory SGP, and in 2 and 3 the mean motion may be Brouwer's."""

    @classmethod
    def from_record(cls, record: Satrec, name: str, norad: str, cospar: str) -> "ElementSet":
        """From what the sgp4 package has read."""
        return cls(
            name,
            norad,
            cospar,
            epoch_mjd=record.jdsatepoch - MJD_ZERO + record.jdsatepochF,
            bstar=record.bstar,
            eccentricity=record.ecco,
            perigee_rad=record.argpo,
            inclination_rad=record.inclo,
            anomaly_rad=record.mo,
            motion_rad_per_min=record.no_kozai,
            node_rad=record.nodeo,
            motion_dot=record.ndot * MINUTES_PER_DAY**2 / math.tau,
            ephemeris_type=record.ephtype,
        )

    def record(self, number: int = 0) -> Satrec:
        """As the sgp4 package needs it. A record changes as it is used, so threads cannot share one."""
        record = Satrec()
        record.sgp4init(
            WGS72,
            "i",  # the improved mode, as for any TLE
            number,
            self.epoch_mjd - _SGP4_DAY_ZERO_MJD,
            self.bstar,
            self.motion_dot * math.tau / MINUTES_PER_DAY**2,
            0.0,  # the second derivative, which SGP4 ignores too
            self.eccentricity,
            self.perigee_rad,
            self.inclination_rad,
            self.anomaly_rad,
            self.motion_rad_per_min,
            self.node_rad,
        )
        record.ephtype = self.ephemeris_type
        return record

    @cached_property
    def key(self) -> str:
        """Its surest identifier, in one spelling. Different objects may share it: `by_object` tells them apart."""
        number = "" if is_stand_in(self.norad) else self.norad
        return object_key(number or self.cospar or self.name or self.norad)

    @property
    def label(self) -> str:
        return self.name or self.norad or self.cospar or "an unnamed object"

    @property
    def radii_km(self) -> tuple[float, float]:
        """The least and the greatest distance from the Earth's centre."""
        motion_rad_per_s = max(self.motion_rad_per_min / 60, 1e-9)
        semimajor_axis_km = (GM_KM3_S2 / motion_rad_per_s**2) ** (1 / 3)
        return semimajor_axis_km * (1 - self.eccentricity), semimajor_axis_km * (1 + self.eccentricity)

    @property
    def ignored_drag(self) -> float:
        """`motion_dot` if it is all that the set says of drag, and else 0."""
        is_deep_space = self.motion_rad_per_min < math.tau / _DEEP_SPACE_MINUTES
        is_above_air = is_deep_space and self.radii_km[0] > EQUATOR_KM + _AIR_HEIGHT_KM
        return 0.0 if is_above_air or abs(self.bstar) >= _LEAST_BSTAR else self.motion_dot


def is_stand_in(norad: str) -> bool:
    """Whether a catalogue number is one that people write when they have none, such as 00000 or 99999."""
    digits = norad.lstrip("0")
    return not digits or (len(digits) >= 5 and set(digits) == {"9"})


def is_same_object(first: ElementSet, second: ElementSet) -> bool:
    """A number from the public catalogue settles it. With any other, the names and the orbits must agree too."""
    if first.key != second.key:
        return False
    number = int(first.norad) if first.norad.isdecimal() else 0
    if number and number not in _ANALYSTS_NUMBERS and not is_stand_in(first.norad):
        return True
    if first.cospar and second.cospar and object_key(first.cospar) != object_key(second.cospar):
        return False
    if first.name and second.name and object_key(first.name) != object_key(second.name):
        return False
    return _could_be_one_orbit(first, second)


def _could_be_one_orbit(first: ElementSet, second: ElementSet) -> bool:
    days_apart = abs(first.epoch_mjd - second.epoch_mjd)
    # The Sun and the Moon tilt even a very long orbit by less than this.
    allowed_tilt_deg = 1 + 0.05 * days_apart
    if abs(math.degrees(first.inclination_rad - second.inclination_rad)) > allowed_tilt_deg:
        return False
    if days_apart > 1:
        return True
    # Two sets of one object, made within a day, agree on its place to far better than this.
    allowed_km = 100 + 2000 * days_apart
    _, first_km, _ = first.record().sgp4(MJD_ZERO, second.epoch_mjd)
    _, second_km, _ = second.record().sgp4(MJD_ZERO, second.epoch_mjd)
    return not math.dist(first_km, second_km) > allowed_km  # NaN, where SGP4 fails, proves nothing


def by_object(element_sets: Iterable[ElementSet]) -> list[list[ElementSet]]:
    """The sets of each object, in the order given. A set that is given twice is kept once."""
    objects: list[list[ElementSet]] = []
    by_key: dict[str, list[list[ElementSet]]] = {}
    for each in dict.fromkeys(element_sets):
        candidates = by_key.setdefault(each.key, [])
        own = next((sets for sets in candidates if is_same_object(sets[-1], each)), None)
        if own is None:
            own = []
            candidates.append(own)
            objects.append(own)
        own.append(each)
    return objects


@dataclass(frozen=True)
class Propagation:
    """Where SGP4 puts one object at some instants."""

    element_sets: Sequence[ElementSet]
    used: Ints
    """For each instant, the index of the set that was used."""
    teme_km: Floats
    """NaN where SGP4 failed."""
    age_days: Floats
    """The time since that set's epoch, negative before it."""
    error: Ints
    """0 for success, or else SGP4's code or FLUNG_OUT."""

    def findings(self) -> list[tuple[Mask, Finding]]:
        """Each refusal and doubt that any instant has, with the instants that have it."""
        found = [(self.error == code, SGP4_FAILED(reason=failure_cause(code))) for code in set(self.error) - {0}]
        doubts = doubts_of(self.element_sets, self.used, self.age_days)
        return [*found, *((rows & (self.error == 0), doubt) for rows, doubt in doubts)]


def doubts_of(element_sets: Sequence[ElementSet], used: Ints, age_days: Floats) -> list[tuple[Mask, Finding]]:
    """Each reason not to trust some positions, with the rows that have it. `used` indexes each row's set."""
    drag = np.array([each.ignored_drag for each in element_sets])[used]
    lag_deg = 360 * np.abs(drag) * age_days**2
    ephemeris_type = np.array([each.ephemeris_type for each in element_sets])[used]
    doubts = [
        (np.abs(age_days) > STALE_DAYS, OLD_ORBIT()),
        (lag_deg > _TOLERATED_LAG_DEG, DRAG_IGNORED()),
        (ephemeris_type != 0, OTHER_THEORY()),
    ]
    return [(rows, doubt) for rows, doubt in doubts if rows.any()]


def propagate(element_sets: Sequence[ElementSet], utc: Instants) -> Propagation:
    """Follows one object, with the element set whose epoch is nearest to each instant.

    Between two epochs the object is known to be in orbit. So if the nearer set has come down there, the other is used.
    """
    in_order = sorted(element_sets, key=lambda each: each.epoch_mjd)
    epochs = np.array([each.epoch_mjd for each in in_order])
    mjd = utc.mjd
    used = np.searchsorted((epochs[1:] + epochs[:-1]) / 2, mjd)
    teme_km, error = _with_sets(in_order, used, utc)

    other = np.where(mjd > epochs[used], used + 1, used - 1)
    retried = np.flatnonzero((error != 0) & (other >= 0) & (other < len(in_order)))
    if len(retried):
        used[retried] = other[retried]
        teme_km[:, retried], error[retried] = _with_sets(in_order, used[retried], utc[retried])
    return Propagation(in_order, used, teme_km, mjd - epochs[used], error)


def _with_sets(element_sets: Sequence[ElementSet], used: Ints, utc: Instants) -> tuple[Floats, Ints]:
    teme_km = np.empty((3, len(used)))
    error = np.zeros(len(used), dtype=np.int64)
    for rows in runs_of(used):
        teme_km[:, rows], error[rows] = _with_one_set(element_sets[used[rows[0]]], utc[rows])
    teme_km[:, error != 0] = np.nan
    return teme_km, error


def _with_one_set(element_set: ElementSet, utc: Instants) -> tuple[Floats, Ints]:
    record = element_set.record()
    teme_km, error = _run_sgp4(element_set, record, utc)
    age_days = utc.mjd - element_set.epoch_mjd
    for farthest_days in (np.nanmax(age_days, initial=0), np.nanmin(age_days, initial=0)):
        if failure := first_failure(element_set, record, farthest_days):
            error[age_days / failure.age_days >= 1] = failure.code
    return teme_km, error


class Sgp4Failure(NamedTuple):
    """When SGP4 gives up, in days since the epoch, and its error code."""

    age_days: float
    code: int


def first_failure(element_set: ElementSet, record: Satrec, age_days: float) -> Sgp4Failure | None:
    """Tries some times on the way from the epoch to that age, which may be negative.

    SGP4 may answer again long after it has brought a satellite down, so one answer alone proves nothing.
    """
    trial_days = np.copysign(_TRIAL_AGES_DAYS[: _TRIAL_AGES_DAYS.searchsorted(abs(age_days))], age_days)
    if not len(trial_days):
        return None
    _, error = _run_sgp4(element_set, record, Instants.after(0, (element_set.epoch_mjd + trial_days) * DAY_S))
    failed = np.flatnonzero(error)
    return Sgp4Failure(trial_days[failed[0]], error[failed[0]]) if len(failed) else None


def _run_sgp4(element_set: ElementSet, record: Satrec, utc: Instants) -> tuple[Floats, Ints]:
    codes, position_km, _ = record.sgp4_array(MJD_ZERO + utc.day, utc.seconds / DAY_S)
    error = codes.astype(np.int64)
    is_near = (np.abs(position_km) < 3 * element_set.radii_km[1]).all(axis=1)
    error[(error == 0) & ~is_near] = FLUNG_OUT
    return position_km.T, error


def failure_cause(code: int) -> str:
    """What one of SGP4's error codes means."""
    return _FAILURE_CAUSES.get(code, "the elements give no position")
