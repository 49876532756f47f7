"""Copy as Command: the command lines that give what the window shows. Their options follow from the declarations."""

import csv
import io
import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from phasegui.core.errors import InputError
from phasegui.core.station import Station
from phasegui.work.form.answer import Answer
from phasegui.work.form.row import Row
from phasegui.work.options import declared
from phasegui.work.options.option import Option, flag
from phasegui.work.plate import Plate
from phasegui.work.remembered.stations import remembered_path, remembered_stations
from phasegui.work.shell_quoting import command_line, piped_into

_PLATE_OPTIONS = [option for group in declared.PLATE_OPTIONS.values() for option in group]


def command(*arguments: object) -> str:
    """A run of phasegui, quoted for this system's shell."""
    return command_line(["phasegui", *map(str, arguments)])


def option_arguments(options: Iterable[Option[Any]], values: Mapping[str, object]) -> list[str]:
    """The words for those options whose value, by its name, is a switch, a text or a real number."""
    arguments = []
    for option in options:
        value = values.get(option.name)
        if value is True:
            arguments.append(flag(option.name))
        elif isinstance(value, str | float):
            arguments.append(f"{flag(option.name)}={option.value_type.as_text(value)}")
    return arguments


def station_argument(station: Station) -> str:
    """By its name if the command line will find it under that name, and else by its coordinates."""
    return f"--station={station.name if station in _remembered() else station.coordinates}"


def _remembered() -> tuple[Station, ...]:
    with suppress(InputError):
        return remembered_stations()
    return ()


def command_for(plate: Plate, name: str = "correct", options: Sequence[str] = ()) -> str | None:
    """None if files and options cannot give it: the plate was edited, or something that it uses has gone."""
    settings = plate.settings
    if plate.detached or not plate.path or not all(each.is_file() for each in (plate.path, *plate.orbit_paths)):
        return None
    from phasegui.work.plate_solution.given import solution_arguments  # slow to import, and not needed at the start

    of_solution = solution_arguments(settings)
    if of_solution is None or (settings.orbits and not plate.orbit_paths):
        return None
    arguments = option_arguments(_PLATE_OPTIONS, vars(settings) | vars(plate.choices)) + of_solution
    arguments += [f"--column={role}={names}" for role, names in plate.choices.columns.items()]
    arguments += [f"--orbit={path.absolute()}" for path in plate.orbit_paths]
    if settings.station:
        arguments.append(station_argument(settings.station))
    elif settings.stations and "station" in plate.layout.columns:
        if not set(settings.stations) <= set(_remembered()):
            return None
        arguments.append(f"--stations={remembered_path()}")
    return command(name, plate.path.absolute(), *arguments, *options)


def command_for_form(answer: Answer) -> str:
    """The observation goes in through standard input, as it was understood."""
    settings = answer.plate.settings
    arguments = option_arguments(_PLATE_OPTIONS, vars(settings))
    if settings.station:
        arguments.append(station_argument(settings.station))
    cells = _cells_of_form(answer.row)
    row = io.StringIO()
    csv.writer(row, lineterminator="").writerow(cells.values())
    return piped_into([",".join(cells), row.getvalue()], command("correct", "-", *arguments))


def _cells_of_form(row: Row) -> dict[str, str]:
    """By column. A range from an orbit goes as a number, as the orbit may be in no file."""
    direction = ("azimuth_deg", "elevation_deg") if row["is_horizontal"] else ("ra_deg", "dec_deg")
    names = ["time_utc", *direction, "frame", "satellite", "radius_m", "model", "specular_fraction", "precision_arcsec"]
    if row["sun_source"] == "given":
        names += ["sun_ra_deg", "sun_dec_deg"]
    if row["range_source"] == "file":
        names += ["range_km"]
    elif row["range_source"] in ("tle", "precise"):
        names += ["range_km", "range_source"]
    cells = {}
    for name in names:
        value = row[name]
        if isinstance(value, str):
            cells[name] = " ".join(value.split())  # on one line
        elif value is not None and not math.isnan(value):
            cells[name] = f"{value:.13g}"
    return cells
