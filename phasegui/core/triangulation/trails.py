"""Trails: the unbroken runs of one station's images of one object."""

from dataclasses import dataclass

import numpy as np

from phasegui.core.triangulation.groups import median_by, numbered, sort_key, starts_of_runs
from phasegui.core.vectors import Floats, Ints, Mask

_STEPS_IN_A_GAP = 4
_LONGEST_STEP_S = 600.0
_NEIGHBOURS = 4
"""The usual step is the median of so many on either side, as the cadence may change along a trail."""


@dataclass(frozen=True)
class Trails:
    """The arrays have an item for each trail, except `of_image`."""

    of_image: Ints
    first_image: Ints
    start_s: Floats
    end_s: Floats
    step_s: Floats
    """The median time between its images, or 0 for a single image."""


def find_trails(body: Ints, station: Ints, seconds: Floats) -> Trails:
    """The images are in a `Campaign`'s order. A trail is broken at a step of over four usual ones, or ten minutes."""
    step_s = np.diff(seconds, prepend=np.nan)
    is_start = starts_of_runs(body, station) | (step_s > _LONGEST_STEP_S)
    step_s[is_start | (step_s == 0)] = np.nan
    is_start |= _is_gap(step_s, numbered(is_start))
    step_s[is_start] = np.nan

    of_image = numbered(is_start)
    first_image = np.flatnonzero(is_start)
    last_image = np.append(first_image[1:], len(seconds)) - 1
    usual_step_s = np.nan_to_num(median_by(of_image, step_s, len(first_image)))
    return Trails(of_image, first_image, seconds[first_image], seconds[last_image], usual_step_s)


def _is_gap(step_s: Floats, run: Ints) -> Mask:
    """Whether each step is far longer than those about it in its run."""
    shortest_s = np.fmin.reduceat(step_s, np.flatnonzero(starts_of_runs(run)))
    long_steps = np.flatnonzero(step_s > _STEPS_IN_A_GAP * shortest_s[run])
    near = long_steps[:, None] + np.arange(-_NEIGHBOURS, _NEIGHBOURS + 1)
    inside = np.clip(near, 0, len(run) - 1)
    is_in_run = (near == inside) & (run[inside] == run[long_steps, None])
    near_s = np.sort(np.where(is_in_run, step_s[inside], np.nan), axis=1)
    usual_s = near_s[np.arange(len(near_s)), (np.isfinite(near_s).sum(axis=1) - 1) // 2]
    is_gap = np.zeros(len(run), dtype=bool)
    is_gap[long_steps] = step_s[long_steps] > _STEPS_IN_A_GAP * usual_s
    return is_gap


@dataclass(frozen=True)
class GroupedSpans:
    """Spans of time, each of which belongs to a group."""

    group: Ints
    start_s: Floats
    end_s: Floats

    def __getitem__(self, chosen: Ints | Mask) -> "GroupedSpans":
        return GroupedSpans(self.group[chosen], self.start_s[chosen], self.end_s[chosen])

    def count_overlapping(self, others: "GroupedSpans") -> Ints:
        """For each of the others, how many of these spans in its own group it shares an instant with."""
        starts = np.sort(sort_key(self.group, self.start_s))
        ends = np.sort(sort_key(self.group, self.end_s))
        begun = np.searchsorted(starts, sort_key(others.group, others.end_s), "right")
        over = np.searchsorted(ends, sort_key(others.group, others.start_s), "left")
        return begun - over
