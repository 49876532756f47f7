"""Findings about work files, what is remembered from run to run, and what the window was asked to do."""

from phasegui.core.findings.finding import Subject, refusal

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
