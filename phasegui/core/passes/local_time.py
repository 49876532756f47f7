"""The clocks of a time zone during a search, and the hours that a user keeps by them."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo
from itertools import pairwise

import numpy as np

from phasegui.core.timescales import DAY_S
from phasegui.core.vectors import Floats, Mask

_MJD_ZERO = datetime(1858, 11, 17, tzinfo=UTC)


@dataclass(frozen=True)
class Hours:
    """A part of every day, in minutes after midnight. One that ends before it starts runs through midnight."""

    from_minute: int
    to_minute: int

    def __str__(self) -> str:
        return "-".join(f"{each // 60:02}:{each % 60:02}" for each in (self.from_minute, self.to_minute))

    @property
    def length_s(self) -> float:
        return 60 * (self.to_minute - self.from_minute) % DAY_S or DAY_S


@dataclass(frozen=True)
class LocalTime:
    """Turns a search's seconds, which count from the midnight (UTC) of the MJD `day`, into one zone's time."""

    day: int
    zone: tzinfo = UTC

    def at(self, seconds: float) -> datetime:
        """To the nearest second."""
        return (_MJD_ZERO + timedelta(days=self.day, seconds=round(seconds))).astimezone(self.zone)

    def offset_s(self, seconds: float) -> float:
        """How far the zone's clocks are ahead of UTC."""
        return (self.at(seconds).utcoffset() or timedelta()).total_seconds()

    def changes_s(self, first_s: float, last_s: float) -> list[float]:
        """The times between two others at which the clocks are changed. None changes twice in a day."""
        days_s = np.arange(first_s // DAY_S, last_s // DAY_S + 2) * DAY_S
        changes = []
        for before_s, after_s in pairwise(days_s.tolist()):
            offset_s = self.offset_s(before_s)
            if self.offset_s(after_s) != offset_s:
                changes.append(self._first_without(offset_s, before_s, after_s))
        return [each for each in changes if first_s < each <= last_s]

    def _first_without(self, offset_s: float, before_s: float, after_s: float) -> float:
        while after_s - before_s > 1:
            middle_s = (before_s + after_s) // 2
            if self.offset_s(middle_s) == offset_s:
                before_s = middle_s
            else:
                after_s = middle_s
        return after_s

    def offsets_s(self, seconds: Floats) -> Floats:
        """As `offset_s`, for many times."""
        if not len(seconds):
            return seconds
        first_s = float(np.floor(seconds.min()))
        changes_s = self.changes_s(first_s, seconds.max())
        offsets_s = np.array([self.offset_s(each) for each in (first_s, *changes_s)])
        return offsets_s[np.searchsorted(changes_s, seconds, side="right")]

    def reaches_into(self, hours: Hours, start_s: Floats, end_s: Floats) -> Mask:
        """Whether the clocks show one of those hours at any time in each span.

        When they are put back, the hour that comes twice counts both times.
        """
        reaches = np.zeros(len(start_s), dtype=bool)
        if not len(start_s):
            return reaches
        first_s = float(np.floor(start_s.min()))
        for from_s, until_s in pairwise([first_s, *self.changes_s(first_s, end_s.max()), np.inf]):
            part_start_s = np.maximum(start_s, from_s)
            part_length_s = np.minimum(end_s, until_s) - part_start_s
            since_hours_began_s = (part_start_s + self.offset_s(from_s) - 60 * hours.from_minute) % DAY_S
            starts_within = since_hours_began_s < hours.length_s
            lasts_until_they_begin = since_hours_began_s + part_length_s > DAY_S
            reaches |= (part_length_s > 0) & (starts_within | lasts_until_they_begin)
        return reaches
