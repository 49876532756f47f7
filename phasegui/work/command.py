"""The command line that gives a plate's result."""

import os
import shlex
import subprocess
from contextlib import suppress
from pathlib import Path

from phasegui.core.errors import InputError
from phasegui.core.station import Station
from phasegui.reduction.options import flag
from phasegui.work.plate import Plate
from phasegui.work.remembered_stations import remembered_path, remembered_stations


def _quoted(arguments: list[str]) -> str:
    words = ["phasegui", "correct", *arguments]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def command_for_work(path: Path) -> str:
    return _quoted([str(path.absolute())])


def command_for(plate: Plate) -> str | None:
    """None if files and options cannot give it: the plate was edited, or something that it uses has gone."""
    settings, path = plate.settings, plate.path
    if plate.detached or not path or not all(each.is_file() for each in (path, *plate.orbit_paths)):
        return None
    arguments = [str(path.absolute())]
    for name, value in (vars(settings) | vars(plate.choices)).items():
        if isinstance(value, str | float):
            arguments.append(f"{flag(name)}={value}")
    arguments += [f"--column={role}={name}" for role, name in plate.choices.columns.items()]
    arguments += [f"--tle={each.absolute()}" for each in plate.orbit_paths]
    remembered: tuple[Station, ...] = ()
    with suppress(InputError):
        remembered = remembered_stations()
    if station := settings.station:
        arguments.append(f"--station={station.name if station in remembered else station.coordinates}")
    elif settings.stations and "station" in plate.layout.columns:
        if not set(settings.stations) <= set(remembered):
            return None
        arguments.append(f"--stations={remembered_path()}")
    return _quoted(arguments)
