"""Findings about a search for passes."""

from phasegui.core.findings.finding import Remedy, Subject, doubt, note, refusal

_FEWER_DAYS = Remedy("search fewer days", "days")
_NEWER_ORBIT = Remedy("get a newer element set", "orbit")
_SEARCH_FROM_THEN = Remedy("search from then", "start", "{start}")
_NO_PASS = "there is no pass of {title} in the days searched: {reason}. "

# What is asked for

ORBIT_NEEDED = refusal(
    "passes-need-orbit",
    Subject.ORBIT,
    "no orbit",
    "passes need an orbit",
    Remedy("give a file of TLE, OMM, CPF or SP3", "orbit"),
)
STATION_NEEDED = refusal(
    "passes-need-station",
    Subject.STATION,
    "no station",
    "passes need a station",
    Remedy("give your place, such as 52.37 N 4.90 E", "station"),
    Remedy("a list of stations", "stations"),
)
SATELLITE_NEEDED = refusal(
    "passes-need-satellite", Subject.OPTION, "no satellite", "no satellite is chosen", "check one or more"
)
NO_ORBIT_OF_SATELLITE = refusal(
    "satellite-has-no-orbit",
    Subject.ORBIT,
    "no orbit of it",
    'no orbit is of "{wanted}".{suggestion} The orbits are of {known}',
    Remedy("choose one of those", "satellite"),
    Remedy("add its orbit", "orbit"),
)
SEARCH_TOO_LARGE = refusal(
    "search-too-large",
    Subject.OPTION,
    "search too large",
    "objects × stations × days come to {amount:,}, and the limit is {limit:,}",
    _FEWER_DAYS,
    Remedy("choose among the satellites", "satellite"),
    Remedy("among the stations", "station"),
)
SEARCH_TOO_LATE = refusal(
    "search-too-late", Subject.TIME, "past 2100", "the search runs past the year 2100", _FEWER_DAYS
)
TOO_MANY_STEPS = refusal(
    "too-many-steps",
    Subject.OPTION,
    "too many images",
    "objects × stations × steps come to {amount:,}, and the limit is {limit:,}",
    Remedy("take longer steps", "step"),
    _FEWER_DAYS,
)
PLATE_TOO_LARGE = note(
    "plate-too-large",
    Subject.OPTION,
    "plate too large",
    "the predicted plate has a row for each step of each pass",
    Remedy("take longer steps", "step"),
    _FEWER_DAYS,
)
BAD_HOURS = refusal(
    "bad-hours",
    Subject.OPTION,
    "not two times of day",
    '"{given}" is not two different times of day',
    "write them like 18-23 or 21:30-02:00",
)
BAD_TIME_ZONE = refusal(
    "bad-time-zone",
    Subject.OPTION,
    "unknown time zone",
    '"{given}" is not a time zone',
    Remedy("try {nearest}", "timezone", "{nearest}"),
    "give a name like Europe/Amsterdam, or an offset like UTC+2",
)
SEARCH_CANCELLED = note(
    "search-cancelled", Subject.RESULT, "cancelled", "the search was cancelled", Remedy("start it again", "search")
)
SIMULATED_ORBITS = note(
    "simulated-orbits",
    Subject.ORBIT,
    "simulated orbits",
    "these 1967 orbits are made up",
    "load, drop or paste real ones for tonight",
)

# What is assumed or left out

