"""From plates to an adjustment, with its findings. The tables of points, events and stations are made from this."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from phasegui.core.findings import triangulation as found
from phasegui.core.findings.finding import Finding
from phasegui.core.measurement import Reference
from phasegui.core.triangulation.adjustment import Adjustment, Plan, adjust
from phasegui.core.triangulation.clock_start import REACH_S
from phasegui.core.vectors import Ints
from phasegui.files.source import Progress, no_progress
from phasegui.reduction.batch import Job
from phasegui.reduction.report import Report
from phasegui.reduction.triangulation import verdicts
from phasegui.reduction.triangulation.choices import AdjustmentChoices, plan_of
from phasegui.reduction.triangulation.finding_sets import FindingSets
from phasegui.reduction.triangulation.sightings import NoEvent, Sightings, read_sightings

_UNITS_OF_TIME = (("days", 86400), ("hours", 3600), ("minutes", 60))


@dataclass(frozen=True)
class Triangulation:
    """The adjustment of some plates. Events are numbered from 0 in order of time."""

    sightings: Sightings
    plan: Plan
    adjustment: Adjustment

    @cached_property
    def inherited_findings(self) -> FindingSets:
        """For each event, those that its rows came with."""
        return verdicts.inherited_findings(self.sightings, self.adjustment)

    @cached_property
    def fit_findings(self) -> FindingSets:
        """For each event, those of its own fit."""
        return verdicts.fit_findings(self.sightings, self.adjustment)

    @cached_property
    def geometry_findings(self) -> FindingSets:
        """For each of the adjustment's points, those of the way in which its rays cross."""
        return verdicts.geometry_findings(self.adjustment.points)

    @cached_property
    def event_of_point(self) -> Ints:
        return self.adjustment.events.of_image[self.adjustment.points.image]

    @property
    def facts(self) -> dict[str, str]:
        """How it was made, for the header of a written table."""
        network = self.adjustment.network
        is_geometric = self.sightings.rows["reference"].to_numpy() == Reference.GEOMETRIC
        facts = {"directions": "geometric" if is_geometric.any() else "stars"}
        if self.plan.fits_clocks:
            offsets = zip(self.sightings.stations, network.clock_offset_s, strict=True)
            facts["clock_offsets_s"] = "; ".join(f"{name}={offset_s:.6f}" for name, offset_s in offsets)
        stated = {"clock_sigma_s": self.plan.clock_sigma_s, "station_sigma_m": 1000 * self.plan.station_sigma_km}
        return facts | {name: f"{sigma:g}" for name, sigma in stated.items() if sigma}


def triangulation_of(
    jobs: Sequence[Job],
    report: Report,
    choices: AdjustmentChoices,
    fits_places: bool = False,
    progress: Progress = no_progress,
) -> Triangulation:
    """Raises NoEvent if the plates hold no event, and InputError if the choices do not suit them."""
    return adjusted(read_sightings(jobs, report), choices, fits_places, progress)


def adjusted(
    sightings: Sightings, choices: AdjustmentChoices, fits_places: bool = False, progress: Progress = no_progress
) -> Triangulation:
    """The same for plates that have been read already."""
    plan = plan_of(choices, sightings, fits_places)
    adjustment = adjust(sightings.campaign, plan, progress)
    if adjustment is None:
        raise NoEvent(_why_no_event(sightings, choices))
    return Triangulation(sightings, plan, adjustment)


def _why_no_event(sightings: Sightings, choices: AdjustmentChoices) -> Finding:
    campaign = sightings.campaign
    if campaign.site_count == 1:
        return found.ONE_STATION(station=sightings.stations[0])
    by_time = np.lexsort((campaign.written_s, campaign.body))
    changes_site = (np.diff(campaign.body[by_time]) == 0) & (np.diff(campaign.site[by_time]) != 0)
    if not changes_site.any():
        return found.NO_SHARED_OBJECT()
    apart_s = np.where(changes_site, np.diff(campaign.written_s[by_time]), np.inf)
    nearest = int(apart_s.argmin())
    first, second = (sightings.stations[each] for each in campaign.station[by_time[nearest : nearest + 2]])
    kind = found.NEARLY_OVERLAP if apart_s[nearest] < REACH_S and not choices.fit_clocks else found.NO_OVERLAP
    return kind(first=first, second=second, apart=_duration_words(apart_s[nearest]))


def _duration_words(seconds: float) -> str:
    for unit, size_s in _UNITS_OF_TIME:
        if seconds >= 2 * size_s:
            return f"{seconds / size_s:,.0f} {unit}"
    return f"{seconds:.3g} s"
