"""What the user says about a file, beyond what the file says itself."""

from dataclasses import dataclass

from phasegui.core.orbits import Orbit
from phasegui.core.station import Station


@dataclass(frozen=True)
class Settings:
    """How to correct. Each field but `orbits` and `stations` is the command-line option of the same name."""

    satellite: str | None = None
    radius_m: float | None = None
    model: str | None = None
    specular_fraction: float | None = None
    frame: str | None = None
    time_scale: str | None = None
    range_km: float | None = None
    height_km: float | None = None
    radius_sigma_m: float | None = None
    range_sigma_km: float | None = None
    station: Station | None = None
    stations: tuple[Station, ...] = ()
    orbits: tuple[Orbit, ...] = ()
    directions: str | None = None

    @property
    def sphere(self) -> tuple[object, ...]:
        return self.satellite, self.radius_m, self.model, self.specular_fraction
