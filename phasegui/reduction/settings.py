"""What the user says about a file, beyond what the file says itself."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from phasegui.core.ephemeris import Orbit
from phasegui.core.station import Station

if TYPE_CHECKING:
    from phasegui.reduction.plate_solution.headers import ImageHeader
    from phasegui.reduction.plate_solution.stars import ReferenceStars


@dataclass(frozen=True)
class Participation:
    """How much of a plate goes into a triangulation. It is chosen in the window, and a work file keeps it."""

    takes_part: bool = True
    left_out_rows: tuple[int, ...] = ()
    """The images that are given no weight, counted from 0."""


@dataclass(frozen=True)
class Settings:
    """How to correct. Each field but `orbits`, `stations` and `participation` is the option of the same name."""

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
    wcs: "tuple[ImageHeader, ...]" = ()
    reference_stars: "ReferenceStars | None" = None
    mount: str | None = None
    stars_time: float | None = None
    """An MJD in UTC."""
    plate_order: int | None = None
    leave_out_star: tuple[int, ...] = ()
    pixel_origin: int | None = None
    header_time: str | None = None
    participation: Participation = Participation()

    @property
    def has_solution(self) -> bool:
        """There is a way from a plate's x and y to directions."""
        return bool(self.wcs or self.reference_stars)

    @property
    def sphere(self) -> tuple[object, ...]:
        return self.satellite, self.radius_m, self.model, self.specular_fraction
