"""The events among the open plates, and the chosen one drawn."""

from collections.abc import Mapping
from pathlib import Path

import polars as pl
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSlider, QStackedWidget, QWidget

from phasegui.core.shipped import THREE_STATIONS
from phasegui.files.source import Progress
from phasegui.gui.kit.labels import Line, Note, describe, for_window
from phasegui.gui.kit.layout import GAP, Card, Split, column
from phasegui.gui.kit.notice import Invitation, Notice
from phasegui.gui.kit.table import TableView
from phasegui.gui.kit.widgets import Bars, Choice, button
from phasegui.gui.state.page import BasePage, Export
from phasegui.gui.state.session import Session
from phasegui.gui.triangulation.list_columns import event_columns, metres, point_columns
from phasegui.gui.triangulation.ray_views import CloseUp, EarthRays
from phasegui.gui.triangulation.trail_plot import TrailPlot
from phasegui.reduction.batch import Report, provenance
from phasegui.reduction.result_columns import output_of
from phasegui.reduction.triangulation.detail import Event, events_of
from phasegui.reduction.triangulation.points import COLUMNS, Points, triangulate
from phasegui.reduction.triangulation.sightings import NoEvent
from phasegui.text.words import sentence
from phasegui.work.command import command
from phasegui.work.form.readings import place_words

NEEDED = "Triangulation needs rows of one object from two or more stations that overlap in time."
_DIRECTIONS = {"stars": "against stars", "geometric": "geometric"}
_ABOUT_DIRECTIONS = (
    "Directions that were measured against stars need aberration and parallactic refraction. "
    "Geometric ones have had both."
)


