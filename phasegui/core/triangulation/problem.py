"""The linear least-squares problems of some events' paths, and what their residuals say about the noise.

Every array has the events on its first axis and the images on its last. An event with fewer images than the others
is padded with images that are not usable. An image gives two observations, east and north.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from phasegui.core import least_squares
from phasegui.core.least_squares import Fit
from phasegui.core.triangulation.groups import median_by, starts_of_runs
from phasegui.core.triangulation.paths import prior_weights
from phasegui.core.vectors import Floats, Ints, Mask

_RAYLEIGH_MEDIAN = 1.1774  # the median length of an error that has a sigma of 1 on each of two axes
_BORROWED_FREEDOM = 8
"""A trail's noise is drawn towards its event's, as if that had so many degrees of freedom. Short trails need this."""
_MOST_OVER_OWN_SCATTER = 2.0
"""A trail's variance is at most so many times its own. The rest is a disagreement, and must stay in sight."""


@dataclass(frozen=True)
class PathProblem:
    """Finds the change to each path's coefficients that best fits the images."""

    design: Floats
    """(events, terms × 3, 2, images): how each coefficient moves each computed direction, in radians a km."""
    misfit: Floats
    """(events, 2, images): observed minus computed, in radians."""
    coefficients_km: Floats
    """(events, terms × 3): those from which the change is counted."""
    free_fall_km: Floats
    """(events, terms)"""
    half_span_s: Floats
    free_terms: Ints
    slot: Ints
    """(events, images): the image's station, counted within its event. An event's images of one slot are a trail."""
    is_usable: Mask
    """(events, images): it is neither padding nor left out by the user."""
    nominal_rad: Floats
    """(events, images): the stated precision, or else an assumed one. A trail's noise is a multiple of it."""
    least_rad: Floats
    """(events, images): the noise is never taken to be less."""

    def __getitem__(self, events: Ints | Mask) -> "PathProblem":
        return PathProblem(*(getattr(self, name)[events] for name in self.__dataclass_fields__))

    @property
    def flat_design(self) -> Floats:
        """(events, observations, unknowns), as `least_squares` takes it."""
        return least_squares.transposed(self.design.reshape(*self.design.shape[:2], -1))

    def solve(self, weight: Floats, misfit: Floats | None = None) -> Fit:
        """`weight` is (events, images). The residuals of the fit are laid flat: see `residuals_of`."""
        prior_weight = prior_weights(self.free_fall_km, self.half_span_s, self.free_terms)
        observed = (self.misfit if misfit is None else misfit).reshape(len(weight), -1)
        return least_squares.fit(self.flat_design, observed, np.tile(weight, 2), prior_weight, -self.coefficients_km)

    def response(self, fit: Fit, weight: Floats, change: Floats) -> tuple[Floats, Floats]:
        """What adding `change` to the misfit would add to the solution, and to the residuals."""
        weighted = (change * weight[:, None]).reshape(len(weight), -1)
        right_side = least_squares.times(least_squares.transposed(self.flat_design), weighted)
        solution = least_squares.times(fit.covariance, right_side)
        return solution, change - least_squares.times(self.flat_design, solution).reshape(change.shape)

    def residuals_of(self, fit: Fit) -> Floats:
        """(events, 2, images)"""
        return fit.residuals.reshape(self.misfit.shape)

    def with_free_terms(self, free_terms: Ints) -> "PathProblem":
        return replace(self, free_terms=free_terms)

    @cached_property
    def slot_count(self) -> int:
        return int(self.slot.max()) + 1

    @cached_property
    def trail(self) -> Ints:
        """Laid flat, with one number for each slot of each event."""
        return (self.slot + self.slot_count * np.arange(len(self.slot))[:, None]).ravel()

    def sum_by_trail(self, values: Floats | Mask) -> Floats:
        """(events, images) becomes (events, slots)."""
        sums = np.bincount(self.trail, values.ravel(), len(self.slot) * self.slot_count)
        return sums.reshape(-1, self.slot_count).astype(float)

    def sum_many_by_trail(self, values: Floats) -> Floats:
        """(events, ..., images) becomes (events, slots, ...)."""
        events, *middle, images = values.shape
        starts = np.flatnonzero(starts_of_runs(self.trail))
        by_image = np.moveaxis(values, 0, -2).reshape(-1, events * images)
        sums = np.zeros((events * self.slot_count, len(by_image)))
        sums[self.trail[starts]] = np.add.reduceat(by_image, starts, axis=1).T
        return sums.reshape(events, self.slot_count, *middle)

    def at_images(self, by_trail: Floats) -> Floats:
        """(events, slots) becomes (events, images)."""
        return by_trail.ravel()[self.trail].reshape(self.slot.shape)

    def robust_noise(self, distance_rad: Floats) -> Floats:
        """Each image's sigma on one axis, from the median of its trail's distances. Strays hardly change it."""
        ratio = np.where(self.is_usable, distance_rad / self.nominal_rad / _RAYLEIGH_MEDIAN, np.nan)
        counts = self.sum_by_trail(self.is_usable)
        of_trail = median_by(self.trail, ratio.ravel(), counts.size).reshape(counts.shape)
        middle = counts.sum(axis=1, keepdims=True).astype(np.int64) // 2
        of_event = np.take_along_axis(np.sort(ratio, axis=1), middle, axis=1)
        return self._noise(of_trail, counts, of_event)

    def noise(self, residuals: Floats, redundancy: Floats, is_kept: Mask) -> Floats:
        """Each image's sigma on one axis, from the kept residuals of its trail (Förstner's variance components).

        `redundancy` is each image's share of the degrees of freedom, from 0 to 2.
        """
        in_nominal = residuals / self.nominal_rad[:, None]
        squares = self.sum_by_trail((in_nominal**2).sum(axis=1) * is_kept)
        freedom = self.sum_by_trail(redundancy * is_kept)
        step_squares, is_pair = self.step_squares(in_nominal, is_kept)
        pairs = self.sum_by_trail(is_pair)
        own_variance = self.sum_by_trail(step_squares) / np.maximum(pairs, 1)
        squares = np.where(pairs >= 4, np.minimum(squares, _MOST_OVER_OWN_SCATTER * own_variance * freedom), squares)

        # A noise that is itself estimated gives errors with Student's distribution, whose variance is larger.
        event_freedom = np.maximum(freedom.sum(axis=1, keepdims=True), 4)
        student = event_freedom / (event_freedom - 2)
        of_trail = np.sqrt(student * squares / np.maximum(freedom, 1e-9))
        of_event = np.sqrt(student * squares.sum(axis=1, keepdims=True) / event_freedom)
        return self._noise(of_trail, freedom, of_event)

    def step_squares(self, residuals: Floats, is_kept: Mask) -> tuple[Floats, Mask]:
        """A trail's own scatter, which an error that changes slowly along it does not touch (von Neumann 1941).

        Gives the variance on one axis that the step to each image from the one before implies, and where there is one.
        """
        is_pair = np.zeros_like(is_kept)
        is_pair[:, 1:] = is_kept[:, 1:] & is_kept[:, :-1] & (self.slot[:, 1:] == self.slot[:, :-1])
        steps = np.diff(residuals, axis=2, prepend=0)
        return (steps**2).sum(axis=1) / 4 * is_pair, is_pair

    def _noise(self, of_trail: Floats, freedom: Floats, of_event: Floats) -> Floats:
        """From multiples of the nominal noise. The mean is geometric, so that a rough camera spoils no fine one."""
        own_share = freedom / (freedom + _BORROWED_FREEDOM)
        multiple = np.fmax(of_trail, of_event / 100) ** own_share * of_event ** (1 - own_share)
        return np.fmax(self.at_images(multiple) * self.nominal_rad, self.least_rad)
