"""What a work file and the remembered import choices store. Every keyword here is a stored name, and never changes.

To store more, give the dataclass a field with a default, and name it here as `added(...)`. If the present VERSION has
been released, raise it and keep a file of the new one in tests/data. If an attribute is renamed, use `held_in`.

Version 2 added the search for passes. Version 3 stores findings by their codes, and each orbit once.
"""

from typing import Any

from phasegui.columns.choices import RANGE_UNITS, Choices
from phasegui.columns.layout import Layout
from phasegui.core.findings.general import EARLIER_DOUBT, EARLIER_NOTE
from phasegui.core.frames import FRAMES
from phasegui.core.known_length import KnownLength
from phasegui.core.reflectance import MODELS
from phasegui.core.station import Station
from phasegui.core.timescales import SCALES
from phasegui.files import bounds
from phasegui.files.table import Facts, Header
from phasegui.reduction.settings import Participation, Settings
from phasegui.text.angles import RA_UNITS
from phasegui.text.column_names import ROLES, UNITS
from phasegui.text.encoding import is_text_encoding
from phasegui.text.times import DATE_ORDERS, NUMBER_FORMATS, TimeStyle
from phasegui.work.stored_values import (
    FLAG,
    PATH,
    TEXT,
    Codec,
    Damaged,
    added,
    by_name,
    checked,
    finding,
    held_in,
    many,
    number,
    one_of,
    optional,
    record,
    whole,
)
from phasegui.work.triangulation_choice import VIEWS, TriangulationChoice
from phasegui.work.workspace import K_RANGE, Exploration, PassChoice, Workspace

FORMAT = "phasegui work"
VERSION = 3

ROW_FACTS = {"line": int, "text": str, "problem": str, "remark": str}
"""The lists in a line of `cells`. The cells themselves follow as c0, c1 and so on."""
SKIPPED = {"line": int, "text": str, "reason": str}
"""The lists in a line of `skipped`."""

_ROLE = one_of(ROLES)
_COLUMN = whole(0, 2 * bounds.COLUMNS)
_POSITIVE = number(1e-300, 1e15)
_NOT_NEGATIVE = number(0, 1e15)
_ZONE_MINUTES = whole(-6100, 6100)
_DEPRESSION = number(0, 90)
_FRAME = optional(one_of(FRAMES))
_TIME_SCALE = optional(one_of(SCALES))
_DIRECTIONS = one_of(("stars", "geometric"))
_NOTE = finding(EARLIER_NOTE)
_DOUBT = finding(EARLIER_DOUBT)


def _if_any(codec: Codec) -> Codec:
    """Version 2 has an empty text where there is no finding."""
    or_none = optional(codec)
    return Codec(lambda stored: or_none.read(None if stored == "" else stored), or_none.write)


STATION = record(
    Station,
    latitude_deg=number(-90, 90),
    longitude_deg=number(-180, 360),
    height_m=number(-500, 10_000),
    name=TEXT,
    is_located=added(FLAG),
)

# A plate

CHOICES = record(
    Choices,
    columns=by_name(_ROLE, TEXT),
    ra_unit=optional(one_of(RA_UNITS)),
    range_unit=optional(one_of(RANGE_UNITS)),
    date_order=optional(one_of(DATE_ORDERS)),
    time_format=optional(one_of(NUMBER_FORMATS)),
    encoding=optional(checked(lambda value: type(value) is str and is_text_encoding(value), "an encoding")),
)
FRAME_AND_SCALE = record(Settings, frame=_FRAME, time_scale=_TIME_SCALE)
"""The settings that are remembered with the import choices."""
_FACTS = record(
    Facts,
    holds=TEXT,
    is_main=FLAG,
    frame=TEXT,
    time_scale=TEXT,
    doubt=_if_any(_DOUBT),
    fault=_if_any(_DOUBT),
    advice=_if_any(_NOTE),
)
_HEADER = record(
    Header,
    kind=TEXT,
    names=many(TEXT),
    units=many(TEXT),
    fixed=FLAG,
    frame=TEXT,
    time_scale=TEXT,
    zone_minutes=added(_ZONE_MINUTES),
    facts=added(by_name(TEXT, _FACTS)),
    doubts=added(by_name(_ROLE, _DOUBT)),
    west_longitude=added(FLAG),
)
_TIME_STYLE = record(
    TimeStyle,
    date_order=one_of(("", *DATE_ORDERS)),
    number_format=one_of(NUMBER_FORMATS),
    zone_minutes=_ZONE_MINUTES,
)
_LAYOUT = record(
    Layout,
    columns=by_name(_ROLE, many(_COLUMN)),
    units=by_name(_ROLE, one_of(("", "days", *UNITS))),
    marks=by_name(_ROLE, one_of(("", ".", ","))),
    sexagesimal_ra=one_of(("hours", "degrees")),
    time_style=_TIME_STYLE,
    frame=TEXT,
    time_scale=TEXT,
    west_longitude=FLAG,
    located=FLAG,
    messages=many(_NOTE),
    south_latitude=added(FLAG),
    sun_frame=added(TEXT),
    observatories=added(one_of(("", "sure", "maybe"))),
    is_output=added(FLAG),
    notes=added(by_name(_ROLE, _NOTE)),
    doubts=added(by_name(_ROLE, _DOUBT)),
    note_column=added(optional(_COLUMN)),
    x_title=added(TEXT),
    only_texts=added(by_name(_ROLE, TEXT)),
    status_column=added(optional(_COLUMN)),
)


