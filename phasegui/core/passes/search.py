"""Finding the spans in which all of some conditions hold, and missing none that lasts 20 seconds."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from phasegui.core.vectors import Floats, Ints, Mask

Margins = Callable[[Floats], Floats]
"""A row for each condition, positive while it holds. None changes by more than one in a second."""
WINDOW = -1
"""In place of a condition's number, for a span that is cut by the end of the search."""
_FINEST_S = 20.0
_HALVINGS = 7


@dataclass(frozen=True)
class Spans:
    start_s: Floats
    end_s: Floats
    start_cause: Ints
    end_cause: Ints

    def __len__(self) -> int:
        return len(self.start_s)

    def __getitem__(self, rows: Mask | Ints | slice) -> "Spans":
        return Spans(*(values[rows] for values in vars(self).values()))

    def followed_by(self, later: "Spans") -> "Spans":
        """A span that runs to the end of this search, and on from the start of the next, becomes one."""
        is_joined = bool(len(self) and len(later) and self.end_cause[-1] == later.start_cause[0] == WINDOW)
        starts, ends = later[int(is_joined) :], self[: len(self) - is_joined]
        return Spans(
            np.append(self.start_s, starts.start_s),
            np.append(ends.end_s, later.end_s),
            np.append(self.start_cause, starts.start_cause),
            np.append(ends.end_cause, later.end_cause),
        )


NO_SPANS = Spans(np.empty(0), np.empty(0), np.empty(0, dtype=np.int64), np.empty(0, dtype=np.int64))


def _holds(margins: Floats) -> Mask:
    return margins.min(axis=0) >= 0


def _edges(
    margins: Margins, outside_s: Floats, inside_s: Floats, outside: Floats, inside: Floats
) -> tuple[Floats, Ints]:
    """Between each pair of times, the one at which the last of the conditions comes to hold, and which that is."""
    for last_round in (False, False, False, True):
        shares = np.where(outside < 0, outside / np.minimum(outside - inside, -1e-300), -1)
        edge = outside_s + shares.max(axis=0) * (inside_s - outside_s)
        if not last_round and len(edge):
            found = margins(edge)
            holds = _holds(found)
            outside_s, outside = np.where(holds, outside_s, edge), np.where(holds, outside, found)
            inside_s, inside = np.where(holds, edge, inside_s), np.where(holds, found, inside)
    return edge, shares.argmax(axis=0)


def spans(margins: Margins, first_s: float, last_s: float) -> Spans:
    """Halves each interval until its margins prove that nothing changes in it, or until it is short."""
    times, step = np.linspace(first_s, last_s, int((last_s - first_s) / (_FINEST_S * 2**_HALVINGS)) + 2, retstep=True)
    values = margins(times)
    at_first, at_last = _holds(values[:, [0, -1]])
    start, before, after = times[:-1], values[:, :-1], values[:, 1:]
    while step > _FINEST_S and len(start):
        total = before + after
        is_open = ((total > -step).all(axis=0) & (total < step).any(axis=0)) | (_holds(before) != _holds(after))
        start, before, after, step = start[is_open], before[:, is_open], after[:, is_open], step / 2
        middle = margins(start + step) if len(start) else before
        start = np.stack([start, start + step], axis=-1).ravel()
        before, after = (
            np.stack(pair, axis=-1).reshape(len(values), -1) for pair in ((before, middle), (middle, after))
        )
    changes = _holds(before) != _holds(after)
    start, before, after, rises = start[changes], before[:, changes], after[:, changes], _holds(after[:, changes])
    outside_s, inside_s = start + step * ~rises, start + step * rises
    edge, cause = _edges(margins, outside_s, inside_s, np.where(rises, before, after), np.where(rises, after, before))
    return Spans(
        np.append([first_s] * int(at_first), edge[rises]),
        np.append(edge[~rises], [last_s] * int(at_last)),
        np.append([WINDOW] * int(at_first), cause[rises]).astype(np.int64),
        np.append(cause[~rises], [WINDOW] * int(at_last)).astype(np.int64),
    )
