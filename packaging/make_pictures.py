"""Draws the manual's pictures, from the simulated examples: .venv/bin/python packaging/make_pictures.py"""

import os
import tempfile

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication

from phasegui.core.shipped import MANUAL, THREE_STATIONS
from phasegui.gui.shell.application import open_window

# picture: the commands that lead to it
PICTURES = {
    "observation": ["example"],
    "limits": ["Limits"],
    "passes": ["example_passes"],
    "plates": [THREE_STATIONS, "Plates"],
    "triangulation": ["Triangulation"],
    "plate-positions": ["close", "example_in_x_and_y"],
    "residuals": ["close", "Ajisai with its orbit (simulated)"],
}


def let_the_window_work() -> None:
    """For half a second. QTest.qWait would keep Python's lock from the worker thread."""
    loop = QEventLoop()
    QTimer.singleShot(500, loop.quit)
    loop.exec()


def draw_pages() -> None:
    application = QApplication(["phasegui", "-platform", "offscreen"])
    application.setFont(QFont("DejaVu Sans", 9))
    window = open_window(application)
    window.resize(1366, 738)
    for picture, commands in PICTURES.items():
        for command in commands:
            window.commands[command].trigger()
            let_the_window_work()
            while window.session.worker.tasks:
                let_the_window_work()
        window.status.clear()
        window.grab().save(str(MANUAL / f"{picture}.png"), quality=0)
    window.shut_down()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["PHASEGUI_HOME"] = home
        draw_pages()
