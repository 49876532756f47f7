"""The whole adjustment: the events, their paths, and the clocks and places that they share.

With nothing shared to fit, each batch of events is fitted once and then dropped. Otherwise the batches are kept, and
each round fits every path, sums the reduced normal equations, and takes one Gauss-Newton step in the shared unknowns.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from phasegui.core.least_squares import times
from phasegui.core.triangulation import results
from phasegui.core.triangulation.batch import ASSUMED_NOISE_RAD, EventBatch, PathFit, batches_of
from phasegui.core.triangulation.campaign import Campaign
from phasegui.core.triangulation.clock_start import first_offsets_s
from phasegui.core.triangulation.datum import Datum, choose_datum
from phasegui.core.triangulation.events import NO_EVENT, Events, find_events
from phasegui.core.triangulation.groups import first_linked
from phasegui.core.triangulation.judgement import Disagreement, Judgement, judge
from phasegui.core.triangulation.network import Length, Network, Normals
from phasegui.core.triangulation.results import FittedEvents, FittedImages, FittedPoints, FittedRays
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, Ints, Mask

WORST_CLOCK_SIGMA_S = 1.0
"""A clock that the images give no better than this is left as it is written, and counts as so uncertain."""
_FITTED_TOLERANCE_S = 0.02
"""A fitted offset is a little off, which must not cost a trail its first or last point."""

_MOST_ROUGH_ROUNDS = 15
_MOST_ROUNDS = 12
_ROUGH_STEP_SIGMAS = 3.0
_LAST_STEP_SIGMAS = 0.2
_NEGLIGIBLE_STEP = 1e-6  # a microsecond, or a millimetre

_FREEDOM_TO_POOL = 30
_MOST_POOLED_NOISE_RAD = 10 / ARCSEC_PER_RADIAN


@dataclass(frozen=True)
class Plan:
    """What to fit besides the paths, and the stated errors of what is not fitted."""

    fits_clocks: bool = False
    fits_places: bool = False
    clock_sigma_s: float = 0.0
    station_sigma_km: float = 0.0
    held_sites: Sequence[int] = ()
    lengths: Sequence[Length] = ()
    most_events: int | None = None
    """Only so many events are used, from the earliest on."""


@dataclass(frozen=True)
class Adjustment:
    """All that was found."""

    events: Events
    network: Network
    datum: Datum | None
    """None unless the places were fitted."""
    reference_clock: Ints
    """For each station, the one whose clock was held while its own was fitted."""
    is_clock_open: Mask
    """For each station: its clock was to be fitted, but the images do not give it."""
    has_settled: bool
    assumed_noise_rad: float
    is_left_out: Mask
    """For each event: it disagrees, and so had no say in the clocks and places."""
    fitted_events: FittedEvents
    images: FittedImages
    points: FittedPoints
    rays: FittedRays


@dataclass
class _Gathered:
    """The results of the batches of one round."""

    events: list[FittedEvents] = field(default_factory=list)
    images: list[FittedImages] = field(default_factory=list)
    points: list[FittedPoints] = field(default_factory=list)
    rays: list[FittedRays] = field(default_factory=list)


def adjust(campaign: Campaign, plan: Plan, progress: Callable[[float], None] = lambda _: None) -> Adjustment | None:
    """None if the campaign holds no event. `progress` hears the share of each round that is done."""
    with np.errstate(all="ignore"):  # an event with no sound path gives NaN, and its points then fail
        adjuster = _Adjuster(campaign, plan, progress)
        return adjuster.run() if adjuster.events.count else None


def started(batch: EventBatch, campaign: Campaign, network: Network) -> EventBatch:
    """The batch with its first paths, for the network's present clocks and places."""
    batch.set_stations(network.clock_offset_s, network.shift_km[:, campaign.site_of_station])
    batch.start()
    return batch


