"""Which of several solved images each row is from."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from phasegui.core.findings import plate_solutions as found
from phasegui.core.vectors import Ints, Mask
from phasegui.reduction.fields import Fields

NO_IMAGE = -1
_SEVERAL = -2
_ENDINGS = re.compile(
    r"(?:\.(?:fits?|fts|fz|gz|hdr|head|header|wcs|new|png|jpe?g|tiff?|cr[23]|nef|xisf|csv|txt|cat|ecsv|xlsx?)"
    r"|[-_.](?:wcs|solved))+(?=(?:\[\d+\])?$)"
)
_SOLVERS_OWN_NAMES = ("wcs", "new-image", "")
"""astrometry.net gives the first two to the solution of any image."""


class ImageMatch(NamedTuple):
    image: Ints
    """For each row, the index of its solution, or NO_IMAGE."""
    is_borrowed: Mask
    """The rows that name another image than the only solution, and are given that one."""


def _file_name(path: str) -> str:
    """Of a path that may have been written on another system."""
    return re.split(r"[/\\]", path)[-1].lower()


def _stem(path: str) -> str:
    return _ENDINGS.sub("", _file_name(path))


def _number(path: str) -> str:
    """The last number in a file's name, such as a frame's or an extension's."""
    numbers = re.findall(r"\d+", _stem(path))
    return (numbers[-1].lstrip("0") or "0") if numbers else ""


class _Index:
    """Finds an image by its path, its file's name, the stem of that, or the number in it."""

    def __init__(self, names: Sequence[Sequence[str]]) -> None:
        self._found: dict[tuple[str, str], int] = {}
        for image, own_names in enumerate(names):
            for name in own_names:
                for key in (*self._keys(name), ("number", _number(name))):
                    self._found[key] = image if self._found.get(key, image) == image else _SEVERAL

    @staticmethod
    def _keys(name: str) -> list[tuple[str, str]]:
        return [("path", name), ("file", _file_name(name)), ("stem", _stem(name))]

    def find(self, name: str) -> int:
        keys = [*self._keys(name), ("number", _number(name) if name.isdecimal() else "")]
        return next((self._found[key] for key in keys if key[1] and key in self._found), NO_IMAGE)

    def of_rows(self, fields: Fields, role: str) -> Ints:
        texts, which = fields.labels(role)
        return np.array([self.find(text) for text in texts])[which]


def match_images(fields: Fields, names: Sequence[Sequence[str]]) -> ImageMatch | None:
    """`names` has the names of each solved image. Gives None if there are several, and nothing says which.

    The rows' `image` column decides. Without one, their station does, or else the name of their file.
    """
    index = _Index(names)
    only_name = fields.layout.only_texts.get("image")
    has_column = "image" in fields.layout.columns
    none_borrowed = np.zeros(fields.count, dtype=bool)
    if len(names) == 1:
        the_one = np.zeros(fields.count, dtype=np.int64)
        may_be_any = _stem(names[0][0]) in _SOLVERS_OWN_NAMES or (only_name or "").isdecimal()
        if not has_column or not names[0][0] or (only_name is not None and may_be_any):
            return ImageMatch(the_one, none_borrowed)
        return ImageMatch(the_one, index.of_rows(fields, "image") == NO_IMAGE)
    role = "image" if has_column else "station"
    image = index.of_rows(fields, role)
    if not has_column and (image < 0).all():
        of_file = index.find(only_name or "")
        return ImageMatch(np.full(fields.count, of_file), none_borrowed) if of_file >= 0 else None
    fields.notes.fail(image == NO_IMAGE, "image", found.IMAGE_NOT_SOLVED, fields.text(role))
    fields.notes.fail(image == _SEVERAL, "image", found.IMAGE_AMBIGUOUS, fields.text(role))
    return ImageMatch(np.maximum(image, NO_IMAGE), none_borrowed)
