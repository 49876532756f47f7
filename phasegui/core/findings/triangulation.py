"""Findings of triangulation, and of the stations that are located from it."""

from phasegui.core.findings.finding import Remedy, Subject, doubt, note

# The rows

NO_PHASE = doubt(
    "no-phase", Subject.SPHERE, "phase not applied", "the phase correction is left out, as the sphere is not known"
)
DIRECTIONS_OF_DATE = note(
    "directions-of-date",
    Subject.DIRECTION,
    "directions of date",
    "directions of date are taken as measured against stars",
    Remedy("if they are apparent places, say so", "directions", "geometric"),
)
EARTH_ORIENTATION_UNKNOWN = doubt(
    "earth-orientation-unknown",
    Subject.TIME,
    "Earth's rotation not tabulated",
    "UT1−UTC is not tabulated for this date and is taken as 0, so the Earth's rotation may be 14″ off, "
    "which is 400 m on the ground",
    "for a recent date, update the package astropy-iers-data",
)
