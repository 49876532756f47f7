"""Getting orbits, and choosing among the objects that they are of."""

from collections.abc import Mapping

from PySide6.QtCore import QUrl
from PySide6.QtGui import QAction, QDesktopServices
from PySide6.QtWidgets import QLineEdit, QWidget

from phasegui.core.ephemeris import Orbit
from phasegui.gui.kit.labels import SMALL, Note, describe, section
from phasegui.gui.kit.layout import column, row
from phasegui.gui.kit.widgets import button
from phasegui.gui.passes.check_list import CheckList
from phasegui.gui.state.session import Session
from phasegui.reduction.passes.objects import objects_among, usual_choice

CELESTRAK = "https://celestrak.org/NORAD/elements/gp.php?GROUP=geodetic&FORMAT=csv"


class SatellitePicker(QWidget):
    """The Satellites part of the search."""

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._session = session
        self._orbits: tuple[Orbit, ...] = ()
        self._names: list[str] = []
        self._search_texts: list[str] = []
        self._usual: list[str] = []
        self.load = button("Load Orbits…", actions["orbits"].trigger, "TLE, OMM, CPF or SP3. You can also drop a file.")
        self.paste = button("Paste", actions["paste"].trigger, "Element sets from the clipboard.")
        self.celestrak = button(
            "Get from CelesTrak",
            lambda: QDesktopServices.openUrl(QUrl(CELESTRAK)),
            "Opens the geodetic group's current orbits in your browser. Save or copy them, and load or paste them "
            "here. For a sphere that it lacks, put CATNR= and its NORAD number in place of GROUP=geodetic.",
            "link",
        )
        others = Note("Its list has only some of the spheres. Find the rest there by number.", "muted", SMALL)
        self.finder = QLineEdit(placeholderText="name or number")
        describe(self.finder, "Find satellites", "Type part of a name, or a number, to choose just those satellites.")
        self.finder.textEdited.connect(self._choose_named)
        self.all = button("All", self.choose_all, look="link")
        self.none = button("None", lambda: session.choose_passes(satellites=()), look="link")
        self.list = CheckList("Satellites", 4)
        self.list.turned.connect(lambda: session.choose_passes(satellites=self.chosen))
        self.heading = section("Satellites")
        finding = row(self.finder, self.all, self.none)
        layout = column(self, self.heading, row(self.load, self.paste), self.celestrak, others, finding, self.list)
        layout.setStretchFactor(self.list, 1)

    @property
    def chosen(self) -> tuple[str, ...]:
        return tuple(self._names[line] for line in self.list.checked())

    @property
    def has_all_chosen(self) -> bool:
        return len(self.list.checked()) == len(self._names)

    def choose_all(self) -> None:
        self._session.choose_passes(satellites=tuple(self._names))

    def show_choice(self, orbits: tuple[Orbit, ...], satellites: tuple[str, ...] | None) -> None:
        is_new = orbits is not self._orbits
        if is_new:
            objects = objects_among(orbits)
            self._orbits = orbits
            self._names = list(objects)
            self._search_texts = [f"{name}\n{each.orbits[0].norad}".casefold() for name, each in objects.items()]
            self._usual = usual_choice(objects)
        chosen = set(self._usual if satellites is None else satellites)
        if chosen != set(self._named(self.finder.text()) or ()):
            self.finder.clear()
        self.list.offer(self._names, (line for line, name in enumerate(self._names) if name in chosen))
        self.heading.setText(f"SATELLITES: {len(self.list.checked()):,} OF {len(self._names):,}")
        if is_new:
            self.list.scroll_to_first_checked()

    def _named(self, text: str) -> tuple[str, ...] | None:
        part = text.strip().casefold()
        if not part:
            return None
        return tuple(name for name, each in zip(self._names, self._search_texts, strict=True) if part in each)

    def _choose_named(self, text: str) -> None:
        self._session.choose_passes(satellites=self._named(text))
        self.list.scroll_to_first_checked()
