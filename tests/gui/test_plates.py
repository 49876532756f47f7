import shlex
import threading

import numpy as np
import openpyxl
import pytest
from driver import CONTROL
from helpers import CLEAN, PUBLIC, SHARED, TYPED, assert_same_result, needs_shared, numbers, read_rows
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication
from PySide6.QtTest import QTest

from phasegui.gui.kit.preferences import recent_files
from phasegui.gui.plates.import_dialog import ImportDialog
from phasegui.gui.plates.settings import RangeDialog
from phasegui.gui.shell.stations_dialog import StationsDialog

MIXED = CLEAN.read_text() + "1967-03-14T02:11:20,abc,1,4000\n1980-03-14T02:11:20,150,1,4000\n"


def exported(app, tmp_path):
    path = tmp_path / f"export{len(list(tmp_path.iterdir()))}.csv"
    app.do("export", path)
    return path.read_text(encoding="utf-8")


def copied_command(app, cli):
    app.do("command")
    program, *arguments = shlex.split(QGuiApplication.clipboard().text())
    assert program == "phasegui"
    return cli(*arguments).out


@needs_shared
def test_real_positions_through_the_file_dialog(app, cli, tmp_path):
    path = SHARED / "reference" / "iod-37386.csv"
    app.type(satellite="", radius="1")
    app.do("open", path)
    want = numbers(read_rows(path.read_text()), "phase_angle_deg")
    np.testing.assert_allclose(np.array(app.column("phase_angle_deg"), float), want, atol=0.003)
    assert exported(app, tmp_path) == cli("correct", path, "--radius-m", 1).out


@needs_shared
def test_an_iod_file_gets_its_radius_stations_and_orbit(start, cli, tmp_path):
    app = start(PUBLIC / "iod/37386.dat")
    assert app.window.plates.notice.text().count("not in the catalogue") == 1
    app.enter(app.window.plates.sphere.numbers["radius_m"], "1\r")
    app.do("station_list", PUBLIC / "stations.txt").do("orbits", PUBLIC / "orbits/37386.tle")
    assert set(app.column("range_source")) == {"tle"}
    assert "days old" in app.result
    assert exported(app, tmp_path) == copied_command(app, cli)


def test_a_row_shows_in_the_form_and_typing_leaves_the_plate(start, clean_rows):
    app = start(CLEAN)
    assert "names no satellite" in app.window.plates.notice.text()
    app.click_row(2)
    assert app.window.form.inputs["range"].text() == "4763.5"
    assert clean_rows[2]["ra_corrected_deg"] in app.result
    before = app.column("ddec_arcsec")
    app.type(range="2000")
    app.pick(app.window.plates.sphere.model, "lambert")
    assert app.column("ddec_arcsec") != before
    assert (app.column("range_km")[2], app.state.form["range"]) == ("4763.5", "2000")


def test_sort_filter_copy_and_summary(start, write):
    app = start(write(MIXED))
    assert app.window.plates.summary.text.startswith("5 corrected (1 with a warning), 1 failed. Mean correction")
    for _ in range(2):
        app.table.sort_by(app.cell(0, "ra_deg").column())
    assert app.settle().column("line") == ["5", "4", "3", "2", "7", "6"]
    app.pick(app.window.plates.filter, "warning error")
    QTest.keyClick(app.table, Qt.Key.Key_A, CONTROL)
    QTest.keyClick(app.table, Qt.Key.Key_C, CONTROL)
    app.settle()
    lines = QGuiApplication.clipboard().text().splitlines()
    assert [line.split("\t")[:2] for line in lines] == [["line", "status"], ["7", "warning"], ["6", "error"]]


def test_edits_undo_and_redo(start, write):
    app = start(write(MIXED))
    app.edit_cell(4, "ra_deg", "10h30m")
    assert app.column("status")[4] == "ok"
    app.click_row(0)
    app.do("delete")
    assert app.column("line") == ["3", "4", "5", "6", "7"]
    app.do("undo").do("undo")
    assert (app.column("ra_deg")[4], app.state.is_unsaved) == ("abc", False)
    assert app.do("redo").column("ra_deg")[4] == "10h30m"


