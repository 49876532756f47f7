"""The Stations view: the located stations in a table and on a globe, from all the events or from the earliest."""

import math

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QSlider, QWidget

from phasegui.core.findings.triangulation import LENGTH_ASSUMED
from phasegui.gui.kit.findings import FindingList
from phasegui.gui.kit.labels import Line, Note, describe
from phasegui.gui.kit.layout import Card, Scrolling, Split, column, row
from phasegui.gui.kit.text_grid import TextGrid
from phasegui.gui.kit.voice import Controls
from phasegui.gui.kit.widgets import button
from phasegui.gui.state.session import Session
from phasegui.gui.triangulation import wording
from phasegui.gui.triangulation.globe import Globe
from phasegui.gui.triangulation.list_columns import AXES, station_columns, with_unknown_bias
from phasegui.gui.triangulation.network import ShownNetwork, network_of
from phasegui.gui.triangulation.outcome import LatestOutcome, Outcome
from phasegui.gui.triangulation.station_plan import StationPlan
from phasegui.gui.triangulation.tables import CheckTable
from phasegui.gui.triangulation.wording import counted, metres
from phasegui.reduction.triangulation.located import COLUMNS

_STEP_MS = 350
_MOST_STEPS = 40
"""Play adds several events at a time to a campaign that has more."""
_PLAY = "Play"
_STOP = "Stop"


