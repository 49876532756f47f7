"""Each row's range: its own, triangulated, from an orbit, given, or estimated from a height, in that order."""

from dataclasses import dataclass

import numpy as np

from phasegui.core.orbits import failure_cause, propagate
from phasegui.core.vectors import Floats, Ints, Mask, angle_between, length, runs_of
from phasegui.core.visibility import EARTH_RADIUS_KM
from phasegui.files.table import cell_key
from phasegui.reduction.directions import Observed
from phasegui.reduction.fields import Fields
from phasegui.reduction.notes import Notes
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.settings import Settings
from phasegui.reduction.spheres import Spheres
from phasegui.reduction.stations import STATION_REMEDY, Sites

RANGE_SHARES = {"file": 0.001, "tle": 0.01, "given": 0.1, "height": 0.1, "triangulated": 0.001}
"""The sources of a range, each with its relative uncertainty unless the user gives one."""
RANGE_SOURCES = tuple(RANGE_SHARES)
FILE, TLE, GIVEN, HEIGHT, TRIANGULATED = range(5)
TRIANGULATED_KM = "triangulated"
"""A column that may lie beside the cells. A range that is doubtful is negative there."""
STALE_DAYS = 14
STALE = f"the element set is stale: over {STALE_DAYS} days from this time"
FAR_DEG = 2
FAR = (
    f"the orbit puts the satellite over {FAR_DEG}° from the observed direction: "
    "check the element set, the object, the station and the time"
)


@dataclass
class Ranges:
    km: Floats
    source: Ints
    share: Floats
    tle_age_days: Floats
    height_km: Floats
    """The orbit's, where the user or the file gives it."""

    def fill(self, rows: Mask, km: Floats | float, source: int) -> None:
        self.km, self.source = np.where(rows, km, self.km), np.where(rows, source, self.source)


def _from_orbits(
    fields: Fields, ranges: Ranges, wanted: Mask, orbits: OrbitIndex, spheres: Spheres, observed: Observed, sites: Sites
) -> Mask:
    """Fills in what it can, and gives the rows whose propagation failed."""
    notes = fields.notes
    position, code = np.full((3, fields.count), np.nan), np.zeros(fields.count, dtype=np.int64)
    unmatched, chosen = [], np.flatnonzero(wanted)
    for run in runs_of(spheres.target[chosen]):
        rows = chosen[run]
        target = spheres.targets[spheres.target[rows[0]]]
        if sets := orbits.of(target):
            position[:, rows], ranges.tle_age_days[rows], code[rows] = propagate(sets, observed.utc[rows])
        else:
            unmatched.append(target.label or "rows that name no object")
    if unmatched:
        notes.tell(f"No element set is for {', '.join(unmatched[:5])}. Add one, or name the object (--satellite).")
    for value in np.unique(code[code != 0]):
        notes.fail(code == value, "range", f"SGP4 failed ({failure_cause(value)}): use an element set nearer this date")
    sight = sites.rotation.from_teme(position) - sites.horizon.position_km
    found = ~np.isnan(ranges.tle_age_days) & (code == 0)
    ranges.fill(found, length(sight), TLE)
    notes.warn(np.abs(ranges.tle_age_days) > STALE_DAYS, STALE)
    notes.warn(found & (np.degrees(angle_between(sight, sites.direction)) > FAR_DEG), FAR)
    return code != 0


def _range_remedy(has_orbits: bool, stations_unplaced: bool, located: bool) -> str:
    if located:
        return (
            "The range is not known. Give this object's orbit (--tle), "
            "its height (--height-km) or a range (--range-km)."
        )
    place = STATION_REMEDY
    if stations_unplaced:
        place = "the place of the file's stations: load a list of stations (--stations FILE), or give one (--station)"
    if has_orbits and stations_unplaced:
        return f"The range is not known. To get it from the orbit, we need {place}."
    return (
        "The range is not known. Give a range (--range-km), or else an orbit (--tle) or the orbit's height "
        f"(--height-km) together with {place}."
    )


def _with_catalogue_spread(share: Floats, rows: Mask, spheres: Spheres, observed: Observed, notes: Notes) -> Floats:
    """For the rows whose range rests on the catalogue's mean height, which the satellite is often far from."""
    for entry in {target.entry for target in spheres.targets if target.entry} if rows.any() else ():
        own = rows & np.array([target.entry is entry for target in spheres.targets])[spheres.target]
        share[own] = np.maximum(share[own], entry.height_share(observed.utc.day[own]))
        notes.warn(
            own & (entry.orbit != "steady"),
            f"the catalogue's height for {entry.name} is an early one, and a balloon's orbit changed a lot, so the "
            "correction may be far off: give an orbit or the height at that date",
        )
    return share


