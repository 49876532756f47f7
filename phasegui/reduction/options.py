"""Options as text, for the command line, the window and scripts alike."""

import math
import time

import polars as pl

from phasegui.columns.choices import RANGE_UNITS
from phasegui.core.errors import InputError
from phasegui.core.frames import FRAMES
from phasegui.core.reflectance import MODELS
from phasegui.core.timescales import DAY_S, SCALES, UNIX_MJD
from phasegui.text.angles import RA_UNITS
from phasegui.text.numbers import one_cell, parse_lengths, parse_numbers
from phasegui.text.times import DATE_ORDERS, NUMBER_FORMATS, TimeStyle, parse_times

# setting: its unit, an example, and whether 0 is allowed
NUMBERS = {
    "radius_m": ("m", "15.24", False),
    "specular_fraction": ("", "0.9", True),
    "range_km": ("km", "4500", False),
    "height_km": ("km", "1500", False),
    "radius_sigma_m": ("m", "0.3", True),
    "range_sigma_km": ("km", "50", True),
    "albedo": ("", "0.8", False),
}
# the same for the numbers of a search for passes: their least and greatest value, and an example
SPANS = {
    "days": (1e-5, 52_000, "7"),
    "min_elevation": (-5, 90, "10"),
    "depression": (-90, 90, "10"),
    "step": (0.001, 1e6, "10"),
}

WORDS = {
    "model": MODELS,
    "frame": FRAMES,
    "time_scale": SCALES,
    "ra_unit": RA_UNITS,
    "range_unit": RANGE_UNITS,
    "date_order": DATE_ORDERS,
    "time_format": NUMBER_FORMATS,
    "directions": ("stars", "geometric"),
}


def option_word(name: str, text: str) -> str:
    if text.lower() not in WORDS[name]:
        raise InputError(
            f'"{text}" is no {name.replace("_", " ")} that we know. Choose one of {", ".join(WORDS[name])}.'
        )
    return text.lower()


def option_time(text: str) -> float:
    """An MJD in UTC, from a time, a date or "now"."""
    if text.strip().lower() == "now":
        return int(time.time()) / DAY_S + UNIX_MJD
    clock = parse_times(pl.concat([one_cell(text), one_cell(f"{text} 00:00")]), TimeStyle())
    if not clock.in_range.any():
        raise InputError(f'"{text}" is no time from 1957 to 2100: write it like 2024-03-14 or 2024-03-14 18:00, in UTC')
    return float(clock.mjd[clock.in_range][0])


def option_number(name: str, text: str) -> float:
    if name in SPANS:
        least, greatest, example = SPANS[name]
        if not least <= (value := parse_numbers(one_cell(text), ".").item()) <= greatest:
            raise InputError(f'"{text}" is not a number from {least:g} to {greatest:g}: write it like {example}')
        return float(value)
    unit, example, zero_allowed = NUMBERS[name]
    cell = one_cell(text)
    value = (parse_lengths(cell, "", unit, unit) if unit else parse_numbers(cell, ".")).item()
    if math.isnan(value) or not 0 <= value <= (1e15 if unit else 1) or (value == 0 and not zero_allowed):
        bounds = (
            f"of {unit}, {'0 or more' if zero_allowed else 'above 0'}"
            if unit
            else "from 0 to 1"
            if zero_allowed
            else "above 0, up to 1"
        )
        raise InputError(f'"{text}" is not a number {bounds}: write it like {example}')
    return float(value)


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")