class StationsView(QWidget):
    """A check box holds a station, and a slider says how many events are used."""

    def __init__(self, session: Session, latest: LatestOutcome, controls: Controls) -> None:
        super().__init__()
        self._session = session
        self._latest = latest
        self.outcome: Outcome | None = None
        self.network: ShownNetwork | None = None
        self._whole: Outcome | None = None
        self._whole_network: ShownNetwork | None = None

        self.stations = CheckTable("Stations", self._is_held)
        self.lengths = button("Lengths…", controls["length"].activate, "Give distances between stations.", "small")
        self.words = Note(tone="ink")
        self.findings = FindingList(controls)
        self.datum = FindingList(controls)
        self.figures = TextGrid()
        describe(self.figures, "Figures of the chosen station")
        self.plan = StationPlan()
        self.globe = Globe()
        self.play = button(_PLAY, self._play_or_stop, "Add the events one by one, and see the network close up.")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMinimum(1)
        describe(self.slider, "Events used", "The stations are located from only the earliest so many events.")
        self.used = Line(tone="muted")
        self._lay_out()

        self._stepper = QTimer(self, interval=_STEP_MS)
        self._stepper.timeout.connect(self._step)
        self.slider.valueChanged.connect(self._use_events)
        self.slider.actionTriggered.connect(self._stop)
        self.stations.turned.connect(self._hold)
        for chosen in (self.stations.row_chosen, self.globe.station_chosen):
            chosen.connect(self.choose_station)

    def _lay_out(self) -> None:
        self._list = Card("Stations", self.lengths).holding(self.stations, stretched=self.stations)
        body = QWidget()
        column(body, self.findings, self.words, self.figures, self.datum, 1)
        scrolling = Scrolling(body)
        self.card = Card("Station").holding(scrolling, stretched=scrolling)
        close_up = Card("Error ellipse").holding(self.plan, stretched=self.plan)
        bottom = Split("stations-bottom", {self.card: 400, close_up: 340})
        left = Split("stations-left", {self._list: 370, bottom: 230}, across=False)
        timeline = row(self.play, self.slider, self.used)
        timeline.setStretch(1, 2)
        self._on_globe = Card("The network").holding(self.globe, timeline, stretched=self.globe)
        column(self, Split("stations", {left: 780, self._on_globe: 570}))

    def show_outcome(self, outcome: Outcome, whole: Outcome) -> None:
        """`whole` is that of all the events, and may be the same one."""
        assert outcome.located
        assert whole.located
        if outcome is self.outcome:
            return
        if whole is not self._whole or self._whole_network is None:
            self._whole = whole
            self._whole_network = network_of(whole.located)
            self._stop()
        earlier = self.network.rows["station"][self.stations.chosen or 0] if self.network else None
        self.outcome = outcome
        self.network = self._whole_network if outcome is whole else network_of(outcome.located)
        all_events = self._whole_network.event_count
        if outcome is whole:
            with QSignalBlocker(self.slider):
                self.slider.setMaximum(all_events)
                self.slider.setValue(all_events)
        for control in (self.play, self.slider):
            control.setEnabled(all_events > 1)
        self.used.say(f"{self.network.event_count:,} of {counted(all_events, 'event')}")

        rows = with_unknown_bias(outcome.located.rows)
        self.stations.fill(station_columns(rows, outcome.choices.fit_clocks), rows, COLUMNS)
        self._list.subtitle.say(self._summary(self.network, len(outcome.choices.length)))
        self.datum.show_findings([each for each in outcome.findings if each.kind is LENGTH_ASSUMED])
        self.globe.show_network(self.network, self._whole_network)
        names = rows["station"].to_list()
        if earlier in names:
            self.choose_station(names.index(earlier), is_new_choice=False)
        else:
            self.choose_station(next(iter(self._whole_network.fitted), 0), is_new_choice=False)

    @staticmethod
    def _summary(network: ShownNetwork, length_count: int) -> str:
        held = int(network.rows["is_held"].sum())
        fitted = len(network.fitted)
        parts = [f"{fitted:,} located", f"{held:,} held"]
        if others := network.rows.height - fitted - held:
            parts.append(f"{others:,} not found")
        if length_count:
            parts.append(counted(length_count, "known length"))
        return ", ".join(parts)

    # The chosen station

    def choose_station(self, station: int, is_new_choice: bool = True) -> None:
        if not (self.outcome and self.outcome.located and self.network and self._whole_network):
            return
        self.stations.choose(station)
        self.globe.choose(station, turning=is_new_choice)
        self.plan.show_station(self.network, self._whole_network, station)
        values = self.stations.rows.facts.row(station, named=True)
        self.card.subtitle.say(values["station"])
        self.findings.show_findings(self.outcome.located.findings.of(station))
        if values["status"] == "error":
            self.words.say("")
            self.figures.show_lines([])
            return
        self.words.say(
            f"{wording.surveyed_place(values['latitude_deg'], values['longitude_deg'])}, {values['height_m']:,.2f} m"
        )
        lines = []
        if not values["is_held"]:
            for axis in AXES:
                shift = wording.with_sigma(values[f"shift_{axis}_m"], values[f"sigma_{axis}_m"])
                lines.append((f"Shift, {axis}", f"{shift} m"))
            lines.append(("Moved by the phase correction", metres(values["phase_bias_m"])))
        if not math.isnan(values["clock_offset_s"]):
            lines.append(("Added to its clock", wording.clock_offset(values["clock_offset_s"])))
        self.figures.show_lines(lines)

    # Holding

    def _is_held(self, station: int) -> Qt.CheckState:
        assert self.network
        rows = self.network.rows
        if rows["station"][station] in self._session.triangulation.fix:
            return Qt.CheckState.Checked
        return Qt.CheckState.PartiallyChecked if rows["is_held"][station] else Qt.CheckState.Unchecked

    def _hold(self, stations: list[int], is_held: bool) -> None:
        assert self.network
        names = self.network.rows["station"].gather(stations).to_list()
        others = [name for name in self._session.triangulation.fix if name not in names]
        self._session.choose_triangulation(fix=(*others, *dict.fromkeys(names)) if is_held else tuple(others))

    # The number of events

    def _use_events(self, count: int) -> None:
        self._latest.use_earliest_events(None if count == self.slider.maximum() else count)

    def _play_or_stop(self) -> None:
        if self._stepper.isActive():
            self._stop()
            return
        if self.slider.value() == self.slider.maximum():
            self.slider.setValue(1)
        self.play.setText(_STOP)
        self._stepper.start()

    def _stop(self) -> None:
        self._stepper.stop()
        self.play.setText(_PLAY)

    def _step(self) -> None:
        """It waits for each fit, so that a slow computer shows every step too."""
        if not self._latest.is_working:
            self.slider.setValue(self.slider.value() + math.ceil(self.slider.maximum() / _MOST_STEPS))
        if self.slider.value() == self.slider.maximum() or not self.isVisible():
            self._stop()
