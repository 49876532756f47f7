"""The line of choices above both views."""

from functools import partial
from pathlib import PurePath

from PySide6.QtWidgets import QCheckBox, QMenu, QPushButton, QWidget

from phasegui.gui.kit.labels import Line, describe, labelled
from phasegui.gui.kit.layout import row
from phasegui.gui.kit.widgets import Choice, Number, Segments
from phasegui.gui.state.open_plates import OpenPlate
from phasegui.gui.state.session import Session
from phasegui.gui.triangulation.outcome import LatestOutcome, plates_with_rows
from phasegui.gui.triangulation.plate_edits import PlateEdits
from phasegui.gui.triangulation.wording import counted
from phasegui.work.checklist import listed
from phasegui.work.triangulation_choice import VIEWS

_DIRECTIONS = {"stars": "against stars", "geometric": "geometric"}
_ABOUT_DIRECTIONS = (
    "Directions that were measured against stars need aberration and parallactic refraction. "
    "Geometric ones have had both."
)
_MOST_CLOCK_SIGMA_MS = 100_000
_MOST_STATION_SIGMA_M = 100_000


def name_of(item: OpenPlate) -> str:
    """The plate's name without its folder."""
    return PurePath(item.plate.name).name


def _takes_part(item: OpenPlate) -> bool:
    return item.plate.settings.participation.takes_part


class ChoiceBar(QWidget):
    """The view, the plates that take part, and the options that `triangulate` and `locate` share."""

    def __init__(self, session: Session, latest: LatestOutcome, edits: PlateEdits) -> None:
        super().__init__()
        self._session = session
        self._latest = latest
        self._edits = edits
        self.views = Segments({view: view.title() for view in VIEWS}, "View")
        self.plates = QPushButton()
        describe(self.plates, "Plates that take part", "Choose which of the open plates take part.")
        self.plate_menu = QMenu(self.plates)
        self.plates.setMenu(self.plate_menu)
        self.plate_names = Line(tone="muted")
        self.directions = Choice(_DIRECTIONS, "Kind of directions", _ABOUT_DIRECTIONS, width=11)
        self.fit_clocks = QCheckBox("Fit Clocks")
        describe(self.fit_clocks, "Fit Clocks", "Fit an offset to each station's clock. The first station's is held.")
        about_clocks = "The error of each clock that is not fitted. It goes into the sigmas."
        self.clock_sigma = Number("Error of the clocks", about_clocks, (0, _MOST_CLOCK_SIGMA_MS), 2, " ms")
        about_places = "The error of each given place, on each axis. It goes into the sigmas."
        self.station_sigma = Number("Error of the places", about_places, (0, _MOST_STATION_SIGMA_M), 2, " m")
        for number in (self.clock_sigma, self.station_sigma):
            number.setKeyboardTracking(False)  # a fit starts when the number is whole
            number.setFixedWidth(6 * self.fontMetrics().height() + 6)
        self.setLayout(
            row(
                self.views,
                self.plates,
                self.plate_names,
                self.directions,
                self.fit_clocks,
                labelled(" Clocks ±", self.clock_sigma),
                self.clock_sigma,
                labelled(" Places ±", self.station_sigma),
                self.station_sigma,
            )
        )

        choose = session.choose_triangulation
        self.views.chosen.connect(lambda view: choose(view=view))
        self.plate_menu.aboutToShow.connect(self._fill_plate_menu)
        self.directions.activated.connect(lambda _: session.choose_directions(self.directions.value()))
        self.fit_clocks.clicked.connect(lambda is_on: choose(fit_clocks=is_on))
        self.clock_sigma.valueChanged.connect(lambda sigma_ms: choose(clock_sigma_s=round(sigma_ms / 1000, 5)))
        self.station_sigma.valueChanged.connect(lambda sigma_m: choose(station_sigma_m=sigma_m))

    def show_choices(self) -> None:
        choice = self._session.triangulation
        self.views.set_value(choice.view)
        self.directions.set_value(self._session.directions)
        self.fit_clocks.setChecked(choice.fit_clocks)
        self.clock_sigma.show_value(1000 * choice.clock_sigma_s)
        self.station_sigma.show_value(choice.station_sigma_m)

        items = plates_with_rows(self._session)
        taking_part = list(filter(_takes_part, items))
        all_plates = counted(len(items), "Plate")
        self.plates.setText(all_plates if taking_part == items else f"{len(taking_part):,} of {all_plates}")
        self.plates.setEnabled(bool(items))
        self.plate_names.say(listed(map(name_of, taking_part)), more="\n".join(map(self._about, items)))

    def _about(self, item: OpenPlate) -> str:
        """Its name, and what it gives."""
        whole = self._latest.whole
        if not _takes_part(item):
            return f"{name_of(item)}: left out"
        if whole is None:
            return name_of(item)
        in_events = whole.rows_in_events[item]
        if not in_events:
            return f"{name_of(item)}: no row is in an event"
        return f"{name_of(item)}: {in_events:,} of {counted(item.plate.cells.height, 'row')} in events"

    def _fill_plate_menu(self) -> None:
        menu = self.plate_menu
        menu.clear()
        items = plates_with_rows(self._session)
        for item in items:
            action = menu.addAction(self._about(item).replace("&", "&&"))
            action.setCheckable(True)
            action.setChecked(_takes_part(item))
            action.toggled.connect(partial(self._edits.let_take_part, item))
        menu.addSeparator()
        menu.addAction("Use All", self._use_all).setEnabled(not all(map(_takes_part, items)))

    def _use_all(self) -> None:
        for item in plates_with_rows(self._session):
            self._edits.let_take_part(item, True)
