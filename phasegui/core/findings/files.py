"""Findings about reading and writing files. A refusal of a whole file has the file's name as its place."""

from phasegui.core.findings.finding import Remedy, Subject, doubt, note, refusal

FILE = Subject.FILE
TIME = Subject.TIME
DIRECTION = Subject.DIRECTION
_EXPORT_AGAIN = "export it again"
_SPLIT = "split it into smaller files"
_SHEET_ALONE = "save the observations alone, or as CSV"
_OVER = ", and the limit is {limit:,}"

# fmt: off

# Any file that is read

UNREADABLE_FILE = refusal(
    "unreadable-file", FILE, "unreadable file",
    "the file cannot be read: {cause}", "check its name and permissions",
)
NO_STANDARD_INPUT = refusal(
    "no-standard-input", FILE, "no standard input",
    "there is no standard input here", "name a file in place of the -",
)
EMPTY_FILE = refusal("empty-file", FILE, "empty file", "the file is empty", "export or copy it again")
UNKNOWN_FORMAT = refusal(
    "unknown-format", FILE, "unknown format",
    "it is not a kind of file that phasegui reads observations from", "give one of these: {formats}",
)
DAMAGED_FILE = refusal(
    "damaged-file", FILE, "damaged file", "the file cannot be read as {format}: {cause}", _EXPORT_AGAIN,
)
DAMAGED_ARCHIVE = refusal(
    "damaged-archive", FILE, "damaged compressed file", "it is a damaged compressed file ({cause})", "copy it again",
)
NOT_ONE_FILE_IN_ZIP = refusal(
    "not-one-file-in-zip", FILE, "zip of several files",
    "the zip archive holds {count:,} files ({names}), and only an archive of one file is read",
    "unpack it and give the files themselves",
)
LOCKED_ZIP = refusal("locked-zip", FILE, "zip with a password", "the zip archive needs a password", "unpack it first")
WRONG_ENCODING = refusal(
    "wrong-encoding", FILE, "wrong encoding",
    "the text is not in {encoding}: {cause}", Remedy("name another encoding", "encoding"),
)
GUESSED_ENCODING = note(
    "guessed-encoding", FILE, "guessed encoding",
    "the text is not valid UTF-8, and is read as {encoding}",
    Remedy("if names look wrong, name the encoding", "encoding"),
)
STRAY_BYTES = note(
    "stray-bytes", FILE, "stray bytes in the text",
    "the text is not valid UTF-8, and its stray bytes are read as cp1252",
    Remedy("if names look wrong, name the encoding", "encoding"),
)

# Limits on input

FILE_TOO_LARGE = refusal("file-too-large", FILE, "file too large", "the file has {amount:,} bytes" + _OVER, _SPLIT)
TOO_LARGE_TO_HOLD = refusal(
    "too-large-to-hold", FILE, "file too large for memory",
    "the file must be read whole, but has at least {amount:,} bytes" + _OVER, _SPLIT, "save it as a plain CSV file",
)
LINE_TOO_LONG = refusal(
    "line-too-long", FILE, "line too long",
    "the line has at least {amount:,} bytes" + _OVER, "put each observation on its own line",
)
TOO_MANY_COLUMNS = refusal(
    "too-many-columns", FILE, "too many columns",
    "the table has {amount:,} columns" + _OVER, "remove those that you do not need",
)

# XML

XML_ENTITIES = refusal(
    "xml-entities", FILE, "XML entities", "the file declares XML entities, which we never expand", "remove its DOCTYPE",
)
XML_TOO_DEEP = refusal(
    "xml-too-deep", FILE, "XML nested too deep",
    "the file nests its elements over {limit} deep", "check that it is the right file",
)
DAMAGED_XML = refusal("damaged-xml", FILE, "damaged XML", "the XML is damaged ({cause})", "mend it", _EXPORT_AGAIN)

# Workbooks

