"""Sizes, times and places as this page writes them."""

import math

import numpy as np

from phasegui.work.form.readings import place_words

UNKNOWN = "not known"


def _decimals(size: float) -> int:
    """For some three figures, and never finer than a hundredth."""
    if size < 1:
        return 2
    return 1 if size < 100 else 0


def metres(value: float) -> str:
    return UNKNOWN if math.isnan(value) else f"{value:,.{_decimals(value)}f} m"


def signed(value: float, decimals: int) -> str:
    """With a plus or a true minus, and with neither for a value that rounds to zero."""
    if round(value, decimals) == 0:
        return f"{0:.{decimals}f}"
    return f"{value:+,.{decimals}f}".replace("-", "−")


def with_sigma(value: float, sigma: float) -> str:
    """Like "−212.4 ± 3.1". The sigma decides the decimals of both."""
    decimals = _decimals(sigma)
    return f"{signed(value, decimals)} ± {sigma:,.{decimals}f}"


def clock_offset(offset_s: float) -> str:
    return f"{signed(offset_s, 4)} s"


def time_of_day(time_utc: str) -> str:
    """To the millisecond, from a time like 1967-03-14T09:14:40.500000."""
    return time_utc[11:23]


def date_and_minute(time_utc: str) -> str:
    """The seconds are rounded first, since the light left the satellite just before a plate's round time."""
    minute = np.datetime64(time_utc[:16])
    seconds = np.timedelta64(round(float(time_utc[17:])), "s")
    return str(minute + seconds)[:16].replace("T", " ")


def latitude_and_longitude(latitude_deg: float, longitude_deg: float) -> str:
    without_height, _, _ = place_words(latitude_deg, longitude_deg, 0).rpartition(",")
    return without_height


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}" if count == 1 else f"{count:,} {thing}s"


def surveyed_place(latitude_deg: float, longitude_deg: float) -> str:
    """To 10⁻⁷ degrees, which is a centimetre."""
    east_deg = (longitude_deg + 180) % 360 - 180
    latitude = f"{abs(latitude_deg):.7f}° {'S' if latitude_deg < 0 else 'N'}"
    return f"{latitude}, {abs(east_deg):.7f}° {'W' if east_deg < 0 else 'E'}"
