"""The apparent geocentric Sun, offline."""

import erfa
import numpy as np

from phasegui.core.daily import DailyTable
from phasegui.core.frames import from_icrs
from phasegui.core.timescales import MJD_ZERO, Instants, tt_mjd
from phasegui.core.vectors import Floats, Ints, length, unit_vector

AU_KM = erfa.DAU / 1000
SUN_RADIUS_KM = 695700.0


def _nodes(mjd: Floats) -> Floats:
    # The bare ufunc does not warn during 2100, the last year of its series.
    heliocentric, barycentric, _ = erfa.ufunc.epv00(MJD_ZERO, mjd)
    distance, direction = erfa.pn(-heliocentric["p"])
    velocity = barycentric["v"] / erfa.DC
    apparent = erfa.ab(direction, velocity, distance, np.sqrt(1 - (velocity**2).sum(axis=1)))
    return apparent.T * distance * AU_KM


_position_km = DailyTable(_nodes, 3)
_velocity = DailyTable(lambda mjd: erfa.ufunc.epv00(MJD_ZERO, mjd)[1]["v"].T / erfa.DC, 3)


def earth_velocity(utc: Instants) -> Floats:
    """About the Sun, in ICRS, as a share of the speed of light."""
    return _velocity(tt_mjd(utc))


def apparent_sun(utc: Instants, frame: Ints) -> tuple[Floats, Floats]:
    """The Sun's unit vector in each row's frame, and its distance in km."""
    position = _position_km(tt_mjd(utc))
    distance = length(position)
    return from_icrs(position / distance, frame, utc), distance


def given_sun(ra_deg: Floats, dec_deg: Floats) -> tuple[Floats, Floats]:
    """The same for a Sun taken from an almanac, which has no distance."""
    return unit_vector(ra_deg, dec_deg), np.full(ra_deg.shape, np.inf)
