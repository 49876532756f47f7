"""The table of located stations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from phasegui.core.findings import triangulation as found
from phasegui.core.findings.finding import Finding, Severity
from phasegui.core.station import geodetic
from phasegui.core.triangulation.datum import Datum
from phasegui.core.triangulation.groups import median_by
from phasegui.core.triangulation.judgement import Disagreement
from phasegui.core.triangulation.network import LOOSE_PLACE_KM
from phasegui.core.vectors import Floats, Ints, length, local_axes, rotate
from phasegui.files.source import Progress, no_progress
from phasegui.reduction.batch import Job
from phasegui.reduction.report import Report
from phasegui.reduction.triangulation.choices import AdjustmentChoices
from phasegui.reduction.triangulation.finding_sets import FindingSets
from phasegui.reduction.triangulation.messages import messages_of, tell
from phasegui.reduction.triangulation.triangulation import Triangulation, triangulation_of
from phasegui.reduction.triangulation.verdicts import reference_clock_doubts

COLUMNS = (
    "station", "x_km", "y_km", "z_km", "latitude_deg", "longitude_deg", "height_m", "shift_east_m", "shift_north_m",
    "shift_up_m", "sigma_east_m", "sigma_north_m", "sigma_up_m", "phase_bias_m", "clock_offset_s", "events", "status",
    "note", "flags",
)  # fmt: skip
_AXES = ("east", "north", "up")

_FAILURES_NAMED = 5
_FEWEST_EVENTS = 3
_WEAK_RAY_ERRORS = 5
"""A place is weak if it is less sure, along some direction, than so many times one image's error at the satellite."""
_OPEN_SIGMA_KM = LOOSE_PLACE_KM / 20
_LENGTH_MET_KM = 1e-4


@dataclass(frozen=True)
class Located:
    """A triangulation in which the places were fitted, with its table. All have an item for each station."""

    triangulation: Triangulation
    rows: pl.DataFrame
    """COLUMNS, and then `is_held`, `given_latitude_deg` and `given_longitude_deg`."""
    findings: FindingSets
    covariance_m2: Floats
    """(stations, 3, 3): east, north and up."""


def locate(
    jobs: Sequence[Job], report: Report, choices: AdjustmentChoices, progress: Progress = no_progress
) -> Located:
    """Raises NoEvent if the plates hold no event, and InputError if the choices do not suit them."""
    result = triangulation_of(jobs, report, choices, fits_places=True, progress=progress)
    located = located_of(result)
    tell(report, [*datum_messages(result), *messages_of(result)], located.findings.doubt_counts())
    report.count(located.rows["status"])
    for station in np.flatnonzero(located.findings.have(Severity.ERROR))[:_FAILURES_NAMED].tolist():
        refusals = [each for each in located.findings.of(station) if each.severity is Severity.ERROR]
        report.first_errors += [each.at(result.sightings.stations[station]) for each in refusals]
    return located


def _datum(result: Triangulation) -> Datum:
    assert result.adjustment.datum, "the places were not fitted"
    return result.adjustment.datum


def located_of(result: Triangulation) -> Located:
    """The table of a triangulation that was made with `fits_places`."""
    sightings = result.sightings
    network = result.adjustment.network
    site = sightings.campaign.site_of_station
    shift_km = network.shift_km[:, site]
    position_km = sightings.campaign.site_km[:, site] + shift_km
    given_place = sightings.site_place[:, site]
    is_held = _datum(result).is_held[site]
    axes = local_axes(given_place[1], given_place[0])
    covariance_m2 = 1e6 * np.einsum("ias,sab,jbs->sij", axes, network.place_covariance_km2[site], axes)
    sigma_m = np.sqrt(np.abs(np.einsum("sii->is", covariance_m2)))

    event, station = _used_events(result)
    event_counts = np.bincount(station, minlength=len(site))
    findings = _findings(result, covariance_m2)
    findings += result.inherited_findings[event].pooled(station, len(site))
    only_if_placed = {
        **dict(zip(COLUMNS[1:4], position_km, strict=True)),
        **dict(zip(COLUMNS[4:7], np.where(is_held, given_place, geodetic(position_km)), strict=True)),
        **{f"shift_{axis}_m": each for axis, each in zip(_AXES, 1000 * rotate(axes, shift_km), strict=True)},
        **{f"sigma_{axis}_m": each for axis, each in zip(_AXES, sigma_m, strict=True)},
        "phase_bias_m": 1000 * length(network.places_of(network.phase_effect)[:, site]),
        "clock_offset_s": np.where(
            result.plan.fits_clocks & ~result.adjustment.is_clock_open, network.clock_offset_s, np.nan
        ),
    }
    has_failed = findings.have(Severity.ERROR)
    rows = pl.DataFrame(
        {
            "station": sightings.stations,
            **{name: np.where(has_failed, np.nan, values) for name, values in only_if_placed.items()},
            "events": event_counts,
            **findings.verdicts()._asdict(),
            "is_held": is_held,
            "given_latitude_deg": given_place[0],
            "given_longitude_deg": given_place[1],
        }
    )
    return Located(result, rows, findings, covariance_m2)


