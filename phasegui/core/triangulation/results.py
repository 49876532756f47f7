"""What an adjustment finds for each image, each point and each event, taken from the fit of one batch at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from phasegui.core.least_squares import transposed
from phasegui.core.measurement import EARTH_SPIN_RAD_S
from phasegui.core.triangulation import paths
from phasegui.core.triangulation.batch import REFRACTION_ERROR_SHARE, EventBatch, PathFit
from phasegui.core.triangulation.coupling import UNKNOWNS_OF_A_SLOT
from phasegui.core.triangulation.events import Events
from phasegui.core.triangulation.groups import sort_key
from phasegui.core.triangulation.judgement import NO_SLOT, Disagreement, Judgement
from phasegui.core.vectors import Floats, Ints, Mask, dot, length, normalised, turn_axes

NO_STATION = -1
_RAYS_AT_A_TIME = 200_000


class _Joinable:
    """A record of arrays that all have the same last axis."""

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        names = [field.name for field in fields(cls)]  # type: ignore[arg-type]
        return cls(*(np.concatenate([getattr(part, name) for part in parts], axis=-1) for name in names))


@dataclass(frozen=True)
class FittedImages(_Joinable):
    """The images that are in an event, in no particular order."""

    image: Ints
    """Its number in the campaign."""
    residual_rad: Floats
    """(2, images): observed minus computed, east and north."""
    noise_rad: Floats
    is_kept: Mask
    range_km: Floats
    sigma_km: Floats
    """That of the path's place at this image."""


@dataclass(frozen=True)
class FittedPoints(_Joinable):
    """The places on the paths at the instants of the images that give points."""

    image: Ints
    left_s: Floats
    """When the light left the satellite."""
    position_km: Floats
    sigma_km: Floats
    phase_bias_km: Floats
    """(3, points): from the point to where it would be without the phase correction."""
    miss_km: Floats
    miss_uncorrected_km: Floats
    worst_miss_rad: Floats
    convergence_rad: Floats
    """The widest angle between two rays."""
    crossing_rad: Floats
    """The same between their lines, which is at most a right angle."""
    is_behind: Mask
    """It lies behind one of the cameras."""
    is_below_horizon: Mask


@dataclass(frozen=True)
class FittedRays(_Joinable):
    """For each point, the nearest kept image of every trail that spans its instant."""

    point_image: Ints
    """The image that gives the point."""
    image: Ints


@dataclass(frozen=True)
class FittedEvents(_Joinable):
    """The judgement on each event, as `Judgement` has it but with stations for slots."""

    event: Ints
    cause: Ints
    station: Ints
    rival_station: Ints
    clock_offset_s: Floats
    shift_km: Floats
    hidden_offset_s: Floats
    hidden_shift_km: Floats
    km_per_clock_second: Floats
    """How far one station's clock moves the middle of the path, at most."""
    is_one_instant: Mask
    is_noise_assumed: Mask

    def in_order(self) -> "FittedEvents":
        """So that an event's number is its index."""
        order = np.argsort(self.event)
        return FittedEvents(*(each[order] for each in vars(self).values()))


def events_of(batch: EventBatch, fitted: PathFit, judgement: Judgement) -> FittedEvents:
    def station_in(slot: Ints) -> Ints:
        return np.where(slot == NO_SLOT, NO_STATION, batch.station_of_slot[np.arange(len(slot)), slot])

    mean_change_km = fitted.coupling.path_change[:, :3, ::UNKNOWNS_OF_A_SLOT]
    return FittedEvents(
        event=batch.events,
        cause=judgement.cause,
        station=station_in(judgement.slot),
        rival_station=station_in(judgement.rival_slot),
        clock_offset_s=judgement.clock_offset_s,
        shift_km=judgement.shift_km,
        hidden_offset_s=judgement.hidden_offset_s,
        hidden_shift_km=judgement.hidden_shift_km,
        km_per_clock_second=np.linalg.norm(mean_change_km, axis=1).max(axis=1),
        is_one_instant=batch.is_one_instant,
        is_noise_assumed=batch.is_noise_assumed,
    )


def sigmas_km(batch: EventBatch, fitted: PathFit, judgement: Judgement, station_covariance: Floats) -> Floats:
    """(events, images): the root of the trace of the covariance of the path's place at each image.

    It holds the noise, the errors of the clocks and places, that of the refraction, and any fault that was found.
    """
    disagrees = judgement.cause != Disagreement.NONE
    scale = np.where(disagrees, np.fmax(fitted.fit.variance_factor, 1), 1)
    path_change = fitted.coupling.path_change
    covariance = fitted.fit.covariance * scale[:, None, None]
    covariance += path_change @ station_covariance @ transposed(path_change)
    refraction_km, _ = fitted.response(REFRACTION_ERROR_SHARE * batch.across(fitted.linearised.sight.refraction_shift))
    for error_km in (refraction_km, judgement.mending_km):
        covariance += error_km[:, :, None] * error_km[:, None, :]

    basis = fitted.linearised.basis
    events, terms, _ = basis.shape
    of_terms = np.einsum("eiaja->eij", covariance.reshape(events, terms, 3, terms, 3))
    return np.sqrt(np.abs(((of_terms @ basis) * basis).sum(axis=1)))


