"""The chosen event, with what the page needs of it beyond the adjustment's own account."""

import numpy as np
import polars as pl

from phasegui.core.findings.finding import Finding, Severity
from phasegui.core.findings.triangulation import CLOCK_FITTED, NO_PHASE, STRAY_IMAGE
from phasegui.core.reflectance import half_spread_radii
from phasegui.core.vectors import angle_between, length, normalised
from phasegui.gui.state.open_plates import OpenPlate
from phasegui.gui.triangulation.list_columns import with_unknown_bias
from phasegui.gui.triangulation.outcome import Outcome
from phasegui.gui.triangulation.wording import time_of_day
from phasegui.reduction.triangulation.detail import Event, Rays
from phasegui.reduction.triangulation.verdicts import rms_residual_arcsec

_MOST_STRAYS_NAMED = 5


def model_sigma_m(rays: Rays) -> float:
    """How far the point moves if each spot of light moves sunward by half the spread among the models.

    That is `model_sigma_arcsec` carried to the point. Rays along d that are moved across by s meet, by least squares,
    at the x for which Σ(I − d dᵀ) x = Σ s.
    """
    direction = rays.direction
    sun = rays.sun[:, None]
    sunward = normalised(sun - direction * (rays.sun @ direction))
    moved_m = sunward * rays.radius_m * half_spread_radii(angle_between(sun, -direction))
    normal = direction.shape[1] * np.eye(3) - direction @ direction.T
    meeting_m, *_ = np.linalg.lstsq(normal, np.nan_to_num(moved_m).sum(axis=1))
    return float(length(meeting_m))


class ShownEvent(Event):
    """It keeps the outcome that it is part of, so that its images lead back to their plates."""

    def __init__(self, outcome: Outcome, number: int) -> None:
        points = outcome.points
        assert points
        super().__init__(points, number)
        self.outcome = outcome
        self.rows: pl.DataFrame = with_unknown_bias(self.rows)
        all_points = points.rows.filter(event=number)["point"].to_numpy()
        self.satellite: str = self.rows["satellite"][0] or ""
        self.point_count = len(all_points)
        self.rms_arcsec = float(rms_residual_arcsec(points.triangulation.adjustment)[number])
        self._of_points = points.findings[all_points]
        self.lacks_sphere = NO_PHASE() in self._of_points.doubt_counts()
        self.has_bias = not self.lacks_sphere and self.term_sizes_m["phase"] > 0
        """It has none if its sphere is not known, or if its directions were corrected already."""

    @property
    def fitted_clocks(self) -> list[Finding]:
        """Those of its stations."""
        clocks = (each for each in self.outcome.findings if each.kind is CLOCK_FITTED)
        return [each for each in clocks if each.values["station"] in self.stations]

    def origin_of(self, image: int) -> tuple[OpenPlate, int]:
        """The plate and the row of that row of `images`."""
        return self.outcome.inputs.items[self.images["plate"][image]], self.images["row"][image]

    def plates_of_its_object(self) -> list[OpenPlate]:
        """Also those that have it only in other events."""
        sightings = self.outcome.sightings
        assert sightings
        is_named_so = np.array(sightings.satellites) == self.satellite
        images = np.flatnonzero(is_named_so[sightings.campaign.body])
        return [self.outcome.inputs.items[plate] for plate in np.unique(sightings.plate_of(images))]

    def findings_of_point(self, index: int) -> list[Finding]:
        """Its own, and then the doubts and faults that only other points have, as the event's note counts them too."""
        own = self.findings(index)
        of_all = (each for number in np.unique(self._of_points.which) for each in self._of_points.sets[number])
        of_others = [each for each in of_all if each not in own and each.severity is not Severity.NOTE]
        whole = [full for each in own for full in self._in_full(each)]
        return [*whole, *(each.at("At other points") for each in of_others)]

    def _in_full(self, finding: Finding) -> list[Finding]:
        """A point has some notes only as flags. Their values are with the images, or in the run's messages."""
        if finding.kind is STRAY_IMAGE:
            return [self._stray(image) for image in self.images["is_stray"].arg_true().head(_MOST_STRAYS_NAMED)]
        if finding.has_values:
            return [finding]
        return [each for each in self.outcome.findings if each.kind is finding.kind][:1] or [finding]

    def _stray(self, index: int) -> Finding:
        image = self.images.row(index, named=True)
        off_arcsec = float(np.hypot(image["east_arcsec"], image["north_arcsec"]))
        return STRAY_IMAGE(station=image["station"], time=time_of_day(image["time_utc"]), off_arcsec=off_arcsec)

    def findings_of_image(self, index: int) -> list[Finding]:
        """That it is a stray, if it is one, and the doubts of the event's middle point."""
        doubts = [each for each in self.findings(self.rows.height // 2) if each.severity is not Severity.NOTE]
        return [self._stray(index), *doubts] if self.images["is_stray"][index] else doubts
