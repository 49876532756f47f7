"""The controls that settle a finding about the plate on show, for the remedy buttons of any page."""

from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from functools import partial

from PySide6.QtGui import QAction

from phasegui.columns.choices import Choices
from phasegui.core.errors import InputError
from phasegui.gui.kit.voice import USUAL_PLACES, Control
from phasegui.gui.state.edits import change_settings
from phasegui.gui.state.session import Session
from phasegui.work.options.declared import PLATE_OPTION_NAMED
from phasegui.work.plate import Plate

# place: the text of its button, and the menus' action that opens it
_BUTTONS = {
    "Columns box": ("Columns…", "columns"),
    "Sphere box": ("Sphere…", "sphere"),
    "Range box": ("Range…", "range"),
    "Station box": ("Station…", "station"),
    "Solution box": ("Solution…", "solution"),
    "File › Load Orbits": ("Load Orbit…", "orbits"),
    "File › Load a List of Stations": ("Load Stations…", "station_list"),
    "Triangulation page": ("Triangulation", "Triangulation"),
}
_SETTINGS = (
    "satellite",
    "radius_m",
    "model",
    "specular_fraction",
    "frame",
    "time_scale",
    "range_km",
    "height_km",
    "mount",
    "plate_order",
    "pixel_origin",
    "header_time",
)
_WORD_CHOICES = tuple(each.name for each in fields(Choices) if each.name not in ("columns", "encoding"))


def plate_controls(session: Session, actions: Mapping[str, QAction]) -> dict[str, Control]:
    """By option. A page adds or replaces those that it has itself."""
    controls = {}
    for option, place in USUAL_PLACES.items():
        title, action = _BUTTONS[place]
        if action in actions:
            controls[option] = Control(
                place, title, actions[action].trigger, _setter(session, option), _unit_of(option)
            )
    return controls


def _unit_of(option: str) -> str:
    """By the name's ending, as in `range_km`."""
    ending = option.rpartition("_")[2]
    return ending if ending in ("m", "km", "s") else ""


def _setter(session: Session, option: str) -> Callable[[str], None] | None:
    if option in _SETTINGS:
        return partial(_set_setting, session, option)
    return partial(_set_choice, session, option) if option in _WORD_CHOICES else None


def _set_setting(session: Session, option: str, text: str) -> None:
    try:
        value = PLATE_OPTION_NAMED[option].read(text)
    except InputError as error:
        session.refuse(error)
    else:
        change_settings(session, "Remedy", **{option: value})


def _set_choice(session: Session, option: str, word: str) -> None:
    item = session.open_plates.current
    if item is None:
        return
    before = item.plate
    choices = replace(before.choices, **{option: word})  # type: ignore[arg-type]

    def done(plate: Plate) -> None:
        if item in session.open_plates.items and item.plate is before:
            session.open_plates.edit("Columns", plate, item)

    session.worker.run("Reading", lambda _: before.with_layout(choices), done)
