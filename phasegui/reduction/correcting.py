"""The one way from text cells to corrected rows, for the form, the plate and the command line."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from phasegui.columns.layout import Layout
from phasegui.core.correction import model_sigma_arcsec, shift_to_centre, sigma_arcsec, size_arcsec
from phasegui.core.findings import rows as found
from phasegui.core.frames import FRAMES
from phasegui.core.sun import apparent_sun, given_sun
from phasegui.core.timescales import Instants
from phasegui.core.vectors import Floats, Ints, Mask, angle_between, spherical_deg
from phasegui.core.visibility import k_from_height
from phasegui.reduction.carried import apply_reader_notes, restore_flags
from phasegui.reduction.directions import GEOMETRIC, HORIZONTAL, Observed, read_observed
from phasegui.reduction.fields import Fields
from phasegui.reduction.notes import Notes
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.range_checks import widen_doubted
from phasegui.reduction.range_sources import RANGE_SOURCES, Ranges
from phasegui.reduction.ranges import find_ranges
from phasegui.reduction.settings import Settings
from phasegui.reduction.sites import Sites
from phasegui.reduction.spheres import ROW_MODELS, RowSpheres, read_spheres
from phasegui.reduction.stations import PLACE, read_sites
from phasegui.text.times import format_times
from phasegui.text.words import words_at

_SUN_TOLERANCE_DEG = 0.1
"""A given Sun may be rough, but one in the wrong frame is further off: B1950 and J2000 differ by 0.7°."""
_ZERO_IF_CENTRED = (
    "offset_m", "dra_arcsec", "dra_cosdec_arcsec", "ddec_arcsec", "size_arcsec", "sigma_arcsec", "model_sigma_arcsec"
)  # fmt: skip


@dataclass(frozen=True)
class Corrected:
    """The results for a chunk of rows."""

    numbers: dict[str, Floats]
    """By column. A missing number is NaN."""
    texts: Callable[[], dict[str, pl.Series]]
    """Put into words only when asked for, as a script on arrays has no use for them."""
    notes: Notes
    lines: pl.Series
    """Each row's line in its file."""

    @cached_property
    def columns(self) -> dict[str, Floats | pl.Series]:
        """Every column that result_columns.py may choose, and some for drawings."""
        return {**self.numbers, **self.texts()}

    @cached_property
    def rows(self) -> pl.DataFrame:
        return pl.DataFrame(self.columns)

    @property
    def first_row(self) -> dict[str, Any]:
        return {name: each[0] if isinstance(each, pl.Series) else each.item(0) for name, each in self.columns.items()}


class _Sun(NamedTuple):
    direction: Floats
    """A unit vector in each row's frame."""
    distance_km: Floats
    is_given: Mask


@np.errstate(all="ignore")  # NaN marks a missing value all the way through
def correct_cells(cells: pl.DataFrame, layout: Layout, settings: Settings, orbits: OrbitIndex) -> Corrected:
    """One row out for each of at least one row in."""
    fields = Fields(cells, layout)
    notes = fields.notes
    observed = read_observed(fields, settings)
    spheres = read_spheres(fields, settings, observed.utc.day, observed.timed)
    sites, station_names = read_sites(fields, settings, observed)
    ranges = find_ranges(fields, settings, orbits, spheres, observed, sites)
    broken = apply_reader_notes(fields)
    for values in (observed.ra_deg, observed.dec_deg, ranges.km):
        values[broken] = np.nan

    sun = _find_sun(observed, notes)
    circumstances = _circumstances(fields, observed, spheres, ranges, sites)
    _check_radius(fields, spheres, ranges)
    restore_flags(fields, settings)
    widen_doubted(ranges, notes)

    time = Instants(observed.utc.day, np.where(observed.timed, observed.utc.seconds, np.nan))
    sun_ra_deg, sun_dec_deg = spherical_deg(sun.direction)
    numbers = {
        **_corrections(observed, spheres, ranges, sun, notes),
        **circumstances,
        "mjd": time.mjd,
        "ra_deg": observed.ra_deg,
        "dec_deg": observed.dec_deg,
        "sun_ra_deg": sun_ra_deg,
        "sun_dec_deg": sun_dec_deg,
        "precision_arcsec": observed.precision_arcsec,
        "radius_m": spheres.radius_m,
        "radius_sigma_m": spheres.radius_sigma_m,
        "specular_fraction": spheres.specular_fraction,
        "range_km": ranges.km,
        "range_sigma_km": ranges.sigma_km,
        "effective_range_sigma_km": ranges.relative_sigma * ranges.km,
        "other_range_km": ranges.other_km,
        "tle_age_days": ranges.tle_age_days,
        "orbit_height_km": ranges.height_km,
    }

    def texts() -> dict[str, pl.Series]:
        has_sphere = ~fields.is_bad("model") & (spheres.centred | (spheres.radius_m > 0))
        return {
            "time_utc": format_times(time),
            "frame": _words(FRAMES, observed.frame, ~fields.is_bad("frame")),
            "range_source": _words(RANGE_SOURCES, ranges.source, ~np.isnan(ranges.km) | fields.is_bad("range")),
            "model": _words(ROW_MODELS, spheres.model, has_sphere),
            "satellite": _words([target.label for target in spheres.targets], spheres.target),
            "station": station_names,
            "sun_source": _words(("computed", "given"), sun.is_given.astype(np.int64)),
            "directions": _words(
                (GEOMETRIC, HORIZONTAL), observed.horizontal.astype(np.int64), ~observed.against_stars
            ),
            "is_horizontal": pl.Series(observed.horizontal),
            **notes.verdicts(cells)._asdict(),
        }

    return Corrected(numbers, texts, notes, cells["line"])


