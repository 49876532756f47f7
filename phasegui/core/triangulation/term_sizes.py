"""How much each of the four terms of the model matters to one event."""

import numpy as np

from phasegui.core.measurement import EARTH_SPIN_RAD_S, Reference
from phasegui.core.triangulation import paths
from phasegui.core.triangulation.adjustment import Adjustment, started
from phasegui.core.triangulation.batch import EventBatch
from phasegui.core.triangulation.campaign import Campaign
from phasegui.core.vectors import length

TERMS = ("phase", "aberration", "parallactic refraction", "light time")


@np.errstate(all="ignore")
def term_sizes_m(campaign: Campaign, adjustment: Adjustment, event: int) -> dict[str, float]:
    """How far the points would be off without each term alone, as a median. With no velocity, light time has NaN."""
    rows = np.flatnonzero(adjustment.events.of_image == event)[None]
    batch = EventBatch(campaign, np.array([event]), rows, np.ones(rows.shape, dtype=bool))
    fitted = started(batch, campaign, adjustment.network).refine(adjustment.assumed_noise_rad)
    linearised = fitted.linearised
    sight = linearised.sight

    x, y, _ = batch.positions_km(linearised.basis)
    inertial_km_s = linearised.velocity_km_s + EARTH_SPIN_RAD_S * np.array([-y, x, np.zeros_like(x)])
    changes = (
        batch.across(sight.phase_shift),
        batch.by_event(batch.images.aberration * (batch.exposures.reference == Reference.STARS)),
        batch.across(sight.refraction_shift),
        batch.across(inertial_km_s * batch.light_time_s.ravel() / sight.range_km),
    )
    is_covered = adjustment.events.is_covered[rows]
    sizes_m = {}
    for term, change in zip(TERMS, changes, strict=True):
        moved_km = paths.values_of(fitted.response(change)[0].reshape(1, -1, 3), linearised.basis)
        sizes_m[term] = 1000 * float(np.median(length(moved_km)[is_covered]))
    if batch.is_one_instant[0]:
        sizes_m["light time"] = np.nan
    return sizes_m