@pytest.mark.parametrize(
    "name", [None, "clean.csv", "date-and-time.csv", "aligned.dat", "excel-german.csv", "typeset.csv"]
)
def test_the_forms_observation_joins_any_plate(start, name):
    app = start(*([TYPED / name] if name else []))
    app.state.set_form(
        {
            "satellite": "PAGEOS",
            "time": "1967-03-14 09:14:40",
            "time_scale": "tt",
            "ra": "12.5",
            "dec": "-0:30",
            "frame": "fk4",
            "station": "39, -77, 0",
        }
    )
    want = app.state.answer.row
    app.do("add")
    got = app.state.shelf.shown.rows.row(-1, named=True)
    for column in ("time_utc", "frame", "range_source", "ra_corrected_deg", "dec_corrected_deg", "elevation_deg"):
        assert got[column] == pytest.approx(want[column], abs=1e-9)
    assert app.state.shelf.row == app.table.rows.rowCount() - 1


def test_rows_are_pasted_with_or_without_a_header(app, tmp_path, clean_rows):
    own = CLEAN.read_text().replace(",", "\t")
    for text in (own, own.partition("\n")[2], (TYPED / "typeset.csv").read_text(encoding="utf-8-sig")):
        QGuiApplication.clipboard().setText(text)
        app.do("paste")
    app.table.selectAll()
    app.do("copy").do("paste")
    assert_same_result(read_rows(exported(app, tmp_path)), clean_rows * 6)
    QGuiApplication.clipboard().setText("hello")
    assert "does not hold rows" in app.do("paste").complaint()


def test_the_import_dialog_asks_previews_and_remembers(start, cli, tmp_path, clean_rows):
    app = start(TYPED / "hours-or-degrees.csv")
    dialog = app.dialog(ImportDialog)
    assert "hours or in degrees" in dialog.message.text()
    assert not dialog.ok.isEnabled()
    dialog.options["ra_unit"].set_value("hours")
    assert "155.12552°" in dialog.preview.item(0, 1).text()
    dialog.ok.click()
    assert_same_result(read_rows(exported(app.settle(), tmp_path)), clean_rows)

    again = start(TYPED / "hours-or-degrees.csv")
    assert "as you chose" in again.window.plates.notice.text()
    dialog = again.do("columns").dialog(ImportDialog)
    dialog.options["frame"].set_value("fk4")
    dialog.ok.click()
    assert again.settle().column("frame") == ["fk4"] * 4
    assert copied_command(again, cli) == exported(again, tmp_path)


def test_a_file_without_a_header_is_mapped_in_the_dialog(start, write, cli, tmp_path, clean_rows):
    app = start(write((TYPED / "date-and-time.csv").read_text().partition("\n")[2], "it's a $plate.csv"))
    dialog = app.dialog(ImportDialog)
    for choice, role in zip(dialog.roles, ["date", "time", *["ra"] * 3, *["dec"] * 3, "range"], strict=True):
        choice.set_value(role)
    dialog.ok.click()
    assert_same_result(read_rows(copied_command(app.settle(), cli)), clean_rows)


def test_a_named_station_is_remembered_and_gives_an_estimate(start, write, cli, tmp_path):
    first = start().do("stations")
    dialog = first.dialog(StationsDialog)
    dialog.name.setText("Roof & <dome>")
    dialog.remember()
    dialog.reject()
    app = start(write("time,ra,dec\n1967-03-14 09:14:40,229.6,-0.39"))
    assert "range is not known" in app.window.plates.notice.text()
    dialog = app.do("range").dialog(RangeDialog)
    dialog.station.setCurrentIndex(0)
    dialog.accept()
    assert (app.settle().column("station"), app.column("range_source")) == (["Roof & <dome>"], ["height"])
    assert copied_command(app, cli) == exported(app, tmp_path)


def test_dropped_files_open_side_by_side_and_become_recent(app, write, tmp_path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path) for path in (CLEAN, write(b"\x89PNG\r\n\x1a\n"), TYPED / "workbook.xlsx")])
    event = QDropEvent(
        QPointF(), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    )
    app.window.frame.dropEvent(event)
    assert "phasegui reads" in app.settle().complaint()
    assert app.window.plates.tabs.count() == 2
    app.do("export_all", tmp_path / "all.csv").do("close").do("close")
    assert len(read_rows((tmp_path / "all.csv").read_text())) == 8
    assert not app.window.plates.isVisible()
    assert recent_files() == [TYPED / "workbook.xlsx", CLEAN]


def test_an_export_never_overwrites_the_input(start, write):
    path = write(CLEAN.read_text(), "plate.csv")
    app = start(path)
    app.window.saving.export([app.state.shelf.plate], path)
    assert "is an input" in app.settle().complaint()
    assert path.read_text() == CLEAN.read_text()


