"""Findings about files of element sets, and lists of stations."""

from phasegui.core.findings.finding import Finding, Remedy, Subject, doubt, note, refusal

_FINDINGS_TOLD = 10

MORE_LEFT_OUT = note("more-faults-in-list", Subject.FILE, "more faults", "{count:,} more faults are not listed")


def first_few(findings: list[Finding]) -> list[Finding]:
    """The first ten, and then only how many more there are."""
    if len(findings) <= _FINDINGS_TOLD + 1:
        return findings
    return [*findings[:_FINDINGS_TOLD], MORE_LEFT_OUT(count=len(findings) - _FINDINGS_TOLD)]


# Element sets

ORBITS_AS_OBSERVATIONS = refusal(
    "orbits-as-observations",
    Subject.FILE,
    "orbits, not observations",
    "it holds orbits, not observations",
    Remedy("load it as orbits, beside a file of observations", "orbit"),
)
NO_USABLE_ORBIT = refusal(
    "no-usable-orbit",
    Subject.ORBIT,
    "no usable orbit",
    "it holds no usable TLE or OMM element set, and is no CPF or SP3 file",
    "check that it is the right file, and that it was saved whole",
)
_COPY_AGAIN = "copy both lines again, with their spaces"
DAMAGED_TLE = note(
    "damaged-tle", Subject.ORBIT, "damaged TLE", "the TLE of {number} is damaged and is left out", _COPY_AGAIN
)
HALF_A_TLE = note(
    "half-a-tle", Subject.ORBIT, "half a TLE", "the TLE of {number} has no {which} line, and is left out", _COPY_AGAIN
)
WRONG_CHECKSUM = note(
    "tle-checksum",
    Subject.ORBIT,
    "wrong checksum",
    "the checksum is wrong in the TLE of {number}, which is used",
    "check it for a mistyped digit",
)
ELEMENT_SET_LEFT_OUT = note(
    "element-set-left-out", Subject.ORBIT, "element set left out", "the element set of {name} is left out, as {cause}"
)
ELEMENTS_CUT_SHORT = note(
    "elements-cut-short",
    Subject.ORBIT,
    "file cut short",
    "its brackets do not match, so it may have been cut short and lack some element sets",
    "download it again",
)
# The causes for leaving a set out.
NOT_FOR_SGP4 = refusal(
    "not-for-sgp4",
    Subject.ORBIT,
    "not for SGP4",
    "it is of ephemeris type {ephemeris_type}, and SGP4 cannot follow SGP4-XP or other theories",
    "get an ordinary set",
)
OTHER_OMM_CONVENTION = refusal(
    "other-omm-convention",
    Subject.ORBIT,
    "not for SGP4",
    "its {keyword} is {value}, and SGP4 needs {needed}",
    "get an ordinary set",
)
ELEMENT_MISSING = refusal("element-missing", Subject.ORBIT, "element missing", "it has no {keyword}", "add that value")
ELEMENT_UNREADABLE = refusal(
    "element-unreadable", Subject.ORBIT, "unreadable element", 'its {keyword} is "{value}"', "write it like {example}"
)
ELEMENT_IMPOSSIBLE = refusal(
    "element-impossible",
    Subject.ORBIT,
    "impossible element",
    "its {keyword} is {value}, which no orbit of the Earth has",
    "check its unit and its decimal mark",
)

# Stations

NO_STATIONS = refusal(
    "no-stations",
    Subject.STATION,
    "no stations",
    "it lists no stations",
    "give a table with a name, a latitude and a longitude",
    'lines like "4171 XX 52.8344 6.3785 10": number, initials, latitude, east longitude and height in metres',
)
STATIONS_WITHOUT_HEADER = refusal(
    "stations-without-header",
    Subject.STATION,
    "no header",
    "it has no header, so it is not known which column is the latitude and which the longitude",
    'add a first line that names the columns, such as "name,latitude,longitude,height_m"',
)
STATION_COLUMNS_UNKNOWN = refusal(
    "station-columns-unknown",
    Subject.STATION,
    "header not understood",
    "its header names no {what} that we know. The columns are {columns}",
    'rename them, such as "name,latitude,longitude,height_m"',
)
STATION_LEFT_OUT = note("station-left-out", Subject.STATION, "station left out", "it is left out, as {cause}")
STATION_WITHOUT_NAME = refusal("station-without-name", Subject.STATION, "no name", "it has no name")
NOT_A_STATION_LINE = refusal(
    "not-a-station-line",
    Subject.STATION,
    "unreadable station",
    "it needs a number or a name, a latitude, an east longitude and a height",
)
HEIGHTS_MAY_BE_KM = note(
    "heights-may-be-km",
    Subject.STATION,
    "heights in metres?",
    '"{name}" is read in metres, though its values are small enough to be km',
    'if they are km, call it "height_km"',
)
LOCATED_STATION_DOUBTED = doubt(
    "located-station-doubted",
    Subject.STATION,
    "doubtful station",
    "the place of station {name} was found with these doubts: {labels}",
    "settle them, and locate it again",
)
LISTED_TWICE = doubt(
    "station-listed-twice",
    Subject.STATION,
    "station listed twice",
    "station {name} is listed at {earlier} and at {later}, and the later is used",
    "remove the wrong one",
)
_GIVE_A_PLACE = "give latitude, east longitude and height in metres, like 52.37, 5.26, 10"
TYPED_PLACE_OFF_EARTH = refusal(
    "typed-place-off-earth", Subject.STATION, "no place on Earth", '"{text}" is no place on Earth', "give {bounds}"
)
INCOMPLETE_PLACE = refusal(
    "incomplete-place", Subject.STATION, "not a whole place", '"{text}" is not a whole place', _GIVE_A_PLACE
)
NO_SUCH_STATION = refusal(
    "no-such-station", Subject.STATION, "unknown station", '"{text}" is not a known station{suggestion}', _GIVE_A_PLACE
)
