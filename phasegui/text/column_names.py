"""What a column's name says about its contents."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache

from phasegui.text.words import FRAME_WORDS, SCALE_WORDS, equinox_named, scale_named, squash

ROLES = {
    "time": "Time",
    "date": "Date, if apart",
    "zone": "Time zone",
    "ra": "RA",
    "dec": "Dec",
    "dec_sign": "Sign of Dec",
    "ra_dec": "RA and Dec",
    "range": "Range",
    "orbit_height": "Orbit height",
    "azimuth": "Azimuth",
    "elevation": "Elevation",
    "zenith": "Zenith distance",
    "frame": "Frame",
    "time_scale": "Time scale",
    "satellite": "Satellite",
    "norad": "NORAD number",
    "cospar": "COSPAR id",
    "radius": "Radius",
    "diameter": "Diameter",
    "model": "Model",
    "specular_fraction": "Specular fraction",
    "station": "Station",
    "latitude": "Latitude",
    "longitude": "Longitude",
    "height": "Station height",
    "sun_ra": "Sun's RA",
    "sun_dec": "Sun's Dec",
    "sun_source": "Sun's source",
    "range_source": "Range source",
    "range_sigma": "Range uncertainty",
    "radius_sigma": "Radius uncertainty",
    "precision": "Measuring precision",
}
"""What a column can be, and its title for people."""
ANGLE_ROLES = ("ra", "dec", "azimuth", "elevation", "zenith", "latitude", "longitude", "sun_ra", "sun_dec")
LENGTH_ROLES = ("range", "radius", "diameter", "height", "orbit_height", "range_sigma", "radius_sigma")

UNITS = {
    "degrees": "degrees?|degs?|grad|d",
    "hours": "hourangle|hours?|hrs?|h",
    "radians": "radians?|rad",
    "hhmmss": "hhmmss+|hms",
    "ddmmss": "s?d?ddmmss+|dms",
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
}
_ANGLE = "hhmmss ddmmss degrees hours radians minutes seconds m"
_DEGREES = "ddmmss degrees radians minutes seconds"
_LENGTH = "km mi mm m cm ft au"
_ANY_LENGTH = "|".join(UNITS[name] for name in _LENGTH.split())
_NOISE = (
    "observed|observation|obs|measured|satellite|sat|target|obje?ct|topocentric|topo|astrometric|decimal|in(?=.)|of|to"
)
_PLACE = "station|site|observer|observatory|obs|stn|sta|geodetic|camera|north|east|wgs84"
_RA = "rightascension|rektaszension|ascensiondroite|ra|alpha|alfa|ar"
_DEC = "declination|deklination|declinaison|decl|dekl|dec|dek|de|delta"
_RANGE = "slantrange|range|distance|distanz|entfernung|dist|dis|rng|rho"
SIGMA_WORDS = "sigma|sig|std|stddev|err|error|uncertainty|unc|rms"
_TIME = (
    "date(?:and)?time|timestamp|time|epoch|date|datum|fecha|uhrzeit|zeit|heure|hora|isot?(?:8601)?"
    f"|m?jd|(?:modified)?julian(?:date|day)|unix|posix|{SCALE_WORDS.replace('|z', '')}"
)
_DATE_PICTURES = {"dmy": "ddmmyy(?:yy)?", "mdy": "mmddyy(?:yy)?"}
_TIME_NOISE = "mid|avg|exposure|yyyymmdd|yyyyddd|t?hhmm(?:ss+f*)?|hms|hrmn(?:scf*)?|days?|d|z"

# role: the word itself, the words that may stand around it, and its units. Earlier spellings are preferred.
_NAMES = {
    "ra": (_RA, _NOISE, _ANGLE),
    "dec": (_DEC, _NOISE, _ANGLE),
    "dec_sign": (f"(?:{_DEC})(?:sign|sgn)|(?:sign|sgn)(?:{_DEC})?", "", ""),
    "ra_dec": (f"(?:{_RA})(?:and)?(?:{_DEC})|coord(?:inate)?s?|position", _NOISE, "degrees radians"),
    "sun_ra": (f"sun(?:{_RA})|(?:{_RA})sun", "", _ANGLE),
    "sun_dec": (f"sun(?:{_DEC})|(?:{_DEC})sun", "", _DEGREES),
    "azimuth": ("azimuth|azimut|azim|azi|az", _NOISE, _DEGREES),
    "elevation": ("elevation|elev|el|altitude|alt", _NOISE + "|angle", _DEGREES),
    "zenith": ("zenith(?:distance|dist|angle)?|zenitdistanz|zen|zd|za", _NOISE, _DEGREES),
    "orbit_height": ("height|altitude|alt|hgt", _NOISE + "|orbit|orbital", _LENGTH),
    "range": (_RANGE + "|d|r", _NOISE, _LENGTH),
    "range_sigma": (f"(?:{_RANGE})(?:{_NOISE})*(?:{SIGMA_WORDS})|(?:{SIGMA_WORDS})(?:{_RANGE})", "", _LENGTH),
    "radius": ("radius", _NOISE + "|sphere", _LENGTH),
    "radius_sigma": (f"radius(?:{SIGMA_WORDS})|(?:{SIGMA_WORDS})radius", "", _LENGTH),
    "diameter": ("diameter|diam", _NOISE + "|sphere", _LENGTH),
    "precision": (
        f"precision|accuracy|(?:{_RA}|position|pos)(?:{SIGMA_WORDS})|(?:{SIGMA_WORDS})(?:{_RA}|position|pos)",
        "",
        "seconds minutes mas degrees",
    ),
    "time": (_TIME + "|t", f"{_NOISE}|{_TIME}|{_TIME_NOISE}|{'|'.join(_DATE_PICTURES.values())}", ""),
    "year": ("year|yr|yyyy|jahr", SCALE_WORDS, ""),
    "month": ("month|mon|mo|mm|monat", SCALE_WORDS, ""),
    "day": ("day|dd|tag", SCALE_WORDS, ""),
    "doy": ("doy|dayofyear|ddd", SCALE_WORDS, ""),
    "hour": ("hours?|hr|hh|h|stunde", SCALE_WORDS + "|time|decimal", ""),
    "second": ("sod|sec(?:onds?)?(?:ofday)?", SCALE_WORDS + "|m?jd|time", "seconds"),
    "day_fraction": ("frac(?:tion)?(?:of)?(?:day)?|fod|fr|m?jd2", "m?jd|day|time", ""),
    "zone": ("(?:time)?zone|tz|utcoffset", "", ""),
    "frame": ("(?:reference|ref)?frame|equinox|radec?sys|coord(?:inate)?s?(?:sys(?:tem)?|type|frame)", "", ""),
    "time_scale": ("timescale|timesys(?:tem)?", "", ""),
    "model": ("model", "reflectance|surface", ""),
    "specular_fraction": ("specularfraction", "", ""),
    "range_source": ("rangesource", "", ""),
    "sun_source": ("sunsource", "", ""),
    "satellite": ("satellite|satellit|sat|object|objekt|target|name", "name|id", ""),
    "norad": ("norad|catalog(?:ue)?|satno|satnum", "cat|id|number|no|num", ""),
    "cospar": ("cospar|intldes|internationaldesignator", "id", ""),
    "station": ("station|site|stn|observatory|obscode|mpccode", "name|id|code|number|no|mpc|iau|cospar|observer", ""),
    "latitude": ("latitude|lat|breite", _PLACE + "|south|n", _DEGREES + " m"),
    "longitude": ("longitude|long|lon|lng|lange", _PLACE + "|west|e|w|positive", _DEGREES + " m"),
    "height": ("height|altitude|alt|elevation|elev|hgt|hohe|h", _PLACE + "|ellipsoidal|msl", _LENGTH),
}
_UNREAD = {
    "time": "a?[ecmp][sd]t|[cew]es?t|[bijkl]st|nz[sd]t|msk|mes?z|local|lt|l[ma]st|sidereal|[bh]m?jd|(?:bary|helio).*",
    "length": "nmi?|nautical|yds?|yards?|inch(?:es)?|[mk]km|[du]m|re|er|radii|ly|pc",
    "angle": "gons?|mils?|[mu]rad|gal(?:actic)?|ecl(?:iptic)?",
}
_ZONE = re.compile(r"(?i)(?<=utc|gmt) ?([+-])(\d{1,2})(?::?(\d\d))?")


@dataclass(frozen=True)
class Meaning:
    role: str
    """One of ROLES, or a part of a date."""
    unit: str
    frame: str
    rank: int
    """Lower is a plainer name for the role."""


@cache
def _pattern(role: str) -> re.Pattern[str]:
    word, around, units = _NAMES[role]
    framed = FRAME_WORDS if role.endswith(("ra", "dec")) else "(?!)"
    unit = "|".join(UNITS[name] for name in units.split()) or "(?!)"
    around = around or "(?!)"
    return re.compile(
        f"(?:(?P<before>{framed})|{around}){{0,3}}?(?P<word>{word})"
        f"(?:(?P<after>{framed})|{around}|(?P<unit>{unit})){{0,5}}"
    )


def unit_named(text: str, role: str = "") -> str:
    """The role tells millimetres from minutes."""
    names = [*_LENGTH.split() * (role in LENGTH_ROLES), *UNITS]
    return next((name for name in names if re.fullmatch(UNITS[name], squash(text))), "")


def _is_unknown_length(word: str) -> bool:
    """Two units that are run together are another unit, as in Mkm."""
    return not re.fullmatch(_ANY_LENGTH, word) and re.fullmatch(f"(?:{_ANY_LENGTH}){{2,5}}", word) is not None


@lru_cache(maxsize=4096)
def meanings(name: str) -> tuple[Meaning, ...]:
    """Every role that the whole name fits. `Ra_std` is not `Ra`, for no word in it may be left over."""
    word = squash(_ZONE.sub("", name))
    if not 0 < len(word) <= 48 or word == "rad":
        return ()
    found = []
    for role, (spellings, _, _) in _NAMES.items():
        if re.search(spellings, word) and (match := _pattern(role).fullmatch(word)):
            unit = unit_named(match["unit"] or "", role)
            if role in LENGTH_ROLES and unit:
                if any(map(_is_unknown_length, re.findall("[a-z]+", name.lower()))):
                    continue
                unit = stated_unit(name, role) or unit  # "range_m (m)" is not in mm
            if role == "range" and len(match["word"]) == 1 and not re.search(r"\w\W*[\W_]\w", name):
                continue  # D and R are a range only with a unit set apart, as in D[km]
            rank = 2 * (
                len(match["word"]) == 1 or match["word"] in ("name", "delta", "rho") or word.startswith("elong")
            ) + (not unit)
            rank = 2 * rank + (word in ("date", "epoch"))  # beside another time, these are seldom the observation's
            frame = equinox_named(match["before"] or match["after"] or "") or ""
            found.append(Meaning(role, "minutes" if unit == "m" and role in ANGLE_ROLES else unit, frame, rank))
    return tuple(found)


def roles_in(names: Iterable[str]) -> set[str]:
    return {meaning.role for name in names for meaning in meanings(name)}


def frame_in(name: str) -> str:
    """The frame that a word in any name gives, for a column that the user has given its role."""
    words = re.findall(r"[A-Za-z]*[0-9]{4}(?:\.[0-9]+)?|[A-Za-z]+[0-9]?", name)
    return next(filter(None, map(equinox_named, words)), "")


def counts_backwards(name: str) -> bool:
    """Of a longitude that grows to the west, or a latitude that grows to the south."""
    word = squash(name).replace("wgs84", "").replace("positive", "")
    return re.search(r"west|south|^w|w(?:deg(?:rees?)?|rad(?:ians?)?|dms)?$|wlo?n", word) is not None


def stated_unit(name: str, role: str = "") -> str:
    """The unit at the end of any name, for a column that the user has given its role."""
    last = re.search(r"(?i)(?<!from)[\W_]([^\W_]+|[°\"″])[)\]]?$", name)
    return unit_named(last[1], role) if last else ""


def unread_word(name: str, role: str) -> str:
    """A word in any name that changes what the values mean, in a way that we cannot follow."""
    kind = "length" if role in LENGTH_ROLES else "angle" if role in ANGLE_ROLES else role
    words = re.findall("[A-Z]+(?![a-z])|[A-Z]?[a-z]+", name) + re.findall("[A-Za-z]+", name)
    return next((word for word in words if re.fullmatch(_UNREAD.get(kind, "(?!)"), word.lower())), "")


def zone_minutes(text: str) -> int:
    """Of a zone written like UTC+2 anywhere in the text."""
    zone = _ZONE.search(text)
    return int(zone[1] + "1") * (60 * int(zone[2]) + int(zone[3] or 0)) if zone else 0


@dataclass(frozen=True)
class TimeHints:
    scale: str
    is_full_jd: bool
    number_format: str
    date_order: str
    zone_minutes: int


def time_hints(name: str) -> TimeHints:
    """What the name of a time column says about its cells."""
    word = squash(_ZONE.sub("", name))
    # Whole words first; then run together, as in "timeTAI", where "tt" could be part of anything.
    scales = [scale_named(part) for part in re.findall(r"[A-Za-z]+1?", name)]
    joined = re.search("utc|ut1|tai|gps|tdb|tcb|tcg|tt$", word) if "time" in roles_in([name]) else None
    formats = {"mjd": "jd|julian", "unix": "unix|posix"}
    return TimeHints(
        scale=next((scale for scale in scales if scale), joined[0] if joined else ""),
        is_full_jd=re.search(r"(?<!m)jd|(?<!modified)julian", word) is not None,
        number_format=next((key for key, words in formats.items() if re.search(words, word)), ""),
        date_order=next((key for key, words in _DATE_PICTURES.items() if re.search(words, word)), ""),
        zone_minutes=zone_minutes(name),
    )
