"""Finding each row's range: its own, triangulated, from an orbit, given, or estimated from a height, in that order.

The sources that a row does not use still check the one that it does (range_checks.py).
"""

import numpy as np

from phasegui.core.ephemeris import Positions
from phasegui.core.findings import ranges as found
from phasegui.core.findings.finding import Finding, Severity, Subject
from phasegui.core.vectors import Floats, Mask, angle_between, length
from phasegui.core.visibility import EARTH_RADIUS_KM
from phasegui.reduction.directions import Observed
from phasegui.reduction.fields import Fields
from phasegui.reduction.orbit_index import OrbitIndex, note_findings
from phasegui.reduction.range_checks import RangeChecks
from phasegui.reduction.range_sources import RANGE_SOURCES, RELATIVE_SIGMAS, Ranges, RangeSource
from phasegui.reduction.settings import Settings
from phasegui.reduction.sites import Sites
from phasegui.reduction.spheres import RowSpheres

TRIANGULATED_KM = "triangulated_km"
TRIANGULATED_SIGMA_KM = "triangulated_sigma_km"
TRIANGULATED_DOUBTED = "triangulated_doubted"
"""Columns that may lie beside the cells. See `Job.triangulated`."""
_ELEVATION_UNKNOWN_DEG = 20
"""So far from its orbit, a row's time or station may be wrong by enough to make its elevation meaningless."""


def find_ranges(
    fields: Fields,
    settings: Settings,
    orbits: OrbitIndex,
    spheres: RowSpheres,
    observed: Observed,
    sites: Sites | None,
) -> Ranges:
    """Fails the rows that get none. Call `widen_doubted` once the rows have their stored doubts too."""
    search = _RangeSearch(fields, settings, spheres, observed, sites)
    search.use_triangulation()
    search.use_orbits(orbits)
    search.use_given_range()
    search.use_heights()
    search.checks.finish()
    search.fail_the_rest(has_orbits=bool(orbits))
    return search.ranges


