"""The names that people give to the values of an element set, each traced to its keyword in an OMM (CCSDS 502.0)."""

import re
from collections.abc import Iterable
from functools import lru_cache

from phasegui.text.words import squash

_DEGREES = "(?:deg(?:rees?)?)?"
# Patterns for squashed names. A unit may follow a name only if it is the OMM's own.
_SPELLINGS = {
    "OBJECT_NAME": "(?:object|sat(?:ellite)?)?name|satellite|object",
    "OBJECT_ID": "objectid|cospar(?:id)?|intldes|internationaldesignator",
    "NORAD_CAT_ID": "norad(?:cat)?(?:id|no|number)?|catalog(?:ue)?(?:no|number)|sat(?:no|num)",
    "EPOCH": "epoch(?:utc)?",
    "MEAN_MOTION": "meanmotion(?:rev(?:olution)?s?(?:per)?d(?:ay)?)?",
    "ECCENTRICITY": "eccentricity|ecc",
    "INCLINATION": f"(?:inclination|incl?){_DEGREES}",
    "RA_OF_ASC_NODE": f"(?:(?:ra|rightascension)(?:of)?(?:the)?asc(?:ending)?node|raan){_DEGREES}",
    "ARG_OF_PERICENTER": f"arg(?:ument)?(?:of)?(?:peri(?:center|centre|gee|apsis)|p){_DEGREES}",
    "MEAN_ANOMALY": f"meananomaly{_DEGREES}",
    "BSTAR": "bstar(?:drag)?(?:term)?(?:1er)?",
    "MEAN_MOTION_DOT": "meanmotiondot(?:revs?(?:per)?d(?:ay)?2)?",
    "EPHEMERIS_TYPE": "ephemeristype",
    "MEAN_ELEMENT_THEORY": "meanelementtheory",
    "REF_FRAME": "ref(?:erence)?frame",
    "CENTER_NAME": "cent(?:er|re)name",
    "TIME_SYSTEM": "timesystem",
}
ELEMENTS = ("MEAN_MOTION", "ECCENTRICITY", "INCLINATION", "RA_OF_ASC_NODE", "ARG_OF_PERICENTER", "MEAN_ANOMALY")
"""The six that every set has."""
_ENOUGH_ELEMENTS = 4
_ANY_SPELLING = re.compile("|".join(f"(?P<{keyword}>{pattern})" for keyword, pattern in _SPELLINGS.items()))


@lru_cache(maxsize=4096)
def omm_keyword(name: str) -> str:
    """It is "" for a name that we have no use for."""
    match = _ANY_SPELLING.fullmatch(squash(name.replace("*", "star") if name.lower().startswith("b*") else name))
    return (match and match.lastgroup) or ""


def names_elements(names: Iterable[str]) -> bool:
    """Whether these are the names of an element set's values, though one or two may be missing."""
    return len(set(map(omm_keyword, names)).intersection(ELEMENTS)) >= _ENOUGH_ELEMENTS
