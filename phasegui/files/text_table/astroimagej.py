"""What AstroImageJ's table of measurements does not say about itself. It is tab-separated text that ends in .xls.

Each aperture has its own columns, which end in T1, T2 and so on for a target, and in C2, C3 and so on for a comparison
star. Those of a solved image include an RA in decimal hours and a Dec in degrees.
"""

import re
from dataclasses import replace

from phasegui.files.table import Facts, Header

_OWN_NAME = re.compile(r"X\((?:IJ|FITS)\)_[TC]\d+")
_DIRECTION = re.compile(r"(?P<role>RA|DEC)_(?P<aperture>[TC])\d+")
_UNITS = {"RA": "hourangle", "DEC": "deg"}


def with_astroimagej_directions(header: Header) -> Header:
    """The header with the units of those columns, and the targets' marked as directions. Any other is unchanged."""
    if not any(map(_OWN_NAME.fullmatch, header.names)):
        return header
    units = list(header.units)
    facts = dict(header.facts)
    for index, name in enumerate(header.names):
        if direction := _DIRECTION.fullmatch(name):
            units[index] = units[index] or _UNITS[direction["role"]]
            if direction["aperture"] == "T":
                facts[name] = Facts(holds=direction["role"].lower())
    return replace(header, units=tuple(units), facts=facts)
