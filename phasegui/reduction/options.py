"""Options as text, for the command line, the window and scripts alike."""

import math

from phasegui.columns.choices import RANGE_UNITS
from phasegui.core.errors import InputError
from phasegui.core.frames import FRAMES
from phasegui.core.reflectance import MODELS
from phasegui.core.timescales import SCALES
from phasegui.text.angles import RA_UNITS
from phasegui.text.numbers import one_cell, parse_lengths, parse_numbers
from phasegui.text.times import DATE_ORDERS, NUMBER_FORMATS

# setting: its unit, an example, and whether 0 is allowed
NUMBERS = {
    "radius_m": ("m", "15.24", False),
    "specular_fraction": ("", "0.9", True),
    "range_km": ("km", "4500", False),
    "height_km": ("km", "1500", False),
    "radius_sigma_m": ("m", "0.3", True),
    "range_sigma_km": ("km", "50", True),
}

WORDS = {
    "model": MODELS,
    "frame": FRAMES,
    "time_scale": SCALES,
    "ra_unit": RA_UNITS,
    "range_unit": RANGE_UNITS,
    "date_order": DATE_ORDERS,
    "time_format": NUMBER_FORMATS,
}


def option_word(name: str, text: str) -> str:
    if text.lower() not in WORDS[name]:
        raise InputError(
            f'"{text}" is no {name.replace("_", " ")} that we know. Choose one of {", ".join(WORDS[name])}.'
        )
    return text.lower()


def option_number(name: str, text: str) -> float:
    unit, example, zero_allowed = NUMBERS[name]
    cell = one_cell(text)
    value = (parse_lengths(cell, "", unit, unit) if unit else parse_numbers(cell, ".")).item()
    if math.isnan(value) or not 0 <= value <= (1e15 if unit else 1) or (value == 0 and not zero_allowed):
        bounds = f"of {unit}, {'0 or more' if zero_allowed else 'above 0'}" if unit else "from 0 to 1"
        raise InputError(f'"{text}" is not a number {bounds}: write it like {example}')
    return float(value)


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")
