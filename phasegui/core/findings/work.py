"""Findings about work files, what is remembered from run to run, and what the window was asked to do."""

from phasegui.core.findings.finding import Subject, note, refusal

DAMAGED_WORK = refusal(
    "damaged-work-file",
    Subject.FILE,
    "damaged work file",
    "{name} is damaged at line {line} ({damage}) and was left untouched",
    "open an earlier copy",
    "open the source files again",
)
NEWER_WORK = refusal(
    "newer-work-file",
    Subject.FILE,
    "newer work file",
    "{name} has format version {version}, from a newer phasegui; this one reads up to {known}. It was left untouched",
    "upgrade phasegui to open it",
)
DAMAGED_STATIONS = refusal(
    "damaged-remembered-stations",
    Subject.STATION,
    "damaged list of stations",
    "the remembered stations in {path} cannot be used ({reason})",
    "mend that file",
    "delete it",
)
OUT_OF_MEMORY = refusal(
    "window-out-of-memory",
    Subject.FILE,
    "not enough memory",
    "there is not enough memory",
    "close other plates",
    "use the command line",
)
STATIONS_NOT_REMEMBERED = refusal(
    "stations-not-remembered",
    Subject.STATION,
    "stations not remembered",
    "the stations are in use, but will not be remembered, because {reason}",
)
STATION_MOVED = note(
    "remembered-station-moved",
    Subject.STATION,
    "station moved",
    "station {name} was remembered at {old} and is now listed at {new}, which is used from here on",
)
NAMELESS_STATION = refusal(
    "nameless-station",
    Subject.STATION,
    "no name",
    "the station has no name",
    "give it a name or a number",
)
UNKNOWN_FIGURE_FORMAT = refusal(
    "unknown-figure-format",
    Subject.FILE,
    "unknown format",
    "{name} names no format for this figure",
    "end the name in one of {endings}",
)
NO_DISPLAY = refusal(
    "no-display",
    Subject.FILE,
    "no display",
    "there is no display for the window. The commands that `phasegui --help` lists work without a window",
    "start it from a desktop",
    "connect with `ssh -X`",
)
MISSING_LIBRARIES = refusal(
    "missing-system-libraries",
    Subject.FILE,
    "missing libraries",
    "the window needs system libraries that are missing: {libraries}. "
    "The commands that `phasegui --help` lists work without a window",
    "{how}",
)
NO_WINDOW = refusal(
    "window-cannot-open",
    Subject.FILE,
    "no window",
    "the window cannot open: {reason}. The commands that `phasegui --help` lists work without a window",
    "{remedy}",
)
