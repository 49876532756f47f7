"""The top-level frame: its size, what is dropped on it, and its closing."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow

from phasegui.gui.kit.preferences import preferences

_USUAL_SIZE = QSize(1366, 768)
_TITLE_BAR = QSize(0, 30)


class MainFrame(QMainWindow):
    """A main window that remembers its size, takes dropped files, and closes only when it is allowed to."""

    dropped = Signal(list)
    """With the files' paths."""

    def __init__(self) -> None:
        super().__init__()
        self.before_closing: Callable[[Callable[[], None]], None] = lambda close: close()
        """Gets the action that closes the frame, and calls it if and when that is safe."""
        self._may_close = False
        self.setAcceptDrops(True)
        self.reset_size()
        if isinstance(stored := preferences().value("layout/window"), QByteArray):
            self.restoreGeometry(stored)

    def reset_size(self) -> None:
        self.setWindowState(Qt.WindowState.WindowNoState)
        self.resize(_USUAL_SIZE.boundedTo(self.screen().availableSize() - _TITLE_BAR))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.dropped.emit([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])

    def _close_now(self) -> None:
        self._may_close = True
        QTimer.singleShot(0, self, self.close)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_close:
            self.before_closing(self._close_now)
        event.setAccepted(self._may_close)
        if self._may_close:
            preferences().setValue("layout/window", self.saveGeometry())