DAMAGED_WORKBOOK = refusal(
    "damaged-workbook", FILE, "damaged workbook",
    "it is a damaged workbook ({cause})", "save it again from the spreadsheet",
)
WORKBOOK_TOO_LARGE = refusal(
    "workbook-too-large", FILE, "workbook too large", "the workbook unpacks to {amount:,} bytes" + _OVER, _SHEET_ALONE,
)
SHEET_TOO_WIDE = refusal(
    "sheet-too-wide", FILE, "sheet too wide", "a sheet reaches column {amount:,}" + _OVER, _SHEET_ALONE,
)
SHEET_TOO_LARGE = refusal(
    "sheet-too-large", FILE, "sheet too large", "a sheet spans {amount:,} cells" + _OVER, _SHEET_ALONE,
)
HIDDEN_SHEETS_NOT_READ = note(
    "hidden-sheets-not-read", FILE, "hidden sheets not read",
    "hidden sheets are not read: {names}", "to have one read, unhide it",
)
HIDDEN_SHEETS_READ = note(
    "hidden-sheets-read", FILE, "hidden sheets read",
    "the only observations are in hidden sheets, which are read: {names}",
)
SHEETS_WITHOUT_OBSERVATIONS = note(
    "sheets-without-observations", FILE, "sheets not read", "no table of observations was found in the sheets: {names}",
)

# FITS, VOTable, ECSV, IPAC and CDS

TABLES_WITHOUT_OBSERVATIONS = note(
    "tables-without-observations", FILE, "tables not read", "no observations were found in the tables: {names}",
)
TABLE_WITHOUT_COLUMNS = refusal(
    "table-without-columns", FILE, "table without columns", "the file has a table with no columns", _EXPORT_AGAIN,
)
CLAIMS_TOO_MUCH = refusal(
    "claims-too-much", FILE, "table larger than its file",
    "a table claims a size of {amount:,}, more than the file can hold, so it is cut short or damaged",
    "copy or export it again",
)
DATA_ELSEWHERE = refusal(
    "data-elsewhere", FILE, "data kept elsewhere",
    "the table keeps its data elsewhere, and we fetch nothing", "save it with the data inside",
)
VALUE_UNDER_BAR = refusal(
    "value-under-bar", FILE, "misaligned IPAC value", "a value is not between its bars", "align it",
)
UNDEFINED_REF = doubt(
    "undefined-ref", FILE, "undefined VOTable ref", '"{column}" refers to "{ref}", which the file does not define',
)
SQUARE_DEGREES = note(
    "square-degrees", FILE, "deg2 read as degrees",
    'the unit of "{column}" is deg2, which no angle can have, and it is read in degrees',
)
PROJECTED_AXIS = refusal(
    "projected-axis", DIRECTION, "axis is not RA or Dec", "its axis is {axis}", "give plain RA and Dec",
)
EQUINOX_IGNORED = doubt(
    "equinox-ignored", DIRECTION, "equinox ignored",
    "the file gives {system} and also the equinox {equinox}, which is ignored", Remedy("choose the frame", "frame"),
)
EQUINOX_OF_OTHER_SYSTEM = doubt(
    "equinox-of-other-system", DIRECTION, "frame and equinox disagree",
    "the file's system {system} and its equinox {equinox} do not go together", Remedy("choose the frame", "frame"),
)
FK4_WITHOUT_E_TERMS = doubt(
    "fk4-without-e-terms", DIRECTION, "FK4-NO-E read as FK4",
    "FK4-NO-E is read as FK4, from which it differs by up to 0.35″",
)
COOSYS_NOT_REFERRED_TO = doubt(
    "coosys-not-referred-to", DIRECTION, "COOSYS not applied",
    "the directions do not refer to the file's COOSYS, and ICRS is taken", Remedy("choose the frame", "frame"),
)
TIMESYS_NOT_REFERRED_TO = doubt(
    "timesys-not-referred-to", TIME, "TIMESYS not applied",
    "the times do not refer to the file's TIMESYS, and UTC is taken",
)
SEVERAL_TIMESYS = refusal(
    "several-timesys", TIME, "several TIMESYS",
    "the file has several TIMESYS, and does not say which is its own", "give the FIELD a ref",
)
TIMESYS_UNKNOWN = doubt(
    "timesys-unknown", TIME, "time scale called unknown", "the file calls its time scale unknown, and UTC is taken",
)
UNREADABLE_TIME_ORIGIN = refusal(
    "unreadable-time-origin", TIME, "unreadable time origin",
    "the file's time origin or offset cannot be read ({text})", "mend it in the file's header",
)
UNKNOWN_TIME_UNIT = refusal(
    "unknown-time-unit", TIME, "unknown unit of time",
    '"{unit}" is no unit of time that we know', "give the times in seconds or days",
)
TIMES_OFF_THE_EARTH = refusal(
    "times-off-the-earth", TIME, "times not at the station",
    "its times are for {position}, up to minutes from those at the station", "give them as observed",
)
GEOCENTRIC_TIMES = doubt(
    "geocentric-times", TIME, "geocentric times",
    "the times are for the Earth's centre, and may be 0.02 s from those at the station",
)
TIMES_NOT_MID_EXPOSURE = doubt(
    "times-not-mid-exposure", TIME, "times not at mid-exposure",
    "the times are not for the middle of each exposure (TIMEPIXR), and are used as they are",
)
TIME_OFFSET_NOT_ADDED = doubt(
    "time-offset-not-added", TIME, "time offset not added",
    "the file's time offset is for times that count from its origin, and is not added",
)
SINGLE_PRECISION_TIMES = doubt(
    "single-precision-times", TIME, "coarse times",
    "the times are single-precision numbers, which are good only to minutes",
)
UTC_STEPS_NOT_COUNTED = doubt(
    "utc-steps-not-counted", TIME, "UTC steps not counted",
    "UTC was adjusted between the file's time origin and its times, and that is not counted",
)
LEAP_SECONDS_COUNTED = doubt(
    "leap-seconds-counted", TIME, "leap seconds counted",
    "leap seconds lie between the file's time origin and its times, and are counted as time that passed",
)

