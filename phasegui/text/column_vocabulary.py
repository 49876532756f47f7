"""The words of which people make the names of columns.

Each is a regular expression for a name that has been squashed: in lower case, with only its letters and digits.
"""

from typing import NamedTuple

from phasegui.text.words import SCALE_WORDS

UNITS = {
    "degrees": "degrees?|degs?|grad|d",
    "hours": "hourangle|hours?|hrs?|h",
    "radians": "radians?|rad",
    "hhmmss": "hhmmss+|h(?:ours?|r)?m(?:in)?s(?:ec)?",
    "ddmmss": "s?d?ddmmss+|d(?:eg)?(?:arcmin|min|m)(?:arcsec|sec|s)|degarcsec",
    "minutes": "(?:arc)?min(?:utes?)?|mm",
    "seconds": "(?:arc)?sec(?:onds?)?|ss?",
    "mas": "mas",
    "km": "kilomet(?:er|re)s?|km",
    "m": "met(?:er|re)s?|m",
    "cm": "cm",
    "mm": "millimet(?:er|re)s?|mm",
    "ft": "feet|ft",
    "au": "au",
    "mi": "miles?|mi",
    "pixel": "pixels?|pix|px",
}
"""Our name for each unit, and its spellings."""
LENGTH_UNITS = ("km", "mi", "mm", "m", "cm", "ft", "au")
# Among the units of an angle, "m" stands for minutes.
_RA_DEC_UNITS = ("hhmmss", "ddmmss", "degrees", "hours", "radians", "minutes", "seconds", "m")
_DEGREE_UNITS = ("ddmmss", "degrees", "radians", "minutes", "seconds")

SIGMA_WORDS = "sigma|sig|std|stddev|err|error|uncertainty|unc|rms"
DATE_PICTURES = {"dmy": "ddmmyy(?:yy)?", "mdy": "mmddyy(?:yy)?"}
"""How a name shows the order of its dates."""

_OF_OBJECT = (
    "observed|observation|obs|measured|satellite|sat|target|obje?ct|topocentric|topo|astrometric|decimal|in(?=.)|of|to"
)
_OF_STATION = (
    "station|site|observer|observatory|obs|stn|sta|geodetic|geographic(?:al)?|geod|geog|geo|gd|camera|north|east|wgs84"
)
_OF_HEIGHT = "ellipsoid(?:al)?|a?msl|asl|above|(?:mean)?sealevel"
_OF_TIME = "mid|avg|exposure|yyyymmdd|yyyyddd|t?hhmm(?:ss+f*)?|hms|hrmn(?:scf*)?|days?|d|z"
_RA = "rightascension|rektaszension|ascensiondroite|ra|alpha|alfa|ar"
_DEC = "declination|deklination|declinaison|decl|dekl|dec|dek|de|delta"
_RANGE = "slantrange|range|distance|distanz|entfernung|dist|dis|rng|rho"
_TIME = (
    "date(?:and)?time|timestamp|time|epoch|date|datum|fecha|uhrzeit|zeit|heure|hora|isot?(?:8601)?"
    f"|m?jd|(?:modified)?julian(?:date|day)|unix|posix|{SCALE_WORDS.replace('|z', '')}"
)


class Spelling(NamedTuple):
    """The names of the columns that have one role."""

    word: str
    """What every such name holds."""
    qualifiers: str = ""
    """The words that may stand before or after it, and change nothing."""
    units: tuple[str, ...] = ()
    """The UNITS that may follow it."""


