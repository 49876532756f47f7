"""Findings about the options of a command and the arguments of a function, and about a run as a whole."""

from phasegui.core.findings.finding import Remedy, Subject, doubt, note, refusal

_OPTION = Subject.OPTION

# A value that cannot be used

BAD_NUMBER = refusal(
    "bad-number", _OPTION, "not a usable number", '"{given}" is not a number {bounds}', "write it like {example}"
)
BAD_WORD = refusal(
    "bad-word", _OPTION, "unknown word", '"{given}" is no {thing} that we know', "choose one of {choices}"
)
BAD_TIME = refusal(
    "bad-time",
    _OPTION,
    "not a usable time",
    '"{given}" is no time from 1957 to 2100',
    "write it like 2024-03-14 or 2024-03-14 18:00, in UTC",
)
BAD_SWITCH = refusal("bad-switch", _OPTION, "not True or False", "it must be True or False")
BAD_PATH = refusal("bad-path", _OPTION, "not a path", "{given} does not name a file", "give a path, or a list of paths")
BAD_COLUMN_CHOICE = refusal(
    "bad-column-choice",
    _OPTION,
    "not a choice of column",
    '"{given}" names no role',
    "write it as ROLE=NAME, like dec=DE",
)
BAD_ENCODING = refusal(
    "bad-encoding", _OPTION, "unknown encoding", '"{given}": no such encoding', "give one like utf-8 or cp1252"
)
BAD_DEPRESSION = refusal(
    "bad-depression",
    _OPTION,
    "impossible depression",
    "the Sun's depression must be from 0 to 90 degrees below the horizon",
)
BAD_K = refusal(
    "bad-k", _OPTION, "impossible orbit", "the orbit's radius k is in Earth radii", "give a number from 1 to 1e9"
)

# What is given, and what is not

UNKNOWN_OPTION = refusal(
    "unknown-option", _OPTION, "unknown option", "there is no option {name}.{suggestion} The options are {known}"
)
UNKNOWN_COMMAND = refusal(
    "unknown-command",
    _OPTION,
    "unknown command",
    "there is no file or command {given}. Did you mean `phasegui {meant}`?",
)
OPTION_UNUSED = note("option-unused", _OPTION, "option not used", "it is not used, as {reason}")
STATION_WITHOUT_HEIGHT = note(
    "station-without-height", Subject.STATION, "no height", "the station {station} has no height, so 0 m is taken"
)
NO_PLATE_IN_WORK = refusal(
    "no-plate-in-work", Subject.FILE, "no plate", "{name} holds no plate", "add observations to it in the window"
)

# The arguments of a script

NOT_NUMBERS = refusal("not-numbers", _OPTION, "not numbers", "{name} must be a number or an array of numbers: {reason}")
NOT_ONE_VALUE = refusal("not-one-value", _OPTION, "not one value", "{name} must be one {thing}")
MISSING_VALUE = refusal(
    "missing-value",
    _OPTION,
    "missing value",
    "{name} holds a missing or infinite value",
    "leave those observations out",
)
SHAPES_DIFFER = refusal(
    "shapes-differ", _OPTION, "shapes do not fit", "the arrays have shapes that do not fit together: {reason}"
)
NOT_A_DIRECTION = refusal(
    "not-a-direction",
    Subject.DIRECTION,
    "not a direction",
    "that is not a direction",
    "give it as (ra_deg, dec_deg) or as a SkyCoord",
)
DIRECTIONS_IN_PAIRS = refusal(
    "directions-in-pairs",
    Subject.DIRECTION,
    "a list of pairs",
    "a list of pairs is not read",
    "give several directions as (all the RAs, all the Decs)",
)
SKYCOORD_FRAME_UNUSABLE = refusal(
    "skycoord-frame-unusable",
    Subject.DIRECTION,
    "unusable frame",
    "a direction in {frame} cannot be used",
    "give it in ICRS, FK5, FK4, GCRS or TETE",
)
FRAMES_DIFFER = refusal(
    "frames-differ",
    Subject.DIRECTION,
    "two frames",
    "the frame is {frame}, but the SkyCoord is in {own}",
    "use one frame",
)
NOT_AN_INSTANT = refusal(
    "not-an-instant",
    Subject.TIME,
    "not an instant",
    "a span of time, or a Time in the local scale, cannot place the Sun",
    "give a Time in UTC",
)
TIME_SCALES_DIFFER = refusal(
    "time-scales-differ",
    Subject.TIME,
    "two time scales",
    "the time scale is given as {scale}, but the Time is in {own}",
    "leave time_scale out",
)
TIME_TYPE_UNREAD = refusal(
    "time-type-unread",
    Subject.TIME,
    "unreadable time",
    "that kind of time is not read",
    "give text, astropy's Time, a datetime or an MJD",
)
RAGGED_TIMES = refusal(
    "ragged-times", Subject.TIME, "ragged times", "the times are lists of different lengths", "give them as one array"
)
NO_TIME_OR_SUN = refusal(
    "no-time-or-sun",
    Subject.TIME,
    "no time",
    "the Sun cannot be placed",
    "give the time, or the Sun's direction as sun=(ra_deg, dec_deg)",
)
NO_SPHERE_ARGUMENT = refusal(
    "no-sphere-argument",
    Subject.SPHERE,
    "no sphere",
    "the sphere is not known",
    Remedy("name a satellite", "satellite"),
    "give both radius_m and model",
)

# A run as a whole

ALL_ROWS_DONE = note("rows-done", Subject.RESULT, "all done", "{subject}: {good:,}, with a warning: 0. Failed: 0")
_COUNTS = "{subject}: {good:,}, with a warning: {doubted:,}. Failed: {failed:,}"
SOME_ROWS_DOUBTED = doubt("rows-doubted", Subject.RESULT, "rows with warnings", _COUNTS, "see the note column")
SOME_ROWS_FAILED = refusal("rows-failed", Subject.RESULT, "rows that failed", _COUNTS, "see the note column")
LINES_COMMENTED_OUT = note(
    "lines-commented-out",
    Subject.FILE,
    "observations commented out",
    "lines with an observation that is commented out, and so left out: {count:,}",
)
LINES_SKIPPED = note(
    "lines-skipped",
    Subject.FILE,
    "lines skipped",
    "lines that hold no observation: {count:,}",
    Remedy("list them", "list_skipped"),
)
LINE_SKIPPED = note("line-skipped", Subject.FILE, "line skipped", "{name}, line {line} skipped ({reason}): {text}")
NOTHING_WRITTEN = note("nothing-written", Subject.RESULT, "nothing written", "nothing was written")
NO_STANDARD_OUTPUT = refusal(
    "no-standard-output",
    Subject.FILE,
    "no standard output",
    "there is no standard output here",
    Remedy("name a file", "output"),
)
STANDARD_OUTPUT_FAILED = refusal(
    "standard-output-failed",
    Subject.FILE,
    "output not written",
    "the output cannot be written: {reason}",
    "make room",
    Remedy("name a file", "output"),
)
OUT_OF_MEMORY = refusal(
    "out-of-memory",
    Subject.FILE,
    "out of memory",
    "there is not enough memory. Nothing was saved",
    "split the file",
    "read and write CSV",
)
