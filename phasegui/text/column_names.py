"""What a column's name says about its contents."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache

from phasegui.text.column_vocabulary import DATE_PICTURES, LENGTH_UNITS, SPELLINGS, UNFOLLOWED_WORDS, UNITS
from phasegui.text.words import FRAME_WORDS, equinox_named, scale_named, squash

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
    "x": "Plate x",
    "y": "Plate y",
    "image": "Image",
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
    "other_range": "Other range",
    "radius_sigma": "Radius uncertainty",
    "precision": "Measuring precision",
    "flags": "Flags",
    "directions": "Kind of direction",
    "star": "Star",
    "pm_ra": "Proper motion in RA",
    "pm_dec": "Proper motion in Dec",
    "star_epoch": "Epoch of the star's place",
}
"""What a column can be, and its title for people."""
ANGLE_ROLES = ("ra", "dec", "azimuth", "elevation", "zenith", "latitude", "longitude", "sun_ra", "sun_dec")
LENGTH_ROLES = ("range", "radius", "diameter", "height", "orbit_height", "range_sigma", "radius_sigma", "other_range")
PLATE_ROLES = ("x", "y", "image")
"""Columns have these only where the direction comes from a plate solution."""
STAR_ROLES = ("star", "pm_ra", "pm_dec", "star_epoch")
"""Columns have these only in a table of reference stars."""
OWN_OUTPUT_ROLES = ("flags", "directions", "other_range")
"""Columns have these only in a table that we wrote."""

_LONGEST_NAME = 48
_NEVER = "(?!)"
_ANY_LENGTH_UNIT = "|".join(UNITS[name] for name in LENGTH_UNITS)
_ZONE = re.compile(r"(?i)(?<=utc|gmt) ?(?P<sign>[+-])(?P<hours>\d{1,2})(?::?(?P<minutes>\d\d))?")
_VAGUE_WORDS = ("name", "rho")
_GREEK_WORDS = ("alpha", "alfa", "delta")
_NUMBER_FORMAT_WORDS = {"mjd": "jd|julian", "unix": "unix|posix"}


@dataclass(frozen=True, order=True)
class Vagueness:
    """How far a name is from the plainest one for its role. The least wins, and the first field counts most."""

    is_only_hinted: bool = False
    """The name says nothing, and the role comes from what the file states about the column."""
    is_greek: bool = False
    """Alpha and delta are often a phase angle and a distance."""
    is_vague_word: bool = False
    lacks_unit: bool = False
    is_bare_date: bool = False
    """Beside another time, a "date" or an "epoch" is seldom the observation's."""


@dataclass(frozen=True)
class Meaning:
    """One way to read a column's name."""

    role: str
    """One of ROLES, or a part of a date."""
    unit: str = ""
    frame: str = ""
    vagueness: Vagueness = Vagueness()


@cache
def _pattern(role: str) -> re.Pattern[str]:
    """The role's word, with a few qualifiers or a frame on either side, and units after it."""
    spelling = SPELLINGS[role]
    frame = FRAME_WORDS if role.endswith(("ra", "dec")) else _NEVER
    unit = "|".join(UNITS[name] for name in spelling.units) or _NEVER
    qualifier = spelling.qualifiers or _NEVER
    return re.compile(
        f"(?:(?P<frame_before>{frame})|{qualifier}){{0,3}}?(?P<word>{spelling.word})"
        f"(?:(?P<frame_after>{frame})|{qualifier}|(?P<unit>{unit})){{0,5}}"
    )


def unit_named(text: str, role: str = "") -> str:
    """Our name for a unit, or "". The role tells millimetres from minutes."""
    preferred = LENGTH_UNITS if role in (*LENGTH_ROLES, "x", "y") else ()
    word = squash(text)
    return next((name for name in (*preferred, *UNITS) if re.fullmatch(UNITS[name], word)), "")


def stated_unit(name: str, role: str = "") -> str:
    """The unit at the end of any name, for a column that the user has given its role."""
    last_word = re.search(r"(?i)(?<!from)[\W_]([^\W_]+|[°\"″])[)\]]?$", name)
    return unit_named(last_word[1], role) if last_word else ""


def _has_unknown_length_unit(name: str) -> bool:
    """Two units that are run together are another unit, as in Mkm."""
    return any(
        re.fullmatch(f"(?:{_ANY_LENGTH_UNIT}){{2,5}}", word) and not re.fullmatch(_ANY_LENGTH_UNIT, word)
        for word in re.findall("[a-z]+", name.lower())
    )