SPELLINGS = {
    "ra": Spelling(_RA, _OF_OBJECT, _RA_DEC_UNITS),
    "dec": Spelling(_DEC, _OF_OBJECT, _RA_DEC_UNITS),
    "dec_sign": Spelling(f"(?:{_DEC})(?:sign|sgn)|(?:sign|sgn)(?:{_DEC})?"),
    "ra_dec": Spelling(f"(?:{_RA})(?:and)?(?:{_DEC})|coord(?:inate)?s?|position", _OF_OBJECT, ("degrees", "radians")),
    "sun_ra": Spelling(f"sun(?:{_RA})|(?:{_RA})sun", units=_RA_DEC_UNITS),
    "sun_dec": Spelling(f"sun(?:{_DEC})|(?:{_DEC})sun", units=_DEGREE_UNITS),
    "azimuth": Spelling("azimuth|azimut|azim|azi|az", _OF_OBJECT, _DEGREE_UNITS),
    "elevation": Spelling("elevation|elev|el|altitude|alt", f"{_OF_OBJECT}|angle", _DEGREE_UNITS),
    "zenith": Spelling("zenith(?:distance|dist|angle)?|zenitdistanz|zen|zd|za", _OF_OBJECT, _DEGREE_UNITS),
    "orbit_height": Spelling("height|altitude|alt|hgt", f"{_OF_OBJECT}|orbit|orbital", LENGTH_UNITS),
    "range": Spelling(f"{_RANGE}|d|r", _OF_OBJECT, LENGTH_UNITS),
    "range_sigma": Spelling(
        f"(?:{_RANGE})(?:{_OF_OBJECT})*(?:{SIGMA_WORDS})|(?:{SIGMA_WORDS})(?:{_RANGE})", units=LENGTH_UNITS
    ),
    "radius": Spelling("radius", f"{_OF_OBJECT}|sphere", LENGTH_UNITS),
    "radius_sigma": Spelling(f"radius(?:{SIGMA_WORDS})|(?:{SIGMA_WORDS})radius", units=LENGTH_UNITS),
    "diameter": Spelling("diameter|diam", f"{_OF_OBJECT}|sphere", LENGTH_UNITS),
    "precision": Spelling(
        f"precision|accuracy|(?:{_RA}|position|pos)(?:{SIGMA_WORDS})|(?:{SIGMA_WORDS})(?:{_RA}|position|pos)",
        units=("seconds", "minutes", "mas", "degrees"),
    ),
    "time": Spelling(f"{_TIME}|t", "|".join([_OF_OBJECT, _TIME, _OF_TIME, *DATE_PICTURES.values()])),
    "year": Spelling("year|yr|yyyy|jahr", SCALE_WORDS),
    "month": Spelling("month|mon|mo|mm|monat", SCALE_WORDS),
    "day": Spelling("day|dd|tag", SCALE_WORDS),
    "doy": Spelling("doy|dayofyear|ddd", SCALE_WORDS),
    "hour": Spelling("hours?|hr|hh|h|stunde", f"{SCALE_WORDS}|time|decimal"),
    "second": Spelling("sod|sec(?:onds?)?(?:ofday)?", f"{SCALE_WORDS}|m?jd|time", ("seconds",)),
    "day_fraction": Spelling("frac(?:tion)?(?:of)?(?:day)?|fod|fr|m?jd2", "m?jd|day|time"),
    "zone": Spelling("(?:time)?zone|tz|utcoffset"),
    "frame": Spelling("(?:reference|ref)?frame|equinox|radec?sys|coord(?:inate)?s?(?:sys(?:tem)?|type|frame)"),
    "time_scale": Spelling("timescale|timesys(?:tem)?"),
    "model": Spelling("model", "reflectance|surface"),
    "specular_fraction": Spelling("specularfraction"),
    "range_source": Spelling("rangesource"),
    "sun_source": Spelling("sunsource"),
    "satellite": Spelling("satellite|satellit|sat|object|objekt|target|name", "name|id"),
    "norad": Spelling("norad|catalog(?:ue)?|satno|satnum", "cat|id|number|no|num"),
    "cospar": Spelling("cospar|intldes|internationaldesignator", "id"),
    "station": Spelling(
        "station|site|stn|observatory|obscode|mpccode", "name|id|code|number|no|mpc|iau|cospar|observer"
    ),
    "latitude": Spelling("latitude?|lat|breite(?:ngrad)?", f"{_OF_STATION}|south|n", (*_DEGREE_UNITS, "m")),
    "longitude": Spelling(
        "longitude?|long|lon|lng|lae?nge(?:ngrad)?", f"{_OF_STATION}|west|e|w|positive", (*_DEGREE_UNITS, "m")
    ),
    "height": Spelling(
        "height|altitude?|alt|elevation|elev|hgt|hoe?he|ht|h", f"{_OF_STATION}|{_OF_HEIGHT}", LENGTH_UNITS
    ),
}
"""By role, or by part of a date."""

UNFOLLOWED_WORDS = {
    "time": "a?[ecmp][sd]t|[cew]es?t|[bijkl]st|nz[sd]t|msk|mes?z|local|lt|l[ma]st|sidereal|[bh]m?jd|(?:bary|helio).*",
    "length": "nmi?|nautical|yds?|yards?|inch(?:es)?|[mk]km|[du]m|re|er|radii|ly|pc",
    "angle": "gons?|mils?|[mu]rad|gal(?:actic)?|ecl(?:iptic)?",
}
"""By kind of quantity, the words that change what its values mean in a way that we cannot follow."""
