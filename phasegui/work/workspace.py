"""A user's work: the plates, and the workspace of form, lists and choices around them."""

from dataclasses import dataclass, field, replace

from phasegui.core.ephemeris import Orbit
from phasegui.core.station import Station
from phasegui.work.plate import Plate
from phasegui.work.triangulation_choice import TriangulationChoice

K_RANGE = (1.0, 20.0)
"""The orbits that the views of the limits can show. k is an orbit's radius in Earth radii."""


@dataclass(frozen=True)
class Exploration:
    """What the views of the limits show. It never reaches the observation."""

    depression_deg: float | None = None
    k: float | None = None
    """Each is None while it follows the observation."""
    curves_deg: tuple[float, ...] = (10.0, 18.0)
    all_orbits: bool = False
    log_axes: bool = False
    catalogue: bool = True
    colour_by_correction: bool = False
    lowest_elevation_deg: float = 0.0
    plate: bool = False
    """The curves make room for the open plate's rows."""


@dataclass(frozen=True)
class PassChoice:
    """What the Passes page searches for."""

    satellites: tuple[str, ...] | None = None
    """None is the catalogue's spheres among the orbits, or all of them if there is none."""
    stations: tuple[Station, ...] = ()
    start: str = ""
    """As typed. Empty is now."""
    days: float = 7.0
    min_elevation: float = 10.0
    depression: float = 10.0
    together: bool = False
    local_time: bool = False
    radius_m: float | None = None
    example: bool = False
    """The simulated orbits stand in for the user's, as they also do while the user has none."""
    max_magnitude: float | None = None
    hours: str = ""
    """As typed, such as 18-23. Empty is the whole night."""
    timezone: str = ""
    """An IANA name. Empty is this computer's zone."""


@dataclass(frozen=True)
class Workspace:
    """All that the window holds besides the plates."""

    form: dict[str, str] = field(default_factory=dict)
    """The text of each of the form's fields."""
    stations: tuple[Station, ...] = ()
    orbits: tuple[Orbit, ...] = ()
    exploration: Exploration = field(default_factory=Exploration)
    plate: int = 0
    row: int | None = None
    """The plate on show, and its selected row."""
    passes: PassChoice = field(default_factory=PassChoice)
    directions: str = "stars"
    """What the triangulation takes the plates' directions for."""
    page: str = ""
    """The title of the page in view."""
    residuals_fit_clocks: bool = False
    """The Plates page fits a clock offset for each station before it draws the residuals."""
    triangulation: TriangulationChoice = field(default_factory=TriangulationChoice)


@dataclass(frozen=True)
class Work:
    """What a work file holds."""

    plates: tuple[Plate, ...]
    workspace: Workspace

    def is_same_as(self, other: "Work") -> bool:
        """Neither holds an entry that the other lacks. What is in view does not count, nor do the remembered lists."""
        return self.plates == other.plates and _entries(self.workspace) == _entries(other.workspace)


def _entries(workspace: Workspace) -> Workspace:
    in_any_view = replace(workspace, triangulation=replace(workspace.triangulation, view=""))
    return replace(in_any_view, stations=(), orbits=(), exploration=Exploration(), plate=0, row=None, page="")
