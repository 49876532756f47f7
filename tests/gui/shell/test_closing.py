import pytest
from driver import answer, when_shown
from helpers import CLEAN
from PySide6.QtWidgets import QMessageBox

CLOSE = "Close Without Saving"


def test_undo_brings_back_a_closed_plate_with_its_edits_and_its_history(start):
    app = start(CLEAN).accept_sphere()
    before = app.column("range_km")[0]
    app.edit_cell(0, "range_km", "5000")
    answer(CLOSE)
    assert not app.do("close").session.open_plates.items
    assert app.window.commands["undo"].text() == f"&Undo Close {CLEAN.name}"
    assert app.do("undo").column("range_km")[0] == 5000
    assert app.do("undo").column("range_km")[0] == before
    assert app.do("redo").column("range_km")[0] == 5000
    assert not app.do("redo").session.open_plates.items


def test_undo_takes_back_later_steps_before_the_closing_and_earlier_ones_after_it(start, write):
    app = start(write(CLEAN.read_text(), "first.csv"), CLEAN)
    app.type(ra="10")
    app.do("close").type(ra="20")
    steps = []
    for _ in range(3):
        app.do("undo")
        steps.append((app.session.form.fields["ra"], len(app.session.open_plates.items)))
    assert steps == [("10", 1), ("10", 2), ("15:18:23.638", 2)]


def test_closed_plates_come_back_to_their_places(start, write):
    app = start(*(write(CLEAN.read_text(), f"{name}.csv") for name in "abc"))
    plates = app.session.open_plates
    plates.choose(plates.items[1])
    app.do("close").do("close_work").do("reopen").do("reopen").do("reopen")
    assert [item.plate.path.stem for item in plates.items] == list("abc")
    assert not app.window.commands["reopen"].isEnabled()


@pytest.mark.parametrize("command", ["close", "close_work", "quit"])
def test_no_key_alone_gives_a_destructive_answer(app, command):
    roles = []

    def look(box):
        roles.extend(box.buttonRole(each) for each in (box.defaultButton(), box.escapeButton()))
        box.escapeButton().click()

    app.do("add")
    when_shown(QMessageBox, look)
    app.do(command)
    assert roles == [QMessageBox.ButtonRole.AcceptRole, QMessageBox.ButtonRole.RejectRole]
    assert (len(app.session.open_plates.items), app.window.isVisible()) == (1, True)


def test_redo_repeats_an_edit_that_was_made_after_a_plate_came_back(start):
    app = start(CLEAN).do("close").do("undo")
    app.edit_cell(0, "range_km", "5000")
    assert app.do("undo").do("redo").table.shown.plate.cells.row(0).count("5000") == 1
    assert not app.window.commands["redo"].isEnabled()
