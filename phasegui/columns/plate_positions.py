"""The columns of a plate that was measured in x and y, and those of its reference stars."""

import re

from phasegui.columns.layout import Columns
from phasegui.columns.question import Question
from phasegui.columns.sample import Sample, name_with_unit
from phasegui.columns.split_values import indices_in
from phasegui.core.findings.columns import TWO_PAIRS
from phasegui.files.table import Header
from phasegui.text.plate_names import XYColumns, partner_names, xy_pairs
from phasegui.text.words import squash

_PAIRS_LISTED = 6
# Patterns for squashed names. Of several that fit, the first pattern wins.
_IMAGE_NAMES = (
    "(?:image|img|fits)(?:file)?(?:name|id|no|number)?",
    "file(?:name)?",
    "label",
    "(?:frame|plate)(?:name)?",
)
_PER_YEAR = "(?:mas|arcsec|as)?(?:per)?(?:yr|year|a|y)?1?"
_STAR_NAMES = {
    "star": ("star(?:name|id|no|number)?", "name|designation", "(?:source|index)?id|hip|tyc|sao|hd|number|no"),
    "pm_ra": (f"(?:pm|mu|propermotion)(?:in)?(?:ra|alpha|a)(?:cosdec?|cosdelta|star)?{_PER_YEAR}",),
    "pm_dec": (f"(?:pm|mu|propermotion)(?:in)?(?:dec?|delta|d){_PER_YEAR}",),
    "star_epoch": ("(?:ref|reference|catalog|catalogue|cat|pm|pos|position)?epoch(?:yr|year)?",),
}
_YEAR = r"^[JB]?(?:18|19|20)[0-9][0-9](?:[.,][0-9]*)?$"
# astrometry.net's table of matches has each star as measured ("field") and as catalogued ("index").
_MATCHED_STARS = {"x": "field_x", "y": "field_y", "ra": "index_ra", "dec": "index_dec"}


def _first_named(sample: Sample, patterns: tuple[str, ...], taken: set[int]) -> tuple[int, ...]:
    for pattern in patterns:
        for index, name in enumerate(sample.names):
            if index not in taken and re.fullmatch(pattern, squash(name)):
                return (index,)
    return ()


def _pairs_with_numbers(sample: Sample) -> list[XYColumns]:
    return [pair for pair in xy_pairs(sample.names) if sample.cells(pair.x).str.contains("[0-9]").any()]


def _partners(names: tuple[str, ...], chosen: Columns) -> Columns:
    """The y that goes with the user's x, or the x for the user's y."""
    for x, x_name in enumerate(names):
        partners = partner_names(x_name)
        for y in (index for index, name in enumerate(names) if name.lower() in partners):
            if (x,) == chosen.get("x") or (y,) == chosen.get("y"):
                return {"x": (x,), "y": (y,)}
    return {}


def _x_and_y(sample: Sample, chosen: Columns) -> Columns:
    if chosen.keys() & {"x", "y"}:
        return _partners(sample.names, chosen)
    pairs = _pairs_with_numbers(sample) or xy_pairs(sample.names)
    if len(pairs) > 1:
        listed = ", ".join(f'"{sample.names[x]}" and "{sample.names[y]}"' for x, y in pairs[:_PAIRS_LISTED])
        # Pixels that are counted as in FITS are the likelier answer, so they are offered first.
        first, second, *_ = sorted((sample.names[pair.x] for pair in pairs), key=lambda name: "(IJ)" in name)
        raise Question(TWO_PAIRS(pairs=listed, first=first, second=second))
    return {"x": (pairs[0].x,), "y": (pairs[0].y,)} if pairs else {}


def plate_columns(sample: Sample, chosen: Columns) -> Columns:
    """The roles x, y and image. Raises Question where there are two pairs."""
    image = _first_named(sample, _IMAGE_NAMES, indices_in(chosen))
    return _x_and_y(sample, chosen) | ({"image": image} if image else {})


def matched_star_columns(header: Header) -> Columns:
    """The roles x, y, ra and dec if it is astrometry.net's table of matches, and otherwise none."""
    index_of = {name.lower(): index for index, name in enumerate(header.names)}
    if not all(name in index_of for name in _MATCHED_STARS.values()):
        return {}
    return {role: (index_of[name],) for role, name in _MATCHED_STARS.items()}


def star_columns(sample: Sample, chosen: Columns) -> Columns:
    """A star's name, its proper motion, and the year for which its place is given."""
    found = {role: _first_named(sample, patterns, indices_in(chosen)) for role, patterns in _STAR_NAMES.items()}
    if found["star_epoch"] and not sample.mostly(found["star_epoch"][0], _YEAR):
        del found["star_epoch"]
    return {role: indices for role, indices in found.items() if indices}


def proper_motion_unit(header: Header, index: int) -> str:
    """The angle in a year's motion: "mas", "seconds" of arc, or "" if the column does not say."""
    unit = re.search(r"(?i)(?<![a-z])(mas|arcsec|as)(?![a-z])|[\"″]", name_with_unit(header, index))
    if not unit:
        return ""
    return "mas" if unit[0].lower() == "mas" else "seconds"
