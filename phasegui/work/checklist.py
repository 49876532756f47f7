"""What a plate has, and what it still needs: its columns, its sphere, its range and its station."""

from collections.abc import Iterable
from dataclasses import dataclass

import polars as pl

from phasegui.core.frames import FRAME_TITLES
from phasegui.core.reflectance import MODELS
from phasegui.reduction.batch import Report
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.spheres import target_named
from phasegui.reduction.stations import PLACE
from phasegui.work.form.readings import place_words
from phasegui.work.plate import Plate

_SOURCES = {
    "file": "the file",
    "given": "your one range",
    "height": "the height (an estimate)",
    "triangulated": "triangulation",
}


@dataclass(frozen=True)
class Item:
    state: str
    """It is "done", "missing", "optional" or "doubtful"."""
    text: str


def listed(names: Iterable[object], most: int = 4) -> str:
    known = [str(name) for name in names if name]
    return ", ".join(known[:most]) + f" and {len(known) - most:,} more" * (len(known) > most)


def _distinct(rows: pl.DataFrame, name: str) -> pl.Series:
    return rows[name].unique(maintain_order=True).drop_nulls().cast(pl.String)


def _columns(plate: Plate, rows: pl.DataFrame) -> Item:
    frames = listed(
        FRAME_TITLES[each].removesuffix(" (J2000)")
        for each in _distinct(rows.select("frame").filter(~rows["is_horizontal"]), "frame")
    )
    directions = [f"RA, Dec in {frames}"] * bool(frames) + ["Az, El"] * rows["is_horizontal"].any()
    layout = plate.layout
    scale = plate.settings.time_scale or layout.time_scale or ("" if "time_scale" in layout.columns else "utc")
    return Item(
        "doubtful" if layout.doubts.keys() - {"latitude"} else "done",
        "; ".join(filter(None, [*directions, scale.upper()])),
    )


def _sphere(rows: pl.DataFrame, wanted: set[str]) -> Item:
    if "radius" in wanted:
        names = listed(_distinct(rows.select("satellite").filter(rows["radius_m"].is_nan()), "satellite"))
        return Item("missing", f"No radius for {names}" if names else "The file names no satellite")
    if "specular_fraction" in wanted:
        return Item("missing", "No specular fraction")
    spheres = rows.select("satellite", "radius_m", "model").drop_nulls("model").unique(maintain_order=True)
    if spheres.height != 1:
        return Item("done", listed(_distinct(spheres, "satellite")) or "Each row's own")
    name, radius, model = spheres.row(0)
    return Item("done", listed([name, f"{radius:g} m", model] if model in MODELS else [name, "already corrected"]))


def _orbit_names(orbits: OrbitIndex, rows: pl.DataFrame) -> str:
    found = (orbits.of(target_named(name or "")) for name in rows["satellite"].unique(maintain_order=True).head(200))
    return listed(sets[0].label for sets in found if sets)


def _range(plate: Plate, rows: pl.DataFrame, wanted: set[str], is_unplaced: bool) -> Item:
    orbits = _orbit_names(plate.job().orbits, rows)
    if "range" in wanted:
        if is_unplaced and (orbits or plate.settings.height_km):
            return Item("done", f"From {f'the orbit of {orbits}' if orbits else 'the height'}, with a station")
        return Item("missing", "Not known")
    names = _SOURCES | {"tle": f"the orbit of {orbits}" if orbits else "an orbit"}
    sources = _distinct(rows, "range_source")
    return Item(
        "doubtful" if "height" in sources else "done",
        f"From {listed(names[each] for each in sources)}" if len(sources) else "None is needed",
    )


def _station(plate: Plate, rows: pl.DataFrame, wanted: set[str], unplaced: pl.Series) -> Item:
    if unplaced.any():
        who = listed(_distinct(rows.select("station").filter(unplaced), "station"))
        if wanted & {"station", "range"}:
            return Item("missing", f"No place for {who}" if who else "Not known")
        return Item("optional", f"Place {who}, to check visibility…" if who else "Choose, to check visibility…")
    places = rows.select("station", *PLACE).filter(pl.col(PLACE[0]).is_not_nan())
    names = _distinct(places, "station")
    state = "doubtful" if "latitude" in plate.layout.doubts and not plate.settings.station else "done"
    if places.height and places.n_unique(PLACE) == 1:
        name, *place = places.row(0)
        return Item(state, listed([None if "," in (name or "") else name, place_words(*place)]))
    return Item(state, listed(names) or "Each row's own")


def checklist(plate: Plate, rows: pl.DataFrame, report: Report) -> dict[str, Item]:
    wanted, unplaced = set(report.wants.values()), rows[PLACE[0]].is_nan()
    unplaced &= rows["mjd"].is_not_nan() | unplaced.all()
    return {
        "columns": _columns(plate, rows),
        "sphere": _sphere(rows, wanted),
        "range": _range(plate, rows, wanted, unplaced.any()),
        "station": _station(plate, rows, wanted, unplaced),
    }
