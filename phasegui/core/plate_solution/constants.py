"""Plate constants: the polynomials that turn x and y into a direction.

The stars are projected from the centre of the sphere onto the plane that touches it at the middle of the plate. Their
standard coordinates in that plane, to the east and to the north, are fitted by least squares with polynomials in x and
y. Order 1 gives the classic six constants. Reference: Green, Spherical Astronomy (1985), chapter 13.

Directions are unit vectors of shape (3, n), and places on the plate have the shape (2, n).
"""

from dataclasses import dataclass

import numpy as np

from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, local_axes, normalised, spherical_deg

HIGHEST_ORDER = 7
_WORST_CONDITION = 1e7
"""Beyond this condition number the stars' places do not tell the terms apart, as when they lie in a few rows."""


def term_count(order: int) -> int:
    """The number of constants for each of the two coordinates, which is also the fewest stars that fix them."""
    return (order + 1) * (order + 2) // 2


@dataclass(frozen=True, eq=False)
class TangentPlane:
    """The plane that touches the unit sphere at one direction."""

    axes: Floats
    """Its rows point east, north and outward."""

    @classmethod
    def at(cls, direction: Floats) -> "TangentPlane":
        return cls(local_axes(*spherical_deg(direction)))

    def standard_coordinates(self, directions: Floats) -> Floats:
        east, north, outward = self.axes @ directions
        return np.array([east, north]) / outward

    def directions(self, standard_coordinates: Floats) -> Floats:
        east, north = standard_coordinates
        return normalised(self.axes.T @ np.array([east, north, np.ones_like(east)]))


@dataclass(frozen=True, eq=False)
class StarField:
    """The part of the plate that the stars fill, and the plane on which it is projected."""

    middle: Floats
    """Of shape (2, 1), in the plate's own unit."""
    half_width: float
    plane: TangentPlane

    def terms(self, places: Floats, order: int) -> Floats:
        """A row for each of 1, x, y, x², xy, y² and so on, with x and y scaled to run from −1 to 1."""
        x, y = (places - self.middle) / self.half_width
        of_degree = [np.ones_like(x)]
        rows = list(of_degree)
        for _ in range(order):
            of_degree = [*(term * x for term in of_degree), of_degree[-1] * y]
            rows += of_degree
        return np.array(rows)


@dataclass(frozen=True)
class PlateGeometry:
    """How the plate lies on the sky, at its middle."""

    scale_arcsec: float
    """For one unit of x or y."""
    rotation_deg: float
    """The position angle of the y axis, from north through east."""
    is_mirrored: bool
    """No turning brings x to the east with y to the north."""
    stretch: float
    """The greatest scale in any direction over the least. It is 1 for square pixels."""


@dataclass(frozen=True, eq=False)
class PlateConstants:
    field: StarField
    order: int
    coefficients: Floats
    """A row for each standard coordinate, and a column for each term."""
    whitening: Floats
    """The matrix that makes the terms orthonormal over the fitted stars."""

    def directions(self, places: Floats) -> Floats:
        return self.field.plane.directions(self.coefficients @ self.field.terms(places, self.order))

    def leverage(self, places: Floats) -> Floats:
        """The variance of the fit at each place, as a multiple of one star's. It grows quickly outside the stars."""
        whitened = self.whitening @ self.field.terms(places, self.order)
        return np.einsum("ij,ij->j", whitened, whitened)

    @property
    def linear_part(self) -> Floats:
        """The change of the standard coordinates, in arcseconds, with x (first column) and with y."""
        return self.coefficients[:, 1:3] / self.field.half_width * ARCSEC_PER_RADIAN

    @property
    def geometry(self) -> PlateGeometry:
        greatest, least = np.linalg.svd(self.linear_part, compute_uv=False)
        east_along_y, north_along_y = self.linear_part[:, 1]
        return PlateGeometry(
            scale_arcsec=float(np.sqrt(greatest * least)),
            rotation_deg=float(np.degrees(np.arctan2(east_along_y, north_along_y)) % 360),
            is_mirrored=bool(np.linalg.det(self.linear_part) < 0),
            stretch=float(greatest / least) if least else np.inf,
        )


def fit_constants(field: StarField, order: int, places: Floats, directions: Floats) -> PlateConstants | None:
    """The plain least-squares fit to all the given stars, or None if they cannot fix that many constants."""
    if places.shape[1] < term_count(order):
        return None
    of_stars, singular_values, of_terms = np.linalg.svd(field.terms(places, order).T, full_matrices=False)
    if singular_values[-1] * _WORST_CONDITION < singular_values[0]:
        return None
    whitening = of_terms / singular_values[:, None]
    coefficients = field.plane.standard_coordinates(directions) @ of_stars @ whitening
    return PlateConstants(field, order, coefficients, whitening)
