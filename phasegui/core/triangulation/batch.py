"""Fitting the paths of some events of like size together, by Gauss-Newton steps on the model of a measurement."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from phasegui.core.least_squares import Fit, cauchy_weight
from phasegui.core.measurement import LIGHT_KM_S, Reference, Sight, clock_rate, line_of_sight
from phasegui.core.triangulation import paths
from phasegui.core.triangulation.campaign import Campaign
from phasegui.core.triangulation.coupling import Coupling, couple
from phasegui.core.triangulation.events import NO_EVENT, SAME_INSTANT_S, Events
from phasegui.core.triangulation.problem import PathProblem
from phasegui.core.triangulation.weighting import TERMS_TRIED, Weighting, weigh
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, Ints, Mask, hypot, length

ASSUMED_NOISE_RAD = 3 / ARCSEC_PER_RADIAN
"""For an event whose images are too few to show their noise, if its file states none."""
_MODEL_ERROR_RAD = 0.02 / ARCSEC_PER_RADIAN  # against a ray that is traced through the air
REFRACTION_ERROR_SHARE = 0.06  # down to 15° of elevation
_FEWEST_STEPS = 6
"""With fewer steps from one image of a trail to the next, an event cannot tell its noise from a disagreement."""

_SHORTEST_HALF_SPAN_S = 0.02  # light crosses the Earth's radius in this time
_TYPICAL_RANGE_KM = 1000.0
_MOST_STEPS = 12
_LINEAR_RAD = 3e-5
"""A step that moves the path by less, as a share of the range, needs no further one."""
_LONGEST_STEP = 0.7
"""As a share of the range. It keeps a poor start from carrying the path past the station."""

_IMAGES_IN_A_BATCH = 12_000  # the arrays then stay within a processor's cache, or near it
_SLOT_PAIRS_IN_A_BATCH = 250_000
_MOST_PADDING = 1.25


@dataclass(frozen=True)
class Linearised:
    """The model of a measurement at the present paths. Vectors are (3, events × images), as in `Sight`."""

    problem: PathProblem
    basis: Floats
    sight: Sight
    velocity_km_s: Floats
    station_slope: Floats
    """As `Coupling.slope`."""
    model_error_rad: Floats
    """(events, images): how far the model itself may be off."""
    other_directions: Floats
    """(events, 2, images): what the misfit would gain if geometric directions were against the stars, or vice versa."""


@dataclass(frozen=True)
class PathFit:
    """The last step of a batch's fit. It takes much memory, so it is used at once and not kept."""

    linearised: Linearised
    weighting: Weighting
    fit: Fit

    @property
    def problem(self) -> PathProblem:
        return self.linearised.problem

    @property
    def residuals(self) -> Floats:
        return self.problem.residuals_of(self.fit)

    @cached_property
    def coupling(self) -> Coupling:
        return couple(self.problem, self.fit, self.weighting.weight, self.linearised.station_slope)

    def response(self, change: Floats) -> tuple[Floats, Floats]:
        """What adding `change` to the misfit would add to the coefficients, and to the residuals."""
        return self.problem.response(self.fit, self.weighting.weight, change)


