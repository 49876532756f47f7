"""Everything that the window shows. Pages talk to this object, never to each other."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from phasegui.core.ephemeris import Orbit
from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding
from phasegui.core.findings.work import STATION_MOVED
from phasegui.core.passes.figures import Sphere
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
from phasegui.reduction.passes.objects import objects_among, usual_choice
from phasegui.reduction.targets import OBJECT_ROLES
from phasegui.text.places import disagreements, merged, station_key
from phasegui.work.checklist import listed
from phasegui.work.form.fields import restored
from phasegui.work.plate import Plate
from phasegui.work.remembered.orbits import with_newer
from phasegui.work.triangulation_choice import TriangulationChoice
from phasegui.work.workspace import Exploration, PassChoice, Work, Workspace

_MOST_MOVES_TOLD = 10


@dataclass(frozen=True)
class Spot:
    """A pass, as the views of the limits show it."""

    title: str
    k: float
    """The orbit's radius, in Earth radii."""
    sun_azimuth_deg: float
    phases_deg: tuple[float, float]
    """Its least and greatest phase angles."""
    ball: Sphere
    track_deg: tuple[Floats, Floats]
    """Its azimuths and elevations."""
    has_own_sun: bool = True
    """Under another Sun, its orbit and its sphere still hold, but not its phases or its track."""


def _names_its_objects(plate: Plate) -> bool:
    return bool(plate.settings.satellite or plate.layout.columns.keys() & set(OBJECT_ROLES))


def _moves(known: Sequence[Station], added: Sequence[Station]) -> list[tuple[Station, Station]]:
    """The old and the new entry of each station that is added at another place."""
    disputed = disagreements((*known, *added)).keys()
    old = {station_key(each.name): each for each in known}
    new = {station_key(each.name): each for each in added}
    return [(old[key], new[key]) for key in disputed if key in old and key in new and old[key] != new[key]]


class NamedSphere(NamedTuple):
    """A sphere, with words for a legend."""

    title: str
    sphere: Sphere


