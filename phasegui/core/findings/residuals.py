"""Findings about precise orbits, and about residuals against an orbit."""

from phasegui.core.findings.finding import Remedy, Subject, doubt, note, refusal

_FETCH_AGAIN = "fetch the file again"

# Reading CPF and SP3 files

BAD_ORBIT_HEADER = refusal(
    "bad-orbit-header", Subject.ORBIT, "damaged header", "the {format} header has no readable {what}", _FETCH_AGAIN
)
UNUSABLE_ORBIT_HEADER = refusal(
    "unusable-orbit-header",
    Subject.ORBIT,
    "unusable orbit",
    'the {what} is "{value}", and we read only {known}',
    "get the orbit in one of those",
)
NO_ORBIT_POSITIONS = refusal(
    "no-orbit-positions",
    Subject.ORBIT,
    "no positions",
    "it has fewer than {fewest} usable geocentric positions in a row, which are too few to interpolate",
    _FETCH_AGAIN,
)
ORBIT_FILE_TOO_LARGE = refusal(
    "orbit-file-too-large",
    Subject.ORBIT,
    "too many positions",
    "it has {count:,} lines, and the limit for a precise orbit is {limit:,}",
    "keep only the days or the objects that you need",
)
BAD_ORBIT_LINE = doubt("bad-orbit-line", Subject.ORBIT, "damaged line", "this line is left out, as {why}", _FETCH_AGAIN)
MORE_BAD_ORBIT_LINES = doubt(
    "more-bad-orbit-lines", Subject.ORBIT, "more damaged lines", "{count:,} more damaged lines are left out"
)
ORBIT_CUT_SHORT = doubt(
    "orbit-cut-short",
    Subject.ORBIT,
    "orbit cut short",
    "the file ends before its header says that it does, and is used as far as it goes",
    _FETCH_AGAIN,
)
ORBIT_TIME_ASSUMED = note(
    "orbit-time-assumed", Subject.ORBIT, "GPS time assumed", "the header names no time system, so GPS time is taken"
)
ORBIT_OF_REFLECTORS = note(
    "orbit-of-reflectors",
    Subject.ORBIT,
    "orbit of the reflectors",
    "the header says that the positions are those of the reflectors, which may lie a radius from the centre",
)

# Positions from them

FROM_PRECISE_ORBIT = note(
    "precise-orbit", Subject.ORBIT, "precise orbit", "the position is from a precise orbit (CPF or SP3)"
)
OUTSIDE_ORBIT = refusal(
    "outside-orbit",
    Subject.ORBIT,
    "outside the orbit's span",
    "the precise orbit of {name} covers only {spans} UTC",
    Remedy("add an orbit for this time", "orbit"),
)
ROUGH_ORBIT = doubt(
    "rough-orbit",
    Subject.ORBIT,
    "rough orbit",
    "near this time the precise orbit's positions are too few or too uneven to interpolate within a metre",
    Remedy("use a file that has this time well inside it", "orbit"),
)
NO_ORBIT_OF_OBJECT = note(
    "no-orbit-of-object",
    Subject.ORBIT,
    "no orbit of this object",
    "no orbit is for {names}. The orbits are of {known}",
    Remedy("add one", "orbit"),
    Remedy("name the object", "satellite"),
)