class EventBatch:
    """Some events with their paths. Arrays are (events, images), padded with copies of each event's last image."""

    def __init__(self, campaign: Campaign, events: Ints, rows: Ints, is_image: Mask) -> None:
        """`rows` are the images' numbers in the campaign, in its order."""
        self.events = events
        self.rows = rows
        self.is_image = is_image
        self.images = campaign.images(rows.ravel())
        self._written_s = campaign.written_s[rows]
        self._precision_rad = campaign.precision_rad[rows]
        self._is_usable = is_image & ~campaign.is_excluded[rows]

        self._station = campaign.station[rows]
        self._slot = np.cumsum(np.diff(self._station, axis=1, prepend=self._station[:, :1]) != 0, axis=1)
        self.station_of_slot = np.repeat(self._station[:, :1], self._slot.max() + 1, axis=1)
        """(events, slots). A slot that an event does not use has its first station, and no images."""
        np.put_along_axis(self.station_of_slot, self._slot, self._station, axis=1)
        steps = self._is_usable.sum(axis=1) - self._slot[:, -1] - 1
        self.is_sparse: Mask = steps < _FEWEST_STEPS
        self.is_noise_assumed: Mask = self.is_sparse & np.isnan(self._precision_rad).all(axis=1)

        self._clock_offset_s = np.zeros(rows.shape)
        self.exposures = self.images.exposures
        self.light_time_s = np.zeros(rows.shape)
        self.coefficients_km = np.zeros((len(rows), paths.MOST_TERMS, 3))
        self._noise_rad = np.nan_to_num(self._precision_rad, nan=ASSUMED_NOISE_RAD)
        self._assumed_noise_rad = ASSUMED_NOISE_RAD

    def set_stations(self, clock_offset_s: Floats, shift_km: Floats) -> None:
        """Takes each station's clock offset, and its shift (3, stations) from its given place."""
        self._clock_offset_s = clock_offset_s[self._station]
        given = self.images.exposures
        self.exposures = replace(given, station_km=given.station_km + shift_km[:, self._station.ravel()])

    def start(self) -> None:
        """First paths, from the linear problem that each should lie on its rays."""
        true_s = self._written_s + self._clock_offset_s
        half_span_s = np.ptp(true_s, axis=1) / 2
        self._middle_s = true_s.min(axis=1) + half_span_s
        self.half_span_s = np.maximum(half_span_s, _SHORTEST_HALF_SPAN_S)
        self.is_one_instant: Mask = half_span_s <= SAME_INSTANT_S
        self._fewest_free_terms = np.where(self.is_one_instant, 1, 2)
        self._free_terms = self._fewest_free_terms

        free_fall_km = paths.free_fall_km(np.zeros(len(self.rows)), self.half_span_s)
        basis = self.basis(paths.terms_that_matter(free_fall_km))
        slope = self.by_event(self.images.axes.swapaxes(0, 1) / _TYPICAL_RANGE_KM)
        misfit = self.by_event(self.images.across(self.exposures.station_km) / _TYPICAL_RANGE_KM)
        problem = self._problem(basis, slope, misfit, free_fall_km, np.zeros(self.rows.shape))
        self.move_paths(problem.solve(self._is_usable / ASSUMED_NOISE_RAD**2).solution)
        self._find_light_times(basis)
        self._middle_s -= self.light_time_s.mean(axis=1)

    def refine(self, assumed_noise_rad: float) -> PathFit:
        """Takes steps until the paths and the weights stay as they are."""
        self._assumed_noise_rad = assumed_noise_rad
        for _ in range(_MOST_STEPS):
            linearised = self._linearised()
            weighting = weigh(linearised.problem, np.maximum(self._noise_rad, linearised.problem.least_rad))
            problem = linearised.problem.with_free_terms(weighting.free_terms)
            fit = problem.solve(weighting.weight)

            moved = self._take_step(linearised, fit)
            noise_change = np.abs(np.log(weighting.noise_rad / self._noise_rad)).max()
            has_more_terms = (weighting.free_terms > self._free_terms).any()
            self._noise_rad = weighting.noise_rad
            self._free_terms = weighting.free_terms
            if not (moved > _LINEAR_RAD).any() and noise_change < np.log(3) and not has_more_terms:
                break
        return PathFit(replace(linearised, problem=problem), weighting, fit)

    def rough_step(self) -> PathFit:
        """One quick step, for while the clocks and places are still far off. Strays only lose some weight."""
        linearised = self._linearised()
        problem = linearised.problem
        distance_rad = hypot(*problem.misfit.swapaxes(0, 1))
        noise_rad = problem.robust_noise(distance_rad)
        self._noise_rad = noise_rad
        weighting = Weighting(
            noise_rad / np.sqrt(cauchy_weight(distance_rad / noise_rad)), problem.is_usable, problem.free_terms
        )
        fit = problem.solve(weighting.weight)
        self._take_step(linearised, fit)
        return PathFit(linearised, weighting, fit)

    def _take_step(self, linearised: Linearised, fit: Fit) -> Floats:
        """Gives how far the fit would move each path, as a share of the range."""
        moved_km = length(paths.values_of(fit.solution.reshape(len(self.rows), -1, 3), linearised.basis))
        moved = (moved_km / linearised.sight.range_km.reshape(moved_km.shape)).max(axis=1)
        self.move_paths(fit.solution * np.minimum(1, _LONGEST_STEP / moved)[:, None])
        self._find_light_times(linearised.basis)
        return moved

    def move_paths(self, change_km: Floats) -> None:
        """Adds (events, terms × 3) to the coefficients."""
        change_km = np.nan_to_num(change_km, posinf=0, neginf=0).reshape(len(self.rows), -1, 3)
        self.coefficients_km[:, : change_km.shape[1]] += change_km

    def positions_km(self, basis: Floats) -> Floats:
        """(3, events × images): where each path was when the light of each image left it."""
        return paths.values_of(self.coefficients_km[:, : basis.shape[1]], basis).reshape(3, -1)

    def left_s(self) -> Floats:
        """When the light of each image left the satellite."""
        return self._written_s + self._clock_offset_s - self.light_time_s

    def across(self, vector: Floats) -> Floats:
        """(3, events × images) becomes (events, 2, images), east and north."""
        return self.by_event(self.images.across(vector))

    def by_event(self, flat: Floats) -> Floats:
        """(..., events × images) becomes (events, ..., images)."""
        return np.ascontiguousarray(np.moveaxis(flat.reshape(*flat.shape[:-1], *self.rows.shape), -2, 0))

    def basis(self, terms: int) -> Floats:
        since_middle_s = self._written_s - self._middle_s[:, None] + self._clock_offset_s - self.light_time_s
        return paths.chebyshev_basis(np.clip(since_middle_s / self.half_span_s[:, None], -100, 100), terms)

    def _find_light_times(self, basis: Floats) -> None:
        range_km = length(self.positions_km(basis) - self.exposures.station_km)
        self.light_time_s = range_km.reshape(self.rows.shape) / LIGHT_KM_S

    def _linearised(self) -> Linearised:
        free_fall_km = paths.free_fall_km(length(self.coefficients_km[:, 0].T), self.half_span_s)
        terms_to_try = min(int(self._free_terms.max()) + TERMS_TRIED, self.rows.shape[1] // 3, paths.MOST_TERMS)
        basis = self.basis(max(paths.terms_that_matter(free_fall_km), terms_to_try))
        self.coefficients_km[:, basis.shape[1] :] = 0
        sight = line_of_sight(
            self.exposures, self.positions_km(basis), self.light_time_s.ravel(), self._clock_offset_s.ravel()
        )
        velocity_km_s = paths.rates_of(self.coefficients_km[:, : basis.shape[1]], basis, self.half_span_s)
        velocity_km_s = velocity_km_s.reshape(3, -1)

        residuals = self.images.residuals(sight)
        range_km = np.maximum(sight.range_km, 1e-3)
        slope = (self.images.axes + residuals[:, None] * sight.direction) / range_km
        refraction_error_rad = REFRACTION_ERROR_SHARE * length(sight.refraction_shift)
        model_error_rad = hypot(np.array(_MODEL_ERROR_RAD), refraction_error_rad).reshape(self.rows.shape)
        slope = self.by_event(slope.swapaxes(0, 1))
        problem = self._problem(basis, slope, self.by_event(residuals), free_fall_km, model_error_rad)
        clock_slope = self.across(clock_rate(self.exposures, sight, velocity_km_s))
        station_slope = np.concatenate([clock_slope[:, None], -slope], axis=1)
        reference = self.exposures.reference
        other_directions = np.where(reference == Reference.GEOMETRIC, self.images.aberration, 0.0)
        other_directions -= np.where(reference == Reference.STARS, self.images.aberration, 0.0)
        other_directions += self.images.across(sight.refraction_shift)
        return Linearised(
            problem, basis, sight, velocity_km_s, station_slope, model_error_rad, self.by_event(other_directions)
        )

    def _problem(
        self, basis: Floats, slope: Floats, misfit: Floats, free_fall_km: Floats, model_error_rad: Floats
    ) -> PathProblem:
        events, terms, images = basis.shape
        design = basis[:, :, None, None] * np.nan_to_num(slope)[:, None]
        unstated_rad = np.where(self.is_sparse, self._assumed_noise_rad, 0.0)[:, None]
        is_stated = ~np.isnan(self._precision_rad)
        return PathProblem(
            design=design.reshape(events, terms * 3, 2, images),
            misfit=np.nan_to_num(misfit),
            coefficients_km=self.coefficients_km[:, :terms].reshape(events, -1).copy(),
            free_fall_km=free_fall_km[:, :terms],
            half_span_s=self.half_span_s,
            free_terms=self._fewest_free_terms,
            slot=self._slot,
            is_usable=self._is_usable,
            nominal_rad=np.where(is_stated, self._precision_rad, self._assumed_noise_rad),
            least_rad=np.fmax(np.where(is_stated, self._precision_rad, unstated_rad), model_error_rad),
        )


def batches_of(campaign: Campaign, events: Events) -> Iterator[EventBatch]:
    """Each event is in one batch, with others that have nearly as many images."""
    in_events = np.flatnonzero(events.of_image != NO_EVENT)
    by_event = in_events[np.argsort(events.of_image[in_events], kind="stable")]
    sizes = np.bincount(events.of_image[in_events])
    first = np.cumsum(sizes) - sizes
    by_size = np.argsort(sizes, kind="stable")
    sorted_sizes = sizes[by_size]
    done = 0
    while done < events.count:
        smallest = int(sorted_sizes[done])
        most_slots = min(smallest, campaign.station_count)
        most_events = max(min(_IMAGES_IN_A_BATCH // smallest, _SLOT_PAIRS_IN_A_BATCH // most_slots**2), 1)
        end = min(done + most_events, int(np.searchsorted(sorted_sizes, _MOST_PADDING * smallest, "right")))
        chosen = by_size[done:end]
        place = np.arange(sorted_sizes[end - 1])
        rows = by_event[first[chosen, None] + np.minimum(place, sizes[chosen, None] - 1)]
        yield EventBatch(campaign, chosen, rows, place < sizes[chosen, None])
        done = end
