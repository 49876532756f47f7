"""Findings of triangulation, and of the stations that are located from it."""

from phasegui.core.findings.finding import Remedy, Subject, doubt, note, refusal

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
ROWS_UNREAD = note(
    "rows-unread", Subject.FILE, "rows left out", "rows that cannot be read, and are left out: {count:,}"
)
PLATE_LEFT_OUT = note(
    "plate-left-out", Subject.FILE, "plate left out", "it takes no part, as was chosen on the Triangulation page"
)
IMAGES_LEFT_OUT = note(
    "images-left-out", Subject.DIRECTION, "images left out", "images that you have left out: {count:,}"
)
ROWS_REPEATED = note(
    "rows-repeated", Subject.FILE, "repeated rows", "rows that repeat another, and are left out: {count:,}"
)
_GIVE_PLACES = (
    Remedy("give each row's latitude and longitude in its file"),
    Remedy("its station's name and a list of stations", "stations"),
)
ROWS_UNPLACED = note(
    "rows-unplaced",
    Subject.STATION,
    "rows with no station",
    "rows whose station has no known place: {count:,}",
    *_GIVE_PLACES,
)
ROWS_UNPAIRED = note(
    "rows-unpaired", Subject.TIME, "rows with no partner", "rows with no partner at another station: {count:,}"
)

# The whole run

NEEDED = "triangulation needs rows of one object from two or more stations that overlap in time"
NO_ROW_READ = refusal("no-event-no-rows", Subject.FILE, "no event", f"{NEEDED}, and no row could be read")
NO_STATION_PLACED = refusal(
    "no-event-no-places",
    Subject.STATION,
    "no event",
    f"{NEEDED}, and no row's station has a known place",
    *_GIVE_PLACES,
)
ONE_STATION = refusal(
    "no-event-one-station",
    Subject.STATION,
    "no event",
    NEEDED + ", and all these rows are from one station, {station}",
    "add the plate of another",
)
NO_SHARED_OBJECT = refusal(
    "no-event-no-shared-object",
    Subject.SPHERE,
    "no event",
    f"{NEEDED}, and no object here was seen from two stations",
    Remedy("if the files call one object by several names, name it", "satellite"),
)
NO_OVERLAP = refusal(
    "no-event-no-overlap",
    Subject.TIME,
    "no event",
    NEEDED + ", and the stations' trails do not overlap here: at the nearest, {first} and {second} are {apart} apart",
    "check their dates, clocks and time zones",
)
NEARLY_OVERLAP = refusal(
    "no-event-nearly-overlap",
    Subject.TIME,
    "no event",
    NEEDED + ", and the stations' trails do not overlap here, though {first} and {second} are only {apart} apart",
    Remedy("if a clock may be off, fit the clocks", "fit_clocks"),
)
TOO_MANY_ROWS = refusal(
    "too-many-rows-to-adjust",
    Subject.FILE,
    "too many rows",
    "one adjustment takes at most {most:,} rows, and these plates have more",
    "divide them by date",
)
ROWS_OVER_MEMORY_CAP = refusal(
    "rows-over-memory-cap",
    Subject.FILE,
    "too many rows for the memory",
    "these plates have too many rows for one adjustment in the {cap_gb:.1f} GB of memory that the program is allowed",
    "divide them by date",
    "allow 1 GB, and 1 GB more for each million rows",
)
TOO_MANY_STATIONS = refusal(
    "too-many-stations",
    Subject.STATION,
    "too many stations",
    "one adjustment takes at most {most:,} stations, and these rows have more",
    "check that each station keeps one name and one place",
    "divide the plates by region",
)
TERMS_APPLIED = note("terms-applied", Subject.RESULT, "terms applied", "terms applied: {terms}")
SOME_GEOMETRIC = note(
    "geometric-directions",
    Subject.DIRECTION,
    "geometric directions",
    "geometric directions, and azimuth and elevation, need no annual aberration or refraction",
)
PHASE_NOT_APPLIED = note(
    "phase-not-applied",
    Subject.SPHERE,
    "phase not applied",
    "phase was not applied to {count:,} rows, as their object has no known radius",
    Remedy("if it is a sphere, give its radius", "radius_m"),
)
NO_RANGE_TRIANGULATED = note(
    "no-range-triangulated", Subject.RANGE, "no range is triangulated", "no range is triangulated"
)
ROWS_WITHOUT_RANGE = note(
    "rows-not-triangulated",
    Subject.RANGE,
    "rows with no triangulated range",
    "rows with no triangulated range, as no other station's trail covers them or the rays do not meet: {count:,}",
)
MORE_OF_THESE = note("more-event-findings", Subject.RESULT, "more of these", "there are {count:,} more {things}")
NOT_SETTLED = doubt(
    "adjustment-unsettled",
    Subject.RESULT,
    "the fit did not settle",
    "the fitted clocks and places did not settle",
    "look for a station whose place, clock or object is far off",
)

# Clocks