def find_ranges(
    fields: Fields, settings: Settings, orbits: OrbitIndex, spheres: Spheres, observed: Observed, sites: Sites | None
) -> Ranges:
    notes = fields.notes
    ranges = Ranges(
        fields.length("range", "km"),
        np.full(fields.count, FILE),
        fields.filled(0),
        fields.filled(np.nan),
        fields.filled(np.nan),
    )
    # Our own output, read back, keeps the source of its ranges: an estimate stays an estimate.
    for word, rows in fields.words("range_source", lambda text: text if text in RANGE_SOURCES else None).items():
        ranges.source[rows] = RANGE_SOURCES.index(word or "file")
        if word == "file" and (text := fields.text("range")) is not None:  # and one that was unreadable stays so
            fields.reject(rows & text.is_null().to_numpy(), "range", text, "is missing: give it, or empty range_source")
    if (at := fields.layout.note_column) is not None and (from_orbit := ranges.source == TLE).any():
        for doubt in (STALE, FAR):  # the orbit itself is no longer at hand
            was_noted = fields.cells[cell_key(at)].str.contains(doubt, literal=True).fill_null(False).to_numpy()
            notes.warn(from_orbit & was_noted & ~np.isnan(ranges.km), doubt)
    fields.remark("range")
    hopeless = fields.is_bad("range")
    located = sites.known if sites else np.zeros(fields.count, dtype=bool)

    def lacking() -> Mask:
        return np.isnan(ranges.km) & ~hopeless

    if TRIANGULATED_KM in fields.cells.columns:
        found = fields.cells[TRIANGULATED_KM].to_numpy()
        ranges.fill(rows := lacking() & ~np.isnan(found), np.abs(found), TRIANGULATED)
        notes.warn(rows & (found < 0), "the triangulated range is doubtful: `phasegui triangulate` says why")
    if orbits and (lacking() & ~located & observed.timed).any():
        notes.tell(f"An orbit gives a range only with {STATION_REMEDY}.")
    if orbits and sites and (wanted := lacking() & located).any():
        hopeless |= _from_orbits(fields, ranges, wanted, orbits, spheres, observed, sites)
    if settings.range_km is not None:
        if not np.isnan(ranges.km).all():
            notes.tell("The given range is used only for rows that have none of their own or from an orbit.")
        ranges.fill(lacking(), settings.range_km, GIVEN)
    listed, height = spheres.from_catalogue("height_km"), fields.filled(np.nan)
    if settings.height_km is not None:
        height = fields.filled(settings.height_km)
    elif lacking().any() or (ranges.source == HEIGHT).any():
        fields.remark("orbit_height")
        height = fields.optional_length("orbit_height", "km")
    ranges.height_km = height
    if sites and lacking().any():
        ranges.fill(
            lacking(), sites.horizon.range_at_height_km(sites.direction, np.where(height > 0, height, listed)), HEIGHT
        )
    estimated = (ranges.source == HEIGHT) & ~np.isnan(ranges.km)
    notes.warn(estimated, "the range is an estimate from the orbit's height")
    default = _with_catalogue_spread(
        np.array(list(RANGE_SHARES.values()))[ranges.source], estimated & ~(height > 0), spheres, observed, notes
    )
    notes.warn(
        ranges.km > 2 * (listed + EARTH_RADIUS_KM), "the range is far beyond this satellite's orbit: check its unit"
    )
    notes.warn(ranges.km < 100, "the range is under 100 km: check its unit")
    notes.want(
        lacking() & ~spheres.centred & ~fields.is_bad("time", "ra", "dec") & (~located | ~notes.faulty),
        "range",
        "no range",
        _range_remedy(bool(orbits), "station" in fields.layout.columns and not located.all(), bool(located.all())),
    )

    if settings.range_sigma_km is None:
        own = fields.optional_length("range_sigma", "km") / ranges.km
        ranges.share = np.where((own > 0) & (ranges.source == FILE), own, default)
    else:
        ranges.share = settings.range_sigma_km / ranges.km
    return ranges
