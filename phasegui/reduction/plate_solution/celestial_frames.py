"""From the frame of a header or a star catalogue to ICRS, in which solved directions are given."""

import re

import erfa
import numpy as np

from phasegui.core.frames import DATE, equinox_to_icrs, to_icrs
from phasegui.core.timescales import Instants
from phasegui.core.vectors import Floats, unit_vector

GALACTIC = "galactic"
_EQUINOX = re.compile(r"([BJ])(\d{4}(?:\.\d+)?)")


def is_catalogue_frame(frame: str) -> bool:
    return frame in ("icrs", "fk4", GALACTIC) or bool(_EQUINOX.fullmatch(frame))


def icrs_vectors(longitude_deg: Floats, latitude_deg: Floats, frame: str, epoch: Instants) -> Floats:
    """`frame` is a catalogue frame or "date". `epoch` is the one time of the plate, as FK4 turns slowly."""
    if frame == "date":
        every_row = np.zeros(len(longitude_deg), dtype=np.int64)
        return to_icrs(unit_vector(longitude_deg, latitude_deg), every_row + DATE, epoch[every_row])
    if frame == GALACTIC:
        return unit_vector(*np.degrees(erfa.ufunc.g2icrs(np.radians(longitude_deg), np.radians(latitude_deg))))
    if equinox := _EQUINOX.fullmatch("B1950" if frame == "fk4" else frame):
        year = np.array([float(equinox[2])])
        return unit_vector(*equinox_to_icrs(longitude_deg, latitude_deg, equinox[1], year, epoch))
    return unit_vector(longitude_deg, latitude_deg)