class _RangeSearch:
    """Offers each source in turn to the rows that are still open, and has it check the others."""

    def __init__(
        self, fields: Fields, settings: Settings, spheres: RowSpheres, observed: Observed, sites: Sites | None
    ) -> None:
        self.fields = fields
        self.notes = fields.notes
        self.settings = settings
        self.spheres = spheres
        self.observed = observed
        self.sites = sites
        self.located = sites.known if sites else fields.no_rows()
        self.ranges = _own_ranges(fields, settings)
        self.checks = RangeChecks(fields, self.ranges, spheres, sites)
        self.hopeless = fields.is_bad("range")
        """Rows whose range has failed. Another must not take its place in silence."""
        self._derived_earlier = self.ranges.source != RangeSource.FILE
        """Rows of a table that we wrote, whose range we had worked out."""

    def _open(self, *giving_way: RangeSource) -> Mask:
        """The rows that have no range yet, or only one that an earlier run took from one of these sources."""
        rows = np.isnan(self.ranges.km)
        if giving_way and self._derived_earlier.any():
            rows |= self._derived_earlier & self.ranges.are_from(*giving_way)
        return rows & ~self.hopeless

    def _use(self, rows: Mask, km: Floats | float, source: RangeSource) -> None:
        rows = rows & ~np.isnan(km)
        self.notes.replaced(rows & self.ranges.are_from(RangeSource.TLE, RangeSource.PRECISE), Subject.ORBIT)
        self.notes.replaced(rows, Subject.RANGE)
        self.ranges.fill(rows, km, source)
        self._derived_earlier &= ~rows

    def use_triangulation(self) -> None:
        cells = self.fields.cells
        if TRIANGULATED_KM not in cells.columns:
            return
        km = cells[TRIANGULATED_KM].to_numpy()
        sigma_km = np.fmax(cells[TRIANGULATED_SIGMA_KM].to_numpy(), RELATIVE_SIGMAS[RangeSource.TRIANGULATED] * km)
        is_doubted = cells[TRIANGULATED_DOUBTED].fill_null(False).to_numpy()
        rows = self._open(RangeSource.TRIANGULATED, RangeSource.TLE, RangeSource.GIVEN, RangeSource.HEIGHT) & ~np.isnan(
            km
        )
        self._use(rows, km, RangeSource.TRIANGULATED)
        if self.settings.range_sigma_km is None:
            self.ranges.sigma_km = np.where(rows, sigma_km, self.ranges.sigma_km)
        self.notes.warn(rows & is_doubted, found.TRIANGULATION_DOUBTED)
        self.checks.compare(~rows & ~is_doubted, km, sigma_km / km, found.TRIANGULATION_DISAGREES)

    def use_orbits(self, orbits: OrbitIndex) -> None:
        if not orbits:
            return
        open_rows = self._open(RangeSource.TLE, RangeSource.PRECISE, RangeSource.GIVEN, RangeSource.HEIGHT)
        would_serve = self.observed.timed & (self._open() | bool(self.settings.orbits))
        if (would_serve & ~self.located).any():
            self.notes.tell(found.NEEDS_A_STATION(source="orbit"))
        if not self.sites:
            return
        spheres = self.spheres
        wanted = self.located & ~self.hopeless
        positions = orbits.positions(spheres.targets, spheres.target, self.observed.utc, wanted, self.sites.rotation)
        if lack := orbits.lack(spheres.targets, spheres.target, wanted):
            self.notes.tell(lack)

        sight_km = positions.km - self.sites.horizon.position_km
        km = length(sight_km)
        rows = open_rows & positions.found
        self._use(rows & positions.is_precise, km, RangeSource.PRECISE)
        self._use(rows & ~positions.is_precise, km, RangeSource.TLE)
        self.ranges.tle_age_days = np.where(positions.found, positions.age_days, np.nan)

        # An orbit's failure costs a row only if nothing else that the user gave can serve it.
        has_spare = positions.is_uncovered & (self.settings.range_km is not None or self.settings.height_km is not None)
        has_failed = positions.is_uncovered | (positions.sgp4_error != 0)
        stranded = self._open() & has_failed & ~has_spare
        note_findings(positions, rows | stranded, self.notes)
        self.hopeless |= stranded
        for finding, have_it in positions.findings.items():
            if (have_it & has_failed & ~stranded).any():
                self.notes.tell(found.ORBIT_NOT_USED(reason=finding))

        apart_deg = np.degrees(angle_between(sight_km, self.sites.direction))
        is_far = apart_deg > found.FAR_DEG
        self.notes.checked(positions.found, found.FAR_FROM_ORBIT)
        self.notes.warn(is_far, found.FAR_FROM_ORBIT)
        if (rows & is_far).any():
            # A wrong clock moves the satellite along its orbit, but hardly changes its height.
            height_km = length(positions.km) - EARTH_RADIUS_KM
            self.checks.cover(rows & is_far, self.sites.horizon.range_at_height_km(self.sites.direction, height_km))
            self.checks.cover_any_elevation(rows & (apart_deg > _ELEVATION_UNKNOWN_DEG), height_km)
        can_check = ~rows & ~is_far & ~_doubted(positions)
        sigma = np.where(positions.is_precise, RELATIVE_SIGMAS[RangeSource.PRECISE], RELATIVE_SIGMAS[RangeSource.TLE])
        self.checks.compare(can_check, km, sigma, found.ORBIT_DISAGREES)

    def use_given_range(self) -> None:
        km = self.settings.range_km
        if km is None:
            return
        rows = self._open(RangeSource.GIVEN, RangeSource.HEIGHT)
        self._use(rows, km, RangeSource.GIVEN)
        if (~rows & ~self.hopeless).any():
            self.notes.tell(found.GIVEN_RANGE_IS_SPARE)
            self.checks.compare(
                ~rows, self.fields.filled(km), RELATIVE_SIGMAS[RangeSource.GIVEN], found.GIVEN_RANGE_DISAGREES
            )

    def use_heights(self) -> None:
        """The height that the user or the file gives, or else the catalogue's mean."""
        ranges = self.ranges
        rows = self._open(RangeSource.HEIGHT)
        has_height = ranges.height_km > 0
        if self.settings.height_km is None:
            if rows.any():
                self.fields.remark("orbit_height")
        elif (rows & ~self.located).any():
            self.notes.tell(found.NEEDS_A_STATION(source="orbit's height"))
        elif not rows.all():
            self.notes.tell(found.HEIGHT_IS_SPARE)
        # Releases 1 and 2 did not write down a given height, so their estimate stands unless a new one is given.
        if "flags" not in self.fields.layout.columns:
            rows &= self._open() | has_height
        if self.sites and rows.any():
            height_km = np.where(has_height, ranges.height_km, self.spheres.from_catalogue("height_km"))
            self._use(rows, self.sites.horizon.range_at_height_km(self.sites.direction, height_km), RangeSource.HEIGHT)

        estimated = ranges.are_from(RangeSource.HEIGHT)
        self.notes.checked(self.fields.all_rows(), found.RANGE_FROM_HEIGHT, found.EARLY_BALLOON_HEIGHT)
        if estimated.any():
            self.notes.warn(estimated, found.RANGE_FROM_HEIGHT)
            self._allow_for_catalogue_spread(estimated & ~has_height)
        self.checks.compare_with_given_height(has_height & ~estimated)

    def _allow_for_catalogue_spread(self, rows: Mask) -> None:
        """For the rows whose range rests on the catalogue's mean height, which the satellite is often far from."""
        has_no_sigma = np.isnan(self.ranges.sigma_km)
        for entry, own in self.spheres.catalogue_entries():
            self.ranges.widen(rows & own & has_no_sigma, entry.height_relative_sigma(self.observed.utc.day))
            if entry.is_balloon:
                self.notes.warn(rows & own, found.EARLY_BALLOON_HEIGHT(name=entry.name))

    def fail_the_rest(self, has_orbits: bool) -> None:
        """A row is not asked for a range if a fault of its own may be why it has none."""
        rows = self._open() & ~self.spheres.centred & ~self.fields.is_bad("time", "ra", "dec")
        if rows.any():
            self.notes.want(rows & (~self.located | ~self.notes.faulty), "range", self._no_range(has_orbits))

    def _no_range(self, has_orbits: bool) -> Finding:
        if self.located.all():
            return found.NO_RANGE()
        if "station" in self.fields.layout.columns:
            if has_orbits:
                return found.NO_PLACE_FOR_RANGE(source="orbit")
            if self.settings.height_km is not None:
                return found.NO_PLACE_FOR_RANGE(source="orbit's height")
        return found.NO_RANGE_OR_STATION()


