"""Statistics of the images of each pass, for all passes at once. NaN is a missing value throughout."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from phasegui.core.vectors import Floats, Ints, Mask, hypot

_MEDIAN_OF_RAYLEIGH = np.sqrt(2 * np.log(2))
"""The median length of an error on two axes, in sigmas of one axis."""
_FEWEST_FOR_SCATTER = 6
_NEIGHBOURHOOD = 5
"""A stray is judged against the median of so many images, itself among them."""


@dataclass(frozen=True)
class ImagesByPass:
    """Images that are in the order of their passes, and within each pass in the order of time."""

    of_image: Ints
    """Each image's pass. The numbers start at 0 and leave none out."""
    seconds: Floats
    """Each image's time, from any origin."""

    @cached_property
    def sizes(self) -> Ints:
        return np.bincount(self.of_image)

    @cached_property
    def starts(self) -> Ints:
        """The first image of each pass."""
        return np.cumsum(self.sizes) - self.sizes

    def sum(self, values: Floats | Mask) -> Floats:
        """Over the last axis, which is that of the images."""
        return np.add.reduceat(np.where(np.isnan(values), 0.0, values), self.starts, axis=-1)

    def mean(self, values: Floats) -> Floats:
        return self.sum(values) / self.sum(~np.isnan(values))

    def rms(self, residuals: Floats) -> Floats:
        """Of the whole angle, from its parts on two axes."""
        return np.sqrt(self.mean((residuals**2).sum(axis=0)))

    def median(self, values: Floats) -> Floats:
        in_order = values[np.lexsort((values, self.of_image))]  # NaN comes last in each pass
        known = self.sum(~np.isnan(values)).astype(np.int64)
        lower = in_order[self.starts + np.maximum(known - 1, 0) // 2]
        upper = in_order[self.starts + known // 2]
        return (lower + upper) / 2

    def _neighbour(self, values: Floats, step: int) -> Floats:
        """The value of the next image (1) or of the one before (-1), within the pass."""
        is_same_pass = np.roll(self.of_image, -step) == self.of_image
        is_same_pass[-1 if step > 0 else 0] = False
        return np.where(is_same_pass, np.roll(values, -step, axis=-1), np.nan)

    def scatter(self, residuals: Floats) -> Floats:
        """Each pass's noise on one axis, whatever smooth error lies under it. It is NaN for a pass of few images.

        It is from how far each image lies off the line between its neighbours (Gasser, Sroka and Jennen-Steinmetz
        1986, Biometrika 73, 625), with a median in place of their mean.
        """
        since_s = self.seconds - self._neighbour(self.seconds, -1)
        until_s = self._neighbour(self.seconds, 1) - self.seconds
        share_of_next = np.where(since_s + until_s > 0, since_s / (since_s + until_s), 0.5)
        share_of_last = 1 - share_of_next
        on_line = share_of_last * self._neighbour(residuals, -1) + share_of_next * self._neighbour(residuals, 1)
        off_line = hypot(*(residuals - on_line)) / np.sqrt(1 + share_of_last**2 + share_of_next**2)
        is_enough = self.sum(~np.isnan(residuals[0])) >= _FEWEST_FOR_SCATTER
        return np.where(is_enough, self.median(off_line) / _MEDIAN_OF_RAYLEIGH, np.nan)

    def strays(self, residuals: Floats, least: Floats) -> Mask:
        """The images that lie far from the median of their neighbours, and by more than `least`.

        This is Hampel's filter (Pearson et al. 2016, EURASIP J. Adv. Signal Process. 87). Its scale is the usual step
        from one residual to the next, which allows for a trend. Few images give that scale poorly, and get more room.
        """
        size = self.sizes[self.of_image]
        start = self.starts[self.of_image]
        image = np.arange(len(size))
        first = np.clip(image - _NEIGHBOURHOOD // 2, start, np.maximum(start + size - _NEIGHBOURHOOD, start))
        window = np.minimum(first[:, None] + np.arange(_NEIGHBOURHOOD), image[-1])
        local = np.sort(residuals[:, window], axis=-1)[..., _NEIGHBOURHOOD // 2]
        usual_step = self.median(hypot(*(self._neighbour(residuals, 1) - residuals)))
        room = (usual_step * (4 + 40 / self.sizes))[self.of_image]
        limit = np.fmax(np.maximum(room, hypot(*local) / 2), least)
        return (size >= _NEIGHBOURHOOD) & (hypot(*(residuals - local)) > limit)
