"""Running the window in a process of its own."""

import gc
import os
import signal
import sys
import traceback
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from phasegui.core.shipped import RESOURCES
from phasegui.gui.frame import MainFrame

if TYPE_CHECKING:
    from phasegui.gui.window import Window


def _collect_by_timer(application: QApplication) -> None:
    """A collection that began on the worker thread could destroy a widget there."""
    gc.freeze()
    timer = QTimer(application, interval=250)
    timer.timeout.connect(lambda: gc.collect(2 if gc.get_count()[2] > 200 else 1))
    timer.start()


def open_window(application: QApplication) -> "Window":
    """Also sets the process up for a worker thread that runs beside the interface."""
    gc.disable()
    # Each call from Qt into Python may wait this long for the worker, and a table's repaint makes thousands.
    sys.setswitchinterval(1e-4)
    # With threads to spare, a keystroke's small query does not queue behind the worker's large ones.
    os.environ.setdefault("POLARS_MAX_THREADS", str((os.cpu_count() or 1) + 4))
    application.setApplicationName("phasegui")
    application.setDesktopFileName("phasegui")
    application.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    frame = MainFrame()
    frame.show()
    application.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    from phasegui.gui.window import Window  # most of the start-up time

    window = Window(frame)
    _collect_by_timer(application)
    return window


def run(application: QApplication, files: list[Path]) -> int:
    window = open_window(application)
    sys.excepthook = lambda _, error, __: window.state.crashed.emit("".join(traceback.format_exception(error)))
    for stop in (signal.SIGINT, signal.SIGTERM):  # the collector's timer lets Python see them
        signal.signal(stop, lambda *_: application.exit(130))
    QTimer.singleShot(0, lambda: window.start(files))
    code = application.exec() if window.frame.isVisible() else 0  # it may have been closed while starting
    window.shut_down(keep_unsaved=code != 0)
    return code