def _doubted(positions: Positions) -> Mask:
    """The instants whose orbit is too doubtful to judge another range by."""
    doubted = np.zeros_like(positions.found)
    for finding, have_it in positions.findings.items():
        if finding.severity is not Severity.NOTE:
            doubted |= have_it
    return doubted


def _own_ranges(fields: Fields, settings: Settings) -> Ranges:
    """Those in the table. Our own output keeps the source of its ranges, so an estimate stays an estimate."""
    km = fields.length("range", "km")
    fields.remark("range")
    source = np.full(fields.count, RangeSource.FILE)
    stated = fields.words("range_source", lambda text: text if text in RANGE_SOURCES else None)
    for word, rows in stated.items():
        if word:
            source[rows] = RANGE_SOURCES.index(word)
    if "file" in stated and (text := fields.text("range")) is not None:
        fields.reject(stated["file"] & text.is_null().to_numpy(), "range", None, found.RANGE_WAS_UNUSABLE)

    if settings.range_sigma_km is not None:
        sigma_km = fields.filled(settings.range_sigma_km)
    else:
        sigma_km = fields.optional_length("range_sigma", "km")
        is_stated = sigma_km >= 0 if fields.layout.is_output else sigma_km > 0
        sigma_km[~is_stated | np.isnan(km)] = np.nan
    given_height = settings.height_km
    return Ranges(
        km=km,
        source=source,
        sigma_km=sigma_km,
        height_km=fields.optional_length("orbit_height", "km") if given_height is None else fields.filled(given_height),
        tle_age_days=fields.filled(np.nan),
        other_km=fields.filled(np.nan),
        least_relative_sigma=fields.filled(0),
    )
