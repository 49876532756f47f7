"""Running the window in a process of its own."""

import signal
import sys
import traceback
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from phasegui.core.shipped import RESOURCES
from phasegui.gui.shell import process
from phasegui.gui.shell.frame import MainFrame

if TYPE_CHECKING:
    from phasegui.gui.shell.window import Window


def open_window(application: QApplication) -> "Window":
    process.prepare()
    application.setApplicationName("phasegui")
    application.setDesktopFileName("phasegui")
    application.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    frame = MainFrame()
    frame.show()
    application.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    from phasegui.gui.shell.window import Window  # most of the start-up time

    window = Window(frame)
    process.settle(application)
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
