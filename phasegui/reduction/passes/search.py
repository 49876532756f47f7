"""What is searched for: the objects with their spheres, the stations, and the nights."""

from dataclasses import dataclass, field
from datetime import UTC, tzinfo

import numpy as np
import polars as pl

from phasegui import __version__
from phasegui.columns.layout import Layout
from phasegui.core.ephemeris import Ephemeris
from phasegui.core.errors import InputError
from phasegui.core.findings import passes as found
from phasegui.core.passes.figures import Sphere
from phasegui.core.passes.local_time import Hours, LocalTime
from phasegui.core.satellites import Satellite
from phasegui.core.station import Station
from phasegui.core.timescales import DAY_S, END_MJD, Instants
from phasegui.core.vectors import Floats
from phasegui.files import bounds
from phasegui.files.table import cell_key
from phasegui.reduction.fields import Fields
from phasegui.reduction.passes.objects import (
    OrbitingObject,
    identifiers_of,
    names_for,
    objects_among,
    some_of,
    usual_choice,
)
from phasegui.reduction.report import Report
from phasegui.reduction.settings import Settings
from phasegui.reduction.spheres import ROW_MODELS, read_spheres
from phasegui.reduction.targets import OBJECT_ROLES
from phasegui.text.times import format_times

ASSUMED_ALBEDO = 0.5
"""For an object that is not in the catalogue: midway between black paint and bare aluminium."""
_ALBEDOS_EXPLAINED = 2


@dataclass(frozen=True)
class Search:
    """One search for passes. The fields from `days` on are the options of the same names."""

    stations: tuple[Station, ...]
    start_mjd: float
    settings: Settings = field(default_factory=Settings)
    """The orbits, and any sphere that is given for all of them."""
    satellites: tuple[str, ...] = ()
    """Names or numbers. Without any, the usual choice is searched."""
    days: float = 7.0
    min_elevation: float = 10.0
    depression: float = 10.0
    together: bool = False
    albedo: float | None = None
    max_magnitude: float | None = None
    hours: Hours | None = None
    timezone: tzinfo | None = None

    @property
    def day(self) -> int:
        """The MJD from whose midnight the search's times count, in seconds."""
        return int(self.start_mjd)

    @property
    def first_s(self) -> float:
        return round((self.start_mjd - self.day) * DAY_S, 3)

    @property
    def last_s(self) -> float:
        return self.first_s + self.days * DAY_S

    @property
    def local_time(self) -> LocalTime:
        return LocalTime(self.day, self.timezone or UTC)

    @property
    def groups(self) -> list[list[int]]:
        """Each set of stations that must see a pass at once, by their places in `stations`."""
        sites = list(range(len(self.stations)))
        return [sites] if self.together else [[site] for site in sites]

    def iso_times(self, seconds: Floats) -> pl.Series:
        """To the millisecond."""
        return format_times(Instants.after(self.day, np.round(seconds, 3)))

    @property
    def provenance(self) -> dict[str, str]:
        """The program and the settings, for the header of a file."""
        values = vars(self) | vars(self.settings)
        plain = {name: each for name, each in values.items() if isinstance(each, str | float | bool | Hours | tzinfo)}
        settings = ", ".join(f"{name}={value}" for name, value in plain.items())
        return {"program": f"phasegui {__version__}", "settings": settings}


@dataclass(frozen=True)
class Body:
    """An object that is searched for."""

    name: str
    ephemeris: Ephemeris
    entry: Satellite | None
    """Its line in the catalogue, if it has one."""
    sphere: Sphere


def bodies_of(search: Search, report: Report) -> list[Body]:
    """The chosen objects. Each gets its sphere by the same rules as a plate's row.

    Raises InputError for a search that cannot be made.
    """
    chosen = _chosen(search, report)
    size = round(len(chosen) * len(search.stations) * max(search.days, 1))
    bounds.refuse_above(bounds.OBJECT_DAYS, size, found.SEARCH_TOO_LARGE)
    if search.start_mjd + search.days > END_MJD:
        raise InputError(found.SEARCH_TOO_LATE())

    fields = _as_rows(list(chosen.values()))
    is_timed = np.zeros(len(chosen), dtype=bool)  # each pass is checked against the satellite's life later
    spheres = read_spheres(fields, search.settings, np.full(len(chosen), search.day), is_timed)
    for failure in fields.notes.failures:
        if failure.role != "radius":
            raise InputError(*failure.findings_of(int(failure.rows.argmax())))
        report.tell(found.NO_RADIUS_FOR_PASSES())
    report.tell(*fields.notes.messages)

    bodies = []
    for row, (name, (target, orbits)) in enumerate(chosen.items()):
        sphere = Sphere(
            radius_m=float(spheres.radius_m[row]),
            model=ROW_MODELS[spheres.model[row]],
            specular_fraction=float(np.fmax(spheres.specular_fraction[row], 0)),
            albedo=search.albedo or (target.entry.albedo if target.entry else ASSUMED_ALBEDO),
        )
        bodies.append(Body(name, Ephemeris(orbits), target.entry, sphere))
    if search.albedo is None:
        _tell_of_albedos(bodies, report)
    return bodies


def _chosen(search: Search, report: Report) -> dict[str, OrbitingObject]:
    objects = objects_among(search.settings.orbits)
    if search.satellites:
        names = [name for wanted in search.satellites for name in names_for(wanted, objects)]
    else:
        names = usual_choice(objects)
        if left_out := len(objects) - len(names):
            report.tell(found.OBJECTS_LEFT_OUT(count=left_out, total=len(objects)))
    return {name: objects[name] for name in names}


def _as_rows(objects: list[OrbitingObject]) -> Fields:
    """As if they were the rows of a plate that has only the columns that name an object."""
    schema = {cell_key(index): pl.String for index in range(len(OBJECT_ROLES))}
    cells = pl.DataFrame([identifiers_of(each.orbits) for each in objects], schema, orient="row")
    return Fields(cells, Layout({role: (index,) for index, role in enumerate(OBJECT_ROLES)}))


def _tell_of_albedos(bodies: list[Body], report: Report) -> None:
    assumed = [each for each in bodies if each.sphere.radius_m > 0 and (not each.entry or each.entry.albedo_assumed)]
    if len(assumed) > _ALBEDOS_EXPLAINED:
        report.tell(found.ALBEDOS_ASSUMED(names=some_of([each.name for each in assumed])))
        return
    for body in assumed:
        reason = body.entry.albedo_reason if body.entry else "it is not in the catalogue"
        report.tell(found.ALBEDO_ASSUMED(name=body.name, albedo=body.sphere.albedo, reason=reason))
