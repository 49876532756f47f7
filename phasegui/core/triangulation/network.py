"""The unknowns that events share: the stations' clock offsets and the sites' places.

They are kept in one vector: a clock for each station in seconds, and then x, y and z for each site in km. Those that
are not fitted may still have a stated error, which is carried into the covariance of all (a "consider" analysis, as in
Tapley, Schutz and Born 2004, Statistical Orbit Determination, chapter 6).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from phasegui.core.least_squares import diagonal_of, inverse
from phasegui.core.triangulation.campaign import Campaign
from phasegui.core.vectors import Floats, Ints, Mask

# A fitted unknown is held to its given value this loosely, so that one which the data leave open stays finite.
LOOSE_CLOCK_S = 30.0
LOOSE_PLACE_KM = 100.0
_LENGTH_SIGMA_KM = 1e-6

_Item = TypeVar("_Item", bound=np.generic)


class Length(NamedTuple):
    """A known straight distance between two sites."""

    first: int
    second: int
    km: float


@dataclass(frozen=True)
class Normals:
    """The reduced normal equations of all the events, summed."""

    matrix: Floats
    right_side: Floats
    phase_right_side: Floats
    """What leaving out the phase correction would add to `right_side`."""

    @classmethod
    def empty(cls, size: int) -> "Normals":
        return cls(np.zeros((size, size)), np.zeros(size), np.zeros(size))

    def add(self, index: Ints, share: Floats, matrix: Floats, right_side: Floats, phase_right_side: Floats) -> None:
        """Takes those of some events, each with its share of the weight. `index` is from `Network.index_of`."""
        cells = index[:, :, None] * len(self.right_side) + index[:, None, :]
        np.add.at(self.matrix.ravel(), cells.ravel(), np.nan_to_num(matrix * share[:, None, None]).ravel())
        np.add.at(self.right_side, index, np.nan_to_num(right_side * share[:, None]))
        np.add.at(self.phase_right_side, index, np.nan_to_num(phase_right_side * share[:, None]))


class Network:
    """The present values of the shared unknowns, and how well they are known."""

    def __init__(self, campaign: Campaign, clock_sigma_s: float, station_sigma_km: float) -> None:
        self._campaign = campaign
        self._clocks = campaign.station_count
        self.size = self._clocks + 3 * campaign.site_count
        self.values = np.zeros(self.size)
        self.is_fitted: Mask = np.zeros(self.size, dtype=bool)
        self.lengths: Sequence[Length] = ()
        self.phase_effect = np.zeros(self.size)
        """How far the values would be off without the phase correction."""
        self.fit_sigma = np.zeros(self.size)
        """Each value's sigma from the images alone."""
        self._stated_variance = self._for_each(clock_sigma_s, station_sigma_km) ** 2
        self._covariance: Floats | None = None

    def _for_each(self, of_clocks: float, of_places: float) -> Floats:
        return np.where(np.arange(self.size) < self._clocks, of_clocks, of_places)

    def clocks_of(self, vector: NDArray[_Item]) -> NDArray[_Item]:
        """(stations): a view of that part of a vector like `values`."""
        return vector[: self._clocks]

    def places_of(self, vector: NDArray[_Item]) -> NDArray[_Item]:
        """(3, sites): the same."""
        return vector[self._clocks :].reshape(-1, 3).T

    @property
    def clock_offset_s(self) -> Floats:
        return self.clocks_of(self.values)

    @property
    def shift_km(self) -> Floats:
        """(3, sites): from the given places."""
        return self.places_of(self.values)

    @property
    def clock_sigma_s(self) -> Floats:
        return np.sqrt(self.covariance_among(np.arange(self._clocks)[:, None])[:, 0, 0])

    @property
    def place_covariance_km2(self) -> Floats:
        """(sites, 3, 3)"""
        return self.covariance_among(np.arange(self._clocks, self.size).reshape(-1, 3))

    def hold_clocks(self, stations: Mask, sigma_s: float) -> None:
        """They are no longer fitted, and get this error unless one was stated."""
        self.clocks_of(self.is_fitted)[stations] = False
        variance = self.clocks_of(self._stated_variance)
        variance[stations & (variance == 0)] = sigma_s**2

    def index_of(self, station_of_slot: Ints) -> Ints:
        """(events, slots × 4): where each event's station unknowns are in `values`."""
        place = self._clocks + 3 * self._campaign.site_of_station[station_of_slot]
        return np.stack([station_of_slot, place, place + 1, place + 2], axis=2).reshape(len(place), -1)

    def covariance_among(self, index: Ints) -> Floats:
        """For each row of indexes, that of those unknowns."""
        if self._covariance is None:
            return _diagonal_among(self._stated_variance, index)
        return self._covariance[index[:, :, None], index[:, None, :]]

    def stated_covariance_among(self, index: Ints) -> Floats | None:
        """The same for the stated errors of what is not fitted, or None if there are none."""
        variance = self._stated_variance * ~self.is_fitted
        return _diagonal_among(variance, index) if variance.any() else None

    def solve(self, normals: Normals) -> Floats:
        """Gives the Gauss-Newton step for `values`, and keeps its covariance."""
        loose_weight = self._for_each(LOOSE_CLOCK_S, LOOSE_PLACE_KM) ** -2
        matrix = normals.matrix.copy()
        diagonal_of(matrix)[...] += loose_weight
        right_side = normals.right_side - loose_weight * self.values
        fitted = np.flatnonzero(self.is_fitted)
        held = np.flatnonzero(~self.is_fitted)
        covariance = inverse(matrix[np.ix_(fitted, fitted)])
        step = covariance @ right_side[fitted]
        following = -covariance @ matrix[np.ix_(fitted, held)]
        phase_effect = covariance @ normals.phase_right_side[fitted]

        # Each length is one more observation, which is taken in as a Kalman filter would.
        for each in self.lengths:
            slope, misfit_km = self._length_equation(each)
            spread = covariance @ slope[fitted]
            gain = spread / (slope[fitted] @ spread + _LENGTH_SIGMA_KM**2)
            if spread.any():
                step += gain * (misfit_km - slope[fitted] @ step)
                following -= np.outer(gain, slope[fitted] @ following + slope[held])
                phase_effect -= gain * (slope[fitted] @ phase_effect)
                covariance -= np.outer(gain, spread)

        carried = following * self._stated_variance[held]
        self._covariance = np.diag(self._stated_variance)
        self._covariance[np.ix_(fitted, fitted)] = covariance + carried @ following.T
        self._covariance[np.ix_(fitted, held)] = carried
        self._covariance[np.ix_(held, fitted)] = carried.T
        self.fit_sigma = np.zeros(self.size)
        self.fit_sigma[fitted] = np.sqrt(np.abs(diagonal_of(covariance)))
        self.phase_effect = np.zeros(self.size)
        self.phase_effect[fitted] = phase_effect
        whole_step = np.zeros(self.size)
        whole_step[fitted] = step
        return whole_step

    def length_misfit_km(self, length: Length) -> float:
        """The known distance less that between the present places."""
        return self._length_equation(length)[1]

    def _length_equation(self, length: Length) -> tuple[Floats, float]:
        site_km = self._campaign.site_km + self.shift_km
        chord_km = site_km[:, length.second] - site_km[:, length.first]
        distance_km = float(np.linalg.norm(chord_km))
        slope = np.zeros(self.size)
        self.places_of(slope)[:, length.second] = chord_km / distance_km
        self.places_of(slope)[:, length.first] = -chord_km / distance_km
        return slope, length.km - distance_km


def _diagonal_among(variance: Floats, index: Ints) -> Floats:
    """Two cameras of one site have the same unknowns for their place, so theirs are wholly correlated."""
    return (index[:, :, None] == index[:, None, :]) * variance[index][:, :, None]
