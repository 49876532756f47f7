"""Findings about a row's cells, time, direction, sphere and station.

In a refusal of one cell, {role} is the name of the value and {cell} is the row's own text.
"""

from phasegui.core.findings.finding import Remedy, Subject, doubt, note, refusal

# Cells

VALUE_MISSING = refusal("value-missing", Subject.FILE, "value missing", "{role} is missing")
UNKNOWN_WORD = refusal("unknown-word", Subject.FILE, "unknown word", '{role} "{cell}" is unknown', "use {known}")
NOT_A_LENGTH = refusal(
    "not-a-length", Subject.FILE, "not a length", '{role} "{cell}" is not a length', "write it like 1234.5 {unit}"
)
IMPOSSIBLE_LENGTH = refusal(
    "impossible-length", Subject.FILE, "impossible length", '{role} "{cell}" must be above 0 and of a possible size'
)
NOT_A_FRACTION = refusal(
    "not-a-fraction", Subject.FILE, "not from 0 to 1", '{role} "{cell}" is not a number from 0 to 1'
)
ANGLE_OUT_OF_BOUNDS = refusal(
    "angle-out-of-bounds", Subject.DIRECTION, "angle out of bounds", '{role} "{cell}" is outside {bounds}'
)
DEC_OUT_OF_BOUNDS = refusal(
    "dec-out-of-bounds",
    Subject.DIRECTION,
    "Dec out of bounds",
    '{role} "{cell}" is outside {bounds}',
    "check whether RA and Dec are swapped",
)
RA_WITHOUT_UNIT = refusal(
    "ra-without-unit",
    Subject.DIRECTION,
    "hours or degrees?",
    '{role} "{cell}" may be hours or degrees',
    "add h or ° after it",
)
EARLIER_WARNING = doubt(
    "earlier-warning",
    Subject.FILE,
    "warned of by an earlier release",
    "the release that wrote this row warned that {text}",
)

# Times

TIME_OUT_OF_BOUNDS = refusal(
    "time-out-of-bounds", Subject.TIME, "impossible year", '{role} "{cell}" is outside the years 1957 to 2100'
)
NO_LEAP_SECOND = refusal(
    "no-leap-second",
    Subject.TIME,
    "no leap second",
    '{role} "{cell}" has a 60th second, but {scale} had no leap second then',
)
UNUSABLE_TIME_SCALE = refusal(
    "unusable-time-scale",
    Subject.TIME,
    "unusable time scale",
    "the time scale {scale} cannot be used",
    "convert to {known}",
)
TIME_SCALE_OVERRULED = doubt(
    "time-scale-overruled",
    Subject.TIME,
    "time scale overruled",
    "the time scale is taken as {chosen} as you asked, though the file says {own}",
)

# Directions

PREDICTED = note(
    "predicted",
    Subject.DIRECTION,
    "predicted",
    "the directions are predicted from an orbit, and nobody observed them",
)
NEGATIVE_RA = doubt("negative-ra", Subject.DIRECTION, "negative RA", "the RA is negative, and 360° was added")
FRAME_OVERRULED = doubt(
    "frame-overruled",
    Subject.DIRECTION,
    "frame overruled",
    "the frame is taken as {chosen} as you asked, though the file says {own}",
)
FRAME_CONVERTED = doubt("frame-converted", Subject.DIRECTION, "converted to ICRS", "converted from {origin} to ICRS")
UNKNOWN_FRAME = refusal(
    "unknown-frame",
    Subject.DIRECTION,
    "unknown frame",
    '{role} "{cell}" is unknown',
    "use icrs, fk4, date or an equinox like B1900",
    Remedy("overrule it", "frame"),
)
FRAME_NOT_EQUATORIAL = refusal(
    "frame-not-equatorial",
    Subject.DIRECTION,
    "not RA and Dec",
    'the frame "{frame}" does not give RA and Dec',
    "convert them",
    Remedy("overrule it if it is wrong", "frame"),
)
SUN_FRAME_NOT_EQUATORIAL = refusal(
    "sun-frame-not-equatorial",
    Subject.DIRECTION,
    "Sun not in RA and Dec",
    'the Sun\'s frame "{frame}" does not give RA and Dec',
    "convert them",
)
SUN_DISAGREES = doubt(
    "sun-disagrees",
    Subject.DIRECTION,
    "Sun is elsewhere",
    "the given Sun is over {limit_deg}° from the computed one",
    "check its frame and the time",
)
NOTHING_LIT = refusal(
    "nothing-lit",
    Subject.DIRECTION,
    "nothing is lit",
    "the phase angle is 180°, so nothing is lit",
    "check the direction and the time",
)
ALREADY_CENTRED = doubt(
    "already-corrected", Subject.DIRECTION, "already corrected", "already phase-corrected, and left as it is"
)

# Spheres

_GIVE_A_SPHERE = (Remedy("give the radius", "radius_m"), Remedy("name a satellite from the catalogue", "satellite"))

