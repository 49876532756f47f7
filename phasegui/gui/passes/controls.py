"""All that the user chooses about a search: the Search card, and the two limits that stand over the list."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCompleter, QGridLayout, QWidget

from phasegui.core.ephemeris import Orbit
from phasegui.core.findings.finding import Finding
from phasegui.core.findings.passes import FAINT_LEFT_OUT, OUT_OF_HOURS_LEFT_OUT
from phasegui.core.passes.time_zones import own_zone, zone_names
from phasegui.gui.kit.labels import labelled, section
from phasegui.gui.kit.layout import Card, Scrolling, column, row
from phasegui.gui.kit.voice import Control
from phasegui.gui.kit.widgets import Number, Segments
from phasegui.gui.passes.satellite_picker import SatellitePicker
from phasegui.gui.passes.station_picker import StationPicker
from phasegui.gui.passes.typed_choice import TypedChoice
from phasegui.gui.passes.wording import city_of
from phasegui.gui.state.session import Session
from phasegui.work.commands.passes import HOURS, MAX_MAGNITUDE, START, TIMEZONE
from phasegui.work.options.declared import RADIUS_M
from phasegui.work.pass_list import EXAMPLE_START, EXAMPLE_STATION, example_orbits
from phasegui.work.workspace import PassChoice


class Controls(Card):
    """The Search card. The page places `clock` and `limits` itself."""

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__("Search")
        self._session = session
        self.satellites = SatellitePicker(session, actions)
        self.stations = StationPicker(session)
        self.clock = Segments({"utc": "UTC", "local": "Local"}, "Times in UTC, or in the zone that is chosen")
        self.clock.chosen.connect(lambda value: session.choose_passes(local_time=value == "local"))
        self.limits = QWidget()
        self._add_limits()
        nights = _grid()
        self._add_nights(nights)
        self.typed = (self.start, self.zone, self.radius, self.hours, self.magnitude)

        body = QWidget()
        layout = column(body, self.satellites, self.stations, section("Nights"), nights)
        layout.setStretchFactor(self.satellites, 3)
        layout.setStretchFactor(self.stations, 1)
        self._scrolling = Scrolling(body)
        self.holding(self._scrolling, stretched=self._scrolling)

    def _add_limits(self) -> None:
        hours_grid = _grid()
        magnitude_grid = _grid()
        explanation = "Only the passes that reach into these hours, by the clock that the list shows."
        self.hours = TypedChoice(hours_grid, "Hours", explanation, HOURS, self._store_texts)
        self.hours.edit.setPlaceholderText("all, or as 18-23")
        explanation = "Leaves out the passes that stay fainter. The eye sees to about 6, and binoculars to 9."
        self.magnitude = TypedChoice(magnitude_grid, "Faintest", explanation, MAX_MAGNITUDE, self._store_texts)
        self.magnitude.edit.setPlaceholderText("any magnitude")
        self.limits.setLayout(row(hours_grid, magnitude_grid))

    def _add_nights(self, grid: QGridLayout) -> None:
        self.start = TypedChoice(grid, "From (UTC)", "A date or a time in UTC. Empty is now.", START, self._store_texts)
        self.numbers = {
            "days": Number("Days", "How long to search.", (0.1, 3660), 1),
            "min_elevation": Number("Least elevation", "The satellite must be at least this high.", (0, 85), 0, "°"),
            "depression": Number("Sun down", "The Sun must be at least this far below the horizon.", (0, 60), 0, "°"),
        }
        for title, (name, number) in zip(("Days", "Above", "Sun down"), self.numbers.items(), strict=True):
            number.valueChanged.connect(lambda value, name=name: self._session.choose_passes(**{name: value}))
            line = grid.rowCount()
            grid.addWidget(number, line, 1)
            grid.addWidget(labelled(title, number), line, 0)
            grid.setRowMinimumHeight(line + 1, 4)

        explanation = "The zone of Local times: a city, or an offset like UTC+2. Empty is this computer's."
        self.zone = TypedChoice(grid, "Time zone", explanation, TIMEZONE, self._store_zone)
        self.zone.edit.setPlaceholderText(str(own_zone()))
        completer = QCompleter(zone_names(), self, filterMode=Qt.MatchFlag.MatchContains)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.activated.connect(self.zone.enter)
        self.zone.edit.setCompleter(completer)
        explanation = "In metres, for all the chosen satellites. It overrides the catalogue's."
        self.radius = TypedChoice(grid, "Radius (m)", explanation, RADIUS_M, self._store_texts)
        self.radius.edit.setPlaceholderText("catalogue's")

    def by_option(self) -> dict[str, Control]:
        """For the buttons of remedies."""
        satellites = self.satellites
        return {each.option.name: each.control for each in self.typed} | {
            "orbit": Control("Load Orbits", "Load Orbits…", satellites.load.click),
            "satellite": Control("Satellites", "Satellites…", satellites.finder.setFocus),
            "station": Control("Stations", "Stations…", self.stations.place.setFocus),
            "days": Control("Days field", "Days…", self.numbers["days"].setFocus),
        }

    # What is chosen

    @property
    def is_example(self) -> bool:
        return self._session.passes.example or not self._session.lists.orbits

    @property
    def orbits(self) -> tuple[Orbit, ...]:
        return example_orbits() if self.is_example else self._session.lists.orbits

    @property
    def choice(self) -> PassChoice:
        """The session's, with the defaults filled in. The example's station serves only the example's orbits."""
        stored = self._session.passes
        if self.is_example:
            stored = replace(
                stored, stations=stored.stations or (EXAMPLE_STATION,), start=stored.start or EXAMPLE_START
            )
        else:
            stored = replace(stored, stations=tuple(each for each in stored.stations if each != EXAMPLE_STATION))
        return replace(stored, satellites=self.satellites.chosen)

    @property
    def has_fault(self) -> bool:
        """A text that the search needs cannot be read."""
        unused = None if self._session.passes.local_time else self.zone
        return any(each.fault is not None for each in self.typed if each is not unused)

    def _store_texts(self) -> None:
        """A number that cannot be read leaves the stored one as it is."""
        stored = self._session.passes
        self._session.choose_passes(
            start=self.start.text,
            hours=self.hours.text,
            radius_m=self.radius.value if self.radius.fault is None else stored.radius_m,
            max_magnitude=self.magnitude.value if self.magnitude.fault is None else stored.max_magnitude,
        )
        self._scroll_to_fault()

    def _store_zone(self) -> None:
        self._session.choose_passes(timezone=self.zone.text, local_time=True)
        self._scroll_to_fault()

    def _scroll_to_fault(self) -> None:
        """In a low window, the message under a field can be out of view."""
        for each in (self.start, self.zone, self.radius):
            if each.fault is not None:
                self._scrolling.ensureWidgetVisible(each.field.hint, 0, 0)

    def show_choice(self) -> None:
        stored = self._session.passes
        self.satellites.show_choice(self.orbits, stored.satellites)
        self.stations.show_choice(self.choice.stations, stored.together)
        self.subtitle.say("simulated example" if self.is_example else "")
        self.start.edit.setPlaceholderText(EXAMPLE_START if self.is_example else "now")
        for each in self.typed:
            each.show_stored(getattr(stored, each.option.name))
        for name, number in self.numbers.items():
            number.show_value(getattr(stored, name))

        self.clock.set_value("local" if stored.local_time else "utc")
        zone = self.zone.value or own_zone()
        self.clock.buttons["local"].setText(f"Local ({city_of(zone)})" if self.zone.fault is None else "Local")
        self.zone.field.explain(self.zone.fault, str(self.zone.value or "this computer's"))

    def show_left_out(self, findings: Sequence[Finding]) -> None:
        """Under each limit, how many passes it has left out."""
        counts = {each.kind: each.values.get("count") for each in findings}
        for limit, kind in ((self.hours, OUT_OF_HOURS_LEFT_OUT), (self.magnitude, FAINT_LEFT_OUT)):
            limit.field.explain(limit.fault, f"{counts[kind]:,} left out" if kind in counts else "")


def _grid() -> QGridLayout:
    grid = QGridLayout()
    grid.setVerticalSpacing(0)
    return grid
