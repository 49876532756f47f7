"""What fills the frame: the panels, and where they go."""

import platform
from functools import cached_property
from pathlib import Path

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QSplitter, QWidget

from phasegui import __version__
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.geometry import Geometry
from phasegui.gui.kit.dialogs import ask, complain, show_text
from phasegui.gui.kit.preferences import preferences
from phasegui.gui.kit.widgets import column
from phasegui.gui.limits.page import Visibility
from phasegui.gui.observation.form import Form
from phasegui.gui.observation.result import Result
from phasegui.gui.plates.page import PlatePanel
from phasegui.gui.shell.frame import MainFrame
from phasegui.gui.shell.menus import Menus
from phasegui.gui.shell.opening import Opening
from phasegui.gui.shell.recovery import Recovery
from phasegui.gui.shell.saving import Saving
from phasegui.gui.shell.status import Status
from phasegui.gui.state.session import State
from phasegui.gui.state.shelf import OpenPlate

_SHARES = {"across": [290, 1060], "down": [450, 270], "upper": [730, 325], "middle": [240, 400]}
_CRASH = "Unexpected Error"


def _splitter(orientation: Qt.Orientation, stretched: int, *parts: QWidget) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False, handleWidth=8)
    for part in parts:
        splitter.addWidget(part)
    if stretched >= 0:
        splitter.setStretchFactor(stretched, 1)
    return splitter


class Window(QWidget):
    def __init__(self, frame: MainFrame) -> None:
        super().__init__(frame)
        self.frame = frame
        state = self.state = State(self)
        self.saving = Saving(self, state)
        self.opening = Opening(self, state, self.saving.when_work_is_safe)
        self.recovery = Recovery(self, state)
        self._menus = Menus(self)
        self.commands = self._menus.actions

        self.form, self.result = Form(state, self.commands), Result(state)
        self.geometry_panel, self.visibility = Geometry(state), Visibility(state, self.commands)
        self._plate_place = QWidget()
        across, down = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
        middle = _splitter(down, -1, self.geometry_panel, self.visibility)
        upper = _splitter(across, 0, middle, self.result)
        right = _splitter(down, -1, upper, self._plate_place)
        self._splitters = {
            "across": _splitter(across, 1, self.form, right),
            "down": right,
            "upper": upper,
            "middle": middle,
        }
        column(self, self._splitters["across"]).setContentsMargins(8, 6, 8, 0)
        self.status = Status(state)
        frame.setStatusBar(self.status)
        frame.setCentralWidget(self)
        frame.before_closing = self.saving.when_work_is_safe
        frame.closing.connect(self._store_layout)
        frame.dropped.connect(self.opening.open)
        self._adopt(self)

        state.shelf.changed.connect(self.arrange)
        state.worker.changed.connect(lambda: self.plates)
        for signal in (state.shelf.changed, state.saved, state.observed):
            signal.connect(self._show_title)
        state.refused.connect(self._complain)
        state.crashed.connect(self._report_crash)
        self._restore_layout()
        self._show_title()
        self.form.inputs["time"].setFocus()

    def start(self, files: list[Path]) -> None:
        self.status.showMessage(
            "Type over the example, or open a plate from the File menu. F1 opens the manual.", 30_000
        )
        self.recovery.offer()
        self.opening.open(files)

    @cached_property
    def plates(self) -> PlatePanel:
        """Built while the first file is being read, to keep the start quick."""
        panel = PlatePanel(self.state, self.commands)
        panel.close_requested.connect(self.close_plate)
        column(self._plate_place, panel)
        self._adopt(panel)
        return panel

    def _adopt(self, parent: QWidget) -> None:
        """Each figure gets its own Save action, and a file dropped on a field reaches the window."""
        for figure in parent.findChildren(Figure):
            figure.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
            figure.addAction("Save Figure…", self.commands[figure.TITLE].trigger)
        for edit in parent.findChildren(QLineEdit):
            edit.setAcceptDrops(False)

    # Layout

    def arrange(self) -> None:
        enlarged, has_plate = self.commands["enlarge"].isChecked(), self.state.shelf.current is not None
        if has_plate:
            self.plates.show()
        self._plate_place.setVisible(has_plate and not enlarged)
        self.geometry_panel.setVisible(not enlarged)
        self.result.setVisible(not enlarged)

    def reset_layout(self) -> None:
        self.commands["enlarge"].setChecked(False)
        self.arrange()
        self.frame.reset_size()
        for name, splitter in self._splitters.items():
            splitter.setSizes(_SHARES[name])

    def _restore_layout(self) -> None:
        self.arrange()
        stored = preferences()
        for name, splitter in self._splitters.items():
            value = stored.value(f"layout/{name}")
            if not (isinstance(value, QByteArray) and splitter.restoreState(value)):
                splitter.setSizes(_SHARES[name])

    def _store_layout(self) -> None:
        stored = preferences()
        for name, splitter in self._splitters.items():
            if all(splitter.sizes()):  # not while one side is hidden
                stored.setValue(f"layout/{name}", splitter.saveState())

    def _show_title(self) -> None:
        path = self.state.work_path
        self.frame.setWindowTitle(f"{path.name}[*] – phasegui" if path else "phasegui[*]")
        self.frame.setWindowModified(self.state.is_unsaved)

    # Trouble

    def _complain(self, message: str) -> None:
        complain(QApplication.activeModalWidget() or self, message)

    def _report_crash(self, details: str) -> None:
        if any(each.windowTitle() == _CRASH and each.isVisible() for each in self.findChildren(QDialog)):
            return
        self.recovery.update()
        introduction = "Something went wrong inside phasegui. Your work is still here. Please report these details."
        text = f"phasegui {__version__}, Python {platform.python_version()}, {platform.platform()}\n\n{details}"
        show_text(self, _CRASH, text, introduction)

    # Closing

    def close_plate(self, item: OpenPlate | None) -> None:
        at_risk = item and item.has_own_work and self.state.is_unsaved
        if item and (not at_risk or ask(self, "This plate has changes that are not saved.", "Close It Anyway")):
            self.state.shelf.close(item)

    def shut_down(self, keep_unsaved: bool = False) -> None:
        """Stops the threads. Work in progress is cancelled, and leaves no partial file."""
        self.state.worker.stop()
        self.recovery.stop(keep_unsaved)