NO_RADIUS = refusal("no-radius", Subject.SPHERE, "no radius", "the size of the sphere is not known", *_GIVE_A_SPHERE)
UNKNOWN_SATELLITE = refusal(
    "unknown-satellite", Subject.SPHERE, "no radius", '"{name}" is not in the catalogue.{suggestion}', *_GIVE_A_SPHERE
)
UNKNOWN_SATELLITES = refusal(
    "unknown-satellites",
    Subject.SPHERE,
    "no radius",
    "several objects in the file are not in the catalogue",
    *_GIVE_A_SPHERE,
)
NO_SPECULAR_FRACTION = refusal(
    "no-specular-fraction",
    Subject.SPHERE,
    "no specular fraction",
    "the mixed model needs the mirror-like part of the reflectance",
    Remedy("give the specular fraction, from 0 to 1", "specular_fraction"),
)
SPHERE_WAS_UNUSABLE = refusal(
    "sphere-was-unusable",
    Subject.SPHERE,
    "no radius or model",
    "the row had no usable radius or model when this file was written",
    "give them",
)
RADIUS_BEYOND_RANGE = refusal(
    "radius-beyond-range",
    Subject.SPHERE,
    "radius exceeds range",
    "the radius is not smaller than the range",
    "check both units",
)
LARGE_RADIUS = doubt(
    "large-radius",
    Subject.SPHERE,
    "very large radius",
    "the radius is over 1 % of the range, and the correction is only first order",
)
TWO_SATELLITES = doubt(
    "two-satellites",
    Subject.SPHERE,
    "two satellites named",
    "the row names two satellites, and {name} is taken",
    Remedy("say which it is", "satellite"),
)
OUTSIDE_LIFE = doubt(
    "outside-life",
    Subject.SPHERE,
    "outside its life",
    "the date is outside the life of {name} ({life})",
    "check the date and the satellite",
)
SATELLITE_OVERRULED = note(
    "satellite-overruled",
    Subject.SPHERE,
    "satellite overruled",
    "every row is taken to be of {name} as you asked, though the file names another object",
)
OWN_RADIUS_USED = note(
    "own-radius-used",
    Subject.SPHERE,
    "the file's radius",
    "the file's own radius is used, not the catalogue's",
    Remedy("give a radius to overrule it", "radius_m"),
)
SPECULAR_FRACTION_UNUSED = note(
    "specular-fraction-unused",
    Subject.OPTION,
    "specular fraction not used",
    "the specular fraction is not used: it belongs to the mixed model, not to {model}",
)
DEFAULT_MODEL_USED = note(
    "default-model",
    Subject.SPHERE,
    "default model",
    "no model is given, so Schmid's {model} is used. The models {advice}",
    Remedy("choose another", "model"),
)
MODEL_ASSUMED = note(
    "model-assumed", Subject.SPHERE, "model assumed", "the {model} model for {name} is our assumption: {reason}"
)
SPHERE_UNCONFIRMED = note(
    "sphere-unconfirmed", Subject.SPHERE, "size not confirmed", "the size and surface of {name} are not confirmed"
)
SPHERES_ASSUMED = note(
    "spheres-assumed",
    Subject.SPHERE,
    "models assumed",
    "the models of {names} are our assumptions, or their sizes are not confirmed",
)

# Stations

GIVE_A_STATION = (Remedy("give a station", "station"), Remedy("load a list of stations", "stations"))
_USUAL_CAUSES = "check the time zone, the sign of the longitude (east is positive) and the frame"

BELOW_HORIZON = doubt(
    "below-horizon", Subject.STATION, "below the horizon", "the satellite is below the horizon", _USUAL_CAUSES
)
IN_SHADOW = doubt("in-shadow", Subject.STATION, "in shadow", "the satellite is in the Earth's umbra", _USUAL_CAUSES)
DAYLIGHT = doubt("daylight", Subject.STATION, "in daylight", "the station is in daylight", _USUAL_CAUSES)
NO_STATION_FOR_AZIMUTH = refusal(
    "no-station-for-azimuth",
    Subject.STATION,
    "no station for azimuth and elevation",
    "azimuth and elevation need a station",
    *GIVE_A_STATION,
)
NO_PLACE_ON_EARTH = refusal(
    "row-off-earth", Subject.STATION, "no place on Earth", "the station is no place on Earth", "give {bounds}"
)
ZERO_HEIGHT_TAKEN = note(
    "zero-height-taken", Subject.STATION, "no height", "where a station has no height, 0 m is taken"
)
OBSERVATORY_ASSUMED = doubt(
    "observatory-assumed",
    Subject.STATION,
    "MPC code assumed",
    "the station is taken to be the MPC's observatory with that code",
    Remedy("if it is not, load a list of stations", "stations"),
)
LIST_DISAGREES = doubt(
    "list-disagrees",
    Subject.STATION,
    "the list has another place",
    "the row's own place for its station is used, and the list has another",
)
LOCATED_PLACE_USED = note(
    "located-place-used",
    Subject.STATION,
    "located place",
    "the located places in the list of stations are used, and not those in the rows",
)
STATION_MOVED = note(
    "station-moved",
    Subject.STATION,
    "place from the list",
    "the list's place for a station is used, and not the one that this table was first corrected with",
)
ONE_STATION_FOR_ALL = note(
    "one-station-for-all",
    Subject.STATION,
    "one station for all",
    "the file names several stations, and your one station is used for all of them",
)
OWN_PLACE_OVERRULED = note(
    "own-place-overruled",
    Subject.STATION,
    "station overruled",
    "your station is used, though the file gives another place",
)
STATIONS_NOT_LISTED = note(
    "stations-not-listed",
    Subject.STATION,
    "not in the list",
    "not in the list of stations: {names}",
    Remedy("add their coordinates to it", "stations"),
)
