"""Draws the manual's picture of each page, from the simulated examples: .venv/bin/python packaging/make_pictures.py"""

import os
import tempfile

from PySide6.QtGui import QFont
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from phasegui.core.shipped import MANUAL, THREE_STATIONS
from phasegui.gui.shell.application import open_window

# page: the example that it shows
EXAMPLES = {
    "Observation": "example",
    "Limits": "example",
    "Passes": "example_passes",
    "Plates": THREE_STATIONS,
    "Triangulation": "Triangulation",
}


def draw_pages() -> None:
    application = QApplication(["phasegui", "-platform", "offscreen"])
    application.setFont(QFont("DejaVu Sans", 9))
    window = open_window(application)
    window.resize(1366, 738)
    for page, example in EXAMPLES.items():
        for command in (example, page):
            window.commands[command].trigger()
            QTest.qWait(500)
            while window.session.worker.tasks:
                QTest.qWait(500)
        window.status.clear()
        window.grab().save(str(MANUAL / f"{page.lower()}.png"), quality=0)
    window.shut_down()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["PHASEGUI_HOME"] = home
        draw_pages()
