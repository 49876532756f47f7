"""How the form's fields were understood, in words."""

import math
from collections.abc import Mapping
from typing import Any

from phasegui.core.reflectance import MODEL_TABLE
from phasegui.core.satellites import find_satellite
from phasegui.reduction.stations import PLACE
from phasegui.text.angles import format_degrees, format_hours
from phasegui.text.words import sentence
from phasegui.work.typed_observation import HORIZONTAL


def range_words(row: Mapping[str, Any]) -> str:
    age = row["tle_age_days"]
    orbit = (
        "from an orbit" if math.isnan(age) else f"from an orbit {abs(age):.1f} days {'old' if age >= 0 else 'ahead'}"
    )
    source = {"tle": f", {orbit}", "given": ", as given", "height": ", estimated from height"}
    return f"{row['range_km']:.1f} km{source.get(row['range_source'], '')}"


def _model_words(form: Mapping[str, str], row: Mapping[str, Any]) -> str:
    entry, model = find_satellite(form["satellite"]), MODEL_TABLE.get(row["model"])
    if entry and row["model"] == entry.model:
        return f"Our assumption: {entry.reason}." if entry.assumed else sentence(entry.reason)
    return sentence(model.meaning) if model else ""


def readings(form: Mapping[str, str], row: Mapping[str, Any]) -> dict[str, str]:
    """By field, for those that have something to show."""
    result = {"model": _model_words(form, row)}
    if row["time_utc"]:
        result["time"] = f"{row['time_utc'].replace('T', ' ')} UTC"
    names = {"ra": "azimuth_deg", "dec": "elevation_deg"} if form["frame"] == HORIZONTAL else {}
    for field in ("ra", "dec", "sun_ra", "sun_dec"):
        value = row[names.get(field, f"{field}_deg")]
        is_typed = form[field].strip() and (not field.startswith("sun") or row["sun_source"] == "given")
        if is_typed and not math.isnan(value):
            in_hours = field.endswith("ra") and field not in names
            result[field] = f"{format_hours(value, 3) if in_hours else format_degrees(value, 2)} = {value:.5f}°"
    if row["range_km"] > 0 and (row["range_source"] != "file" or not form["range"].replace(".", "").isdigit()):
        result["range"] = range_words(row)
    latitude, longitude, height = (row[name] for name in PLACE)
    if not math.isnan(latitude):
        east = (longitude + 180) % 360 - 180
        result["station"] = (
            f"{abs(latitude):.4f}° {'NS'[latitude < 0]}, {abs(east):.4f}° {'EW'[east < 0]}, {height:.0f} m"
        )
    return result