class _Adjuster:
    def __init__(self, campaign: Campaign, plan: Plan, progress: Callable[[float], None]) -> None:
        self._campaign = campaign
        self._plan = plan
        self._progress = progress
        self._network = Network(campaign, plan.clock_sigma_s, plan.station_sigma_km)
        self._datum: Datum | None = None
        self._reference_clock = np.arange(campaign.station_count)
        self._is_clock_open = np.zeros(campaign.station_count, dtype=bool)
        self._noise_rad = ASSUMED_NOISE_RAD
        self._sparse_squares: list[Floats] = []
        if plan.fits_clocks:
            self._network.clock_offset_s[:] = first_offsets_s(campaign)
        self._find_events()

    def _find_events(self) -> None:
        campaign = self._campaign
        seconds = campaign.written_s + self._network.clock_offset_s[campaign.station]
        tolerance = [_FITTED_TOLERANCE_S] if self._plan.fits_clocks else []
        self.events = find_events(campaign, seconds, *tolerance).earliest(self._plan.most_events)
        self._is_left_out = np.zeros(self.events.count, dtype=bool)

    def run(self) -> Adjustment:
        self._choose_unknowns()
        has_settled = True
        if self._network.is_fitted.any():
            gathered, has_settled = self._fit_shared_unknowns()
        else:
            gathered = self._fit_paths_alone()
        return Adjustment(
            self.events,
            self._network,
            self._datum,
            self._reference_clock,
            self._is_clock_open,
            has_settled,
            self._noise_rad,
            self._is_left_out,
            FittedEvents.joined(gathered.events).in_order(),
            FittedImages.joined(gathered.images),
            FittedPoints.joined(gathered.points),
            FittedRays.joined(gathered.rays),
        )

    def _choose_unknowns(self) -> None:
        campaign = self._campaign
        network = self._network
        if self._plan.fits_clocks:
            inside = self.events.of_image != NO_EVENT
            first = first_linked(campaign.station[inside], self.events.of_image[inside], campaign.station_count)
            self._reference_clock = first
            network.clocks_of(network.is_fitted)[:] = first != np.arange(len(first))
            network.clock_offset_s[:] -= network.clock_offset_s[first]
        if self._plan.fits_places:
            self._datum = choose_datum(campaign, self.events, self._plan.held_sites, self._plan.lengths)
            network.places_of(network.is_fitted)[:] = self._datum.is_free
            network.lengths = self._datum.lengths

    def _new_batches(self) -> Iterator[EventBatch]:
        return (started(batch, self._campaign, self._network) for batch in batches_of(self._campaign, self.events))

    def _with_progress(self, batches: Iterable[EventBatch]) -> Iterator[EventBatch]:
        done = 0
        for batch in batches:
            yield batch
            done += len(batch.events)
            self._progress(done / self.events.count)

    def _fit_paths_alone(self) -> _Gathered:
        for _ in range(2):
            gathered = _Gathered()
            for batch in self._with_progress(self._new_batches()):
                fitted = batch.refine(self._noise_rad)
                self._gather(gathered, batch, fitted, self._judge(batch, fitted))
            if not self._pool_noise():
                break
        return gathered

    def _fit_shared_unknowns(self) -> tuple[_Gathered, bool]:
        """Also says whether the steps came to an end."""
        batches = list(self._new_batches())
        for _ in range(_MOST_ROUGH_ROUNDS):
            if self._rough_round(batches) < _ROUGH_STEP_SIGMAS:
                break
        seconds = self._campaign.written_s + self._network.clock_offset_s[self._campaign.station]
        if np.abs(seconds - self.events.seconds).max() > _FITTED_TOLERANCE_S / 2:
            events_before = self.events
            self._find_events()
            if not self.events.count:
                self.events = events_before
                self._is_left_out = np.zeros(self.events.count, dtype=bool)
            if not np.array_equal(self.events.of_image, events_before.of_image):
                batches.clear()
                batches += self._new_batches()

        for _ in range(_MOST_ROUNDS):
            gathered, step_sigmas, has_new_weights = self._full_round(batches)
            if step_sigmas < _LAST_STEP_SIGMAS and not has_new_weights:
                return gathered, True
        return gathered, step_sigmas < _ROUGH_STEP_SIGMAS

    def _rough_round(self, batches: list[EventBatch]) -> float:
        normals = Normals.empty(self._network.size)
        path_changes = []
        for batch in self._with_progress(batches):
            fitted = batch.rough_step()
            self._add_normals(normals, batch, fitted)
            path_changes.append(fitted.coupling.path_change)
        return self._step(normals, batches, path_changes)

    def _full_round(self, batches: list[EventBatch]) -> tuple[_Gathered, float, bool]:
        """Gives the results before the step, the step's size in sigmas, and whether the next round's weights differ."""
        normals = Normals.empty(self._network.size)
        path_changes = []
        gathered = _Gathered()
        for batch in self._with_progress(batches):
            fitted = batch.refine(self._noise_rad)
            self._add_normals(normals, batch, fitted)
            path_changes.append(fitted.coupling.path_change)
            self._gather(gathered, batch, fitted, self._judge(batch, fitted))
        step_sigmas = self._step(normals, batches, path_changes)
        left_out_before = self._is_left_out
        self._is_left_out = self._events_to_leave_out(FittedEvents.joined(gathered.events).in_order())
        return gathered, step_sigmas, self._pool_noise() or bool((self._is_left_out != left_out_before).any())

    def _add_normals(self, normals: Normals, batch: EventBatch, fitted: PathFit) -> None:
        """An event whose residuals exceed its noise counts for that much less."""
        weight = fitted.weighting.weight
        coupling = fitted.coupling
        _, phase_residuals = fitted.response(batch.across(fitted.linearised.sight.phase_shift))
        normals.add(
            self._network.index_of(batch.station_of_slot),
            ~self._is_left_out[batch.events] / np.fmax(fitted.fit.variance_factor, 1),
            coupling.normal,
            coupling.right_side(fitted.problem, weight, fitted.residuals),
            coupling.right_side(fitted.problem, weight, phase_residuals),
        )

    def _step(self, normals: Normals, batches: list[EventBatch], path_changes: list[Floats]) -> float:
        """Moves the shared unknowns, and the paths with them. Gives the largest move, in sigmas."""
        network = self._network
        step = network.solve(normals)
        is_open = network.clocks_of(network.fit_sigma) > WORST_CLOCK_SIGMA_S
        if is_open.any() and np.abs(network.clocks_of(step))[is_open].max() < 3 * network.fit_sigma.max():
            self._is_clock_open |= is_open
            network.hold_clocks(is_open, WORST_CLOCK_SIGMA_S)
            step = network.solve(normals)
            network.clocks_of(step)[is_open] = -network.clock_offset_s[is_open]
        network.values += step
        shift_km = network.shift_km[:, self._campaign.site_of_station]
        for batch, path_change in zip(batches, path_changes, strict=True):
            batch.set_stations(network.clock_offset_s, shift_km)
            batch.move_paths(times(path_change, step[network.index_of(batch.station_of_slot)]))
        return float((np.abs(step) / (network.fit_sigma + _NEGLIGIBLE_STEP)).max())

    def _events_to_leave_out(self, fitted: FittedEvents) -> Mask:
        """Those that disagree, unless most of some station's do. The fault is then that station's, and must show."""
        disagrees = fitted.cause != Disagreement.NONE
        event, station = self.events.seen_by(self._campaign.station)
        is_mostly_bad = 2 * np.bincount(station, disagrees[event]) >= np.bincount(station)
        return disagrees & (np.bincount(event, is_mostly_bad[station], self.events.count) == 0)

    def _judge(self, batch: EventBatch, fitted: PathFit) -> Judgement:
        index = self._network.index_of(batch.station_of_slot)
        return judge(fitted, batch.is_sparse, self._network.stated_covariance_among(index))

    def _gather(self, gathered: _Gathered, batch: EventBatch, fitted: PathFit, judgement: Judgement) -> None:
        covariance = self._network.covariance_among(self._network.index_of(batch.station_of_slot))
        sigma_km = results.sigmas_km(batch, fitted, judgement, covariance)
        gathered.events.append(results.events_of(batch, fitted, judgement))
        gathered.images.append(results.images_of(batch, fitted, sigma_km))
        for points, rays in results.points_of(self.events, batch, fitted, sigma_km):
            gathered.points.append(points)
            gathered.rays.append(rays)
        squares = ((fitted.residuals**2).sum(axis=1) * fitted.weighting.is_kept).sum(axis=1)
        is_telling = batch.is_noise_assumed & (fitted.fit.freedom > 0.5) & np.isfinite(squares)
        self._sparse_squares.append(np.array([squares, fitted.fit.freedom])[:, is_telling])

    def _pool_noise(self) -> bool:
        """Events that are each too sparse to show their noise may show it together. Says whether that changed it."""
        squares, freedom = np.hstack(self._sparse_squares)
        self._sparse_squares.clear()
        if freedom.sum() < _FREEDOM_TO_POOL:
            return False
        variance = squares / freedom
        is_usual = variance <= 25 * np.median(variance)
        pooled_rad = min(np.sqrt(squares[is_usual].sum() / freedom[is_usual].sum()), _MOST_POOLED_NOISE_RAD)
        has_changed = abs(pooled_rad - self._noise_rad) > 0.1 * self._noise_rad + 0.01 / ARCSEC_PER_RADIAN
        if has_changed:
            self._noise_rad = max(pooled_rad, 0.01 / ARCSEC_PER_RADIAN)
        return has_changed
