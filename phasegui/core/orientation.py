"""The Earth's measured rotation: UT1 and polar motion, from the IERS tables that astropy bundles."""

from functools import cache
from pathlib import Path

import astropy_iers_data
import erfa
import numpy as np

from phasegui.core.daily import DailyTable
from phasegui.core.findings.triangulation import EARTH_ORIENTATION_UNKNOWN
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

UNMEASURED = EARTH_ORIENTATION_UNKNOWN()


def _columns(path: str, spans: list[tuple[int, int]]) -> Floats:
    """Fixed-width numbers from the lines that fill the last span."""
    end = spans[-1][1]
    grid = np.array(Path(path).read_bytes().splitlines(), dtype=f"S{end}").view("S1").reshape(-1, end)
    grid = grid[(grid[:, 0] != b"#") & np.char.isdigit(grid[:, -1])]
    return np.array([grid[:, a:b].copy().view(f"S{b - a}")[:, 0].astype(float) for a, b in spans])


@cache
def _table(with_predictions: bool) -> Floats:
    """Rows of MJD, pole x and y in arcseconds, and UT1 − TAI, which has no leaps to interpolate over."""
    # IERS-B reaches back to 1962. astropy's default table starts in 1973, after the Echo years.
    table = _columns(astropy_iers_data.IERS_B_FILE, [(16, 26), (26, 38), (38, 50), (50, 62)])
    if with_predictions:
        rapid = _columns(astropy_iers_data.IERS_A_FILE, [(7, 15), (18, 27), (37, 46), (58, 68)])
        table = np.hstack([table, rapid[:, rapid[0] > table[0, -1]]])
    table[3] -= tai_minus_utc_s(Instants(table[0].astype(np.int64), np.zeros(table.shape[1])))
    return table


def _table_for(utc: Instants) -> Floats:
    final = _table(False)
    return _table(True) if (utc.day >= final[0, -1]).any() else final


def is_measured(utc: Instants) -> Mask:
    days = _table_for(utc)[0]
    return (utc.day >= days[0]) & (utc.day < days[-1])


def ut1_minus_utc_s(utc: Instants) -> Floats:
    """Zero outside the tables."""
    days, _, _, ut1_minus_tai = _table_for(utc)
    return np.where(is_measured(utc), np.interp(utc.mjd, days, ut1_minus_tai) + tai_minus_utc_s(utc), 0.0)


def pole_rad(utc: Instants) -> tuple[Floats, Floats]:
    """Zero outside the tables."""
    days, x, y, _ = _table_for(utc)
    return (
        np.interp(utc.mjd, days, x, 0, 0) / ARCSEC_PER_RADIAN,
        np.interp(utc.mjd, days, y, 0, 0) / ARCSEC_PER_RADIAN,
    )


_tdb_minus_tt_s = DailyTable(lambda mjd: erfa.dtdb(MJD_ZERO, mjd, 0.0, 0.0, 0.0, 0.0)[None], 1)


def _ahead_of_tai_s(time: Instants, scale: str) -> Floats | float:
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
