"""The buttons that the Solution box holds while something is missing."""

from functools import partial

from PySide6.QtWidgets import QWidget

from phasegui.core.findings.plate_solutions import MOUNT_NEEDED, WRONG_MOUNT
from phasegui.gui.kit.layout import row
from phasegui.gui.kit.widgets import button
from phasegui.gui.plates.plate_solution.loading import choose_solution
from phasegui.gui.state.edits import change_settings
from phasegui.gui.state.session import Session

_MOUNTS = {"fixed": "The camera stood still.", "tracking": "The camera followed the stars."}


class SolutionMends(QWidget):
    """It asks for the mount where that is the question, and else offers to load a solution."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._open_plates = session.open_plates
        self.load = button(
            "Load…",
            lambda: choose_solution(self.window(), session),
            "A solved image, its header, or a table of stars. You can also drop it on the window.",
            "small",
        )
        self.mounts = {
            mount: button(mount.title(), partial(change_settings, session, "Mount", mount=mount), meaning, "small")
            for mount, meaning in _MOUNTS.items()
        }
        self.setLayout(row(self.load, *self.mounts.values()))
        self._open_plates.corrected.connect(self._offer)
        self._offer()

    def _offer(self) -> None:
        shown = self._open_plates.shown
        asks_mount = shown is not None and any(each.kind in (MOUNT_NEEDED, WRONG_MOUNT) for each in shown.report.wants)
        self.load.setVisible(not asks_mount)
        for each in self.mounts.values():
            each.setVisible(asks_mount)
