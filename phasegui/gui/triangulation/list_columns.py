"""The columns of the page's four tables: events, points, images and stations."""

from functools import partial

import polars as pl

from phasegui.core.findings.triangulation import NO_PHASE
from phasegui.gui.kit.table_rows import NOTE, TableColumn
from phasegui.gui.triangulation import wording
from phasegui.gui.triangulation.tables import check_column
from phasegui.gui.triangulation.wording import UNKNOWN, metres
from phasegui.reduction.notes import FLAG_SEPARATOR
from phasegui.reduction.triangulation.detail import events_of
from phasegui.reduction.triangulation.points import Points

AXES = ("east", "north", "up")
_SIGMA = "The point's error, from the scatter of the images and the stated errors of clocks and places."
_BIAS = "How far the phase correction moved the point."
_MISS = "How far the corrected rays pass from the point."
_CODES = pl.col("flags").cast(pl.String).fill_null("").str.split(FLAG_SEPARATOR)


def with_unknown_bias(rows: pl.DataFrame) -> pl.DataFrame:
    """Rows of points or stations, with NaN for the phase bias wherever some ray had no sphere.

    The written tables have what was applied, which is then 0 or a part. On the screen that would pass for a finding.
    """
    is_unknown = _CODES.list.contains(NO_PHASE.code)
    return rows.with_columns(phase_bias_m=pl.when(is_unknown).then(float("nan")).otherwise("phase_bias_m"))


def event_rows(points: Points) -> pl.DataFrame:
    """Those of `events_of`, with all the `flags` that their points have."""
    different = points.rows.select("event", "flags").unique(maintain_order=True)
    codes = different.select("event", code=_CODES).explode("code").unique(maintain_order=True)
    flags = codes.group_by("event").agg(flags=pl.col("code").str.join(FLAG_SEPARATOR).str.strip_chars())
    return with_unknown_bias(events_of(points).join(flags, on="event", maintain_order="left"))


def event_columns(events: pl.DataFrame) -> list[TableColumn]:
    return [
        TableColumn("satellite", "Satellite", events["satellite"]),
        TableColumn("time_utc", "Start (UTC)", events["time_utc"], wording.date_and_minute),
        TableColumn("sigma_m", "Sigma", events["sigma_m"], metres, f"{_SIGMA} It is the median."),
        TableColumn("bias", "Bias", events["phase_bias_m"], metres, f"{_BIAS} It is the median.", unknown=UNKNOWN),
        TableColumn("stations", "Stations", events["stations"]),
        TableColumn(NOTE, "Note", events["note"]),
    ]


def point_columns(points: pl.DataFrame) -> list[TableColumn]:
    return [
        TableColumn("time_utc", "UTC", points["time_utc"], wording.time_of_day, "When the light left the satellite."),
        TableColumn("height_km", "Height (km)", points["height_km"], ",.3f"),
        TableColumn("sigma_m", "Sigma", points["sigma_m"], metres, _SIGMA),
        TableColumn("bias", "Bias", points["phase_bias_m"], metres, _BIAS, unknown=UNKNOWN),
        TableColumn("miss_m", "Miss", points["miss_m"], metres, _MISS),
        TableColumn("latitude_deg", "Latitude", points["latitude_deg"], ".5f"),
        TableColumn("longitude_deg", "Longitude", points["longitude_deg"], ".5f"),
        TableColumn(NOTE, "Note", points["note"]),
    ]


def image_columns(images: pl.DataFrame) -> list[TableColumn]:
    residual = partial(wording.signed, decimals=2)
    about_residual = "Observed minus computed, in arcseconds."
    remark = pl.when("is_left_out").then(pl.lit("left out")).when("is_stray").then(pl.lit("stray"))
    return [
        check_column("Use", ~images["is_left_out"], "Click a box, or press the space bar, to leave an image out."),
        TableColumn("station", "Station", images["station"]),
        TableColumn("time_utc", "UTC", images["time_utc"], wording.time_of_day, "As the plate has it."),
        TableColumn("east_arcsec", "East (″)", images["east_arcsec"], residual, about_residual),
        TableColumn("north_arcsec", "North (″)", images["north_arcsec"], residual, about_residual),
        TableColumn("noise_arcsec", "Sigma (″)", images["noise_arcsec"], ".2f", "One image's error on each axis."),
        TableColumn("remark", "Note", images.select(remark).to_series()),
    ]


def _where_fitted(stations: pl.DataFrame, **columns: str) -> pl.Series:
    """Those columns as one, which sorts by the first. It is empty for a station that is held or was not found."""
    is_fitted = (pl.col("status") != "error") & ~pl.col("is_held")
    named = (pl.col(column).alias(name) for name, column in columns.items())
    return stations.select(pl.when(is_fitted).then(pl.struct(named))).to_series()


def _shift_column(stations: pl.DataFrame, axis: str) -> TableColumn:
    return TableColumn(
        axis,
        f"{axis.title()} (m)",
        _where_fitted(stations, value=f"shift_{axis}_m", sigma=f"sigma_{axis}_m"),
        lambda cell: wording.with_sigma(**cell),
        "The shift from the given place, and its sigma.",
    )


def station_columns(stations: pl.DataFrame, with_clocks: bool) -> list[TableColumn]:
    about_clock = "What is added to the station's times."
    clock = TableColumn("clock", "Clock", stations["clock_offset_s"], wording.clock_offset, about_clock)
    about_bias = "How far the phase correction moved the station."
    bias = _where_fitted(stations, value="phase_bias_m")
    return [
        check_column("Hold", stations["is_held"], "Click a box, or press the space bar, to hold the given place."),
        TableColumn("station", "Station", stations["station"]),
        *(_shift_column(stations, axis) for axis in AXES),
        TableColumn("bias", "Bias", bias, lambda cell: metres(**cell), about_bias),
        *([clock] if with_clocks else []),
        TableColumn("events", "Events", stations["events"], ","),
        TableColumn(NOTE, "Note", stations["note"]),
    ]
