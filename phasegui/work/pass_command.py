"""The command line that gives the list of passes that the window shows."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from phasegui.reduction.passes.search import Search
from phasegui.work.command import command, station_argument
from phasegui.work.commands.passes import SEARCH_OPTIONS
from phasegui.work.options.declared import SURFACE
from phasegui.work.options.option import flag


def command_for_passes(search: Search, orbit_paths: Sequence[Path]) -> str:
    start = search.iso_times(np.array([search.first_s]))[0]
    arguments = [f"--orbit={path}" for path in orbit_paths]
    arguments += [*map(station_argument, search.stations), f"--start={start}"]
    arguments += [f"--satellite={name}" for name in search.satellites]
    values = vars(search) | vars(search.settings)
    for option in (*SEARCH_OPTIONS, *SURFACE):
        value = values[option.name]
        if value is True:
            arguments.append(flag(option.name))
        elif value is not None and value is not False:
            arguments.append(f"{flag(option.name)}={value}")
    return command("passes", *arguments)
