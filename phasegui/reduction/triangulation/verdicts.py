"""An adjustment's judgement of its events and points, as findings."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from phasegui.core.findings import triangulation as found
from phasegui.core.findings.finding import Finding, Kind
from phasegui.core.measurement import Reference
from phasegui.core.station import geodetic
from phasegui.core.triangulation.adjustment import Adjustment
from phasegui.core.triangulation.events import NO_EVENT
from phasegui.core.triangulation.judgement import Disagreement
from phasegui.core.triangulation.results import NO_STATION, FittedPoints
from phasegui.core.triangulation.suspects import odd_reference_clocks, suspects
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, Ints, Mask, hypot
from phasegui.reduction.triangulation.finding_sets import FindingSets
from phasegui.reduction.triangulation.sightings import Sightings

_PARALLEL_RAD = np.radians(0.02)
_NARROW_RAD = np.radians(2)
_APART_RAD = np.radians(1)
_LOWEST_ORBIT_M = 80_000


def geometry_findings(points: FittedPoints) -> FindingSets:
    """What is wrong with the way in which each point's rays cross. A point has at most one refusal."""
    height_m = geodetic(points.position_km)[2]
    refusals = {
        found.RAYS_PARALLEL: ~(points.crossing_rad >= _PARALLEL_RAD) | ~np.isfinite(points.sigma_km),
        found.BEHIND_CAMERA: points.is_behind,
        found.UNDER_GROUND: height_m < 0,
        found.RAYS_APART: points.worst_miss_rad > _APART_RAD,
    }
    doubts = {
        found.RAYS_NARROW: points.crossing_rad < _NARROW_RAD,
        found.POINT_LOW: height_m < _LOWEST_ORBIT_M,
        found.POINT_BELOW_HORIZON: points.is_below_horizon,
    }
    findings = FindingSets.empty(len(height_m))
    has_failed = np.zeros(len(height_m), dtype=bool)
    for kind, applies in refusals.items():
        findings = findings.with_finding(applies & ~has_failed, kind)
        has_failed |= applies
    for kind, applies in doubts.items():
        findings = findings.with_finding(applies & ~has_failed, kind)
    return findings


def inherited_findings(sightings: Sightings, adjustment: Adjustment) -> FindingSets:
    """For each event, those of its rows. Every image has a say in the path, so its doubts are the whole event's."""
    events = adjustment.events
    is_used = (events.of_image != NO_EVENT) & ~sightings.campaign.is_excluded
    return sightings.findings[is_used].pooled(events.of_image[is_used], events.count)


def fit_findings(sightings: Sightings, adjustment: Adjustment) -> FindingSets:
    """For each event, what the fit shows."""
    fitted = adjustment.fitted_events
    count = adjustment.events.count
    miss_arcsec = rms_residual_arcsec(adjustment)
    is_against_stars = sightings.rows["reference"].to_numpy()[adjustment.images.image] == Reference.STARS
    has_stars = np.bincount(adjustment.events.of_image[adjustment.images.image], is_against_stars, count) > 0
    cause = _likely_causes(fitted.cause)
    faults = [
        (event, _fault(sightings, adjustment, event, cause[event], float(miss_arcsec[event]), bool(has_stars[event])))
        for event in np.flatnonzero(cause != Disagreement.NONE).tolist()
    ]
    event, station = adjustment.events.seen_by(sightings.campaign.station)
    of_held_clocks = [
        (each, doubt)
        for reference, doubt in reference_clock_doubts(sightings, adjustment).items()
        for each in event[adjustment.reference_clock[station] == reference].tolist()
    ]
    has_stray = np.zeros(count, dtype=bool)
    has_stray[adjustment.events.of_image[adjustment.images.image[strays(sightings, adjustment)]]] = True
    marks: dict[Kind, Mask] = {
        found.ONE_INSTANT: fitted.is_one_instant,
        found.NOT_SETTLED: np.full(count, not adjustment.has_settled),
        found.NOISE_ASSUMED: fitted.is_noise_assumed,
        found.TWO_STATIONS: site_counts(sightings, adjustment) == 2,
        found.STRAY_IMAGE: has_stray,
    }
    findings = FindingSets.listed(count, [*of_held_clocks, *faults, *_doubts_of_stations(sightings, adjustment)])
    for kind, applies in marks.items():
        findings = findings.with_finding(applies, kind)
    return findings


def _likely_causes(cause: Ints) -> Ints:
    """The wrong kind of direction spoils events wholesale. If it explains only a few of the faults, that is chance."""
    is_of_directions = cause == Disagreement.DIRECTIONS
    is_chance = 2 * is_of_directions.sum() < (cause != Disagreement.NONE).sum()
    return np.where(is_of_directions & is_chance, Disagreement.UNKNOWN, cause)


