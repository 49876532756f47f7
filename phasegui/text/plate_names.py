"""The names of the columns that give a place on a plate: x and y, X_IMAGE and Y_IMAGE, xcentroid and ycentroid."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from phasegui.text.column_vocabulary import SIGMA_WORDS
from phasegui.text.words import squash

# An x that starts or ends a word, or is a capital within one, as in centroidX.
_X = re.compile(r"(?<![A-Za-z])[xX]|[xX](?![A-Za-z])|(?<=[a-z])X")
# Sizes, errors and speeds have an x and a y too, and so have places on the sky and in space.
_NOT_A_PLACE = re.compile(
    f"{SIGMA_WORDS}|width|fwhm|size|scale|min|max|bin|var|cov|resid|offset|shift|vel|speed|rate|dot"
    "|world|km$|deg|arcsec|ecef|eci|itrf|teme|sun|pole|^[dvse][xy](?:mm|px|pix)?$|^[xy]2image|xx|yy|xy"
)


class XYColumns(NamedTuple):
    """The indices of a column of x and of its y."""

    x: int
    y: int


def partner_names(x_name: str) -> list[str]:
    """The names, in lower case, that the y may have which belongs to this x."""
    return [f"{x_name[: each.start()]}y{x_name[each.end() :]}".lower() for each in _X.finditer(x_name)]


def xy_pairs(names: Sequence[str]) -> list[XYColumns]:
    """The pairs of names that differ only in an x and a y, and may give a place on a plate."""
    index_of = {name.lower(): index for index, name in enumerate(names)}
    return [
        XYColumns(index, index_of[partner])
        for index, name in enumerate(names)
        for partner in partner_names(name)
        if partner in index_of and not _NOT_A_PLACE.search(squash(name))
    ]
