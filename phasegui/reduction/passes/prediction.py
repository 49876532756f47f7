"""The plate that a camera would take of some passes, measured against the stars."""

from collections.abc import Iterable, Iterator

import numpy as np
import polars as pl

from phasegui.core.reflectance import MODELS
from phasegui.core.station import places_of
from phasegui.core.timescales import DAY_S, Instants
from phasegui.core.triangulation.terms import Exposures, Spheres
from phasegui.core.vectors import Ints, runs_of, spherical_deg
from phasegui.files import bounds
from phasegui.files.table import CHUNK_ROWS
from phasegui.reduction.batch import Report
from phasegui.reduction.passes.search import Body, Search
from phasegui.reduction.stations import PLACE
from phasegui.text.times import format_times

PREDICTED = "predicted from an element set; nobody observed this"
_SCHEMA = {
    "time_utc": pl.String,
    **dict.fromkeys(("ra_deg", "dec_deg"), pl.Float64),
    "frame": pl.String,
    "range_km": pl.Float64,
    "satellite": pl.String,
    "radius_m": pl.Float64,
    "model": pl.String,
    "specular_fraction": pl.Float64,
    "station": pl.String,
    **dict.fromkeys(PLACE, pl.Float64),
    **dict.fromkeys(("status", "note"), pl.String),
}
COLUMNS = tuple(_SCHEMA)


def check_size(search: Search, bodies: list[Body], step_s: float) -> None:
    instants = round(len(bodies) * len(search.stations) * search.days * DAY_S / step_s)
    remedy = "Take longer steps (--step), or search fewer days (--days)."
    bounds.check(instants, bounds.PREDICTED_INSTANTS, "Objects × stations × steps come to {}", remedy)


def _images(search: Search, body: Body, passes: pl.DataFrame, utc: Instants) -> pl.DataFrame:
    """`passes` has a row for each image."""
    ball, ones = body.ball, np.ones(passes.height)
    place = places_of(search.stations)[:, passes["site"].to_numpy()]
    spheres = Spheres(
        ones * np.nan_to_num(ball.radius_m),
        np.full(passes.height, MODELS.index(ball.model)),
        ones * ball.specular_fraction,
    )
    direction, range_km = Exposures(utc, place, spheres, ones > 0).predicted(body.orbits)
    numbers = dict(
        zip(("ra_deg", "dec_deg", "range_km", *PLACE), (*spherical_deg(direction), range_km, *place), strict=True)
    )
    return passes.with_columns(
        *(pl.Series(name, values) for name, values in numbers.items()),
        time_utc=format_times(utc),
        frame=pl.lit("icrs"),
        radius_m=ball.radius_m,
        model=pl.lit(ball.model if ball.radius_m > 0 else None, pl.String),
        specular_fraction=float(ball.specular_fraction),
        note=pl.concat_str(pl.lit(PREDICTED), "note", separator="; ", ignore_nulls=True),
    ).select(COLUMNS)


def plate(
    search: Search, bodies: list[Body], chunks: Iterable[pl.DataFrame], step_s: float, report: Report | None = None
) -> Iterator[pl.DataFrame]:
    """Pass after pass, with an image at each whole number of steps since midnight. There is at least one chunk."""
    for chunk in chunks:
        passes = chunk.filter(pl.col("status") != "error")
        first = np.ceil(passes["start_s"].to_numpy() / step_s)
        ends: Ints = np.cumsum(np.floor(passes["end_s"].to_numpy() / step_s) - first + 1).astype(np.int64)
        if report and not np.diff(ends, prepend=0).all():
            report.tell("Some passes have no image, as no step falls within them. Take shorter steps (--step).")
        for start in range(0, ends[-1] if len(ends) else 0, CHUNK_ROWS):
            number = np.arange(start, min(start + CHUNK_ROWS, ends[-1]))
            own = np.searchsorted(ends, number, "right")
            utc = Instants.after(search.day, np.round((first[own] + number - np.append(0, ends)[own]) * step_s, 6))
            runs = runs_of(body := passes["body"].to_numpy()[own])
            parts = [_images(search, bodies[body[rows[0]]], passes[own[rows]], utc[rows]) for rows in runs]
            yield pl.concat(parts)[np.argsort(np.concatenate(runs))]
    yield pl.DataFrame(schema=_SCHEMA)
