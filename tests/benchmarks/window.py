"""The window on a real X screen. It needs Xvfb and xdotool."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager

from campaign import campaign
from measuring import line, medians, phasegui, script

EMPTY = "import pyqtgraph as pg; w = pg.plot(title='empty plot'); pg.exec()"
# Ends the program as soon as the result pane has been painted with an answer.
FIRST_RESULT = """
import os, sys
from phasegui.cli import main
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QTextBrowser
import phasegui.gui.observation.result
class Telling(QTextBrowser):
    def paintEvent(self, event):
        super().paintEvent(event)
        assert "Centre of the satellite" in self.toPlainText()
        QTimer.singleShot(0, lambda: os._exit(0))
phasegui.gui.observation.result.QTextBrowser = Telling
main([])
"""


@contextmanager
def _screen():
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x800x24", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        os.environ |= {"DISPLAY": f":{server.stdout.readline().strip()}", "QT_QPA_PLATFORM": "xcb"}
        try:
            yield
        finally:
            server.terminate()


def _until_shown(command):
    """Until a window is on the screen, or for a command that ends itself, until it has."""
    start = time.perf_counter()
    with subprocess.Popen(command) as process:
        search = ["xdotool", "search", "--onlyvisible", "--name", "^(phasegui|empty plot)"]
        while process.poll() is None and (
            FIRST_RESULT in command or subprocess.run(search, capture_output=True).returncode
        ):
            time.sleep(0.01)
        seconds = time.perf_counter() - start
        process.kill()
    time.sleep(0.2)
    return seconds


def run(folder):
    with _screen():
        commands = {
            "empty": [sys.executable, "-c", EMPTY],
            "shown": phasegui(),
            "result": [sys.executable, "-c", FIRST_RESULT],
        }
        empty, *ours = medians(commands, _until_shown, 7).values()
        for what, seconds, target in zip(("the window", "the first result"), ours, ("≤ 1.5", "≤ 2.5"), strict=True):
            line(
                f"launch until {what}",
                f"{seconds:.2f} s",
                f"empty pyqtgraph window {empty:.2f} s",
                f"{seconds / empty:.2f} ×",
                target,
            )
        campaign(1_000_000).write_csv(folder / "million.csv")
        subprocess.run(script("in_the_window.py", folder / "million.csv"), check=True)
