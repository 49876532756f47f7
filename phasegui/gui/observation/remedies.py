"""The form's fields as the controls that a remedy's button works."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtGui import QAction

from phasegui.gui.kit.voice import Control
from phasegui.gui.observation.form import Form
from phasegui.gui.state.form import FormState
from phasegui.work.form.fields import edited
from phasegui.work.form.filling import with_better_range

# option: the field that takes it, and what the form calls that field
_FIELD_OF_OPTION = {
    "satellite": ("satellite", "Satellite"),
    "radius_m": ("radius", "Radius"),
    "model": ("model", "Model"),
    "specular_fraction": ("specular_fraction", "Specular Fraction"),
    "time_scale": ("time_scale", "Time Scale"),
    "frame": ("frame", "Frame"),
    "range_km": ("range", "Range"),
    "station": ("station", "Station"),
    "height_km": ("height_km", "Height"),
    "radius_sigma_m": ("radius_sigma_m", "Radius ±"),
    "range_sigma_km": ("range_sigma_km", "Range ±"),
}


def form_controls(form: Form, state: FormState, actions: Mapping[str, QAction]) -> dict[str, Control]:
    """By option. A button goes to the field, or fills it if the remedy knows the value."""
    controls = {
        option: Control(f"{title} field", f"Go to {title}", partial(form.go_to, field), partial(_fill, state, field))
        for option, (field, title) in _FIELD_OF_OPTION.items()
    }
    controls["orbit"] = controls["tle"] = Control("Orbit field", "Load Orbit…", actions["orbits"].trigger)
    return controls


def _fill(state: FormState, field: str, text: str) -> None:
    if field == "range":
        state.replace("Remedy", with_better_range(state.fields, text, state.answer_to))
    else:
        state.replace("Remedy", edited(state.fields, {field: text}))
