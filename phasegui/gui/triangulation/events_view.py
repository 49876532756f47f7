"""The Events view: the list of events, and the chosen one's points and images, listed and drawn."""

from functools import partial

import numpy as np
import polars as pl
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QSlider, QStackedWidget, QWidget

from phasegui.core.triangulation.events import NO_EVENT
from phasegui.gui.kit.labels import Note, describe
from phasegui.gui.kit.layout import Card, Split, column
from phasegui.gui.kit.voice import Controls
from phasegui.gui.kit.widgets import Segments, button
from phasegui.gui.state.open_plates import OpenPlate
from phasegui.gui.state.worker import Worker
from phasegui.gui.triangulation.event_card import EventCard
from phasegui.gui.triangulation.list_columns import event_columns, event_rows, image_columns, point_columns
from phasegui.gui.triangulation.outcome import Outcome
from phasegui.gui.triangulation.plate_edits import PlateEdits
from phasegui.gui.triangulation.ray_views import CloseUp, EarthRays
from phasegui.gui.triangulation.shown_event import ShownEvent
from phasegui.gui.triangulation.tables import CheckTable, ResultTable
from phasegui.gui.triangulation.trail_plots import IMAGE_COLUMNS, PARTS, ResidualPlot, TrailPlot
from phasegui.gui.triangulation.wording import counted, metres
from phasegui.reduction.triangulation.points import COLUMNS

_SAME_EVENT = np.timedelta64(1, "m")
"""A new fit may move an event's start by this much, as the clocks change."""
_EVENT_COLUMNS = (
    "satellite",
    "time_utc",
    "stations",
    "points",
    "sigma_m",
    "phase_bias_m",
    "rms_arcsec",
    "status",
    "note",
)


def _moral(miss_m: float, bias_m: float) -> str:
    """What the close-up teaches. `miss_m` is that of the uncorrected rays."""
    if miss_m < bias_m:
        return (
            f"Uncorrected, the rays pass within {metres(miss_m)} of one point and look right, "
            f"yet that point is {metres(bias_m)} from the centre."
        )
    return f"The measured rays miss by {metres(miss_m)}, which is not drawn. That hides a bias of {metres(bias_m)}."


def _same_event(events: pl.DataFrame, earlier: ShownEvent | None) -> int | None:
    """The row of the event that was on show before a new fit, if it is still there."""
    if earlier is None:
        return None
    starts = events["time_utc"].str.slice(0, 16).to_numpy().astype("datetime64[m]")
    apart = np.abs(starts - np.datetime64(earlier.rows["time_utc"][0][:16]))
    is_same_object = events["satellite"].cast(pl.String).fill_null("") == earlier.satellite
    is_same = is_same_object.to_numpy() & (apart <= _SAME_EVENT)
    return int(min(np.flatnonzero(is_same), key=lambda each: apart[each])) if is_same.any() else None


def _event_of_new_plate(outcome: Outcome, earlier: Outcome | None) -> int | None:
    """The first event of the last plate, if that plate has only now come to take part."""
    items = outcome.inputs.items
    result = outcome.triangulation
    if result is None or (earlier and items[-1] in earlier.inputs.items):
        return None
    events = result.adjustment.events.of_image
    images = np.flatnonzero(events != NO_EVENT)
    own = images[result.sightings.plate_of(images) == len(items) - 1]
    return int(events[own].min()) if len(own) else None


