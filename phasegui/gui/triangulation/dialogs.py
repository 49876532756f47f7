"""Dialogs for the sphere of several plates at once, and for the known lengths of a network."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QDialog, QGridLayout, QLineEdit, QListWidget, QWidget

from phasegui.core.errors import InputError
from phasegui.core.known_length import KnownLength
from phasegui.core.reflectance import WHICH_MODEL
from phasegui.gui.kit.dialogs import close_button, ok_and_cancel
from phasegui.gui.kit.field import Field
from phasegui.gui.kit.inputs import TextInput, model_input, satellite_input
from phasegui.gui.kit.labels import Note, describe
from phasegui.gui.kit.layout import column, row
from phasegui.gui.kit.widgets import Choice, button
from phasegui.gui.state.open_plates import OpenPlate
from phasegui.gui.state.session import Session
from phasegui.gui.triangulation.controls import name_of
from phasegui.gui.triangulation.plate_edits import PlateEdits
from phasegui.reduction.triangulation.choices import AdjustmentChoices, plan_of
from phasegui.reduction.triangulation.sightings import Sightings
from phasegui.work.checklist import listed
from phasegui.work.commands.locate import LENGTH
from phasegui.work.options.declared import PLATE_OPTION_NAMED

_AS_KNOWN = "from the file or the catalogue"


def _grid() -> QGridLayout:
    grid = QGridLayout()
    grid.setVerticalSpacing(1)
    grid.setColumnStretch(1, 1)
    return grid


class SharedSphereDialog(QDialog):
    """One sphere for all the plates of an object. OK sets it, or else shows each fault at its field."""

    def __init__(self, parent: QWidget, items: Sequence[OpenPlate], edits: PlateEdits) -> None:
        super().__init__(parent)
        self.setWindowTitle("Sphere")
        self._items = items
        self._edits = edits
        before = items[0].plate.settings
        self.satellite = satellite_input("from the file")
        self.satellite.set_value(before.satellite)
        self.radius = TextInput("radius", _AS_KNOWN, "m")
        self.radius.setText("" if before.radius_m is None else f"{before.radius_m:.12g}")
        self.model = model_input(f"{_AS_KNOWN}, else diffuse")
        self.model.set_value(before.model)
        self.fraction = TextInput("specular_fraction", "for the mixed model, 0 to 1")
        self.fraction.setText("" if before.specular_fraction is None else f"{before.specular_fraction:.12g}")

        grid = _grid()
        Field(grid, "Satellite", self.satellite)
        self.numbers = {"radius_m": Field(grid, "Radius", self.radius)}
        Field(grid, "Model", self.model)
        self.numbers["specular_fraction"] = Field(grid, "Specular fraction", self.fraction)
        introduction = Note(f"What you give here holds for every row of {listed(map(name_of, items))}.")
        column(
            self, introduction, grid, Note(f"The models {WHICH_MODEL}"), 1, ok_and_cancel(self), margin=14, spacing=10
        )
        self.setMinimumWidth(540)
        self.radius.setFocus()

    def accept(self) -> None:
        numbers: dict[str, object] = {}
        for name, field in self.numbers.items():
            text = field.edit.text().strip() if field.edit else ""
            field.is_being_typed = False
            try:
                numbers[name] = PLATE_OPTION_NAMED[name].read(text) if text else None
                field.explain(None)
            except InputError as error:
                field.explain(error.finding)
        if numbers.keys() == self.numbers.keys():
            words = {"satellite": self.satellite.value().strip() or None, "model": self.model.value() or None}
            self._edits.set_sphere(self._items, numbers | words)
            super().accept()


class LengthsDialog(QDialog):
    """The list of known lengths. What is added or removed holds at once."""

    def __init__(self, parent: QWidget, session: Session, sightings: Sightings) -> None:
        super().__init__(parent)
        self.setWindowTitle("Known Lengths")
        self._session = session
        self._sightings = sightings
        self.list = QListWidget()
        describe(self.list, "Known lengths")
        self.remove = button("Remove", self._remove)
        names = {name: name for name in sightings.stations}
        self.first = Choice(names, "First station")
        self.second = Choice(names, "Second station")
        self.second.setCurrentIndex(len(names) - 1)
        self.metres = QLineEdit(placeholderText="in metres", maxLength=100)
        describe(self.metres, "Length in metres", "The straight distance, and not that along the ground.")
        self.add = button("Add", self._add, look="primary")
        self.add.setDefault(True)

        grid = _grid()
        Field(grid, "From", self.first)
        Field(grid, "To", self.second)
        self.length_field = Field(grid, "Length", self.metres, self.add)
        introduction = Note(
            "Directions give a network's shape, but not its size. That comes from two held stations, or from the "
            "straight distance between two stations."
        )
        last_line = row(self.remove, 1, close_button(self))
        column(self, introduction, grid, self.list, last_line, margin=14, spacing=8)
        self.resize(560, 360)
        for choice in (self.first, self.second):
            choice.currentIndexChanged.connect(self._show_given_distance)
        self._show_given_distance()
        self._show_lengths()

    def _show_given_distance(self) -> None:
        campaign = self._sightings.campaign
        stations = [self._sightings.stations.index(choice.value()) for choice in (self.first, self.second)]
        first_km, second_km = campaign.site_km[:, campaign.site_of_station[stations]].T
        distance_m = 1000 * np.linalg.norm(second_km - first_km)
        self.length_field.explain(None, f"The given places are {distance_m:.1f} m apart.")

    def _show_lengths(self) -> None:
        self.list.clear()
        for each in self._session.triangulation.length:
            is_in_use = {each.first, each.second} <= set(self._sightings.stations)
            remark = "" if is_in_use else " (these plates do not have both stations)"
            self.list.addItem(f"{each.first} to {each.second}: {each.metres:,.3f} m{remark}")
        self.list.setCurrentRow(self.list.count() - 1)
        self.remove.setEnabled(self.list.count() > 0)

    def _choose(self, lengths: Sequence[KnownLength]) -> None:
        self._session.choose_triangulation(length=tuple(lengths))
        self._show_lengths()

    def _add(self) -> None:
        """It takes the place of any length between the same two stations."""
        ends = (self.first.value(), self.second.value())
        try:
            added = LENGTH.read((*ends, self.metres.text()))
            # This refuses a length that cannot be right.
            plan_of(AdjustmentChoices(length=(added,)), self._sightings, fits_places=True)
        except InputError as error:
            self.length_field.is_being_typed = False
            self.length_field.explain(replace(error.finding, given_option=""))
            return
        others = [each for each in self._session.triangulation.length if {each.first, each.second} != set(ends)]
        self._choose([*others, added])
        self.metres.clear()
        self._show_given_distance()

    def _remove(self) -> None:
        lengths = self._session.triangulation.length
        self._choose([each for place, each in enumerate(lengths) if place != self.list.currentRow()])
