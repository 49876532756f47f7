"""Everything that the window shows. Pages talk to this object, never to each other."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding
from phasegui.core.orbits import Orbit
from phasegui.core.passes.figures import Ball
from phasegui.core.reflectance import MODELS
from phasegui.core.satellites import catalogue
from phasegui.core.station import Station
from phasegui.core.vectors import Floats
from phasegui.core.visibility import k_from_height
from phasegui.gui.kit.preferences import preferences, stored_texts
from phasegui.gui.kit.voice import in_window
from phasegui.gui.state.form import FormState
from phasegui.gui.state.lists import Lists
from phasegui.gui.state.open_plates import OpenPlates
from phasegui.gui.state.worker import Worker
from phasegui.reduction.passes.search import objects_among, usual_choice
from phasegui.reduction.spheres import OBJECT_ROLES
from phasegui.text.places import disagreements, merged
from phasegui.text.words import sentence
from phasegui.work.checklist import listed
from phasegui.work.form.fields import restored
from phasegui.work.plate import Plate
from phasegui.work.remembered.orbits import with_newer
from phasegui.work.workspace import Exploration, PassChoice, Work, Workspace


@dataclass(frozen=True)
class Spot:
    """A pass, as the views of the limits show it."""

    title: str
    k: float
    sun_azimuth_deg: float
    phases_deg: tuple[float, float]
    ball: Ball
    track_deg: tuple[Floats, Floats]
    """Its azimuths and elevations."""
    has_own_sun: bool = True
    """Under another Sun, its orbit and its sphere still hold, but not its phases or its track."""


def _names_its_objects(plate: Plate) -> bool:
    return bool(plate.settings.satellite or plate.layout.columns.keys() & set(OBJECT_ROLES))


class Session(QObject):
    explored = Signal()
    """The exploration changed, or the observation that it follows."""
    passes_chosen = Signal()
    directions_chosen = Signal()
    saved = Signal()
    told = Signal(str)
    refused = Signal(str)
    crashed = Signal(str)
    page_wanted = Signal(str)
    plate_wanted = Signal(str, bytes)
    """A name and a table, to be opened as a plate."""
    orbits_pasted = Signal(bytes)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self.lists = Lists(self.worker, self)
        self.open_plates = OpenPlates(self.worker, self)
        self.form = FormState(self.lists, self)
        names, self.exploration = stored_texts("passes/stations"), Exploration()
        self.passes = PassChoice(
            stations=tuple(each for each in self.lists.stations if each.name in names),
            local_time=stored_texts("passes/clock") == ["local"],
        )
        self.directions = Workspace.directions
        self.residuals_fit_clocks = False
        self.page = ""
        """The title of the page in view."""
        self.spot: Spot | None = None
        self.work_path: Path | None = None
        self._saved: Work | None = None
        for signal in (self.worker.refused, self.lists.refused):
            signal.connect(self.refused)
        self.worker.crashed.connect(self.crashed)
        self.form.changed.connect(self.explored)

    def refuse(self, refusal: InputError | Finding) -> None:
        """Tells the user in a dialog why something was not done."""
        findings = refusal.findings if isinstance(refusal, InputError) else [refusal]
        self.refused.emit("\n".join(map(in_window, findings)))

    # The limits

    @property
    def depression_deg(self) -> float:
        own = self.exploration.depression_deg
        return self.form.known.depression_deg if own is None else own

    @property
    def k(self) -> float:
        return self.form.known.k if self.exploration.k is None else self.exploration.k

    @property
    def follows_observation(self) -> bool:
        return self.exploration.depression_deg is None and self.exploration.k is None

    @property
    def sphere(self) -> tuple[str, Ball] | None:
        """The name and the sphere of the pass on show, of the catalogue's orbit that was chosen, or of the form."""
        row = self.form.answer.row
        name, ball = row["satellite"], Ball(row["radius_m"], row["model"], row["specular_fraction"], math.nan)
        if self.spot:
            name, ball = self.spot.title, self.spot.ball
        elif entry := next((each for each in catalogue() if k_from_height(each.height_km) == self.exploration.k), None):
            name, ball = entry.name, Ball(entry.radius_m, entry.model, entry.specular_fraction or 0, entry.albedo)
        is_whole = ball.radius_m > 0 and ball.model in MODELS and (ball.model != "mixed" or ball.specular_fraction >= 0)
        return (listed([name, f"{ball.radius_m:g} m", ball.model]), ball) if is_whole else None

    @property
    def pass_on_show(self) -> Spot | None:
        return self.spot if self.spot and self.spot.has_own_sun else None

    def explore(self, spot: Spot | None = None, **changes: Any) -> None:
        if "k" in changes:
            self.spot = spot
        elif "depression_deg" in changes and self.spot:
            self.spot = replace(self.spot, has_own_sun=False)
        self.exploration = replace(self.exploration, **changes)
        self.explored.emit()

    def choose_passes(self, **changes: Any) -> None:
        self.passes = replace(self.passes, **changes)
        if changes.keys() & {"stations", "local_time"}:
            preferences().setValue("passes/stations", [each.name for each in self.passes.stations])
            preferences().setValue("passes/clock", "local" if self.passes.local_time else "utc")
        self.passes_chosen.emit()

    def choose_directions(self, kind: str) -> None:
        self.directions = kind
        self.directions_chosen.emit()

    # What the plates get of the stations and orbits

    def with_orbits(self, plate: Plate) -> Plate:
        """A plate that names no object gets only those that were loaded for this work."""
        orbits = with_newer(
            plate.settings.orbits, self.lists.orbits if _names_its_objects(plate) else self.lists.loaded
        )
        return replace(plate.with_settings(orbits=orbits), orbit_paths=self.lists.paths_of(orbits))

    def add_plate(self, plate: Plate) -> None:
        plate = plate.with_settings(stations=self.lists.stations)
        self.open_plates.add(self.with_orbits(plate))

    def add_orbits(self, orbits: Sequence[Orbit], path: Path | None) -> None:
        is_first = not self.lists.orbits or self.passes.example
        known, chosen = objects_among(self.lists.orbits), None if is_first else self.passes.satellites
        self.lists.add_orbits(orbits, path)
        if chosen is not None:  # newer orbits leave the choice as it is, and new objects join it
            chosen += tuple(each for each in usual_choice(objects_among(tuple(orbits))) if each not in known)
        for item in self.open_plates.items:
            if item is self.open_plates.current or _names_its_objects(item.plate):
                self.open_plates.edit("Orbits", self.with_orbits(item.plate), item)
        self.choose_passes(example=False, satellites=chosen, start="" if is_first else self.passes.start)
        names = list(dict.fromkeys(orbit.label for orbit in orbits))
        self.told.emit(f"Orbits loaded and remembered: {listed(names)}.")

    def add_stations(self, added: Sequence[Station]) -> None:
        disputes = list(disagreements((*self.lists.stations, *added)).values())
        self.lists.set_stations(added)
        for item in self.open_plates.items:
            if "station" in item.plate.layout.columns:
                self.open_plates.edit(
                    "Stations", item.plate.with_settings(stations=merged(item.plate.settings.stations, added)), item
                )
        self.told.emit(f"Stations remembered: {listed(each.name for each in added)}.")
        if disputes:
            self.refused.emit("\n".join(sentence(each.rpartition(":")[0]) for each in disputes[:10]))

    # The work as a whole

    def work(self) -> Work:
        open_plates, lists = self.open_plates, self.lists
        chosen = open_plates.items.index(open_plates.current) if open_plates.current else 0
        workspace = Workspace(
            self.form.fields,
            lists.stations,
            lists.orbits,
            self.exploration,
            chosen,
            open_plates.row,
            self.passes,
            self.directions,
            self.page,
            self.residuals_fit_clocks,
        )
        return Work(tuple(item.plate for item in open_plates.items), workspace)

    def load_work(self, work: Work, path: Path | None, is_saved: bool = True) -> None:
        workspace, form = work.workspace, self.form
        for item in list(self.open_plates.items):
            self.open_plates.close(item)
        self.exploration, self.passes, self.spot = workspace.exploration, workspace.passes, None
        self.residuals_fit_clocks = workspace.residuals_fit_clocks
        self.lists.take_from_work(workspace.stations, workspace.orbits)
        for plate in work.plates:
            self.open_plates.add(plate)
        if workspace.plate < len(work.plates):
            self.open_plates.items[workspace.plate].row = workspace.row or 0
            self.open_plates.choose(self.open_plates.items[workspace.plate])
        form.replace("Open Work", restored(workspace.form, lambda fields: form.answer_to(fields).row["range_km"] > 0))
        self.passes_chosen.emit()
        self.choose_directions(workspace.directions)
        self.mark_saved(self.work() if is_saved else Work((), Workspace()), path)

    def mark_saved(self, work: Work | None, path: Path | None) -> None:
        self._saved, self.work_path = work, path
        self.saved.emit()

    @property
    def is_unsaved(self) -> bool:
        """Before the first save, merely opening plates or trying numbers in the form is not work to lose."""
        if self._saved is None:
            return any(item.has_own_work for item in self.open_plates.items)
        now, saved = self.work(), self._saved
        own = attrgetter("plates", "workspace.form", "workspace.passes", "workspace.directions")
        return own(now) != own(saved)