def _used_events(result: Triangulation, member: Ints | None = None) -> tuple[Ints, Ints]:
    """Each pair of an event that had a say and a station that saw it, or a site if those are given for the images."""
    event, seen_by = result.adjustment.events.seen_by(result.sightings.campaign.station if member is None else member)
    is_used = ~result.adjustment.is_left_out[event]
    return event[is_used], seen_by[is_used]


def _findings(result: Triangulation, covariance_m2: Floats) -> FindingSets:
    campaign = result.sightings.campaign
    adjustment = result.adjustment
    datum = _datum(result)
    images = adjustment.images
    event_counts = np.bincount(_used_events(result, campaign.site)[1], minlength=campaign.site_count)
    ray_error_m = 1000 * median_by(campaign.site[images.image], images.noise_rad * images.range_km, campaign.site_count)
    worst_m = np.sqrt(np.abs(np.linalg.eigvalsh(np.nan_to_num(covariance_m2, nan=np.inf))).max(axis=1))
    own_worst_m = 1000 * length(adjustment.network.places_of(adjustment.network.fit_sigma))

    def of_station(station: int) -> Iterator[Finding]:
        site = campaign.site_of_station[station]
        if datum.is_held[site]:
            yield found.STATION_HELD() if event_counts[site] else found.HELD_WITHOUT_EVENT()
        elif not event_counts[site]:
            yield found.STATION_WITHOUT_EVENT()
        elif not datum.is_free[site]:
            yield found.STATION_CUT_OFF()
        elif not own_worst_m[site] < 1000 * _OPEN_SIGMA_KM:
            yield found.STATION_OPEN()
        else:
            if event_counts[site] < _FEWEST_EVENTS:
                yield found.STATION_FEW_EVENTS(count=int(event_counts[site]))
            if own_worst_m[site] > _WEAK_RAY_ERRORS * np.sqrt(3) * ray_error_m[site]:
                yield found.STATION_WEAK(sigma_m=float(worst_m[station]))
            yield from of_network
        if adjustment.is_clock_open[station]:
            yield found.CLOCK_OPEN(station=result.sightings.stations[station])

    of_network = list(_network_doubts(result))
    count = campaign.station_count
    return FindingSets.listed(count, ((station, each) for station in range(count) for each in of_station(station)))


def _network_doubts(result: Triangulation) -> Iterator[Finding]:
    """Those that touch every fitted place."""
    adjustment = result.adjustment
    datum = _datum(result)
    if not adjustment.has_settled:
        yield found.NOT_SETTLED()
    yield from reference_clock_doubts(result.sightings, adjustment).values()
    event, station = _used_events(result)
    is_in_network = (datum.is_free | datum.is_held)[result.sightings.campaign.site_of_station[station]]
    disagrees = (adjustment.fitted_events.cause[event] != Disagreement.NONE) & is_in_network
    if disagrees.any():
        yield found.NETWORK_STRAINED(
            count=len(np.unique(event[disagrees])),
            events=len(np.unique(event[is_in_network])),
            station=result.sightings.stations[np.bincount(station[disagrees]).argmax()],
        )
    for each in datum.lengths:
        off_km = abs(adjustment.network.length_misfit_km(each))
        if off_km > _LENGTH_MET_KM and adjustment.has_settled:
            first, second = _name_of_site(result, each.first), _name_of_site(result, each.second)
            yield found.LENGTH_CONFLICTS(first=first, second=second, off_m=1000 * off_km)


def datum_messages(result: Triangulation) -> Iterator[Finding]:
    """What was held that the user did not choose, and what the user chose that plays no part."""
    datum = _datum(result)
    if datum.assumed_site is not None:
        yield found.STATION_ASSUMED(station=_name_of_site(result, datum.assumed_site))
    if assumed := datum.assumed_length:
        first = _name_of_site(result, assumed.first)
        yield found.LENGTH_ASSUMED(
            first=first, second=_name_of_site(result, assumed.second), length_m=1000 * assumed.km
        )
    for each in result.plan.lengths:
        if each not in datum.lengths or (datum.is_held[each.first] and datum.is_held[each.second]):
            yield found.LENGTH_UNUSED(
                first=_name_of_site(result, each.first), second=_name_of_site(result, each.second)
            )


def _name_of_site(result: Triangulation, site: int) -> str:
    """That of its first station."""
    return result.sightings.stations[int((result.sightings.campaign.site_of_station == site).argmax())]
