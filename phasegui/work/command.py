"""The command lines that give what the window shows."""

import csv
import io
import os
import re
import shlex
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from phasegui.core.errors import InputError
from phasegui.core.station import Station
from phasegui.reduction.options import flag
from phasegui.reduction.passes.search import Search
from phasegui.work.form.answer import Answer
from phasegui.work.plate import Plate
from phasegui.work.plate_solution.given import solution_arguments
from phasegui.work.remembered.stations import remembered_path, remembered_stations


def command(*arguments: object) -> str:
    words = ["phasegui", *map(str, arguments)]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _options(values: dict[str, Any]) -> list[str]:
    return [f"{flag(name)}={value}" for name, value in values.items() if isinstance(value, str | float)]


def _remembered() -> tuple[Station, ...]:
    with suppress(InputError):
        return remembered_stations()
    return ()


def _station(station: Station) -> str:
    return f"--station={station.name if station in _remembered() else station.coordinates}"


def command_for(plate: Plate, name: str = "correct", options: Sequence[str] = ()) -> str | None:
    """None if files and options cannot give it: the plate was edited, or something that it uses has gone."""
    settings, path = plate.settings, plate.path
    if plate.detached or not path or not all(each.is_file() for each in (path, *plate.orbit_paths)):
        return None
    if settings.orbits and not plate.orbit_paths:
        return None
    if (of_solution := solution_arguments(settings)) is None:
        return None
    arguments = _options(vars(settings) | vars(plate.choices)) + of_solution
    arguments += [f"--column={role}={name}" for role, name in plate.choices.columns.items()]
    arguments += [f"--tle={each.absolute()}" for each in plate.orbit_paths]
    if settings.station:
        arguments.append(_station(settings.station))
    elif settings.stations and "station" in plate.layout.columns:
        if not set(settings.stations) <= set(_remembered()):
            return None
        arguments.append(f"--stations={remembered_path()}")
    return command(name, path.absolute(), *arguments, *options)


def command_for_form(answer: Answer) -> str:
    """The observation goes in through standard input, as it was understood. A range from an orbit goes as a number."""
    row, plate = answer.row, answer.plate
    names = [
        "time_utc",
        *(("azimuth_deg", "elevation_deg") if row["is_horizontal"] else ("ra_deg", "dec_deg")),
        "frame",
    ]
    names += ["satellite", "radius_m", "model", "specular_fraction", "precision_arcsec"]
    names += ["sun_ra_deg", "sun_dec_deg"] * (row["sun_source"] == "given")
    names += {"file": ["range_km"], "tle": ["range_km", "range_source"]}.get(row["range_source"], [])
    values = {name: row[name] for name in names if row[name] is not None and row[name] == row[name]}
    cells = [f"{value:.13g}" if isinstance(value, float) else " ".join(value.split()) for value in values.values()]
    csv.writer(text := io.StringIO(), lineterminator="").writerow(cells)
    lines = [",".join(values), text.getvalue()]
    station = [_station(plate.settings.station)] if plate.settings.station else []
    run = command("correct", "-", *_options(vars(plate.settings)), *station)
    if os.name == "nt":  # each side of a pipe is read by cmd twice
        escaped = ("echo " + re.sub(r"[&|<>^()%]", r"^^^\g<0>", line) for line in lines)
        return f"({'& '.join(escaped)}) | {run}"
    return shlex.join(["printf", r"%s\n", *lines]) + f" | {run}"


def command_for_passes(search: Search, orbit_paths: Sequence[Path], start: str) -> str:
    numbers = {name: getattr(search, name) for name in ("days", "min_elevation", "depression")}
    arguments = [*(f"--tle={path}" for path in orbit_paths), *map(_station, search.stations), f"--start={start}"]
    arguments += [f"--satellite={name}" for name in search.satellites] + ["--together"] * search.together
    return command("passes", *arguments, *_options(numbers | vars(search.settings)))
