"""The table of triangulated points, and the ranges that they give to a plate's rows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from phasegui.core.station import geodetic
from phasegui.core.triangulation.events import SAME_INSTANT_S, Plan, plan
from phasegui.core.triangulation.rays import Solution
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, dot, length
from phasegui.reduction.batch import Job, Report
from phasegui.reduction.notes import Notes
from phasegui.reduction.triangulation.sightings import NEEDED, NoEvent, Sightings, read_sightings
from phasegui.text.times import format_times

COLUMNS = (
    "time_utc", "satellite", "stations", "x_km", "y_km", "z_km", "latitude_deg", "longitude_deg", "height_km",
    "convergence_deg", "miss_m", "miss_uncorrected_m", "phase_bias_m", "status", "note",
)  # fmt: skip
_PARALLEL_DEG, _NARROW_DEG = 0.02, 2.0
_LEAST_ERROR_ARCSEC, _UNKNOWN_ERROR_ARCSEC = 0.4, 3.0
_ERRORS_IN_A_MISS = 5
_APART_DEG = 1.0
_CHECK_ALL = "check that the rows are of one object, then each station's place (east longitude is positive) and clock"


@dataclass(frozen=True)
class Points:
    sightings: Sightings
    plan: Plan
    rows: pl.DataFrame
    """COLUMNS in order of time, then `event`, `seconds`, and `point`, which is the row's place in the plan."""


def _plan(sightings: Sightings, at_every_image: bool) -> Plan:
    trails, rows = sightings.images.trails, sightings.rows
    rank = np.minimum.reduceat(rows["row"].to_numpy(), trails.first)
    found = plan(trails, sightings.by_trail("body"), sightings.by_trail("site"), rank, at_every_image)
    if len(found.image):
        return found
    if rows["site"].n_unique() == 1:
        cause = f"All these rows are from one station, {rows['station'][0]}. Add the plate of another."
    elif rows.n_unique(["body", "site"]) == rows["body"].n_unique():
        cause = (
            "No object here was seen from two stations. If the files call one object by several names, "
            "name it (--satellite)."
        )
    else:
        cause = "The stations' trails do not overlap here. Check their dates, clocks and time zones."
    raise NoEvent(f"{NEEDED} {cause}")


def _judge(sightings: Sightings, solution: Solution, angle: Floats, height_m: Floats) -> Notes:
    """`angle` is the widest between each point's lines."""
    meeting, trails, first = solution.meeting, sightings.images.trails, solution.own_ray
    notes = Notes(len(first))

    def worst(of_rays: Floats) -> Floats:
        return np.maximum.reduceat(of_rays, first)

    stated = np.fmax(
        sightings.rows["precision_arcsec"].to_numpy()[solution.image],
        trails.noise[solution.plan.trail] * ARCSEC_PER_RADIAN,
    )
    error = worst(np.maximum(np.nan_to_num(stated, nan=_UNKNOWN_ERROR_ARCSEC), _LEAST_ERROR_ARCSEC))
    shape = worst(solution.shape_error) * ARCSEC_PER_RADIAN
    miss = worst(meeting.ray_miss_km / np.maximum(np.abs(meeting.ray_range_km), 1)) * ARCSEC_PER_RADIAN
    failures = {
        (
            "the rays are parallel: check the stations' places, which may be the same or too close for this range"
        ): np.degrees(angle) < _PARALLEL_DEG,
        f"the rays meet behind a camera: {_CHECK_ALL}": worst(-meeting.ray_range_km) >= 0,
        f"the rays meet under the ground: {_CHECK_ALL}": height_m < 0,
        f"the rays miss each other by over {_APART_DEG:g}°: {_CHECK_ALL}": miss > _APART_DEG * 3600,
    }
    for cause, rows in failures.items():
        notes.fail(rows & ~notes.failed, "", cause)
    lowest = -worst(-dot(solution.direction, solution.exposures.up))
    warnings = {
        (
            f"the rays are nearly parallel, under {_NARROW_DEG:g}° apart, so the range is poor: "
            "use stations farther apart"
        ): np.degrees(angle) < _NARROW_DEG,
        (
            "the rays miss by far more than the measuring error: most likely a clock is off, "
            "or else a station's place, the object or the kind of directions (against stars or geometric) is wrong"
        ): miss > _ERRORS_IN_A_MISS * np.hypot(error, shape),
        "the point is below 80 km, where nothing stays in orbit: check the object and the stations": height_m < 80_000,
        "the satellite is below a station's horizon: check that station's place and clock": lowest < 0,
        "a trail has too few images for its curve, so the interpolation is rough": shape
        > np.minimum(error, 2 * _UNKNOWN_ERROR_ARCSEC) / 2,
        "it rests on a stray image, far off its trail: look for a wrong time or direction near here, and remove it": (
            worst(solution.has_stray.astype(float)) > 0
        ),
        "light time between the stations is left out, as one has only a single image": worst(
            solution.is_single.astype(float)
        )
        > 0,
    }
    for text, rows in warnings.items():
        notes.warn(rows, text)
    return notes


