"""The element sets that the user last loaded for each object."""

from collections.abc import Sequence
from pathlib import Path

from phasegui.core.ephemeris import Orbit
from phasegui.core.orbits import ElementSet
from phasegui.files.atomic import replacing
from phasegui.files.source import Source
from phasegui.work.remembered.folder import user_folder


def remembered_orbits_path() -> Path:
    return user_folder() / "orbits.csv"


def remembered_orbits() -> tuple[Orbit, ...]:
    from phasegui.files.orbit_files import read_orbits  # slow to import, and not needed at the start

    path = remembered_orbits_path()
    if not path.is_file() or not path.stat().st_size:
        return ()
    orbits, _ = read_orbits(Source(path))
    return orbits


def remember_orbits(orbits: Sequence[Orbit]) -> None:
    """Replaces the remembered ones. The file is OMM, so it takes only the element sets."""
    from phasegui.files.element_sets.omm import as_omm  # slow to import, and not needed at the start

    element_sets = [each for each in orbits if isinstance(each, ElementSet)]
    with replacing(remembered_orbits_path(), make_folder=True) as temporary:
        temporary.write_text(as_omm(element_sets) if element_sets else "", encoding="utf-8")


def with_newer(older: Sequence[Orbit], newer: Sequence[Orbit]) -> tuple[Orbit, ...]:
    """An object that has newer element sets loses its older ones. Precise orbits join, as each covers its own days."""
    replaced = {orbit.key for orbit in newer if isinstance(orbit, ElementSet)}
    kept = (orbit for orbit in older if not (isinstance(orbit, ElementSet) and orbit.key in replaced))
    return tuple(dict.fromkeys((*kept, *newer)))
