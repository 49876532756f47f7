"""How a satellite looks from a station during its passes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from phasegui.core.correction import size_arcsec
from phasegui.core.passes.fleet import Fleet
from phasegui.core.passes.spans import Grid, Spans
from phasegui.core.reflectance import magnitude, offset_radii
from phasegui.core.station import EQUATOR_KM, Horizon
from phasegui.core.vectors import Floats, Ints, dot, length, runs_of
from phasegui.core.visibility import EARTH_RADIUS_KM

_LOWEST_HEIGHT_KM = 150
_LONGEST_STEP_S = 600
_NEIGHBOURS = np.array([[-1], [0], [1]])


@dataclass(frozen=True)
class Sphere:
    """Size and surface of one satellite. Without a radius, which is then NaN, it has no correction and no magnitude."""

    radius_m: float
    model: str
    specular_fraction: float
    albedo: float

    def correction_arcsec(self, phase_rad: Floats, range_km: Floats) -> Floats:
        offset_m = self.radius_m * offset_radii(self.model, phase_rad, np.array(self.specular_fraction))
        return size_arcsec(offset_m, range_km)

    def magnitude(self, phase_rad: Floats, range_km: Floats) -> Floats:
        """Outside the air."""
        specular_fraction = {"specular": 1.0, "mixed": self.specular_fraction}.get(self.model, 0.0)
        return magnitude(self.albedo, specular_fraction, self.radius_m, range_km, phase_rad)


class Appearance:
    """Where some of a fleet are in one station's sky at some times, and how they are lit."""

    def __init__(self, fleet: Fleet, horizon: Horizon, owner: Ints, seconds: Floats) -> None:
        self.owner = owner
        self._horizon = horizon
        self._sun_km = fleet.sun.sun_km(seconds)
        self._satellite_km = fleet.positions_km(owner, seconds)
        self._sight_km = self._satellite_km - horizon.position_km
        to_sun_km = self._sun_km - self._satellite_km
        self.range_km = length(self._sight_km)
        self.sin_elevation = dot(self._sight_km, horizon.up) / self.range_km
        self.cos_phase = np.clip(-dot(self._sight_km, to_sun_km) / (self.range_km * length(to_sun_km)), -1, 1)

    @property
    def phase_rad(self) -> Floats:
        return np.arccos(self.cos_phase)

    @property
    def azimuth_elevation_deg(self) -> tuple[Floats, Floats]:
        return self._horizon.azimuth_elevation_deg(self._sight_km)

    @property
    def sun_azimuth_elevation_deg(self) -> tuple[Floats, Floats]:
        return self._horizon.azimuth_elevation_deg(self._sun_km - self._horizon.position_km)

    @property
    def k(self) -> Floats:
        """Schmid's k: the distance from the Earth's centre, in Earth radii."""
        return length(self._satellite_km) / EARTH_RADIUS_KM


class _Peak(NamedTuple):
    value: Floats
    seconds: Floats