def _words(words: Sequence[str], index: Ints, known: Mask | bool = True) -> pl.Series:
    return words_at([*words, None], np.where(known, index, len(words)))


def _find_sun(observed: Observed, notes: Notes) -> _Sun:
    """The Sun that a row gives wins over the computed one, which checks it."""
    direction, distance_km = apparent_sun(observed.utc, observed.frame)
    direction[:, ~observed.timed] = np.nan
    is_given = ~np.isnan(observed.sun_ra_deg + observed.sun_dec_deg)
    notes.checked(observed.timed, found.SUN_DISAGREES)
    if not is_given.any():
        return _Sun(direction, distance_km, is_given)
    own_direction, own_distance_km = given_sun(observed.sun_ra_deg, observed.sun_dec_deg)
    apart_deg = np.degrees(angle_between(own_direction, direction))
    notes.warn(apart_deg > _SUN_TOLERANCE_DEG, found.SUN_DISAGREES(limit_deg=_SUN_TOLERANCE_DEG))
    return _Sun(
        np.where(is_given, own_direction, direction), np.where(is_given, own_distance_km, distance_km), is_given
    )


def _circumstances(
    fields: Fields, observed: Observed, spheres: RowSpheres, ranges: Ranges, sites: Sites | None
) -> dict[str, Floats]:
    """The columns that need a station. The report's k, the orbit's radius in Earth radii, can do with a height."""
    height_km = np.where(ranges.height_km > 0, ranges.height_km, spheres.from_catalogue("height_km"))
    rough_k = k_from_height(height_km)
    if not sites:
        unknown = dict.fromkeys(
            ("sun_azimuth_deg", "sun_elevation_deg", "sunlit_fraction", *PLACE), fields.filled(np.nan)
        )
        return unknown | {"azimuth_deg": observed.azimuth_deg, "elevation_deg": observed.elevation_deg, "k": rough_k}
    columns = sites.circumstances(ranges.km) | dict(zip(PLACE, sites.place, strict=True))
    columns["k"] = np.where(np.isnan(columns["k"]), rough_k, columns["k"])
    return columns


def _check_radius(fields: Fields, spheres: RowSpheres, ranges: Ranges) -> None:
    notes = fields.notes
    range_m = ranges.km * 1000
    notes.checked(fields.all_rows(), found.LARGE_RADIUS, found.ALREADY_CENTRED)
    notes.fail(spheres.radius_m >= range_m, "radius", found.RADIUS_BEYOND_RANGE)
    notes.warn(spheres.radius_m > range_m / 100, found.LARGE_RADIUS)
    notes.warn(spheres.centred, found.ALREADY_CENTRED)


def _corrections(observed: Observed, spheres: RowSpheres, ranges: Ranges, sun: _Sun, notes: Notes) -> dict[str, Floats]:
    """The shift's columns and their uncertainties. A failed row has none, and a centred one is not moved."""
    shift = shift_to_centre(
        observed.ra_deg,
        observed.dec_deg,
        ranges.km,
        spheres.radius_m,
        spheres.model,
        spheres.specular_fraction,
        sun.direction,
        sun.distance_km,
    )
    centred = spheres.centred
    notes.fail(np.isnan(shift.offset_m) & ~centred & ~notes.failed, "", found.NOTHING_LIT)

    size = size_arcsec(shift.offset_m, ranges.km)
    columns = vars(shift) | {
        "size_arcsec": size,
        "sigma_arcsec": sigma_arcsec(size, spheres.radius_relative_sigma, ranges.relative_sigma),
        "model_sigma_arcsec": model_sigma_arcsec(shift.phase_angle_deg, spheres.radius_m, ranges.km),
    }
    if centred.any() or notes.failures:
        as_observed = {"ra_corrected_deg": observed.ra_deg, "dec_corrected_deg": observed.dec_deg}
        for name, unmoved in (dict.fromkeys(_ZERO_IF_CENTRED, 0.0) | as_observed).items():
            columns[name] = np.where(notes.failed, np.nan, np.where(centred, unmoved, columns[name]))
    return columns
