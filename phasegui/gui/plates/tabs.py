"""The tabs of the open plates."""

from pathlib import PurePath

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QTabBar

from phasegui.gui.kit.labels import as_tooltip, describe
from phasegui.gui.state.open_plates import OpenPlates

_WIDEST_CURRENT_NAME = 480  # pixels
_WIDEST_OTHER_NAME = 160


class PlateTabs(QTabBar):
    """The current plate's name is given whole. The others may lose their middle, and then the tabs scroll."""

    def __init__(self, open_plates: OpenPlates, close_current: QAction) -> None:
        super().__init__(tabsClosable=True, drawBase=False, expanding=False)
        self.setElideMode(Qt.TextElideMode.ElideNone)
        describe(self, "Open plates")
        self._open_plates = open_plates
        self._close_current = close_current
        self.currentChanged.connect(self._choose)
        self.tabCloseRequested.connect(self._close)
        open_plates.changed.connect(self._show)
        self._show()

    def _choose(self, index: int) -> None:
        self._open_plates.choose(self._open_plates.items[index])

    def _close(self, index: int) -> None:
        self._choose(index)
        self._close_current.trigger()

    def _show(self) -> None:
        items = self._open_plates.items
        with QSignalBlocker(self):
            while self.count() < len(items):
                self.addTab("")
            while self.count() > len(items):
                self.removeTab(0)
            for index, item in enumerate(items):
                is_current = item is self._open_plates.current
                room = _WIDEST_CURRENT_NAME if is_current else _WIDEST_OTHER_NAME
                name = PurePath(item.plate.name).name
                title = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, room)
                self.setTabText(index, title.replace("&", "&&"))
                self.setTabToolTip(index, as_tooltip(f"{item.plate.name}\n{item.plate.header.kind}"))
                if is_current:
                    self.setCurrentIndex(index)
        self.updateGeometry()
