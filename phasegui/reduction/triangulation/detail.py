"""One event in enough detail to draw it."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from phasegui.core.triangulation.events import Plan
from phasegui.core.triangulation.rays import Solution, term_sizes_m
from phasegui.core.vectors import Floats
from phasegui.reduction.triangulation.points import Points

_MOST_POINTS = 600


@dataclass(frozen=True)
class Rays:
    """Those of one point, in ICRS, with a column for each station."""

    stations: list[str]
    station_km: Floats
    position_km: Floats
    height_km: float
    direction: Floats
    spot_m: Floats
    """From the centre to each station's ray to the light, across that ray."""
    bias_m: Floats
    """From the centre to where those rays meet."""
    sun: Floats
    radius_m: float


def events_of(points: Points) -> pl.DataFrame:
    """A row for each, in order of time. It is ok only if all its points are, and has their commonest note."""
    noted = pl.col("note").count()
    share = pl.when(noted < pl.len()).then(pl.format("{} of {} points: ", noted, pl.len())).otherwise(pl.lit(""))
    return (
        points.rows.with_columns(alike=pl.col("note").count().over("event", "note"))
        .group_by("event", maintain_order=True)
        .agg(
            pl.col("satellite", "time_utc").first(),
            pl.col("stations").sort_by(pl.col("stations").str.len_bytes()).last(),
            pl.col("miss_m", "phase_bias_m").fill_nan(None).median(),
            status=pl.when(pl.col("status").n_unique() > 1).then(pl.lit("warning")).otherwise(pl.col("status").first()),
            note=share + pl.col("note").sort_by("alike", maintain_order=True).last(),
            points=pl.len(),
        )
    )


class Event:
    @np.errstate(all="ignore")
    def __init__(self, points: Points, number: int) -> None:
        rows, whole, self._sightings = points.rows.filter(event=number), points.plan, points.sightings
        self.rows = rows.gather_every(-(-rows.height // _MOST_POINTS)).sort("point")
        """An even choice of its points, if they are many."""
        chosen = self.rows["point"].to_numpy()
        rays = np.isin(whole.point, chosen)
        plan = Plan(
            whole.image[chosen], whole.event[chosen], np.searchsorted(chosen, whole.point[rays]), whole.trail[rays]
        )
        self._solution = solution = Solution(self._sightings.images, plan)
        self.mjd = solution.left.mjd
        self.term_sizes_m = term_sizes_m(self._sightings.images, solution)
        self.stations = self._sightings.rows["station"].gather(solution.image).unique(maintain_order=True).to_list()
        self._spot_m = 1000 * (solution.direction_without("phase") - solution.direction) * solution.meeting.ray_range_km
        self._bias_m = 1000 * (solution.without("phase").position_km - solution.meeting.position_km)

    def rays(self, index: int) -> Rays:
        solution = self._solution
        own = np.flatnonzero(solution.plan.point == index)
        return Rays(
            self._sightings.rows["station"].gather(solution.image[own]).to_list(),
            solution.exposures.station_km[:, own],
            solution.meeting.position_km[:, index],
            self.rows["height_km"][index],
            solution.direction[:, own],
            self._spot_m[:, own],
            self._bias_m[:, index],
            solution.exposures.sun[:, own[0]],
            float(self._sightings.images.spheres.radius_m[solution.image[own]].max()),
        )
