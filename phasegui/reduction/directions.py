"""In which direction each row saw the satellite, and when."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from phasegui.core.findings.rows import NEGATIVE_RA
from phasegui.core.frames import ICRS
from phasegui.core.timescales import Instants
from phasegui.core.vectors import Floats, Ints, Mask, spherical_deg, wrap_degrees
from phasegui.reduction.fields import Fields
from phasegui.reduction.row_frames import RaDec, convert_sun, read_frames
from phasegui.reduction.settings import Settings
from phasegui.reduction.times import read_times

if TYPE_CHECKING:
    from phasegui.reduction.plate_solution.rows import SolvedRows

GEOMETRIC = "geometric"
HORIZONTAL = "horizontal"
DIRECTION_WORDS = ("stars", GEOMETRIC, HORIZONTAL)
"""How a direction was measured, as our `directions` column says it."""


@dataclass
class Observed:
    """The times and directions of a chunk's rows."""

    utc: Instants
    """A placeholder where `timed` is false."""
    timed: Mask
    frame: Ints
    """Indexes FRAMES."""
    ra_deg: Floats
    dec_deg: Floats
    azimuth_deg: Floats
    elevation_deg: Floats
    horizontal: Mask
    """Rows given by azimuth and elevation, whose RA and Dec wait for a station."""
    geometric: Mask
    """Rows whose RA and Dec are said to be geometric."""
    sun_ra_deg: Floats
    sun_dec_deg: Floats
    """NaN unless the row gives its own Sun."""
    precision_arcsec: Floats
    """How well the direction was measured, by the table's own account or else by the fit to the plate's stars."""
    solved: "SolvedRows | None" = None
    """What the solution of a plate in x and y gives."""

    @property
    def against_stars(self) -> Mask:
        """The rows that were measured against the stars' catalogue places, which is what we take unless told."""
        return ~self.horizontal & ~self.geometric


def read_observed(fields: Fields, settings: Settings) -> Observed:
    """Fails the rows that lack a direction, or a time that they need."""
    utc, timed = read_times(fields, settings)
    if fields.layout.is_in_x_and_y and "ra" not in fields.layout.columns:
        from phasegui.reduction.plate_solution.rows import solve_rows  # slow to import, and seldom needed

        return _observed_in_x_and_y(fields, settings, solve_rows(fields, settings, utc, timed))
    satellite = RaDec(fields.angle("ra"), fields.angle("dec"))
    azimuth, elevation = _read_azimuth_and_elevation(fields)
    sun = _read_sun(fields)

    horizontal = _horizontal_rows(fields, satellite, azimuth, elevation)
    satellite.ra[horizontal] = np.nan
    satellite.dec[horizontal] = np.nan
    has_no_sun = np.isnan(sun.ra) & np.isnan(sun.dec)
    needs_time = (horizontal | has_no_sun) & ~fields.is_bad("time_scale")
    fields.require("time", np.where(timed, 0.0, np.nan), needs_time)
    fields.require("ra", satellite.ra, ~horizontal)
    fields.require("dec", satellite.dec, ~horizontal)
    fields.require("azimuth", azimuth, horizontal)
    fields.require("elevation", elevation, horizontal)
    fields.notes.warn(satellite.ra < 0, NEGATIVE_RA)

    if fields.layout.sun_frame in ("", fields.layout.frame):
        frame = read_frames(fields, settings, utc, ~horizontal, [satellite, sun])
    else:
        frame = read_frames(fields, settings, utc, ~horizontal, [satellite])
        convert_sun(fields, sun, frame, utc)
    in_unknown_frame = fields.is_bad("frame")  # such a direction must not pass for one in ICRS
    satellite.ra[in_unknown_frame] = np.nan
    satellite.dec[in_unknown_frame] = np.nan

    return Observed(
        utc=utc,
        timed=timed,
        frame=frame,
        ra_deg=wrap_degrees(satellite.ra),
        dec_deg=satellite.dec,
        azimuth_deg=azimuth,
        elevation_deg=elevation,
        horizontal=horizontal,
        geometric=_geometric_rows(fields, settings) & ~horizontal,
        sun_ra_deg=sun.ra,
        sun_dec_deg=sun.dec,
        precision_arcsec=fields.precision_arcsec(),
    )


def _observed_in_x_and_y(fields: Fields, settings: Settings, solved: "SolvedRows") -> Observed:
    """The directions are in ICRS, whatever the frame of the solution."""
    frame = np.full(fields.count, ICRS)
    ra_deg, dec_deg = spherical_deg(solved.directions)
    sun = _read_sun(fields)
    if fields.layout.sun_frame:
        convert_sun(fields, sun, frame, solved.utc)
    own_precision = fields.precision_arcsec()
    return Observed(
        utc=solved.utc,
        timed=solved.timed,
        frame=frame,
        ra_deg=ra_deg,
        dec_deg=dec_deg,
        azimuth_deg=fields.filled(np.nan),
        elevation_deg=fields.filled(np.nan),
        horizontal=fields.no_rows(),
        geometric=_geometric_rows(fields, settings),
        sun_ra_deg=sun.ra,
        sun_dec_deg=sun.dec,
        precision_arcsec=np.where(np.isnan(own_precision), solved.precision_arcsec, own_precision),
        solved=solved,
    )


def _read_azimuth_and_elevation(fields: Fields) -> tuple[Floats, Floats]:
    azimuth = fields.angle("azimuth")
    elevation = fields.angle("elevation")
    if "zenith" in fields.layout.columns:
        elevation = 90 - fields.angle("zenith")
        fields.bad["elevation"] = fields.is_bad("zenith")
    return azimuth, elevation


def _horizontal_rows(fields: Fields, satellite: RaDec, azimuth: Floats, elevation: Floats) -> Mask:
    """RA and Dec win where a row has both kinds, unless we wrote it and computed them from the other kind."""
    has_no_ra_or_dec = np.isnan(satellite.ra) & np.isnan(satellite.dec) & ~fields.is_bad("ra", "dec")
    if "ra" not in fields.layout.columns:
        return has_no_ra_or_dec
    has_other_kind = ~np.isnan(azimuth) | ~np.isnan(elevation) | fields.is_bad("azimuth", "elevation")
    return has_other_kind & (has_no_ra_or_dec | fields.rows_saying("directions", HORIZONTAL))


def _geometric_rows(fields: Fields, settings: Settings) -> Mask:
    if settings.directions:
        return np.full(fields.count, settings.directions == GEOMETRIC)
    stated = fields.words("directions", lambda text: text.lower() if text.lower() in DIRECTION_WORDS else None)
    fields.reject_words(stated.get(None), "directions", ", ".join(DIRECTION_WORDS))
    return stated.get(GEOMETRIC, fields.no_rows())


def _read_sun(fields: Fields) -> RaDec:
    """A Sun that we computed ourselves is computed again, in case the time has been changed."""
    sun = RaDec(fields.angle("sun_ra"), fields.angle("sun_dec"))
    was_computed = fields.rows_saying("sun_source", "computed")
    sun.ra[was_computed] = np.nan
    sun.dec[was_computed] = np.nan
    fields.require("sun_ra", sun.ra, ~np.isnan(sun.dec))
    fields.require("sun_dec", sun.dec, ~np.isnan(sun.ra))
    return sun
