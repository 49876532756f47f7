"""Findings about a table's columns, units and cells."""

from phasegui.core.findings.finding import Finding, Remedy, Subject, doubt, note, refusal

# The lines of a text table

NO_ROWS = refusal(
    "no-rows",
    Subject.FILE,
    "no rows",
    "it holds no observations: there are no rows of data",
    "check that it is the right file",
)
SECOND_HEADER = refusal(
    "second-header",
    Subject.FILE,
    "second header",
    "this is a second header that differs from the first, so the rows below it would be misread",
    "put each table in its own file",
)
SECOND_STATEMENT = refusal(
    "second-statement",
    Subject.FILE,
    "frame or time changes",
    "this line gives another frame, time or longitude than the top of the file, so some rows would be misread",
    "move it above the header",
    "put each table in its own file",
)
ROW_MISFITS = refusal(
    "row-misfits-header",
    Subject.FILE,
    "row does not fit the header",
    "the row does not have the header's {count} columns",
    "look for a stray or missing separator",
)
ROW_TOO_SHORT = doubt(
    "short-row",
    Subject.FILE,
    "short row",
    "the row has fewer cells than the header, and the last columns are taken as empty",
)
MAYBE_COMMENT = doubt(
    "maybe-comment",
    Subject.FILE,
    "may be a comment",
    "the line starts like a comment, and is read as a row",
    "delete it if it is not wanted",
)

# Which column has which role

UNKNOWN_ROLE = refusal(
    "unknown-role",
    Subject.OPTION,
    "unknown role",
    '"{role}" is no role for a column. The roles are {roles}',
    Remedy("name one of them", "column"),
)
NO_SUCH_COLUMN = refusal(
    "no-such-column",
    Subject.OPTION,
    "no such column",
    'there is no column "{name}" for {role}. The columns are {columns}',
    Remedy("name one of them", "column"),
)
CHOSEN_COLUMN_ABSENT = note(
    "chosen-column-absent", Subject.OPTION, "no such column", 'it has no column "{name}" to choose for {role}'
)
CHOSEN_COLUMN_UNUSED = note(
    "chosen-column-unused",
    Subject.OPTION,
    "chosen column not used",
    'the column "{name}" that you chose for {role} plays no part here, and is only passed on',
)
SETTLED_BY_FORMAT = note(
    "settled-by-format",
    Subject.OPTION,
    "choice not used",
    "the format of this file settles that, so {value} is not used",
)
UNIT_WITHOUT_COLUMN = note(
    "unit-without-column", Subject.OPTION, "unit not used", "no column holds the {what}, so the unit {unit} is not used"
)
DATE_ORDER_UNUSED = note(
    "date-order-unused",
    Subject.OPTION,
    "date order not used",
    "no date is written like 03/04/1967, so {value} is not used",
)
TIME_FORMAT_UNUSED = note(
    "time-format-unused",
    Subject.OPTION,
    "time format not used",
    "no time is a number that needs it, so {value} is not used",
)
RA_UNIT_UNUSED = note(
    "ra-unit-unused", Subject.OPTION, "RA unit not used", "every RA names its own unit, so {value} is not used"
)
MISSING_COLUMNS = refusal(
    "missing-columns",
    Subject.FILE,
    "column not found",
    "no column is known to hold the {what}. The columns are {columns}",
    "add what is missing",
    Remedy("choose its column, in the form {role}=NAME", "column"),
)
NO_HEADER = refusal(
    "no-header",
    Subject.FILE,
    "no header",
    "it has no header, so no column is known to hold the {what}",
    "add a first line that names the columns",
    Remedy("choose the columns by their numbers, in the form {role}=NUMBER", "column"),
)
NEEDED_COLUMN_UNCLEAR = refusal(
    "needed-column-unclear",
    Subject.FILE,
    "column not understood",
    '"{name}" is not used, as "{word}" is not understood',
    "convert that column and rename it",
    Remedy('ignore "{word}"', "column", "{role}={column}"),
)
ONLY_X_AND_Y = refusal(
    "only-x-and-y",
    Subject.DIRECTION,
    "x and y need a solution",
    'no column is known to hold the right ascension (RA) or declination (Dec), and "{x}" and "{y}" need a plate '
    "solution. The columns are {columns}",
    Remedy("give the header of the solved image", "wcs"),
    Remedy("give the stars that were measured on the same plate", "reference_stars"),
    Remedy("give columns the roles ra and dec", "column"),
)
TWO_PAIRS = refusal(
    "two-pairs-of-x-and-y",
    Subject.DIRECTION,
    "which x and y?",
    "it has several pairs of x and y: {pairs}",
    Remedy('take "{first}" and its y', "column", "x={first}"),
    Remedy('take "{second}" and its y', "column", "x={second}"),
)
TWO_COLUMNS_ONE_NAME = refusal(
    "two-columns-one-name",
    Subject.FILE,
    "two columns have one name",
    'two columns are named "{name}"',
    Remedy("take the first", "column", "{role}={first}"),
    Remedy("take the second", "column", "{role}={second}"),
)
WHICH_COLUMN = refusal(
    "which-column",
    Subject.FILE,
    "which column?",
    '{title} may be in "{first}" or in "{second}"',
    Remedy('take "{first}"', "column", "{role}={first}"),
    Remedy('take "{second}"', "column", "{role}={second}"),
)
COLUMN_PREFERRED = note(
    "column-preferred",
    Subject.FILE,
    "one of two columns",
    '{title} is read from "{first}", not "{second}"',
    Remedy("if that is wrong, take the other", "column", "{role}={second}"),
)
MAYBE_PHASE_AND_DISTANCE = refusal(
    "maybe-phase-and-distance",
    Subject.DIRECTION,
    "may be no direction",
    '"{ra}" and "{dec}" may be no direction: alpha is often a phase angle and delta a distance, and nothing here shows '
    "that they are a right ascension and a declination",
    Remedy('if they are, take "{dec}" as the Dec', "column", "dec={dec}"),
)
UNKNOWN_WORDS_IN_COLUMN = note(
    "column-of-unknown-words",
    Subject.FILE,
    "column only passed on",
    '"{name}" holds no {what} that we know, and is only passed on',
)
HALF_A_PLACE = note(
    "half-a-place", Subject.STATION, "half a place", '"{name}" is only passed on, as no column holds a {other}'
)
COLUMN_IN_UNKNOWN_UNIT = note(
    "column-in-unknown-unit",
    Subject.FILE,
    "column not used",
    '"{name}" is not used, as "{word}" is not understood',
    "convert that column",
)
UNUSABLE_COLUMN = refusal("unusable-column", Subject.FILE, "unusable column", '"{name}" cannot be used, as {cause}')

