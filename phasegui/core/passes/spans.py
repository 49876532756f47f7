"""Finding the spans of time in which some conditions all hold, and missing none that lasts 20 seconds.

Each condition is given as a margin in seconds. It is positive while the condition holds, and changes by at most one in
a second. The margins at the two ends of an interval can then prove that nothing changes within it, as in Shubert's
search of a function of bounded slope (SIAM J. Numer. Anal. 9, 379, 1972). Any other interval is halved, down to 20
seconds, and each change is then timed by false position.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from enum import IntEnum
from typing import NamedTuple, TypeAlias

import numpy as np

from phasegui.core.vectors import Floats, Ints, Mask, counted

SHORTEST_SPAN_S = 20.0
_HALVINGS = 7
FIRST_STEP_S = SHORTEST_SPAN_S * 2**_HALVINGS
_REFINEMENTS = 3  # enough to time an edge to a millisecond


class Cause(IntEnum):
    """Why a span starts or ends."""

    SHADOW = 0
    ELEVATION = 1
    TWILIGHT = 2
    WINDOW = 3
    """The search itself starts or ends there, or the time for which there is an orbit."""


Margins: TypeAlias = Callable[[Ints, Floats], Mapping[Cause, Floats]]
"""Takes owners in ascending order, and a time for each. Gives each condition's margins."""


@dataclass(frozen=True)
class Spans:
    """Spans of time, each of one object."""

    owner: Ints
    start_s: Floats
    end_s: Floats
    start_cause: Ints
    end_cause: Ints

    @classmethod
    def window(cls, first_s: float, last_s: float) -> "Spans":
        """The one span that a search covers."""
        cause = np.array([Cause.WINDOW])
        return cls(np.array([0]), np.array([first_s]), np.array([last_s]), cause, cause)

    @classmethod
    def joined(cls, parts: Sequence["Spans"]) -> "Spans":
        nothing = cls.window(0, 0)[:0]
        return cls(*(np.concatenate([getattr(part, each.name) for part in (nothing, *parts)]) for each in fields(cls)))

    def __len__(self) -> int:
        return len(self.start_s)

    def __getitem__(self, rows: Mask | Ints | slice) -> "Spans":
        return Spans(*(values[rows] for values in vars(self).values()))

    @property
    def duration_s(self) -> Floats:
        return self.end_s - self.start_s

    def for_each(self, owners: Ints) -> "Spans":
        """A copy of all these spans for each of the owners."""
        copies = self[np.tile(np.arange(len(self)), len(owners))]
        return Spans(np.repeat(owners, len(self)), copies.start_s, copies.end_s, copies.start_cause, copies.end_cause)

    def in_pieces(self, longest_s: float) -> "Spans":
        """With the long spans cut into pieces that touch. `rejoined` undoes it."""
        grid = Grid(self, longest_s)
        starts = np.delete(np.arange(len(grid.seconds)), grid.last)
        whole = self[grid.span[starts]]
        return replace(whole, start_s=grid.seconds[starts], end_s=grid.seconds[starts + 1])

    def rejoined(self) -> "Spans":
        """With one span in place of neighbours of one owner that touch."""
        if not len(self):
            return self
        is_apart = (self.start_s[1:] != self.end_s[:-1]) | (self.owner[1:] != self.owner[:-1])
        last_pieces = self[np.append(is_apart, True)]
        return replace(self[np.append(True, is_apart)], end_s=last_pieces.end_s, end_cause=last_pieces.end_cause)


