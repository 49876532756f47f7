"""How each of the form's fields was understood, in a few words."""

import math
from collections.abc import Mapping
from typing import Any

from phasegui.core.reflectance import MODEL_TABLE
from phasegui.core.satellites import Satellite, find_satellite, suggestion
from phasegui.text.angles import format_degrees, format_hours
from phasegui.text.places import lacks_height
from phasegui.text.words import sentence
from phasegui.work.form.answer import HORIZONTAL, Answer


def range_origin(row: Mapping[str, Any]) -> str:
    age = row["tle_age_days"]
    orbit = "from an orbit" + ("" if math.isnan(age) else f" {abs(age):.1f} days {'old' if age >= 0 else 'ahead'}")
    return {
        "tle": orbit,
        "given": "as given",
        "height": "estimated from the height",
        "triangulated": "triangulated",
    }.get(row["range_source"], "")


def place_words(latitude_deg: float, longitude_deg: float, height_m: float) -> str:
    east = (longitude_deg + 180) % 360 - 180
    return (
        f"{round(abs(latitude_deg), 4):g}° {'NS'[latitude_deg < 0]}, "
        f"{round(abs(east), 4):.7g}° {'EW'[east < 0]}, {height_m:.0f} m"
    )


def _satellite_words(text: str, entry: Satellite | None) -> str:
    if not entry:
        return suggestion(text).strip() or "Not in the catalogue" if text.strip() else ""
    life = f"{entry.launched[:4]} to {entry.ended[:4]}" if entry.ended else f"since {entry.launched[:4]}"
    kind = "Sphere" if entry.orbit == "steady" else "Balloon"
    return f"{kind if text.strip() == entry.name else entry.name}, {life}"


def _model_words(entry: Satellite | None, row: Mapping[str, Any]) -> str:
    words = sentence(model.meaning)[:-1] if (model := MODEL_TABLE.get(row["model"])) else ""
    if entry and row["model"] == entry.model:
        return f"{'Our assumption for this sphere' if entry.assumed else words}\n{entry.reason}"
    return words


def readings(form: Mapping[str, str], answer: Answer) -> dict[str, str]:
    """By field, for those that have something to show. A second line is for the tooltip."""
    row, entry, orbits = answer.row, find_satellite(form["satellite"]), answer.plate.settings.orbits
    result = {"satellite": _satellite_words(form["satellite"], entry), "model": _model_words(entry, row)}
    if entry and not form["radius"].strip():
        result["radius"] = "From the catalogue"
    if row["time_utc"] and (time := row["time_utc"].replace("T", " ").removesuffix(".000")) != form["time"].strip():
        result["time"] = f"{time} UTC"
    names = {"ra": "azimuth_deg", "dec": "elevation_deg"} if form["frame"] == HORIZONTAL else {}
    for field in ("ra", "dec", "sun_ra", "sun_dec"):
        value = row[names.get(field, f"{field}_deg")]
        is_typed = form[field].strip() and (not field.startswith("sun") or row["sun_source"] == "given")
        if is_typed and not math.isnan(value):
            in_hours = field.endswith("ra") and field not in names
            result[field] = (
                f"{format_hours(value, 3) if in_hours else format_degrees(value, 2)} = {value:.5f}°".replace("-", "−")
            )
    if origin := range_origin(row):
        result["range"] = sentence(origin)[:-1]
    elif row["range_km"] > 0:
        result["range"] = (
            "Leave empty to use an orbit or height"
            if form["range"].replace(".", "").isdigit()
            else f"{row['range_km']:.10g} km"
        )
    if station := answer.plate.settings.station:
        assumed = " (no height given)" * (not station.name and lacks_height(form["station"]))
        result["station"] = place_words(station.latitude_deg, station.longitude_deg, station.height_m) + assumed
    if orbits:
        result["tle"] = f"{'Pasted' if form['tle'].strip() else 'Loaded'}: the orbit of {orbits[0].label}"
    return result
