"""The likely cause of residuals that are far too large.

Each usual mistake is undone in turn on a few rows of each such pass. The one that leaves the smallest residuals is
named, if it leaves little. A mistake that has numbers to fit must do better than one that has none.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.core import least_squares
from phasegui.core.ephemeris import Ephemeris
from phasegui.core.findings import residuals as found
from phasegui.core.findings.finding import Finding
from phasegui.core.frames import FRAMES, from_icrs, to_icrs
from phasegui.core.measurement import Reference
from phasegui.core.residuals.comparison import fit_clocks
from phasegui.core.station import Horizon
from phasegui.core.timescales import AHEAD_OF_TAI_S, tai_minus_utc_s
from phasegui.core.vectors import Floats, Ints, Mask, dot
from phasegui.reduction.residuals.analysis import Analysis
from phasegui.reduction.residuals.sample import RowsToCompare
from phasegui.reduction.stations import PLACE
from phasegui.reduction.triangulation.plate_rows import DIRECTION, utc_of

FAR_TOO_LARGE = 5.0
"""Times the expected rms."""
_EXPLAINED = 2.5
"""A cause explains a pass if it leaves this many times the expected rms, or else `_MOSTLY_EXPLAINED` of what was."""
_MOSTLY_EXPLAINED = 0.03
_PENALTY_AN_UNKNOWN = 1.3
_PASSES_TRIED = 40
_ROWS_TRIED = 10
_OBJECTS_TRIED = 200
_FEWEST_FOR_A_PLACE = 4
_SAME_OBJECT_ARCSEC = 600.0
_SAME_OFFSET_S = 0.4
"""A clock offset this near the difference of two time scales is taken to be that difference."""
_ZONE_HOURS = np.array([hours for hours in np.arange(-14, 14.1, 0.5) if hours])


class Trial(NamedTuple):
    """What undoing one mistake does to each pass."""

    rms_arcsec: Floats
    finding: Callable[[int], Finding]
    """Takes the number of a pass."""
    unknowns: int = 0


def causes_of(analysis: Analysis, rms_arcsec: Floats, with_clocks: bool) -> dict[Finding, Ints]:
    """The passes whose rms is far too large, by their doubt. `with_clocks` says that they have had a clock fitted."""
    excess = rms_arcsec / analysis.expected_arcsec
    suspects = np.flatnonzero(excess > FAR_TOO_LARGE)
    if not len(suspects):
        return {}
    tried = suspects[:_PASSES_TRIED]
    is_usable = ~analysis.is_stray & analysis.positions.found
    sample = _few_rows_of(analysis.sample, tried, is_usable)
    trials = [*_clock_trials(sample, with_clocks), *_other_trials(sample, with_clocks)]

    left_arcsec = np.nan_to_num([trial.rms_arcsec for trial in trials], nan=np.inf)
    expected_arcsec = analysis.expected_arcsec[tried]
    penalty = _PENALTY_AN_UNKNOWN ** np.array([[trial.unknowns] for trial in trials])
    best = (np.hypot(left_arcsec, expected_arcsec) * penalty).argmin(axis=0)
    enough_arcsec = np.maximum(_EXPLAINED * expected_arcsec, _MOSTLY_EXPLAINED * rms_arcsec[tried])

    causes = dict.fromkeys(suspects.tolist(), found.LARGE_RESIDUALS())
    for number, trial in enumerate(best.tolist()):
        if left_arcsec[trial, number] <= enough_arcsec[number]:
            causes[int(tried[number])] = trials[trial].finding(number)
    passes_of: dict[Finding, list[int]] = {}
    for number, cause in causes.items():
        passes_of.setdefault(cause, []).append(number)
    return {cause: np.array(numbers) for cause, numbers in passes_of.items()}


def time_scale_of(offset_s: float, tai_minus_utc: float) -> str:
    """The time scale whose times need this offset to become UTC, or "" if there is none."""
    for scale, ahead_s in AHEAD_OF_TAI_S.items():
        scale_minus_utc_s = tai_minus_utc + ahead_s
        if scale_minus_utc_s > 2 and abs(offset_s + scale_minus_utc_s) < _SAME_OFFSET_S:
            return scale
    return ""


def object_that_fits(rows: pl.DataFrame, ephemerides: Sequence[Ephemeris]) -> str | None:
    """The name of the orbit that the first pass of some rows follows, if any does."""
    if rows.is_empty():
        return None
    whole = RowsToCompare.in_passes(rows.with_columns(ephemeris=0), ephemerides)
    trials = list(_object_trials(_few_rows_of(whole, np.array([0]), np.ones(rows.height, dtype=bool)), False))
    rms_arcsec = np.nan_to_num([trial.rms_arcsec[0] for trial in trials], nan=np.inf)
    best = trials[int(rms_arcsec.argmin())]
    return str(best.finding(0).values["name"]) if rms_arcsec.min() < _SAME_OBJECT_ARCSEC else None


def _few_rows_of(sample: RowsToCompare, numbers: Ints, is_usable: Mask) -> RowsToCompare:
    """Rows that are spread evenly over each of those passes."""
    chosen = []
    for start, size in zip(sample.passes.starts[numbers], sample.passes.sizes[numbers], strict=True):
        usable = start + np.flatnonzero(is_usable[start : start + size])
        chosen.append(usable[np.linspace(0, len(usable) - 1, min(len(usable), _ROWS_TRIED)).astype(np.int64)])
    renumbered = pl.col("pass").rle_id().cast(pl.Int64)
    return replace(sample, rows=sample.rows[np.concatenate(chosen)].with_columns(renumbered))


def _rms_arcsec(sample: RowsToCompare, with_clocks: bool, offset_s: float = 0.0) -> Floats:
    """By pass. A clock is fitted only to the passes that are near enough for one to help."""
    passes = sample.passes
    comparison, _ = sample.compared(offset_s)
    minute_arcsec = 60 * passes.rms(comparison.clock_rate_arcsec_s)
    if with_clocks and (passes.rms(comparison.residuals_arcsec) < minute_arcsec).any():
        start_s = np.full(len(passes.sizes), offset_s)
        comparison = fit_clocks(comparison, start_s, passes, np.ones(sample.rows.height)).comparison
    return passes.rms(comparison.residuals_arcsec)


def _always(finding: Finding) -> Callable[[int], Finding]:
    return lambda _: finding


def _clock_trials(sample: RowsToCompare, with_clocks: bool) -> Iterator[Trial]:
    passes = sample.passes
    if not with_clocks:
        clocks = fit_clocks(sample.compared()[0], np.zeros(len(passes.sizes)), passes, np.ones(sample.rows.height))
        tai_minus_utc = tai_minus_utc_s(utc_of(sample.rows))[passes.starts]

        def clock_or_scale(number: int) -> Finding:
            offset_s = float(clocks.offset_s[number])
            if scale := time_scale_of(offset_s, tai_minus_utc[number]):
                return found.TIMES_IN_OTHER_SCALE(scale=scale, name=scale.upper())
            return found.CLOCK_IS_OFF(offset_s=float(f"{offset_s:.2g}"))

        yield Trial(passes.rms(clocks.comparison.residuals_arcsec), clock_or_scale, unknowns=1)
    for hours in _ZONE_HOURS.tolist():
        yield Trial(_rms_arcsec(sample, with_clocks, -3600 * hours), _always(found.TIMES_IN_ZONE(hours=hours)))


def _other_trials(sample: RowsToCompare, with_clocks: bool) -> Iterator[Trial]:
    for rows, finding in (*_in_other_frames(sample.rows), *_at_other_places(sample.rows)):
        yield Trial(_rms_arcsec(replace(sample, rows=rows), with_clocks), _always(finding))
    yield _displacement_trial(sample)
    yield from _object_trials(sample, with_clocks)


def _in_other_frames(rows: pl.DataFrame) -> Iterator[tuple[pl.DataFrame, Finding]]:
    """The rows as they would be if their numbers were in another frame, or of the other kind of direction."""
    reference = pl.col("reference")
    is_sky = reference != Reference.HORIZON.value
    for kind, name in ((Reference.GEOMETRIC, "geometric"), (Reference.STARS, "stars")):
        other_kind = pl.when(is_sky).then(kind.value).otherwise(reference).alias("reference")
        yield rows.with_columns(other_kind), found.OTHER_KIND_OF_DIRECTION(directions=name)

    utc = utc_of(rows)
    direction = rows.select(DIRECTION).to_numpy().T
    is_horizontal = rows["reference"].to_numpy() == Reference.HORIZON
    for taken, true in (("icrs", "date"), ("icrs", "fk4"), ("date", "icrs"), ("fk4", "icrs")):
        as_written = from_icrs(direction, np.full(rows.height, FRAMES.index(taken)), utc)
        mended = to_icrs(as_written, np.full(rows.height, FRAMES.index(true)), utc)
        columns = dict(zip(DIRECTION, np.where(is_horizontal, direction, mended), strict=True))
        yield rows.with_columns(**columns), found.DIRECTIONS_IN_OTHER_FRAME(frame=true)


def _at_other_places(rows: pl.DataFrame) -> Iterator[tuple[pl.DataFrame, Finding]]:
    latitude, longitude, _ = map(pl.col, PLACE)
    mistakes = {
        "the sign of its longitude is reversed (east is positive)": [-longitude],
        "the sign of its latitude is reversed": [-latitude],
        "its latitude and longitude change places": [longitude.clip(-90, 90).alias(PLACE[0]), latitude.alias(PLACE[1])],
    }
    for change, columns in mistakes.items():
        yield rows.with_columns(columns), found.STATION_MISWRITTEN(change=change)


def _displacement_trial(sample: RowsToCompare) -> Trial:
    """Fits the station's place to each pass."""
    passes = sample.passes
    comparison, _ = sample.compared()
    rms_arcsec = np.full(len(passes.sizes), np.nan)
    findings = {}
    for number in np.flatnonzero(passes.sizes >= _FEWEST_FOR_A_PLACE).tolist():
        own = passes.of_image == number
        design = -comparison.per_metre_arcsec[..., own].reshape(3, -1).T
        fit = least_squares.fit(design, comparison.residuals_arcsec[:, own].ravel())
        rms_arcsec[number] = np.sqrt(fit.chi_square / own.sum())
        horizon = Horizon(*sample.rows.filter(own).select(PLACE).head(1).to_numpy().T)
        east = horizon.direction(np.array([90.0]), np.zeros(1))
        north = horizon.direction(np.zeros(1), np.zeros(1))
        east_m, north_m, up_m = (round(dot(axis, fit.solution).item()) for axis in (east, north, horizon.up))
        findings[number] = found.STATION_IS_OFF(east_m=east_m, north_m=north_m, up_m=up_m)
    return Trial(rms_arcsec, findings.__getitem__, unknowns=3)


def _object_trials(sample: RowsToCompare, with_clocks: bool) -> Iterator[Trial]:
    for number, ephemeris in enumerate(sample.ephemerides[:_OBJECTS_TRIED]):
        rms_arcsec = _rms_arcsec(replace(sample, rows=sample.rows.with_columns(ephemeris=number)), with_clocks)
        yield Trial(rms_arcsec, _always(found.ROWS_OF_OTHER_OBJECT(name=ephemeris.orbits[0].label)))