class Page(BasePage):
    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__(session, actions)
        self.points: Points | None = None
        self.event_shown: Event | None = None
        self._events, self._facts = pl.DataFrame(), dict[str, str]()
        self._asked: object = None
        self.directions = Choice(_DIRECTIONS, "Kind of directions", _ABOUT_DIRECTIONS, width=11)
        self.directions.activated.connect(lambda _: session.choose_directions(self.directions.value()))
        self.table, self.notice = TableView("Events"), Notice("About These Events", wrapped=True)
        self._list = Card("Events", self.directions).holding(self.table, self.notice, stretched=self.table)
        self.terms = Bars("Size of each term", 4)
        sizes = Card("The four terms").holding(self.terms)
        sizes.subtitle.say("the median error without each")
        self.earth, self.close_up, self.plot = EarthRays(), CloseUp(), TrailPlot()
        far = Card("To scale").holding(self.earth, stretched=self.earth)
        self.moral = Note(tone="ink")
        near = Card("At the sphere").holding(self.close_up, self.moral, stretched=self.close_up)
        self.slider, self.readout = QSlider(Qt.Orientation.Horizontal), Line()
        describe(self.slider, "Point along the trail")
        trail = Card("Along the trail", self.plot.reset, self.slider).holding(
            self.plot, self.readout, stretched=self.plot
        )
        self.slider.setMinimumWidth(180)
        self.plot.show_reset_only_when_zoomed()
        self.point_table = TableView("Points of the event")
        points = Card().holding(self.point_table, stretched=self.point_table)
        column(
            left := QWidget(),
            Split("triangulation-left", {self._list: 170, points: 350}, across=False),
            sizes,
            spacing=GAP,
        ).setStretch(0, 1)
        right = Split(
            "triangulation-right", {Split("triangulation-top", {far: 370, near: 510}): 400, trail: 252}, across=False
        )
        self.invitation = Invitation(
            "Bring the rays together",
            NEEDED,
            button("Open Plates…", actions["open"].trigger),
            button("Try the Example", actions[THREE_STATIONS].trigger, look="primary"),
        )
        self._stack = QStackedWidget()
        for each in (self.invitation, Split("triangulation", {left: 455, right: 887})):
            self._stack.addWidget(each)
        column(self, self._stack, margin=GAP)
        self.table.sort_changed.connect(lambda: self.table.show_sorted(event_columns(self._events), self._events))
        self.table.row_chosen.connect(self._choose_event)
        self.point_table.sort_changed.connect(self._list_points)
        self.point_table.row_chosen.connect(self.slider.setValue)
        self.slider.valueChanged.connect(self._show_point)
        self.plot.point_chosen.connect(self.slider.setValue)
        for changed in (session.open_plates.changed, session.directions_chosen):
            changed.connect(self._follow)

    def showEvent(self, _: object) -> None:
        self._follow()

    def _follow(self) -> None:
        plates = [item.plate for item in self.session.open_plates.items if item.plate.cells.height]
        asked = (plates, self.session.directions)
        self.directions.set_value(self.session.directions)
        if not self.isVisible() or asked == self._asked:
            return

        chosen = {"directions": "geometric"} if self.session.directions == "geometric" else {}

        def work(progress: Progress) -> tuple[Points | None, pl.DataFrame, list[str]]:
            try:
                points = triangulate(
                    [plate.with_settings(**chosen).job(progress) for plate in plates], report := Report()
                )
            except NoEvent as error:
                return None, pl.DataFrame(), [str(error)]
            messages = sorted(report.remarks, key=lambda each: not each.startswith(("Terms", "Rows")))
            return points, events_of(points), [*messages, *report.first_errors]

        def done(result: tuple[Points | None, pl.DataFrame, list[str]]) -> None:
            self._asked, self._facts = asked, provenance([plate.job() for plate in plates]) | {"directions": asked[1]}
            self._show(*result)

        self._asked = None
        self.session.worker.cancel(self)
        if not plates:
            self._show(None, pl.DataFrame(), [NEEDED])
        else:
            self.session.worker.run("Triangulating", work, done, key=self)

    def _show(self, points: Points | None, events: pl.DataFrame, messages: list[str]) -> None:
        self.points, self._events = points, events
        self._stack.setCurrentIndex(points is not None)
        if points is None:
            self.invitation.text.say(for_window(messages[0]))
            return
        self.notice.say(messages)
        self._list.subtitle.say(f"{events.height:,}, with {points.rows.height:,} points")
        self.table.show_sorted(event_columns(events), events)
        self.table.follow(0)
        self._choose_event(0)

    def _choose_event(self, index: int) -> None:
        points, number = self.points, self._events["event"][index]
        assert points
        self.session.worker.run("Triangulating", lambda _: Event(points, number), self._show_event, key=self.plot)

    def _show_event(self, event: Event) -> None:
        self.event_shown = event
        sizes = [
            (term, size, metres(size)) if size >= 0 else (term, 0.0, "not known")
            for term, size in event.term_sizes_m.items()
        ]
        self.terms.show_bars(sizes, "phase")
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(event.rows.height - 1)
            self.slider.setValue(event.rows.height // 2)
        self._list_points()

    def _list_points(self) -> None:
        if event := self.event_shown:
            self.point_table.show_sorted(point_columns(event.rows), event.rows)
            self._show_point(self.slider.value())

    def _show_point(self, index: int) -> None:
        if not (event := self.event_shown):
            return
        values = event.rows.row(index, named=True)
        is_met = values["status"] != "error"
        for view in (self.earth, self.close_up):
            view.show_rays(event.rays(index) if is_met else None, event.stations)
        self.plot.show_event(event, index)
        self.point_table.follow(index)
        moral = (
            "Uncorrected, the rays pass within {} of one point and look right, yet that point is {} from the centre."
        )
        is_clear = is_met and values["miss_uncorrected_m"] < values["phase_bias_m"]
        noisy = "The measured rays miss by {}, which is not drawn. That hides a bias of {} in a single point."
        self.moral.say(
            (moral if is_clear else noisy).format(metres(values["miss_uncorrected_m"]), metres(values["phase_bias_m"]))
            if is_met
            else ""
        )
        time = values["time_utc"][11:23]
        if values["note"]:
            self.readout.say(f"{time}: {sentence(for_window(values['note']))}", values["status"])
        else:
            place = place_words(values["latitude_deg"], values["longitude_deg"], 0).rpartition(",")[0]
            self.readout.say(
                f"{time}: {values['height_km']:,.3f} km above {place}. "
                f"The rays are {values['convergence_deg']:.0f}° apart.",
                "muted",
            )

    def export(self) -> Export | None:
        points, facts = self.points, self._facts
        return Export("triangulated", lambda _: output_of(COLUMNS, [points.rows], facts)) if points else None

    def command_line(self, saved_work: Path | None) -> str | None:
        if not self.points or not saved_work:
            return None if self.points else ""
        return command("triangulate", saved_work.absolute(), f"--directions={self.directions.value()}")
