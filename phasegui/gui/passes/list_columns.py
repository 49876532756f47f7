"""A pass in words: as a row of the list, and as the facts beside its picture."""

import math
from collections.abc import Mapping
from typing import Any

import polars as pl

from phasegui.gui.kit.table_rows import TableColumn
from phasegui.gui.passes.clock import Clock

_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
ENDS = {
    "start": {"shadow": "leaves the shadow", "elevation": "rises", "twilight": "dusk", "window": "search starts"},
    "end": {"shadow": "enters the shadow", "elevation": "sets", "twilight": "dawn", "window": "search ends"},
}


def _towards(azimuth_deg: float) -> str:
    return _COMPASS[round(azimuth_deg / 45) % 8]


def columns_of(rows: pl.DataFrame, clock: Clock) -> list[TableColumn]:
    def column(name: str, title: str, form: Any = "", explanation: str = "", spare: int = 0) -> TableColumn:
        return TableColumn(
            name, title, rows[name].fill_nan(None) if form else rows[name], form, explanation, spare=spare
        )

    return [
        column("satellite", "Satellite"),
        *[column("station", "Station")] * (rows["station"].n_unique() > 1),
        column("start_s", f"Start ({clock.title})", lambda seconds: clock.text(seconds, "ddd d MMM HH:mm:ss")),
        column("end_s", "End", clock.text),
        column("max_elevation_deg", "Highest", "{:.0f}°".format, "The greatest elevation."),
        column("magnitude", "Mag.", ".1f", "The estimated magnitude at its brightest. The eye sees to about 6.", 1),
        column("min_phase_deg", "Least γ", "{:.0f}°".format, "The least phase angle.", 3),
        column("max_phase_deg", "Greatest γ", "{:.0f}°".format, "The greatest phase angle.", 4),
        column("max_correction_arcsec", "Correction", "{:.3f}″".format, "The greatest correction.", 2),
        column("start_cause", "Starts by", spare=6),
        column("end_cause", "Ends by", spare=5),
        TableColumn("note", "Note", rows["note"]),
    ]


def facts_of(row: Mapping[str, Any], clock: Clock) -> list[tuple[str, str]]:
    def end(name: str) -> tuple[str, str]:
        where = f"{clock.text(row[f'{name}_s'])} in the {_towards(row[f'{name}_azimuth_deg'])}"
        return ENDS[name][row[f"{name}_cause"]].capitalize(), where

    facts = [
        end("start"),
        ("Highest", f"{clock.text(row['highest_s'])}, at {row['max_elevation_deg']:.0f}°"),
        end("end"),
        ("Phase angle", f"{row['min_phase_deg']:.1f}° to {row['max_phase_deg']:.1f}°"),
    ]
    if not math.isnan(row["magnitude"]):
        facts.append(
            ("Correction", f"up to {row['max_correction_arcsec']:.2g}″; mag. {row['magnitude']:.1f}".replace("-", "−"))
        )
    return facts