def _settings(orbit: Codec) -> Codec:
    from phasegui.work.plate_solution.stored import SOLUTION_SETTINGS  # slow to import, and not needed at the start

    return record(
        Settings,
        satellite=optional(TEXT),
        radius_m=optional(_POSITIVE),
        model=optional(one_of(MODELS)),
        specular_fraction=optional(number(0, 1)),
        frame=_FRAME,
        time_scale=_TIME_SCALE,
        range_km=optional(_POSITIVE),
        height_km=optional(_NOT_NEGATIVE),
        radius_sigma_m=optional(_NOT_NEGATIVE),
        range_sigma_km=optional(_NOT_NEGATIVE),
        station=optional(STATION),
        stations=many(STATION),
        orbits=many(orbit),
        directions=added(optional(_DIRECTIONS)),
        participation=added(record(Participation, takes_part=FLAG, left_out_rows=many(whole(0, 10**9)))),
        **SOLUTION_SETTINGS,
    )


def _consistent_plate_fields(**fields: Any) -> dict[str, Any]:
    header: Header = fields["header"]
    layout: Layout = fields["layout"]
    if len(header.units) != len(header.names):
        raise Damaged("the header does not have a unit for each name")
    used = [index for indices in layout.columns.values() for index in indices]
    used += [index for index in (layout.note_column, layout.status_column) if index is not None]
    if not all(layout.columns.values()) or max(used, default=-1) >= len(header.names):
        raise Damaged("the layout names a column that the header does not have")
    return fields


def plate(orbit: Codec) -> Codec:
    """With that codec for its orbits. Read, it gives a Plate's arguments but for the tables, which follow it."""
    return record(
        _consistent_plate_fields,
        name=TEXT,
        header=_HEADER,
        layout=_LAYOUT,
        settings=_settings(orbit),
        choices=CHOICES,
        messages=many(_NOTE),
        own_orbits=many(orbit),
        path=optional(PATH),
        orbit_paths=many(PATH),
        detached=FLAG,
    )


# The workspace

_EXPLORATION = record(
    Exploration,
    depression_deg=optional(_DEPRESSION),
    k=optional(number(*K_RANGE)),
    curves_deg=many(_DEPRESSION),
    all_orbits=FLAG,
    log_axes=FLAG,
    catalogue=FLAG,
    colour_by_correction=FLAG,
    lowest_elevation_deg=number(0, 90),
    plate=added(FLAG),
)
_PASS_CHOICE = record(
    PassChoice,
    satellites=optional(many(TEXT)),
    stations=many(STATION),
    start=TEXT,
    days=number(1e-5, 52_000),
    min_elevation=number(-5, 90),
    depression=number(-90, 90),
    together=FLAG,
    local_time=FLAG,
    radius_m=optional(_POSITIVE),
    example=FLAG,
    max_magnitude=added(optional(number(-100, 100))),
    hours=added(TEXT),
    timezone=added(TEXT),
)
_TRIANGULATION_CHOICE = record(
    TriangulationChoice,
    fit_clocks=FLAG,
    clock_sigma_s=number(0, 100),
    station_sigma_m=number(0, 1e5),
    fix=many(TEXT),
    length=many(record(KnownLength, first=TEXT, second=TEXT, metres=number(0, 1e300))),
    view=one_of(VIEWS),
)


def workspace(orbit: Codec) -> Codec:
    """With that codec for its orbits."""
    return record(
        Workspace,
        form=by_name(TEXT, TEXT),
        stations=many(STATION),
        orbits=many(orbit),
        explore=held_in("exploration", _EXPLORATION),
        plate=added(whole(0, 10**6)),
        row=added(optional(whole(0, 10**9))),
        passes=added(_PASS_CHOICE),
        directions=added(_DIRECTIONS),
        page=added(TEXT),
        residuals_fit_clocks=added(FLAG),
        triangulation=added(_TRIANGULATION_CHOICE),
    )