class _SampledPasses:
    """Some passes at steps that are short enough for a parabola to follow anything that is seen of them."""

    def __init__(self, fleet: Fleet, horizon: Horizon, spans: Spans) -> None:
        self._fleet = fleet
        self._horizon = horizon
        self._spans = spans
        height_km = np.maximum(fleet.perigee_km - EQUATOR_KM, _LOWEST_HEIGHT_KM)
        half_radian_s = 0.5 * height_km / fleet.greatest_speed_km_s  # at its quickest, overhead
        self.grid = Grid(spans, np.minimum(half_radian_s[spans.owner], _LONGEST_STEP_S), fewest=5)
        self.seen = Appearance(fleet, horizon, self.grid.owner, self.grid.seconds)

    def greatest(self, quantity: Callable[[Appearance], Floats]) -> _Peak:
        """For each pass. A parabola through the best samples gives a first time, and a narrower one there the last."""
        grid = self.grid
        values = np.nan_to_num(quantity(self.seen), nan=-np.inf)
        best = np.maximum.reduceat(values, grid.first)
        best_sample = np.maximum.reduceat(np.where(values == best[grid.span], np.arange(len(values)), 0), grid.first)

        middle = np.clip(best_sample, grid.first + 1, grid.last - 1)
        peak_s = self._vertex_s(grid.seconds[middle], grid.step_s, values[middle + _NEIGHBOURS])
        narrow_s = grid.step_s / 8
        around_s = (peak_s + _NEIGHBOURS * narrow_s).T.ravel()
        around = quantity(Appearance(self._fleet, self._horizon, self._spans.owner.repeat(3), around_s))
        peak_s = self._vertex_s(peak_s, narrow_s, around.reshape(-1, 3).T)
        peak = quantity(Appearance(self._fleet, self._horizon, self._spans.owner, peak_s))

        is_better = peak > best
        value = np.where(is_better, peak, np.where(np.isinf(best), np.nan, best))
        return _Peak(value, np.where(is_better, peak_s, grid.seconds[best_sample]))

    @np.errstate(invalid="ignore")  # where there is no value, the middle is kept
    def _vertex_s(self, middle_s: Floats, step_s: Floats, values: Floats) -> Floats:
        """The top of the parabola through three values, but within a step of the middle one and within the pass."""
        before, middle, after = values
        bend = np.minimum(before - 2 * middle + after, -1e-300)
        steps = np.nan_to_num(np.clip((before - after) / 2, bend, -bend) / bend)
        return np.clip(middle_s + steps * step_s, self._spans.start_s, self._spans.end_s)


class Figures(NamedTuple):
    """What the list says of each pass from one station. The magnitude is the brightest."""

    start_azimuth_deg: Floats
    end_azimuth_deg: Floats
    highest_s: Floats
    max_elevation_deg: Floats
    min_phase_deg: Floats
    max_phase_deg: Floats
    max_correction_arcsec: Floats
    magnitude: Floats


def figures_of(fleet: Fleet, spheres: Sequence[Sphere], horizon: Horizon, spans: Spans) -> Figures:
    """`spheres` has one for each of the fleet."""
    sampled = _SampledPasses(fleet, horizon, spans)
    grid = sampled.grid
    highest = sampled.greatest(lambda seen: seen.sin_elevation)
    greatest_cos_phase = sampled.greatest(lambda seen: seen.cos_phase).value
    least_cos_phase = -sampled.greatest(lambda seen: -seen.cos_phase).value
    azimuth_deg, _ = sampled.seen.azimuth_elevation_deg

    by_sphere = _BySphere(spheres)
    correction_arcsec = brightest = np.full(len(spans), np.nan)
    if by_sphere.distinct:
        correction_arcsec = sampled.greatest(lambda seen: by_sphere.apply(Sphere.correction_arcsec, seen)).value
        brightest = np.fmin.reduceat(by_sphere.apply(Sphere.magnitude, sampled.seen), grid.first)
    return Figures(
        start_azimuth_deg=azimuth_deg[grid.first],
        end_azimuth_deg=azimuth_deg[grid.last],
        highest_s=highest.seconds,
        max_elevation_deg=np.degrees(np.arcsin(np.minimum(highest.value, 1))),
        min_phase_deg=np.degrees(np.arccos(greatest_cos_phase)),
        max_phase_deg=np.degrees(np.arccos(least_cos_phase)),
        max_correction_arcsec=correction_arcsec,
        magnitude=brightest,
    )


class _BySphere:
    """Works on all the objects that are alike at once, as a catalogue with one given radius is."""

    def __init__(self, spheres: Sequence[Sphere]) -> None:
        self.distinct = list(dict.fromkeys(each for each in spheres if each.radius_m > 0))
        places = {sphere: place for place, sphere in enumerate(self.distinct)}
        self._place = np.array([places.get(each, -1) for each in spheres])

    def apply(self, method: Callable[[Sphere, Floats, Floats], Floats], seen: Appearance) -> Floats:
        """NaN for the objects that have no radius."""
        values = np.full(len(seen.owner), np.nan)
        place = self._place[seen.owner]
        phase_rad = seen.phase_rad
        for rows in runs_of(place):
            if place[rows[0]] >= 0:
                values[rows] = method(self.distinct[place[rows[0]]], phase_rad[rows], seen.range_km[rows])
        return values
