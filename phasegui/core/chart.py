"""A flat chart of the sky about a trail. It has no seam at RA 0h and no trouble at a pole."""

import numpy as np

from phasegui.core.vectors import Floats, local_axes, rotate, rotate_back, spherical_deg, unit_vector

_SMALL_STEP_RAD = 1e-6
_TINY = 1e-300
"""Keeps a length of 0 out of a divisor."""


class Chart:
    """The azimuthal equidistant projection about the mean of some directions, in degrees: x is east, and y north."""

    def __init__(self, ra_deg: Floats, dec_deg: Floats) -> None:
        mean_direction = unit_vector(ra_deg, dec_deg).mean(axis=1, keepdims=True)
        centre_ra, centre_dec = spherical_deg(mean_direction)
        self.centre_deg = (float(centre_ra[0]), float(centre_dec[0]))
        self._axes = local_axes(centre_ra, centre_dec)

    def place(self, ra_deg: Floats, dec_deg: Floats) -> Floats:
        """Rows of x and y."""
        return self._project(unit_vector(ra_deg, dec_deg))

    def arrows(self, ra_deg: Floats, dec_deg: Floats, east: Floats, north: Floats) -> Floats:
        """Small steps on the sky as vectors on the chart, with their lengths unchanged.

        North on the sky is not up on the chart away from its centre, so each arrow's bearing is found by projecting a
        point that lies a small step along it.
        """
        size = np.hypot(east, north)
        scale = _SMALL_STEP_RAD / np.maximum(size, _TINY)
        stepped = np.array([east * scale, north * scale, np.ones_like(size)])
        step_on_chart = self._project(rotate_back(local_axes(ra_deg, dec_deg), stepped)) - self.place(ra_deg, dec_deg)
        return step_on_chart * size / np.maximum(np.hypot(*step_on_chart), _TINY)

    def _project(self, direction: Floats) -> Floats:
        east, north, ahead = rotate(self._axes, direction)
        aside = np.maximum(np.hypot(east, north), 1e-15)
        from_centre_deg = np.degrees(np.arctan2(aside, ahead))
        return np.array([east, north]) * from_centre_deg / aside
