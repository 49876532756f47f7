"""The events, and the points of one event, as rows of a list."""

import numpy as np
import polars as pl

from phasegui.gui.kit.table_rows import TableColumn


def metres(value: float) -> str:
    return f"{value:,.{2 if value < 1 else 1 if value < 100 else 0}f} m"


def _to_the_second(time: str) -> str:
    """The light left the satellite some milliseconds before a plate's round time."""
    return str(np.datetime64(time[:16]) + np.timedelta64(int(float(time[17:]) + 0.5), "s"))


def event_columns(events: pl.DataFrame) -> list[TableColumn]:
    return [
        TableColumn("satellite", "Satellite", events["satellite"]),
        TableColumn(
            "time_utc", "Start (UTC)", events["time_utc"], lambda text: _to_the_second(text)[:16].replace("T", " ")
        ),
        TableColumn("stations", "Stations", events["stations"], spare=1),
        TableColumn("points", "Points", events["points"], ",", spare=4),
        TableColumn("miss_m", "Miss", events["miss_m"], metres, "The median.", spare=5),
        TableColumn("phase_bias_m", "Bias", events["phase_bias_m"], metres, "The median.", spare=3),
        TableColumn("note", "Note", events["note"]),
    ]


def point_columns(points: pl.DataFrame) -> list[TableColumn]:
    miss, bias = "How far the corrected rays pass from the point.", "How far the phase correction moved the point."
    return [
        TableColumn("time_utc", "UTC", points["time_utc"], lambda text: text[11:23], "When the light left it."),
        TableColumn("latitude_deg", "Latitude", points["latitude_deg"], ".5f", spare=2),
        TableColumn("longitude_deg", "Longitude", points["longitude_deg"], ".5f", spare=2),
        TableColumn("height_km", "Height (km)", points["height_km"], ",.3f", spare=1),
        TableColumn("miss_m", "Miss", points["miss_m"], metres, miss),
        TableColumn("phase_bias_m", "Bias", points["phase_bias_m"], metres, bias),
        TableColumn("note", "Note", points["note"]),
    ]
