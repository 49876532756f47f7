"""What a work file stores of a plate solution. It stores all of it, so that no other file is needed again."""

from typing import Any

import numpy as np

from phasegui.core.errors import InputError
from phasegui.core.findings.general import EARLIER_NOTE
from phasegui.core.frames import FRAMES
from phasegui.core.plate_solution.constants import HIGHEST_ORDER
from phasegui.core.timescales import Instants
from phasegui.reduction.plate_solution.cards import HeaderCard
from phasegui.reduction.plate_solution.exposure import SHARE_TO_MIDDLE
from phasegui.reduction.plate_solution.headers import ImageHeader
from phasegui.reduction.plate_solution.stars import MOUNTS, ReferenceStars
from phasegui.work.stored_values import (
    FLAG,
    TEXT,
    Codec,
    Damaged,
    added,
    array,
    finding,
    many,
    number,
    one_of,
    optional,
    record,
    whole,
)

_LINE = whole(0, 10**9)
_FIRST_MJD = 35839
_LAST_MJD = 88434
"""The years 1957 to 2100."""


def _whole_array(each: Codec) -> Codec:
    return Codec(lambda stored: np.array(many(each).read(stored), dtype=np.int64), np.ndarray.tolist)


def _card(stored: object) -> HeaderCard:
    texts = many(TEXT).read(stored)
    if len(texts) != len(HeaderCard._fields):
        raise Damaged("a card is not a keyword, a value and a comment")
    return HeaderCard(*texts)


def _usable_header(name: str, cards: tuple[HeaderCard, ...]) -> ImageHeader:
    try:
        return ImageHeader(name, cards).checked()
    except InputError as error:
        raise Damaged(error.finding.cause) from None


def _consistent_stars(**fields: Any) -> ReferenceStars:
    stars = ReferenceStars(**fields)
    singles = [stars.star_names, stars.images, stars.ra_deg, stars.dec_deg, stars.frame, stars.catalogue_year]
    if stars.utc:
        singles += [stars.utc.day, stars.utc.seconds]
    pairs = (stars.places, stars.motion_arcsec)
    if any(len(each) != len(stars) for each in singles) or any(each.shape != (2, len(stars)) for each in pairs):
        raise Damaged("the lists do not have one value for each star")
    return stars


_HEADER = record(_usable_header, name=TEXT, cards=many(Codec(_card, list)))
_STARS = record(
    _consistent_stars,
    name=TEXT,
    lines=_whole_array(_LINE),
    star_names=many(TEXT),
    images=many(TEXT),
    places=array(2),
    ra_deg=array(1, 360),
    dec_deg=array(1, 90),
    frame=_whole_array(whole(0, len(FRAMES) - 1)),
    motion_arcsec=array(2),
    catalogue_year=array(1, 2100),
    utc=optional(record(Instants, day=_whole_array(whole(_FIRST_MJD - 1, _LAST_MJD)), seconds=array(1, 86_402))),
    unit=TEXT,
    x_title=TEXT,
    motion_unit=TEXT,
    ra_unit=TEXT,
    has_own_choices=FLAG,
    findings=many(finding(EARLIER_NOTE)),
)

SOLUTION_SETTINGS = {
    "wcs": added(many(_HEADER)),
    "reference_stars": added(optional(_STARS)),
    "mount": added(optional(one_of(MOUNTS))),
    "stars_time": added(optional(number(_FIRST_MJD - 1, _LAST_MJD + 1))),
    "plate_order": added(optional(whole(1, HIGHEST_ORDER))),
    "leave_out_star": added(many(_LINE)),
    "pixel_origin": added(optional(whole(0, 1))),
    "header_time": added(optional(one_of(SHARE_TO_MIDDLE))),
}
"""The fields of Settings that make up the solution, by their stored names."""
