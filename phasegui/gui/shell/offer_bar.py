"""A bar that offers the orbits and the stations that were found beside the plate on show."""

import os
from functools import partial
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary, WeakSet

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame

from phasegui.gui.kit.labels import Line
from phasegui.gui.kit.layout import GAP, row
from phasegui.gui.kit.widgets import button
from phasegui.gui.shell.pages import Pages
from phasegui.gui.state.open_plates import OpenPlate
from phasegui.gui.state.session import Session
from phasegui.work.plate import Plate

if TYPE_CHECKING:
    from phasegui.work.file_contents import Content

_PAGES_OF_PLATES = ("Plates", "Triangulation")


def _needs(plate: Plate) -> object:
    """All that decides what is offered for it."""
    return plate.layout.columns, plate.settings


class OfferBar(QFrame):
    """It is hidden while there is nothing to offer. No file is used without the user's click."""

    accepted = Signal(list)
    """With the Content of each file."""

    def __init__(self, session: Session, pages: Pages) -> None:
        super().__init__()
        self.setObjectName("offer")
        self.hide()
        self._session = session
        self._pages = pages
        self._searched: WeakKeyDictionary[OpenPlate, object] = WeakKeyDictionary()
        self._found: WeakKeyDictionary[OpenPlate, list[Content]] = WeakKeyDictionary()
        self._declined: WeakSet[OpenPlate] = WeakSet()
        self.text = Line()
        self.use = button("Use Them", self._use, "Load and remember what was found.", "primary")
        self.decline = button("No Thanks", self._decline, look="link")
        layout = row(self.text, self.use, self.decline)
        layout.setStretch(0, 1)
        layout.addStretch(0)
        layout.setContentsMargins(GAP + 4, 2, GAP, 2)
        self.setLayout(layout)
        session.open_plates.corrected.connect(self._search)
        pages.turned.connect(self._show)

    def _search(self) -> None:
        """Once the plate's rows are on show, and again when its needs change."""
        item = self._session.open_plates.current
        if item and item.is_current and item not in self._declined and self._searched.get(item) != _needs(item.plate):
            from phasegui.work.neighbours import neighbours_of  # slow to import, and not needed at the start

            self._searched[item] = _needs(item.plate)
            search = partial(neighbours_of, item.plate)
            self._session.worker.run("Looking for orbits", search, partial(self._offer, item))
        self._show()

    def _offer(self, item: OpenPlate, found: "list[Content]") -> None:
        self._found[item] = found
        self._show()

    def _offered(self) -> "list[Content]":
        item = self._session.open_plates.current
        return self._found.get(item, []) if item and item not in self._declined else []

    def _show(self) -> None:
        offered = self._offered()
        plate = self._session.open_plates.plate
        self.setVisible(bool(offered) and self._pages.title in _PAGES_OF_PLATES)
        if not (offered and plate and plate.path):
            return
        parts = []
        for content in offered:
            place = os.path.relpath(content.path or "", plate.path.parent)
            parts.append(f"{'an orbit' if content.orbits else 'its stations'} in {place}")
        self.text.say(f"Found beside {plate.path.name}: {', and '.join(parts)}.")
        self.text.setMaximumWidth(self.text.fontMetrics().horizontalAdvance(self.text.text()) + GAP)
        self.use.setText("Use Them" if len(offered) > 1 else "Use It")

    def _use(self) -> None:
        offered = self._offered()
        if item := self._session.open_plates.current:
            self._offer(item, [])
            self.accepted.emit(offered)

    def _decline(self) -> None:
        if item := self._session.open_plates.current:
            self._declined.add(item)
            self._show()
