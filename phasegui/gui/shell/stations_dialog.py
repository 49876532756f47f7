"""The remembered stations."""

from dataclasses import replace

from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QWidget

from phasegui.core.errors import InputError
from phasegui.files.source import Source
from phasegui.gui.kit.dialogs import close_button, files_to_open
from phasegui.gui.kit.inputs import text_input
from phasegui.gui.kit.widgets import Note, button, column, describe, row
from phasegui.gui.state.session import State
from phasegui.reduction.station_lists import read_stations
from phasegui.text.places import parse_station


def load_station_lists(parent: QWidget, state: State) -> None:
    for path in files_to_open(parent, "Load a List of Stations"):
        try:
            stations, messages = read_stations(Source(path))
        except InputError as error:
            stations, messages = (), [str(error)]
        if stations:
            state.set_stations(stations)
            state.told.emit(f"Stations loaded and remembered: {len(stations):,}.")
        if messages:
            state.refused.emit("\n".join(messages))


class StationsDialog(QDialog):
    def __init__(self, parent: QWidget, state: State) -> None:
        super().__init__(parent)
        self.setWindowTitle("Stations")
        self._state = state
        self.list, self.fault = QListWidget(), Note()
        describe(self.list, "Remembered stations")
        self.name, self.place = (
            QLineEdit(placeholderText="name or number"),
            text_input("station", "latitude, east longitude, height in m"),
        )
        describe(self.name, "Name of the station")
        if (station := state.answer.plate.settings.station) is not None:
            self.name.setText(station.name)
            self.place.setText(station.coordinates.replace(",", ", "))
        add = button("Remember", self.remember)
        add.setDefault(True)
        load = button("Load a List…", lambda: load_station_lists(self, state), "A sites.txt file.")
        entry = row(self.name, self.place, add)
        entry.setStretch(1, 2)
        introduction = Note("A plate's rows find these by name or number. The form lists them under Station.")
        column(
            self,
            introduction,
            entry,
            self.fault,
            self.list,
            row(load, button("Forget", self.forget), close_button(self)),
            margin=10,
        )
        self.resize(560, 360)
        state.lists_changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        self.list.clear()
        self.list.addItems([f"{each.name}:  {each.coordinates.replace(',', ', ')}" for each in self._state.stations])

    def remember(self) -> None:
        try:
            if not self.name.text().strip():
                raise InputError("Give the station a name or a number.")
            self._state.set_stations([replace(parse_station(self.place.text()), name=self.name.text().strip())])
            self.fault.say("")
        except InputError as error:
            self.fault.say(str(error), "error")

    def forget(self) -> None:
        if self.list.currentRow() >= 0:
            self._state.set_stations(forgotten=self._state.stations[self.list.currentRow()])
