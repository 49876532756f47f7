"""Running the window in a process of its own."""

import gc
import signal
import sys
import traceback
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from phasegui.core.shipped import RESOURCES
from phasegui.gui.window import Window


def share_the_interpreter(application: QApplication) -> None:
    """Settings for a process in which a worker thread runs beside the interface."""
    # Each call from Qt into Python may wait this long for the worker, and a table's repaint makes thousands.
    sys.setswitchinterval(1e-4)
    # A collection on the worker thread could destroy a widget there, so only a timer collects.
    gc.disable()
    gc.freeze()
    timer = QTimer(application, interval=250)
    timer.timeout.connect(lambda: gc.collect(2 if gc.get_count()[2] > 200 else 1))
    timer.start()


def run(application: QApplication, files: list[Path]) -> int:
    gc.disable()
    application.setApplicationName("phasegui")
    application.setDesktopFileName("phasegui")
    application.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    window = Window()
    sys.excepthook = lambda _, error, __: window.state.crashed.emit("".join(traceback.format_exception(error)))
    for stop in (signal.SIGINT, signal.SIGTERM):  # the collector's timer lets Python see them
        signal.signal(stop, lambda *_: application.exit(130))
    window.show()
    share_the_interpreter(application)
    QTimer.singleShot(0, lambda: window.start(files))
    code = application.exec()
    window.shut_down(keep_unsaved=code != 0)
    return code
