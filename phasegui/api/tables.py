"""The functions that do what the commands do, and give astropy Tables."""

import difflib
import os
from collections.abc import Callable, Collection, Mapping
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from phasegui.api.messages import as_warnings
from phasegui.api.values import as_numbers, as_times
from phasegui.core.errors import InputError
from phasegui.core.orientation import to_utc
from phasegui.core.timescales import DAY_S, Instants
from phasegui.files.astro.in_memory import as_astropy_table
from phasegui.files.atomic import refuse_overwriting
from phasegui.files.formats import write_output
from phasegui.files.output import Output
from phasegui.reduction.batch import Report
from phasegui.reduction.options import NUMBERS, SPANS, WORDS
from phasegui.work.request import Request
from phasegui.work.runs import Deliver, run_correct, run_passes, run_triangulate

if TYPE_CHECKING:
    from astropy.table import Table


_SHARED = {"output", "tle", "stations", "satellite", "radius_m", "model", "specular_fraction"}
_OF_PLATES = _SHARED | {*NUMBERS, *WORDS, "station", "column", "encoding", "list_skipped", "triangulate"} - {"albedo"}
_OF_PASSES = _SHARED | {*SPANS, "start", "together", "albedo"}
_UNITS = {name: each[0] for name, each in NUMBERS.items()} | {
    "days": "d",
    "min_elevation": "deg",
    "depression": "deg",
    "step": "s",
}


def correct_file(path: Any, **options: Any) -> "Table":
    """What `phasegui correct` writes for a file, or for a list of files, as a Table with units.

    The options are the command's, with _ for -: `radius_m=15.24`, `tle="orbits.tle"`, `column={"dec": "DE"}`.
    Its messages become UserWarnings. What it would refuse or ask about raises InputError.
    """
    with as_warnings() as say:
        return _table(run_correct, Request(_as_typed(options, _OF_PLATES) | {"files": _paths(path)}, say))


def triangulate(path: Any, **options: Any) -> "Table":
    """What `phasegui triangulate` writes for a file, or for a list of files. It takes options like `correct_file`."""
    with as_warnings() as say:
        typed = _as_typed(options, _OF_PLATES - {"triangulate"})
        return _table(run_triangulate, Request(typed | {"files": _paths(path)}, say))


def passes(tle: Any, station: Any = None, **options: Any) -> "Table":
    """What `phasegui passes` writes for a file of orbits, or for a list of files.

    `station` is "LAT,LON,HEIGHT_M", three numbers, an EarthLocation or a name; or a list of those. The other options
    are the command's, with _ for -: `start="2024-03-14"`, `days=2`, `satellite=["Ajisai"]`, `together=True`.
    """
    with as_warnings() as say:
        typed = _as_typed(options | {"tle": tle, "satellite": None}, _OF_PASSES)
        places = [] if station is None else [station] if _is_one_station(station) else list(station)
        satellites = [] if options.get("satellite") is None else _several(options["satellite"])
        return _table(
            run_passes,
            Request(
                typed | {"station": list(map(_station_text, places)), "satellite": list(map(str, satellites))}, say
            ),
        )


def _is_one_station(value: Any) -> bool:
    if hasattr(value, "geodetic"):
        return bool(value.isscalar)
    return isinstance(value, str | int) or all(
        isinstance(each, Real) or (getattr(each, "ndim", 1) == 0 and not hasattr(each, "geodetic"))
        for each in _several(value)
    )


def _several(value: Any) -> list[Any]:
    return [value] if isinstance(value, str | bytes | os.PathLike) or not hasattr(value, "__iter__") else list(value)


def _paths(value: Any) -> list[Path]:
    paths = _several(value)
    if not paths or not all(isinstance(each, str | bytes | os.PathLike) for each in paths):
        raise InputError(f"{value!r:.60} does not name a file. Give a path, or a list of paths.")
    return [Path(os.fsdecode(each)) for each in paths]


def _station_text(value: Any) -> str:
    if hasattr(value, "geodetic"):  # an EarthLocation
        longitude, latitude, height = value.to_geodetic("WGS84")
        value = (latitude, longitude, height)
    if len(parts := _several(value)) not in (2, 3):
        return str(value)
    return ",".join(
        f"{_one_number(each, unit, 'station'):.12f}" for each, unit in zip(parts, ("deg", "deg", "m"), strict=False)
    )


def _time_text(value: Any) -> str:
    if not hasattr(value, "jd1"):
        return str(value.to_value("d") if hasattr(value, "to_value") else value)
    mjd, scale = as_times(value, None)
    if mjd.size != 1 or not (clock := Instants.after(0, mjd.ravel() * DAY_S)).in_range.all():
        raise InputError("start must be one time, from 1957 to 2100.")
    return str(to_utc(clock, scale).mjd.item())


def _one_number(value: Any, unit: str, name: str) -> float:
    number = as_numbers(value, unit, name)
    if number.size != 1:
        raise InputError(f"{name} must be one number.")
    return float(number.item())


def _option(name: str, value: Any) -> Any:
    if name in ("tle", "stations", "output"):
        return _paths(value) if value != [] else []
    if name == "column":
        if isinstance(value, Mapping):
            return [f"{role}={'+'.join(map(str, _several(names or '')))}" for role, names in value.items()]
        return list(map(str, _several(value)))
    if name == "station":
        return _station_text(value)
    if name == "start":
        return _time_text(value)
    if name in _UNITS and not isinstance(value, str):
        return f"{_one_number(value, _UNITS[name], name):.17e}"
    if name not in ("list_skipped", "triangulate", "together"):
        return str(value)
    if not isinstance(value, Real | np.bool_):
        raise InputError(f"{name} must be True or False.")
    return bool(value)


def _as_typed(options: Mapping[str, Any], known: Collection[str]) -> dict[str, Any]:
    """The options as the command line would have them."""
    for name in options.keys() - known:
        meant = "".join(f" Did you mean {each}?" for each in difflib.get_close_matches(name, known, 1))
        raise InputError(f"There is no option {name}.{meant} The options are {', '.join(sorted(known))}.")
    return {name: _option(name, value) for name, value in options.items() if value is not None}


def _table(run: Callable[[Request, Deliver], Report], request: Request) -> "Table":
    outputs: list[Output] = []
    paths = request.options.get("output", ())
    for path in paths:
        refuse_overwriting(path, request.inputs)
    report = run(request, lambda output: outputs.append(output.held()))
    if report.has_notes:
        request.say(report.summary)
    for path in paths:
        write_output(outputs[0], path)
    return as_astropy_table(outputs[0])
