import itertools
import os
import subprocess
import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSlider,
    QAbstractSpinBox,
    QComboBox,
    QLineEdit,
    QMessageBox,
    QScrollBar,
)

from phasegui import __version__
from phasegui.core.shipped import THREE_STATIONS
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.shell import manual
from phasegui.gui.shell.pages import PAGES


def test_a_page_is_built_when_it_is_first_shown(app):
    assert (app.window.pages.count(), app.do("Limits").window.pages.count()) == (1, 2)


@pytest.mark.parametrize(
    ("appearance", "size"), [("light", (960, 520)), ("dark", (1366, 738)), ("light", (1920, 1050))]
)
def test_every_page_fits_and_its_labels_stay_apart(app, appearance, size):
    app.do(appearance).do(THREE_STATIONS).window.resize(*size)
    for title in PAGES:
        for figure in (each for each in app.turn_to(title).findChildren(Figure) if each.isVisible()):
            assert (figure.grab().toImage().pixelColor(figure.width() - 1, 0).lightness() < 128) == (
                appearance == "dark"
            )
            assert not any(a.intersects(b) for a, b in itertools.combinations(figure.labels.values(), 2)), figure.TITLE
        assert app.window.size().toTuple() == size


@pytest.mark.parametrize("title", PAGES)
def test_every_control_has_a_name_and_takes_the_keyboard(app, title):
    page = app.do(THREE_STATIONS).turn_to(title)
    for kind in (QLineEdit, QComboBox, QAbstractButton, QAbstractSpinBox, QAbstractSlider):
        for control in page.findChildren(kind):
            part_of_another = isinstance(control, QScrollBar) or control.parent().inherits("QTabBar")
            if control.isVisible() and not part_of_another and not isinstance(control.parent(), QAbstractSpinBox):
                assert control.accessibleName()
                assert control.focusPolicy() & Qt.FocusPolicy.TabFocus or control.isCheckable()


def test_the_layout_is_remembered_until_reset(start):
    card = start()["Observation"].disc.parent()
    usual = card.height()
    card.parent().moveSplitter(usual + 90, 1)
    again = start()
    assert again["Observation"].disc.parent().height() > usual + 60
    assert again.do("reset")["Observation"].disc.parent().height() < usual + 30


def test_help(app):
    about = app.do("about").dialog(QMessageBox)
    assert __version__ in about.text()
    assert "NOS 43" in about.text()
    about.accept()
    book = app.do("manual").dialog(manual.Manual)
    for index in range(len(manual.chapters())):
        book.contents.setCurrentRow(index)
        assert book.page.toPlainText().startswith(book.contents.currentItem().text())
    app.enter(book.search, "hipparcos")
    assert book.page.textCursor().selectedText() == "Hipparcos"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("variables", [{}, {"QT_QPA_PLATFORM": "xcb"}])
def test_without_a_display_there_is_a_message(variables):
    environment = {key: value for key, value in os.environ.items() if "DISPLAY" not in key and key != "QT_QPA_PLATFORM"}
    done = subprocess.run(
        [sys.executable, "-m", "phasegui"], env=environment | variables, capture_output=True, text=True, timeout=60
    )
    assert done.returncode == 2
    assert "work without a window" in done.stderr
