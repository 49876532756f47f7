"""What the form says so far about the orbit and the Sun, which the views of the limits follow."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from phasegui.core.satellites import find_satellite
from phasegui.core.visibility import EARTH_RADIUS_KM
from phasegui.work.form.answer import Answer
from phasegui.work.form.row import Row
from phasegui.work.workspace import K_RANGE

_LEAST_REAL_K = 1.01
"""An orbit's radius in Earth radii. This one is 64 km up, where nothing stays in orbit."""
# What the limits show while the form says nothing: a middling orbit, and the end of twilight in the west.
_USUAL_K = 1.5
_USUAL_DEPRESSION_DEG = 18.0
_USUAL_SUN_AZIMUTH_DEG = 270.0


class SunInSky(NamedTuple):
    """Where the Sun stands for the form's station and time."""

    azimuth_deg: float
    elevation_deg: float


@dataclass(frozen=True)
class Known:
    """The satellite's name, its orbit's radius and the Sun, as far as the form gives them."""

    name: str = ""
    own_k: float | None = None
    sun_deg: SunInSky | None = None

    @property
    def k(self) -> float:
        return self.own_k or _USUAL_K

    @property
    def depression_deg(self) -> float:
        return max(-self.sun_deg.elevation_deg, 0) if self.sun_deg else _USUAL_DEPRESSION_DEG

    @property
    def sun_azimuth_deg(self) -> float:
        return self.sun_deg.azimuth_deg if self.sun_deg else _USUAL_SUN_AZIMUTH_DEG

    def after(self, fields: Mapping[str, str], answer: Answer) -> "Known":
        """What is known once the form holds these fields. What depends on a half-typed value stays as it was."""
        entry = find_satellite(fields["satellite"])
        name = entry.name if entry else fields["satellite"].strip()
        half_typed = {field for field in answer.faults if fields.get(field, "").strip()}

        k: float | None = _orbit_radius(answer)
        keeps_its_orbit = half_typed and name == self.name and self.own_k
        if keeps_its_orbit or (k is not None and k < _LEAST_REAL_K):
            k = self.own_k
        own_k = min(k, K_RANGE[1]) if k and k >= _LEAST_REAL_K else None

        sun = SunInSky(answer.row["sun_azimuth_deg"], answer.row["sun_elevation_deg"])
        if not math.isnan(sun.elevation_deg):
            return Known(name, own_k, sun)
        return Known(name, own_k, self.sun_deg if half_typed & {"time", "station"} else None)


def _k_at_other_range(row: Row) -> float:
    """By the law of cosines, on a round Earth. NaN unless another source disagrees with the row's range."""
    distance = row["other_range_km"] / EARTH_RADIUS_KM
    return math.sqrt(1 + distance**2 + 2 * distance * math.sin(math.radians(row["elevation_deg"])))


def _orbit_radius(answer: Answer) -> float:
    """In Earth radii, or NaN. A doubted range, or a direction that is off the orbit, does not give the orbit's."""
    k = _k_at_other_range(answer.row)
    if math.isnan(k):
        k = float(answer.row["k"])
    orbits = answer.plate.settings.orbits
    if not orbits:
        return k
    perigee, apogee = (radius_km / EARTH_RADIUS_KM for radius_km in orbits[0].radii_km)
    is_off_orbit = answer.has_range_from_orbit and not 0.99 * perigee <= k <= 1.01 * apogee
    return (perigee + apogee) / 2 if math.isnan(k) or is_off_orbit else k