def _with_rows_notes(notes: Notes, sightings: Sightings, solution: Solution) -> None:
    """What is doubtful about an image is doubtful about the points that rest on it."""
    rays = pl.DataFrame(
        {"point": solution.plan.point, "note": sightings.rows["note"].gather(solution.image)}
    ).drop_nulls()
    for text, points in (
        rays.with_columns(pl.col("note").str.split("; "))
        .explode("note", empty_as_null=False)
        .group_by("note", maintain_order=True)
        .agg("point")
        .iter_rows()
    ):
        notes.warn(np.bincount(points, minlength=len(notes.failed)) > 0, text)


def _tell(report: Report, sightings: Sightings, solution: Solution) -> None:
    images, trails, found = sightings.images, sightings.images.trails, solution.plan
    stars, phase = images.against_stars[solution.image], (images.spheres.radius_m[solution.image] > 0).any()
    applied = ["phase"] * bool(phase) + ["aberration", "parallactic refraction"] * bool(stars.any())
    applied += ["light time"] * bool(solution.is_single.sum() < len(found.point) - len(found.image))
    report.tell(
        f"Terms applied: {', '.join(applied) or 'none'}."
        + " Geometric directions, and azimuth and elevation, need no aberration or refraction." * (not stars.all())
    )
    # A row has a partner if it lies within the points that its trail gave rays to.
    seconds, start_s, end_s = (
        trails.seconds[found.image][found.point],
        np.full(len(trails.first), np.inf),
        np.full(len(trails.first), -np.inf),
    )
    is_other = np.diff(found.point, prepend=-1) == 0
    np.minimum.at(start_s, found.trail[is_other], seconds[is_other])
    np.maximum.at(end_s, found.trail[is_other], seconds[is_other])
    is_used = (trails.seconds >= start_s[trails.of] - SAME_INSTANT_S) & (
        trails.seconds <= end_s[trails.of] + SAME_INSTANT_S
    )
    is_used[solution.image] = True
    if alone := int((~is_used).sum()):
        report.tell(f"Rows with no partner at another station: {alone:,}.")


@np.errstate(all="ignore")
def triangulate(jobs: Sequence[Job], against_stars: bool, report: Report) -> Points:
    sightings = read_sightings(jobs, against_stars, report)
    found = _plan(sightings, at_every_image=False)
    solution = Solution(sightings.images, found)
    position, uncorrected = solution.earth_fixed_km, solution.without("phase")
    (latitude, longitude, height_m), (convergence, angle) = geodetic(position), solution.widest_angles()
    notes = _judge(sightings, solution, angle, height_m)
    _with_rows_notes(notes, sightings, solution)
    numbers = dict(zip(COLUMNS[3:9], (*position, latitude, longitude, height_m / 1000), strict=True))
    numbers |= {
        "miss_uncorrected_m": uncorrected.miss_m,
        "phase_bias_m": 1000 * length(uncorrected.position_km - solution.meeting.position_km),
    }
    rays = pl.DataFrame({"point": found.point, "station": sightings.rows["station"].gather(solution.image)})
    status, note = notes.columns()
    own_time = format_times(sightings.images.utc(np.round(sightings.images.trails.seconds[found.image], 6)))
    rows = pl.DataFrame(
        {
            "time_utc": own_time.zip_with(pl.Series(notes.failed), format_times(solution.left)),
            "satellite": sightings.rows["satellite"].gather(found.image),
            "stations": rays.unique(maintain_order=True)
            .group_by("point", maintain_order=True)
            .agg(pl.col("station").str.join("; "))["station"],
            **{name: np.where(notes.failed, np.nan, values) for name, values in numbers.items()},
            "convergence_deg": np.degrees(convergence),
            "miss_m": solution.meeting.miss_m,
            "status": status,
            "note": note,
            "event": found.event,
            "seconds": sightings.images.trails.seconds[found.image],
            "point": np.arange(len(found.image)),
        }
    )
    report.count(status)
    _tell(report, sightings, solution)
    return Points(sightings, found, rows.sort("seconds", maintain_order=True))


@np.errstate(all="ignore")
def with_triangulated_ranges(jobs: Sequence[Job], against_stars: bool, report: Report) -> list[Job]:
    """Every row that another station's trail covers gets a range. If there is none, the report says what is needed."""
    try:
        sightings = read_sightings(jobs, against_stars, Report(), with_repeats=True)
        found = _plan(sightings, at_every_image=True)
    except NoEvent as error:
        report.tell(f"No range is triangulated. {error}")
        return list(jobs)
    solution = Solution(sightings.images, found)
    notes = _judge(sightings, solution, solution.widest_angles()[1], geodetic(solution.earth_fixed_km)[2])
    is_doubtful = notes.columns()[1].str.contains("parallel|miss|below|stray").fill_null(False).to_numpy()
    range_km = np.full(sum(sightings.counts), np.nan)
    own = np.where(notes.failed, np.nan, solution.meeting.ray_range_km[solution.own_ray])
    range_km[sightings.rows["row"].to_numpy()[found.image]] = np.where(is_doubtful, -own, own)
    if lacking := int(np.isnan(range_km).sum()):
        report.tell(
            "Rows with no triangulated range, "
            f"as no other station's trail covers them or the rays do not meet: {lacking:,}."
        )
    return [
        replace(job, triangulated_km=part)
        for job, part in zip(jobs, np.split(range_km, np.cumsum(sightings.counts)[:-1]), strict=True)
    ]
