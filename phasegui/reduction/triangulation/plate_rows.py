"""The rows of plates as measurements: each needs a time, a direction and a station, and none needs a range."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from phasegui.core.findings.finding import Subject
from phasegui.core.findings.triangulation import DIRECTIONS_OF_DATE, EARTH_ORIENTATION_UNKNOWN, NO_PHASE
from phasegui.core.frames import DATE, measured_to_icrs
from phasegui.core.measurement import Images, Reference, Spheres
from phasegui.core.orientation import is_measured
from phasegui.core.timescales import Instants
from phasegui.reduction.batch import Job
from phasegui.reduction.carried import apply_reader_notes, restore_flags
from phasegui.reduction.directions import read_observed
from phasegui.reduction.fields import Fields
from phasegui.reduction.notes import Notes
from phasegui.reduction.plate_solution.rows import SOLUTION
from phasegui.reduction.spheres import read_spheres
from phasegui.reduction.stations import PLACE, read_sites
from phasegui.reduction.targets import Target

DIRECTION = ("direction_x", "direction_y", "direction_z")


@dataclass(frozen=True)
class MeasuredChunk:
    """Some rows of one plate, with their findings."""

    rows: pl.DataFrame
    """One for each row of cells, whether it could be read or not. The columns are:

    line, station, precision_arcsec   as the file has them
    utc_day, utc_s                    the parts of an `Instants`
    DIRECTION                         the unit vector in ICRS
    PLACE                             NaN where the station has no known place
    radius_m, model, specular_fraction, reference      as `Spheres` and `Reference` have them
    target                            an index into `targets`
    """
    targets: list[Target]
    notes: Notes
    cells: pl.DataFrame


@np.errstate(all="ignore")  # NaN marks a missing value
def read_chunk(job: Job, cells: pl.DataFrame) -> MeasuredChunk:
    """A row with no sphere or no station does not fail here. The former is doubted, and the latter has no place."""
    fields = Fields(cells, job.layout)
    notes = fields.notes
    observed = read_observed(fields, job.settings)
    spheres = read_spheres(fields, job.settings, observed.utc.day, observed.timed)
    sites, station_names = read_sites(fields, job.settings, observed)
    apply_reader_notes(fields)
    fields.require("time", np.where(observed.timed, 0.0, np.nan), ~notes.failed)

    notes.warn((spheres.for_rays.radius_m == 0) & ~spheres.centred, NO_PHASE)
    notes.warn(observed.timed & ~is_measured(observed.utc), EARTH_ORIENTATION_UNKNOWN)
    notes.checked(fields.all_rows(), NO_PHASE, EARTH_ORIENTATION_UNKNOWN)
    # A ray needs no range, unless its direction has been corrected with one already.
    restore_flags(fields, job.settings, ignoring=() if spheres.centred.any() else (Subject.RANGE,))
    for failure in notes.failures:
        if failure.is_want and failure.finding and failure.role != "station":
            notes.tell(failure.finding)
    notes.keep_faults(needed_role=SOLUTION)

    on_the_sky = np.where(observed.against_stars, Reference.STARS, Reference.GEOMETRIC)
    reference = np.where(observed.horizontal, Reference.HORIZON, on_the_sky)
    if ((observed.frame == DATE) & (reference == Reference.STARS)).any():
        notes.tell(DIRECTIONS_OF_DATE)
    direction = measured_to_icrs(observed.ra_deg, observed.dec_deg, observed.frame, observed.utc)
    place = sites.place if sites else np.full((3, fields.count), np.nan)
    columns = {
        "line": cells["line"],
        "station": station_names,
        "precision_arcsec": observed.precision_arcsec,
        "utc_day": observed.utc.day,
        "utc_s": observed.utc.seconds,
        **dict(zip(DIRECTION, direction, strict=True)),
        **dict(zip(PLACE, place, strict=True)),
        **vars(spheres.for_rays),
        "reference": reference,
        "target": spheres.target,
    }
    return MeasuredChunk(pl.DataFrame(columns), spheres.targets, notes, cells)


def utc_of(rows: pl.DataFrame) -> Instants:
    """The written times of rows like a `MeasuredChunk`'s."""
    return Instants(rows["utc_day"].to_numpy(), rows["utc_s"].to_numpy())


def images_of(rows: pl.DataFrame) -> Images:
    """What the model of a measurement takes, from a `MeasuredChunk`'s rows that have not failed and have a place."""
    spheres = Spheres(rows["radius_m"].to_numpy(), rows["model"].to_numpy(), rows["specular_fraction"].to_numpy())
    place = np.array([rows[name].to_numpy() for name in PLACE])
    direction = np.array([rows[name].to_numpy() for name in DIRECTION])
    return Images.measured(utc_of(rows), place, spheres, rows["reference"].to_numpy(), direction)
