"""The columns that a corrected table has: ours, then the input's other columns, then those that we added later."""

from collections.abc import Iterable, Sequence

import polars as pl

from phasegui.columns.layout import Layout
from phasegui.columns.own_output import is_our_output
from phasegui.files.output import DECIMALS, Column, Output
from phasegui.files.table import Header, cell_key
from phasegui.reduction.settings import Settings
from phasegui.reduction.stations import PLACE
from phasegui.reduction.targets import OBJECT_ROLES

ALWAYS = (
    "time_utc", "ra_deg", "dec_deg", "frame", "range_km", "range_source", "radius_m", "model",
    "sun_ra_deg", "sun_dec_deg", "phase_angle_deg", "illuminated_fraction", "offset_m",
    "dra_arcsec", "dra_cosdec_arcsec", "ddec_arcsec", "ra_corrected_deg", "dec_corrected_deg", "status", "note",
)  # fmt: skip
LAST = (
    "model_sigma_arcsec", "directions", "radius_sigma_m", "range_sigma_km", "other_range_km", "orbit_height_km",
    *PLACE, "flags",
)  # fmt: skip
"""These follow the passed-on columns, so that a program that counts columns finds those where release 2 put them."""
WHERE_THEY_APPLY = (
    "source", "satellite", "station", "specular_fraction", "sigma_arcsec", "precision_arcsec", "sun_source",
    "azimuth_deg", "elevation_deg", "sun_elevation_deg", "sunlit_fraction", "tle_age_days", *LAST,
)  # fmt: skip
_RESTATED = (
    "time", "date", "zone", "time_scale", "ra", "dec", "dec_sign", "azimuth", "elevation", "frame", "range",
    "range_source", "radius", "model", "specular_fraction", "sun_ra", "sun_dec", "sun_source", "flags",
)  # fmt: skip
"""Input columns in these roles come out under our own names. All others are passed on, used or not."""
_RESTATED_IF_SO_NAMED = {"satellite": "satellite", "station": "station", "precision": "precision_arcsec"}
_UNIT_OF_SUFFIX = {"deg": "deg", "km": "km", "m": "m", "arcsec": "arcsec", "days": "d", "s": "s"}


def our_columns(layout: Layout, settings: Settings, has_orbits: bool, is_triangulated: bool = False) -> list[str]:
    """Those that apply. They are chosen before any row is read, and hold all that a second run needs to know."""
    roles = set(layout.columns)
    from_list = bool(settings.stations) and "station" in roles
    from_header = "x" in roles and any(header.site for header in settings.wcs)
    located = bool(settings.station or layout.located or from_list or from_header)
    place_is_not_in_cells = settings.station or from_list or from_header or layout.observatories
    has_second_range = located or is_triangulated or (settings.range_km is not None and "range" in roles)
    is_mixed = settings.model == "mixed" or (settings.specular_fraction is not None and not settings.model)
    gives_azimuth = "azimuth" in roles and not layout.is_output
    applies = {
        "satellite": settings.satellite or roles & set(OBJECT_ROLES),
        "station": settings.station or "station" in roles,
        "specular_fraction": "specular_fraction" in roles or is_mixed,
        "sigma_arcsec": True,
        "precision_arcsec": "precision" in roles or ("x" in roles and settings.reference_stars),
        "sun_source": "sun_ra" in roles,
        "azimuth_deg": located or "azimuth" in roles,
        "elevation_deg": located or "azimuth" in roles,
        "sun_elevation_deg": located,
        "sunlit_fraction": located,
        "tle_age_days": has_orbits and located,
        "model_sigma_arcsec": True,
        "directions": settings.directions == "geometric" or "directions" in roles or gives_azimuth,
        "radius_sigma_m": settings.radius_sigma_m is not None,
        "range_sigma_km": settings.range_sigma_km is not None or is_triangulated,
        "other_range_km": has_second_range or "other_range" in roles,
        "orbit_height_km": settings.height_km is not None,
        **dict.fromkeys(PLACE, place_is_not_in_cells),
        "flags": True,
    }
    return [*ALWAYS, *(name for name in WHERE_THEY_APPLY if applies.get(name))]


def with_those_read_back(ours: list[str], header: Header, layout: Layout) -> list[str]:
    """Adds the last columns of a table that we wrote, so that they keep their places and are not passed on."""
    if not (is_our_output(header) and "flags" in layout.columns):
        return ours
    used = {header.names[index].lower() for indices in layout.columns.values() for index in indices}
    wanted = {*ours, *used.intersection(LAST)}
    return [*ALWAYS, *(name for name in WHERE_THEY_APPLY if name in wanted)]


def joined_columns(each: Sequence[list[str]]) -> list[str]:
    """Our columns for several tables in one output."""
    wanted = {name for names in each for name in names}
    if len(each) > 1:
        wanted.add("source")
    return [*ALWAYS, *(name for name in WHERE_THEY_APPLY if name in wanted)]


def passed_columns(header: Header, layout: Layout, ours: Sequence[str]) -> dict[str, int]:
    """The indices of the input's other columns, by their output names. A name of ours gets `_input` added."""
    restated = {index for role in _RESTATED for index in layout.columns.get(role, ())}
    for role, name in _RESTATED_IF_SO_NAMED.items():
        restated |= {index for index in layout.columns.get(role, ()) if header.names[index].lower() == name}
    if is_our_output(header):
        has_flags = "flags" in layout.columns
        restated |= {
            index
            for index, name in enumerate(map(str.lower, header.names))
            if name in ours and (has_flags or name not in LAST)  # before there were flags, those were the user's
        }
    passed: dict[str, int] = {}
    for index, own_name in enumerate(header.names):
        if index not in restated:
            name = own_name
            while name.lower() in ours or name in passed or (name != own_name and name in header.names):
                name += "_input"
            passed[name] = index
    return passed


def in_their_order(ours: Sequence[str], passed: Sequence[Column]) -> list[Column]:
    first = [our_column(name) for name in ours if name not in LAST]
    last = [our_column(name) for name in ours if name in LAST]
    return [*first, *passed, *last]


def our_column(name: str) -> Column:
    """Its unit is the one that its name ends in."""
    return Column(name, _UNIT_OF_SUFFIX.get(name.rpartition("_")[2], ""), ours=True)


def as_written(rows: pl.DataFrame) -> pl.DataFrame:
    """Rounded, and with null for NaN. Adding 0 removes the sign of a −0 that rounding leaves."""
    return rows.with_columns(pl.col(pl.Float64).fill_nan(None).round(DECIMALS) + 0.0)


def output_of(names: Sequence[str], chunks: Iterable[pl.DataFrame], provenance: dict[str, str]) -> Output:
    """A table that has only columns of ours."""
    return Output(list(map(our_column, names)), (as_written(rows.select(names)) for rows in chunks), provenance)


def output_rows(
    columns: Sequence[Column], source: str, corrected: pl.DataFrame, cells: pl.DataFrame, passed: dict[str, int]
) -> pl.DataFrame:
    """One chunk as it is written. A passed-on column that belongs to another table of the output is left empty."""
    our_names = [column.name for column in columns if column.ours]
    ours = as_written(corrected.with_columns(source=pl.lit(source)).select(our_names))
    absent = pl.repeat(None, cells.height, dtype=pl.String, eager=True)

    def values_of(column: Column) -> pl.Series:
        if column.ours:
            return ours[column.name]
        return cells[cell_key(passed[column.name])] if column.name in passed else absent

    return pl.DataFrame({column.name: values_of(column) for column in columns})
