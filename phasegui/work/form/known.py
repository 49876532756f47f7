"""What the form says so far about the orbit and the Sun, which the views of the limits follow."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from phasegui.core.satellites import find_satellite
from phasegui.core.visibility import EARTH_RADIUS_KM
from phasegui.work.form.answer import Answer
from phasegui.work.workspace import K_RANGE

_LEAST_REAL_K = 1.01


@dataclass(frozen=True)
class Known:
    name: str = ""
    own_k: float | None = None
    sun_deg: tuple[float, float] | None = None
    """The Sun's azimuth and elevation."""

    @property
    def k(self) -> float:
        return self.own_k or 1.5

    @property
    def depression_deg(self) -> float:
        return max(-self.sun_deg[1], 0) if self.sun_deg else 18.0

    @property
    def sun_azimuth_deg(self) -> float:
        return self.sun_deg[0] if self.sun_deg else 270.0

    def after(self, fields: Mapping[str, str], answer: Answer) -> "Known":
        """While a value is half typed, what depends on it stays as it was."""
        row, orbits, entry = answer.row, answer.plate.settings.orbits, find_satellite(fields["satellite"])
        half_typed = {name for name in answer.faults if fields.get(name, "").strip()}
        k, sun = row["k"], (row["sun_azimuth_deg"], row["sun_elevation_deg"])
        if orbits:  # a direction that is not on the orbit gives a k that is not the orbit's
            low, high = (each / EARTH_RADIUS_KM for each in orbits[0].radii_km)
            if math.isnan(k) or (row["range_source"] == "tle" and not 0.99 * low <= k <= 1.01 * high):
                k = (low + high) / 2
        is_same_orbit = self.name == (name := entry.name if entry else fields["satellite"].strip())
        if k < _LEAST_REAL_K or (half_typed and is_same_orbit and self.own_k):
            k = self.own_k
        return Known(
            name,
            min(k, K_RANGE[1]) if k and k >= _LEAST_REAL_K else None,
            sun if not math.isnan(sun[1]) else self.sun_deg if half_typed & {"time", "station"} else None,
        )
