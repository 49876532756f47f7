"""When each row was observed."""

import numpy as np
import polars as pl

from phasegui.core.findings import rows as found
from phasegui.core.findings.triangulation import EARTH_ORIENTATION_UNKNOWN
from phasegui.core.orientation import is_measured, to_utc
from phasegui.core.timescales import DAY_S, SCALES, Instants, day_length_s
from phasegui.core.vectors import Mask
from phasegui.reduction.fields import Fields
from phasegui.reduction.overruling import rows_by_word
from phasegui.reduction.settings import Settings
from phasegui.text.faults import time_refusals
from phasegui.text.numbers import plain_text
from phasegui.text.times import parse_times
from phasegui.text.words import SCALE_WORDS, scale_named

_TIME_THEN_SCALE = rf"(?i)^(.*[0-9]) ?\(?({SCALE_WORDS})\)?$"
_KNOWN_SCALES = ", ".join(SCALES)


def read_times(fields: Fields, settings: Settings) -> tuple[Instants, Mask]:
    """Each row's time in UTC, and the rows that have one. The others hold a placeholder."""
    text = fields.text("time")
    if text is None:
        unknown = Instants(np.zeros(fields.count, dtype=np.int64), fields.filled(0))
        return unknown.or_placeholder(fields.no_rows()), fields.no_rows()
    for role in ("time", "date", "zone"):
        fields.remark(role)
    clock, stated_scales = _read_clock(fields, text)
    fields.reject(~np.isnan(clock.seconds) & ~clock.in_range, "time", text, found.TIME_OUT_OF_BOUNDS)
    if not settings.time_scale:
        fields.reject_words(stated_scales.get(None), "time_scale", _KNOWN_SCALES)

    times = clock.or_placeholder(clock.in_range)
    for scale, rows in rows_by_word(fields, "time_scale", stated_scales, settings.time_scale).items():
        if scale in SCALES:
            _reject_false_leap_seconds(fields, text, times, rows, scale)
            _convert_to_utc(fields, times, rows, scale)
        else:
            fields.reject(rows, "time_scale", None, found.UNUSABLE_TIME_SCALE(scale=scale, known=_KNOWN_SCALES))
    return times, clock.in_range & ~fields.is_bad("time", "time_scale")


def _read_clock(fields: Fields, text: pl.Series) -> tuple[Instants, dict[str | None, Mask]]:
    """The clock's readings, and the rows for each scale that they state, in a column or after the time."""
    style = fields.layout.time_style
    clock = parse_times(text, style)
    stated_scales = fields.words("time_scale", scale_named)
    unread = np.flatnonzero(np.isnan(clock.seconds))
    if not unread.size:
        return clock, stated_scales

    bare_time, suffix = plain_text(text.gather(unread)).str.extract_groups(_TIME_THEN_SCALE).struct.unnest()
    second_try = parse_times(bare_time, style)
    clock.day[unread] = second_try.day
    clock.seconds[unread] = second_try.seconds
    for word in suffix.drop_nulls().unique():
        have_suffix = fields.no_rows()
        have_suffix[unread] = suffix.eq_missing(word).to_numpy()
        stated_scales = {scale: rows & ~have_suffix for scale, rows in stated_scales.items()}
        scale = scale_named(word)
        stated_scales[scale] = stated_scales.get(scale, False) | have_suffix
    fields.reject_by_cause(clock.seconds, "time", text, time_refusals(bool(style.date_order)))
    return clock, stated_scales


def _reject_false_leap_seconds(fields: Fields, text: pl.Series, times: Instants, rows: Mask, scale: str) -> None:
    """But exactly 23:59:60 is what a program writes that rounds 23:59:59.9996 up, and becomes midnight."""
    end_of_day_s = np.maximum(day_length_s(times.day), DAY_S) if scale == "utc" else DAY_S
    rounded_up = rows & (times.seconds == DAY_S) & (end_of_day_s == DAY_S)
    times.day[rounded_up] += 1
    times.seconds[rounded_up] = 0
    fields.reject(rows & (times.seconds >= end_of_day_s), "time", text, found.NO_LEAP_SECOND(scale=scale.upper()))


def _convert_to_utc(fields: Fields, times: Instants, rows: Mask, scale: str) -> None:
    """Changes those rows of `times` in place."""
    if scale == "ut1":
        fields.notes.warn(rows & ~is_measured(times), EARTH_ORIENTATION_UNKNOWN)
    if scale != "utc":
        utc = to_utc(times[rows], scale)
        times.day[rows] = utc.day
        times.seconds[rows] = utc.seconds