def test_a_late_result_never_replaces_a_newer_one(app):
    gate, answers = threading.Event(), []
    app.state.worker.run("slow", lambda _: gate.wait() and "old", answers.append, key="plate")
    app.state.worker.run("quick", lambda _: "new", answers.append, key="plate")
    gate.set()
    app.settle()
    assert answers == ["new"]


@pytest.mark.parametrize("how", ["cancel", "close"])
def test_stopping_an_export_leaves_no_partial_file(start, write, tmp_path, qtbot, how):
    header, *lines = CLEAN.read_text().splitlines(keepends=True)
    app = start(write(header + "".join(lines) * 20_000))
    qtbot.waitUntil(lambda: "thinned" in app.window.plates.figures.currentWidget().drawn.note)
    folder = tmp_path / "out"
    folder.mkdir()
    app.window.saving.export([app.state.shelf.plate], folder / "out.xlsx")
    qtbot.waitUntil(lambda: app.window.status.bar.isVisible() and any(folder.iterdir()))
    app.window.status.cancel.click() if how == "cancel" else app.window.shut_down()
    app.settle()
    assert not any(folder.iterdir())


def test_a_cancelled_correction_says_that_the_table_is_stale(start):
    app, gate = start(CLEAN), threading.Event()
    app.state.worker.run("slow", lambda _: gate.wait(), print)
    QTest.keyClick(app.window.plates.sphere.model, "l")
    app.state.worker.cancel()
    gate.set()
    assert "not up to date" in app.settle().window.plates.summary.text
    app.window.plates.again.click()
    assert app.settle().column("model") == ["lambert"] * 4


def test_what_was_typed_can_be_retrieved_after_a_plate_opens(app):
    app.type(ra="123.4")
    app.do("open", CLEAN)
    assert app.state.form["ra"] != "123.4"
    app.state.bring_back()
    assert app.window.form.inputs["ra"].text() == "123.4"


def test_an_added_observation_keeps_its_own_satellite(start):
    app = start(CLEAN)
    app.type(satellite="Echo 1")
    app.do("add")
    assert app.column("satellite") == ["PAGEOS"] * 4 + ["Echo 1"]
    assert (app.state.origin, app.window.frame.isWindowModified()) == ("Line 6 of the plate", True)
    assert not app.window.plates.notice.text()


def test_a_remembered_answer_is_not_forced_on_a_clear_file(start, write):
    app = start(TYPED / "hours-or-degrees.csv")
    dialog = app.dialog(ImportDialog)
    dialog.options["ra_unit"].set_value("hours")
    dialog.ok.click()
    app.settle().do("open", write("time_utc,ra,dec,range_km\n1967-03-14 02:10,12.5,1,4000\n1967-03-14 02:11,30,1,4000"))
    assert app.state.shelf.shown.rows["ra_deg"].to_list() == [12.5, 30]


def test_a_radius_typed_in_the_form_can_go_to_the_whole_plate(start, write):
    app = start(write("time,ra,dec,range_km,satellite\n" + "1967-03-14 02:10,155,1,4000,99999\n" * 2))
    assert not app.window.form.spread.isVisible()
    app.type(radius="2")
    app.window.form.spread.click()
    assert (app.settle().column("radius_m"), app.column("status")) == (["2"] * 2, ["ok"] * 2)
    assert (app.state.origin, app.window.form.spread.isVisible()) == ("Line 2 of the plate", False)


def test_reading_again_in_another_encoding_keeps_the_sheet(start, tmp_path):
    book = openpyxl.Workbook()
    for sheet, ra in ((book.active, 100), (book.create_sheet("second"), 200)):
        sheet.append(["time", "ra_deg", "dec_deg", "range_km"])
        sheet.append(["1967-03-14 02:10", ra, 1, 4000])
    book.save(tmp_path / "two.xlsx")
    app = start(tmp_path / "two.xlsx")
    dialog = app.do("columns").dialog(ImportDialog)
    dialog.options["encoding"].set_value("cp1251")
    dialog.ok.click()
    assert (app.settle().column("ra_deg"), app.state.shelf.plate.choices.encoding) == (["200"], "cp1251")


def test_a_delete_on_an_outdated_table_is_refused_and_not_announced(start):
    app, told = start(CLEAN), []
    app.state.told.connect(told.append)
    for _ in range(2):
        app.table.delete_selected()
    assert "not up to date" in app.settle().complaint()
    assert (len(told), app.column("line")) == (1, ["3", "4", "5"])
