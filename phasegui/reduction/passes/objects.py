"""The objects that some orbits are of, each under a name of its own, and the user's choice among them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import count
from typing import NamedTuple

from phasegui.core.ephemeris import Orbit
from phasegui.core.errors import InputError
from phasegui.core.findings.passes import NO_ORBIT_OF_SATELLITE
from phasegui.core.satellites import object_key, suggestion
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.targets import Target, target_named

ALL = "all"
"""In place of a satellite's name, it chooses every object."""
_NAMES_LISTED = 10


class OrbitingObject(NamedTuple):
    """One object, as the catalogue knows it, with all its orbits."""

    target: Target
    orbits: list[Orbit]


def identifiers_of(orbits: Sequence[Orbit]) -> tuple[str, str, str]:
    """The name, NORAD number and COSPAR designator of one object. Any of them may be ""."""
    name = next((each.name for each in orbits if each.name), "")
    return name, orbits[0].norad, orbits[0].cospar


def objects_among(orbits: Sequence[Orbit]) -> dict[str, OrbitingObject]:
    """By the catalogue's name, or else their own. A name that several share gets each one's number."""
    found = [OrbitingObject(target_named(*identifiers_of(own)), own) for own in OrbitIndex(orbits).objects]
    names = [each.target.entry.name if each.target.entry else each.target.label or "unnamed" for each in found]
    uses = Counter(names)
    objects: dict[str, OrbitingObject] = {}
    for name, each in zip(names, found, strict=True):
        own_name = name if uses[name] == 1 else f"{name} {each.orbits[0].norad}".rstrip()
        if own_name in objects:  # they share a stand-in number too
            own_name = next(text for number in count(2) if (text := f"{own_name} #{number}") not in objects)
        objects[own_name] = each
    return objects


def usual_choice(objects: Mapping[str, OrbitingObject]) -> list[str]:
    """The catalogue's spheres among the objects, or all of them if there is none."""
    return [name for name, each in objects.items() if each.target.entry] or list(objects)


def names_for(wanted: str, objects: Mapping[str, OrbitingObject]) -> list[str]:
    """The objects that a user's name or number stands for. Raises InputError if there is none."""
    if wanted in objects:
        return [wanted]
    if wanted.strip().lower() == ALL:
        return list(objects)
    target = target_named(wanted)
    keys = {object_key(wanted), *target.keys}
    if names := [name for name, each in objects.items() if keys & each.target.keys]:
        return names
    hint = "" if target.entry else suggestion(wanted)
    raise InputError(NO_ORBIT_OF_SATELLITE(wanted=wanted, suggestion=hint, known=some_of(list(objects))))


def some_of(names: Sequence[str]) -> str:
    """The first few names for a message, and how many more there are."""
    listed = ", ".join(names[:_NAMES_LISTED])
    return listed if len(names) <= _NAMES_LISTED else f"{listed} and {len(names) - _NAMES_LISTED:,} more"
