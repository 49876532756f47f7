"""The fields of ADES, the Minor Planet Center's exchange format, as our columns.

The format has two forms with the same fields, which ades_psv.py and ades_xml.py read. They are defined at
https://github.com/IAU-ADES/ADES-Master.
"""

from collections.abc import Mapping

import polars as pl

from phasegui.core.findings.files import OBSERVER_IN_SPACE, REPLACED_OBSERVATION
from phasegui.core.satellites import catalogue
from phasegui.core.station import from_cylinder
from phasegui.files import bounds
from phasegui.files.row_findings import all_of
from phasegui.files.table import NO_ROLE, Facts, Table, fixed_table
from phasegui.text.numbers import as_floats

FIELD_PREFIX = "ades "
"""Put in front of the file's names, so that none can mean anything to polars or clash with a column of ours."""
_OUR_NAMES = {"obsTime": "time_utc", "ra": "ra_deg", "dec": "dec_deg", "stn": "station", "rmsRA": "precision_arcsec"}
_MISSING = pl.lit(None, pl.String)
_EARTH = "399"  # its number in SPICE, as the field ctr has it


def _satellite(fields: Mapping[str, pl.Expr]) -> pl.Expr:
    """The first name that the row has. The minor planet 49 must not be taken for the satellite 49."""
    number = fields.get("permID", _MISSING)
    is_also_a_sphere = number.is_in([sphere.norad for sphere in catalogue()])
    minor_planet = pl.when(is_also_a_sphere).then("minor planet " + number).otherwise(number)
    provisional_names = [fields.get(name, _MISSING) for name in ("provID", "trkSub")]
    return pl.coalesce(fields.get("artSat", _MISSING), minor_planet, *provisional_names)


def _roving_place(rows: pl.DataFrame, fields: Mapping[str, pl.Expr]) -> dict[str, pl.Expr]:
    """In WGS84, pos1 to pos3 are longitude, latitude and height. In ITRF they are longitude, km from the axis and km
    north. Any other system, or a centre other than the Earth's, gives null."""
    position = {name: fields.get(name, _MISSING) for name in ("pos1", "pos2", "pos3")}
    numbers = rows.with_columns(**position).select(list(position))
    latitude_deg, _, height_m = (
        pl.Series(values).fill_nan(None).round(8).cast(pl.String) for values in from_cylinder(*map(as_floats, numbers))
    )
    is_on_earth = fields.get("ctr", _MISSING).fill_null(_EARTH) == _EARTH
    system = pl.when(is_on_earth).then(fields["sys"].str.to_uppercase())

    def by_system(wgs84: pl.Expr, itrf: pl.Expr) -> pl.Expr:
        return pl.when(system == "WGS84").then(wgs84).when(system == "ITRF").then(itrf)

    return {
        "longitude_deg": by_system(position["pos1"], position["pos1"]),
        "latitude_deg": by_system(position["pos2"], pl.lit(latitude_deg)),
        "height_m": by_system(position["pos3"], pl.lit(height_m)),
    }


def table_of(name: str, kind: str, rows: pl.DataFrame, skipped: pl.DataFrame) -> Table:
    """`rows` has `line`, and each of the file's fields with FIELD_PREFIX in front."""
    fields = {
        column.removeprefix(FIELD_PREFIX): pl.nth(index)
        for index, column in enumerate(rows.columns)
        if column.startswith(FIELD_PREFIX)
    }
    bounds.check_columns(name, len(fields))
    cells = {ours: fields.pop(theirs, _MISSING) for theirs, ours in _OUR_NAMES.items()}
    cells["satellite"] = _satellite(fields)
    doubts = [(fields.get("deprecated", _MISSING).is_not_null(), REPLACED_OBSERVATION())]
    if "sys" in fields:
        cells |= _roving_place(rows, fields)
        doubts.append((fields["sys"].is_not_null() & cells["longitude_deg"].is_null(), OBSERVER_IN_SPACE()))
    passed_on = {title: cell for title, cell in fields.items() if title not in cells}
    facts = dict.fromkeys(passed_on, Facts(holds=NO_ROLE))
    rows = rows.with_columns(remark=all_of(*doubts))
    return fixed_table(name, kind, rows, cells | passed_on, skipped, frame="icrs", time_scale="utc", facts=facts)
