"""The window's pages. To add one, give it a folder with a `Page` in its page.py, and a line here."""

import importlib
from collections.abc import Mapping
from types import ModuleType
from typing import NamedTuple

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QStackedWidget

from phasegui.gui.state.page import BasePage
from phasegui.gui.state.session import Session


class Entry(NamedTuple):
    """What the shell knows of a page before it is built."""

    folder: str
    question: str
    """The one that the page answers."""


PAGES = {
    "Observation": Entry("observation", "Where is the centre?"),
    "Plates": Entry("plates", "And for this whole file?"),
    "Limits": Entry("limits", "What can be seen at all?"),
    "Passes": Entry("passes", "When can I see it?"),
    "Triangulation": Entry("triangulation", "Where was it, and did the correction matter?"),
}
"""By title, in the order of the tabs."""


def _module(title: str) -> ModuleType:
    return importlib.import_module(f"phasegui.gui.{PAGES[title].folder}.page")


class Pages(QStackedWidget):
    """The pages by title. Each is imported and built when it is first wanted, which keeps the start quick."""

    built = Signal(BasePage)
    turned = Signal(str)

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._session = session
        self._actions = actions
        self._pages: dict[str, BasePage] = {}
        session.page = next(iter(PAGES))

    def __getitem__(self, title: str) -> BasePage:
        if title not in self._pages:
            page = _module(title).Page(self._session, self._actions)
            self._pages[title] = page
            self.addWidget(page)
            self.built.emit(page)
        return self._pages[title]

    def prepare(self, title: str) -> None:
        """For a page that is about to be shown. Importing, building and showing it then make three short pauses."""
        _module(title)
        QTimer.singleShot(10, self, lambda: self[title])

    @property
    def title(self) -> str:
        """That of the page in view."""
        return self._session.page

    @property
    def current(self) -> BasePage:
        return self[self.title]

    def turn_to(self, title: str) -> None:
        """A title that no page has, as a damaged file may give, is ignored."""
        if title in PAGES:
            self.setCurrentWidget(self[title])
            self._session.page = title
            self.turned.emit(title)