CLOCK_FITTED = note(
    "clock-fitted",
    Subject.TIME,
    "clock fitted",
    "{station}'s clock is {size} s {sense} against {reference}'s, so {sign}{size} ± {sigma} s is added to its times",
)
REFERENCE_CLOCK_ODD = doubt(
    "reference-clock-odd",
    Subject.TIME,
    "the held clock seems off",
    "{station}'s clock is held, as it is the first, but it is {size} s {sense} against all the others, which agree",
    "put another station's rows first",
)
CLOCK_OPEN = doubt(
    "clock-open",
    Subject.TIME,
    "a clock cannot be fitted",
    "{station}'s clock cannot be found from these images, and is taken as it is written",
    "add longer trails, or those of a third station",
)

# Images and events

STRAY_IMAGE = note(
    "stray-image",
    Subject.DIRECTION,
    "stray image left out",
    "{station}'s image at {time} is a stray, {off_arcsec:,.1f}″ from the path, and is left out",
)
TWO_STATIONS = note(
    "two-stations",
    Subject.RESULT,
    "two stations only",
    "with two stations, an error that moves a ray within the plane of both rays cannot be detected, and 0.01 s at one "
    "clock would move {which} by {shift_m:,.0f} m",
    Remedy("to have that in the sigmas, state the clocks' error", "clock_sigma_s"),
    Remedy("the places'", "station_sigma_m"),
)
NOISE_ASSUMED = note(
    "noise-assumed",
    Subject.DIRECTION,
    "precision assumed",
    "where an event has too few images to show their noise, {noise_arcsec:.2g}″ is assumed",
    "for a truer sigma, give the plates a column precision_arcsec",
)
ONE_INSTANT = doubt(
    "single-images",
    Subject.RESULT,
    "single images",
    "light time between the stations is left out, as each has only a single image",
)
_FIT_CLOCKS = Remedy("fit the clocks", "fit_clocks")
_CHECK_ALL = "check that the rows are of one object, then each station's place (east longitude is positive) and clock"
CLOCK_DISAGREES = doubt(
    "event-clock",
    Subject.TIME,
    "a clock is off",
    "the stations disagree, as {station}'s clock is {size} s {sense}",
    _FIT_CLOCKS,
)
CLOCKS_DIFFER = doubt(
    "event-clocks-differ",
    Subject.TIME,
    "the clocks differ",
    "the stations disagree, as if {station}'s clock were {size} s {sense} against {other}'s",
    _FIT_CLOCKS,
    "check both stations' places",
)
CLOCK_JUMPED = doubt(
    "event-clock-jumped",
    Subject.TIME,
    "a clock is off in this event",
    "the stations disagree, as {station}'s clock is {size} s {sense} here, beyond its fitted offset",
    "triangulate this event alone",
)
STATION_MISPLACED = doubt(
    "event-place",
    Subject.STATION,
    "a station is misplaced",
    "the stations disagree, as {station} is {shift_m:,.0f} m or more from its given place",
    "check that station's place (east longitude is positive)",
    "locate the stations",
)
EITHER_MISPLACED = doubt(
    "event-either-place",
    Subject.STATION,
    "a station is misplaced",
    "the stations disagree, as if {station} or {other} were {shift_m:,.0f} m or more from its given place",
    "check each station's place (east longitude is positive) and clock",
    "locate the stations",
)
STATION_DISAGREES = doubt(
    "event-station",
    Subject.STATION,
    "one station disagrees",
    "{station} disagrees with the other stations, which agree without it",
    "check its object, its directions, its place and its clock",
)
STATION_SUSPECT = doubt(
    "event-suspect-station",
    Subject.STATION,
    "a station is off in other events",
    "{station}'s clock or place is off in {count:,} of its {events:,} events, and here such a fault would not show",
    _FIT_CLOCKS,
    "locate the stations",
)
TWO_OBJECTS = doubt(
    "event-two-objects",
    Subject.DIRECTION,
    "two objects in one trail",
    "{station}'s trail seems to mix two objects, as many of its images lie off the path",
    "keep the images of one",
)
DIRECTIONS_GEOMETRIC = doubt(
    "event-geometric",
    Subject.DIRECTION,
    "the directions seem geometric",
    "the stations disagree, and would agree if the directions were geometric",
    Remedy("if they are, say so", "directions", "geometric"),
)
DIRECTIONS_AGAINST_STARS = doubt(
    "event-against-stars",
    Subject.DIRECTION,
    "the directions seem to be against stars",
    "the stations disagree, and would agree if the directions were measured against stars",
    Remedy("if they were, say so", "directions", "stars"),
)
STATIONS_DISAGREE = doubt(
    "event-disagrees",
    Subject.RESULT,
    "the stations disagree",
    "the stations disagree by {miss_arcsec:,.1f}″, which is more than their scatter, and no one clock or place "
    "explains it",
    _CHECK_ALL,
)
CLOCKS_MAY_DISAGREE = doubt(
    "event-disagrees-unfitted",
    Subject.RESULT,
    "the stations disagree",
    "the stations disagree by {miss_arcsec:,.1f}″, which is more than their scatter, and no one clock or place "
    "explains it",
    Remedy("if several clocks may be off, fit them", "fit_clocks"),
    _CHECK_ALL,
)

# Points

