"""`phasegui passes`."""

from dataclasses import replace

from phasegui.core.errors import InputError
from phasegui.files.source import Progress
from phasegui.reduction.passes import prediction, table
from phasegui.reduction.passes.search import Search, bodies_of
from phasegui.reduction.report import Report
from phasegui.reduction.result_columns import output_of
from phasegui.reduction.settings import Settings
from phasegui.text.places import merged
from phasegui.work.commands.declaration import Command, Deliver
from phasegui.work.options import declared
from phasegui.work.options.option import Option
from phasegui.work.options.value_types import Number, Switch, Text, Time
from phasegui.work.request import Request

STATION = replace(declared.STATION, help="or a name or MPC code; may be repeated", repeats=True)
TOGETHER = Option("together", Switch(), "only the spans that all the stations share")
SATELLITE = Option(
    "satellite", Text(), "default: the catalogue's spheres, or else all", "NAME", repeats=True, takes_many=True
)
START = Option("start", Time(), "in UTC (default: now)", "TIME")
DAYS = Option("days", Number("d", "7", 1e-5, 52_000), "default: 7", "DAYS")
MIN_ELEVATION = Option("min_elevation", Number("deg", "10", -5, 90), "default: 10", "DEG")
DEPRESSION = Option(
    "depression", Number("deg", "10", -90, 90), "of the Sun below the horizon, at least (default: 10)", "DEG"
)
STEP = Option(
    "step", Number("s", "10", 0.001, 1e6), "write a predicted plate instead, with an image this often", "SECONDS"
)
ALBEDO = Option(
    "albedo", Number("", "0.8", greatest=1, may_be_least=False), "for the magnitude, above 0 and up to 1", "FRACTION"
)


def _search(request: Request) -> Search:
    """With a list of stations alone, all of them count."""
    stations = tuple(map(request.station, request.all(STATION))) or merged((), request.stations)
    if not request.orbits:
        raise InputError("Passes need an orbit. Give a file of TLE or OMM element sets (--tle).")
    if not stations:
        raise InputError("Passes need a station (--station=LAT,LON,HEIGHT_M or --stations FILE).")
    return Search(
        tuple(dict.fromkeys(stations)),
        request.get(START) or START.read("now"),
        Settings(orbits=request.orbits, **request.by_name(*declared.SURFACE)),
        tuple(request.all(SATELLITE)),
        **request.by_name(TOGETHER, DAYS, MIN_ELEVATION, DEPRESSION, ALBEDO),
    )


def _passes(request: Request, deliver: Deliver, progress: Progress) -> Report:
    search = _search(request)
    step_s = request.get(STEP)
    report = request.new_report("Passes found")
    bodies = bodies_of(search, report)
    chunks = table.passes(search, bodies, report, progress)
    if step_s is None:
        deliver(output_of(table.COLUMNS, chunks, search.provenance))
    else:
        prediction.check_size(search, bodies, step_s)
        marked = search.provenance | {"origin": prediction.PREDICTED}
        deliver(output_of(prediction.COLUMNS, prediction.plate(search, bodies, chunks, step_s, report), marked))
    request.tell(report)
    return report


COMMAND = Command(
    "passes",
    "--orbit FILE --station=LAT,LON,HEIGHT_M [-o OUT] [options]",
    "List the times at which a satellite is up, sunlit and in a dark sky.",
    {
        "satellites and stations": (declared.ORBIT, SATELLITE, STATION, declared.STATIONS, TOGETHER),
        "the search": (START, DAYS, MIN_ELEVATION, DEPRESSION, STEP),
        "the sphere, in place of the catalogue's": (*declared.SURFACE, ALBEDO),
    },
    _passes,
)
