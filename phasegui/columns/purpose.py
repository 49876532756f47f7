"""What a table is read for."""

from enum import Enum, auto


class Purpose(Enum):
    """It decides which roles a table's columns can have, and which they must."""

    DIRECTIONS = auto()
    """Observations with RA and Dec, or with azimuth and elevation. Any x and y are only passed on."""
    X_AND_Y = auto()
    """Observations whose direction will come from a plate solution. The time may come from there too."""
    ANY_DIRECTION = auto()
    """DIRECTIONS, unless the table has only x and y."""
    REFERENCE_STARS = auto()
    """Stars with x and y beside RA and Dec."""
    STATIONS = auto()
    """Places on the Earth."""
