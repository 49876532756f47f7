"""What the user is told about an adjustment as a whole."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from phasegui.core.findings import triangulation as found
from phasegui.core.findings.finding import Finding, Severity
from phasegui.core.measurement import Reference
from phasegui.core.triangulation.events import NO_EVENT
from phasegui.core.triangulation.groups import least_by
from phasegui.core.triangulation.judgement import Disagreement
from phasegui.core.vectors import ARCSEC_PER_RADIAN, hypot
from phasegui.reduction.report import Report
from phasegui.reduction.triangulation import verdicts
from phasegui.reduction.triangulation.triangulation import Triangulation
from phasegui.text.times import format_times

_MOST_NAMED = 10
_MOST_CLOCKS_NAMED = 50
_CLOCK_ERROR_S = 0.01


def tell(report: Report, messages: list[Finding], doubt_counts: Counter[Finding]) -> None:
    """Gives the report the messages, and the counts of those doubts of the table's rows that no message covers."""
    report.tell(*messages)
    covered = {each.kind for each in messages} | {found.NO_PHASE}
    report.doubts.update({doubt: count for doubt, count in doubt_counts.items() if doubt.kind not in covered})


def messages_of(result: Triangulation) -> list[Finding]:
    """The faults come first."""
    return [*_faults(result), *_strays(result), *_clocks(result), *_terms(result), *_limits(result)]


def _faults(result: Triangulation) -> Iterator[Finding]:
    events = result.adjustment.events
    faulty = np.flatnonzero(result.adjustment.fitted_events.cause != Disagreement.NONE)
    if not len(faulty):
        return
    start_s = least_by(events.of_image[events.is_covered], events.seconds[events.is_covered], events.count)
    named = faulty[:_MOST_NAMED]
    for event, time in zip(named, format_times(result.sightings.utc(start_s[named].round(3))), strict=True):
        fault = next(each for each in result.fit_findings.of(event) if each.severity is Severity.WARNING)
        yield fault.at(f"Event at {time[:19]}")
    if len(faulty) > _MOST_NAMED:
        yield found.MORE_OF_THESE(count=len(faulty) - _MOST_NAMED, things="events whose stations disagree")
    if left_out := int(result.adjustment.is_left_out.sum()):
        yield found.EVENTS_LEFT_OUT(count=left_out)


def _strays(result: Triangulation) -> Iterator[Finding]:
    sightings = result.sightings
    images = result.adjustment.images
    strays = np.flatnonzero(verdicts.strays(sightings, result.adjustment))
    strays = strays[np.argsort(sightings.campaign.file_order[images.image[strays]])]
    named = strays[:_MOST_NAMED]
    times = format_times(sightings.utc(sightings.campaign.written_s[images.image[named]].round(6)))
    off_arcsec = ARCSEC_PER_RADIAN * hypot(*images.residual_rad[:, named])
    for image, time, off in zip(images.image[named].tolist(), times, off_arcsec.tolist(), strict=True):
        station = sightings.stations[sightings.campaign.station[image]]
        yield found.STRAY_IMAGE(station=station, time=time, off_arcsec=off).at(sightings.origin_of(image))
    if len(strays) > _MOST_NAMED:
        yield found.MORE_OF_THESE(count=len(strays) - _MOST_NAMED, things="stray images that are left out")


def _clocks(result: Triangulation) -> Iterator[Finding]:
    network = result.adjustment.network
    names = result.sightings.stations
    fitted = np.flatnonzero(network.clocks_of(network.is_fitted))
    for station in fitted[:_MOST_CLOCKS_NAMED]:
        offset_s = float(network.clock_offset_s[station])
        sigma_s = float(network.clocks_of(network.fit_sigma)[station])
        decimals = int(np.clip(1 - np.floor(np.log10(sigma_s)), 1, 6))  # two figures of the sigma
        yield found.CLOCK_FITTED(
            station=names[station],
            reference=names[result.adjustment.reference_clock[station]],
            sigma=f"{sigma_s:.{decimals}f}",
            sign="+" if offset_s > 0 else "−",
            size=f"{abs(offset_s):.{decimals}f}",
            sense=verdicts.clock_words(offset_s)["sense"],
        )
    if len(fitted) > _MOST_CLOCKS_NAMED:
        yield found.MORE_OF_THESE(count=len(fitted) - _MOST_CLOCKS_NAMED, things="fitted clocks")


def _terms(result: Triangulation) -> Iterator[Finding]:
    sightings = result.sightings
    is_used = result.adjustment.events.of_image != NO_EVENT
    is_against_stars = sightings.rows["reference"].to_numpy()[is_used] == Reference.STARS
    is_applied = {
        "phase": (sightings.rows["radius_m"].to_numpy()[is_used] > 0).any(),
        "aberration": is_against_stars.any(),
        "parallactic refraction": is_against_stars.any(),
        "light time": not result.adjustment.fitted_events.is_one_instant.all(),
    }
    yield found.TERMS_APPLIED(terms=", ".join(term for term, applies in is_applied.items() if applies) or "none")
    if not is_against_stars.all():
        yield found.SOME_GEOMETRIC()
    if count := sightings.findings[is_used].doubt_counts()[found.NO_PHASE()]:
        yield found.PHASE_NOT_APPLIED(count=count)


def _limits(result: Triangulation) -> Iterator[Finding]:
    """What the images could not show."""
    adjustment = result.adjustment
    fitted = adjustment.fitted_events
    if result.plan.most_events is None and (alone := int((adjustment.events.of_image == NO_EVENT).sum())):
        yield found.ROWS_UNPAIRED(count=alone)
    if fitted.is_noise_assumed.any():
        yield found.NOISE_ASSUMED(noise_arcsec=float(adjustment.assumed_noise_rad * ARCSEC_PER_RADIAN))
    has_points = np.zeros(adjustment.events.count, dtype=bool)
    has_points[result.event_of_point[~result.geometry_findings.have(Severity.ERROR)]] = True
    has_two = (verdicts.site_counts(result.sightings, adjustment) == 2) & has_points & ~fitted.is_one_instant
    if has_two.any() and not result.plan.fits_places:
        which = "the event" if adjustment.events.count == 1 else f"the worst of {has_two.sum():,} such events"
        shift_m = 1000 * _CLOCK_ERROR_S * float(fitted.km_per_clock_second[has_two].max())
        yield found.TWO_STATIONS(which=which, shift_m=shift_m)
