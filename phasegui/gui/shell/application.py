"""Running the window in a process of its own."""

import signal
import sys
import traceback
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from phasegui.core.shipped import RESOURCES
from phasegui.gui.shell import process

if TYPE_CHECKING:
    from phasegui.gui.shell.window import Window


def open_window(application: QApplication) -> "Window":
    """Sets the process up for it, and shows it."""
    process.tune_before_start()
    application.setApplicationName("phasegui")
    application.setDesktopFileName("phasegui")
    application.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    from phasegui.gui.shell.window import Window  # it imports polars, which the process must first be set up for

    window = Window()
    window.show()
    process.tune_once_started(application)
    return window


def run(application: QApplication, files: list[Path]) -> int:
    """Until the user quits, or a signal ends the program. Either way the work is kept for the next start."""
    window = open_window(application)
    sys.excepthook = lambda _, error, __: window.session.crashed.emit("".join(traceback.format_exception(error)))
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):  # the collector's timer lets Python see them
        if (stop := getattr(signal, name, None)) and signal.getsignal(stop) != signal.SIG_IGN:
            signal.signal(stop, lambda *_: application.exit(130))
    QTimer.singleShot(0, lambda: window.start(files))
    code = application.exec()
    window.shut_down()
    return code