class EventsView(QWidget):
    """Points and Residuals are two ways of looking at one event. Each has its table and its plot."""

    def __init__(self, worker: Worker, edits: PlateEdits, controls: Controls) -> None:
        super().__init__()
        self._worker = worker
        self._edits = edits
        self.outcome: Outcome | None = None
        self.shown: ShownEvent | None = None
        self._events = pl.DataFrame()

        self.events = ResultTable("Events")
        self.points = ResultTable("Points of the event")
        self.images = CheckTable("Images of the event", self._is_used)
        self.looks = Segments({"points": "Points", "images": "Residuals"}, "Points or residuals")
        self.earth = EarthRays()
        self.close_up = CloseUp()
        self.moral = Note(tone="ink")
        self.give_sphere = button("Give the Sphere…", controls["radius_m"].activate, look="primary")
        self.trail = TrailPlot()
        self.residuals = ResidualPlot()
        self.part = Segments({name: title.title() for name, title in PARTS.items()}, "Part of the residual")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        describe(self.slider, "Point along the trail")
        self.card = EventCard(controls)
        self._lay_out()

        self.events.row_chosen.connect(self._choose_event)
        self.looks.chosen.connect(self._look_at)
        self.part.chosen.connect(self.residuals.show_part)
        for chosen in (self.points.row_chosen, self.trail.chosen, self.slider.valueChanged):
            chosen.connect(self.choose_point)
        for chosen in (self.images.row_chosen, self.residuals.chosen):
            chosen.connect(self.choose_image)
        self.images.turned.connect(self._use_images)
        self._look_at("points")

    def _lay_out(self) -> None:
        self._event_list = Card("Events").holding(self.events, stretched=self.events)
        self._tables = QStackedWidget()
        self._tables.addWidget(self.points)
        self._tables.addWidget(self.images)
        self._row_list = Card("The event", self.looks).holding(self._tables, stretched=self._tables)
        left = Split("events-left", {self._event_list: 200, self._row_list: 400}, across=False)

        far = Card("To scale").holding(self.earth, stretched=self.earth)
        near = Card("At the sphere", self.give_sphere).holding(self.close_up, self.moral, stretched=self.close_up)
        self.give_sphere.hide()
        self._plots = QStackedWidget()
        self._plots.addWidget(self.trail)
        self._plots.addWidget(self.residuals)
        self.slider.setMinimumWidth(110)
        along = Card("Along the trail", self.trail.reset, self.residuals.reset, self.slider, self.part)
        along.holding(self._plots, stretched=self._plots)
        top = Split("events-top", {far: 330, near: 480})
        bottom = Split("events-bottom", {along: 440, self.card: 300})
        right = Split("events-right", {top: 330, bottom: 270}, across=False)
        column(self, Split("events", {left: 605, right: 745}))

    @property
    def table_in_use(self) -> ResultTable:
        """The one whose rows Copy takes."""
        if self.events.hasFocus():
            return self.events
        return self.images if self._looks_at_images else self.points

    @property
    def _looks_at_images(self) -> bool:
        return self.looks.value() == "images"

    def _look_at(self, look: str) -> None:
        at_images = look == "images"
        self._tables.setCurrentWidget(self.images if at_images else self.points)
        self._plots.setCurrentWidget(self.residuals if at_images else self.trail)
        self.slider.setVisible(not at_images)
        self.part.setVisible(at_images)
        for plot in (self.trail, self.residuals):
            plot.go_home()
        self._show_choice()

    # The events

    def show_outcome(self, outcome: Outcome) -> None:
        assert outcome.points
        if outcome is self.outcome and self.shown and self.shown.outcome is outcome:
            return
        of_new_plate = _event_of_new_plate(outcome, self.outcome)
        self.outcome = outcome
        self._events = event_rows(outcome.points)
        self._event_list.subtitle.say(f"{self._events.height:,}, with {counted(outcome.points.rows.height, 'point')}")
        self.events.fill(event_columns(self._events), self._events, _EVENT_COLUMNS)
        same = _same_event(self._events, self.shown)
        index = same if of_new_plate is None else self._events["event"].index_of(of_new_plate)
        self.events.choose(index or 0)
        self._choose_event(index or 0, keeps_place=same is not None and index == same)

    def _choose_event(self, index: int, keeps_place: bool = False) -> None:
        outcome = self.outcome
        assert outcome
        number = self._events["event"][index]
        show = partial(self._show_event, keeps_place=keeps_place)
        self._worker.run("Triangulating", lambda _: ShownEvent(outcome, number), show, key=self)

    def _show_event(self, event: ShownEvent, keeps_place: bool) -> None:
        """With `keeps_place`, it is a new fit of the event on show, and the same rows stay chosen."""
        self.shown = event
        last_point = event.rows.height - 1
        point = min(self.points.chosen or 0, last_point) if keeps_place else event.rows.height // 2
        worst_image = event.images.select((pl.col("east_arcsec") ** 2 + pl.col("north_arcsec") ** 2).arg_max()).item()
        image = min(self.images.chosen or 0, event.images.height - 1) if keeps_place else worst_image or 0
        self.points.fill(point_columns(event.rows), event.rows, COLUMNS)
        self.images.fill(image_columns(event.images), event.images, IMAGE_COLUMNS)
        self.points.choose(point)
        self.images.choose(image)
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(last_point)
        self.give_sphere.setVisible(event.lacks_sphere)
        self.card.show_event(event)
        self._show_choice()

    # The chosen point and image

    def choose_point(self, index: int) -> None:
        self.points.choose(index)
        self._show_choice()

    def choose_image(self, index: int) -> None:
        """The rays are then drawn for the point that is nearest in time."""
        if self.shown:
            self.images.choose(index)
            self.points.choose(int(np.abs(self.shown.mjd - self.shown.images["mjd"][index]).argmin()))
            self._show_choice()

    def _show_choice(self) -> None:
        event = self.shown
        if event is None:
            return
        index = self.points.chosen or 0
        point = event.rows.row(index, named=True)
        rays = None if point["status"] == "error" else event.rays(index)
        for view in (self.earth, self.close_up):
            view.show_rays(event, rays)
        self.moral.say(_moral(point["miss_uncorrected_m"], point["phase_bias_m"]) if rays and event.has_bias else "")
        with QSignalBlocker(self.slider):
            self.slider.setValue(index)
        self.trail.show_event(event, index)
        self.residuals.show_event(event, self.images.chosen or 0)
        if self._looks_at_images:
            self.card.show_image(event, self.images.chosen or 0)
            self._row_list.subtitle.say(f"{counted(event.images.height, 'image')}, rms {event.rms_arcsec:,.2f}″")
        else:
            self.card.show_point(event, index, rays)
            all_points = counted(event.point_count, "point")
            is_thinned = event.rows.height < event.point_count
            self._row_list.subtitle.say(f"{event.rows.height:,} of its {all_points}" if is_thinned else all_points)

    # Leaving images out

    def _is_used(self, image: int) -> Qt.CheckState:
        assert self.shown
        item, plate_row = self.shown.origin_of(image)
        is_left_out = plate_row in item.plate.settings.participation.left_out_rows
        return Qt.CheckState.Unchecked if is_left_out else Qt.CheckState.Checked

    def _use_images(self, images: list[int], is_used: bool) -> None:
        assert self.shown
        inputs = self.shown.outcome.inputs
        rows_by_plate: dict[OpenPlate, list[int]] = {}
        for item, plate_row in map(self.shown.origin_of, images):
            rows_by_plate.setdefault(item, []).append(plate_row)
        for item, plate in zip(inputs.items, inputs.plates, strict=True):
            if item in rows_by_plate and item.plate.cells is plate.cells:  # else the rows may have moved since
                self._edits.leave_out(item, rows_by_plate[item], not is_used)
