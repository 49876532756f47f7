"""A camera's images in unbroken runs, and the direction at any instant within one."""

from dataclasses import dataclass

import numpy as np

from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, Ints, Mask, angle_between, length, normalised

_GAP_STEPS = 4
_LONGEST_STEP_S, _WIDEST_STEP = 600.0, np.radians(15)
_WINDOW, _HIGHEST_DEGREE = 8, 7
_MOST_GAIN = 1.3
_LEAST_NOISE, _USUAL_NOISE = 1e-3 / ARCSEC_PER_RADIAN, 1 / ARCSEC_PER_RADIAN
_NOISES_IN_A_STRAY, _LEAST_STRAY, _STRAY_REACH = 6, 0.5 / ARCSEC_PER_RADIAN, 15


def _median_by(group: Ints, values: Floats, count: int) -> Floats:
    """NaN for a group with no values."""
    group, values = group[np.isfinite(values)], values[np.isfinite(values)]
    sizes = np.bincount(group, minlength=count)
    ordered = np.append(values[np.lexsort((values, group))], np.nan)
    return ordered[np.where(sizes > 0, np.cumsum(sizes) - sizes + sizes // 2, -1)]


@dataclass(frozen=True)
class Interpolated:
    direction: Floats
    error: Floats
    """An estimate, in radians, of what the curve's shape costs."""
    nearest: Ints
    has_stray: Mask
    """A stray image had a share in it."""


class Trails:
    def __init__(self, camera: Ints, seconds: Floats, direction: Floats) -> None:
        """The images are in order of camera, and then of time. A camera is one object seen from one place."""
        self.seconds, self.direction = seconds, direction
        step = np.where(np.diff(camera) == 0, np.diff(seconds), np.inf)
        turn = angle_between(direction[:, 1:], direction[:, :-1])
        is_break = (step > _LONGEST_STEP_S) | (turn > _WIDEST_STEP)
        is_break |= step > _GAP_STEPS * self._usual_step(
            np.where(is_break | (step == 0), np.nan, step), np.cumsum(is_break)
        )
        self.of: Ints = np.append(0, np.cumsum(is_break))
        """Each image's trail."""
        self.first: Ints = np.flatnonzero(np.append(True, is_break))
        self.last: Ints = np.append(self.first[1:], len(seconds)) - 1
        self.start_s, self.end_s = seconds[self.first], seconds[self.last]
        self._keys = self.of + 1j * seconds
        starts, scatter, shape = self._sixth_differences()
        self.noise = _median_by(self.of[starts], scatter, len(self.first)) / 1.177  # the median length of a 2-D error
        """Each trail's scatter in radians along one axis, or NaN if it is too short to show that."""
        self.is_stray = self._strays(starts, scatter, shape)
        """For each image: it lies far off the path that its neighbours take."""

    @staticmethod
    def _usual_step(step: Floats, run: Ints) -> Floats:
        """The median of the steps about each one. The cadence may change along a trail."""
        near = np.clip(np.arange(len(step))[:, None] + np.arange(-4, 5), -1, len(step))
        steps = np.sort(
            np.where(np.append(run, -1)[near] == run[:, None], np.append(step, np.nan)[near], np.nan), axis=1
        )
        return steps[np.arange(len(step)), np.maximum(np.isfinite(steps).sum(axis=1) - 1, 0) // 2]

    @np.errstate(all="ignore")  # two images at one time say nothing here
    def _sixth_differences(self) -> tuple[Ints, Floats, Floats]:
        """Of each seven images in a row: the first, their scatter, and the little that a smooth path may add to it."""
        starts = np.flatnonzero(self.of[6:] == self.of[: max(len(self.of) - 6, 0)])
        times = [self.seconds[starts + k] - self.seconds[starts] for k in range(7)]
        weights = np.array(
            [1 / np.prod([each - other for other in times if other is not each], axis=0) for each in times]
        )
        weights /= np.sqrt((weights**2).sum(axis=0))
        scatter = length(np.sum([weight * self.direction[:, starts + k] for k, weight in enumerate(weights)], axis=0))
        turn = angle_between(self.direction[:, starts], self.direction[:, starts + 6])
        return starts, scatter, np.abs((weights * (np.array(times) / times[6] * turn) ** 6).sum(axis=0))

    def _strays(self, starts: Ints, scatter: Floats, shape: Floats) -> Mask:
        """The scatter peaks where a stray image is the middle one of the seven, or as near that as the trail allows."""
        is_stray = np.zeros(len(self.of), dtype=bool)
        high = np.flatnonzero(scatter > np.maximum(_NOISES_IN_A_STRAY * shape, _LEAST_STRAY))
        near = np.clip(high[:, None] + np.arange(-_STRAY_REACH, _STRAY_REACH + 1), 0, len(starts) - 1)
        in_trail = starts[near] - starts[high, None] == np.arange(-_STRAY_REACH, _STRAY_REACH + 1)
        around = np.where(in_trail, scatter[near], np.nan)
        # The noise is judged nearby, as that of a clock grows with the speed across the sky.
        usual = np.sort(around, axis=1)[np.arange(len(high)), np.isfinite(around).sum(axis=1) // 2]
        is_peak = scatter[high] >= np.fmax(around[:, _STRAY_REACH - 1], around[:, _STRAY_REACH + 1])
        for start in starts[high[is_peak & (scatter[high] > _NOISES_IN_A_STRAY * usual)]]:
            first, last = self.first[self.of[start]], self.last[self.of[start]]
            is_stray[start + 3 * (start > first) : start + 4 + 3 * (start + 6 == last)] = True
        return is_stray

    def index(self, trail: Ints, seconds: Floats, side: str = "left") -> Ints:
        return np.searchsorted(self._keys, trail + 1j * seconds, side)  # type: ignore[call-overload]

    def at(self, trail: Ints, seconds: Floats) -> Interpolated:
        """A least-squares polynomial through the nearest images. Its degree is the one that promises the least error
        from noise and shape together, among those that do not magnify the noise.
        """
        first, last = self.first[trail], self.last[trail]
        start = np.maximum(np.minimum(self.index(trail, seconds) - _WINDOW // 2, last - _WINDOW + 1), first)
        window = start + np.arange(_WINDOW)[:, None]
        is_in, window = window <= last, np.minimum(window, last)
        offset_s = self.seconds[window] - seconds
        span_s = np.maximum(offset_s[-1] - offset_s[0], 1e-9)
        x, turn = offset_s / span_s, angle_between(self.direction[:, window[0]], self.direction[:, window[-1]])
        noise = np.maximum(np.nan_to_num(self.noise[trail], nan=_USUAL_NOISE), _LEAST_NOISE)

        # Polynomials that are orthogonal on the images, each with its value at the instant wanted.
        basis, at_zero = [is_in / np.sqrt(is_in.sum(axis=0))], [1 / np.sqrt(is_in.sum(axis=0))]
        weights = best = basis[0] * at_zero[0]
        least, shape = np.full(len(trail), np.inf), np.zeros(len(trail))
        for degree in range(1, _HIGHEST_DEGREE + 1):
            values, value = basis[-1] * x, np.zeros(len(trail))
            for earlier, earlier_value in zip(basis[-2:], at_zero[-2:], strict=True):
                share = (values * earlier).sum(axis=0)
                values, value = values - share * earlier, value - share * earlier_value
            size = np.sqrt((values**2).sum(axis=0))
            scale = np.where(size > 1e-6, 1 / np.maximum(size, 1e-6), 0)
            basis, at_zero = [*basis, values * scale], [*at_zero, value * scale]
            weights = weights + basis[-1] * at_zero[-1]
            gain = np.sqrt((weights**2).sum(axis=0))
            # A path across the sky has Taylor terms of about a quarter of (the angle covered) to each power.
            error = sum(
                np.abs((weights * x**power).sum(axis=0)) * turn**power / 4 for power in (degree + 1, degree + 2)
            )
            total = np.where(
                ((scale > 0) & (gain <= _MOST_GAIN)) | (degree == 1), np.hypot(gain * noise, error), np.inf
            )
            is_better = total < least
            least, shape, best = (
                np.minimum(total, least),
                np.where(is_better, error, shape),
                np.where(is_better, weights, best),
            )
        nearest = window[np.abs(offset_s).argmin(axis=0), np.arange(len(trail))]
        has_stray = (self.is_stray[window] & (np.abs(best) > 1e-3)).any(axis=0)
        return Interpolated(normalised((self.direction[:, window] * best).sum(axis=1)), shape, nearest, has_stray)