RAYS_PARALLEL = refusal(
    "rays-parallel",
    Subject.RESULT,
    "parallel rays",
    "the rays are parallel",
    "check the stations' places, which may be the same or too close for this range",
)
BEHIND_CAMERA = refusal("behind-camera", Subject.RESULT, "behind a camera", "the rays meet behind a camera", _CHECK_ALL)
UNDER_GROUND = refusal("under-ground", Subject.RESULT, "under the ground", "the rays meet under the ground", _CHECK_ALL)
RAYS_APART = refusal("rays-apart", Subject.RESULT, "the rays miss", "the rays miss each other by over 1°", _CHECK_ALL)
RAYS_NARROW = doubt(
    "rays-narrow",
    Subject.RESULT,
    "nearly parallel rays",
    "the rays are nearly parallel, under 2° apart, so the range is poor",
    "use stations farther apart",
)
POINT_LOW = doubt(
    "point-low",
    Subject.RESULT,
    "below 80 km",
    "the point is below 80 km, where nothing stays in orbit",
    "unless it is a meteor, check the object and the stations",
)
POINT_BELOW_HORIZON = doubt(
    "point-below-horizon",
    Subject.RESULT,
    "below a horizon",
    "the satellite is below a station's horizon",
    "check that station's place and clock",
)

# Locating the stations

NO_SUCH_STATION = refusal(
    "no-such-station-here",
    Subject.OPTION,
    "no such station",
    'these plates have no station "{name}"',
    "name one of {known}",
)
BAD_LENGTH = refusal(
    "bad-station-length",
    Subject.OPTION,
    "not a length",
    '"{given}" is not two stations and the straight distance between them',
    "give them like Alpha,Delta,4012345.6, in metres",
)
LENGTH_OF_ONE_SITE = refusal(
    "length-of-one-place",
    Subject.OPTION,
    "a length within one place",
    "{first} and {second} are at one place",
    "name two stations that are apart",
)
LENGTH_FAR_OFF = refusal(
    "length-far-off",
    Subject.OPTION,
    "the length is far off",
    "the given places of {first} and {second} are {given_m:,.0f} m apart, far from {length_m:,.0f} m",
    "give the straight distance in metres, and not that along the ground",
)
LENGTH_UNUSED = note(
    "length-unused",
    Subject.OPTION,
    "a length plays no part",
    "the length from {first} to {second} plays no part, as both are held or one is cut off",
)
LENGTH_CONFLICTS = doubt(
    "length-conflicts",
    Subject.STATION,
    "a length conflicts",
    "the length from {first} to {second} differs by {off_m:,.2f} m from what the held stations and other lengths give",
    "hold fewer stations, or check it",
)
STATION_ASSUMED = note(
    "datum-station-assumed",
    Subject.STATION,
    "first station held",
    "directions do not give a network's position, so {station} is held at its given place, and its error is in all "
    "the others",
    Remedy("to choose, hold a station yourself", "fix"),
)
LENGTH_ASSUMED = note(
    "datum-length-assumed",
    Subject.STATION,
    "given distance held",
    "directions do not give a network's size, so the given distance from {first} to {second}, {length_m:,.1f} m, is "
    "held",
    Remedy("to choose, hold two stations", "fix"),
    Remedy("give a length", "length"),
)
STATION_HELD = note("station-held", Subject.STATION, "held", "it is held at its given place")
STATION_CUT_OFF = refusal(
    "station-cut-off",
    Subject.STATION,
    "cut off",
    "it is cut off from the rest, as no chain of shared events links it to a held station",
    "add events that link it",
    Remedy("hold two stations of its own group", "fix"),
)
STATION_WITHOUT_EVENT = refusal(
    "station-without-event",
    Subject.STATION,
    "no event",
    "it cannot be located, as it shares no sound event with another station",
    "add plates that overlap its own in time",
)
STATION_OPEN = refusal(
    "station-open",
    Subject.STATION,
    "not fixed by the events",
    "its events do not fix its place: the geometry is too weak along one direction",
    "add events in other parts of its sky, with other stations",
)
STATION_WEAK = doubt(
    "station-weak",
    Subject.STATION,
    "weak geometry",
    "the geometry is weak, and the station's place is uncertain by {sigma_m:,.0f} m along one direction",
    "add events in other parts of its sky, with other stations",
)
STATION_FEW_EVENTS = doubt(
    "station-few-events",
    Subject.STATION,
    "too few events",
    "the station has too few events, only {count}, to show up a wrong clock or object",
    "add more",
)
HELD_WITHOUT_EVENT = doubt(
    "held-without-event",
    Subject.STATION,
    "held, with no event",
    "the station is held, but shares no event with another station, so it holds nothing",
)
NETWORK_STRAINED = doubt(
    "network-strained",
    Subject.RESULT,
    "events disagree",
    "the stations still disagree in {count:,} of {events:,} events, and {station} is in most of those",
    Remedy("if a clock may be off, fit the clocks", "fit_clocks"),
    "check the held places and lengths",
)
EVENTS_LEFT_OUT = note(
    "events-left-out",
    Subject.RESULT,
    "events left out",
    "events that disagree, and have no say in the fitted clocks and places: {count:,}",
)