# IOD, UK and RDE

LINES_RUN_TOGETHER = refusal(
    "lines-run-together", FILE, "two observations on a line",
    "two observations are on this line", "put a line break between them",
)
MISFIT_LINE = refusal(
    "misfit-line", FILE, "line out of its columns", "it does not fit the {format} columns: {layout}",
)
MAIL_CODES = doubt(
    "mail-codes", FILE, "line repaired", "the line was repaired: mail codes such as =A0 were read as spaces",
)
TIME_WITHOUT_MINUTES = doubt(
    "time-without-minutes", TIME, "time without minutes",
    "the time stops before its minutes, and the missing digits are taken as 0",
)
POSITION_NOT_OBSERVED = doubt(
    "position-not-observed", DIRECTION, "marked as not observed",
    "the line has a position, though its status says that nothing was observed",
)
REFRACTION_REMOVED = doubt(
    "refraction-removed", DIRECTION, "standard refraction removed",
    "standard refraction was removed from the elevation",
)
UK_WITHOUT_EPOCH = doubt(
    "uk-without-epoch", DIRECTION, "no epoch code", "column 55 gives no epoch, and that of the date is taken",
)
RDE_WITHOUT_DATE = refusal(
    "rde-without-date", TIME, "no date", "it has no date", "put an RDE header and a line with the day before it",
)
RDE_POSITION_CODE = refusal(
    "rde-position-code", DIRECTION, "unknown position code",
    "column 15 of its header is not 1, the only position code of RDE", "use the UK format",
)
DAY_GOES_BACK = doubt(
    "day-goes-back", TIME, "day out of order", "the day is before an earlier one under this header", "check the month",
)
MIDNIGHT_WITHOUT_DAY = doubt(
    "midnight-without-day", TIME, "midnight without a new day",
    "the time passes midnight with no line for the new day", "check the date",
)

# The Minor Planet Center's formats

