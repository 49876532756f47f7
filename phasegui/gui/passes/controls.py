"""Choosing the satellites, the stations and the nights."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, QUrl
from PySide6.QtGui import QAction, QDesktopServices, QMouseEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QListWidget, QListWidgetItem, QSizePolicy, QWidget

from phasegui.core.errors import InputError
from phasegui.core.orbits import Orbit
from phasegui.core.station import Station
from phasegui.gui.kit.inputs import TextInput
from phasegui.gui.kit.labels import SMALL, Note, as_tooltip, describe, for_window, labelled, section
from phasegui.gui.kit.layout import Card, Scrolling, column, row
from phasegui.gui.kit.widgets import Number, button
from phasegui.gui.state.session import Session
from phasegui.reduction.options import option_number, option_time
from phasegui.reduction.passes.search import objects_among, usual_choice
from phasegui.text.places import parse_station
from phasegui.text.words import sentence
from phasegui.work.form.readings import place_words
from phasegui.work.pass_list import EXAMPLE_START, EXAMPLE_STATION, example_orbits

CELESTRAK = "https://celestrak.org/NORAD/elements/gp.php?GROUP=geodetic&FORMAT=csv"
_ON, _OFF = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class CheckList(QListWidget):
    """A click anywhere on a line turns its check box."""

    def __init__(self, name: str, lines: int) -> None:
        super().__init__()
        self.setUniformItemSizes(True)
        describe(self, name)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.setMinimumHeight(lines * (self.fontMetrics().height() + 6) + 4)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if item := self.itemAt(event.position().toPoint()):
            item.setCheckState(_OFF if item.checkState() == _ON else _ON)

    def lines(self) -> list[QListWidgetItem]:
        return list(map(self.item, range(self.count())))

    def offer(self, titles: list[str], checked: Iterable[bool], tips: Iterable[str] = ()) -> None:
        with QSignalBlocker(self):
            if titles != [item.text() for item in self.lines()]:
                self.clear()
                self.addItems(titles)
            for item, is_on in zip(self.lines(), checked, strict=True):
                item.setCheckState(_ON if is_on else _OFF)
            for item, tip in zip(self.lines(), tips, strict=False):
                item.setToolTip(as_tooltip(tip))

    def checked(self) -> list[int]:
        return [index for index, item in enumerate(self.lines()) if item.checkState() == _ON]


class Controls(Card):
    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__("Search")
        self._session, choose = session, session.choose_passes
        self.satellites, self.stations = CheckList("Satellites", 4), CheckList("Stations", 2)
        self._objects: tuple[tuple[Orbit, ...], list[str], list[str]] = ((), [], [])
        self._places: list[Station] = []
        self.satellites.itemChanged.connect(lambda: choose(satellites=self.chosen_satellites))
        self.stations.itemChanged.connect(
            lambda: choose(stations=tuple(self._places[i] for i in self.stations.checked()))
        )
        self.finder = QLineEdit(placeholderText="choose by name")
        describe(self.finder, "Find satellites", "Type part of a name to choose just those satellites.")
        self.finder.textEdited.connect(self._choose_named)
        self.celestrak = button(
            "Get from CelesTrak",
            lambda: QDesktopServices.openUrl(QUrl(CELESTRAK)),
            "Opens the geodetic satellites' current orbits in your browser. Save or copy them, "
            "and load or paste them here.",
            "link",
        )
        self.load = button(
            "Load Orbits…", actions["orbits"].trigger, "A TLE or OMM file. You can also drop it on the window."
        )
        self.paste = button("Paste", lambda: actions["paste"].trigger(), "Element sets from the clipboard.")
        self.place = TextInput("station", "as 52.37 N 4.90 E")
        self.place.returnPressed.connect(self._add_place)
        self.together = QCheckBox("Seen by all at once")
        describe(self.together, "Together", "The spans that all the chosen stations share, as triangulation needs.")
        self.together.clicked.connect(lambda is_on: choose(together=is_on))
        self.start, self.radius, self.fault = (
            TextInput("time"),
            TextInput("radius", "catalogue's", "m"),
            Note(tone="error", scale=SMALL),
        )
        describe(self.start, "Start", "A date or a time in UTC. Empty is now.")
        for edit in (self.start, self.radius):
            edit.editingFinished.connect(self._read_texts)
        self.numbers = {
            "days": Number("Days", "How long to search.", (0.1, 3660), 1),
            "min_elevation": Number("Least elevation", "The satellite must be at least this high.", (0, 85), 0, "°"),
            "depression": Number("Sun down", "The Sun must be at least this far below the horizon.", (0, 60), 0, "°"),
        }
        for name, number in self.numbers.items():
            number.valueChanged.connect(lambda value, name=name: choose(**{name: value}))
        grid = QGridLayout()
        grid.setVerticalSpacing(4)
        for line, (title, widget) in enumerate(
            zip(
                ("From (UTC)", "Days", "Above", "Sun down", "Radius"),
                (self.start, *self.numbers.values(), self.radius),
                strict=True,
            )
        ):
            grid.addWidget(labelled(title, widget), line, 0)
            grid.addWidget(widget, line, 1)
        none = button("None", lambda: choose(satellites=()), look="link")
        every = button("All", lambda: choose(satellites=tuple(self._objects[1])), look="link")
        body = QWidget()
        layout = column(
            body,
            *(
                section("Satellites"),
                row(self.load, self.paste),
                self.celestrak,
                row(self.finder, every, none),
                self.satellites,
            ),
            *(
                section("Stations"),
                row(self.place, button("Add", self._add_place, "Remember this place, and search from it.")),
                self.fault,
            ),
            *(self.stations, self.together, section("Nights"), grid),
        )
        layout.setStretchFactor(self.satellites, 3)
        layout.setStretchFactor(self.stations, 1)
        self.holding(scroll := Scrolling(body), stretched=scroll)

    @property
    def is_example(self) -> bool:
        return self._session.passes.example or not self._session.lists.orbits

    @property
    def orbits(self) -> tuple[Orbit, ...]:
        return example_orbits() if self.is_example else self._session.lists.orbits

    @property
    def chosen_stations(self) -> tuple[Station, ...]:
        """The example's station serves only the example's orbits."""
        own = tuple(each for each in self._session.passes.stations if each != EXAMPLE_STATION or self.is_example)
        return own or ((EXAMPLE_STATION,) if self.is_example else ())

    @property
    def start_text(self) -> str:
        return self._session.passes.start or (EXAMPLE_START if self.is_example else "now")

    def _named(self, text: str) -> tuple[str, ...] | None:
        part = text.strip().casefold()
        return tuple(name for name in self._objects[1] if part in name.casefold()) if part else None

    def _choose_named(self, text: str) -> None:
        self._session.choose_passes(satellites=self._named(text))
        if checked := self.satellites.checked():
            self.satellites.scrollToItem(self.satellites.item(checked[0]))

    def _add_place(self) -> None:
        try:
            station = parse_station(text := self.place.text(), self._session.lists.stations)
        except InputError as error:
            self.fault.say(str(error))
            return
        self.fault.say("")
        self.place.clear()
        if station not in self._session.lists.stations:
            self._session.lists.set_stations([station := replace(station, name=station.name or " ".join(text.split()))])
        others = (each for each in self.chosen_stations if each not in (EXAMPLE_STATION, station))
        self._session.choose_passes(stations=(*others, station))

    def _read_texts(self) -> None:
        start, radius = self.start.text().strip(), self.radius.text().strip()
        try:
            option_time(start or "now")
            changes = {"start": start, "radius_m": option_number("radius_m", radius) if radius else None}
        except InputError as error:
            self.fault.say(sentence(for_window(str(error))))
            return
        self.fault.say("")
        if replace(self._session.passes, **changes) != self._session.passes:  # type: ignore[arg-type]
            self._session.choose_passes(**changes)

    def show_choice(self) -> None:
        choice, orbits, stations = self._session.passes, self.orbits, self.chosen_stations
        if self._objects[0] is not orbits:
            objects = objects_among(orbits)
            self._objects = orbits, list(objects), usual_choice(objects)
        _, names, usual = self._objects
        chosen = set(usual if choice.satellites is None else choice.satellites)
        if chosen != set(self._named(self.finder.text()) or ()):
            self.finder.clear()
        self.satellites.offer(names, (name in chosen for name in names))
        places = list(dict.fromkeys((*stations, *self._session.lists.stations)))
        # The chosen ones come first, but no line moves away from under a click.
        if set(places) != set(self._places) or set(stations) != {self._places[i] for i in self.stations.checked()}:
            self._places = places
            self.stations.scrollToTop()
        tips = (place_words(each.latitude_deg, each.longitude_deg, each.height_m) for each in self._places)
        self.stations.offer([each.label for each in self._places], (each in stations for each in self._places), tips)
        self.together.setChecked(choice.together)
        self.together.setEnabled(len(stations) > 1)
        self.subtitle.say("simulated example" * self.is_example)
        self.start.setPlaceholderText(self.start_text)
        for edit, text in (
            (self.start, choice.start),
            (self.radius, f"{choice.radius_m:.12g}" if choice.radius_m else ""),
        ):
            if not edit.hasFocus():
                edit.setText(text)
        for name, number in self.numbers.items():
            number.show_value(getattr(choice, name))

    @property
    def chosen_satellites(self) -> tuple[str, ...]:
        return tuple(self._objects[1][index] for index in self.satellites.checked())
