"""All the kinds of finding, by topic and by code."""

import importlib
from functools import cache

from phasegui.core.findings.finding import KINDS, Kind

TOPICS = {
    "options": "Options",
    "files": "Files",
    "columns": "Columns and cells",
    "lists": "Element sets and lists of stations",
    "plate_solutions": "Plates measured in x and y",
    "rows": "Times, directions, spheres and stations",
    "ranges": "Ranges",
    "orbits": "Orbits",
    "passes": "Passes",
    "triangulation": "Triangulation and stations",
    "residuals": "Precise orbits and residuals",
    "form": "The form",
    "work": "Work files and edits",
    "general": "Others",
}
"""Each module of kinds, with its title in the manual."""


def kinds_of_topic(topic: str) -> list[Kind]:
    module = importlib.import_module(f"{__package__}.{topic}")
    return [each for each in vars(module).values() if isinstance(each, Kind)]


@cache
def all_kinds() -> dict[str, Kind]:
    for topic in TOPICS:
        kinds_of_topic(topic)
    return KINDS


def kind_of(code: str) -> Kind:
    """Raises KeyError for a code that this release does not have."""
    return all_kinds()[code]
