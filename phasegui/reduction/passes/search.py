"""What is searched for: the objects with their spheres, the stations, and the nights."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from phasegui import __version__
from phasegui.columns.layout import Layout
from phasegui.core.errors import InputError
from phasegui.core.orbits import Orbit
from phasegui.core.passes.figures import Ball
from phasegui.core.satellites import Satellite, object_key, suggestion
from phasegui.core.station import Station
from phasegui.core.timescales import DAY_S, END_MJD
from phasegui.files import bounds
from phasegui.files.table import cell_key
from phasegui.reduction.batch import Report
from phasegui.reduction.fields import Fields
from phasegui.reduction.notes import briefly
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.settings import Settings
from phasegui.reduction.spheres import OBJECT_ROLES, ROW_MODELS, Target, read_spheres, target_named

ASSUMED_ALBEDO = 0.5


@dataclass(frozen=True)
class Search:
    """The fields from `satellites` to `albedo` are the command line's options."""

    stations: tuple[Station, ...]
    start_mjd: float
    settings: Settings = field(default_factory=Settings)
    """The orbits, and any sphere that is given for all of them."""
    satellites: tuple[str, ...] = ()
    days: float = 7.0
    min_elevation: float = 10.0
    depression: float = 10.0
    together: bool = False
    albedo: float | None = None

    @property
    def day(self) -> int:
        """Times in seconds count from its midnight."""
        return int(self.start_mjd)

    @property
    def span_s(self) -> tuple[float, float]:
        first_s = round((self.start_mjd - self.day) * DAY_S, 3)
        return first_s, first_s + self.days * DAY_S

    @property
    def provenance(self) -> dict[str, str]:
        plain = {
            name: value
            for name, value in (vars(self) | vars(self.settings)).items()
            if isinstance(value, str | float | bool)
        }
        return {
            "program": f"phasegui {__version__}",
            "settings": ", ".join(f"{name}={value}" for name, value in plain.items()),
        }


@dataclass(frozen=True)
class Body:
    name: str
    orbits: list[Orbit]
    entry: Satellite | None
    ball: Ball


def _identifiers(orbits: list[Orbit]) -> tuple[str, str, str]:
    return next((each.name for each in orbits if each.name), ""), orbits[0].norad, orbits[0].cospar


def objects_among(orbits: tuple[Orbit, ...]) -> dict[str, tuple[Target, list[Orbit]]]:
    """By the catalogue's name, or else their own. A name that several share gets each one's number."""
    found = [(target_named(*_identifiers(sets)), sets) for sets in OrbitIndex(orbits).objects]
    names = [target.entry.name if target.entry else target.label or "unnamed" for target, _ in found]
    counts = Counter(names)
    return {
        name if counts[name] == 1 else f"{name} {sets[0].norad}": (target, sets)
        for name, (target, sets) in zip(names, found, strict=True)
    }


def usual_choice(objects: dict[str, tuple[Target, list[Orbit]]]) -> list[str]:
    return [name for name, (target, _) in objects.items() if target.entry] or list(objects)


def _chosen(search: Search) -> dict[str, list[Orbit]]:
    objects = objects_among(search.settings.orbits)
    names = [] if search.satellites else usual_choice(objects)
    for wanted in search.satellites:
        keys = {object_key(wanted), *target_named(wanted).keys}
        if not (
            found := [wanted]
            if wanted in objects
            else [name for name, (target, _) in objects.items() if keys & target.keys]
        ):
            known = ", ".join(list(objects)[:10]) + ", …" * (len(objects) > 10)
            raise InputError(
                f'No orbit is of "{wanted}".{suggestion(wanted) * (not target_named(wanted).entry)} The '
                f"orbits are of {known}."
            )
        names += found
    return {name: objects[name][1] for name in names}


def _tell_albedos(bodies: list[Body], report: Report) -> None:
    reasons = {body.name: body.entry.albedo_reason if body.entry else "it is not in the catalogue" for body in bodies}
    assumed = {
        body.name: f"The albedo of {body.name} is assumed to be {body.ball.albedo:g}: {reasons[body.name]} (--albedo)."
        for body in bodies
        if body.ball.radius_m > 0 and (not body.entry or body.entry.albedo_assumed)
    }
    report.tell(*briefly(assumed, "The albedos of {} are assumed, so their magnitudes are rough (--albedo)."))


def bodies_of(search: Search, report: Report) -> list[Body]:
    """Each gets its sphere by the same rules as a plate's row. Raises InputError for a search that is too large."""
    chosen = _chosen(search)
    size = round(len(chosen) * len(search.stations) * max(search.days, 1))
    remedy = "Search fewer days (--days), or choose among the satellites (--satellite) or the stations (--station)."
    bounds.check(size, bounds.OBJECT_DAYS, "Objects × stations × days come to {}", remedy)
    if search.start_mjd + search.days > END_MJD:
        raise InputError("The search runs past the year 2100. Search fewer days (--days).")
    cells = pl.DataFrame(
        list(map(_identifiers, chosen.values())), dict.fromkeys(map(cell_key, range(3)), pl.String), orient="row"
    )
    fields = Fields(cells, Layout({role: (index,) for index, role in enumerate(OBJECT_ROLES)}))
    spheres = read_spheres(fields, search.settings, np.full(len(chosen), search.day), np.zeros(len(chosen), dtype=bool))
    for failure in fields.notes.failures:
        if failure.role != "radius":
            raise InputError(failure.remedy)
        report.tell(
            "An object that is not in the catalogue has no correction or magnitude without its radius (--radius-m)."
        )
    report.tell(*fields.notes.messages)
    bodies = []
    for row, (name, orbits) in enumerate(chosen.items()):
        entry, radius = spheres.targets[spheres.target[row]].entry, float(spheres.radius_m[row])
        albedo = search.albedo or (entry.albedo if entry else ASSUMED_ALBEDO)
        bodies.append(
            Body(
                name,
                orbits,
                entry,
                Ball(radius, ROW_MODELS[spheres.model[row]], spheres.specular_fraction[row], albedo),
            )
        )
    if search.albedo is None:
        _tell_albedos(bodies, report)
    return bodies
