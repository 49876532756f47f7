"""What the user has chosen on the Triangulation page."""

from dataclasses import dataclass

from phasegui.core.known_length import KnownLength
from phasegui.core.shipped import THREE_STATIONS

EXAMPLE_OF_VIEW = {"events": THREE_STATIONS, "stations": "PAGEOS world network (simulated)"}
VIEWS = tuple(EXAMPLE_OF_VIEW)


@dataclass(frozen=True)
class TriangulationChoice:
    """Each field but `view` is the option of `phasegui locate` that has its name."""

    fit_clocks: bool = False
    clock_sigma_s: float = 0.0
    station_sigma_m: float = 0.0
    fix: tuple[str, ...] = ()
    length: tuple[KnownLength, ...] = ()
    view: str = VIEWS[0]
