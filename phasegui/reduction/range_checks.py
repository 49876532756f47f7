"""Checking each row's range against every other source of one, and widening the uncertainty of a doubted range.

Every source is turned into the least and the greatest range that it allows. The range in use is doubted if it lies
outside those by more than honest error explains. The correction goes as 1/range, so if the other source is right, the
correction is off by the fraction |range/other − 1|, which becomes its least uncertainty.
"""

from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from phasegui.core.findings import ranges as found
from phasegui.core.findings.finding import Finding, Kind, Severity, Subject
from phasegui.core.vectors import Floats, Mask, dot, hypot
from phasegui.core.visibility import EARTH_RADIUS_KM
from phasegui.reduction.fields import Fields
from phasegui.reduction.notes import Notes
from phasegui.reduction.range_sources import RELATIVE_SIGMAS, Ranges, RangeSource
from phasegui.reduction.sites import Sites
from phasegui.reduction.spheres import RowSpheres

SIGMAS_ALLOWED = 3
SLACK = 0.02
"""A further relative difference that is let pass. It moves a correction no more than the radius's own error does."""
DOUBTED_RELATIVE_SIGMA = 0.1
"""A doubted range is held to be no better than a guess from the orbit's height."""
SHORTEST_KM = 100
"""Nothing stays in orbit below this height."""
_USED = {
    RangeSource.FILE: "of the observation",
    RangeSource.TLE: "from the element set",
    RangeSource.GIVEN: "that you gave",
    RangeSource.HEIGHT: "from the orbit's height",
    RangeSource.TRIANGULATED: "from triangulation",
    RangeSource.PRECISE: "from the precise orbit",
}
_AGAINST_ABSENT_SOURCES = {
    found.TRIANGULATION_DISAGREES: RangeSource.TRIANGULATED,
    found.ORBIT_DISAGREES: RangeSource.TLE,
    found.GIVEN_RANGE_DISAGREES: RangeSource.GIVEN,
}
"""The checks whose source a written table does not hold. It keeps their range in `other_range_km`."""


class _Allowed(NamedTuple):
    """The ranges that a source allows for each row."""

    least_km: Floats
    greatest_km: Floats
    likeliest_km: Floats
    """NaN where the source gives only limits."""
    relative_sigma: Floats | float


