"""A pass in words: as a row of the list, and as the facts beside its picture."""

import math
from collections.abc import Callable
from datetime import datetime, tzinfo

import numpy as np

from phasegui.core.passes.local_time import LocalTime
from phasegui.core.passes.spans import Cause
from phasegui.gui.kit.table_rows import NOTE, TableColumn
from phasegui.work.pass_list import Pass, PassEnd, PassList

STARTS = {
    Cause.SHADOW: "leaves the shadow",
    Cause.ELEVATION: "rises",
    Cause.TWILIGHT: "dusk",
    Cause.WINDOW: "search starts",
}
ENDS = {
    Cause.SHADOW: "enters the shadow",
    Cause.ELEVATION: "sets",
    Cause.TWILIGHT: "dawn",
    Cause.WINDOW: "search ends",
}
_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


def date_text(when: datetime) -> str:
    """Such as "Tue 14 Mar", in English whatever the computer's language."""
    weekday, month, day, *_ = when.ctime().split()
    return f"{weekday} {day} {month}"


def city_of(zone: tzinfo) -> str:
    """The last part of a zone's name, such as "New York"."""
    name = str(zone)
    return name if name.startswith("Etc/GMT") else name.rpartition("/")[2].replace("_", " ")


def summary_of(found: PassList) -> str:
    count = int((~found.table.notes.failed).sum())
    days = found.search.days
    return f"{count:,} in {days:g} {'day' if days == 1 else 'days'}"


def columns_of(found: PassList) -> list[TableColumn]:
    rows = found.rows
    local_time = found.search.local_time
    offsets_s = local_time.offsets_s(np.append(rows["start_s"], rows["end_s"].drop_nulls()))
    clocks_change = len(np.unique(offsets_s)) > 1

    def time_text(seconds: float) -> str:
        return local_time.at(seconds).strftime("%H:%M:%S %Z" if clocks_change else "%H:%M:%S")

    def date_and_time(seconds: float) -> str:
        return f"{date_text(local_time.at(seconds))} {time_text(seconds)}"

    def numbers(name: str, title: str, form: str | Callable[[float], str], explanation: str = "") -> TableColumn:
        return TableColumn(name, title, rows[name].fill_nan(None), form, explanation, unknown="–")

    def words(name: str, title: str) -> TableColumn:
        return TableColumn(name, title, rows[name])

    return [
        words("satellite", "Satellite"),
        *([words("station", "Station")] if len(found.search.stations) > 1 else []),
        numbers("start_s", f"Start ({city_of(local_time.zone)})", date_and_time),
        numbers("end_s", "End", time_text),
        numbers("max_elevation_deg", "Highest", "{:.0f}°".format, "The greatest elevation."),
        numbers("magnitude", "Mag.", ".1f", "The estimated magnitude at its brightest. The eye sees to about 6."),
        numbers("min_phase_deg", "Least γ", "{:.0f}°".format, "The least phase angle."),
        numbers("max_phase_deg", "Greatest γ", "{:.0f}°".format, "The greatest phase angle."),
        numbers("max_correction_arcsec", "Correction", "{:.3f}″".format, "The greatest correction."),
        *([words(NOTE, "Note")] if rows[NOTE].is_not_null().any() else []),
    ]


def facts_of(chosen: Pass, local_time: LocalTime) -> list[tuple[str, str]]:
    """Titles, each with its value."""

    def when_and_where(end: PassEnd) -> str:
        return f"{local_time.at(end.seconds):%H:%M:%S} in the {_COMPASS[round(end.azimuth_deg / 45) % 8]}"

    size = "unknown without a radius"
    if not math.isnan(chosen.magnitude):
        size = f"up to {chosen.max_correction_arcsec:.2g}″; mag. {chosen.magnitude:.1f}".replace(" -", " −")
    return [
        (STARTS[chosen.start.cause].capitalize(), when_and_where(chosen.start)),
        ("Highest", f"{local_time.at(chosen.highest_s):%H:%M:%S}, at {chosen.max_elevation_deg:.0f}°"),
        (ENDS[chosen.end.cause].capitalize(), when_and_where(chosen.end)),
        ("Phase angle", f"{chosen.min_phase_deg:.1f}° to {chosen.max_phase_deg:.1f}°"),
        ("Correction", size),
    ]