# What a name or a title says that we cannot follow. These are causes, which `doubt_about` makes into a warning.

WORD_IN_NAME = note(
    "word-in-name", Subject.FILE, "word not understood", '"{word}" in "{name}" is not understood, and is ignored'
)
WORD_IN_CELLS = note(
    "word-in-cells", Subject.FILE, "word not understood", '"{word}" under "{name}" is not understood, and is ignored'
)
WORDS_IN_TITLE = note(
    "words-in-title",
    Subject.FILE,
    "title not understood",
    '"{words}" above the table is not understood, and is ignored',
)
REST_IN_NEXT_COLUMN = note(
    "rest-in-next-column",
    Subject.FILE,
    "value may be split",
    '"{next_name}" may hold the rest of "{name}", and is not used',
    "join them",
)
STATED_TWICE = note(
    "stated-twice",
    Subject.FILE,
    "stated in two ways",
    "the file gives both {taken} and {other} for these columns, and {taken} is taken",
)

UNCLEAR_TIME = doubt("unclear-time", Subject.TIME, "time may be misread", "{cause}")
UNCLEAR_DIRECTION = doubt("unclear-direction", Subject.DIRECTION, "direction may be misread", "{cause}")
UNCLEAR_RANGE = doubt("unclear-range", Subject.RANGE, "range may be misread", "{cause}")
UNCLEAR_SPHERE = doubt("unclear-sphere", Subject.SPHERE, "size may be misread", "{cause}")
UNCLEAR_STATION = doubt("unclear-station", Subject.STATION, "station may be misread", "{cause}")
_UNCLEAR_BY_ROLE = {
    **dict.fromkeys(("time", "date", "zone", "time_scale"), UNCLEAR_TIME),
    **dict.fromkeys(("range", "range_sigma", "other_range", "orbit_height"), UNCLEAR_RANGE),
    **dict.fromkeys(("radius", "radius_sigma", "diameter"), UNCLEAR_SPHERE),
    **dict.fromkeys(("latitude", "longitude", "height"), UNCLEAR_STATION),
}


