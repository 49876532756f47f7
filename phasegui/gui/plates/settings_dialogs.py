"""Dialogs for the settings that hold for every row of the plate: its sphere, its range and its station."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QGridLayout, QWidget

from phasegui.core.errors import InputError
from phasegui.core.reflectance import WHICH_MODEL
from phasegui.gui.kit.dialogs import ok_and_cancel
from phasegui.gui.kit.field import Field
from phasegui.gui.kit.inputs import ListInput, TextInput, model_input, satellite_input
from phasegui.gui.kit.labels import Line, Note
from phasegui.gui.kit.layout import column, row
from phasegui.gui.kit.widgets import button
from phasegui.gui.state.edits import change_settings
from phasegui.gui.state.session import Session
from phasegui.text.places import parse_station
from phasegui.work.checklist import listed
from phasegui.work.options.declared import PLATE_OPTION_NAMED

_AS_IN_FILE = "from the file"
_AS_IN_FILE_OR_CATALOGUE = "from the file or the catalogue"


class _Setting(NamedTuple):
    """A field of a dialog, and how its setting is got from it. Reading may raise InputError."""

    field: Field
    read: Callable[[], object]


def _number_text(value: float | None) -> str:
    return "" if value is None else f"{value:.12g}"


class SettingsDialog(QDialog):
    """OK changes the plate's settings in one step of undo, or else shows each fault at its field."""

    def __init__(self, parent: QWidget, session: Session, title: str, introduction: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        assert session.open_plates.plate
        self._session = session
        self._before = session.open_plates.plate.settings
        self.settings: dict[str, _Setting] = {}
        self.numbers: dict[str, TextInput] = {}
        self.grid = QGridLayout()
        self.grid.setVerticalSpacing(1)
        self.grid.setColumnStretch(1, 1)
        self.footer = column(None, spacing=10)
        column(self, Note(introduction), self.grid, self.footer, 1, ok_and_cancel(self), margin=14, spacing=10)
        self.setMinimumWidth(540)

    def add(self, label: str, name: str, widget: QWidget, read: Callable[[], object]) -> None:
        self.settings[name] = _Setting(Field(self.grid, label, widget), read)

    def add_number(self, label: str, name: str, edit: TextInput) -> None:
        """An empty field takes the setting away."""
        option = PLATE_OPTION_NAMED[name]
        edit.setText(_number_text(getattr(self._before, name)))
        self.numbers[name] = edit
        self.add(label, name, edit, lambda: option.read(edit.text()) if edit.text().strip() else None)

    def accept(self) -> None:
        changes = {}
        for name, setting in self.settings.items():
            try:
                changes[name] = setting.read()
                setting.field.explain(None)
            except InputError as error:
                setting.field.is_being_typed = False
                setting.field.explain(error.finding)
        if changes.keys() == self.settings.keys():
            change_settings(self._session, self.windowTitle(), **changes)
            super().accept()


class SphereDialog(SettingsDialog):
    """The satellite, its radius and its model."""

    def __init__(self, parent: QWidget, session: Session, _: Mapping[str, QAction]) -> None:
        super().__init__(parent, session, "Sphere", "What you give here holds for every row, and wins over the file.")
        self.satellite = satellite_input(_AS_IN_FILE)
        self.satellite.set_value(self._before.satellite)
        self.model = model_input(f"{_AS_IN_FILE_OR_CATALOGUE}, else diffuse")
        self.model.set_value(self._before.model)
        self.add("Satellite", "satellite", self.satellite, lambda: self.satellite.value().strip() or None)
        self.add_number("Radius", "radius_m", TextInput("radius", _AS_IN_FILE_OR_CATALOGUE, "m"))
        self.add_number("Radius ±", "radius_sigma_m", TextInput("radius_sigma_m", "default", "m"))
        self.add("Model", "model", self.model, lambda: self.model.value() or None)
        fraction = TextInput("specular_fraction", "for the mixed model, 0 to 1")
        self.add_number("Specular fraction", "specular_fraction", fraction)

        self.borrow = button("Take the Sphere of the Observation Page", self._borrow)
        self.borrow.setEnabled(bool(session.form.answer.sphere))
        self.footer.addWidget(Note(f"The models {WHICH_MODEL}"))
        self.footer.addLayout(row(self.borrow, 1))
        self.satellite.setFocus()

    def _borrow(self) -> None:
        sphere = self._session.form.answer.sphere
        self.satellite.set_value(sphere["satellite"])
        self.model.set_value(sphere["model"])
        self.numbers["radius_m"].setText(_number_text(sphere["radius_m"]))
        self.numbers["specular_fraction"].setText(_number_text(sphere["specular_fraction"]))


class RangeDialog(SettingsDialog):
    """Where the range comes from in rows that have none."""

    def __init__(self, parent: QWidget, session: Session, actions: Mapping[str, QAction]) -> None:
        order = (
            "A row's own range comes first, then an orbit, then this range, then a height. "
            "An orbit or a height needs a station."
        )
        super().__init__(parent, session, "Range", order)
        self.orbits = Line()
        self.remove = button("Remove", self._remove_orbits, "Stop using the loaded orbits for this plate.")
        Field(self.grid, "Orbits", self.orbits, button("Load Orbit…", actions["orbits"].trigger), self.remove)
        self.add_number("Range", "range_km", TextInput("range", "one range for every row", "km"))
        self.add_number("Orbit height", "height_km", TextInput("height_km", _AS_IN_FILE_OR_CATALOGUE, "km"))
        self.add_number("Range ±", "range_sigma_km", TextInput("range_sigma_km", "default", "km"))
        self.numbers["range_km"].setFocus()
        session.open_plates.changed.connect(self._show_orbits)
        self._show_orbits()

    def _remove_orbits(self) -> None:
        if plate := self._session.open_plates.plate:
            self._session.open_plates.edit("Remove Orbits", replace(plate.with_settings(orbits=()), orbit_paths=()))

    def _show_orbits(self) -> None:
        if plate := self._session.open_plates.plate:
            names = dict.fromkeys(orbit.label for orbit in (*plate.own_orbits, *plate.settings.orbits))
            self.orbits.say(listed(names) or "none", more=listed(names, 40))
            self.remove.setEnabled(bool(plate.settings.orbits))


class StationDialog(SettingsDialog):
    """One station for all rows."""

    def __init__(self, parent: QWidget, session: Session, actions: Mapping[str, QAction]) -> None:
        introduction = (
            "Each row's own station is looked up in the remembered ones. "
            "A station that you give here holds for every row instead."
        )
        super().__init__(parent, session, "Station", introduction)
        self._text_before = self._before.station.label if self._before.station else ""
        self.station = ListInput("station", f"{_AS_IN_FILE}; or a name, or 39.03 N 76.83 W")
        self.station.set_value(self._text_before)
        self.add("Station", "station", self.station, self._read)
        load = button("Load a List…", actions["station_list"].trigger)
        self.footer.addLayout(row(load, button("Remembered Stations…", actions["stations"].trigger), 1))
        self.station.setFocus()
        session.lists.changed.connect(self._offer)
        self._offer()

    def _offer(self) -> None:
        names = [*(each.name for each in self._session.lists.stations), self._session.form.fields["station"]]
        self.station.offer(filter(None, dict.fromkeys(names)))

    def _read(self) -> object:
        """A station that was left alone stays as it is, even if it is no longer remembered."""
        text = self.station.value().strip()
        if text == self._text_before:
            return self._before.station
        return parse_station(text, self._session.lists.stations) if text else None
