"""The point in which the rays of each instant meet."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np

from phasegui.core.frames import EarthRotation
from phasegui.core.timescales import Instants, utc_from_tai
from phasegui.core.triangulation.events import Plan
from phasegui.core.triangulation.terms import LIGHT_KM_S, TERMS, Exposures, Spheres
from phasegui.core.triangulation.trails import Trails
from phasegui.core.vectors import Floats, Ints, Mask, angle_between, counted, dot, length

_FAR_KM = 1e9
_LONGEST_DELAY_S = 0.05  # light crosses the Earth in less


@dataclass(frozen=True)
class Images:
    day: int
    """The times count from this day's midnight."""
    trails: Trails
    place: Floats
    spheres: Spheres
    against_stars: Mask

    def utc(self, seconds: Floats) -> Instants:
        return utc_from_tai(Instants.after(self.day, seconds))


@dataclass(frozen=True)
class Meeting:
    position_km: Floats
    miss_m: Floats
    """The rms distance from each point to its rays."""
    ray_range_km: Floats
    ray_miss_km: Floats


def meet(origin_km: Floats, direction: Floats, point: Ints) -> Meeting:
    """By least squares. Rays that are parallel meet somewhere, and their convergence shows that it means nothing."""
    first = np.flatnonzero(np.diff(point, prepend=-1))
    across = np.eye(3)[..., None] - direction[:, None] * direction[None]
    matrix = np.add.reduceat(across, first, axis=2).transpose(2, 0, 1) + 1e-15 * np.eye(3)
    target = np.add.reduceat(origin_km - direction * dot(direction, origin_km), first, axis=1)
    matrix[np.abs(np.linalg.det(matrix)) < 1e-14] += 1e-9 * np.eye(3)
    position: Any = np.linalg.solve(matrix, target.T[..., None])[..., 0].T
    sight = position[:, point] - origin_km
    range_km = dot(sight, direction)
    miss_km = length(sight - range_km * direction)
    return Meeting(position, 1000 * np.sqrt(np.add.reduceat(miss_km**2, first) / np.bincount(point)), range_km, miss_km)


class Solution:
    def __init__(self, images: Images, plan: Plan, terms: Collection[str] = TERMS) -> None:
        """The ranges come from the point, and the terms from the ranges, so it goes round three times."""
        trails, point = images.trails, plan.point
        self.plan, self.own_ray = plan, np.flatnonzero(np.diff(point, prepend=-1))
        """For each point, the ray of its own image."""
        is_other = np.diff(point, prepend=-1) == 0
        self.is_single: Mask = is_other & (trails.start_s == trails.end_s)[plan.trail]
        """For each ray: it is a single image, and cannot be moved to the instant at which the light left."""
        seconds = trails.seconds[plan.image]
        range_km, delay_s = np.full(len(point), _FAR_KM), np.zeros(len(point))
        self.image, self.measured, self.shape_error = (
            plan.image[point],
            trails.direction[:, plan.image[point]],
            np.zeros(len(point)),
        )
        self.has_stray = trails.is_stray[self.image]
        for round_number in range(3):
            if round_number < 2:  # the delays are then right to a microsecond
                times = seconds[point] + delay_s
                found = trails.at(plan.trail[is_other], times[is_other])
                self.image[is_other], self.measured[:, is_other], self.shape_error[is_other] = (
                    found.nearest,
                    found.direction,
                    found.error,
                )
                self.has_stray[is_other] = found.has_stray
                row = self.image
                self.exposures = Exposures(
                    images.utc(times), images.place[:, row], images.spheres[row], images.against_stars[row]
                )
            self.direction = self.exposures.ray(self.measured, range_km, terms)
            self.meeting = meet(self.exposures.station_km, self.direction, point)
            range_km = np.clip(np.abs(self.meeting.ray_range_km), 1, _FAR_KM)
            if "light time" in terms:
                delay_s = (
                    np.clip(
                        (range_km - range_km[self.own_ray][point]) / LIGHT_KM_S, -_LONGEST_DELAY_S, _LONGEST_DELAY_S
                    )
                    * ~self.is_single
                )
        self._range_km, self._terms = range_km, terms
        self.left_s = seconds - range_km[self.own_ray] / LIGHT_KM_S * ("light time" in terms)
        self.left = images.utc(self.left_s)
        """When the light left the satellite."""
        self.rotation = EarthRotation(self.left)
        self.earth_fixed_km = self.rotation.from_icrs(self.meeting.position_km)

    def direction_without(self, term: str) -> Floats:
        """For any term but light time."""
        return self.exposures.ray(self.measured, self._range_km, set(self._terms) - {term})

    def without(self, term: str) -> Meeting:
        return meet(self.exposures.station_km, self.direction_without(term), self.plan.point)

    def widest_angles(self) -> tuple[Floats, Floats]:
        """For each point: the widest angle between its rays, and the same between their lines, which is at most 90°."""
        point = self.plan.point
        ray, place = counted(np.bincount(point)[point])
        angle = angle_between(self.direction[:, ray], self.direction[:, self.own_ray[point[ray]] + place])
        first = np.flatnonzero(np.diff(point[ray], prepend=-1))
        return np.maximum.reduceat(angle, first), np.maximum.reduceat(np.minimum(angle, np.pi - angle), first)


def term_sizes_m(images: Images, solution: Solution) -> dict[str, float]:
    """How far the points of one event would be off without each term alone, as a median.

    That of light time comes from the satellite's motion between the points, so a single point has NaN.
    """
    position = solution.meeting.position_km
    off = {term: solution.without(term).position_km - position for term in TERMS[:3]}
    off["light time"] = np.full((3, 1), np.nan)
    times, kept = np.unique(solution.left_s, return_index=True)
    if len(times) > 1:
        rough = Solution(images, solution.plan, TERMS[:3])
        moved = np.gradient(position[:, kept], times, axis=1) * (rough.left_s - solution.left_s)[kept]
        off["light time"] = (rough.meeting.position_km - position)[:, kept] - moved
    return {term: 1000 * float(np.median(length(each))) for term, each in off.items()}
