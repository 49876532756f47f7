"""The card in which one observation is typed."""

import math
from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction, QGuiApplication
from PySide6.QtWidgets import QGridLayout, QLineEdit, QSizePolicy, QWidget

from phasegui.core.satellites import find_satellite
from phasegui.core.timescales import SCALES
from phasegui.gui.kit.inputs import TERMS, ListInput, TextInput, model_input, satellite_input
from phasegui.gui.kit.labels import section
from phasegui.gui.kit.layout import Card, Scrolling, column, row
from phasegui.gui.kit.theme import icon
from phasegui.gui.kit.widgets import Choice, Segments, button, restyle
from phasegui.gui.observation.field import FormField
from phasegui.gui.observation.target import TargetChoice
from phasegui.gui.state.session import Session
from phasegui.text.angles import split_pair
from phasegui.work.form.answer import pasted_orbits
from phasegui.work.form.fields import BLANK, HORIZONTAL, edited, without_example
from phasegui.work.form.filling import SPHERE_FIELDS, in_frame, with_pasted_orbit
from phasegui.work.form.readings import readings


class _Words(NamedTuple):
    """What stands beside and inside a field for text."""

    label: str
    unit: str = ""
    placeholder: str = ""
    when_folded: str = ""
    """For a field that is folded away, what the fold calls it while it is in use."""


_WORDS = {
    "radius": _Words("Radius", "m"),
    "time": _Words("Time", placeholder="date and time, or now"),
    "ra": _Words("RA", placeholder="h:m:s, or degrees"),
    "dec": _Words("Dec", placeholder="d:m:s, or degrees"),
    "range": _Words("Range", "km"),
    "tle": _Words("Orbit", "", "paste a TLE", "orbit"),
    "height_km": _Words("Height", "km", "of the orbit", "height"),
    "sun_ra": _Words("Sun RA", "", "computed", "Sun by hand"),
    "sun_dec": _Words("Sun Dec", "", "computed", "Sun by hand"),
    "radius_sigma_m": _Words("Radius ±", "m", "default", "uncertainties"),
    "range_sigma_km": _Words("Range ±", "km", "default", "uncertainties"),
    "precision": _Words("Precision", "″", "not known", "precision"),
}
_HORIZONTAL_WORDS = {
    "ra": _Words("Azimuth", placeholder="degrees from north"),
    "dec": _Words("Elevation", placeholder="degrees"),
}
_FOLDED = [field for field, words in _WORDS.items() if words.when_folded]
_PAIR_OF_ANGLE = {field: pair for pair in (("ra", "dec"), ("sun_ra", "sun_dec")) for field in pair}
_WHY_NEEDED = {"range": "Needed, or a station and an orbit", "station": "Needed for azimuth and elevation"}
_FRAMES = {"icrs": "ICRS", "fk4": "B1950", "date": "of date"}
_STEPS_WITH_UNDO_LINK = ("Clear", "Clear Example", "Try in Observation", "Paste Orbit", "Both Angles", "Remedy")
"""They change fields that the user was not typing in."""
_INPUT_PADDING = 18  # pixels
_UNFOLDING_MS = 30


def _one_key_apart(before: str, after: str) -> bool:
    """Whether no more than one character is new."""
    differences = (index for index, (old, new) in enumerate(zip(before, after, strict=False)) if old != new)
    first_difference = next(differences, len(before))
    return before.endswith(after[first_difference + 1 :])


