"""The settings that hold for every row of the plate: its sphere, its range and its station."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QFormLayout, QWidget

from phasegui.core.errors import InputError
from phasegui.core.reflectance import WHICH_MODEL
from phasegui.gui.kit.dialogs import ok_and_cancel
from phasegui.gui.kit.inputs import ListInput, TextInput, model_input, satellite_input
from phasegui.gui.kit.labels import Line, Note
from phasegui.gui.kit.layout import column, row
from phasegui.gui.kit.widgets import button
from phasegui.gui.state.edits import change_settings
from phasegui.gui.state.session import Session
from phasegui.reduction.options import NUMBERS, option_number
from phasegui.text.places import parse_station
from phasegui.text.words import sentence
from phasegui.work.checklist import listed

_AS_IN_FILE = "from the file"


class SettingsDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session, title: str, introduction: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        assert session.open_plates.plate
        self._session, self._settings = session, session.open_plates.plate.settings
        self.numbers: dict[str, TextInput] = {}
        self.form, self.fault = QFormLayout(), Note(tone="error")
        column(self, Note(introduction), self.form, self.fault, 1, ok_and_cancel(self), margin=14, spacing=10)
        self.setMinimumWidth(520)

    def add_number(self, title: str, name: str, field: str, placeholder: str) -> None:
        edit = self.numbers[name] = TextInput(field, placeholder, NUMBERS[name][0])
        edit.setText("" if (value := getattr(self._settings, name)) is None else f"{value:.12g}")
        self.form.addRow(title, edit)

    def changes(self) -> dict[str, Any]:
        return {
            name: option_number(name, edit.text()) if edit.text().strip() else None
            for name, edit in self.numbers.items()
        }

    def accept(self) -> None:
        try:
            change_settings(self._session, self.windowTitle(), **self.changes())
        except InputError as error:
            self.fault.say(sentence(str(error)))
        else:
            super().accept()


class SphereDialog(SettingsDialog):
    def __init__(self, parent: QWidget, session: Session, _: Mapping[str, QAction]) -> None:
        super().__init__(parent, session, "Sphere", "What you give here holds for every row, and wins over the file.")
        self.satellite, self.model = (
            satellite_input(_AS_IN_FILE),
            model_input("from the file or the catalogue, else diffuse"),
        )
        self.satellite.set_value(self._settings.satellite)
        self.model.set_value(self._settings.model)
        self.form.addRow("Satellite", self.satellite)
        self.add_number("Radius", "radius_m", "radius", "from the file or the catalogue")
        self.add_number("Radius ±", "radius_sigma_m", "radius_sigma_m", "default")
        self.form.addRow("Model", self.model)
        self.add_number("Specular fraction", "specular_fraction", "specular_fraction", "for the mixed model, 0 to 1")
        self.form.addRow(Note(f"The models {WHICH_MODEL}"))
        self.borrow = button("Take the Sphere of the Observation Page", self._borrow)
        self.borrow.setEnabled(bool(session.form.answer.sphere))
        self.form.addRow(row(self.borrow, 1))
        self.satellite.setFocus()

    def _borrow(self) -> None:
        sphere = self._session.form.answer.sphere
        self.satellite.set_value(sphere["satellite"])
        self.model.set_value(sphere["model"])
        for name in ("radius_m", "specular_fraction"):
            self.numbers[name].setText("" if sphere[name] is None else f"{sphere[name]:.12g}")

    def changes(self) -> dict[str, Any]:
        return super().changes() | {
            "satellite": self.satellite.value().strip() or None,
            "model": self.model.value() or None,
        }


class RangeDialog(SettingsDialog):
    def __init__(self, parent: QWidget, session: Session, actions: Mapping[str, QAction]) -> None:
        order = (
            "A row's own range comes first, then an orbit, then this range, then a height. "
            "An orbit or a height needs a station."
        )
        super().__init__(parent, session, "Range", order)
        self.orbits = Line()
        self.remove = button("Remove", self._remove_orbits, "Stop using the loaded orbits for this plate.")
        self.form.addRow("Orbits", row(self.orbits, button("Load TLE or OMM…", actions["orbits"].trigger), self.remove))
        self.add_number("Range", "range_km", "range", "one range for every row")
        self.add_number("Orbit height", "height_km", "height_km", "from the file or the catalogue")
        self.add_number("Range ±", "range_sigma_km", "range_sigma_km", "default")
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
    def __init__(self, parent: QWidget, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__(
            parent,
            session,
            "Station",
            "Each row's own station is looked up in the remembered ones. "
            "A station that you give here holds for every row instead.",
        )
        self.station = ListInput("station", f"{_AS_IN_FILE}; or a name, or 39.03 N 76.83 W")
        own = self._settings.station
        self._as_it_was = own.label if own else ""
        self.station.set_value(self._as_it_was)
        self.form.addRow("Station", self.station)
        self.form.addRow(
            "",
            row(
                button("Load a List…", actions["station_list"].trigger),
                button("Remembered Stations…", actions["stations"].trigger),
                1,
            ),
        )
        self.station.setFocus()
        session.lists.changed.connect(self._offer)
        self._offer()

    def _offer(self) -> None:
        names = [*(each.name for each in self._session.lists.stations), self._session.form.fields["station"]]
        self.station.offer(filter(None, dict.fromkeys(names)))

    def changes(self) -> dict[str, Any]:
        if (text := self.station.value().strip()) == self._as_it_was:
            return {}
        return {"station": parse_station(text, self._session.lists.stations) if text else None}
