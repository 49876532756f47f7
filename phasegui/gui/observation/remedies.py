"""The form's fields as the controls that a remedy's button works."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QAction

from phasegui.gui.kit.voice import Control
from phasegui.gui.observation.form import Form
from phasegui.gui.state.form import FormState
from phasegui.work.form.fields import edited
from phasegui.work.form.filling import with_better_range


class _Field(NamedTuple):
    """A field of the form: its name in the state, what a message calls it, and the unit of its value."""

    name: str
    title: str
    unit: str = ""


_FIELD_OF_OPTION = {
    "satellite": _Field("satellite", "Satellite"),
    "radius_m": _Field("radius", "Radius", "m"),
    "model": _Field("model", "Model"),
    "specular_fraction": _Field("specular_fraction", "Specular Fraction"),
    "time_scale": _Field("time_scale", "Time Scale"),
    "frame": _Field("frame", "Frame"),
    "range_km": _Field("range", "Range", "km"),
    "station": _Field("station", "Station"),
    "height_km": _Field("height_km", "Height", "km"),
    "radius_sigma_m": _Field("radius_sigma_m", "Radius ±", "m"),
    "range_sigma_km": _Field("range_sigma_km", "Range ±", "km"),
}


def form_controls(form: Form, state: FormState, actions: Mapping[str, QAction]) -> dict[str, Control]:
    """By option. A button goes to the field, or fills it if the remedy knows the value."""
    controls = {
        option: Control(
            place=f"{field.title} field",
            title=f"Go to {field.title}",
            activate=partial(form.go_to, field.name),
            set_value=partial(_fill, state, field.name),
            unit=field.unit,
        )
        for option, field in _FIELD_OF_OPTION.items()
    }
    controls["orbit"] = controls["tle"] = Control("Orbit field", "Load Orbit…", actions["orbits"].trigger)
    return controls


def _fill(state: FormState, field: str, text: str) -> None:
    if field == "range":
        state.replace("Remedy", with_better_range(state.fields, text, state.answer_to))
    else:
        state.replace("Remedy", edited(state.fields, {field: text}))
