import json
import subprocess
import sys

import pytest
from driver import answer, choose_file
from helpers import CLEAN, DATA, read_rows
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QPlainTextEdit

VERSION_1 = DATA / "release-1" / "version-1.phasegui"


def test_work_opens_whole_after_its_sources_have_gone(start, write, tmp_path, cli):
    source = write("A title\n" + CLEAN.read_text())
    app = start(source).accept_sphere()
    app.edit_cell(0, "range_km", "5000")
    app.type(ra="123.4")
    app.session.explore(curves_deg=(6.0,), k=1.3)
    app.do("Plates").do("save", tmp_path / "night").do("export", tmp_path / "before.csv")
    assert not app.window.isWindowModified()
    source.unlink()

    again = start(tmp_path / "night.phasegui").do("export", tmp_path / "after.csv")
    assert (again.session.form.fields, again.session.exploration) == (app.session.form.fields, app.session.exploration)
    assert again.session.open_plates.plate.skipped["text"].to_list() == ["A title"]
    assert not again.session.is_unsaved
    assert (
        (tmp_path / "before.csv").read_text()
        == (tmp_path / "after.csv").read_text()
        == cli("correct", tmp_path / "night.phasegui").out
    )
    again.do("command")
    assert "night.phasegui" in QGuiApplication.clipboard().text()


def test_a_version_1_file_opens(start, cli):
    app = start(VERSION_1)
    assert [item.plate.name for item in app.session.open_plates.items] == ["hours.csv", "night.iod"]
    assert (app.session.form.fields["satellite"], app.session.exploration.curves_deg) == ("Echo 2", (6, 18))
    assert ([each.name for each in app.session.lists.stations], len(app.session.lists.orbits)) == (["4171"], 1)
    got, want = cli("correct", VERSION_1).rows, read_rows(VERSION_1.with_suffix(".csv").read_text(encoding="utf-8"))
    assert len(got) == len(want) == 6
    for new, old in zip(got, want, strict=True):
        for name in ("time_utc", "ra_deg", "dec_deg", "frame", "range_source", "radius_m", "model", "status", "remark"):
            assert new[name] == old[name]
        assert float(new["ddec_arcsec"] or 0) == pytest.approx(float(old["ddec_arcsec"] or 0), abs=1e-4)


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data: data.replace(b'"version": 1', b'"version": 99'), "newer phasegui"),
        (lambda data: data[: len(data) // 2], "is damaged at line"),
        (lambda data: data[: data.rindex(b'{"end"')], "ends early"),
        (lambda data: data.replace(b'"radius_m": 20.0', b'"radius_m": "big"'), "is damaged"),
        (lambda data: data.replace(b'"model": "lambert"', b'"model": "shiny"'), "is damaged"),
        (lambda data: b"", "is damaged"),
    ],
)
def test_a_damaged_or_newer_file_is_refused_and_left_alone(start, write, damage, words):
    content = damage(VERSION_1.read_bytes())
    path = write(content, "work.phasegui")
    app = start(CLEAN, path)
    assert words in app.complaint()
    assert (path.read_bytes(), len(app.session.open_plates.items), app.session.work_path) == (content, 1, None)


def test_closing_asks_about_unsaved_work(app, tmp_path, qtbot):
    frame = app.do("add").window
    answer("Cancel")
    frame.close()
    assert app.settle().window.isVisible()
    answer("Save Work")
    choose_file(tmp_path / "kept.phasegui")
    frame.close()
    qtbot.waitUntil(lambda: not frame.isVisible())
    assert (tmp_path / "kept.phasegui").is_file()


CRASH = """
import os
from pathlib import Path
from PySide6.QtWidgets import QApplication
from phasegui.gui.shell.application import open_window
application = QApplication([])
window = open_window(application)
window.session.mark_saved(None, Path("night.phasegui").absolute())
window.commands["add"].trigger()
while not window.resuming.slot.bookmark_path.exists():
    application.processEvents()
os._exit(1)
"""


def test_unsaved_work_is_offered_back_after_a_crash(start):
    subprocess.run([sys.executable, "-c", CRASH], timeout=60)
    answer("Restore")
    app = start()
    assert (app.do("Plates").column("satellite"), app.session.is_unsaved) == (["PAGEOS"], True)
    assert app.session.work_path.name == "night.phasegui"
    assert not start().session.open_plates.items  # a second window is not offered the work of one that runs


def test_an_unexpected_error_shows_details_and_loses_nothing(app, qtbot):
    app.do("add").do("Plates").session.worker.run("failing", lambda _: 1 / 0, print)
    assert "ZeroDivisionError" in app.settle().dialog(QDialog).findChild(QPlainTextEdit).toPlainText()
    assert app.table.rows.rowCount() == 1
    qtbot.waitUntil(app.window.resuming.slot.copy_path.exists)


def test_work_opens_on_the_row_that_was_selected(start, tmp_path):
    app = start(CLEAN)
    app.click_row(2)
    app.do("save", tmp_path / "night")
    again = start(tmp_path / "night.phasegui")
    assert (again.table.currentIndex().row(), again.result, again.session.is_unsaved) == (2, app.result, False)


@pytest.mark.parametrize(("height", "kept"), [("4200", ""), ("", "4819.9")])
def test_a_range_that_release_1_worked_out_stays_only_if_it_cannot_be_again(start, write, height, kept):
    first, workspace, *rest = VERSION_1.with_name("saved-on-a-row.phasegui").read_text().splitlines()
    workspace = json.loads(workspace)
    workspace["desk"]["form"] |= {"range_source": "height", "height_km": height, "satellite": "", "radius": "15"}
    app = start(write("\n".join([first, json.dumps(workspace), *rest]), "old.phasegui"))
    assert (app.session.form.fields["range"], app.session.form.answer.faults) == (kept, {})


def test_a_version_2_file_opens(start):
    app = start(DATA / "version-2.phasegui")
    choice = app.session.passes
    assert (choice.satellites, [each.name for each in choice.stations], choice.days) == (("LAGEOS 1",), ["9001"], 2)
    assert app.column("range_source") == ["tle"] * app.table.rows.rowCount()
    assert app.turn_to("Passes").found.rows.height
