"""Rows that have an orbit and a station, put in the order of their passes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from phasegui.core.ephemeris import Ephemeris, Positions
from phasegui.core.residuals.comparison import Comparison, compare
from phasegui.core.residuals.series import ImagesByPass
from phasegui.core.residuals.tracks import Orbits, Tracks
from phasegui.core.timescales import DAY_S
from phasegui.core.vectors import Floats
from phasegui.reduction.stations import PLACE
from phasegui.reduction.triangulation.plate_rows import images_of, utc_of

PASS_GAP_S = 1800.0
"""A pass is one object from one station, with no gap longer than this."""


@dataclass(frozen=True)
class RowsToCompare:
    """Rows to compare with orbits."""

    rows: pl.DataFrame
    """As a `Chunk` has them, and with `ephemeris`, `seconds` and `pass`."""
    ephemerides: Sequence[Ephemeris]

    @classmethod
    def in_passes(cls, rows: pl.DataFrame, ephemerides: Sequence[Ephemeris]) -> "RowsToCompare":
        """From rows in any order, whose column `ephemeris` indexes `ephemerides`."""
        camera = pl.col("row").min().over("ephemeris", "station", *PLACE)
        seconds = (pl.col("utc_day") - pl.col("utc_day").min()) * DAY_S + pl.col("utc_s")
        in_order = rows.with_columns(camera=camera, seconds=seconds).sort("camera", "seconds", "row")
        begins_a_pass = (pl.col("camera").diff() != 0) | (pl.col("seconds").diff() > PASS_GAP_S)
        number = begins_a_pass.fill_null(False).cum_sum().cast(pl.Int64)
        return cls(in_order.with_columns(number.alias("pass")), ephemerides)

    @cached_property
    def passes(self) -> ImagesByPass:
        return ImagesByPass(self.rows["pass"].to_numpy(), self.rows["seconds"].to_numpy())

    def compared(self, clock_offset_s: Floats | float = 0.0) -> tuple[Comparison, Positions]:
        """The residuals with that offset for each row or for all, and what the orbits say of each position."""
        offset_s = np.zeros(self.rows.height) + clock_offset_s
        images = images_of(self.rows)
        ephemeris = self.rows["ephemeris"].to_numpy()
        orbits = Orbits(self.ephemerides, ephemeris, utc_of(self.rows), images.exposures.station_km)
        tracks, positions = Tracks.along(orbits, offset_s)
        return compare(images, tracks, offset_s), positions
