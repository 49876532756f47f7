"""Starting Qt, with a message in place of its abort when it cannot start."""

import importlib
import os
import sys
from collections.abc import Callable
from pathlib import Path

from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding
from phasegui.core.findings.work import MISSING_LIBRARIES, NO_DISPLAY, NO_WINDOW
from phasegui.gui.shell import process
from phasegui.gui.shell.system_libraries import how_to_install, missing_libraries

_DISPLAY_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
_NEEDED_AT_ONCE = ("phasegui.work.form.answer", "phasegui.work.command", "phasegui.work.remembered.last_work")
"""These bring in all that the first result needs. They are imported before PySide, because it reads the source of
every module that is imported after it."""


def _why_not(reason: str, remedy: str) -> Finding:
    """Qt's own reason is seldom of use if the system lacks a library."""
    if missing := missing_libraries():
        return MISSING_LIBRARIES(libraries=", ".join(missing), how=how_to_install(missing))
    return NO_WINDOW(reason=reason, remedy=remedy)


def launch(files: list[Path], say: Callable[[str], None]) -> int:
    """Runs the window with those files, and gives the exit code. `say` writes to the terminal."""
    if sys.platform == "linux" and not any(map(os.environ.get, _DISPLAY_VARIABLES)):
        raise InputError(NO_DISPLAY())
    os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
    process.tune_before_start()
    for name in _NEEDED_AT_ONCE:
        importlib.import_module(name)
    try:
        from PySide6.QtCore import QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise InputError(_why_not(str(error), "install phasegui again")) from None

    heard: list[str] = []

    def listen(kind: QtMsgType, _: object, text: str) -> None:
        heard.append(text.strip().rstrip("."))
        if kind == QtMsgType.QtFatalMsg:
            say(_why_not(heard[0], "start it from a desktop, or connect with `ssh -X`").message())
            os._exit(2)  # Qt would abort on return

    qInstallMessageHandler(listen)
    application = QApplication(["phasegui"])
    qInstallMessageHandler(None)
    from phasegui.gui.shell.application import run

    return run(application, files)