def doubt_about(role: str, cause: Finding) -> Finding:
    """The warning for the rows that use the role. Its subject is the role's, so it goes when that is replaced."""
    return _UNCLEAR_BY_ROLE.get(role, UNCLEAR_DIRECTION)(cause=cause)


# Frames, time scales and places

MIXED_SYSTEMS = refusal(
    "columns-in-different-systems",
    Subject.FILE,
    "columns do not match",
    "the {roles} columns are in different {what}s",
    Remedy("choose a pair that match", "column"),
)
SYSTEM_FROM_FILE = note("system-from-file", Subject.FILE, "as the file says", "the file gives the {what} {value}")
ZONE_FROM_FILE = note(
    "zone-from-file",
    Subject.TIME,
    "zone from the file",
    "times that name no zone are read in UTC{hours:+g}, as the file says",
)
STATION_FROM_COLUMNS = note(
    "station-from-columns", Subject.STATION, "station from the file", "the station is taken from {columns}"
)
STATION_FROM_COLUMNS_WEST = note(
    "station-from-columns-west",
    Subject.STATION,
    "longitude counted west",
    "the station is taken from {columns}. Its longitude is counted to the west",
)
MOVING_STATION = doubt(
    "moving-station",
    Subject.STATION,
    "a new place in every row",
    "{columns} give a new place in every row, and may be the satellite's own",
    Remedy("give the station", "station"),
)

# Times

WHOLE_DAYS = note(
    "whole-days",
    Subject.TIME,
    "whole days",
    "the times are whole days",
    "if another column has the time of day, add it to them",
)
REDUCED_JD = refusal(
    "reduced-jd",
    Subject.TIME,
    "neither JD nor MJD",
    '"{name}" is neither a JD nor an MJD',
    "add {origin} to its values",
)
SHORT_JD = refusal(
    "short-jd",
    Subject.TIME,
    "too small for a JD",
    '"{name}" is too small for a JD, and may be an MJD or a JD less 2,400,000, which differ by half a day',
    "give whole JDs",
    Remedy("read them as MJDs", "time_format", "mjd"),
)
_DAY_FIRST = Remedy("read the day first", "date_order", "dmy")
_MONTH_FIRST = Remedy("read the month first", "date_order", "mdy")
MIXED_DATE_ORDERS = refusal(
    "mixed-date-orders",
    Subject.TIME,
    "dates in two orders",
    "some dates have the day first and some the month",
    "make them alike",
    _DAY_FIRST,
    _MONTH_FIRST,
)
DAY_OR_MONTH = refusal(
    "day-or-month",
    Subject.TIME,
    "day or month first?",
    'the date "{example}" may have the day or the month first',
    _DAY_FIRST,
    _MONTH_FIRST,
    Remedy("read the year first", "date_order", "ymd"),
)
DOTTED_DATES = note(
    "dotted-dates",
    Subject.TIME,
    "day first",
    'dates with dots, like "{example}", are read day first',
    Remedy("if that is wrong, give their order", "date_order"),
)
NUMBERS_AS_MJD = note(
    "numbers-as-mjd",
    Subject.TIME,
    "read as MJD",
    "times that are bare numbers are read as MJD",
    Remedy("if that is wrong, say what they are", "time_format"),
)
NUMBERS_AS_EXCEL_DATES = note(
    "numbers-as-excel-dates",
    Subject.TIME,
    "read as Excel dates",
    "times that are bare numbers are read as Excel dates, being too small for MJD",
)
MJD_OR_EXCEL = refusal(
    "mjd-or-excel",
    Subject.TIME,
    "MJD or Excel date?",
    "the time {example} may be an MJD or an Excel date",
    Remedy("read it as an MJD", "time_format", "mjd"),
    Remedy("read it as an Excel date", "time_format", "excel"),
)

# Units

