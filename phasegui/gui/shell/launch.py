"""Starting Qt, with a message in place of its abort when it cannot start."""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from phasegui.core.errors import InputError
from phasegui.gui.shell.system_libraries import missing_libraries, remedy

_WITHOUT = "The commands that `phasegui --help` lists work without a window."
_DISPLAY = "Start it from a desktop, or connect with `ssh -X`."


def _why_not(detail: str) -> str:
    missing = missing_libraries()
    return f"{remedy(missing) if missing else f'The window cannot open: {detail}'}\n{_WITHOUT}"


def launch(files: list[Path], say: Callable[[str], None]) -> int:
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise InputError(f"There is no display for the window. {_DISPLAY} {_WITHOUT}")
    os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
    try:
        from PySide6.QtCore import QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise InputError(_why_not(f"{error}. Install phasegui again.")) from None

    heard: list[str] = []

    def listen(kind: QtMsgType, _: Any, text: str) -> None:
        heard.append(text.strip().rstrip("."))
        if kind == QtMsgType.QtFatalMsg:
            say(_why_not(f"{heard[0]}. {_DISPLAY}"))
            os._exit(2)  # Qt would abort on return

    qInstallMessageHandler(listen)
    application = QApplication(["phasegui"])
    qInstallMessageHandler(None)
    from phasegui.gui.shell.application import run

    return run(application, files)
