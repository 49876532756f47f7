"""The table of triangulated points."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from phasegui.core.findings.finding import Severity
from phasegui.core.station import geodetic
from phasegui.core.triangulation.groups import starts_of_runs
from phasegui.core.vectors import Ints, length
from phasegui.files.source import Progress, no_progress
from phasegui.reduction.batch import Job
from phasegui.reduction.report import Report
from phasegui.reduction.triangulation.choices import AdjustmentChoices
from phasegui.reduction.triangulation.finding_sets import FindingSets
from phasegui.reduction.triangulation.messages import messages_of, tell
from phasegui.reduction.triangulation.triangulation import Triangulation, triangulation_of
from phasegui.text.times import format_times
from phasegui.text.words import words_at

COLUMNS = (
    "time_utc", "satellite", "stations", "x_km", "y_km", "z_km", "latitude_deg", "longitude_deg", "height_km",
    "convergence_deg", "miss_m", "miss_uncorrected_m", "phase_bias_m", "status", "note", "sigma_m", "flags",
)  # fmt: skip


@dataclass(frozen=True)
class Points:
    """A triangulation with its table."""

    triangulation: Triangulation
    rows: pl.DataFrame
    """COLUMNS in order of time, then `event`, and `point`, which is the row's place among the adjustment's points."""
    findings: FindingSets
    """By `point`."""


def triangulate(
    jobs: Sequence[Job],
    report: Report,
    choices: AdjustmentChoices | None = None,
    progress: Progress = no_progress,
) -> Points:
    """Raises NoEvent if the plates hold no event."""
    result = triangulation_of(jobs, report, choices or AdjustmentChoices(), progress=progress)
    points = points_of(result)
    tell(report, messages_of(result), points.findings[~points.findings.have(Severity.ERROR)].doubt_counts())
    report.count(points.rows["status"])
    return points


@np.errstate(all="ignore")  # a point that failed may be anywhere
def points_of(result: Triangulation) -> Points:
    sightings = result.sightings
    points = result.adjustment.points
    of_events = result.inherited_findings + result.fit_findings
    findings = result.geometry_findings + of_events[result.event_of_point]
    has_failed = findings.have(Severity.ERROR)
    latitude_deg, longitude_deg, height_m = geodetic(points.position_km)
    only_if_met = {
        **dict(zip(("x_km", "y_km", "z_km"), points.position_km, strict=True)),
        "latitude_deg": latitude_deg,
        "longitude_deg": longitude_deg,
        "height_km": height_m / 1000,
        "miss_uncorrected_m": 1000 * points.miss_uncorrected_km,
        "phase_bias_m": 1000 * length(points.phase_bias_km),
        "sigma_m": 1000 * points.sigma_km,
    }
    exposed_s = result.adjustment.events.seconds[points.image]
    rows = pl.DataFrame(
        {
            "time_utc": format_times(sightings.utc(np.where(has_failed, exposed_s.round(6), points.left_s))),
            "satellite": words_at(sightings.satellites, sightings.campaign.body[points.image]),
            "stations": _station_lists(result),
            **{name: np.where(has_failed, np.nan, values) for name, values in only_if_met.items()},
            "convergence_deg": np.degrees(points.convergence_rad),
            "miss_m": 1000 * points.miss_km,
            **findings.verdicts()._asdict(),
            "event": result.event_of_point,
            "point": np.arange(len(points.image)),
        }
    )
    return Points(result, rows.select(*COLUMNS, "event", "point")[np.lexsort((points.image, exposed_s))], findings)


def _station_lists(result: Triangulation) -> pl.Series:
    """For each point, the stations of its rays, with its own first. A run of like points shares one text."""
    campaign = result.sightings.campaign
    points = result.adjustment.points
    found = result.adjustment.rays
    point_of_image = np.zeros(len(campaign.station), dtype=np.int64)
    point_of_image[points.image] = np.arange(len(points.image))
    rays = pl.DataFrame({"point": point_of_image[found.point_image], "station": campaign.station[found.image]})
    own = pl.DataFrame({"point": np.arange(len(points.image)), "station": campaign.station[points.image]})
    lists = pl.concat([own, rays]).group_by("point", maintain_order=True).agg("station")["station"]
    run: Ints = lists.rle_id().to_numpy().astype(np.int64)
    names = result.sightings.stations
    texts = [
        "; ".join(dict.fromkeys(names[each] for each in own)) for own in lists.filter(starts_of_runs(run)).to_list()
    ]
    return words_at(texts, run)
