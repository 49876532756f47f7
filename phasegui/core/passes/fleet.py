"""The positions of many objects at once.

Most objects have one element set, which SGP4 follows through the whole search. Those are called plain here, and go
straight to SGP4, as a catalogue has tens of thousands of them. The others go through their `Ephemeris`.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from sgp4.api import Satrec

from phasegui.core.ephemeris import Ephemeris, Positions
from phasegui.core.findings.finding import Finding
from phasegui.core.measurement import EARTH_SPIN_RAD_S
from phasegui.core.orbits import GM_KM3_S2, ElementSet, doubts_of, first_failure
from phasegui.core.passes.sun_table import SunTable
from phasegui.core.station import EQUATOR_KM
from phasegui.core.timescales import DAY_S, MJD_ZERO, Instants
from phasegui.core.vectors import Floats, Ints, Mask, turn_axes

_SAFE_PERIGEE_KM = EQUATOR_KM + 200  # a lower orbit may touch the ground between any two trials
_TRIED_BEYOND = 1.3  # times the age at the search's end, which takes in the first trial after it
_SURVEY_SAMPLES = 1000
_FOLLOWED_MARGIN_S = 1e6
_LOST_MARGIN_S = -1000.0
_EDGE_ROOM_S = 1.0  # kept clear of a precise orbit's ends, for the light time of a predicted plate


class Loss(NamedTuple):
    """The first time in a search at which SGP4 cannot follow an object, with its error code."""

    seconds: float
    code: int


class Fleet:
    """Some objects between two times. It must stay on one thread."""

    def __init__(self, ephemerides: Sequence[Ephemeris], sun: SunTable, first_s: float, last_s: float) -> None:
        self.sun = sun
        self._ephemerides = ephemerides
        self._first_s = first_s
        self._last_s = last_s
        self._plain_records: dict[int, Satrec] = {}
        self._may_be_lost: list[int] = []
        for owner, ephemeris in enumerate(ephemerides):
            records = [each.record() for each in ephemeris.element_sets]
            if not all(map(self._is_safe, ephemeris.element_sets, records)):
                self._may_be_lost.append(owner)
            elif len(records) == 1 and not ephemeris.precise:
                self._plain_records[owner] = records[0]

        perigee_km, apogee_km = np.array([each.radii_km for each in ephemerides]).reshape(-1, 2).T
        self.perigee_km: Floats = perigee_km
        self.greatest_speed_km_s: Floats = np.sqrt(2 * GM_KM3_S2 / np.maximum(0.9 * perigee_km, EQUATOR_KM))
        """The speed of escape from somewhat below each one's perigee. Nothing in that orbit is faster."""
        self.greatest_ground_speed_km_s: Floats = self.greatest_speed_km_s + EARTH_SPIN_RAD_S * apogee_km
        """The same against the turning Earth."""

    def __len__(self) -> int:
        return len(self._ephemerides)

    def _is_safe(self, element_set: ElementSet, record: Satrec) -> bool:
        epoch_days = element_set.epoch_mjd - self.sun.day
        latest_days = max(self._last_s / DAY_S - epoch_days, 0)
        earliest_days = min(self._first_s / DAY_S - epoch_days, 0)
        if element_set.radii_km[0] < _SAFE_PERIGEE_KM:
            return False
        return not any(first_failure(element_set, record, _TRIED_BEYOND * age) for age in (latest_days, earliest_days))

    def positions_km(self, owner: Ints, seconds: Floats) -> Floats:
        """NaN where there is none."""
        whole_days = np.full(len(seconds), MJD_ZERO + self.sun.day)
        further_days = seconds / DAY_S
        teme_km = np.zeros((len(seconds), 3))
        error = np.zeros(len(seconds), dtype=np.uint8)
        others = []
        for number, rows in _runs(owner):
            if record := self._plain_records.get(number):
                error[rows], teme_km[rows], _ = record.sgp4_array(whole_days[rows], further_days[rows])
            else:
                others.append((number, rows))
        teme_km[error != 0] = np.nan
        positions_km = turn_axes(teme_km.T, self.sun.teme_angle(seconds))
        for number, rows in others:
            positions_km[:, rows] = self._from_ephemeris(number, seconds[rows]).km
        return positions_km

    def _from_ephemeris(self, number: int, seconds: Floats) -> Positions:
        from_teme = partial(turn_axes, angle=self.sun.teme_angle(seconds))
        return self._ephemerides[number].at(Instants.after(self.sun.day, seconds), from_teme)

    def coverage_margin_s(self, owner: Ints, seconds: Floats, has_position: Mask) -> Floats:
        """Positive while there is an orbit to follow. Precise orbits give the time to the nearest of their ends."""
        margin_s = np.where(has_position, _FOLLOWED_MARGIN_S, _LOST_MARGIN_S)
        if len(self._plain_records) == len(self):
            return margin_s
        for number, rows in _runs(owner):
            ephemeris = self._ephemerides[number]
            if not ephemeris.element_sets:
                first_s, last_s = (np.array(ephemeris.spans_mjd).reshape(-1, 2).T[:, :, None] - self.sun.day) * DAY_S
                within_s = np.minimum(seconds[rows] - first_s, last_s - seconds[rows])
                margin_s[rows] = within_s.max(axis=0, initial=_LOST_MARGIN_S) - _EDGE_ROOM_S
        return margin_s

    def ages_and_findings(self, owner: Ints, seconds: Floats) -> tuple[Floats, list[tuple[Mask, Finding]]]:
        """The days since the epoch of the element set in use, and each finding with the rows that have it."""
        age_days = np.full(len(owner), np.nan)
        findings: dict[Finding, Mask] = {}

        def add(rows: Ints | slice, have_it: Mask, finding: Finding) -> None:
            findings.setdefault(finding, np.zeros(len(owner), dtype=bool))[rows] |= have_it

        plain_owners = list(self._plain_records)
        plain_sets = [self._ephemerides[number].element_sets[0] for number in plain_owners]
        plain = np.flatnonzero(np.isin(owner, plain_owners))
        used = np.searchsorted(plain_owners, owner[plain])
        epoch_mjd = np.array([each.epoch_mjd for each in plain_sets])[used]
        age_days[plain] = self.sun.day + seconds[plain] / DAY_S - epoch_mjd
        for have_it, finding in doubts_of(plain_sets, used, age_days[plain]):
            add(plain, have_it, finding)

        for number, rows in _runs(owner):
            if number not in self._plain_records:
                positions = self._from_ephemeris(number, seconds[rows])
                age_days[rows] = positions.age_days
                for finding, have_it in positions.findings.items():
                    add(rows, have_it, finding)
        return age_days, [(rows, finding) for finding, rows in findings.items()]

    @property
    def loss_precision_s(self) -> float:
        """By how much the time of a `Loss` may be late."""
        return (self._last_s - self._first_s) / (_SURVEY_SAMPLES - 1) ** 2

    def losses(self) -> dict[int, Loss]:
        """By owner, for the objects that SGP4 cannot follow all through the search."""
        found = {number: self._loss(number) for number in self._may_be_lost}
        return {number: loss for number, loss in found.items() if loss}

    def _loss(self, number: int) -> Loss | None:
        """Surveys the whole search, and then again the step that ends in the first failure."""
        loss = None
        first_s = self._first_s
        last_s = self._last_s
        for _ in range(2):
            seconds = np.linspace(first_s, last_s, _SURVEY_SAMPLES)
            error = self._from_ephemeris(number, seconds).sgp4_error
            if not error.any():
                break
            failed = int(np.flatnonzero(error)[0])
            loss = Loss(float(seconds[failed]), int(error[failed]))
            first_s = seconds[max(failed - 1, 0)]
            last_s = loss.seconds
        return loss


def _runs(owner: Ints) -> Iterator[tuple[int, slice]]:
    """Each owner, with the neighbouring rows that it has."""
    bounds = np.flatnonzero(np.diff(owner, prepend=-1, append=-1))
    for number, (first, end) in zip(owner[bounds[:-1]].tolist(), pairwise(bounds.tolist()), strict=True):
        yield number, slice(first, end)
