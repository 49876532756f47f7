"""A flat chart of the sky about a trail. It has no seam at RA 0h and no trouble at a pole."""

import numpy as np

from phasegui.core.vectors import Floats, local_axes, rotate, rotate_back, spherical_deg, unit_vector


class Chart:
    """Azimuthal equidistant, in degrees from the directions' mean: x is east there, and y north."""

    def __init__(self, ra_deg: Floats, dec_deg: Floats) -> None:
        ra, dec = spherical_deg(unit_vector(ra_deg, dec_deg).mean(axis=1, keepdims=True))
        self.centre_deg = (float(ra[0]), float(dec[0]))
        self._axes = local_axes(ra, dec)

    def _flat(self, direction: Floats) -> Floats:
        east, north, ahead = rotate(self._axes, direction)
        aside = np.maximum(np.hypot(east, north), 1e-15)
        return np.array([east, north]) * np.degrees(np.arctan2(aside, ahead)) / aside

    def place(self, ra_deg: Floats, dec_deg: Floats) -> Floats:
        return self._flat(unit_vector(ra_deg, dec_deg))

    def arrows(self, ra_deg: Floats, dec_deg: Floats, east: Floats, north: Floats) -> Floats:
        """Small steps on the sky as vectors on the chart, with their lengths unchanged."""
        size = np.hypot(east, north)
        step = np.array([east, north, np.zeros_like(size)]) * 1e-6 / np.maximum(size, 1e-300)
        moved = self._flat(rotate_back(local_axes(ra_deg, dec_deg), step + np.array([[0], [0], [1]])))
        along = moved - self.place(ra_deg, dec_deg)
        return along * size / np.maximum(np.hypot(*along), 1e-300)
