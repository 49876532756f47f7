"""Finding the orbits of the object that a row names, and from them its position at the row's time."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from phasegui.core.ephemeris import Ephemeris, Orbit, Positions
from phasegui.core.findings.finding import Finding, Severity
from phasegui.core.findings.residuals import NO_ORBIT_OF_OBJECT
from phasegui.core.frames import EarthRotation
from phasegui.core.orbits import ElementSet, by_object
from phasegui.core.precise_orbits import PreciseOrbit
from phasegui.core.satellites import object_key
from phasegui.core.timescales import Instants
from phasegui.core.vectors import Ints, Mask, runs_of
from phasegui.reduction.notes import Notes
from phasegui.reduction.targets import Target

_OBJECTS_NAMED = 5


class OrbitIndex:
    """Element sets and precise orbits, sorted by object and found by any of its identifiers."""

    def __init__(self, orbits: Iterable[Orbit]) -> None:
        """The sorting waits until it is needed, as a whole catalogue takes a while."""
        self._orbits = list(orbits)

    @cached_property
    def objects(self) -> list[list[Orbit]]:
        """The orbits of each."""
        return _by_object(list(dict.fromkeys(self._orbits)))

    @cached_property
    def _by_identifier(self) -> dict[str, list[list[Orbit]]]:
        by_identifier: dict[str, list[list[Orbit]]] = {}
        for own in self.objects:
            identifiers = {name for orbit in own for name in (orbit.norad, orbit.cospar, orbit.name) if name}
            for key in set(map(object_key, identifiers)):
                by_identifier.setdefault(key, []).append(own)
        return by_identifier

    def __bool__(self) -> bool:
        return bool(self._orbits)

    def of(self, target: Target) -> list[Orbit]:
        """An unnamed object gets the orbits only if they are all of one object."""
        if not target.label:
            return self.objects[0] if len(self.objects) == 1 else []
        # A number is surer than a name, which many pieces of debris may share.
        for key in sorted(target.keys, key=lambda key: (not key.isdigit(), key)):
            candidates = self._by_identifier.get(key, [])
            if len(candidates) == 1:
                return candidates[0]
        return []

    def positions(
        self,
        targets: Sequence[Target],
        target: Ints,
        utc: Instants,
        wanted: Mask,
        rotation: EarthRotation | None = None,
    ) -> Positions:
        """Where each wanted row's object is. `target` indexes `targets`, and `rotation` is for the rows' times."""
        positions = Positions.unknown(len(target))
        chosen = np.flatnonzero(wanted)
        for run in runs_of(target[chosen]):
            rows = chosen[run]
            if orbits := self.of(targets[target[rows[0]]]):
                from_teme = rotation.from_teme if rotation and len(rows) == len(target) else None
                positions.put(rows, Ephemeris(orbits).at(utc[rows], from_teme))
        return positions

    def lack(self, targets: Sequence[Target], target: Ints, wanted: Mask) -> Finding | None:
        """What to tell the user if some of the wanted rows are of objects that have no orbit."""
        asked = [targets[number] for number in np.unique(target[wanted])]
        names = [each.label or "rows that name no object" for each in asked if not self.of(each)]
        if not names:
            return None
        return NO_ORBIT_OF_OBJECT(names=_some_of(names), known=_some_of([own[0].label for own in self.objects]))


def note_findings(positions: Positions, rows: Mask, notes: Notes) -> None:
    """Gives the findings of their orbits to the rows that rely on them."""
    for finding, have_it in positions.findings.items():
        if finding.severity is Severity.ERROR:
            notes.fail(have_it & rows, "range", finding)
        else:
            notes.warn(have_it & rows, finding)


def _by_object(orbits: list[Orbit]) -> list[list[Orbit]]:
    element_sets = [each for each in orbits if isinstance(each, ElementSet)]
    objects: list[list[Orbit]] = [list(sets) for sets in by_object(element_sets)]
    by_key = {own[0].key: own for own in reversed(objects)}
    for orbit in orbits:
        if isinstance(orbit, PreciseOrbit):
            if orbit.key not in by_key:
                by_key[orbit.key] = []
                objects.append(by_key[orbit.key])
            by_key[orbit.key].append(orbit)
    return objects


def _some_of(names: list[str]) -> str:
    named = ", ".join(names[:_OBJECTS_NAMED])
    return named if len(names) <= _OBJECTS_NAMED else f"{named} and {len(names) - _OBJECTS_NAMED:,} more"
