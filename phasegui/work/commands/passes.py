"""`phasegui passes`."""

from dataclasses import replace

from phasegui.core.errors import InputError
from phasegui.core.findings import passes as found
from phasegui.core.findings.files import NO_ROOM_ON_DISK, TOO_MANY_ROWS_FOR_EXCEL, TOO_MANY_ROWS_TO_HOLD
from phasegui.core.findings.finding import Finding
from phasegui.core.findings.options import OPTION_UNUSED
from phasegui.files.source import Progress
from phasegui.reduction.passes.prediction import PredictedPlate, check_steps
from phasegui.reduction.passes.search import Body, Search, bodies_of
from phasegui.reduction.passes.table import find_passes
from phasegui.reduction.report import Report
from phasegui.reduction.settings import Settings
from phasegui.text.places import merged
from phasegui.work.commands.declaration import Command, Deliver
from phasegui.work.options import declared
from phasegui.work.options.local_time import HoursOfDay, TimeZone
from phasegui.work.options.option import Option
from phasegui.work.options.value_types import Number, Switch, Text, Time
from phasegui.work.request import Request

STATION = replace(declared.STATION, help="or a name or MPC code; may be repeated", repeats=True)
TOGETHER = Option("together", Switch(), "only the spans that all the stations share")
SATELLITE = Option(
    "satellite",
    Text(),
    "names, numbers or all (default: the catalogue's spheres, if there are any)",
    "NAME",
    repeats=True,
    takes_many=True,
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
MAX_MAGNITUDE = Option("max_magnitude", Number("", "6", -30, 40), "leave out the passes that stay fainter", "M")
HOURS = Option("hours", HoursOfDay(), "only the passes that reach into these hours, such as 18-23", "FROM-TO")
TIMEZONE = Option(
    "timezone",
    TimeZone(),
    "of the hours and of a start_local column: Europe/Rome, UTC+2 or local (default: UTC)",
    "NAME",
)
SEARCH_OPTIONS: declared.Options = (TOGETHER, DAYS, MIN_ELEVATION, DEPRESSION, ALBEDO, MAX_MAGNITUDE, HOURS, TIMEZONE)
"""Those that are fields of a `Search`."""

_SEARCHING_PART = 0.1  # of the time that a predicted plate takes


def _search(request: Request) -> Search:
    """With a list of stations alone, all of them count."""
    stations = tuple(map(request.station, request.all(STATION))) or merged((), request.stations)
    if not request.orbits:
        raise InputError(found.ORBIT_NEEDED())
    if not stations:
        raise InputError(found.STATION_NEEDED())
    return Search(
        tuple(dict.fromkeys(stations)),
        request.get(START) or START.read("now"),
        Settings(orbits=request.orbits, **request.by_name(*declared.SURFACE)),
        tuple(request.all(SATELLITE)),
        **request.by_name(*SEARCH_OPTIONS),
    )


def _unused_options(request: Request, search: Search, bodies: list[Body]) -> list[Finding]:
    is_plate = request.get(STEP) is not None
    reasons = {}
    listed = set(merged((), request.stations))
    if listed and listed.isdisjoint(search.stations):
        reasons[declared.STATIONS.name] = "no station that is searched from is in the list"
    if search.together and len(search.stations) == 1:
        reasons[TOGETHER.name] = "there is only one station"
    if search.timezone and is_plate and not search.hours:
        reasons[TIMEZONE.name] = "a predicted plate has only UTC"
    if search.albedo and is_plate and search.max_magnitude is None:
        reasons[ALBEDO.name] = "a predicted plate has no magnitudes"
    if not any(each.sphere.radius_m > 0 for each in bodies):
        surface = {"albedo": search.albedo} | {
            name: getattr(search.settings, name) for name in ("model", "specular_fraction")
        }
        reasons |= {name: "no object has a radius" for name, value in surface.items() if value is not None}
    return [OPTION_UNUSED(reason=reason).of_option(name) for name, reason in reasons.items()]


def _deliver_plate(
    search: Search, bodies: list[Body], step_s: float, report: Report, deliver: Deliver, progress: Progress
) -> None:
    """Its size is known once the passes are, so one that cannot be written is refused before any image is made."""
    check_steps(search, bodies, step_s)
    table = find_passes(search, bodies, report, lambda done: progress(done * _SEARCHING_PART))
    plate = PredictedPlate(table, step_s)
    if not plate.image_counts.all():
        report.tell(found.PASSES_WITHOUT_IMAGE())
    try:
        deliver(plate.output(lambda done: progress(_SEARCHING_PART + done * (1 - _SEARCHING_PART))))
    except InputError as error:
        if error.finding.kind in (TOO_MANY_ROWS_FOR_EXCEL, TOO_MANY_ROWS_TO_HOLD, NO_ROOM_ON_DISK):
            raise InputError(*error.findings, found.PLATE_TOO_LARGE()) from None
        raise


def _passes(request: Request, deliver: Deliver, progress: Progress) -> Report:
    search = _search(request)
    step_s = request.get(STEP)
    report = request.new_report("Passes found")
    bodies = bodies_of(search, report)
    report.tell(*_unused_options(request, search, bodies))
    if step_s is None:
        deliver(find_passes(search, bodies, report, progress).output())
    else:
        _deliver_plate(search, bodies, step_s, report, deliver, progress)
    request.tell(report)
    return report


COMMAND = Command(
    "passes",
    "--orbit FILE --station=LAT,LON,HEIGHT_M [-o OUT] [options]",
    "List the times at which a satellite is up, sunlit and in a dark sky.",
    {
        "satellites and stations": (declared.ORBIT, SATELLITE, STATION, declared.STATIONS, TOGETHER),
        "the search": (START, DAYS, MIN_ELEVATION, DEPRESSION, STEP),
        "which passes to list": (MAX_MAGNITUDE, HOURS, TIMEZONE),
        "the sphere, in place of the catalogue's": (*declared.SURFACE, ALBEDO),
    },
    _passes,
    endings=".csv .xlsx .ecsv .fits .vot or .ics",
)
