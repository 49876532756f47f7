"""The window's pages. To add one, give it a folder with a `Page` in its page.py, and a line here."""

import importlib
from collections.abc import Mapping
from types import ModuleType

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QStackedWidget

from phasegui.gui.state.page import BasePage
from phasegui.gui.state.session import Session

# title: its folder, and the question that it answers
PAGES = {
    "Observation": ("observation", "Where is the centre?"),
    "Plates": ("plates", "And for this whole file?"),
    "Limits": ("limits", "What can be seen at all?"),
    "Passes": ("passes", "When can I see it?"),
    "Triangulation": ("triangulation", "Where was it, and did the correction matter?"),
}


def _module(title: str) -> ModuleType:
    return importlib.import_module(f"phasegui.gui.{PAGES[title][0]}.page")


class Pages(QStackedWidget):
    """A page is imported and built when it is first wanted, which keeps the start quick."""

    built = Signal(BasePage)
    turned = Signal(str)

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._session, self._actions = session, actions
        self._pages: dict[str, BasePage] = {}
        self.title = next(iter(PAGES))

    def __getitem__(self, title: str) -> BasePage:
        if title not in self._pages:
            page = self._pages[title] = _module(title).Page(self._session, self._actions)
            self.addWidget(page)
            self.built.emit(page)
        return self._pages[title]

    def prepare(self, title: str) -> None:
        """For a page that is about to be shown. Importing, building and showing it then make three short pauses."""
        _module(title)
        QTimer.singleShot(10, self, lambda: self[title])

    @property
    def current(self) -> BasePage:
        return self[self.title]

    def turn_to(self, title: str) -> None:
        self.title = title
        self.setCurrentWidget(self[title])
        self.turned.emit(title)
