"""Finding the orbits of the object that a row names."""

from collections.abc import Iterable

from phasegui.core.orbits import Orbit
from phasegui.core.satellites import object_key
from phasegui.reduction.spheres import Target


class OrbitIndex:
    def __init__(self, orbits: Iterable[Orbit]) -> None:
        self._by_key: dict[str, list[Orbit]] = {}
        self._objects: dict[str, list[Orbit]] = {}
        for orbit in dict.fromkeys(orbits):
            keys = [object_key(name) for name in (orbit.norad, orbit.cospar, orbit.name) if name]
            self._objects.setdefault(orbit.key, []).append(orbit)
            for key in set(keys):
                self._by_key.setdefault(key, []).append(orbit)

    def __bool__(self) -> bool:
        return bool(self._objects)

    @property
    def objects(self) -> list[list[Orbit]]:
        """The element sets of each."""
        return list(self._objects.values())

    def of(self, target: Target) -> list[Orbit]:
        """An unnamed object gets the element sets only if they are all of one object."""
        if not target.label:
            return next(iter(self._objects.values())) if len(self._objects) == 1 else []
        # A number is surer than a name, which many pieces of debris may share.
        for key in sorted(target.keys, key=lambda key: (not key.isdigit(), key)):
            if len({orbit.norad for orbit in self._by_key.get(key, [])}) == 1:
                return self._by_key[key]
        return []