OFFSET_FROM_PLANET = refusal(
    "offset-from-planet", DIRECTION, "offset from a planet", "it gives an offset from a planet, not a direction",
)
REPLACED_OBSERVATION = doubt(
    "replaced-observation", DIRECTION, "replaced observation",
    "the file marks this observation as replaced by a later one",
)
OBSERVER_IN_SPACE = doubt(
    "observer-in-space", Subject.STATION, "observer not on the Earth",
    "the observer is not on the Earth, or its place is not understood",
)
ROVER_WITHOUT_PLACE = doubt(
    "rover-without-place", Subject.STATION, "roving observer without a place",
    "the roving observer's second line, with the station, is missing",
)
NO_OBSERVATORY_CODE = doubt(
    "no-observatory-code", FILE, "line may be cut short",
    "the line ends before its observatory code, and may be cut short",
)
FIND_ORB_SHIFT = doubt(
    "find-orb-shift", FILE, "Find_Orb shift not applied",
    "a Find_Orb comment above shifts times or directions, and is not applied",
)
MINOR_PLANET_NUMBER = doubt(
    "minor-planet-number", Subject.SPHERE, "may be a minor planet",
    "columns 1 to 5 are for a minor planet's number, and are read as a satellite's",
)
ADES_MISFIT_ROW = refusal(
    "ades-misfit-row", FILE, "wrong number of cells",
    "the row does not have the header's {count} columns", "look for a stray or missing |",
)
TOO_MANY_HEADERS = refusal(
    "too-many-headers", FILE, "too many header lines", "the file has {amount:,} different header lines" + _OVER, _SPLIT,
)

# JPL Horizons

HORIZONS_WITHOUT_DIRECTION = refusal(
    "horizons-without-direction", FILE, "Horizons table without a direction",
    "it is a Horizons table without a date and a direction",
    "ask Horizons for an observer table with the quantities 1 and 20, and keep the line of titles above $$SOE",
)
HORIZONS_REFRACTED = doubt(
    "horizons-refracted", DIRECTION, "refracted direction",
    "Horizons has added refraction to this direction", "ask it for an airless table",
)

# Tracking Data Messages

TDM_WITHOUT_ANGLES = refusal(
    "tdm-without-angles", FILE, "TDM without angles",
    "the TDM has no ANGLE_1 or ANGLE_2 records, so it holds no direction", "give one with RADEC or AZEL angles",
)
TDM_CUT_SHORT = note(
    "tdm-cut-short", FILE, "TDM may be cut short",
    "the last segment has no DATA_STOP, so the file may have been cut short", "check its last row",
)
TDM_ANGLE_TYPE = refusal(
    "tdm-angle-type", DIRECTION, "unusable ANGLE_TYPE", "ANGLE_TYPE {type} cannot be used: only RADEC and AZEL can",
)
TDM_NO_ANGLE_TYPE = refusal(
    "tdm-no-angle-type", DIRECTION, "no ANGLE_TYPE", "the segment's ANGLE_TYPE is missing", "add one, RADEC or AZEL",
)
TDM_NO_TIME_SYSTEM = refusal("tdm-no-time-system", TIME, "no TIME_SYSTEM", "the segment has no TIME_SYSTEM", "add one")
TDM_UNREADABLE_CORRECTION = refusal(
    "tdm-unreadable-correction", FILE, "unreadable CORRECTION",
    "a CORRECTION of the segment is not a number", "mend it",
)
TDM_NO_FRAME = doubt("tdm-no-frame", DIRECTION, "no REFERENCE_FRAME", "the segment has no REFERENCE_FRAME")
TDM_CORRECTIONS_ADDED = doubt(
    "tdm-corrections-added", DIRECTION, "TDM corrections added", "the segment's CORRECTION_ANGLE values were added",
)
TDM_CORRECTIONS_NOT_ADDED = doubt(
    "tdm-corrections-not-added", DIRECTION, "TDM corrections not added",
    "the segment's corrections were not added, as it has no CORRECTIONS_APPLIED",
)
TDM_ABERRATION_NOT_ADDED = doubt(
    "tdm-aberration-not-added", DIRECTION, "aberration not added", "the segment's aberration correction was not added",
)
TDM_TRANSMIT_TIMES = doubt(
    "tdm-transmit-times", TIME, "times of transmission",
    "the times are those at which the signal left, not those at which it arrived",
)
TDM_DELAYS = doubt(
    "tdm-delays", TIME, "delays not removed", "the segment's delays were not taken from its times or ranges",
)
TDM_DEGRADED = doubt("tdm-degraded", FILE, "degraded data", "the segment's data are marked as degraded")
TDM_TWO_WAY_RANGE = note(
    "tdm-two-way-range", Subject.RANGE, "two-way range not used",
    "the range is on a two-way path, and a TDM does not say whether it is halved, so it is not used",
    Remedy("use it as it stands", "column", "range=two_way_range_km"),
    Remedy("use half of it", "column", "range=half_two_way_range_km"),
)
TDM_UNUSABLE_RANGE = note(
    "tdm-unusable-range", Subject.RANGE, "range not used",
    "the range is in range units, has a modulus, passes a relay or is a difference, so it is not used",
)

