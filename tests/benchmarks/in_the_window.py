"""Keystrokes, slider steps and a plate of a million rows, timed inside the running window."""

import statistics
import sys
import time
from itertools import pairwise
from pathlib import Path

from measuring import line, peak_gb
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from phasegui.gui.shell.application import open_window

application = QApplication([])
window = open_window(application)
session, plate = window.session, Path(sys.argv[1])
QTest.qWaitForWindowExposed(window)
from phasegui.gui.state.edits import change_settings  # noqa: E402  (polars is imported once the window has set it up)


def repaint_ms(action):
    start = time.perf_counter()
    action()
    for _ in range(3):  # a plot asks for its repaint a turn after it changes
        application.processEvents()
    return (time.perf_counter() - start) * 1000


def steps(what, action):
    QTest.qWait(300)
    times = [repaint_ms(lambda step=step: action(step)) for step in range(200)]
    line(what, "", "", f"median {statistics.median(times):.1f} ms", "≤ 16")


def keystroke(step):
    field = window.pages["Observation"].form.fields["dec"].edit
    field.setSelection(len(field.text()) - 1, 1) if step % 2 else field.setSelection(2, 1)
    QTest.keyClick(field, str(step % 9))


def longest_pause(what, *actions):
    """The longest gap between the beats of a fast timer, until the actions and the work behind them are done."""
    beats, waiting, loop, timer = [time.perf_counter()], list(actions), QEventLoop(), QTimer(interval=5)
    quiet = 0

    def beat():
        nonlocal quiet
        beats.append(time.perf_counter())
        quiet = 0 if session.worker.tasks else quiet + 1
        if quiet > 40:
            quiet = 0
            waiting.pop(0)() if waiting else loop.quit()

    timer.timeout.connect(beat)
    timer.start()
    loop.exec()
    timer.stop()
    pause = max(after - before for before, after in pairwise(beats)) * 1000
    line(f"a million rows in the window: {what}", "", "", f"longest pause {pause:.0f} ms", "≤ 100")


steps("a keystroke", keystroke)
window.pages.turn_to("Limits")
steps("a slider step on the Limits page", lambda step: window.pages.current.slider.setValue(100 + step))
window.pages.turn_to("Observation")

longest_pause("load", lambda: window.opening.open([plate]))
page = window.pages["Plates"]
table = page.table
longest_pause("choose the sphere", page.borrow.click)
longest_pause("change model", lambda: change_settings(session, "Sphere", model="lambert"))
longest_pause("scroll", *(lambda n=n: table.verticalScrollBar().setValue(n * 50_000) for n in range(20)))
longest_pause("sort", lambda: table.sort_by(5), lambda: table.sort_by(2))
longest_pause("select all", lambda: QTest.keyClick(table, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier))
longest_pause("plot", *(page.figures.choice.buttons[each].click for each in ("Phase", "Trail", "Correction")))
longest_pause("export", lambda: window.saving.export(page.export(), plate.with_name("exported.csv")))
assert session.open_plates.shown.rows["model"][0] == "lambert"
assert table.rows.rowCount() == len(table.selected_rows()) == 1_000_000
line("a million rows in the window: memory", "", "", f"{peak_gb():.2f} GB at most", "< 1.5")
window.pages.turn_to("Observation")
steps("a keystroke beside that plate", keystroke)
window.shut_down()
