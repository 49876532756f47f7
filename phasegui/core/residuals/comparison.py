"""Images against their orbit, with the times as they are written or with a clock fitted to each pass."""

from dataclasses import dataclass, replace

import numpy as np

from phasegui.core import least_squares
from phasegui.core.measurement import Images, Reference, Sight, clock_rate, sight_of
from phasegui.core.residuals.series import ImagesByPass
from phasegui.core.residuals.tracks import Tracks
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, Mask, dot, hypot

_MOST_STEPS = 15
_LONGEST_STEP_S = 60.0
"""In a minute, a low satellite's motion across the sky can change altogether."""
_SETTLED_ARCSEC = 1e-4
_SLOWEST_ARCSEC_S = 0.2
"""A satellite that moves more slowly than this on the axes of the measurement says nothing of the clock."""


@dataclass(frozen=True)
class Comparison:
    """Observed minus computed for each image. Pairs are east and north, with the shape (2, images)."""

    images: Images
    tracks: Tracks
    sight: Sight
    residuals_arcsec: Floats
    """With the phase correction."""
    clock_rate_arcsec_s: Floats
    """How fast the computed direction moves as the clock offset grows."""

    @property
    def phase_arcsec(self) -> Floats:
        """How far the light lies from the centre, by each image's own model."""
        return self.images.across(self.sight.phase_shift) * ARCSEC_PER_RADIAN

    @property
    def uncorrected_arcsec(self) -> Floats:
        return self.residuals_arcsec + self.phase_arcsec

    @property
    def per_metre_arcsec(self) -> Floats:
        """(3, 2, images): how the computed direction moves as the satellite moves a metre along each Earth's axis."""
        return self.images.axes.swapaxes(0, 1) * (ARCSEC_PER_RADIAN / 1000 / self.sight.range_km)

    def along_and_cross(self, east_north: Floats) -> Floats:
        """Along is the way that the satellite moves among the stars. Cross is to along as north is to east."""
        among_stars = replace(self.images.exposures, reference=np.full(east_north.shape[1], Reference.STARS))
        motion = self.images.across(clock_rate(among_stars, self.sight, self.tracks.velocity_km_s))
        cos, sin = motion / hypot(*motion)
        east, north = east_north
        return np.array([east * cos + north * sin, north * cos - east * sin])

    def sunward(self, east_north: Floats) -> Floats:
        """The part that points to the Sun across the sky. Phase moves the light that way and no other."""
        to_sun = self.images.across(self.images.exposures.sun_km)
        return np.asarray((east_north * to_sun).sum(axis=0) / hypot(*to_sun))


def compare(images: Images, tracks: Tracks, clock_offset_s: Floats) -> Comparison:
    """`clock_offset_s` is what is added to each image's written time."""
    tracks = tracks.for_clocks(clock_offset_s)
    sight = sight_of(tracks.path, images.exposures, clock_offset_s)
    sines = images.residuals(sight)
    sine = np.maximum(hypot(*sines), 1e-30)
    angle = np.arctan2(sine, dot(images.direction, sight.direction))
    rate = images.across(clock_rate(images.exposures, sight, tracks.velocity_km_s))
    return Comparison(images, tracks, sight, sines * (angle / sine * ARCSEC_PER_RADIAN), rate * ARCSEC_PER_RADIAN)


@dataclass(frozen=True)
class Clocks:
    """The clock of each pass, and the residuals that it leaves."""

    comparison: Comparison
    offset_s: Floats
    """What must be added to the written times. Where it was not found, it is the one that the fit began with."""
    is_found: Mask
    variance_s2: Floats
    """Of the offset, if the weights are the inverse variances of the images."""


def fit_clocks(start: Comparison, start_s: Floats, passes: ImagesByPass, weight: Floats) -> Clocks:
    """Gauss-Newton steps on one offset for each pass, from a comparison that was made with the offsets `start_s`."""
    comparison = start
    offset_s = start_s
    speed_arcsec_s = passes.rms(start.clock_rate_arcsec_s)
    is_found = speed_arcsec_s > _SLOWEST_ARCSEC_S
    covered = passes.sum(~np.isnan(start.residuals_arcsec[0]))
    for steps_left in reversed(range(_MOST_STEPS)):
        rate = comparison.clock_rate_arcsec_s
        normal = passes.sum(weight * (rate**2).sum(axis=0))
        variance_s2 = least_squares.inverse(normal[:, None, None])[:, 0, 0]
        step_s = variance_s2 * passes.sum(weight * (rate * comparison.residuals_arcsec).sum(axis=0))
        is_moving = np.abs(step_s) * speed_arcsec_s > _SETTLED_ARCSEC
        has_left_the_orbit = 2 * passes.sum(~np.isnan(rate[0])) <= covered
        is_given_up = is_found & (has_left_the_orbit | (is_moving & (steps_left == 0)))
        is_found = is_found & ~is_given_up
        if not (is_given_up | (is_moving & is_found)).any():
            break
        offset_s = np.where(is_found, offset_s + np.clip(step_s, -_LONGEST_STEP_S, _LONGEST_STEP_S), start_s)
        comparison = compare(start.images, comparison.tracks, offset_s[passes.of_image])
    return Clocks(comparison, offset_s, is_found, variance_s2)
