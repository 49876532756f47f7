"""The columns that a corrected table has."""

from collections.abc import Iterable, Sequence

import polars as pl

from phasegui.columns.layout import Layout
from phasegui.columns.roles import is_our_output
from phasegui.files.output import DECIMALS, Column, Output
from phasegui.files.table import Header, cell_key
from phasegui.reduction.settings import Settings
from phasegui.reduction.spheres import OBJECT_ROLES

ALWAYS = (
    "time_utc", "ra_deg", "dec_deg", "frame", "range_km", "range_source", "radius_m", "model",
    "sun_ra_deg", "sun_dec_deg", "phase_angle_deg", "illuminated_fraction", "offset_m",
    "dra_arcsec", "dra_cosdec_arcsec", "ddec_arcsec", "ra_corrected_deg", "dec_corrected_deg", "status", "note",
)  # fmt: skip
WHERE_THEY_APPLY = (
    "source", "satellite", "station", "specular_fraction", "sigma_arcsec", "precision_arcsec", "sun_source",
    "azimuth_deg", "elevation_deg", "sun_elevation_deg", "sunlit_fraction", "tle_age_days",
)  # fmt: skip
# Input columns in these roles come out under our own names. All others are passed on, used or not.
_RESTATED = (
    "time", "date", "zone", "time_scale", "ra", "dec", "dec_sign", "azimuth", "elevation", "frame", "range",
    "range_source", "radius", "model", "specular_fraction", "sun_ra", "sun_dec", "sun_source",
)  # fmt: skip
_UNITS = {"deg": "deg", "km": "km", "m": "m", "arcsec": "arcsec", "days": "d"}


def our_columns(layout: Layout, settings: Settings, has_orbits: bool) -> list[str]:
    roles = set(layout.columns)
    located = bool(settings.station or layout.located or (settings.stations and "station" in roles))
    applies = {
        "source": False,
        "satellite": settings.satellite or roles & set(OBJECT_ROLES),
        "station": settings.station or "station" in roles,
        "specular_fraction": "specular_fraction" in roles
        or settings.model == "mixed"
        or (settings.specular_fraction is not None and not settings.model),
        "sigma_arcsec": True,
        "precision_arcsec": "precision" in roles,
        "sun_source": "sun_ra" in roles,
        "azimuth_deg": located or "azimuth" in roles,
        "elevation_deg": located or "azimuth" in roles,
        "sun_elevation_deg": located,
        "sunlit_fraction": located,
        "tle_age_days": has_orbits and located,
    }
    return [*ALWAYS, *(name for name in WHERE_THEY_APPLY if applies[name])]


def joined_columns(each: Sequence[list[str]]) -> list[str]:
    """Our columns for several tables in one output."""
    wanted = {name for names in each for name in names} | ({"source"} if len(each) > 1 else set())
    return [*ALWAYS, *(name for name in WHERE_THEY_APPLY if name in wanted)]


def passed_columns(header: Header, layout: Layout, ours: Sequence[str]) -> dict[str, int]:
    """The input's other columns by their output names. One that has a name of ours gets `_input` added."""
    restated = {index for role in _RESTATED for index in layout.columns.get(role, ())}
    for role, name in (("satellite", "satellite"), ("station", "station"), ("precision", "precision_arcsec")):
        restated |= {index for index in layout.columns.get(role, ()) if header.names[index].lower() == name}
    passed: dict[str, int] = {}
    for index, name in enumerate(header.names):
        if index in restated or (name.lower() in ours and is_our_output(header)):
            continue
        while name.lower() in ours or name in passed or (name != header.names[index] and name in header.names):
            name += "_input"
        passed[name] = index
    return passed


def our_column(name: str) -> Column:
    return Column(name, _UNITS.get(name.rpartition("_")[2], ""), ours=True)


def as_written(rows: pl.DataFrame) -> pl.DataFrame:
    """Adding 0 removes the sign of a −0 that rounding leaves."""
    return rows.with_columns(pl.col(pl.Float64).fill_nan(None).round(DECIMALS) + 0.0)


def output_of(names: Sequence[str], chunks: Iterable[pl.DataFrame], provenance: dict[str, str]) -> Output:
    """A table that has only columns of ours."""
    return Output(list(map(our_column, names)), (as_written(rows.select(names)) for rows in chunks), provenance)


def output_rows(
    columns: Sequence[Column], source: str, corrected: pl.DataFrame, cells: pl.DataFrame, passed: dict[str, int]
) -> pl.DataFrame:
    ours = as_written(
        corrected.with_columns(source=pl.lit(source)).select(column.name for column in columns if column.ours)
    )
    absent = pl.repeat(None, cells.height, dtype=pl.String, eager=True)
    others = [
        (cells[cell_key(passed[column.name])] if column.name in passed else absent).alias(column.name)
        for column in columns
        if not column.ours
    ]
    return ours.hstack(others)
