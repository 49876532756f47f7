"""How the window words a finding: a remedy names the box or the menu where the command line would name a flag."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from types import MappingProxyType

from phasegui.core.findings.finding import Finding, Severity

MARKS = {"ok": "✓", "warning": "⚠", "error": "✕"}
"""The sign for each status. It stands beside the colour, for those who cannot tell colours apart."""

_OPTIONS_BY_PLACE = {
    "Columns box": (
        "column",
        "columns",
        "frame",
        "time_scale",
        "ra_unit",
        "range_unit",
        "date_order",
        "time_format",
        "encoding",
    ),
    "Sphere box": ("satellite", "radius_m", "radius_sigma_m", "model", "specular_fraction"),
    "Range box": ("range_km", "range_sigma_km", "height_km"),
    "Station box": ("station",),
    "Solution box": (
        "wcs",
        "reference_stars",
        "plate_order",
        "pixel_origin",
        "mount",
        "stars_time",
        "header_time",
        "leave_out_star",
    ),
    "File › Load Orbits": ("orbit", "tle"),
    "File › Load a List of Stations": ("stations",),
    "Triangulation page": ("triangulate", "directions", "fit_clocks", "clock_sigma_s", "station_sigma_m"),
}
USUAL_PLACES = {option: place for place, options in _OPTIONS_BY_PLACE.items() for option in options}
"""Where the window takes each option for a plate. A page with controls of its own names those instead."""


@dataclass(frozen=True)
class Control:
    """The part of a page that takes one option, and how a remedy's button works it."""

    place: str
    """What a message calls it, such as "Sphere box"."""
    title: str
    """The text of its button, such as "Sphere…"."""
    activate: Callable[[], object]
    """Opens its dialog, puts the focus in it, or switches it on."""
    set_value: Callable[[str], object] | None = None
    """Gives it the value that a remedy proposes. The button then reads "Use" and the value."""
    unit: str = ""
    """That of the value, such as "km"."""


Controls = Mapping[str, Control]
"""By the option's Python name, as in `Remedy.option`."""
NO_CONTROLS: Controls = MappingProxyType({})


def in_window(finding: Finding, controls: Controls = NO_CONTROLS) -> str:
    """Place, cause and remedy as whole sentences, with each option named as the window has it."""

    def place_of(option: str, value: str = "") -> str:
        if value and option in controls and controls[option].set_value:
            return ""  # its button gives the value, and may give it to one row alone
        return controls[option].place if option in controls else USUAL_PLACES.get(option, "")

    # Where neighbouring remedies share a place, only the last of them names it.
    unnamed = {
        (each.option, each.value)
        for each, following in pairwise(finding.remedies)
        if place_of(each.option, each.value) == place_of(following.option, following.value)
        and each.option not in (finding.given_option, following.option)
    }
    if not place_of(finding.given_option):
        finding = replace(finding, given_option="")
    return finding.message(lambda option, value: "" if (option, value) in unnamed else place_of(option, value))


def worst_first(findings: Sequence[Finding]) -> list[Finding]:
    """Errors, warnings and then notes, each in the order given and without repeats."""
    rank = (Severity.ERROR, Severity.WARNING, Severity.NOTE)
    distinct = {each.message(): each for each in findings}
    return sorted(distinct.values(), key=lambda each: rank.index(each.severity))


def tone_of(finding: Finding) -> str:
    """The name of the theme's colour for it."""
    return "muted" if finding.severity is Severity.NOTE else finding.severity.value


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