def _meaning_as(role: str, name: str, squashed: str) -> Meaning | None:
    if not re.search(SPELLINGS[role].word, squashed):  # much quicker than the whole pattern
        return None
    if not (match := _pattern(role).fullmatch(squashed)):
        return None
    word = match["word"]
    unit = unit_named(match["unit"] or "", role)
    if role in LENGTH_ROLES and unit:
        if _has_unknown_length_unit(name):
            return None
        unit = stated_unit(name, role) or unit  # "range_m (m)" is not in mm
    if role in ANGLE_ROLES and unit == "m":
        unit = "minutes"
    if role == "range" and len(word) == 1 and not re.search(r"\w\W*[\W_]\w", name):
        return None  # D and R are a range only with a unit set apart, as in D[km]
    vagueness = Vagueness(
        is_greek=word in _GREEK_WORDS or (role in ("ra", "dec") and bool(re.search("[αΔ]", name))),
        is_vague_word=len(word) == 1 or word in _VAGUE_WORDS or squashed.startswith("elong"),
        lacks_unit=not unit,
        is_bare_date=squashed in ("date", "epoch"),
    )
    frame = equinox_named(match["frame_before"] or match["frame_after"] or "")
    return Meaning(role, unit, frame or "", vagueness)


@lru_cache(maxsize=4096)
def meanings(name: str) -> tuple[Meaning, ...]:
    """Every role that the whole name fits. `Ra_std` is not `Ra`, for no word in it may be left over."""
    squashed = squash(_ZONE.sub("", name))
    if not 0 < len(squashed) <= _LONGEST_NAME or squashed == "rad":  # a unit, and not "RA, d"
        return ()
    return tuple(meaning for role in SPELLINGS if (meaning := _meaning_as(role, name, squashed)))


def roles_in(names: Iterable[str]) -> set[str]:
    """Every role that any of the names may have."""
    return {meaning.role for name in names for meaning in meanings(name)}


def frame_in(name: str) -> str:
    """The frame that a word in any name gives, for a column that the user has given its role."""
    words = re.findall(r"[A-Za-z]*[0-9]{4}(?:\.[0-9]+)?|[A-Za-z]+[0-9]?", name)
    return next(filter(None, map(equinox_named, words)), "")


def counts_backwards(name: str) -> bool:
    """Whether it names a longitude that grows to the west, or a latitude that grows to the south."""
    word = squash(name).replace("wgs84", "").replace("positive", "")
    return re.search(r"west|south|^w|w(?:deg(?:rees?)?|rad(?:ians?)?|dms)?$|wlo?n", word) is not None


def unfollowed_word(name: str, role: str) -> str:
    """A word in any name that changes what the values mean in a way that we cannot follow, or ""."""
    quantity = "length" if role in LENGTH_ROLES else "angle" if role in ANGLE_ROLES else role
    camel_case_words = re.findall("[A-Z]+(?![a-z])|[A-Z]?[a-z]+", name)
    words = camel_case_words + re.findall("[A-Za-z]+", name)
    return next((word for word in words if re.fullmatch(UNFOLLOWED_WORDS.get(quantity, _NEVER), word.lower())), "")


def zone_minutes(text: str) -> int:
    """How far ahead of UTC a zone is that is written like UTC+2 anywhere in the text. It is 0 if there is none."""
    if not (zone := _ZONE.search(text)):
        return 0
    minutes = 60 * int(zone["hours"]) + int(zone["minutes"] or 0)
    return -minutes if zone["sign"] == "-" else minutes


@dataclass(frozen=True)
class TimeHints:
    """What the name of a time column says about its cells. What it leaves open is empty."""

    scale: str
    is_full_jd: bool
    number_format: str
    date_order: str
    zone_minutes: int


def _scale_in(name: str, squashed: str) -> str:
    """Whole words come first. Then those run together, as in "timeTAI", where "tt" could be part of anything."""
    for word in re.findall(r"[A-Za-z]+1?", name):
        if scale := scale_named(word):
            return scale
    run_together = re.search("utc|ut1|tai|gps|tdb|tcb|tcg|tt$", squashed)
    return run_together[0] if run_together and "time" in roles_in([name]) else ""


def time_hints(name: str) -> TimeHints:
    squashed = squash(_ZONE.sub("", name))
    return TimeHints(
        scale=_scale_in(name, squashed),
        is_full_jd=re.search(r"(?<!m)jd|(?<!modified)julian", squashed) is not None,
        number_format=next((each for each, words in _NUMBER_FORMAT_WORDS.items() if re.search(words, squashed)), ""),
        date_order=next((order for order, picture in DATE_PICTURES.items() if re.search(picture, squashed)), ""),
        zone_minutes=zone_minutes(name),
    )