class RangeChecks:
    """The checks of one chunk's ranges."""

    def __init__(self, fields: Fields, ranges: Ranges, spheres: RowSpheres, sites: Sites | None) -> None:
        self._fields = fields
        self._notes = fields.notes
        self._ranges = ranges
        self._spheres = spheres
        self._sites = sites

    def compare(self, rows: Mask, other_km: Floats, relative_sigma: Floats | float, doubt: Kind) -> None:
        """Against a source that gives one range for each row, or NaN."""
        self._check(rows, _Allowed(other_km, other_km, other_km, relative_sigma), doubt())

    def compare_with_given_height(self, rows: Mask) -> None:
        if rows.any():
            height_km = self._ranges.height_km
            allowed = self._between_heights(height_km, height_km, height_km, RELATIVE_SIGMAS[RangeSource.HEIGHT])
            self._check(rows, allowed, found.HEIGHT_DISAGREES())

    def cover(self, rows: Mask, other_km: Floats) -> None:
        """Widens the uncertainty of those rows to reach another range. The table keeps the one that differs most."""
        ranges = self._ranges
        difference = np.abs(ranges.km / other_km - 1)
        greatest_so_far = np.nan_to_num(np.abs(ranges.km / ranges.other_km - 1))
        ranges.other_km = np.where(rows & (difference > greatest_so_far), other_km, ranges.other_km)
        ranges.widen(rows, difference)

    def cover_any_elevation(self, rows: Mask, height_km: Floats) -> None:
        """Widens the uncertainty of those rows to reach that height anywhere from the zenith to the horizon."""
        self.cover(rows, height_km)
        self.cover(rows, _range_at_horizon_km(height_km))

    def finish(self) -> None:
        """The checks that need nothing but the table and the catalogue."""
        self._repeat_stored_checks()
        self._compare_with_catalogue()
        too_short = self._ranges.km < SHORTEST_KM
        self._notes.checked(self._fields.all_rows(), found.RANGE_TOO_SHORT)
        self._notes.warn(too_short, found.RANGE_TOO_SHORT(limit_km=SHORTEST_KM))
        self._ranges.widen(too_short, 1)  # in any larger unit, next to nothing is left of the correction

    def _repeat_stored_checks(self) -> None:
        """A range that has been mended by hand since we wrote the table loses its doubt here."""
        fields = self._fields
        if not fields.flags:
            return
        stored_km = fields.optional_length("other_range", "km")
        stored_km[self._notes.were_replaced(Subject.RANGE)] = np.nan
        for doubt, source in _AGAINST_ABSENT_SOURCES.items():
            rows = fields.flagged(doubt) & ~self._notes.were_checked(doubt)
            self.compare(rows, stored_km, RELATIVE_SIGMAS[source], doubt)
        was_far = fields.flagged(found.FAR_FROM_ORBIT) & self._ranges.are_from(RangeSource.TLE, RangeSource.PRECISE)
        self.cover(was_far, stored_km)

    def _compare_with_catalogue(self) -> None:
        # An orbit that is far from the observed direction is blamed already, and gives a range in another direction.
        is_far = self._notes.rows_with(found.FAR_FROM_ORBIT) | self._fields.flagged(found.FAR_FROM_ORBIT)
        is_blamed = is_far & self._ranges.are_from(RangeSource.TLE, RangeSource.PRECISE)
        self._notes.checked(self._fields.all_rows(), found.CATALOGUE_DISAGREES)
        for entry, rows in self._spheres.catalogue_entries():
            allowed = self._between_heights(*entry.height_limits_km, entry.height_km, 0.0)
            self._check(rows & ~is_blamed, allowed, found.CATALOGUE_DISAGREES(name=entry.name, heights=entry.heights))

    @cached_property
    def _is_above_horizon(self) -> Mask:
        return dot(self._sites.direction, self._sites.horizon.up) >= 0 if self._sites else self._fields.no_rows()

    def _between_heights(
        self, lowest_km: Floats | float, highest_km: Floats | float, mean_km: Floats | float, relative_sigma: float
    ) -> _Allowed:
        """Where the elevation is unknown or impossible, the satellite may be anywhere from zenith to horizon."""
        anywhere = (lowest_km, _range_at_horizon_km(highest_km), np.nan)
        if not self._sites:
            least, greatest, likeliest = (np.broadcast_to(km, self._fields.count) for km in anywhere)
            return _Allowed(least, greatest, likeliest, relative_sigma)
        range_at = partial(self._sites.horizon.range_at_height_km, self._sites.direction)
        least, greatest, likeliest = (
            np.where(self._is_above_horizon, range_at(np.asarray(height_km)), otherwise)
            for height_km, otherwise in zip((lowest_km, highest_km, mean_km), anywhere, strict=True)
        )
        return _Allowed(least, greatest, likeliest, relative_sigma)

    def _check(self, rows: Mask, allowed: _Allowed, doubt: Finding) -> None:
        ranges = self._ranges
        nearest_km = np.clip(ranges.km, allowed.least_km, allowed.greatest_km)
        self._notes.checked(rows & ~np.isnan(nearest_km), doubt.kind)
        apart_km = np.abs(ranges.km - nearest_km)
        rows = rows & (apart_km > SLACK * nearest_km)
        if not rows.any():
            return
        # A default uncertainty is a fraction of the true range, for which the shorter of the two is the stricter guess.
        own_sigma_km = np.where(
            ranges.sigma_km >= 0, ranges.sigma_km, ranges.usual_relative_sigma * np.minimum(ranges.km, nearest_km)
        )
        sigma_km = hypot(own_sigma_km, allowed.relative_sigma * nearest_km)
        rows &= apart_km > SIGMAS_ALLOWED * sigma_km + SLACK * nearest_km
        for source in np.unique(ranges.source[rows]).tolist():
            named = doubt.with_values(used=_USED[source])
            self._notes.warn(rows & (ranges.source == source), named, other_km=allowed.likeliest_km)
        self.cover(rows, allowed.likeliest_km)
        # Where there are only limits, half the way to the farther one keeps any truth within two sigmas.
        farthest = np.maximum(np.abs(ranges.km / allowed.least_km - 1), np.abs(ranges.km / allowed.greatest_km - 1))
        ranges.widen(rows, farthest / 2)


def _range_at_horizon_km(height_km: Floats | float) -> Floats:
    """The length of the tangent from the ground, by Pythagoras."""
    return np.sqrt(np.square(EARTH_RADIUS_KM + height_km) - EARTH_RADIUS_KM**2)


def widen_doubted(ranges: Ranges, notes: Notes) -> None:
    """Widens every range that has a doubt, or whose orbit has. An estimate from a height has its own uncertainty."""
    for finding, rows in notes.marked.items():
        if finding.severity is Severity.NOTE or finding.kind in (found.RANGE_FROM_HEIGHT, found.EARLY_BALLOON_HEIGHT):
            continue
        if finding.kind.subject is Subject.RANGE:
            ranges.widen(rows, DOUBTED_RELATIVE_SIGMA)
        elif finding.kind.subject is Subject.ORBIT:
            ranges.widen(rows & ranges.are_from(RangeSource.TLE, RangeSource.PRECISE), DOUBTED_RELATIVE_SIGMA)
