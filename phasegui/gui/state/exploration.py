"""What the visibility views show. It never reaches the observation."""

from dataclasses import dataclass

K_RANGE = (1.0, 20.0)


@dataclass(frozen=True)
class Exploration:
    """Stored in work files under these names."""

    depression_deg: float | None = None
    k: float | None = None
    """Each is None while it follows the observation."""
    curves_deg: tuple[float, ...] = (10.0, 18.0)
    all_orbits: bool = False
    log_axes: bool = False
    catalogue: bool = True
    colour_by_correction: bool = False
    lowest_elevation_deg: float = 0.0
