"""What fills the frame: the pages, and the bar above them."""

import platform
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QDialog, QFrame, QTabBar, QWidget

from phasegui import __version__
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.kit.dialogs import complain, show_text
from phasegui.gui.kit.labels import describe
from phasegui.gui.kit.layout import column, row
from phasegui.gui.kit.preferences import preferences
from phasegui.gui.kit.theme import scaled, set_appearance
from phasegui.gui.kit.widgets import button
from phasegui.gui.shell.frame import MainFrame
from phasegui.gui.shell.menus import Menus
from phasegui.gui.shell.opening import Opening
from phasegui.gui.shell.pages import PAGES, Pages
from phasegui.gui.shell.recovery import Recovery
from phasegui.gui.shell.saving import Saving
from phasegui.gui.shell.toast import Toast
from phasegui.gui.state.page import BasePage
from phasegui.gui.state.session import Session

_CRASH = "Unexpected Error"


class Window(MainFrame):
    def __init__(self) -> None:
        set_appearance(str(preferences().value("appearance", "system")))
        super().__init__()
        session = self.session = Session(self)
        self.commands: dict[str, QAction] = {}
        self.pages = Pages(session, self.commands)
        self.saving = Saving(self, session, self.pages)
        self.opening = Opening(self, session, self.pages, self.saving.when_work_is_safe)
        self.recovery = Recovery(self, session)
        menus = Menus(self, session, self.pages, self.opening, self.saving, self.commands)
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.tabs.setFont(scaled(self.font(), 1.1))
        describe(self.tabs, "Pages")
        for title, (_, question) in PAGES.items():
            self.tabs.setTabToolTip(self.tabs.addTab(title), question)
        self.tabs.currentChanged.connect(lambda index: self.pages.turn_to(list(PAGES)[index]))
        examples = button("Examples", lambda: None, "Simulated plates and passes.", "menu")
        examples.setMenu(menus.examples)
        open_button = button(
            "Open Plate…", self.commands["open"].trigger, "Or orbits, stations or a work file.", "primary"
        )
        export = button(
            "Export…", self.commands["export"].trigger, "Write this page's table, or else its figures, to a file."
        )
        bar, body = QFrame(), QWidget()
        bar.setObjectName("tabs")
        body.setObjectName("page")
        bar.setLayout(layout := row(self.tabs, 1, open_button, examples, export))
        layout.setContentsMargins(8, 0, 8, 0)
        column(body, bar, self.pages, spacing=0)
        self.setCentralWidget(body)
        self.toast = Toast(self, session)

        self.before_closing = self.saving.when_work_is_safe
        self.dropped.connect(self.opening.open)
        self.pages.built.connect(self._adopt)
        self.pages.turned.connect(self._follow_page)
        session.page_wanted.connect(self.pages.turn_to)
        for signal in (
            session.open_plates.changed,
            session.saved,
            session.form.changed,
            session.passes_chosen,
            session.directions_chosen,
        ):
            signal.connect(self._show_title)
        session.refused.connect(self._complain)
        session.crashed.connect(self._report_crash)
        self.pages.turn_to(self.pages.title)
        self.pages.current.setFocus()
        self._show_title()

    def start(self, files: list[Path]) -> None:
        self.session.lists.recall_orbits()
        self.recovery.offer()
        self.opening.open(files)

    def _adopt(self, page: BasePage) -> None:
        for figure in page.findChildren(Figure):
            figure.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
            figure.addAction("Save Figure…", partial(self.saving.choose_figure, figure))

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
        self.recovery.update()
        introduction = "Something went wrong inside phasegui. Your work is still here. Please report these details."
        text = f"phasegui {__version__}, Python {platform.python_version()}, {platform.platform()}\n\n{details}"
        show_text(self, _CRASH, text, introduction)

    def shut_down(self, keep_unsaved: bool = False) -> None:
        """Stops the threads. Work in progress is cancelled, and leaves no partial file."""
        self.session.worker.stop()
        self.recovery.stop(keep_unsaved)
