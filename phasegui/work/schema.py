"""What a work file and the remembered import choices store. Every keyword here is a released, stored name.

If an attribute is renamed, keep the stored name and pair it with the new attribute. To store more, add a name, list
it as one that came later, and raise VERSION.
"""

from pathlib import Path
from typing import Any

from phasegui.columns.choices import RANGE_UNITS, Choices
from phasegui.columns.layout import Layout
from phasegui.core.frames import FRAMES
from phasegui.core.orbits import Orbit
from phasegui.core.reflectance import MODELS
from phasegui.core.station import Station
from phasegui.core.timescales import SCALES
from phasegui.files import bounds
from phasegui.files.table import Facts, Header
from phasegui.reduction.options import SPANS
from phasegui.reduction.settings import Settings
from phasegui.text.angles import RA_UNITS
from phasegui.text.column_names import ROLES, UNITS
from phasegui.text.encoding import is_text_encoding
from phasegui.text.times import DATE_ORDERS, NUMBER_FORMATS, TimeStyle
from phasegui.work.stored_values import (
    FLAG,
    TEXT,
    Damaged,
    Kind,
    by_name,
    checked,
    many,
    number,
    one_of,
    optional,
    record,
    whole,
)  # fmt: skip
from phasegui.work.workspace import K_RANGE, Exploration, PassChoice, Workspace

FORMAT = "phasegui work"
VERSION = 2

_ROLE = one_of(ROLES)
_SIZE = optional(number(0, 1e15))
_ELEMENT = number(-1e9, 1e9)
_ZONE = whole(-6100, 6100)
_PATH = Kind(lambda value: Path(TEXT.read(value).replace("\0", "")), str)

STATION = record(
    Station, latitude_deg=number(-90, 90), longitude_deg=number(-180, 360), height_m=number(-500, 10_000), name=TEXT
)
ORBIT = record(
    Orbit,
    name=TEXT,
    norad=TEXT,
    cospar=TEXT,
    epoch_mjd=_ELEMENT,
    bstar=_ELEMENT,
    eccentricity=_ELEMENT,
    perigee_rad=_ELEMENT,
    inclination_rad=_ELEMENT,
    anomaly_rad=_ELEMENT,
    motion_rad_per_min=_ELEMENT,
    node_rad=_ELEMENT,
)
CHOICES = record(
    Choices,
    columns=by_name(_ROLE, TEXT),
    ra_unit=optional(one_of(RA_UNITS)),
    range_unit=optional(one_of(RANGE_UNITS)),
    date_order=optional(one_of(DATE_ORDERS)),
    time_format=optional(one_of(NUMBER_FORMATS)),
    encoding=optional(checked(lambda value: type(value) is str and is_text_encoding(value), "an encoding")),
)
_OVERRULED: dict[str, Any] = {"frame": optional(one_of(FRAMES)), "time_scale": optional(one_of(SCALES))}
FRAME_AND_SCALE = record(Settings, **_OVERRULED)
_SETTINGS = record(
    Settings,
    satellite=optional(TEXT),
    radius_m=optional(number(1e-300, 1e15)),
    model=optional(one_of(MODELS)),
    specular_fraction=optional(number(0, 1)),
    **_OVERRULED,
    range_km=optional(number(1e-300, 1e15)),
    height_km=_SIZE,
    radius_sigma_m=_SIZE,
    range_sigma_km=_SIZE,
    station=optional(STATION),
    stations=many(STATION),
    orbits=many(ORBIT),
)
_FACTS = record(Facts, holds=TEXT, is_main=FLAG, frame=TEXT, time_scale=TEXT, doubt=TEXT, fault=TEXT, advice=TEXT)
_HEADER = record(
    Header,
    ("zone_minutes", "facts", "doubts", "west_longitude"),
    kind=TEXT,
    names=many(TEXT),
    units=many(TEXT),
    fixed=FLAG,
    frame=TEXT,
    time_scale=TEXT,
    zone_minutes=_ZONE,
    facts=by_name(TEXT, _FACTS),
    doubts=by_name(_ROLE, TEXT),
    west_longitude=FLAG,
)
_LAYOUT = record(
    Layout,
    ("south_latitude", "sun_frame", "observatories", "is_output", "notes", "doubts", "note_column"),
    columns=by_name(_ROLE, many(whole(0, 2 * bounds.COLUMNS))),
    units=by_name(_ROLE, one_of(("", "days", *UNITS))),
    marks=by_name(_ROLE, one_of(("", ".", ","))),
    sexagesimal_ra=one_of(("hours", "degrees")),
    time_style=record(
        TimeStyle, date_order=one_of(("", *DATE_ORDERS)), number_format=one_of(NUMBER_FORMATS), zone_minutes=_ZONE
    ),
    frame=TEXT,
    time_scale=TEXT,
    west_longitude=FLAG,
    located=FLAG,
    messages=many(TEXT),
    south_latitude=FLAG,
    sun_frame=TEXT,
    observatories=one_of(("", "sure", "maybe")),
    is_output=FLAG,
    notes=by_name(_ROLE, TEXT),
    doubts=by_name(_ROLE, TEXT),
    note_column=optional(whole(0, 2 * bounds.COLUMNS)),
)


def _plate_fields(**fields: Any) -> dict[str, Any]:
    header, layout = fields["header"], fields["layout"]
    if len(header.units) != len(header.names):
        raise Damaged("the header does not have a unit for each name")
    named = [*layout.columns.values(), *[(layout.note_column,)] * (layout.note_column is not None)]
    if not all(indices and max(indices) < len(header.names) for indices in named):
        raise Damaged("the layout names a column that the header does not have")
    return fields


PLATE = record(
    _plate_fields,
    name=TEXT,
    header=_HEADER,
    layout=_LAYOUT,
    settings=_SETTINGS,
    choices=CHOICES,
    messages=many(TEXT),
    own_orbits=many(ORBIT),
    path=optional(_PATH),
    orbit_paths=many(_PATH),
    detached=FLAG,
)
"""Read, it gives the arguments of a Plate, whose tables follow on lines of their own."""

ROW_FACTS = {"line": int, "text": str, "problem": str, "remark": str}
"""The lists in a line of `cells`. The cells themselves follow as c0, c1 and so on."""
SKIPPED = {"line": int, "text": str, "reason": str}

_DEPRESSION = number(0, 90)
WORKSPACE = record(
    Workspace,
    ("plate", "row", "passes", "directions"),
    form=by_name(TEXT, TEXT),
    stations=many(STATION),
    orbits=many(ORBIT),
    explore=(
        "exploration",
        record(
            Exploration,
            ("plate",),
            depression_deg=optional(_DEPRESSION),
            k=optional(number(*K_RANGE)),
            curves_deg=many(_DEPRESSION),
            all_orbits=FLAG,
            log_axes=FLAG,
            catalogue=FLAG,
            colour_by_correction=FLAG,
            lowest_elevation_deg=number(0, 90),
            plate=FLAG,
        ),
    ),
    plate=whole(0, 10**6),
    row=optional(whole(0, 10**9)),
    passes=record(
        PassChoice,
        satellites=optional(many(TEXT)),
        stations=many(STATION),
        start=TEXT,
        days=number(*SPANS["days"][:2]),
        min_elevation=number(*SPANS["min_elevation"][:2]),
        depression=number(*SPANS["depression"][:2]),
        together=FLAG,
        local_time=FLAG,
        radius_m=optional(number(1e-300, 1e15)),
        example=FLAG,
    ),
    directions=one_of(("stars", "geometric")),
)
