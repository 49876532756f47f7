"""The element sets that the user last loaded for each object."""

from collections.abc import Sequence
from pathlib import Path

from phasegui.core.orbits import Orbit
from phasegui.files.atomic import replacing
from phasegui.files.orbit_files import as_omm, read_orbits
from phasegui.files.source import Source
from phasegui.work.remembered.folder import user_folder


def remembered_orbits_path() -> Path:
    return user_folder() / "orbits.csv"


def remembered_orbits() -> tuple[Orbit, ...]:
    path = remembered_orbits_path()
    return read_orbits(Source(path))[0] if path.is_file() and path.stat().st_size else ()


def remember_orbits(orbits: Sequence[Orbit]) -> None:
    """Replaces the remembered ones."""
    with replacing(remembered_orbits_path(), make_folder=True) as temporary:
        temporary.write_text(as_omm(orbits) if orbits else "", encoding="utf-8")


def with_newer(older: Sequence[Orbit], newer: Sequence[Orbit]) -> tuple[Orbit, ...]:
    """An object that has newer sets loses its older ones."""
    replaced = {orbit.key for orbit in newer}
    return (*(orbit for orbit in older if orbit.key not in replaced), *dict.fromkeys(newer))
