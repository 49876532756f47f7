"""When each row was observed, and in which direction."""

import re
from dataclasses import dataclass

import numpy as np
import polars as pl

from phasegui.core.frames import FRAMES, ICRS, equinox_to_icrs, from_icrs, to_icrs
from phasegui.core.orientation import UNMEASURED, is_measured, to_utc
from phasegui.core.timescales import DAY_S, SCALES, Instants, day_length_s
from phasegui.core.vectors import Floats, Ints, Mask, spherical_deg, unit_vector, wrap_degrees
from phasegui.reduction.fields import Fields
from phasegui.reduction.settings import Settings
from phasegui.text.faults import time_faults
from phasegui.text.numbers import as_floats, plain_text
from phasegui.text.times import parse_times
from phasegui.text.words import SCALE_WORDS, frame_named, scale_named, sentence

_SCALE_AFTER = rf"(?i)^(.*[0-9]) ?\(?({SCALE_WORDS})\)?$"
_EQUINOX = r"^([BJ])([0-9.]+)$"


@dataclass
class Observed:
    utc: Instants
    """A placeholder where `timed` is false."""
    timed: Mask
    frame: Ints
    ra_deg: Floats
    dec_deg: Floats
    azimuth_deg: Floats
    elevation_deg: Floats
    horizontal: Mask
    """Rows given by azimuth and elevation, whose RA and Dec wait for a station."""
    sun_ra_deg: Floats
    sun_dec_deg: Floats
    """NaN unless the row gives its own Sun."""


def _overruled(
    fields: Fields, role: str, stated: dict[str | None, Mask], chosen: str | None, default: str
) -> dict[str, Mask]:
    """The rows for each frame or time scale: the user's wins over the row's, and that over the table's."""
    result: dict[str, Mask] = {}
    if not chosen:
        fields.remark(role)
    for word, rows in stated.items():
        own = "another" if word is None else word or getattr(fields.layout, role)
        if chosen and own not in ("", chosen) and rows.any():
            text = f"the {role.replace('_', ' ')} is taken as {chosen} as you asked, though the file says {own}"
            fields.notes.warn(rows, text)
            fields.notes.tell(sentence(text))
        word = chosen or (word is not None and own) or default
        result[word] = result.get(word, False) | rows
    return result


def _refuse(fields: Fields, rows: Mask, role: str, cause: str) -> None:
    fields.notes.fail(rows, role, cause)
    fields.bad[role] = fields.is_bad(role) | rows


def _clock(fields: Fields, text: pl.Series) -> tuple[Instants, dict[str | None, Mask]]:
    """The clock's readings, and the rows for each scale that they state, in a column or after the time."""
    style = fields.layout.time_style
    clock, stated = parse_times(text, style), fields.words("time_scale", scale_named)
    if (rows := np.flatnonzero(np.isnan(clock.seconds))).size:
        bare, suffix = plain_text(text.gather(rows)).str.extract_groups(_SCALE_AFTER).struct.unnest()
        again = parse_times(bare, style)
        clock.day[rows], clock.seconds[rows] = again.day, again.seconds
        for word in suffix.drop_nulls().unique():
            own, scale = np.isin(np.arange(fields.count), rows[suffix.eq_missing(word).to_numpy()]), scale_named(word)
            stated = {each: others & ~own for each, others in stated.items()}
            stated[scale] = stated.get(scale, False) | own
        fields.reject_by_cause(clock.seconds, "time", text, time_faults(bool(style.date_order)))
    return clock, stated


def _read_time(fields: Fields, settings: Settings) -> tuple[Instants, Mask]:
    text = fields.text("time")
    if text is None:
        never = np.zeros(fields.count, dtype=bool)
        return Instants(np.zeros(fields.count, dtype=np.int64), fields.filled(0)).or_placeholder(never), never
    for role in ("time", "date", "zone"):
        fields.remark(role)
    clock, stated = _clock(fields, text)
    fields.reject(~np.isnan(clock.seconds) & ~clock.in_range, "time", text, "is outside the years 1957 to 2100")
    utc, known = clock.or_placeholder(clock.in_range), ", ".join(SCALES)
    if not settings.time_scale:
        fields.reject_words(stated.get(None), "time_scale", known)
    for scale, rows in _overruled(fields, "time_scale", stated, settings.time_scale, "utc").items():
        if scale not in SCALES:
            _refuse(fields, rows, "time_scale", f"the time scale {scale} cannot be used: convert to {known}")
            continue
        no_leap = rows & (utc.seconds >= (np.maximum(day_length_s(utc.day), DAY_S) if scale == "utc" else DAY_S))
        fields.reject(no_leap, "time", text, f"has a 60th second, but {scale.upper()} had no leap second then")
        if scale == "ut1":
            fields.notes.warn(rows & ~is_measured(utc), UNMEASURED)
        if scale != "utc":
            converted = to_utc(utc[rows], scale)
            utc.day[rows], utc.seconds[rows] = converted.day, converted.seconds
    return utc, clock.in_range & ~fields.is_bad("time", "time_scale")


def _kind_of_frame(text: str) -> str | None:
    """All other equinoxes are of two kinds, so that a new one in every row costs no more than one."""
    frame = frame_named(text)
    return frame[0] if frame and re.match(_EQUINOX, frame) else frame