UNIT_OVERRULED = note(
    "unit-overruled",
    Subject.OPTION,
    "unit overruled",
    '"{name}" is read in {chosen} as you asked, though it says {stated}',
)
HOURS_OR_DEGREES = refusal(
    "hours-or-degrees",
    Subject.DIRECTION,
    "hours or degrees?",
    '"{name}" may be in hours or in degrees, as in "{example}"',
    Remedy("read it as hours", "ra_unit", "hours"),
    Remedy("read it as degrees", "ra_unit", "degrees"),
    Remedy("read a number like 151824.3 as h, m and s", "ra_unit", "hhmmss"),
)
RA_IN_DEGREES = note(
    "ra-in-degrees", Subject.DIRECTION, "RA in degrees", '"{name}" is read in degrees, as it goes beyond 24'
)
DEC_LIKE_RA = note(
    "dec-like-ra", Subject.DIRECTION, "Dec read like the RA", '"{name}" is read as {unit}, to go with the RA'
)
NOT_AN_ANGLE_UNIT = refusal(
    "not-an-angle-unit",
    Subject.FILE,
    "unit is no angle",
    '"{name}" is in {unit}, which we do not read as an angle',
    "convert it to degrees",
)
TOO_SMALL_FOR_PACKED = refusal(
    "too-small-for-packed-angle",
    Subject.FILE,
    "angle too small for its unit",
    '"{name}" is too small for {unit} as one number',
    "write it with colons, like 15:18:24.3",
)
NOT_A_LENGTH_UNIT = refusal(
    "not-a-length-unit",
    Subject.FILE,
    "unit is no length",
    '"{name}" is in no unit of length that we read',
    "convert it to metres",
)
RANGE_UNIT_OPEN = refusal(
    "range-unit-open",
    Subject.RANGE,
    "km, m or au?",
    '"{name}" names no unit that we know, and {example:.10g} may be km, m or au',
    Remedy("read it as km", "range_unit", "km"),
    Remedy("read it as metres", "range_unit", "m"),
    Remedy("read it as au", "range_unit", "au"),
)
RANGE_IN_KM = note(
    "range-in-km",
    Subject.RANGE,
    "range in km",
    '"{name}" is read in km: in metres it would be too near',
    Remedy("if that is wrong, give its unit", "range_unit"),
)
RADIUS_IN_METRES = note(
    "radius-in-metres", Subject.SPHERE, "radius in metres", '"{name}" is read as the satellite\'s radius in metres'
)
REMEMBERED_CHOICES = note(
    "remembered-choices",
    Subject.OPTION,
    "read as before",
    "read as you chose for an earlier file with this header: {choices}",
    Remedy("if that is wrong, choose again", "column"),
)

# Cells that cannot be read. {role} is the title of the cell's role, and {cell} is its text.

_WRITE_TIME = "write it like 1967-03-14 02:10:00.25"
NOT_A_TIME = refusal(
    "not-a-time", Subject.TIME, "unreadable time", '{role} "{cell}" is not a real date and time', _WRITE_TIME
)
NO_SUCH_DATE = refusal("no-such-date", Subject.TIME, "no such date", '{role} "{cell}" is not a real date: {why}')
NO_SUCH_TIME_OF_DAY = refusal(
    "no-such-time-of-day",
    Subject.TIME,
    "no such time",
    '{role} "{cell}" is not a real time: the {part} must be below {limit}',
)
NO_TIME_OF_DAY = refusal(
    "no-time-of-day",
    Subject.TIME,
    "no time of day",
    '{role} "{cell}" has no time of day',
    "add one, like 1967-03-14 02:10:00.25",
)
UNKNOWN_ZONE = refusal(
    "unknown-zone",
    Subject.TIME,
    "unknown zone",
    '{role} "{cell}" ends in a zone or scale that we do not read',
    "give UTC",
)
MAYBE_UNIX_TIME = refusal(
    "maybe-unix-time",
    Subject.TIME,
    "Unix seconds?",
    '{role} "{cell}" may be Unix seconds',
    Remedy("read it so", "time_format", "unix"),
    _WRITE_TIME,
)
AMBIGUOUS_DATE = refusal(
    "ambiguous-date",
    Subject.TIME,
    "unclear date",
    '{role} "{cell}" is unclear',
    "write the year first, like 1967-03-14 02:10:00.25",
)
NOT_AN_ANGLE = refusal(
    "not-an-angle", Subject.DIRECTION, "unreadable angle", '{role} "{cell}" is not an angle', "write it like {example}"
)
ANGLE_FIELD_TOO_LARGE = refusal(
    "angle-field-too-large",
    Subject.DIRECTION,
    "no such angle",
    '{role} "{cell}" is not an angle: the {part} must be below 60',
)
