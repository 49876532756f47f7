"""The ranges that triangulation gives to the rows of plates, for `correct --triangulate`."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import polars as pl

from phasegui.core.findings import triangulation as found
from phasegui.core.findings.finding import Severity
from phasegui.core.triangulation.groups import sort_key
from phasegui.core.vectors import Floats, Ints
from phasegui.reduction.batch import Job
from phasegui.reduction.ranges import TRIANGULATED_DOUBTED, TRIANGULATED_KM, TRIANGULATED_SIGMA_KM
from phasegui.reduction.report import Report
from phasegui.reduction.triangulation.choices import AdjustmentChoices
from phasegui.reduction.triangulation.sightings import NoEvent
from phasegui.reduction.triangulation.triangulation import Triangulation, triangulation_of


def with_triangulated_ranges(jobs: Sequence[Job], report: Report) -> list[Job]:
    """Every row that another station's trail covers gets a range. If there is none, the report says what is needed."""
    try:
        result = triangulation_of(jobs, Report(), AdjustmentChoices())
    except NoEvent as error:
        report.tell(found.NO_RANGE_TRIANGULATED(), error.finding)
        return list(jobs)
    adjustment = result.adjustment
    images = adjustment.images
    geometry = result.geometry_findings[_nearest_points(result)]
    has_range = adjustment.events.is_covered[images.image] & ~geometry.have(Severity.ERROR)
    is_fit_doubted = result.fit_findings.have(Severity.WARNING)[adjustment.events.of_image[images.image]]
    is_doubted = geometry.have(Severity.WARNING) | is_fit_doubted | ~images.is_kept

    range_km = _by_row(result, np.where(has_range, images.range_km, np.nan))
    if lacking := int(np.isnan(range_km).sum()):
        report.tell(found.ROWS_WITHOUT_RANGE(count=lacking))
    ranges = pl.DataFrame(
        {
            TRIANGULATED_KM: range_km,
            TRIANGULATED_SIGMA_KM: _by_row(result, images.sigma_km),
            TRIANGULATED_DOUBTED: _by_row(result, is_doubted.astype(float)) > 0,
        }
    )
    bounds = pairwise(result.sightings.first_row_of_plate.tolist())
    return [replace(job, triangulated=ranges[start:end]) for job, (start, end) in zip(jobs, bounds, strict=True)]


def _nearest_points(result: Triangulation) -> Ints:
    """For each of the adjustment's images, the next point of its event in time, or else the event's last."""
    adjustment = result.adjustment
    events = adjustment.events
    keys = sort_key(result.event_of_point, events.seconds[adjustment.points.image])
    in_order = np.argsort(keys)
    event = events.of_image[adjustment.images.image]
    following = np.searchsorted(keys[in_order], sort_key(event, events.seconds[adjustment.images.image]))
    last = np.searchsorted(result.event_of_point[in_order], event, "right") - 1
    return in_order[np.minimum(following, last)]


def _by_row(result: Triangulation, values: Floats) -> Floats:
    """From the adjustment's images to all the plates' rows, with NaN for those that are in no event."""
    sightings = result.sightings
    file_order = sightings.campaign.file_order
    by_row = np.full(sightings.first_row_of_plate[-1], np.nan)
    by_row[file_order[result.adjustment.images.image]] = values
    by_row[sightings.repeats["row"].to_numpy()] = by_row[file_order[sightings.repeats["image"].to_numpy()]]
    return by_row
