"""The one way from text cells to corrected rows, for the form, the plate and the command line."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from phasegui.columns.layout import Layout
from phasegui.core.correction import shift_to_centre, sigma_arcsec, size_arcsec
from phasegui.core.findings.rows import NOTHING_LIT
from phasegui.core.frames import FRAMES
from phasegui.core.sun import apparent_sun, given_sun
from phasegui.core.timescales import Instants
from phasegui.core.vectors import Floats, Ints, Mask, angle_between, spherical_deg
from phasegui.core.visibility import k_from_height
from phasegui.reduction.directions import Observed, read_observed
from phasegui.reduction.fields import Fields
from phasegui.reduction.notes import Notes
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.ranges import RANGE_SOURCES, find_ranges
from phasegui.reduction.settings import Settings
from phasegui.reduction.spheres import ROW_MODELS, Spheres, read_spheres
from phasegui.reduction.stations import PLACE, read_sites
from phasegui.text.numbers import parse_numbers
from phasegui.text.times import format_times
from phasegui.text.words import distinct, words_at

_ARCSEC_PER = {"seconds": 1.0, "minutes": 60.0, "degrees": 3600.0, "mas": 1e-3}
_OFFSETS = ("offset_m", "dra_arcsec", "dra_cosdec_arcsec", "ddec_arcsec", "size_arcsec", "sigma_arcsec")


@dataclass(frozen=True)
class Corrected:
    numbers: dict[str, Any]
    """A missing number is NaN."""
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


def _words(words: Sequence[str], index: Ints, known: Mask | bool = True) -> pl.Series:
    return words_at([*words, None], np.where(known, index, len(words)))


def _sun(observed: Observed, notes: Notes) -> tuple[Floats, Floats, Mask]:
    direction, distance = apparent_sun(observed.utc, observed.frame)
    direction[:, ~observed.timed] = np.nan
    given = ~np.isnan(observed.sun_ra_deg + observed.sun_dec_deg)
    if given.any():
        own, far = given_sun(observed.sun_ra_deg, observed.sun_dec_deg)
        notes.warn(
            np.degrees(angle_between(own, direction)) > 0.1,
            "the given Sun is over 0.1° from the computed one: check its frame and the time",
        )
        direction, distance = np.where(given, own, direction), np.where(given, far, distance)
    return direction, distance, given


def apply_reader_notes(fields: Fields) -> Mask:
    """Gives the rows that the reader could not split. Their cells may be in the wrong columns."""
    texts, index = distinct(fields.cells["remark"])
    for number, text in enumerate(texts):
        if text:
            fields.notes.warn(index == number, text)
    problems = fields.cells["problem"]
    if problems.null_count() == fields.count:
        return np.zeros(fields.count, dtype=bool)
    fields.notes.fail_alone(broken := problems.is_not_null().to_numpy(), problems)
    return broken


def precision_arcsec(fields: Fields) -> Floats:
    if (text := fields.text("precision")) is None:
        return fields.filled(np.nan)
    values = parse_numbers(text, scale=_ARCSEC_PER.get(fields.layout.units.get("precision", ""), 1.0))
    return np.where(values > 0, values, np.nan)


def _corrections(
    observed: Observed,
    spheres: Spheres,
    range_km: Floats,
    range_share: Floats,
    sun: tuple[Floats, Floats],
    notes: Notes,
) -> dict[str, Floats]:
    radius, centred = spheres.radius_m, spheres.centred
    shift = shift_to_centre(
        observed.ra_deg, observed.dec_deg, range_km, radius, spheres.model, spheres.specular_fraction, *sun
    )
    notes.fail(radius >= range_km * 1000, "radius", "the radius is not smaller than the range: check both units")
    notes.warn(radius > range_km * 10, "the radius is over 1 % of the range, and the correction is only first order")
    notes.warn(centred, "already phase-corrected, and left as it is")
    unlit = np.isnan(shift.offset_m) & ~centred & ~notes.failed
    notes.fail(unlit, "", NOTHING_LIT)

    values = dict(vars(shift))
    values["size_arcsec"] = size_arcsec(shift.offset_m, range_km)
    values["sigma_arcsec"] = sigma_arcsec(values["size_arcsec"], spheres.radius_share, range_share)
    if centred.any() or notes.failures:
        as_observed = {"ra_corrected_deg": observed.ra_deg, "dec_corrected_deg": observed.dec_deg}
        for name, unmoved in (dict.fromkeys(_OFFSETS, 0.0) | as_observed).items():
            values[name] = np.where(notes.failed, np.nan, np.where(centred, unmoved, values[name]))
    return values


@np.errstate(all="ignore")  # NaN marks a missing value all the way through
def correct_cells(cells: pl.DataFrame, layout: Layout, settings: Settings, orbits: OrbitIndex) -> Corrected:
    """One row out for each of at least one row in."""
    fields = Fields(cells, layout)
    notes = fields.notes
    observed = read_observed(fields, settings)
    spheres = read_spheres(fields, settings, observed.utc.day, observed.timed)
    sites, stations = read_sites(fields, settings, observed)
    ranges = find_ranges(fields, settings, orbits, spheres, observed, sites)
    broken = apply_reader_notes(fields)
    observed.ra_deg[broken] = observed.dec_deg[broken] = ranges.km[broken] = np.nan
    sun, sun_km, sun_given = _sun(observed, notes)

    numbers: dict[str, Any] = _corrections(observed, spheres, ranges.km, ranges.share, (sun, sun_km), notes)
    numbers["sun_ra_deg"], numbers["sun_dec_deg"] = spherical_deg(sun)
    height = np.where(ranges.height_km > 0, ranges.height_km, spheres.from_catalogue("height_km"))
    around = {"azimuth_deg": observed.azimuth_deg, "elevation_deg": observed.elevation_deg}
    around |= sites.circumstances(ranges.km) if sites else {}
    time = Instants(observed.utc.day, np.where(observed.timed, observed.utc.seconds, np.nan))
    numbers |= around | {
        "k": np.where(np.isnan(around.get("k", np.nan)), k_from_height(height), around.get("k", np.nan)),
        "mjd": time.mjd,
        "ra_deg": observed.ra_deg,
        "dec_deg": observed.dec_deg,
        "range_km": ranges.km,
        "radius_m": spheres.radius_m,
        "specular_fraction": spheres.specular_fraction,
        "precision_arcsec": precision_arcsec(fields),
        "tle_age_days": ranges.tle_age_days,
        "orbit_height_km": ranges.height_km,
        "is_horizontal": observed.horizontal,
    }
    absent = fields.filled(np.nan)
    for name in ("sun_elevation_deg", "sunlit_fraction", "sun_azimuth_deg", *PLACE):
        numbers.setdefault(name, absent)

    def texts() -> dict[str, pl.Series]:
        status, note = notes.columns(cells)
        return {
            "time_utc": format_times(time),
            "frame": _words(FRAMES, observed.frame, ~fields.is_bad("frame")),
            "range_source": _words(RANGE_SOURCES, ranges.source, ~np.isnan(ranges.km) | fields.is_bad("range")),
            "model": _words(
                ROW_MODELS, spheres.model, ~fields.is_bad("model") & (spheres.centred | (spheres.radius_m > 0))
            ),
            "satellite": _words([target.label for target in spheres.targets], spheres.target),
            "station": stations,
            "sun_source": _words(("computed", "given"), sun_given.astype(np.int64)),
            "status": status,
            "note": note,
        }

    return Corrected(numbers, texts, notes, cells["line"])
