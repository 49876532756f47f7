"""The observation form."""

import math
from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QLineEdit, QScrollArea, QToolButton, QWidget

from phasegui.core.frames import FRAME_TITLES
from phasegui.core.satellites import find_satellite
from phasegui.core.timescales import SCALES
from phasegui.gui.kit.inputs import TERMS, ListInput, model_input, satellite_input, text_input
from phasegui.gui.kit.widgets import (
    Choice,
    Line,
    Note,
    button,
    column,
    describe,
    for_window,
    heading,
    labelled,
    row,
)
from phasegui.gui.observation.readings import readings
from phasegui.gui.state.session import State
from phasegui.text.angles import split_pair
from phasegui.text.words import sentence
from phasegui.work.typed_observation import HORIZONTAL

# field: its label, its unit, and its placeholder
_TEXTS = {
    "radius": ("Radius", "m", ""),
    "specular_fraction": ("Specular", "", "0 to 1"),
    "time": ("Time", "", "1967-03-14 09:14:40"),
    "ra": ("RA", "", "h:m:s, or degrees"),
    "dec": ("Dec", "", "d:m:s, or degrees"),
    "range": ("Range", "km", "from station and orbit"),
    "height_km": ("Height", "km", "of the orbit"),
    "sun_ra": ("Sun RA", "", "computed"),
    "sun_dec": ("Sun Dec", "", "computed"),
    "radius_sigma_m": ("Radius ±", "m", "default"),
    "range_sigma_km": ("Range ±", "km", "default"),
    "precision": ("Precision", "″", "not known"),
}
_MORE = ("height_km", "sun_ra", "sun_dec", "radius_sigma_m", "range_sigma_km", "precision")
_PARTNERS = {
    "ra": ("ra", "dec"),
    "dec": ("ra", "dec"),
    "sun_ra": ("sun_ra", "sun_dec"),
    "sun_dec": ("sun_ra", "sun_dec"),
}


def _one_key_apart(before: str, after: str) -> bool:
    shorter, longer = sorted((before, after), key=len)
    return any(longer[:at] + longer[at + 1 :] == shorter for at in range(len(longer)))


