"""The remembered stations and orbits."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QWidget

from phasegui.core.ephemeris import Orbit
from phasegui.core.errors import InputError
from phasegui.core.findings.work import NAMELESS_STATION
from phasegui.core.orbits import ElementSet
from phasegui.core.precise_orbits import PreciseOrbit
from phasegui.gui.drawing.axes import date_text
from phasegui.gui.kit.dialogs import close_button
from phasegui.gui.kit.inputs import TextInput
from phasegui.gui.kit.labels import Note, describe
from phasegui.gui.kit.layout import Part, column, row
from phasegui.gui.kit.voice import in_window
from phasegui.gui.kit.widgets import button
from phasegui.gui.state.session import Session
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.text.places import parse_station
from phasegui.work.form.readings import place_words


class _ListDialog(QDialog):
    """A list with buttons to load more and to forget some. The parts in `above` stand over it."""

    def __init__(self, parent: QWidget, session: Session, title: str, load: QAction, *above: Part) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self._session = session
        self.list = QListWidget()
        self.list.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.list.setUniformItemSizes(True)
        describe(self.list, title)
        forget = button("Forget", self.forget, "Those that are selected.")
        buttons = row(button("Load…", load.trigger), forget, close_button(self))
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
    """The remembered stations, with a line for typing another. It starts with the form's."""

    def __init__(self, parent: QWidget, session: Session, actions: Mapping[str, QAction]) -> None:
        self.name = QLineEdit(placeholderText="name or number")
        describe(self.name, "Name of the station")
        self.place = TextInput("station", "39.03 N 76.83 W, 45")
        if station := session.form.answer.plate.settings.station:
            self.name.setText(station.name)
            self.place.setText(station.coordinates.replace(",", ", "))
        self.fault = Note(tone="error")
        add = button("Remember", self.remember)
        entry = row(self.name, self.place, add)
        entry.setStretchFactor(self.place, 2)
        introduction = Note("A plate's rows find these by name or number. The form and the Passes page list them.")
        above = (introduction, entry, self.fault)
        super().__init__(parent, session, "Remembered Stations", actions["station_list"], *above)
        add.setDefault(True)

    def lines(self) -> list[str]:
        return [
            f"{each.name}:  {place_words(each.latitude_deg, each.longitude_deg, each.height_m)}"
            for each in self._session.lists.stations
        ]

    def remember(self) -> None:
        name = self.name.text().strip()
        try:
            if not name:
                raise InputError(NAMELESS_STATION())
            station = parse_station(self.place.text())
        except InputError as error:
            self.fault.say(in_window(error.finding))
        else:
            self.fault.say("")
            self._session.add_stations([replace(station, name=name)])

    def forget(self) -> None:
        lists = self._session.lists
        lists.set_stations(forgotten=[lists.stations[index] for index in self.selected()])


def _about(orbits: list[Orbit]) -> str:
    """One line for the orbits of one object."""
    first = orbits[0]
    name = f"{first.label} ({first.norad})" if first.name and first.norad else first.label
    parts = []
    for kind, one in ((ElementSet, "element set"), (PreciseOrbit, "precise orbit")):
        dates = sorted(date_text(each.epoch_mjd) for each in orbits if isinstance(each, kind))
        if len(dates) == 1:
            parts.append(f"{one} of {dates[0]}")
        elif dates:
            parts.append(f"{len(dates):,} {one}s, from {dates[0]} to {dates[-1]}")
    return f"{name}:  {'; '.join(parts)}"


class OrbitsDialog(_ListDialog):
    """The orbits in use, with a line for each object."""

    def __init__(self, parent: QWidget, session: Session, actions: Mapping[str, QAction]) -> None:
        introduction = Note("These give ranges to observations that name their object, and are searched for passes.")
        super().__init__(parent, session, "Remembered Orbits", actions["orbits"], introduction)

    def lines(self) -> list[str]:
        self._objects = OrbitIndex(self._session.lists.orbits).objects
        return list(map(_about, self._objects))

    def forget(self) -> None:
        self._session.lists.forget_orbits({self._objects[index][0].key for index in self.selected()})
