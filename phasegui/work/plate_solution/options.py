"""From the options of a command to a plate's solution."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from phasegui.columns.choices import Choices
from phasegui.columns.question import Question
from phasegui.core.errors import InputError
from phasegui.core.findings import plate_solutions as found
from phasegui.core.findings.finding import Finding
from phasegui.files.formats import read_tables
from phasegui.files.source import Source
from phasegui.files.table import Header
from phasegui.reduction.plate_solution.headers import read_headers
from phasegui.reduction.plate_solution.star_table import read_stars
from phasegui.reduction.plate_solution.stars import ReferenceStars
from phasegui.reduction.settings import Settings

_ROLES_OF_STARS_ALONE = {"ra", "dec", "dec_sign", "frame", "star", "pm_ra", "pm_dec", "star_epoch"}


def _has_columns(header: Header, names: str) -> bool:
    titles = {title.lower() for title in header.names}
    return names.lower() in titles or all(name.lower() in titles for name in names.split("+"))


def _stars_in(source: Source, choices: Choices, settings: Settings) -> ReferenceStars:
    """The options serve the plate and its stars at once.

    The choice for a role that both have counts for the stars if they have a column of that name, or if it is a number
    and they cannot be read without it.
    """
    table = read_tables(source)[0]
    own = {
        role: names
        for role, names in choices.columns.items()
        if role in _ROLES_OF_STARS_ALONE or _has_columns(table.header, names)
    }
    try:
        return read_stars(table, replace(choices, columns=own, range_unit=None), settings)
    except Question:
        numbered = {role: names for role, names in choices.columns.items() if names.replace("+", "").isdecimal()}
        if numbered.keys() <= own.keys():
            raise
        return read_stars(table, replace(choices, columns=own | numbered, range_unit=None), settings)


def solution_fields(header_paths: Sequence[Path], choices: Choices, given: Mapping[str, Any]) -> dict[str, object]:
    """The fields of Settings that replace any earlier solution. `given` has the others, and the path of the stars."""
    stars_path = given.get("reference_stars")
    if header_paths and stars_path:
        raise InputError(found.TWO_SOLUTIONS())
    if not header_paths and not stars_path:
        return {}
    headers = tuple(header for path in dict.fromkeys(header_paths) for header in read_headers(Source(path)))
    stars = None
    left_out = given.get("leave_out_star", ())
    if stars_path:
        settings = Settings(frame=given.get("frame"), time_scale=given.get("time_scale"))
        stars = _stars_in(Source(stars_path, encoding=choices.encoding or None), choices, settings)
        if absent := set(left_out) - set(stars.lines.tolist()):
            raise InputError(found.NO_SUCH_STAR(line=min(absent)).at(stars.name))
    return {"wcs": headers, "reference_stars": stars, "leave_out_star": left_out}


def choices_for_plate(choices: Choices, header: Header, stars: ReferenceStars | None) -> Choices:
    """Without those that were meant for the reference stars."""
    if stars is None:
        return choices
    own = {
        role: names
        for role, names in choices.columns.items()
        if _has_columns(header, names) or not (role in _ROLES_OF_STARS_ALONE or names.lower() == stars.x_title.lower())
    }
    return replace(choices, columns=own)


def unused_options(given: Mapping[str, object], all_settings: Sequence[Settings]) -> Iterator[Finding]:
    """A note for each given option that none of the plates has a use for."""
    has_headers = any(each.wcs for each in all_settings)
    has_stars = any(each.reference_stars for each in all_settings)
    for options, is_used, what in (
        (("mount", "stars_time", "pixel_origin"), has_headers or has_stars, "a plate solution"),
        (("plate_order", "leave_out_star"), has_stars, "reference stars"),
        (("header_time",), has_headers, "the header of a solved image"),
    ):
        if not is_used:
            yield from (
                found.OPTION_NOT_USED(what=what).of_option(name)
                for name in options
                if given.get(name) not in (None, ())
            )
