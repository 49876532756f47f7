"""The rows that can give a ray: each needs a time, a direction and a station, and none needs a range."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.frames import DATE, to_icrs
from phasegui.core.timescales import DAY_S, tai_minus_utc_s
from phasegui.core.triangulation.rays import Images
from phasegui.core.triangulation.terms import Spheres
from phasegui.core.triangulation.trails import Trails
from phasegui.core.vectors import Ints, unit_vector
from phasegui.files.threads import in_order
from phasegui.reduction.batch import Job, Report
from phasegui.reduction.correcting import apply_reader_notes, precision_arcsec
from phasegui.reduction.directions import read_observed
from phasegui.reduction.fields import Fields
from phasegui.reduction.notes import Notes
from phasegui.reduction.spheres import Target, read_spheres
from phasegui.reduction.stations import PLACE, read_sites
from phasegui.text.words import words_at

NEEDED = "Triangulation needs rows of one object from two or more stations that overlap in time."
_SAME = 1e-8
"""In radians, it is 2 mas."""
_NO_PHASE = "the phase correction is left out, as the sphere is not known"


class NoEvent(InputError):
    """Nothing can be triangulated. The message says what is needed."""


@dataclass(frozen=True)
class Sightings:
    rows: pl.DataFrame
    """In the order of the images. `row` counts through all the jobs' rows, and `body` and `site` are numbers."""
    images: Images
    counts: list[int]
    """Of each job's rows, usable or not."""

    def by_trail(self, name: str) -> Ints:
        return self.rows[name].to_numpy()[self.images.trails.first]


@np.errstate(all="ignore")
def _read(job: Job, cells: pl.DataFrame, against_stars: bool) -> tuple[pl.DataFrame, list[Target], Notes]:
    fields = Fields(cells, job.layout)
    notes, observed = fields.notes, read_observed(fields, job.settings)
    spheres = read_spheres(fields, job.settings, observed.utc.day, observed.timed)
    sites, names = read_sites(fields, job.settings, observed)
    apply_reader_notes(fields)
    fields.require("time", np.where(observed.timed, 0.0, np.nan), ~notes.failed)
    notes.warn((spheres.for_rays.radius_m == 0) & ~spheres.centred, _NO_PHASE)
    notes.messages += [each.remedy for each in notes.failures if each.remedy and each.role != "station"]
    notes.keep_faults()
    if against_stars and (observed.frame == DATE).any():
        notes.tell(
            "Directions of date are taken as measured against stars. If they are apparent places, "
            "say so (--directions geometric)."
        )
    direction = to_icrs(unit_vector(observed.ra_deg, observed.dec_deg), observed.frame, observed.utc)
    status, note = notes.columns(cells)
    columns = {
        "day": observed.utc.day,
        "tai_s": observed.utc.seconds + tai_minus_utc_s(observed.utc),
        **dict(zip("xyz", direction, strict=True)),
        **dict(zip(PLACE, sites.place if sites else np.full((3, fields.count), np.nan), strict=True)),
        **vars(spheres.for_rays),
        "against_stars": ~observed.horizontal & against_stars,
        "precision_arcsec": precision_arcsec(fields),
        "target": spheres.target,
    }
    return pl.DataFrame({**columns, "station": names, "status": status, "note": note}), spheres.targets, notes


def _bodies(targets: Sequence[Target]) -> tuple[Ints, list[str]]:
    """A number and a name for each. Targets that share an identifier are one object, as from an IOD and a UK file."""
    distinct = list(dict.fromkeys(targets))
    numbers = {target: number for number, target in enumerate(distinct)}
    parent = list(range(len(distinct)))
    owners: dict[str, int] = {}

    def root(number: int) -> int:
        while parent[number] != number:
            parent[number] = parent[parent[number]]
            number = parent[number]
        return number

    for number, target in enumerate(distinct):
        for key in target.keys or [""]:
            first, second = sorted((root(owners.setdefault(key, number)), root(number)))
            parent[second] = first
    roots = [root(numbers[target]) for target in targets]
    return np.array(roots), [entry.name if (entry := distinct[each].entry) else distinct[each].label for each in roots]


def read_sightings(jobs: Sequence[Job], against_stars: bool, report: Report, with_repeats: bool = False) -> Sightings:
    parts, counts = [], []
    targets: list[Target] = []
    said: dict[str, dict[str, None]] = {}
    for job in jobs:
        counts.append(0)
        for rows, own, notes in in_order(lambda cells, job=job: _read(job, cells, against_stars), job.cells(report)):  # type: ignore[misc]
            for message in notes.messages:
                said.setdefault(message, {})[job.table.name] = None
            report.show_errors(job.table.name, rows["note"].filter(notes.failed))
            parts.append(rows.with_columns(pl.col("target") + len(targets)))
            targets += own
            counts[-1] += rows.height
    for message, files in said.items():
        is_of_all = len(files) == len({job.table.name for job in jobs})
        report.tell(message if is_of_all else f"{', '.join(list(files)[:3])}{', …' * (len(files) > 3)}: {message}")
    rows, (body, names) = pl.concat(parts).with_row_index("row"), _bodies(targets)
    rows = rows.with_columns(body=body[rows["target"].to_numpy()], satellite=words_at(names, rows["target"].to_numpy()))
    read = rows.filter(pl.col("status") != "error")
    placed = read.filter(pl.col(PLACE[0]).is_not_nan())
    if read.height < rows.height:
        report.tell(f"Rows that cannot be read, and are left out: {rows.height - read.height:,}.")
    unplaced = (
        f"Rows whose station has no known place: {read.height - placed.height:,}. Give each row's latitude and "
        "longitude in its file, or its station's name and a list of stations (--stations FILE)."
    )
    if placed.is_empty():
        raise NoEvent(f"{NEEDED} {unplaced if read.height else 'No row could be read.'}")
    report.tell(*[unplaced] * (placed.height < read.height))
    # A station is a place, to the metre, whatever each file calls it.
    place = pl.struct(
        (pl.col(PLACE[0]) * 1e5).round(), (pl.col(PLACE[1]) % 360 * 1e5).round(), pl.col(PLACE[2]).round()
    )
    day = int(placed["day"].to_numpy().min())
    rows = placed.with_columns(
        site=pl.col("row").min().over(place).cast(pl.Int64),
        station=pl.coalesce("station", pl.concat_str((pl.col(name).round(6) for name in PLACE), separator=",")),
        seconds=(pl.col("day") - day) * DAY_S + pl.col("tai_s"),
        is_centred=pl.col("radius_m") == 0,
    ).sort("body", "site", "against_stars", "is_centred", "seconds", "row")
    is_repeat = pl.all_horizontal(pl.col("body", "site", "seconds", *"xyz").diff().abs() < _SAME).fill_null(False)
    if not with_repeats and (repeats := rows.filter(is_repeat).height):
        report.tell(f"Rows that repeat another, and are left out: {repeats:,}.")
        rows = rows.filter(~is_repeat)
    camera = (
        rows.select(pl.struct("body", "site", "against_stars", "is_centred").rle_id())
        .to_series()
        .to_numpy()
        .astype(np.int64)
    )
    trails = Trails(camera, rows["seconds"].to_numpy(), rows.select(*"xyz").to_numpy().T)
    spheres = Spheres(*(rows[name].to_numpy() for name in ("radius_m", "model", "specular_fraction")))
    return Sightings(
        rows, Images(day, trails, rows.select(PLACE).to_numpy().T, spheres, rows["against_stars"].to_numpy()), counts
    )