class Form(QWidget):
    def __init__(self, state: State, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._state = state
        self.inputs: dict[str, QLineEdit | Choice] = {}
        self.notes: dict[str, Note] = {}
        self._labels: dict[str, QLabel] = {}
        self._origin, self._orbits = Line("muted"), Note()
        self._stations = ListInput("station", "optional: lat, lon, height")
        self._more = QToolButton(autoRaise=True)
        self._more.setText("Orbit, Sun by hand, uncertainties")
        self._more.setCheckable(True)

        body, extras = QWidget(), QWidget()
        column(body, self._main_fields(actions), self._more, extras).addStretch()
        self._grid = self._new_grid(extras)
        load = button("Load TLE or OMM…", actions["orbits"].trigger, "With a station, an orbit gives the range.")
        self._add_widget("Orbit", load, self._orbits)
        for field in _MORE:
            self._add_text(field)
        self._more.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        describe(self._more, "More fields")
        self._more.toggled.connect(extras.setVisible)
        self._more.toggled.connect(self._point_arrow)
        self._point_arrow(False)
        extras.hide()

        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(body)
        scroll.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 36)
        self._add = button(
            "Add to Plate", actions["add"].trigger, "Append this observation to the plate, or start one."
        )
        clear = button("Clear", lambda: state.set_form({}), "Empty the form for a new observation.")
        self._back = button("Retrieve", state.bring_back, "Bring back the observation that you had typed.")
        column(self, row(heading("Observation"), self._origin), scroll, row(clear, self._back, 1, self._add))

        state.observed.connect(self._show_readings)
        state.form_replaced.connect(self._fill)
        state.lists_changed.connect(self._show_lists)
        self._show_lists()
        self._fill()
        self._show_readings()

    def _point_arrow(self, opened: bool) -> None:
        self._more.setArrowType(Qt.ArrowType.DownArrow if opened else Qt.ArrowType.RightArrow)

    def _new_grid(self, parent: QWidget) -> QGridLayout:
        grid = QGridLayout(parent)
        grid.setContentsMargins(0, 0, 2, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(1, 1)
        grid.setColumnMinimumWidth(0, self.fontMetrics().horizontalAdvance("Precision"))
        return grid

    def _main_fields(self, actions: Mapping[str, QAction]) -> QWidget:
        main = QWidget()
        self._grid = self._new_grid(main)
        self._add_field("satellite", "Satellite", satellite_input("any sphere"))
        self._add_text("radius")
        self._add_field("model", "Model", model_input("automatic"))
        self._add_text("specular_fraction")
        self.spread = button(
            "Use for All Rows", self._spread, "Give every row of the plate this satellite, radius and model."
        )
        self._grid.addWidget(self.spread, self._grid.rowCount(), 1, 1, 2)
        self._add_gap()
        self._add_text("time")
        self._add_field("time_scale", "Scale", Choice({each: each.upper() for each in SCALES}, *TERMS["time_scale"]))
        self._add_text("ra")
        self._add_text("dec")
        self._add_field("frame", "Frame", Choice(FRAME_TITLES | {HORIZONTAL: "azimuth, elevation"}, *TERMS["frame"]))
        self._add_text("range")
        self._add_gap()
        manage = QToolButton()
        manage.setText("…")
        describe(manage, "Stations", "Name and remember this station, or load a list of stations.")
        manage.clicked.connect(actions["stations"].trigger)
        self._add_field("station", "Station", self._stations, manage)
        return main

    def _add_gap(self) -> None:
        self._grid.setRowMinimumHeight(self._grid.rowCount(), 6)

    def _add_widget(self, title: str, widget: QWidget, note: Note, beside: QWidget | None = None) -> QLabel:
        line, label = self._grid.rowCount(), labelled(title, widget)
        self._grid.addWidget(label, line, 0)
        self._grid.addWidget(widget, line, 1, 1, 1 if beside else 2)
        if beside:
            self._grid.addWidget(beside, line, 2)
        self._grid.addWidget(note, line + 1, 1, 1, 2)
        return label

    def _add_text(self, field: str) -> None:
        title, unit, placeholder = _TEXTS[field]
        self._add_field(field, title, text_input(field, placeholder), QLabel(unit) if unit else None)

    def _add_field(self, field: str, title: str, widget: QLineEdit | Choice, beside: QWidget | None = None) -> None:
        self.inputs[field], self.notes[field] = widget, Note()
        self._labels[field] = self._add_widget(title, widget, self.notes[field], beside)
        if isinstance(widget, Choice):
            widget.activated.connect(partial(self._picked, field))
        edit = widget.edit if isinstance(widget, ListInput) else widget
        if isinstance(edit, QLineEdit):
            edit.textEdited.connect(partial(self._typed, field))
            if field in _PARTNERS:
                edit.editingFinished.connect(lambda: self._split(field, edit.text()))

    def _picked(self, field: str, _: int) -> None:
        widget = self.inputs[field]
        assert isinstance(widget, Choice)
        # A satellite from the list brings its own sphere.
        fresh = field == "satellite" and widget.value() != self._state.form[field]
        self._state.type(
            **{field: widget.value()}, **dict.fromkeys(("radius", "model", "specular_fraction") * fresh, "")
        )
        self._fill()

    def _typed(self, field: str, text: str) -> None:
        # A pair is split once pasted or finished. At each key, "10.5 2" may be on its way to something else.
        pasted = not _one_key_apart(self._state.form[field], text)
        if not (field in _PARTNERS and pasted and self._split(field, text)):
            self._state.type(**{field: text})

    def _split(self, field: str, text: str) -> bool:
        if pair := split_pair(text):
            self._state.type(**dict(zip(_PARTNERS[field], pair, strict=True)))
            self._fill()
        return bool(pair)

    def _spread(self) -> None:
        self._state.shelf.change_settings("Sphere", **self._state.answer.sphere)
        self._state.shelf.select(self._state.shelf.row or 0)

    def _fill(self) -> None:
        form = self._state.form
        for field, widget in self.inputs.items():
            if isinstance(widget, Choice):
                widget.set_value(form[field])
            elif widget.text() != form[field]:
                widget.setText(form[field])
                widget.setCursorPosition(0)
        if form["sun_ra"] or form["sun_dec"]:
            self._more.setChecked(True)

    def _show_lists(self) -> None:
        self._stations.offer(station.name for station in self._state.stations)
        count = len(self._state.orbits)
        self._orbits.say(f"Element sets loaded: {count:,}" if count else "")

    def _show_readings(self) -> None:
        state = self._state
        answer, read = state.answer, readings(state.form, state.answer.row)
        for field, note in self.notes.items():
            if fault := answer.faults.get(field):
                note.say(sentence(for_window(fault)), "error")
            else:
                note.say(read.get(field, ""))
        self._origin.say(state.origin)
        self._back.setVisible(state.set_aside is not None)
        shown, at = state.shelf.shown, state.shelf.row
        of_plate = (
            shown.rows.select("radius_m", "model").row(at) if shown and at is not None and state.typed_form else None
        )
        self.spread.setVisible(
            bool(answer.sphere) and of_plate not in (None, (answer.row["radius_m"], answer.row["model"]))
        )
        self._add.setEnabled(not answer.faults)

        mixed = (
            answer.row["model"] == "mixed" or bool(state.form["specular_fraction"]) or state.form["model"] == "mixed"
        )
        for widget in (self.inputs["specular_fraction"], self._labels["specular_fraction"]):
            widget.setVisible(mixed)
        horizontal = state.form["frame"] == HORIZONTAL
        for field, title in (("ra", "Azimuth"), ("dec", "Elevation")):
            self._labels[field].setText(title if horizontal else _TEXTS[field][0])
        entry, share = find_satellite(state.form["satellite"]), answer.row["specular_fraction"]
        placeholders = {
            "radius": f"{entry.radius_m:g} (catalogue)" if entry else "needed",
            "specular_fraction": "0 to 1" if math.isnan(share) else f"{share:g} (catalogue)",
            "ra": "degrees from north" if horizontal else _TEXTS["ra"][2],
        }
        for field, text in placeholders.items():
            self.inputs[field].setPlaceholderText(text)
        model = self.inputs["model"]
        assert isinstance(model, Choice)
        model.setItemText(0, f"{entry.model} (catalogue)" if entry else "diffuse (default)")
