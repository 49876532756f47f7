"""The observation form."""

import math
from collections.abc import Mapping
from functools import partial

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
from phasegui.gui.observation.field import Field
from phasegui.gui.state.session import Session
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.spheres import target_named
from phasegui.text.angles import split_pair
from phasegui.work.form.answer import BLANK, HORIZONTAL, pasted_orbits
from phasegui.work.form.fields import in_frame
from phasegui.work.form.readings import readings

# field: its label, its unit, its placeholder, and for one that is folded away, its name while it is in use
_TEXTS = {
    "radius": ("Radius", "m", "", ""),
    "time": ("Time", "", "date and time, or now", ""),
    "ra": ("RA", "", "h:m:s, or degrees", ""),
    "dec": ("Dec", "", "d:m:s, or degrees", ""),
    "range": ("Range", "km", "", ""),
    "tle": ("Orbit", "", "paste a TLE", "orbit"),
    "height_km": ("Height", "km", "of the orbit", "height"),
    "sun_ra": ("Sun RA", "", "computed", "Sun by hand"),
    "sun_dec": ("Sun Dec", "", "computed", "Sun by hand"),
    "radius_sigma_m": ("Radius ±", "m", "default", "uncertainties"),
    "range_sigma_km": ("Range ±", "km", "default", "uncertainties"),
    "precision": ("Precision", "″", "not known", "precision"),
}
_FOLDED = {field: each[3] for field, each in _TEXTS.items() if each[3]}
_PARTNERS = {field: pair for pair in (("ra", "dec"), ("sun_ra", "sun_dec")) for field in pair}
_NEEDED = {"range": "Needed, or a station and an orbit", "station": "Needed for azimuth and elevation"}
_FRAMES = {"icrs": "ICRS", "fk4": "B1950", "date": "of date"}


def _one_key_apart(before: str, after: str) -> bool:
    """Whether no more than one character is new."""
    start = next((at for at, pair in enumerate(zip(before, after, strict=False)) if pair[0] != pair[1]), len(before))
    return before.endswith(after[start + 1 :])


