"""The remembered stations and orbits."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QWidget

from phasegui.core.errors import InputError
from phasegui.core.orbits import Orbit
from phasegui.gui.drawing.axes import clock_text
from phasegui.gui.kit.dialogs import close_button
from phasegui.gui.kit.inputs import TextInput
from phasegui.gui.kit.labels import Note, describe
from phasegui.gui.kit.layout import Part, column, row
from phasegui.gui.kit.widgets import button
from phasegui.gui.state.session import Session
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.text.places import parse_station
from phasegui.work.form.readings import place_words


class _ListDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session, title: str, load: QAction, *above: Part) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self._session = session
        self.list = QListWidget()
        self.list.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.list.setUniformItemSizes(True)
        describe(self.list, title)
        buttons = row(
            button("Load…", load.trigger), button("Forget", self.forget, "Those that are selected."), close_button(self)
        )
        column(self, *above, self.list, buttons, margin=14, spacing=8)
        self.resize(600, 380)
        session.lists.changed.connect(self._show)
        self._show()

    def lines(self) -> list[str]:
        raise NotImplementedError

    def forget(self) -> None:
        raise NotImplementedError

    def selected(self) -> list[int]:
        return [index.row() for index in self.list.selectedIndexes()]

    def _show(self) -> None:
        self.list.clear()
        self.list.addItems(self.lines())


class StationsDialog(_ListDialog):
    def __init__(self, parent: QWidget, session: Session, actions: Mapping[str, QAction]) -> None:
        self.name, self.place = QLineEdit(placeholderText="name or number"), TextInput("station", "39.03 N 76.83 W, 45")
        describe(self.name, "Name of the station")
        if station := session.form.answer.plate.settings.station:
            self.name.setText(station.name)
            self.place.setText(station.coordinates.replace(",", ", "))
        add, self.fault = button("Remember", self.remember), Note(tone="error")
        entry = row(self.name, self.place, add)
        entry.setStretch(1, 2)
        introduction = Note("A plate's rows find these by name or number. The form and the Passes page list them.")
        super().__init__(
            parent, session, "Remembered Stations", actions["station_list"], introduction, entry, self.fault
        )
        add.setDefault(True)

    def lines(self) -> list[str]:
        return [
            f"{each.name}:  {place_words(each.latitude_deg, each.longitude_deg, each.height_m)}"
            for each in self._session.lists.stations
        ]

    def remember(self) -> None:
        try:
            if not self.name.text().strip():
                raise InputError("Give the station a name or a number.")
            self._session.add_stations([replace(parse_station(self.place.text()), name=self.name.text().strip())])
            self.fault.say("")
        except InputError as error:
            self.fault.say(str(error))

    def forget(self) -> None:
        lists = self._session.lists
        lists.set_stations(forgotten=[lists.stations[index] for index in self.selected()])


def _about(sets: list[Orbit]) -> str:
    first, last = (clock_text(pick(each.epoch_mjd for each in sets), 0, 10) for pick in (min, max))
    number = f" ({sets[0].norad})" * bool(sets[0].name and sets[0].norad)
    return f"{sets[0].label}{number}:  " + (
        f"epoch {first}" if len(sets) == 1 else f"{len(sets):,} element sets, from {first} to {last}"
    )


class OrbitsDialog(_ListDialog):
    def __init__(self, parent: QWidget, session: Session, actions: Mapping[str, QAction]) -> None:
        introduction = Note("These give ranges to observations that name their object, and are searched for passes.")
        super().__init__(parent, session, "Remembered Orbits", actions["orbits"], introduction)

    def lines(self) -> list[str]:
        self._objects = OrbitIndex(self._session.lists.orbits).objects
        return list(map(_about, self._objects))

    def forget(self) -> None:
        self._session.lists.forget_orbits({self._objects[index][0].key for index in self.selected()})
