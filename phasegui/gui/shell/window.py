"""What fills the frame: the pages, the bar above them and the status line below."""

import platform
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QDialog, QFrame, QMenu, QTabBar, QWidget

from phasegui import __version__
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.kit.dialogs import complain, show_text
from phasegui.gui.kit.labels import describe
from phasegui.gui.kit.layout import GAP, column, row
from phasegui.gui.kit.preferences import preferences
from phasegui.gui.kit.theme import scaled, set_appearance
from phasegui.gui.kit.widgets import button
from phasegui.gui.shell.frame import MainFrame
from phasegui.gui.shell.menus import Menus
from phasegui.gui.shell.offer_bar import OfferBar
from phasegui.gui.shell.pages import PAGES, Pages
from phasegui.gui.shell.resuming import Resuming
from phasegui.gui.shell.status_line import StatusLine
from phasegui.gui.shell.undoing import Undoing
from phasegui.gui.state.page import BasePage
from phasegui.gui.state.session import Session

if TYPE_CHECKING:
    from phasegui.gui.shell.opening import Opening
    from phasegui.gui.shell.saving import Saving

_CRASH = "Unexpected Error"


class Window(MainFrame):
    """The whole window. It makes the session and the parts of the shell, and wires them together."""

    def __init__(self) -> None:
        set_appearance(str(preferences().value("appearance", "system")))
        super().__init__()
        self.session = Session(self)
        self.commands: dict[str, QAction] = {}
        """The menus' actions, by name."""
        self.pages = Pages(self.session, self.commands)
        self.undoing = Undoing(self, self.session, self.pages)
        self.resuming = Resuming(self, self.session)
        menus = Menus(self)

        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.offer = OfferBar(self.session, self.pages)
        self.status = StatusLine(self.session)
        body = QWidget()
        body.setObjectName("page")
        column(body, self._top_bar(menus.examples), self.offer, self.pages, self.status, spacing=0)
        self.setCentralWidget(body)

        self.before_closing = lambda close: self.saving.before_quitting(self.resuming, close)
        self.dropped.connect(lambda paths: self.opening.open(paths))
        self.offer.accepted.connect(lambda contents: self.opening.take(contents))
        self.session.plate_wanted.connect(lambda name, text: self.opening.open_text(name, text))
        self.session.orbits_pasted.connect(lambda text: self.opening.open_pasted_orbits(text))
        self.pages.built.connect(self._offer_saving_figures)
        self.pages.turned.connect(self._follow_page)
        self.pages.turned.connect(self.resuming.schedule)
        self.session.page_wanted.connect(self.pages.turn_to)
        self.session.work_changed.connect(self._show_title)
        self.session.refused.connect(self._complain)
        self.session.crashed.connect(self._report_crash)
        self.pages.turn_to(self.pages.title)
        self._show_title()

    # These two parts bring in all the readers and writers, so the first result does not wait for them.

    @cached_property
    def opening(self) -> "Opening":
        from phasegui.gui.shell.opening import Opening

        return Opening(self, self.session, self.pages, self.saving)

    @cached_property
    def saving(self) -> "Saving":
        from phasegui.gui.shell.saving import Saving

        return Saving(self, self.session, self.pages)

    def _top_bar(self, examples_menu: QMenu) -> QFrame:
        self.tabs.setFont(scaled(self.font(), 1.1))
        describe(self.tabs, "Pages")
        for title, entry in PAGES.items():
            self.tabs.setTabToolTip(self.tabs.addTab(title), entry.question)
        self.tabs.currentChanged.connect(lambda index: self.pages.turn_to(list(PAGES)[index]))
        open_files = button(
            "Open Plate…", self.commands["open"].trigger, "With any orbits and stations, or a work file.", "primary"
        )
        examples = button("Examples", lambda: None, "Simulated plates and passes.", "menu")
        examples.setMenu(examples_menu)
        export = button(
            "Export…", self.commands["export"].trigger, "Write this page's table, or else its figures, to a file."
        )
        layout = row(self.tabs, 1, open_files, examples, export)
        layout.setContentsMargins(GAP, 0, GAP, 0)
        bar = QFrame()
        bar.setObjectName("tabs")
        bar.setLayout(layout)
        return bar

    def start(self, files: list[Path]) -> None:
        """Once the window is on the screen: brings back the last work, and opens the files."""
        self.session.lists.recall_orbits()
        self.resuming.resume(has_files_to_open=bool(files), then=partial(self._open_unless_open, files))

    def _open_unless_open(self, files: list[Path]) -> None:
        """A file that came back with the unsaved work is only turned to."""
        open_plates = self.session.open_plates
        by_path = {item.plate.path: item for item in open_plates.items if not item.plate.detached}
        for path in files:
            if item := by_path.get(path.absolute()):
                open_plates.choose(item)
                self.pages.turn_to("Plates")
        if others := [path for path in files if path.absolute() not in by_path]:
            self.opening.open(others)

    def _offer_saving_figures(self, page: BasePage) -> None:
        for figure in page.findChildren(Figure):
            figure.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
            figure.addAction("Save Figure…", partial(self._save_figure, figure))

    def _save_figure(self, figure: Figure) -> None:
        self.saving.choose_figure(figure)

    def _follow_page(self, title: str) -> None:
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentIndex(list(PAGES).index(title))
        if not self.tabs.hasFocus():
            self.pages.current.setFocus()

    def _show_title(self) -> None:
        path = self.session.work_path
        self.setWindowTitle(f"{path.name}[*] – phasegui" if path else "phasegui[*]")
        self.setWindowModified(self.session.is_unsaved)

    def _complain(self, message: str) -> None:
        complain(QApplication.activeModalWidget() or self, message)

    def _report_crash(self, details: str) -> None:
        if any(each.windowTitle() == _CRASH and each.isVisible() for each in self.findChildren(QDialog)):
            return
        self.resuming.update()
        introduction = "Something went wrong inside phasegui. Your work is still here. Please report these details."
        text = f"phasegui {__version__}, Python {platform.python_version()}, {platform.platform()}\n\n{details}"
        show_text(self, _CRASH, text, introduction)

    def shut_down(self) -> None:
        """Stops the threads, and keeps the state for the next start. Work in progress leaves no partial file."""
        self.session.worker.stop()
        self.resuming.stop()
        self.undoing.stop()
