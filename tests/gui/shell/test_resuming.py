import shutil

import pytest
from driver import answer, when_shown
from helpers import CLEAN, DATA
from PySide6.QtWidgets import QMessageBox

from phasegui.gui.shell.window import Window
from phasegui.work.form.fields import EXAMPLE
from phasegui.work.remembered.folder import user_folder

KEEP = "Keep for Next Time"


def names(app):
    return [item.plate.path.name if item.plate.path else "typed" for item in app.session.open_plates.items]


def test_only_the_first_run_shows_the_example(start):
    first = start()
    assert first.session.form.fields == EXAMPLE
    first.type(time="2024-03-14 01:00", ra="12:", satellite="Echo 2")
    first.session.explore(curves_deg=(6.0,))
    first.session.choose_passes(days=2.0)
    typed = first.do("Limits").session.form.fields
    first.quit()

    second = start()
    assert second.session.form.fields == typed
    assert (second.session.page, second.session.exploration.curves_deg) == ("Limits", (6.0,))
    assert (second.session.passes.days, second.session.is_unsaved) == (2, False)


def test_a_plate_comes_back_with_its_settings_and_as_its_file_is_now(start, write):
    path = write(CLEAN.read_text(), "night.csv")
    first = start(path).accept_sphere()
    first.click_row(2)
    count = first.table.rows.rowCount()
    first.quit(KEEP)
    path.write_text(CLEAN.read_text() + CLEAN.read_text().splitlines(keepends=True)[-1])

    second = start()
    assert second.column("radius_m") == [first.column("radius_m")[0]] * (count + 1)
    assert (second.session.page, second.session.open_plates.row, second.session.is_unsaved) == ("Plates", 2, True)
    assert str(path) in second.copied_command()
    second.quit()  # nothing has changed since the user answered
    assert names(start()) == ["night.csv"]


def test_edited_cells_come_back_without_their_file(start, write):
    path = write(CLEAN.read_text(), "night.csv")
    first = start(path).accept_sphere()
    first.edit_cell(0, "range_km", "5000")
    first.quit(KEEP)
    path.unlink()
    assert start().column("range_km")[0] == 5000


def test_a_file_that_has_gone_is_named_and_the_rest_comes_back(start, write):
    gone = write(CLEAN.read_text(), "gone.csv")
    start(gone, CLEAN).quit()
    gone.unlink()
    second = start()
    assert "gone.csv" in second.complaint()
    assert names(second) == [CLEAN.name]


def test_discarding_keeps_the_form_and_the_unchanged_plates(start):
    first = start(CLEAN)
    first.type(ra="123.4")
    first.do("new").do("add").quit("Discard")
    second = start()
    assert names(second) == [CLEAN.name]
    assert (second.session.form.fields["ra"], second.session.is_unsaved) == ("123.4", False)


@pytest.mark.parametrize(("reply", "ra", "is_unsaved"), [(KEEP, "20", True), ("Discard", "10", False)])
def test_a_work_file_is_opened_again(start, tmp_path, reply, ra, is_unsaved):
    first = start(CLEAN)
    first.type(ra="10")
    first.do("save", tmp_path / "night").type(ra="20")
    first.quit(reply)
    second = start()
    assert (second.session.work_path, names(second)) == (tmp_path / "night.phasegui", [CLEAN.name])
    assert (second.session.form.fields["ra"], second.session.is_unsaved) == (ra, is_unsaved)


def test_named_files_take_the_place_of_the_last_ones_unless_those_are_unsaved(start, write):
    other = write(CLEAN.read_text(), "other.csv")
    start(CLEAN).quit()
    second = start(other)
    assert names(second) == ["other.csv"]
    second.accept_sphere().quit(KEEP)
    assert names(start(other, CLEAN)) == ["other.csv", CLEAN.name]


def test_two_windows_keep_their_own_work(start):
    windows = [start(), start()]
    for ra, app in zip(("10", "20"), windows, strict=True):
        app.type(ra=ra)
        app.do("add").quit(KEEP)
    assert {start().do("Plates").column("ra_deg")[0] for _ in windows} == {10, 20}


def test_quitting_while_the_last_work_is_being_read_loses_nothing(start, qtbot):
    start().do("add").quit(KEEP)
    hasty = Window()
    qtbot.addWidget(hasty)
    hasty.start([])
    hasty.shut_down()
    assert names(start()) == ["typed"]


def test_work_that_cannot_be_kept_is_not_given_up_in_silence(start):
    user_folder().mkdir()
    (user_folder() / "recovery").write_text("a file where the folder should be")
    app = start().do("add")
    questions = []

    def reply(box):
        questions.append(box.text())
        if len(questions) == 1:
            when_shown(QMessageBox, reply)
            box.defaultButton().click()
        else:
            box.reject()

    when_shown(QMessageBox, reply)
    app.window.close()
    assert "cannot be kept" in questions[1]
    assert app.settle().window.isVisible()


def test_a_damaged_bookmark_gives_the_example(start):
    first = start()
    first.type(ra="10")
    first.quit()
    first.window.resuming.slot.bookmark_path.write_text('{"workspace": 3')
    first.window.resuming.slot.copy_path.unlink()
    assert start().session.form.fields == EXAMPLE


def test_a_copy_that_release_2_left_is_offered(start):
    (user_folder() / "recovery").mkdir(parents=True)
    shutil.copy(DATA / "version-2.phasegui", user_folder() / "recovery" / "0123.phasegui")
    answer("Restore")
    app = start()
    assert (app.session.passes.satellites, app.session.is_unsaved) == (("LAGEOS 1",), True)
    assert set(app.do("Plates").column("range_source")) == {"tle"}
