"""A header or a table of stars that the user gives to a plate in the window."""

import re
from dataclasses import dataclass
from pathlib import Path

from phasegui.columns.choices import Choices
from phasegui.columns.plate_positions import matched_star_columns
from phasegui.core.errors import InputError
from phasegui.files.source import Source
from phasegui.reduction.plate_solution.cards import looks_like_header, read_cards
from phasegui.reduction.plate_solution.headers import ImageHeader, read_headers
from phasegui.reduction.plate_solution.star_table import read_stars
from phasegui.reduction.plate_solution.stars import ReferenceStars
from phasegui.reduction.settings import Settings
from phasegui.text.column_names import roles_in
from phasegui.text.plate_names import xy_pairs
from phasegui.work.plate import Plate, load_plates

_KEYWORD_OF_AN_IMAGE = re.compile(rb"(?:SIMPLE|BITPIX|NAXIS|CTYPE|CRVAL|CRPIX)\d? *=")
"""Orbits and tracking data can be lines of `KEY = value` too."""


@dataclass(frozen=True)
class GivenSolution:
    """Either of the two, or neither to take a plate's solution away."""

    headers: tuple[ImageHeader, ...] = ()
    stars: ReferenceStars | None = None


def headers_in(source: Source) -> tuple[ImageHeader, ...]:
    """Those of a file that may be something else. A file that holds only a header must have a usable one."""
    if not looks_like_header(source):
        return ()
    try:
        return read_headers(source)
    except InputError:
        if has_fits_table(source) or not _KEYWORD_OF_AN_IMAGE.search(source.start):
            return ()
        raise


def has_fits_table(source: Source) -> bool:
    if not source.start.startswith(b"SIMPLE  ="):
        return False
    extensions = [card.value for cards in read_cards(source) for card in cards if card.keyword == "XTENSION"]
    return any(each.endswith("TABLE") for each in extensions)


def headers_or_table(source: Source) -> GivenSolution | Plate:
    """For a file that is known to hold a solution."""
    headers = headers_in(source)
    return GivenSolution(headers) if headers else load_plates(source)[0]


def is_star_table(table: Plate) -> bool:
    """It has x and y beside RA and Dec."""
    names = table.header.names
    has_directions = {"ra", "dec"} <= roles_in(names) or bool(matched_star_columns(table.header))
    return has_directions and bool(xy_pairs(names))


def stars_of(table: Plate, choices: Choices) -> GivenSolution:
    """`table` holds the stars' cells. Raises Question where the choices are not enough."""
    return GivenSolution(stars=read_stars(table.table(), choices, Settings()))


def with_solution(plate: Plate, given: GivenSolution) -> Plate:
    """New headers join those of the plate's other images. What the user said about earlier stars is dropped."""
    earlier = plate.settings.wcs if "image" in plate.layout.columns and given.headers else ()
    headers = {each.name: each for each in (*earlier, *given.headers)}
    solved = plate.with_settings(
        wcs=tuple(headers.values()), reference_stars=given.stars, leave_out_star=(), plate_order=None
    )
    if plate.layout.is_in_x_and_y and solved.settings.has_solution:
        return solved
    return solved.with_layout(plate.choices)


def solution_arguments(settings: Settings) -> list[str] | None:
    """The flags for the solution's files and whole numbers, or None if files cannot give it any more."""
    stars = settings.reference_stars
    files = dict.fromkeys(("wcs", Path(header.file_name)) for header in settings.wcs)
    if stars:
        files["reference-stars", Path(stars.name)] = None
    if (stars and stars.has_own_choices) or not all(path.is_file() for _, path in files):
        return None
    numbers = [("plate-order", settings.plate_order), ("pixel-origin", settings.pixel_origin)]
    numbers += [("leave-out-star", line) for line in settings.leave_out_star]
    return [f"--{flag}={value}" for flag, value in (*files, *numbers) if value is not None]
