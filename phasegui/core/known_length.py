"""A measured baseline, which gives a network of directions its size."""

from typing import NamedTuple


class KnownLength(NamedTuple):
    """The straight distance between two stations, which are given by name."""

    first: str
    second: str
    metres: float
