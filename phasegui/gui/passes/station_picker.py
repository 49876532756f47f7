"""Typing a place, and choosing among the remembered stations."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QWidget

from phasegui.core.errors import InputError
from phasegui.core.station import Station
from phasegui.gui.kit.field import Hint
from phasegui.gui.kit.inputs import TextInput
from phasegui.gui.kit.labels import describe, section
from phasegui.gui.kit.layout import column, row
from phasegui.gui.kit.widgets import button
from phasegui.gui.passes.check_list import CheckList
from phasegui.gui.state.session import Session
from phasegui.text.places import parse_station
from phasegui.work.form.readings import place_words
from phasegui.work.pass_list import EXAMPLE_STATION


class StationPicker(QWidget):
    """The Stations part of the search."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._offered: list[Station] = []
        self.place = TextInput("station", "as 52.37 N 4.90 E")
        self.hint = Hint(self.place)
        self.place.returnPressed.connect(self._add_place)
        self.place.textEdited.connect(lambda: self.hint.explain(None))
        add = button("Add", self._add_place, "Remember this place, and search from it.")
        self.list = CheckList("Stations", 2)
        self.list.turned.connect(lambda: session.choose_passes(stations=self.chosen))
        self.together = QCheckBox("Seen by all at once")
        describe(self.together, "Together", "The spans that all the chosen stations share, as triangulation needs.")
        self.together.clicked.connect(lambda is_on: session.choose_passes(together=is_on))
        layout = column(self, section("Stations"), row(self.place, add), self.hint, self.list, self.together, spacing=2)
        layout.setStretchFactor(self.list, 1)

    @property
    def chosen(self) -> tuple[Station, ...]:
        return tuple(self._offered[line] for line in self.list.checked())

    def show_choice(self, stations: tuple[Station, ...], together: bool) -> None:
        """The chosen ones come first, but no line moves away from under a click."""
        offered = list(dict.fromkeys(stations))
        places = {each.coordinates for each in offered}
        for each in self._session.lists.stations:
            if each.coordinates not in places:  # a list of stations gives one place by its code and by its name
                offered.append(each)
                places.add(each.coordinates)
        if set(offered) != set(self._offered) or set(stations) != set(self.chosen):
            self._offered = offered
            self.list.scrollToTop()
        self.list.offer(
            [each.label for each in self._offered],
            (line for line, each in enumerate(self._offered) if each in stations),
            [place_words(each.latitude_deg, each.longitude_deg, each.height_m) for each in self._offered],
        )
        self.together.setChecked(together)
        self.together.setEnabled(len(stations) > 1)

    def _add_place(self) -> None:
        text = " ".join(self.place.text().split())
        remembered = self._session.lists.stations
        try:
            station = parse_station(text, remembered)
        except InputError as error:
            self.hint.explain(error.finding)
            return
        self.hint.explain(None, place_words(station.latitude_deg, station.longitude_deg, station.height_m))
        self.place.clear()
        if station not in remembered:
            station = replace(station, name=station.name or text)
            self._session.lists.set_stations([station])
        others = [each for each in self.chosen if each not in (EXAMPLE_STATION, station)]
        self._session.choose_passes(stations=(*others, station))
