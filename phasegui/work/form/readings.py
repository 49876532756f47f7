"""How each of the form's fields was understood, in a few words."""

import math

from phasegui.core.reflectance import MODEL_TABLE
from phasegui.core.satellites import Satellite, find_satellite, suggestion
from phasegui.text.angles import format_degrees, format_hours
from phasegui.text.places import lacks_height
from phasegui.text.words import sentence
from phasegui.work.form.answer import Answer
from phasegui.work.form.fields import HORIZONTAL, FormFields
from phasegui.work.form.row import Row, has_range_from_orbit, plain_time

_ORIGINS = {
    "given": "One range for a whole plate",
    "height": "Estimated from the height",
    "triangulated": "Triangulated",
}


def readings(fields: FormFields, answer: Answer) -> dict[str, str]:
    """By field. A reading may be empty, and its second line is for the tooltip."""
    row = answer.row
    entry = find_satellite(fields["satellite"])
    time = plain_time(row)
    has_unused_height = fields["height_km"].strip() and row["range_km"] > 0 and row["range_source"] != "height"
    return {
        "satellite": _satellite_words(fields["satellite"].strip(), entry),
        "radius": "From the catalogue" if entry and not fields["radius"].strip() else "",
        "model": _model_words(entry, row),
        "time": f"{time} UTC" if time and time != fields["time"].strip() else "",
        **_angle_readings(fields, row),
        "range": _range_words(fields["range"], row),
        "station": _station_words(fields["station"], answer),
        "tle": _orbit_words(fields, answer),
        "height_km": "Only checks the range" if has_unused_height else "",
    }


def range_origin(row: Row) -> str:
    """Where a range that was worked out came from; "" for one that was measured."""
    if not has_range_from_orbit(row):
        return _ORIGINS.get(row["range_source"], "")
    age_days = row["tle_age_days"]
    if math.isnan(age_days):
        return "From an orbit"
    return f"From an orbit {abs(age_days):.1f} days {'old' if age_days >= 0 else 'ahead'}"


def place_words(latitude_deg: float, longitude_deg: float, height_m: float) -> str:
    """Like "39.03° N, 76.83° W, 45 m"."""
    east_deg = (longitude_deg + 180) % 360 - 180
    latitude = f"{round(abs(latitude_deg), 4):g}° {'S' if latitude_deg < 0 else 'N'}"
    longitude = f"{round(abs(east_deg), 4):.7g}° {'W' if east_deg < 0 else 'E'}"
    return f"{latitude}, {longitude}, {height_m:.0f} m"


def with_true_minus(text: str) -> str:
    return text.replace("-", "−")


def _satellite_words(typed: str, entry: Satellite | None) -> str:
    if not typed:
        return ""
    if not entry:
        return suggestion(typed).strip() or "Not in the catalogue"
    life = f"{entry.launched[:4]} to {entry.ended[:4]}" if entry.ended else f"since {entry.launched[:4]}"
    if typed != entry.name:
        return f"{entry.name}, {life}"
    return f"{'Sphere' if entry.orbit == 'steady' else 'Balloon'}, {life}"


def _model_words(entry: Satellite | None, row: Row) -> str:
    model = MODEL_TABLE.get(row["model"])
    meaning = sentence(model.meaning).removesuffix(".") if model else ""
    if entry and row["model"] == entry.model:
        return f"{'Our assumption for this sphere' if entry.assumed else meaning}\n{entry.reason}"
    return meaning


def _angle_readings(fields: FormFields, row: Row) -> dict[str, str]:
    """Each angle both in sexagesimal and in degrees, so that a mistaken unit shows."""
    roles = {"ra": "azimuth", "dec": "elevation"} if fields["frame"] == HORIZONTAL else {"ra": "ra", "dec": "dec"}
    if row["sun_source"] == "given":
        roles |= {"sun_ra": "sun_ra", "sun_dec": "sun_dec"}
    found = {}
    for field, role in roles.items():
        degrees = row[f"{role}_deg"]
        if fields[field].strip() and not math.isnan(degrees):
            sexagesimal = format_hours(degrees, 3) if role in ("ra", "sun_ra") else format_degrees(degrees, 2)
            found[field] = with_true_minus(f"{sexagesimal} = {degrees:.5f}°")
    return found


def _range_words(typed: str, row: Row) -> str:
    if origin := range_origin(row):
        return origin
    if not row["range_km"] > 0:
        return ""
    is_plain_number = typed.replace(".", "").isdigit()
    return "Leave empty to use an orbit or height" if is_plain_number else f"{row['range_km']:.10g} km"


def _station_words(typed: str, answer: Answer) -> str:
    station = answer.plate.settings.station
    if station is None:
        return ""
    place = place_words(station.latitude_deg, station.longitude_deg, station.height_m)
    return f"{place} (no height given)" if not station.name and lacks_height(typed) else place


def _orbit_words(fields: FormFields, answer: Answer) -> str:
    orbits = answer.plate.settings.orbits
    if not orbits:
        return ""
    return f"{'Pasted' if fields['tle'].strip() else 'Loaded'}: the orbit of {orbits[0].label}"
