"""Directions as vectors, on right-handed axes.

A vector has x, y and z along its first axis, and a matrix has its rows and columns along its first two. Any further
axis runs over the rows of a table, so each function works on a whole chunk at once.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]

ARCSEC_PER_RADIAN = 648000 / np.pi


def unit_vector(longitude_deg: Floats, latitude_deg: Floats) -> Floats:
    longitude = np.radians(longitude_deg)
    latitude = np.radians(latitude_deg)
    across = np.cos(latitude)
    return np.array([across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)])


def hypot(x: Floats, y: Floats) -> Floats:
    """Several times as fast as numpy's, which guards against an overflow that our values never come near."""
    return np.sqrt(x * x + y * y)


def wrap_degrees(angle_deg: Floats) -> Floats:
    """Into 0 ≤ angle < 360, also once rounded to the nine decimals that we write."""
    wrapped = angle_deg - 360 * np.floor(angle_deg / 360)
    return np.where(wrapped >= 360 - 5e-10, 0.0, wrapped)


def spherical_deg(vector: Floats) -> tuple[Floats, Floats]:
    """Longitude and latitude of a vector of any length."""
    x, y, z = vector
    return wrap_degrees(np.degrees(np.arctan2(y, x))), np.degrees(np.arctan2(z, hypot(x, y)))


def local_axes(longitude_deg: Floats, latitude_deg: Floats) -> Floats:
    """Matrices whose rows point east, north and outward at places on a sphere, poles included."""
    longitude = np.radians(longitude_deg)
    latitude = np.radians(latitude_deg)
    sin_lon = np.sin(longitude)
    cos_lon = np.cos(longitude)
    sin_lat = np.sin(latitude)
    cos_lat = np.cos(latitude)
    return np.array(
        [
            [-sin_lon, cos_lon, np.zeros_like(cos_lon)],
            [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat],
            [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat],
        ]
    )


def dot(a: Floats, b: Floats) -> Floats:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def length(vector: Floats) -> Floats:
    return np.sqrt(dot(vector, vector))


def angle_between(a: Floats, b: Floats) -> Floats:
    """In radians, precise near 0 and π too."""
    return np.arctan2(length(np.cross(a, b, axis=0)), dot(a, b))


def rotate(matrix: Floats, vector: Floats) -> Floats:
    return np.array([dot(row, vector) for row in matrix])


def rotate_back(matrix: Floats, vector: Floats) -> Floats:
    """The reverse of `rotate`, by the transpose."""
    return rotate(matrix.swapaxes(0, 1), vector)


def turn_axes(vector: Floats, angle: Floats) -> Floats:
    """The same vector on axes that are turned eastward about z by `angle` radians."""
    x, y, z = vector
    sin = np.sin(angle)
    cos = np.cos(angle)
    return np.array([cos * x + sin * y, cos * y - sin * x, z])


def runs_of(labels: Ints) -> list[Ints]:
    """The indices of the rows that share each label. A mask for each label would take quadratic time."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(order) else []


def normalised(vector: Floats) -> Floats:
    return vector / length(vector)


def counted(counts: Ints) -> tuple[Ints, Ints]:
    """For groups of these sizes laid end to end: each item's group, and its place in that group."""
    group = np.repeat(np.arange(len(counts)), counts)
    first_of_group = np.cumsum(counts) - counts
    return group, np.arange(len(group)) - first_of_group[group]


def equal_fields(first: object, second: object) -> bool:
    """Whether two records of numbers, arrays and text hold the same. NaN equals NaN, as both mean "no value"."""
    pairs = zip(vars(first).values(), vars(second).values(), strict=True)
    return all(a == b if isinstance(a, str) else np.array_equal(a, b, equal_nan=True) for a, b in pairs)
