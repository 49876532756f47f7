"""Doubts that are stored with a row. Each lasts until the user replaces the thing that it is about.

A row stores them in two places: its `remark`, which a reader or an appended observation fills, and the `flags` cell of
a table that we wrote.
"""

from collections.abc import Collection, Iterable

from phasegui.core.findings.catalogue import all_kinds
from phasegui.core.findings.finding import Subject
from phasegui.core.findings.stored import as_cell, from_cell
from phasegui.reduction.notes import FLAG_SEPARATOR

_ROLES_OF_SUBJECT = {
    Subject.TIME: ("time", "date", "zone", "time_scale"),
    Subject.DIRECTION: ("ra", "dec", "dec_sign", "azimuth", "elevation", "zenith", "frame", "x", "y"),
    Subject.FILE: ("ra", "dec", "azimuth", "elevation"),  # another direction is no longer the observation of the file
    Subject.SPHERE: ("satellite", "norad", "cospar", "radius", "diameter", "model", "specular_fraction"),
    Subject.STATION: ("station", "latitude", "longitude", "height"),
    Subject.RANGE: ("range",),
    Subject.ORBIT: ("range",),  # the range is what a row has of its orbit
}


def subjects_replaced_by(roles: Iterable[str]) -> set[Subject]:
    """The things that the user replaces by giving new values for these roles."""
    given = set(roles)
    return {subject for subject, own_roles in _ROLES_OF_SUBJECT.items() if given.intersection(own_roles)}


def remark_without(remark: str, subjects: Collection[Subject]) -> str:
    return as_cell(*(finding for finding in from_cell(remark) if finding.kind.subject not in subjects))


def flags_without(flags: str, subjects: Collection[Subject]) -> str:
    """A code that we do not know stays, as we cannot tell what it is about."""
    kinds = all_kinds()
    kept = [code for code in flags.split() if code not in kinds or kinds[code].subject not in subjects]
    return FLAG_SEPARATOR.join(kept)
