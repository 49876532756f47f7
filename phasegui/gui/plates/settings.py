"""The settings that hold for every row of the plate: a bar for the sphere, and a dialog for the rest."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QFormLayout, QLabel, QLineEdit, QWidget

from phasegui.core.errors import InputError
from phasegui.gui.kit.dialogs import ok_and_cancel
from phasegui.gui.kit.inputs import ListInput, model_input, satellite_input, text_input
from phasegui.gui.kit.widgets import Note, button, column, labelled, row
from phasegui.gui.state.session import State
from phasegui.reduction.options import option_number
from phasegui.text.places import parse_station
from phasegui.text.words import sentence

_AS_IN_FILE = "from the file"


def _number(name: str, text: str) -> float | None:
    return option_number(name, text) if text.strip() else None


def _text(value: float | None) -> str:
    return "" if value is None else f"{value:.12g}"


class SphereBar(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self.satellite, self.model = satellite_input(_AS_IN_FILE), model_input("automatic")
        self.satellite.setMinimumContentsLength(10)
        self.numbers = {
            "radius_m": text_input("radius", "automatic"),
            "specular_fraction": text_input("specular_fraction", "0 to 1"),
        }
        self.fault = Note()
        """For the panel to place below the bar."""
        self._pause = QTimer(self, singleShot=True, interval=500)  # one step of undo for a value, not for each key
        self._pause.timeout.connect(self._apply)
        for widget in (self.satellite, self.satellite.edit, self.model, *self.numbers.values()):
            widget.setAccessibleName(f"{widget.accessibleName()} of the plate")
        for edit in (self.satellite.edit, *self.numbers.values()):
            edit.textEdited.connect(lambda _: self._pause.start())
            edit.editingFinished.connect(self._apply)
        for edit in self.numbers.values():
            edit.setFixedWidth(self.fontMetrics().horizontalAdvance("automatic") + 14)
        self.satellite.activated.connect(self._apply)
        self.model.activated.connect(self._apply)
        radius, share = self.numbers.values()
        parts = (labelled("All rows:", self.satellite), self.satellite, labelled("radius", radius), radius, QLabel("m"))
        self.setLayout(row(*parts, labelled(" model", self.model), self.model, share))
        state.shelf.changed.connect(self._fill)
        self._fill()

    def _apply(self) -> None:
        self._pause.stop()
        model = self.model.value() or None
        try:
            numbers = {name: _number(name, edit.text()) for name, edit in self.numbers.items()}
        except InputError as error:
            self.fault.say(f"{sentence(str(error))} The table still has the earlier value.", "error")
            return
        self.fault.say("")
        numbers |= {} if model == "mixed" else {"specular_fraction": None}
        self._state.shelf.change_settings(
            "Sphere", satellite=self.satellite.value().strip() or None, model=model, **numbers
        )

    def _fill(self) -> None:
        if not (plate := self._state.shelf.plate):
            return
        settings = plate.settings
        self._pause.stop()
        self.fault.say("")
        if self.satellite.value().strip() != (settings.satellite or ""):
            self.satellite.set_value(settings.satellite)
        self.model.set_value(settings.model)
        for name, edit in self.numbers.items():
            with suppress(InputError):
                if _number(name, edit.text()) == getattr(settings, name):
                    continue  # "1." must stay while "1.5" is being typed
            edit.setText(_text(getattr(settings, name)))
        self.numbers["specular_fraction"].setVisible(settings.model == "mixed")


class RangeDialog(QDialog):
    def __init__(self, parent: QWidget, state: State, actions: Mapping[str, QAction]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Range and Station")
        self._state = state
        assert state.shelf.plate
        settings = state.shelf.plate.settings
        self.station = ListInput("station", "from the file and the remembered stations")
        if settings.station:
            self.station.set_value(settings.station.name or settings.station.coordinates)
        self.numbers: dict[str, QLineEdit] = {
            name: text_input(field, placeholder)
            for name, field, placeholder in (
                ("range_km", "range", "one range for every row"),
                ("height_km", "height_km", "the catalogue's"),
                ("radius_sigma_m", "radius_sigma_m", "default"),
                ("range_sigma_km", "range_sigma_km", "default"),
            )
        }
        self._orbits, self.fault = QLabel(), Note()
        forget = button("Remove", partial(state.set_orbits, (), ()), "Stop using the loaded element sets.")
        form = QFormLayout()
        form.addRow(
            labelled("Station", self.station), row(self.station, button("Stations…", actions["stations"].trigger))
        )
        form.addRow("Orbit", row(self._orbits, 1, button("Load TLE or OMM…", actions["orbits"].trigger), forget))
        for title, (name, edit) in zip(
            ("Range (km)", "Orbit height (km)", "Radius ± (m)", "Range ± (km)"), self.numbers.items(), strict=True
        ):
            edit.setText(_text(getattr(settings, name)))
            form.addRow(title, edit)
        order = "A row's own range comes first, then an orbit, then this range, then a height with a station."
        column(self, Note(order), form, self.fault, ok_and_cancel(self), margin=10)
        self.setMinimumWidth(560)
        self.station.setSizePolicy(self.numbers["range_km"].sizePolicy())
        state.lists_changed.connect(self._show_lists)
        self._show_lists()

    def _show_lists(self) -> None:
        state, plate = self._state, self._state.shelf.plate
        self.station.offer(
            filter(None, dict.fromkeys([*(each.name for each in state.stations), state.form["station"]]))
        )
        count = len(plate.settings.orbits) + len(plate.own_orbits) if plate else 0
        self._orbits.setText(f"element sets: {count:,}" if count else "none")

    def accept(self) -> None:
        text = self.station.value().strip()
        try:
            station = parse_station(text, self._state.stations) if text else None
            numbers = {name: _number(name, edit.text()) for name, edit in self.numbers.items()}
        except InputError as error:
            self.fault.say(sentence(str(error)), "error")
            return
        self._state.shelf.change_settings("Range and Station", station=station, **numbers)
        super().accept()