def _doubts_of_stations(sightings: Sightings, adjustment: Adjustment) -> Iterator[tuple[int, Finding]]:
    """Each event with a doubt that it has from one of its stations."""
    campaign = sightings.campaign
    names = sightings.stations
    event, station = adjustment.events.seen_by(campaign.station)
    for each in np.flatnonzero(adjustment.is_clock_open):
        yield from product(event[station == each].tolist(), [found.CLOCK_OPEN(station=names[each])])
    for suspect in suspects(campaign, adjustment):
        doubt = found.STATION_SUSPECT(
            station=names[suspect.station], count=suspect.faulty_count, events=suspect.event_count
        )
        yield from product(suspect.blind_events.tolist(), [doubt])


def reference_clock_doubts(sightings: Sightings, adjustment: Adjustment) -> dict[int, Finding]:
    """By the station whose clock was held, where that seems to be the wrong one."""
    return {
        reference: found.REFERENCE_CLOCK_ODD(station=sightings.stations[reference], **clock_words(offset_s))
        for reference, offset_s in odd_reference_clocks(sightings.campaign, adjustment)
    }


def strays(sightings: Sightings, adjustment: Adjustment) -> Mask:
    """For each of the adjustment's images: the fit left it out, and the user did not."""
    return ~adjustment.images.is_kept & ~sightings.campaign.is_excluded[adjustment.images.image]


def site_counts(sightings: Sightings, adjustment: Adjustment) -> Ints:
    """For each event, the places from which it was seen."""
    return np.bincount(adjustment.events.seen_by(sightings.campaign.site)[0])


def rms_residual_arcsec(adjustment: Adjustment) -> Floats:
    """For each event, on one axis, over the images that were kept."""
    images = adjustment.images
    event = adjustment.events.of_image[images.image]
    squares = np.bincount(event, hypot(*images.residual_rad) ** 2 * images.is_kept)
    return ARCSEC_PER_RADIAN * np.sqrt(squares / np.maximum(2 * np.bincount(event, images.is_kept), 1))


def clock_words(offset_s: float) -> dict[str, str]:
    """The `size` and `sense` of a clock to whose times the offset must be added."""
    size = np.format_float_positional(abs(offset_s), 2, unique=False, fractional=False, trim="-")
    return {"size": size, "sense": "slow" if offset_s > 0 else "fast"}


def _fault(
    sightings: Sightings, adjustment: Adjustment, event: int, cause: int, miss_arcsec: float, has_stars: bool
) -> Finding:
    fitted = adjustment.fitted_events
    station = int(fitted.station[event])
    rival = int(fitted.rival_station[event])
    offset_s = float(fitted.clock_offset_s[event])
    shift_m = _rounded_down(1000 * fitted.shift_km[event])
    names = sightings.stations
    network = adjustment.network
    are_clocks_fitted = network.clocks_of(network.is_fitted).any() or adjustment.is_clock_open.any()
    match Disagreement(cause):
        case Disagreement.DIRECTIONS:
            return found.DIRECTIONS_GEOMETRIC() if has_stars else found.DIRECTIONS_AGAINST_STARS()
        case Disagreement.CLOCK if are_clocks_fitted:
            return found.CLOCK_JUMPED(station=names[station], **clock_words(offset_s))
        case Disagreement.CLOCK if rival == NO_STATION:
            return found.CLOCK_DISAGREES(station=names[station], **clock_words(offset_s))
        case Disagreement.CLOCK:  # either will do, so the earlier station's clock is the standard
            first, second = sorted((station, rival))
            offset_s *= 1 if second == station else -1
            return found.CLOCKS_DIFFER(station=names[second], other=names[first], **clock_words(offset_s))
        case Disagreement.PLACE if rival == NO_STATION:
            return found.STATION_MISPLACED(station=names[station], shift_m=shift_m)
        case Disagreement.PLACE:
            first, second = sorted((station, rival))
            return found.EITHER_MISPLACED(station=names[first], other=names[second], shift_m=shift_m)
        case Disagreement.STATION:
            return found.STATION_DISAGREES(station=names[station])
        case Disagreement.TWO_OBJECTS:
            return found.TWO_OBJECTS(station=names[station])
    kind = found.STATIONS_DISAGREE if are_clocks_fitted else found.CLOCKS_MAY_DISAGREE
    return kind(miss_arcsec=miss_arcsec)


def _rounded_down(metres: float) -> float:
    """To two figures."""
    unit = 10 ** np.floor(np.log10(max(metres, 10)) - 1)
    return float(max(metres // unit, 1) * unit)
