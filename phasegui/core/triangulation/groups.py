"""Searching and averaging within many groups at once, without a loop over the groups."""

import numpy as np
from numpy.typing import NDArray

from phasegui.core.vectors import Floats, Ints, Mask


def sort_key(group: Ints, seconds: Floats) -> NDArray[np.complex128]:
    """One number that sorts by group and then by time.

    numpy orders complex numbers by their real part first, so `searchsorted` can find a time within its own group.
    """
    return group + 1j * seconds


def starts_of_runs(*labels: Ints) -> Mask:
    """Where any of the labels differs from the one before. The first item starts a run."""
    is_start = np.zeros(len(labels[0]), dtype=bool)
    is_start[:1] = True
    for label in labels:
        is_start[1:] |= label[1:] != label[:-1]
    return is_start


def numbered(is_start: Mask) -> Ints:
    """Each item's run, counted from 0."""
    return np.cumsum(is_start) - 1


def median_by(group: Ints, values: Floats, group_count: int) -> Floats:
    """Values that are NaN do not count, and a group with none gets NaN."""
    is_known = ~np.isnan(values)
    group = group[is_known]
    values = values[is_known]
    sizes = np.bincount(group, minlength=group_count)
    by_value = np.argsort(values)
    in_order = np.append(values[by_value[np.argsort(group[by_value], kind="stable")]], np.nan)
    return in_order[np.where(sizes > 0, np.cumsum(sizes) - sizes + sizes // 2, -1)]


def least_by(group: Ints, values: Floats | Ints, group_count: int) -> Floats:
    """Infinity for an empty group."""
    least = np.full(group_count, np.inf)
    np.minimum.at(least, group, values.astype(float))
    return least


def greatest_by(group: Ints, values: Floats | Ints, group_count: int) -> Floats:
    """Minus infinity for an empty group."""
    return -least_by(group, -values, group_count)


def first_linked(member: Ints, event: Ints, member_count: int) -> Ints:
    """For each station or site, the lowest number among those that a chain of shared events links it to.

    The two arrays say that this member saw this event.
    """
    first = np.arange(member_count)
    while True:
        first_of_event = least_by(event, first[member], int(event.max(initial=0)) + 1)
        lowered = np.minimum(first, least_by(member, first_of_event[event], member_count)).astype(np.int64)
        if (lowered == first).all():
            return first
        first = lowered[lowered]
