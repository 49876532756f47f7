"""What CPF and SP3 have in common: from the positions on a file's lines to an orbit that has been checked."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from phasegui.core.findings.finding import Finding
from phasegui.core.findings.residuals import BAD_ORBIT_LINE
from phasegui.core.frames import DATE, EarthRotation, to_icrs
from phasegui.core.precise_orbits import POINTS, Arc, PreciseOrbit
from phasegui.core.satellites import find_satellite
from phasegui.core.station import EQUATOR_KM
from phasegui.core.timescales import DAY_S, END_MJD, FIRST_MJD, Instants, tai_minus_utc_s, utc_from_tai
from phasegui.core.vectors import Floats, Ints, Mask, length

Axes: TypeAlias = Literal["earth", "date", "icrs"]

_FARTHEST_KM = 2e6
"""Beyond the Earth's sphere of influence."""
_STRAY_KM = 0.0002
"""An interpolation that is this uncertain sets off the search for a mistyped position. An error of 5 m causes it."""
_STRAY_AT_END_KM = 0.01
"""The first and last intervals are rougher by nature, so it takes more to suspect the positions at the ends."""
_STRAY_GAIN = 20
"""A position is mistyped if its neighbours interpolate this many times better without it."""
_MOST_STRAYS = 10
_BLOCK = 50_000  # intervals at a time, which keeps the memory small


class Identifiers(NamedTuple):
    """What a file calls an object."""

    name: str
    norad: str = ""
    cospar: str = ""


@dataclass
class Records:
    """One object's positions as they are read, in the file's own time system and on its own axes."""

    lines: list[int] = field(default_factory=list)
    days: list[int] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)
    km: list[tuple[float, float, float]] = field(default_factory=list)

    def add(self, line: int, day: int, seconds: float, km: tuple[float, float, float]) -> None:
        self.lines.append(line)
        self.days.append(day)
        self.seconds.append(seconds)
        self.km.append(km)

    @property
    def clock(self) -> Instants:
        return Instants(np.array(self.days), np.array(self.seconds))


def is_possible_time(day: int, seconds: float) -> bool:
    return FIRST_MJD <= day < END_MJD and 0 <= seconds < DAY_S + 1


def bad_line(number: int, why: str) -> Finding:
    return BAD_ORBIT_LINE(why=why).at(f"line {number}")


def utc_to_tai(utc: Instants) -> Instants:
    return Instants(utc.day, utc.seconds + tai_minus_utc_s(utc))


def checked_orbit(
    identifiers: Identifiers, records: Records, tai: Instants, axes: Axes, is_prediction: bool
) -> tuple[PreciseOrbit, list[Finding]]:
    """The orbit, less the positions that cannot be right, and a finding for each of those."""
    lines = np.array(records.lines)
    km = np.array(records.km).T
    day = int(tai.day[0] + tai.seconds[0] // DAY_S)
    # Both formats give microseconds and millimetres. Rounding to them lets a stored orbit come back equal.
    tai_s = np.asarray(tai.seconds + (tai.day - day) * DAY_S, dtype=np.float64).round(6)

    radius_km = length(km)
    is_in_space = (radius_km > EQUATOR_KM) & (radius_km < _FARTHEST_KM)
    findings = [
        bad_line(each, "its position is inside the Earth or far beyond the Moon") for each in lines[~is_in_space]
    ]
    is_in_order = _in_order(tai_s)
    findings += [bad_line(each, "its time is out of order") for each in lines[is_in_space & ~is_in_order]]
    kept = np.flatnonzero(is_in_space & is_in_order)

    earth_fixed_km = np.round(_on_earth_axes(km[:, kept], tai[kept], axes), 6) + 0.0  # which also clears a minus zero
    orbit = PreciseOrbit(*_with_catalogue(identifiers), is_prediction, day, tai_s[kept], earth_fixed_km)
    lines = lines[kept]
    while len(lines) > len(kept) - _MOST_STRAYS and (stray := _stray(orbit)) is not None:
        findings.append(bad_line(lines[stray], "its position is off the path through its neighbours"))
        lines = np.delete(lines, stray)
        orbit = replace(orbit, tai_s=np.delete(orbit.tai_s, stray), km=np.delete(orbit.km, stray, axis=1))
    return orbit, findings


def _with_catalogue(identifiers: Identifiers) -> Identifiers:
    """A sphere of the catalogue gets all its identifiers, so that its files and its element sets join."""
    surest = identifiers.norad or identifiers.cospar or identifiers.name
    entry = find_satellite(surest)
    return Identifiers(entry.name, entry.norad, entry.cospar) if entry else identifiers


def _in_order(times: Floats) -> Mask:
    """False for a time that leaps ahead of the next two, and for one that is not after all those kept before it."""
    leaps_ahead = np.zeros(len(times), dtype=bool)
    leaps_ahead[:-2] = (times[:-2] > times[1:-1]) & (times[:-2] > times[2:])
    latest = np.maximum.accumulate(np.where(leaps_ahead, -np.inf, times))
    return ~leaps_ahead & (times > np.concatenate([[-np.inf], latest[:-1]]))


def _on_earth_axes(km: Floats, tai: Instants, axes: Axes) -> Floats:
    if axes == "earth" or not km.size:
        return km
    utc = utc_from_tai(tai)
    if axes == "date":
        km = to_icrs(km, np.full(len(utc.day), DATE), utc)
    return EarthRotation(utc).from_icrs(km)


def roughness_km(arc: Arc) -> Floats:
    """The estimated error of an interpolation in the middle of each interval."""
    middles = (arc.tai_s[1:] + arc.tai_s[:-1]) / 2
    return np.concatenate([arc.interpolate(middles[at : at + _BLOCK])[1] for at in range(0, len(middles), _BLOCK)])


def _stray(orbit: PreciseOrbit) -> int | None:
    """The index of a position without which the roughest part of an arc becomes smooth, if there is one."""
    for arc in orbit.arcs:
        roughness = roughness_km(arc)
        worst = int(roughness.argmax())
        if roughness[worst] < _STRAY_KM or len(arc.tai_s) <= POINTS + 1:
            continue
        near = np.arange(max(worst - 2 * POINTS, 0), min(worst + 2 * POINTS, len(arc.tai_s)))
        suspects = near[np.abs(near - worst) <= POINTS]
        if roughness[worst] < _STRAY_AT_END_KM:
            suspects = suspects[(suspects > 0) & (suspects < len(arc.tai_s) - 1)]
        left_km = [roughness_km(_part(arc, near[near != suspect])).max() for suspect in suspects]
        if min(left_km) * _STRAY_GAIN < roughness[worst]:
            return int(np.searchsorted(orbit.tai_s, arc.tai_s[suspects[np.argmin(left_km)]]))
    return None


def _part(arc: Arc, rows: Ints) -> Arc:
    return replace(arc, tai_s=arc.tai_s[rows], km=arc.km[:, rows])