class Form(Card):
    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        self.undo = button("Undo", session.form.history.undo, "Bring back what the form held before.", "link")
        super().__init__("Observation", self.undo)
        self._session, self._state = session, session.form
        self.fields: dict[str, Field] = {}
        self.stations = ListInput("station", "39.03 N 76.83 W, or a name")
        self.model, self.share = model_input("automatic"), TextInput("specular_fraction", "0 to 1")
        self.scale = Choice({each: each.upper() for each in SCALES}, *TERMS["time_scale"], width=3)
        self.frame = Choice(_FRAMES, *TERMS["frame"], width=5)
        self.terms = Segments({"sky": "RA, Dec", HORIZONTAL: "Az, El"}, "Kind of direction")
        self.more = button("", self._unfold, "The orbit, its height, the Sun by hand, and the uncertainties.", "fold")
        self.more.setAccessibleName("More fields")
        self.more.setCheckable(True)
        self.more.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._folded = QWidget(visible=False)
        body = QWidget()
        self._add_main_fields(grid := self._new_grid())
        column(body, grid, self.more, self._folded, 1, spacing=0)
        self._folded.setLayout(grid := self._new_grid())
        load = button("Load…", actions["orbits"].trigger, "Load orbits from a TLE or OMM file.")
        for field in _FOLDED:
            self._add(grid, field, *[load] * (field == "tle"))
        self.add = button("Add to Plate", actions["add"].trigger, "Append this observation to the plate, or start one.")
        self.clear = button("Clear", lambda: self._state.replace("Clear", {}), "Empty the form for a new observation.")
        self._scroll = Scrolling(body)
        self.holding(self._scroll, row(self.clear, 1, self.add), stretched=self._scroll)
        self.fields["time"].widget.setMinimumWidth(self.fontMetrics().horizontalAdvance("0000-00-00 00:00:00") + 18)
        self.undo.setMaximumHeight(self.title.sizeHint().height())

        self.share.setFixedWidth(self.fontMetrics().horizontalAdvance("0.9675") + 18)
        self.share.textEdited.connect(partial(self._state.type, "specular_fraction"))
        for field, choice in (("time_scale", self.scale), ("frame", self.frame)):
            choice.activated.connect(lambda _, field=field, choice=choice: self._state.type(field, choice.value()))
        self.terms.chosen.connect(self._change_terms)
        self._state.changed.connect(self._show)
        self._state.history.undoTextChanged.connect(self._offer_undo)
        session.lists.changed.connect(self._offer_stations)
        self._offer_stations()
        self._offer_undo(self._state.history.undoText())
        self._unfold()
        self._show()

    def _new_grid(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(1)
        grid.setColumnStretch(1, 1)
        grid.setColumnMinimumWidth(0, self.fontMetrics().horizontalAdvance("Elevation") + 2)
        return grid

    def _add_main_fields(self, grid: QGridLayout) -> None:
        grid.addWidget(section("Sphere"), grid.rowCount(), 0, 1, 2)
        self._add(grid, "satellite", title="Satellite", widget=satellite_input("any sphere"))
        self._add(grid, "radius")
        self._add(grid, "model", self.share, title="Model", widget=self.model)
        grid.addWidget(section("Measured"), grid.rowCount(), 0, 1, 2)
        self._add(grid, "time", self.scale)
        grid.addLayout(kinds := row(self.terms, self.frame), grid.rowCount(), 1)
        kinds.setContentsMargins(0, 0, 0, 7)
        self._add(grid, "ra")
        self._add(grid, "dec")
        grid.addWidget(section("Distance"), grid.rowCount(), 0, 1, 2)
        self._add(grid, "range")
        self._add(grid, "station", title="Station", widget=self.stations)

    def _add(
        self, grid: QGridLayout, name: str, *beside: QWidget, title: str = "", widget: QLineEdit | Choice | None = None
    ) -> None:
        if widget is None:
            title, unit, placeholder, _ = _TEXTS[name]
            widget = TextInput(name, placeholder, unit)
        field = self.fields[name] = Field(grid, title, widget, *beside)
        if isinstance(widget, Choice):
            widget.activated.connect(partial(self._picked, name, widget))
        if edit := field.edit:
            edit.textEdited.connect(partial(self._typed, name))
            if name in _PARTNERS:
                edit.editingFinished.connect(lambda: self._split(name, edit.text()))

    def _unfold(self) -> None:
        self._folded.setVisible(self.more.isChecked())
        self.more.setIcon(icon("down" if self.more.isChecked() else "right"))
        if self.more.isChecked():
            QTimer.singleShot(30, self, lambda: self._scroll.ensureWidgetVisible(self._folded, 0, 0))

    def _picked(self, name: str, widget: Choice, _: int) -> None:
        """A satellite from the list brings its own sphere, and another model needs no specular fraction."""
        value, fields = widget.value(), self._state.fields
        cleared = (
            ("radius", "model", "specular_fraction", "tle") if name == "satellite" and value != fields[name] else ()
        )
        cleared = ("specular_fraction",) if name == "model" and value != "mixed" else cleared  # type: ignore[assignment]
        self._state.type(name, value, **dict.fromkeys(cleared, ""))

    def _typed(self, name: str, text: str) -> None:
        # A pair is split once pasted or finished. At each key, "10.5 2" may be on its way to something else.
        is_pasted = not _one_key_apart(self._state.fields[name], text)
        if not (is_pasted and (self.take_orbit(QGuiApplication.clipboard().text(), text) or self._split(name, text))):
            self._state.type(name, text)

    def _split(self, name: str, text: str) -> bool:
        if pair := name in _PARTNERS and split_pair(text):
            both = dict(zip(_PARTNERS[name], pair, strict=True))
            self._state.replace("Both Angles", self._state.fields | both, "both angles filled in")
        return bool(pair)

    def take_orbit(self, clipboard: str, in_field: str | None = None) -> bool:
        """A pasted TLE goes to its own field, names the satellite, and takes the place of a typed range."""
        orbits = pasted_orbits(clipboard)[0]
        if not orbits or (in_field is not None and clipboard.split()[-1] not in in_field):
            return False
        fields, index = self._state.fields, OrbitIndex(orbits)
        changes = {"tle": clipboard.strip(), "range": ""}
        if not (fields["satellite"].strip() and index.of(target_named(fields["satellite"].strip()))):
            entry = target_named(orbits[0].name, orbits[0].norad, orbits[0].cospar).entry
            changes |= {"satellite": entry.name if entry else orbits[0].label}
            changes |= dict.fromkeys(("radius", "model", "specular_fraction") * bool(fields["satellite"].strip()), "")
        self._state.replace("Paste Orbit", fields | changes, "with a pasted orbit")
        return True

    def _change_terms(self, terms: str) -> None:
        fields = self._state.fields
        if (terms == HORIZONTAL) != (fields["frame"] == HORIZONTAL):
            frame = HORIZONTAL if terms == HORIZONTAL else BLANK["frame"]
            self._state.replace("Change of Terms", in_frame(fields, self._state.answer, frame), self._state.origin)

    def _offer_stations(self) -> None:
        self.stations.offer(station.name for station in self._session.lists.stations)

    def _offer_undo(self, step: str) -> None:
        self.undo.setVisible(step in ("Clear", "Try in Observation", "Paste Orbit", "Both Angles"))

    def _show(self) -> None:
        state = self._state
        fields, answer, read = state.fields, state.answer, readings(state.fields, state.answer)
        faults, is_horizontal = dict(answer.faults), fields["frame"] == HORIZONTAL
        if fields["specular_fraction"].strip() and "specular_fraction" in faults:
            faults["model"] = faults["specular_fraction"]
        for name, field in self.fields.items():
            field.show_text(fields[name])
            fault = faults.get(name, "")
            is_lacking = fault and not fields[name].strip() and name != "model"
            field.explain(
                "" if is_lacking else fault, _NEEDED.get(name, "Needed") if is_lacking else read.get(name, "")
            )
        self.scale.set_value(fields["time_scale"])
        self.frame.set_value("icrs" if is_horizontal else fields["frame"])
        self.frame.setEnabled(not is_horizontal)
        self.terms.set_value(HORIZONTAL if is_horizontal else "sky")
        if self.share.text() != fields["specular_fraction"]:
            self.share.setText(fields["specular_fraction"])
        self.share.setVisible("mixed" in (answer.row["model"], fields["model"]) or bool(fields["specular_fraction"]))
        for name, title in (("ra", "Azimuth"), ("dec", "Elevation")):
            self.fields[name].label.setText(title if is_horizontal else _TEXTS[name][0])
        self.subtitle.say(state.origin)
        self.add.setEnabled(not answer.faults)
        self._show_derived()

    def _show_derived(self) -> None:
        """What is worked out stands in grey, in the field that would overrule it."""
        fields, row = self._state.fields, self._state.answer.row
        entry = find_satellite(fields["satellite"])
        self.share.setPlaceholderText(
            "0 to 1" if math.isnan(row["specular_fraction"]) else f"{row['specular_fraction']:g}"
        )
        for name, text in (
            ("radius", f"{entry.radius_m:g}" if entry else ""),
            ("range", f"{row['range_km']:.1f}" if row["range_km"] > 0 else ""),
            ("ra", "degrees from north" if fields["frame"] == HORIZONTAL else _TEXTS["ra"][2]),
        ):
            self.fields[name].widget.setPlaceholderText(text)
        self.model.setItemText(0, f"{entry.model} (catalogue)" if entry else "diffuse (default)")
        used = dict.fromkeys(
            title
            for name, title in _FOLDED.items()
            if fields[name].strip() or (name == "tle" and row["range_source"] == "tle")
        )
        is_wrong = any(fields[name].strip() for name in _FOLDED.keys() & self._state.answer.faults.keys())
        self.more.setText(
            f"● {'To mend' if is_wrong else 'In use'}: {', '.join(used)}"
            if used
            else "Orbit, Sun by hand, uncertainties"
        )
        restyle(self.more, "used", bool(used))
