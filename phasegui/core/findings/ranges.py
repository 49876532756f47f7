"""Findings about a row's range, and about the sources that disagree with it.

{used} says where the range that was used is from. {other_km} is the range that the other source gives for one row.
"""

from phasegui.core.findings.finding import Remedy, Subject, doubt, note, refusal
from phasegui.core.findings.rows import GIVE_A_STATION

FAR_DEG = 2
"""A fresh element set is good to about 0.2°, and a low satellite moves 2° in a few seconds."""

_GIVE_A_RANGE = Remedy("give a range", "range_km")
_USE_THE_OTHER = Remedy("use {other_km:.1f} km", "range_km", "{other_km:.1f}")

NO_RANGE = refusal(
    "no-range",
    Subject.RANGE,
    "no range",
    "the range is not known",
    Remedy("give this object's orbit", "orbit"),
    Remedy("give its height", "height_km"),
    _GIVE_A_RANGE,
)
NO_RANGE_OR_STATION = refusal(
    "no-range-or-station",
    Subject.RANGE,
    "no range",
    "the range is not known",
    _GIVE_A_RANGE,
    Remedy("give a station", "station"),
    Remedy("a list of stations", "stations"),
    Remedy("with either of those an orbit", "orbit"),
    Remedy("the orbit's height", "height_km"),
)
NO_PLACE_FOR_RANGE = refusal(
    "no-place-for-range",
    Subject.RANGE,
    "no range",
    "the range is not known. To get it from the {source}, we need the place of the file's stations",
    *reversed(GIVE_A_STATION),
    _GIVE_A_RANGE,
)
RANGE_WAS_UNUSABLE = refusal(
    "range-was-unusable",
    Subject.RANGE,
    "range missing",
    "the range is missing, as it could not be read when this file was written",
    "give it",
    "empty range_source",
)

RANGE_FROM_HEIGHT = doubt(
    "range-from-height", Subject.RANGE, "range estimated", "the range is an estimate from the orbit's height"
)
EARLY_BALLOON_HEIGHT = doubt(
    "uncertain-height",
    Subject.RANGE,
    "height uncertain",
    "the catalogue's height for {name} is an early one, and a balloon's orbit changed a lot, so the correction may be "
    "far off",
    Remedy("give an orbit", "orbit"),
    Remedy("the height at that date", "height_km"),
)
RANGE_TOO_SHORT = doubt(
    "range-too-short", Subject.RANGE, "range very short", "the range is under {limit_km} km", "check its unit"
)
TRIANGULATION_DOUBTED = doubt(
    "triangulated-range-doubted",
    Subject.RANGE,
    "triangulation doubtful",
    "the triangulated range is doubtful",
    "triangulate the plates to see why",
)

FAR_FROM_ORBIT = doubt(
    "far-from-orbit",
    Subject.ORBIT,
    "far from the orbit",
    f"the orbit puts the satellite over {FAR_DEG}° from the observed direction",
    "check the element set, the object, the station and the time",
)
ORBIT_DISAGREES = doubt(
    "range-against-orbit",
    Subject.RANGE,
    "orbit gives another range",
    "the range {used} disagrees with the range from the orbit",
    _USE_THE_OTHER,
    "check the range, its unit and the orbit",
)
TRIANGULATION_DISAGREES = doubt(
    "range-against-triangulation",
    Subject.RANGE,
    "rays give another range",
    "the range {used} disagrees with the triangulated range",
    _USE_THE_OTHER,
    "check the range, its unit and the stations",
)
GIVEN_RANGE_DISAGREES = doubt(
    "range-against-given",
    Subject.RANGE,
    "not the range you gave",
    "the range {used} is used, and disagrees with the range that you gave",
    "check both, and their units",
)
HEIGHT_DISAGREES = doubt(
    "range-against-height",
    Subject.RANGE,
    "height gives another range",
    "the range {used} disagrees with the given height of the orbit",
    _USE_THE_OTHER,
    "check the range, the height and their units",
)
CATALOGUE_DISAGREES = doubt(
    "range-against-catalogue",
    Subject.RANGE,
    "impossible range",
    "the range {used} does not fit the height of {name}, which is {heights}",
    _USE_THE_OTHER,
    "check the range, its unit, the satellite and the station",
)

GIVEN_RANGE_IS_SPARE = note(
    "given-range-is-spare",
    Subject.OPTION,
    "given range only checks",
    "the given range is used only for rows that have none of their own or from an orbit. It checks the others",
)
HEIGHT_IS_SPARE = note(
    "given-height-is-spare",
    Subject.OPTION,
    "given height only checks",
    "the given height is used only for rows that have no other range. It checks the others",
)
NEEDS_A_STATION = note(
    "range-needs-station",
    Subject.OPTION,
    "needs a station",
    "the {source} gives a range only with a station",
    *GIVE_A_STATION,
)
ORBIT_NOT_USED = note(
    "orbit-not-used",
    Subject.OPTION,
    "orbit not used",
    "the orbit neither gives nor checks the range of some rows, as {reason}",
)
