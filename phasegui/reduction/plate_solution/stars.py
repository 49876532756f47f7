"""A plate's reference stars, as their table gives them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from phasegui.core.findings.finding import Finding
from phasegui.core.frames import FRAMES
from phasegui.core.timescales import Instants
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, Ints, local_axes, runs_of, spherical_deg
from phasegui.reduction.plate_solution.celestial_frames import icrs_vectors

MOUNTS = ("tracking", "fixed")
MOST_STARS = 100_000
_J2000_MJD = 51544.5
_YEAR_DAYS = 365.25
_DEGREES_IN = {"degrees": 1, "hours": 15}


def julian_year(time: Instants) -> float:
    return float(2000 + (time.mjd[0] - _J2000_MJD) / _YEAR_DAYS)


@dataclass(frozen=True, eq=False)
class ReferenceStars:
    """The last axis of each array runs over the stars."""

    name: str
    """The file's."""
    lines: Ints
    """Each star's line in the file, by which it is known."""
    star_names: tuple[str, ...]
    images: tuple[str, ...]
    """The image that each was measured on. These and the names are "" where there are none."""
    places: Floats
    """Rows of x and y."""
    ra_deg: Floats
    dec_deg: Floats
    frame: Ints
    """An index in FRAMES."""
    motion_arcsec: Floats
    """Rows of the yearly motion to the east and to the north. It is 0 where none is given."""
    catalogue_year: Floats
    """When the star was at that RA and Dec."""
    utc: Instants | None = None
    """When each was taken."""
    unit: str = ""
    """Of x and y: "mm", "pixel" or unknown."""
    x_title: str = ""
    """That of the column of x, which may show how the pixels are counted."""
    motion_unit: str = ""
    """How the proper motions were read, in words."""
    ra_unit: str = ""
    """That in which bare numbers were read."""
    has_own_choices: bool = False
    """The user has answered questions about the table."""
    findings: tuple[Finding, ...] = ()
    """The notes and doubts from reading the table."""

    def __len__(self) -> int:
        return len(self.lines)

    def label(self, star: int) -> str:
        line = f"line {self.lines[star]}"
        return f'"{self.star_names[star]}" ({line})' if self.star_names[star] else line

    def subset(self, stars: Ints) -> "ReferenceStars":
        arrays = {name: each[..., stars] for name, each in vars(self).items() if isinstance(each, np.ndarray)}
        return replace(
            self,
            star_names=tuple(self.star_names[star] for star in stars),
            images=tuple(self.images[star] for star in stars),
            utc=self.utc and self.utc[stars],
            **arrays,  # type: ignore[arg-type]
        )

    @cached_property
    def by_image(self) -> dict[str, "ReferenceStars"]:
        names, which = np.unique(self.images, return_inverse=True)
        if len(names) == 1:
            return {self.images[0]: self}
        return {
            str(name): replace(self.subset(stars), name=f"{self.name}, {name}")
            for name, stars in zip(names, runs_of(which), strict=True)
        }

    def with_ra_unit(self, unit: str | None) -> "ReferenceStars":
        """As if the bare numbers of the RA had been read in that unit, where that is possible."""
        if unit == self.ra_unit or not {unit, self.ra_unit} <= _DEGREES_IN.keys():
            return self
        assert unit
        ra_deg = self.ra_deg * _DEGREES_IN[unit] / _DEGREES_IN[self.ra_unit]
        return replace(self, ra_deg=ra_deg, ra_unit=unit) if (ra_deg <= 360).all() else self

    def directions(self, epoch: Instants, chosen_frame: str | None = None) -> Floats:
        """Unit vectors in ICRS at the one time of the plate."""
        east, north, outward = local_axes(self.ra_deg, self.dec_deg)
        to_east, to_north = self.motion_arcsec * (julian_year(epoch) - self.catalogue_year) / ARCSEC_PER_RADIAN
        ra_deg, dec_deg = spherical_deg(outward + to_east * east + to_north * north)
        directions = np.empty_like(outward)
        for frame in np.unique(self.frame):
            stars = self.frame == frame
            directions[:, stars] = icrs_vectors(ra_deg[stars], dec_deg[stars], chosen_frame or FRAMES[frame], epoch)
        return directions