class Form(Card):
    """The inputs of the Observation page. Their text lives in `session.form`, and this card only shows it."""

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        state = session.form
        self.undo = button("Undo", state.history.undo, "Bring back what the form held before.", "link")
        self.clear_example = button(
            "Clear Example Values",
            lambda: state.replace("Clear Example", without_example(state.fields)),
            "Empty the marked fields, which still hold the example's values.",
            "link",
        )
        super().__init__("Observation", self.clear_example, self.undo)
        for link in (self.clear_example, self.undo):
            link.setMaximumHeight(self.title.sizeHint().height())
        self._session = session
        self._state = state
        self.fields: dict[str, FormField] = {}

        self.stations = ListInput("station", "39.03 N 76.83 W, or a name")
        self.model = model_input("automatic")
        self.specular_fraction = TextInput("specular_fraction", "0 to 1")
        self.scale = Choice({each: each.upper() for each in SCALES}, *TERMS["time_scale"], width=3)
        self.frame = Choice(_FRAMES, *TERMS["frame"], width=5)
        self.terms = Segments({"sky": "RA, Dec", HORIZONTAL: "Az, El"}, "Kind of direction")
        self.more = button("", self._unfold, "The orbit, its height, the Sun by hand, and the uncertainties.", "fold")
        self.clear = button("Clear", lambda: state.replace("Clear", {}), "Empty the form for a new observation.")
        self.add = button("Add to Plate", actions["add"].trigger, "Append this observation to the plate named beside.")
        self.target = TargetChoice(session)
        self._lay_out(button("Load…", actions["orbits"].trigger, "Load orbits from a TLE, OMM, CPF or SP3 file."))

        self.specular_fraction.textEdited.connect(partial(state.type, "specular_fraction"))
        self.scale.activated.connect(lambda _: state.type("time_scale", self.scale.value()))
        self.frame.activated.connect(lambda _: state.type("frame", self.frame.value()))
        self.terms.chosen.connect(self._change_terms)
        state.changed.connect(self._show)
        state.history.undoTextChanged.connect(self._offer_undo)
        session.lists.changed.connect(self._offer_stations)
        self._offer_stations()
        self._offer_undo(state.history.undoText())
        self._unfold()
        self._show()

    # Building

    def _lay_out(self, load_orbit: QWidget) -> None:
        main_fields = self._main_fields()
        folded_fields = self._new_grid()
        self._add_text(folded_fields, "tle", load_orbit)
        for name in _FOLDED[1:]:
            self._add_text(folded_fields, name)
        self._folded = QWidget(visible=False)
        self._folded.setLayout(folded_fields)
        self.more.setAccessibleName("More fields")
        self.more.setCheckable(True)
        self.more.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

        body = QWidget()
        column(body, main_fields, self.more, self._folded, 1, spacing=0)
        self._scroll = Scrolling(body)
        buttons = row(self.clear, self.add, self.target)
        buttons.setStretchFactor(self.target, 1)
        self.holding(self._scroll, buttons, stretched=self._scroll)
        width_of = self.fontMetrics().horizontalAdvance
        self.fields["time"].widget.setMinimumWidth(width_of("0000-00-00 00:00:00") + _INPUT_PADDING)
        self.specular_fraction.setFixedWidth(width_of("0.9675") + _INPUT_PADDING)

    def _new_grid(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(1)
        grid.setColumnStretch(1, 1)
        grid.setColumnMinimumWidth(0, self.fontMetrics().horizontalAdvance("Elevation") + 2)
        return grid

    def _main_fields(self) -> QGridLayout:
        grid = self._new_grid()
        grid.addWidget(section("Sphere"), grid.rowCount(), 0, 1, 2)
        self._add(grid, "satellite", "Satellite", satellite_input("any sphere"))
        self._add_text(grid, "radius")
        self._add(grid, "model", "Model", self.model, self.specular_fraction)

        grid.addWidget(section("Measured"), grid.rowCount(), 0, 1, 2)
        self._add_text(grid, "time", self.scale)
        kind_of_direction = row(self.terms, self.frame)
        kind_of_direction.setContentsMargins(0, 0, 0, 7)
        grid.addLayout(kind_of_direction, grid.rowCount(), 1)
        self._add_text(grid, "ra")
        self._add_text(grid, "dec")

        grid.addWidget(section("Distance"), grid.rowCount(), 0, 1, 2)
        self._add_text(grid, "range")
        self._add(grid, "station", "Station", self.stations)
        return grid

    def _add_text(self, grid: QGridLayout, name: str, *beside: QWidget) -> None:
        words = _WORDS[name]
        self._add(grid, name, words.label, TextInput(name, words.placeholder, words.unit), *beside)

    def _add(self, grid: QGridLayout, name: str, label: str, widget: QLineEdit | Choice, *beside: QWidget) -> None:
        field = FormField(grid, label, widget, *beside)
        self.fields[name] = field
        if isinstance(widget, Choice):
            widget.activated.connect(lambda _: self._picked(name, widget.value()))
        if edit := field.edit:
            edit.textEdited.connect(partial(self._typed, name))
            if name in _PAIR_OF_ANGLE:
                edit.editingFinished.connect(lambda: self._take_pair(name, edit.text()))

    # What the user does

    def go_to(self, name: str) -> None:
        """Puts the focus in a field, and brings it into view."""
        if name in _FOLDED and not self.more.isChecked():
            self.more.click()
        unlabelled = {"time_scale": self.scale, "frame": self.frame, "specular_fraction": self.specular_fraction}
        widget = unlabelled[name] if name in unlabelled else self.fields[name].widget
        widget.setFocus()
        self._scroll.ensureWidgetVisible(widget)
        if name in self.fields and (edit := self.fields[name].edit):
            edit.selectAll()

    def _unfold(self) -> None:
        is_open = self.more.isChecked()
        self._folded.setVisible(is_open)
        self.more.setIcon(icon("down" if is_open else "right"))
        if is_open:  # the fields have no place to scroll to until they are laid out
            QTimer.singleShot(_UNFOLDING_MS, self, lambda: self._scroll.ensureWidgetVisible(self._folded, 0, 0))

    def _picked(self, name: str, value: str) -> None:
        """A satellite from the list brings its own sphere, and only the mixed model needs a specular fraction."""
        outdated: tuple[str, ...] = ()
        if name == "satellite" and value != self._state.fields[name]:
            outdated = (*SPHERE_FIELDS, "tle")
        elif name == "model" and value != "mixed":
            outdated = ("specular_fraction",)
        self._state.type(name, value, **dict.fromkeys(outdated, ""))

    def _typed(self, name: str, text: str) -> None:
        # A pair is split once pasted or finished. At each key, "10.5 2" may be on its way to something else.
        if not _one_key_apart(self._state.fields[name], text):
            clipboard = QGuiApplication.clipboard().text()
            holds_clipboard = any(last_word in text for last_word in clipboard.split()[-1:])
            if (holds_clipboard and self.take_orbit(clipboard)) or self._take_pair(name, text):
                return
        self._state.type(name, text)

    def _take_pair(self, name: str, text: str) -> bool:
        """Two angles in one field fill both fields of their pair. Says whether the text was such."""
        angles = split_pair(text) if name in _PAIR_OF_ANGLE else None
        if angles:
            both = dict(zip(_PAIR_OF_ANGLE[name], angles, strict=True))
            self._state.replace("Both Angles", edited(self._state.fields, both), "both angles filled in")
        return bool(angles)

    def take_orbit(self, text: str) -> bool:
        """A TLE goes to its own field, wherever it was pasted. Says whether the text held one."""
        orbits, _ = pasted_orbits(text)
        if orbits:
            fields = with_pasted_orbit(self._state.fields, text, orbits)
            self._state.replace("Paste Orbit", fields, "with a pasted orbit")
        return bool(orbits)

    def _change_terms(self, terms: str) -> None:
        state = self._state
        if (terms == HORIZONTAL) != (state.fields["frame"] == HORIZONTAL):
            frame = HORIZONTAL if terms == HORIZONTAL else BLANK["frame"]
            state.replace("Change of Terms", in_frame(state.fields, state.answer, frame), state.origin)

    # Showing the state

    def _offer_stations(self) -> None:
        self.stations.offer(station.name for station in self._session.lists.stations)

    def _offer_undo(self, step: str) -> None:
        self.undo.setVisible(step in _STEPS_WITH_UNDO_LINK)

    def _show(self) -> None:
        state = self._state
        self.subtitle.say("" if state.left_from_example else state.origin)
        self.clear_example.setVisible(bool(state.left_from_example))
        self.add.setEnabled(not state.answer.faults)
        self._show_fields()
        self._show_kind_of_direction()
        self._show_worked_out()
        self._show_fold()

    def _show_fields(self) -> None:
        """A field that is only empty is not marked as wrong."""
        fields = self._state.fields
        answer = self._state.answer
        read_as = readings(fields, answer)
        wrong = {name: fault for name, fault in answer.faults.items() if fields.get(name, "").strip()}
        if "specular_fraction" in wrong:  # it shares the model's hint
            wrong["model"] = wrong["specular_fraction"]
        left_from_example = self._state.left_from_example
        for name, field in self.fields.items():
            reading = read_as.get(name, "")
            if name in left_from_example:
                reading = f"Left from the example\n{reading}".strip()
            elif name in answer.faults and name not in wrong:
                reading = _WHY_NEEDED.get(name, "Needed")
            field.show_text(fields[name])
            field.mark_as_example(name in left_from_example)
            field.explain(wrong.get(name), reading)

        self.scale.set_value(fields["time_scale"])
        fraction = fields["specular_fraction"]
        if self.specular_fraction.text() != fraction:
            self.specular_fraction.setText(fraction)
        self.specular_fraction.setVisible("mixed" in (answer.row["model"], fields["model"]) or bool(fraction))

    def _show_kind_of_direction(self) -> None:
        frame = self._state.fields["frame"]
        is_horizontal = frame == HORIZONTAL
        self.terms.set_value(HORIZONTAL if is_horizontal else "sky")
        self.frame.set_value(BLANK["frame"] if is_horizontal else frame)
        self.frame.setEnabled(not is_horizontal)
        for name in ("ra", "dec"):
            words = _HORIZONTAL_WORDS[name] if is_horizontal else _WORDS[name]
            self.fields[name].label.setText(words.label)
            self.fields[name].show_placeholder(words.placeholder)

    def _show_worked_out(self) -> None:
        """What is worked out stands in grey, in the field that would overrule it."""
        values = self._state.answer.row
        entry = find_satellite(self._state.fields["satellite"])
        fraction = values["specular_fraction"]
        self.specular_fraction.setPlaceholderText("0 to 1" if math.isnan(fraction) else f"{fraction:g}")
        self.fields["radius"].show_placeholder(f"{entry.radius_m:g}" if entry else "")
        self.fields["range"].show_placeholder(f"{values['range_km']:.1f}" if values["range_km"] > 0 else "")
        self.model.setItemText(0, f"{entry.model} (catalogue)" if entry else "diffuse (default)")

    def _show_fold(self) -> None:
        """The fold names the fields in it that play a part, so that none acts unseen."""
        answer = self._state.answer
        filled = [name for name in _FOLDED if self._state.fields[name].strip()]
        in_use = ["tle", *filled] if answer.has_range_from_orbit else filled
        restyle(self.more, "used", bool(in_use))
        if not in_use:
            self.more.setText("Orbit, Sun by hand, uncertainties")
            return
        names = ", ".join(dict.fromkeys(_WORDS[name].when_folded for name in in_use))
        has_fault = any(name in answer.faults for name in filled)
        self.more.setText(f"● {'To mend' if has_fault else 'In use'}: {names}")
