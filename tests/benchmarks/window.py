"""The window on a real X screen. It needs Xvfb."""

import os
import re
import statistics
import subprocess
import sys
from contextlib import contextmanager

from campaign import campaign
from measuring import by_last_release, compare, last_release, line, medians, script


@contextmanager
def _screen():
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x800x24", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        os.environ |= {"DISPLAY": f":{server.stdout.readline().strip()}", "QT_QPA_PLATFORM": "xcb"}
        try:
            yield
        finally:
            server.terminate()


def _figures(command):
    """The first number of each line's figure, and its unit, by the line's work and target."""
    table = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    found = re.findall(r"(?m)^\| (.+?) \|.*\|.*\| \D*([\d.]+) (\w+).* \| (.+) \|$", table)
    return {(what, target.partition(",")[0]): (float(number), unit) for what, number, unit, target in found}


def run(folder):
    with _screen():
        kinds = {each: script("until_drawn.py", each) for each in ("ours", "live", "bare")}
        ours, live, bare = medians(kinds, rounds=15).values()
        compare("launch until the first result is drawn", ours, "a bare pyqtgraph plot", bare, "≤ 1.5")
        compare("launch until its plot can be zoomed", live, "a bare pyqtgraph plot", bare, "")
        campaign(1_000_000).write_csv(plate := folder / "million.csv")
        old = [sys.executable, last_release(folder) / "tests/benchmarks/in_the_window.py", plate]
        turns = [
            (_figures(script("in_the_window.py", plate)), _figures(by_last_release(folder, old))) for _ in range(3)
        ]
    for (what, target), (_, unit) in turns[0][0].items():
        ours, theirs = (
            [each[what, target][0] for each in runs if (what, target) in each] for runs in zip(*turns, strict=True)
        )
        baseline = f"release 2 {statistics.median(theirs):g} {unit}" if theirs else ""
        line(what, f"{statistics.median(ours):g} {unit}", baseline, "", target)