OBJECTS_LEFT_OUT = note(
    "objects-left-out",
    Subject.OPTION,
    "objects left out",
    "only the catalogue's spheres are searched, which leaves out {count:,} of the {total:,} objects",
    Remedy("search them all", "satellite", "all"),
)
NO_RADIUS_FOR_PASSES = note(
    "passes-without-radius",
    Subject.SPHERE,
    "no radius",
    "an object that is not in the catalogue has no correction or magnitude",
    Remedy("give its radius", "radius_m"),
)
ALBEDO_ASSUMED = note(
    "albedo-assumed",
    Subject.SPHERE,
    "albedo assumed",
    "the albedo of {name} is assumed to be {albedo:g}: {reason}",
    Remedy("give it if you know it", "albedo"),
)
ALBEDOS_ASSUMED = note(
    "albedos-assumed",
    Subject.SPHERE,
    "albedos assumed",
    "the albedos of {names} are assumed, so their magnitudes are rough",
    Remedy("give one if you know it", "albedo"),
)
FAINT_LEFT_OUT = note(
    "faint-passes-left-out",
    Subject.OPTION,
    "faint passes left out",
    "passes left out as fainter than magnitude {limit:g}: {count:,}",
)
OUT_OF_HOURS_LEFT_OUT = note(
    "passes-out-of-hours", Subject.OPTION, "passes left out", "passes left out as outside {hours} ({zone}): {count:,}"
)
MAGNITUDE_UNKNOWN = note(
    "magnitude-unknown",
    Subject.SPHERE,
    "magnitude unknown",
    "passes that are listed though they may be too faint, as their objects have no radius: {count:,}",
    Remedy("give a radius", "radius_m"),
)
PASSES_WITHOUT_IMAGE = note(
    "passes-without-image",
    Subject.OPTION,
    "passes with no image",
    "some passes have no image, as no step falls within them",
    Remedy("take shorter steps", "step"),
)

# The orbits

STALE_PASSES = doubt(
    "stale-passes",
    Subject.ORBIT,
    "stale element set",
    "the element set of {names} is stale: up to {days:,.0f} days from passes, whose times may be minutes off, "
    "and far more after years",
    Remedy("get one nearer this date", "orbit"),
)
PARTLY_COVERED = doubt(
    "search-partly-covered",
    Subject.ORBIT,
    "orbit covers only a part",
    "the precise orbit of {names} covers only {spans} UTC, and no pass outside that is listed",
    Remedy("add an orbit for the other days", "orbit"),
)
NOT_COVERED = doubt(
    "search-not-covered",
    Subject.ORBIT,
    "orbit is for other days",
    "there is no pass of {names} in the days searched: the precise orbit covers only {spans} UTC",
    _SEARCH_FROM_THEN,
    Remedy("add an orbit for these days", "orbit"),
)
ORBIT_LOST = refusal(
    "orbit-lost",
    Subject.ORBIT,
    "may have decayed",
    "SGP4 cannot follow it from {cell} on ({reason}), so it may have decayed",
    _NEWER_ORBIT,
)
MORE_ORBITS_LOST = refusal(
    "more-orbits-lost",
    Subject.ORBIT,
    "more may have decayed",
    "SGP4 cannot follow {count:,} more objects to the end of the search, and each has a row that says so",
    _NEWER_ORBIT,
)

# A satellite that has no pass

NEXT_PASS = note("next-pass", Subject.RESULT, "no pass yet", _NO_PASS + "The next is at {when}", _SEARCH_FROM_THEN)
NEXT_PASS_ROUGHLY = doubt(
    "next-pass-roughly",
    Subject.RESULT,
    "no pass yet",
    _NO_PASS + "The next is at about {when}, but {doubt}",
    _SEARCH_FROM_THEN,
    Remedy("get a newer orbit nearer that date", "orbit"),
)
NO_NEXT_PASS = note("no-next-pass", Subject.RESULT, "no pass", _NO_PASS + "Nor is there one {ahead}")
NONE_WITHIN_LIMITS = note(
    "none-within-limits",
    Subject.RESULT,
    "no such pass",
    "there is no pass of {names} from {stations} that is {limits}, in the days searched or in the year after",
)
MANY_WITHOUT_PASS = note(
    "many-without-pass",
    Subject.RESULT,
    "many have no pass",
    "there is no pass for {count:,} pairs of an object and a station",
    Remedy("choose a few to hear why, and when their next ones are", "satellite"),
)
NO_PASS_KINDS = (NOT_COVERED, NEXT_PASS, NEXT_PASS_ROUGHLY, NO_NEXT_PASS, NONE_WITHIN_LIMITS, MANY_WITHOUT_PASS)

# A calendar

CALENDAR_NEEDS_PASSES = refusal(
    "calendar-needs-passes",
    Subject.FILE,
    "not a list of passes",
    "a calendar holds only a list of passes",
    "write this table in another format, such as .csv",
)
NOT_IN_CALENDAR = note(
    "not-in-calendar", Subject.FILE, "not in the calendar", "rows that are no pass, and so have no event: {count:,}"
)
