"""What the user says about a file, beyond what the file says itself."""

from dataclasses import dataclass, field

from phasegui.core.orbits import Orbit
from phasegui.core.station import Station


@dataclass(frozen=True)
class Choices:
    """How to read a table. Each field is the command-line option of the same name."""

    columns: dict[str, str] = field(default_factory=dict)
    """Role to column name. Several names are joined by +, and no name leaves the role unused."""
    ra_unit: str | None = None
    range_unit: str | None = None
    date_order: str | None = None
    time_format: str | None = None
    encoding: str | None = None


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

    @property
    def sphere(self) -> tuple[object, ...]:
        return self.satellite, self.radius_m, self.model, self.specular_fraction
