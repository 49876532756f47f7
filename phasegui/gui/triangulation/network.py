"""A located network as the figures draw it."""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.core.station import Horizon
from phasegui.core.vectors import Floats, hypot
from phasegui.reduction.triangulation.located import Located

_ELLIPSE_CORNERS = 61


class Link(NamedTuple):
    """Two stations that have seen an event together."""

    first: int
    second: int


@dataclass(frozen=True)
class ShownNetwork:
    """Each array has a column for each station. A shift is east and north, and NaN where no place was found."""

    rows: pl.DataFrame
    up: Floats
    """The Earth-fixed unit vector of each station's vertical."""
    shift_m: Floats
    covariance_m2: Floats
    """(stations, 2, 2): that of the shift."""
    links: set[Link]
    newest_links: set[Link]
    """Those of the latest event that is used."""
    event_count: int

    def is_fitted(self, station: int) -> bool:
        return not self.rows["is_held"][station] and bool(np.isfinite(self.shift_m[:, station]).all())

    def ellipse_m(self, station: int) -> Floats:
        """Points of the one-sigma error ellipse about the fitted place.

        Its half-axes are the eigenvectors of the covariance, each times the square root of its eigenvalue.
        """
        variances, axes = np.linalg.eigh(self.covariance_m2[station])
        turn = np.linspace(0, 2 * math.pi, _ELLIPSE_CORNERS)
        return axes @ (np.sqrt(np.abs(variances))[:, None] * [np.cos(turn), np.sin(turn)])

    def greatest_shift_m(self) -> float:
        return max((float(hypot(*self.shift_m[:, each])) for each in self.fitted), default=0.0)

    def typical_sigma_m(self) -> float:
        """The median of the ellipses' greater half-axes."""
        return float(np.median([hypot(*self.ellipse_m(each)).max() for each in self.fitted] or [0]))

    @property
    def fitted(self) -> list[int]:
        return [station for station in range(self.rows.height) if self.is_fitted(station)]


def network_of(located: Located) -> ShownNetwork:
    rows = located.rows
    result = located.triangulation
    events, stations = result.adjustment.events.seen_by(result.sightings.campaign.station)
    has_say = ~result.adjustment.is_left_out[events]
    sightings = pl.DataFrame({"event": events[has_say], "station": stations[has_say]}).sort("event", "station")
    groups = sightings.group_by("event", maintain_order=True).agg("station")["station"]

    def links_of(some_groups: pl.Series) -> set[Link]:
        return {Link(*pair) for group in some_groups.to_list() for pair in combinations(group, 2)}

    horizon = Horizon(
        rows["given_latitude_deg"].to_numpy(), rows["given_longitude_deg"].to_numpy(), np.zeros(len(rows))
    )
    return ShownNetwork(
        rows=rows,
        up=horizon.up,
        shift_m=rows.select("shift_east_m", "shift_north_m").to_numpy().T,
        covariance_m2=located.covariance_m2[:, :2, :2],
        links=links_of(groups.unique()),
        newest_links=links_of(groups.tail(1)),
        event_count=result.adjustment.events.count,
    )
