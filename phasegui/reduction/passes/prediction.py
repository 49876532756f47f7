"""The plate that a camera would take of some passes, measured against the stars."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from phasegui.core.ephemeris import Positions
from phasegui.core.findings.passes import TOO_MANY_STEPS
from phasegui.core.findings.rows import PREDICTED
from phasegui.core.measurement import Spheres, predicted_plate
from phasegui.core.reflectance import MODELS
from phasegui.core.station import places_of
from phasegui.core.timescales import DAY_S, Instants
from phasegui.core.vectors import Floats, Ints, runs_of, spherical_deg
from phasegui.files import bounds
from phasegui.files.output import Output
from phasegui.files.source import Progress, no_progress
from phasegui.files.table import CHUNK_ROWS
from phasegui.reduction.notes import Notes
from phasegui.reduction.orbit_index import note_findings
from phasegui.reduction.passes.search import Body, Search
from phasegui.reduction.passes.table import PassTable, note_lives
from phasegui.reduction.result_columns import output_of
from phasegui.reduction.stations import PLACE
from phasegui.text.times import format_times
from phasegui.text.words import words_at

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
    "tle_age_days": pl.Float64,
    "flags": pl.String,
}


def check_steps(search: Search, bodies: Sequence[Body], step_s: float) -> None:
    """Raises InputError for a plate that could be so large that it is not even worth the search."""
    steps = round(len(bodies) * len(search.stations) * search.days * DAY_S / step_s)
    bounds.refuse_above(bounds.PREDICTED_INSTANTS, steps, TOO_MANY_STEPS)


class PredictedPlate:
    """Pass after pass, with an image at each whole number of steps since the search's first midnight."""

    def __init__(self, table: PassTable, step_s: float, passes: pl.DataFrame | None = None) -> None:
        """`passes` are some of the table's rows. By default it is all of them."""
        self._search = table.search
        self._bodies = table.bodies
        self._step_s = step_s
        self._passes = (table.rows if passes is None else passes).drop_nulls("end_s")
        self._first_step = np.ceil(self._passes["start_s"].to_numpy() / step_s)
        last_step = np.floor(self._passes["end_s"].to_numpy() / step_s)
        self.image_counts: Ints = (last_step - self._first_step + 1).astype(np.int64)
        """For each pass."""

    def output(self, progress: Progress = no_progress) -> Output:
        """Its size is known at once. The images are worked out as its chunks are taken."""
        provenance = self._search.provenance | {"origin": PREDICTED().cause}
        output = output_of(list(_SCHEMA), self.chunks(progress), provenance)
        return replace(output, expected_rows=int(self.image_counts.sum()))

    def chunks(self, progress: Progress = no_progress) -> Iterator[pl.DataFrame]:
        """There is at least one."""
        total = int(self.image_counts.sum())
        if not total:
            yield pl.DataFrame(schema=_SCHEMA)
        ends = np.cumsum(self.image_counts)
        for first in range(0, total, CHUNK_ROWS):
            progress(first / total)
            image = np.arange(first, min(first + CHUNK_ROWS, total))
            own_pass = np.searchsorted(ends, image, "right")
            step = self._first_step[own_pass] + image - (ends - self.image_counts)[own_pass]
            utc = Instants.after(self._search.day, np.round(step * self._step_s, 6))
            yield self._images(self._passes.select("satellite", "station", "body", "site")[own_pass], utc)

    def _images(self, rows: pl.DataFrame, utc: Instants) -> pl.DataFrame:
        body = rows["body"].to_numpy()
        place = places_of(self._search.stations)[:, rows["site"].to_numpy()]
        radius_m = np.array([each.sphere.radius_m for each in self._bodies])[body]
        model = np.array([MODELS.index(each.sphere.model) for each in self._bodies])[body]
        fraction = np.array([each.sphere.specular_fraction for each in self._bodies])[body]

        def path(later_s: Floats) -> Floats:
            return self._positions(body, Instants.after(utc.day, utc.seconds + later_s)).km

        direction, range_km = predicted_plate(path, utc, place, Spheres(np.nan_to_num(radius_m), model, fraction))
        ra_deg, dec_deg = spherical_deg(direction)

        positions = self._positions(body, utc)
        notes = Notes(rows.height)
        every_row = np.ones(rows.height, dtype=bool)
        notes.warn(every_row, PREDICTED)
        note_findings(positions, every_row, notes)
        note_lives(self._bodies, body, utc.day, notes)
        verdicts = notes.verdicts()
        return rows.with_columns(
            time_utc=format_times(utc),
            ra_deg=ra_deg,
            dec_deg=dec_deg,
            frame=pl.lit("icrs"),
            range_km=range_km,
            radius_m=radius_m,
            model=words_at([*MODELS, None], np.where(radius_m > 0, model, len(MODELS))),
            specular_fraction=np.where(model == MODELS.index("mixed"), fraction, np.nan),
            **dict(zip(PLACE, place, strict=True)),
            status=verdicts.status,
            note=pl.concat_str(pl.lit(PREDICTED().cause), pl.lit(verdicts.note), separator="; ", ignore_nulls=True),
            tle_age_days=positions.age_days,
            flags=verdicts.flags,
        ).select(*_SCHEMA)

    def _positions(self, body: Ints, utc: Instants) -> Positions:
        positions = Positions.unknown(len(body))
        for rows in runs_of(body):
            positions.put(rows, self._bodies[body[rows[0]]].ephemeris.at(utc[rows]))
        return positions
