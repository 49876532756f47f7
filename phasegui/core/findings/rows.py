"""Findings about a row's time, direction, sphere and station."""

from phasegui.core.findings.finding import Remedy, Subject, refusal

NOTHING_LIT = refusal(
    "nothing-lit",
    Subject.DIRECTION,
    "nothing is lit",
    "the phase angle is 180°, so nothing is lit",
    "check the direction and the time",
)
UNKNOWN_SATELLITE = refusal(
    "unknown-satellite",
    Subject.SPHERE,
    "no radius",
    '"{name}" is not in the catalogue.{suggestion}',
    Remedy("give the radius", "radius_m"),
    Remedy("name a satellite from the catalogue", "satellite"),
)
