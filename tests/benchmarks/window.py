"""The window on a real X screen. It needs Xvfb."""

import os
import subprocess
import sys
from contextlib import contextmanager

from campaign import campaign
from measuring import by_release_1, compare, medians, release_1, script


@contextmanager
def _screen():
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x800x24", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        os.environ |= {"DISPLAY": f":{server.stdout.readline().strip()}", "QT_QPA_PLATFORM": "xcb"}
        try:
            yield
        finally:
            server.terminate()


def run(folder):
    with _screen():
        ours, bare = medians({each: script("until_drawn.py", each) for each in ("ours", "bare")}, rounds=11).values()
        compare("launch until the first result is drawn", ours, "a bare pyqtgraph plot", bare, "≤ 1.5")
        campaign(1_000_000).write_csv(plate := folder / "million.csv")
        subprocess.run(script("in_the_window.py", plate), check=True)
        old = [sys.executable, release_1(folder) / "tests/benchmarks/in_the_window.py", plate]
        table = subprocess.run(by_release_1(folder, old), check=True, capture_output=True, text=True).stdout
        print(table.replace("| a ", "| release 1, a "), end="")
