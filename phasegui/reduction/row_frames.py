"""The frame of each row's RA and Dec. We work in ICRS, FK4 and the frame of date, and convert any other to ICRS."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.core.findings import rows as found
from phasegui.core.frames import FRAMES, ICRS, equinox_to_icrs, from_icrs, to_icrs
from phasegui.core.timescales import Instants
from phasegui.core.vectors import Floats, Ints, Mask, spherical_deg, unit_vector
from phasegui.reduction.fields import Fields
from phasegui.reduction.overruling import rows_by_word
from phasegui.reduction.settings import Settings
from phasegui.text.numbers import as_floats
from phasegui.text.words import frame_named

_EQUINOX = r"^([BJ])([0-9.]+)$"
_EQUINOX_KINDS = {"B", "J"}
"""Besselian and Julian. They stand for equinoxes whose year differs from row to row."""
_ORIGINS = {"mod": "the mean equator of date", "teme": "TEME", "B": "its equinox", "J": "its equinox"}


class RaDec(NamedTuple):
    """A direction for each row, in degrees. The functions here convert it in place."""

    ra: Floats
    dec: Floats

    @property
    def known(self) -> Mask:
        return ~np.isnan(self.ra + self.dec)


def read_frames(fields: Fields, settings: Settings, utc: Instants, on_sky: Mask, directions: Sequence[RaDec]) -> Ints:
    """Each row's index in FRAMES. The rows `on_sky` are given in RA and Dec, and not in azimuth and elevation."""
    stated, years = _stated_frames(fields)
    if not settings.frame and None in stated:
        fields.reject(stated[None], "frame", fields.text("frame"), found.UNKNOWN_FRAME)
    frame = np.full(fields.count, ICRS)
    for name, rows in rows_by_word(fields, "frame", stated, settings.frame).items():
        if name in FRAMES:
            frame[rows] = FRAMES.index(name)
        elif name in _EQUINOX_KINDS or frame_named(name):
            fields.notes.warn(rows & on_sky, found.FRAME_CONVERTED(origin=_ORIGINS.get(name, f"the equinox {name}")))
            for direction in directions:
                _convert_to_icrs(direction, rows, name, years, utc)
        else:
            fields.reject(rows & on_sky, "frame", None, found.FRAME_NOT_EQUATORIAL(frame=name))
    return frame


def convert_sun(fields: Fields, sun: RaDec, frame: Ints, utc: Instants) -> None:
    """Brings a Sun whose columns are in a frame of their own into each row's `frame`."""
    own = fields.layout.sun_frame
    if not frame_named(own):
        fields.reject(sun.known, "sun_ra", None, found.SUN_FRAME_NOT_EQUATORIAL(frame=own))
        return
    if own not in FRAMES:
        _convert_to_icrs(sun, fields.all_rows(), own, fields.filled(np.nan), utc)
    own_frame = np.full(fields.count, FRAMES.index(own) if own in FRAMES else ICRS)
    in_icrs = to_icrs(unit_vector(*sun), own_frame, utc)
    sun.ra[:], sun.dec[:] = spherical_deg(from_icrs(in_icrs, frame, utc))


def _stated_frames(fields: Fields) -> tuple[dict[str | None, Mask], Floats]:
    """The rows for each frame that their cells name, and the year of each row's equinox.

    All unusual equinoxes count as two frames, "B" and "J", so that a new one in every row costs no more than one.
    """

    def frame_or_kind_of_equinox(text: str) -> str | None:
        frame = frame_named(text)
        return frame[0] if frame and re.match(_EQUINOX, frame) else frame

    stated = fields.words("frame", frame_or_kind_of_equinox)
    kinds = _EQUINOX_KINDS & stated.keys()
    if not kinds:
        return stated, fields.filled(np.nan)
    texts, index = fields.labels("frame")
    frames = pl.Series([frame_named(text) for text in texts], dtype=pl.String)
    years = as_floats(frames.str.extract(_EQUINOX, 2))[index]
    for kind in kinds:
        own_years = years[stated[kind]]
        if not np.ptp(own_years):  # one year for all, which the note can then name
            stated[f"{kind}{own_years[0]:.10g}"] = stated.pop(kind)
    return stated, years


def _convert_to_icrs(direction: RaDec, rows: Mask, frame: str, years: Floats, utc: Instants) -> None:
    rows = rows & direction.known
    if not rows.any():
        return
    equinox = re.match(_EQUINOX, frame)
    kind = equinox[1] if equinox else frame
    year = np.array([float(equinox[2])]) if equinox else years[rows]
    ra, dec = direction
    ra[rows], dec[rows] = equinox_to_icrs(ra[rows], dec[rows], kind, year, utc[rows])
