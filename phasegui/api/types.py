"""What the arguments of the public functions may be, for editors and type checkers."""

import datetime
import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from astropy.coordinates import EarthLocation, SkyCoord
    from astropy.time import Time, TimeDelta
    from astropy.units import Quantity

Path: TypeAlias = str | os.PathLike[str]
Paths: TypeAlias = Path | Sequence[Path]
Amount: TypeAlias = "float | str | Quantity"
"""A number in the unit that the keyword names, or one with a unit of its own."""
Duration: TypeAlias = "Amount | datetime.timedelta | np.timedelta64 | TimeDelta"
Instant: TypeAlias = "str | float | datetime.date | np.datetime64 | Time"
Instants: TypeAlias = "Instant | Sequence[Instant] | ArrayLike"
Directions: TypeAlias = "tuple[ArrayLike, ArrayLike] | ArrayLike | SkyCoord"
Station: TypeAlias = "str | int | Sequence[Amount] | EarthLocation"
Columns: TypeAlias = Mapping[str, str | int | Sequence[str] | None] | str | Sequence[str]
