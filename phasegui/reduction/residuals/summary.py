"""What the residuals say of each pass, and of the phase correction."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from phasegui.core.findings import residuals as found
from phasegui.core.findings.finding import Finding
from phasegui.core.reflectance import MODELS
from phasegui.core.residuals.comparison import Comparison
from phasegui.core.residuals.phase_scale import PhaseScale, fit_phase_scales
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Mask, hypot
from phasegui.reduction.residuals.analysis import Analysis
from phasegui.reduction.residuals.causes import FAR_TOO_LARGE
from phasegui.reduction.stations import PLACE
from phasegui.reduction.triangulation.plate_rows import utc_of
from phasegui.text.times import format_times

_DECISIVE_SIGMAS = 3.0
_FEWEST_FOR_A_SCALE = 3
_PASSES_TOLD = 100
_NAME_OR_PLACE = pl.coalesce(pl.col("station").replace("", None), pl.concat_str(pl.col(PLACE).round(4), separator=","))


@dataclass(frozen=True)
class PhaseTest:
    """Whether the data show the phase correction."""

    verdict: Finding
    scales: tuple[PhaseScale, ...] = ()
    caveats: tuple[Finding, ...] = ()

    @property
    def findings(self) -> list[Finding]:
        return [*(found.PHASE_SCALE(**each._asdict()) for each in self.scales), self.verdict, *self.caveats]


def pass_table(analysis: Analysis, shown: Comparison, with_clocks: bool) -> pl.DataFrame:
    """A row for each pass that has residuals, in the order of time. Strays do not count in its figures."""
    passes = analysis.sample.passes
    first_rows = analysis.sample.rows[passes.starts]
    along_arcsec, cross_arcsec = analysis.without_strays(shown.along_and_cross(shown.residuals_arcsec))
    has_clock = analysis.clocks.is_found & with_clocks
    columns = {
        "pass": np.arange(len(passes.starts)),
        "satellite": first_rows["satellite"],
        "station": first_rows.select(_NAME_OR_PLACE).to_series(),
        "start_utc": format_times(utc_of(first_rows)).str.slice(0, len("2000-01-01T00:00:00")),
        "images": passes.sum(~np.isnan(along_arcsec)).astype(np.int64),
        "rms_arcsec": analysis.rms_arcsec(shown.residuals_arcsec),
        "rms_uncorrected_arcsec": analysis.rms_arcsec(shown.uncorrected_arcsec),
        "along_arcsec": passes.mean(along_arcsec),
        "cross_arcsec": passes.mean(cross_arcsec),
        "clock_offset_s": np.where(has_clock, analysis.clocks.offset_s, np.nan),
        "clock_sigma_s": np.where(has_clock, analysis.clock_sigma_s, np.nan),
    }
    return pl.DataFrame(columns).filter(pl.col("images") > 0).sort("start_utc", "pass")


def clock_decimals(sigma_s: float) -> int:
    """Enough for two digits of the sigma."""
    return int(np.clip(1 - np.floor(np.log10(max(sigma_s, 1e-9))), 0, 7))


def pass_findings(passes: pl.DataFrame) -> list[Finding]:
    """The rows of `pass_table` in words."""
    findings = []
    for figures in passes.head(_PASSES_TOLD).drop("pass").fill_null("").iter_rows(named=True):
        has_phase = figures["rms_arcsec"] != figures["rms_uncorrected_arcsec"]
        findings.append((found.PASS_RESIDUALS if has_phase else found.PASS_WITHOUT_PHASE)(**figures))
        if not np.isnan(figures["clock_sigma_s"]):
            clock = {name: figures[name] for name in ("station", "start_utc", "clock_offset_s", "clock_sigma_s")}
            findings.append(found.PASS_CLOCK(decimals=clock_decimals(figures["clock_sigma_s"]), **clock))
    if passes.height > _PASSES_TOLD:
        findings.append(found.MORE_PASSES(count=passes.height - _PASSES_TOLD))
    return findings


def phase_test(analysis: Analysis, is_doubted: Mask) -> PhaseTest:
    """Only images against a precise orbit count, and only those of passes that follow it once their clock is fitted."""
    passes = analysis.sample.passes
    fitted = analysis.clocks.comparison
    spheres = fitted.images.exposures.spheres
    is_usable = ~analysis.is_stray & ~np.isnan(fitted.residuals_arcsec[0])
    follows_orbit = analysis.rms_arcsec(fitted.residuals_arcsec) <= FAR_TOO_LARGE * analysis.expected_arcsec
    needs = (
        (spheres.radius_m > 0, found.SCALE_NEEDS_SPHERE),
        (analysis.positions.is_precise, found.SCALE_NEEDS_PRECISE_ORBIT),
        (follows_orbit[passes.of_image], found.SCALE_NEEDS_SMALL_RESIDUALS),
    )
    for have_it, verdict in needs:
        is_usable &= have_it
        if not is_usable.any():
            return PhaseTest(verdict())
    if is_usable.sum() < _FEWEST_FOR_A_SCALE:
        return PhaseTest(found.SCALE_NEEDS_IMAGES())

    result = fit_phase_scales(fitted, passes, is_usable / analysis.noise_arcsec**2)
    own_model = MODELS[int(np.bincount(spheres.model[is_usable]).argmax())]
    own = next((each for each in result.scales if each.model == own_model), result.scales[0])
    caveats = []
    if result.is_displaced:
        caveats.append(found.SCALE_WITH_DISPLACEMENT())
    if own.sigma * _DECISIVE_SIGMAS < 1 and analysis.positions.is_prediction[is_usable].any():
        offset_m = hypot(*fitted.phase_arcsec) / ARCSEC_PER_RADIAN * fitted.sight.range_km * 1000
        caveats.append(found.SCALE_FROM_PREDICTION(offset_m=float(offset_m[is_usable].mean())))
    if doubted := int((is_usable & is_doubted).sum()):
        caveats.append(found.SCALE_FROM_DOUBTED_ROWS(count=doubted))
    return PhaseTest(_verdict(own), tuple(result.scales), tuple(caveats))


def _verdict(own: PhaseScale) -> Finding:
    """The data can tell if a scale of 1 is three sigmas from a scale of 0."""
    values = own._asdict()
    if own.sigma * _DECISIVE_SIGMAS >= 1:
        return found.PHASE_UNDECIDED(times=float(f"{max((own.sigma * _DECISIVE_SIGMAS) ** 2, 1.1):.2g}"), **values)
    fits_model = abs(own.scale - 1) <= _DECISIVE_SIGMAS * own.sigma
    fits_nothing = abs(own.scale) <= _DECISIVE_SIGMAS * own.sigma
    if fits_model and fits_nothing:
        return found.PHASE_UNDECIDED(times=4.0, **values)
    if fits_model:
        return found.PHASE_SEEN(**values)
    return found.PHASE_NOT_SEEN(**values) if fits_nothing else found.PHASE_OF_OTHER_SIZE(**values)
