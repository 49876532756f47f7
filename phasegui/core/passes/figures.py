"""What a station sees of a satellite during its passes."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from phasegui.core.correction import size_arcsec
from phasegui.core.passes.search import Spans
from phasegui.core.passes.sky import Sky, Watch
from phasegui.core.reflectance import magnitude, offset_radii
from phasegui.core.station import EQUATOR_KM, Horizon, sunlit_fraction
from phasegui.core.vectors import Floats, Ints, counted, dot, length
from phasegui.core.visibility import EARTH_RADIUS_KM


@dataclass(frozen=True)
class Ball:
    """Without a radius, which is then NaN, it has no correction and no magnitude."""

    radius_m: float
    model: str
    specular_fraction: float
    albedo: float

    def correction_arcsec(self, phase: Floats, range_km: Floats) -> Floats:
        return size_arcsec(self.radius_m * offset_radii(self.model, phase, np.array(self.specular_fraction)), range_km)

    def magnitude(self, phase: Floats, range_km: Floats) -> Floats:
        share = {"specular": 1.0, "mixed": self.specular_fraction}.get(self.model, 0.0)
        return magnitude(self.albedo, share, self.radius_m, range_km, phase)


class View:
    def __init__(self, sky: Sky, watch: Watch, horizon: Horizon, seconds: Floats) -> None:
        self._horizon = horizon
        self._sun, self._satellite, _ = sky.sun_and_satellite_km(watch.orbits, seconds)
        self._sight, to_sun = self._satellite - horizon.position_km, self._sun - self._satellite
        self.range_km = length(self._sight)
        self.sin_elevation = dot(self._sight, horizon.up) / self.range_km
        self.cos_phase = np.clip(-dot(self._sight, to_sun) / (self.range_km * length(to_sun)), -1, 1)

    @property
    def phase(self) -> Floats:
        return np.arccos(self.cos_phase)

    @property
    def azimuth_elevation_deg(self) -> tuple[Floats, Floats]:
        return self._horizon.azimuth_elevation_deg(self._sight)

    @property
    def sun_azimuth_elevation_deg(self) -> tuple[Floats, Floats]:
        return self._horizon.azimuth_elevation_deg(self._sun - self._horizon.position_km)

    @property
    def sunlit_fraction(self) -> Floats:
        return sunlit_fraction(self._satellite, self._sun)

    @property
    def k(self) -> Floats:
        return length(self._satellite) / EARTH_RADIUS_KM


class _Samples:
    """Even steps through each span, close enough for a parabola to follow what is seen."""

    def __init__(self, spans: Spans, step_s: float) -> None:
        self._spans = spans
        self._counts: Ints = np.maximum((spans.end_s - spans.start_s) // step_s + 2, 5).astype(np.int64)
        self._step_s = (spans.end_s - spans.start_s) / (self._counts - 1)
        self._span, place = counted(self._counts)
        self.seconds = spans.start_s[self._span] + place * self._step_s[self._span]
        self.first = np.cumsum(self._counts) - self._counts
        self.last = self.first + self._counts - 1

    def _summit(self, middle_s: Floats, step_s: Floats, values: Floats) -> Floats:
        bend = np.minimum(values[0] - 2 * values[1] + values[2], -1e-300)
        shift = np.clip((values[0] - values[2]) / 2, bend, -bend) / bend
        return np.clip(middle_s + shift * step_s, self._spans.start_s, self._spans.end_s)

    def greatest(self, values: Floats, of: Callable[[Floats], Floats]) -> tuple[Floats, Floats]:
        """Each span's greatest value of a smooth function, and its time."""
        values = np.nan_to_num(values, nan=-1e9)
        best = np.maximum.reduceat(values, self.first)
        at = np.maximum.reduceat(np.where(values == best[self._span], np.arange(len(values)), 0), self.first)
        middle, around = np.clip(at, self.first + 1, self.last - 1), np.array([[-1], [0], [1]])
        summit_s, step_s = self._summit(self.seconds[middle], self._step_s, values[middle + around]), self._step_s / 8
        summit_s = self._summit(summit_s, step_s, of((summit_s + around * step_s).T.ravel()).reshape(-1, 3).T)
        summit = of(summit_s)
        return np.where(summit > best, summit, best), np.where(summit > best, summit_s, self.seconds[at])


def figures(sky: Sky, watch: Watch, horizon: Horizon, spans: Spans, ball: Ball) -> dict[str, Floats]:
    """By the names of the columns, but with `highest_s` in seconds. The magnitude is the brightest."""

    def view(seconds: Floats) -> View:
        return View(sky, watch, horizon, seconds)

    def correction(seen: View) -> Floats:
        return ball.correction_arcsec(seen.phase, seen.range_km)

    height_km = max(min(orbit.radii_km[0] for orbit in watch.orbits) - EQUATOR_KM, 150)
    samples = _Samples(spans, min(0.5 * height_km / watch.speed_km_s, 600))
    seen = view(samples.seconds)
    sine, highest_s = samples.greatest(seen.sin_elevation, lambda seconds: view(seconds).sin_elevation)
    least = samples.greatest(seen.cos_phase, lambda seconds: view(seconds).cos_phase)[0]
    greatest = -samples.greatest(-seen.cos_phase, lambda seconds: -view(seconds).cos_phase)[0]
    size = brightest = np.full(len(spans), np.nan)
    if ball.radius_m > 0:
        size = samples.greatest(correction(seen), lambda seconds: correction(view(seconds)))[0]
        brightest = np.minimum.reduceat(ball.magnitude(seen.phase, seen.range_km), samples.first)
    azimuth = view(np.stack([spans.start_s, spans.end_s], axis=-1).ravel()).azimuth_elevation_deg[0]
    return {
        "start_azimuth_deg": azimuth[::2],
        "end_azimuth_deg": azimuth[1::2],
        "highest_s": highest_s,
        "max_elevation_deg": np.degrees(np.arcsin(np.minimum(sine, 1))),
        "min_phase_deg": np.degrees(np.arccos(least)),
        "max_phase_deg": np.degrees(np.arccos(greatest)),
        "max_correction_arcsec": size,
        "magnitude": brightest,
    }
