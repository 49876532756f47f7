"""From the frame of a header or a star catalogue to ICRS, in which solved directions are given."""

import re

import erfa
import numpy as np

from phasegui.core.frames import DATE, equinox_to_icrs, to_icrs
from phasegui.core.timescales import Instants
from phasegui.core.vectors import Floats, unit_vector

GALACTIC = "galactic"
APPARENT = "geocentric apparent places"
_EQUINOX = re.compile(r"([BJ])(\d{4}(?:\.\d+)?)")


def is_known_frame(frame: str) -> bool:
    return frame in ("icrs", "fk4", GALACTIC, APPARENT) or bool(_EQUINOX.fullmatch(frame))


def _from_apparent(ra_deg: Floats, dec_deg: Floats, epoch: Instants) -> Floats:
    """Takes out precession, nutation, annual aberration and light deflection. UTC serves for TDB to under 0.001″."""
    parameters, equation_of_origins = erfa.ufunc.apci13(erfa.DJM0, epoch.mjd[0])
    intermediate_ra = np.radians(ra_deg) + equation_of_origins
    return unit_vector(*np.degrees(erfa.ufunc.aticq(intermediate_ra, np.radians(dec_deg), parameters)))


def icrs_vectors(longitude_deg: Floats, latitude_deg: Floats, frame: str, epoch: Instants) -> Floats:
    """`frame` is a known frame or "date". `epoch` is the one time of the plate, as FK4 turns slowly."""
    if frame == "date":
        every_row = np.zeros(len(longitude_deg), dtype=np.int64)
        return to_icrs(unit_vector(longitude_deg, latitude_deg), every_row + DATE, epoch[every_row])
    if frame == APPARENT:
        return _from_apparent(longitude_deg, latitude_deg, epoch)
    if frame == GALACTIC:
        return unit_vector(*np.degrees(erfa.ufunc.g2icrs(np.radians(longitude_deg), np.radians(latitude_deg))))
    if equinox := _EQUINOX.fullmatch("B1950" if frame == "fk4" else frame):
        year = np.array([float(equinox[2])])
        return unit_vector(*equinox_to_icrs(longitude_deg, latitude_deg, equinox[1], year, epoch))
    return unit_vector(longitude_deg, latitude_deg)
