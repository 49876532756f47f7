"""The Earth's measured rotation: UT1 and polar motion, from the IERS tables that astropy bundles."""

from functools import cache
from typing import NamedTuple

import astropy_iers_data
import erfa
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from phasegui.core.daily import DailyTable
from phasegui.core.timescales import (
    AHEAD_OF_TAI_S,
    DAY_S,
    MJD_ZERO,
    TT_MINUS_TAI_S,
    Instants,
    tai_minus_utc_s,
    utc_from_tai,
)
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, Mask

# Where the MJD, the pole's x and y, and UT1 − UTC stand in a line, by the files' own ReadMe
_FINAL_SPANS = [(16, 26), (26, 38), (38, 50), (50, 62)]
_RAPID_SPANS = [(7, 15), (18, 27), (37, 46), (58, 68)]


class _DailyValues(NamedTuple):
    mjd: Floats
    pole_x_arcsec: Floats
    pole_y_arcsec: Floats
    ut1_minus_tai_s: Floats
    """Unlike UT1 − UTC, it has no leaps to interpolate over."""


def _numbers(characters: NDArray[np.uint8]) -> Floats:
    """One number from each row of ASCII codes. All the rows have their decimal point in one column.

    The digits are summed as a whole number, with blanks and signs as zeros, and then divided by the power of ten that
    the point stands for. That rounds only once, so it gives just what `float` would, and it is quicker than `astype`.
    """
    point = int(np.argmax(characters[0] == ord(".")))
    places = np.delete(characters, point, axis=1)
    digits = np.where(places >= ord("0"), places - ord("0"), 0)
    whole = digits @ 10.0 ** np.arange(places.shape[1])[::-1]
    sign = np.where((places == ord("-")).any(axis=1), -1, 1)
    decimals = places.shape[1] - point
    return np.asarray(sign * whole / 10.0**decimals)


def _read_columns(path: str, spans: list[tuple[int, int]]) -> Floats:
    """Fixed-width numbers from the lines that fill the last span. astropy's own reader would delay the first result."""
    _, width = spans[-1]
    text = np.fromfile(path, dtype=np.uint8)
    ends = np.flatnonzero(text == ord("\n"))
    starts = np.append(0, ends[:-1] + 1)
    starts_of_long_lines = starts[ends - starts >= width]
    lines = sliding_window_view(text, width)[starts_of_long_lines]  # a row of `width` characters for each
    is_comment = lines[:, 0] == ord("#")
    is_filled = lines[:, -1] >= ord("0")
    is_data = is_filled & ~is_comment
    return np.array([_numbers(lines[is_data, start:end]) for start, end in spans])


@cache
def _table(with_predictions: bool) -> _DailyValues:
    """The final values (IERS-B) reach back to 1962. astropy's default table starts in 1973, after the Echo years."""
    columns = _read_columns(astropy_iers_data.IERS_B_FILE, _FINAL_SPANS)
    if with_predictions:
        rapid = _read_columns(astropy_iers_data.IERS_A_FILE, _RAPID_SPANS)
        is_later = rapid[0] > columns[0, -1]
        columns = np.hstack([columns, rapid[:, is_later]])
    mjd, pole_x, pole_y, ut1_minus_utc = columns
    midnights = Instants(mjd.astype(np.int64), np.zeros_like(mjd))
    return _DailyValues(mjd, pole_x, pole_y, ut1_minus_utc - tai_minus_utc_s(midnights))


def _table_for(utc: Instants) -> _DailyValues:
    final = _table(with_predictions=False)
    return _table(with_predictions=True) if (utc.day >= final.mjd[-1]).any() else final


def is_measured(utc: Instants) -> Mask:
    """Whether the tables cover each instant, with a measurement or with their prediction for the next year."""
    days = _table_for(utc).mjd
    return (utc.day >= days[0]) & (utc.day < days[-1])


def ut1_minus_utc_s(utc: Instants) -> Floats:
    """Zero outside the tables."""
    table = _table_for(utc)
    ut1_minus_tai_s = np.interp(utc.mjd, table.mjd, table.ut1_minus_tai_s)
    return np.where(is_measured(utc), ut1_minus_tai_s + tai_minus_utc_s(utc), 0.0)


def pole_rad(utc: Instants) -> tuple[Floats, Floats]:
    """The x and y of polar motion. Zero outside the tables."""
    table = _table_for(utc)
    x_arcsec = np.interp(utc.mjd, table.mjd, table.pole_x_arcsec, left=0, right=0)
    y_arcsec = np.interp(utc.mjd, table.mjd, table.pole_y_arcsec, left=0, right=0)
    return x_arcsec / ARCSEC_PER_RADIAN, y_arcsec / ARCSEC_PER_RADIAN


_tdb_minus_tt_s = DailyTable(lambda mjd: erfa.dtdb(MJD_ZERO, mjd, 0.0, 0.0, 0.0, 0.0)[None], 1)


def _ahead_of_tai_s(time: Instants, scale: str) -> Floats | float:
    """TCG and TCB have gained on TT and TDB at fixed rates since 1977 (IAU 2000 B1.9 and 2006 B3)."""
    since_1977_s = (time.mjd - erfa.DJM77) * DAY_S - TT_MINUS_TAI_S
    match scale:
        case "ut1":
            return ut1_minus_utc_s(time) - tai_minus_utc_s(time)
        case "tdb":
            return TT_MINUS_TAI_S + _tdb_minus_tt_s(time.mjd)[0]
        case "tcb":
            return _ahead_of_tai_s(time, "tdb") + erfa.ELB * since_1977_s - erfa.TDB0
        case "tcg":
            return TT_MINUS_TAI_S + erfa.ELG * since_1977_s
    return AHEAD_OF_TAI_S[scale]


def to_utc(time: Instants, scale: str) -> Instants:
    """From any of SCALES."""
    return time if scale == "utc" else utc_from_tai(Instants(time.day, time.seconds - _ahead_of_tai_s(time, scale)))
