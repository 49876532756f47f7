"""The apparent geocentric Sun, and the Earth's velocity, with no ephemeris file.

Both come from ERFA's `epv00`, a shortened VSOP2000 that is good to 5 km from 1900 to 2100.
"""

import erfa
import numpy as np

from phasegui.core.daily import DailyTable
from phasegui.core.frames import from_icrs
from phasegui.core.timescales import MJD_ZERO, Instants, tt_mjd
from phasegui.core.vectors import Floats, Ints, length, unit_vector

AU_KM = erfa.DAU / 1000
SUN_RADIUS_KM = 695700.0  # IAU 2015, resolution B3


def _apparent_sun_km(mjd: Floats) -> Floats:
    """In ICRS, displaced by annual aberration."""
    # The bare ufunc does not warn during 2100, the last year of its series.
    heliocentric, barycentric, _ = erfa.ufunc.epv00(MJD_ZERO, mjd)
    distance, direction = erfa.pn(-heliocentric["p"])
    velocity = barycentric["v"] / erfa.DC
    inverse_lorentz_factor = np.sqrt(1 - (velocity**2).sum(axis=1))
    apparent = erfa.ab(direction, velocity, distance, inverse_lorentz_factor)
    return apparent.T * distance * AU_KM


def _barycentric_velocity(mjd: Floats) -> Floats:
    _, barycentric, _ = erfa.ufunc.epv00(MJD_ZERO, mjd)
    return barycentric["v"].T / erfa.DC


_position_km = DailyTable(_apparent_sun_km, 3)
_velocity = DailyTable(_barycentric_velocity, 3)


def earth_velocity(utc: Instants) -> Floats:
    """About the Sun, in ICRS, as a fraction of the speed of light."""
    return _velocity(tt_mjd(utc))


def apparent_sun(utc: Instants, frame: Ints) -> tuple[Floats, Floats]:
    """The Sun's unit vector in each row's frame, and its distance in km."""
    position = _position_km(tt_mjd(utc))
    distance = length(position)
    return from_icrs(position / distance, frame, utc), distance


def given_sun(ra_deg: Floats, dec_deg: Floats) -> tuple[Floats, Floats]:
    """The same for a Sun taken from an almanac, which has no distance."""
    return unit_vector(ra_deg, dec_deg), np.full(ra_deg.shape, np.inf)