def images_of(batch: EventBatch, fitted: PathFit, sigma_km: Floats) -> FittedImages:
    position_km = batch.positions_km(batch.basis(fitted.linearised.basis.shape[1]))
    turned_km = turn_axes(position_km, EARTH_SPIN_RAD_S * batch.light_time_s.ravel())
    range_km = length(turned_km - batch.exposures.station_km)
    return FittedImages(
        image=batch.rows[batch.is_image],
        residual_rad=fitted.residuals.swapaxes(0, 1)[:, batch.is_image],
        noise_rad=fitted.weighting.noise_rad[batch.is_image],
        is_kept=fitted.weighting.is_kept[batch.is_image],
        range_km=range_km[batch.is_image.ravel()],
        sigma_km=sigma_km[batch.is_image],
    )


def points_of(
    events: Events, batch: EventBatch, fitted: PathFit, sigma_km: Floats
) -> list[tuple[FittedPoints, FittedRays]]:
    """In several parts, if the points times the stations are many. Below, images are counted through the batch."""
    rows = batch.rows.ravel()
    sight = fitted.linearised.sight
    basis = batch.basis(fitted.linearised.basis.shape[1])
    position_km = batch.positions_km(basis)
    bias_km, phase_residuals = fitted.response(batch.across(sight.phase_shift))
    bias_km = paths.values_of(bias_km.reshape(len(basis), -1, 3), basis).reshape(3, -1)
    miss_rad = np.linalg.norm(fitted.residuals, axis=1).ravel()
    miss_uncorrected_rad = np.linalg.norm(fitted.residuals + phase_residuals, axis=1).ravel()
    is_behind = dot(sight.direction, batch.images.direction) <= 0
    left_s = batch.left_s().ravel()

    def part(own: Ints) -> tuple[FittedPoints, FittedRays]:
        nearest, is_ray = _nearest_images(events, batch, fitted, own)
        to_point = normalised(position_km[:, own, None] - batch.exposures.station_km[:, nearest])
        least_cosine, least_absolute_cosine = _widest(to_point, is_ray)
        is_below_horizon = dot(to_point, batch.exposures.up[:, nearest]) < 0

        def rms_km(angle_rad: Floats) -> Floats:
            return np.sqrt(((angle_rad * sight.range_km)[nearest] ** 2 * is_ray).sum(axis=1) / is_ray.sum(axis=1))

        points = FittedPoints(
            image=rows[own],
            left_s=left_s[own],
            position_km=position_km[:, own],
            sigma_km=sigma_km.ravel()[own],
            phase_bias_km=bias_km[:, own],
            miss_km=rms_km(miss_rad),
            miss_uncorrected_km=rms_km(miss_uncorrected_rad),
            worst_miss_rad=(miss_rad[nearest] * is_ray).max(axis=1),
            convergence_rad=np.arccos(least_cosine),
            crossing_rad=np.arccos(least_absolute_cosine),
            is_behind=np.logical_or.reduce(is_behind[nearest] & is_ray, axis=1),
            is_below_horizon=np.logical_or.reduce(is_below_horizon & is_ray, axis=1),
        )
        return points, FittedRays(rows[own][np.nonzero(is_ray)[0]], rows[nearest[is_ray]])

    giving = np.flatnonzero(events.gives_point[rows] & batch.is_image.ravel())
    parts = len(giving) * fitted.problem.slot_count // _RAYS_AT_A_TIME + 1
    return [part(own) for own in np.array_split(giving, parts)]


def _nearest_images(events: Events, batch: EventBatch, fitted: PathFit, own: Ints) -> tuple[Ints, Mask]:
    """(points, slots): each station's kept image that is nearest in time, and whether its trail spans the instant."""
    problem = fitted.problem
    rows = batch.rows.ravel()
    seconds = events.seconds[rows]
    trail = problem.trail
    kept = np.flatnonzero(fitted.weighting.is_kept)
    if not len(kept):
        kept = np.zeros(1, dtype=np.int64)
    wanted = (trail[own] - problem.slot.ravel()[own])[:, None] + np.arange(problem.slot_count)
    instant_s = seconds[own, None]

    following = np.searchsorted(sort_key(trail[kept], seconds[kept]), sort_key(wanted, instant_s))
    before, after = kept[np.clip([following - 1, following], 0, len(kept) - 1)]
    before_s = np.where(trail[before] == wanted, np.abs(seconds[before] - instant_s), np.inf)
    after_s = np.where(trail[after] == wanted, np.abs(seconds[after] - instant_s), np.inf)
    nearest = np.where(before_s < after_s, before, after)

    whole_trail = events.trails.of_image[rows[nearest]]
    has_begun = events.trails.start_s[whole_trail] - events.tolerance_s <= instant_s
    goes_on = instant_s <= events.trails.end_s[whole_trail] + events.tolerance_s
    return nearest, (trail[nearest] == wanted) & has_begun & goes_on


def _widest(direction: Floats, is_ray: Mask) -> tuple[Floats, Floats]:
    """For each point, the least cosine between two of its rays, and the least absolute one."""
    least = np.ones(len(is_ray))
    least_absolute = np.ones(len(is_ray))
    for slot in range(1, is_ray.shape[1]):
        cosine = dot(direction[:, :, :slot], direction[:, :, slot, None])
        cosine[~(is_ray[:, :slot] & is_ray[:, slot, None])] = 1
        least = np.minimum(least, cosine.min(axis=1))
        least_absolute = np.minimum(least_absolute, np.abs(cosine).min(axis=1))
    return np.maximum(least, -1), least_absolute