class Grid:
    """Evenly spaced times through each of some spans, both ends included."""

    def __init__(self, spans: Spans, longest_step_s: Floats | float, fewest: int = 2) -> None:
        counts = np.maximum(spans.duration_s // longest_step_s + 2, fewest).astype(np.int64)
        self.step_s: Floats = spans.duration_s / (counts - 1)
        """For each span, as are `first` and `last`, which index its times."""
        self.first: Ints = np.cumsum(counts) - counts
        self.last: Ints = self.first + counts - 1
        self.span, place = counted(counts)
        """For each time, as are `owner` and `seconds`."""
        self.owner: Ints = spans.owner[self.span]
        self.seconds: Floats = spans.start_s[self.span] + place * self.step_s[self.span]
        self.seconds[self.last] = spans.end_s  # exactly, whatever the rounding


class _Intervals(NamedTuple):
    """`before` and `after` are the margins at the two ends, with a row for each condition."""

    owner: Ints
    start_s: Floats
    length_s: Floats
    before: Floats
    after: Floats

    def only(self, rows: Mask) -> "_Intervals":
        chosen = np.flatnonzero(rows)
        return _Intervals(
            self.owner[chosen],
            self.start_s[chosen],
            self.length_s[chosen],
            self.before.take(chosen, axis=1),
            self.after.take(chosen, axis=1),
        )

    @property
    def changes(self) -> Mask:
        return _all_hold(self.before) != _all_hold(self.after)

    @property
    def is_undecided(self) -> Mask:
        total = self.before + self.after
        one_always_fails = (total <= -self.length_s).any(axis=0)
        all_always_hold = (total >= self.length_s).all(axis=0)
        return ~(one_always_fails | all_always_hold) | self.changes


def find_spans(margins: Margins, windows: Spans) -> Spans:
    """Those parts of the windows in which all the conditions hold. Both are in order of owner, and then of time."""
    if not len(windows):
        return windows
    grid = Grid(windows, FIRST_STEP_S)
    by_cause = margins(grid.owner, grid.seconds)
    causes = np.array(list(by_cause))
    values = np.array(list(by_cause.values()))

    starts = np.delete(np.arange(len(grid.seconds)), grid.last)
    length_s = grid.step_s[grid.span[starts]]
    intervals = _Intervals(grid.owner[starts], grid.seconds[starts], length_s, values[:, starts], values[:, starts + 1])
    for _ in range(_HALVINGS):
        intervals = _halved(intervals.only(intervals.is_undecided), margins)
    intervals = intervals.only(intervals.changes)
    edge_s, condition = _time_edges(intervals, margins)

    def in_order(at_window: Mask, window_s: Floats, window_cause: Ints, within: Mask) -> tuple[Ints, Floats, Ints]:
        owner = np.append(windows.owner[at_window], intervals.owner[within])
        seconds = np.append(window_s[at_window], edge_s[within])
        cause = np.append(window_cause[at_window], causes[condition[within]])
        order = np.lexsort((seconds, owner))
        return owner[order], seconds[order], cause[order]

    holds = _all_hold(values)
    begins = _all_hold(intervals.after)
    owner, start_s, start_cause = in_order(holds[grid.first], windows.start_s, windows.start_cause, begins)
    _, end_s, end_cause = in_order(holds[grid.last], windows.end_s, windows.end_cause, ~begins)
    return Spans(owner, start_s, end_s, start_cause, end_cause)[end_s > start_s]


def _all_hold(margins: Floats) -> Mask:
    return margins.min(axis=0) >= 0


def _as_rows(margins: Margins, owner: Ints, seconds: Floats) -> Floats:
    return np.array(list(margins(owner, seconds).values()))


def _alternating(first: Floats, second: Floats) -> Floats:
    return np.stack([first, second], axis=-1).reshape(*first.shape[:-1], 2 * first.shape[-1])


def _halved(intervals: _Intervals, margins: Margins) -> _Intervals:
    half_s = intervals.length_s / 2
    middle_s = intervals.start_s + half_s
    middle = _as_rows(margins, intervals.owner, middle_s)
    return _Intervals(
        owner=intervals.owner.repeat(2),
        start_s=_alternating(intervals.start_s, middle_s),
        length_s=half_s.repeat(2),
        before=_alternating(intervals.before, middle),
        after=_alternating(middle, intervals.after),
    )


def _time_edges(intervals: _Intervals, margins: Margins) -> tuple[Floats, Ints]:
    """In each interval, the time at which a span begins or ends, and the row of the condition that decides it."""
    begins = _all_hold(intervals.after)
    end_s = intervals.start_s + intervals.length_s
    outside_s = np.where(begins, intervals.start_s, end_s)
    inside_s = np.where(begins, end_s, intervals.start_s)
    outside = np.where(begins, intervals.before, intervals.after)
    inside = np.where(begins, intervals.after, intervals.before)
    for refinements_left in range(_REFINEMENTS, -1, -1):
        # How far inward each failing margin reaches 0, if it is straight. The last to do so decides.
        crossing = np.where(outside < 0, outside / np.minimum(outside - inside, -1e-300), -1)
        edge_s = outside_s + crossing.max(axis=0) * (inside_s - outside_s)
        if refinements_left:
            found = _as_rows(margins, intervals.owner, edge_s)
            is_inside = _all_hold(found)
            outside_s = np.where(is_inside, outside_s, edge_s)
            outside = np.where(is_inside, outside, found)
            inside_s = np.where(is_inside, edge_s, inside_s)
            inside = np.where(is_inside, found, inside)
    return edge_s, crossing.argmax(axis=0)
