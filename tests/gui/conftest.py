import gc
import threading
from pathlib import Path

import pytest
from driver import AWAITED_DIALOGS, Driver
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from phasegui.gui.kit.theme import set_appearance
from phasegui.gui.shell.window import Window


@pytest.fixture
def start(qtbot):
    """Opens windows, and checks afterwards that none of them leaves a thread or a widget behind."""
    drivers, threads = [], threading.active_count()
    gc.disable()  # as in the program: a collection on the worker thread could destroy a widget there

    def open_one(*files):
        window = Window()
        window.resize(1366, 738)
        window.show()
        window.activateWindow()
        qtbot.waitExposed(window)
        drivers.append(Driver(qtbot, window))
        window.start([Path(each) for each in files])
        return drivers[-1].settle()

    yield open_one
    never_shown = len(AWAITED_DIALOGS)
    while AWAITED_DIALOGS:
        AWAITED_DIALOGS.pop().stop()
    for driver in drivers:
        driver.window.shut_down()
        driver.window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    set_appearance("system")
    drivers.clear()
    gc.enable()
    gc.collect()
    assert not never_shown
    assert threading.active_count() == threads
    assert not [each for each in QApplication.topLevelWidgets() if each.isVisible()]


@pytest.fixture
def app(start):
    return start()
