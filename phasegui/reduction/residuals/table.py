"""The residuals of plates against their orbits, for the command and for the window."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.findings import residuals as found
from phasegui.core.findings.finding import Finding
from phasegui.core.residuals.comparison import Comparison
from phasegui.core.timescales import tai_minus_utc_s
from phasegui.core.vectors import Floats, Mask
from phasegui.files.output import Output
from phasegui.reduction.batch import Job, provenance
from phasegui.reduction.report import Report
from phasegui.reduction.residuals.analysis import Analysis, analyse
from phasegui.reduction.residuals.causes import causes_of, time_scale_of
from phasegui.reduction.residuals.reading import PlateRows, read_plates
from phasegui.reduction.residuals.sample import RowsToCompare
from phasegui.reduction.residuals.summary import PhaseTest, pass_findings, pass_table, phase_test
from phasegui.reduction.result_columns import output_of
from phasegui.reduction.triangulation.plate_rows import utc_of
from phasegui.text.times import format_times

COLUMNS = (
    "time_utc", "satellite", "station", "range_km", "phase_angle_deg", "east_arcsec", "north_arcsec", "along_arcsec",
    "cross_arcsec", "east_uncorrected_arcsec", "north_uncorrected_arcsec", "clock_offset_s", "status", "note", "flags",
)  # fmt: skip


@dataclass(frozen=True)
class Residuals:
    """Observed minus computed for every row, and what it adds up to."""

    rows: pl.DataFrame
    """In the order of the plates. It has COLUMNS, and for drawings `mjd`, `pass`, `is_stray` and `sunward_arcsec`,
    with `sunward_uncorrected_arcsec`, `along_uncorrected_arcsec` and `cross_uncorrected_arcsec`."""
    passes: pl.DataFrame
    """As `pass_table` gives it."""
    phase_test: PhaseTest
    caveats: tuple[Finding, ...]
    """About the figures of the passes."""
    provenance: dict[str, str]

    @property
    def output(self) -> Output:
        return output_of(COLUMNS, [self.rows], self.provenance)

    @property
    def summary(self) -> list[Finding]:
        return [*pass_findings(self.passes), *self.caveats, *self.phase_test.findings]


@np.errstate(all="ignore")  # NaN marks a missing value
def residuals_of(jobs: Sequence[Job], with_clocks: bool, report: Report) -> Residuals:
    """Raises InputError, with all that is lacking, if no row has a residual."""
    plates = read_plates(jobs, report)
    if not plates.parts or plates.failed.all():
        raise _nothing_to_compare(plates, report)
    sample = RowsToCompare.in_passes(plates.rows.filter(pl.col("ephemeris") >= 0), plates.ephemerides)
    analysis = analyse(sample)
    shown = analysis.clocks.comparison if with_clocks else analysis.as_written
    row = sample.rows["row"].to_numpy()

    for finding, have_it in _findings_of_orbits(analysis, shown):
        plates.note(row[have_it], finding)
    if plates.failed.all():
        raise _nothing_to_compare(plates, report)
    test = phase_test(analysis, plates.doubted_or_predicted[row])
    for finding, have_it in _findings_of_residuals(analysis, shown, with_clocks):
        plates.note(row[have_it], finding)

    for part in plates.parts:
        report.add(part.name, part.chunk.notes, part.chunk.rows["line"])
    is_from_element_set = analysis.positions.found & ~analysis.positions.is_precise
    caveats = (found.CLOCK_HOLDS_ORBIT_ERROR(),) if with_clocks and is_from_element_set.any() else ()
    rows = _rows(plates, analysis, shown, with_clocks)
    choices = {"clocks": "fitted" if with_clocks else "held"}
    return Residuals(rows, pass_table(analysis, shown, with_clocks), test, caveats, provenance(jobs) | choices)


def _nothing_to_compare(plates: PlateRows, report: Report) -> InputError:
    for part in plates.parts:
        report.add(part.name, part.chunk.notes, part.chunk.rows["line"])
    first_of_each_kind = {error.kind: error for error in reversed(report.first_errors)}
    return InputError(*report.wants, *reversed(first_of_each_kind.values()), found.NO_RESIDUALS())


def _findings_of_orbits(analysis: Analysis, shown: Comparison) -> list[tuple[Finding, Mask]]:
    """Each with the images that have it."""
    findings = list(analysis.positions.findings.items())
    ephemeris = analysis.sample.rows["ephemeris"].to_numpy()
    is_moved_outside = analysis.positions.found & np.isnan(shown.residuals_arcsec[0])
    for number in np.unique(ephemeris[is_moved_outside]).tolist():
        findings.append((analysis.sample.ephemerides[number].coverage(), is_moved_outside & (ephemeris == number)))
    return findings


def _findings_of_residuals(analysis: Analysis, shown: Comparison, with_clocks: bool) -> list[tuple[Finding, Mask]]:
    passes = analysis.sample.passes
    findings = [(found.STRAY_RESIDUAL(), analysis.is_stray)]
    causes = causes_of(analysis, analysis.rms_arcsec(shown.residuals_arcsec), with_clocks)
    findings += [(cause, np.isin(passes.of_image, numbers)) for cause, numbers in causes.items()]
    if with_clocks:
        findings.append((found.CLOCK_NOT_FOUND(), ~analysis.clocks.is_found[passes.of_image]))
        tai_minus_utc = tai_minus_utc_s(utc_of(analysis.sample.rows))[passes.starts]
        scales = np.array(list(map(time_scale_of, analysis.clocks.offset_s.tolist(), tai_minus_utc.tolist())))
        for scale in sorted(set(scales.tolist()) - {""}):
            have_it = (scales == scale)[passes.of_image]
            findings.append((found.TIMES_IN_OTHER_SCALE(scale=scale, name=scale.upper()), have_it))
    return findings


def _numbers(analysis: Analysis, shown: Comparison, with_clocks: bool) -> dict[str, Floats]:
    """The columns of numbers, in the order of the sample."""
    clocks = analysis.clocks
    of_image = analysis.sample.passes.of_image
    numbers = {
        "range_km": shown.sight.range_km,
        "phase_angle_deg": np.degrees(shown.sight.phase_angle_rad),
        "clock_offset_s": np.where(clocks.is_found & with_clocks, clocks.offset_s, np.nan)[of_image],
        "pass": of_image.astype(float),
    }
    for suffix, east_north in (("", shown.residuals_arcsec), ("_uncorrected", shown.uncorrected_arcsec)):
        parts = (*east_north, *shown.along_and_cross(east_north), shown.sunward(east_north))
        for axis, values in zip(("east", "north", "along", "cross", "sunward"), parts, strict=True):
            numbers[f"{axis}{suffix}_arcsec"] = values
    return numbers


def _rows(plates: PlateRows, analysis: Analysis, shown: Comparison, with_clocks: bool) -> pl.DataFrame:
    place_in_sample = np.zeros(plates.rows.height, dtype=np.int64)
    place_in_sample[analysis.sample.rows["row"].to_numpy()] = np.arange(analysis.sample.rows.height)
    failed = plates.failed
    numbers = {
        name: np.where(failed, np.nan, values[place_in_sample])
        for name, values in _numbers(analysis, shown, with_clocks).items()
    }
    utc = utc_of(plates.rows)
    verdicts = pl.concat(pl.DataFrame(part.chunk.notes.verdicts(part.chunk.cells)._asdict()) for part in plates.parts)
    return plates.rows.select("satellite", "station").with_columns(
        *verdicts,
        time_utc=format_times(utc),
        mjd=utc.mjd,
        is_stray=analysis.is_stray[place_in_sample] & ~failed,
        **numbers,
    )