class Session(QObject):
    """The state of one window, and the signals by which its parts hear of each other."""

    explored = Signal()
    """The exploration changed, or the observation that it follows."""
    passes_chosen = Signal()
    directions_chosen = Signal()
    triangulation_chosen = Signal()
    work_changed = Signal()
    """Something changed that a work file holds, or the work was saved."""
    told = Signal(str)
    """A sentence for the status line."""
    refused = Signal(str)
    """Words for a dialog. Call `refuse`, which words a finding."""
    crashed = Signal(str)
    """The traceback of a fault of ours."""
    page_wanted = Signal(str)
    """The title of a page to turn to."""
    plate_wanted = Signal(str, bytes)
    """A name and a table, to be opened as a plate."""
    orbits_pasted = Signal(bytes)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self.lists = Lists(self.worker, self)
        self.open_plates = OpenPlates(self.worker, self)
        self.form = FormState(self.lists, self)
        self.exploration = Exploration()
        station_names = stored_texts("passes/stations")
        self.passes = PassChoice(
            stations=tuple(each for each in self.lists.stations if each.name in station_names),
            local_time=stored_texts("passes/clock") == ["local"],
        )
        self.directions = Workspace.directions
        self.residuals_fit_clocks = False
        self.triangulation = TriangulationChoice()
        self.page = ""
        """The title of the page in view."""
        self.spot: Spot | None = None
        self.work_path: Path | None = None
        self._saved: Work | None = None
        """What the file at `work_path` holds, if we know."""

        self.worker.refused.connect(self.refused)
        self.worker.crashed.connect(self.crashed)
        self.lists.refused.connect(self.refuse)
        self.form.changed.connect(self.explored)
        choices_changed = (self.passes_chosen, self.directions_chosen, self.triangulation_chosen)
        for signal in (self.open_plates.changed, self.form.changed, *choices_changed):
            signal.connect(self.work_changed)

    def refuse(self, *reasons: InputError | Finding) -> None:
        """Tells the user in a dialog why something was not done."""
        findings = [
            each for reason in reasons for each in (reason.findings if isinstance(reason, InputError) else [reason])
        ]
        self.refused.emit("\n".join(map(in_window, findings)))

    # The limits

    @property
    def depression_deg(self) -> float:
        """How far the Sun is below the horizon in the views of the limits."""
        explored = self.exploration.depression_deg
        return self.form.known.depression_deg if explored is None else explored

    @property
    def k(self) -> float:
        """The orbit's radius in those views, in Earth radii."""
        return self.form.known.k if self.exploration.k is None else self.exploration.k

    @property
    def follows_observation(self) -> bool:
        return self.exploration.depression_deg is None and self.exploration.k is None

    @property
    def sphere(self) -> NamedSphere | None:
        """That of the pass on show, or of the catalogue's orbit that was chosen, or else of the form."""
        entry = next((each for each in catalogue() if k_from_height(each.height_km) == self.exploration.k), None)
        if self.spot:
            name = self.spot.title
            sphere = self.spot.ball
        elif entry:
            name = entry.name
            sphere = Sphere(entry.radius_m, entry.model, entry.specular_fraction or 0, entry.albedo)
        else:
            row = self.form.answer.row
            name = row["satellite"]
            sphere = Sphere(row["radius_m"], row["model"], row["specular_fraction"], math.nan)
        has_model = sphere.model in MODELS and (sphere.model != "mixed" or sphere.specular_fraction >= 0)
        if not (sphere.radius_m > 0 and has_model):
            return None
        return NamedSphere(listed([name, f"{sphere.radius_m:g} m", sphere.model]), sphere)

    @property
    def pass_on_show(self) -> Spot | None:
        return self.spot if self.spot and self.spot.has_own_sun else None

    def explore(self, spot: Spot | None = None, **changes: Any) -> None:
        """Changes fields of the Exploration. With `k`, `spot` is the pass that it belongs to, if any."""
        if "k" in changes:
            self.spot = spot
        elif "depression_deg" in changes and self.spot:
            self.spot = replace(self.spot, has_own_sun=False)
        self.exploration = replace(self.exploration, **changes)
        self.explored.emit()

    # The other pages' choices

    def choose_passes(self, **changes: Any) -> None:
        """Changes fields of the PassChoice. The observer's place and clock also serve any later window."""
        self.passes = replace(self.passes, **changes)
        if changes.keys() & {"stations", "local_time"}:
            preferences().setValue("passes/stations", [each.name for each in self.passes.stations])
            preferences().setValue("passes/clock", "local" if self.passes.local_time else "utc")
        self.passes_chosen.emit()

    def choose_triangulation(self, **changes: Any) -> None:
        """Changes fields of the TriangulationChoice."""
        self.triangulation = replace(self.triangulation, **changes)
        self.triangulation_chosen.emit()

    def choose_directions(self, kind: str) -> None:
        self.directions = kind
        self.directions_chosen.emit()

    # What the plates get of the stations and orbits

    def with_orbits(self, plate: Plate) -> Plate:
        """The plate with the orbits in use. One that names no object gets only those loaded for this work."""
        available = self.lists.orbits if _names_its_objects(plate) else self.lists.loaded
        orbits = with_newer(plate.settings.orbits, available)
        if orbits == plate.settings.orbits and plate.orbit_paths:
            return plate
        return replace(plate.with_settings(orbits=orbits), orbit_paths=self.lists.paths_of(orbits))

    def add_plate(self, plate: Plate) -> None:
        """Opens it with the stations and orbits in use."""
        plate = plate.with_settings(stations=self.lists.stations)
        self.open_plates.add(self.with_orbits(plate))

    def add_orbits(self, orbits: Sequence[Orbit], path: Path | None) -> None:
        """Loads them from that file, for the form, the plates and the passes."""
        are_first = not self.lists.orbits or self.passes.example
        satellites = None if are_first else self.passes.satellites
        if satellites is not None:  # newer orbits leave the choice as it is, and new objects join it
            known = objects_among(self.lists.orbits)
            satellites += tuple(each for each in usual_choice(objects_among(tuple(orbits))) if each not in known)
        self.lists.add_orbits(orbits, path)
        for item in self.open_plates.items:
            if item is self.open_plates.current or _names_its_objects(item.plate):
                self.open_plates.edit("Orbits", self.with_orbits(item.plate), item)
        self.choose_passes(example=False, satellites=satellites, start="" if are_first else self.passes.start)
        names = dict.fromkeys(orbit.label for orbit in orbits)
        self.told.emit(f"Orbits loaded and remembered: {listed(names)}.")

    def add_stations(self, added: Sequence[Station]) -> None:
        """Remembers them, and gives them to the plates that name their stations."""
        moved = [
            STATION_MOVED(name=new.name, old=old.coordinates, new=new.coordinates)
            for old, new in _moves(self.lists.stations, added)
        ]
        self.lists.set_stations(added)
        for item in self.open_plates.items:
            if "station" in item.plate.layout.columns:
                stations = merged(item.plate.settings.stations, added)
                self.open_plates.edit("Stations", item.plate.with_settings(stations=stations), item)
        self.told.emit(f"Stations remembered: {listed(each.name for each in added)}.")
        if moved:
            self.refuse(*moved[:_MOST_MOVES_TOLD])

    # The work as a whole

    def work(self) -> Work:
        """All that a work file would hold now."""
        open_plates = self.open_plates
        workspace = Workspace(
            form=self.form.fields,
            stations=self.lists.stations,
            orbits=self.lists.orbits,
            exploration=self.exploration,
            plate=open_plates.items.index(open_plates.current) if open_plates.current else 0,
            row=open_plates.row,
            passes=self.passes,
            directions=self.directions,
            page=self.page,
            residuals_fit_clocks=self.residuals_fit_clocks,
            triangulation=self.triangulation,
        )
        return Work(tuple(item.plate for item in open_plates.items), workspace)

    def take_choices(self, workspace: Workspace, undo_title: str = "") -> None:
        """Takes its form and the choices of every page. With a title, the form's change can be undone."""
        self.exploration = workspace.exploration
        self.spot = None
        self.passes = workspace.passes
        self.directions = workspace.directions
        self.residuals_fit_clocks = workspace.residuals_fit_clocks
        self.triangulation = workspace.triangulation
        fields = restored(workspace.form, lambda fields: self.form.answer_to(fields).row["range_km"] > 0)
        if undo_title:
            self.form.replace(undo_title, fields)
        elif fields != self.form.fields:
            self.form.become(fields, "")
        self.explored.emit()
        self.passes_chosen.emit()
        self.directions_chosen.emit()
        self.triangulation_chosen.emit()

    def show_row(self, plate_number: int, row: int | None) -> None:
        """Makes that plate the current one, with that row selected."""
        item = self.open_plates.items[plate_number]
        item.row = row or 0
        self.open_plates.choose(item)

    def load_work(self, work: Work, path: Path | None) -> None:
        """Puts the work from that file in the place of all that is open."""
        workspace = work.workspace
        for item in list(self.open_plates.items):
            self.open_plates.close(item)
            self.open_plates.free(item)
        self.lists.take_from_work(workspace.stations, workspace.orbits)
        for plate in work.plates:
            self.open_plates.add(plate)
        if workspace.plate < len(work.plates):
            self.show_row(workspace.plate, workspace.row)
        self.take_choices(workspace, undo_title="Open Work")
        self.mark_saved(self.work(), path)

    def mark_saved(self, work: Work | None, path: Path | None) -> None:
        """Notes that the file holds that work. With None, it holds an earlier state that we do not know."""
        self._saved = work
        self.work_path = path
        self.work_changed.emit()

    @property
    def is_unsaved(self) -> bool:
        """Before there is a work file, only changed plates count. The form and the choices are kept anyway."""
        if self._saved is not None:
            return not self.work().is_same_as(self._saved)
        return self.work_path is not None or any(item.has_own_work for item in self.open_plates.items)
