"""The three conditions of a pass: the satellite is high enough, the Sun shines on it, and the station's sky is dark."""

from collections.abc import Callable, Sequence

import numpy as np

from phasegui.core.measurement import EARTH_SPIN_RAD_S
from phasegui.core.passes.fleet import Fleet
from phasegui.core.passes.spans import FIRST_STEP_S, Cause, Spans, find_spans
from phasegui.core.passes.sun_table import SunTable
from phasegui.core.station import EQUATOR_KM, Horizon, Station, places_of
from phasegui.core.vectors import Floats, Ints, dot, length

_STEPS_AT_ONCE = 8000
"""Fewer would spend the time on numpy's calls. More would leave the processor's cache, and delay a cancel."""
_SUNS_OWN_MOTION = 0.01  # as a share of the Earth's spin, rounded up


def horizon_of(station: Station) -> Horizon:
    return Horizon(*places_of([station]))


class Conditions:
    """The limits within which one or more stations can all see a satellite at once."""

    def __init__(self, stations: Sequence[Station], min_elevation_deg: float, depression_deg: float) -> None:
        self._horizons = [horizon_of(each) for each in stations]
        self._sin_elevation = np.sin(np.radians(min_elevation_deg))
        self._sin_depression = np.sin(np.radians(depression_deg))

    def nights(self, sun: SunTable, window: Spans) -> Spans:
        """The parts of a window in which the sky is dark at every station."""

        def margins(_: Ints, seconds: Floats) -> dict[Cause, Floats]:
            sun_km = sun.sun_km(seconds)
            return {Cause.TWILIGHT: np.min([self._darkness_s(each, sun_km) for each in self._horizons], axis=0)}

        return find_spans(margins, window)

    def passes(
        self, fleet: Fleet, windows: Spans, progress: Callable[[float], None], needs_sunlight: bool = True
    ) -> Spans:
        """The parts of some windows, such as the nights, in which each of the fleet is up and sunlit."""

        def margins(owner: Ints, seconds: Floats) -> dict[Cause, Floats]:
            satellite_km = fleet.positions_km(owner, seconds)
            has_position = ~np.isnan(satellite_km[0])
            above_limit_km = np.min([self._above_limit_km(each, satellite_km) for each in self._horizons], axis=0)
            greatest_rate = fleet.greatest_ground_speed_km_s[owner] * (1 + abs(self._sin_elevation))
            found = {Cause.ELEVATION: above_limit_km / greatest_rate}
            if needs_sunlight:
                clearance_km = _clearance_km(satellite_km, fleet.sun.sun_km(seconds))
                found[Cause.SHADOW] = clearance_km / fleet.greatest_speed_km_s[owner]
            # Without a position, a margin of 0 proves nothing either way.
            found = {cause: np.where(has_position, margin_s, 0.0) for cause, margin_s in found.items()}
            return found | {Cause.WINDOW: fleet.coverage_margin_s(owner, seconds, has_position)}

        windows = windows.in_pieces(_STEPS_AT_ONCE * FIRST_STEP_S)
        steps_each = windows.duration_s.sum() / FIRST_STEP_S + 2 * len(windows)
        owners_at_once = max(int(_STEPS_AT_ONCE / max(steps_each, 1)), 1)
        found = []
        for first in range(0, len(fleet), owners_at_once):
            owners = np.arange(first, min(first + owners_at_once, len(fleet)))
            batches = np.array_split(np.arange(len(windows)), int(steps_each // _STEPS_AT_ONCE) + 1)
            for done, batch in enumerate(batches):
                progress((first + done / len(batches)) / len(fleet))
                found.append(find_spans(margins, windows[batch].for_each(owners)))
        return Spans.joined(found).rejoined()

    def _darkness_s(self, horizon: Horizon, sun_km: Floats) -> Floats:
        sunward_km = sun_km - horizon.position_km
        sin_depression = -dot(sunward_km, horizon.up) / length(sunward_km)
        cos_latitude = np.hypot(*horizon.up[:2])
        return (sin_depression - self._sin_depression) / (EARTH_SPIN_RAD_S * (cos_latitude + _SUNS_OWN_MOTION))

    def _above_limit_km(self, horizon: Horizon, satellite_km: Floats) -> Floats:
        """Its height above the station's horizontal plane, less the height that the limit has at its range."""
        sight_km = satellite_km - horizon.position_km
        return dot(sight_km, horizon.up) - length(sight_km) * self._sin_elevation


def _clearance_km(satellite_km: Floats, sun_km: Floats) -> Floats:
    """By how much the line to the Sun's centre clears a spherical Earth. While it does, half the disc shines on it."""
    to_sun_km = sun_km - satellite_km
    to_nearest_point_km = np.minimum(dot(satellite_km, to_sun_km), 0) / length(to_sun_km)
    nearest_km = np.sqrt(np.maximum(dot(satellite_km, satellite_km) - to_nearest_point_km**2, 0))
    return nearest_km - EQUATOR_KM
