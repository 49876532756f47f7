"""Directions on the axes of a camera that is fixed to the ground.

A place on such a camera's plate is one direction on the Earth's axes, whatever the time. A star is brought there by
applying annual aberration and turning it with the Earth. Refraction and diurnal aberration do not change at one place
on the plate, so the plate constants take them up.
"""

import numpy as np

from phasegui.core.frames import EarthRotation
from phasegui.core.sun import earth_velocity
from phasegui.core.timescales import Instants
from phasegui.core.vectors import Floats, dot, normalised

SKY_RATE_ARCSEC_S = 15.041
"""How fast the sky turns past a fixed camera, at the equator."""


def to_earth_axes(among_stars: Floats, utc: Instants) -> Floats:
    """Where catalogue directions in ICRS are seen at those times."""
    apparent = normalised(among_stars + earth_velocity(utc))
    return EarthRotation(utc).from_icrs(apparent)


def from_earth_axes(on_earth_axes: Floats, utc: Instants) -> Floats:
    """The reverse: the catalogue direction of a star that would be seen there at that time."""
    apparent = EarthRotation(utc).to_icrs(on_earth_axes)
    velocity = earth_velocity(utc)
    along = dot(apparent, velocity)
    length_before_normalising = along + np.sqrt(1 + along**2 - dot(velocity, velocity))
    return apparent * length_before_normalising - velocity
