"""What a plate has, and what it still needs: its columns, solution of x and y, sphere, range and station."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

import polars as pl

from phasegui.core.findings.catalogue import all_kinds
from phasegui.core.findings.finding import Kind, Severity, Subject
from phasegui.core.frames import FRAME_TITLES
from phasegui.core.reflectance import MODELS
from phasegui.reduction.batch import Job
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.report import Report
from phasegui.reduction.stations import PLACE
from phasegui.reduction.targets import target_named
from phasegui.work.form.readings import place_words
from phasegui.work.plate import Plate

_RANGE_SOURCES = {
    "file": "the file",
    "given": "your one range",
    "height": "the height (an estimate)",
    "triangulated": "triangulation",
}
"""Any other source is an orbit."""
_SUBJECTS_OF_ITEM = {
    "columns": (Subject.TIME, Subject.DIRECTION),
    "sphere": (Subject.SPHERE,),
    "range": (Subject.RANGE, Subject.ORBIT),
    "station": (Subject.STATION,),
}
_MOST_OBJECTS_LOOKED_UP = 200


@dataclass(frozen=True)
class Item:
    """One box of the checklist."""

    state: Literal["done", "missing", "optional", "doubtful"]
    text: str
    doubt: str = ""
    """The label of what makes it doubtful."""


def checklist(plate: Plate, job: Job, rows: pl.DataFrame, report: Report) -> dict[str, Item]:
    """An item is ticked only if no row has a doubt about it."""
    wanted = set(report.wants.values())
    is_unplaced = rows[PLACE[0]].is_nan()
    # A row with no time is not placed, whatever its station.
    is_unplaced &= rows["mjd"].is_not_nan() | is_unplaced.all()
    items = {
        "columns": _columns(plate, rows),
        "sphere": _sphere(rows, wanted),
        "range": _range(job, rows, wanted, is_unplaced.any()),
        "station": _station(rows, wanted, is_unplaced),
    }
    doubts = _doubts_among(rows)
    subjects_of_item = _SUBJECTS_OF_ITEM
    if plate.layout.is_in_x_and_y:
        items["solution"] = _solution(plate, rows, report)
        subjects_of_item = subjects_of_item | {"columns": (Subject.TIME,), "solution": (Subject.DIRECTION,)}
    for name, subjects in subjects_of_item.items():
        own = [kind for kind in doubts if kind.subject in subjects]
        if own and items[name].state == "done":
            items[name] = replace(items[name], state="doubtful", doubt=own[0].label)
    return items


def listed(names: Iterable[object], most: int = 4) -> str:
    """The first few names with commas between them, and how many more there are. Empty ones are left out."""
    known = [str(name) for name in names if name]
    first = ", ".join(known[:most])
    return f"{first} and {len(known) - most:,} more" if len(known) > most else first


def _distinct(column: pl.Series) -> pl.Series:
    return column.unique(maintain_order=True).drop_nulls().cast(pl.String)


def _doubts_among(rows: pl.DataFrame) -> list[Kind]:
    kinds = all_kinds()
    of_results = rows["flags"].filter(rows["status"] != "error")
    codes = dict.fromkeys(code for flags in _distinct(of_results) for code in flags.split())
    return [kinds[code] for code in codes if code in kinds and kinds[code].severity is Severity.WARNING]


def _columns(plate: Plate, rows: pl.DataFrame) -> Item:
    frames = _distinct(rows["frame"].filter(~rows["is_horizontal"]))
    parts = []
    if plate.layout.is_in_x_and_y:
        parts.append("x, y")
    elif len(frames):
        parts.append(f"RA, Dec in {listed(FRAME_TITLES[frame].removesuffix(' (J2000)') for frame in frames)}")
    if rows["is_horizontal"].any():
        parts.append("Az, El")
    scale = plate.settings.time_scale or plate.layout.time_scale
    if scale or "time_scale" not in plate.layout.columns:
        parts.append((scale or "utc").upper())
    return Item("done", "; ".join(parts))


def _solution(plate: Plate, rows: pl.DataFrame, report: Report) -> Item:
    from phasegui.reduction.plate_solution.rows import SOLUTION  # slow to import, and most plates have directions
    from phasegui.work.plate_solution.summary import solution_words

    refusal = next((finding for finding, role in report.wants.items() if role == SOLUTION), None)
    if refusal is None:
        return Item("done", solution_words(plate, rows))
    return Item("missing", refusal.label if plate.settings.has_solution else "None yet")


def _sphere(rows: pl.DataFrame, wanted: set[str]) -> Item:
    if "radius" in wanted:
        names = listed(_distinct(rows["satellite"].filter(rows["radius_m"].is_nan())))
        return Item("missing", f"No radius for {names}" if names else "The file names no satellite")
    if "specular_fraction" in wanted:
        return Item("missing", "No specular fraction")
    spheres = rows.select("satellite", "radius_m", "model").drop_nulls("model").unique(maintain_order=True)
    if spheres.height != 1:
        return Item("done", listed(_distinct(spheres["satellite"])) or "Each row's own")
    name, radius_m, model = spheres.row(0)
    return Item("done", listed([name, f"{radius_m:g} m", model] if model in MODELS else [name, "already corrected"]))


def _orbit_names(orbits: OrbitIndex, rows: pl.DataFrame) -> str:
    objects = rows["satellite"].unique(maintain_order=True).head(_MOST_OBJECTS_LOOKED_UP)
    sets_of_each = (orbits.of(target_named(name or "")) for name in objects)
    return listed(sets[0].label for sets in sets_of_each if sets)


def _range(job: Job, rows: pl.DataFrame, wanted: set[str], lacks_station: bool) -> Item:
    names = _orbit_names(job.orbits, rows)
    orbit = f"the orbit of {names}" if names else "an orbit"
    if "range" in wanted:
        if lacks_station and (names or job.settings.height_km):
            return Item("done", f"From {orbit if names else 'the height'}, with a station")
        return Item("missing", "Not known")
    sources = dict.fromkeys(_RANGE_SOURCES.get(source, orbit) for source in _distinct(rows["range_source"]))
    return Item("done", f"From {listed(sources)}" if sources else "None is needed")


def _station(rows: pl.DataFrame, wanted: set[str], is_unplaced: pl.Series) -> Item:
    if is_unplaced.any():
        names = _distinct(rows["station"].filter(is_unplaced))
        unplaced = listed(names) if len(names) < 2 else f"{len(names):,} stations"
        if wanted & {"station", "range"}:
            return Item("missing", f"No place for {unplaced}" if unplaced else "Not known")
        return Item(
            "optional", f"Place {unplaced}, to check visibility…" if unplaced else "Choose, to check visibility…"
        )
    places = rows.select("station", *PLACE).filter(pl.col(PLACE[0]).is_not_nan())
    if places.height and places.n_unique(PLACE) == 1:
        name, *place = places.row(0)
        is_only_coordinates = "," in (name or "")
        return Item("done", listed([None if is_only_coordinates else name, place_words(*place)]))
    return Item("done", listed(_distinct(places["station"])) or "Each row's own")
