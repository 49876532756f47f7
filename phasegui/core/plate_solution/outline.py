"""How far places on a plate lie outside its reference stars."""

import numpy as np

from phasegui.core.vectors import Floats

_SIDES = 12


class Outline:
    """A polygon that just holds the stars. Its sides are aligned with the stars' longest extent."""

    def __init__(self, star_places: Floats) -> None:
        principal_axes = np.linalg.eigh(np.cov(star_places)).eigenvectors
        angles = np.linspace(0, np.pi, _SIDES // 2, endpoint=False)
        self._normals = np.column_stack([np.cos(angles), np.sin(angles)]) @ principal_axes.T
        """One for each pair of opposite sides."""
        extents = self._normals @ star_places
        least = extents.min(axis=1, keepdims=True)
        greatest = extents.max(axis=1, keepdims=True)
        self._middles = (least + greatest) / 2
        self._half_widths = (greatest - least) / 2

    def reach(self, places: Floats) -> Floats:
        """It is 0 in the middle, 1 on the outline, and 2 as far again."""
        return np.max(np.abs(self._normals @ places - self._middles) / self._half_widths, axis=0)