def _to_icrs(frame: str, years: Floats, rows: Mask, utc: Instants, ra: Floats, dec: Floats) -> None:
    if (known := rows & ~np.isnan(ra + dec)).any():
        kind, year = match.groups() if (match := re.match(_EQUINOX, frame)) else (frame, None)
        ra[known], dec[known] = equinox_to_icrs(
            ra[known], dec[known], kind, np.array([float(year)]) if year else years[known], utc[known]
        )


def _read_frames(
    fields: Fields, settings: Settings, utc: Instants, on_sky: Mask, *pairs: tuple[Floats, Floats]
) -> Ints:
    """Each row's index in FRAMES. Directions in any other frame are converted to ICRS where they stand."""
    frame, years = np.full(fields.count, ICRS), fields.filled(np.nan)
    stated = fields.words("frame", _kind_of_frame)
    if stated.keys() & {"B", "J"}:
        texts, index = fields.labels("frame")
        equinoxes = pl.Series([frame_named(text) for text in texts], dtype=pl.String)
        years = as_floats(equinoxes.str.extract(_EQUINOX, 2))[index]
        for kind in stated.keys() & {"B", "J"}:
            if not np.ptp(own := years[stated[kind]]):
                stated[f"{kind}{own[0]:.10g}"] = stated.pop(kind)
    if not settings.frame:
        fields.reject_words(
            stated.get(None), "frame", "icrs, fk4, date or an equinox like B1900, or overrule it (--frame)"
        )
    for name, rows in _overruled(fields, "frame", stated, settings.frame, "icrs").items():
        if name in FRAMES:
            frame[rows] = FRAMES.index(name)
        elif name in ("B", "J") or frame_named(name):
            origin = {"mod": "the mean equator of date", "teme": "TEME", "B": "its equinox", "J": "its equinox"}
            fields.notes.warn(rows & on_sky, f"converted from {origin.get(name, f'the equinox {name}')} to ICRS")
            for pair in pairs:
                _to_icrs(name, years, rows, utc, *pair)
        else:
            cause = (
                f'the frame "{name}" does not give RA and Dec: convert them, or overrule it if it is wrong (--frame)'
            )
            _refuse(fields, rows & on_sky, "frame", cause)
    return frame


def _sun_into(frame: Ints, fields: Fields, utc: Instants, ra: Floats, dec: Floats) -> None:
    """For a Sun whose columns are in a frame of their own."""
    own, rows = fields.layout.sun_frame, ~np.isnan(ra + dec)
    if not frame_named(own):
        _refuse(fields, rows, "sun_ra", f'the Sun\'s frame "{own}" does not give RA and Dec: convert them')
        return
    if own not in FRAMES:
        _to_icrs(own, ra, rows, utc, ra, dec)
    in_icrs = to_icrs(unit_vector(ra, dec), np.full(fields.count, FRAMES.index(own) if own in FRAMES else ICRS), utc)
    ra[:], dec[:] = spherical_deg(from_icrs(in_icrs, frame, utc))


def _read_sun(fields: Fields) -> tuple[Floats, Floats]:
    ra, dec = fields.angle("sun_ra"), fields.angle("sun_dec")
    if "sun_source" in fields.layout.columns:
        texts, index = fields.labels("sun_source")
        computed = np.array([text == "computed" for text in texts])[index]
        ra[computed] = dec[computed] = np.nan
    fields.require("sun_ra", ra, ~np.isnan(dec))
    fields.require("sun_dec", dec, ~np.isnan(ra))
    return ra, dec


def read_observed(fields: Fields, settings: Settings) -> Observed:
    utc, timed = _read_time(fields, settings)
    ra, dec, azimuth, elevation = map(fields.angle, ("ra", "dec", "azimuth", "elevation"))
    if "zenith" in fields.layout.columns:
        elevation, fields.bad["elevation"] = 90 - fields.angle("zenith"), fields.is_bad("zenith")
    sun_ra, sun_dec = _read_sun(fields)

    horizontal = np.isnan(ra) & np.isnan(dec) & ~fields.is_bad("ra", "dec")
    if "ra" in fields.layout.columns:
        horizontal &= ~np.isnan(azimuth) | ~np.isnan(elevation) | fields.is_bad("azimuth", "elevation")
    needs_time = horizontal | (np.isnan(sun_ra) & np.isnan(sun_dec))
    fields.require("time", np.where(timed, 0.0, np.nan), needs_time & ~fields.is_bad("time_scale"))
    for role, values in (("ra", ra), ("dec", dec)):
        fields.require(role, values, ~horizontal)
    for role, values in (("azimuth", azimuth), ("elevation", elevation)):
        fields.require(role, values, horizontal)
    fields.notes.warn(ra < 0, "the RA is negative, and 360° was added")

    sun_is_apart = fields.layout.sun_frame not in ("", fields.layout.frame)
    frame = _read_frames(fields, settings, utc, ~horizontal, (ra, dec), *[(sun_ra, sun_dec)] * (not sun_is_apart))
    if sun_is_apart:
        _sun_into(frame, fields, utc, sun_ra, sun_dec)
    # A direction in an unknown frame must not pass for one in ICRS.
    ra[fields.is_bad("frame")] = dec[fields.is_bad("frame")] = np.nan
    return Observed(utc, timed, frame, wrap_degrees(ra), dec, azimuth, elevation, horizontal, sun_ra, sun_dec)
