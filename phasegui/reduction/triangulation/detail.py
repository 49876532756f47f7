"""The list of events, and one event in enough detail to draw it."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from phasegui.core.findings.finding import Finding
from phasegui.core.measurement import line_of_sight
from phasegui.core.triangulation.term_sizes import term_sizes_m
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, normalised
from phasegui.reduction.triangulation import verdicts
from phasegui.reduction.triangulation.points import Points
from phasegui.reduction.triangulation.triangulation import Triangulation
from phasegui.text.times import format_times
from phasegui.text.words import words_at

_MOST_POINTS = 600


@dataclass(frozen=True)
class Rays:
    """Those of one point, on Earth-fixed axes, with a column for each station."""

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
    """A row for each, in order of time. It is ok only if all its points are, and has their commonest note.

    The columns are event, satellite, time_utc, stations, status, note, points (a count), rms_arcsec, and the medians of
    miss_m, phase_bias_m and sigma_m.
    """
    noted = pl.col("note").count()
    share = pl.when(noted < pl.len()).then(pl.format("{} of {} points: ", noted, pl.len())).otherwise(pl.lit(""))
    events = (
        points.rows.with_columns(alike=pl.col("note").count().over("event", "note"))
        .group_by("event", maintain_order=True)
        .agg(
            pl.col("satellite", "time_utc").first(),
            pl.col("stations").sort_by(pl.col("stations").str.len_bytes()).last(),
            pl.col("miss_m", "phase_bias_m", "sigma_m").fill_nan(None).median(),
            status=pl.when(pl.col("status").n_unique() > 1).then(pl.lit("warning")).otherwise(pl.col("status").first()),
            note=share + pl.col("note").sort_by("alike", maintain_order=True).last(),
            points=pl.len(),
        )
    )
    rms_arcsec = verdicts.rms_residual_arcsec(points.triangulation.adjustment)
    return events.with_columns(rms_arcsec=rms_arcsec[events["event"].to_numpy()])


def images_of_event(result: Triangulation, event: int) -> pl.DataFrame:
    """A row for each image, by station and then by time. The columns are:

    plate, row, line             where it is. `Participation` leaves it out by its row.
    station, time_utc            as written
    mjd                          its time with the fitted clock offset
    east_arcsec, north_arcsec    observed minus computed
    noise_arcsec, range_km       its sigma on one axis, and the distance to the path
    is_stray, is_left_out        the fit has left it out, or the user has
    """
    sightings = result.sightings
    campaign = sightings.campaign
    fitted = result.adjustment.images
    own = np.flatnonzero(result.adjustment.events.of_image[fitted.image] == event)
    images = fitted.image[own]
    plate = sightings.plate_of(images)
    station = campaign.station[images]
    written_s = campaign.written_s[images]
    east_arcsec, north_arcsec = ARCSEC_PER_RADIAN * fitted.residual_rad[:, own]
    return pl.DataFrame(
        {
            "plate": plate,
            "row": campaign.file_order[images] - sightings.first_row_of_plate[plate],
            "line": sightings.rows["line"].gather(images),
            "station": words_at(sightings.stations, station),
            "time_utc": format_times(sightings.utc(written_s.round(6))),
            "mjd": sightings.utc(written_s + result.adjustment.network.clock_offset_s[station]).mjd,
            "east_arcsec": east_arcsec,
            "north_arcsec": north_arcsec,
            "noise_arcsec": ARCSEC_PER_RADIAN * fitted.noise_rad[own],
            "range_km": fitted.range_km[own],
            "is_stray": verdicts.strays(sightings, result.adjustment)[own],
            "is_left_out": campaign.is_excluded[images],
        }
    )


class Event:
    """One event's points, images and rays. Making it fits the event again, so it belongs on a worker thread."""

    def __init__(self, points: Points, number: int) -> None:
        self._points = points
        result = points.triangulation
        rows = points.rows.filter(event=number)
        self.rows = rows.gather_every(-(-rows.height // _MOST_POINTS))
        """An even choice of its points, if they are many."""
        self.mjd = result.sightings.utc(
            np.nan_to_num(result.adjustment.points.left_s[self.rows["point"].to_numpy()])
        ).mjd
        self.images = images_of_event(result, number)
        self.stations: list[str] = self.images["station"].unique(maintain_order=True).to_list()
        self.term_sizes_m = term_sizes_m(result.sightings.campaign, result.adjustment, number)

    def findings(self, index: int) -> tuple[Finding, ...]:
        """Those of the point in that row of `rows`."""
        return self._points.findings.of(self.rows["point"][index])

    def rays(self, index: int) -> Rays:
        """Those of the point in that row of `rows`, which must not have failed."""
        sightings = self._points.triangulation.sightings
        adjustment = self._points.triangulation.adjustment
        point = self.rows["point"][index]
        images = adjustment.rays.image[adjustment.rays.point_image == adjustment.points.image[point]]
        exposures = sightings.campaign.images(images).exposures
        position_km = adjustment.points.position_km[:, point]
        sight = line_of_sight(exposures, np.tile(position_km[:, None], len(images)), np.zeros(len(images)))
        return Rays(
            stations=[sightings.stations[each] for each in sightings.campaign.station[images]],
            station_km=exposures.station_km,
            position_km=position_km,
            height_km=self.rows["height_km"][index],
            direction=normalised(position_km[:, None] - exposures.station_km),
            spot_m=1000 * sight.phase_shift * sight.range_km,
            bias_m=1000 * adjustment.points.phase_bias_km[:, point],
            sun=normalised(exposures.sun_km[:, 0]),
            radius_m=float(exposures.spheres.radius_m.max()),
        )
