"""The clocks, the strays and the expected size of the residuals of a sample."""

from dataclasses import dataclass

import numpy as np

from phasegui.core.ephemeris import Positions
from phasegui.core.orientation import is_measured
from phasegui.core.residuals.comparison import Clocks, Comparison, fit_clocks
from phasegui.core.residuals.series import ImagesByPass
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, Mask
from phasegui.reduction.residuals.sample import RowsToCompare

# Errors that are usual, and so explain a residual.
_FITTED_ORBIT_M = 1.0
_PREDICTED_ORBIT_M = 15.0
_ELEMENT_SET_M = 1000.0
_ELEMENT_SET_M_A_DAY = 1000.0  # Vallado et al. 2006, Revisiting Spacetrack Report #3, appendix B
_CATALOGUE_ARCSEC = 0.3
_UNKNOWN_UT1_ARCSEC = 5.0
_ASSUMED_NOISE_ARCSEC = 3.0
"""For a few images with no stated precision."""
_GREATEST_NOISE_ARCSEC = 120.0
"""A scatter beyond this is not taken for noise, unless the file states such a precision."""
_LEAST_NOISE_ARCSEC = 0.01
"""The model of a measurement is good to a few milliarcseconds, and its errors do not average out."""
_LEAST_STRAY_ARCSEC = 1.0
_LEAST_STRAY_SIGMAS = 5.0


@dataclass(frozen=True)
class Analysis:
    """A sample against its orbits. Arrays are by image unless they say otherwise."""

    sample: RowsToCompare
    positions: Positions
    as_written: Comparison
    clocks: Clocks
    clock_sigma_s: Floats
    """By pass."""
    is_stray: Mask
    noise_arcsec: Floats
    """On one axis."""
    expected_arcsec: Floats
    """By pass: the rms that noise and the usual errors of its orbit would give."""

    def without_strays(self, values: Floats) -> Floats:
        return np.where(self.is_stray, np.nan, values)

    def rms_arcsec(self, residuals_arcsec: Floats) -> Floats:
        """By pass."""
        return self.sample.passes.rms(self.without_strays(residuals_arcsec))


def analyse(sample: RowsToCompare) -> Analysis:
    """The clocks are always fitted: strays, causes and the scale of the phase correction all need them."""
    passes = sample.passes
    as_written, positions = sample.compared()
    stated_arcsec = sample.rows["precision_arcsec"].to_numpy()
    is_stated = passes.sum(np.isnan(stated_arcsec)) == 0
    weight = np.where(is_stated[passes.of_image], stated_arcsec**-2, 1.0)
    least_stray_arcsec = np.fmax(_LEAST_STRAY_SIGMAS * stated_arcsec, _LEAST_STRAY_ARCSEC)

    # A wrong clock hides the lesser strays, so they are sought again once it is fitted.
    is_gross = passes.strays(as_written.residuals_arcsec, least_stray_arcsec)
    clocks = fit_clocks(as_written, np.zeros(len(passes.sizes)), passes, weight * ~is_gross)
    is_stray = passes.strays(clocks.comparison.residuals_arcsec, least_stray_arcsec)
    weight = weight * ~is_stray
    if (is_stray != is_gross).any():
        clocks = fit_clocks(clocks.comparison, clocks.offset_s, passes, weight)

    residuals_arcsec = np.where(is_stray, np.nan, clocks.comparison.residuals_arcsec)
    noise_arcsec = _noise_arcsec(passes, residuals_arcsec, stated_arcsec)
    return Analysis(
        sample=sample,
        positions=positions,
        as_written=as_written,
        clocks=clocks,
        clock_sigma_s=_clock_sigma_s(passes, clocks, residuals_arcsec, weight, noise_arcsec),
        is_stray=is_stray,
        noise_arcsec=noise_arcsec,
        expected_arcsec=_expected_arcsec(passes, as_written, positions, noise_arcsec),
    )


def _noise_arcsec(passes: ImagesByPass, residuals_arcsec: Floats, stated_arcsec: Floats) -> Floats:
    """The pass's own scatter or the stated precision, whichever is more. Failing both, that of the other passes."""
    scatter = np.clip(passes.scatter(residuals_arcsec), _LEAST_NOISE_ARCSEC, _GREATEST_NOISE_ARCSEC)
    known = scatter[~np.isnan(scatter)]
    usual = np.median(known) if len(known) else _ASSUMED_NOISE_ARCSEC
    return np.nan_to_num(np.fmax(scatter[passes.of_image], stated_arcsec), nan=usual)


def _clock_sigma_s(
    passes: ImagesByPass, clocks: Clocks, residuals_arcsec: Floats, weight: Floats, noise_arcsec: Floats
) -> Floats:
    """Scaled by the residuals, or by the noise if that is more: a few residuals may be small by chance."""
    freedom = 2 * passes.sum(~np.isnan(residuals_arcsec[0])) - 1
    variance_factor = passes.sum(weight * (residuals_arcsec**2).sum(axis=0)) / freedom
    floor = passes.mean(weight * noise_arcsec**2)
    return np.where(clocks.is_found, np.sqrt(clocks.variance_s2 * np.maximum(variance_factor, floor)), np.nan)


def _expected_arcsec(
    passes: ImagesByPass, comparison: Comparison, positions: Positions, noise_arcsec: Floats
) -> Floats:
    precise_m = np.where(positions.is_prediction, _PREDICTED_ORBIT_M, _FITTED_ORBIT_M)
    element_set_m = _ELEMENT_SET_M + _ELEMENT_SET_M_A_DAY * np.abs(positions.age_days)
    orbit_km = np.where(positions.is_precise, precise_m, element_set_m) / 1000
    orbit_arcsec = orbit_km / comparison.sight.range_km * ARCSEC_PER_RADIAN
    rotation_arcsec = np.where(is_measured(comparison.tracks.orbits.utc), 0.0, _UNKNOWN_UT1_ARCSEC)
    return np.sqrt(passes.mean(2 * noise_arcsec**2 + _CATALOGUE_ARCSEC**2 + orbit_arcsec**2 + rotation_arcsec**2))