# Writing

OUTPUT_IS_INPUT = refusal(
    "output-is-input", FILE, "would overwrite an input",
    "{path} is an input and would be overwritten", Remedy("choose another name", "output"),
)
UNWRITABLE_FILE = refusal(
    "unwritable-file", FILE, "file cannot be written",
    "{path} cannot be written: {cause}. Nothing was changed",
    "check that the folder exists, is writable and has room", Remedy("choose another", "output"),
)
UNKNOWN_ENDING = refusal(
    "unknown-ending", FILE, "unknown output format",
    "the ending of {path} names no format that we write", "use one of {endings}",
)
TOO_MANY_ROWS_FOR_EXCEL = refusal(
    "too-many-rows-for-excel", FILE, "too many rows for Excel",
    "an Excel sheet would need {amount:,} rows" + _OVER, "save as CSV or FITS",
)
TOO_MANY_ROWS_TO_HOLD = refusal(
    "too-many-rows-to-hold", FILE, "too many rows for memory",
    "the table would be held in memory with {amount:,} rows" + _OVER, "ask for fewer", "have the command write CSV",
)
NO_ROOM_ON_DISK = refusal(
    "no-room-on-disk", FILE, "no room on the disk",
    "{rows:,} rows need at least {amount:,} bytes, and the disk has {limit:,} free", "ask for fewer", "make room",
)
CELL_TOO_LONG_FOR_EXCEL = refusal(
    "cell-too-long-for-excel", FILE, "cell too long for Excel",
    "an Excel cell would need {amount:,} characters" + _OVER, "save as CSV",
)
NAME_TOO_LONG_FOR_FITS = refusal(
    "name-too-long-for-fits", FILE, "name too long for FITS",
    "a FITS column name would need {amount:,} characters" + _OVER, "shorten it", "save as ECSV",
)
TDM_NEEDS_DIRECTIONS = refusal(
    "tdm-needs-directions", FILE, "no directions for a TDM",
    "a TDM holds corrected directions, and this table has none", "save it as CSV, FITS or xlsx",
)
NOTHING_FOR_TDM = refusal(
    "nothing-for-tdm", FILE, "no rows for a TDM",
    "no row has both a time and a correction, so there is nothing for a TDM", "save as CSV to see why",
)
TDM_DROPS_COLUMNS = note(
    "tdm-drops-columns", FILE, "columns dropped from the TDM",
    "a TDM keeps only times, corrected angles, names and measured ranges, and drops {dropped}",
    "to keep everything, save as CSV, ECSV or FITS",
)
TDM_FLAGS_IN_COMMENTS = note(
    "tdm-flags-in-comments", FILE, "flags only in comments",
    "a TDM has no field for flags, so these are written as comments, which other programs drop: {flags}",
)
TDM_DROPS_ROWS = note(
    "tdm-drops-rows", FILE, "rows dropped from the TDM",
    "rows with an error or without a time are only comments in the TDM: {count:,}",
)
