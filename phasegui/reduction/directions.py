"""When each row was observed, and in which direction."""

from dataclasses import dataclass

import numpy as np

from phasegui.core.frames import FRAMES, ICRS, equinox_to_icrs
from phasegui.core.orientation import UNMEASURED, is_measured, to_utc
from phasegui.core.timescales import DAY_S, SCALES, Instants, day_length_s
from phasegui.core.vectors import Floats, Ints, Mask, wrap_degrees
from phasegui.reduction.fields import Fields
from phasegui.reduction.settings import Settings
from phasegui.text.numbers import plain_text
from phasegui.text.times import parse_times
from phasegui.text.words import frame_named, scale_named

_EXAMPLE = "1967-03-14 02:10:00.25"
_OPEN_DATE = r"^(?:0?[1-9]|1[0-2])[-/.](?:0?[1-9]|1[0-2])[-/.][0-9]{4}|^[0-9]{2}[-/.][0-9]{2}[-/.][0-9]{2}\b"
_TIME_FAULTS = {
    r"^\w+[-/. ]\w+[-/. ][0-9]+$": "has no time of day: add one",
    r":[0-9.,]+ ?\(?[A-Za-z/_]{2,}[^MmCc]\)?$|:[0-9.,]+ TT$": "ends in a zone or scale that we do not read: give UTC",
    r"^[0-9]{9,10}(?:\.[0-9]*)?$": "may be Unix seconds: say so (--time-format unix), or write it",
}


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
    fields: Fields, stated: dict[str, Mask], of_table: str, chosen: str | None, default: str, what: str
) -> dict[str, Mask]:
    """The rows for each frame or time scale: the user's wins over the row's, and that over the table's."""
    result: dict[str, Mask] = {}
    for word, rows in stated.items():
        own = word or of_table
        if chosen and own not in ("", chosen):
            text = f"the {what} is taken as {chosen} as you asked, though the file says {own}"
            fields.notes.warn(rows, text)
            fields.notes.tell(f"T{text[1:]}.")
        word = chosen or own or default
        result[word] = result.get(word, False) | rows
    return result


def _read_time(fields: Fields, settings: Settings) -> tuple[Instants, Mask]:
    text = fields.text("time")
    if text is None:
        never = np.zeros(fields.count, dtype=bool)
        return Instants(np.zeros(fields.count, dtype=np.int64), fields.filled(0)).or_placeholder(never), never
    style = fields.layout.time_style
    clock = parse_times(text, style)
    unread = np.isnan(clock.seconds)
    if unread.any():
        causes = _TIME_FAULTS | ({} if style.date_order else {_OPEN_DATE: "is unclear: write the year first"})
        plain = plain_text(text)
        for pattern, cause in causes.items():
            rows = unread & ~fields.is_bad("time") & plain.str.contains(pattern).fill_null(False).to_numpy()
            fields.reject(rows, "time", text, f"{cause}, like {_EXAMPLE}")
        fields.reject_unread(clock.seconds, "time", text, f"is not a real date and time: write it like {_EXAMPLE}")
    fields.reject(~unread & ~clock.in_range, "time", text, "is outside the years 1957 to 2100")
    utc = clock.or_placeholder(clock.in_range)

    stated = fields.words("time_scale", scale_named, "" if settings.time_scale else ", ".join(SCALES))
    scales = _overruled(fields, stated, fields.layout.time_scale, settings.time_scale, "utc", "time scale")
    for scale, rows in scales.items():
        if scale not in SCALES:
            fields.notes.fail(rows, "time", f"the time scale {scale} cannot be used: convert to {', '.join(SCALES)}")
            fields.bad["time"] = fields.is_bad("time") | rows
            continue
        no_leap = rows & (utc.seconds >= (np.maximum(day_length_s(utc.day), DAY_S) if scale == "utc" else DAY_S))
        fields.reject(no_leap, "time", text, f"has a 60th second, but {scale.upper()} had no leap second then")
        if scale == "ut1":
            fields.notes.warn(rows & ~is_measured(utc), UNMEASURED)
        if scale != "utc":
            converted = to_utc(utc[rows], scale)
            utc.day[rows], utc.seconds[rows] = converted.day, converted.seconds
    return utc, clock.in_range & ~fields.is_bad("time", "time_scale")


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

    frame = np.full(fields.count, ICRS)
    stated = fields.words("frame", frame_named, "" if settings.frame else "icrs, fk4, date or an equinox like B1900")
    for name, rows in _overruled(fields, stated, fields.layout.frame, settings.frame, "icrs", "frame").items():
        if name in FRAMES:
            frame[rows] = FRAMES.index(name)
            continue
        fields.notes.warn(rows & ~horizontal, f"converted from the equinox {name} to ICRS")
        for longitude, latitude in ((ra, dec), (sun_ra, sun_dec)):
            if (known := rows & ~np.isnan(longitude + latitude)).any():
                longitude[known], latitude[known] = equinox_to_icrs(longitude[known], latitude[known], name, utc[known])
    # A direction in an unknown frame must not pass for one in ICRS.
    ra[fields.is_bad("frame")] = dec[fields.is_bad("frame")] = np.nan
    return Observed(utc, timed, frame, wrap_degrees(ra), dec, azimuth, elevation, horizontal, sun_ra, sun_dec)
