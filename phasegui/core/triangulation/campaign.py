"""The images that an adjustment is given."""

from collections.abc import Callable
from dataclasses import dataclass

from phasegui.core.measurement import Images
from phasegui.core.vectors import Floats, Ints, Mask


@dataclass(frozen=True)
class Campaign:
    """The images of all the plates, in order of object, then of station, then of time.

    A station is one camera with one clock. A site is a place, which several stations may share. Both are numbered from
    0 in the order in which the files first have them.
    """

    written_s: Floats
    """Each image's time by its station's clock."""
    body: Ints
    """The object that each image is of."""
    station: Ints
    precision_rad: Floats
    """What the file states for each image, along one axis, or NaN."""
    file_order: Ints
    """Each image's place among the rows of all the files."""
    is_excluded: Mask
    """The user has left the image out. It gets a residual, but has no weight."""
    site_of_station: Ints
    site_km: Floats
    """Each site's given place, with the shape (3, sites)."""
    images: Callable[[Ints], Images]
    """Gives those with the numbers asked for. They take much memory, so they are made only where they are needed."""

    @property
    def site(self) -> Ints:
        return self.site_of_station[self.station]

    @property
    def station_count(self) -> int:
        return len(self.site_of_station)

    @property
    def site_count(self) -> int:
        return self.site_km.shape[1]
